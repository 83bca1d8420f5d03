"""Takes an answer apart where it is no text: keywords, a table, a file, or one of our results."""

from __future__ import annotations

import json
import os
import re
import tomllib
from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Protocol, runtime_checkable

import sympy as sp

from symmodes.errors import InputError
from symmodes.jobs.record import Part
from symmodes.reading.limits import check_length
from symmodes.reading.places import quoted, suggestion
from symmodes.reading.sources.files import read_file
from symmodes.solving.answers.labels import Labels

_JSON_OBJECT = re.compile(r'\s*\{\s*"[^\W\d]\w*"\s*:')

Slot = tuple[Part | None, object]
"""A raw value, with the part that it was given for. Without one, it is for the whole answer."""


class Several(list[object]):
    """Answers that are judged as one, as from a repeated option."""


@runtime_checkable
class _Result(Protocol):
    """One of our results that has a single value."""

    def verify(self) -> bool: ...

    def to_sympy(self) -> object: ...


def slots_of(labels: Labels, answer: object, keywords: Mapping[str, object]) -> list[Slot]:
    """A slot that was left empty is none."""
    answers = answer if isinstance(answer, Several) else [answer]
    found = (slot for source in (*answers, keywords) for slot in _slots(labels, source))
    return [(part, value) for part, value in found if not is_blank(value)]


def is_blank(value: object) -> bool:
    if isinstance(value, Mapping):
        return all(map(is_blank, value.values()))
    return value is None or (isinstance(value, str) and not value.strip())


def _slots(labels: Labels, answer: object) -> Iterator[Slot]:
    answer = _plain(answer)
    if isinstance(answer, str) and _JSON_OBJECT.match(answer):
        answer = json_value(answer, "The answer")
    if isinstance(answer, Mapping):
        for name, value in answer.items():
            yield _part_called(labels, name), _plain(value)
    elif hasattr(answer, "kalman"):  # a System
        yield from ((_part_called(labels, name), getattr(answer, name)) for name in "ABCD")
    elif isinstance(answer, tuple) and labels.part("J") and [type(x) for x in answer] == [sp.Matrix] * 2:
        # As `to_sympy` and SymPy's `jordan_form` give them.
        yield from zip(map(labels.part, "VJ"), answer)
    else:
        yield None, answer


def _part_called(labels: Labels, name: object) -> Part:
    label = labels.label(str(name))
    if (
        label.part is None
        or label.numbers
        or label.aside
        or label.is_reversed
        or re.search(r"\d", label.argument)
    ):
        raise not_a_part(labels, str(name))
    return label.part


def not_a_part(labels: Labels, name: str) -> InputError:
    names = labels.job.part_names
    remedy = suggestion(name, names) if len(name) > 2 else ""
    remedy = remedy or f"; its parts are {', '.join(names)}"
    return InputError(f"{quoted(name)} is not a part of an answer to {labels.job.name}{remedy}")


def _plain(value: object) -> object:
    if isinstance(value, os.PathLike):
        value = _file_content(value)
    if isinstance(value, _Result) and not hasattr(value, "kalman"):
        return value.to_sympy()
    match value:
        case tuple([tuple([tuple(zeros)])]):  # those of a 1×1 transfer matrix
            return zeros
    if isinstance(value, sp.Poly):
        return value.as_expr()
    if isinstance(value, str):
        check_length(value)
    return value


def _file_content(path: os.PathLike[str]) -> object:
    """A table of parts from TOML, or text. A spreadsheet is left to the reader of matrices."""
    suffix = os.path.splitext(path)[1].lower()
    if suffix in (".csv", ".tsv"):
        return path
    if suffix != ".toml":
        return read_file(path)
    try:
        return tomllib.loads(read_file(path), parse_float=Decimal)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{os.path.basename(path)} is not valid TOML: {error}") from None


def json_value(text: str, name: str) -> object:
    """Numbers stay text, so that they are read exactly."""
    try:
        return json.loads(text, parse_float=str, parse_int=str)
    except (ValueError, RecursionError):
        raise InputError(f'{name} must be JSON if it has braces, as in {{"3": [1, 2]}}.') from None
