import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import symmodes as sm
from tests.jobs.precise import close, mp, number
from tests.jobs.state_space import at, cases_at, gain, matrices
from tests.structured import structured

POINT = mp.mpc(0.375, 1.5)


@settings(max_examples=15)
@given(structured(max_order=5), st.data())
def test_entries_are_right_and_in_lowest_terms(built, data):
    A, entries = built[0], st.integers(-1, 2)
    B, C, D = (
        sp.Matrix(*shape, lambda *_: data.draw(entries)) for shape in ((A.rows, 2), (2, A.rows), (2, 2))
    )
    system = sm.System(A, B, C, D)
    result = system.transfer()
    G = result.to_sympy()
    assert close(at(G, s=POINT), gain(*matrices(system), POINT))
    assert all(sp.degree(sp.gcd(*sp.fraction(entry)), sm.s) <= 0 for entry in G)
    denominator = sp.lcm([sp.denom(entry) for entry in G])
    assert len(result.poles) == sp.degree(denominator, sm.s)
    assert all(abs(number(denominator, {"s": number(pole)})) < 1e-40 for pole in result.poles)
    assert result.dc_gain == (G.subs(sm.s, 0) if denominator.subs(sm.s, 0) else None)
    assert result.verify() and result.derivation.verify()


def test_zeros_and_gain_in_discrete_time():
    result = sm.System("[0 1; 0 0.5]", B="[0; 1]", C="[1 0; 2 1]", discrete=True).transfer()
    assert result.variable == sm.z
    assert result.zeros == (((),), ((-2,),))
    assert result.dc_gain == sp.Matrix([2, 6])


def test_two_short_chains_give_one_simple_pole():
    (mode,) = sm.System("[-1 0; 0 -1]", B="[1 0; 0 1]").transfer().cancelled
    assert (mode.multiplicity, mode.order, mode.reasons) == (2, 1, ("short chains",))


def test_a_repeated_factor_is_written_as_a_power():
    derivation = sm.System("[-1 0 0; 0 0 1; 0 -2 -2]", B="[0; 0; 1]", C="[0 1 1]").transfer().derivation
    assert "(s + 1)²" in derivation.to_text()


@pytest.mark.parametrize(("a", "b", "c", "poles"), [(1, 2, 1, 2), (1, 1, 1, 2), (1, 2, 0, 1)])
def test_each_parameter_case_has_its_own_poles(a, b, c, poles):
    system = sm.System("[a 1; 0 b]", B="[0; c]" if c else "[1; c]", C="[1 0]")
    cases = cases_at(system.transfer(), a=a, b=b, c=c)
    assert {len(case.poles) for case in cases} == {poles}
    want = gain(*matrices(system, a=a, b=b, c=c), POINT)
    assert all(close(at(case.to_sympy(), s=POINT, a=a, b=b, c=c), want) for case in cases)


def test_surds_and_complex_entries():
    system = sm.System("[sqrt(2) 1; 0 i]", B="[1; 1]", C="[1 0]", D="1")
    result = system.transfer()
    assert set(result.poles) == {sp.sqrt(2), sp.I}
    assert close(at(result.to_sympy(), s=POINT), gain(*matrices(system), POINT))
    assert result.derivation.verify()
