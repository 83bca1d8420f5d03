"""The commands that work on problem files."""

from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, cast

import typer

from symmodes.cli.documents import document, format_of, target_of, terminal_style
from symmodes.cli.options import Cases, Output, WhichCases, source_argument
from symmodes.cli.reports import Report
from symmodes.errors import InputError
from symmodes.kinds import CaseChoice

if TYPE_CHECKING:
    from symmodes.reading.sources.problems import ProblemFile


def problem_file(source: object) -> "ProblemFile":
    """The problem in a file, or in text that came through a pipe."""
    from symmodes.reading.sources.files import read_file
    from symmodes.solving.problem_files import read_problem

    if isinstance(source, Path):
        return read_problem(read_file(source), source.name)
    source = str(source)
    if not {"\n", "=", "{"} & set(source):
        raise InputError(
            f"There is no problem file {source[:80]!r}. A bare matrix goes to a job such as expm."
        )
    return read_problem(source, "the problem")


def solve(
    files: Annotated[
        list[Any], source_argument("Problem files, or - for standard input.", "FILE", is_whole=True)
    ],
    output: Output,
    cases: WhichCases = None,
) -> Report:
    """Every task in a problem file, as one document.

    Several files make one booklet.

    Example:
      symmodes solve homework.toml
      symmodes solve week1.toml week2.toml -o homework.pdf --author "A. Student"
    """
    return solved(map(problem_file, files), output, cases)


def solved(files: "Iterable[ProblemFile]", output: Output, cases: Cases | None = None) -> Report:
    """The solutions of some problem files, as one document."""
    from symmodes.plotting.plots import task_figures
    from symmodes.solving.paper import Paper, booklet

    files = list(files)
    papers = list(map(Paper, files))
    with_steps, with_figures = output.steps != "none", format_of(output) in ("latex", "html", "pdf")
    choice = cast("CaseChoice | None", cases and str(cases))
    plot = partial(task_figures, imaginary=str(output.imaginary), is_shown=with_figures)
    sections = [
        paper.section(plot, exact=output.exact, with_steps=with_steps, cases=choice) for paper in papers
    ]
    whole = booklet(sections) if len(sections) > 1 else sections[0]
    report = document(whole, output, lambda: {"problems": [paper.data(choice) for paper in papers]})
    if with_figures and any(task.job == "plot" for file in files for task in file.tasks):
        from symmodes.plotting.plots import obstacle_to_drawing

        if obstacle := obstacle_to_drawing():
            return report.noting([f"The plots were left out. {obstacle}"])
    return report


def _example_names() -> list[str]:
    from symmodes.exercises.examples import example_files

    return list(example_files())


def examples(
    names: Annotated[
        list[str] | None,
        typer.Argument(metavar="NAME", help="The examples to derive.", autocompletion=_example_names),
    ] = None,
    *,
    everything: Annotated[bool, typer.Option("--all", help="Derive them all, as one booklet.")] = False,
    problem: Annotated[bool, typer.Option("--problem", help="Give an example's problem file.")] = False,
    cases: WhichCases = None,
    output: Output,
) -> Report:
    """List the lecture exercises, or derive some of them.

    Example:
      symmodes examples
      symmodes examples corona-lagrange
      symmodes examples --all --steps brief -o exercises.html
    """
    from symmodes.exercises.examples import example_file, example_files

    if names and everything:
        raise InputError("Give either names or --all, not both.")
    files = list(example_files().values()) if everything else list(map(example_file, names or ()))
    target = target_of(output)
    if problem:
        if len(files) != 1 or target or output.format:
            raise InputError(
                "--problem prints one example's file: symmodes examples NAME --problem > my.toml"
            )
        return Report(files[0].read_text("utf-8"), encoding="utf-8")
    if files:
        return solve(list(files), cases=cases, output=output)
    if target or format_of(output) != "text":
        raise InputError("Name the examples to write, or add --all.")
    return Report(_listing(example_files(), output))


def _listing(files: dict[str, Path], output: Output) -> str:
    from textwrap import fill

    from symmodes.render.boxes.characters import in_ascii

    style, column = terminal_style(output), max(map(len, files), default=0) + 2
    spelt = in_ascii if style.ascii else str
    titles = {name: spelt(problem_file(path).title or name) for name, path in files.items()}
    width = max(style.width, column + 20)
    return "".join(
        fill(title, width, initial_indent=name.ljust(column), subsequent_indent=" " * column) + "\n"
        for name, title in titles.items()
    )
