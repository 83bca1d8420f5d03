"""Reads one value as its part's kind needs it: a list, a polynomial, some vectors, a word or a table."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import TypeAlias

import sympy as sp

from symmodes.errors import InputError
from symmodes.jobs.record import Part
from symmodes.reading.places import quoted
from symmodes.solving.answers import vocabulary
from symmodes.solving.answers.labels import compact, words_of
from symmodes.solving.answers.matrices import MatrixReader, leaves_changed
from symmodes.solving.answers.outline import cut, inside, items, outline
from symmodes.solving.answers.sources import json_value
from symmodes.solving.answers.statements import MULTIPLICITY

Row: TypeAlias = str | sp.Expr | tuple[int, ...]
Table = list[tuple[sp.Expr | None, Row]]

SETS_OF_VECTORS = ("eigenvectors", "reachable", "unobservable")
_NOTHING = re.compile(r"\[ ?\]|\( ?\)|\{ ?\}|∅|none|nothing|empty|no(?: finite)? [a-z]+", re.IGNORECASE)
_COUNTS = {
    "simple": 1,
    "once": 1,
    "double": 2,
    "twice": 2,
    "two": 2,
    "triple": 3,
    "thrice": 3,
    "three": 3,
    "four": 4,
}
_COUNTED = re.compile(r"[\dij] ?\(\d+\)")
_SPAN = re.compile(
    r"\s*(?:\\(?:operatorname|mathrm)\{|\\)?(?:span|im|range|col)\}?\s*(?=[({\[])|\s*span +", re.IGNORECASE
)
_BETWEEN_ITEMS = r"[,;\n]|\b(?:and|or)\b"


def read_list(reader: MatrixReader, source: object, part: Part) -> list[sp.Expr]:
    """a ± b stands for two values, and a value with a multiplicity for so many."""
    if isinstance(source, Mapping):  # as from SymPy's eigenvals
        source = [x for x, count in source.items() for _ in range(_multiplicity(reader, count, part))]
    if isinstance(source, list | tuple | str) and _NOTHING.fullmatch(str(source).strip()):
        return []
    if not isinstance(source, str):
        pairs = leaves_changed(source, lambda x: re.sub(r"\+/?-", "±", x) if isinstance(x, str) else x)
        return _both_signs(reader, pairs, part)
    if _COUNTED.search(source):
        raise InputError(f"{part.name}: a multiplicity in brackets is not read. List the value that often.")
    source = reader.formulas.with_points(source)
    values: list[sp.Expr] = []
    last: list[sp.Expr] = []
    inner = inside(source, "{(") or source
    is_listed = (
        re.search(r"[,\n]|\b(?:and|or)\b", outline(inner))
        or MULTIPLICITY.search(inner)
        or not re.search(r"; *\S+ +\S", inner)
    )
    for item in items(inner, _BETWEEN_ITEMS) if is_listed else [inner]:
        written, count = _with_count(item, len(reader.formulas.problem.rows.get("A", ())))
        if written:
            last = _both_signs(reader, written, part)
            values += last
        values += last * (count - 1)
    return values


def _with_count(item: str, order: int) -> tuple[str, int]:
    """An item without the words for its multiplicity, and that multiplicity."""
    for start in (gap.end() for gap in re.finditer(r"^|\s+|(?=\()", outline(item))):
        words = item[start:].strip()
        said = MULTIPLICITY.fullmatch(inside(words, "(") or words)
        if said and (inside(words, "(") or not words.startswith("*")):
            # "Repeated" does not say how often, unless there is room for no more than two.
            word = next(filter(None, said.groups()), "twice" if order <= 2 else "once").lower().split()[-1]
            count = int(word) if word.isdigit() and len(word) < 4 else _COUNTS.get(word, 0)
            if not 0 < count <= max(order, 4):
                raise InputError(f"{quoted(words)} is no multiplicity in a system of order {order}.")
            return item[:start].strip(), count
    return item, 1


def _both_signs(reader: MatrixReader, source: object, part: Part) -> list[sp.Expr]:
    upper, lower = (reader.matrix(source, part, sign) for sign in "+-")
    if 1 not in upper.shape:
        raise InputError(f"{part.name} must be a list, such as [-1, -2], and is a matrix.")
    return [value for pair in zip(upper, lower) for value in dict.fromkeys(pair)]


def _multiplicity(reader: MatrixReader, source: object, part: Part) -> int:
    count = reader.scalar(source, part)
    if not (count.is_Integer and 0 <= count <= len(reader.formulas.problem.rows["A"])):
        raise InputError(f"{part.name}: {quoted(source)} is no multiplicity. Give a list of the values.")
    return int(count)


def read_polynomial(reader: MatrixReader, source: object, part: Part) -> sp.Expr:
    """A formula, or the coefficients from the highest power down."""
    matrix, s = reader.matrix(source, part), reader.formulas.problem.frequency
    if len(matrix) == 1:
        return matrix[0]
    if 1 not in matrix.shape or matrix.has(s):
        raise InputError(f"{part.name} must be a polynomial, such as (s + 1)^2, and is a matrix.")
    return sp.Add(*(c * s**i for i, c in enumerate(reversed(list(matrix)))))


def read_vectors(reader: MatrixReader, source: object, part: Part) -> sp.Matrix:
    """The columns of a matrix, from itself, from a list of vectors or from their span."""
    if not isinstance(source, str):
        return reader.matrix(source, part)
    order = len(reader.formulas.problem.rows["A"])
    if span := _SPAN.match(source):
        source = source[span.end() :]
    inner = inside(source, "{(")
    if (
        inner is not None
        and (span or source.startswith("{"))
        and (re.search(r"[(\[e]|\\begin", inner) or inner.strip() == "0")
    ):
        source = inner
    if compact(source) in ("", "0"):
        return sp.Matrix([0])
    if compact(source) == f"R^{order}":
        return sp.eye(order)
    written = items(source, _BETWEEN_ITEMS)
    if not all(re.search(r"[(\[]|\\begin|^e_?\{?[\d₁-₉]", x) for x in written) or "\n" in source:
        return reader.matrix(source, part)
    vectors = []
    for text in written:
        unit = re.fullmatch(r"e(\d+)", compact(text))
        is_unit = unit and 0 < int(unit[1]) <= order and unit[0] not in reader.formulas.definitions
        vector = sp.eye(order).col(int(unit[1]) - 1) if unit and is_unit else reader.matrix(text, part)
        vectors.append(vector.T if vector.rows == 1 else vector)
    if len({vector.rows for vector in vectors}) > 1:
        raise InputError(f"{part.name}: the vectors have different lengths.")
    return sp.Matrix.hstack(*vectors)


def read_word(source: object, part: Part) -> str:
    word = " ".join(words_of(str(source)))
    word = vocabulary.SAME_WORDS.get(word, word)
    if "true" in part.words:
        word = {part.name: "true", f"not {part.name}": "false", f"un{part.name}": "false"}.get(word, word)
    if word not in part.words:  # the nearest word to "stable" is "unstable", so none is suggested
        raise InputError(f"{part.name} cannot be {quoted(source)}; choose one of {', '.join(part.words)}")
    return word


def read_key(reader: MatrixReader, source: object, part: Part) -> sp.Expr:
    """A key only names an eigenvalue, so its decimals may always be rounded."""
    return reader.with_marks(True).scalar(source, part)


def read_table(reader: MatrixReader, source: object, part: Part, values: Sequence[sp.Expr]) -> Table:
    """Rows that are keyed by eigenvalue, or one for each of `values`, or one for all."""
    source = _unpacked(reader.formulas.with_points(source), part) if isinstance(source, str) else source
    if isinstance(source, Mapping) and source:
        return [(read_key(reader, key, part), read_row(reader, row, part)) for key, row in source.items()]
    rows = list(source) if isinstance(source, list | tuple) else [source]
    if part.kind == "rows" and not any(isinstance(x, list | tuple) for x in rows):
        rows = [source]
    if len(rows) == 1:
        return [(None, read_row(reader, rows[0], part))]
    distinct = list(dict.fromkeys(values))
    upper = [
        x for i, x in enumerate(distinct) if not (i and x.is_number and x == sp.conjugate(distinct[i - 1]))
    ]
    keys = next((keys for keys in (values, distinct, upper) if rows and len(keys) == len(rows)), None)
    if keys is None:
        raise InputError(
            f"{part.name} has {len(rows)} rows. "
            "Give eigenvalues too, one for each row, or key the rows by eigenvalue."
        )
    return [(key, read_row(reader, row, part)) for key, row in zip(keys, rows)]


def read_row(reader: MatrixReader, row: object, part: Part) -> Row:
    if part.kind == "words":
        return read_word(row, part)
    if part.kind == "quantities":
        unitless = re.sub(r"(?<=\d) +s$", "", row) if isinstance(row, str) else row
        return reader.scalar(unitless, part)
    numbers = reader.with_marks(False).matrix(row, part)
    if not all(x.is_Integer for x in numbers):
        raise InputError(f"{part.name} takes whole numbers, found {quoted(row)}.")
    return tuple(map(int, numbers))


def _unpacked(text: str, part: Part) -> object:
    """A table that is typed as text: JSON, or [2 3 4; 1]."""
    try:
        return json_value(text, part.name)
    except InputError:
        if text.lstrip().startswith("{"):
            raise
    text = inside(text, "[") or text
    if part.kind == "rows":
        return [re.split(r"[,\s]+", row.strip()) for _, row in cut(text, ";")]
    has_spaces = part.kind == "counts" or all(word in part.words for word in text.split())
    return items(text, _BETWEEN_ITEMS + ("|(?<!and) +(?!and)" if has_spaces else ""))
