"""A text of transfer functions: its definitions, the equations that join them, and the system they make."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import pairwise

import sympy as sp

from symmodes.algebra.expr import symbols
from symmodes.errors import InputError, SymmodesError
from symmodes.reading.limits import MAX_NESTING, MAX_STATEMENTS, check_model_length, too_deep, too_large
from symmodes.reading.meaning.evaluation import Binding
from symmodes.reading.models.blocks import Diagram
from symmodes.reading.models.formulas import JOINERS, MAKERS, FormulaInterpreter, is_sampled, ungrouped
from symmodes.reading.models.mentions import is_function
from symmodes.reading.models.names import is_usual_input, key_of
from symmodes.reading.models.record import Model, Wishes
from symmodes.reading.models.transfers import transfer_model
from symmodes.reading.places import fault, quoted
from symmodes.reading.sources.texts import check_row_breaks
from symmodes.reading.syntax.equations import Statement, closed, statements
from symmodes.reading.syntax.tokens import Token, tokenize
from symmodes.reading.syntax.tree import Node
from symmodes.reading.vocabulary.functions import function_key
from symmodes.reading.vocabulary.scope import Scope
from symmodes.reading.vocabulary.spelling import GREEK_NAMES, is_letter_like
from symmodes.reading.vocabulary.values import Entry, as_grid

CHARACTERISTIC_NOTE = "A characteristic equation P = 0 is read as the system with the transfer function 1/P."
S_TIMES_A_NAME = re.compile(r"s((?:(?:[A-Z]|tau)_?\d*){1,3}|(?:[A-Z]|tau)_\w+)")
"""As in 1 + sT, sRC and sT_d."""

_ONE_OVER = (("number", "1"), ("/", "/"), ("(", "("))
_PARTS_OF_S = ("sigma", "Re", "re", "real", "abs", "Abs")
_BLOCK_NAME = re.compile(r"[A-Z][a-z]?_?\d*")
_WORDS_OF_SCRIPTS = ("sys", "syms", "symbols", "ans", "poles", "zeros", "is", "as", "has")
_GREATER, _LESS = (">", ">="), ("<", "<=")
_RATIO = re.compile(r"(?:frac\{(\w+)\}\{(\w+)\}|(\w+)/(\w+))")
_SYSTEM_CALLS = (*MAKERS, *JOINERS, "minreal")
_DECLARATIONS = ("symbols", "symbol", "sym", "var")


def transfer_text_model(text: str, scope: Scope, wishes: Wishes) -> Model:
    check_model_length(text)
    check_row_breaks(text)
    return _Text(text, scope, wishes).model()


class _Text:
    def __init__(self, text: str, scope: Scope, wishes: Wishes) -> None:
        self.text, self.scope, self.wishes = text, scope, wishes
        tokens = tokenize(text)
        self.evaluator = FormulaInterpreter(text, scope, self._frequency(tokens))
        self.letter = self.evaluator.frequency.name
        self.evaluator.bindings[self.letter] = Binding(Entry(self.evaluator.frequency))
        self.evaluator.moving.add(self.letter)
        self.marked: set[str] = set()  # the names that are written with (s)
        self.statements = statements(self._without_arguments(tokens))
        self.definitions: dict[str, Node] = {}
        self.needs: dict[str, set[str]] = {}
        self.ends: tuple[str, str] | None = None  # the output and the input of Y(s)/U(s)

    def _frequency(self, tokens: list[Token]) -> sp.Symbol:
        """The letter in G(z) or tf('z'); else z where a period is given; else whichever the text has."""
        written = "".join(token.text if token.kind != "name" else f" {token.text}" for token in tokens)
        if stated := re.search(r"\w\( ([sz])\)[=/}]|(?:tf|zpk)\(['\"]([sz])", written):
            return symbols.z if "z" in stated.groups() else symbols.s
        for index, token in enumerate(tokens[:-1]):
            if function_key(token.text) in MAKERS and tokens[index + 1].kind == "(":
                call = FormulaInterpreter(self.text, self.scope, symbols.s).parser(_call_at(tokens, index))
                return symbols.z if is_sampled(call.scalar()) else symbols.s
        names = {token.text for token in tokens if token.kind == "name"}
        is_in_s = any(
            re.fullmatch(r"s|[A-Z]\w?s|[a-z]s|taus", x) or S_TIMES_A_NAME.fullmatch(x) for x in names
        )
        return symbols.s if is_in_s and not (self.wishes.discrete and "z" in names) else symbols.z

    def _without_arguments(self, tokens: list[Token]) -> list[Token]:
        """G(s) as G, and the Ts of Ts + 1 as T times s."""
        assigned = {a.text for a, b in pairwise(tokens) if b.kind == "="}
        has_period = any(function_key(token.text) in MAKERS for token in tokens)
        lefts = (each.sides[0] for each in statements(tokens) if len(each.sides) > 1 and each.sides[0])
        defined = {name.text for name, *rest in lefts if [x.text for x in rest[1:-1]] in ([], [self.letter])}
        tokens = [part for token in tokens for part in self._unglued(token, defined)]
        names = {token.text for token in tokens if token.kind == "name"}
        kept, index = [], 0
        while index < len(tokens):
            token, argument = tokens[index], "".join(x.text for x in tokens[index + 1 : index + 4])
            is_name = token.kind == "name" and token.text != self.letter
            index += 1
            if is_name and argument in (f"({self.letter})", f"[{self.letter}]") and self._is_own(token):
                self.marked.add(token.text)
                index += 3
            elif (
                is_name
                and token.text not in assigned
                and not has_period
                and self._ends_in_letter(token, names)
            ):
                stem = token.text[:-1]
                self.scope.note(f"{token.text} is read as {stem}*{self.letter}.")
                kept.append(token._replace(text=stem))
                token = token._replace(text=self.letter, spaced=False)
            elif is_name and token.text not in assigned and (factor := self._after_s(token)):
                self.scope.note(f"{token.text} is read as s*{factor}.")
                kept.append(token._replace(text="s"))
                token = token._replace(text=factor, spaced=False)
            kept.append(token)
        return kept

    def _unglued(self, token: Token, assigned: set[str]) -> list[Token]:
        """KG as K and G, where the text defines one of the two."""
        name = token.text
        if token.kind != "name" or name in assigned or self.scope.knows(name):
            return [token]
        parts = _BLOCK_NAME.findall(name)
        if len(parts) < 2 or "".join(parts) != name or assigned.isdisjoint(parts):
            if re.fullmatch(rf"{self.letter}[2-9]", name) and f"{self.letter}1" not in self.text:
                self.scope.note(f"{name} is read as a parameter; for a power, write {name[0]}^{name[1]}.")
            return [token]
        self.scope.note(f"{name} is read as {'*'.join(parts)}.")
        return [token._replace(text=part, spaced=token.spaced and not i) for i, part in enumerate(parts)]

    def _after_s(self, token: Token) -> str | None:
        found = S_TIMES_A_NAME.fullmatch(token.text)
        return found[1] if found and self.letter == "s" and not self.scope.knows(token.text) else None

    def _is_own(self, token: Token) -> bool:
        return is_letter_like(token.text) or not token.text.islower()

    def _ends_in_letter(self, token: Token, names: set[str]) -> bool:
        stem = token.text[:-1]
        if not token.text.endswith(self.letter) or self.scope.knows(token.text) or token.text in GREEK_NAMES:
            return False
        if stem in names:  # the wns beside wn^2
            return True
        if "_" in stem:  # T_s and T_ds are names, and T_1s is a product
            return stem[-1].isdigit()
        if is_letter_like(stem) or (len(stem) <= 3 and stem[0].isupper()):
            return True
        if not is_function(token.text) and token.text not in _WORDS_OF_SCRIPTS:
            self.scope.note(f"{token.text} is read as one name; for a product, write {stem}*{self.letter}.")
        return False

    def model(self) -> Model:
        if len(self.statements) > MAX_STATEMENTS:
            raise too_large("the model", MAX_STATEMENTS, "statements")
        signals = self._signals()
        wiring = [
            x
            for x in self.statements
            if len(x.sides) > 1 and self._has_any(x, signals) and not self._has_ratio(x)
        ]
        for statement in self._in_order([x for x in self.statements if x not in wiring]):
            self._define(statement)
        diagram = Diagram(self.evaluator, self.definitions, self.wishes)
        if wiring:
            model: Model = diagram.wired(wiring, signals)
            self._note_idle(self.evaluator.used)
        else:
            model = self._last_system(diagram)
        return replace(model, period=self.evaluator.period)

    def _signals(self) -> set[str]:
        """The inputs, and whatever is computed from a signal."""
        equations = [x for x in self.statements if len(x.sides) > 1 and not self._has_ratio(x)]
        assigned = {x.sides[0][0].text for x in equations if len(x.sides[0]) == 1}
        names = {token.text for each in equations for token in each.tokens if token.kind == "name"}
        at_right = {token.text for each in equations for token in each.sides[-1]}
        if self.wishes.inputs is None:
            signals = {x for x in names - assigned if is_usual_input(x) or x in self.marked}
            if not signals and {"y", "Y"} & assigned:
                signals = (names - assigned) & {"r", "U"}
            if not signals and "Y" in assigned & at_right:  # a loop, so R is its reference and no resistance
                signals = (names - assigned) & {"R"}
        else:
            signals = {x for x in names if key_of(x) in map(key_of, self.wishes.inputs)}
            signals |= (self.marked & names) - assigned if signals else set()
        signals |= {"y"} & assigned & at_right
        while (
            more := {
                x.sides[0][0].text for x in equations if len(x.sides[0]) == 1 and self._has_any(x, signals)
            }
            - signals
        ):
            signals |= more
        return signals

    def _in_order(self, found: list[Statement]) -> list[Statement]:
        """With a name that is defined once, but after its use, moved to the front: G = K/s, K = 2."""
        defined = [x.sides[0][0].text if len(x.sides) > 1 and len(x.sides[0]) == 1 else "" for x in found]
        places = {name: i for i, name in enumerate(defined) if name and defined.count(name) == 1}
        order: dict[int, None] = {}

        def visit(index: int, path: tuple[int, ...]) -> None:
            if len(path) > MAX_NESTING:
                raise too_deep()
            for token in found[index].sides[-1]:
                needed = places.get(token.text) if token.kind == "name" else None
                if needed in (*path, index) and token.text != self.letter:
                    raise fault(
                        f"{token.text} is defined by itself; name the input with the option inputs",
                        self.text,
                        token.at,
                    )
                if needed is not None and needed not in order and needed != index:
                    visit(needed, (*path, index))
            order[index] = None

        for index in range(len(found)):
            visit(index, ())
        return [found[index] for index in order]

    def _has_any(self, statement: Statement, names: set[str]) -> bool:
        return any(token.kind == "name" and token.text in names for token in statement.tokens)

    def _has_ratio(self, statement: Statement) -> bool:
        return any(map(self._ratio, statement.sides[:-1]))

    def _ratio(self, side: list[Token]) -> tuple[str, str] | None:
        """The Y and the U of Y(s)/U(s)."""
        found = _RATIO.fullmatch("".join(x.text if x.kind == "name" else x.kind for x in side))
        return (found[1] or found[3], found[2] or found[4]) if found else None

    def _define(self, statement: Statement) -> None:
        *labels, value = statement.sides
        written = self.text[statement.at : statement.end]
        if not labels and any(token.kind in (*_GREATER, *_LESS) for token in value):
            self._take_inequality(statement)
            return
        if len(labels) == 1 and len(labels[0]) > 1 and [token.text for token in value] == ["0"]:
            self._define_characteristic(labels[0], statement)
            return
        if not labels and len(self.statements) > 1 and not self._is_system_call(value):
            self.scope.note(f"{quoted(written)} defines nothing, and is passed over.")
            return
        if value and value[0].kind == "name" and function_key(value[0].text) in _DECLARATIONS:
            return
        names = []
        for label in labels:
            if ends := self._ratio(label):
                self.ends = ends
            elif len(label) == 1 and label[0].kind == "name":
                names.append(label[0].text)
            elif label and label[0].kind == "[":  # the results of an analysis, as in [y, t] = step(G)
                self.scope.note(f"{quoted(written)} defines nothing, and is passed over.")
                return
            else:
                message = "the left side is not read; write G(s) = …, or Y(s)/U(s) = …"
                raise fault(message, self.text, statement.at)
        self._bind(names or ["G" if "G" not in self.evaluator.bindings else "ans"], value, statement)

    def _take_inequality(self, statement: Statement) -> None:
        """A region of convergence must be the causal one, which reaches out to infinity."""
        tokens, written = statement.tokens, quoted(self.text[statement.at : statement.end])
        places = [i for i, token in enumerate(tokens) if token.text in (self.letter, *_PARTS_OF_S)]
        signs = [i for i, token in enumerate(tokens) if token.kind in (*_GREATER, *_LESS)]
        if not places:
            self.scope.note(f"{written} is passed over; give an assumption with the option assume.")
        elif len(signs) == 1 and (places[0] < signs[0]) == (tokens[signs[0]].kind in _GREATER):
            self.scope.note(f"The region {written} is that of a causal system, which is always taken.")
        else:
            message = "this region is not that of a causal system, and only those have a state-space form"
            raise fault(message, self.text, statement.at)

    def _define_characteristic(self, left: list[Token], statement: Statement) -> None:
        """1 + G(s)H(s) = 0."""
        self.scope.note(CHARACTERISTIC_NOTE)
        opening = [left[0]._replace(kind=kind, text=text) for kind, text in _ONE_OVER]
        self._bind(["ans"], [*opening, *left, left[-1]._replace(kind=")", text=")")], statement)
        if "ans" not in self.definitions:
            message = f"this equation has no {self.letter} and no block in it; put * between names"
            raise fault(message, self.text, statement.at)

    def _is_system_call(self, tokens: list[Token]) -> bool:
        return any(token.kind == "name" and function_key(token.text) in _SYSTEM_CALLS for token in tokens[:2])

    def _bind(self, names: list[str], tokens: list[Token], statement: Statement) -> None:
        """As in any script, what cannot be read is an error only where the system needs it."""
        evaluator, before = self.evaluator, self.evaluator.work
        evaluator.used = set()
        is_again = not self.needs.keys().isdisjoint(names)
        try:
            node = evaluator.parser(closed(tokens, statement.end)).scalar()
            binding = Binding(evaluator.value(node), evaluator.work - before)
        except SymmodesError as error:
            node, binding = Node("name", statement.at, names[0]), Binding(error)
        is_system = self._is_system_call(tokens) or any(x.text in evaluator.moving for x in tokens)
        is_system |= bool(self.marked & set(names))
        if names == [self.letter]:
            if binding.value != Entry(evaluator.frequency):
                raise fault(f"{self.letter} is the variable here, and cannot be set", self.text, statement.at)
            return
        needs = {need for name in evaluator.used for need in (name, *self.needs.get(name, ()))}
        for name in names:
            evaluator.bindings[name], self.needs[name] = binding, needs | set(names)
            if is_system:
                evaluator.moving.add(name)
                self.definitions.pop(name, None)
                self.definitions[name] = node
        if is_again:  # the trees that mention it meant its old value, so only their values can be used
            self.definitions.update({x: Node("value", statement.at) for x in self.definitions})
        evaluator.used = set()

    def _last_system(self, diagram: Diagram) -> Model:
        if not self.definitions:
            raise InputError(f"no transfer function is defined; write G({self.letter}) = …")
        name, node = list(self.definitions.items())[-1]
        value = self.evaluator.bindings[name].value
        if isinstance(value, SymmodesError):
            raise value
        if unused := [other for other in self.definitions if other not in self.needs[name]]:
            raise InputError(
                f"both {unused[0]} and {name} are defined; say how they are joined, as in "
                f"y = {name}*{unused[0]}*u, or keep one"
            )
        self._note_idle(self.needs[name])
        grid = as_grid(value)
        for entry in (entry for row in grid.rows for entry in row):
            self.scope.saw(entry)
        if grid.shape == (1, 1) and diagram.is_composite(ungrouped(node)):
            return diagram.alone(name)
        formulas = [[entry.value for entry in row] for row in grid.rows]
        model = transfer_model(
            "G" if name == "ans" else name, formulas, self.evaluator.frequency, self.wishes
        )
        if self.ends and grid.shape == (1, 1):
            output, driver = (end.lower() if len(end) == 1 else end for end in self.ends)
            return replace(model, labels=replace(model.labels, inputs=(driver,), outputs=(output,)))
        return model

    def _note_idle(self, used: set[str]) -> None:
        needed = {need for name in used for need in (name, *self.needs.get(name, ()))}
        for name in self.needs:
            if name not in needed:
                self.scope.note(f"{name} is given a value, but the system does not use it.")


def _call_at(tokens: list[Token], index: int) -> list[Token]:
    depth = 0
    for end in range(index + 1, len(tokens)):
        depth += (tokens[end].kind == "(") - (tokens[end].kind == ")")
        if depth == 0:
            return closed(tokens[index : end + 1])
    return tokens[index:]
