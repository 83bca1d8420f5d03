"""How the job is posed, and which method gives each form."""

from __future__ import annotations

from dataclasses import replace

from symmodes.algebra.cases.given import Given
from symmodes.errors import InputError
from symmodes.jobs.realize import FORMS
from symmodes.jobs.realize.by_coefficients import CompanionForm
from symmodes.jobs.realize.by_coordinates import MinimalPart, ModalForm
from symmodes.jobs.realize.by_fractions import FractionForm
from symmodes.jobs.realize.solution import Realization
from symmodes.jobs.solver import Request, self_writing
from symmodes.reading.intake import checked_choice
from symmodes.reading.models.record import TransferModel
from symmodes.reading.problem import Problem, completed


def _pose(request: Request) -> Problem:
    form = checked_choice(request.options.get("form", FORMS[0]), "form", FORMS)
    D = completed(request.system.rows)["D"]
    needs_matrices = min(len(D), len(D[0])) > 1 and form in ("minimal", "jordan", "real")
    is_direct = isinstance(request.system.model, TransferModel) and not needs_matrices
    return replace(request, options={"form": form, "direct": is_direct}).problem()


def _solve(given: Given) -> Realization:
    form = given.options["form"]
    if form in ("controllable", "observable", "minimal"):
        companion = CompanionForm(given)
        return MinimalPart(given) if form == "minimal" and companion.block_size > 1 else companion
    fractions = FractionForm(given)
    if form == "real" and not fractions.field.is_real:
        raise InputError("The system has complex entries, so it has no real form. Ask for the form jordan.")
    if form == "diagonal" and not fractions.has_simple_poles:
        raise InputError("G has a repeated pole, so it has no diagonal realisation. Ask for the form jordan.")
    if fractions.is_vector or fractions.has_simple_poles:
        return fractions
    return ModalForm(replace(given, options={**given.options, "to": form}))


SOLVER = self_writing(_solve, _pose)
