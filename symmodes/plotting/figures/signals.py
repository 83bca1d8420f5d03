"""Functions of time, as lines or as stems."""

from __future__ import annotations

import math
import re
from itertools import pairwise

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from symmodes.plotting.charts import Curve, Panel, Signals
from symmodes.plotting.figures.figure import COLOURS, GREY, WIDTH, Plot

_DASHES = ("-", "--", "-.", ":")
_MARKERS = "osD^v"
_MOST_IN_LEGEND = 12
_MOST_STEMS = 160
"""Across the whole figure. More would merge into a block, so then there are only the dots."""


def draw_signals(chart: Signals, title: str) -> Plot:
    height, width = len(chart.rows), len(chart.rows[0])
    figure = Plot.titled(title, max(WIDTH, 2.4 * width), 3.4 if height == 1 else 0.9 + 1.75 * height)
    grid = figure.add_gridspec(height, width, hspace=0.06, wspace=0.06)
    above: dict[int, Axes] = {}
    for i, row in enumerate(chart.rows):
        for j, panel in enumerate(row):
            axes = above[j] = figure.add_subplot(
                grid[i, j], sharex=above.get(j) if chart.shared_time else None
            )
            _panel(axes, panel, chart.discrete, width)
            if i + 1 == height or j >= len(chart.rows[i + 1]):
                axes.set_xlabel(chart.time, fontsize="large")
            elif chart.shared_time:
                axes.tick_params(labelbottom=False)
    figure.align_ylabels()
    if chart.note:
        figure.supxlabel(chart.note, fontsize="medium")
    _legends(figure, [panel for row in chart.rows for panel in row])
    return figure


def _legends(figure: Plot, panels: list[Panel]) -> None:
    """One legend below the figure where all panels would have the same, or else one in each."""
    named = {
        axes: tuple(curve.label for curve in panel.curves)
        for axes, panel in zip(figure.axes, panels)
        if 1 < len(panel.curves) <= _MOST_IN_LEGEND
    }
    if len(set(named.values())) == 1 and not figure.get_supxlabel():
        axes, labels = next(iter(named.items()))
        figure.add_legend(axes, math.ceil(len(labels) / math.ceil(len(labels) / 5)))
        return
    for axes in named:
        axes.legend(loc="best", fontsize="small")


def _panel(axes: Axes, panel: Panel, discrete: bool, columns: int) -> None:
    axes.axhline(0, color=GREY, linewidth=0.6)
    axes.grid(alpha=0.25)
    axes.set_ylabel(panel.label, fontsize="large")
    axes.set_title(panel.title, fontsize="medium")
    for sign in (1, -1) if panel.envelope else ():
        axes.plot(*zip(*((x, sign * y) for x, y in panel.envelope)), ":", color=GREY, linewidth=1)
    ticks = MaxNLocator(8 if columns == 1 else 5, integer=discrete, steps=[1, 2, 5, 10])
    axes.xaxis.set_major_locator(ticks)
    axes.locator_params("y", nbins=6, steps=[1, 2, 5, 10])
    axes.ticklabel_format(scilimits=(-4, 5), useMathText=True)
    axes.margins(x=0.03, y=0.08)
    for place, curve in enumerate(panel.curves):
        if discrete:
            _stems(axes, curve, place, columns)
        else:
            _line(axes, curve, place)
    if not any(value for curve in panel.curves for piece in curve.pieces for _, value in piece):
        axes.update_datalim([(0, -1), (0, 1)], updatex=False)
    _impulses(axes, panel)


def _colour(place: int) -> str:
    return COLOURS[place % len(COLOURS)]


def _stems(axes: Axes, curve: Curve, place: int, columns: int) -> None:
    times, values = zip(*(point for piece in curve.pieces for point in piece))
    crowd = len(times) * columns
    colour, size = _colour(place), min(max(220 / crowd, 2), 5)
    if crowd <= _MOST_STEMS:
        axes.vlines(times, 0, values, color=colour, linewidth=0.7 if place else 1, zorder=2 - bool(place))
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
        words = re.sub(r"^(−?)1δ", r"\1δ", f"{weight:.4g}δ".replace("-", "−"))
        axes.annotate(words, tip, (5, -4), textcoords="offset points", va="center", color=colour)
        axes.update_datalim([(time, 1.05 * tip[1])])
    axes.autoscale_view()
