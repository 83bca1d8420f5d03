"""The span of time that shows a set of modes, and the times at which to sample them.

Floats decide only what is drawn here, never a result.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from symmodes.algebra.certified import balls
from symmodes.algebra.certified.precision import working_precision
from symmodes.algebra.linear.polynomials import Poly
from symmodes.algebra.modal.naming import Naming
from symmodes.algebra.modal.poles import Pole
from symmodes.errors import LimitError

_PLAIN_SPAN = 5.0
_FEWEST_STEPS, _USUAL_STEPS, _MOST_STEPS = 8, 1000, 5000
_USUAL_TURNS, _MOST_TURNS = 100, 1000
_SAMPLES, _SAMPLES_PER_TURN = 240, 32
_STIFF = 100
"""Modes that are this many times faster than the span cannot be seen in it."""


@dataclass(frozen=True)
class PlottedMode:
    """A root or a pair, with this many functions of time."""

    pole: Pole
    value: complex
    functions: int
    discrete: bool

    @property
    def rate(self) -> float:
        """The growth is e^(rate·time)."""
        if not self.discrete:
            return self.value.real
        size = abs(self.value)
        return -math.inf if not size else 0.0 if math.isclose(size, 1) else math.log(size)

    @property
    def period(self) -> float:
        turn = abs(cmath.phase(self.value) if self.discrete else self.value.imag)
        return 2 * math.pi / turn if turn else math.inf

    @property
    def life(self) -> float:
        """The time after which nothing is left to see of it."""
        return (3 + 2 * self.functions) / -self.rate if self.rate < 0 else math.inf


def modes_of(naming: Naming, factors: Iterable[tuple[Poly, int]], discrete: bool) -> list[PlottedMode]:
    modes = []
    with working_precision(128):
        evaluate = balls.Evaluator()
        for factor, functions in factors:
            for pole in naming.poles(factor):
                ball = evaluate(pole.value)
                value = complex(*(0.0 if x.contains(0) else float(x) for x in (ball.real, ball.imag)))
                if not cmath.isfinite(value) or 0 < abs(value) < 1e-150 or abs(value) > 1e150:
                    raise LimitError("An eigenvalue is too large or too small to plot. Scale the matrix.")
                modes.append(PlottedMode(pole, value, functions, discrete))
    return modes


def span_of(modes: Sequence[PlottedMode]) -> float:
    """Until the slowest mode has died or turned a few times, unless growth would hide the rest by then."""
    wishes = [min(mode.life, _turns(mode) * mode.period) for mode in modes]
    # A growing mode may swell twentyfold, or up to four-hundredfold if that lets it turn once.
    growth = [
        3 / mode.rate if mode.period == math.inf else min(max(3 / mode.rate, mode.period), 6 / mode.rate)
        for mode in modes
        if mode.rate > 0
    ]
    span = max((wish for wish in [*wishes, *growth] if wish < math.inf), default=_PLAIN_SPAN)
    span = min([span, *growth])
    if any(mode.discrete for mode in modes):
        least = max(_FEWEST_STEPS, *(mode.functions + 3 for mode in modes))
        return math.ceil(min(max(span, least), _USUAL_STEPS))
    return min([span, *(_USUAL_TURNS * m.period for m in modes if m.life > _USUAL_TURNS * m.period)])


def _turns(mode: PlottedMode) -> int:
    """Enough to see a decay; a few where there is none, or one too slow to see."""
    return 4 if mode.life > 1000 * mode.period else 20


def first_moments(modes: Sequence[PlottedMode], span: float) -> float | None:
    """The span of the modes that die too soon to be seen, if there are any."""
    return max((mode.life for mode in modes if not mode.discrete and mode.life * _STIFF < span), default=None)


def steps(span: float) -> range:
    if span > _MOST_STEPS:
        raise LimitError(f"A plot can show {_MOST_STEPS} steps, and this has more. Give a smaller until.")
    return range(round(span) + 1)


def sample_times(modes: Sequence[PlottedMode], span: float) -> list[float]:
    """Times from 0 to `span`, close enough at each moment for every mode that is still alive."""
    needs = [(span, span / _SAMPLES)]
    for mode in modes:
        alive = min(1.5 * mode.life, span)
        if alive > _MOST_TURNS * mode.period:
            raise LimitError(
                f"A plot can show {_MOST_TURNS} oscillations, and this has more. Give a smaller until."
            )
        needs.append((alive, min(alive / 60, mode.period / _SAMPLES_PER_TURN)))
    times = [0.0]
    while times[-1] < span:
        times.append(times[-1] + min(step for alive, step in needs if alive > times[-1]))
    return [*times[:-1], span]
