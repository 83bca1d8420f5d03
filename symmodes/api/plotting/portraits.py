"""Phase portraits of systems with two states."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise, product

import sympy as sp

from symmodes.algebra.evaluation import floats_at
from symmodes.algebra.poles import Naming
from symmodes.algebra.symbols import entries_of, is_discrete
from symmodes.api.plotting.spectra import spelt_eigenvalue
from symmodes.api.plotting.timeline import Mode, modes_of
from symmodes.errors import InputError
from symmodes.render.charts import Orbit, Path, Point, Portrait
from symmodes.render.style import Style
from symmodes.spectral.spectrum import Spectrum

_CELLS = 7
"""From the origin to an edge. An orbit starts only in a cell that no other has crossed."""
_STEPS = 25
_MOST_DISCRETE_ORBITS = 6

Flow = Sequence[Sequence[complex]]
"""The entries of the transition matrix at a run of times from 0."""


def portrait(spectrum: Spectrum, time: sp.Symbol, own: Sequence[Path], style: Style) -> Portrait:
    """Free motions that fill a square, which is large enough for the problem's `own` motion."""
    if spectrum.order != 2 or not spectrum.field.is_real:
        raise InputError(
            "A phase portrait needs a real system with two states. Plot the response or the modes instead."
        )
    discrete = is_discrete(time)
    modes = modes_of(Naming(spectrum.field), spectrum.minimal, discrete)
    entries = [float(entry) for entry in entries_of(spectrum.matrix.to_rows())]
    has_lines = spectrum.spaces[0].geometric == 1
    lines = [
        (_eigenvector(entries, mode.value.real), f"eigenvector,\nλ {spelt_eigenvalue(mode, style)}")
        for mode in modes
        if has_lines and not mode.pole.pair
    ]
    transition = spectrum.transition(time)
    times = list(map(sp.Rational, range(_STEPS) if discrete else _times(modes, max(map(abs, entries)))))
    forward = floats_at(transition, times)
    backward = forward[:1] if discrete else floats_at(transition, [-t for t in times])
    reach = 1.2 * max((abs(x) for piece in own for state in piece for x in state), default=0) or 1
    grows = all(mode.rate > 0 for mode in modes)
    seeds = _seeds([direction for direction, _ in lines], 0.15 if discrete and grows else 0.75)
    orbits = [
        Orbit([(reach * x, reach * y) for x, y in orbit.states], orbit.marked)
        for orbit in _spread(seeds, forward, backward, discrete)
    ]
    label = f"$x[{time}]$" if discrete else f"$x({time})$"
    return Portrait(
        reach,
        orbits[: _MOST_DISCRETE_ORBITS + 2 * len(lines) if discrete else None],
        lines,
        own,
        label,
        discrete,
        "The phase portrait.",
    )


def _eigenvector(entries: Sequence[float], value: float) -> Point:
    a, b, c, d = entries
    x, y = max((b, value - a), (value - d, c), key=lambda vector: math.hypot(*vector))
    size = max(abs(x), abs(y))
    return (x / size, y / size) if size else (1.0, 0.0)


def _times(modes: Sequence[Mode], size: float) -> list[float]:
    """Far enough for each mode to cross the picture, or to close its loop."""
    spans = [
        min(7 / abs(mode.rate), 6 * mode.period) if mode.rate else mode.period for mode in modes if mode.value
    ] or [30 / (size or 1)]
    count = 360 if any(mode.pole.pair for mode in modes) else 140
    return sorted({span * i / count for span in spans for i in range(count + 1)})


def _seeds(directions: Sequence[Point], radius: float) -> Iterator[Point]:
    """On the eigenvectors first; then over half the square, from a circle of this radius outwards and in."""
    yield from ((radius * x, radius * y) for x, y in directions)
    cells = product(range(-_CELLS, _CELLS), range(_CELLS))
    centres = [((i + 0.5) / _CELLS, (j + 0.5) / _CELLS) for i, j in cells]
    yield from sorted(centres, key=lambda point: abs(math.hypot(*point) - radius))


def _moved(flow: Flow, seed: Point) -> list[Point]:
    """The states from a seed on, until they are far outside the square."""
    states: list[Point] = []
    for a, b, c, d in flow:
        state = (a.real * seed[0] + b.real * seed[1], c.real * seed[0] + d.real * seed[1])
        if not math.hypot(*state) < 1e6 or (states and math.hypot(*states[-1]) > 4):
            break
        states.append(state)
    return states


def _spread(seeds: Iterator[Point], forward: Flow, backward: Flow, discrete: bool) -> Iterator[Orbit]:
    """Orbits in mirrored pairs, each from a seed that lies clear of those before it."""
    passed: list[Point] = []
    clearance = (3 if discrete else 1.25) / _CELLS
    for seed in seeds:
        if any(math.dist(seed, state) < clearance for state in passed):
            continue
        before = _moved(backward, seed)[:0:-1]
        states = before + _moved(forward, seed)
        for side in (states, [(-x, -y) for x, y in states]):
            yield Orbit(side, len(before))
            passed += side if discrete else _evenly(side)


def _evenly(states: Path) -> Iterator[Point]:
    """Points along a path within the square, about a third of a cell apart."""
    last, gap = (math.inf, math.inf), 1 / (3 * _CELLS)
    for (x, y), (u, v) in pairwise([*states, states[-1]]):
        count = min(math.ceil(math.dist((x, y), (u, v)) / gap), 200) or 1
        for point in ((x + (u - x) * i / count, y + (v - y) * i / count) for i in range(count)):
            if max(map(abs, point)) < 1.2 and math.dist(point, last) > gap:
                yield (last := point)
