"""The model as it was stated, and the steps from it to the matrices, with which a derivation opens."""

from __future__ import annotations

from symmodes.jobs.working.models_checks import check_model
from symmodes.jobs.working.models_equations import EquationWriter
from symmodes.jobs.working.models_transfers import derive_realisation, state_transfer
from symmodes.reading.models.record import EquationModel, TransferModel
from symmodes.reading.problem import Problem
from symmodes.trace.recorder import Recorder
from symmodes.trace.steps import Step


def state_model(recorder: Recorder, problem: Problem) -> None:
    model = problem.model
    if isinstance(model, TransferModel):
        state_transfer(recorder, model, problem)
    elif isinstance(model, EquationModel):
        EquationWriter(recorder, model, problem).state()


def model_steps(problem: Problem) -> tuple[Step, ...]:
    """None where the job works from the model itself, and not from its matrices."""
    if problem.options.get("direct"):
        return ()
    recorder, model = Recorder(), problem.model
    if isinstance(model, TransferModel):
        derive_realisation(recorder, model, problem)
    elif isinstance(model, EquationModel):
        EquationWriter(recorder, model, problem).derive()
    return tuple(item for item in recorder.take() if isinstance(item, Step))


def verify_model(problem: Problem) -> None:
    """Raises a VerificationError unless the model's matrices are right."""
    if problem.model is not None:
        check_model(problem.model)
