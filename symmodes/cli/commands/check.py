"""The command that judges answers."""

import os
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from symmodes.cli.caveats import idle_assumptions
from symmodes.cli.commands.problems import problem_file
from symmodes.cli.isolation import Isolation, checked_seconds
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
from symmodes.cli.verdicts import AcceptedDigits, Mark, Marking, TaskTimeout
from symmodes.cli.worker import counting
from symmodes.errors import InputError, LimitError, SymmodesError
from symmodes.jobs.registry import JOBS

if TYPE_CHECKING:
    from symmodes.exercises.grading import Examinations
    from symmodes.marking.verdict import Verdict
    from symmodes.reading.sources.problems import ProblemFile, Task

Format = StrEnum("Format", ["text", "json"])
_FLAGS = {"x": "--reaches", "y": "--gives"}
_NAMED = re.compile(r"\s*([^\W\d]\w*)\s*=\s*(\S.*)")


@dataclass(frozen=True)
class Question(OptionGroup):
    """The options of the jobs, under their names in a problem file."""

    real: Annotated[bool, typer.Option("--real", help="jordan: ask for the real form.")] = False
    x0: X0 = None
    u: U = None
    t0: T0 = None
    at: Annotated[
        str | None,
        text_option("--at", help="The answer may be the value then. linearize: the point.", metavar="TIME"),
    ] = None
    x: Annotated[
        Any, matrix_option("--reaches", help="initial_state: the state at --at.", metavar="VECTOR")
    ] = None
    P: Annotated[Any, matrix_option("-P", help="transform: the change x = P z. lyapunov: a candidate.")] = (
        None
    )
    to: Annotated[str | None, text_option("--to", help="transform: the new form.", metavar="FORM")] = None
    T: Annotated[
        str | None, text_option("-T", "--period", help="discretize: the period.", metavar="PERIOD")
    ] = None
    y: Annotated[Any, matrix_option("--gives", help="initial_state: the output.", metavar="SIGNAL")] = None
    poles: Annotated[
        str | None, text_option("--poles", help="place, observer: the poles that are wanted.", metavar="LIST")
    ] = None
    Q: Annotated[Any, matrix_option("-Q", help="lyapunov: the right side; I by default.")] = None
    f: Annotated[
        str | None, text_option("-f", "--function", help='funm: such as "sqrt(x)".', metavar="FORMULA")
    ] = None
    form: Annotated[str | None, text_option("--form", help="realize: the form.", metavar="FORM")] = None
    terms: Annotated[
        int | None, text_option("--terms", help="expm, power: those of the series.", metavar="N")
    ] = None
    given: Annotated[
        list[str] | None,
        text_option("--given", help="equilibria, linearize: an input's value.", metavar="NAME=VALUE"),
    ] = None
    ask: Annotated[
        list[str] | None,
        text_option("--ask", help="A part that the answer must have. Repeatable.", metavar="PART"),
    ] = None

    def options(self, job: str) -> dict[str, object]:
        given = {
            name: value for name, value in vars(self).items() if value is not None and value is not False
        }
        for name in sorted(given.keys() - {*JOBS[job].keys, "ask"}):
            option = _FLAGS.get(name) or (f"-{name}" if len(name) == 1 else f"--{name}")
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
    digits: AcceptedDigits = None,
    parts: Parts,
    question: Question,
    parameters: Parameters,
    format: Annotated[Format, typer.Option(help="How the verdicts are written.")] = Format.text,
    task_timeout: TaskTimeout = None,
) -> Report:  # fmt: skip
    """Judge an answer exactly, and say what is wrong with it.

    JOB is a command that solves, such as expm or place, or one of charpoly, minpoly, impulse and
    initial_state. In problem files, every answer is judged. The exit code is 0 for right, 1 for wrong
    or incomplete, and 4 for undecided.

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
        if task_timeout is not None:
            raise InputError("--task-timeout is for problem files. For one answer, give --timeout.")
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
    return marking.of_files(_marks(arguments, task_timeout), format == "json")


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
    options = question.options(job)
    if JOBS[job].subject != "matrix":
        return parameters.task(job, sources[0], parts, **options)
    if "discrete" in JOBS[job].keys and parts == Parts(discrete=True):
        options["discrete"] = True
    elif parts != Parts():
        raise InputError(f"{job} takes A alone. Leave out -B, -C, -D and --discrete.")
    return parameters.task(job, sources[0], None, **options)


def _several(answers: list[Any]) -> Any:
    """The answers as one. In NAME=VALUE, the value may be a file."""
    from symmodes.solving.answers.sources import Several

    def opened(answer: Any) -> Any:
        named = _NAMED.fullmatch(answer) if isinstance(answer, str) else None
        if named and named[2] != "-" and isinstance(file := Sources().resolved(Unread(named[2])), Path):
            return {named[1]: file}
        return answer

    return Several(map(opened, answers))


def _marks(sources: list[str | Path], seconds: float | None) -> list[Mark]:
    """One for each task. Among several files, one that is unreadable, huge or slow stops no other."""
    _examinations.cache_clear()
    if len(sources) == 1 and seconds is None:
        return list(_marks_of(sources[0], problem_file(sources[0]), _judged))
    marks = []
    with Isolation(checked_seconds(seconds)) as isolation:
        for source in counting("checking file", sources):
            file = isolation.call(problem_file, source)
            if isinstance(file, SymmodesError):
                marks.append(Mark(str(source)[:200], None, None, None, file))
            else:
                marks += _marks_of(source, file, lambda *task: isolation.call(_judged, *task))
    return marks


def _marks_of(
    source: str | Path, file: "ProblemFile", judge: "Callable[[str | Path, int], Verdict | SymmodesError]"
) -> Iterator[Mark]:
    from symmodes.exercises.grading import places_to_mark
    from symmodes.solving.answers.sources import is_blank

    name = str(source) if isinstance(source, Path) else file.name
    for place in places_to_mark(file):
        task = file.tasks[place]
        yield Mark(
            name, place + 1, task.job, task.title, None if is_blank(task.answer) else judge(source, place)
        )


@lru_cache(1)
def _examinations(source: str | Path) -> "Examinations":
    from symmodes.exercises.grading import Examinations

    return Examinations(problem_file(source))


def _judged(source: str | Path, place: int) -> "Verdict | SymmodesError":
    try:
        examinations = _examinations(source)
        return examinations[place].verdict(examinations.file.tasks[place].answer)
    except (InputError, LimitError) as error:
        return error
