"""Responses, put back into their state equations by SymPy's differentiation and by plain iteration."""

import random

import pytest
import sympy as sp

import symmodes as sm
from symmodes import k, t
from tests.structured import block, s

SHORT_FACTORS = [s, s - 1, s + 2, 2 * s + 1, s**2 + 1, s**2 + 2 * s + 5, s**2 + s + 2, s**2 - s - 1]
SIGNALS = {
    False: [1, t, t**2, sp.exp(t), t * sp.exp(-2 * t), sp.cos(t), sp.exp(-t) * sp.sin(2 * t + 1),
            t * sp.Heaviside(t - 3, 1)],
    True: [1, k, k**2, (-2) ** k, k * sp.Rational(-1, 2) ** k, sp.cos(sp.pi * k / 2), sp.sin(k),
           k * sp.Heaviside(k - 3, 1), sp.KroneckerDelta(k, 2)],
}  # fmt: skip


def random_problem(seed, discrete):
    """A system with chosen modes, some defective, and an input that may resonate with them."""
    rng = random.Random(seed)
    factors = rng.sample(SHORT_FACTORS, 2)
    A = sp.diag(*(block(x, rng.randint(1, 2) if sp.degree(x) == 1 else 1) for x in factors))
    for _ in range(3):
        i, j = rng.sample(range(A.rows), 2)
        A[i, :] += A[j, :]
        A[:, j] -= A[:, i]
    inputs, outputs = rng.randint(1, 2), rng.randint(1, 2)
    shapes = [(A.rows, inputs), (outputs, A.rows), (outputs, inputs), (A.rows, 1)]
    B, C, D, x0 = (sp.Matrix(*shape, lambda *_: rng.randint(-2, 2)) for shape in shapes)
    u = sp.Matrix([rng.randint(1, 3) * x for x in rng.sample(SIGNALS[discrete], inputs)])
    return sm.System(A, B, C, D, discrete), {"x0": x0, "u": u, "t0": rng.choice([0, 0, 1])}


def is_near_zero(matrix):
    return all(abs(sp.N(x, 40)) < 1e-25 for x in matrix)


def assert_obeys(system, result, x0, u, t0=0):
    x, y, forced = (form.to_sympy() for form in (result.x, result.y, result.x_forced))
    if system.discrete:
        state = x0
        for step in range(t0, t0 + 6):
            assert is_near_zero(x.subs(k, step) - state)
            assert is_near_zero((y - system.D * u).subs(k, step) - system.C * state)
            state = system.A * state + system.B * u.subs(k, step)
    else:
        assert is_near_zero(x.subs(t, t0) - x0)
        assert is_near_zero(x.subs(t, 3) - x.subs(sp.Heaviside(t - 3, 1), 0).subs(t, 3))
        for time in (sp.Rational(7, 5), sp.Rational(10, 3)):
            assert is_near_zero((x.diff(t) - system.A * x - system.B * u).subs(t, time))
            assert is_near_zero((y - system.C * x - system.D * u).subs(t, time))
    assert is_near_zero(forced.subs(result.x.variable, t0))


@pytest.mark.parametrize("discrete", [False, True])
@pytest.mark.parametrize("seed", range(12))
def test_a_random_response_obeys_its_equations(seed, discrete):
    system, given = random_problem(seed, discrete)
    result = system.response(**given)
    assert_obeys(system, result, **given)
    assert result.verify()


@pytest.mark.parametrize("discrete", [False, True])
@pytest.mark.parametrize(
    ("seed", "method"), list(enumerate(["lagrange", "modal", "steady", "laplace"] * 2, 1))
)
def test_every_method_arrives_at_the_same_response(seed, method, discrete):
    system, given = random_problem(seed, discrete)
    given["u"] += sp.ones(given["u"].rows, 1)
    assert system.response(**given, method=method).derivation.verify()


def test_steady_and_transient_parts():
    result = sm.System("[-2 1; 0 -2]", B="[0; 4]", C="[-1 1]").response(u="t")
    assert result.y_steady.to_sympy()[0] == t
    assert result.y_transient.to_sympy()[0] == -t * sp.exp(-2 * t)


def test_an_impulse_makes_the_state_jump():
    x = sm.System("[-1]", B="[2]").response(u="delta(t - 1)").x
    assert x.at("1/2")[0] == 0
    assert x.at(1)[0] == pytest.approx(2)


def test_an_unspecified_input_gives_the_convolution():
    system = sm.System("[0 1; -1/8 3/4]", B="[0; 1]", discrete=True)
    result = system.response(x0="[1; 0]", u="u[k]")
    (name,) = {x.func for x in result.x.to_sympy().atoms(sp.core.function.AppliedUndef)}
    state = sp.Matrix([1, 0])
    for step in range(3):
        state = system.A * state + system.B * name(step)
    assert (result.x.to_sympy().subs(k, 3).doit() - state).expand().is_zero_matrix
    with pytest.raises(sm.InputError, match="no transient or steady part"):
        _ = result.x_steady


def test_resonance_is_a_case_of_its_own():
    w = sp.Symbol("w", positive=True)
    system, u = sm.System("[0 1; -4 0]", B="[0; 1]"), sp.Matrix([sp.cos(w * t)])
    general, resonant = system.response(u=u).cases
    assert resonant.conditions == (sp.Eq(w, 2),)
    assert resonant.x.to_sympy()[0] == t * sp.sin(2 * t) / 4
    assert sp.simplify(general.x.to_sympy()[0] - (sp.cos(w * t) - sp.cos(2 * t)) / (4 - w**2)) == 0


def test_letters_for_the_start_and_for_every_part_of_a_sinusoid():
    a, b, start, size, w, phase = sp.symbols("a b t_0 U w phi", positive=True)
    system, u = sm.System("[-1 1; 0 -2]", B="[0; 1]"), sp.Matrix([size * sp.sin(w * t + phase)])
    x = system.response(x0=sp.Matrix([a, b]), u=u, t0=start).x.to_sympy()
    values = {a: 2, b: 3, start: 5, size: 7, w: sp.S.Half, phase: 1}
    assert is_near_zero((x.diff(t) - system.A * x - system.B * u).subs(values).subs(t, 6))
    assert is_near_zero((x.subs(t, start) - sp.Matrix([a, b])).subs(values))
