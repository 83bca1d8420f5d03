"""The command that draws a system."""

from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from symmodes import progress
from symmodes.cli.options import T0, X0, Imaginary, Parameters, Parts, Source, U, text_option
from symmodes.cli.reports import Report
from symmodes.errors import InputError

Kind = StrEnum("Kind", ["response", "modes", "eigenvalues", "phase"])
_FORMATS = ("png", "svg", "pdf")
_STDOUT = Path("-")


def plot(
    source: Source,
    *,
    kind: Annotated[
        Kind | None,
        text_option(
            "--kind",
            help="response, modes, eigenvalues or phase. By default the response, if there is an initial "
            "state or an input, and otherwise the modes.",
            metavar="KIND",
        ),
    ] = None,
    system: Parts,
    x0: X0 = None,
    u: U = None,
    t0: T0 = None,
    impulse: Annotated[bool, typer.Option("--impulse", help="Draw the impulse response.")] = False,
    parts: Annotated[
        list[str] | None,
        text_option(
            "--parts",
            help="Which of x, y, u, free, forced, transient and steady to draw, with commas.",
            metavar="NAMES",
        ),
    ] = None,
    until: Annotated[
        str | None, text_option("--until", help="The last time; by default from the modes.", metavar="TIME")
    ] = None,
    parameters: Parameters,
    output: Annotated[
        Path | None,
        text_option(
            "-o",
            "--output",
            help="Write to a .png, .svg or .pdf file, or SVG to stdout with -. By default, open a window.",
            metavar="FILE",
        ),
    ] = None,
    title: Annotated[str | None, text_option("--title", help="A title above the plot.")] = None,
    imaginary: Annotated[Imaginary, typer.Option(help="The imaginary unit.")] = Imaginary.j,
) -> Report:
    """Draw a response, modes, eigenvalues or a phase portrait.

    It needs matplotlib, which is the plot extra.

    Example:
      symmodes plot "[-1 1; 0 -2]" --kind phase -o node.png
      symmodes plot "[0 1; -5 -2]" -B "[0; 1]" -u 1 --parts transient,steady
      symmodes plot "[0 1; -0.5 1]" --discrete --kind eigenvalues -o poles.pdf
    """
    file_format = _format_of(output)
    if impulse and (x0, u, t0) != (None, None, None):
        raise InputError("--impulse starts from rest at time 0. Leave out --x0, -u and --t0.")
    if impulse and kind not in (None, "response"):
        raise InputError(f"--impulse has no meaning with --kind {kind}. Leave one of them out.")
    from symmodes.plotting.plots import plot_task

    shown = {"kind": kind and str(kind), "parts": parts and ",".join(parts), "until": until}
    task = replace(parameters.task("plot", source, system, x0=x0, u=u, t0=t0, **shown), title=title)
    figure = plot_task(task, str(imaginary), impulse=impulse)
    note = figure.caveat
    if output is None:
        if not figure.has_display():
            raise InputError("There is no display to show the plot on. Add -o FILE.png, .svg or .pdf.")
        progress.report("showing the plot until its window is closed")
        figure.show()
        return Report(message=note)
    progress.report("drawing")
    picture = figure.picture(file_format)
    if output == _STDOUT:
        return Report(picture.decode(), message=note, encoding="utf-8")
    return Report(files={output: picture}, message=note)


def _format_of(output: Path | None) -> str:
    if output is None or output == _STDOUT:
        return "svg"
    if (suffix := output.suffix.lower()[1:]) not in _FORMATS:
        raise InputError(f"{output.name or output} has no format of a plot. End it in .png, .svg or .pdf.")
    return suffix
