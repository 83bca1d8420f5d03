"""Checks the Jacobians at a point against difference quotients, in ball arithmetic."""

from __future__ import annotations

from collections.abc import Mapping

import sympy as sp
from flint import acb

from symmodes.algebra.cases.facts import Facts
from symmodes.algebra.certified import balls
from symmodes.algebra.certified.precision import working_precision
from symmodes.algebra.expr.symbols import Rows, parameters_of
from symmodes.errors import LimitError
from symmodes.jobs.equilibria.model import Model
from symmodes.jobs.equilibria.points import Point
from symmodes.marking import samples

_PRECISION = 1024
_STEP_BITS = 400
_AGREEMENT_BITS = 40
"""Far below the step's, since the quotient of a power such as x^(9/8) at 0 converges slowly."""


def agrees_with_differences(model: Model, point: Point, matrices: Mapping[str, Rows], facts: Facts) -> bool:
    """With parameters, at one point that meets the facts. It decides nothing: it can only find a fault."""
    exprs = [*model.rates, *model.readings, *point.values.values()]
    letters = (parameters_of(exprs) - set(model.variables)) | set(point.free)
    parts = {
        "A": (model.rates, model.states), "B": (model.rates, model.inputs),
        "C": (model.readings, model.states), "D": (model.readings, model.inputs),
    }  # fmt: skip
    with working_precision(_PRECISION):
        for sample in samples.points(letters, facts.relations)[:1]:
            for name, rows in matrices.items():
                try:
                    if not _agrees(*parts[name], rows, point, samples.as_balls(sample)):
                        return False
                except LimitError:  # a function that has no ball
                    continue
    return True


def _agrees(
    functions: tuple[sp.Expr, ...], variables: tuple[sp.Symbol, ...], rows: Rows, point: Point,
    sample: Mapping[sp.Expr, acb],
) -> bool:  # fmt: skip
    exact, step = balls.Evaluator(sample), acb(2) ** -_STEP_BITS
    here = {**sample, **{variable: exact(value) for variable, value in point.values.items()}}
    at_point = balls.Evaluator(here)
    for place, variable in enumerate(variables):
        beside = at_point.given(variable, here[variable] + step)
        for function, row in zip(functions, rows, strict=True):
            slope = exact(row[place])
            error = (beside(function) - at_point(function)) / step - slope
            if abs(error) * 2**_AGREEMENT_BITS > abs(slope) + 1:
                return False
    return True
