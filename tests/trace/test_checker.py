"""A derivation must fail its check when any one of its equations is changed."""

from dataclasses import fields, is_dataclass, replace

import pytest
import sympy as sp

import symmodes as sm
from symmodes.solving.document import section_of
from symmodes.trace import formulas as f
from symmodes.trace.check.checker import claims_in, verify
from symmodes.trace.defined import Inverted, Transition
from symmodes.trace.recorder import claim, letter, text
from symmodes.trace.steps import Section, Step


def alone(equation, assumptions=()):
    return Section(text(), steps=(Step(text("A step"), (equation,)),), assumptions=assumptions)


def corrupted(formula):
    """The formula with its first printed number or name made wrong; None where it shows neither."""
    if isinstance(formula, sp.Expr):
        return formula * sp.Rational(11, 10) + sp.Rational(1, 7)
    if isinstance(formula, f.Name | f.Identity | f.Defined):
        return f.Product((sp.Integer(2), formula))
    if isinstance(formula, tuple):
        return (corrupted(formula[0]), *formula[1:])
    assert is_dataclass(formula)
    name = next(x.name for x in fields(formula) if x.name not in ("operator", "root", "polynomial"))
    return replace(formula, **{name: corrupted(getattr(formula, name))})


RESULTS = {
    "chains": lambda: sm.expm("[5 0 0 4; 1 3 0 1; -1 0 3 -2; -1 0 0 1]", method="jordan"),
    "real form": lambda: sm.power("[-1 2 0; -2 -1 0; -3 -2 -4]", method="jordan"),
    "sylvester": lambda: sm.expm("[3 0 1; 2 -1 1.5; 0 0 3]", method="sylvester"),
    "laplace": lambda: sm.expm("[0 1 0; 0 0 1; -2 -4 -3]", method="laplace"),
    "z": lambda: sm.power("[1 1 0; 0 1 1; 0 0 0]", method="z"),
    "series": lambda: sm.expm("[2 1 0; 0 2 1; 0 0 2]", method="series"),
    "named roots": lambda: sm.expm("[1 3 4; 2 4 5; 0 3 2]", method="laplace"),
    "named vectors": lambda: sm.expm("[1 3 4; 2 4 5; 0 3 2]", method="jordan"),
    "polynomials": lambda: sm.poly("[3 1 2; -1 1 -2; -2 -2 0]"),
}


@pytest.mark.parametrize("name", RESULTS)
def test_every_equation_fails_when_its_last_side_is_changed(name):
    section = section_of(RESULTS[name]()._outcome)
    equations = [c for c in claims_in((section.steps, section.answer)) if not c.given]
    assert len(equations) > 3
    for equation in equations:
        assert verify(alone(equation))
        last = equation.sides[-1]
        if equation.relations[-1] == "~":
            wrong = f.Identity(len(last.rows))
        else:
            wrong = equation.sides[-2] if equation.relations[-1] == "≠" else corrupted(last)
        with pytest.raises(sm.VerificationError, match="Step 1"):
            verify(alone(replace(equation, sides=(*equation.sides[:-1], wrong))))


def test_a_transition_matrix_must_obey_its_equation():
    matrix, t = f.Grid(((sp.Integer(2),),)), sm.t
    for witness in (sp.exp(t), 2 * sp.exp(2 * t)):
        with pytest.raises(sm.VerificationError, match="does not obey"):
            verify(alone(claim(Transition(matrix, ((witness,),), t), f.Grid(((witness,),)))))


def test_an_inverse_transform_must_transform_back():
    wrong = sp.exp(sm.t)
    with pytest.raises(sm.VerificationError, match="transform back"):
        verify(alone(claim(Inverted(1 / (sm.s + 1), wrong, sm.t, sm.s), wrong)))


def test_a_decimal_is_held_to_its_last_digit_and_never_stands_beside_an_equals_sign():
    assert verify(alone(claim(sp.sqrt(2), "≈", sp.Float("1.414", 4))))
    for wrong in (claim(sp.sqrt(2), "≈", sp.Float("1.415", 4)), claim(sp.S.Half, sp.Float("0.5", 4))):
        with pytest.raises(sm.VerificationError):
            verify(alone(wrong))


def test_an_inequality_needs_the_assumptions_that_prove_it():
    a = sp.Symbol("a", real=True)
    assert verify(alone(claim(a + 1, ">", 0), (a > 0,)))
    with pytest.raises(sm.VerificationError):
        verify(alone(claim(a + 1, ">", 0)))


def test_a_bare_letter_cannot_pass_as_a_value():
    with pytest.raises(sm.VerificationError, match="no value"):
        verify(alone(claim(letter("x"), letter("x"))))
