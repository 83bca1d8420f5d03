"""Modes of systems in numbers, against floating-point eigenvalues, ranks and motions."""

import random

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import symmodes as sm
from tests.jobs.precise import TINY, close, mp, number, numbers, rank, roots_of, snapped
from tests.structured import block, s, structured

STABLE, MARGINAL, UNSTABLE = "asymptotically stable", "marginally stable", "unstable"


def upper_roots(factor):
    roots = roots_of(tuple(map(number, sp.Poly(factor, s).all_coeffs())))
    return [root for root in map(snapped, roots) if mp.im(root) >= 0]


def expected_words(root, index, discrete):
    kind = "pseudoperiodic" if mp.im(root) else "aperiodic"
    if discrete and not mp.im(root) and root <= 0:
        kind = "alternating" if root else "deadbeat"
    growth = abs(root) - 1 if discrete else mp.re(root)
    if abs(growth) > TINY:
        return kind, "divergent" if growth > 0 else "convergent"
    return kind, "divergent" if index > 1 else "constant" if kind == "aperiodic" else "periodic"


def stacked(*matrices):
    return mp.matrix([row for matrix in matrices for row in matrix.tolist()])


def random_matrix(rng, height, width):
    return sp.Matrix(height, width, lambda *_: rng.choice([0, 0, 0, 1, -1]))


@given(structured(), st.booleans(), st.integers(0, 99))
def test_modes_of_a_known_structure(built, discrete, seed):
    (A, chains), rng = built, random.Random(seed)
    B, C = random_matrix(rng, A.rows, rng.randint(1, 2)), random_matrix(rng, rng.randint(1, 2), A.rows)
    result = sm.System(A, B, C, discrete=discrete).modes()
    roots = [(root, max(lengths)) for factor, lengths in chains.items() for root in upper_roots(factor)]
    assert len(result.modes) == len(roots)
    for root, index in roots:
        (mode,) = (mode for mode in result.modes if close(number(mode.eigenvalue), root))
        assert (mode.kind, mode.behaviour) == expected_words(root, index, discrete)
        assert len(mode.functions) == index * (2 if mp.im(root) else 1)
        shifted = root * mp.eye(A.rows) - numbers(A)
        assert mode.excitable == (rank(stacked(shifted.T, numbers(B).T)) == A.rows)
        assert mode.observable == (rank(stacked(shifted, numbers(C))) == A.rows)
        rate = mp.log(root) if discrete and root else root
        if mp.im(root):
            assert close(number(mode.natural_frequency), abs(rate))
            assert close(number(mode.damping), -mp.re(rate) / abs(rate))
            assert close(number(mode.period), 2 * mp.pi / mp.im(rate))
        else:
            assert (
                close(number(mode.time_constant), -1 / mp.re(rate)) if mp.re(rate) else not mode.time_constant
            )
    behaviours = {mode.behaviour for mode in result.modes}
    verdict = UNSTABLE if "divergent" in behaviours else STABLE if behaviours == {"convergent"} else MARGINAL
    assert result.stability == verdict and result.verify()


@settings(max_examples=12)
@given(structured(max_order=5), st.booleans(), st.integers(0, 99))
def test_the_free_response_splits_among_the_modes(built, discrete, seed):
    (A, _), rng = built, random.Random(seed)
    x0, C = random_matrix(rng, A.rows, 1) + sp.ones(A.rows, 1), random_matrix(rng, 1, A.rows)
    result = sm.System(A, random_matrix(rng, A.rows, 1), C, discrete=discrete).modes(x0)
    motion, total = numbers(A) ** 3 if discrete else mp.expm(numbers(A) * 3), mp.zeros(A.rows, 1)
    for share in result.shares:
        start, later = (numbers(share.x, {"t": mp.mpf(time), "k": mp.mpf(time)}) for time in (0, 3))
        assert close(later, motion * start)
        assert close(numbers(share.y, {"t": mp.mpf(3), "k": mp.mpf(3)}), numbers(C) * later)
        # The isolating states hold this share, and only this mode's eigenvalues act on them.
        span, root = numbers(share.initial_states), number(share.mode.eigenvalue)
        assert rank(stacked(span.T, start.T)) == rank(span) == span.cols
        killer = (numbers(A) - root * mp.eye(A.rows)) * (numbers(A) - mp.conj(root) * mp.eye(A.rows))
        assert close(killer**A.rows * span, span * 0)
        total += start
    assert close(total, numbers(x0))
    assert result.derivation.verify()


