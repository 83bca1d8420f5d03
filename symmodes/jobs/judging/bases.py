"""Judges eigenvectors and modal matrices, of which there are many right ones, by what defines them."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

import sympy as sp

from symmodes.errors import LimitError
from symmodes.jobs.judging.blocks import blocks_of, judge_form, pair_cell
from symmodes.marking.entries import joined, shape_fault
from symmodes.marking.examiner import Examiner
from symmodes.marking.verdict import Fault
from symmodes.marking.wording import in_figures, inline_text, is_exactly_shown, lambda_is, subscript
from symmodes.spectral.spectrum import Spectrum

_SWAPPED = "V and V⁻¹ are swapped: the chains are the columns of V, with A V = V J."


def _pivot(exam: Examiner, entries: Sequence[sp.Expr]) -> int | None:
    """The place of an entry that is not zero, which is the largest where decimals are rounded."""
    places = exam.faults(entries)
    if not places or exam.is_exact:
        return min(places, key=lambda i: sp.count_ops(entries[i]), default=None)
    return max(places, key=lambda i: exam.magnitude(entries[i]))


def _cell(exam: Examiner, vectors: sp.Matrix, images: sp.Matrix) -> sp.Matrix | None:
    """λ for one vector, or [α ω; −ω α] for two, such that images = vectors·cell."""
    is_pair = vectors.cols == 2
    sizes = [row.dot(row) if is_pair else row[0] for row in map(vectors.row, range(vectors.rows))]
    if (i := _pivot(exam, sizes)) is None:
        return None
    if is_pair:
        (u, w), (a, b) = vectors.row(i), images.row(i)
        cell = pair_cell((a * u + b * w) / sizes[i], (b * u - a * w) / sizes[i])
    else:
        cell = sp.Matrix([images[i] / sizes[i]])
    return cell if exam.vanish(images - vectors * cell) else None


def implied_form(exam: Examiner, matrix: sp.Matrix, basis: sp.Matrix) -> sp.Matrix | int:
    """The J for which A V = V J, if it is made of cells and ones; otherwise the column at fault."""
    order, images = matrix.rows, matrix * basis
    form, at = sp.zeros(order), 0
    while at < order:
        # Pairs come before chains: with ω = 1, the first column of a pair looks like a link.
        for width, side in ((1, 0), (2, 0), (2, -1), (2, 1), (1, -1), (1, 1)):
            own, link = slice(at, at + width), slice(at + side * width, at + side * width + width)
            if link.start < 0 or max(own.stop, link.stop) > order:
                continue
            cell = _cell(exam, basis[:, own], images[:, own] - abs(side) * basis[:, link])
            if cell is not None:
                form[link, own] = sp.eye(width)
                form[own, own] = cell.applyfunc(exam.tidied) if exam.is_exact else cell
                at += width
                break
        else:
            return at
    return form


def _chain_equation(form: sp.Matrix, column: int, name: str) -> str:
    """Column `column` of A V = V J."""
    vectors = [sp.Symbol(f"{name.lower()}_{i + 1}") for i in range(form.rows)]
    places = sorted((i for i in range(form.rows) if form[i, column] != 0), key=lambda i: i != column)

    def term(i: int) -> str:
        if is_exactly_shown(form[i, column]):
            return inline_text(form[i, column] * vectors[i])
        return f"({inline_text(form[i, column])}){inline_text(vectors[i])}"

    terms = " + ".join(map(term, places)).replace("+ −", "− ")
    return f"A {name.lower()}{subscript(column + 1)} = {terms or 0}"


class ModalJudge:
    """Judges J, V and V⁻¹, or any of them. `names` are what the first two are called."""

    def __init__(self, exam: Examiner, spectrum: Spectrum, real: bool, names: Sequence[str] = "JV") -> None:
        self._exam, self._spectrum, self._real = exam, spectrum, real
        self._matrix = sp.Matrix(exam.given.rows["A"])
        self._form_name, self._name = names

    def __call__(
        self, form: sp.Matrix | None, basis: sp.Matrix | None, inverse: sp.Matrix | None = None
    ) -> Fault | None:
        exam, shape = self._exam, self._matrix.shape
        named = {self._form_name: form, self._name: basis, "V⁻¹": inverse}
        for name, given in ((name, given) for name, given in named.items() if given is not None):
            if fault := shape_fault(name, given, shape):
                return fault
        if basis is not None:
            fault = self._basis_fault(form, basis) or self._inverse_fault(basis, inverse)
        elif inverse is not None:
            fault = self._left_basis_fault(form, inverse)
        else:
            fault = judge_form(exam, self._spectrum, form, self._form_name)
        for name, given in named.items() if self._real and not fault else ():
            if given is not None and any(map(exam.is_complex, given)):
                return Fault(f"{name} is complex, and the real form is asked for.", "Give the real form.")
        return fault

    def _fits(self, matrix: sp.Matrix, form: sp.Matrix | None, basis: sp.Matrix) -> bool:
        """Whether these are a Jordan form of the matrix and its basis."""
        exam = self._exam
        if form is None:
            form = implied_form(exam, matrix, basis)
        elif not exam.vanish(matrix * basis - basis * form):
            return False
        if isinstance(form, int) or isinstance(blocks_of(exam, form, "J"), Fault):
            return False
        # Rounded vectors can fit a form that A does not have.
        return (exam.is_exact or not judge_form(exam, self._spectrum, form)) and exam.are_independent(basis)

    def _basis_fault(self, form: sp.Matrix | None, basis: sp.Matrix) -> Fault | None:
        exam, matrix, name = self._exam, self._matrix, self._name
        if self._fits(matrix, form, basis):
            return None
        if form is not None and (fault := judge_form(exam, self._spectrum, form, self._form_name)):
            return fault
        with suppress(LimitError):  # a doubt here leaves another fault to be named
            if not exam.are_independent(basis):
                return Fault(
                    f"{name} is singular.", f"Look at whether the columns of {name} are independent."
                )
        if form is not None:
            column = exam.faults((matrix * basis - basis * form).T)[0] // matrix.rows
            said = f"breaks {_chain_equation(form, column, name)}"
        elif isinstance(column := implied_form(exam, matrix, basis), int):
            said = "is neither an eigenvector nor tied to its neighbour by A v = λv + v′"
        else:
            return Fault(f"The columns of {name} do not form chains.", "Look at the order of the columns.")
        place = f"olumn {column + 1} of {name}"
        return joined(Fault(f"C{place} {said}.", f"Look at c{place}."), self._slip(form, basis))

    def _slip(self, form: sp.Matrix | None, basis: sp.Matrix) -> Fault | None:
        matrix, name = self._matrix, self._name
        try:
            # This comes first, as a V in the wrong order can also happen to fit as its own inverse.
            if form is not None and self._fits(matrix, None, basis):
                order = f"the eigenvalues in {self._form_name} are in the wrong order for {name}"
                message = (
                    f"{name} is a modal matrix, but its columns are not in the order of the blocks: {order}."
                )
                return Fault(message, f"Compare the order of {name} with that of {self._form_name}.")
            if self._fits(matrix, form, basis.T):
                return Fault(f"{name} is transposed: the vectors belong in its columns.", "")
            if self._fits(matrix.T, None if form is None else form.T, basis.T):
                return Fault(_SWAPPED.replace("V", name).replace("J", self._form_name), "")
        except LimitError:  # the fault stands without a name for it
            pass
        return None

    def _inverse_fault(self, basis: sp.Matrix, inverse: sp.Matrix | None) -> Fault | None:
        if inverse is None or not (wrong := self._exam.faults(inverse * basis - sp.eye(basis.rows))):
            return None
        row = wrong[0] // basis.rows + 1
        return Fault(f"Row {row} of V⁻¹ breaks V⁻¹V = I.", f"Look at row {row} of V⁻¹.")

    def _left_basis_fault(self, form: sp.Matrix | None, inverse: sp.Matrix) -> Fault | None:
        if self._fits(self._matrix.T, None if form is None else form.T, inverse.T):
            return None
        if form is not None and (fault := judge_form(self._exam, self._spectrum, form)):
            return fault
        slip = f" {_SWAPPED}" if self._fits(self._matrix, form, inverse) else ""
        return Fault(f"V⁻¹ is not an invertible solution of V⁻¹A = J V⁻¹.{slip}", "Test V⁻¹A = J V⁻¹.")


def judge_eigenvectors(
    exam: Examiner, spectrum: Spectrum, vectors: sp.Matrix, values: Sequence[sp.Expr] | None
) -> Fault | None:
    """A full set of independent ones. Where there is one value for each column, they go together."""
    matrix = sp.Matrix(exam.given.rows["A"])
    vectors = vectors.T if vectors.rows != matrix.rows == vectors.cols else vectors
    if fault := shape_fault("the matrix of eigenvectors", vectors, (matrix.rows, vectors.cols)):
        return fault
    for i in range(vectors.cols):
        vector, hint = vectors.col(i), f"Look at eigenvector {i + 1}."
        if (cell := _cell(exam, vector, matrix * vector)) is None:
            if exam.vanish(vector):
                return Fault(f"Column {i + 1} is zero, which no eigenvector is.", hint)
            rows = map(vectors.row, range(vectors.rows))
            are_rows = vectors.is_square and all(_cell(exam, r.T, matrix * r.T) is not None for r in rows)
            slip = " The rows are: give the vectors as columns." if are_rows else ""
            return Fault(f"Column {i + 1} is not an eigenvector.{slip}", hint)
        if values is not None and len(values) == vectors.cols and not exam.vanish([cell[0] - values[i]]):
            return Fault(f"Column {i + 1} is an eigenvector, but not for {lambda_is(values[i])}.", hint)
    if not exam.are_independent(vectors):
        return Fault("The eigenvectors are not independent.", "Look at whether they are independent.")
    total = sum(space.geometric * space.degree for space in spectrum.spaces)
    if vectors.cols < total:
        found = in_figures(total, "independent eigenvector")
        return Fault(f"A has {found}, and the answer has {vectors.cols}.", "Count the eigenvectors.")
    return None
