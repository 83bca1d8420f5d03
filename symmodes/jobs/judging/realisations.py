"""Judges systems: sampled, in other coordinates, in Kalman's form, or minimal."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Protocol

import sympy as sp

from symmodes.algebra.expr.symbols import Rows
from symmodes.algebra.tower.tower import Tower
from symmodes.errors import LimitError
from symmodes.marking.entries import are_equal, fitted, judge_entries, shape_fault
from symmodes.marking.examiner import Examiner
from symmodes.marking.verdict import Fault
from symmodes.reading.problem import completed

Matrices = Mapping[str, sp.Matrix]

_MAX_SOLVED_ORDER = 8


class WithSystemRows(Protocol):
    """A solution that gives a system in other coordinates."""

    @property
    def system_rows(self) -> Mapping[str, Rows]: ...


def original_matrices(exam: Examiner) -> dict[str, sp.Matrix]:
    return {name: sp.Matrix(rows) for name, rows in completed(exam.given.rows).items()}


def first_fault(faults: Iterator[Fault | None]) -> Fault | None:
    return next(filter(None, faults), None)


def basis_fault(exam: Examiner, given: Matrices, solution: WithSystemRows) -> Fault | None:
    """Whether the matrices are the system's in some one basis, which is P if that is given."""
    old = original_matrices(exam)
    shapes = {name: matrix.shape for name, matrix in {**old, "P": old["A"]}.items()}
    given = {name: fitted(matrix, shapes[name]) for name, matrix in given.items()}
    if fault := first_fault(shape_fault(name, given[name], shapes[name]) for name in given):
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
        if fault := behaviour_fault(exam, given):
            return fault
        if not exam.is_exact:
            return None
    if _has_basis(exam, old, given):
        return None
    return Fault("No change of coordinates gives these matrices together.", "Look at B and C in your basis.")


def behaviour_fault(exam: Examiner, given: Matrices) -> Fault | None:
    """Two systems have one transfer matrix if as many CAⁱB agree as their orders add up to."""
    old = original_matrices(exam)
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
