"""Differential and difference equations in text or LaTeX, read into expressions in their signals."""

from __future__ import annotations

import re
from itertools import pairwise

import sympy as sp

from symmodes.algebra.expr import symbols
from symmodes.reading.limits import MAX_STATEMENTS, check_model_length, too_large
from symmodes.reading.meaning.evaluation import Binding, Interpreter
from symmodes.reading.models.mentions import (
    ENDS_IN_FUNCTION,
    NameCutter,
    is_function,
    mention_at,
    mentions,
    step_name,
)
from symmodes.reading.models.names import is_usual_input, is_usual_output, key_of
from symmodes.reading.models.notation import with_primes
from symmodes.reading.models.record import Signal, Wishes
from symmodes.reading.models.sides import SideReader
from symmodes.reading.models.stated import Stated, StatedValue
from symmodes.reading.places import fault, quoted
from symmodes.reading.sources.texts import check_row_breaks
from symmodes.reading.syntax.equations import Statement, closed, statements
from symmodes.reading.syntax.tokens import CLOSERS, Token, is_latex, tokenize
from symmodes.reading.vocabulary.scope import Scope
from symmodes.reading.vocabulary.spelling import with_underscore
from symmodes.reading.vocabulary.values import Entry, Grid, as_grid

_RANGE_OF_TIME = re.compile(r"[tkn](?:>|>=)number")
_LINE_STARTS = ("-", "*")


def written_equations(source: str, scope: Scope, wishes: Wishes) -> Stated:
    """The equations and initial values in a normalised text."""
    check_model_length(source)
    check_row_breaks(source)
    return _Text(source, scope, wishes).read()


