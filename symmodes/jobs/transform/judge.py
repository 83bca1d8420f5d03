"""Judges an answer to the job."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import sympy as sp

from symmodes.errors import InputError
from symmodes.jobs.judging.bases import ModalJudge, implied_form
from symmodes.jobs.judging.realisations import Matrices, basis_fault, first_fault, original_matrices
from symmodes.jobs.transform.solution import Similarity
from symmodes.marking.entries import Slip, are_equal, fitted, judge_entries
from symmodes.marking.examiner import Examiner
from symmodes.marking.judges import Answer, Judges, Submission
from symmodes.marking.verdict import Fault


def judge_transformed(exam: Examiner, solution: Similarity, given: Matrices) -> Fault | None:
    if solution.change is not None:
        right = {name: sp.Matrix(rows) for name, rows in {**solution.system_rows, "P": solution.P}.items()}
        if solution.target and _is_reversed(exam, given, right):
            return None
        swapped = partial(_swapped, exam, right["P"])
        return first_fault(judge_entries(exam, x, given[x], right[x], partial(swapped, x)) for x in given)
    judge = ModalJudge(exam, solution.spectrum, solution.target == "real", "AP")
    if "A" not in given and "P" not in given:
        if given.keys() - {"D"}:
            raise InputError("B and C depend on the basis. Give A or P with them.")
    elif fault := judge(given.get("A"), given.get("P")):
        return fault
    if solution.target == "diagonal" and given.keys() & {"A", "P"}:
        form = (
            given["A"]
            if "A" in given
            else sp.Matrix(implied_form(exam, original_matrices(exam)["A"], given["P"]))
        )
        if not exam.vanish(form - sp.diag(*form.diagonal())):
            return Fault(
                "This is the real form, and the diagonal one is asked for.", "Give the diagonal form."
            )
    return basis_fault(exam, given, solution)


def _is_reversed(exam: Examiner, given: Matrices, right: Matrices) -> bool:
    """Some courses number the states of a canonical form from the other end."""
    turn = sp.eye(right["A"].rows)[::-1, :]
    turned = {"A": turn * right["A"] * turn, "B": turn * right["B"], "C": right["C"] * turn}
    turned |= {"D": right["D"], "P": right["P"] * turn}
    return all(are_equal(exam, fitted(x, turned[name].shape), turned[name]) for name, x in given.items())


def _swapped(exam: Examiner, basis: sp.Matrix, name: str) -> Iterator[Slip]:
    old, inverse = original_matrices(exam), sp.Matrix(exam.in_field(basis)[0].inverse().to_rows())
    values = {"A": basis * old["A"] * inverse, "B": basis * old["B"], "C": old["C"] * inverse}
    if name in values:
        message = "P is swapped with P⁻¹: with x = Pz, the matrices are P⁻¹AP, P⁻¹B and CP."
        yield values[name], Fault(message, "Check which way the change of coordinates goes.")


def _judge(submission: Submission[Similarity], given: Answer) -> Fault | None:
    return judge_transformed(submission.exam, submission.solution, given)


JUDGES = Judges(together=tuple("ABCDP"), whole=_judge)
