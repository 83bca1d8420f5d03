"""The matrices of a system over one field, which every job on a system starts from."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property

import sympy as sp

from symmodes.algebra.cases.given import Given
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.modal.modal_sums import Ratio
from symmodes.jobs.solution import Solution
from symmodes.reading.problem import completed
from symmodes.spectral.spectrum import spectrum_of
from symmodes.trace.formulas import Name
from symmodes.trace.recorder import named


class SystemSolution(Solution):
    """A job on a system. Its field holds every matrix that was given but u, and the `extra` expressions."""

    def __init__(self, given: Given, extra: Iterable[sp.Expr] = ()) -> None:
        super().__init__(given)
        self.field = given.field(("A", "B", "C", "D", "x0", "x", "P"), extra)
        self.A, self.B, self.C, self.D = map(self.field.convert_rows, completed(given.rows).values())
        self.spectrum = spectrum_of(self.A)
        self.has_input = "B" in given.rows or "D" in given.rows
        self.has_output = "C" in given.rows or "D" in given.rows
        """Whether the output is anything but the state."""

    def matrix(self, name: str) -> Matrix | None:
        """x0, x or P, if it was given."""
        return self.field.convert_rows(self.given.rows[name]) if name in self.given.rows else None

    @cached_property
    def names(self) -> dict[str, Name]:
        """A, B, C and D for claims."""
        return {label: named(label, getattr(self, label)) for label in "ABCD"}

    @cached_property
    def input_resolvent(self) -> Ratio:
        """(sI − A)⁻¹B, over the minimal polynomial."""
        return self.spectrum.resolvent(self.B)

    @cached_property
    def transfer_ratio(self) -> Ratio:
        """C(sI − A)⁻¹B + D, over the minimal polynomial."""
        return self.input_resolvent.map(self.C.__matmul__) + Ratio((self.D,))
