"""Inputs, and answers as students type them and as we print them."""

import pytest
import sympy as sp
from sympy import cos, exp, pi, sin

from symmodes.algebra.expr.symbols import AnyRoot, Root, k, t
from symmodes.reading.reader import Reader
from symmodes.render.boxes.source import expression_text
from tests.reading.reads import a, b, omega, refusal

u, x = sp.Function("u"), sp.Symbol("x")
tau, j = sp.Symbol("tau", real=True), sp.Symbol("j", integer=True)
CONTINUOUS = [
    (2 * exp(-t) - exp(-2 * t), ["2e^-t - e^(-2t)", "2e^-t -e^(-2t)", "2e⁻ᵗ − e⁻²ᵗ", "y(t) = 2e^-t-e^{-2t}"]),
    (t * exp(-t), ["te^-t", "t e^-t", "t.*exp(-t)", "t Exp[-t]", "%e^-t*t", r"t\mathrm{e}^{-t}"]),
    (exp(-t) * cos(2 * t), ["e^-t cos 2t", "e^(-t)cos2t", r"e^{-t}\cos\left(2t\right)", "E^(-t) Cos[2 t]"]),
    (t**2 * exp(3 * t) / 2, ["t^2/2 e^(3t)", "½t²e^(3t)"]),
    (sp.cosh(t), ["cosh(t)", "cosh t", "np.cosh(t)"]),
    (sin(2 * pi * t), ["sin(2*pi*t)", "sin 2πt"]),
    (sin(t) ** 2, ["sin²t", "sin^2(t)"]),
    (sp.Symbol("A", real=True) * cos(omega * t), ["Acos(ωt)", "A cos(omega*t)"]),
    (exp(sp.I * t), ["e^(jt)", "exp(I*t)"]),
    (sp.Heaviside(t - 1, 1), ["step(t-1)", "heaviside(t - 1)", "δ₋₁(t-1)", r"\delta_{-1}(t-1)"]),
    (t * sp.Heaviside(t, 1), ["ramp(t)"]),
    (sp.DiracDelta(t - 1), ["delta(t-1)", "δ(t−1)", "dirac(t-1)"]),
    (u(t), ["u(t)"]),
]
DISCRETE = [
    (sp.KroneckerDelta(k - 1, 0), ["delta(k-1)", "δ[k-1]"]),
    (sp.binomial(k, 2) * 2 ** (k - 2), ["binomial(k,2)*2^(k-2)", "C(k,2) 2ᵏ⁻²", r"\binom{k}{2}2^{k-2}"]),
    ((-1) ** k, ["(-1)^k", "cos(pi*k)"]),
    (k * 2**k, ["k 2^k", "k·2ᵏ"]),
    (sp.Rational(1, 2) ** k, ["0.5^k"]),
    (sp.Heaviside(k - 2, 1), ["step[k-2]"]),
    (u(k), ["u[k]", "u(k)"]),
]


@pytest.mark.parametrize(
    ("text", "variable", "expected"),
    [
        (text, variable, expected)
        for variable, cases in ((t, CONTINUOUS), (k, DISCRETE))
        for expected, texts in cases
        for text in texts
    ],
)
def test_a_typed_signal(text, variable, expected):
    assert Reader().matrix(text, "u", variable=variable) == ((expected,),)


@pytest.mark.parametrize(
    "text",
    [
        "[e^t te^t; 0 e^t]",
        "[e^t, t e^t; 0, e^t]",
        "e^t [1 t; 0 1]",
        "[1 0; 0 1]e^t + [0 1; 0 0]t e^t",
        "exp(A*t) = [e^t te^t; 0 e^t]",
        "Φ(t) = e^t [1 t; 0 1]",
    ],
)
def test_a_typed_matrix_exponential(text):
    assert Reader().matrix(text, "answer", variable=t) == ((exp(t), t * exp(t)), (0, exp(t)))


