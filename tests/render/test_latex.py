import re
import shutil
import subprocess

import pytest

from symmodes.errors import SymmodesError
from symmodes.render.formats.latex import latex_files, to_latex
from symmodes.render.formats.latex_text import escaped
from symmodes.render.formats.pdf import to_pdf
from symmodes.render.style import Style
from symmodes.trace.steps import Figure, Section, Step, Table
from tests.render.samples import HOSTILE, A, booklet, equal, grid, lecture, oversized, say, showing
from tests.render.tex import complaints, needs_tex


@needs_tex
def test_a_document_compiles_within_its_margins(tmp_path):
    style = Style(title=HOSTILE, author=HOSTILE, date="1 May", brackets="round")
    assert complaints(to_latex(booklet(), style), tmp_path) == []


@needs_tex
@pytest.mark.parametrize("size", ["10pt", "12pt"])
def test_a_fragment_fits_a_plain_article_with_the_packages_that_it_names(tmp_path, size):
    fragment = to_latex(booklet(), Style(fragment=True, ascii=True))
    assert fragment.isascii()
    (tmp_path / "body.tex").write_text(fragment)
    packages = fragment.splitlines()[0].removeprefix("% Needs ")
    source = rf"\documentclass[{size}]{{article}}{packages}\begin{{document}}\input{{body}}\end{{document}}"
    assert complaints(source, tmp_path) == []


@needs_tex
def test_a_pdf_includes_its_figures():
    plot = to_pdf(lecture(), Style(fragment=True))
    section = showing(Figure(say("A page"), "<svg/>", plot))
    [(file_name, content)] = latex_files(section, Style()).items()
    assert content == plot
    assert f"{{{file_name}}}" in to_latex(section, Style())
    assert b"/PTEX.FileName" in to_pdf(section, Style())


@needs_tex
def test_a_failure_of_tex_is_our_error():
    with pytest.raises(SymmodesError, match="pdflatex failed"):
        to_pdf(showing(Figure(say("Broken"), "<svg/>", b"not a PDF")), Style())


def test_without_tex_the_error_says_how_to_get_it(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(SymmodesError, match="texlive-latex-recommended"):
        to_pdf(lecture(), Style())


needs_poppler = pytest.mark.skipif(not shutil.which("pdftotext"), reason="pdftotext is not on the PATH")


def pages(section, folder, *options):
    (folder / "main.pdf").write_bytes(to_pdf(section, Style()))
    return subprocess.check_output(["pdftotext", *options, "main.pdf", "-"], cwd=folder, text=True).split(
        "\f"
    )


@needs_tex
@needs_poppler
def test_equations_stay_aligned_inside_the_frame(tmp_path):
    section = Section(say(), answer=(equal(A, grid([[1, 2], [3, 4]])), equal(A, grid([[5], [6]]))))
    [words] = pages(section, tmp_path, "-bbox")
    first, second = map(float, re.findall(r'xMin="([0-9.]+)"[^>]*>=<', words))
    assert first == pytest.approx(second, abs=0.1)


@needs_tex
@needs_poppler
def test_a_long_answer_fills_the_page_and_its_heading_is_never_left_alone(tmp_path):
    table = Table((say("mode"),), ((say("entry"),),) * 4)
    answer = (table, *(say(f"Line {i}.") for i in range(40)))
    problems = [Section(say("Problem"), steps=(Step(say("Step"), (say("Work."),) * n),), answer=answer)
                for n in range(20, 34)]  # fmt: skip
    printed = pages(Section(say(), sections=tuple(problems)), tmp_path)
    assert "Line 0." in printed[0]
    assert [page for page in printed if ("Answer" in page) != ("entry" in page)] == []
    assert "".join(printed).count("Line") == 40 * len(problems)


def test_only_a_short_answer_is_kept_on_one_page():
    assert r"\begin{framedanswer}{10000}" in to_latex(lecture(), Style())
    assert r"\begin{framedanswer}{0}" in to_latex(oversized(), Style())


def test_blocks_are_ruled_off_by_dashes():
    source = to_latex(lecture(), Style())
    assert (
        r"ccc@{\partitioncolumn}c@{}} 3 & 1 & 0 & 0 \\ 0 & 3 & 1 & 0 \\ 0 & 0 & 3 & 0 \\ \partitionrow{4}"
        in source
    )
    assert r"\hline" not in source


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        (r"5% of a_b & \input{x}", r"5\% of a\_b \& \textbackslash{}input\{x\}"),
        ("a--b – 'c'", r"a-\kern0pt{}-b \textendash{} \texttt{\char13}c\texttt{\char13}"),
        ('"Euler\'s"', r"\texttt{\char34}Euler's\texttt{\char34}"),
        ("Ceará, Müller", r"Cear\'{a}, M\"{u}ller"),
        ("α₁² ≠ −1", r"$\alpha_{1}^{2}$ ${\neq}$ $-1$"),
        ("V⁻¹ and x̄₀", r"$V^{-1}$ and $\bar{x}_{0}$"),
    ],
)
def test_plain_text_stays_text(text, latex):
    assert escaped(text) == latex
