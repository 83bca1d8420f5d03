from itertools import combinations

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import symmodes as sm
from symmodes.jobs.transfer import entries, equation, matrix, transmission

s, t, k = sm.s, sm.t, sm.k
PLANT = ("[0 1; -2 -3]", "-B", "[0; 1]", "-C", "[3 1]")


def smith_mcmillan_zeros(G):
    """The zero polynomial from its definition, by all the minors."""
    sizes = range(1, min(G.shape) + 1)
    places = [
        [(r, c) for r in combinations(range(G.rows), n) for c in combinations(range(G.cols), n)]
        for n in sizes
    ]
    minors = [
        [x for r, c in group if (x := sp.cancel(G[list(r), list(c)].det("berkowitz"))) != 0]
        for group in places
    ]
    poles = sp.lcm([sp.denom(x) for group in minors for x in group])
    largest = next((group for group in reversed(minors) if group), [1])
    return sp.Poly(sp.gcd([sp.cancel(x * poles) for x in largest]), s).monic()


@st.composite
def systems(draw, discrete=False):
    order, inputs, outputs = (draw(st.integers(1, 3)) for _ in range(3))
    shapes = (order, order), (order, inputs), (outputs, order), (outputs, inputs)
    sparse = st.sampled_from([0, 0, 1, -1, 2])
    A, B, C, D = (sp.Matrix(*shape, lambda *_: draw(sparse)) for shape in shapes)
    return sm.System(A, B, C, D * draw(st.integers(0, 1)), discrete)


@settings(max_examples=12)
@given(systems())
def test_transmission_zeros_are_those_of_the_smith_mcmillan_form(system):
    result = system.transfer()
    wanted, zeros = smith_mcmillan_zeros(result.to_sympy()), result.transmission_zeros
    assert len(zeros) == wanted.degree()
    assert all(abs(wanted.as_expr().subs(s, zero).n(30)) < 1e-20 for zero in zeros)
    assert result.verify() and result.derivation.verify()


@pytest.mark.parametrize(
    ("G", "zeros"),
    [
        ("[(s-1)/(s+1); (s-1)(s+3)/(s+2)^2]", (1,)),
        ("[1/(s+1), 0; 0, (s+1)/(s+2)]", (-1,)),
        ("[(s-2)/(s+1), (s-2)/(s+1); (s-2)/(s+3), (s-2)/(s+3)]", (2,)),
        ("[1/(s+1), 1/(s+2), 0; 0, 1/(s+1), 1/(s+3)]", ()),
    ],
)
def test_matrices_that_are_not_square_or_not_of_full_rank(cli, G, zeros):
    assert sm.System(f"G(s) = {G}").transfer().transmission_zeros == zeros
    assert cli("transfer", f"G(s) = {G}", "--ask", "transmission_zeros").code == 0


def test_zeros_in_letters_say_where_they_hold():
    result = sm.System("[-1 0; 0 -2]", B="[1 0; 0 1]", C="[1 0; 0 1]", D="[a 1; 1 1]").transfer()
    with pytest.warns(UserWarning, match="a - 1 != 0"):
        assert len(result.transmission_zeros) == 2
    assert result.subs({"a": 1}).transmission_zeros == (-2,)


@settings(max_examples=10)
@given(systems(discrete=True), st.data())
def test_the_equation_and_its_initial_values_hold_along_a_motion(system, data):
    x = sp.Matrix([data.draw(st.integers(-2, 2)) for _ in range(system.A.rows)])
    result, values = system.transfer(x0=x), {}
    inputs = ["u"] if system.B.cols == 1 else [f"u{j + 1}" for j in range(system.B.cols)]
    outputs = ["y"] if system.C.rows == 1 else [f"y{i + 1}" for i in range(system.C.rows)]
    for step in range(5):
        u = sp.Matrix([(step + j) ** 2 - 3 for j in range(len(inputs))])
        signals = zip([*inputs, *outputs], [*u, *(system.C * x + system.D * u)])
        values |= {sp.Function(name)(step): value for name, value in signals}
        x = system.A * x + system.B * u
    assert all(
        (eq.lhs - eq.rhs).subs(k, step).subs(values) == 0 for eq in result.equations for step in (0, 1)
    )
    assert all((name - value).subs(values) == 0 for name, value in result.initial_values.items())
    assert result.derivation.verify()