@pytest.mark.parametrize(
    ("text", "variable", "remedy"),
    [
        ("e^-2t", t, "e^(-2t)"),
        ("3e-2t", t, "e^(-2t)"),
        ("2e−t − e−2t", t, "e^(-2t)"),
        ("E^(-t)", t, "exp(x)"),
        ("exp^(-t)", t, "exp(x)"),
        ("sin(wt)", t, "w*t"),
        ("1(t)", t, "step(t)"),
        ("2*1(t)", t, "step(t)"),
        ("-1(t)", t, "step(t)"),
        ("e^(-t)1(t-1)", t, "step(t)"),
        ("0.5^k·1[k]", k, "step(k)"),
        ("H(t-1)", t, "step(...)"),
        ("step", t, "step(t)"),
        ("k2^k", k, "k*2"),
        ("ka^(k-1)", k, "k*a"),
        ("sin(kT)", k, "k*T"),
        ("2^n", k, "k in place of n"),
        ("sin(t)", k, "k in place of t"),
    ],
)
def test_a_doubtful_signal_is_refused_with_a_remedy(text, variable, remedy):
    assert remedy in refusal(Reader().scalar, text, "u", variable=variable)


def test_letters_run_together_once_the_problem_knows_them():
    reader = Reader()
    reader.matrix("[a]")
    assert reader.scalar("e^(-at)", "u", variable=t) == exp(-a * t)
    assert reader.scalar("ka^(k-1)", "u", variable=k) == k * a ** (k - 1)


def test_a_parameter_named_e_stays_one():
    reader = Reader()
    ((e,),) = reader.matrix("[e]")
    assert reader.scalar("e*t", "u", variable=t) == e * t
    assert "both as a parameter" in refusal(reader.scalar, "e^t", "u", variable=t)


def test_a_shifted_u_is_not_the_step_and_a_note_says_so():
    reader = Reader()
    assert reader.scalar("u(t-1)", "u", variable=t) == u(t - 1)
    assert "step(...)" in reader.notes[0]


@pytest.mark.parametrize(
    ("text", "variable", "said"),
    [("5u(t)", t, "step(...)"), ("1/s", t, "not its transform"), ("z/(z-1)", k, "not its transform")],
)
def test_a_signal_that_is_often_meant_otherwise_gets_a_note(text, variable, said):
    reader = Reader()
    reader.scalar(text, "u", variable=variable)
    assert said in reader.notes[0]


def test_an_exponent_of_one_is_not_the_unit_step():
    assert Reader().scalar("2^-1(t + 1)", "u", variable=t) == (t + 1) / 2


def root_sum(polynomial, body):
    return sp.RootSum._new(sp.PurePoly(polynomial, x), sp.Lambda(x, body))


PRINTED = {
    "root sum": root_sum(x**3 + x + 1, exp(x * t) / (3 * x**2 + 1)),
    "root sum with parameters": root_sum(x**3 + a * x + b, x**k),
    "root sum with surds": root_sum(x**3 + sp.sqrt(2) * x + sp.I, exp(x * t)),
    "numbered root": sp.re(sp.CRootOf(x**3 + x + 1, 2)) + t * sp.im(sp.CRootOf(x**3 + x + 1, 2)),
    "our roots": sp.re(Root(1, a, 1, 0)) + AnyRoot(1, 1, 0),
    "integral": sp.Integral(exp(tau - t) * u(tau), (tau, a, t)),
    "integral of a named input": sp.Integral(sp.Function("force")(tau), (tau, 0, t)),
    "sum over j": sp.Sum(sp.I**j * 2 ** (k - j - 1) * u(j), (j, 0, k - 1)),
    "jumps": sp.Heaviside(t - 1, 1) + sp.Heaviside(t, 0) + sp.DiracDelta(t, 1),
    "deadbeat": sp.KroneckerDelta(k, 2),
    "phase": cos(t - sp.atan2(a, b)),
    "long integer": sp.Integer(7) ** 6000 / 3 * t,
    "odd names": sum(sp.Symbol(name, real=True) for name in ["I", "e", "x'", r"\alpha", "a__b"]) + sp.I,
}


@pytest.mark.parametrize("name", PRINTED)
def test_what_we_print_reads_back_equal(name):
    expr = PRINTED[name]
    assert Reader().scalar(expression_text(expr), "answer", variable=k if expr.has(k) else t) == expr
