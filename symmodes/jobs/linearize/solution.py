"""The job linearize: the Jacobians at each equilibrium that has the given values, and what they prove."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import sympy as sp

from symmodes.algebra.cases.given import Given
from symmodes.algebra.cases.splitting import condition_text, divisors_of
from symmodes.algebra.expr.symbols import Rows, entries_of, parameters_of
from symmodes.errors import InputError
from symmodes.jobs.equilibria.calculator import compared, domain_of, is_undefined
from symmodes.jobs.equilibria.kernels import cycle_of
from symmodes.jobs.equilibria.points import Point
from symmodes.jobs.equilibria.solution import Equilibria
from symmodes.jobs.linearize.classifying import Classification
from symmodes.jobs.linearize.differences import agrees_with_differences
from symmodes.jobs.solution import Produced, require
from symmodes.trace.recorder import text
from symmodes.trace.steps import Text

_MAX_LISTED = 4
_JUMPS = (sp.sign, sp.Heaviside, sp.DiracDelta)


@dataclass(frozen=True, eq=False)
class Local:
    """An equilibrium with the matrices there. Both are None where the model is not differentiable."""

    point: Point
    matrices: Mapping[str, Rows] | None
    classification: Classification | None


def _jacobian(functions: Sequence[sp.Expr], variables: Sequence[sp.Symbol]) -> Rows:
    return tuple(tuple(function.diff(variable) for variable in variables) for function in functions)


class Linearization(Equilibria):
    def __init__(self, given: Given) -> None:
        super().__init__(given)
        if not self.points and not self.open:
            raise InputError(self._why_none())
        self.locals = [self._local(part) for point in self.points for part in self._by_remainders(point)]
        if len(self.locals) == 1 and self.locals[0].matrices is None and not self.open:
            raise InputError(self._why_not_linear(self.locals[0]))

    def _by_remainders(self, point: Point) -> Iterator[Point]:
        """A family as smaller ones, in each of which the sines in the Jacobians are the same."""
        for turns in point.turns(self.calculator):
            slopes = (self._at(x, point) for x in entries_of(*self.jacobians.values()))
            if (cycle := cycle_of(slopes, turns)) > 1:
                for rest in range(cycle):
                    yield from self._by_remainders(point.with_values({turns: cycle * turns + rest}))
                return
        yield point

    def written(self, point: Point) -> str:
        values = self.shown_values(point).items()
        return ", ".join(f"{x} = {value}" for x, value in values if x != value).replace("**", "^")

    def _why_none(self) -> str:
        model = self.model
        if not set(model.fixed) & set(model.states):
            return "The model has no real equilibrium to linearise at. Check the equations and the inputs."
        given = ", ".join(f"{x} = {value}" for x, value in model.fixed.items()).replace("**", "^")
        reason = ""
        for state, rate, residual in zip(model.states, model.rates, model.residuals):
            there = self.calculator.tidy(residual.xreplace(model.fixed))
            if not reason and there != 0 and not self.calculator.moves(there):
                name = f"the next {state}" if self.given.discrete else f"{state}'"
                value = (
                    "not defined" if is_undefined(there) else self.calculator.tidy(rate.xreplace(model.fixed))
                )
                reason = f": {name} is {value} there".replace("**", "^")
        if not reason and model.limits:
            reason = f" where {' and '.join(map(condition_text, model.limits))}"
        return f"No equilibrium has {given}{reason}. Give fewer values, or list the points with equilibria."

    def _why_not_linear(self, local: Local) -> str:
        where = self.written(local.point) or "its equilibria"
        return (
            f"The model is not differentiable at {where}, so it has no linearisation. Choose another point."
        )

    @cached_property
    def jacobians(self) -> dict[str, Rows]:
        """In letters. B and D need an input; C and D are left out where the outputs are the states."""
        model = self.model
        functions = {"A": model.rates, "B": model.rates}
        if model.readings and model.readings != model.states:
            functions |= {"C": model.readings, "D": model.readings}
        variables = {"A": model.states, "B": model.inputs, "C": model.states, "D": model.inputs}
        found = {
            name: _jacobian(rows, variables[name]) for name, rows in functions.items() if variables[name]
        }
        return {name: rows for name, rows in found.items() if name != "D" or any(entries_of(rows))}

    def _local(self, point: Point) -> Local:
        functions = (*self.model.rates, *self.model.readings)
        if not self._is_defined(functions, point) or self._has_jump(functions, point):
            return Local(point, None, None)
        matrices = {}
        for name, rows in self.jacobians.items():
            values = tuple(tuple(self._slope(entry, point) for entry in row) for row in rows)
            if any(map(is_undefined, entries_of(values))):
                return Local(point, None, None)
            matrices[name] = values
        facts = self.calculator.facts.plus(*point.conditions)
        return Local(point, matrices, Classification(matrices["A"], facts, self.given.discrete))

    def _at(self, expr: sp.Expr, point: Point) -> sp.Expr:
        return self.calculator.tidy(expr.xreplace(point.values), point.conditions)

    def _is_defined(self, exprs: Iterable[sp.Expr], point: Point) -> bool:
        at_point = (
            compared(self._at(x.lhs, point), x.rel_op) for x in domain_of(exprs) if not is_undefined(x.lhs)
        )
        return all(self.calculator.settle(x, point.conditions) is not False for x in at_point)

    def _switching(self, exprs: Iterable[sp.Expr], point: Point) -> list[sp.Expr]:
        """The signs and steps whose argument is zero at the point."""
        calls = {call for expr in exprs for call in expr.atoms(*_JUMPS) if self.calculator.moves(call)}
        nonzero = {call: compared(call.args[0].xreplace(point.values), "!=") for call in calls}
        return [call for call in calls if self.calculator.settle(nonzero[call], point.conditions) is False]

    def _sides(self, expr: sp.Expr, point: Point) -> list[sp.Expr]:
        """The values that an expression approaches from each side of the switches at the point."""
        calls = self._switching([expr], point)
        sides = (
            {call: call.func(sign, *call.args[1:]) for call, sign in zip(calls, signs)}
            for signs in product((1, -1), repeat=len(calls))
        )
        return [self._at(expr.xreplace(side), point) for side in sides]

    def _agree(self, values: Sequence[sp.Expr], point: Point) -> bool:
        gaps = (compared(value - values[0], "!=") for value in values[1:])
        return all(self.calculator.settle(gap, point.conditions) is False for gap in gaps)

    def _has_jump(self, functions: Iterable[sp.Expr], point: Point) -> bool:
        return not all(self._agree(self._sides(x, point), point) for x in functions if x.has(*_JUMPS))

    def _slope(self, derivative: sp.Expr, point: Point) -> sp.Expr:
        """Its value at the point, which is undefined at a corner such as that of |x|."""
        if derivative.is_Rational:
            return derivative
        values = self._sides(derivative, point)
        if any(map(is_undefined, values)) or not self._agree(values, point):
            return sp.nan
        return values[0]

    @property
    def only(self) -> Local:
        """The one equilibrium, for those who want one system."""
        if len(self.locals) == 1 and not self.open:
            return self.locals[0]
        listed = "; ".join(self.written(local.point) for local in self.locals[:_MAX_LISTED])
        more = "; and more" if len(self.locals) > _MAX_LISTED or self.open else ""
        found = (
            f"There are several equilibria: {listed}{more}" if listed else "No equilibrium was found exactly"
        )
        raise InputError(f"{found}. Choose one with at.")

    def system_at(self, local: Local) -> Produced:
        if local.matrices is None:
            raise InputError(self._why_not_linear(local))
        loose = parameters_of(entries_of(*local.matrices.values())) & self.calculator.moving
        if loose:
            name = next((x for x, value in local.point.values.items() if value.has(*loose)), None)
            name = min(loose & set(local.point.free), key=str, default=name)
            raise InputError(
                f"The linear system depends on {name}, which the equilibrium equations leave open. "
                "Give it a value with at: a number, or a new letter."
            )
        return Produced(local.matrices, self.given.discrete, self.given.labels)

    def produced(self) -> Produced:
        return self.system_at(self.only)

    def title(self) -> Text:
        return text(
            "Linearisation at an equilibrium"
            if len(self.locals) == 1
            else "Linearisation at each equilibrium"
        )

    def divisors(self) -> Iterable[sp.Expr]:
        entries = [x for local in self.locals if local.matrices for x in entries_of(*local.matrices.values())]
        return [*super().divisors(), *(x for x in divisors_of(entries) if not self.calculator.moves(x))]

    def verify(self) -> None:
        super().verify()
        for local in self.locals:
            if local.matrices is not None and local.classification is not None:
                facts = self.calculator.facts.plus(*local.point.conditions)
                require(
                    agrees_with_differences(self.model, local.point, local.matrices, facts), "the derivatives"
                )
                local.classification.verify()

    def _local_data(self, local: Local) -> dict[str, object]:
        point, kind = local.point, local.classification
        data = self.point_data(point) | {"values": {x.name: value for x, value in point.values.items()}}
        data["system"] = local.matrices
        if kind is not None:
            data |= {"eigenvalues": kind.eigenvalues, "stability": kind.stability, "kind": kind.kind}
        if kind is not None and kind.stability is None:
            data |= {"stable_if": kind.stable_if, "unstable_if": kind.unstable_if}
        return data

    def data(self) -> Mapping[str, object]:
        points = list(map(self._local_data, self.locals))
        data = {**super().data(), "points": points}
        if len(points) == 1 and not self.open:
            data |= {"point": points[0]["values"], "system": points[0]["system"]}
        return data
