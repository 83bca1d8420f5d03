"""Real derivations, as their readers see them."""

import re
from functools import cache, partial

import pytest

import symmodes as sm
from symmodes.cli.commands.problems import problem_file
from symmodes.exercises.examples import example_file
from symmodes.plotting.plots import task_figures
from symmodes.render.boxes.characters import columns
from symmodes.render.formats.html import to_html
from symmodes.render.formats.latex import to_latex
from symmodes.render.formats.markdown import to_markdown
from symmodes.render.formats.text import to_text
from symmodes.render.style import Style
from symmodes.solving.document import section_of
from symmodes.solving.paper import Paper, booklet
from tests.render.tex import complaints, needs_tex

EXAMPLES = ("corona-chains", "battilotti-3.2", "battilotti-pendulum-three-regimes", "ankarali-6.6")
MARKOV = "[0.9 0.2; 0.1 0.8]"


@cache
def collection():
    wide = [[(j - i) * 7 % 23 - 11 if j > i else (i == j) * (i % 2) for j in range(11)] for i in range(11)]
    results = (
        sm.expm("[1 3 4; 2 4 5; 0 3 2]"),
        sm.expm("[-0.313 56.7 0; -0.0139 -0.426 0; 0 56.7 0]"),
        sm.expm([[10**30 + 1, 1], [2, 3**80]]),
        sm.jordan(wide),
        sm.System("[0 1; -2 -3]", B="[0; 1]", C="[1 0]").response(x0="[1 0]", u="step(t-1) + sin(2t)"),
    )
    files = (
        Paper(problem_file(example_file(name))).section(partial(task_figures, is_shown=False))
        for name in EXAMPLES
    )
    return booklet([*(section_of(result._outcome) for result in results), *files])


@pytest.mark.parametrize("style", [Style(), Style(width=60, ascii=True)], ids=["80", "60-ascii"])
def test_text_keeps_to_its_width(style):
    lines = to_text(collection(), style).splitlines()
    assert [line for line in lines if columns(line) > style.width] == []


@needs_tex
def test_latex_keeps_to_its_margins(tmp_path):
    assert complaints(to_latex(collection(), Style()), tmp_path) == []


def test_no_displayed_matrix_is_flattened_to_fit():
    displays = re.findall(r"```math\n(.*)", to_markdown(collection(), Style()))
    assert len(displays) > 100
    assert [display for display in displays if ";" in display] == []


def test_each_solution_in_a_booklet_starts_a_page():
    assert to_latex(collection(), Style()).count(r"\clearpage") == len(collection().sections) - 1
    assert r"\clearpage" not in to_latex(collection().sections[-1], Style())


def test_markdown_keeps_to_the_rules_of_github():
    text = to_markdown(collection(), Style())
    spans = list(re.finditer(r"(.?)\$`([^`]*)`\$(.?)", text))
    assert len(spans) > 100
    assert [span[0] for span in spans if span[1] not in " (*" or span[3].isalnum()] == []
    formulas = [*(span[2] for span in spans), *re.findall(r"```math\n(?:> )*(.*)", text)]
    assert [x for x in formulas if re.search(r"[<>$]|\\\\$|\\operatorname|\\mbox", x)] == []


def test_a_page_keeps_a_formula_with_its_comma():
    page = to_html(collection(), Style())
    assert "</math>,</span>" in page
    assert not re.search("</math>[,.](?!</span>)", page)


def test_a_problem_in_decimals_is_solved_in_decimals():
    derivation = sm.power(MARKOV).derivation
    assert "z² − 1.7z + 0.7" in derivation.to_text()
    assert "2/3 + (1/3)(0.7)^k" in derivation.to_text()
    assert "z² − (17/10)z + 7/10" in derivation.to_text(numbers="fractions")


@pytest.mark.parametrize("matrix", ["[1/2 1; 0 1/4]", "[1/10 1; 0 1/3]", "[3/5 1.0; 0 2]"])
def test_a_problem_in_fractions_keeps_them(matrix):
    assert not re.search(r"\d\.\d", sm.power(matrix).derivation.to_text())


@pytest.mark.parametrize(
    "make",
    [
        lambda: sm.power("[0.5]"),
        lambda: sm.power("[5e-1]"),
        lambda: sm.power([[0.5]]),
        lambda: sm.power("[a]").subs({"a": 0.5}),
        lambda: sm.System("[1]").response(x0="0.5").x,
        lambda: sm.System("[0.5]").transform("[2]").system,
    ],
)
def test_a_typed_decimal_stays_one_wherever_it_is_typed(make):
    assert "0.5" in repr(make()) and "1/2" not in repr(make())


def test_a_quantity_left_open_is_not_stated_to_equal_itself():
    plant = sm.System("[-1]", B="[1]")
    assert "= T" not in plant.discretize("T").derivation.to_text(steps="none").partition("Answer")[0]
    assert "T = 2" in plant.discretize(2).derivation.to_text(steps="none")
    assert "u(t) = u(t)" not in plant.response(u="u(t)").derivation.to_text()


def test_a_number_too_long_to_show_is_cut_short():
    plant = sm.System("[0 1 0; 0 0 1; -1 -3 -2]", B="[0; 0; 1]", C="[1 0 0]")
    derivation = plant.discretize("0.01").system.transfer().derivation
    assert re.search(r"1\.6\d{4}…×10⁻⁷", derivation.to_text(steps="none"))
    assert "z - 0.980198..." in derivation.to_text(steps="none", ascii=True)
    assert r"z - 0.980198{\ldots}" in derivation.to_latex(steps="none")


def test_jupyter_gets_dollar_signs():
    text = sm.expm("[0 1; -2 -3]").derivation._repr_markdown_()
    assert r"$$A = \left[" in text
    assert "`" not in text


def test_a_result_in_jupyter_is_one_formula_with_its_tables_and_prose():
    latex = sm.System("[0 1; -2 -3]").modes()._repr_latex_()
    assert latex.count("$") == 2
    assert r"\text{eigenvalue} & " in latex
    assert "asymptotically stable" in latex


def test_a_title_must_be_text():
    with pytest.raises(sm.InputError, match="date must be text"):
        sm.expm("[1]").derivation.to_latex(date=2026)
