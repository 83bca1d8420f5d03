"""Solve linear state-space systems exactly, and show the work.

>>> import symmodes as sm
>>> sm.expm("[0 1; -2 -3]").to_sympy()[0, 1]
exp(-t) - exp(-2*t)
"""

import sys
from importlib.util import find_spec
from typing import TYPE_CHECKING

from symmodes.errors import InputError as InputError
from symmodes.errors import LimitError as LimitError
from symmodes.errors import SymmodesError as SymmodesError
from symmodes.errors import VerificationError as VerificationError
from symmodes.old_names import OldModules

__version__ = "0.2.0"

sys.meta_path.append(OldModules())

# Editors and type checkers read the first branch. At run time the names load on first use, so that
# `symmodes --help` does not wait for SymPy.
if TYPE_CHECKING:
    from symmodes.api.public import *  # noqa: F403
else:
    _ERRORS = ["InputError", "LimitError", "SymmodesError", "VerificationError"]

    def __getattr__(name: str) -> object:
        # `from symmodes import progress` asks here before it looks for the module.
        if name == "__all__" or not (name.startswith("_") or _is_module(name)):
            from symmodes.api import public

            globals().update({member: getattr(public, member) for member in public.__all__})
            globals()["__all__"] = [*public.__all__, *_ERRORS]
        if name not in globals():
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return globals()[name]

    def _is_module(name: str) -> bool:
        return find_spec(f"{__name__}.{name}") is not None

    def __dir__() -> list[str]:
        return [*__getattr__("__all__"), "__version__"]
