"""Judges systems: sampled, in other coordinates, in Kalman's form, or minimal."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING

import sympy as sp

from symmodes.algebra.tower import Tower
from symmodes.errors import InputError, LimitError
from symmodes.reading.places import entry_place
from symmodes.systems.model import completed
from symmodes.teaching.bases import ModalJudge, implied_form
from symmodes.teaching.entries import Slip, are_equal, fitted, judge_entries, shape_fault
from symmodes.teaching.examiner import Examiner
from symmodes.teaching.verdict import Fault
from symmodes.teaching.wording import capitalised

if TYPE_CHECKING:
    from symmodes.systems.kalman import Kalman
    from symmodes.systems.sampling import Sampling
    from symmodes.systems.similarity import Similarity

Matrices = Mapping[str, sp.Matrix]

_MAX_SOLVED_ORDER = 8


def _original(exam: Examiner) -> dict[str, sp.Matrix]:
    return {name: sp.Matrix(rows) for name, rows in completed(exam.given.rows).items()}


def _first(faults: Iterator[Fault | None]) -> Fault | None:
    return next(filter(None, faults), None)


def judge_sampled(exam: Examiner, solution: Sampling, name: str, given: sp.Matrix) -> Fault | None:
    def slips() -> Iterator[Slip]:
        old, period = _original(exam), solution.period
        euler = Fault("The answer is Euler's approximation, not the exact hold.", "It is only approximate.")
        if name == "A":
            yield sp.eye(old["A"].rows) + period * old["A"], euler
            yield (
                (period * old["A"]).applyfunc(sp.exp),
                Fault(
                    "The answer takes the exponential of each entry of AT.",
                    "e^(AT) is not taken entry by entry.",
                ),
            )
        if name == "B":
            yield period * old["B"], euler
            yield (
                sp.Matrix(solution.system_rows["A"]) * old["B"],
                Fault("The answer is e^(AT)B, without the integral over the period.", "The input is held."),
            )

    return judge_entries(exam, name, given, sp.Matrix(solution.system_rows[name]), slips)


def judge_transformed(exam: Examiner, solution: Similarity, given: Matrices) -> Fault | None:
    if solution.target is None:
        right = {name: sp.Matrix(rows) for name, rows in {**solution.system_rows, "P": solution.P}.items()}
        swapped = partial(_swapped, exam, right["P"])
        return _first(judge_entries(exam, x, given[x], right[x], partial(swapped, x)) for x in given)
    judge = ModalJudge(exam, solution.spectrum, solution.target == "real", "AP")
    if "A" not in given and "P" not in given:
        if given.keys() - {"D"}:
            raise InputError("B and C depend on the basis. Give A or P with them.")
    elif fault := judge(given.get("A"), given.get("P")):
        return fault
    if solution.target == "diagonal" and given.keys() & {"A", "P"}:
        form = given["A"] if "A" in given else sp.Matrix(implied_form(exam, _original(exam)["A"], given["P"]))
        if not exam.vanish(form - sp.diag(*form.diagonal())):
            return Fault(
                "This is the real form, and the diagonal one is asked for.", "Give the diagonal form."
            )
    return _basis_fault(exam, given, solution)


def _swapped(exam: Examiner, basis: sp.Matrix, name: str) -> Iterator[Slip]:
    old, inverse = _original(exam), sp.Matrix(exam.in_field(basis)[0].inverse().to_rows())
    values = {"A": basis * old["A"] * inverse, "B": basis * old["B"], "C": old["C"] * inverse}
    if name in values:
        message = "P is swapped with P⁻¹: with x = Pz, the matrices are P⁻¹AP, P⁻¹B and CP."
        yield values[name], Fault(message, "Check which way the change of coordinates goes.")


def _basis_fault(exam: Examiner, given: Matrices, solution: Similarity | Kalman) -> Fault | None:
    """Whether the matrices are the system's in some one basis, which is P if that is given."""
    old = _original(exam)
    shapes = {name: matrix.shape for name, matrix in {**old, "P": old["A"]}.items()}
    given = {name: fitted(matrix, shapes[name]) for name, matrix in given.items()}
    if fault := _first(shape_fault(name, given[name], shapes[name]) for name in given):
        return fault
    if "D" in given and (fault := judge_entries(exam, "D", given["D"], old["D"])):
        return fault
    if "P" in given:
        if "B" in given and not exam.vanish(given["P"] * given["B"] - old["B"]):
            return Fault("B is not P⁻¹ times the old B, for this P.", "Look at B.")
        return judge_entries(exam, "C", given["C"], old["C"] * given["P"]) if "C" in given else None
    if not given.keys() & {"B", "C"}:
        return None
    if all(are_equal(exam, matrix, sp.Matrix(solution.system_rows[name])) for name, matrix in given.items()):
        return None
    if given.keys() >= {"B", "C"}:
        if fault := _behaviour_fault(exam, given):
            return fault
        if not exam.is_exact:
            return None
    if _has_basis(exam, old, given):
        return None
    return Fault("No change of coordinates gives these matrices together.", "Look at B and C in your basis.")


