"""Checks that a model's matrices are those of the model, by putting them back into it.

The reader eliminates and realises. Nothing of that is used here: the signals are differentiated along
x′ = Ax + Bu, and the transfer function is expanded from A, B, C and D.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property

import sympy as sp

from symmodes.algebra.expr.symbols import Rows, entries_of
from symmodes.algebra.linear.fields import QQ, Field
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.tower.entry_field import field_of
from symmodes.algebra.zero.identities import is_zero
from symmodes.algebra.zero.signals import Splitter
from symmodes.errors import VerificationError
from symmodes.reading.models.initial import is_felt, sample_of, steps_into_the_past
from symmodes.reading.models.record import (
    Equation,
    EquationModel,
    Fraction,
    Model,
    Reading,
    Signal,
    Start,
    Term,
    TransferModel,
    Typed,
)
from symmodes.reading.problem import completed
from symmodes.trace.check.calculus import transformed


def check_model(model: Model) -> None:
    if isinstance(model, TransferModel):
        _check_transfer(model)
    elif isinstance(model, EquationModel):
        _check_equations(model)


def _require(holds: bool, what: str) -> None:
    if not holds:
        raise VerificationError(f"The matrices of the model do not {what}.")


def _all_vanish(exprs: Iterable[sp.Expr]) -> bool:
    exprs = list(exprs)
    field = field_of(exprs)
    return not any(field.convert(expr) for expr in exprs)


def polynomial(coefficients: Iterable[sp.Expr], variable: sp.Symbol) -> sp.Expr:
    return sp.Add(*(c * variable**power for power, c in enumerate(coefficients)))


class Valuation:
    """Every signal of an equation model, as an expression in symbols for the states and for the inputs."""

    def __init__(self, model: EquationModel) -> None:
        self.model, self.rows = model, completed(model.rows)
        self.states = [sp.Symbol(f"_x{i}", real=True) for i in range(len(model.states))]
        self.inputs: dict[Signal, sp.Symbol] = {}
        readings = [x for each in model.readings.values() for x in (*each.state, *(t[0] for t in each.drive))]
        self._field = field_of([*entries_of(*self.rows.values()), *readings])
        self._a, self._b = (self._field.convert_rows(self.rows[name]) for name in "AB")
        self._readings = {Signal(name): reading for name, reading in model.readings.items()}
        self._state_rows = {x: self._field.convert_rows((each.state,)) for x, each in self._readings.items()}

    def reading(self, signal: Signal) -> Reading:
        """If w = cx + du, then w′ = cAx + cBu + du′."""
        for order in range(1, signal.order + 1):
            before, this = Signal(signal.name, order - 1), Signal(signal.name, order)
            if this not in self._readings:
                row = self._state_rows[before]
                gains = zip((row @ self._b).to_rows()[0], map(Signal, self.model.labels.inputs))
                later = (Term(c, x.advanced()) for c, x in self._readings[before].drive)
                self._state_rows[this] = row @ self._a
                drive = (*(Term(*pair) for pair in gains), *later)
                self._readings[this] = Reading(self._state_rows[this].to_rows()[0], drive)
        return self._readings[signal]

    def value(self, signal: Signal) -> sp.Expr:
        if signal.name not in self.model.readings:
            return self.inputs.setdefault(signal, sp.Symbol(f"_u{len(self.inputs)}", real=True))
        state, drive = self.reading(signal)
        return sp.Add(*(c * x for c, x in zip(state, self.states) if c != 0), self.total(drive))

    def total(self, terms: Iterable[Term], shift: int = 0) -> sp.Expr:
        return sp.Add(*(c * self.value(signal.advanced(shift)) for c, signal in terms if c != 0))

    def combination(self, names: str, row: int) -> sp.Expr:
        """A row of Ax + Bu or of Cx + Du."""
        by_state, by_input = (self.rows[name][row] for name in names)
        inputs = [Term(c, Signal(name)) for c, name in zip(by_input, self.model.labels.inputs)]
        return sp.Add(*(c * x for c, x in zip(by_state, self.states) if c != 0), self.total(inputs))

    def at_start(self, signal: Signal) -> sp.Expr:
        """The value that the initial state gives a signal, in symbols for the samples of the inputs."""
        if signal.name not in self.model.readings:
            return self.value(signal) if is_felt(signal, self.model) else sp.S.Zero
        if signal.order < 0:
            return self._start(dict(self.model.past)[signal])
        state, drive = self.reading(signal)
        from_state = (c * self._start(start) for c, start in zip(state, self.model.start))
        return sp.Add(*from_state, *(c * self.at_start(x) for c, x in drive))

    def _start(self, start: Start) -> sp.Expr:
        return start.constant + self.total(start.drive)


def lowest_shift(equation: Equation) -> int:
    return min([0, *(term.signal.order for side in equation for term in side)])


def _one_sided(equation: Equation) -> list[Term]:
    return [*equation.left, *(Term(-c, signal) for c, signal in equation.right)]


def _check_equations(model: EquationModel) -> None:
    values = Valuation(model)
    _require(
        _all_vanish(values.total(_one_sided(x), -lowest_shift(x)) for x in model.equations),
        "satisfy its equations",
    )
    outputs = (values.value(x) - values.combination("CD", i) for i, x in enumerate(model.outputs))
    states = (values.total(terms) - x for terms, x in zip(model.states, values.states, strict=True))
    _require(_all_vanish([*states, *outputs]), "give its states and outputs")
    _require(_has_every_solution(model), "give every solution of its equations")
    if model.initial:
        _check_start(model, values)
    if model.blocks:
        _check_diagram(model)


def _has_every_solution(model: EquationModel) -> bool:
    """Equations P(d/dt)w = … have deg det P independent solutions, so det P is a multiple of det(sI − A)."""
    places = {name: j for j, name in enumerate(model.readings)}
    rows = [
        [Term(c, x.advanced(-lowest_shift(each))) for c, x in _one_sided(each) if x.name in places]
        for each in model.equations
    ]
    terms = [term for row in rows for term in row]
    highest = dict.fromkeys(places, 0)
    for _, signal in terms:
        highest[signal.name] = max(highest[signal.name], signal.order)
    bound = sum(highest.values())
    if bound == len(model.states):
        return True
    field = field_of([*(c for c, _ in terms), *entries_of(model.rows["A"])])
    characteristic, pairs = field.convert_rows(model.rows["A"]).charpoly(), []
    for point in range(bound + 1):
        entries = [[field.zero] * len(places) for _ in rows]
        for i, (c, signal) in ((i, term) for i, row in enumerate(rows) for term in row):
            entries[i][places[signal.name]] += field.convert(c) * point**signal.order
        pairs.append((field.matrix(entries).det(), characteristic(field(point))))
    return field.matrix(pairs).rank() == 1 and any(determinant for determinant, _ in pairs)


def _check_start(model: EquationModel, values: Valuation) -> None:
    earliest = min(each.signal.order for each in model.initial)
    excesses = [values.at_start(each.signal) - each.value for each in model.initial]
    for equation in model.equations:
        terms = _one_sided(equation)
        for step in steps_into_the_past([signal.order for _, signal in terms], earliest):
            excesses.append(sp.Add(*(c * values.at_start(x.advanced(step)) for c, x in terms)))
    if not _all_vanish(excesses):  # a value more than the order needs agrees only under the stated inputs
        samples = {symbol: sample_of(x, model, model.defaults) for x, symbol in values.inputs.items()}
        _require(all(is_zero(x.xreplace(samples)) for x in excesses), "start from its initial values")


class _Resolvent:
    """(sI − A)⁻¹B as polynomials over det(sI − A), by Horner's rule on the adjugate."""

    def __init__(self, rows: Mapping[str, Rows], variable: sp.Symbol, more: Iterable[sp.Expr] = ()) -> None:
        self.rows, self._variable = completed(rows), variable
        self.field: Field = field_of([*entries_of(*self.rows.values()), *more])
        self.a, self.b = (self.field.convert_rows(self.rows[name]) for name in "AB")
        self._characteristic = self.a.charpoly()
        self.denominator = self.field.poly_to_sympy(self._characteristic, variable)

    @cached_property
    def _coefficients(self) -> list[Matrix]:
        found = [self.b]
        for coefficient in self._characteristic.coeffs()[-2:0:-1]:
            found.append(self.a @ found[-1] + self.b * coefficient)
        return found[::-1]

    def numerators(self, row: tuple[sp.Expr, ...]) -> list[sp.Expr]:
        """Those of c(sI − A)⁻¹B, one for each input."""
        c = self.field.convert_rows((row,))
        by_power = [(c @ matrix).to_rows()[0] for matrix in self._coefficients]
        return [polynomial(column, self._variable) for column in zip(*by_power)]


