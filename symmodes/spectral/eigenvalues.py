"""Each distinct eigenvalue, as users get it."""

from __future__ import annotations

from dataclasses import dataclass

import sympy as sp

from symmodes.algebra.modal.naming import Naming
from symmodes.spectral.spectrum import Spectrum


@dataclass(frozen=True)
class Eigenvalue:
    """One distinct eigenvalue, with its multiplicities, its index and its chain table.

    alpha[i − 1] is the nullity of (λI − A)ⁱ, beta[i − 1] the number of independent vectors of order i,
    and gamma[i − 1] the number of chains of length i.
    """

    value: sp.Expr
    algebraic: int
    geometric: int
    index: int
    alpha: tuple[int, ...]
    beta: tuple[int, ...]
    gamma: tuple[int, ...]


def eigenvalues_of(spectrum: Spectrum, naming: Naming) -> list[Eigenvalue]:
    """In the order of the complex Jordan form."""
    return [
        Eigenvalue(
            pole.at(pole.extension.root.coordinates, lower),
            space.algebraic, space.geometric, space.index, space.alpha, space.beta, space.gamma,
        )
        for space in spectrum.spaces
        for pole in naming.poles(space.factor)
        for lower in pole.sides
    ]  # fmt: skip
