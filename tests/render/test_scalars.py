import pytest
import sympy as sp

from symmodes.algebra.expr.symbols import Alias, AnyRoot, k, s, t, z
from symmodes.render.formats.latex_math import formula_latex
from symmodes.render.formats.text_math import formula_text
from symmodes.render.style import Style
from symmodes.trace import formulas as f
from tests.render.samples import A, grid, name

a, b, zeta, omega = sp.symbols("a b zeta omega_n", real=True)
u, x = sp.Function("u"), sp.Symbol("x")
exp, cos, sin, half = sp.exp, sp.cos, sp.sin, sp.S.Half


@pytest.mark.parametrize(
    ("expr", "text"),
    [
        (1 / exp(t), "e^(−t)"),
        (sp.Pow(exp(t), -2, evaluate=False), "e^(−2t)"),
        (exp(-3 * t) - 2 * exp(-t) + 1, "1 − 2e^(−t) + e^(−3t)"),
        (-exp(-t) + 2 * exp(-2 * t), "−e^(−t) + 2e^(−2t)"),
        (3 * t * exp(-t) * cos(2 * t), "3t e^(−t) cos(2t)"),
        (exp(t) * (sin(t) - cos(t)), "e^t (−cos(t) + sin(t))"),
        (half**k, "(1/2)^k"),
        (1 + (-1 - 2 * t) * exp(-2 * t), "1 − (1 + 2t)e^(−2t)"),
        (1 + exp(-t) * (-cos(t) - sin(t)), "1 − e^(−t) (cos(t) + sin(t))"),
        (2 * 3**k - 2, "2·3^k − 2"),
        (cos(sp.pi * (k / 2 - half), evaluate=False), "cos(π(k − 1)/2)"),
        (k - a - 1, "k − a − 1"),
        (half ** (k - 1), "(1/2)^(k−1)"),
        (sp.Mul(2, 3**k), "2·3^k"),
        (half**k + sp.Rational(9, 10) ** k + 1, "1 + (9/10)^k + (1/2)^k"),
        (sp.binomial(k, 2) * (-2) ** (k - 2), "C(k, 2) (−2)^(k−2)"),
        (t**2 / 2 + 3 * t + 1, "1 + 3t + t²/2"),
        (2 + 3 * s + s**2, "s² + 3s + 2"),
        (z - half, "z − 1/2"),
        (s * (s + 2) * (s**2 + 1) * (s + 1) ** 2, "s(s + 1)²(s + 2)(s² + 1)"),
        (sp.Mul(2, s + 1, evaluate=False), "2(s + 1)"),
        (sp.Mul(-1, s + 1, evaluate=False), "−(s + 1)"),
        (2 * sp.I - 1, "−1 + 2j"),
        (sp.sqrt(5) / 2 - half, "(−1 + √5)/2"),
        (-sp.sqrt(5) / 2 - half, "−(1 + √5)/2"),
        ((half + sp.sqrt(5) / 2) ** k, "((1 + √5)/2)^k"),
        (1 - a - b, "1 − a − b"),
        (s**2 + a * s / b + s**3 / 2, "s³/2 + s² + (a/b)s"),
        (exp(2 - 2 * t) * cos(3 * t - 3), "e^(−2(t−1)) cos(3(t − 1))"),
        (exp(s * t), "e^(st)"),
        (sp.Mul(s, s, evaluate=False), "s·s"),
        (sp.Heaviside(t, 0), "step(t, 0)"),
        (sp.sqrt(1 - zeta**2) * omega * sp.I - zeta * omega, "−ζω_n + jω_n √(1 − ζ²)"),
        (b**2 + 2 * a * b + a**2 + 1, "a² + 2ab + b² + 1"),
        ((exp(a * t) - exp(b * t)) / (a - b), "(e^(at) − e^(bt))/(a − b)"),
        (sp.KroneckerDelta(k, 1) + sp.KroneckerDelta(0, k), "δ[k] + δ[k − 1]"),
        (sp.DiracDelta(t) + sp.Heaviside(t - 1, 1), "step(t − 1) + δ(t)"),
        (u(t) + u(k - 1), "u(t) + u[k − 1]"),
        (sp.Float("0.5000", 4), "0.5000"),
        (sp.Float("-1234", 4), "−1234"),
        (sp.Float("1.20e-9", 3), "1.20×10⁻⁹"),
        (sp.Float("123456", 3), "1.23×10⁵"),
        (sp.CRootOf(x**3 + x + 1, 0), "root₁(x³ + x + 1)"),
        (sp.RootSum(x**3 + x + 1, sp.Lambda(x, exp(x * t))), "Σ_(λ³+λ+1=0) e^(λt)"),
        (sp.Or(sp.And(a > 0, b <= 1), sp.Ne(a, b)), "a ≠ b or (a > 0 and b ≤ 1)"),
    ],
)
def test_scalars_are_written_as_in_a_textbook(expr, text):
    assert formula_text(expr, Style()) == text


