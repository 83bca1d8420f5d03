"""e^{At} and A^k term by term, for the matrices whose series can be summed at sight."""

from __future__ import annotations

from functools import cached_property

import sympy as sp

from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.modal.expressions import mode_function
from symmodes.algebra.modal.modal_sums import ModalSum, Part
from symmodes.jobs.transition.method import Method, impulse_meaning
from symmodes.jobs.working.eigenvalues import matrix_name
from symmodes.jobs.working.letters import free_letter
from symmodes.jobs.working.shapes import is_diagonal
from symmodes.spectral.spectrum import Eigenspace, Spectrum
from symmodes.trace.formulas import (
    Diagonal,
    Exponential,
    Formula,
    Identity,
    Name,
    Power,
    Quotient,
)
from symmodes.trace.recorder import claim, counted, letter, named, plus, text, times
from symmodes.trace.sheet import Sheet
from symmodes.trace.steps import Text


def has_plain_series(spectrum: Spectrum) -> bool:
    """Whether the matrix is diagonal, or λI plus a nilpotent one."""
    return is_diagonal(spectrum.matrix) or (len(spectrum.spaces) == 1 and spectrum.spaces[0].degree == 1)


class BySeries(Method):
    @cached_property
    def _powers(self) -> list[Matrix]:
        """I, N, N², …, as far as they are not zero, where A = λI + N."""
        (space,) = self.spectrum.spaces
        return [self.spectrum.field.identity(self.spectrum.order), *space.powers[:-1]]

    @cached_property
    def result(self) -> ModalSum:
        spectrum, order = self.spectrum, self.spectrum.order
        parts = []
        for space in spectrum.spaces:
            terms = [self._selector(space)] if is_diagonal(spectrum.matrix) else self._powers
            columns = tuple(term.reshaped(order * order, 1) for term in terms)
            parts.append(Part(space.extension, columns, space.extension.one))
        return ModalSum(spectrum.field, self.time, order, order).with_parts(parts)

    def _selector(self, space: Eigenspace) -> Matrix:
        chosen = [entry == -space.factor[0] for entry in self.spectrum.matrix.diagonal()]
        return self.spectrum.field.matrix(
            [[int(x and i == j) for j in range(len(chosen))] for i, x in enumerate(chosen)]
        )

    def record(self, sheet: Sheet, goal: Formula) -> None:
        if self.spectrum.order == 1:
            with sheet.step("One state"):
                sheet.claim(goal, *sheet.closed(self.result))
        elif is_diagonal(self.spectrum.matrix):
            self._diagonal(sheet, goal)
        else:
            self._nilpotent(sheet, goal)

    def _series(self, first: Formula, base: Formula) -> Text:
        """I + At + A²t²/2! + …."""
        square = times(Power(base, 2), Quotient(self.time**2, sp.factorial(2, evaluate=False)))
        return text(plus(first, times(base, self.time), square), " + …")

    def _diagonal(self, sheet: Sheet, goal: Formula) -> None:
        entries = list(map(sheet.field.to_sympy, self.spectrum.matrix.diagonal()))
        with sheet.step("Entry by entry"):
            sheet.say("A power of a diagonal matrix has the powers of its entries on the diagonal.")
            if not sheet.discrete:
                entry, series = (
                    letter("lambda"),
                    self._series(Identity(len(entries)), matrix_name(self.spectrum)),
                )
                sheet.say(
                    "So in the series ", series, " each diagonal entry ", entry, " gives ",
                    self._series(sp.S.One, entry), ", which is ", Exponential(times(entry, self.time)), ".",
                )  # fmt: skip
            elif 0 in entries:
                sheet.say("A zero entry gives the unit impulse ", impulse_meaning(self.time), ".")
            sheet.claim(goal, Diagonal(tuple(mode_function(entry, 0, self.time) for entry in entries)))

    def _nilpotent(self, sheet: Sheet, goal: Formula) -> None:
        spectrum, time = self.spectrum, self.time
        root, matrix = sheet.field.to_sympy(-spectrum.spaces[0].factor[0]), matrix_name(spectrum)
        identity = Identity(spectrum.order)
        nilpotent: Name = matrix if root == 0 else named(free_letter(sheet, "N", "M"), self._powers[1])
        powers = [identity, *(Power(nilpotent, i) for i in range(1, len(self._powers)))]
        with sheet.step("A nilpotent matrix" if root == 0 else "Split off a nilpotent part"):
            if root != 0:
                split = claim(matrix, plus(times(root, identity), nilpotent))
                sheet.say("Write ", split, ". A power of ", nilpotent, " is zero, and so are all later ones:")
            else:
                sheet.say("A power of ", nilpotent, " is zero, and so are all later ones:")
            listed = list(zip(powers, self._powers))[2 if root == 0 else 1 :]
            last = claim(Power(nilpotent, len(powers)), 0)
            sheet.together([*(claim(name, *sheet.numbers(value)) for name, value in listed), last])
        with sheet.step("Sum the terms that are left"):
            if sheet.discrete:
                if root != 0:
                    sheet.say("The two parts commute, so the binomial theorem applies.")
                else:
                    sheet.say("Pick out each power with the unit impulse ", impulse_meaning(time), ".")
                terms = (times(mode_function(root, i, time), power) for i, power in enumerate(powers))
                sheet.claim(goal, plus(*terms))
                return
            if root != 0:
                sheet.say("The two parts commute, so their exponentials multiply.")
            sheet.say(
                "The series ",
                self._series(identity, nilpotent),
                f" ends after {counted(len(powers), 'term')}.",
            )
            terms = (times(mode_function(sp.S.Zero, i, time), power) for i, power in enumerate(powers))
            sheet.claim(goal, times(mode_function(root, 0, time), plus(*terms)))
