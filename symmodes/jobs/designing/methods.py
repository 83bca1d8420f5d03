"""Three ways to the gain k that gives A − bk a wanted polynomial, for a controllable pair with one input."""

from __future__ import annotations

from functools import cached_property

from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.linear.polynomials import Poly, padded
from symmodes.spectral.reach import Reach
from symmodes.spectral.stability.ranges import horner_terms


class Method:
    def __init__(self, reach: Reach, wanted: Poly) -> None:
        self.reach, self.wanted = reach, wanted
        self.A, self.b, self.field, self.order = reach.A, reach.B, reach.field, reach.order

    @cached_property
    def gain(self) -> Matrix:
        """A row."""
        raise NotImplementedError

    @cached_property
    def own(self) -> Poly:
        """The characteristic polynomial of the open loop."""
        return self.A.charpoly()

    @cached_property
    def shortfall(self) -> Matrix:
        """A row of what each coefficient has to gain, the constant first."""
        return self.field.matrix([padded(self.wanted - self.own, self.order)])


class Ackermann(Method):
    """k = [0 … 0 1] M⁻¹ p(A)."""

    @cached_property
    def last_row(self) -> Matrix:
        """That of M⁻¹. It is at right angles to all the columns of M but the last."""
        matrix = self.reach.matrix
        if self.order == 1:
            return matrix.inverse()
        normal = matrix.take_columns(range(self.order - 1)).transposed().kernel().transposed()
        return normal / (normal @ matrix.take_columns([self.order - 1])).entries[0]

    @cached_property
    def gain(self) -> Matrix:
        row = self.last_row
        for coefficient in reversed(self.wanted.coeffs()[:-1]):
            row = row @ self.A + self.last_row * coefficient
        return row


class Matching(Method):
    """det(sI − A + bk) = det(sI − A) + k adj(sI − A) b, whose coefficients are linear in k."""

    @cached_property
    def weights(self) -> Matrix:
        """Row i holds the multiples of k₁, k₂, … in the coefficient of sⁱ."""
        first, *others = reversed(horner_terms(self.A, self.own, self.b))
        return first.beside(*others).transposed()

    @cached_property
    def gain(self) -> Matrix:
        solved = self.weights.beside(self.shortfall.transposed()).echelon.reduced
        return solved.take_columns([self.order]).transposed()


class Canonical(Method):
    """In the controllable form, the gain is the difference of the coefficients."""

    @cached_property
    def form(self) -> Reach:
        """The pair in that form, which has its coefficients in the last row."""
        shift = self.field.identity(self.order).take_rows(range(1, self.order))
        last = self.field.matrix([[-c for c in padded(self.own, self.order)]])
        return Reach(shift.above(last), self.field.identity(self.order).take_columns([self.order - 1]))

    @property
    def is_in_form(self) -> bool:
        return self.A == self.form.A and self.b == self.form.B

    @cached_property
    def to_form(self) -> Matrix:
        """T⁻¹, for x = Tz."""
        return self.form.matrix @ self.reach.matrix.inverse()

    @cached_property
    def gain(self) -> Matrix:
        return self.shortfall if self.is_in_form else self.shortfall @ self.to_form


_METHODS = {"ackermann": Ackermann, "matching": Matching, "canonical": Canonical}
_MAX_MATCHED_ORDER = 3


def method_for(name: str, reach: Reach, wanted: Poly) -> Method:
    """`auto` reads the gain off a pair that is in the controllable form, and matches a small one."""
    if name != "auto":
        return _METHODS[name](reach, wanted)
    if reach.order > 1 and (canonical := Canonical(reach, wanted)).is_in_form:
        return canonical
    return Matching(reach, wanted) if reach.order <= _MAX_MATCHED_ORDER else Ackermann(reach, wanted)
