"""The command that judges answers."""

import os
import re
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from symmodes.cli.caveats import idle_assumptions
from symmodes.cli.commands.problems import problem_file
from symmodes.cli.options import (
    T0,
    X0,
    OptionGroup,
    Parameters,
    Parts,
    U,
    matrix_option,
    source_argument,
    text_option,
)
from symmodes.cli.reports import Report
from symmodes.cli.sources import Sources, Unread
from symmodes.cli.verdicts import Mark, Marking
from symmodes.errors import InputError, LimitError
from symmodes.jobs.registry import JOBS

if TYPE_CHECKING:
    from symmodes.reading.sources.problems import Task

Format = StrEnum("Format", ["text", "json"])
_NAMED = re.compile(r"\s*([^\W\d]\w*)\s*=\s*(\S.*)")


@dataclass(frozen=True)
class Question(OptionGroup):
    """The options of the jobs, under their names in a problem file."""

    real: Annotated[bool, typer.Option("--real", help="jordan: ask for the real form.")] = False
    x0: X0 = None
    u: U = None
    t0: T0 = None
    at: Annotated[
        str | None, text_option("--at", help="The answer may be the value at this time.", metavar="TIME")
    ] = None
    x: Annotated[
        Any, matrix_option("--reaches", help="initial_state: the state at --at.", metavar="VECTOR")
    ] = None
    P: Annotated[Any, matrix_option("-P", help="transform: the change of coordinates x = P z.")] = None
    to: Annotated[
        str | None, text_option("--to", help="transform: diagonal, real or jordan.", metavar="FORM")
    ] = None
    T: Annotated[
        str | None, text_option("-T", "--period", help="discretize: the period.", metavar="PERIOD")
    ] = None

    def options(self, job: str) -> dict[str, Any]:

        given = {name: value for name, value in vars(self).items() if value not in (None, False)}
        for name in sorted(given.keys() - set(JOBS[job].keys)):
            option = "--reaches" if name == "x" else f"-{name}" if len(name) == 1 else f"--{name}"
            jobs = [other.name for other in JOBS.values() if name in other.keys]
            raise InputError(f"{option} is an option of {', '.join(jobs)}, but not of {job}.")
        return given


def check(
    first: Annotated[
        Any, typer.Argument(metavar="JOB", help="The job, or a problem file.", parser=Unread)
    ],
    rest: Annotated[list[Any] | None, source_argument("The job's system, or more problem files.")] = None,
    *,
    answers: Annotated[
        list[Any] | None,
        matrix_option(
            "-a", "--answer", metavar="ANSWER",
            help='Text, a file or -. A part is named as in "V = [1 0; 0 1]". Repeatable.',
        ),
    ] = None,
    hint: Annotated[bool, typer.Option("--hint", help="Say where to look, and give nothing away.")] = False,
    digits: Annotated[
        int | None, text_option("--digits", help="Accept decimals that are right to N digits.", metavar="N")
    ] = None,
    parts: Parts,
    question: Question,
    parameters: Parameters,
    format: Annotated[Format, typer.Option(help="How the verdicts are written.")] = Format.text,
) -> Report:  # fmt: skip
    """Judge an answer exactly, and say what is wrong with it.

    JOB is one of poly, charpoly, minpoly, jordan, expm, power, modes, response, impulse, initial_state,
    transfer, transform, discretize and kalman. In problem files, every answer is judged. The exit code
    is 0 for right, 1 for wrong and 4 for undecided.

    Examples:
      symmodes check expm "[0 1; 0 0]" --answer "[1 t; 0 1]"
      symmodes check jordan "[3 1; -1 1]" -a "J = [2 1; 0 2]; V = [1 1; -1 0]"
      symmodes check response "[-1]" -B 1 -u t -a "y_steady = t" --hint
      symmodes check homework.toml
    """
    from symmodes.reading.intake import checked_digits
    from symmodes.solving.checking import check_work
    from symmodes.solving.tasks import Work

    marking = Marking(hint, None if digits is None else checked_digits(digits))
    arguments = [first, *(rest or ())]
    if job := _job(arguments, bool(answers)):
        task = _task(job, arguments[1:], parts, question, parameters)
        if not answers:
            raise InputError('There is no answer to check. Add one, as in --answer "[1 t; 0 1]".')
        work = Work(task)
        verdict = check_work(work, _several(answers))
        return marking.of_one(job, verdict, format == "json").noting(idle_assumptions(task, work))
    if answers or (parts, question, parameters) != (Parts(), Question(), Parameters()):
        raise InputError(
            "A problem file states its own options and answers. To use only its system, "
            "name a job first: symmodes check JOB FILE --answer ANSWER."
        )
    return marking.of_files([mark for source in arguments for mark in _marks(source)], format == "json")


def _job(arguments: list[Any], has_answer: bool) -> str | None:
    """None where the arguments are problem files."""
    from symmodes.reading.intake import checked_choice

    first = arguments[0]
    if str(first) in JOBS:  # even if a file has that name
        return str(first)
    if isinstance(first, str) and os.path.isdir(first):
        raise InputError(
            f"{first} is a folder. Name the problem files in it: {os.path.join(first, '*.toml')}"
        )
    if isinstance(first, str) and first.isidentifier():
        return checked_choice(first, "The job", JOBS)
    if has_answer and isinstance(first, str) and len(arguments) == 1 and "\n" not in first:
        raise InputError("Name the job before the matrix: symmodes check expm SOURCE --answer ANSWER.")
    return None


def _task(job: str, sources: list[Any], parts: Parts, question: Question, parameters: Parameters) -> "Task":

    if len(sources) != 1:
        raise InputError(f'Give one matrix, in quotes, after the job: symmodes check {job} "[0 1; 0 0]".')
    if JOBS[job].subject == "matrix" and parts != Parts():
        raise InputError(f"{job} takes A alone. Leave out -B, -C, -D and --discrete.")
    return parameters.task(
        job, sources[0], None if JOBS[job].subject == "matrix" else parts, **question.options(job)
    )


def _several(answers: list[Any]) -> Any:
    """The answers as one. In NAME=VALUE, the value may be a file."""
    from symmodes.solving.answers.sources import Several

    def opened(answer: Any) -> Any:
        named = _NAMED.fullmatch(answer) if isinstance(answer, str) else None
        if named and named[2] != "-" and isinstance(file := Sources().resolved(Unread(named[2])), Path):
            return {named[1]: file}
        return answer

    return Several(map(opened, answers))


def _marks(source: str | Path) -> list[Mark]:
    """One for each task. An answer that cannot be read does not keep the others from being judged."""
    from symmodes.solving.checking import check_work
    from symmodes.solving.tasks import Work

    file, marks = problem_file(source), []
    for number, task in enumerate(file.tasks, 1):
        if task.job == "plot":
            continue
        result: Any
        try:
            result = None if task.answer is None else check_work(Work(task), task.answer)
        except (InputError, LimitError) as error:
            result = error
        marks.append(
            Mark(str(source) if isinstance(source, Path) else file.name, number, task.job, task.title, result)
        )
    return marks
