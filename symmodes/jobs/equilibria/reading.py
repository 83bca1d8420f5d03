"""Reads a list of equilibria, as a student writes it."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace

import sympy as sp

from symmodes.errors import InputError
from symmodes.jobs.equilibria.model import Model
from symmodes.reading.intake import Intake
from symmodes.reading.models.dynamics import Dynamics
from symmodes.reading.places import quoted
from symmodes.reading.problem import Problem

RawPoint = Mapping[object, object] | Sequence[object]

_NONE = re.compile(r"(there is )?(none|no( real)? equilibri(um|a))\.?|\[\s*\]|\{\s*\}|∅", re.IGNORECASE)
_HEADING = re.compile(
    r"^\s*(?:(?:the(?:re)? [\w ]*equilibri[\w ]*)?:|\([^()=]*\)\s*(?:=|∈|in\b))", re.IGNORECASE
)
_LETTERS = r"(?:whole numbers? |integers? |real )?\w+'*(?:(?:,| and) (?!any)\w+'*)*"
_RANGE = re.compile(
    rf",? (?:for (?:any|all|every) {_LETTERS}(?: and any {_LETTERS})?|where \w+ is (?:an|any) integer"
    r"|\w+ ?(?:∈|in) ?[ℤZ])(?: with (?P<condition>.*))?\.?$"
)
_ROOT_NAME = re.compile(r"^Here ξ.*", re.MULTILINE)
_ROUNDED = re.compile(r"=(?P<exact>[^=≈,;]*)≈(?P<decimal>[^,;]*)")
_WORD_BREAK = re.compile(r"\s+(?:and|or)\s+|\s{3,}")
CONDITIONS = "with"
"""The key of a family's conditions, each a quantity and how it compares with 0."""

_PLUS_MINUS = re.compile(r"±|\+/-|\\pm\b")


def read_points(
    source: object, problem: Problem, scalar: Callable[[object], sp.Expr]
) -> list[dict[str, object]]:
    """For each point, the values by name. A letter that is no parameter makes the point a family."""
    model = Model(problem)
    naming = Dynamics(model.states, (), (), model.inputs, (), (), problem.discrete)
    with_variables = replace(problem, rows={**problem.rows, "variables": (model.variables,)}, assumptions=())

    def value(raw: object) -> sp.Expr:
        exact = Intake(with_variables).scalar(raw, "points")
        return scalar(raw) if exact.free_symbols <= problem.parameters else exact

    def named(raw: RawPoint) -> dict[str, object]:
        if isinstance(raw, Mapping):
            return {naming.variable(name).name: value(x) for name, x in raw.items()}
        if len(raw) not in (len(model.states), len(model.variables)):
            names = ", ".join(problem.labels.states)
            raise InputError(f"points: each point needs a value for each of {names}; found {quoted(raw)}.")
        return {variable.name: value(x) for variable, x in zip(model.variables, raw)}

    points = []
    for part, stated in _with_conditions(source):
        facts = (
            Intake(with_variables, stated).problem(problem.job, {}, problem.time).assumptions
            if stated
            else ()
        )
        conditions = [(fact.lhs - fact.rhs, fact.rel_op) for fact in facts]
        points += [{**named(raw), CONDITIONS: conditions} for raw in _raw_points(part, len(model.states))]
    return points


def _with_conditions(source: object) -> Iterator[tuple[object, str]]:
    """The source in parts, each with what is said after "for any x with"."""
    if not isinstance(source, str):
        yield source, ""
        return
    text = _HEADING.sub("", source).strip()
    if "\n\n" in text:  # as we print it: a point to a paragraph, which may be wrapped
        text = "\n".join(" ".join(paragraph.split()) for paragraph in text.split("\n\n"))
    for line in _split(_ROOT_NAME.sub("", text), ";\n"):
        found = _RANGE.search(line)
        yield (line[: found.start()], found["condition"] or "") if found else (line, "")


def _raw_points(source: object, order: int) -> list[RawPoint]:
    source = getattr(source, "points", source)
    source = source.tolist() if hasattr(source, "tolist") else source
    if isinstance(source, str):
        return [] if _NONE.fullmatch(source.strip()) else list(_from_text(source, order))
    if isinstance(source, Mapping):
        return [source]
    members = list(source) if isinstance(source, list | tuple | set) else [source]
    if (
        order > 1
        and members
        and not any(isinstance(x, Mapping | list | tuple) or "," in str(x) for x in members)
    ):
        return [members]
    points: list[RawPoint] = []
    for member in members:
        if isinstance(member, str | Mapping):
            points += _raw_points(member, order)
        else:
            points.append(list(member) if isinstance(member, list | tuple) else [member])
    return points


def _split(text: str, breaks: str) -> list[str]:
    """At those of the `breaks` that stand in no brackets."""
    pieces, depth = [""], 0
    for character in text:
        depth += (character in "([{") - (character in ")]}")
        if character in breaks and depth == 0:
            pieces.append("")
        else:
            pieces[-1] += character
    return [piece.strip() for piece in pieces if piece.strip()]


def _inside(text: str) -> str | None:
    """What is between the brackets that enclose the whole text, if some do."""
    depth = 0
    for place, character in enumerate(text):
        depth += (character in "([{") - (character in ")]}")
        if depth == 0:
            return text[1:-1] if 0 < place == len(text) - 1 else None
    return None


def _from_text(text: str, order: int) -> Iterator[RawPoint]:
    text = _ROUNDED.sub(lambda found: "=" + found["decimal" if "ξ" in found["exact"] else "exact"], text)
    text = _WORD_BREAK.sub(lambda gap: "\n" if "\n" in gap[0] else ",", text.replace("≈", "="))
    text = text.strip().rstrip(".")
    for point in _assigned(text) if "=" in text else _tuples(text, order):
        texts = list(point.values() if isinstance(point, Mapping) else point)
        for sign in "+-" if any(_PLUS_MINUS.search(str(x)) for x in texts) else "+":
            signed = [_PLUS_MINUS.sub(sign, str(x)) for x in texts]
            yield dict(zip(point, signed)) if isinstance(point, Mapping) else list(signed)


def _assigned(text: str) -> Iterator[RawPoint]:
    """x = 0, y = 0; x = 1, y = 2. A name that comes again starts the next point."""
    for line in _split(text, ";\n"):
        point: dict[object, object] = {}
        name = ""
        for piece in _split(_inside(line) or line, ","):
            left, equals, right = piece.partition("=")
            if not equals and len(point) != 1:
                raise InputError(f"points: {quoted(piece)} has no name. Write each point as x = 0, y = 1.")
            name, value = (left.strip(), right) if equals else (name, left)
            if name in point:
                yield point
                point = {}
            point[name] = value
        yield point


def _tuples(text: str, order: int) -> Iterator[RawPoint]:
    """(0, 0), (1, 2); or a matrix with a row for each point."""
    pieces = _split(text, ",;\n")
    inner = _inside(text)
    if len(pieces) == 1 and inner is not None:
        members = _split(inner, ",;\n")
        if order == 1 or all(_inside(member) for member in members):
            yield from _tuples(inner, order)
        else:
            rows = [_split(row, "," if "," in row else " ") for row in _split(inner, ";\n")]
            is_column = len(rows) == order and all(len(row) == 1 for row in rows)
            yield from [[row[0] for row in rows]] if is_column else map(list, rows)
    elif order > 1 and not all(map(_inside, pieces)):
        yield from (list(_split(line, ",")) for line in _split(text, ";\n"))
    else:
        for piece in pieces:
            yield from _tuples(piece, order) if _inside(piece) else [[piece]]
