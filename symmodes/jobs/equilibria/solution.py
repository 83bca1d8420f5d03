"""The job equilibria: every real point at which a model stays at rest."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property
from itertools import combinations, islice

import sympy as sp

from symmodes.algebra.cases.given import Given
from symmodes.algebra.cases.splitting import divisors_of
from symmodes.algebra.expr.symbols import entries_of, parameters_of
from symmodes.jobs.equilibria.calculator import Calculator, compared
from symmodes.jobs.equilibria.counting import count_real_solutions
from symmodes.jobs.equilibria.model import Model
from symmodes.jobs.equilibria.points import Point, contains, distinct, merged, separations
from symmodes.jobs.equilibria.search import Search, points_in
from symmodes.jobs.solution import Solution, require
from symmodes.jobs.working.probing import vanishes_in_balls
from symmodes.marking import samples
from symmodes.trace.recorder import text
from symmodes.trace.sheet import Sheet
from symmodes.trace.steps import Text


class Equilibria(Solution):
    def __init__(self, given: Given) -> None:
        super().__init__(given)
        self.model = model = Model(given)
        self.parameters = parameters_of(entries_of(*given.rows.values())) - {given.time}
        self.field = given.setting.field(sorted(self.parameters, key=str))
        self.calculator = Calculator(given.setting.facts, model.variables)
        self.search = Search(model, self.calculator)
        self.tree = self.search.tree()
        names = list(islice(self.search.turn_names(), len(model.variables)))
        self.calculator.moving.update(names)
        found = distinct(self.calculator, points_in(self.tree), model.variables, names)
        self.points = [point for point in found if not point.unsolved]
        self.open = [point for point in found if point.unsolved]
        """The branches in which equations are left. Any further equilibrium lies in one of them."""

    @cached_property
    def families(self) -> list[Point]:
        """The points as the answer lists them."""
        return merged(self.calculator, self.points)

    def shown_values(self, point: Point) -> dict[sp.Symbol, sp.Expr]:
        """The states, and those inputs whose values the equilibrium determines."""
        model = self.model
        inputs = [x for x in model.inputs if x not in model.fixed and x not in point.free]
        return {x: point.values[x] for x in (*model.states, *inputs)}

    def title(self) -> Text:
        return text("The equilibria")

    def number_roots(self, sheet: Sheet) -> None:
        """There is no matrix."""

    def divisors(self) -> Iterable[sp.Expr]:
        values = [value for point in self.points for value in point.values.values()]
        found = [*separations(self.calculator, self.points), *divisors_of(values), *self.calculator.divisors]
        return [x for x in found if not self.calculator.moves(x)]

    def verify(self) -> None:
        """Puts each point into the model, and counts the solutions of rational equations another way."""
        model = self.model
        calculator = Calculator(self.given.setting.facts, self.calculator.moving)
        for point in (*self.points, *(x for x in self.families if x not in self.points)):
            known = point.conditions
            require(
                all(calculator.vanishes(point.values[x] - v) for x, v in model.fixed.items()), "what is given"
            )
            for condition in (*self.search.domain, *model.limits):
                quantity = (condition.lhs - condition.rhs).xreplace(point.values)
                require(
                    calculator.settle(compared(quantity, condition.rel_op), known) is not False, "the domain"
                )
            for residual in (x.xreplace(point.values) for x in model.residuals):
                is_zero = calculator.vanishes(residual, known)
                require(
                    is_zero or vanishes_in_balls(residual, calculator.facts.plus(*known)),
                    "the equilibrium equations",
                )
        require(not any(contains(calculator, *pair) for pair in combinations(self.points, 2)), "distinctness")
        require(self._independent_count() in (None, len(self.points)), "the number of real solutions")

    def _independent_count(self) -> int | None:
        """With parameters, at one point of the case."""
        model, domain = self.model, self.search.domain
        unknowns = [x for x in model.variables if x not in model.fixed]
        if self.open or model.limits or not unknowns or any(x.rel_op != "!=" for x in domain):
            return None
        values = samples.points(self.parameters, self.given.setting.facts.relations)
        if not values:
            return None

        def put(expr: sp.Expr) -> sp.Expr:
            return expr.xreplace(model.fixed).xreplace(values[0])

        return count_real_solutions(list(map(put, model.residuals)), [put(x.lhs) for x in domain], unknowns)

    def point_data(self, point: Point) -> dict[str, object]:
        data: dict[str, object] = {
            "values": {x.name: value for x, value in self.shown_values(point).items()},
            "free": [x.name for x in point.free],
            "integers": [x.name for x in point.turns(self.calculator)],
            "conditions": point.conditions,
        }
        return data | {"equations": point.unsolved} if point.unsolved else data

    def data(self) -> Mapping[str, object]:
        return {
            "points": list(map(self.point_data, self.families)),
            "complete": not self.open,
            "unsolved": list(map(self.point_data, self.open)),
        }
