"""JSON and TOML texts that hold a whole system, reduced to a mapping of its raw parts."""

from __future__ import annotations

import re
from collections.abc import Mapping

from symmodes.errors import InputError, SymmodesError
from symmodes.reading.limits import check_length, too_deep
from symmodes.reading.places import fault, quoted, suggestion, within
from symmodes.reading.sources.files import unwrapped
from symmodes.reading.sources.problems import read_problem_file
from symmodes.reading.vocabulary.values import PART_NAMES

NO_RESULT = (
    "--result needs the JSON output of a job that gives a system, such as discretize, transform or linearize"
)

_SCHEMA = 1
_LABELS = ("states", "inputs", "outputs")
_KEYS = (
    *PART_NAMES,
    "u",
    "discrete",
    "dt",
    "period",
    "assume",
    "assumptions",
    "model",
    "continuous",
    *_LABELS,
)
_JSON = re.compile(r"""\s*(?://.*\n\s*)?\{\s*(?://.*\n\s*)?["'][^"'\n]*["']\s*:""")
_TOML = re.compile(r"^[ \t]*(?:\[ *system *\]|\[\[ *task *\]\]|format *= *\d)", re.MULTILINE)


def document_parts(text: str, suffix: str, name: str, result: bool = False) -> Mapping[str, object] | None:
    """The raw parts in a JSON object or a problem file; None for any other text."""
    check_length(text)
    if "=" not in text and ":" not in text and suffix != ".toml":
        return None
    text = unwrapped(text)
    if _JSON.match(text):
        try:
            return system_mapping(_json(text), result)
        except SymmodesError as error:
            raise within(name, error) from None
    if suffix != ".toml" and not _TOML.search(text):
        return None
    problem = read_problem_file(text, name, None)
    stated = [task.system for task in problem.tasks if not task.previous]
    if "A" in problem.system:
        return problem.system | {"assume": problem.assume}
    if any(system != stated[0] for system in stated):
        raise InputError(f"{name} has a system for each task; run it with 'symmodes solve'")
    return problem.tasks[0].system | {"assume": problem.tasks[0].assume}


def system_mapping(data: Mapping[str, object], result: bool = False) -> Mapping[str, object]:
    """The parts in a mapping, with `discrete`, `period` and `assume` settled.

    Of our own output, it is the system that the job was given, or with `result` the one that it produced.
    "producer" then names that job, if it produced one.
    """
    if str(data.get("schema", _SCHEMA)) != str(_SCHEMA):
        raise InputError(f"the JSON has schema {quoted(data['schema'])}; this symmodes reads {_SCHEMA}")
    outer = _last_producer(data) if result else data
    produced = _produced(outer)
    if result and produced is None:
        raise InputError(NO_RESULT)
    tables = (outer.get(key) for key in ("problem", "system"))
    data = next((table for table in tables if isinstance(table, Mapping)), outer)
    data = produced if produced is not None and result else data
    parts = {key: data[key] for key in _KEYS if data.get(key) is not None}
    if "schema" not in outer and not result:
        for key in data.keys() - set(_KEYS):
            if isinstance(key, str) and (remedy := suggestion(key, _KEYS)):
                raise InputError(f"{quoted(key)} is not a part of a system{remedy}")
    if "model" in parts:
        if "A" in parts:
            raise InputError("give A or model, not both")
        parts["A"] = parts.pop("model")
    if "dt" in parts:
        parts.setdefault("discrete", not re.fullmatch(r"0*\.?0*|False", str(parts["dt"])))
        if parts["discrete"] and str(parts["dt"]) not in ("True", "-1", "-1.0", "0", "0.0", "False"):
            parts.setdefault("period", parts["dt"])
    if produced is not None:
        parts["producer"] = str(outer["job"])[:40]
    if not isinstance(parts.get("discrete", False), bool):
        raise InputError("discrete must be true or false")
    stated = (source.get(key) for source in (data, outer) for key in ("assume", "assumptions"))
    return parts | {"assume": next(filter(lambda value: value is not None, stated), None)}


def _last_producer(data: Mapping[str, object]) -> Mapping[str, object]:
    """Of the output for a problem file, that of the last task that gave a system."""
    tasks = data.get("tasks")
    tasks = [task for task in tasks if isinstance(task, Mapping)] if isinstance(tasks, list) else []
    return next((task for task in reversed(tasks) if _produced(task) is not None), data)


def _produced(data: Mapping[str, object]) -> Mapping[str, object] | None:
    """The system that the job of our own output gave."""
    problem, result = data.get("problem"), data.get("result")
    if "job" not in data or not isinstance(problem, Mapping):
        return None
    if isinstance(system := data.get("system"), Mapping):
        return system
    if not isinstance(result, Mapping) or not isinstance(result.get("system"), Mapping):
        return None
    # The first release wrote these matrices only in the result.
    parts = {name: result["system"].get(name) for name in "ABCD" if name in problem}
    stated = (problem.get("assume"), data.get("conditions"))
    parts["assume"] = [fact for facts in stated if isinstance(facts, list) for fact in facts]
    if data["job"] == "discretize":
        return parts | {"discrete": True, "period": problem.get("T")}
    return parts | {"discrete": problem.get("discrete")}


def _json(text: str) -> Mapping[str, object]:
    import json

    try:
        # Numbers stay text, so that they are read exactly and within our limits.
        data: dict[str, object] = json.loads(
            text, parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=_without_repeats
        )
    except json.JSONDecodeError as error:
        raise fault(f"not valid JSON: {error.msg[:1].lower()}{error.msg[1:]}", text, error.pos) from None
    except RecursionError:
        raise too_deep() from None
    return data


def _without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    data: dict[str, object] = {}
    for key, value in pairs:
        if data.setdefault(key, value) != value:
            raise InputError(f"the key {quoted(key)} is given twice; keep one")
    return data
