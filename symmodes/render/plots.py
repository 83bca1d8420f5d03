"""Charts as matplotlib figures, with no use of pyplot or of a display."""

from __future__ import annotations

import math
from itertools import cycle, pairwise
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.patches import Circle
from matplotlib.ticker import MaxNLocator

from symmodes.render.charts import Chart, Curve, Eigenvalues, Panel, Path, Point, Portrait, Signals
from symmodes.render.plot_figure import SETTINGS, Plot

# Okabe and Ito's colours, which colour-blind readers can tell apart. Dashes do the same in print.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9")
_DASHES = ("-", "--", "-.", ":")
_MARKERS = "osD^v"
_GREY, _STABLE = "#777777", "#e4f1ea"
_WIDTH = 6.4
_MOST_IN_LEGEND = 8


def drawn(chart: Chart, title: str = "") -> Plot:
    with matplotlib.rc_context(SETTINGS):
        if isinstance(chart, Signals):
            figure = _signals(chart)
        else:
            figure = Plot(figsize=(_WIDTH, 4.6), layout="constrained")
            if isinstance(chart, Eigenvalues):
                _eigenvalues(figure.subplots(), chart)
            else:
                _portrait(figure.subplots(), chart)
        figure.entitle(title)
    return figure


def _signals(chart: Signals) -> Plot:
    height, width = len(chart.rows), len(chart.rows[0])
    size = (max(_WIDTH, 2.4 * width), 3.4 if height == 1 else 0.8 + 1.7 * height)
    figure = Plot(figsize=size, layout="constrained")
    grid = figure.add_gridspec(height, width)
    above: dict[int, Axes] = {}
    for i, row in enumerate(chart.rows):
        for j, panel in enumerate(row):
            axes = above[j] = figure.add_subplot(
                grid[i, j], sharex=above.get(j) if chart.shared_time else None
            )
            _panel(axes, panel, chart.discrete)
            if i + 1 == height or j >= len(chart.rows[i + 1]):
                axes.set_xlabel(chart.time)
            elif chart.shared_time:
                axes.tick_params(labelbottom=False)
    _legends(figure, [panel for row in chart.rows for panel in row])
    if chart.note:
        figure.supxlabel(chart.note, fontsize="medium")
    return figure


def _legends(figure: Plot, panels: list[Panel]) -> None:
    """One legend above the figure where all panels would have the same, or else one in each."""
    labels = [tuple(curve.label for curve in panel.curves) for panel in panels]
    if len(set(labels)) == 1 and 1 < len(labels[0]) <= _MOST_IN_LEGEND:
        entries = figure.axes[0].get_legend_handles_labels()
        figure.legend(*entries, loc="outside lower center", ncols=min(len(labels[0]), 5), frameon=False)
        return
    for axes, panel in zip(figure.axes, panels):
        if (len(panel.curves) > 1 or not panel.label) and len(panel.curves) <= _MOST_IN_LEGEND:
            axes.legend(loc="best", fontsize="small")


def _panel(axes: Axes, panel: Panel, discrete: bool) -> None:
    axes.axhline(0, color=_GREY, linewidth=0.6)
    axes.grid(alpha=0.25)
    axes.set_ylabel(panel.label)
    axes.set_title(panel.title, fontsize="medium")
    for sign in (1, -1) if panel.envelope else ():
        axes.plot(*zip(*((x, sign * y) for x, y in panel.envelope)), ":", color=_GREY, linewidth=1)
    if discrete:
        axes.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    else:
        axes.margins(x=0.02)
    for place, curve in enumerate(panel.curves):
        (_stems if discrete else _line)(axes, curve, place)
    _impulses(axes, panel)


def _colour(place: int) -> str:
    return _COLOURS[place % len(_COLOURS)]


def _stems(axes: Axes, curve: Curve, place: int) -> None:
    times, values = zip(*(point for piece in curve.pieces for point in piece))
    colour, size = _colour(place), 5 if len(times) <= 50 else 2.5
    axes.vlines(times, 0, values, color=colour, linewidth=0.7 if place else 1.1, zorder=2 - 0.1 * bool(place))
    axes.plot(
        times, values, _MARKERS[place % len(_MARKERS)], color=colour, markersize=size + bool(place),
        markerfacecolor="none" if place else colour, label=curve.label,
    )  # fmt: skip


def _line(axes: Axes, curve: Curve, place: int) -> None:
    """A jump is dotted, from a hollow dot at the value before it to a full one at the value after."""
    colour, label = _colour(place), curve.label
    for piece in curve.pieces:
        axes.plot(
            *zip(*piece), linestyle=_DASHES[place % len(_DASHES)], color=colour, label=label,
            linewidth=1.3 if place else 1.8,
        )  # fmt: skip
        label = ""
    visible = 1e-6 * max(abs(value) for piece in curve.pieces for _, value in piece)
    for before, after in pairwise(curve.pieces):
        (time, old), (_, new) = before[-1], after[0]
        if abs(new - old) > visible:
            axes.plot([time, time], [old, new], ":", color=colour, linewidth=1)
            for value, face in ((old, "white"), (new, colour)):
                axes.plot(time, value, "o", color=colour, markerfacecolor=face, markersize=4.5, zorder=3)


