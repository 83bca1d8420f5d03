"""Finds the parts of an answer: in keywords, a table, a text of assignments, or one of our results."""

from __future__ import annotations

import json
import os
import re
import tomllib
from collections import Counter
from collections.abc import Iterator, Mapping
from decimal import Decimal
from itertools import pairwise
from typing import Any, Protocol, runtime_checkable

import sympy as sp

from symmodes.errors import InputError
from symmodes.jobs.registry import JOBS
from symmodes.reading.limits import check_length
from symmodes.reading.places import quoted, suggestion
from symmodes.reading.sources.files import read_file
from symmodes.reading.syntax.plain import plain_number
from symmodes.solving.answers.labels import ALSO_VALUES, POLYNOMIALS, Label, labels, own_name, part_names

_WITH_ONE_ANSWER = ("expm", "power", "charpoly", "minpoly", "initial_state")
"""For these jobs, any label may stand before the answer."""
_FROM_THE_START = re.compile(r"[,;\s](?:\\q?quad|for)?\s*(?:[tkn] ?(?:≥|>=|\\geq?)|t ?>) ?0[.\s]*$")
_DETERMINANT = re.compile(r"(?:det|\|).*[-−] ?A\W*")
_WORD = re.compile(r"[^\W\d]\w*")
_WRAPPED = re.compile(r"\n[ \t]*(?=\+ )")
_EQUALS_ZERO = re.compile(r"=\s*0\s*$")
_JSON_OBJECT = re.compile(r'\s*\{\s*"[^\W\d]\w*"\s*:')


@runtime_checkable
class _Result(Protocol):
    """One of our results that has a single value."""

    def verify(self) -> bool: ...

    def to_sympy(self) -> object: ...


@runtime_checkable
class _System(Protocol):
    def kalman(self) -> object: ...


def named_parts(job: str, answer: Any, parts: Mapping[str, Any], at: sp.Expr | None) -> dict[str, Any]:
    """The raw parts, under the job's own names for them. `answer` may be a `Several`."""
    found: dict[str, Any] = {}
    answers = answer if isinstance(answer, Several) else [answer]
    for name, value in (*(pair for x in answers for pair in _pairs(job, x, at)), *parts.items()):
        if name not in part_names(job):
            remedy = (
                suggestion(str(name), JOBS[job].part_names)
                or f"; its parts are {', '.join(JOBS[job].part_names)}"
            )
            raise InputError(f"{quoted(name)} is not a part of an answer to {job}{remedy}")
        name = own_name(job, name)
        if value is not None and name in found:
            raise InputError(f"The answer gives {name} twice. Keep one.")
        if value is not None:
            found[name] = _plain(name, value)
    if not found:
        raise InputError(
            f"There is no answer to check. Give one, or any of {', '.join(JOBS[job].part_names)}."
        )
    return found


class Several(list[Any]):
    """Answers that are judged as one, as from a repeated option."""


def _pairs(job: str, answer: Any, at: sp.Expr | None) -> Iterator[tuple[str, Any]]:
    main = JOBS[job].part_names[0]
    if isinstance(answer, os.PathLike):
        answer = _file_content(answer)
    if isinstance(answer, _Result) and job == "jordan":
        answer = answer.to_sympy()
    if isinstance(answer, str):
        yield from _text_parts(job, answer, at).items()
    elif isinstance(answer, Mapping):
        yield from answer.items()
    elif isinstance(answer, _System):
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


def _text_parts(job: str, text: str, at: sp.Expr | None) -> Mapping[str, Any]:
    check_length(text)
    if _JSON_OBJECT.match(text):
        return dict(json_value(text, "The answer"))
    found = list(labels(text))
    names = [label.name for label in found]
    for label in found if job != "initial_state" else ():
        _check_argument(job, label, at)
    is_script = bool(found and text[: found[0].start].strip()) or _has_ingredient(job, text, found)
    if is_script or not all(_is_meant_as_part(job, name) for name in names):
        return _script_parts(job, text, names)
    if twice := [name for name, count in Counter(names).items() if count > 1]:
        raise InputError(f"The answer gives {twice[0]} twice. Keep one.")
    ends = [*(label.start for label in found[1:]), len(text)]
    values = (text[label.end : end].strip(";, \t\r\n") for label, end in zip(found, ends))
    return dict(zip(names, values)) or {JOBS[job].part_names[0]: text}


def _has_ingredient(job: str, text: str, found: list[Label]) -> bool:
    """Whether a course's name for a part only holds a value for later, as in p = 2; J = [p 1; 0 p]."""
    last_use = {word[0]: word.start() for word in _WORD.finditer(text)}
    has_polynomial = any(own_name(job, label.name) in POLYNOMIALS for label in found)
    return any(
        not label.argument
        and label.name in ALSO_VALUES
        and last_use.get(label.name, 0) >= following.end
        and not (has_polynomial and own_name(job, label.name) == "eigenvalues")  # λ is its variable too
        for label, following in pairwise(found)
    )


def _check_argument(job: str, label: Label, at: sp.Expr | None) -> None:
    """y(2) and G(0) are values of y and G, and not those functions."""
    point = plain_number(label.argument)
    if point is None or point.value == at:
        return
    remedy = "The DC gain is called dc_gain" if job == "transfer" else "Give that time as the option at"
    raise InputError(f"{quoted(f'{label.name}({label.argument})')} is the value at one point. {remedy}.")


def _script_parts(job: str, text: str, names: list[str]) -> Mapping[str, Any]:
    """The parts may use a script's other values. A value that nothing uses is meant to be judged."""
    if set(names) & set(part_names(job)):
        uses = Counter(_WORD.findall(text))
        judged = set(part_names(job)) - ALSO_VALUES
        return {name: text for name in names if name in judged or (uses[name] < 2 and name != "A")}
    is_polynomial = job == "poly" and (_DETERMINANT.fullmatch(names[-1]) or _EQUALS_ZERO.search(text))
    is_main = job in _WITH_ONE_ANSWER or names[-1] in ("", "ans", "answer") or is_polynomial
    return {JOBS[job].part_names[0] if is_main else names[-1]: text}


def _is_meant_as_part(job: str, name: str) -> bool:
    """Whether it is a part's name, or a slip for one, which must not pass as a mere label."""
    names = part_names(job)
    is_near = len(name) > 2 and suggestion(name, JOBS[job].part_names, likeness=0.75)
    return bool(
        name.lower() in (x.lower() for x in JOBS[job].part_names if len(x) > 1) or name in names or is_near
    )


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
    if isinstance(value, _Result):
        return value.to_sympy()
    if isinstance(value, sp.Poly):
        return value.as_expr()
    if isinstance(value, str):
        if name in POLYNOMIALS:
            value = _EQUALS_ZERO.sub("", value)  # the characteristic equation
        if since := _FROM_THE_START.search(value[-40:]):
            value = value.removesuffix(since[0]).rstrip(", ")
        value = _WRAPPED.sub(" ", value)
        found = list(labels(value))
        is_labelled = len(found) == 1 and not value[: found[0].start].strip()
        if is_labelled and (found[0].name.isidentifier() or _DETERMINANT.fullmatch(found[0].name)):
            return value[found[0].end :].strip(";, \t\r\n")
    return value