def _difference(typed: Typed, fraction: Fraction, variable: sp.Symbol) -> sp.Expr:
    top, bottom = (polynomial(part, variable) for part in fraction)
    return typed.top * bottom - typed.bottom * top


def _check_transfer(model: TransferModel) -> None:
    s = model.frequency
    resolvent, excesses = _Resolvent(model.rows, s), []
    for weights, d, row, fractions in zip(
        resolvent.rows["C"], resolvent.rows["D"], model.typed, model.fractions, strict=True
    ):
        for top, direct, typed, fraction in zip(
            resolvent.numerators(weights), d, row, fractions, strict=True
        ):
            whole = top + direct * resolvent.denominator
            excesses += [
                typed.top * resolvent.denominator - typed.bottom * whole,
                _difference(typed, fraction, s),
            ]
    _require(_all_vanish(excesses), "give its transfer function")
    a, c = resolvent.a, resolvent.field.convert_rows(resolvent.rows["C"])
    if model.is_minimal:
        _require(
            _sees_all(a, c) and _sees_all(a.transposed(), resolvent.b.transposed()), "form a minimal system"
        )
    for response, typed in zip(entries_of(model.impulse or ()), (x for row in model.typed for x in row)):
        transform = transformed(response, Splitter(model.time), s)
        _require(is_zero(transform * typed.bottom - typed.top), "give its impulse response")


