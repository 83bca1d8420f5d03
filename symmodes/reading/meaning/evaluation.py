"""A parsed tree, turned into exact SymPy values. Only what is listed here can ever be called."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import sympy as sp

from symmodes.errors import InputError, LimitError, SymmodesError
from symmodes.reading import limits
from symmodes.reading.meaning import matrices
from symmodes.reading.meaning.calls import call_value
from symmodes.reading.meaning.inverses import inverse
from symmodes.reading.meaning.words import separated
from symmodes.reading.places import fault, pointed, quoted
from symmodes.reading.syntax.layout import Parser
from symmodes.reading.syntax.plain import plain_number
from symmodes.reading.syntax.tokens import Token, is_latex, tokenize
from symmodes.reading.syntax.tree import Node
from symmodes.reading.vocabulary import arithmetic, functions
from symmodes.reading.vocabulary.scope import IMAGINARY_NOTE, Scope
from symmodes.reading.vocabulary.spelling import fraction_parts
from symmodes.reading.vocabulary.values import (
    Entry,
    Grid,
    Value,
    checked_grid,
    derived,
    ragged_message,
    ragged_row,
)

_MATHEMATICA = re.compile(r"\A\s*\{|\{\{|\b(?:Sin|Cos|Sinh|Cosh|Sqrt)\[")
_ENTRYWISE_POWERS = re.compile(r"\b(?:np|numpy)\.|\b(?:array|matrix)\(|(?<![\w}^])\{\s*\{")


class Binding(NamedTuple):
    """What a script has assigned to a name, and the work that it stands for wherever it is used."""

    value: Value | SymmodesError
    work: int = 0


class Interpreter:
    """Evaluates the trees of one text, in the scope of one problem."""

    def __init__(
        self, text: str, scope: Scope, variable: sp.Symbol | None = None, latex: bool | None = None
    ) -> None:
        self.text = text
        self.latex = is_latex(text) if latex is None else latex
        self.scope = scope
        self.variable = variable
        self.bindings: dict[str, Binding] = {}
        self.bound: dict[str, sp.Symbol] = {}  # the variables of the sums and integrals that are open
        self.used: set[str] = set()
        self.work = 0
        self._function_depth = 0

    def parser(self, tokens: list[Token]) -> Parser:
        """A parser of these tokens that knows the names in use."""
        time = self.variable.name if self.variable is not None else None
        words = separated(tokens, self.text, self.knows, time, self.latex)
        return Parser(words, self.text, self.knows, time, self.latex)

    def value(self, node: Node) -> Value:
        try:
            self._spend(1)
            value: Value = getattr(self, f"_{node.kind}")(node)
            if isinstance(value, Grid) and node.kind not in ("list", "group"):
                self._spend(value.shape[0] * value.shape[1])
        except SymmodesError as error:
            raise pointed(error, self.text, node.at) from None
        return value

    def entry(self, node: Node) -> Entry:
        """The value of a node that must be a single number."""
        value = self.value(node)
        if isinstance(value, Entry):
            return value
        if value.shape != (1, 1):
            message = f"a single value is needed here, found a {matrices.size_text(value)} matrix"
            raise fault(message, self.text, node.at)
        return value.rows[0][0]

    def entry_with(self, node: Node, bound: Mapping[str, sp.Symbol]) -> Entry:
        """The value of a node in which some names are the variables of a sum or an integral."""
        outer = self.bound
        self.bound = {**outer, **bound}
        try:
            return self.entry(node)
        finally:
            self.bound = outer

    def knows(self, name: str) -> bool:
        return name in self.bindings or name in self.bound or self.scope.knows(name)

    @cached_property
    def _has_capital_i(self) -> bool:
        return re.search(r"\bI\b", self.text) is not None

    @cached_property
    def _has_complex_numeral(self) -> bool:
        """Whether there is a 2i or a 1 + i, beside which no i is a current."""
        return re.search(r"(?<![\w.])[\d.]{1,40} ?[-+]? ?i\b", self.text) is not None

    def _spend(self, work: int) -> None:
        self.work += work
        if self.work > limits.MAX_TOKENS:
            raise limits.too_large("the expression", limits.MAX_TOKENS, "terms when written out")

    def _number(self, node: Node) -> Value:
        entry = plain_number(node.text)
        if entry is None:
            raise InputError(f"{quoted(node.text)} is not a number")
        return entry

    def _fraction(self, node: Node) -> Value:
        return Entry(sp.Rational(*fraction_parts(node.text)))

    def _name(self, node: Node) -> Value:
        if node.text in self.bound:
            return Entry(self.bound[node.text])
        if node.text in self.bindings:
            value, work = self.bindings[node.text]
            if isinstance(value, SymmodesError):
                raise value
            self.used.add(node.text)
            self._spend(work)
            return value
        if self.variable is not None and node.text == self.variable.name:
            return Entry(self.variable)
        if self.variable is not None:
            self.scope.check_in_signal(node.text, self.variable)
        if node.text == "i" and not self.knows("i") and not self._has_complex_numeral:
            self.scope.note(IMAGINARY_NOTE)
        return Entry(self.scope.meaning(node.text))

    def _string(self, node: Node) -> Value:
        inner = Interpreter(node.text[1:-1], self.scope, self.variable)
        return inner.value(inner.parser(tokenize(inner.text)).matrix())

    def _keyword(self, node: Node) -> Value:
        raise InputError(f"the option {node.text}= is not read; write the matrix row by row")

    def _group(self, node: Node) -> Value:
        return self.value(node.parts[0])

    def _negative(self, node: Node) -> Value:
        value = self.value(node.parts[0])
        return value.mapped(_negated) if isinstance(value, Grid) else _negated(value)

    def _sum(self, node: Node) -> Value:
        return matrices.total([self.value(term) for term in node.parts])

    def _times(self, node: Node) -> Value:
        return self.value(node.parts[0])

    def _inverse(self, node: Node) -> Value:
        divisor = self.entry(node.parts[0])
        is_doubtful = divisor.value == sp.I or (divisor.value.free_symbols and divisor.value.has(sp.I))
        if is_doubtful and self._has_capital_i:
            self.scope.note("I is the imaginary unit; for a parameter such as an inertia, assume 'I real'.")
        return derived(arithmetic.reciprocal(divisor.value), divisor)

    def _product(self, node: Node) -> Value:
        numbers: list[Entry] = []
        grid: Grid | None = None
        for factor in node.parts:
            value = self.value(factor)
            if isinstance(value, Grid) and value.shape == (1, 1) and len(node.parts) > 1:
                value = value.rows[0][0]
            if isinstance(value, Grid):
                grid = value if grid is None else self._matrix_product(grid, value, factor)
            elif grid is not None and not factor.text and self._is_stray(factor.parts[0]):
                raise fault("this follows the matrix; remove it, or put * before it", self.text, factor.at)
            else:
                numbers.append(value)
        if len(numbers) > 1 and not self.bound and any(_is_called_u(entry.value) for entry in numbers):
            self.scope.note_unspecified("u")
        if grid is None:
            return matrices.product(numbers)
        return grid.mapped(lambda entry: matrices.product([*numbers, entry]))

    def _is_stray(self, node: Node) -> bool:
        """Whether what follows a matrix without a sign may be a word or a page number, not a factor."""
        return node.kind in ("name", "number") and node.text != getattr(self.variable, "name", None)

    def _matrix_product(self, left: Grid, right: Grid, factor: Node) -> Grid:
        if factor.text == ".*" or (factor.text == "*" and re.search(r"\b(?:np|numpy)\.|array\(", self.text)):
            message = "a product entry by entry is not read; write @ for the matrix product"
            raise fault(message, self.text, factor.at)
        self._spend(10 * left.shape[0] * left.shape[1] * right.shape[1])
        return matrices.matrix_product(left, right)

    def _power(self, node: Node) -> Value:
        base_node, exponent_node = node.parts
        if base_node.kind == "name" and self._is_exponential(base_node.text, exponent_node):
            base: Value = Entry(sp.E)
        else:
            base = self.value(base_node)
        if isinstance(base, Grid):
            mark = _ungrouped(exponent_node)
            if mark.kind == "name" and (mark.text == "T" or (mark.text == "t" and base.shape != (1, 1))):
                return base.transposed()
            if base.shape != (1, 1):
                return self._matrix_power(base, node)
            base = base.rows[0][0]
        exponent = self.nested(self.entry, exponent_node)
        if exponent_node.kind == "power" and node.text == "^":
            self.scope.note("a^b^c is read as a^(b^c); MATLAB reads it as (a^b)^c.")
        return derived(arithmetic.power(base.value, exponent.value), base, exponent)

    def _matrix_power(self, base: Grid, node: Node) -> Grid:
        if self.entry(node.parts[1]).value != -1:
            raise InputError("a power of a matrix is not read, except for -1; give the matrix itself")
        if node.text == ".^" or _ENTRYWISE_POWERS.search(self.text):
            raise InputError(
                "in this notation a power is taken entry by entry; write inv(...) for the inverse"
            )
        return inverse(base)

    def _is_exponential(self, name: str, exponent: Node) -> bool:
        if name == "e":
            return name not in self.bindings | self.bound and self.scope.e_is_exponential()
        if name != "E" or self.knows(name):
            return False
        if _MATHEMATICA.search(self.text):
            return True
        if not self.nested(self.entry, exponent).value.is_number:
            raise InputError("E is an ordinary name; write exp(x) for the exponential, or assume 'E real'")
        return False

    def _root(self, node: Node) -> Value:
        radicand, degree = (self.nested(self.entry, part) for part in node.parts)
        return derived(functions.real_root(radicand.value, degree.value), radicand)

    def _transpose(self, node: Node) -> Value:
        value = self.value(node.parts[0])
        if isinstance(value, Entry):
            raise InputError(
                "' transposes a matrix, and this is not one; in an equation, put it after a name"
            )
        if node.text == "'" and any(_is_complex(entry.value) for row in value.rows for entry in row):
            self.scope.note("As in MATLAB, ' also conjugates; write .' for the plain transpose.")
            value = value.mapped(lambda e: derived(functions.call("conj", [e.value], None), e))
        return value.transposed()

    def _method(self, node: Node) -> Value:
        grid = self.value(node.parts[0])
        if isinstance(grid, Grid) and node.text in ("T", "transpose") and len(node.parts) == 1:
            return grid if grid.flat else grid.transposed()
        if isinstance(grid, Grid) and node.text == "inv" and len(node.parts) == 1:
            return inverse(grid)
        if isinstance(grid, Grid) and node.text == "reshape":
            return matrices.reshaped(grid, [self.value(size) for size in node.parts[1:]])
        raise InputError(f"{quoted('.' + node.text)} is not read; for a product, write *")

    def _list(self, node: Node) -> Value:
        items = [item for row in node.parts for item in row.parts]
        if items and all(item.kind == "list" and not item.text for item in items) and _lists_are_rows(node):
            return self._list_of_rows(items)
        rows = [[self.value(item) for item in row.parts] for row in node.parts]
        entries = [[value for value in row if isinstance(value, Entry)] for row in rows]
        if sum(map(len, entries)) < len(items):
            return matrices.from_blocks(rows)
        return self._rectangular(entries, node.parts, flat=len(rows) == 1)

    def _list_of_rows(self, lists: list[Node]) -> Value:
        # Printed matrices put an empty row between rows.
        if len(lists) % 2 and len(lists) > 1 and not any(item.parts for item in lists[1::2]):
            lists = lists[::2]
        rows = [[self.entry(item) for line in row.parts for item in line.parts] for row in lists]
        return self._rectangular(rows, lists)

    def _rectangular(self, rows: list[list[Entry]], nodes: Sequence[Node], flat: bool = False) -> Grid:
        if (index := ragged_row(rows)) is not None:
            message = ragged_message(rows, index)
            if any(not entry.value.is_Rational for row in rows for entry in row):
                message += " (a space separates entries, so write a product with *)"
            elif any(item.kind == "sum" for node in nodes for item in node.parts):
                message += " (a sign starts an entry only with a space before it and none after: [1 -2])"
            raise fault(message, self.text, nodes[index].at)
        return checked_grid(rows, flat)

    def _call(self, node: Node) -> Value:
        return call_value(self, node)

    def nested(self, evaluate: Callable[[Node], Entry], node: Node) -> Entry:
        """Evaluate inside a function or an exponent, where SymPy's cost grows fast with the depth."""
        if self._function_depth >= limits.MAX_FUNCTION_NESTING:
            raise LimitError(f"functions nest too deeply: the limit is {limits.MAX_FUNCTION_NESTING} levels")
        self._function_depth += 1
        try:
            return evaluate(node)
        finally:
            self._function_depth -= 1


def _negated(entry: Entry) -> Entry:
    return Entry(-entry.value, entry.places)


def _is_called_u(value: sp.Expr) -> bool:
    return value.is_Function and value.func.__name__ == "u"


def _is_complex(value: sp.Expr) -> bool:
    return value.has(sp.I) or any(not symbol.is_real for symbol in value.free_symbols)


def _ungrouped(node: Node) -> Node:
    return _ungrouped(node.parts[0]) if node.kind == "group" else node


def _lists_are_rows(node: Node) -> bool:
    """Whether lists in a list are its rows, as in Python, and not MATLAB's blocks."""
    for row in node.parts:
        if len(row.parts) > 1 and (node.text or (not row.text and any(len(i.parts) > 1 for i in row.parts))):
            return False
    lists = [item for row in node.parts for item in row.parts]
    is_wrapper = len(lists) == 1 and len(lists[0].parts) > 1
    return not is_wrapper and not (node.text and any(len(item.parts) > 1 for item in lists))
