"""The arguments and options that commands share.

A parameter of a command whose type is an OptionGroup stands for all of that group's options.
"""

import os
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from symmodes.cli.sources import Unread
from symmodes.saving import FORMAT_OF_SUFFIX

if TYPE_CHECKING:
    from symmodes.reading.sources.problems import Task

Format = StrEnum("Format", ["text", "latex", "markdown", "html", "json", "pdf"])
Cases = StrEnum("Cases", ["auto", "general", "all"])
Steps = StrEnum("Steps", ["none", "brief", "full"])
Imaginary = StrEnum("Imaginary", ["j", "i"])
Brackets = StrEnum("Brackets", ["square", "round"])
Variable = StrEnum("Variable", ["s", "lambda"])
Numbers = StrEnum("Numbers", ["auto", "fractions", "decimals"])


def matrix_option(*names: str, help: str, metavar: str = "MATRIX") -> object:
    """An option that takes text, a file or -. The command gets a str or a Path."""
    return typer.Option(*names, help=help, metavar=metavar, parser=Unread, show_default=False)


def source_argument(help: str, metavar: str = "SOURCE", *, is_whole: bool = False) -> object:
    """An argument that is text, a file or -. The command gets a str or a Path."""

    def unread(text: str) -> Unread:
        return Unread(text, is_whole)

    return typer.Argument(help=help, metavar=metavar, parser=unread, show_default=False)


def text_option(*names: str, help: str, metavar: str = "TEXT") -> object:
    return typer.Option(*names, help=help, metavar=metavar, show_default=False)


def format_option(help: str) -> object:
    return typer.Option(
        "--format",
        help=help,
        metavar="FORMAT",
        parser=_format,
        autocompletion=lambda: list(map(str, Format)),
        show_default=False,
    )


def _format(name: str) -> Format:
    """A format goes by its extension too."""
    chosen = FORMAT_OF_SUFFIX.get(f".{name.lower()}", name.lower())
    if chosen not in list(Format):
        raise typer.BadParameter(f"{name!r} is not one of {', '.join(Format)}.")
    return Format(chosen)


def _file(name: str) -> Path:
    """A Path would lose the final slash, and so name a file."""
    if not name or name.endswith(("/", os.sep)):
        raise typer.BadParameter(f"{name!r} is not the name of a file. Give one such as {name}answer.pdf.")
    return Path(os.path.expanduser(name))


Source = Annotated[
    object,
    source_argument(
        "A matrix, equations or a transfer function, as text, in a file, or - for standard input.",
        is_whole=True,
    ),
]
X0 = Annotated[object, matrix_option("--x0", help="The initial state.", metavar="VECTOR")]
U = Annotated[object, matrix_option("-u", "--input", help='The input, such as "sin(2t)".', metavar="SIGNAL")]
T0 = Annotated[str | None, text_option("--t0", help="The initial time; 0 by default.", metavar="TIME")]
At = Annotated[str | None, text_option("--at", help="Also give the value at this time.", metavar="TIME")]
Digits = Annotated[int | None, text_option("--digits", help="Digits for --at; 15 by default.", metavar="N")]
Ask = Annotated[
    list[str] | None,
    text_option("--ask", help="Give only this part of the answer. Repeatable.", metavar="PART"),
]
WhichCases = Annotated[
    Cases | None,
    typer.Option(
        "--cases",
        metavar="WHICH",
        help="The parameter cases to solve: auto, general or all.",
        show_default=False,
    ),
]
Timeout = Annotated[
    float | None,
    text_option("--timeout", help="Give up after this long, with exit code 3.", metavar="SECONDS"),
]


class OptionGroup:
    """A dataclass of options."""


