"""A transfer matrix and its derivatives at an exponent of the input, and the steady state that they give."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from math import factorial

from symmodes.algebra.linear.fields import Extension
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.modal.modal_sums import Part, Ratio
from symmodes.jobs.working.resolvent import in_lowest_terms


def derivative(ratio: Ratio) -> Ratio:
    """(N/d)′ = (N′d − Nd′)/d², in lowest terms."""
    field, bottom = ratio.field, ratio.denominator
    slopes = tuple(matrix * e for e, matrix in enumerate(ratio.numerator))[1:] or (ratio.numerator[0] * 0,)
    one = field.identity(slopes[0].width)
    inner = Ratio(tuple(one * -c for c in bottom.derivative().coeffs() or [field.zero]), ratio.factors)
    return in_lowest_terms(Ratio(slopes, ratio.factors) + ratio @ inner)


def value_at_root(ratio: Ratio, root: Extension) -> Matrix:
    """Its entries are polynomials in the root, which must not be a pole."""
    first, scale = ratio.numerator[0], root.element(ratio.denominator).inverse()
    return root.matrix(
        [[root.element(ratio.entry(i, j)) * scale for j in range(first.width)] for i in range(first.height)]
    )


def amplitudes(part: Part) -> list[Matrix]:
    """The columns that multiply the functions of each order, as polynomials in the root."""
    root = part.extension
    return [root.matrix([[x] for x in root.from_coordinates(term)]) for term in part.divided()]


def steady_part(part: Part, values: Sequence[Matrix]) -> Part:
    """Xⱼ = Σᵢ F⁽ⁱ⁾(s₀)·Uⱼ₊ᵢ/i!, where `values` are F(s₀), F′(s₀), … and `part` is the input."""
    given, terms = amplitudes(part), []
    for j in range(len(given)):
        first, *rest = (f @ u / factorial(i) for i, (f, u) in enumerate(zip(values, given[j:])))
        terms.append(part.extension.coordinates(sum(rest, first).entries))
    return replace(part, terms=tuple(terms), divisor=part.extension.one)
