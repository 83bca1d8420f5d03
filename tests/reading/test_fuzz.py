"""Whatever the text, reading gives exact finite entries or one of our own errors."""

import random
from contextlib import suppress

import pytest
import sympy as sp

from symmodes.algebra.expr import symbols
from symmodes.errors import InputError, LimitError, SymmodesError
from symmodes.jobs.working.models import verify_model
from symmodes.reading.intake import read_dynamics, read_system
from symmodes.reading.reader import Reader
from symmodes.reading.sources.files import decode
from symmodes.solving.problem_files import read_problem

SAMPLES = [
    "[0 1; -omega^2 -2*zeta*omega]",
    "A = [1 -.5\n 0 3]  % plant\nB = [0 1]'; u = sin(t); s = ss(A, B, [1 0], 0, 0.1)",
    "k = 2\nfor i = 1:3\n x(i) = k\nend\nA = [zeros(2) eye(2); diag([k 1]) -ones(2)]",
    "np.array([[1., -5e-1], [0., 3.]], dtype=float).reshape(2, 2).T",
    "{{Sqrt[2], 1 + 2 I}, {0, 1.5*^-3}}",
    r"$A=\left[\begin{array}{rr}\sqrt[3]{x_1}&-\tfrac12\\0&\cos^2\theta\\\end{array}\right]$",
    "[√2 -½; ω₀² 2ζω_n]",
    'Title\nx1;x2\n1;-0,5\n"0";1.234,5',
    ",a,b\na,1,2\nb,3,4",
    "te^-t sin 2t + step(t-1) δ(t) + u1(t) binomial(k, 2)",
    "RootSum(x**3 - x - 1, Lambda(x, x*exp(t*x))) + CRootOf(x**3 - 2, 1) + Root(0, a, 1)",
    "Integral(exp(tau - t)*u(tau), (tau, 0, t)) + Sum(2**j*u(j), (j, 0, k - 1))",
    '{"schema": 1, "problem": {"A": [["1", 0.5], [1, "k"]], "discrete": true, "assume": ["k > 0"]}}',
    'format = 1\n[system]\nA = "[1]"\n[[task]]\njob = "expm"\nat = 0.5\nanswer = {V = [[1]]}',
    "[  2    -a   ]\n[ a    ----- ]\n[      b + 1 ]\n[            ]\n[  ___       ]\n[\\/ 2    3   ]",
    "A = 2×3\n 1.0e+03 *\n Columns 1 through 2\n 1 2\n 3 4\n Column 3\n 5\n 6",
    "B =\n  u1\n x1 0\n x2 1\nss(A, B, 1, 0)",
    "Sum(u(Symbol('j')), (Symbol('j'), 0, k)) + Mul(2, C(k, 2), 30°) δ₋₁(t)",
    "0 < zeta < 1, a, b > 0 and z complex; Ne(k, 0), m is non-negative",
]
MODELS = [
    "y'' + 3y' + 2y = u' + 3u, y(0) = 1, y'(0) = 0",
    "x1' = x2; x2' = -k x1 - 3x2 + sin(2t) + u; y = x1; k = 2",
    r"m\ddot{x} + c\frac{dx}{dt} + kx = F(t), \quad x(0^-) = 1",
    "d^2y/dt^2 + ẏ + y^(3) = du/dt",
    "y[n] - 0.5y[n-1] = u[n] + u[n-2] + 2^n, y[-1] = 2",
    "a_{k+2} = a_{k+1} + a_k, a_0 = 0, a_1 = 1",
    "x' = [0 1; -2 -3]x + [0; 1]u; y = [1 0]x; x(0) = [1; 0]",
    "x' + y' = u; x - 2y = 0",
    "x' = x(a - b y); y' = y(d x - c) + sin(x)",
    "G(s) = K(s+3)/((Ts+1)(s+2)^2)",
    "H(z) = (1 + z^-1)/(1 - 0.5z^-1)",
    "G = [1/s, (s+3)/(s+1); tf(1,[1 3]), s/(s+1)]",
    "s = tf('s'); C = zpk(-3,[0 -2],1); T = feedback(C*minreal(1/(s+1)), 1)",
    "G1 = (s-1)/(s+1); G2 = 1/s; e = u - y; y = G2*(G1*e - 2*y)",
    "h(t) = delta(t) + 4t e^-t sin(2t)",
    "h[k] = 0.5^k u[k-1]",
    "minreal(ss([-1 0; 0 -2], [1; 0], [1 1], 0))",
]
PIECES = [
    *"[](){},;&^*/+-=<>!|'\"%#\\.:_ \n\t0123456789eEijtkuxA²⁻₁½√πω∞",
    *[
        "\\\\",
        "**",
        "...",
        "1e999",
        "9^9",
        "sin",
        "exp(",
        "log(0)",
        "\\frac",
        "\\end{array}",
        "1/0",
        "eye(2)",
    ],
]
LEAVES = ["0", "1", "-1", "2", "1/3", "0.1", "999", "1e30", "1e-250", "a", "b", "t", "I", "pi", "(1+I)"]
FORMS = [
    *[
        "({}+{})",
        "({}-{})",
        "({}*{})",
        "({}/{})",
        "({})^({})",
        "binomial({},{})",
        "atan2({},{})",
        "log({},{})",
    ],
    *[f"{f}({{}})" for f in ["sqrt", "exp", "log", "sin", "tan", "cosh", "abs", "re", "arg", "acos", "atan"]],
    *["step({})", "delta({})", "factorial({})", "cbrt({})", "sign({})", "u({})"],
]


