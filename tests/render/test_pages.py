"""Whole derivations, read back from the page, and the page's own rules."""

import cmath
import re
from functools import cache

import pytest
import sympy as sp

import symmodes as sm
from symmodes.algebra.expr.symbols import t
from symmodes.render.boxes.notation import Notation
from symmodes.render.fitting.metrics import DISPLAY
from symmodes.render.formats.html import to_html
from symmodes.render.formats.latex import to_latex
from symmodes.render.formats.latex_math import LatexMath
from symmodes.render.formats.mathml import MathML
from symmodes.render.formats.text import to_text
from symmodes.render.formats.text_math import formula_text
from symmodes.render.style import Style, length_in_points
from symmodes.solving import document
from symmodes.trace import formulas as f
from symmodes.trace.check.checker import claims_in
from symmodes.trace.steps import Figure, Section
from tests.render.readback import Linear, from_latex, from_mathml, from_text
from tests.render.samples import equal, name, say, showing
from tests.render.tex import complaints, needs_tex

VALUES = {"t": 0.37, "k": 3, "s": 1.21, "z": 1.7, "a": 0.83, "b": -1.43}
PLANT = {"B": "[0; 0; 1]", "C": "[1 1/2 0]"}
READABLE = (sp.Add, sp.Mul, sp.Pow, sp.exp, sp.cos, sp.sin, sp.Number, sp.NumberSymbol, type(sp.I))


@cache
def results():
    plant = sm.System("[0 1 0; -5 -2 1; 0 0 -1/2]", **PLANT)
    return {
        "response": plant.response(x0="[1 0 2]", u="t + sin(3t)", method="laplace"),
        "sampling": plant.discretize("1/2"),
        "surds": sm.power("[1 1; 1 0]"),
        "letters": sm.expm("[-a 1; 0 b]"),
        "transfer": sm.System("[0 1 0; -a -b 1; 0 0 -1]", **PLANT).transfer(),
    }


def section_of(title):
    return document.section_of(results()[title]._outcome)


def scalars_in(part):
    """Every scalar that is printed, in each of the ways that a layout may choose."""
    if isinstance(part, sp.Expr):
        yield part
    elif isinstance(part, tuple):
        for member in part:
            yield from scalars_in(member)
    elif isinstance(part, f.Node) and not isinstance(part, f.Name | f.Defined):
        yield from scalars_in(tuple(vars(part).values()))


def all_claims(section):
    yield from claims_in((section.intro, section.steps, section.answer))
    for inner in section.sections:
        yield from all_claims(inner)


def is_readable(expr):
    return all(
        x.name in VALUES if x.is_Symbol else isinstance(x, READABLE) for x in sp.preorder_traversal(expr)
    )


def value_of(expr):
    return complex(expr.xreplace({symbol: VALUES[symbol.name] for symbol in expr.free_symbols}))


def reads_as(text, value):
    return all(
        cmath.isclose(Linear(text, VALUES, tight).read(), value, rel_tol=1e-3) for tight in (False, True)
    )


@pytest.mark.parametrize("title", ["response", "sampling", "surds", "letters", "transfer"])
def test_every_scalar_of_a_derivation_reads_back_in_every_format(title):
    section, style = section_of(title), Style()
    scalars = {x for claim in all_claims(section) for x in scalars_in(claim.sides) if is_readable(x)}
    assert sum(not x.is_Atom for x in scalars) >= 5
    for expr in scalars:
        box = Notation(style, section.parameters).box(expr)
        texts = (
            from_text(formula_text(expr, style, section.parameters)),
            formula_text(expr, Style(ascii=True), section.parameters),
            from_latex(LatexMath(style).write(box)),
            from_mathml(MathML(style).math(box, DISPLAY)),
        )
        assert all(reads_as(text, value_of(expr)) for text in texts), texts


@pytest.mark.parametrize("width", [40, 64, 100])
def test_the_output_in_a_printed_answer_has_its_value(width):
    result = results()["response"]
    answer = result.derivation.to_text(width=width).partition("Answer")[2]
    printed = re.search(r"\n +y\(t\)\s+=(.*?)\n(?:\n| +y_)", answer, re.DOTALL)[1]
    assert reads_as(from_text(printed), value_of(result.y.to_sympy()[0]))


@pytest.mark.parametrize("width", [24, 40, 60])
def test_no_line_opens_with_half_a_fraction(width):
    letters = sp.symbols("a:p", real=True)
    quotient = sp.Add(*letters) / sp.Add(*(x**2 for x in letters))
    for formula in (quotient, sp.cos(quotient * t), quotient * sp.exp(t)):
        lines = to_text(showing(equal(name("G"), formula)), Style(width=width)).splitlines()
        assert not any(line.lstrip().startswith("/") for line in lines)


def test_a_phone_gets_an_answer_mode_by_mode():
    page = to_html(document.section_of(sm.expm("[1 2 0; -2 1 1; 0 0 -3]")._outcome), Style(steps="none"))
    answer = page.partition('<div class="answer">')[2]
    wide, _, narrow = answer.partition('<div class="narrow">')
    assert 0 < wide.count("<mtable") < narrow.count("<mtable")


def test_a_short_answer_and_a_figure_stay_with_their_neighbours():
    assert r"\begin{framedanswer}{10000}" in to_latex(section_of("response"), Style())
    section = Section(say("Title"), intro=(say("Words."), Figure(say("Caption"), "", b"")))
    assert re.search(r"Words\.\s+\\par\\nobreak", to_latex(section, Style()))


@needs_tex
def test_a_fragment_for_a_column_has_no_heading_and_fits(tmp_path):
    style = Style(fragment=True, heading=False, line_width=length_in_points("85mm"))
    fragment = to_latex(section_of("response"), style)
    assert "The response" not in fragment
    opening = r"\documentclass[11pt]{article}\usepackage{amsmath, amssymb, booktabs, graphicx}\textwidth=85mm"
    assert complaints(f"{opening}\\begin{{document}}\n{fragment}\\end{{document}}", tmp_path) == []


@pytest.mark.parametrize("length", ["85", "wide", "3mm", "-85mm", "9000cm"])
def test_a_bad_line_width_is_refused(length):
    with pytest.raises(sm.InputError, match="line width"):
        length_in_points(length)
