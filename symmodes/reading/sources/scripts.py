"""The system that a script's assignments describe. The script is read, never run.

An assignment that cannot be read is an error only if a part of the system depends on it.
"""

from __future__ import annotations

import re

import sympy as sp

from symmodes.errors import InputError, SymmodesError
from symmodes.reading.meaning.evaluation import Binding, Interpreter
from symmodes.reading.meaning.matrices import product
from symmodes.reading.places import fault, quoted
from symmodes.reading.syntax.statements import Assignment, is_standard_law, is_state_space
from symmodes.reading.syntax.tokens import Token
from symmodes.reading.syntax.tree import Node
from symmodes.reading.vocabulary.functions import function_key
from symmodes.reading.vocabulary.values import PART_NAMES, Entry, Grid, Value, as_grid

_DECLARATIONS = ("symbols", "symbol", "var")
_ANALYSES = ("eig", "eigs", "jordan", "svd", "diagonalize", "jordan_form", "ctrb", "obsv")
_UNREAD_FORMS = {
    "change": "a change to part of a value is not read; assign the whole matrix at once",
    "several": "an assignment to several names is not read; assign one name at a time",
    "formula": "the left side cannot be passed over; write A = [...], G(s) = ..., y' = ... or y[k+1] = ...",
    "conditional": "loops and conditions are not run; assign this value outside them",
}
_LABEL = re.compile(r"\\?\w+ ?[(\[][tkn][)\]]|e\^[{(]? ?A ?\*?t[})]?|expm?\(A ?\*?t\)|A ?\^ ?\{?[kn]\}?")
_NEXT_STATE = re.compile(r"[xz] ?(?:[(\[]|_\{)[tkn] ?\+ ?1[)\]}]")
_USES = (*_ANALYSES, "expm", "exp", "matrixexp", "eigenvals", "eigvals", "poly", "charpoly", "det", "rank")
_DYNAMICS = re.compile(r".*(?:'|\\dot|[/{]dt|ẋ|[knt]\+1).*|d[xz]|[xz]_?dot")


