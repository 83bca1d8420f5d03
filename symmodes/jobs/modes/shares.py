"""What each mode contributes to the free response."""

from __future__ import annotations

import sympy as sp

from symmodes.algebra.expr.symbols import Rows
from symmodes.algebra.modal.modal_sums import ModalSum
from symmodes.jobs.modes.traits import Traits
from symmodes.jobs.response.weights import (
    in_real_form,
)
from symmodes.spectral.basis import Vector


def weights_in(form: ModalSum, mode: Traits) -> list[tuple[Vector, ...]]:
    """For each order, the columns that multiply the mode's functions of that order in a closed form."""
    pole, weights = mode.pole, list[tuple[Vector, ...]]()
    for part in form.parts:
        for term in part.divided() if part.factor == mode.space.factor else ():
            weights.append(in_real_form(pole, term, pole.pair))
    return weights


def share_of(form: ModalSum, mode: Traits) -> Rows:
    """The terms of a column that belong to one mode."""
    terms = [
        [weight * function for weight in column]
        for order, columns in enumerate(weights_in(form, mode))
        for column, function in zip(columns, mode.functions_of_order(order))
    ]
    return tuple((sp.Add(*(term[i] for term in terms)),) for i in range(form.height))