def _sees_all(a: Matrix, c: Matrix) -> bool:
    """With parameters, for general values: full rank at one point proves that, and is far cheaper."""
    point = {x: sp.Rational(sp.prime(i + 20), 7) for i, x in enumerate(sorted(a.field.parameters, key=str))}
    if point:
        rows = [tuple(tuple(x.xreplace(point) for x in row) for row in m.to_rows()) for m in (a, c)]
        if all(x.is_Rational for x in entries_of(*rows)) and _sees_all(*map(QQ.convert_rows, rows)):
            return True
    seen, block = c, c
    while (rank := seen.rank()) < a.height:
        block = block @ a
        seen = seen.above(block)
        if seen.rank() == rank:
            return False
    return True


def _check_diagram(model: EquationModel) -> None:
    """The transfer functions to all the signals satisfy the equations between the blocks, as typed."""
    s, inputs = model.frequency, model.labels.inputs
    resolvent = _Resolvent(model.rows, s, (x for each in model.readings.values() for x in each.state))

    def numerators(name: str) -> list[sp.Expr]:
        if name in inputs:
            return [resolvent.denominator if other == name else sp.S.Zero for other in inputs]
        state, drive = model.readings[name]
        direct = [sp.Add(*(c * s**x.order for c, x in drive if x.name == each)) for each in inputs]
        return [top + d * resolvent.denominator for top, d in zip(resolvent.numerators(state), direct)]

    excesses = [_difference(block.typed, block.fraction, s) for block in model.blocks]
    for equation in model.wiring:
        scaled = [[c * top for top in numerators(signal.name)] for c, signal in _one_sided(equation)]
        excesses += [sp.Add(*column) for column in zip(*scaled)]
    _require(_all_vanish(excesses), "satisfy the equations between its blocks")
