"""Derivations as PDF, made by a TeX engine on the PATH."""

from __future__ import annotations

import shutil
import subprocess
import tempfile
from dataclasses import replace
from pathlib import Path

from symmodes.errors import LimitError, SymmodesError
from symmodes.render.formats.latex import latex_files, to_latex
from symmodes.render.style import Style
from symmodes.trace.steps import Section

_ENGINES = ("pdflatex", "lualatex", "xelatex")
_OPTIONS = ("-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error")
_SECONDS = 300
_NO_ENGINE = (
    "A PDF needs a TeX engine, and none of pdflatex, lualatex and xelatex is on the PATH. Install TeX Live "
    "(Debian and Ubuntu: apt install texlive-latex-recommended), MacTeX or MiKTeX. Or write a .html file, "
    "which needs no TeX, or a .tex file to compile elsewhere."
)


def to_pdf(section: Section, style: Style) -> bytes:
    """The whole document, compiled in a temporary folder without shell escape."""
    engine = next(filter(None, map(shutil.which, _ENGINES)), None)
    if engine is None:
        raise SymmodesError(_NO_ENGINE)
    style = replace(style, fragment=False)
    source = to_latex(section, style)
    with tempfile.TemporaryDirectory(prefix="symmodes-") as name:
        folder = Path(name)
        for file_name, content in {"document.tex": source.encode(), **latex_files(section, style)}.items():
            (folder / file_name).write_bytes(content)
        _compile(engine, folder)
        result = folder / "document.pdf"
        if not result.exists():
            raise SymmodesError("The document is empty, so there is no PDF.")
        return result.read_bytes()


def _compile(engine: str, folder: Path) -> None:
    program = Path(engine).stem
    try:
        run = subprocess.run(
            [engine, *_OPTIONS, "document.tex"],
            cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, timeout=_SECONDS, check=False,
        )  # fmt: skip
    except subprocess.TimeoutExpired:
        raise LimitError(f"{program} did not finish in {_SECONDS} s. Ask for fewer steps.") from None
    except OSError as error:
        raise SymmodesError(f"{program} could not be run: {error}") from None
    if run.returncode:
        lines = (run.stdout + run.stderr).decode(errors="replace").splitlines()
        cause = next(
            (line[2:] for line in lines if line.startswith("! ")), lines[-1] if lines else "no message"
        )
        raise SymmodesError(f"{program} failed: {cause.rstrip('.')}. Write a .tex file to look into it.")