class Script:
    """The values that the assignments leave behind."""

    def __init__(self, assignments: list[Assignment], evaluator: Interpreter) -> None:
        self.discrete: bool | None = None
        self.period: sp.Expr | None = None
        self.input: str | None = None
        self._evaluator = evaluator
        self._parts: dict[str, Value | SymmodesError] = {}
        self._needs: dict[str, set[str]] = {}  # the names that each value was built from
        self._commands = [each.left for each in assignments if each.form == "command"]
        self._assignments = [each for each in assignments if each.form != "command"]
        for assignment in self._assignments:
            self._run(assignment)

    def matrix(self, name: str) -> Grid:
        """The value assigned to the name, or the only matrix that the script has."""
        grids = [n for n, value in self._parts.items() if isinstance(value, Grid)]
        if name in self._parts:
            chosen = [name]
        elif len(self._parts) == 1 or (len(grids) == 1 and self._is_the_subject(grids[0])):
            chosen = grids or list(self._parts)
            if name == "A" and not grids and re.fullmatch(r"[xy]_?\d*", chosen[0]):
                self._grid(chosen[0])
                raise InputError(
                    f"{chosen[0]} = … has no derivative and no shift, so there is no state; write an "
                    "equation such as y' = -y + u, or a matrix such as A = [0 1; -2 -3]"
                )
            if chosen[0].lower() not in ("ans", name.lower()) and self._evaluator.variable is None:
                self._evaluator.scope.note(f"{chosen[0]} is taken as {name}.")
        else:
            chosen = [name.lower()] if name.lower() in self._parts and "a" in grids else []
        if not chosen:
            failures = [value for value in self._parts.values() if isinstance(value, SymmodesError)]
            if failures and not grids:
                raise failures[-1]
            found = ", ".join(list(self._parts)[:8]) or "nothing"
            raise InputError(f"the text assigns {found}, but not {name}; write {name} = [...]")
        self._note_passed_over()
        return self._grid(chosen[0])

    def _note_passed_over(self) -> None:
        if self._commands:
            more = ", and so are the other commands" if len(self._commands) > 1 else ""
            self._evaluator.scope.note(
                f"Only assignments are read, so {quoted(self._commands[0])} is passed over{more}."
            )
        for each in self._assignments:
            if each.prose and each.names[0] in self._parts and each.form == "plain":
                self._evaluator.scope.note(
                    f"The words {quoted(each.prose)} before {each.left} are passed over."
                )
            is_law = _DYNAMICS.fullmatch(each.left.replace(" ", "")) and is_standard_law(each.value)
            is_output = (
                each.names == ["y"] and each.form == "plain" and any(x.text == "x" for x in each.value)
            )
            is_law = is_law or is_standard_law(each.value, "CD")
            is_equation = each.form == "formula" or _NEXT_STATE.fullmatch(each.left) or is_output
            if is_equation and each.form != "conditional" and not is_law and len(self._assignments) > 1:
                self._evaluator.scope.note(f"The equation for {quoted(each.left)} is passed over.")

    def other_parts(self) -> list[str]:
        """Those of B, C, D and x0 that the script assigns beside A, or of b, c and d beside a."""
        state_matrix = "A" if "A" in self._parts else "a"
        if state_matrix not in self._parts:
            return []
        spelt = {name: name if state_matrix == "A" else name.lower() for name in PART_NAMES[1:]}
        self._note_idle_values(state_matrix)
        return [
            n for n, own in spelt.items() if own in self._parts and not self._is_ingredient(own, state_matrix)
        ]

    def _note_idle_values(self, state_matrix: str) -> None:
        """Say which assignments look like a part of the problem, but have no effect."""
        note, parts = self._evaluator.scope.note, self._parts
        idle = parts.keys() - {need for needs in self._needs.values() for need in needs}
        for name in ("B", "C", "D") if state_matrix == "A" else ():
            own = name.lower()
            if name not in parts and (own in idle or isinstance(parts.get(own), Grid)):
                note(f"{own} is not used as {name}; if it is that matrix, call it {name}.")
        is_set = any(
            each.names == ["x"] and each.form != "conditional" and not is_standard_law(each.value)
            for each in self._assignments
        )
        if "x" in idle and is_set and "x0" not in parts:
            note("x is not used as the initial state; if it is that, call it x0.")
        for name in sorted(idle & {"t0", "t_0"}):
            note(f"{name} is not taken from a script; the initial time is the option t0.")
        for name in sorted(idle & {"Ts", "T_s", "dt"}) if self.discrete is None else ():
            note(
                f"{name} is not used; ss(A, B, C, D, {name}) or the option discrete makes a system discrete."
            )

    def _is_the_subject(self, name: str) -> bool:
        """Whether the script's one matrix is what it is about: all else leads up to it, or analyses it."""
        analyses = {
            assigned
            for each in self._assignments
            for assigned in each.names
            if any(token.text == name for token in each.value)
            and any(function_key(token.text) in _USES for token in each.value)
        }
        last = next(x.names[0] for x in reversed(self._assignments) if x.names[0] not in analyses - {name})
        return last == name and self._parts.keys() <= {name, *self._needs[name], *analyses}

    def _is_ingredient(self, name: str, state_matrix: str) -> bool:
        """Whether C is a capacitance, say, or D a damping matrix, from which A was built."""
        if name not in self._needs.get(state_matrix, ()):
            return False
        if isinstance(self._parts[name], Grid) and name.upper() != "D":
            order = self._grid(state_matrix).shape[0]
            height, width = self._grid(name).shape
            if (width if name.upper() == "C" else height) == order:
                return False
        self._evaluator.scope.note(f"{name} is used in A, so it is not taken as the system's matrix {name}.")
        return True

    def _grid(self, name: str) -> Grid:
        value = self._parts[name]
        if isinstance(value, SymmodesError):
            raise value
        return as_grid(value)

    def _run(self, assignment: Assignment) -> None:
        evaluator, names, tokens = self._evaluator, assignment.names, assignment.value
        called = function_key(tokens[0].text) if tokens[0].kind == "name" and tokens[1].kind == "(" else ""
        if is_state_space(tokens):
            self._state_space(tokens)
        elif called == "dss":
            raise fault(
                "a descriptor system is not read; give inv(E)*A and inv(E)*B", evaluator.text, assignment.at
            )
        elif names == ["discrete"] and tokens[0].text.lower() in ("true", "false"):
            self.discrete = tokens[0].text.lower() == "true"
        elif called in _DECLARATIONS or (called == "sym" and tokens[2].text[1:-1] == names[0]):
            for name in names:
                evaluator.bindings.pop(name, None)
        elif [token.kind for token in tokens] == ["[", "]", "end"] and names[0] in PART_NAMES[1:]:
            self._parts.pop(names[0], None)
        else:
            if _NEXT_STATE.fullmatch(assignment.left) and assignment.form != "conditional":
                self.discrete = True if self.discrete is None and is_standard_law(tokens) else self.discrete
            if names == ["u"] and assignment.form == "plain":
                self.input = self._written_out(tokens)
            self._assign(assignment)

    def _assign(self, assignment: Assignment) -> None:
        evaluator, names = self._evaluator, assignment.names
        evaluator.used, before = set(), evaluator.work
        value: Value | SymmodesError
        try:
            value = self._value(assignment)
        except SymmodesError as error:
            value = error
        needs = {need for name in evaluator.used for need in (name, *self._needs.get(name, ()))}
        is_analysis = any(function_key(token.text) in _ANALYSES for token in assignment.value)
        for name in dict.fromkeys(names):
            if isinstance(value, Entry) and "A" in self._parts and evaluator.scope.knows(name):
                evaluator.scope.note(
                    f"{name} gets its value after it is used, so it stays a parameter there."
                )
            evaluator.bindings[name] = Binding(value, evaluator.work - before)
            self._needs[name] = needs
            # The D of [V, D] = eig(A) is not the system's, and x_0 is listed as x0.
            if not (is_analysis and name != "A") and (names[0] != "x0" or name == "x0"):
                self._parts[name] = value

    def _value(self, assignment: Assignment) -> Value:
        evaluator, tokens, at = self._evaluator, assignment.value, assignment.at
        if _DYNAMICS.fullmatch(assignment.left.replace(" ", "")):
            raise fault("a matrix is needed here, and this is a state equation", evaluator.text, at)
        is_signal = evaluator.variable is not None and len(self._assignments) == 1
        if assignment.form in _UNREAD_FORMS and not (is_signal and _LABEL.fullmatch(assignment.left)):
            is_unset = assignment.form == "change" and assignment.names[0] not in evaluator.bindings
            raise fault(_UNREAD_FORMS["formula" if is_unset else assignment.form], evaluator.text, at)
        first = next(i for i, token in enumerate(tokens) if token.kind != "\n")
        if [token.kind for token in tokens[first : first + 3]] == ["number", "*", "\n"]:
            # MATLAB prints a common factor on a line of its own.
            factor = evaluator.entry(Node("number", tokens[first].at, tokens[first].text))
            rows = as_grid(evaluator.value(evaluator.parser(tokens[first + 3 :]).matrix()))
            return rows.mapped(lambda entry: product([Entry(factor.value), entry]))
        return evaluator.value(evaluator.parser(tokens).matrix())

    def _state_space(self, tokens: list[Token]) -> None:
        """Take the parts and the time domain from the first ss(A, B, C, D, Ts)."""
        is_about_a = [token.text for token in tokens[2:4]] == ["A", ","]
        if self.discrete is not None or ("A" in self._parts and not is_about_a):
            why = "it does not start with A" if self.discrete is None else "the time domain is set earlier"
            line = self._evaluator.text.count("\n", 0, tokens[0].at) + 1
            self._evaluator.scope.note(f"The {tokens[0].text}(...) on line {line} is passed over, as {why}.")
            return
        if delay := next((token for token in tokens if token.text.strip("'\"").endswith("Delay")), None):
            raise fault(
                "a delay is not read; shift the input, as in step(t - 2)", self._evaluator.text, delay.at
            )
        call = self._evaluator.parser(tokens).scalar()
        positional = [part for part in call.parts if part.kind != "keyword"]
        if call.kind != "call" or len(positional) < 4:
            return
        for name, node in zip("ABCD", positional):
            if node.kind != "list" or node.parts:
                self._parts[name] = self._evaluator.value(node)
                self._needs[name] = set()
        steps = [part.parts[0] for part in call.parts if part.kind == "keyword" and part.text == "dt"]
        step = next((node for node in (*steps, *positional[4:5]) if node.kind != "string"), None)
        if step is None or step.text in ("None", "False"):
            self.discrete = function_key(call.text) == "dlti"
        elif step.text == "True":
            self.discrete = True
        else:
            period = self._evaluator.entry(step).value
            self.discrete = period != 0
            self.period = None if period in (0, -1) else period  # MATLAB's −1 leaves it open

    def _written_out(self, tokens: list[Token]) -> str:
        """The text of an input, with the numbers that the script has assigned put in."""
        text, pieces, position = self._evaluator.text, [], tokens[0].at
        for token in tokens:
            binding = self._evaluator.bindings.get(token.text) if token.kind == "name" else None
            if binding and isinstance(binding.value, Entry) and token.text != "t" and binding.work < 200:
                pieces += [text[position : token.at], f"({binding.value.value})"]
                position = token.end
        return "".join([*pieces, text[position : tokens[-1].at]]).strip()
