"""Checks of a spectrum, and of the expressions that are published about it, by ways of their own.

The exact objects are checked exactly. The SymPy expressions that are made from them are read back in
ball arithmetic at one point, which is cheap at any order and refuses only what is certainly wrong.
"""

from __future__ import annotations

import random
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise

import sympy as sp
from flint import acb, acb_mat

from symmodes.algebra.cases.given import Given
from symmodes.algebra.certified import balls
from symmodes.algebra.certified.precision import working_precision
from symmodes.algebra.expr.symbols import Rows, entries_of, parameters_of
from symmodes.algebra.linear.fields import QQ
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.linear.polynomials import expanded
from symmodes.errors import LimitError
from symmodes.jobs.solution import require
from symmodes.marking import samples
from symmodes.spectral.eigenvalues import Eigenvalue
from symmodes.spectral.spectrum import Eigenspace, Spectrum

_PRECISIONS = (256, 2048)
_PLAIN_TRIALS = 24
_SHARP = 2.0**-64
_POINT = sp.Rational(37, 101) + sp.I * sp.Rational(59, 103)
"""Where polynomials and rational functions are read back."""


def verify_spectrum(spectrum: Spectrum) -> None:
    """The factors of P, each eigenvalue's multiplicities and chain table, and the minimal polynomial."""
    verify_characteristic(spectrum)
    for space in spectrum.spaces:
        _verify_table(spectrum.matrix, space)
    indices = [(space.factor, space.index) for space in spectrum.spaces]
    require(list(spectrum.minimal) == indices, "m(A) = 0 with the least degree")


def verify_characteristic(spectrum: Spectrum) -> None:
    factors = [space.factor for space in spectrum.spaces]
    are_distinct = all(factor not in factors[:place] for place, factor in enumerate(factors))
    degree = sum(factor.degree() * exponent for factor, exponent in spectrum.factors)
    require(are_distinct and degree == spectrum.order and _has_right_roots(spectrum), "P(s) = det(sI − A)")


def _has_right_roots(spectrum: Spectrum) -> bool:
    matrix, field = spectrum.matrix, spectrum.field
    if matrix.is_triangular():
        diagonal = matrix.diagonal()
        return all(p.degree() == 1 and diagonal.count(-p[0]) == count for p, count in spectrum.factors)
    if field is QQ:  # two monic polynomials of degree n that agree at n points are equal
        poly = expanded(field, spectrum.factors)
        return all((-matrix).shifted(point).det() == poly(point) for point in range(spectrum.order))
    # In letters a determinant is dear. The traces of A, …, Aⁿ fix the roots too, and need no division.
    power = field.identity(spectrum.order)
    for exponent in range(1, spectrum.order + 1):
        power = power @ matrix
        sums = (x.extension.trace(x.extension.root**exponent) * x.algebraic for x in spectrum.spaces)
        if sum(power.diagonal(), field.zero) != sum(sums, field.zero):
            return False
    return True


def _verify_table(matrix: Matrix, space: Eigenspace) -> None:
    nullities = [1]
    if space.algebraic > 1:
        first = power = matrix.substituted_in(space.factor)
        nullities = []
        while space.algebraic not in nullities and len(nullities) < space.algebraic:
            nullities.append((matrix.height - power.transposed().rank()) // space.degree)
            power = power @ first
    vectors = [later - earlier for earlier, later in pairwise([0, *nullities])]
    chains = [earlier - later for earlier, later in pairwise([*vectors, 0])]
    stated = [list(space.alpha), list(space.beta), list(space.gamma), space.geometric, space.index]
    found = [nullities, vectors, chains, nullities[0], len(nullities)]
    require(stated == found, "αᵢ = n − rank (λI − A)ⁱ")


class Probe:
    """Evaluates expressions as balls, at one value of the parameters and of the frequency."""

    def __init__(self, given: Given, point: samples.Point) -> None:
        self.evaluate = balls.Evaluator(samples.as_balls({**point, given.frequency: _POINT}))
        self.A = self.matrix(given.rows["A"])
        self.identity = self.A**0
        self.frequency = self.evaluate(given.frequency)

    def matrix(self, rows: Rows) -> acb_mat:
        return acb_mat([[self.evaluate(entry) for entry in row] for row in rows])

    def pencil(self) -> acb_mat:
        """sI − A."""
        return self.identity * self.frequency - self.A


Comparison = Callable[[Probe], Iterable[tuple[acb, acb]]]
"""Pairs of values that must be equal."""


def entry_pairs(left: acb_mat, right: acb_mat) -> list[tuple[acb, acb]]:
    return list(zip(left.entries(), right.entries(), strict=True))


@lru_cache(maxsize=64)
def _plain_point(parameters: frozenset[sp.Symbol], relations: tuple[sp.Rel, ...]) -> samples.Point | None:
    """A point of the case from a short search, which nearly always serves."""
    names = sorted(parameters | parameters_of(relations), key=sp.default_sort_key)
    source = random.Random(0)
    for trial in range(_PLAIN_TRIALS):
        point = {name: sp.Rational(source.randrange(1, 4000), 1009) for name in names}
        if trial % 2:
            point = {name: value * source.choice((1, -1)) for name, value in point.items()}
        is_declared = all(samples.is_declared(name, value) for name, value in point.items())
        if is_declared and all(samples.meets(point, relation) for relation in relations):
            return point
    return None


def _points(parameters: frozenset[sp.Symbol], relations: tuple[sp.Rel, ...]) -> Iterator[samples.Point]:
    if not parameters:
        yield {}
        return
    if (point := _plain_point(parameters, relations)) is not None:
        yield point
    yield from samples.points(parameters, relations)


def read_back(given: Given, comparison: Comparison, identity: str, at: samples.Point | None = None) -> None:
    """Requires the pairs to overlap, at the first point of the case where their balls are narrow.

    `at` gives values to variables that are not parameters.
    """
    fixed = at or {}
    parameters = parameters_of(entries_of(*given.rows.values())) - {given.time}
    for point in _points(parameters, given.setting.facts.relations):
        for precision in _PRECISIONS:
            with working_precision(precision):
                try:
                    pairs = list(comparison(Probe(given, {**point, **fixed})))
                except (LimitError, ZeroDivisionError):  # a degenerate point, or an entry with no ball
                    break
                finite = [(a, b) for a, b in pairs if a.is_finite() and b.is_finite()]
                require(all(a.overlaps(b) for a, b in finite), identity)
                if len(finite) == len(pairs) and all((a - b).rad() < _SHARP * (1 + abs(b)) for a, b in pairs):
                    return


def verify_eigenvalues(given: Given, spectrum: Spectrum, eigenvalues: Sequence[Eigenvalue]) -> None:
    """Each published eigenvalue is a root of its own factor, has that factor's table, and none is lost."""
    spaces = [space for space in spectrum.spaces for _ in range(space.degree)]
    fields = ("algebraic", "geometric", "index", "alpha", "beta", "gamma")
    stated = [[getattr(eigenvalue, name) for name in fields] for eigenvalue in eigenvalues]
    require(stated == [[getattr(space, name) for name in fields] for space in spaces], "its chain tables")

    def compare(probe: Probe) -> list[tuple[acb, acb]]:
        product = acb(1)
        for eigenvalue in eigenvalues:
            product *= (probe.frequency - probe.evaluate(eigenvalue.value)) ** eigenvalue.algebraic
        return [(product, probe.pencil().det())]

    read_back(given, compare, "det(sI − A) = Π(s − λ)^ν")
