"""Sections built by hand, which between them use every kind of record."""

import sympy as sp

from symmodes.algebra.expr.symbols import Alias, AnyRoot, Root, k, s, t
from symmodes.trace import formulas as f
from symmodes.trace.steps import Claim, Section, Step, Table, Text, Together


def grid(rows, *cuts):
    return f.Grid(tuple(tuple(map(sp.sympify, row)) for row in rows), *cuts)


def equal(*sides, remark=None):
    return Claim(sides, ("=",) * (len(sides) - 1), remark and Text((remark,)))


def say(*parts):
    return Text(parts)


def name(label, **options):
    return f.Name(label, sp.S.Zero, **options)


def showing(*items, parameters=()):
    """A section with one step, which holds the items."""
    return Section(say("Sample"), steps=(Step(say("Step"), items),), parameters=frozenset(parameters))


A = name("A")
EXPONENTIAL = f.Exponential(f.Product((A, t)))
SHIFTED = f.Sum((f.Product((sp.Integer(3), f.Identity(4))), f.Product((sp.Integer(-1), A))))


def lecture():
    jordan = grid([[3, 1, 0, 0], [0, 3, 1, 0], [0, 0, 3, 0], [0, 0, 0, 3]], (3,), (3,))
    shifted = grid([[-2, 0, 0, -4], [-1, 0, 0, -1], [1, 0, 0, 2], [1, 0, 0, 2]])
    table = Table(
        (),
        tuple(
            (say(name(label)), *(say(sp.Integer(value)) for value in values))
            for label, values in (("i", (1, 2, 3)), ("alpha_i", (2, 3, 4)), ("beta_i", (2, 1, 1)))
        ),
    )
    vectors = Together(
        (
            equal(name("v_3"), grid([[1], [0], [0], [0]])),
            equal(name("v_2"), f.Product((SHIFTED, name("v_3"))), grid([[2], [1], [-1], [-1]])),
        )
    )
    reduction = Step(say("Row reduction"), (Claim((shifted, jordan), ("~",)),))
    chains = (
        say("Take powers of ", SHIFTED, " until the nullity reaches ν."),
        equal(SHIFTED, shifted, remark="rank 2, so α₁ = 4 − 2 = 2"),
        reduction,
        table,
        vectors,
        equal(name("J"), f.Product((f.Power(name("V"), -1), A, name("V"))), jordan),
    )
    closed = grid([[1 + 2 * t, t**2 / 2], [-t, 1 - t]])
    return Section(
        say("The transition matrix ", EXPONENTIAL),
        intro=(equal(A, shifted),),
        steps=(Step(say("Chains for λ = 3"), chains),),
        answer=(equal(EXPONENTIAL, f.Product((sp.exp(3 * t), closed))),),
    )


