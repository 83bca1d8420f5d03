"""Problem files in TOML: a system, what is assumed, and the tasks to carry out on it."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import cast

from symmodes.errors import InputError, SymmodesError
from symmodes.reading.limits import check_length, too_deep
from symmodes.reading.places import fault, quoted, suggestion, within
from symmodes.reading.sources.files import unwrapped

FORMAT = 1
PLOT_KINDS = ("response", "modes", "eigenvalues", "phase")

_MOST_POINTS = 1_000_000
_FILE_TEXTS = ("title", "statement", "source", "remark", "variant", "student")
_FILE_KEYS = ("format", *_FILE_TEXTS, "assume", "system", "task")
_MATRIX_KEYS = ("A", "B", "C", "D", "discrete", "model", "inputs", "outputs", "period")
_TASK_KEYS = ("job", "title", "statement", *_MATRIX_KEYS, "system", "assume", "answer", "remark", "points")
_COMMON_OPTIONS = ("subs", "exact", "ask", "cases")
_TYPES: dict[str, tuple[type, str]] = {
    **dict.fromkeys([*_FILE_TEXTS, "job", "method", "to", "kind"], (str, "text in quotes")),
    **dict.fromkeys(["discrete", "real", "exact"], (bool, "true or false")),
    **dict.fromkeys(["format", "digits"], (int, "a whole number, without quotes")),
    "system": (dict, "a table that starts with [system]"),
    "task": (list, "written [[task]], in double brackets"),
}


@dataclass(frozen=True)
class TaskForm:
    """The keys that a task of one job may have, and those that it must."""

    keys: tuple[str, ...]
    required: tuple[str, ...] = ()


@dataclass(frozen=True)
class Task:
    """One job. Its `system` and `assume` hold the file's as well as its own; all values are raw.

    A model stands under "A". A task that works on the `previous` task's result has None there.
    """

    job: str
    title: str | None
    statement: str | None
    system: dict[str, object]
    assume: tuple[str, ...]
    options: dict[str, object]
    answer: object
    remark: str | None = None
    previous: bool = False
    points: Decimal | None = None


@dataclass(frozen=True)
class ProblemFile:
    """A problem file whose keys have been checked. Its matrices are raw, for a `Reader` to read."""

    name: str
    title: str | None
    statement: str | None
    source: str | None
    system: dict[str, object]
    assume: tuple[str, ...]
    tasks: tuple[Task, ...]
    remark: str | None = None
    variant: str | None = None
    student: str | None = None


def read_problem_file(text: str, name: str, forms: Mapping[str, TaskForm] | None) -> ProblemFile:
    """The problem in a TOML text. `name` is what messages call the file.

    `forms` are those of the jobs. Without them the tasks are read for their systems alone.
    """
    try:
        return _problem(parsed_toml(text), name, forms)
    except SymmodesError as error:
        raise within(name, error) from None


def parsed_toml(text: str) -> dict[str, object]:
    import tomllib

    check_length(text)
    text = unwrapped(text)
    if re.search(r"(?:\.[\w\"' ]{1,40}){100}", text):  # tomllib takes quadratic time over dotted keys
        raise too_deep()
    try:
        return tomllib.loads(text, parse_float=Decimal)
    except RecursionError:
        raise too_deep() from None
    except tomllib.TOMLDecodeError as error:
        raise _syntax_fault(str(error), text) from None
    except (ValueError, ArithmeticError):
        raise InputError("a number is too long for TOML; put it in quotes") from None


def _syntax_fault(message: str, text: str) -> InputError:
    cause = message.partition(" (at ")[0]
    place = re.search(r"at line (\d+), column (\d+)", message)
    lines = text.split("\n")
    row, column = (int(place[1]) - 1, int(place[2]) - 1) if place else (len(lines) - 1, len(lines[-1]))
    if "\xa0" in lines[row][column : column + 1]:
        remedy = "; replace the no-break space with a plain one"
    elif "\\" in lines[row]:
        remedy = "; put LaTeX in single quotes"
    elif re.search("[“”‘’]", lines[row]):
        remedy = "; use straight quotation marks"
    elif re.match(r"\s*\w+\s*=\s*[^\s\"']", lines[row]) and "overwrite" not in cause:
        remedy = '; put text, matrices and formulas in quotes, as in A = "[0 1; -2 -3]"'
    else:
        remedy = ""
    at = sum(len(line) + 1 for line in lines[:row]) + column
    return fault(f"not valid TOML: {cause[:1].lower()}{cause[1:]}{remedy}", text, at)


def _problem(data: dict[str, object], name: str, forms: Mapping[str, TaskForm] | None) -> ProblemFile:
    version = data.get("format", FORMAT)
    if type(version) is int and version > FORMAT:
        raise InputError(f"the file has format {version}, and this symmodes reads {FORMAT}; upgrade symmodes")
    if stray := [key for key in data if key in (*_MATRIX_KEYS, "x0")]:
        raise InputError(f"{stray[0]} belongs in the system; put a line [system] above it")
    _check_table(data, _FILE_KEYS, "the file")
    if version != FORMAT:
        raise InputError(f"there is no format {version}; write format = {FORMAT}")
    system = dict(cast(dict[str, object], data.get("system", {})))
    _check_table(system, (*_MATRIX_KEYS, "x0", "assume"), "[system]")
    system = _with_model_as_a(system)
    assume = _assumptions(data.get("assume")) + _assumptions(system.pop("assume", None))
    tasks = []
    for number, table in enumerate(cast(list[object], data.get("task", [])), 1):
        try:
            tasks.append(_task(table, system, assume, forms))
            if tasks[0].previous:
                raise InputError('system = "previous" needs an earlier task that gives a system')
        except InputError as error:
            raise within(f"task {number}", error) from None
    if "A" not in system and not tasks:
        raise InputError('there is no matrix A; add [system] and under it A = "[0 1; -2 -3]"')
    texts = {key: cast(str | None, data.get(key)) for key in _FILE_TEXTS}
    return ProblemFile(name, system=system, assume=assume, tasks=tuple(tasks), **texts)


def _with_model_as_a(table: dict[str, object]) -> dict[str, object]:
    """Every reader takes a model in the place of A."""
    if "model" in table and "A" in table:
        raise InputError("give A or model, not both")
    return {"A" if key == "model" else key: value for key, value in table.items()}


def _task(
    table: object, shared: dict[str, object], assume: tuple[str, ...], forms: Mapping[str, TaskForm] | None
) -> Task:
    if not isinstance(table, dict):
        raise InputError("a task is a table that starts with [[task]]")
    table = dict(table)
    is_previous = "system" in table
    if table.pop("system", "previous") != "previous":
        raise InputError('in a task, system can only be "previous"; give another system as A or model')
    if forms is None:
        if "job" not in table:
            raise InputError('job is missing; add a line such as job = "expm"')
        forms = {str(table["job"]).strip().lower(): TaskForm(tuple(table))}
    if "job" not in table:
        misspelt = [key for key in table if suggestion(key, ["job"])]
        _check_table(dict.fromkeys(misspelt), ["job"], "a task")
        raise InputError(f'job is missing; add a line such as job = "expm". The jobs are {", ".join(forms)}')
    job = table["job"]
    job = job.strip().lower() if isinstance(job, str) else job
    _check_choice(job, forms, "job")
    option_keys = (*forms[job].keys, *_COMMON_OPTIONS)
    for key in table.keys() - {*_TASK_KEYS, *option_keys}:
        jobs = [other for other, form in forms.items() if key in form.keys]
        if jobs and key.lower() not in map(str.lower, option_keys):
            raise InputError(f"{key} is an option of {', '.join(jobs)}, but not of {job}")
    _check_table(table, (*_TASK_KEYS, *option_keys), f"a {job} task")
    if "kind" in table:
        _check_choice(table["kind"], PLOT_KINDS, "kind of plot")
    if missing := [key for key in forms[job].required if key not in table]:
        raise InputError(f"{job} needs {' and '.join(missing)}")
    if "P" in table and "to" in table:
        raise InputError("transform takes P or to, not both")
    own = _with_model_as_a({key: table[key] for key in _MATRIX_KEYS if key in table})
    if is_previous and "A" in own:
        raise InputError('a task with system = "previous" cannot have an A or a model of its own')
    if is_previous or "model" in table:  # a whole system, to which the file's other parts do not belong
        shared = {"A": None}
    elif "A" in own:
        shared = {key: value for key, value in shared.items() if key not in ("inputs", "outputs")}
    system = shared | own
    if "A" not in system:
        raise InputError("there is no matrix A and no model; give one in [system] or in the task")
    options = {key: table[key] for key in option_keys if key in table}
    assume += _assumptions(table.get("assume"))
    return Task(
        job, table.get("title"), table.get("statement"), system, assume, options, table.get("answer"),
        table.get("remark"), is_previous, _points(table.get("points")),
    )  # fmt: skip


def _points(value: object) -> Decimal | None:
    if value is None:
        return None
    is_number = type(value) is int or (isinstance(value, Decimal) and value.is_finite())
    if not is_number or not 0 <= Decimal(str(value)) <= _MOST_POINTS:
        raise InputError(f"points must be a number from 0 to {_MOST_POINTS:,}, without quotes")
    return Decimal(str(value))


def _check_table(table: dict[str, object], keys: Collection[str], where: str) -> None:
    for key, value in table.items():
        if key not in keys:
            remedy = suggestion(key, keys) or f"; its keys are {', '.join(keys)}"
            if key in _FILE_KEYS:
                remedy = "; move it to the top of the file, above the first line in square brackets"
            raise InputError(f"{quoted(key)} is not a key of {where}{remedy}")
        if key in _TYPES and type(value) is not _TYPES[key][0]:
            raise InputError(f"{key} must be {_TYPES[key][1]}")


def _check_choice(value: object, choices: Collection[str], what: str) -> None:
    if not isinstance(value, str) or value not in choices:
        remedy = suggestion(str(value), choices) or f"; choose one of {', '.join(choices)}"
        raise InputError(f"{quoted(value)} is not a {what}{remedy}")


def _assumptions(value: object) -> tuple[str, ...]:
    if value is None:
        return ()
    items = value if isinstance(value, list) else [value]
    if not all(isinstance(item, str) for item in items):
        raise InputError('assume must be text or a list of texts, as in assume = ["k > 0", "m > 0"]')
    return tuple(map(str, items))
