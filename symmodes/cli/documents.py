"""A document in the format and the style that the options and the terminal ask for."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, cast

from symmodes.cli.options import Output
from symmodes.cli.reports import Report, can_show
from symmodes.errors import InputError
from symmodes.kinds import FileFormat
from symmodes.saving import FORMAT_OF_SUFFIX

if TYPE_CHECKING:
    from symmodes.render.style import Style
    from symmodes.trace.steps import Section

_PAGE_WIDTH, _NARROWEST = 80, 20


def target_of(output: Output) -> Path | None:
    return None if output.output == Path("-") else output.output


def format_of(output: Output) -> FileFormat:
    """--format, or else what the extension of -o says. Refuses options that do not fit together."""
    target = target_of(output)
    implied = FORMAT_OF_SUFFIX.get(target.suffix.lower()) if target else None
    chosen = str(output.format or implied or _usual_format(output))
    if target and target.suffix and not implied and not output.format:
        raise InputError(
            f"{target.name} has no known format. End it in .txt, .tex, .md, .html, .json or .pdf, "
            "or give --format."
        )
    if implied not in (None, "text", chosen):
        raise InputError(f"--format {chosen} does not fit the name {target}. Change one or the other.")
    if chosen == "pdf" and not target:
        raise InputError("A PDF needs a file. Add -o FILE.pdf.")
    if output.fragment and chosen != "latex":
        raise InputError(f"--fragment is for LaTeX, and the format is {chosen}. Change one or the other.")
    if output.line_width and chosen in ("text", "json"):
        raise InputError("--line-width is for typeset formats. For the columns of text, use --width.")
    if output.dollars and chosen != "markdown":
        raise InputError(f"--dollars is for Markdown, and the format is {chosen}. Change one or the other.")
    return cast(FileFormat, chosen)


def _usual_format(output: Output) -> str:
    if output.fragment:
        return "latex"
    return "markdown" if output.dollars else "text"


def terminal_style(output: Output) -> Style:
    """The options, and for stdout what it can show."""
    from symmodes.render.style import Style, length_in_points

    to_stdout = not target_of(output) and sys.stdout is not None
    on_terminal = to_stdout and sys.stdout.isatty()
    chosen = {
        name: str(getattr(output, name)) for name in ("steps", "imaginary", "brackets", "variable", "numbers")
    }
    return Style(
        **chosen,  # type: ignore[arg-type]  # Typer has checked the choices
        width=output.width or (_terminal_width() if on_terminal else _PAGE_WIDTH),
        ascii=output.ascii or (to_stdout and not can_show(sys.stdout, "λ⎡─")),
        colour=on_terminal and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb",
        fragment=output.fragment,
        dollars=output.dollars,
        heading=not output.no_heading,
        line_width=length_in_points(output.line_width) if output.line_width else None,
        title=output.title,
        author=output.author,
        date=_today() if output.date in ("today", r"\today") else output.date,
    )


def _today() -> str:
    from datetime import date

    today = date.today()
    return f"{today.day} {today:%B %Y}"


def _terminal_width() -> int:
    from shutil import get_terminal_size

    return max(get_terminal_size().columns, _NARROWEST)


def document(section: Section, output: Output, data: Callable[[], Mapping[str, object]] = dict) -> Report:
    """The section, once it has passed the gate. `data` is asked for JSON alone."""
    from symmodes.solving.gate import Document

    kind, style, target = format_of(output), terminal_style(output), target_of(output)
    whole = Document(section, data)
    if target:
        return Report(files=whole.files(kind, style, target))
    assert kind != "pdf"
    report = Report(whole.show(kind, style), encoding=None if kind == "text" else "utf-8")
    if kind == "latex" and whole.figures(style):
        return replace(
            report, message="The figures are files of their own. Add -o FILE.tex to have them written."
        )
    return report
