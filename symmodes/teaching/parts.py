"""The parts that an answer to each job may have, and which judge each goes to."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any

import sympy as sp

from symmodes.errors import InputError
from symmodes.teaching import bases, motions, realisations, spectra, traits
from symmodes.teaching.entries import Slip, joined, judge_entries
from symmodes.teaching.examiner import Examiner
from symmodes.teaching.verdict import Fault

Answer = Mapping[str, Any]
"""By part: a SymPy matrix, a word, or for a table a list of (eigenvalue or None, its row)."""

Judge = Callable[[], Fault | None]

POLYNOMIALS = ("characteristic", "minimal")
_SPECTRAL = (*POLYNOMIALS, "eigenvalues", "eigenvectors", *spectra.TABLES)
_RESPONSES = tuple(x + part for x in "yx" for part in ("", "_free", "_forced", "_transient", "_steady"))
_REALISATIONS = (*"ABCD", "A_m", "B_m", "C_m", "D_m")
PARTS: dict[str, tuple[str, ...]] = {
    "charpoly": ("characteristic", "eigenvalues"),
    "minpoly": ("minimal", "eigenvalues"),
    "poly": _SPECTRAL,
    "jordan": ("J", "V", "V_inverse", *_SPECTRAL),
    "expm": ("value", "eigenvalues"),
    "power": ("value", "eigenvalues"),
    "modes": ("eigenvalues", "eigenvectors", "stability", *traits.QUANTITIES, *traits.WORDS, "x", "y"),
    "response": _RESPONSES,
    "impulse": ("y", "x"),
    "transfer": ("G", "poles", "zeros", "dc_gain"),
    "discretize": tuple("ABCD"),
    "transform": tuple("ABCDP"),
    "kalman": ("sizes", "reachable", "unobservable", "minimal_order", *_REALISATIONS),
    "initial_state": ("x0",),
}
"""An answer without a name is the first."""

_JUDGED_TOGETHER = {"jordan": ("J", "V", "V_inverse"), "transform": tuple("ABCDP"), "kalman": _REALISATIONS}


def is_timed(part: str) -> bool:
    return part == "value" or part in _RESPONSES


def judges(job: str, exam: Examiner, solution: Any, answer: Answer, at: sp.Expr | None) -> Iterator[Judge]:
    """One for each part, or for each set of parts that make sense only together."""
    together = {name: answer[name] for name in _JUDGED_TOGETHER.get(job, ()) if name in answer}
    if together and job == "jordan":
        judge = bases.ModalJudge(exam, solution.spectrum, solution.real)
        yield partial(judge, *map(together.get, _JUDGED_TOGETHER[job]))
    elif together:
        whole = realisations.judge_kalman_system if job == "kalman" else realisations.judge_transformed
        yield partial(whole, exam, solution, together)
    for name in answer:
        if name not in together:
            yield partial(_judge_part, exam, solution, name, answer, at)


def _judge_part(exam: Examiner, solution: Any, name: str, answer: Answer, at: sp.Expr | None) -> Fault | None:
    given, spectrum = answer[name], solution.spectrum
    match name:
        case "characteristic" | "minimal":
            return spectra.judge_polynomial(exam, spectrum, name, given[0])
        case "eigenvalues":
            return spectra.judge_eigenvalues(exam, spectrum, list(given), "eigenvectors" in answer)
        case "eigenvectors":
            values = list(answer["eigenvalues"]) if "eigenvalues" in answer else None
            return bases.judge_eigenvectors(exam, spectrum, given, values)
        case "stability":
            return traits.judge_stability(exam, solution, given)
        case "G" | "poles" | "zeros" | "dc_gain":
            return _judge_transfer(exam, solution, name, given)
        case "A" | "B" | "C" | "D":
            return realisations.judge_sampled(exam, solution, name, given)
        case "reachable" | "unobservable":
            return realisations.judge_subspace(exam, solution, name, given)
        case "sizes":
            return realisations.judge_sizes(exam, solution, given)
        case "minimal_order":
            return judge_entries(exam, "the order", given, sp.Matrix([solution.sizes.reachable_observable]))
        case "x0":
            return judge_entries(exam, "x₀", given, sp.Matrix(solution.rows))
    if name in spectra.TABLES:
        return spectra.judge_table(exam, spectrum, name, given)
    if not is_timed(name):
        return traits.judge_trait(exam, solution, name, given)
    if name not in solution.closed_forms():
        cause = "give x0" if name in "xy" else "a convolution that is left unevaluated has no such part"
        raise InputError(f"There is no {name} to check against: {cause}.")
    if at is not None and not given.has(exam.time):
        return motions.judge_value(exam, solution, name, given, at)
    if name == "value":
        return motions.judge_transition(exam, solution, given)
    return motions.judge_motion(exam, solution, name, given)


def _judge_transfer(exam: Examiner, solution: Any, name: str, given: sp.Matrix) -> Fault | None:
    if name == "G":
        right = sp.Matrix(solution.rows)
        return judge_entries(exam, name, given, right, partial(_transfer_slips, exam, solution, right))
    if name == "dc_gain":
        if solution.dc_gain is None:
            return Fault("There is no DC gain: G has a pole there.", "Look at the poles.")
        return judge_entries(exam, "the DC gain", given, sp.Matrix(solution.dc_gain))
    if name == "zeros" and len(solution.entries) > 1:
        raise InputError("zeros can be checked for one input and one output. Check G instead.")
    factors = solution.denominator if name == "poles" else solution.entries[0].zeros
    countings = [[order for _, order in factors], [1] * len(factors)]
    roots = spectra.Roots(exam, solution.field, factors, name[:-1])
    fault = roots.judge(list(given), countings)
    if fault and name == "poles" and (stray := next(filter(roots.is_stray, given), None)) is not None:
        eigenvalues = spectra.Roots(exam, solution.field, solution.spectrum.factors)
        if exam.is_exact and eigenvalues.factor_of(stray) is not None:
            return joined(fault, Fault("It is an eigenvalue of A that cancels in G.", "Reduce G first."))
    return fault


def _transfer_slips(exam: Examiner, solution: Any, right: sp.Matrix) -> Iterator[Slip]:
    s, direct = exam.given.frequency, sp.Matrix(solution.D.to_rows())
    yield right - direct, Fault("The answer leaves out the direct term D.", "Remember D.")
    yield (
        direct - (right - direct).xreplace({s: -s}),
        Fault(f"The answer has {s}I + A in place of {s}I − A.", "Check the poles."),
    )