def test_a_mode_that_only_the_output_sees_stays_in_the_equation():
    result = sm.System("[-1 0; 0 -2]", B="[1; 0]", C="[1 1]").transfer(x0=[1, 2])
    y, u = sp.Function("y")(t), sp.Function("u")(t)
    assert result.equation == sp.Eq(y.diff(t, 2) + 3 * y.diff(t) + 2 * y, u.diff(t) + 2 * u)
    free = sp.dsolve(result.equation.lhs, y, ics=result.initial_values).rhs
    assert sp.expand(free) == sp.exp(-t) + 2 * sp.exp(-2 * t)
    assert "only from rest" in result.check(equation="y' + y = u").message


def test_the_new_parts_are_judged():
    result = sm.System("[0 1; -k/m -b/m]", B="[0; 1/m]", C="[1 0]").transfer(x0="[1; 2]")
    assert result.check(equation="m y'' + b y' + k y = u", initial_values="y(0) = 1, y'(0) = 2")
    assert result.check(equation=result.equation, transmission_zeros="none")
    assert not result.check(equation="m y'' + k y' + b y = u")
    assert not result.check(initial_values=[2, 1])
    discrete = sm.System("[0 1; -2 -3]", B="[0; 1]", C="[3 1]", discrete=True).transfer(x0=[1, 2])
    assert discrete.check(initial_values="y[0] = 5, y[1] = u[0] - 2")
    assert not discrete.check(initial_values="y[0] = 5, y[1] = 2u[0] - 2")
    assert discrete.check(equation="y[k] + 3y[k-1] + 2y[k-2] = u[k-1] + 3u[k-2]")


def test_asking_for_g_alone_makes_no_cases(cli):
    data = cli("transfer", "[a b; c d]", "-B", "[e; f]", "-C", "[1 0]", "--ask", "G", "--format", "json").json
    assert "cases" not in data and not data["conditions"] and "poles" not in data["result"]


def test_a_short_answer_is_printed_at_any_order():
    assert "s − 1" in repr(sm.System(sp.diag(*range(1, 15)), B=[1] + [0] * 13, C=[[1] * 14]).transfer())


def test_other_libraries_get_the_matrix_and_its_period():
    result = sm.System("[0 1; 0 0]", B="[0; 1]").discretize(2).system.transfer()
    model = result.to_control()
    assert model.dt == 2 and model(3)[1, 0] == pytest.approx(1)
    exact = sm.System("[0 1; -2 -3]", B="[0; 1]").transfer().to_transfer_function()
    assert exact[1, 0].num == s and exact[1, 0].den == s**2 + 3 * s + 2


@pytest.mark.parametrize(
    ("owner", "name", "value", "ask"),
    [
        (matrix.TransferMatrix, "dc_gain", ((sp.Integer(7),),), "dc_gain"),
        (matrix.TransferMatrix, "poles", (sp.Integer(-1), sp.Integer(2)), "poles"),
        (entries.TransferEntry, "zeros", [], "G"),
        (equation.OutputEquation, "left", property(lambda self: self._sides[0] + 1), "equation"),
    ],
)
def test_a_wrong_part_is_refused(cli, monkeypatch, owner, name, value, ask):
    monkeypatch.setattr(owner, name, value)
    assert cli("transfer", *PLANT, "--ask", ask, "--steps", "none").refused("check", code=70)


def test_a_lost_transmission_zero_is_refused(cli, monkeypatch):
    monkeypatch.setattr(transmission.TransmissionZeros, "polynomial", property(lambda x: x.field.poly([1])))
    run = cli("transfer", "G(s) = [1/(s+1), 0; 0, (s+1)/(s+2)]", "--steps", "none")
    assert run.refused("check", code=70)
