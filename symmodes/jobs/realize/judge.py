"""Judges an answer to the job. Any realisation that has the form is right, in either order of its states."""

from __future__ import annotations

from collections.abc import Iterator

import sympy as sp

from symmodes.errors import InputError
from symmodes.jobs.judging.realisations import behaviour_fault, first_fault
from symmodes.jobs.realize.solution import Realization
from symmodes.marking.entries import are_equal, fitted, judge_entries, shape_fault
from symmodes.marking.examiner import Examiner
from symmodes.marking.judges import Answer, Judges, Submission
from symmodes.marking.verdict import Fault


def _judge(submission: Submission[Realization], answer: Answer) -> Fault | None:
    exam, solution, given = submission.exam, submission.solution, dict(answer)
    direct = sp.Matrix(solution.D.to_rows())
    if "D" in given and (fault := judge_entries(exam, "D", given.pop("D"), direct)):
        return fault
    if len(given) < len("ABC"):
        return _judge_alone(exam, solution, given)
    order = len(solution.matrices["A"]) if solution.form == "minimal" else given["A"].rows
    shapes = {"A": (order, order), "B": (order, direct.cols), "C": (direct.rows, order)}
    given = {name: fitted(given[name], shape) for name, shape in shapes.items()}
    whose = " of a minimal realisation" if solution.form == "minimal" else ""
    return (
        first_fault(shape_fault(name + whose, given[name], shape) for name, shape in shapes.items())
        or behaviour_fault(exam, given)
        or _form_fault(exam, solution.form, given["A"], given["B"], given["C"])
    )


def _judge_alone(exam: Examiner, solution: Realization, given: dict[str, sp.Matrix]) -> Fault | None:
    """Without all three matrices, only a form that fixes them can be judged."""
    ours = {name: sp.Matrix(solution.matrices[name]) for name in "ABC"}
    turned = {"A": ours["A"][::-1, ::-1], "B": ours["B"][::-1, :], "C": ours["C"][:, ::-1]}
    for right in (ours, turned):
        if all(are_equal(exam, fitted(x, right[name].shape), right[name]) for name, x in given.items()):
            return None
    if solution.form in ("controllable", "observable"):
        return first_fault(judge_entries(exam, name, x, ours[name]) for name, x in given.items())
    raise InputError("A, B and C of this form depend on the basis. Give the three together.")


def _form_fault(exam: Examiner, form: str, A: sp.Matrix, B: sp.Matrix, C: sp.Matrix) -> Fault | None:
    if form == "controllable":
        has_form = _is_companion(exam, A, B)
    elif form == "observable":
        has_form = _is_companion(exam, A.T, C.T)
    elif form == "diagonal":
        has_form = exam.vanish(A - sp.diag(*A.diagonal()))
    elif form == "jordan":
        has_form = any(exam.vanish(_off_pattern(exam, x, is_real=False)) for x in (A, A.T))
    elif form == "real":
        is_real = not any(map(exam.is_complex, (*A, *B, *C)))
        has_form = is_real and any(exam.vanish(_off_pattern(exam, x, is_real=True)) for x in (A, A.T))
    else:
        return None
    if has_form:
        return None
    name = "Jordan" if form == "jordan" else form
    message = f"These matrices have the right transfer function, but they are not in {name} form."
    return Fault(message, f"Look at the pattern of the {name} form.")


def _is_companion(exam: Examiner, A: sp.Matrix, B: sp.Matrix) -> bool:
    """With the coefficients in the last rows, or in the first."""
    unit, size = sp.eye(A.rows), B.cols
    if A.rows % size:
        return False
    last = [*(A[:-size, :] - unit[size:, :]), *(B - unit[:, -size:])]
    first = [*(A[size:, :] - unit[:-size, :]), *(B - unit[:, :size])]
    return exam.vanish(last) or exam.vanish(first)


def _off_pattern(exam: Examiner, A: sp.Matrix, is_real: bool) -> Iterator[sp.Expr]:
    """How A differs from the Jordan matrix, or the real one, that its diagonal blocks suggest."""
    pattern, start, before = sp.zeros(A.rows), 0, sp.zeros(0)
    while start < A.rows:
        block = A[start : start + 1, start : start + 1]
        if is_real and start + 1 < A.rows and not exam.vanish([A[start + 1, start]]):
            turn = A[start, start + 1]
            block = sp.Matrix([[block[0], turn], [-turn, block[0]]])
        size = block.rows
        pattern[start, start] = block
        if are_equal(exam, block, before) and not exam.vanish([A[start - size, start]]):
            pattern[start - size, start] = sp.eye(size)
        start, before = start + size, block
    return iter(A - pattern)


JUDGES = Judges(together=tuple("ABCD"), whole=_judge)
