"""Our own answers pass in other forms, and fail with any one coefficient changed."""

import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import symmodes as sm
from tests.marking.judged import status
from tests.structured import structured

few = settings(max_examples=8)
matrices = structured(max_order=4).map(lambda pair: pair[0])
changes = st.sampled_from([sp.S.One, sp.Rational(-1, 3), sp.Rational(1, 10**30), sp.sqrt(2) / 10**80])
WAVES = (sp.sin, sp.cos)


def as_exponentials(expr, _):
    return expr.replace(lambda x: isinstance(x, WAVES), lambda x: x.rewrite(sp.exp))


def as_hyperbolic(expr, _):
    return expr.replace(sp.exp, lambda x: sp.cosh(x) + sp.sinh(x))


def with_phases(expr, time):
    phase = sp.atan(sp.Rational(4, 3))  # cos x = (3 cos(x + φ) + 4 sin(x + φ))/5
    return expr.replace(
        lambda x: isinstance(x, sp.cos) and x.has(time),
        lambda x: (3 * sp.cos(x.args[0] + phase) + 4 * sp.sin(x.args[0] + phase)) / 5,
    )


def aliased(expr, time):
    turn = 2 * sp.pi * time if time.is_integer else 2 * sp.pi
    return expr.replace(
        lambda x: isinstance(x, WAVES) and x.has(time), lambda x: x.func(x.args[0] + turn, evaluate=False)
    )


def assert_forms_pass_and_changes_fail(result, data):
    matrix, time = result.to_sympy(), result.variable
    for rewrite in (as_exponentials, as_hyperbolic, with_phases, aliased):
        assert status(result, matrix.applyfunc(lambda x, f=rewrite: f(x, time))) == "right", rewrite.__name__
    place = data.draw(st.integers(0, len(matrix) - 1))
    entry = matrix[place]
    terms = sp.Add.make_args(entry if entry.has(sp.RootSum) else sp.expand_mul(entry))
    for term in terms[:4]:
        matrix[place] = entry + data.draw(changes) * (term or 1)
        assert status(result, matrix) == "wrong"


@few
@given(matrices, st.data())
def test_exponentials(matrix, data):
    assert_forms_pass_and_changes_fail(sm.expm(matrix), data)


@few
@given(matrices, st.data())
def test_powers(matrix, data):
    assert_forms_pass_and_changes_fail(sm.power(matrix), data)


@few
@given(
    structured(max_order=3),
    st.booleans(),
    st.sampled_from(["1", "T*2^T", "sin(T)", "step(T - 2)"]),
    st.data(),
)
def test_responses(built, discrete, signal, data):
    ones = [1] * built[0].rows
    system = sm.System(built[0], B=ones, C=ones, discrete=discrete)
    response = system.response(x0=ones, u=signal.replace("T", "k" if discrete else "t"))
    part = data.draw(st.sampled_from(["y", "y_forced", "y_transient", "y_steady"]))
    assert_forms_pass_and_changes_fail(getattr(response, part), data)


@few
@given(matrices, st.booleans(), changes, st.data())
def test_jordan_forms(matrix, real, change, data):
    result = sm.jordan(matrix, real=real)
    V, J = result.to_sympy()
    assert status(result, {"V": 3 * V[:, ::-1], "J": J[::-1, ::-1]}) == "right"
    J[data.draw(st.integers(0, len(J) - 1))] += change
    assert status(result, {"V": V, "J": J}) == "wrong"


@few
@given(matrices, changes, st.data())
def test_polynomials_and_transfer_functions(matrix, change, data):
    error = change * sm.s ** data.draw(st.integers(0, matrix.rows))
    polynomial = sm.charpoly(matrix)
    transfer = sm.System(matrix, B=[1] * matrix.rows, C=[1] * matrix.rows).transfer()
    top, bottom = (sp.expand((sm.s + 7) * x) for x in sp.fraction(sp.together(transfer.to_sympy()[0])))
    assert polynomial.check(sp.expand(polynomial.to_sympy())) and transfer.check(top / bottom)
    assert (
        status(polynomial, polynomial.to_sympy() + error)
        == status(transfer, (top + error) / bottom)
        == "wrong"
    )