def _impulses(axes: Axes, panel: Panel) -> None:
    """An impulse has no height: its arrow has a fixed length, and its weight is written at the tip."""
    impulses = {point: place for place, curve in [*enumerate(panel.curves)][::-1] for point in curve.impulses}
    low, high = axes.get_ylim()
    length = 0.6 * (high - low)
    for (time, weight), place in impulses.items():
        tip, colour = (time, math.copysign(length, weight)), _colour(place)
        arrow = {"arrowstyle": "-|>", "color": colour, "linewidth": 1.8, "shrinkA": 0, "shrinkB": 0}
        axes.annotate("", tip, (time, 0), arrowprops=arrow)
        words = f"impulse of area {weight:.4g}".replace("-", "−")
        axes.annotate(words, tip, (5, 0), textcoords="offset points", va="center", color=colour, size="small")
        axes.update_datalim([(time, 1.1 * tip[1])])
    axes.autoscale_view()


def _cross(axes: Axes, horizontal: str, vertical: str) -> None:
    axes.axhline(0, color=_GREY, linewidth=0.6)
    axes.axvline(0, color=_GREY, linewidth=0.6)
    axes.set(xlabel=horizontal, ylabel=vertical)


def _eigenvalues(axes: Axes, chart: Eigenvalues) -> None:
    _cross(axes, "Re λ", "Im λ")
    reals, imaginaries = zip(*((value.real, value.imag) for value, _ in chart.marks))
    size = max(abs(value) for value, _ in chart.marks)
    if chart.discrete:
        reach = 1.3 * max(size, 1)
        axes.add_patch(Circle((0, 0), 1, facecolor=_STABLE, edgecolor=_COLOURS[2], label="stable: |λ| < 1"))
        axes.set(xlim=(-1.3 * reach, 1.3 * reach), ylim=(-reach, reach), aspect="equal")
    else:
        left, right = min(*reals, 0), max(*reals, 0)
        margin = 0.25 * max(right - left, size / 2) or 1
        reach = max(1.3 * max(map(abs, imaginaries)), margin / 2)
        axes.axvspan(left - margin, 0, facecolor=_STABLE, label="stable: Re λ < 0")
        axes.axvline(0, color=_COLOURS[2], linewidth=1.2)
        axes.set(xlim=(left - margin, right + margin), ylim=(-reach, reach))
    axes.plot(reals, imaginaries, "x", color=_COLOURS[1], markersize=8, markeredgewidth=2, label="eigenvalue")
    _name_marks(axes, chart)
    axes.figure.legend(loc="outside lower center", ncols=2, frameon=False)


def _name_marks(axes: Axes, chart: Eigenvalues) -> None:
    """Each label goes above its mark, or in the nearest free line where labels would overlap."""
    taken: list[tuple[float, float, float]] = []
    (left, right), (low, high) = axes.get_xlim(), axes.get_ylim()
    for value, label in chart.marks:
        x, y = 400 * (value.real - left) / (right - left), 270 * (value.imag - low) / (high - low)
        half = 3.0 * len(label)
        for rise in (11, -13, 23, -25, 35, -37) if label else ():
            if all(abs(x - u) > half + other or abs(y + rise - v) > 11 for u, v, other in taken):
                taken.append((x, y + rise, half))
                axes.annotate(
                    label, (value.real, value.imag), (0, rise), textcoords="offset points", ha="center",
                    va="center", size="small",
                )  # fmt: skip
                break


def _arrow(axes: Axes, start: Point, end: Point, colour: str) -> None:
    style = {"arrowstyle": "-|>", "color": colour, "linewidth": 0, "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", end, start, arrowprops=style | {"mutation_scale": 13})


def _motion(axes: Axes, states: Path, marked: int, discrete: bool, colour: str, **style: Any) -> None:
    """In discrete time only the dots are states; the line between them shows their order."""
    dots = {"marker": "o", "markersize": 3.5, "linestyle": ":"} if discrete else {}
    axes.plot(*zip(*states), color=colour, **dots, **style)
    if marked + 1 < len(states) and (start := states[marked]) != (end := states[marked + 1]):
        _arrow(axes, start, ((start[0] + end[0]) / 2, (start[1] + end[1]) / 2), colour)


def _halfway(states: Path) -> int:
    """The place of the state after which half the length of a path is passed."""
    lengths = [math.dist(*pair) for pair in pairwise(states)]
    left = sum(lengths) / 2
    for place, length in enumerate(lengths):
        if (left := left - length) <= 0:
            return place
    return 0


def _portrait(axes: Axes, chart: Portrait) -> None:
    _cross(axes, "$x_1$", "$x_2$")
    reach = chart.reach
    axes.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal")
    for orbit in chart.orbits:
        _motion(axes, orbit.states, orbit.marked, chart.discrete, _COLOURS[0], linewidth=0.9)
    for (direction, label), colour in zip(chart.lines, cycle(_COLOURS[1:3])):
        axes.axline((0, 0), direction, color=colour, linewidth=1.6, label=label)
    for place, piece in enumerate(chart.own):
        label = "" if place else chart.own_label
        _motion(axes, piece, _halfway(piece), chart.discrete, "black", linewidth=1.8, label=label)
        axes.plot(*piece[0], "o", color="black", markersize=5)
    if chart.lines or chart.own:
        axes.legend(loc="upper left", bbox_to_anchor=(1.02, 1), frameon=False, fontsize="small")
