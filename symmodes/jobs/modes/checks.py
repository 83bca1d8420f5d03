"""Checks what is said of each mode against its eigenvalue, in certified balls.

With parameters that is done at a point of their case. A ball can only refute: where it cannot tell a
sign, any is let pass, and the exact tests of `Modes.verify` remain.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import comb, factorial

import sympy as sp
from flint import acb, arb

from symmodes.algebra.cases.facts import Facts
from symmodes.algebra.certified import balls
from symmodes.algebra.certified.precision import working_precision
from symmodes.algebra.expr.symbols import is_discrete
from symmodes.algebra.linear.fields import Field
from symmodes.algebra.modal.modal_sums import exponent_in
from symmodes.jobs.modes.traits import Coupling, Mode, Traits
from symmodes.jobs.solution import require
from symmodes.jobs.system_solution import SystemSolution
from symmodes.jobs.working.resolvent import in_lowest_terms
from symmodes.marking import samples
from symmodes.spectral.spectrum import Eigenspace

_PRECISION = 192
_MOMENT = 5
"""The time at which a mode's functions are compared."""


def require_coupling(system: SystemSolution, space: Eigenspace, coupling: Coupling) -> None:
    """Exactly: the rank tests by eigenvectors, and what survives in W by the poles of the transfer matrix."""
    tests = [coupling.excitation] if coupling.excitation is not None else []
    if "C" in system.given.rows:
        tests.append(coupling.observation)
    else:
        require(coupling.observation.passes, "the rank test")
    for test in tests:
        require(test.passes == test.passes_by_eigenvectors(), "the rank test")
    if coupling.surviving is not None:
        order = space.index
        if not coupling.is_full:
            order = exponent_in(in_lowest_terms(system.transfer_ratio).factors, space.factor)
        require(coupling.surviving == order, "the poles of its transfer matrix")


def sample_point(field: Field, facts: Facts) -> samples.Point | None:
    """Values of the parameters in their case, if some can be found."""
    if not field.parameters:
        return {}
    return next(iter(samples.points(field.parameters, facts.relations, most=1)), None)


def require_modes(
    traits: Sequence[Traits], modes: Sequence[Mode], stability: str | None, conditions: Sequence[sp.Basic],
    point: samples.Point,
) -> None:  # fmt: skip
    """`conditions` are those for asymptotic stability."""
    with working_precision(_PRECISION):
        evaluate = balls.Evaluator(samples.as_balls(point))
        growths = [_require_mode(evaluate, own, mode) for own, mode in zip(traits, modes, strict=True)]
    may_grow = any(1 in signs or (0 in signs and own.space.index > 1) for own, signs in zip(traits, growths))
    may_converge = all(-1 in signs for signs in growths)
    may_stay = all(
        -1 in signs or (0 in signs and own.space.index == 1) for own, signs in zip(traits, growths)
    )
    possible = {
        "asymptotically stable": may_converge,
        "marginally stable": may_stay and any(0 in signs for signs in growths),
        "unstable": may_grow,
    }
    require(stability is None or possible[stability], "the definition of its stability")
    if all(x is sp.false or (x.is_Relational and not x.has(sp.re, sp.Abs)) for x in conditions):
        is_met = all(x is not sp.false and samples.meets(point, x) for x in conditions)
        must_converge = all(signs == {-1} for signs in growths)
        require(may_converge if is_met else not must_converge, "the conditions for stability")


def _signs(value: arb) -> set[int]:
    """Those that a number in the ball may have."""
    if value.is_zero():
        return {0}
    if value.contains(0):
        return {-1, 0, 1}
    return {1} if value > 0 else {-1}


def _require_mode(evaluate: balls.Evaluator, traits: Traits, mode: Mode) -> set[int]:
    """It gives the signs that the mode's growth may have."""
    root, discrete, field = evaluate(mode.eigenvalue), traits.discrete, traits.space.matrix.field
    residual = acb(0)
    for coefficient in reversed(traits.space.factor.coeffs()):
        residual = residual * root + evaluate(field.to_sympy(coefficient))
    require(residual.contains(0), "det(λI − A) = 0")
    growth = _signs(abs(root) - 1 if discrete else root.real)
    kinds = set(_kinds(root, discrete))
    require(mode.kind is None or mode.kind in kinds, "the definition of a mode's kind")
    behaviours = set(_behaviours(growth, kinds, traits.space.index))
    require(mode.behaviour is None or mode.behaviour in behaviours, "the definition of a mode's behaviour")
    _require_numbers(evaluate, mode, root, discrete)
    _require_functions(evaluate, traits, mode, root)
    return growth


def _kinds(root: acb, discrete: bool) -> Iterator[str]:
    heights = _signs(root.imag)
    if heights != {0}:
        yield "pseudoperiodic"
    if 0 in heights and not discrete:
        yield "aperiodic"
    elif 0 in heights:
        words = {1: "aperiodic", -1: "alternating", 0: "deadbeat"}
        yield from (words[sign] for sign in _signs(root.real))


def _behaviours(growth: set[int], kinds: set[str], index: int) -> Iterator[str]:
    if -1 in growth:
        yield "convergent"
    if 1 in growth or (0 in growth and index > 1):
        yield "divergent"
    if 0 in growth and index == 1:
        yield from ("constant" if kind == "aperiodic" else "periodic" for kind in kinds)


def _require_numbers(evaluate: balls.Evaluator, mode: Mode, root: acb, discrete: bool) -> None:
    """In discrete time ln λ takes the place of λ."""
    rate, frequency = (abs(root).log(), abs(root.arg())) if discrete else (root.real, abs(root.imag))
    natural = (rate**2 + frequency**2).sqrt()
    wanted = {
        "τ = −1/λ": (mode.time_constant, -1 / rate),
        "ωₙ = |λ|": (mode.natural_frequency, natural),
        "ζ = −Re λ/ωₙ": (mode.damping, -rate / natural),
        "T = 2π/ω": (mode.period, 2 * arb.pi() / frequency),
    }
    for identity, (stated, value) in wanted.items():
        require(stated is None or evaluate(stated).overlaps(acb(value)), identity)


def _require_functions(evaluate: balls.Evaluator, traits: Traits, mode: Mode, root: acb) -> None:
    """Those of each order are the real and the imaginary part of one function, but for a sine's sign."""
    members, at_moment = traits.pole.members, evaluate.given(traits.time, acb(_MOMENT))
    require(len(mode.functions) == members * traits.space.index, "the number of a mode's functions")
    for order in range(min(traits.space.index, _MOMENT + 1)):
        if is_discrete(traits.time):
            value = comb(_MOMENT, order) * root ** (_MOMENT - order)
        else:
            value = (root * _MOMENT).exp() * _MOMENT**order / factorial(order)
        first, *sines = map(at_moment, mode.functions[order * members : (order + 1) * members])
        ways = [first + side * acb(0, 1) * sine for sine in sines for side in (1, -1)] or [first]
        require(any(way.overlaps(value) for way in ways), "the definition of a mode's functions")
