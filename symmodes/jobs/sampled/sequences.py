"""Sums of discrete modes whose coefficients are numbers that are only written down, root by root."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from itertools import product
from math import comb, factorial

import sympy as sp
from sympy.functions.combinatorial.numbers import stirling

from symmodes.algebra.certified import raw
from symmodes.algebra.expr import build
from symmodes.algebra.expr.symbols import Rows
from symmodes.algebra.linear.fields import Extension
from symmodes.algebra.linear.polynomials import Poly
from symmodes.algebra.modal.modal_sums import ModalSum, Part
from symmodes.algebra.modal.numbers import NumberField, folded, real_number
from symmodes.jobs.sampled.points import Point

_ZERO, _ONE = sp.S.Zero, sp.S.One

Entries = list[sp.Expr]
"""Those of a matrix, row by row."""


@dataclass(frozen=True)
class Shape:
    """C(τ, order)·point^{τ − order}, where τ = k − origin. Its transform is z/(z − point)^{order + 1}."""

    point: Point
    order: int
    origin: int = 0
    gated: bool = False


@dataclass
class Sequence:
    """A matrix as Σ entries·shape, in which both members of a complex pair are listed."""

    height: int
    width: int
    terms: dict[Shape, Entries] = field(default_factory=dict)

    def add(self, shape: Shape, entries: Entries, weight: sp.Expr = _ONE) -> None:
        if weight is _ZERO or all(x is _ZERO for x in entries):
            return
        scaled = [_times(weight, x) for x in entries]
        known = self.terms.get(shape)
        self.terms[shape] = scaled if known is None else list(map(raw.total, known, scaled))

    def add_power(self, point: Point, power: int, entries: Entries, weight: sp.Expr = _ONE) -> None:
        """Adds weight·entries·k^power·point^k."""
        for order in range(power + 1):
            count = stirling(power, order) * factorial(order)
            self.add(Shape(point, order), entries, _times(weight, count * point.value**order))

    def _emptied(self) -> Sequence:
        return Sequence(self.height, self.width)

    def __add__(self, other: Sequence) -> Sequence:
        total = Sequence(self.height, self.width, dict(self.terms))
        for shape, entries in other.terms.items():
            total.add(shape, entries)
        return total

    def where(self, is_kept: Callable[[Point], bool]) -> Sequence:
        kept = {shape: entries for shape, entries in self.terms.items() if is_kept(shape.point)}
        return Sequence(self.height, self.width, kept)

    def started(self, origin: int, gated: bool) -> Sequence:
        """The same modes from another origin. If `gated`, they are zero before it."""
        moved = {replace(shape, origin=origin, gated=gated): x for shape, x in self.terms.items()}
        return Sequence(self.height, self.width, moved)

    def difference(self) -> Sequence:
        """f[k + 1] − f[k]."""
        result = self._emptied()
        for shape, entries in self.terms.items():
            result.add(shape, entries, shape.point.value - 1)
            if shape.order:
                result.add(replace(shape, order=shape.order - 1), entries)
        return result

    def first_value(self) -> Entries:
        firsts = [entries for shape, entries in self.terms.items() if shape.order == 0]
        return [raw.total(*(entries[i] for entries in firsts)) for i in range(self.height * self.width)]

    def times(self, column: Entries) -> Sequence:
        """f·column."""
        result = Sequence(self.height, 1)
        for shape, entries in self.terms.items():
            result.add(shape, applied(entries, column))
        return result

    def after(self, rows: Rows) -> Sequence:
        """matrix·f, for a column f."""
        result, matrix = Sequence(len(rows), 1), [x for row in rows for x in row]
        for shape, entries in self.terms.items():
            result.add(shape, applied(matrix, entries))
        return result

    def convolved(self, column: Sequence) -> Sequence:
        """Σⱼ f[k − 1 − j]·column[j], by the partial fractions of the product of the transforms."""
        result = Sequence(self.height, 1)
        for (a, left), (b, right) in product(self.terms.items(), column.terms.items()):
            entries = applied(left, right)
            if a.point is b.point:
                result.add(Shape(a.point, a.order + b.order + 1), entries)
                continue
            for own, other in ((a, b), (b, a)):
                gap = own.point.value - other.point.value
                for i in range(own.order + 1):
                    count = (-1) ** i * comb(other.order + i, i)
                    weight = _times(sp.Integer(count), _power(gap, -(other.order + 1 + i)))
                    result.add(Shape(own.point, own.order - i), entries, weight)
        return result

    def settled(self) -> dict[Shape, tuple[Entries, Entries]]:
        """The real and imaginary parts of the terms that are not zero, with one term for each pair."""
        result = {}
        for shape, entries in self.terms.items():
            if not shape.point.is_lower:
                real = list(map(real_number, entries))
                is_real = shape.point.is_real and shape.point.is_mirrored
                imag = [_ZERO if is_real else real_number(x, imaginary=True) for x in entries]
                if any(x is not _ZERO for x in (*real, *imag)):
                    result[shape] = real, imag
        return result

    def closed_form(self, variable: sp.Symbol) -> ModalSum:
        """Over a field of its own, which holds its numbers and no more."""
        terms = self.settled()
        numbers = [x for real, imag in terms.values() for x in (*real, *imag)]
        numbers += [x for shape in terms for x in shape.point.numbers]
        numbers_field = NumberField(numbers, is_real=all(shape.point.is_mirrored for shape in terms))
        parts = [_part(numbers_field, shape, *values) for shape, values in terms.items()]
        return ModalSum(numbers_field, variable, self.height, self.width).with_parts(parts)


def _times(a: sp.Expr, b: sp.Expr) -> sp.Expr:
    return _ZERO if a is _ZERO or b is _ZERO else raw.product(a, b)


def _power(base: sp.Expr, exponent: int) -> sp.Expr:
    return base**exponent if base.is_Rational else build.bare(sp.Pow, base, sp.Integer(exponent))


def applied(matrix: Entries, column: Entries) -> Entries:
    """matrix·column."""
    return [raw.total(*map(_times, row, column)) for row in build.reshaped(matrix, len(column))]


def factor_of(numbers: NumberField, point: Point) -> Poly:
    """z − point, or the real quadratic of a pair. The field must hold the point's `numbers`."""
    real, imag = map(numbers.convert, point.numbers)
    if not point.is_paired:
        root = real if point.is_real else real + imag * numbers.convert(sp.I)
        numbers.name(numbers.to_sympy(root), "z", point.number)
        return numbers.poly([-root, 1])
    factor = numbers.poly([real * real + imag * imag, -2 * real, 1])
    modulus, angle = folded(point.modulus), folded(point.angle)
    numbers.polar_forms.append((factor, (modulus, angle)))
    numbers.name(modulus, "rho", point.number)
    numbers.name(angle, "theta", point.number)
    return factor


def _part(numbers: NumberField, shape: Shape, real: Entries, imag: Entries) -> Part:
    centre, height = map(numbers.convert, shape.point.numbers)
    rows = []
    for x, y in zip(map(numbers.convert, real), map(numbers.convert, imag)):
        if shape.point.is_paired:
            # At the upper root, x + jy is the polynomial x + y·(λ − centre)/height.
            rows.append([x - y * centre / height, y / height])
        else:
            rows.append([x + y * numbers.convert(sp.I) if y else x])
    extension, top = Extension(numbers, factor_of(numbers, shape.point)), numbers.matrix(rows)
    lower = (numbers.zeros(top.height, top.width),) * shape.order
    return Part(extension, (*lower, top), extension.one, sp.Integer(shape.origin), shape.gated)


def total_of(sequences: Iterable[Sequence], height: int) -> Sequence:
    """The sum of some columns."""
    return sum(sequences, Sequence(height, 1))
