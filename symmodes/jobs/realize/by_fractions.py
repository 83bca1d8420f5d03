"""The diagonal, Jordan and real forms, read off the partial fractions of G."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from math import factorial

import sympy as sp

from symmodes.algebra.cases.splitting import divisors_of
from symmodes.algebra.expr import build
from symmodes.algebra.expr.symbols import Rows, entries_of
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.linear.polynomials import Factored, expanded
from symmodes.algebra.modal.modal_sums import exponent_in
from symmodes.algebra.modal.naming import Naming
from symmodes.algebra.modal.poles import Pole
from symmodes.jobs.realize.solution import Realization
from symmodes.jobs.solution import require
from symmodes.jobs.transform.change import verify_written
from symmodes.jobs.working.eigenvalues import product_formula, state_eigenvalues
from symmodes.spectral.basis import Block, require_known_pairs
from symmodes.spectral.chains import Chain
from symmodes.spectral.spectrum import Eigenspace
from symmodes.trace.formulas import Formula, Name, Power, Quotient, Substituted
from symmodes.trace.recorder import claim, grid, letter, minus, plus
from symmodes.trace.sheet import LARGE, Sheet
from symmodes.trace.steps import Claim


@dataclass(frozen=True, eq=False)
class _Cell:
    """One Jordan block, at each root of a factor. Its columns of C and rows of B are in K[λ]/(p)."""

    space: Eigenspace
    outputs: Matrix
    inputs: Matrix

    def at(self, pole: Pole, weights: Matrix, lower: bool, real: bool) -> Block:
        """The rows of `weights` as the vectors of a chain at one root."""
        vectors = tuple(self.space.extension.coordinates(row) for row in weights.rows)
        return Block(Chain(self.space, vectors), pole, lower, real)


class FractionForm(Realization):
    """For one input or one output; or, by Gilbert's method, for any G whose poles are all simple."""

    @property
    def is_vector(self) -> bool:
        return min(self.D.height, self.D.width) == 1

    @property
    def has_simple_poles(self) -> bool:
        return all(order == 1 for _, order in self.denominator)

    @cached_property
    def residues(self) -> list[tuple[Eigenspace, list[Matrix]]]:
        """For each factor, the coefficients of 1/(s − λ), 1/(s − λ)², …. A pole that cancels has zeros."""
        parts = self.input_resolvent.map(self.C.__matmul__).modes(self.given.time).parts
        found = []
        for space in self.spectrum.spaces:
            extension = space.extension
            terms = next((part.divided() for part in parts if part.factor == space.factor), ())
            columns = (extension.matrix([extension.from_coordinates(term)]) for term in terms)
            matrices = [column.reshaped(self.D.height, self.D.width) for column in columns]
            length = space.index if self.is_vector and self.form != "diagonal" else 1
            matrices += [extension.zeros(self.D.height, self.D.width)] * (length - len(matrices))
            found.append((space, matrices))
        return found

    @property
    def factors(self) -> Factored:
        """Those of the denominator that is realised."""
        return [(space.factor, len(residues)) for space, residues in self.residues]

    @cached_property
    def cells(self) -> list[_Cell]:
        cells = []
        for space, residues in self.residues:
            unit, (first, *rest) = space.extension.identity(len(residues)), residues
            if self.D.width == 1:
                outputs = first.beside(*rest).take_columns(reversed(range(unit.height)))
                cells.append(_Cell(space, outputs, unit.take_columns([unit.height - 1])))
            elif self.D.height == 1:
                cells.append(_Cell(space, unit.take_rows([0]), first.above(*rest)))
            else:
                for row, pivot in enumerate(first.echelon.pivots):
                    cells.append(
                        _Cell(space, first.take_columns([pivot]), first.echelon.reduced.take_rows([row]))
                    )
        return cells

    @cached_property
    def _plain_matrices(self) -> dict[str, Rows]:
        if self.form == "real":
            require_known_pairs(self.spectrum)
        return self._named(Naming(self.field))

    def matrices_for(self, sheet: Sheet | None) -> dict[str, Rows]:
        return self._plain_matrices if sheet is None else self._named(sheet.naming)

    def _named(self, naming: Naming) -> dict[str, Rows]:
        blocks, inputs, outputs = [], [], []
        for space in self.spectrum.spaces:
            cells = [cell for cell in self.cells if cell.space is space]
            for pole in naming.poles(space.factor):
                real = pole.pair and self.form == "real"
                for lower, cell in ((x, cell) for x in ((False,) if real else pole.sides) for cell in cells):
                    # A pair gives twice the real part of what one of its roots gives.
                    seen = cell.at(pole, cell.outputs.transposed() * (2 if real else 1), lower, real)
                    blocks.append(seen.matrix())
                    outputs += seen.columns()
                    for i, row in enumerate(cell.at(pole, cell.inputs, lower, real).columns()):
                        inputs.append(tuple(-x for x in row) if real and i % 2 else row)
        C = tuple(zip(*outputs)) if outputs else ((),) * self.D.height
        return {"A": build.block_diagonal(blocks), "B": tuple(inputs), "C": C, "D": self.D.to_rows()}

    def divisors(self) -> Iterable[sp.Expr]:
        separations = self.spectrum.separation_divisors()
        return [*divisors_of(entries_of(*self.matrices.values())), *separations]

    def verify(self) -> None:
        """Compares CAⁱB. Summed over the roots of a factor, what a cell gives is a trace."""
        driven, moved = self.B, [cell.inputs for cell in self.cells]
        for _ in range(expanded(self.field, self.spectrum.minimal).degree()):
            total = self.C @ driven
            for place, (cell, inputs) in enumerate(zip(self.cells, moved)):
                extension = cell.space.extension
                total -= self.field.matrix(
                    [[extension.trace(extension(x)) for x in row] for row in (cell.outputs @ inputs).rows]
                )
                raised = inputs.take_rows(range(1, inputs.height)).above(extension.zeros(1, inputs.width))
                moved[place] = inputs * extension.root + raised
            require(not total, "the transfer matrix")
            driven = self.A @ driven
        if 0 < len(self.matrices["A"]) <= LARGE:
            verify_written(self, self.matrices)

    def derive(self, sheet: Sheet) -> None:
        self.derive_transfer(sheet)
        if self.is_summary(sheet):
            with sheet.step("The matrices"):
                sheet.say("They are read off the poles and the residues of the partial fractions.")
            return
        with sheet.step("The poles"):
            if self.factors != list(self.spectrum.factors):
                sheet.say("Cancel the repeated factors that the numerator shares, as far as this form needs.")
            below = product_formula(sheet, self.factors)
            sheet.claim(self.transfer_name(sheet), self.fraction(sheet, self.factors, below))
            state_eigenvalues(sheet, self.spectrum)
        with sheet.step("Partial fractions"):
            self._expand(sheet)
        if self.matrices["A"]:
            with sheet.step("The matrices"):
                self._read_off(sheet)

    def _terms(self, sheet: Sheet) -> Iterator[tuple[Formula, Claim]]:
        """Each partial fraction, and the working of its coefficient."""
        roots = [
            (space, residues, pole, lower)
            for space, residues in self.residues
            for pole in sheet.naming.poles(space.factor)
            for lower in pole.sides
        ]
        for number, (space, residues, pole, lower) in enumerate(roots, 1):
            root = pole.at(space.extension.root.coordinates, lower)
            for power, residue in reversed(list(enumerate(residues, 1))):
                rows = tuple(
                    tuple(pole.at(space.extension(x).coordinates, lower) for x in row) for row in residue.rows
                )
                name = Name(f"R_{number}{power}" if len(residues) > 1 else f"R_{number}", grid(rows))
                origin = [] if lower or pole.is_named else self._origin(sheet, space, root, power)
                shift = minus(sheet.frequency, root) if root.is_Add else sheet.frequency - root
                yield Quotient(name, Power(shift, power)), claim(name, *origin, *sheet.numbers(rows))

    def _origin(self, sheet: Sheet, space: Eigenspace, root: sp.Expr, power: int) -> list[Formula]:
        """The numerator over the other factors, or a Taylor coefficient of that, at the pole."""
        s, field, factors = sheet.frequency, self.field, self.factors
        whole, lag = expanded(field, factors), exponent_in(factors, space.factor) - power
        tops = build.reshaped([field.poly_to_sympy(x, s) for x in self.numerators(whole)], self.D.width)
        rest = [(factor, order) for factor, order in factors if factor != space.factor]
        if (
            whole.degree() == 1
            or (space.degree > 1 and (space.factor, 1) not in factors)
            or (lag and len(self.entries) > 1)
        ):
            return []
        if space.degree > 1:
            return [Substituted(Quotient(grid(tops), field.poly_to_sympy(whole.derivative(), s)), s, root)]
        if not lag:
            return [Substituted(Quotient(grid(tops), product_formula(sheet, rest)), s, root)]
        covered = tops[0][0] / field.poly_to_sympy(expanded(field, rest), s)
        return [Substituted(sp.factor(sp.diff(covered, s, lag) / factorial(lag)), s, root)]

    def _expand(self, sheet: Sheet) -> None:
        fractions, workings = zip(*self._terms(sheet))
        spaces = self.spectrum.spaces
        if not any(sheet.naming.is_named(space.factor) for space in spaces):
            direct = [grid(self.D.to_rows())] if self.D else []
            sheet.claim(self.transfer_name(sheet), plus(*direct, *fractions))
        if any(space.degree == 1 for space in spaces):
            sheet.say("For a coefficient, multiply by the pole's factor, and evaluate at the pole.")
        if any(len(residues) > 1 for _, residues in self.residues):
            sheet.say(
                "At a repeated pole, that gives the highest power. Its Taylor coefficients give the others."
            )
        if any(factor.degree() > 1 and order == 1 for factor, order in self.factors):
            sheet.say(
                "At a simple pole, the residue is the numerator over the derivative of the denominator."
            )
        sheet.together(workings)

    def _read_off(self, sheet: Sheet) -> None:
        A, B, C = (letter(self.label(part)) for part in "ABC")
        holder = C if self.D.width == 1 else B
        if not self.is_vector:
            sheet.say(
                "Write each residue as a column of ", C, " times a row of ", B, ", with as many such "
                "products as its rank. Its pole stands that often on the diagonal of ", A, ".",
            )  # fmt: skip
        elif any(cell.inputs.height > 1 for cell in self.cells):
            sheet.say(
                "Each pole gives a Jordan block of ", A, ": a chain of first-order lags, with a state for "
                "each of its fractions. The coefficients go into ", holder, ".",
            )  # fmt: skip
        else:
            sheet.say(
                "Each fraction gives a state. Its pole goes into ", A, ", and its residue into ", holder, "."
            )
        if self.is_vector and any(not residues[-1] for _, residues in self.residues):
            sheet.say("A coefficient 0 belongs to a factor that cancels. Its state stays, as a hidden mode.")
        if self.form == "real" and any(pole.pair for pole in sheet.naming.known()):
            sheet.say(
                "A conjugate pair gives one real block, with twice the real and the imaginary part of its "
                "upper root's column in ", C, ".",
            )  # fmt: skip
        sheet.together(self.matrix_claims(sheet, [part for part in "ABC" if sheet.wants(part)]))
