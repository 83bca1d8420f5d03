"""Phase portraits of systems with two states."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, islice, pairwise, product

import sympy as sp

from symmodes.algebra.expr.symbols import entries_of, is_discrete
from symmodes.algebra.modal.evaluation import floats_at
from symmodes.algebra.modal.naming import Naming
from symmodes.errors import LimitError
from symmodes.plotting.charts import Line, Orbit, Path, Point, Portrait
from symmodes.plotting.spectra import spelt_eigenvalue
from symmodes.plotting.timeline import PlottedMode, modes_of, span_of
from symmodes.render.style import Style
from symmodes.spectral.spectrum import Spectrum

_CELLS = 7
"""From the origin to an edge. An orbit starts only in a cell that no other has crossed."""
_FEWEST_STEPS, _MOST_STEPS, _MOST_DISCRETE_ORBITS = 25, 400, 6
_LOPSIDED = 2.5
"""Where one state swings this many times as far as the other, the axes get different scales."""
_ARROW_GAP = 2.2

Flow = Sequence[Sequence[float]]
"""The entries of the transition matrix at a run of times from 0."""


def portrait(spectrum: Spectrum, time: sp.Symbol, own: Sequence[Path], style: Style) -> Portrait:
    """Free motions that fill a picture, which is large enough for the problem's `own` motion.

    They are laid out in the square ±1, and stretched at the end.
    """
    discrete = is_discrete(time)
    modes = modes_of(Naming(spectrum.field), spectrum.minimal, discrete)
    a, b, c, d = entries = [float(entry) for entry in entries_of(spectrum.matrix.to_rows())]
    if not all(1e-150 < abs(entry) < 1e150 for entry in entries if entry):
        raise LimitError("An entry of A is too large or too small to plot. Scale the states.")
    tall = math.sqrt(abs(c / b)) if b and c else 1
    tall = 1 if 1 / _LOPSIDED < tall < _LOPSIDED else tall
    wide = 1.2 * max((max(abs(x), abs(y) / tall) for piece in own for x, y in piece), default=0) or 1

    def stretched(orbit: Orbit) -> Orbit:
        return Orbit([(wide * x, wide * tall * y) for x, y in orbit.states], orbit.arrows)

    def flow(times: Iterable[float]) -> Flow:
        matrices = floats_at(spectrum.transition(time), map(sp.Rational, times))
        return [(p.real, q.real * tall, r.real / tall, s.real) for p, q, r, s in matrices]

    times: Sequence[float]
    if discrete:
        times = range(int(min(max(span_of(modes), _FEWEST_STEPS), _MOST_STEPS)) + 1)
    else:
        times = _times(modes, max(map(abs, entries)))
    is_closed = all(mode.pole.pair and not mode.rate for mode in modes)
    plane = _Plane(flow(times), flow([0] if discrete or is_closed else (-t for t in times)), discrete)
    motion = [plane.follow([(x / wide, y / wide / tall) for x, y in piece]) for piece in own]
    # In discrete time a motion that turns or alternates crosses the others, and many would be a tangle.
    is_tangled = discrete and any(mode.period < math.inf for mode in modes)
    radius = 0.15 if discrete and all(mode.rate > 0 for mode in modes) else 0.9 if is_tangled else 0.75
    lines = []
    for mode in modes if spectrum.spaces[0].geometric == 1 else ():
        if not mode.pole.pair:
            x, y = _eigenvector((a, b * tall, c / tall, d), mode.value.real)
            rests = mode.pole.value == int(discrete)
            along = [] if rests or is_tangled else plane.through((radius * x, radius * y))
            label = f"{'equilibria' if rests else 'eigenvector'}, λ {spelt_eigenvalue(mode, style)}"
            lines.append(Line((x, tall * y), label, list(map(stretched, along))))
    is_still = not lines and all(mode.pole.value == int(discrete) for mode in modes)
    most = 0 if is_still else int(not own) if is_tangled else _MOST_DISCRETE_ORBITS if discrete else None
    orbits = list(map(stretched, islice(plane.filling(radius), most)))
    label = f"$x[{time}]$" if discrete else f"$x({time})$"
    note = "Every state is an equilibrium." * is_still
    caption = _caption(discrete, bool(own))
    return Portrait(
        (wide, wide * tall), orbits, lines, list(map(stretched, motion)), label, discrete, caption, note
    )


def _caption(discrete: bool, has_own: bool) -> str:
    return (
        "Motions in the state plane."
        + " Only the dots are states." * discrete
        + " The black one starts at the large dot." * has_own
    )


def _eigenvector(entries: Sequence[float], value: float) -> Point:
    a, b, c, d = entries
    x, y = max((b, value - a), (value - d, c), key=lambda vector: math.hypot(*vector))
    size = max(abs(x), abs(y))
    return (x / size, y / size) if size else (1.0, 0.0)


def _times(modes: Sequence[PlottedMode], size: float) -> list[float]:
    """Far enough for each mode to cross the picture, or to close its loop."""
    spans = [
        min(7 / abs(mode.rate), 10 * mode.period) if mode.rate else mode.period
        for mode in modes
        if mode.value
    ] or [30 / (size or 1)]
    count = max(140, *(round(60 * spans[0] / mode.period) for mode in modes))
    return sorted({span * i / count for span in spans for i in range(count + 1)})


class _Plane:
    """The square ±1, which remembers where its orbits have passed."""

    def __init__(self, forward: Flow, backward: Flow, discrete: bool) -> None:
        self._forward, self._backward, self._discrete = forward, backward, discrete
        self._passed: list[Point] = []

    def follow(self, states: Path, seed: int | None = None) -> Orbit:
        """Its arrows are evenly spaced along it, from the state in place `seed` or from near its start."""
        self._passed += states if self._discrete else _evenly(states)
        lengths = [0, *accumulate(math.dist(*pair) for pair in pairwise(states))]
        first = min(lengths[-1] / 2, 0.2 if self._discrete else 0.6) if seed is None else lengths[seed]
        spots = (first + turn * _ARROW_GAP for turn in range(-8, 3 if seed is None else 9))
        places = {bisect_right(lengths, spot) - 1 for spot in spots if 0 <= spot < lengths[-1] - 0.02}
        # Orbits crowd at the origin, so only a first arrow may go there.
        least = {bisect_right(lengths, first) - 1: 0.0}
        shown = (place for place in places if least.get(place, 0.25) <= max(map(abs, states[place])) < 0.97)
        return Orbit(states, sorted(shown))

    def through(self, seed: Point) -> Iterator[Orbit]:
        """The orbit of a state, and its mirror image unless that is much the same."""
        for side in (seed, (-seed[0], -seed[1])):
            if side is seed or self._is_clear(side, 0.7):
                before = _moved(self._backward, side)[:0:-1]
                yield self.follow(
                    before + _moved(self._forward, side), None if self._discrete else len(before)
                )

    def filling(self, radius: float) -> Iterator[Orbit]:
        """Orbits wherever there is room, from a circle of this radius outwards and in."""
        cells = product(range(-_CELLS, _CELLS), range(_CELLS))
        centres = [((i + 0.5) / _CELLS, (j + 0.5) / _CELLS) for i, j in cells]
        for seed in sorted(centres, key=lambda point: abs(math.hypot(*point) - radius)):
            if self._is_clear(seed, 4 * radius if self._discrete else 1.25):
                yield from self.through(seed)

    def _is_clear(self, point: Point, cells: float) -> bool:
        return all(math.dist(point, state) > cells / _CELLS for state in self._passed)


def _moved(flow: Flow, seed: Point) -> list[Point]:
    """The states from a seed on, until they are far outside the square."""
    states: list[Point] = []
    for a, b, c, d in flow:
        state = (a * seed[0] + b * seed[1], c * seed[0] + d * seed[1])
        if not math.hypot(*state) < 1e6 or (states and math.hypot(*states[-1]) > 4):
            break
        states.append(state)
    return states


def _evenly(states: Path) -> Iterator[Point]:
    """Points along a path within the square, about a third of a cell apart."""
    last, gap = (math.inf, math.inf), 1 / (3 * _CELLS)
    for (x, y), (u, v) in pairwise([*states, states[-1]]):
        count = min(math.ceil(math.dist((x, y), (u, v)) / gap), 200) or 1
        for point in ((x + (u - x) * i / count, y + (v - y) * i / count) for i in range(count)):
            if max(map(abs, point)) < 1.2 and math.dist(point, last) > gap:
                yield (last := point)