class _Text:
    def __init__(self, source: str, scope: Scope, wishes: Wishes) -> None:
        self.text, self.scope, latex = with_primes(source), scope, is_latex(source)
        tokens = tokenize(self.text, latex)
        if bad := next((token for token in tokens if token.kind == "bad"), None):
            raise fault(bad.text, self.text, bad.at)
        has_primes = any(a.kind == "name" and b.kind == "'" for a, b in pairwise(tokens))
        step = None if has_primes else step_name(tokens)
        self.time = step or "t"
        self.stated = Stated(discrete=step is not None)
        variable = sp.Symbol(step, integer=True) if step else symbols.t
        self.evaluator = Interpreter(self.text, scope, variable, latex)
        self.statements = [x for x in statements(tokens) if self._is_equation(x)]
        self.named = {key_of(name.rstrip("'")) for name in (*(wishes.inputs or ()), *(wishes.outputs or ()))}
        self.takes_usual_inputs = wishes.inputs is None
        self.signals: set[str] = set()

    def read(self) -> Stated:
        if len(self.statements) > MAX_STATEMENTS:
            raise too_large("the model", MAX_STATEMENTS, "statements")
        values = [x for x in self.statements if self._is_initial(x.sides[0])]
        equations = [x for x in self.statements if x not in values]
        for each in equations:
            self._check_sides(each)
        constants = self._find_signals(equations)
        self._declare_parameters()
        self._bind(constants)
        reader = SideReader(self.evaluator, self.stated, self.signals, self.time)
        for left, right in reader.read([each for each in equations if each not in constants]):
            self.stated.equations.append((self._exact(left), self._exact(right)))
        for each in values:
            self._add_values(each)
        self._settle_unused(constants)
        return self.stated

    def _is_equation(self, statement: Statement) -> bool:
        """False for a range such as t ≥ 0, which says nothing new."""
        if len(statement.sides) > 1:
            return True
        tokens, written = statement.tokens, self.text[statement.at : statement.end]
        if _RANGE_OF_TIME.fullmatch(tokens[0].text + "".join(token.kind for token in tokens[1:])):
            if tokens[-1].text != "0":
                self.scope.note(f"The range {written} is not used; the initial values say where to start.")
            return False
        remedy = "write it as an equation, or start a comment with %"
        if re.search(rf"otherwise|else|\b{self.time} ?[<≤]|[<≤]=? ?{self.time}\b", written):
            remedy = f"write an input in pieces with steps, as in step({self.time}) - step({self.time} - 1)"
        elif any(token.kind in ("<", ">", "<=", ">=", "!=") for token in tokens):
            remedy = "give an assumption with the option assume"
        elif tokens[0].kind in _LINE_STARTS:
            remedy = "to go on with an equation, end the line before with its sign"
        raise fault(f"{quoted(written)} has no equals sign; {remedy}", self.text, statement.at)

    def _check_sides(self, statement: Statement) -> None:
        if not all(statement.sides):
            raise fault("a side of this equation is missing", self.text, statement.at)
        if len(statement.sides) > 2:
            message = "this has more than one equals sign; put ; between equations"
            raise fault(message, self.text, statement.sides[2][0].at)

    def _is_initial(self, side: list[Token]) -> bool:
        """Whether the side is like y'(0) or y[-1]."""
        if not side or side[0].kind != "name" or (is_function(side[0].text) and side[0].text != "delta"):
            return False
        mention = mention_at(side, 0, self.time, self.text)
        rest = side[mention.stop :]
        if mention.shift is not None or len(rest) < 3 or rest[0].kind not in ("(", "["):
            return False
        inside = rest[1:-1]
        if rest[-1].kind != CLOSERS[rest[0].kind] or any(x.kind in (*CLOSERS, "'") for x in inside):
            return False
        return all(re.fullmatch(r"pi|[tkn]_?0|T", x.text) for x in inside if x.kind == "name")

    def _find_signals(self, equations: list[Statement]) -> list[Statement]:
        """Settles which names are signals, and gives the statements that only define a constant."""
        defined = {x.sides[0][0].text for x in equations if len(x.sides[0]) == 1}
        cutter = NameCutter(self.text, self.time, lambda name: self._is_whole(name, defined))
        cutter.cut_derivatives(equations)
        cutter.cut_calls(equations)
        self._refuse_doublets(equations)
        for each in equations:
            for mention in mentions(each.tokens, self.time, self.text):
                is_input = self.takes_usual_inputs and is_usual_input(mention.name)
                is_delayed = bool(mention.shift) and not self.stated.discrete
                if (mention.is_marked and not is_delayed) or is_input:
                    self.signals.add(key_of(mention.name))
            if len(right := each.sides[1]) == 1 and is_usual_output(right[0].text):
                self.signals.add(key_of(right[0].text))
        self.signals |= self.named
        constants = [x for x in equations if len(x.sides[0]) == 1 and x.sides[0][0].kind == "name"]
        while True:
            cutter.cut_products(equations, self.signals)
            moving = [x for x in constants if any(self._moves(token) for token in x.tokens)]
            if not moving:
                break
            self.signals |= {key_of(x.sides[0][0].text) for x in moving} - {self.time}
            constants = [x for x in constants if x not in moving]
        if cutter.cuts:
            readings = ", ".join(f"{name} as {_spelt_out(factors)}" for name, factors in cutter.cuts.items())
            self.scope.note(f"We read {readings}; for one name, assume '{next(iter(cutter.cuts))} real'.")
        for name, factors in cutter.doubts.items():
            self.scope.note(f"{name} is read as one name; for a product, write {'*'.join(factors)}.")
        if self.takes_usual_inputs:
            cut = (name for factors in cutter.cuts.values() for name in factors)
            self.signals |= {key_of(name) for name in cut if is_usual_input(name)}
        return constants

    def _refuse_doublets(self, equations: list[Statement]) -> None:
        """A δ′ with no equation of its own is the derivative of the impulse, and no angle."""
        if "delta" in self.named or any(x.text == "delta" for each in equations for x in each.sides[0]):
            return
        for name, prime in (pair for each in equations for pair in pairwise(each.sides[1])):
            if name.text == "delta" and prime.kind == "'":
                message = "the derivative of an impulse is not read; write u for delta, and add u = delta(t)"
                raise fault(message, self.text, name.at)

    def _is_whole(self, name: str, defined: set[str]) -> bool:
        return name in defined or self.scope.knows(name) or key_of(name) in self.named

    def _moves(self, token: Token) -> bool:
        is_input = self.takes_usual_inputs and is_usual_input(token.text)
        return token.kind == "name" and (
            token.text == self.time or is_input or key_of(token.text) in self.signals
        )

    def _declare_parameters(self) -> None:
        """In a function of time these names would be taken for slips. In equations they are coefficients."""
        for token in (token for each in self.statements for token in each.tokens):
            if token.kind != "name" or token.text == self.time or key_of(token.text) in self.signals:
                continue
            if token.text == "x" and self._may_be_the_variable(token):
                remedy = "write t for the independent variable, name x as an input, or assume 'x real'"
                raise fault(f"x is neither an unknown nor the time; {remedy}", self.text, token.at)
            if token.text == "I" and not self.scope.knows("I"):
                self.scope.note("In equations I is a parameter; the imaginary unit is i or j.")
            if token.text in ("k", "n", "s", "z", "I"):
                self.scope.declare(token.text)

    def _may_be_the_variable(self, token: Token) -> bool:
        """Whether a letter stands where a book on differential equations has its independent variable."""
        names = {x.text for each in self.statements for x in each.tokens}
        is_given = any([x.text for x in each.sides[0]] == [token.text] for each in self.statements)
        return not (self.stated.discrete or is_given or "t" in names or self.scope.knows(token.text))

    def _bind(self, constants: list[Statement]) -> None:
        """Each constant is evaluated after those that it uses, wherever they stand."""
        waiting: dict[str, list[Token]] = {}
        for (token,), value in (each.sides for each in constants):
            if waiting.setdefault(token.text, value) is not value:
                raise fault(f"{token.text} is given two values; keep one", self.text, token.at)
        evaluator = self.evaluator
        while waiting:
            ready = [name for name, value in waiting.items() if not any(x.text in waiting for x in value)]
            if not ready:
                name = next(iter(waiting))
                raise fault(f"{name} is defined by itself; give it a value", self.text, waiting[name][0].at)
            for name in ready:
                before, node = evaluator.work, evaluator.parser(closed(waiting.pop(name))).scalar()
                evaluator.bindings[name] = Binding(evaluator.value(node), evaluator.work - before)

    def _exact(self, entry: Entry) -> sp.Expr:
        self.scope.saw(entry)
        return entry.value.xreplace({self.evaluator.variable: self.stated.time})

    def _add_values(self, statement: Statement) -> None:
        """y(0) = 1, x(0) = [1; 0], or y(0) = y'(0) = 0."""
        *places, last = statement.sides
        if not last or not all(map(self._is_initial, places)):
            raise fault("write an initial value as y(0) = 1, with a comma after it", self.text, statement.at)
        if moving := next(filter(self._moves, last), None):
            raise fault("an initial value must be a constant", self.text, moving.at)
        value = as_grid(self.evaluator.value(self.evaluator.parser(closed(last)).scalar()))
        for place in places:
            mention = mention_at(place, 0, self.time, self.text)
            inside = place[mention.stop + 1 : -1]
            side = inside.pop().kind if len(inside) > 1 and inside[-1].kind in ("+", "-") else ""
            time = self._exact(self.evaluator.entry(self.evaluator.parser(closed(inside)).scalar()))
            self._add_value(
                Signal(with_underscore(mention.name), mention.primes), time, value, side, place[0].at
            )

    def _add_value(self, signal: Signal, time: sp.Expr, value: Grid, side: str, at: int) -> None:
        entries = [self._exact(entry) for row in value.rows for entry in row]
        keys = {key_of(name): name for name in self.stated.names}
        if key_of(signal.name) in keys:
            names = [keys[key_of(signal.name)]]
        else:
            components = (key for key in keys if re.fullmatch(rf"{re.escape(signal.name)}\d+", key))
            names = [keys[key] for key in sorted(components, key=lambda key: (len(key), key))]
        if not names:
            raise fault(f"{signal.name} is not an unknown of the equations", self.text, at)
        if entries == [0]:
            entries *= len(names)
        if len(entries) != len(names):
            raise fault(f"{signal.name} needs one value for each of {', '.join(names)}", self.text, at)
        for name, entry in zip(names, entries):
            self.stated.values.append(StatedValue(Signal(name, signal.order), time, entry, side))

    def _settle_unused(self, constants: list[Statement]) -> None:
        """An idle x0 is the initial value of x. Any other idle constant gets a note."""
        for token in (each.sides[0][0] for each in constants):
            value, stem = self.evaluator.bindings[token.text].value, key_of(token.text).removesuffix("0")
            if token.text in self.evaluator.used or isinstance(value, Exception):
                continue
            is_start = stem != key_of(token.text)
            if is_start and any(re.fullmatch(rf"{re.escape(stem)}\d*", key_of(x)) for x in self.stated.names):
                self._add_value(Signal(stem), sp.S.Zero, as_grid(value), "", token.at)
            else:
                self.scope.note(f"{token.text} is given a value, but the equations do not use it.")


def _spelt_out(factors: list[str]) -> str:
    first, *others = factors
    return f"{first}({'*'.join(others)})" if ENDS_IN_FUNCTION.fullmatch(first) else "*".join(factors)
