"""JSON and TOML texts that hold a whole system, reduced to a mapping of its raw parts."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

from symmodes.errors import InputError, SymmodesError
from symmodes.reading.limits import check_length, too_deep
from symmodes.reading.places import fault, quoted, suggestion, within
from symmodes.reading.sources.files import unwrapped
from symmodes.reading.sources.problems import read_problem_file
from symmodes.reading.vocabulary.values import PART_NAMES

_SCHEMA = 1
_KEYS = (*PART_NAMES, "u", "discrete", "dt", "assume", "assumptions")
_JSON = re.compile(r"""\s*(?://.*\n\s*)?\{\s*(?://.*\n\s*)?["'][^"'\n]*["']\s*:""")
_TOML = re.compile(r"^[ \t]*(?:\[ *system *\]|\[\[ *task *\]\]|format *= *\d)", re.MULTILINE)


def document_parts(text: str, suffix: str, name: str) -> Mapping[str, Any] | None:
    """The raw parts in a JSON object or a problem file; None for any other text."""
    check_length(text)
    if "=" not in text and ":" not in text and suffix != ".toml":
        return None
    text = unwrapped(text)
    if _JSON.match(text):
        try:
            return system_mapping(_json(text))
        except SymmodesError as error:
            raise within(name, error) from None
    if suffix != ".toml" and not _TOML.search(text):
        return None
    problem = read_problem_file(text, name, None)
    if "A" in problem.system:
        return problem.system | {"assume": problem.assume}
    if any(task.system != problem.tasks[0].system for task in problem.tasks):
        raise InputError(f"{name} has a system for each task; run it with 'symmodes solve'")
    return problem.tasks[0].system | {"assume": problem.tasks[0].assume}


def system_mapping(data: Mapping[Any, Any]) -> Mapping[str, Any]:
    """The parts in a mapping, which may be our own output, with `discrete` and `assume` settled."""
    if str(data.get("schema", _SCHEMA)) != str(_SCHEMA):
        raise InputError(f"the JSON has schema {quoted(data['schema'])}; this symmodes reads {_SCHEMA}")
    outer = data
    data = next((data[key] for key in ("problem", "system") if isinstance(data.get(key), Mapping)), data)
    parts = {key: data[key] for key in _KEYS if data.get(key) is not None}
    if "schema" not in outer:
        for key in data.keys() - set(_KEYS):
            if isinstance(key, str) and (remedy := suggestion(key, _KEYS)):
                raise InputError(f"{quoted(key)} is not a part of a system{remedy}")
    if "dt" in parts:
        parts.setdefault("discrete", not re.fullmatch(r"0*\.?0*|False", str(parts["dt"])))
    if not isinstance(parts.get("discrete", False), bool):
        raise InputError("discrete must be true or false")
    stated = (source.get(key) for source in (data, outer) for key in ("assume", "assumptions"))
    return parts | {"assume": next(filter(lambda value: value is not None, stated), None)}


def _json(text: str) -> Mapping[str, Any]:
    import json

    try:
        # Numbers stay text, so that they are read exactly and within our limits.
        data: dict[str, Any] = json.loads(
            text, parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=_without_repeats
        )
    except json.JSONDecodeError as error:
        raise fault(f"not valid JSON: {error.msg[:1].lower()}{error.msg[1:]}", text, error.pos) from None
    except RecursionError:
        raise too_deep() from None
    return data


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    data: dict[str, Any] = {}
    for key, value in pairs:
        if data.setdefault(key, value) != value:
            raise InputError(f"the key {quoted(key)} is given twice; keep one")
    return data
