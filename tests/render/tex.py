"""Compiling LaTeX in tests."""

import re
import shutil
import subprocess

import pytest

needs_tex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not on the PATH")


def complaints(source, folder):
    (folder / "main.tex").write_text(source, encoding="utf-8")
    command = ["pdflatex", "-no-shell-escape", "-interaction=nonstopmode", "-draftmode", "main.tex"]
    subprocess.run(command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, check=False)
    log = (folder / "main.log").read_text(encoding="latin-1")
    return re.findall(r"^(?:!|Overfull|Missing character).*", log, re.MULTILINE)