@pytest.mark.parametrize(
    ("polynomial", "discrete", "verdict"),
    [
        (s**6 + 5 * s**4 + 6 * s**2 + 1, False, MARGINAL),
        (s**4 + s**2 - 1, False, UNSTABLE),
        (s**3 + s**2 + s + 1, False, MARGINAL),
        (s**3 + s**2 + s + 1 - sp.Rational(1, 10**60), False, STABLE),
        (s**3 + s**2 + s + 1 + sp.Rational(1, 10**60), False, UNSTABLE),
        ((s**2 + 1) ** 2, False, UNSTABLE),
        (s**5 - 1, True, MARGINAL),
        (3 * s**4 + s**3 + s + 3, True, MARGINAL),
        (s**4 - s**3 - s**2 - s + 1, True, UNSTABLE),
        (s**3 - 1 + sp.Rational(1, 10**60), True, STABLE),
        (s**3 - 1 - sp.Rational(1, 10**60), True, UNSTABLE),
        ((s + 1) ** 2, True, UNSTABLE),
        (s**3, True, STABLE),
    ],
    ids=lambda value: str(value)[:30],
)
def test_the_verdict_is_exact_on_the_boundary(polynomial, discrete, verdict):
    result = sm.System(block(polynomial, 1), discrete=discrete).modes()
    assert result.stability == verdict
    assert result.verify() and result.derivation.verify()


@pytest.mark.parametrize(
    ("A", "discrete", "behaviours"),
    [
        ("[i 1; 0 -1-2i]", False, ["convergent", "periodic"]),
        ("[0 1 0; 0 0 1; i 1 0]", False, ["convergent", "divergent", "periodic"]),
        ("[0 1; i 0]", True, ["periodic", "periodic"]),
        ("[cos(1) -sin(1); sin(1) cos(1)]", True, ["periodic"]),
        ("[0 1; -sqrt(2) -sqrt(3)]", False, ["convergent"]),
        ("[0 1; -pi^2 -1]", False, ["convergent"]),
    ],
)
def test_surds_and_complex_entries(A, discrete, behaviours):
    system = sm.System(A, discrete=discrete)
    result = system.modes([1] * system.A.rows)
    assert sorted(mode.behaviour for mode in result.modes) == behaviours
    assert result.derivation.verify()


def test_a_chain_that_fails_a_test_may_still_reach_the_output():
    (mode,) = sm.System("[3 1; 0 3]", B="[0; 1]", C="[0 1]").modes().modes
    assert (mode.excitable, mode.observable) == (True, False)
    assert mode.impulse_functions == (sp.exp(3 * sm.t),)


def test_the_derivation_shows_its_evidence():
    system = sm.System("[1 0 0; 0 0 1; 0 -2 -2]", B="[1; 0; 0]", C="[0 1 1]")
    shown = " ".join(system.modes("[1; 1; 2]").derivation.to_text().split())
    for evidence in ("V⁻¹B", "CV", "Rows 2 and 3 are zero", "m₂ = √10", "φ₂ = arctan(1/3)", "excited alone"):
        assert evidence in shown


def test_a_large_system_gets_a_summary():
    order = 20
    A = sp.Matrix(order, order, lambda i, j: {0: -2, 1: 1}.get(abs(i - j), 0))
    result = sm.System(A, C=[int(i == 6) for i in range(order)]).modes()
    # Eigenvector m of this rod is sin(i·m·π/21), which has a node at i = 7 when 3 divides m.
    hidden = sorted(number(mode.eigenvalue) for mode in result.modes if not mode.observable)
    assert close(mp.matrix(hidden), mp.matrix([2 * mp.cospi(mp.mpf(m) / 21) - 2 for m in range(18, 0, -3)]))
    assert result.stability == STABLE and len(result.derivation.to_text().splitlines()) < 300


def test_the_free_response_needs_an_initial_state():
    with pytest.raises(sm.InputError, match="x0"):
        _ = sm.System("[-1]").modes().shares


def _words(result):
    assert result.derivation.verify()
    return " ".join(result.derivation.to_text().split())


def test_a_weight_is_numbered_by_its_row_after_a_pair():
    words = _words(sm.System("[0 1 0; -1/2 1 0; 0 0 -1]", B="[0; 1; 0]", discrete=True).modes(x0="[1; 0; 1]"))
    assert "c₃(−1)^k v₂" in words and "θ₁ = π/4" in words
    assert "left eigenvectors, in real form" in words and "the other mode converges" in words


def test_an_angle_is_defined_once():
    result = sm.System("[a b; -b a]", assume=["a > 0", "b != 0"], discrete=True).modes()
    assert _words(result).split("Answer")[0].count("θ =") == 1


def test_a_spring_has_the_textbook_damping():
    c, k, m = sp.symbols("c k m", positive=True)
    (mode,) = sm.System(sp.Matrix([[0, 1], [-k / m, -c / m]]), assume="c^2 < 4k*m").modes().modes
    assert mode.damping == c / (2 * sp.sqrt(k * m))


def test_an_eigenvalue_that_is_an_abbreviation_keeps_its_number():
    text = sm.System("[0 1; (M + m)*g/(M*l) 0]", assume="m, M, g, l positive").modes().derivation.to_text()
    assert "λ₁ = σ" in text and "σ = σ" not in text
    assert "σ = " in text.partition("2. ")[0]


def test_roots_that_go_by_number_share_one_formula():
    masses = sm.System("[0 1 0 0; -2k -c k 0; 0 0 0 1; k 0 -k 0]", C="[1 0 0 0]", assume="c, k positive")
    shown = masses.modes(x0="[1; -1; 1; 2]").derivation.to_text()
    assert shown.count("\n") < 260 and "Vc" not in shown and "ξ₁(t) = χ₁ e^(λ₁t) v₁" in shown
