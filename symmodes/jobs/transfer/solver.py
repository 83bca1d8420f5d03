"""How the job is posed, solved and written down."""

from __future__ import annotations

from symmodes.jobs.solver import Solver
from symmodes.jobs.transfer.answer import TransferStatement
from symmodes.jobs.transfer.solution import Transfer
from symmodes.jobs.transfer.steps import TransferWriter
from symmodes.trace.sheet import Sheet


def _derive(sheet: Sheet, solution: Transfer) -> None:
    TransferWriter(sheet, solution).derive()


def _answer(sheet: Sheet, solution: Transfer) -> None:
    TransferStatement(sheet, solution).answer()


SOLVER = Solver(Transfer, _derive, _answer)
