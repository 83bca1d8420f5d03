"""From differential or difference equations, or from blocks, to the matrices.

The name of a signal has the value that the matrices give it, so an equation between such names is a claim
about the matrices, and is checked.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping

import sympy as sp

from symmodes.algebra.expr.symbols import Rows, entries_of
from symmodes.jobs.working.models_checks import Valuation, lowest_shift
from symmodes.jobs.working.models_transfers import (
    fraction_formula,
    frequency_of,
    show_matrices,
    time_of,
    typed_formula,
)
from symmodes.reading.models.initial import start_value
from symmodes.reading.models.record import Block, Equation, EquationModel, InitialValue, Signal, Term
from symmodes.reading.problem import Problem
from symmodes.trace.formulas import Blocks, Formula, Grid, Name, Unvalued
from symmodes.trace.recorder import Recorder, claim, grid, letter, listed, named, plus, shown, text, times
from symmodes.trace.sheet import LARGE
from symmodes.trace.steps import Claim, Text


class EquationWriter:
    def __init__(self, recorder: Recorder, model: EquationModel, problem: Problem) -> None:
        self._recorder, self._model, self._problem = recorder, model, problem
        self._values, self._time = Valuation(model), time_of(problem, model)
        self._order = len(model.states)
        self._names = model.labels.states

    def state(self) -> None:
        recorder, model = self._recorder, self._model
        if len(model.equations) > 3 * LARGE:
            recorder.say(f"The model has {len(model.equations)} equations, and order {self._order}.")
        elif model.blocks:
            self._state_diagram()
        else:
            recorder.say("The model is")
            recorder.together(self._equation(each, as_typed=True) for each in model.equations)
        if model.initial:
            recorder.say("with ", listed([self._initial_value(each) for each in model.initial]), self._moment)

    def derive(self) -> None:
        model = self._model
        with self._recorder.step(f"From the {'blocks' if model.blocks else 'equations'} to the matrices"):
            if self._order > LARGE:
                self._recorder.say(
                    "The states are the unknowns and, below the highest, their ", self._moves, "."
                )
            elif model.blocks:
                self._realise_blocks()
            else:
                self._name_forcing()
                self._choose_states()
            self._write_matrices()
        if model.initial and "x0" in self._problem.rows and self._order <= LARGE:
            with self._recorder.step("The initial state"):
                self._find_start()

    @property
    def _may_jump(self) -> bool:
        """Whether the input can change an initial value at once."""
        model = self._model
        drives = [signal for reading in model.readings.values() for _, signal in reading.drive]
        drives += [signal for terms in model.states for _, signal in terms[1:]]
        return not model.discrete and any(signal.name not in model.forcing for signal in drives)

    @property
    def _moment(self) -> str:
        """How the sentence with the initial values ends."""
        model = self._model
        inputs = [*model.defaults.values(), *entries_of(self._problem.rows.get("u", ()))]
        if not self._may_jump and not any(x.has(sp.DiracDelta) for x in inputs):
            return "."
        return f", just before the input starts{' (at 0⁻)' if model.t0 == 0 else ''}."

    @property
    def _moves(self) -> str:
        return "later values" if self._model.discrete else "derivatives"

    def _name(self, signal: Signal, value: Formula) -> Name:
        if self._model.discrete:
            return Name(signal.name, value, self._time + signal.order, brackets=True)
        return Name(signal.name + "'" * signal.order, value)

    def _sum(self, terms: Iterable[Term], shift: int = 0) -> Formula:
        """`shift` moves the values, though not the names, to steps that the state reaches."""
        named_terms = ((c, self._name(x, self._values.value(x.advanced(shift)))) for c, x in terms)
        return plus(*(times(c, name) for c, name in named_terms))

    def _signal(self, expr: sp.Expr, order: int = 0) -> sp.Expr:
        step = sp.Symbol(self._time.name, integer=True) if self._model.discrete else self._time
        return expr.xreplace({self._model.time: step + order})

    def _equation(self, equation: Equation, as_typed: bool = False) -> Claim:
        shift, (left, right) = -lowest_shift(equation), equation
        forcing = [x for _, x in right if x.name in self._model.forcing]
        if not (as_typed and forcing):
            return claim(self._sum(left, shift), self._sum(right, shift), given=as_typed)
        others = [times(c, self._name(x, Unvalued())) for c, x in right if x not in forcing]
        value = self._signal(self._model.defaults[forcing[0].name], forcing[0].order)
        return claim(self._sum(left, shift), plus(*others, *value.as_ordered_terms()), given=True)

    def _initial_value(self, each: InitialValue) -> Claim:
        model, (name, order) = self._model, each.signal
        if model.discrete:
            return claim(Name(name, Unvalued(), model.t0 + order, brackets=True), each.value, given=True)
        return claim(Name(name + "'" * order, Unvalued(), model.t0), each.value, given=True)

    def _name_forcing(self) -> None:
        model = self._model
        if not model.forcing:
            return
        values = [
            claim(self._name(Signal(name), Unvalued()), self._signal(model.defaults[name]), given=True)
            for name in model.forcing
        ]
        role = "an input" if len(values) == 1 else "inputs"
        self._recorder.say(f"The terms with no unknown act as {role}, ", listed(values), ".")

    def _state_name(self, index: int, ahead: int = 0) -> Name:
        """Its value comes from its definition, and not from the row of A that it is then equated with."""
        value = self._values.total(self._model.states[index], ahead)
        return self._name(Signal(self._names[index], ahead), value)

    def _choose_states(self) -> None:
        recorder, model = self._recorder, self._model
        is_own = all(name.rstrip("'") in model.readings for name in self._names)
        if is_own and not any("'" in name for name in self._names):
            recorder.say(
                "The state is " if self._order == 1 else "The states are ", self._listed_states(), "."
            )
        elif is_own:
            recorder.say(
                "The states are each unknown and its derivatives below the highest: ",
                self._listed_states(),
                ".",
            )
        else:
            why = ""
            if any(len(terms) > 1 for terms in model.states):
                why = f", less terms in the input that keep its {self._moves} out of the state equations"
            recorder.say(f"The states are each unknown and its {self._moves} below the highest{why}:")
            recorder.together(
                claim(self._name(Signal(name), value), self._sum(terms))
                for name, value, terms in zip(self._names, self._values.states, model.states)
            )
        if not self._is_in_state_form():
            recorder.say("In these the equations are of the first order:")
            self._write_rates()

    def _listed_states(self) -> Text:
        return listed([self._state_name(i) for i in range(self._order)])

    def _is_in_state_form(self) -> bool:
        """Whether the equations were typed as they would be written now."""
        known = {*self._names, *self._model.labels.inputs}
        for left, right in self._model.equations:
            if len(left) != 1 or left[0].coefficient != 1 or left[0].signal.order > 1:
                return False
            if any(signal.order or signal.name not in known for _, signal in right):
                return False
        return True

    def _row(self, names: str, index: int) -> Formula:
        by_state, by_input = (self._values.rows[name][index] for name in names)
        states = (self._name(Signal(name), x) for name, x in zip(self._names, self._values.states))
        terms = [times(c, state) for c, state in zip(by_state, states) if c != 0]
        inputs = [Term(c, Signal(name)) for c, name in zip(by_input, self._model.labels.inputs) if c != 0]
        return plus(*terms, *(self._sum([term]) for term in inputs))

    def _write_rates(self) -> None:
        claims = [claim(self._state_name(i, 1), self._row("AB", i)) for i in range(self._order)]
        # That the derivative of y is y′ goes without saying.
        claims = [x for x, name in zip(claims, self._names) if f"{name}'" not in self._names]
        for index, output in enumerate(self._model.outputs):
            if output.name + "'" * output.order not in self._names:
                claims.append(claim(self._sum([Term(sp.S.One, output)]), self._row("CD", index)))
        self._recorder.together(claims)

    def _write_matrices(self) -> None:
        rows = self._model.rows
        if "B" not in self._problem.rows and "C" not in self._problem.rows:
            rows = {name: rows[name] for name in "AB" if name in rows}
        if self._order <= LARGE:
            self._write_matrix_form(rows)
        show_matrices(self._recorder, rows)

    def _write_matrix_form(self, rows: Mapping[str, Rows]) -> None:
        recorder, model = self._recorder, self._model
        state, rate = (_column([self._state_name(i, ahead) for i in range(self._order)]) for ahead in (0, 1))
        drive = _column([self._sum([Term(sp.S.One, Signal(name))]) for name in model.labels.inputs])
        opening = text("In matrix form,")
        if self._order > 1 and "x" not in (*model.readings, *model.labels.inputs):
            state, rate = self._name(Signal("x"), state), self._name(Signal("x", 1), rate)
            opening = text("With the state ", claim(state, state.value), ", this is")

        def side(first: str, second: str) -> Formula:
            own = times(named(first, Grid(rows[first])), state) if first in rows else state
            return plus(own, times(named(second, Grid(rows[second])), drive)) if second in rows else own

        claims = [claim(rate, side("A", "B"))]
        if "C" in rows or "D" in rows:
            outputs = _column([self._sum([Term(sp.S.One, output)]) for output in model.outputs])
            claims.append(claim(outputs, side("C", "D")))
        recorder.add(opening)
        recorder.together(claims)
        if self._order > 1 and "x" in model.readings:
            recorder.say("From here on, ", letter("x"), " in a matrix equation is the whole state, and")
        else:
            recorder.say("where")

    def _find_start(self) -> None:
        recorder, model = self._recorder, self._model
        if self._may_jump:
            moment = ", at 0⁻" if model.t0 == 0 else ""
            recorder.say(
                f"The values hold just before the input starts{moment}, when it and its derivatives are "
                "still zero. The state does not jump then, though the output may. So"
            )
        elif model.past:
            recorder.say("From the earlier values, with no input before step 0, the equations give")
        else:
            recorder.say("By the definition of the states,")
        start = grid(tuple((start_value(each, model, model.defaults),) for each in model.start))
        label = self._names[0] if self._order == 1 else "x"
        recorder.add(shown(Name(label, start, model.t0, model.discrete)))

    def _gain(self, block: Block) -> Formula:
        typed = typed_formula(block.typed, self._model, self._problem)
        return named(block.name, typed, frequency_of(self._problem, self._model)) if block.name else typed

    def _lines(self) -> list[Equation]:
        """The equations that are not those of a block."""
        inner = {name for block in self._model.blocks for name in (*block.states, block.output)}
        return [x for x in self._model.equations if not (x.left and x.left[0].signal.name in inner)]

    def _state_diagram(self) -> None:
        recorder, model = self._recorder, self._model
        gains = {gain.label: gain for block in model.blocks if isinstance(gain := self._gain(block), Name)}
        recorder.say("The system is made of blocks, joined by")

        def bare(terms: Iterable[Term]) -> Formula:
            ordered = sorted(terms, key=lambda term: term.coefficient.could_extract_minus_sign())
            return plus(*(times(c, letter(signal.name)) for c, signal in ordered))

        claims = [
            claim(letter(x.output), times(self._gain(x), bare(x.input)), given=True) for x in model.blocks
        ]
        recorder.together([*claims, *(claim(*map(bare, each), given=True) for each in self._lines())])
        if gains:
            recorder.say("where")
            recorder.together(claim(gain, gain.value, given=True) for gain in gains.values())

    def _realise_blocks(self) -> None:
        recorder, model = self._recorder, self._model
        recorder.say("Each block keeps its own states, in controllable form, so that no mode is lost.")
        for block in model.blocks:
            own = {*block.states, block.output}
            fraction = fraction_formula(block.fraction, frequency_of(self._problem, model))
            gain = self._gain(block)
            recorder.say("For ", gain if gain == fraction else claim(gain, fraction), ":")
            recorder.together(
                self._equation(x) for x in model.equations if x.left and x.left[0].signal.name in own
            )
        recorder.say("With the signals between the blocks eliminated,")
        if any(name not in model.readings for name in self._names):
            self._choose_states()
        else:
            self._write_rates()


def _column(entries: list[Formula]) -> Formula:
    return entries[0] if len(entries) == 1 else Blocks(tuple((entry,) for entry in entries))
