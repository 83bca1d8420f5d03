"""Which problems are worked from A and T, and how they are stated."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache, partial

import sympy as sp

from symmodes.algebra.cases.facts import Facts
from symmodes.algebra.cases.setting import Setting
from symmodes.algebra.expr.symbols import Rows, entries_of, parameters_of
from symmodes.algebra.linear.fields import QQ, Field
from symmodes.algebra.linear.polynomials import Poly
from symmodes.algebra.modal.poles import has_long_roots, rational_offset
from symmodes.algebra.tower.entry_field import field_of
from symmodes.jobs.response.inputs import Waves
from symmodes.jobs.sampled.in_letters import has_long_entries, period_name, summarising
from symmodes.jobs.sampled.modes import SampledModes
from symmodes.jobs.sampled.plant import Plant
from symmodes.jobs.sampled.response import SampledImpulse, SampledResponse
from symmodes.jobs.sampled.solution import SampledSolution
from symmodes.jobs.sampled.verdicts import SampledStability
from symmodes.jobs.solution import Solution
from symmodes.jobs.solver import Solver, SomeSolver, self_writing
from symmodes.reading.problem import Problem
from symmodes.spectral.spectrum import Spectrum
from symmodes.trace.formulas import Grid
from symmodes.trace.recorder import Recorder, claim, grid, letter, listed, plus, times
from symmodes.trace.sheet import LARGE

_MOTIONS: dict[str, type[SampledSolution]] = {
    "modes": SampledModes,
    "response": SampledResponse,
    "impulse": SampledImpulse,
    "stability": SampledStability,
}
_STRUCTURES = ("kalman", "controllability", "observability")
_SUMMARISED = ("modes", "response", "impulse", "transfer", "kalman")
_PARTS_LEFT_TO_THE_JOB = {
    "eigenvectors",
    "transmission_zeros",
    "equation",
    "initial_values",
    "x0",
    "determinant",
}
_PARTS_IN_LETTERS = frozenset({"G", "poles", "dc_gain"})
_MAX_PLAIN_ORDER = 4


def solver_for(problem: Problem, usual: Solver[Solution]) -> SomeSolver | None:
    """A solver that works from A and T, where one applies and the job's `usual` one would be slow."""
    if problem.job in _SUMMARISED and has_long_entries(problem):
        return _in_letters(problem, usual)
    if problem.job not in (*_MOTIONS, *_STRUCTURES, "transfer") or not _applies(problem):
        return None
    solver = self_writing(partial(_solution_of(problem.job), usual=usual.solve), usual.pose)
    return replace(solver, state=_state)


def _solution_of(job: str) -> type[SampledSolution]:
    """These bring the code of other jobs with them, so each is loaded when it is needed."""
    if job == "transfer":
        from symmodes.jobs.sampled.transfer import SampledTransfer

        return SampledTransfer
    if job in _STRUCTURES:
        from symmodes.jobs.sampled.structure import SOLUTIONS

        return SOLUTIONS[job]
    return _MOTIONS[job]


def _in_letters(problem: Problem, usual: Solver[Solution]) -> Solver[Solution]:
    if problem.job != "transfer" or "x0" in problem.rows or not _PARTS_IN_LETTERS.issuperset(problem.ask):
        return summarising(usual)
    from symmodes.jobs.sampled.transfer_in_letters import by_modes

    return replace(by_modes(usual), state=_state)


def _applies(problem: Problem) -> bool:
    """To a system without parameters, whose input is real and has a rational transform."""
    if problem.continuous is None or problem.period is None or problem.parameters:
        return False
    if problem.options.keys() - {"method"} or _PARTS_LEFT_TO_THE_JOB.intersection(problem.ask):
        return False
    if problem.job == "transfer" and "x0" in problem.rows:
        return False
    numbers = [problem.period, *entries_of(*problem.continuous.values())]
    if parameters_of(numbers) or any(x.has(sp.I) for x in entries_of(problem.rows.get("u", ()))):
        return False
    if not _is_hard(problem.continuous["A"], problem.options.get("method", "auto") != "auto"):
        return False
    given = problem.given(Setting(Facts()))
    if problem.job in _STRUCTURES:
        return not any(image.is_merged for image in Plant(given).images)
    return all(x == 0 for x in Waves(given, problem.start).rest)


@lru_cache(16)
def _is_hard(A: Rows, has_method: bool) -> bool:
    """A small system whose eigenvalues have short forms keeps them, in the job's own working.

    So does a rational one with surds, where a method is named and can be followed.
    """
    if len(A) > _MAX_PLAIN_ORDER:
        return True
    spectrum = Spectrum(field_of(entries_of(A)).convert_rows(A))
    if any(space.degree > (2 if spectrum.field is QQ else 1) for space in spectrum.spaces):
        return True
    return not has_method and any(_has_surd_roots(spectrum.field, x.factor) for x in spectrum.spaces)


def _has_surd_roots(field: Field, factor: Poly) -> bool:
    """Their exponentials, such as e^{√5 T}, would be written out in every entry."""
    if has_long_roots(field, factor):
        return True
    return field is QQ and factor.degree() == 2 and rational_offset(factor)[1] != 1


def _state(recorder: Recorder, problem: Problem) -> None:
    assert problem.continuous is not None
    rows, step = problem.continuous, problem.time
    x, u = letter("x"), letter("u")
    driven = [times(letter("B"), u)] if "B" in rows else []
    laws = [claim(letter("xdot"), plus(times(letter("A"), x), *driven), given=True)]
    if "C" in rows or "D" in rows:
        direct = [times(letter("D"), u)] if "D" in rows else []
        laws.append(
            claim(letter("y"), plus(times(letter("C"), x) if "C" in rows else x, *direct), given=True)
        )
    period = period_name(problem.period)
    recorder.say("The system ", listed(laws, ", "), " is sampled with a period ", period, ", where")
    if len(rows["A"]) > LARGE:
        recorder.say(letter("A"), f" is a {len(rows['A'])}×{len(rows['A'])} matrix.")
    else:
        recorder.together(claim(letter(name), Grid(matrix), given=True) for name, matrix in rows.items())
    held = [times(letter("B_d"), letter("u", step))] if driven else []
    law = claim(letter("x", step + 1), plus(times(letter("A_d"), letter("x", step)), *held), given=True)
    recorder.say("Its input is held between samples, which obey " if held else "Its samples obey ", law, ".")
    start = replace(letter("x", problem.start), brackets=True)
    names = {"x0": start, "u": letter("u", step)}
    recorder.together(
        claim(name, grid(problem.rows[x]), given=True) for x, name in names.items() if x in problem.rows
    )
    if problem.options.get("method", "auto") != "auto":
        recorder.say(
            f"Note: This system is solved from its continuous modes, not by {problem.options['method']}."
        )