def notations():
    a, zeta, omega, tau = sp.symbols("a zeta omega_n Tau_syn_in", real=True)
    x, lag, index = sp.Symbol("x"), sp.Dummy("tau"), sp.Dummy("i", integer=True)
    u, root = sp.Function("u"), Alias("lambda", AnyRoot(1, 1, 0))
    scalars = (
        2 * sp.exp(-t) - sp.exp(-2 * t) / 2 + 1 + t * sp.exp(-t),
        sp.exp(-t / 2) * (sp.sqrt(3) * sp.sin(sp.sqrt(3) * t / 2) / 3 + sp.cos(sp.sqrt(3) * t / 2)),
        3 * sp.Rational(1, 2) ** k + sp.binomial(k, 2) * (-2) ** (k - 2) + sp.KroneckerDelta(k, 1),
        (s + 3) / (s * (s + 1) ** 2 * (s**2 + 2 * s + 5)),
        omega * sp.sqrt(1 - zeta**2) * sp.I - zeta * omega + 1 / tau,
        sp.Float("1.50e-12", 3) * sp.exp(sp.Float("-0.2500", 4) * t) + sp.DiracDelta(t, 1),
        sp.Heaviside(t - 1) * (1 - sp.exp(1 - t)) + sp.Abs(a) + sp.atan2(a, 2) + sp.re(x),
        sp.Integral(sp.exp(lag - t) * u(lag), (lag, 0, t)) + sp.Sum(u(index) * 2**index, (index, 0, k - 1)),
        sp.RootSum(x**3 + x + 1, sp.Lambda(x, x * sp.exp(x * t))) + sp.CRootOf(x**3 + x + 1, 0),
        Root(1, a, 1, 0) + t**3 / sp.factorial(k) + sp.cos(a) ** 2,
    )
    resolvent = f.Power(f.Sum((f.Product((s, f.Identity(2))), f.Product((sp.Integer(-1), A)))), -1)
    nodes = (
        f.InverseTransform(resolvent, False),
        f.Transform(name("x", of=k + 1, brackets=True), k, s),
        f.Quotient(grid([[s + 3, 1], [-2, s]]), (s + 1) * (s + 2)),
        f.Substituted(f.Quotient(s + 3, s + 2), s, sp.Integer(-1)),
        f.OverRoots(root, "p", f.Product((sp.exp(root * t), grid([[root**2 / 31, 1], [0, 2 - root]])))),
        f.Accumulation(f.Product((EXPONENTIAL, name("B"))), lag, sp.S.Zero, t, False),
        f.Sum((f.Apply("det", grid([[s, -1], [2, s + 3]])), f.Apply("rank", f.Power(SHIFTED, 2)))),
        f.Product((f.Apply("abs", name("G", of=2 * sp.I, primes=1)), f.Apply("arg", name("G", of=sp.I)))),
        f.Diagonal((name("J_1"), grid([[1, 2], [-2, 1]]))),
        f.Apply("transpose", f.Blocks(((name("xbar_0"), name("zdot_2"), name("Atilde"), name("x_free")),))),
    )
    conditions = say(
        "Valid if ", sp.And(a > 0, sp.Or(sp.Ne(zeta, 1), omega <= 2)), ", for ", grid([[1], [2]]), "."
    )
    return showing(*(equal(name("y"), value) for value in (*scalars, *nodes)), conditions)


def oversized():
    """Everything that is too wide or too tall for a page."""
    modes = sum(sp.Rational(i + 100, 7) * t**i * sp.exp(-i * t) for i in range(14))
    polynomial = sum((i + 1234) * s**i for i in range(22))
    wide = grid([[(i * 37 + j * 101) % 1999 - 999 for j in range(24)] for i in range(4)], (2,), (5, 12))
    long_entries = grid([[modes, 0, 0], [0, -modes, 1]])
    items = (
        equal(name("y", of=t), modes, sp.exp(-t) * modes),
        equal(name("G", of=s), (polynomial + 1) / polynomial, sp.sqrt(polynomial), sp.exp(polynomial)),
        equal(name("d"), sp.Rational(7**300, 3**200)),
        equal(name("V"), wide),
        equal(EXPONENTIAL, long_entries),
        equal(name("W"), f.Product((sp.exp(t), wide, f.Power(wide, -1))), name("Z")),
        equal(name("T"), grid([[i, sp.Rational(1, i)] for i in range(1, 61)])),
        equal(name("E"), grid([[int(i == j) for j in range(12)] for i in range(12)])),
        say("In prose, ", polynomial, " breaks too, and ", wide, " is set apart."),
        Table(tuple(say(f"heading {j}") for j in range(12)), (tuple(say(j * t) for j in range(12)),) * 2),
        Table((say("mode"), say("function")), ((say("first"), say(modes)),)),
    )
    return Section(say("Oversized"), steps=(Step(say("Step"), items),), answer=items[:5])


HOSTILE = r"100% a_b & \relax <b> $5 #1 {x} ~^ [y] Müller ą ß 中文 Привет 😀 λ₁²₂ x̄₀ G′² " + "long" * 30


def booklet():
    """All of the above, and the user's text in every place that can hold it."""
    text, odd = say(HOSTILE), sp.symbols("a%b, x__y, größe, θ1, 速度, a&b_{c}", real=True)
    nested = Step(text, (text, equal(A, sum(odd), remark=HOSTILE)))
    for _ in range(6):
        nested = Step(say("[deeper]"), (nested,))
    tall = Table((say("*"), say("[n]")), tuple((say("[i]"), say(sp.Integer(i))) for i in range(60)))
    user = Section(text, (text, tall), (nested,), answer=(text, Table((text,), ((text,),))))
    return Section(say("Booklet"), sections=(lecture(), notations(), oversized(), user))
