"""The system that a script's assignments describe. The script is read, never run.

An assignment that cannot be read is an error only if a part of the system depends on it.
"""

from __future__ import annotations

import re

from symmodes.errors import InputError, SymmodesError
from symmodes.reading.evaluation import Binding, Evaluator
from symmodes.reading.functions import function_key
from symmodes.reading.matrices import product
from symmodes.reading.places import fault
from symmodes.reading.statements import Assignment
from symmodes.reading.syntax import Node
from symmodes.reading.tokens import Token
from symmodes.reading.values import PART_NAMES, Entry, Grid, Value, as_grid

_DECLARATIONS = ("symbols", "symbol", "var")
_STATE_SPACES = ("ss", "statespace", "lti", "dlti")
_ANALYSES = ("eig", "eigs", "jordan", "svd", "diagonalize", "jordan_form", "ctrb", "obsv")
_DYNAMICS = re.compile(r".*(?:'|\\dot|/dt|[kn]\+1|t\+1).*|d[xz]|[xz]_?dot")


class Script:
    """The values that the assignments leave behind."""

    def __init__(self, assignments: list[Assignment], evaluator: Evaluator) -> None:
        self.discrete: bool | None = None
        self.input: str | None = None
        self._evaluator = evaluator
        self._parts: dict[str, Value | SymmodesError] = {}
        self._needs: dict[str, set[str]] = {}  # the names that each value was built from
        self._assignments = assignments
        for assignment in assignments:
            self._run(assignment)

    def matrix(self, name: str) -> Grid:
        """The value assigned to the name, or the only matrix that the script has."""
        spelt = [n for n in self._parts if n == name] or [n for n in self._parts if n.lower() == name.lower()]
        grids = [n for n, value in self._parts.items() if isinstance(value, Grid)]
        if len(self._parts) == 1 or (name not in spelt and len(grids) == 1 and self._is_last(grids[0])):
            chosen = grids or list(self._parts)
        else:
            chosen = [n for n in spelt if n == name or n in grids]
        if not chosen:
            failures = [value for value in self._parts.values() if isinstance(value, SymmodesError)]
            if failures and not grids:
                raise failures[-1]
            found = ", ".join(list(self._parts)[:8]) or "nothing"
            raise InputError(f"the text assigns {found}, but not {name}; write {name} = [...]")
        return self._grid(chosen[0])

    def others(self) -> dict[str, Grid]:
        """Those of B, C, D and x0 that the script assigns."""
        if len(self._parts) == 1:
            return {}
        spell = str if "A" in self._parts or "a" not in self._parts else str.lower
        names = {name: spell(name) for name in PART_NAMES[1:] if spell(name) in self._parts}
        if spell("A") not in self._parts:
            return {}
        return {
            name: self._grid(own) for name, own in names.items() if not self._is_ingredient(own, spell("A"))
        }

    def _is_last(self, name: str) -> bool:
        """Whether the script's one matrix is what it is about, with all else leading up to it."""
        return self._assignments[-1].names[0] == name and self._parts.keys() <= {name, *self._needs[name]}

    def _is_ingredient(self, name: str, state_matrix: str) -> bool:
        """Whether C is a capacitance, say, or D a damping matrix, from which A was built."""
        if name not in self._needs.get(state_matrix, ()):
            return False
        if isinstance(self._parts[name], Grid) and name.upper() != "D":
            order = self._grid(state_matrix).shape[0]
            if self._grid(name).shape[name.upper() == "C"] == order:
                return False
        self._evaluator.scope.note(f"{name} is used in A, so it is not taken as the system's matrix {name}.")
        return True

    def _grid(self, name: str) -> Grid:
        value = self._parts[name]
        if isinstance(value, SymmodesError):
            raise value
        return as_grid(value)

    def _run(self, assignment: Assignment) -> None:
        evaluator, (names, form, tokens, at) = self._evaluator, assignment
        called = function_key(tokens[0].text) if tokens[0].kind == "name" and tokens[1].kind == "(" else ""
        if called in _DECLARATIONS or (called == "sym" and tokens[2].text[1:-1] == names[0]):
            return
        if names == ["u"]:
            self.input = self._written_out(tokens)
        evaluator.used, before = set(), evaluator.work
        value: Value | SymmodesError
        try:
            if _DYNAMICS.fullmatch(evaluator.text[at : tokens[0].at].partition("=")[0].replace(" ", "")):
                raise fault("a state equation is not read; write A = [...] and B = [...]", evaluator.text, at)
            if form in ("change", "several"):
                raise fault("this kind of assignment is not read; assign one whole value", evaluator.text, at)
            if called in _STATE_SPACES:
                return self._state_space(evaluator.parser(tokens).scalar())
            value = self._value(tokens)
        except SymmodesError as error:
            value = error
            if called in _STATE_SPACES:
                self._parts["A"] = error
        needs = {need for name in evaluator.used for need in (name, *self._needs.get(name, ()))}
        is_analysis = any(function_key(token.text) in _ANALYSES for token in tokens if token.kind != "string")
        for name in dict.fromkeys(names):
            evaluator.bindings[name] = Binding(value, evaluator.work - before)
            self._needs[name] = needs
            # The D of [V, D] = eig(A) is not the system's, and x_0 is listed as x0.
            if not (is_analysis and name != "A") and (names[0] != "x0" or name == "x0"):
                self._parts[name] = value
        return None

    def _value(self, tokens: list[Token]) -> Value:
        evaluator = self._evaluator
        first = next(i for i, token in enumerate(tokens) if token.kind != "\n")
        if [token.kind for token in tokens[first : first + 3]] == ["number", "*", "\n"]:
            # MATLAB prints a common factor on a line of its own.
            factor = evaluator.entry(Node("number", tokens[first].at, tokens[first].text))
            rows = as_grid(evaluator.value(evaluator.parser(tokens[first + 3 :]).matrix()))
            return rows.mapped(lambda entry: product([Entry(factor.value), entry]))
        return evaluator.value(evaluator.parser(tokens).matrix())

    def _state_space(self, call: Node) -> None:
        """Take the parts and the time domain from ss(A, B, C, D, Ts)."""
        positional = [part for part in call.parts if part.kind != "keyword"]
        if call.kind != "call" or len(positional) < 4:
            return
        for name, node in zip("ABCD", positional):
            self._parts[name] = self._evaluator.value(node)
            self._needs[name] = set()
        steps = [part.parts[0] for part in call.parts if part.kind == "keyword" and part.text == "dt"]
        step = next((node for node in (*steps, *positional[4:5]) if node.kind != "string"), None)
        if step is None or step.text in ("None", "False"):
            self.discrete = function_key(call.text) == "dlti"
        else:
            self.discrete = step.text == "True" or self._evaluator.entry(step).value != 0

    def _written_out(self, tokens: list[Token]) -> str:
        """The text of an input, with the numbers that the script has assigned put in."""
        text, pieces, position = self._evaluator.text, [], tokens[0].at
        for token in tokens:
            binding = self._evaluator.bindings.get(token.text) if token.kind == "name" else None
            if binding and isinstance(binding.value, Entry) and token.text != "t" and binding.work < 200:
                pieces += [text[position : token.at], f"({binding.value.value})"]
                position = token.end
        return "".join([*pieces, text[position : tokens[-1].at]]).strip()