@pytest.mark.parametrize(
    ("expr", "text"),
    [
        (-sp.Rational(139, 10000), "−0.0139"),
        (sp.Rational(567, 10) * exp(-t / 4), "56.7e^(−0.25t)"),
        (3 * sp.Rational(7, 10) ** k, "3(0.7)^k"),
        (sp.Rational(1, 3) + t / 1024, "1/3 + t/1024"),
        (cos(sp.pi * k / 2) * a ** sp.Rational(3, 2), "a^(3/2) cos(πk/2)"),
    ],
)
def test_decimals_are_used_only_where_they_are_exact_and_short(expr, text):
    assert formula_text(expr, Style(numbers="decimals")) == text


@pytest.mark.parametrize(
    ("label", "text", "latex"),
    [
        ("omega_d", "ω_d", r"\omega_{d}"),
        ("b1", "b₁", "b_{1}"),
        ("x_free", "x_free", r"x_{\mathrm{free}}"),
        ("Tau_syn_in", "Tau_syn_in", r"\mathit{Tau}_{\mathrm{syn},\mathrm{in}}"),
        ("xbar_0", "x̄₀", r"\bar{x}_{0}"),
        ("Atilde", "Ã", r"\tilde{A}"),
        ("beta_i+1", "βᵢ₊₁", r"\beta_{i+1}"),
    ],
)
def test_labels(label, text, latex):
    assert (formula_text(name(label), Style()), formula_latex(name(label), Style())) == (text, latex)


def test_our_names_keep_clear_of_the_parameters():
    theirs = sp.symbols("lambda_1 tau s A V", real=True)
    ours = (Alias("lambda1", AnyRoot(1, 1, 0)), sp.Dummy("tau"), s, A, name("V"))
    written = [formula_latex(formula, Style(), frozenset(theirs)) for formula in (*ours, theirs[1])]
    assert written == [r"\tilde{\lambda}_{1}", r"\tilde{\tau}", r"\tilde{s}", "A_{x}", r"\Xi", r"\tau"]


def test_a_family_of_names_gives_way_to_a_parameter_with_its_letter():
    theirs = frozenset(sp.symbols("R C beta_v omega", real=True))
    ours = [formula_text(name(label), Style(), theirs) for label in ("R_1", "C", "beta_0", "omega_d", "B")]
    assert ours == ["Z₁", "C_y", "ψ₀", "ω_d", "B"]


def test_signs_limits_degrees_and_primes():
    formulas = [
        f.PlusMinus((sp.Integer(-1), 2 * sp.I)),
        f.PlusMinus((sp.I,)),
        f.between(exp(t), t, sp.S.Zero, sp.Integer(2)),
        f.Product((sp.Float("-8.13", 3), f.DEGREE)),
        name("theta''"),
    ]
    assert [formula_text(x, Style()) for x in formulas] == ["−1 ± 2j", "±j", "[e^t]₀²", "−8.13°", "θ″"]


def test_constants_give_way_to_parameters():
    j, e = sp.symbols("j e", real=True)
    assert formula_text(j + sp.I + e * exp(t), Style(), frozenset({j, e})) == "j + i + e exp(t)"


def test_notation_options():
    style = Style(imaginary="i", variable="lambda", brackets="round")
    formula = grid([[f.POLYNOMIAL_VARIABLE - sp.I]])
    assert formula_latex(formula, style) == r"\begin{pmatrix} \lambda - i \end{pmatrix}"


def test_formulas_keep_their_order_and_subtract_negative_terms():
    minus = sp.S.NegativeOne
    terms = (f.Product((minus, A)), f.Product((sp.S.One, name("B"))), f.Product((sp.Integer(-2), A, minus)))
    assert formula_text(f.Sum(terms), Style()) == "−A + B − 2A(−1)"


def test_a_sum_sign_does_not_swallow_the_next_factor():
    total = f.Accumulation(u(k), k, sp.S.Zero, sp.Integer(3), True)
    assert formula_text(f.Product((total, A)), Style()) == "(Σ_(k=0)^3 u[k])A"
