"""The job observer: the gain L, and the system that estimates the state from the input and the output."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property

import sympy as sp

from symmodes.algebra.cases.given import Labels
from symmodes.algebra.expr.symbols import Rows
from symmodes.algebra.linear.matrices import Matrix
from symmodes.errors import InputError
from symmodes.jobs.deciding.rank_test import OF_OUTPUT
from symmodes.jobs.designing.solution import GainSolution
from symmodes.jobs.observer.reduction import Reduction
from symmodes.jobs.solution import Produced, require
from symmodes.spectral.reach import Reach
from symmodes.trace.recorder import counted, text
from symmodes.trace.steps import Text


def observer_parts(A: Matrix, B: Matrix, C: Matrix, L: Matrix, split: Reduction | None) -> dict[str, Matrix]:
    """F, G, H, M and N."""
    if split is None:
        return {"F": A - L @ C, "G": L, "H": B, "M": A.field.identity(A.height), "N": L * 0}
    F = split.block(2, 2) - L @ split.block(1, 2)
    upper, lower = ((split.T @ B).take_rows(place) for place in split.places)
    left, right = (split.inverse.take_columns(place) for place in split.places)
    G = F @ L + split.block(2, 1) - L @ split.block(1, 1)
    N = left + right @ L
    return {"F": F, "G": G @ split.selection, "H": lower - L @ upper, "M": right, "N": N @ split.selection}


class Observer(GainSolution):
    """Either observer is ẇ = Fw + Gy + Hu, with the estimate x̂ = Mw + Ny. Here y stands for y − Du."""

    words = OF_OUTPUT
    label = "L"
    reduction: Reduction | None = None

    def _pair(self) -> Reach:
        order, count = self.A.height, self.wanted.degree()
        if count == order:
            return Reach(self.A.transposed(), self.C.transposed())
        unmeasured = order - self.C.rank()
        if count != unmeasured:
            reduced = (
                f", or {counted(unmeasured, 'pole')} for reduced order" if 0 < unmeasured < order else ""
            )
            remedy = "List a repeated pole as often as it occurs" if self.has_output else "Give C too"
            raise InputError(
                f"The observer needs {counted(order, 'pole')}{reduced}, and {counted(count, 'is', 'are')} "
                f"given. {remedy}."
            )
        self.reduction = Reduction(self.A, self.C)
        return self.reduction.pair

    @cached_property
    def parts(self) -> dict[str, Matrix]:
        return observer_parts(self.A, self.B, self.C, self.gain, self.reduction)

    @cached_property
    def system(self) -> dict[str, Matrix]:
        """From (u, y) to the estimate of x."""
        F, G, H, M, N = self.parts.values()
        return {"A": F, "B": (H - G @ self.D).beside(G), "C": M, "D": (-N @ self.D).beside(N)}

    @cached_property
    def system_rows(self) -> dict[str, Rows]:
        return {name: matrix.to_rows() for name, matrix in self.system.items()}

    def divisors(self) -> Iterable[sp.Expr]:
        own = [self.field.to_sympy(self.reduction.T.det())] if self.reduction else []
        return [*super().divisors(), *own]

    def title(self) -> Text:
        return text("A reduced-order observer" if self.reduction else "An observer")

    def verify(self) -> None:
        """For some U, the error w − Ux must move by F alone, and the estimate must be x when that is zero."""
        super().verify()
        F, inputs, M, direct = self.system.values()
        identity, split = self.field.identity(self.A.height), self.reduction
        U = identity.take_rows(split.estimated) - self.gain @ split.selection @ self.C if split else identity
        width = self.B.width
        fed = (
            self.field.zeros(width, self.A.height)
            .beside(self.field.identity(width))
            .above(self.C.beside(self.D))
        )
        nothing = self.B * 0
        require(F.charpoly() == self.wanted, "the wanted polynomial")
        require(
            U @ self.A.beside(self.B) == (F @ U).beside(U @ nothing) + inputs @ fed, "the observer's equation"
        )
        require(
            (M @ U).beside(nothing) + direct @ fed == identity.beside(nothing), "the equation of the estimate"
        )

    def produced(self) -> Produced:
        given, labels = self.given, self.given.labels
        inputs = (
            *(labels.inputs or _numbered("u", self.B.width)),
            *(labels.outputs or _numbered("y", self.C.height)),
        )
        names = Labels(inputs=inputs if len(set(inputs)) == len(inputs) else ())
        return Produced(self.system_rows, given.discrete, names, given.period)

    def data(self) -> Mapping[str, object]:
        data = {"L": self.gain.to_rows(), "polynomial": self.polynomial, "system": self.system_rows}
        return {**data, "T": self.reduction.T.to_rows()} if self.reduction else data


def _numbered(letter: str, count: int) -> tuple[str, ...]:
    return (letter,) if count == 1 else tuple(f"{letter}{i + 1}" for i in range(count))
