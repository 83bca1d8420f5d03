"""Assumptions about parameters, as text or SymPy relations, read into unevaluated relations."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import sympy as sp

from symmodes.errors import InputError
from symmodes.reading.limits import check_length
from symmodes.reading.meaning.evaluation import Interpreter
from symmodes.reading.places import fault, quoted, suggestion
from symmodes.reading.sources.objects import exact_expression
from symmodes.reading.syntax.tokens import CLOSERS, Token, tokenize
from symmodes.reading.vocabulary.scope import IMAGINARY_UNITS, Scope
from symmodes.reading.vocabulary.spelling import normalised

_RELATIONS = {"<": sp.Lt, "<=": sp.Le, ">": sp.Gt, ">=": sp.Ge, "=": sp.Eq, "==": sp.Eq, "!=": sp.Ne}
_NAMED_RELATIONS = {"Eq": "=", "Ne": "!=", "Lt": "<", "Le": "<=", "Gt": ">", "Ge": ">="}
_SIGNS = {"positive": ">", "negative": "<", "nonnegative": ">=", "nonpositive": "<=", "nonzero": "!="}
_PROPERTIES = (*_SIGNS, "real", "complex")
_PARTS = ("re", "im", "arg", "conj", "conjugate")
_OPERANDS = ("name", "number")
_FILLERS = ("is", "are", "strictly")
_EXAMPLES = "write it as 'k > 0', '0 < zeta < 1', 'k^2 = 4*m*g' or 'k positive'"


class _Clause(NamedTuple):
    """A chain of sides with the signs between them, or one side with properties such as 'real'."""

    sides: list[list[Token]]
    signs: list[str]
    properties: list[str]
    is_call: bool = False


def read_assumptions(assume: object, scope: Scope) -> list[sp.Rel]:
    """The relations that the assumptions state. Names that they declare are entered in the scope."""
    items = list(assume) if isinstance(assume, (list, tuple, set, frozenset)) else [assume]
    texts = {item: _Text(item, scope) for item in items if isinstance(item, str)}
    # Declarations come first, since 'z complex' decides which symbol z is in every relation.
    for text in texts.values():
        text.declare_complex()
    for text in texts.values():
        text.declare_constants()
    found = (texts[item].relations() if isinstance(item, str) else _from_sympy(item, scope) for item in items)
    return [relation for relations in found for relation in relations]


def _from_sympy(item: object, scope: Scope) -> Iterator[sp.Rel]:
    if isinstance(item, sp.And):
        for part in item.args:
            yield from _from_sympy(part, scope)
    elif isinstance(item, sp.Rel):
        yield item.func(*(exact_expression(side, scope).value for side in item.args), evaluate=False)
    elif isinstance(item, sp.AppliedPredicate) and item.function.name in (*_SIGNS, "real"):
        if item.function.name in _SIGNS:
            subject = exact_expression(item.arguments[0], scope).value
            yield _RELATIONS[_SIGNS[item.function.name]](subject, sp.S.Zero, evaluate=False)
    elif isinstance(item, bool):
        raise InputError(f"Python has turned this assumption into {item}; write it as text, such as 'k != 0'")
    elif item is sp.false:
        raise InputError("this assumption is false: it contradicts what its symbols were created with")
    elif item is not sp.true and item is not None:
        raise InputError(f"a {type(item).__name__} is not an assumption; {_EXAMPLES}")


class _Text:
    """The clauses of one text."""

    def __init__(self, text: str, scope: Scope) -> None:
        check_length(text)
        self.text = normalised(text)
        self.scope = scope
        self.clauses = list(self._clauses(tokenize(self.text)[:-1]))

    def declare_complex(self) -> None:
        for clause in self.clauses:
            if "complex" in clause.properties:
                self.scope.declare(clause.sides[0][0].text, real=False)

    def declare_constants(self) -> None:
        """An assumption about i, j, I or e makes it a parameter; the i of 2i and the e of e^x stay."""
        for side in (side for clause in self.clauses if self._is_real(clause) for side in clause.sides):
            for index, token in enumerate(side):
                in_number = index > 0 and side[index - 1].kind == "number" and not token.spaced
                is_base = any(following.kind == "^" for following in side[index + 1 : index + 2])
                if (token.text in IMAGINARY_UNITS and not in_number) or (token.text == "e" and not is_base):
                    self.scope.declare(token.text)

    def _is_real(self, clause: _Clause) -> bool:
        """Whether the clause is about real numbers alone, and so can hold no imaginary unit."""
        names = {token.text for side in clause.sides for token in side if token.kind == "name"}
        has_parts = any(name.lower() in _PARTS and not self.scope.knows(name) for name in names)
        known = (self.scope.declare(name) for name in names if self.scope.knows(name))
        is_complex = clause.signs in (["="], ["=="], ["!="]) and any(s.is_real is None for s in known)
        return not (clause.is_call or has_parts or is_complex)

    def relations(self) -> Iterator[sp.Rel]:
        for clause in self.clauses:
            sides = [self._value(side) for side in clause.sides]
            for sign, (left, right) in zip(clause.signs, pairwise(sides)):
                yield _RELATIONS[sign](left, right, evaluate=False)
            for word in clause.properties:
                if word in _SIGNS:
                    yield _RELATIONS[_SIGNS[word]](sides[0], sp.S.Zero, evaluate=False)

    def _value(self, side: list[Token]) -> sp.Expr:
        evaluator = Interpreter(self.text, self.scope)
        end = Token("end", "", side[-1].end, side[-1].end)
        return evaluator.entry(evaluator.parser([*side, end]).scalar()).value

    def _clauses(self, tokens: list[Token]) -> Iterator[_Clause]:
        for token in tokens:
            if token.text == "<-":
                raise fault("put the minus next to its number, as in k < -1", self.text, token.at)
            if token.kind == "|" or token.text.lower() in ("or", "not"):
                raise fault(
                    "'or', 'not' and bars are not read; state what holds, or use abs(x)", self.text, token.at
                )
        if tokens and tokens[0].kind == "[" and tokens[-1].kind == "]":
            tokens = tokens[1:-1]
        elif [token.text for token in (*tokens[:2], *tokens[-1:])] == ["And", "(", ")"]:
            tokens = tokens[2:-1]
        waiting: list[list[Token]] = []  # the a and b of 'a, b, c > 0'
        previous: _Clause | None = None
        pieces, separators = _split(tokens, (",", ";", "\n", "&", "and"))
        for piece, separator in zip(pieces, ["", *separators]):
            if not piece:
                continue
            clause = self._clause(piece)
            if clause.signs or clause.properties:
                if separator == "," and previous is not None:
                    self._refuse_shared_bounds(previous, clause)
                if not clause.sides[0]:  # 'k real and positive'
                    if previous is None or waiting:
                        raise fault(f"this names no parameter; {_EXAMPLES}", self.text, piece[0].at)
                    clause = clause._replace(sides=previous.sides[:1])
                for subject in (*waiting, clause.sides[0]):
                    yield self._checked(clause._replace(sides=[subject, *clause.sides[1:]]))
                waiting, previous = [], clause
            else:
                waiting.append(piece)
        if waiting:
            word = waiting[0][-1]
            remedy = suggestion(word.text, _PROPERTIES) or f"; {_EXAMPLES}"
            raise fault(f"this is not an assumption that can be read{remedy}", self.text, word.at)

    def _clause(self, tokens: list[Token]) -> _Clause:
        outer, inner = (_split(part, tuple(_RELATIONS))[1] for part in (tokens, tokens[1:-1]))
        if tokens[0].kind + tokens[-1].kind == "()" and inner and not outer:
            tokens = tokens[1:-1]
        if (
            tokens[0].text in _NAMED_RELATIONS
            and len(tokens) > 3
            and tokens[1].kind + tokens[-1].kind == "()"
        ):
            clause = _Clause(_split(tokens[2:-1], (",",))[0], [_NAMED_RELATIONS[tokens[0].text]], [], True)
        else:
            clause = _Clause(*_split(tokens, tuple(_RELATIONS)), [])
        if clause.signs:
            if not all(clause.sides) or len(clause.sides) != len(clause.signs) + 1:
                raise fault(f"a side of this relation is missing; {_EXAMPLES}", self.text, tokens[0].at)
            for side in clause.sides[1:-1]:
                for before, token in pairwise(side):
                    if token.spaced and token.kind in _OPERANDS and before.kind in _OPERANDS:
                        raise fault("put a comma between assumptions, or * in a product", self.text, token.at)
            return clause
        subject: list[Token] = []
        for token in tokens:
            word = token.text.lower()
            if word in _PROPERTIES:
                while subject[-1:] and subject[-1].text in ("-", "non"):
                    word = "non" + word if subject.pop().text == "non" else word
                clause.properties.append(word)
            elif word == "zero" and [t.text for t in subject[-2:]] == ["non", "-"]:
                del subject[-2:]
                clause.properties.append("nonzero")
            elif word not in _FILLERS or not subject:
                subject.append(token)
        return clause._replace(sides=[subject])

    def _checked(self, clause: _Clause) -> _Clause:
        subject = clause.sides[0]
        for word in clause.properties:
            is_name = len(subject) == 1 and subject[0].kind == "name"
            is_list = len(subject) > 1 and all(token.kind == "name" for token in subject)
            if word not in _PROPERTIES or is_list or (word not in _SIGNS and not is_name):
                raise fault(
                    f"{quoted(word)} must follow names that commas separate", self.text, subject[0].at
                )
        return clause

    def _refuse_shared_bounds(self, first: _Clause, second: _Clause) -> None:
        if len(first.signs) != 1 or len(second.signs) != 1 or first.signs[0][0] != second.signs[0][0]:
            return
        kinds = [side[-1].kind for side in (*first.sides, *second.sides)]
        if kinds == ["number", "name", "name", "number"] and first.signs[0][0] in "<>":
            message = (
                "0 < a, b < 1 may bound both names or one each; write a chain for each, or join with 'and'"
            )
            raise fault(message, self.text, second.sides[0][0].at)


def _split(tokens: list[Token], separators: tuple[str, ...]) -> tuple[list[list[Token]], list[str]]:
    """The runs of tokens between separators that stand outside brackets, and those separators."""
    pieces: list[list[Token]] = [[]]
    found, depth = [], 0
    for token in tokens:
        depth += (token.kind in CLOSERS) - (token.kind in CLOSERS.values())
        word = token.text if token.kind == "name" else token.kind
        if depth == 0 and word in separators:
            pieces.append([])
            found.append(word)
        else:
            pieces[-1].append(token)
    return pieces, found
