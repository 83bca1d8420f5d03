"""Transfer functions joined by equations. Each use of one is a block with its own states."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import sympy as sp

from symmodes.algebra.expr import symbols
from symmodes.errors import InputError
from symmodes.reading.limits import MAX_NESTING, MAX_ORDER, check_order, too_deep, too_large
from symmodes.reading.meaning.evaluation import Binding
from symmodes.reading.models.formulas import JOINERS, FormulaInterpreter, ungrouped
from symmodes.reading.models.fractions import evaluated, field_for, fraction_of, ratio_of, typed_of
from symmodes.reading.models.linear import linear_model, linear_terms
from symmodes.reading.models.mentions import follows_divisor
from symmodes.reading.models.names import key_of, numbered_names
from symmodes.reading.models.record import Block, Equation, EquationModel, Signal, Wishes
from symmodes.reading.models.roles import Roles
from symmodes.reading.models.stated import Stated
from symmodes.reading.places import fault
from symmodes.reading.syntax.equations import Statement, closed
from symmodes.reading.syntax.tokens import Token
from symmodes.reading.syntax.tree import Node
from symmodes.reading.vocabulary.functions import function_key
from symmodes.reading.vocabulary.values import Entry

_NOT_LINEAR = "a signal can only be added, or multiplied by a block; for nonlinear equations, use linearize"


class Diagram:
    """Builds the differential equations of the blocks and of the lines between them."""

    def __init__(
        self, evaluator: FormulaInterpreter, definitions: Mapping[str, Node], wishes: Wishes
    ) -> None:
        self._evaluator, self._definitions, self._wishes = evaluator, definitions, wishes
        self._stated = Stated(discrete=evaluator.frequency == symbols.z)
        self._signals: set[str] = set()
        self._blocks: list[Block] = []
        self._inner: list[str] = []  # the signals that we add: states, and the outputs of blocks
        self._stems: dict[str, str] = {}
        self._depth = 0
        self._is_transformed = False  # equations such as (s² + 1)Y = sU, which have no blocks

    def is_composite(self, node: Node) -> bool:
        """Whether a formula joins blocks in series, in parallel or by feedback(…)."""
        if node.kind == "call":
            return function_key(node.text) in JOINERS
        if node.kind == "name":
            return node.text in self._definitions and self.is_composite(
                ungrouped(self._definitions[node.text])
            )
        divides = any(part.kind == "inverse" and self._has_block(part) for part in node.parts)
        return node.kind in ("sum", "product", "negative") and not divides and self._has_block(node)

    def _has_block(self, node: Node) -> bool:
        if node.kind == "name" and node.text in self._definitions:
            value = self._evaluator.bindings[node.text].value
            # A polynomial with a name, such as a numerator, is only a part of a formula.
            return (
                not isinstance(value, Entry)
                or typed_of(value.value, self._evaluator.frequency).bottom != 1
                or (not evaluated(value.value).is_polynomial(self._evaluator.frequency))
            )
        is_joined = node.kind == "call" and function_key(node.text) in JOINERS
        return is_joined or any(map(self._has_block, node.parts))

    def alone(self, name: str) -> EquationModel:
        """The system y = name·u."""
        taken = [*self._evaluator.bindings, *self._evaluator.scope.names]
        (driver,), (output,) = numbered_names("ur", 1, taken), numbered_names("yc", 1, taken)
        driver, output = (*(self._wishes.inputs or ()), driver)[0], (*(self._wishes.outputs or ()), output)[0]
        self._signals = {driver, output}
        right = Node("product", 0, parts=(Node("name", 0, name), Node("name", 0, driver)))
        return self._model([(Node("name", 0, output), right)])

    def wired(self, wiring: list[Statement], signals: set[str]) -> EquationModel:
        self._signals = signals
        for name in signals:
            self._evaluator.bindings[name] = Binding(InputError(_NOT_LINEAR))
        for each in wiring:
            if len(each.sides) != 2 or not all(each.sides):
                raise fault(
                    "an equation needs two sides; put ; between equations", self._evaluator.text, each.at
                )
        sides = [(self._parsed(x.sides[0]), self._parsed(x.sides[1])) for x in wiring]
        has_quotients = any(_divides(side) for pair in sides for side in pair)
        self._is_transformed = not (self._definitions or has_quotients)
        return self._model(sides)

    def _parsed(self, side: list[Token]) -> Node:
        tokens = []
        for index, (token, following) in enumerate(zip(side, [*side[1:], None])):
            if token.text in self._signals and follows_divisor(side, index):
                tokens.append(token._replace(kind="*", text="*"))
            tokens.append(token)
            is_known = token.text in self._definitions or token.text in self._signals
            if token.kind == "name" and is_known and following and following.kind == "(":
                tokens.append(following._replace(kind="*", text="*"))
        return self._evaluator.parser(closed(tokens)).scalar()

    def _model(self, wiring: list[tuple[Node, Node]]) -> EquationModel:
        stated, evaluator = self._stated, self._evaluator
        if self._wishes.discrete and not stated.discrete:
            raise InputError("blocks in s are in continuous time; leave out discrete, or write them in z")
        taken = [*self._signals, *evaluator.bindings, *evaluator.scope.names, *_names_in(wiring)]
        for role, stems in (("state", "xqp"), ("output", "wvd")):
            self._stems[role] = numbered_names(stems, 2 * MAX_ORDER, taken)[0].removesuffix("_1")
        for left, right in wiring:
            sides = self._flow(left), self._flow(right)
            stated.equations.append(sides)
        lefts = [stated.spelling(x.text) for x in (ungrouped(x) for x, _ in wiring) if x.kind == "name"]
        own = [name for name in stated.names if name not in self._inner]
        if self._is_transformed:
            return linear_model(stated, self._roles(own, lefts, wiring), evaluator.scope)
        is_proper = all(len(x.fraction.numerator) <= len(x.fraction.denominator) for x in self._blocks)
        model = linear_model(stated, self._roles(own, lefts, wiring), evaluator.scope, is_strict=is_proper)
        return replace(model, blocks=tuple(self._blocks), wiring=tuple(map(self._as_typed, wiring)))

    def _roles(self, own: list[str], lefts: list[str], wiring: list[tuple[Node, Node]]) -> Roles:
        at_left = _names_in([(left, left) for left, _ in wiring])
        defined = list(dict.fromkeys([*lefts, *(name for name in own if name in at_left)]))[: len(wiring)]
        if len(defined) < len(wiring):
            raise InputError("each equation between blocks must define a signal of its own, as in y = G*e")
        inputs = sorted((name for name in own if name not in defined), key=lambda x: (len(x), x))
        by_key = {key_of(name): name for name in own}
        for what, names in (("inputs", inputs), ("outputs", defined)):
            for name in getattr(self._wishes, what) or ():
                if by_key.get(key_of(name)) not in names:
                    raise InputError(
                        f"{what} names {name}, but it can only name {', '.join(names) or 'none'}"
                    )
        inputs = list(dict.fromkeys([*(by_key[key_of(name)] for name in self._wishes.inputs or ()), *inputs]))
        usual = list(dict.fromkeys(lefts)) if self._is_transformed and lefts else defined
        outputs = [by_key[key_of(name)] for name in self._wishes.outputs or ()] or usual
        return Roles(self._stated.equations, [*self._inner, *defined], inputs, list(map(Signal, outputs)), {})

    def _has_signal(self, node: Node) -> bool:
        return (node.kind == "name" and node.text in self._signals) or any(map(self._has_signal, node.parts))

    def _flow(self, node: Node) -> sp.Expr:
        """The signal that a node stands for, as a linear expression in the signals' symbols."""
        node, text = ungrouped(node), self._evaluator.text
        if not self._has_signal(node):
            if node.text == "0":
                return sp.S.Zero
            remedy = "if it is an input, name it with the option inputs; for a transform, write Y(s) = …"
            raise fault(f"this term has no signal; {remedy}", text, node.at)
        if node.kind == "name":
            return self._stated.symbol(node.text)
        if node.kind == "negative":
            return -self._flow(node.parts[0])
        if node.kind == "sum":
            return sp.Add(*map(self._flow, node.parts))
        carrying = [part for part in node.parts if self._has_signal(part)]
        if node.kind != "product" or len(carrying) > 1 or carrying[0].kind == "inverse":
            raise fault(_NOT_LINEAR, text, node.at)
        return self._through(
            [part for part in node.parts if part is not carrying[0]], self._flow(carrying[0])
        )

    def _through(self, factors: list[Node], signal: sp.Expr) -> sp.Expr:
        """The factors act from right to left. A run of them with no block's name in it is one block."""
        if any(part.kind == "inverse" and self._has_block(part) for part in factors):
            return self._block("", Node("product", factors[0].at, parts=tuple(factors)), signal)
        run: list[Node] = []
        for factor in reversed(factors):
            inner = ungrouped(factor)
            if self._has_block(inner) or (inner.kind == "name" and inner.text in self._definitions):
                signal = self._applied(inner, self._through_run(run, signal))
                run = []
            else:
                run.insert(0, factor)
        return self._through_run(run, signal)

    def _through_run(self, run: list[Node], signal: sp.Expr) -> sp.Expr:
        return self._block("", Node("product", run[0].at, parts=tuple(run)), signal) if run else signal

    def _applied(self, node: Node, signal: sp.Expr) -> sp.Expr:
        self._depth += 1
        try:
            if self._depth > MAX_NESTING:
                raise too_deep()
            return self._output_of(ungrouped(node), signal)
        finally:
            self._depth -= 1

    def _output_of(self, node: Node, signal: sp.Expr) -> sp.Expr:
        if not self.is_composite(node):
            return self._block(node.text if node.text in self._definitions else "", node, signal)
        self._evaluator.value(node)  # which refuses what is wrong with it, and counts its work
        if node.kind == "name":
            return self._applied(self._definitions[node.text], signal)
        if node.kind == "negative":
            return -self._applied(node.parts[0], signal)
        kind = function_key(node.text) if node.kind == "call" else node.kind
        if kind in ("sum", "parallel"):
            return sp.Add(*(self._applied(part, signal) for part in node.parts))
        if kind == "product":
            return self._through(list(node.parts), signal)
        if kind == "series":
            for part in node.parts:
                signal = self._applied(part, signal)
            return signal
        forward, back, sign = self._evaluator.loop_of(node)
        output = self._new_signal("output")
        value = self._applied(forward, signal + sign * self._applied(back, output))
        self._stated.equations.append((output, value))
        return output

    def _new_signal(self, role: str) -> sp.Symbol:
        stem = self._stems[role]
        self._inner.append(f"{stem}_{sum(name.startswith(f'{stem}_') for name in self._inner) + 1}")
        if len(self._inner) > 2 * MAX_ORDER:
            raise too_large("the diagram", 2 * MAX_ORDER, "states and signals")
        return self._stated.symbol(self._inner[-1])

    def _block(self, name: str, node: Node, signal: sp.Expr) -> sp.Expr:
        """Adds the controllable form of a formula, driven by the signal, and gives its output."""
        stated, variable = self._stated, self._evaluator.frequency
        entry = self._evaluator.entry(node)
        self._evaluator.scope.saw(entry)
        if not entry.value.has(variable):
            return evaluated(entry.value) * signal
        field = field_for([entry.value], variable)
        ratio = ratio_of(entry.value, variable, field)
        direct, rest = divmod(ratio.top, ratio.bottom)
        check_order(ratio.bottom.degree() + sum(len(block.states) for block in self._blocks))
        states = [self._new_signal("state") for _ in range(ratio.bottom.degree())]
        names = tuple(stated.signals[state].name for state in states)
        last = signal - sp.Add(*(field.to_sympy(c) * x for c, x in zip(ratio.bottom.coeffs(), states)))
        stated.equations += [(stated.symbol(x, 1), rate) for x, rate in zip(names, [*states[1:], last])]
        terms, _ = linear_terms(signal, stated)
        value = sp.Add(*(field.to_sympy(c) * x for c, x in zip(rest.coeffs(), states)))
        for order, gain in enumerate(direct.coeffs()):
            value += sp.Add(*(field.to_sympy(gain) * c * stated.symbol(*x.advanced(order)) for c, x in terms))
        if self._is_transformed:
            return value
        output = self._new_signal("output")
        stated.equations.append((output, value))
        typed, fraction = typed_of(entry.value, variable), fraction_of(ratio, field)
        self._blocks.append(Block(name, typed, fraction, terms, stated.signals[output].name, names))
        return output

    def _as_typed(self, sides: tuple[Node, Node]) -> Equation:
        """An equation by plain algebra in s or z, which knows nothing of the states."""
        stated, evaluator = self._stated, self._evaluator
        for name in self._signals:
            evaluator.bindings[name] = Binding(Entry(stated.symbol(name)))
        left, right = (linear_terms(evaluated(evaluator.entry(side).value), stated)[0] for side in sides)
        return Equation(left, right)


def _divides(node: Node) -> bool:
    """Whether a formula may be more than a polynomial."""
    is_power = node.kind == "power" and node.parts[1].kind != "number"
    return is_power or node.kind in ("inverse", "call") or any(map(_divides, node.parts))


def _names_in(wiring: list[tuple[Node, Node]]) -> set[str]:
    names, waiting = set(), [node for sides in wiring for node in sides]
    while waiting:
        node = waiting.pop()
        names |= {node.text} if node.kind == "name" else set()
        waiting += node.parts
    return names
