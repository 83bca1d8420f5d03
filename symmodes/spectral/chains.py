"""Jordan chains, and the rows of V⁻¹, for all the roots of a factor at once.

A vector whose entries are polynomials in λ is kept as its coordinates: a matrix over K with one
column for each power of λ. Chains for a factor p past degree 1 follow Tajima, Ohara and Terui: if
p(A)ʰu = 0 and ψ(x) = p(x)/(x − λ), then ψ(A)ʰu is the top of a chain of length h.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import sympy as sp

from symmodes import progress
from symmodes.algebra.linear.fields import QQ, Extension
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.linear.polynomials import expanded
from symmodes.algebra.modal.modal_sums import ModalSum, Part
from symmodes.algebra.modal.poles import has_huge_roots, has_long_roots, rational_offset
from symmodes.spectral.spectrum import Eigenspace, Spectrum

_MAX_TRIED_PIVOTS = 6
_MAX_PLAIN_BITS = 16


@dataclass(frozen=True, eq=False)
class Chain:
    """`vectors` run from the eigenvector up."""

    space: Eigenspace
    vectors: tuple[Matrix, ...]


def lowered(space: Eigenspace, vector: Matrix) -> Matrix:
    """(A − λI)·vector."""
    if space.degree == 1:
        return space.matrix @ vector + vector * space.factor[0]
    return space.matrix @ vector - vector @ space.extension.multiplier(space.extension.root)


def dual(extension: Extension, columns: Matrix) -> Matrix:
    """The coordinates of p′(λ)·w(λ), where Σ_λ w(λ)·λᵉ is column e."""
    return columns @ extension.coordinates(extension.cofactors)


class Chains:
    """A basis of chains: for each eigenspace, the longest first."""

    def __init__(self, spectrum: Spectrum) -> None:
        self.spectrum = spectrum
        spaces = spectrum.spaces
        progress.report("choosing the chains")
        self.chains = [_chain(space, *top) for space in spaces for top in _tops(spectrum, space)]

    def of(self, space: Eigenspace) -> list[Chain]:
        return [chain for chain in self.chains if chain.space is space]

    @cached_property
    def coordinates(self) -> Matrix:
        """All the vectors side by side. It is invertible exactly when V is, for distinct eigenvalues."""
        first, *rest = (vector for chain in self.chains for vector in chain.vectors)
        return first.beside(*rest)

    @cached_property
    def _duals(self) -> dict[Chain, tuple[Matrix, ...]]:
        progress.report("inverting the modal matrix")
        inverse, duals, start = self.coordinates.inverse(), {}, 0
        for chain in self.chains:
            degree, extension = chain.space.degree, chain.space.extension
            starts = range(start, start + degree * len(chain.vectors), degree)
            blocks = (inverse.take_rows(range(i, i + degree)).transposed() for i in starts)
            duals[chain], start = tuple(dual(extension, block) for block in blocks), starts.stop
        return duals

    def left(self, chain: Chain) -> tuple[Matrix, ...]:
        """The coordinates of p′(λ) times the rows of V⁻¹ that go with a chain's vectors."""
        return self._duals[chain]

    def transition(self, variable: sp.Symbol) -> ModalSum:
        """V e^{Jt} V⁻¹ or V Jᵏ V⁻¹, as a sum of columns times rows."""
        spectrum, parts = self.spectrum, []
        for chain in self.chains:
            extension, left, length = chain.space.extension, self.left(chain), len(chain.vectors)
            terms = []
            for lag in range(length):
                first, *rest = (_outer(extension, v, w) for v, w in zip(chain.vectors, left[lag:]))
                terms.append(sum(rest, first))
            parts.append(Part(extension, tuple(terms), extension.slope))
        return ModalSum(spectrum.field, variable, spectrum.order, spectrum.order).with_parts(parts)


def _outer(extension: Extension, column: Matrix, row: Matrix) -> Matrix:
    first, *rest = (row @ extension.multiplier(entry) for entry in extension.from_coordinates(column))
    return first.above(*rest)


def _krylov(matrix: Matrix, vector: Matrix, count: int) -> list[Matrix]:
    vectors = [vector]
    while len(vectors) < count:
        vectors.append(matrix @ vectors[-1])
    return vectors


