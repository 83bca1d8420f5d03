"""Plots of results and of the tasks of problem files.

The modules here turn closed forms into charts, which are plain numbers. Only `figures/` draws
them, and it alone needs matplotlib.
"""

from __future__ import annotations

from dataclasses import replace
from importlib.util import find_spec
from typing import TYPE_CHECKING

from symmodes.errors import InputError, SymmodesError
from symmodes.plotting.charts import Chart
from symmodes.plotting.subject import Subject, check_options
from symmodes.reading.intake import checked_choice
from symmodes.reading.sources.problems import Task
from symmodes.render.style import Style
from symmodes.solving.outcome import Outcome
from symmodes.solving.tasks import Work
from symmodes.trace.recorder import text
from symmodes.trace.steps import Figure, Item

if TYPE_CHECKING:
    from symmodes.plotting.figures.figure import Plot

_NO_MATPLOTLIB = (
    "Plots need matplotlib, which is the plot extra. "
    'Run pip install matplotlib, or pip install ".[plot]" in a clone of symmodes.'
)


def plot_outcome(
    outcome: Outcome,
    kind: str | None,
    part: str,
    parts: object,
    until: object,
    title: str | None,
    imaginary: str,
) -> Plot:
    """A result, or the closed form in it that `part` names."""
    subject = Subject.of(outcome, part)
    if kind is None:
        kind = subject.usual_kind if parts is None else "response"
    check_options(kind, {"parts": parts, "until": until})
    return _drawn(subject.chart(kind, _style(imaginary), parts, until), title)


def plot_task(task: Task, imaginary: str = "j", *, impulse: bool = False) -> Plot:
    """A plot by itself, under the task's title. With `impulse`, the response is that to unit impulses."""
    return _drawn(_task_chart(task, _style(imaginary), impulse)[0], task.title)


def task_figures(task: Task, imaginary: str = "j", is_shown: bool = True) -> list[Item]:
    """A plot for a document. Without matplotlib the document is still made, and says what it lacks."""
    chart, reading = _task_chart(task, _style(imaginary))
    sentence = [text(reading)] if reading else []
    if not is_shown:  # the chart is made all the same, so that a bad task fails in every format
        return [*sentence, text("The plot is drawn in PDF, LaTeX and HTML output.")]
    if obstacle := obstacle_to_drawing():
        return [*sentence, text(f"This plot was left out. {obstacle}")]
    plot = _drawn(chart)
    return [*sentence, Figure(text(chart.caption), plot.picture("svg").decode(), plot.picture("pdf"))]


def obstacle_to_drawing() -> str | None:
    return None if find_spec("matplotlib") else _NO_MATPLOTLIB


def _style(imaginary: object) -> Style:
    return Style(imaginary="i" if checked_choice(imaginary, "imaginary", "ji") == "i" else "j")


def _task_chart(task: Task, style: Style, impulse: bool = False) -> tuple[Chart, str]:
    """The chart, and the sentence that reads it."""
    options = dict(task.options)
    kind, parts, until = (options.pop(name, None) for name in ("kind", "parts", "until"))
    problem = Work(replace(task, job="impulse" if impulse else "response", options=options)).problem
    subject = Subject(problem)
    if kind is None:
        kind = subject.usual_kind if parts is None else "response"
    check_options(kind, task.options)
    if kind == "response" and not subject.moves:
        raise InputError("A response needs an initial state or an input. Give x0 or u.")
    return subject.chart(str(kind), style, parts, until), subject.reading(str(kind), style, parts)


def _drawn(chart: Chart, title: object = None) -> Plot:
    if obstacle := obstacle_to_drawing():
        raise SymmodesError(obstacle)
    from symmodes.plotting.figures.drawing import drawn

    return drawn(chart, "" if title is None else str(title))
