"""The command that generates exercises."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from symmodes.cli.commands.problems import solve
from symmodes.cli.documents import document, format_of, target_of
from symmodes.cli.options import Format, OptionGroup, Output, format_option, matrix_option, text_option
from symmodes.cli.reports import Report
from symmodes.cli.worker import counting
from symmodes.errors import InputError

if TYPE_CHECKING:
    from symmodes.exercises.roster import Student

_SUFFIXES = {"text": "txt", "latex": "tex", "markdown": "md"}


@dataclass(frozen=True)
class Wanted(OptionGroup):
    """The arguments of `symmodes.generate`."""

    order: Annotated[int | None, text_option("--order", help="The number of states.", metavar="N")] = None
    eigenvalues: Annotated[
        str | None,
        text_option(
            "--eigenvalues", metavar="LIST",
            help='One for each Jordan block, a pair once: "2, 2, -1+3j". A letter is drawn for you.',
        ),
    ] = None  # fmt: skip
    blocks: Annotated[
        str | None, text_option("--blocks", help="The size of each block; 1 by default.", metavar="LIST")
    ] = None
    discrete: Annotated[bool, typer.Option("--discrete", help="x[k+1] = Ax[k] + Bu[k].")] = False
    inputs: Annotated[int | None, text_option("--inputs", help="The columns of B.", metavar="N")] = None
    outputs: Annotated[int | None, text_option("--outputs", help="The rows of C.", metavar="N")] = None
    hidden_from_input: Annotated[
        str | None, text_option("--hidden-from-input", help="Eigenvalues that B misses.", metavar="LIST")
    ] = None
    hidden_from_output: Annotated[
        str | None, text_option("--hidden-from-output", help="Eigenvalues that C misses.", metavar="LIST")
    ] = None
    jobs: Annotated[
        str | None, text_option("--jobs", help='What is asked, such as "poly, jordan, expm".', metavar="LIST")
    ] = None
    method: Annotated[
        str, text_option("--method", help="For expm or power: jordan, sylvester, laplace or z.")
    ] = "auto"
    largest: Annotated[
        int | None, text_option("--largest", help="A bound on the entries of A, B, C.", metavar="N")
    ] = None
    seed: Annotated[
        int | None, text_option("--seed", help="The same seed gives the same exercise.", metavar="N")
    ] = None


@dataclass(frozen=True)
class Sheets(Output):
    """As Output, but a problem file and a folder are places to write to as well."""

    format: Annotated[
        Format | None,
        format_option("That of questions and solutions: text, latex, markdown, html, json or pdf."),
    ] = None
    output: Annotated[
        Path | None,
        text_option(
            "-o", "--output", metavar="PATH",
            help="A new .toml, .txt, .tex, .md, .html, .json or .pdf file; for a class, a folder.",
        ),
    ] = None  # fmt: skip


def generate(
    wanted: Wanted,
    count: Annotated[
        int | None,
        text_option(
            "--count", metavar="N",
            help="Fill a folder with N problem files, a question sheet and a solution booklet.",
        ),
    ] = None,
    roster: Annotated[
        Any,
        matrix_option(
            "--roster", metavar="FILE",
            help="A list of students. As --count, with a problem file and a page for each.",
        ),
    ] = None,
    solution: Annotated[bool, typer.Option("--solution", help="Show the one exercise solved.")] = False,
    *,
    output: Sheets,
) -> Report:  # fmt: skip
    """Generate exercises that can be worked by hand.

    One exercise is printed as a problem file, or with --format as a question. No file is overwritten.

    Examples:
      symmodes generate --order 3 --seed 1
      symmodes generate --eigenvalues "3, 3" --blocks "2, 1" --solution
      symmodes generate --eigenvalues "a, -1+2j" --hidden-from-output a --format text
      symmodes generate --blocks "2, 1" --count 30 --format html -o week3
      symmodes generate --order 3 --jobs "modes, place" --roster class.csv -o week4
    """
    from symmodes.api import generating
    from symmodes.exercises.questions import retitled

    students = _students(roster, count, solution)
    count = len(students) or count
    if count is None and output.output and output.output.is_dir():
        raise InputError(f"{output.output} is a folder. Give -o the name of a file, or add --count.")
    if solution and count:
        raise InputError("--solution is for one exercise, and --count writes a booklet of them. Drop one.")
    exercise = generating.generate(**vars(wanted), count=1 if count is None else count)
    problems, target = [variant.to_toml() for variant in exercise.variants], target_of(output)
    if count:
        report = _folder(problems, students, output)
    elif _wants_problem_file(output, solution):
        text = retitled(problems[0], output.title) if output.title else problems[0]
        report = Report(files={target: text.encode()}) if target else Report(text, encoding="utf-8")
    else:
        report = solve(problems, output) if solution else _questions(problems, output)
    _check_new(report.files)
    seed = f"To make the same again, add --seed {exercise.seed}." if wanted.seed is None else ""
    return replace(report, message=" ".join(filter(None, [report.message, seed])))


def _students(roster: str | Path | None, count: int | None, solution: bool) -> "list[Student]":
    from symmodes.exercises.roster import read_roster
    from symmodes.reading.sources.files import read_file

    if roster is None:
        return []
    if count is not None or solution:
        raise InputError(
            "--roster gives the count, and writes the solutions. Leave out --count and --solution."
        )
    if isinstance(roster, Path):
        return read_roster(read_file(roster), roster.name)
    if "\n" not in roster:
        raise InputError(f"There is no file {roster}. Give --roster a file with one student to a line.")
    return read_roster(roster, "The roster")


def _wants_problem_file(output: Output, solution: bool) -> bool:
    target = target_of(output)
    wants_document = any(
        [solution, output.format, output.fragment, output.dollars, output.author, output.date]
    )
    if target and target.suffix.lower() == ".toml":
        if wants_document:
            raise InputError(f"{target} is a problem file, not a document. Change -o or the other options.")
        return True
    return not wants_document and not (target and target.suffix)


def _folder(problems: list[str], students: "list[Student]", output: Output) -> Report:
    from symmodes.exercises.questions import retitled

    folder = output.output or Path("exercises")
    if folder == Path("-") or folder.is_file() or folder.suffix[1:] in (*Format, *_SUFFIXES.values(), "toml"):
        raise InputError(
            f"With --count or --roster, -o names a folder, not {folder}. Choose the format with --format."
        )
    kind, digits = format_of(replace(output, output=Path("sheet"))), len(str(len(problems)))
    questions, solutions = (
        folder / f"{name}.{_SUFFIXES.get(kind, kind)}" for name in ("questions", "solutions")
    )
    stems = [student.stem for student in students] or [
        f"exercise-{i + 1:0{digits}}" for i in range(len(problems))
    ]
    if students:
        heading = output.title or "Exercise"
        problems = [retitled(text, f"{heading}: {x.name}", x.name) for text, x in zip(problems, students)]
    files = {folder / f"{stem}.toml": text.encode() for stem, text in zip(stems, problems)}
    pages = {folder / f"{student.stem}{questions.suffix}": text for student, text in zip(students, problems)}
    _check_new([*files, *pages, questions, solutions])  # before the long work
    for page in counting("writing page", pages):
        files |= _questions([pages[page]], replace(output, output=page, title=None)).files
    title = f"{output.title}: solutions" if output.title else "Solutions"
    files |= _questions(problems, replace(output, output=questions, title=output.title or "Exercises")).files
    files |= solve(problems, replace(output, output=solutions, title=title)).files
    written = "1 problem file" if len(problems) == 1 else f"{len(problems)} problem files"
    if students:
        written += ", a page for each student"
    written += f", {questions.name} and {solutions.name}"
    return Report(files=files, folder=folder, message=f"Wrote {written} in {folder}.")


def _check_new(paths: Iterable[Path]) -> None:
    if taken := [path for path in paths if os.path.isfile(path) or os.path.isdir(path)]:
        raise InputError(f"{taken[0]} exists, and would be lost. Remove it, or give -o another name.")


def _questions(problems: list[str], output: Output) -> Report:
    import tomllib

    from symmodes.api.generating import question_section
    from symmodes.solving.paper import booklet

    sections = list(map(question_section, problems))
    sheet = booklet(sections) if len(sections) > 1 else sections[0]
    return document(sheet, output, lambda: {"problems": list(map(tomllib.loads, problems))})