def _tops(spectrum: Spectrum, space: Eigenspace) -> list[tuple[Matrix, int]]:
    """A vector over K from which each chain comes, with the chain's length."""
    if space.algebraic == 1 and space.degree > 2:
        return [(_in_simple_space(spectrum, space), 1)]
    field, powers, tops = spectrum.field, space.powers, list[tuple[Matrix, int]]()
    # A new chain is independent of the longer ones exactly when its eigenvector is.
    taken = field.zeros(spectrum.order, 0)
    for length, count in reversed(list(enumerate(space.gamma, 1))):
        if not count:
            continue
        kernel = powers[length - 1].kernel()
        images = powers[length - 2] @ kernel if length > 1 else kernel
        order = _simplest_first(kernel, images.column_sizes())
        while count:
            if count == 1 and not tops:
                fresh = [next(j for j in order if images.take_columns([j]))]
            else:
                pivots = taken.beside(images.take_columns(order)).echelon.pivots
                fresh = [order[j - taken.width] for j in pivots if j >= taken.width]
            chosen = fresh[:count] if space.degree == 1 else fresh[:1]
            tops += [(kernel.take_columns([j]).primitive(), length) for j in chosen]
            count -= len(chosen)
            if len(tops) < space.geometric:
                taken = taken.beside(*_krylov(space.matrix, images.take_columns(chosen), space.degree))
    return tops


def _simplest_first(kernel: Matrix, below: list[int]) -> list[int]:
    """By a vector's size, then its eigenvector's. With parameters, one that cannot vanish saves a case."""
    keys = [(a + b, a) if kernel.field.parameters else (a, b) for a, b in zip(kernel.column_sizes(), below)]
    return sorted(range(kernel.width), key=keys.__getitem__)


def _in_simple_space(spectrum: Spectrum, space: Eigenspace) -> Matrix:
    """A vector that p(A) sends to zero, without the cost of p(A): the other factors times a unit vector."""
    others = expanded(spectrum.field, [item for item in spectrum.minimal if item[0] != space.factor])
    for place in reversed(range(spectrum.order)):
        vector = unit = spectrum.field.matrix([[int(i == place)] for i in range(spectrum.order)])
        for coefficient in reversed(others.coeffs()[:-1]):
            vector = spectrum.matrix @ vector + unit * coefficient
        if vector:
            break
    return vector.primitive()


def _chain(space: Eigenspace, start: Matrix, length: int) -> Chain:
    vectors = [start if space.degree == 1 else _lifted(space, start, length)]
    while len(vectors) < length:
        vectors.insert(0, lowered(space, vectors[0]))
    if space.degree == 2:
        places = [i for i, row in enumerate(vectors[0].rows) if any(row)][:_MAX_TRIED_PIVOTS]
        options = (_rescaled(space, _normalised(space.extension, vectors, i)) for i in places)
        vectors = min(options, key=lambda option: _weight(space, option))
    elif space.degree > 2:
        vectors = _rescaled(space, vectors)
    return Chain(space, tuple(vectors))


def _as_printed(space: Eigenspace, vectors: list[Matrix]) -> Matrix:
    """All the coordinates. For a rational quadratic, those that show: of 1 and of the square root."""
    whole, factor = vectors[0].above(*vectors[1:]), space.factor
    if space.degree != 2 or whole.field is not QQ or has_huge_roots(QQ, factor):
        return whole
    scale = rational_offset(factor)[0]
    return whole @ QQ.matrix([[1, 0], [-factor[1] / 2, scale]])


def _rescaled(space: Eigenspace, vectors: list[Matrix]) -> list[Matrix]:
    """Without a common factor. Long integers, which show only as decimals, are brought near 1."""
    field = space.matrix.field
    if space.degree == 2 and (field is not QQ or has_long_roots(field, space.factor)):
        return vectors
    entries = _as_printed(space, vectors).entries
    content = field.content(entries)
    if space.degree > 2 and field is QQ:
        bits = max(abs(QQ(x / content)) for x in entries).p.bit_length()
        content *= 10 ** (bits * 30103 // 100_000) if bits > _MAX_PLAIN_BITS else 1
    return [vector / content for vector in vectors]


def _weight(space: Eigenspace, vectors: list[Matrix]) -> int:
    return sum(space.matrix.field.size(x) for x in _as_printed(space, vectors).entries if x)


def _lifted(space: Eigenspace, start: Matrix, length: int) -> Matrix:
    extension = space.extension
    first, *rest = _krylov(space.matrix, start, space.degree)
    vector = dual(extension, first.beside(*rest))
    for _ in range(1, length):
        images = _krylov(space.matrix, vector, space.degree)
        first, *rest = (image @ extension.multiplier(c) for image, c in zip(images, extension.cofactors))
        vector = sum(rest, first)
    return vector


def _normalised(extension: Extension, vectors: list[Matrix], place: int) -> list[Matrix]:
    """As elimination gives them: this entry is 1 in the eigenvector, and 0 in the rest of its chain."""
    divide = extension.multiplier(1 / extension.from_coordinates(vectors[0].take_rows([place]))[0])
    vectors = [vector @ divide for vector in vectors]
    for order in range(1, len(vectors)):
        excess = extension.multiplier(extension.from_coordinates(vectors[order].take_rows([place]))[0])
        vectors[order:] = [high - low @ excess for high, low in zip(vectors[order:], vectors)]
    return vectors
