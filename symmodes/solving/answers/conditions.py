"""Reads a condition on the parameters or on the time: 0 < K < 6, K ∈ (0, 6), a ≠ 0 and b ≠ ±1."""

from __future__ import annotations

import re
from collections.abc import Callable
from itertools import pairwise

import sympy as sp
from sympy.logic.boolalg import Boolean

from symmodes.errors import InputError
from symmodes.reading.places import quoted
from symmodes.solving.answers.outline import cut, inside, items, outline

Scalar = Callable[[str], sp.Expr]

_OPERATORS = {"<": "<", ">": ">", "≤": "<=", "≥": ">=", "=": "==", "≠": "!="}
_ANY_RELATION = re.compile("[<>≤≥=≠∈∉]")
_INFINITY = re.compile(r"([-+]?) ?(?:∞|inf(?:inity|ty)?|oo)", re.IGNORECASE)
_IN_SIGNS = {
    r"\b(?:must|should|has to|needs to) be\b": "is",
    r"\bis (?=[<>≤≥≠])": "",
    r"(\S+) (?:is )?(?:strictly )?between (\S+) and (\S+)": r"\2 < \1 < \3",
    r"\b(?:is |are )?(?:strictly )?(?:greater|larger|bigger|more) than\b": ">",
    r"\b(?:is |are )?(?:strictly )?(?:less|smaller) than\b": "<",
    r"\b(?:is |are )?(?:not equal to|different from)\b": "≠",
    r"\b(?:is |are )?(?:non-? ?zero|not zero)\b": "≠ 0",
    r"\b(?:is |are )?non-? ?negative\b": "≥ 0",
    r"^(positive|negative) (\S+)$": r"\2 \1",
    r"\b(?:is |are )?(?:strictly )?positive\b": "> 0",
    r"\b(?:is |are )?(?:strictly )?negative\b": "< 0",
    r"\b(?:is )?in (?:the (?:open )?(?:interval|range) )?(?=[(\[\]{R])": "∈ ",
    r"(?<=∈) ?\]([^\[\]]*)\[": r" (\1)",
    r"\b(?:both|either)\b": "",
    "&": " and ",
}


def is_condition(text: str) -> bool:
    return _ANY_RELATION.search(_in_signs(text)) is not None


def _in_signs(text: str) -> str:
    for words, sign in _IN_SIGNS.items():
        text = re.sub(words, sign, text)
    return text.strip(" .")


def read_condition(text: str, scalar: Scalar) -> Boolean:
    """A comma is "and", which binds more tightly than "or"."""
    text = _in_signs(text)
    alternatives: list[str] = []
    for piece in items(text, r",?\s+or\b"):
        if alternatives and not _ANY_RELATION.search(piece):  # k = 1 or 2
            alternatives[-1] += f", {piece}"
        else:
            alternatives.append(piece)
    return sp.Or(*(_all_of(alternative, scalar) for alternative in alternatives))


def _all_of(text: str, scalar: Scalar) -> Boolean:
    clauses: list[str] = []
    subjects: list[str] = []
    for piece in items(text, r"[,;\n]|\band\b"):
        if _ANY_RELATION.search(piece):
            relation = _ANY_RELATION.search(outline(piece))
            clauses += [
                piece,
                *(name + piece[relation.start() :] for name in subjects if relation),
            ]  # a, b > 0
            subjects = []
        elif clauses and re.search("[=≠]", clauses[-1]) and not re.match(r"[^\W\d]", piece):  # k ≠ 0, 1
            clauses[-1] += f", {piece}"
        elif re.match(r"\\?[^\W\d]", piece):
            subjects.append(piece)
        else:
            raise InputError(
                f"{quoted(piece)} is in no relation. Write decimals with a point, as in K < 0.5."
            )
    if subjects or not clauses:
        raise InputError(f"{quoted(text)} is not a condition that can be read. Write it as in 0 < K < 6.")
    found = [_clause(clause, scalar) for clause in clauses]
    if len(found) > 1 and all(isinstance(x, sp.Eq) for x in found) and len({x.lhs for x in found}) == 1:
        return sp.Or(*found)  # for k = 0 and k = 1
    return sp.And(*found)


def _clause(text: str, scalar: Scalar) -> Boolean:
    if denied := re.match(r"not\b", text):
        return sp.Not(read_condition(text[denied.end() :], scalar))
    if not _ANY_RELATION.search(outline(text)) and (inner := inside(text)) is not None:
        return read_condition(inner, scalar)
    pieces = cut(text, _ANY_RELATION)
    if len(pieces) < 2 or not all(side.strip() for _, side in pieces):
        raise InputError(f"{quoted(text)} is not a condition that can be read. Write it as in 0 < K < 6.")
    if pieces[1][0] in "∈∉" and len(pieces) == 2:
        member = _membership(pieces[0][1], pieces[1][1], scalar)
        return member if pieces[1][0] == "∈" else sp.Not(member)
    return sp.And(*(_compared(left, sign, right, scalar) for (_, left), (sign, right) in pairwise(pieces)))


def _compared(left: str, sign: str, right: str, scalar: Scalar) -> Boolean:
    if sign not in _OPERATORS:
        raise InputError(f"{sign} cannot stand in a chain of relations. Join the two with 'and'.")
    for end, below in ((left, "-"), (right, "")):
        if infinite := _INFINITY.fullmatch(end.strip()):
            return sp.S((infinite[1].strip("+") == below) == (sign in "<≤"))
    values = [
        x
        for item in items(right, ",")
        for x in dict.fromkeys((item.replace("±", "+"), item.replace("±", "-")))
    ]
    if len(values) > 1 and sign not in "=≠":
        raise InputError(f"{sign} takes one bound, found {quoted(right.strip())}.")
    try:
        relations = [sp.Rel(scalar(left), scalar(value), _OPERATORS[sign]) for value in values]
    except TypeError:
        raise InputError(f"Only real values can be compared by {sign}.") from None
    return sp.Or(*relations) if sign == "=" else sp.And(*relations)


def _membership(subject: str, text: str, scalar: Scalar) -> Boolean:
    whole, *removed = items(text, r"∖|\\(?![A-Za-z])|(?<=R) ?-")
    if removed:
        return sp.And(
            _membership(subject, whole, scalar), *(~_membership(subject, x, scalar) for x in removed)
        )
    if len(union := items(text, r"∪|\bU\b")) > 1:
        return sp.Or(*(_membership(subject, x, scalar) for x in union))
    if whole == "R":
        return sp.true
    if whole[0] == "{":
        return _compared(subject, "=", whole[1:-1], scalar)
    ends = items(whole[1:-1], "[,;]")
    if len(ends) != 2 or whole[0] not in "([" or whole[-1] not in ")]":
        raise InputError(f"{quoted(whole)} is not an interval. Write it as in (0, 6).")
    above = _compared(ends[0], "≤" if whole[0] == "[" else "<", subject, scalar)
    return above & _compared(subject, "≤" if whole[-1] == "]" else "<", ends[1], scalar)
