"""With parameters: the formulas for a mode, and the conditions for stability."""

import random

import pytest
import sympy as sp
from flint import fmpq

import symmodes as sm
from symmodes.algebra.cases.facts import Facts
from symmodes.algebra.cases.splitting import condition_text
from symmodes.algebra.linear.fields import QQ
from symmodes.spectral.stability.criteria import criterion_of
from tests.jobs.precise import TINY, mp, roots_of


@pytest.mark.parametrize("discrete", [False, True])
def test_routh_hurwitz_and_jury_agree_with_the_roots(discrete):
    rng, outcomes = random.Random(1), []
    while len(outcomes) < 80:
        lower = [
            fmpq(rng.randint(-4, 4) if discrete else rng.randint(0, 24), 4) for _ in range(rng.randint(1, 5))
        ]
        poly = QQ.poly([*lower, 1])
        if poly.gcd(poly.derivative()).degree() == 0:
            roots = roots_of((1, *(mp.mpf(int(c.p)) / int(c.q) for c in reversed(lower))))
            outcomes.append(all((abs(root) - 1 if discrete else mp.re(root)) < -TINY for root in roots))
            assert criterion_of(QQ, poly, discrete).passes(Facts()) == outcomes[-1], poly
    assert 10 < sum(outcomes) < 70


@pytest.mark.parametrize(
    ("A", "discrete", "assume", "conditions"),
    [
        ("[0 1; -b -a]", False, (), ["a > 0", "b > 0"]),
        ("[0 1 0; 0 0 1; -K -2 -3]", False, (), ["K > 0", "K < 6"]),
        ("[0 1 0 0; 0 0 1 0; 0 0 0 1; -K -2 -3 -3]", False, (), ["K > 0", "K < 14/9"]),
        ("[0 1 0; 0 0 1; -c -b -a]", False, "a > 0, b > 0, c > 0", ["a*b > c"]),
        ("[0 1; -K 1]", True, (), ["K > 0", "K < 1"]),
        ("[0 1 0; 0 0 1; -K 1/4 1/2]", True, (), ["K > -1/4", "K < -1/4 + sqrt(21)/4"]),
        ("[a 1; 0 pi - 4]", False, "a < pi", ["a < 0"]),
    ],
)
def test_an_open_verdict_gives_its_conditions(A, discrete, assume, conditions):
    result = sm.System(A, discrete=discrete, assume=assume).modes()
    assert result.stability is None
    assert list(map(condition_text, result.stability_conditions)) == conditions


def test_the_tables_are_shown_and_checked():
    for discrete, name in ((False, "Routh table"), (True, "Jury's test")):
        derivation = sm.System("[0 1 0; 0 0 1; -K -1/2 -1]", discrete=discrete).modes().cases[0].derivation
        assert name in " ".join(derivation.to_text().split()) and derivation.verify()


@pytest.mark.parametrize(
    ("A", "assume", "verdict"),
    [
        ("[0 1; -g/l -k/m]", "g > 0, l > 0, k > 0, m > 0", "asymptotically stable"),
        ("[0 1; g/l 0]", "g > 0, l > 0", "unstable"),
        ("[a 0; 0 -a]", "a != 0", "unstable"),
        ("[0 1 0 0; -2*k 0 k 0; 0 0 0 1; k 0 -k 0]", "k > 0", "marginally stable"),
    ],
)
def test_assumptions_settle_the_verdict_in_every_case(A, assume, verdict):
    result = sm.System(A, assume=assume).modes()
    assert {case.stability for case in result.cases} == {verdict}
    assert result.derivation.verify()


@pytest.mark.parametrize(("discrete", "size"), [(False, sp.re), (True, sp.Abs)])
def test_a_complex_parameter_is_asked_for_its_real_part_or_its_size(discrete, size):
    p = sp.Symbol("p", complex=True)
    result = sm.System(sp.Matrix([[p, 1], [0, -sp.S.Half]]), discrete=discrete).modes()
    assert result.stability_conditions == (size(p) < int(discrete),)
    assert result.modes[0].kind is None and result.derivation.verify()


def test_the_numbers_of_a_mode_are_formulas():
    w, zeta = sp.Symbol("w", positive=True), sp.Symbol("zeta", positive=True)
    under, _, critical = sm.System(sp.Matrix([[0, 1], [-(w**2), -2 * zeta * w]])).modes().cases
    assert (under.modes[0].natural_frequency, under.modes[0].damping) == (w, zeta)
    assert critical.modes[0].time_constant == 1 / w


def test_a_time_constant_has_a_value_wherever_its_eigenvalue_is_not_zero():
    mode = sm.System("[-1 - sqrt(m)]", assume="m > 0").modes().modes[0]
    assert mode.time_constant.subs(sp.Symbol("m", real=True), 1) == sp.Rational(1, 2)