@dataclass(frozen=True)
class Parameters(OptionGroup):
    assume: Annotated[
        list[str] | None,
        text_option("--assume", help='A fact about parameters, such as "k > 0". Repeatable.', metavar="FACT"),
    ] = None
    subs: Annotated[
        list[str] | None,
        text_option("--subs", help="Solve at a value, such as k=2. Repeatable.", metavar="NAME=VALUE"),
    ] = None
    inputs: Annotated[
        str | None,
        text_option("--inputs", help="The inputs of equations; u, u1, … by default.", metavar="NAMES"),
    ] = None
    outputs: Annotated[
        str | None, text_option("--outputs", help="The outputs of equations.", metavar="NAMES")
    ] = None
    result: Annotated[
        bool, typer.Option("--result", help="Take the system that a JSON source's job produced.")
    ] = False

    def task(self, job: str, source: object, parts: "Parts | None" = None, /, **options: object) -> "Task":
        """The job as a problem file would state it. Options that are None are left out."""
        from symmodes.reading.sources.problems import Task

        model = {"inputs": self.inputs, "outputs": self.outputs, "result": self.result or None}
        system = _given({"A": source, **model, **(vars(parts) if parts else {})})
        return Task(
            job, None, None, system, tuple(self.assume or ()), _given(options | {"subs": self.subs}), None
        )


@dataclass(frozen=True)
class Asking(Parameters):
    """Also says what is to be shown of the answer."""

    ask: Ask = None
    cases: WhichCases = None

    def task(self, job: str, source: object, parts: "Parts | None" = None, /, **options: object) -> "Task":
        cases = self.cases and str(self.cases)
        return super().task(job, source, parts, ask=self.ask or None, cases=cases, **options)


def _given(values: dict[str, object]) -> dict[str, object]:
    return {name: value for name, value in values.items() if value is not None}


@dataclass(frozen=True)
class Parts(OptionGroup):
    """What a system has beside A. Each replaces what the source states."""

    B: Annotated[object, matrix_option("-B", help="The input matrix.")] = None
    C: Annotated[object, matrix_option("-C", help="The output matrix; I by default.")] = None
    D: Annotated[object, matrix_option("-D", help="The direct term; 0 by default.")] = None
    discrete: Annotated[bool, typer.Option("--discrete", help="x[k+1] = Ax[k] + Bu[k].")] = False


@dataclass(frozen=True)
class Output(OptionGroup):
    """Where a document goes, and how it looks."""

    steps: Annotated[Steps, typer.Option(help="How much working to show.")] = Steps.full
    exact: Annotated[bool, typer.Option("--exact", help="Show long coefficients and large matrices.")] = False
    format: Annotated[
        Format | None, format_option("text (the default), latex, markdown, html, json or pdf.")
    ] = None
    output: Annotated[
        Path | None,
        typer.Option(
            "-o", "--output", help="Write to a .txt, .tex, .md, .html, .json or .pdf file.", metavar="FILE",
            parser=_file, show_default=False,
        ),
    ] = None  # fmt: skip
    fragment: Annotated[bool, typer.Option("--fragment", help="A LaTeX body to \\input.")] = False
    no_heading: Annotated[bool, typer.Option("--no-heading", help="Leave out the heading.")] = False
    line_width: Annotated[
        str | None,
        text_option("--line-width", help="Typeset for this width, such as 85mm.", metavar="LENGTH"),
    ] = None
    title: Annotated[str | None, text_option("--title", help="The document's title.")] = None
    author: Annotated[str | None, text_option("--author", help="Its author.")] = None
    date: Annotated[str | None, text_option("--date", help="Its date, as text or the word today.")] = None
    imaginary: Annotated[Imaginary, typer.Option(help="The imaginary unit.")] = Imaginary.j
    brackets: Annotated[Brackets, typer.Option(help="The brackets of a matrix.")] = Brackets.square
    variable: Annotated[Variable, typer.Option(help="The variable of polynomials.")] = Variable.s
    numbers: Annotated[
        Numbers,
        typer.Option(metavar="STYLE", help="fractions, decimals, or auto to follow what was typed."),
    ] = Numbers.auto
    dollars: Annotated[
        bool, typer.Option("--dollars", help="Markdown with $...$, for Jupyter or Pandoc.")
    ] = False
    ascii: Annotated[bool, typer.Option("--ascii", help="Use only ASCII characters.")] = False
    width: Annotated[
        int | None, typer.Option(min=20, metavar="N", help="Columns of text; the terminal's by default.")
    ] = None