def mutated(rng, samples=SAMPLES):
    text = rng.choice(samples)
    for _ in range(rng.randint(1, 4)):
        at = rng.randrange(len(text) + 1)
        other = rng.choice(samples)
        insert = rng.choice(
            ["", rng.choice(PIECES), rng.choice(PIECES), other[rng.randrange(len(other)) :][:9]]
        )
        text = text[:at] + insert + text[at + rng.choice([0, 0, 1, 1, 3, 30]) :]
    return text


def noise(rng):
    return "".join(rng.choices(PIECES, k=rng.randint(0, 9)))


def formula(rng, depth=3):
    if depth == 0 or rng.random() < 0.2:
        return rng.choice(LEAVES)
    return rng.choice(FORMS).format(formula(rng, depth - 1), formula(rng, depth - 1))


def read_every_way(text, rng):
    variable = rng.choice([symbols.t, symbols.k])
    ways = [
        lambda: Reader().system(text).A,
        lambda: Reader().matrix(text, "u", variable=variable),
        lambda: [relation.args for relation in Reader(text).assumptions],
        lambda: [() for _ in read_problem(decode(text.encode(), "p"), "p").tasks],
    ]
    for way in ways:
        try:
            rows = way()
        except SymmodesError:
            continue
        for entry in (entry for row in rows for entry in row):
            assert isinstance(entry, sp.Expr), text
            assert not entry.has(sp.Float, sp.nan, sp.zoo, sp.oo), text


@pytest.mark.parametrize(("generate", "count"), [(mutated, 400), (noise, 600), (formula, 100)])
def test_only_our_own_errors(generate, count):
    rng = random.Random(1)
    for _ in range(count):
        read_every_way(generate(rng), rng)


def read_as_model(text):
    """Whether the text is a model. If it is, its matrices must pass their check."""
    with suppress(InputError, LimitError):
        read_dynamics(text)
    try:
        problem = read_system(text)
    except (InputError, LimitError):
        return False
    assert not any(entry.has(sp.Float, sp.nan, sp.zoo, sp.oo) for entry in problem.entries), text
    verify_model(problem)
    return problem.model is not None


def test_a_damaged_model_is_refused_or_read_rightly():
    rng = random.Random(1)
    assert sum(read_as_model(mutated(rng, MODELS)) for _ in range(300)) > 10


def equations(rng):
    """Coupled equations of any shape, which need not be solvable, with some initial values."""
    discrete, names = rng.random() < 0.5, ["x", "y"][: rng.randint(1, 2)]

    def term(name):
        order = rng.randint(-2 if discrete else 0, 2)
        signal = f"{name}[n{order:+}]" if discrete else name + "'" * order
        return f"{rng.choice(['1', '2', '-1', '0.5', 'a'])}*{signal}"

    def side(choices):
        return " + ".join(term(rng.choice(choices)) for _ in range(rng.randint(1, 3)))

    forcing = ["", " + 1", " + 2^n" if discrete else " + sin(t)"]
    lines = [f"{term(x)} + {side(names)} = {side([*names, 'u'])}{rng.choice(forcing)}" for x in names]
    places = ["[-2]", "[-1]", "[0]", "[1]"] if discrete else ["(0)", "'(0)"]
    lines += [
        f"{rng.choice(names)}{place} = {rng.randint(0, 3)}" for place in rng.sample(places, rng.randint(0, 2))
    ]
    return "; ".join(lines)


def diagram(rng, depth=2):
    if depth == 0:
        return rng.choice(["u", "y", "u"])
    block = rng.choice(["G", "H", "2", "(1/s)", "(s+1)", "feedback(G, H)", "(G + H)", "K*G"])
    return rng.choice(["{0}*{1}", "{0}*({1} - {2})", "({1} + {0}*{2})"]).format(
        block, diagram(rng, depth - 1), diagram(rng, depth - 1)
    )


def blocks(rng):
    return f"G = 1/(s+2); H = (s-1)/(s+1); y = G*u + H*{diagram(rng, rng.randint(0, 2))}"


@pytest.mark.parametrize("generate", [equations, blocks])
def test_any_model_is_refused_or_read_rightly(generate):
    rng = random.Random(1)
    assert sum(read_as_model(generate(rng)) for _ in range(40)) > 10
