"""How the job is posed, solved and written down."""

from __future__ import annotations

from dataclasses import replace

from symmodes.errors import InputError
from symmodes.jobs.solver import Request, self_writing
from symmodes.jobs.transform import TARGETS
from symmodes.jobs.transform.solution import Similarity
from symmodes.reading.intake import checked_choice
from symmodes.reading.problem import Problem


def _pose(request: Request) -> Problem:
    P, to = request.inputs["P"], request.options.get("to")
    if isinstance(P, str) and P.strip().lower() in TARGETS and to is None:
        to = P.strip().lower()
        P = None
    if (P is None) == (to is None):
        raise InputError(f"transform needs either P or a form to go to: {', '.join(TARGETS)}.")
    options = {} if to is None else {"to": checked_choice(to, "to", TARGETS)}
    return replace(request, inputs={"P": P}, options=options).problem()


SOLVER = self_writing(Similarity, _pose)
