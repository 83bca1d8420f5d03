"""Values that are fixed by a law, and the laws.

Each carries a witness: the value that it claims to have. The checker accepts the witness only after
it has checked the law, so a claim about e^{At} rests on X′ = AX and X(0) = I, not on our say-so.
"""

from __future__ import annotations

from dataclasses import dataclass

import sympy as sp

from symmodes.algebra.expr.symbols import Rows, is_discrete
from symmodes.algebra.modal.modal_sums import ModalSum
from symmodes.trace.formulas import (
    Accumulation,
    Defined,
    Exponential,
    Formula,
    InverseTransform,
    Power,
    Product,
)


@dataclass(frozen=True)
class Transition(Defined):
    """e^{M·time}, or M^time in discrete time. `witness` is its value when time = variable."""

    matrix: Formula
    witness: Rows
    variable: sp.Symbol
    time: sp.Expr | None = None

    def notation(self) -> Formula:
        time = self.variable if self.time is None else self.time
        if is_discrete(self.variable):
            return Power(self.matrix, time)
        number, rest = time.as_coeff_Mul()
        return Exponential(Product(tuple(x for x in (number, self.matrix, rest) if x is not sp.S.One)))


@dataclass(frozen=True)
class Inverted(Defined):
    """ℒ⁻¹{body} or 𝒵⁻¹{body}, whose value is the `witness`."""

    body: Formula
    witness: Formula
    variable: sp.Symbol
    frequency: sp.Symbol

    def notation(self) -> Formula:
        return InverseTransform(self.body, is_discrete(self.variable))


@dataclass(frozen=True)
class Accumulated(Defined):
    """∫ body d(bound) from `lower` to `upper`, or the sum from `lower` to `upper`, both included.

    It has no witness: the checker integrates each mode itself, and leaves any other integrand as it is.
    """

    body: Formula
    bound: sp.Symbol
    lower: sp.Expr
    upper: sp.Expr

    def notation(self) -> Formula:
        return Accumulation(self.body, self.bound, self.lower, self.upper, is_discrete(self.bound))


@dataclass(frozen=True)
class Evaluated(Defined):
    """A closed form at a time, shown as `shown`. The checker evaluates the form itself."""

    shown: Formula
    form: ModalSum
    time: sp.Expr

    def notation(self) -> Formula:
        return self.shown
