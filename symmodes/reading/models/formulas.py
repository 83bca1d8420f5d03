"""Evaluates formulas in s or z without letting SymPy cancel a factor, and MATLAB's tf, zpk and their kin."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import sympy as sp

from symmodes.algebra.expr import symbols
from symmodes.errors import InputError
from symmodes.reading.limits import MAX_EXPANDED_TERMS, MAX_ORDER, check_order, too_large
from symmodes.reading.meaning.evaluation import Interpreter
from symmodes.reading.models.fractions import Delay, Lowest, evaluated
from symmodes.reading.models.mentions import DELAY
from symmodes.reading.syntax.tree import Node
from symmodes.reading.vocabulary import arithmetic
from symmodes.reading.vocabulary.functions import function_key
from symmodes.reading.vocabulary.scope import Scope
from symmodes.reading.vocabulary.values import Entry, Grid, Value, as_grid, derived

MAKERS = ("tf", "zpk", "transferfunction", "zerospolesgain", "lti", "dlti")
JOINERS = ("series", "parallel", "feedback")


def quotient(top: sp.Expr, bottom: sp.Expr) -> sp.Expr:
    if evaluated(bottom) == 0:
        raise InputError("division by zero")
    return sp.Mul(top, sp.Pow(bottom, -1, evaluate=False), evaluate=False)


def from_coefficients(top: Sequence[sp.Expr], bottom: Sequence[sp.Expr], variable: sp.Symbol) -> sp.Expr:
    """The coefficients run from the highest power down."""
    if max(len(top), len(bottom)) > MAX_ORDER + 1:
        raise too_large("the degree", MAX_ORDER)
    return quotient(*(sp.Add(*(c * variable**i for i, c in enumerate(x[::-1]))) for x in (top, bottom)))


def from_roots(
    zeros: Sequence[sp.Expr], poles: Sequence[sp.Expr], gain: sp.Expr, variable: sp.Symbol
) -> sp.Expr:
    if max(len(zeros), len(poles)) > MAX_ORDER:
        raise too_large("the degree", MAX_ORDER)
    top, bottom = ([variable - root for root in roots] for roots in (zeros, poles))
    return quotient(sp.Mul(gain, *top, evaluate=False), sp.Mul(*bottom, evaluate=False))


def ungrouped(node: Node) -> Node:
    return ungrouped(node.parts[0]) if node.kind in ("group", "times") else node


class FormulaInterpreter(Interpreter):
    """`moving` holds the names whose values have the `frequency` in them. `period` is from tf(…, Ts)."""

    def __init__(self, text: str, scope: Scope, frequency: sp.Symbol) -> None:
        super().__init__(text, scope)
        self.frequency = frequency
        self.moving: set[str] = set()
        self.period: sp.Expr | None = None

    def moves(self, node: Node) -> bool:
        if node.kind == "name":
            return node.text in self.moving
        return (node.kind == "call" and function_key(node.text) in MAKERS) or any(map(self.moves, node.parts))

    def _name(self, node: Node) -> Value:
        if node.text in self.moving and self.bindings[node.text].work > MAX_EXPANDED_TERMS:
            raise too_large(node.text, MAX_EXPANDED_TERMS, "terms when written out")
        return super()._name(node)

    def _negative(self, node: Node) -> Value:
        if not self.moves(node):
            return super()._negative(node)
        return _entrywise(_product, [Entry(sp.S.NegativeOne), self.value(node.parts[0])])

    def _sum(self, node: Node) -> Value:
        if not self.moves(node):
            return super()._sum(node)
        return _total([self.value(term) for term in node.parts])

    def _inverse(self, node: Node) -> Value:
        if not self.moves(node):
            return super()._inverse(node)
        divisor = self.entry(node.parts[0])
        return derived(quotient(sp.S.One, divisor.value), divisor)

    def _product(self, node: Node) -> Value:
        if not self.moves(node):
            return super()._product(node)
        return self._in_series([self.value(factor) for factor in node.parts])

    def _in_series(self, values: list[Value]) -> Value:
        grids = [value for value in values if isinstance(value, Grid) and value.shape != (1, 1)]
        numbers = [as_grid(value).rows[0][0] for value in values if as_grid(value).shape == (1, 1)]
        while len(grids) > 1:
            right, left = grids.pop(), grids.pop()
            if left.shape[1] != right.shape[0]:
                raise InputError("the sizes of these transfer matrices do not fit for a product")
            self._spend(10 * left.shape[0] * left.shape[1] * right.shape[1])
            columns = right.transposed().rows
            grids.append(Grid([[_dot(row, column) for column in columns] for row in left.rows]))
        return _entrywise(_product, [*numbers, *grids])

    def _power(self, node: Node) -> Value:
        if not self.moves(node):
            return super()._power(node)
        if self.moves(node.parts[1]):
            raise InputError(DELAY)
        base, exponent = self.entry(node.parts[0]), self.entry(node.parts[1]).value
        if not exponent.is_Integer:
            raise InputError(f"a transfer function has only whole powers of {self.frequency}")
        if abs(exponent) > MAX_ORDER:
            raise too_large("the degree", MAX_ORDER)
        arithmetic.power(evaluated(base.value), exponent)  # for the limits, and for a division by zero
        power = sp.Pow(base.value, exponent, evaluate=False)
        if base.value == symbols.z and exponent < 0:
            power = Delay(power)
        return derived(power, base)

    def _call(self, node: Node) -> Value:
        key = function_key(node.text)
        if key in MAKERS:
            return self._made(key, node)
        if key == "conv" and len(node.parts) == 2:
            return _convolved(*(self._numbers(part) for part in node.parts))
        if key == "minreal" and len(node.parts) == 1:
            return as_grid(self.value(node.parts[0])).mapped(lambda x: derived(Lowest(x.value), x))
        if key in JOINERS:
            return self._joined(key, node)
        if key == "exp" and self.moves(node):
            raise InputError(DELAY)
        return super()._call(node)

    def _numbers(self, node: Node) -> list[Entry]:
        if node.kind == "list" and not node.parts:
            return []
        grid = as_grid(self.value(node))
        if 1 not in grid.shape or self.moves(node):
            raise InputError(
                "a list of numbers is needed here, as in tf([1 3], [1 3 2]); for several, [tf(…), tf(…)]"
            )
        return [entry for row in grid.rows for entry in row]

    def _made(self, key: str, node: Node) -> Entry:
        if any("delay" in part.text.lower() for part in node.parts):
            raise InputError(DELAY)
        parts = [
            part.parts[0] if part.kind == "keyword" and part.text == "dt" else part for part in node.parts
        ]
        if parts and parts[0].kind == "string":
            count, made = 1, Entry(self.frequency)
        else:
            is_roots = key in ("zpk", "zerospolesgain") or (
                key.endswith("lti") and positional_count(node) == 3
            )
            count = 3 if is_roots else 2
            if len(parts) < count:
                raise InputError("write tf(numerator, denominator) or zpk(zeros, poles, gain)")
            lists = [self._numbers(part) for part in parts[:count]]
            values = [[entry.value for entry in entries] for entries in lists]
            if is_roots:
                formula = from_roots(values[0], values[1], self.entry(parts[2]).value, self.frequency)
            else:
                formula = from_coefficients(values[0], values[1], self.frequency)
            made = derived(formula, *(entry for entries in lists for entry in entries))
        if len(parts) > count + 1 or any(part.kind in ("string", "keyword") for part in parts[1:]):
            raise InputError(f"the options of {node.text} are not read; give only a sampling period after it")
        self._take_period(parts[count] if len(parts) > count else None, node)
        return made

    def _take_period(self, node: Node | None, call: Node) -> None:
        if is_sampled(call) != (self.frequency == symbols.z):
            raise InputError("continuous and discrete time are mixed; give every part a period, or none")
        if node is None or node.text in ("True", "None") or (period := self.entry(node).value) in (0, -1):
            return
        if period.is_negative or self.period not in (None, period):
            raise InputError("every part must have the same, positive sampling period")
        self.period = period

    def _joined(self, key: str, node: Node) -> Value:
        if key == "feedback":
            forward, back, sign = self.loop_of(node)
            path, other = self.entry(forward), self.entry(back)
            loop = _total([Entry(sp.S.One), _product([Entry(-sign), self.entry(forward), other])])
            return derived(quotient(path.value, as_grid(loop).rows[0][0].value), path, other)
        if len(node.parts) < 2:
            raise InputError(f"{key} joins two systems, as in {key}(G1, G2)")
        values = [self.value(part) for part in node.parts]
        return self._in_series(values[::-1]) if key == "series" else _total(values)

    def loop_of(self, call: Node) -> tuple[Node, Node, sp.Expr]:
        """The forward path of feedback(G, H, sign), the way back, and the sign."""
        sign = self.entry(call.parts[2]).value if len(call.parts) == 3 else sp.S.NegativeOne
        if not 1 <= len(call.parts) <= 3 or sign not in (1, -1):
            raise InputError("write feedback(G, H), or feedback(G, H, +1) for positive feedback")
        return call.parts[0], call.parts[1] if call.parts[1:] else Node("number", call.at, "1"), sign


def positional_count(call: Node) -> int:
    return sum(part.kind != "keyword" for part in call.parts)


def is_sampled(call: Node) -> bool:
    """Whether a call of one of the `MAKERS` is in discrete time."""
    key, parts = function_key(call.text), call.parts
    if parts and parts[0].kind == "string":
        return parts[0].text[1:-1] == "z"
    count = 3 if key in ("zpk", "zerospolesgain", "lti") else 2
    steps = [x.parts[0] for x in parts if x.kind == "keyword" and x.text == "dt"] or parts[count:][:1]
    return key == "dlti" or any(
        x.kind not in ("string", "keyword") and x.text not in ("0", "None") for x in steps
    )


def _product(entries: Sequence[Entry]) -> Entry:
    return derived(sp.Mul(*(entry.value for entry in entries), evaluate=False), *entries)


def _sum(entries: Sequence[Entry]) -> Entry:
    return derived(sp.Add(*(entry.value for entry in entries), evaluate=False), *entries)


def _dot(row: Sequence[Entry], column: Sequence[Entry]) -> Entry:
    return _sum([_product(pair) for pair in zip(row, column)])


def _total(values: list[Value]) -> Value:
    if len({as_grid(value).shape for value in values}) > 1:
        raise InputError("only transfer matrices of one size can be added")
    return _entrywise(_sum, values)


def _entrywise(join: Callable[[Sequence[Entry]], Entry], values: Sequence[Value]) -> Value:
    """The matrices have one size, and a single value goes with every entry."""
    grid = next((value for value in values if isinstance(value, Grid)), None)

    def at(i: int, j: int) -> Entry:
        return join([value.rows[i][j] if isinstance(value, Grid) else value for value in values])

    if grid is None:
        return at(0, 0)
    return Grid([[at(i, j) for j in range(grid.shape[1])] for i in range(grid.shape[0])])


def _convolved(first: list[Entry], second: list[Entry]) -> Grid:
    check_order(len(first) + len(second) - 2)
    terms: list[list[sp.Expr]] = [[] for _ in range(max(len(first) + len(second) - 1, 1))]
    for i, a in enumerate(first):
        for j, b in enumerate(second):
            terms[i + j].append(arithmetic.multiply([a.value, b.value]))
    return Grid([[derived(arithmetic.add(each), *first, *second) for each in terms]], flat=True)