def _behaviour_fault(exam: Examiner, given: Matrices) -> Fault | None:
    """Two systems have one transfer matrix if as many CAⁱB agree as their orders add up to."""
    old = _original(exam)
    ours, theirs = old["B"], given["B"]
    for power in range(old["A"].rows + given["A"].rows):
        if not exam.vanish(given["C"] * theirs - old["C"] * ours):
            product = ("CB", "CAB")[power] if power < 2 else f"CA^{power}B"
            message = f"These matrices have another transfer matrix: {product} is not that of the system."
            return Fault(message, f"Compare {product} with that of the system.")
        ours, theirs = ((a * b).applyfunc(exam.tidied) for a, b in ((old["A"], ours), (given["A"], theirs)))
    return None


def _has_basis(exam: Examiner, old: Matrices, new: Matrices) -> bool:
    """Whether AP = PĀ, PB̄ = B and CP = C̄, which are linear in P, have an invertible solution."""
    order = old["A"].rows
    if order > _MAX_SOLVED_ORDER or not exam.is_exact:
        raise LimitError("Cannot find the basis that these matrices are in. Give P too.")
    unknowns = [sp.Dummy(real=True) for _ in range(order**2 + 1)]
    basis, scale = sp.Matrix(order, order, unknowns[:-1]), unknowns[-1]
    equations = list(old["A"] * basis - basis * new["A"])
    equations += list(basis * new["B"] - scale * old["B"]) if "B" in new else []
    equations += list(old["C"] * basis - scale * new["C"]) if "C" in new else []
    (system,) = exam.in_field(sp.Matrix(equations).jacobian(unknowns))
    kernel = system.kernel()

    def is_invertible(weights: Sequence[sp.Expr]) -> bool:
        entries = sp.Matrix(kernel.to_rows()) * sp.Matrix(weights)
        return bool(exam.in_field(sp.diag(sp.Matrix(order, order, entries[:-1]), entries[-1]))[0].det())

    generators = system.field.generators if isinstance(system.field, Tower) else []
    if any(generator.loose or generator.kind == "opaque" for generator in generators):
        raise LimitError("Cannot find the basis that these matrices are in. Give P too.")
    trial = [sp.Integer(sp.prime(i + 1) ** 2 % 101) for i in range(kernel.width)]
    return bool(trial) and (is_invertible(trial) or is_invertible(unknowns[: kernel.width]))


def judge_kalman_system(exam: Examiner, solution: Kalman, given: Matrices) -> Fault | None:
    """A_m to D_m are a minimal realisation. So are A to D, unless A has the system's order."""
    whole = {name: matrix for name, matrix in given.items() if len(name) == 1}
    minimal = {name[0]: matrix for name, matrix in given.items() if name not in whole}
    return _first(_realisation_fault(exam, solution, x, x is minimal) for x in (whole, minimal) if x)


def _realisation_fault(exam: Examiner, solution: Kalman, given: Matrices, is_minimal: bool) -> Fault | None:
    if not given.keys() >= {"A", "B", "C"}:
        raise InputError("A, B and C depend on the basis. Give the three together.")
    old, least = _original(exam), solution.sizes.reachable_observable
    if given["A"].shape == old["A"].shape and not is_minimal:
        return _basis_fault(exam, given, solution) or _pattern_fault(exam, solution, given)
    shapes = {"A": (least, least), "B": (least, old["B"].cols), "C": (old["C"].rows, least)}
    return (
        _first(shape_fault(f"{x} of a minimal realisation", given[x], shape) for x, shape in shapes.items())
        or _behaviour_fault(exam, given)
        or judge_entries(exam, "D", given.get("D", old["D"]), old["D"])
    )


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
    return shape_fault("sizes", given, (len(sizes), 1)) or _first(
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
