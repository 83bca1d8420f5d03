"""What is printed has the value of what was given, in every format and wherever lines break."""

import cmath
import random

import pytest
import sympy as sp

from symmodes.algebra.expr.symbols import k, s, t
from symmodes.render.boxes.notation import Notation
from symmodes.render.fitting.breaking import chosen, lines_of
from symmodes.render.fitting.metrics import DISPLAY, Metrics
from symmodes.render.formats.latex_math import LatexMath, formula_latex
from symmodes.render.formats.mathml import MathML
from symmodes.render.formats.text_math import TextMath, formula_text
from symmodes.render.style import Style
from symmodes.trace import formulas as f
from tests.render.readback import Linear, from_latex, from_mathml, from_text

VALUES = {"t": 0.37, "k": 3, "s": 1.21, "a": 0.83, "b": -1.43, "alpha": 0.59}
SYMBOLS = (t, t, k, s, *sp.symbols("a b alpha", real=True))
EXPONENTS = [*map(sp.Integer, (-2, -1, -1, 1, 2, 3)), k, -k, k - 1, 1 - k]
ROOTS = [sp.S.Half, -sp.S.Half, sp.Rational(3, 2), sp.Rational(1, 3)]


def random_scalar(rng, depth):
    """Evaluated or not at each level, as the engine's expressions are."""
    if depth == 0 or rng.random() < 0.1:
        number = sp.Rational(rng.choice([-7, -2, -1, -1, 1, 1, 2, 3, 12]), rng.choice([1, 1, 1, 2, 5]))
        rare = [sp.I, sp.pi, sp.E, sp.sqrt(3), sp.Float("-0.25", 3), sp.Float("1.5e7", 2)]
        return rng.choice([number, number, rng.choice(SYMBOLS), rng.choice(SYMBOLS), rng.choice(rare)])
    evaluate = rng.random() < 0.5
    parts = [random_scalar(rng, depth - 1) for _ in range(rng.choice([2, 2, 3]))]
    kind = rng.choice("+++****^^^rf")
    if kind in "+*":
        return (sp.Add if kind == "+" else sp.Mul)(*parts, evaluate=evaluate)
    if kind == "^":
        return sp.Pow(parts[0], rng.choice(EXPONENTS), evaluate=evaluate)
    if kind == "r":
        return sp.Pow(
            rng.choice([t, s + 2, t / 2, 3 * s, sp.Rational(2, 3)]), rng.choice(ROOTS), evaluate=evaluate
        )
    return rng.choice([sp.exp, sp.exp, sp.cos, sp.sin])(parts[0], evaluate=False)


def random_formula(rng, depth):
    if depth == 0:
        return random_scalar(rng, rng.choice([0, 0, 1, 2]))
    parts = tuple(random_formula(rng, rng.randrange(depth)) for _ in range(rng.choice([1, 2, 2, 3])))
    signed = f.Product((sp.S.NegativeOne, *parts))
    power = f.Power(parts[0], rng.choice([-1, 2, k]))
    return rng.choice(
        [f.Sum(parts), f.Product(parts), signed, f.Quotient(parts[0], parts[-1]), power, f.Choice(parts[:1])]
    )


def value_of(formula):
    match formula:
        case f.Sum(parts) | sp.Add(args=parts):
            return sum(map(value_of, parts))
        case f.Product(parts) | sp.Mul(args=parts):
            product = 1
            for part in parts:
                product *= value_of(part)
            return product
        case f.Quotient(top, bottom):
            return value_of(top) / value_of(bottom)
        case f.Power(base, exponent) | sp.Pow(args=(base, exponent)):
            return value_of(base) ** value_of(exponent)
        case f.Choice(ways):
            return value_of(ways[0])
        case sp.Symbol():
            return VALUES[formula.name]
        case sp.Function():
            return getattr(cmath, type(formula).__name__)(value_of(formula.args[0]))
        case sp.Float():
            return float(str(formula))
    return complex(formula)


def printings(formula):
    style = Style()
    notation, text, latex = Notation(style, frozenset()), TextMath(style, inline=True), LatexMath(style)
    yield from_text(formula_text(formula, style))
    yield formula_text(formula, Style(ascii=True))
    yield from_text(formula_text(formula, Style(numbers="decimals")))
    yield from_latex(formula_latex(formula, style))
    box = chosen(notation.box(formula), 1000, text)
    yield from_mathml(MathML(style).math(box, DISPLAY))
    yield from_text(" ".join(map(text.line, lines_of(box, 14, 12, text))).replace("\\ ", ""))
    lines = lines_of(box, 14, 12, Metrics(DISPLAY))
    yield from_latex(" ".join(map(latex.write, lines)).replace("\\backslash ", ""))


def is_tame(formula):
    """Whether rounding cannot matter: no huge or vanishing part, and no decimal that was computed."""
    if isinstance(formula, sp.Float):
        return formula in (sp.Float("-0.25", 3), sp.Float("1.5e7", 2))
    if isinstance(formula, tuple):
        return all(map(is_tame, formula))
    if isinstance(formula, int):
        return True
    try:
        inner = formula.args if isinstance(formula, sp.Basic) else tuple(vars(formula).values())
        return is_tame(inner) and 1e-4 < abs(value_of(formula)) < 1e8
    except (OverflowError, ZeroDivisionError, TypeError, AttributeError):
        return False


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("generate", [random_scalar, random_formula])
def test_printing_keeps_the_value(generate, seed):
    rng = random.Random(seed)
    formulas = [formula for _ in range(120) if is_tame(formula := generate(rng, 3))]
    assert len(formulas) > 50
    for formula in formulas:
        expected = pytest.approx(value_of(formula), rel=1e-6)
        for printed in printings(formula):
            for tight in (False, True):
                assert Linear(printed, VALUES, tight).read() == expected, printed
