"""The names of signals, as callers give them and as texts spell them."""

from __future__ import annotations

import re
from collections.abc import Collection

import sympy as sp
from sympy.core.function import AppliedUndef, UndefinedFunction

from symmodes.errors import InputError
from symmodes.reading.limits import MAX_ORDER, too_large
from symmodes.reading.places import quoted
from symmodes.reading.vocabulary.spelling import ascii_name, normalised, with_underscore

_NAME = re.compile(r"([A-Za-z]\w{0,60}'{0,9})(?:[(\[][tknsz][)\]])?", re.ASCII)
_USUAL_INPUT = re.compile(r"u_?[0-9]*")


def key_of(name: str) -> str:
    """What the spellings of one signal share: x1, x_1 and x₁ are the same."""
    return with_underscore(name).replace("_", "")


def is_usual_input(name: str) -> bool:
    """Whether the name is u, u1, u2, …."""
    return _USUAL_INPUT.fullmatch(with_underscore(name)) is not None


def is_usual_output(name: str) -> bool:
    """Whether the name is y, y1, y2, …."""
    return re.fullmatch(r"y_?[0-9]*", with_underscore(name)) is not None


def read_names(source: object, what: str) -> tuple[str, ...] | None:
    """Names from a text such as "F, v", or from a list of texts, SymPy symbols or SymPy functions."""
    if source is None:
        return None
    items = list(source) if isinstance(source, list | tuple) else [source]
    words = [word for item in items for word in re.split(r"[,;\s]+", _spelt(item, what)) if word]
    if len(words) > MAX_ORDER:
        raise too_large(f"the list of {what}", MAX_ORDER, "names")
    names: dict[str, str] = {}
    for word in words:
        found = _NAME.fullmatch(with_underscore(ascii_name(normalised(word))))
        if found is None:
            raise InputError(f'{what} takes names, such as "F, v"; found {quoted(word)}.')
        if key_of(found[1]) in names:
            raise InputError(f"{what} names {found[1]} twice. Keep one.")
        names[key_of(found[1])] = found[1]
    return tuple(names.values())


def _spelt(item: object, what: str) -> str:
    if isinstance(item, str):
        return item.strip().removeprefix("[").removesuffix("]") if item.lstrip()[:1] == "[" else item
    if isinstance(item, sp.Symbol | AppliedUndef | UndefinedFunction):
        return str(item.name)
    raise InputError(f'{what} takes names, such as "F, v"; found {quoted(item)}.')


def numbered_names(stems: str, count: int, taken: Collection[str], *, always: bool = False) -> list[str]:
    """x_1, x_2, …, on the first stem that is free. One alone has no number, unless `always`."""
    used = {key_of(name) for name in taken}
    for stem in (*stems, *(stems[0] * length for length in range(2, len(used) + 3))):
        names = [f"{stem}_{i}" for i in range(1, count + 1)] if count > 1 or always else [stem][:count]
        if not used & {stem, *map(key_of, names)}:
            return names
    raise AssertionError("there are more stems than names in use")
