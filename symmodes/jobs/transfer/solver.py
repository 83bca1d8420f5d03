"""How the job is posed, solved and written down."""

from __future__ import annotations

from dataclasses import replace

from symmodes.jobs.solver import Request, Solver
from symmodes.jobs.transfer.answer import TransferStatement
from symmodes.jobs.transfer.solution import Transfer
from symmodes.jobs.transfer.steps import TransferWriter
from symmodes.reading.models.record import EquationModel, TransferModel
from symmodes.reading.problem import Problem
from symmodes.trace.sheet import Sheet


def _pose(request: Request) -> Problem:
    """A typed G, or one equation in one output, is worked on as it stands: it needs no matrices."""
    problem = request.problem()
    model = problem.model
    if "x0" in problem.rows:
        return problem
    if isinstance(model, TransferModel) and model.impulse is None:
        return replace(problem, options={"direct": "fraction"})
    if not isinstance(model, EquationModel) or model.blocks or model.forcing:
        return problem
    is_single = len(model.equations) == len(model.outputs) == 1 and model.outputs[0].order == 0
    return replace(problem, options={"direct": "equation"}) if is_single else problem


def _derive(sheet: Sheet, solution: Transfer) -> None:
    TransferWriter(sheet, solution).derive()


def _answer(sheet: Sheet, solution: Transfer) -> None:
    TransferStatement(sheet, solution).answer()


SOLVER = Solver(Transfer, _derive, _answer, _pose)
