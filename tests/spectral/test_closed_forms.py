"""The forms that closed forms take, and the short forms that must not cost the answer."""

import json

import pytest
import sympy as sp

import symmodes as sm
from symmodes.algebra.linear.fields import QQ
from symmodes.algebra.modal.evaluation import float_terms
from symmodes.algebra.modal.resultants import Resultant
from symmodes.algebra.tower.entry_field import field_of
from symmodes.spectral.spectrum import Spectrum, sharing_spectra, spectrum_of
from tests.jobs.precise import close, mp
from tests.jobs.state_space import at

MASSES = "[0 1 0 0; -(k1+k2)/m1 0 k2/m1 0; 0 0 0 1; k2/m2 0 -k2/m2 0]"
MOTOR = {"A": "[-b/J K/J; -K/L -R/L]", "B": "[0; 1/L]", "C": "[1 0]"}


def flat(result):
    return " ".join(repr(result).split())


@pytest.mark.parametrize(
    ("make", "shown"),
    [
        (lambda: sm.power("[3 1 0; 0 3 1; 0 0 3]"), "C(k, 2)·3^(k−2)"),
        (lambda: sm.power("[2 2; 0 1]"), "2^(k+1) − 2"),
        (
            lambda: sm.System("[0 1; 0 0]", B="[0; 1]", C="[1 0]", discrete=True).response(u="cos(w k)").y,
            "cos(w(k − 2))",
        ),
        (
            lambda: sm.System("[p 1; 0 p]", B="[b1; b2]", C="[1 0]", discrete=True).response(u=1).y_steady,
            "1 − p (1 − p)²",
        ),
        (lambda: sm.System("[0 1; -5 -2]", C="[1 0]").response(x0="[p; v]").y, "p(cos(2t) + (1/2) sin(2t))"),
        (lambda: sm.expm("[0.123456789012 1; 0 0.98765432101]"), "1.157e^(0.98765432101t)"),
        (lambda: sm.expm("-i*[0 a; a 0]"), "−j sin(at)"),
    ],
)
def test_a_closed_form_is_shown_as_a_lecturer_writes_it(make, shown):
    assert shown in flat(make())


def test_long_coefficients_get_names_unless_all_is_to_be_exact():
    plant = sm.System(MOTOR["A"], B=MOTOR["B"], C=MOTOR["C"], assume="J, K, L, R, b positive")
    text = flat(plant.response(u="sin(2t)", x0="[1; 1]").y)
    assert "κ₁ cos(" in text and "κ₁ = " in text and "Δ = " in text


def test_exact_numbers_are_not_added_to_rounded_ones():
    plant = sm.System("[0 1 0; 0 0 1; -0.1 -0.3 -0.1]", B="[0; 0; 1]", C="[3 0 0]", discrete=True)
    assert plant.response(u="(k - 3) step(k - 3)").derivation.verify()


@pytest.mark.parametrize("order", [5, 7])
def test_a_ring_whose_radicals_would_be_too_many(order):
    ring = sp.Matrix(order, order, lambda i, j: int(i == j + 1))
    ring[0, -1] = sp.Rational(112, 1000)
    result = sm.power(ring)
    assert (result.at(order + 1) - ring ** (order + 1)).norm() < 1e-14 and result.derivation.verify()


def test_two_masses_get_frequencies_and_cosines():
    values = {"k1": "2", "k2": "3", "m1": "1/2", "m2": "5"}
    result = sm.expm(MASSES, assume="k1, k2, m1, m2 positive")
    assert result.to_sympy().has(sp.cos) and not result.to_sympy().has(sp.RootSum) and len(result.cases) == 1
    assert close(at(result.to_sympy(), t=2, **values), mp.expm(2 * at(sm.System(MASSES).A, **values)))


def test_a_biquadratic_with_a_real_pair_and_an_imaginary_one():
    A = "[0 1 0 0; 0 0 1 0; 0 0 0 1; a 0 -1 0]"
    result = sm.expm(A, assume="a > 0")
    assert close(at(result.to_sympy(), t=1, a="3"), mp.expm(at(sm.System(A).A, a="3")))
    assert result.derivation.verify()


@pytest.mark.parametrize(("gain", "pairs"), [("1/10", 0), ("2", 1)])
def test_the_real_form_of_a_cubic_splits_on_its_discriminant(gain, pairs):
    A = "[0 1 0; 0 0 1; -K -2 -3]"
    result = sm.jordan(A, real=True, assume="K > 0")
    point = {result.parameters["K"]: sp.S(gain)}
    (case,) = (x for x in result.cases if all(condition.subs(point) for condition in x.conditions))
    V, J = (mp.matrix(x.xreplace(point).evalf(30).tolist()) for x in (case.V, case.J))
    assert mp.norm(V * J - mp.matrix(sm.System(A).A.xreplace(point).evalf(30).tolist()) * V) < 1e-20
    assert all(mp.im(x) == 0 for x in J) and (J[1, 2] != 0) == pairs


def test_a_long_discriminant_stays_a_resultant():
    result = sm.poly("[a1 a2 a3 a4; b1 b2 b3 b4; c1 c2 c3 c4; 0 0 1 0]")
    (condition,) = (x for x in result.conditions if x.has(Resultant))
    symbols = sorted(condition.free_symbols, key=str)
    assert condition.subs(dict(zip(symbols, [3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5, 8]))) == sp.true
    assert condition.subs(dict.fromkeys(symbols, 0)) == sp.false
    assert "Resultant" not in json.dumps(json.loads(result.derivation.to_json(steps="none")))


@pytest.mark.parametrize("coefficients", [(3, 2, -1, 0, 1, -1, 0, 3), (2, 5, 1, 1, 7, 2)])
def test_a_resultant_is_the_same_written_out(coefficients):
    (degree, first, *rest), c = coefficients, sp.Symbol("c")
    unexpanded = Resultant(degree, c, *rest)
    assert unexpanded.written_out().subs(c, first) == unexpanded.subs(c, first) != 0


def test_a_block_triangular_matrix_is_taken_by_its_blocks():
    order = 14
    letters = sp.Matrix(order, order, lambda i, j: sp.Symbol(f"a{i}_{j}", real=True) if j >= i else 0)
    field = field_of(letters)
    spectrum = Spectrum(field.convert_rows(tuple(map(tuple, letters.tolist()))))
    assert [field.to_sympy(-space.factor[0]) for space in spectrum.spaces] == list(letters.diagonal())
    assert "characteristic" not in vars(spectrum)


def test_a_spectrum_is_shared_only_within_its_scope():
    first, again, other = (QQ.matrix([[0, 1], [x, -3]]) for x in (-2, -2, 5))
    with sharing_spectra():
        assert spectrum_of(first) is spectrum_of(again) is not spectrum_of(other)
    assert spectrum_of(first) is not spectrum_of(again)


def test_float_terms_add_up_to_the_form():
    form = Spectrum(QQ.matrix([[0, 1, 0], [0, 0, 1], [-1, -3, -2]])).transition(sm.t)
    corner = sum(term.coefficients[2] * mp.exp(term.root) for term in float_terms(form))
    assert abs(corner - mp.expm(mp.matrix([[0, 1, 0], [0, 0, 1], [-1, -3, -2]]))[0, 2]) < 1e-14


def test_a_value_in_a_parameter_has_no_long_fraction(cli):
    run = cli("response", "[1.005]", "-B", "[-P]", "--x0", "10000", "-u", "1", "--discrete", "--at", "12")
    assert "≈ 10616.778118645" in run.out and "12.3355623728" in run.out
