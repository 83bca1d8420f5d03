"""What is shared by the whole process, or may change with SymPy's next release, has one owner."""

import re
from pathlib import Path

import symmodes

PACKAGE = Path(symmodes.__file__).parent


def modules_with(pattern):
    files = (path for path in PACKAGE.rglob("*.py") if re.search(pattern, path.read_text("utf-8")))
    return {path.relative_to(PACKAGE).as_posix() for path in files}


def test_one_module_sets_a_precision_of_the_process():
    pattern = r"flint\.ctx|from flint import (\([^)]*|.*)\bctx\b|\.work(prec|dps)\b|\bmp\.(prec|dps) ="
    assert modules_with(pattern) == {"algebra/certified/precision.py"}


def test_one_module_uses_private_names_of_sympy():
    names = "args|new|from_args|prec|mpf_|assumptions|assumptions_orig|settings|fromrep|rep|_xnew__"
    pattern = rf"\._(?<!self\._)({names})\b|\"_rep\"|preprocess_roots|from sympy\S* import .*\b_\w"
    assert modules_with(pattern) == {"algebra/expr/build.py"}
