"""Judges what is said of the modes: stability, and the kind, damping and so on of each."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import sympy as sp

from symmodes.algebra.certified.conjugates import conjugate
from symmodes.algebra.linear.fields import Undecided
from symmodes.errors import LimitError
from symmodes.jobs.judging.parts import judge_motion_part, judge_spectral_part
from symmodes.jobs.judging.spectra import Roots
from symmodes.jobs.judging.stability import judge_stability
from symmodes.jobs.modes.second_order import SecondOrder
from symmodes.jobs.modes.solution import Modes
from symmodes.jobs.modes.traits import Mode
from symmodes.marking.entries import judge_entries
from symmodes.marking.examiner import Examiner
from symmodes.marking.judges import Judges, Submission
from symmodes.marking.rounding import examiner_of_key
from symmodes.marking.verdict import Fault
from symmodes.marking.wording import capitalised, lambda_is

QUANTITIES = ("time_constant", "natural_frequency", "damping", "period")
WORDS = {
    "kind": ("aperiodic", "pseudoperiodic", "alternating", "deadbeat"),
    "behaviour": ("convergent", "divergent", "constant", "periodic"),
    "excitable": ("true", "false"),
    "observable": ("true", "false"),
}
_ASKED = {"excitable": "how the input enters", "observable": "how the output sees"}


def judge_trait(
    exam: Examiner, solution: Modes, name: str, rows: Sequence[tuple[sp.Expr | None, sp.Expr | str]]
) -> Fault | None:
    """Each row is for the mode of one eigenvalue; for None, it is for all the modes that have the trait."""
    doubtful = []
    for value, given in rows:
        modes = solution.modes if value is None else _modes_named(exam, solution.modes, value)
        if not modes:
            return Roots(exam, solution.field, solution.spectrum.factors).stray_fault(value)
        for mode in [mode for mode in modes if _may_have(mode, name)] or modes:
            if getattr(mode, name) is None:
                doubtful.append(mode)
            elif fault := _trait_fault(exam, mode, name, given):
                # Our name for the mode would give its eigenvalue away.
                whose = "each mode" if value is None else f"the mode of {lambda_is(value)}"
                what = _ASKED.get(name, f"the {name.replace('_', ' ')} of")
                return replace(fault, hint=f"Look at {what} {whose}.")
    if doubtful:  # other courses may define it, so the answer is not called wrong
        raise LimitError(
            f"For the mode of {lambda_is(doubtful[0].eigenvalue)}, the {name.replace('_', ' ')} "
            "is not defined here, or depends on the parameters."
        )
    return None


def _may_have(mode: Mode, name: str) -> bool:
    """Every mode has a word for each trait, and its kind settles which quantities it has."""
    return name in WORDS or mode.kind is None or getattr(mode, name) is not None


def _modes_named(exam: Examiner, modes: Sequence[Mode], key: sp.Expr) -> list[Mode]:
    names = [(mode.eigenvalue, mode) for mode in modes]
    if found := _with_name(exam, names, key):
        return found
    return _with_name(exam, [(conjugate(value), mode) for value, mode in names if mode.period], key)


def _with_name(exam: Examiner, names: Sequence[tuple[sp.Expr, Mode]], key: sp.Expr) -> list[Mode]:
    exam = examiner_of_key(exam, key, (value for value, _ in names))
    return [mode for value, mode in names if exam.proves([key - value])]


def _trait_fault(exam: Examiner, mode: Mode, name: str, given: sp.Expr | str) -> Fault | None:
    right, words = getattr(mode, name), name.replace("_", " ")
    whose = f"the mode of {lambda_is(mode.eigenvalue)}"
    if name in QUANTITIES:
        return judge_entries(exam, f"the {words} of {whose}", sp.Matrix([given]), sp.Matrix([right]))
    if given == str(right).lower():
        return None
    truth = f"{right}, not {given}"
    if isinstance(right, bool):
        truth = name if right else f"not {name}"
    return Fault(f"{capitalised(whose)} is {truth}.", "")


def _judge(submission: Submission[Modes], name: str) -> Fault | None:
    exam, solution, given = submission.exam, submission.solution, submission.answer[name]
    if name in ("eigenvalues", "eigenvectors"):
        return judge_spectral_part(submission, name)
    if name in ("x", "y"):
        return judge_motion_part(submission, name)
    if name == "stability":
        return judge_stability(exam, given, solution.stability, solution.stability_conditions)
    if isinstance(solution, SecondOrder) and name in solution.quantities:
        right, words = sp.Matrix([solution.quantities[name]]), f"the {name.replace('_', ' ')}"
        faults = (judge_entries(exam, words, sp.Matrix([value]), right) for _, value in given)
        return next(filter(None, faults), None)
    return judge_trait(exam, solution, name, given)


def _judge_unsplit(submission: Submission[Modes], name: str) -> Fault | None:
    """A part that was not asked for may need cases that the problem was not split into."""
    try:
        return _judge(submission, name)
    except Undecided:
        raise LimitError(f"The part {name} depends on the parameters. Ask for it too.") from None


JUDGES = Judges(_judge_unsplit)
