"""The complex plane with its eigenvalues, and the state plane with its motions."""

from __future__ import annotations

import cmath
import math
from itertools import pairwise
from typing import Any

from matplotlib.axes import Axes
from matplotlib.patches import Circle
from matplotlib.transforms import Bbox

from symmodes.plotting.charts import Eigenvalues, Orbit, Portrait
from symmodes.plotting.figures.figure import COLOURS, GREY, WIDTH, Plot

_BLUE, _RED, _GREEN = COLOURS[:3]
_STABLE, _FAINT = "#e4f1ea", "#8fb9d6"
_SPREAD = 50
"""Real parts that differ by a greater factor get a logarithmic axis, or the least would seem to be 0."""
_SIDES = ((0, 1), (-1, 1), (1, 1), (0, -1), (-1, -1), (1, -1), (-1, 0), (1, 0))


def _plane(figure: Plot, horizontal: str, vertical: str) -> Axes:
    axes = figure.add_subplot()
    axes.axhline(0, color=GREY, linewidth=0.6, zorder=1.5)
    axes.axvline(0, color=GREY, linewidth=0.6, zorder=1.5)
    axes.set_xlabel(horizontal, fontsize="large")
    axes.set_ylabel(vertical, fontsize="large")
    axes.locator_params(nbins=8, steps=[1, 2, 5, 10])
    return axes


def draw_eigenvalues(chart: Eigenvalues, title: str) -> Plot:
    figure = Plot.titled(title, WIDTH, 4.6)
    axes = _plane(figure, "Re λ", "Im λ")
    values = [value for value, _ in chart.marks]
    boundary = (_unit_disc if chart.discrete else _left_half)(axes, [*values, *chart.zeros])
    reals, imaginaries = [value.real for value in values], [value.imag for value in values]
    axes.plot(reals, imaginaries, "x", color=_RED, markersize=8, markeredgewidth=2, label="eigenvalue")
    if chart.zeros:
        reals, imaginaries = [zero.real for zero in chart.zeros], [zero.imag for zero in chart.zeros]
        axes.plot(
            reals,
            imaginaries,
            "o",
            color=_BLUE,
            markersize=9,
            fillstyle="none",
            markeredgewidth=1.5,
            label="zero",
        )
    figure.add_legend(axes, 3)
    figure.draw_without_rendering()
    _name_marks(axes, chart, boundary)
    return figure


def _unit_disc(axes: Axes, values: list[complex]) -> list[complex]:
    """Shades the stable region and sets the limits. Gives points along its boundary."""
    reach = 1.25 * max(1, *map(abs, values))
    axes.add_patch(Circle((0, 0), 1, facecolor=_STABLE, edgecolor=_GREEN, label="stable: |λ| < 1"))
    axes.set(xlim=(-1.45 * reach, 1.45 * reach), ylim=(-reach, reach), aspect="equal")
    return [cmath.rect(1, math.tau * i / 200) for i in range(200)]


def _left_half(axes: Axes, values: list[complex]) -> list[complex]:
    """As `_unit_disc`, in continuous time."""
    reals = [value.real for value in values if value.real]
    left, right = min([0, *reals]), max([0, *reals])
    margin = 0.25 * (right - left or max(map(abs, values))) or 1
    reach = 1.3 * max(abs(value.imag) for value in values) or 1
    if reals and max(map(abs, reals)) > _SPREAD * (least := min(map(abs, reals))):
        linear = 10.0 ** math.floor(math.log10(least))
        axes.set_xscale("symlog", linthresh=linear)
        axes.set_xlabel("Re λ (logarithmic away from 0)")
        left, right, margin = 5 * min(left, -linear), 5 * max(right, linear), 0
    axes.axvspan(left - margin, 0, facecolor=_STABLE, label="stable: Re λ < 0")
    axes.axvline(0, color=_GREEN, linewidth=1.2)
    axes.set(xlim=(left - margin, right + margin), ylim=(-reach, reach))
    return [1j * reach * i / 50 for i in range(-50, 51)]


def _name_marks(axes: Axes, chart: Eigenvalues, boundary: list[complex]) -> None:
    """Each label goes on the side of its mark where it covers least."""

    def spot(value: complex, size: float) -> Bbox:
        x, y = axes.transData.transform((value.real, value.imag))
        return Bbox.from_extents(x, y, x, y).padded(size * axes.figure.dpi / 72)

    taken, edge = [spot(value, 4) for value, _ in chart.marks], [spot(value, 1) for value in boundary]
    taken += [spot(zero, 5) for zero in chart.zeros]
    for value, label in chart.marks:
        if not label:
            continue
        note = axes.annotate(label, (value.real, value.imag), (0, 0), textcoords="offset points")
        note.set(ha="center", va="center", in_layout=False)
        half = note.get_window_extent().width * 36 / axes.figure.dpi
        choices = []
        for x, y in _SIDES:
            note.set_position(offset := (x * (half + (4 if y else 8)), 12 * y))
            box = note.get_window_extent()
            is_inside = axes.bbox.contains(box.x0, box.y0) and axes.bbox.contains(box.x1, box.y1)
            choices.append(
                ((not is_inside, box.count_overlaps(taken), box.count_overlaps(edge)), offset, box)
            )
        _, offset, box = min(choices, key=lambda choice: choice[0])
        note.set_position(offset)
        taken.append(box)


def draw_portrait(chart: Portrait, title: str) -> Plot:
    figure = Plot.titled(title, 5.4, 5.2)
    axes = _plane(figure, "$x_1$", "$x_2$")
    wide, tall = chart.reach
    axes.set(xlim=(-wide, wide), ylim=(-tall, tall), box_aspect=1)
    for place, orbit in enumerate(chart.orbits):
        label = "free motions" if chart.own and not place else ""
        _motion(axes, orbit, chart.discrete, _FAINT if chart.own else _BLUE, linewidth=0.9, label=label)
    for line, colour in zip(chart.lines, (_RED, _GREEN)):
        x, y = (2 * wide * coordinate for coordinate in line.direction)
        axes.plot([-x, x], [-y, y], color=colour, linewidth=1.6, label=line.label)
        for orbit in line.orbits:
            _motion(axes, orbit, chart.discrete, colour, linewidth=0)
    for place, piece in enumerate(chart.own):
        _motion(axes, piece, chart.discrete, "black", linewidth=1.8, label="" if place else chart.own_label)
    for before, after in pairwise(chart.own):
        axes.plot(*zip(before.states[-1], after.states[0]), ":", color="black", linewidth=1.2)
    if chart.own:
        axes.plot(*chart.own[0].states[0], "o", color="black", markersize=6)
    axes.set_title(chart.note, fontsize="medium")
    if chart.lines or chart.own:
        figure.add_legend(axes, 2)
    return figure


def _motion(axes: Axes, orbit: Orbit, discrete: bool, colour: str, **style: Any) -> None:
    """In discrete time only the dots are states; the line between them shows their order."""
    size = 3.5 if len(orbit.states) <= 60 else 1.8
    dots = {"marker": "o", "markersize": size, "linestyle": "-", "linewidth": style["linewidth"] / 2}
    axes.plot(*zip(*orbit.states), color=colour, **(style | dots if discrete else style))
    head = {"arrowstyle": "-|>", "color": colour, "linewidth": 0, "shrinkA": 0, "shrinkB": 0}
    for place in orbit.arrows:
        (x, y), (u, v) = orbit.states[place : place + 2]
        share = 0.6 if discrete else 0.1
        tip = (x + share * (u - x), y + share * (v - y))
        axes.annotate("", tip, (x, y), arrowprops=head | {"mutation_scale": 17}, in_layout=False)
