"""Judges an answer to the job."""

from __future__ import annotations

import sympy as sp

from symmodes.errors import InputError
from symmodes.jobs.judging.realisations import (
    Matrices,
    basis_fault,
    behaviour_fault,
    first_fault,
    original_matrices,
)
from symmodes.jobs.kalman.solution import Kalman
from symmodes.marking.entries import are_equal, judge_entries, shape_fault
from symmodes.marking.examiner import Examiner
from symmodes.marking.judges import Answer, Judges, Submission
from symmodes.marking.verdict import Fault
from symmodes.marking.wording import capitalised
from symmodes.reading.places import entry_place


def judge_kalman_system(exam: Examiner, solution: Kalman, given: Matrices) -> Fault | None:
    """A_m to D_m are a minimal realisation. So are A to D, unless A has the system's order."""
    whole = {name: matrix for name, matrix in given.items() if len(name) == 1}
    minimal = {name[0]: matrix for name, matrix in given.items() if name not in whole}
    return first_fault(_realisation_fault(exam, solution, x, x is minimal) for x in (whole, minimal) if x)


def _realisation_fault(exam: Examiner, solution: Kalman, given: Matrices, is_minimal: bool) -> Fault | None:
    old, least = original_matrices(exam), solution.sizes.reachable_observable
    if "P" in given:
        return _own_basis_fault(exam, solution, given)
    if not given.keys() >= {"A", "B", "C"}:
        ours = solution.minimal_rows if is_minimal else solution.system_rows
        if all(are_equal(exam, matrix, sp.Matrix(ours[name])) for name, matrix in given.items()):
            return None
        if given.keys() == {"D"}:
            return judge_entries(exam, "D", given["D"], old["D"])
        raise InputError("A, B and C depend on the basis. Give the three together.")
    if given["A"].shape == old["A"].shape and not is_minimal:
        return basis_fault(exam, given, solution) or _pattern_fault(exam, solution, given)
    shapes = {"A": (least, least), "B": (least, old["B"].cols), "C": (old["C"].rows, least)}
    return (
        first_fault(
            shape_fault(f"{x} of a minimal realisation", given[x], shape) for x, shape in shapes.items()
        )
        or behaviour_fault(exam, given)
        or judge_entries(exam, "D", given.get("D", old["D"]), old["D"])
    )


def _own_basis_fault(exam: Examiner, solution: Kalman, given: Matrices) -> Fault | None:
    """P must give the four-block form, and any matrix beside it must be the one that it gives."""
    old, basis = original_matrices(exam), given["P"]
    if fault := shape_fault("P", basis, old["A"].shape):
        return fault
    if not exam.are_independent(basis):
        return Fault("P is singular.", "Look at whether the columns of P are independent.")
    inverse = basis.inv() if not exam.is_exact else sp.Matrix(exam.in_field(basis)[0].inverse().to_rows())
    new = {"A": inverse * old["A"] * basis, "B": inverse * old["B"], "C": old["C"] * basis, "D": old["D"]}
    faults = (judge_entries(exam, name, given[name], new[name]) for name in new if name in given)
    return first_fault(faults) or _pattern_fault(exam, solution, new)


def _pattern_fault(exam: Examiner, solution: Kalman, given: Matrices) -> Fault | None:
    part = [number for number, size in enumerate(solution.sizes) for _ in range(size)]
    unreachable, unobservable = [number > 1 for number in part], [number % 2 == 0 for number in part]
    must_vanish = {
        "A": lambda i, j: unreachable[i] > unreachable[j] or unobservable[j] > unobservable[i],
        "B": lambda i, _: unreachable[i],
        "C": lambda _, j: unobservable[j],
    }
    for name, rule in must_vanish.items():
        places = [(i, j) for i in range(given[name].rows) for j in range(given[name].cols) if rule(i, j)]
        if wrong := exam.faults(given[name][place] for place in places):
            place = f"{entry_place(*places[wrong[0]])} of {name}"
            return Fault(f"In the four-block form, {place} must be 0.", f"Look at {place}.")
    return None


def judge_sizes(exam: Examiner, solution: Kalman, given: sp.Matrix) -> Fault | None:
    sizes = solution.sizes._asdict()
    return shape_fault("sizes", given, (len(sizes), 1)) or first_fault(
        judge_entries(
            exam, f"the order of the {name.replace('_', ', ')} part", given[i, :], sp.Matrix([size])
        )
        for i, (name, size) in enumerate(sizes.items())
    )


def judge_subspace(exam: Examiner, solution: Kalman, name: str, given: sp.Matrix) -> Fault | None:
    """Its dimension, or columns that are a basis of it."""
    space, what = getattr(solution, name), f"the {name} subspace"
    if len(given) == 1:
        return judge_entries(exam, f"the dimension of {what}", given, sp.Matrix([space.width]))
    given = given.T if given.rows == 1 else given
    if fault := shape_fault(f"a vector of {what}", given[:, :1], (space.height, 1)):
        return fault
    if given.cols != space.width:
        message = f"{capitalised(what)} has dimension {space.width}, not {given.cols}."
        return Fault(message, f"Look at the dimension of {what}.")
    normals = sp.Matrix(space.transposed().kernel().transposed().to_rows())
    if normals and (wrong := exam.faults(normals * given)):
        column = wrong[0] % given.cols + 1
        return Fault(f"Column {column} is not in {what}.", f"Look at column {column}.")
    if not exam.are_independent(given):
        return Fault("The columns are not independent.", "Look at whether the columns are independent.")
    return None


def _judge_system(submission: Submission[Kalman], given: Answer) -> Fault | None:
    return judge_kalman_system(submission.exam, submission.solution, given)


def _judge_part(submission: Submission[Kalman], name: str) -> Fault | None:
    exam, solution, given = submission.exam, submission.solution, submission.answer[name]
    if name == "sizes":
        return judge_sizes(exam, solution, given)
    if name == "minimal_order":
        return judge_entries(exam, "the order", given, sp.Matrix([solution.sizes.reachable_observable]))
    return judge_subspace(exam, solution, name, given)


JUDGES = Judges(_judge_part, (*"ABCDP", "A_m", "B_m", "C_m", "D_m"), _judge_system)
