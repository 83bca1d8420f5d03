"""A claim may not divide by what can be zero in its case."""

import pytest
import sympy as sp

import symmodes as sm
from symmodes.algebra.expr.symbols import Alias, AnyRoot
from symmodes.trace import formulas as f
from symmodes.trace.check.checker import verify
from symmodes.trace.recorder import claim, text, times
from symmodes.trace.steps import Section, Step

a, b = sp.symbols("a b", real=True)
ROOT = Alias("lambda", AnyRoot(a, sp.S.One, sp.S.Zero))


def grid(*rows):
    return f.Grid(tuple(tuple(map(sp.S, row)) for row in rows))


def step_with(equation, **facts):
    return Section(text(), steps=(Step(text("A step"), (equation,)),), parameters=frozenset({a, b}), **facts)


def unchanged(expr):
    return claim(f.Sum((expr, sp.S.Zero)), expr)


MATRIX = grid([a, 1], [0, 1])
DIVIDING = {
    "a fraction": (claim(f.Quotient(a * b, a), b), a),
    "an entry": (unchanged(b / (a - 1)), a - 1),
    "an abbreviation": (unchanged(Alias("c", 1 / a)), a),
    "an inverse": (claim(times(f.Power(MATRIX, -1), MATRIX), f.Identity(2)), a),
    "a pivot": (claim(grid([a, a * b], [0, 0]), "~", grid([1, b], [0, 0])), a),
    "a row that is multiplied": (claim(grid([1, b], [0, 1]), "~", grid([a, a * b], [0, 1])), a),
    "a function at a point": (claim(times(a, f.Substituted(1 / (sm.s + a), sm.s, sp.S.Zero)), 1), a),
    "a logarithm": (unchanged(1 / sp.log(a**2 + 1)), a),
    "a root": (unchanged(1 / ROOT), a),
}


@pytest.mark.parametrize("name", DIVIDING)
def test_a_divisor_needs_an_assumption_or_a_proviso(name):
    equation, divisor = DIVIDING[name]
    with pytest.raises(sm.VerificationError, match="Step 1, equation 1: It divides by"):
        verify(step_with(equation))
    assert verify(step_with(equation, assumptions=(divisor > 0,)))
    assert verify(step_with(equation, provisos=(divisor,)))


def test_a_proviso_does_not_reach_the_answer():
    section = Section(text(), answer=(unchanged(1 / a),), parameters=frozenset({a}), provisos=(a,))
    with pytest.raises(sm.VerificationError, match="The answer, equation 1: It divides by a"):
        verify(section)


@pytest.mark.parametrize("divisor", [sm.s + a, sm.z - a, sm.t + a, a**2 + 1, sp.exp(a)])
def test_functions_and_what_has_no_zero_may_divide(divisor):
    assert verify(step_with(unchanged(1 / divisor)))


def test_a_zero_that_lies_outside_the_case_is_no_fault():
    assert verify(step_with(unchanged(1 / (a * b - 1)), assumptions=(a > -1, a < 1, b > -1, b < 1)))


def test_rows_may_be_subtracted_where_the_rank_can_drop():
    assert verify(step_with(claim(grid([1, 1], [1, a]), "~", grid([1, 1], [0, a - 1]))))
