import pickle

import mpmath
import pytest
import sympy as sp
from hypothesis import given, settings

import symmodes as sm
from symmodes.jobs.funm.complex_parts import ComplexParts
from symmodes.jobs.funm.function import Function
from tests.jobs.working.test_steps import read
from tests.structured import structured

HALF = sp.S.Half


def decimals(result):
    return mpmath.matrix(result.evaluate(30))


def is_near(left, right):
    return mpmath.mnorm(left - right) < 1e-24 * (1 + mpmath.mnorm(right))


@pytest.mark.parametrize("method", ["sylvester", "jordan"])
@settings(max_examples=8)
@given(problem=structured(4))
def test_each_function_obeys_its_defining_equation(problem, method):
    matrix = problem[0] + 4 * sp.eye(problem[0].rows)  # so that no eigenvalue is on a cut
    root, logarithm, sine = (sm.funm(matrix, f, method) for f in ("sqrt", "log", "sin"))
    with mpmath.workdps(40):
        A = mpmath.matrix(matrix.evalf(40))
        assert is_near(decimals(root) ** 2, A)
        assert is_near(mpmath.expm(decimals(logarithm)), A)
        assert is_near(decimals(sine), mpmath.sinm(A))
    for result in (root, logarithm, sine):
        assert result.derivation.verify() and not result.to_sympy().has(sp.I, sp.Float)


@pytest.mark.parametrize("method", ["auto", "jordan"])
@settings(max_examples=8)
@given(problem=structured(4))
def test_a_rational_function_is_exact_in_the_entries(problem, method):
    matrix, identity = problem[0], sp.eye(problem[0].rows)
    result = sm.funm(matrix, "(x^9 - 2)/(x + 7)", method)
    assert result.to_sympy() * (matrix + 7 * identity) == matrix**9 - 2 * identity
    assert result.derivation.verify()


@pytest.mark.parametrize(
    ("matrix", "f", "wanted"),
    [
        ("[5 1; -1 3]", "sqrt(x)", sp.Matrix([[9, 1], [-1, 7]]) / 4),
        ("[1 2; 3 4]", "A^2 - 5A - 2I", sp.zeros(2)),
        ("[1 2; 3 4]", "f(w) = 1/w", sp.Matrix([[-2, 1], [3 * HALF, -HALF]])),
        ("[4 0; 0 9]", "sqrtm(A)", sp.diag(2, 3)),
        ("[-4 0; 0 9]", sp.sqrt(sp.Symbol("x")), sp.diag(2 * sp.I, 3)),
        ("[-3]", "sqrt(x^2)", sp.Matrix([3])),
        ("[0 0; 0 0]", "sqrt", sp.zeros(2)),
        ("[0 1; -1 0]", sp.log, sp.Matrix([[0, 1], [-1, 0]]) * sp.pi / 2),
        ("[0 1; 0 0]", "(exp(x) - 1)/x", sp.Matrix([[1, HALF], [0, 1]])),
        ("[0 1; 0 0]", "cos(sqrt(x))", sp.Matrix([[1, -HALF], [0, 1]])),
        ("[0 2; -2 0]", "sqrt(1 + x^2)", sp.sqrt(3) * sp.I * sp.eye(2)),
        ("[0 1; 0 0]", "exp(A*t)", sp.Matrix([[1, sm.t], [0, 1]])),
    ],
)
def test_known_values(matrix, f, wanted):
    result = sm.funm(matrix, f)
    assert result.to_sympy() == wanted
    assert result.derivation.verify()


def test_each_parameter_case_agrees_with_its_values():
    result = sm.funm("[0 1; -k 2]", "log(x)", assume="k > 0")
    (k,) = result.parameters.values()
    assert len(result.cases) == 3 and result.derivation.verify()
    for value in (HALF, 1, 5):
        (case,) = (x for x in result.cases if all(c.subs(k, value) for c in x.conditions))
        gap = case.to_sympy().subs(k, value) - result.subs({"k": value}).to_sympy()
        assert gap.evalf(30, chop=1e-25) == sp.zeros(2)


def test_a_polynomial_in_letters_has_one_case():
    assert len(sm.funm("[a b; c d]", "x^3").cases) == 1


def test_a_high_power_keeps_its_exponent():
    assert "2¹⁰⁰" in repr(sm.funm("[0 1; -2 3]", "x^100"))
    assert "λ" not in repr(sm.funm("[1 1; 1 0]", "x^200"))


def test_a_complex_principal_value_is_pointed_out():
    assert "negative number" in read(sm.funm("[1 2; 3 4]", "sqrt(x)"))


@pytest.mark.parametrize(
    ("matrix", "f", "phrase"),
    [
        ("[0 1; 0 0]", "sqrt(x)", "derivative"),
        ("[0 1; 0 0]", "sqrt(x^2)", "derivative"),
        ("[1 1; 1 1]", "log(x)", "no value at the eigenvalue 0"),
        ("[1 1; 1 0]", "1/(x^2 - x - 1)", "no value"),
        ("[0 1 0; 0 0 1; 1 1 0]", "log(x^3 - x - 1)", "no value"),
        ("[pi/2 1; 0 1]", "tan(x)", "no value"),
        ("[0 1; 0 1]", "x^k", "power"),
        ("[1 1; 0 2]", "abs(x)", "cannot be applied"),
        ("[1 1; 0 2]", "A.^2", "entry by entry"),
        ("[1 1; 0 2]", len, "Python function"),
    ],
)
def test_refusals(matrix, f, phrase):
    with pytest.raises(sm.InputError, match=phrase):
        sm.funm(matrix, f)


def test_an_answer_is_judged_and_a_slip_is_named():
    result = sm.funm("[5 4; 4 5]", "sqrt(x)")
    assert result.check("[2 1; 1 2]") and not result.check("[1 2; 2 1]")
    assert "each entry" in result.check("[sqrt(5) 2; 2 sqrt(5)]").message


def test_it_survives_pickling_and_gives_json(cli):
    result = sm.funm("[a 1; 0 a]", "sqrt(x)")
    assert pickle.loads(pickle.dumps(result)).to_sympy() == result.to_sympy()
    assert "value" in cli("funm", "[1 3 4; 2 4 5; 0 3 2]", "-f", "sin", "--format", "json").json["result"]


@pytest.mark.parametrize(
    ("owner", "member", "corrupt", "f"),
    [
        (ComplexParts, "_angle", lambda x: x + 2 * sp.pi, "log(x)"),
        (Function, "of_matrix", lambda x: x * 2, "x^2"),
        (Function, "value", lambda x: type(x)(x.even, -x.odd), "sin(x)"),
    ],
)
def test_a_fault_in_the_solver_is_refused(cli, monkeypatch, owner, member, corrupt, f):
    right = getattr(owner, member)
    monkeypatch.setattr(owner, member, lambda *args: corrupt(right(*args)))
    run = cli("funm", "[1 -1; 1 1]", "-f", f, "--steps", "none")
    assert run.code != 0 and run.out == "" and "does not satisfy" in run.err


@pytest.mark.parametrize(("f", "last"), [("A^-1", "(1/2)A − (5/2)I"), ("x^6", "Cayley–Hamilton theorem")])
def test_a_rational_function_needs_no_irrational_eigenvalue(f, last):
    text = sm.funm("[1 2; 3 4]", f, "cayley-hamilton").derivation.to_text()
    assert last in text and "√33" not in text


def test_at_is_a_times_t():
    assert sm.funm("[0 1; 0 0]", "e^(At)").to_sympy()[0, 1].name == "t"
