"""Finds the parts of an answer: in keywords, a table, a text of assignments, or one of our results."""

from __future__ import annotations

import json
import os
import re
import tomllib
from collections import Counter
from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any

import sympy as sp

from symmodes.api.results import Result
from symmodes.api.system import System
from symmodes.errors import InputError
from symmodes.reading import read_file
from symmodes.reading.limits import check_length
from symmodes.reading.places import quoted, suggestion
from symmodes.teaching.parts import PARTS

_OTHER_NAMES = {"impulse": {"H": "x", "W": "y"}}
_LABEL = re.compile(r"(?:^|(?<=[;,\n]))[ \t]*([^\W\d]\w*)[ \t]*(?:[(\[]\w{1,6}[)\]][ \t]*)?=(?!=)")
_JSON_OBJECT = re.compile(r'\s*\{\s*"[^\W\d]\w*"\s*:')


def named_parts(job: str, answer: Any, parts: Mapping[str, Any]) -> dict[str, Any]:
    """The raw parts, under the job's own names for them. `answer` may be a `Several`."""
    found: dict[str, Any] = {}
    answers = answer if isinstance(answer, Several) else [answer]
    for name, value in (*(pair for x in answers for pair in _pairs(job, x)), *parts.items()):
        if name not in _names(job):
            remedy = suggestion(str(name), _names(job)) or f"; its parts are {', '.join(PARTS[job])}"
            raise InputError(f"{quoted(name)} is not a part of an answer to {job}{remedy}")
        name = _OTHER_NAMES.get(job, {}).get(name, name)
        if value is not None and name in found:
            raise InputError(f"The answer gives {name} twice. Keep one.")
        if value is not None:
            found[name] = _plain(name, value)
    if not found:
        raise InputError(f"There is no answer to check. Give one, or any of {', '.join(PARTS[job])}.")
    return found


class Several(list[Any]):
    """Answers that are judged as one, as from a repeated option."""


def _names(job: str) -> tuple[str, ...]:
    return (*PARTS[job], *_OTHER_NAMES.get(job, ()))


def _pairs(job: str, answer: Any) -> Iterator[tuple[str, Any]]:
    main = PARTS[job][0]
    if isinstance(answer, os.PathLike):
        answer = _file_content(answer)
    if isinstance(answer, Result) and job == "jordan" and hasattr(answer, "to_sympy"):
        answer = answer.to_sympy()
    if isinstance(answer, str):
        yield from _text_parts(job, answer).items()
    elif isinstance(answer, Mapping):
        yield from answer.items()
    elif isinstance(answer, System):
        yield from ((name, getattr(answer, name)) for name in "ABCD")
    elif isinstance(answer, tuple) and job == "jordan" and [x.__class__ for x in answer] == [sp.Matrix] * 2:
        yield from zip("VJ", answer)  # as `to_sympy` and SymPy's `jordan_form` give them
    else:
        yield main, answer


def _file_content(path: os.PathLike[str]) -> Any:
    """A table of parts from TOML, or text. A spreadsheet is left to the reader."""
    suffix = os.path.splitext(path)[1].lower()
    if suffix in (".csv", ".tsv"):
        return path
    if suffix != ".toml":
        return read_file(path)
    try:
        return tomllib.loads(read_file(path), parse_float=Decimal)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{os.path.basename(path)} is not valid TOML: {error}") from None


def _text_parts(job: str, text: str) -> Mapping[str, Any]:
    check_length(text)
    if _JSON_OBJECT.match(text):
        return dict(json_value(text, "The answer"))
    labels = list(_LABEL.finditer(text))
    names = [label[1] for label in labels]
    if not labels or (len(labels) == 1 and not _is_meant_as_part(job, names[0])):
        return {PARTS[job][0]: text}
    if text[: labels[0].start()].strip() or not all(_is_meant_as_part(job, name) for name in names):
        # A script, whose parts may use its other values. A value that nothing uses is meant to be judged.
        if not set(names) & set(_names(job)):
            return {PARTS[job][0]: text}
        uses = Counter(re.findall(r"[^\W\d]\w*", text))
        return {name: text for name in names if name in _names(job) or (uses[name] == 1 and name != "A")}
    if twice := [name for name in names if names.count(name) > 1]:
        raise InputError(f"The answer gives {twice[0]} twice. Keep one.")
    ends = [*(label.start() for label in labels[1:]), len(text)]
    return {label[1]: text[label.end() : end].strip(";, \t\r\n") for label, end in zip(labels, ends)}


def _is_meant_as_part(job: str, name: str) -> bool:
    """Whether it is a part's name, or a slip for one, which must not pass as a mere label."""
    names = _names(job)
    is_near = len(name) > 2 and suggestion(name, names, likeness=0.75)
    return bool(name.lower() in (x.lower() for x in names if len(x) > 1) or name in names or is_near)


def json_value(text: str, name: str) -> Any:
    """Numbers stay text, so that they are read exactly."""
    try:
        return json.loads(text, parse_float=str, parse_int=str)
    except (ValueError, RecursionError):
        raise InputError(f'{name} must be JSON if it has braces, as in {{"3": [1, 2]}}.') from None


def _plain(name: str, value: Any) -> Any:
    """One part as the reader takes it."""
    if isinstance(value, os.PathLike):
        value = _file_content(value)
    if isinstance(value, Result) and hasattr(value, "to_sympy"):
        return value.to_sympy()
    if isinstance(value, sp.Poly):
        return value.as_expr()
    if isinstance(value, str):
        if name in ("characteristic", "minimal"):
            value = re.sub(r"=\s*0\s*$", "", value)  # the characteristic equation
        if len(labels := list(_LABEL.finditer(value))) == 1 and not value[: labels[0].start()].strip():
            return value[labels[0].end() :].strip(";, \t\r\n")
    return value
