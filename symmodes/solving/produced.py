"""The system that a job gives, as a problem on which other jobs can work."""

from __future__ import annotations

from symmodes.algebra.expr.symbols import entries_of, parameters_of
from symmodes.errors import InputError
from symmodes.jobs.solution import Produced
from symmodes.reading.problem import Problem, time_variable
from symmodes.solving.outcome import Outcome


def produced_system(outcome: Outcome, produced: Produced | None = None) -> Problem:
    """The job's own system, or another that it has `produced`. It assumes all that its case does."""
    problem = outcome.problem
    produced = produced or outcome.solution.produced()
    if produced is None:
        raise InputError(f"The job {problem.job} gives no system to work on.")
    assumptions = outcome.case.setting.facts.relations
    parameters = parameters_of([*entries_of(*produced.rows.values()), *assumptions])
    return Problem(
        "system", produced.rows, time_variable(produced.discrete, parameters), assumptions=assumptions,
        originals=problem.originals, in_decimals=problem.in_decimals, labels=produced.labels,
        period=produced.period, continuous=produced.continuous,
    )  # fmt: skip
