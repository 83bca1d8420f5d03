"""The modal matrix, its inverse and the Jordan form, with a name for each root."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

import sympy as sp

from symmodes.algebra.cases.splitting import divisors_of
from symmodes.algebra.expr.build import block_diagonal
from symmodes.algebra.expr.symbols import Rows, entries_of, parameters_of
from symmodes.algebra.linear.fields import Undecided
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.modal.expressions import mode_functions
from symmodes.algebra.modal.naming import Naming
from symmodes.algebra.modal.poles import Pole
from symmodes.algebra.modal.resultants import Resultant, discriminant_of
from symmodes.errors import LimitError
from symmodes.spectral.chains import Chain, Chains
from symmodes.spectral.spectrum import Eigenspace, Spectrum

_ZERO, _ONE = sp.S.Zero, sp.S.One

Vector = tuple[sp.Expr, ...]


@dataclass(frozen=True, eq=False)
class Block:
    """One chain at one root: the `lower` one of a pair, or both of them if the block is `real`."""

    chain: Chain
    pole: Pole
    lower: bool = False
    real: bool = False

    @property
    def length(self) -> int:
        return len(self.chain.vectors)

    @property
    def size(self) -> int:
        return 2 * self.length if self.real else self.length

    @cached_property
    def eigenvalue(self) -> sp.Expr:
        return self.pole.at(self.pole.extension.root.coordinates, self.lower)

    def vector(self, coordinates: Matrix) -> Vector:
        """A vector of polynomials in λ, at this root."""
        if coordinates.width == 1:
            return tuple(entry for (entry,) in coordinates.to_rows())
        return tuple(self.pole.at(row, self.lower) for row in coordinates.rows)

    def columns(self) -> list[Vector]:
        """Its columns of V. For a real block, the real and the imaginary part of each vector."""
        return list(self._columns)

    @cached_property
    def _columns(self) -> list[Vector]:
        if not self.real:
            return [self.vector(vector) for vector in self.chain.vectors]
        return [part for vector in self.chain.vectors for part in zip(*map(self.pole.parts, vector.rows))]

    def matrix(self) -> Rows:
        """Its block of J."""
        if self.real:
            return self._banded([(self.pole.real, self.pole.imag), (_ONE, _ZERO)])
        return self._banded([(self.eigenvalue, _ZERO), (_ONE, _ZERO)])

    def transition(self, variable: sp.Symbol) -> Rows:
        """Its block of e^{Jt} or Jᵏ. A pair must be in real form."""
        return self._banded([mode_functions(self.pole, lag, variable) for lag in range(self.length)])

    def _banded(self, bands: list[tuple[sp.Expr, sp.Expr]]) -> Rows:
        """The block with a + jb on each diagonal from the main one up, as [a b; −b a] if it is real."""
        rows = []
        for i in range(self.length):
            cells = [bands[j - i] if 0 <= j - i < len(bands) else (_ZERO, _ZERO) for j in range(self.length)]
            if self.real:
                rows.append(tuple(x for a, b in cells for x in (a, b)))
                rows.append(tuple(x for a, b in cells for x in (-b, a)))
            else:
                rows.append(tuple(a for a, _ in cells))
        return tuple(rows)


class Basis:
    """A V = V J. With `real`, a pair α ± jω gives the blocks [α ω; −ω α]."""

    def __init__(self, chains: Chains, naming: Naming, real: bool) -> None:
        self.chains, self.naming = chains, naming
        self.blocks = [
            Block(chain, pole, lower, real and pole.pair)
            for space in chains.spectrum.spaces
            for pole in self._poles(space, real)
            for lower in ((False,) if real else pole.sides)
            for chain in chains.of(space)
        ]

    def _poles(self, space: Eigenspace, real: bool) -> list[Pole]:
        is_paired = real and space in self.chains.spectrum.paired
        return self.naming.with_pair(space.factor) if is_paired else self.naming.poles(space.factor)

    @property
    def cuts(self) -> tuple[int, ...]:
        """Where one block ends and the next begins."""
        return tuple(accumulate(block.size for block in self.blocks))[:-1]

    @cached_property
    def V(self) -> Rows:
        return tuple(zip(*(column for block in self.blocks for column in block.columns())))

    @cached_property
    def J(self) -> Rows:
        return block_diagonal([block.matrix() for block in self.blocks])

    @cached_property
    def inverse(self) -> Rows:
        """V⁻¹."""
        return tuple(row for block in self.blocks for row in self.left_rows(block))

    def left_rows(self, block: Block) -> list[Vector]:
        """A block's rows of V⁻¹."""
        extension, rows = block.pole.extension, []
        divide = extension.multiplier(extension.slope.inverse())
        for vector in (left @ divide for left in self.chains.left(block.chain)):
            if block.real:
                real, imag = zip(*(block.pole.parts(row, 2) for row in vector.rows))
                rows += [real, tuple(-x for x in imag)]
            else:
                rows.append(block.vector(vector))
        return rows


def basis_divisors(basis: Basis) -> list[sp.Expr]:
    """What must not be zero for V to be a basis of chains of distinct eigenvalues."""
    spectrum = basis.chains.spectrum
    determinant = spectrum.field.to_sympy(basis.chains.coordinates.det())
    return [*divisors_of(entries_of(basis.V, basis.J)), *spectrum.separation_divisors(), determinant]


def require_known_pairs(spectrum: Spectrum) -> None:
    """Settles which roots are real, as a real form needs. For a cubic, its discriminant's sign does that."""
    field, naming = spectrum.field, Naming(spectrum.field)
    for space in spectrum.spaces:
        factor = space.factor
        if not (naming.is_named(factor) and parameters_of(naming.lower(factor))):
            continue
        if space.degree > 3 or discriminant_of(field, factor).has(Resultant):
            raise LimitError(
                f"The parameters decide which roots of a factor of degree {space.degree} are real, so there "
                "is no one real form. Give them values with subs, or ask for the complex form."
            )
        discriminant = -factor.resultant(factor.derivative())
        signs = field.signs(discriminant)
        if signs >= {-1, 1}:
            raise Undecided(field.to_sympy(discriminant))
        if -1 in signs and space not in spectrum.paired:
            spectrum.paired.append(space)
