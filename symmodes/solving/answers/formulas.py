"""Works out the formulas of an answer, in the problem's names and in those that the answer defines."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace

import sympy as sp
from sympy.core.function import AppliedUndef

from symmodes.errors import InputError
from symmodes.marking.pieces import gates
from symmodes.reading.limits import MAX_NESTING, too_deep
from symmodes.reading.meaning import matrices
from symmodes.reading.meaning.evaluation import Binding, Interpreter
from symmodes.reading.meaning.words import separated
from symmodes.reading.problem import Problem
from symmodes.reading.syntax.layout import Parser
from symmodes.reading.syntax.plain import plain_grid
from symmodes.reading.syntax.tokens import Token, tokenize
from symmodes.reading.syntax.tree import Node
from symmodes.reading.vocabulary import arithmetic
from symmodes.reading.vocabulary.functions import NAMES
from symmodes.reading.vocabulary.scope import Scope
from symmodes.reading.vocabulary.values import Entry, Grid, Value, as_grid, derived
from symmodes.solving.answers.conditions import read_condition
from symmodes.solving.answers.doubts import DECIMAL_COMMA, Doubt, Reading
from symmodes.solving.answers.labels import compact
from symmodes.solving.answers.outline import cut, inside
from symmodes.solving.answers.pieces import Piece, bracketed_pieces, pieces_of, with_binders
from symmodes.solving.answers.spellings import Spellings, factor_at

_WRAPPED = re.compile(r"\n[ \t]*(?=\+ )|(?<=[-+/^=])[ \t]*\n")
_COMMON_FACTOR = re.compile(r"\s*(1\.0+e[-+]\d+) +\* *\n(.*)", re.DOTALL)
_IDENTITY = re.compile(r"I(?:\d+|n|d)|eye")
_UNIT = re.compile(r" +(?:rad(?:/s(?:ec)?|ians?)?|sec(?:onds?)?|steps)(?=\)?$)")
_HIGHEST_POWER = 16


@dataclass(frozen=True)
class Definition:
    """`texts` are the sides that give its value, the exact ones first. A function has an `argument`.

    Of α + jω = −1 + 2j, α is the `component` "re".
    """

    texts: tuple[str, ...]
    argument: str = ""
    component: str = ""


@dataclass(frozen=True)
class Context:
    """What a formula is a function of: the `time`, or some spellings of s. `hidden` names are not defined."""

    time: sp.Symbol | None = None
    frequencies: tuple[str, ...] = ()
    has_matrix: bool = False
    sign: str = "+"


class Formulas:
    """`used` collects the definitions that were needed, and `texts` all the text that was read."""

    def __init__(self, problem: Problem, definitions: Mapping[str, Definition], reading: Reading) -> None:
        self.problem, self.reading = problem, reading
        self.definitions = dict(definitions)
        self.used: set[str] = set()
        self.texts: list[str] = []
        self._open: list[str] = []
        self._values: dict[tuple[str, Context], tuple[Binding, list[str]]] = {}
        self._work = 0
        self._parameters = {compact(symbol.name): symbol.name for symbol in problem.parameters}
        self._inputs = {call.func.__name__ for entry in problem.entries for call in entry.atoms(AppliedUndef)}
        if Doubt.INPUT in reading:
            self._inputs.add("u")

    def grid(self, text: str, context: Context) -> Grid:
        return as_grid(self._value(text, context))

    def scalar(self, text: str, context: Context) -> sp.Expr:
        grid = self.grid(f"({text})", context)
        if grid.shape != (1, 1):
            raise InputError(f"a single value is needed in place of {text.strip()[:40]}")
        return grid.rows[0][0].value

    def _value(self, text: str, context: Context) -> Value:
        text = self._respelt(text, context)
        self.texts.append(text)
        if (plain := plain_grid(text)) is not None and Doubt.PRODUCTS not in self.reading:
            return plain if plain.shape != (1, 1) else plain.rows[0][0]
        if common := _COMMON_FACTOR.fullmatch(text):  # as MATLAB prints a matrix
            factor = Entry(self.scalar(common[1], context))
            return self.grid(common[2], context).mapped(lambda entry: matrices.product([factor, entry]))
        letter = self._time_letter(text, context)
        if letter and (pieces := pieces_of(text, letter)):
            return self._in_pieces(pieces, context)
        while letter and (span := bracketed_pieces(text, letter)):
            name, written = f"Q_{len(self.definitions)}", text[slice(*span)]
            self.definitions[compact(name)] = Definition((inside(written) or written,))
            text = f"{text[: span[0]]}({name}){text[span[1] :]}"
        interpreter = _Interpreter(with_binders(text), self, context, letter)
        try:
            return interpreter.value(interpreter.parser(tokenize(interpreter.text)).matrix())
        finally:
            self._work = interpreter.work

    def with_points(self, text: str) -> str:
        """Decimal commas become points, in the reading that takes them so."""
        return DECIMAL_COMMA.sub(r"\1.\2", text) if Doubt.DECIMAL_COMMA in self.reading else text

    def _respelt(self, text: str, context: Context) -> str:
        other = "-" if context.sign == "+" else "+"
        text = _WRAPPED.sub(" ", text).replace("±", context.sign).replace("∓", other).strip()
        if text.lower() == "zero":
            return "0"
        if not text:
            raise InputError("the value is missing")
        text = _UNIT.sub("", self.with_points(text))
        if half := re.fullmatch(r"(.*)\+ *c\. ?c\.?", text, re.DOTALL):
            *others, last = (sign + term for sign, term in cut(half[1], r"(?<=[^\s^*/])\s*[-+]"))
            text = f"{''.join(others)} + 2*real({last})"  # a term and its complex conjugate
        if Doubt.WRAPPED in self.reading:
            text = re.sub(r"\s*\n\s*(-?)", lambda end: " - " if end[1] else " ", text)
        text = re.sub(r"^(\(?)((?:λ|\\?lambda)\S*?)\^?\*(\)?)$", r"\1conj(\2)\3", text)
        text = re.sub(r"\((\w+) choose (\w+)\)", r"binomial(\1, \2)", text)
        return re.sub(
            r"(?<![A-Za-z_\\])[ij](?=\d)(?!\d+\b.*=)",
            lambda j: j[0] if self.meaning(j[0], context) else f"{j[0]}*",
            text,
        )

    def _time_letter(self, text: str, context: Context) -> str | None:
        """In discrete time, the step index may be called k, n or t."""
        if context.time is None:
            return None
        if not self.problem.discrete:
            return context.time.name
        words = re.findall(r"(?<![\\A-Za-z_])[A-Za-z]+", text.replace("ⁿ", " n").replace("ᵏ", " k"))
        letters = {
            x for word in words if word.lower() not in (*NAMES, "and") and len(word) <= 3 for x in word
        }
        free = (
            x
            for x in (context.time.name, "n", "t")
            if x not in self._parameters and x not in self.definitions
        )
        return next((x for x in free if x in letters), context.time.name)

    def _in_pieces(self, pieces: list[Piece], context: Context) -> Value:
        """As a sum of gated pieces. It is zero where no piece is given."""
        assert context.time is not None
        signed = replace(context, time=sp.Symbol(context.time.name, real=True))
        conditions = [
            read_condition(x.condition, lambda side: self.scalar(side, signed)) if x.condition else sp.true
            for x in pieces
        ]
        assert signed.time is not None
        weights = gates(conditions, signed.time, context.time, self.problem.start)
        values = [self.grid(piece.value, context) for piece in pieces]
        terms = [
            value.mapped(lambda entry, weight=weight: derived(weight * entry.value, entry))  # type: ignore[misc]
            for value, weight in zip(values, weights)
            if value.shape != (1, 1) or value.rows[0][0].value != 0
        ]
        return matrices.total(terms) if terms else Entry(sp.S.Zero)

    def meaning(self, name: str, context: Context) -> str | None:
        """The definition or the parameter that a spelling stands for."""
        key = compact(name)
        if key in self.definitions and key not in self._open[-1:]:
            return key
        if key in self._parameters:
            return self._parameters[key]
        greek = re.sub("^w", "omega", key)
        if greek != key and (greek in self.definitions or greek in self._parameters):
            return self.meaning(greek, context)
        return None

    def defined(self, name: str, context: Context) -> Binding:
        """The value of a definition. Of its sides, the first that can be read gives it."""
        if name in self._open:
            raise InputError(f"{name} is defined by itself. Give it a value")
        if len(self._open) > MAX_NESTING:
            raise too_deep()
        self.used.add(name)
        if (name, context) not in self._values:
            self._open.append(name)
            start = len(self.texts)
            try:
                value = self._first_read(self.definitions[name], context)
            finally:
                self._open.pop()
            self._values[name, context] = Binding(value, self._work), self.texts[start:]
        binding, texts = self._values[name, context]
        self.texts += set(texts) - set(self.texts)
        return binding

    def _first_read(self, definition: Definition, context: Context) -> Value:
        *earlier, last = definition.texts
        value = None
        for text in earlier:
            try:
                value = value or self._value(text, context)
            except InputError:
                continue
        value = value or self._value(last, context)
        if definition.component and isinstance(value, Entry):
            return derived(sp.re(value.value) if definition.component == "re" else sp.im(value.value), value)
        return value


class _Interpreter(Interpreter):
    """Knows the answer's definitions, and I and A."""

    def __init__(self, text: str, formulas: Formulas, context: Context, letter: str | None) -> None:
        problem, scope = formulas.problem, Scope()
        scope.adopt([*problem.parameters, *([problem.frequency] if context.frequencies else [])])
        super().__init__(text, scope, context.time)
        self._formulas, self._context, self._letter = formulas, context, letter
        self._variables = (letter,) if letter else context.frequencies
        functions = [name for name, definition in formulas.definitions.items() if definition.argument]
        is_long = Doubt.EXPONENT in formulas.reading
        self._spellings = Spellings(
            self._meaning, functions, self._variables, letter, formulas._inputs, is_long
        )

    def _meaning(self, name: str) -> str | None:
        if name in self._variables:
            return name
        if meant := self._formulas.meaning(name, self._context):
            return meant
        is_identity = _IDENTITY.fullmatch(compact(name)) or (
            name == "I" and Doubt.IDENTITY in self._formulas.reading
        )
        if is_identity and name != "eye":
            return "I"
        return name if name == "A" and self._context.has_matrix else None

    def knows(self, name: str) -> bool:
        return self._meaning(name) is not None or super().knows(name)

    def parser(self, tokens: list[Token]) -> Parser:
        self._has_identity = any(
            _IDENTITY.fullmatch(compact(x.text)) and x.text != "eye" for x in tokens if x.kind == "name"
        )
        tokens = separated(self._spellings.rewritten(tokens), self.text, self.knows, self._letter, self.latex)
        if Doubt.PRODUCTS in self._formulas.reading:
            tokens = [token._replace(spaced=False) for token in tokens]
        parser = _Parser(tokens, self.text, self.knows, self._letter, self.latex)
        parser.spellings = self._spellings
        return parser

    def _name(self, node: Node) -> Value:
        name, formulas = node.text, self._formulas
        if name in self.bound:
            return super()._name(node)
        if name == self._letter and self.variable is not None:
            return Entry(self.variable)
        if name in self._variables:
            return Entry(formulas.problem.frequency) if name == self._variables[0] else super()._name(node)
        if name in formulas.definitions and formulas.meaning(name, self._context) == name:
            self.bindings[name] = formulas.defined(name, self._context)
        elif self.scope.knows(name):
            pass
        elif name == "e":
            return Entry(sp.E)
        elif name == "A" and self._context.has_matrix:
            return Grid([[Entry(entry) for entry in row] for row in formulas.problem.rows["A"]])
        elif name == "I" and (self._has_identity or Doubt.IDENTITY in formulas.reading):
            return matrices.build("eye", "eye", [Entry(sp.Integer(len(formulas.problem.rows.get("A", "1"))))])
        return super()._name(node)

    def _call(self, node: Node) -> Value:
        formulas = self._formulas
        if node.text in formulas.definitions and len(node.parts) == 1:
            value, argument = self._name(node), self.entry(node.parts[0]).value
            own = self.variable or formulas.problem.frequency
            moved = as_grid(value).mapped(lambda entry: derived(entry.value.xreplace({own: argument}), entry))
            return moved if isinstance(value, Grid) else moved.rows[0][0]
        value = super()._call(node)
        if (
            node.text == "u"
            and Doubt.INPUT in formulas.reading
            and len(given := formulas.problem.rows.get("u", ())) == 1
        ):
            return Entry(given[0][0].xreplace({formulas.problem.time: self.entry(node.parts[0]).value}))
        if node.text.lower().startswith("inv") and isinstance(value, Grid):
            self._check_worked_out(value)
        return value

    def _is_stray(self, node: Node) -> bool:
        return not self.knows(node.text) and super()._is_stray(node)

    def _matrix_power(self, base: Grid, node: Node) -> Grid:
        exponent = self.entry(node.parts[1]).value
        if exponent == -1:
            return self._check_worked_out(super()._matrix_power(base, node))
        rows = tuple(tuple(entry.value for entry in row) for row in base.rows)
        is_diagonal = sp.Matrix(rows).is_square and sp.Matrix(rows).is_diagonal()
        if is_diagonal and self.variable is not None and rows != self._formulas.problem.rows["A"]:
            powers = [
                derived(arithmetic.power(row[i].value, exponent), row[i]) for i, row in enumerate(base.rows)
            ]
            return matrices.build("diag", "diag", powers)
        is_polynomial = self.variable is not None or self._context.frequencies
        if not (
            exponent.is_Integer and 1 <= exponent <= _HIGHEST_POWER and is_polynomial and node.text == "^"
        ):
            raise InputError("work this power of a matrix out, and give its entries")
        power = base
        for _ in range(exponent - 1):
            power = self._matrix_product(power, base, node)
        return power

    def _check_worked_out(self, inverse: Grid) -> Grid:
        """(sI − A)⁻¹ would only restate the question."""
        if any(entry.value.has(self._formulas.problem.frequency) for row in inverse.rows for entry in row):
            raise InputError("work this inverse out, and give its entries")
        return inverse


class _Parser(Parser):
    spellings: Spellings

    def _check_juxtaposition(self, left: Node) -> None:
        """1/2e^-t is half of e^-t, since no motion is divided by a function of time."""
        if left.kind == "inverse" and not self._moves(left):
            token, factor = self.token, factor_at(self.tokens, self.index)
            is_motion = self.time is not None and (
                self.spellings.moves(factor) or token.text in NAMES or token.text in ("A", "I")
            )
            is_imaginary = self.time is None and token.text in ("i", "j")
            if token.spaced or is_motion or is_imaginary:
                left = left.parts[0]
        super()._check_juxtaposition(left)

    def _moves(self, node: Node) -> bool:
        return node.text in self.spellings.variables or any(map(self._moves, node.parts))
