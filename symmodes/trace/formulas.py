"""Formulas: the exact objects that a derivation both prints and checks.

A formula is a SymPy scalar or one of the nodes below. Nodes keep the order and the grouping in
which they were written. In a scalar, a Float is a rounded decimal that shows exactly its own number
of digits, and an Alias shows its name.

Labels are spelt as parameters are: "V", "alpha_1", "omega_d", "x_free", "xbar_0", "zdot_2".
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, TypeAlias

import sympy as sp

from symmodes.algebra.expr.symbols import Rows

POLYNOMIAL_VARIABLE = sp.Dummy("s")
"""The variable of a characteristic or minimal polynomial, which some courses write as λ."""


class Node:
    """A formula that is not a plain scalar."""


Formula: TypeAlias = "Node | sp.Expr"


@dataclass(frozen=True)
class Grid(Node):
    """A matrix written out. A cut at i rules it off before row or column i, counted from 0."""

    rows: Rows
    row_cuts: tuple[int, ...] = ()
    column_cuts: tuple[int, ...] = ()


@dataclass(frozen=True)
class Identity(Node):
    """I."""

    order: int


@dataclass(frozen=True)
class Name(Node):
    """A label that stands for a value: V, x(t), G′(2j), or x[k + 1] where `brackets` is set."""

    label: str
    value: Formula
    of: sp.Expr | None = None
    brackets: bool = False
    primes: int = 0


@dataclass(frozen=True)
class Sum(Node):
    """Terms in order. A term with a negative leading factor is subtracted."""

    terms: tuple[Formula, ...]


@dataclass(frozen=True)
class PlusMinus(Sum):
    """centre ± offset, or ±offset where that is the only term. Its value is that with the upper sign."""


@dataclass(frozen=True)
class Product(Node):
    """Factors in order. A leading −1 shows as a minus sign, and a factor 1 does not show."""

    factors: tuple[Formula, ...]


@dataclass(frozen=True)
class Quotient(Node):
    """A fraction with a scalar denominator."""

    numerator: Formula
    denominator: Formula


@dataclass(frozen=True)
class Power(Node):
    """A whole power; −1 is the inverse. A scalar exponent such as k is for notation only."""

    base: Formula
    exponent: int | sp.Expr


@dataclass(frozen=True)
class Apply(Node):
    """det M, tr M, rank M, adj M, Mᵀ, Re x, Im x, |x| or ∠x."""

    operator: Literal["det", "tr", "rank", "adj", "transpose", "re", "im", "abs", "arg"]
    argument: Formula


@dataclass(frozen=True)
class Blocks(Node):
    """A matrix of formulas, such as [v₁ v₂ v₃] or [λI − A  B]."""

    rows: tuple[tuple[Formula, ...], ...]


@dataclass(frozen=True)
class Diagonal(Node):
    """diag(J₁, J₂, …)."""

    blocks: tuple[Formula, ...]


@dataclass(frozen=True)
class Substituted(Node):
    """body|_{variable = value}."""

    body: Formula
    variable: sp.Symbol
    value: sp.Expr


@dataclass(frozen=True)
class Between(Sum):
    """[F] from a lower to an upper limit, as an antiderivative is written. Make one with `between`."""

    body: Formula
    lower: sp.Expr
    upper: sp.Expr


def between(body: Formula, variable: sp.Symbol, lower: sp.Expr, upper: sp.Expr) -> Between:
    """The change in `body` as the variable goes from `lower` to `upper`."""
    at_upper, at_lower = Substituted(body, variable, upper), Substituted(body, variable, lower)
    return Between((at_upper, Product((sp.S.NegativeOne, at_lower))), body, lower, upper)


DEGREE = Name("°", sp.pi / 180)
"""The last factor of an angle in degrees."""


@dataclass(frozen=True)
class OverRoots(Node):
    """Σ_{p(λ) = 0} body. `root` is an Alias of an AnyRoot, and `polynomial` is the label p."""

    root: sp.Symbol
    polynomial: str
    body: Formula


@dataclass(frozen=True)
class Transform(Node):
    """ℒ{body}, or 𝒵{body} where `time` counts steps, as a function of `frequency`."""

    body: Formula
    time: sp.Symbol
    frequency: sp.Symbol


@dataclass(frozen=True)
class Choice(Node):
    """Equal ways to write one value. A renderer takes the first that fits, or else the last."""

    ways: tuple[Formula, ...]


# The nodes below are notation only. They appear in prose, and in what a Defined node shows.


@dataclass(frozen=True)
class Unvalued(Node):
    """The value of a Name that is only a letter."""


@dataclass(frozen=True)
class Exponential(Node):
    """e^{exponent}."""

    exponent: Formula


@dataclass(frozen=True)
class InverseTransform(Node):
    """ℒ⁻¹{body}, or 𝒵⁻¹{body}."""

    body: Formula
    discrete: bool


@dataclass(frozen=True)
class Accumulation(Node):
    """∫ body d(variable) from lower to upper, or Σ where `discrete` is set."""

    body: Formula
    variable: sp.Symbol
    lower: sp.Expr
    upper: sp.Expr
    discrete: bool


class Defined(Node):
    """A value that is fixed by a law, such as e^{At}. It is checked against that law."""

    def notation(self) -> Formula:
        """What a renderer shows in its place."""
        raise NotImplementedError
