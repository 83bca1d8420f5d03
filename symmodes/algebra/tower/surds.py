"""Real roots of positive rationals, such as √6 or 2^(3/64), by their prime exponents.

A real field of such roots holds another only if that is a product of their powers and a rational
(Mordell, 1953). So integer linear algebra answers what would otherwise take the factors of a huge norm.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import lcm, prod

import sympy as sp
from flint import fmpq, fmpz, fmpz_mat

Surd = dict[int, fmpq]
"""The exponent of each prime."""

_MAX_FACTORED_BITS = 100


def surd_of(number: fmpq) -> Surd | None:
    """None for a number that is not positive, or is too long to factor."""
    if number <= 0 or number.height_bits() > _MAX_FACTORED_BITS:
        return None
    sides = ((number.p, 1), (number.q, -1))
    return {int(p): fmpq(side * int(e)) for whole, side in sides for p, e in fmpz(whole).factor()}


def raised(surd: Surd, exponent: fmpq | int) -> Surd:
    return {prime: own * exponent for prime, own in surd.items()}


def order_of(surd: Surd) -> int:
    """The least power that is rational."""
    return lcm(*(int(exponent.q) for exponent in surd.values()))


def written(surd: Surd) -> sp.Expr:
    order = order_of(surd)
    number = _rational(raised(surd, order))
    return sp.Rational(int(number.p), int(number.q)) ** sp.Rational(1, order)


def as_product(surd: Surd, others: Sequence[Surd]) -> tuple[fmpq, list[int]] | None:
    """(r, n) such that the surd is r·Π othersᵢ^nᵢ, if there are any."""
    if order_of(surd) == 1:
        return _rational(surd), [0] * len(others)
    primes = sorted({prime for each in (surd, *others) for prime in each})
    scale = lcm(*map(order_of, (surd, *others)))
    if not others or lcm(*map(order_of, others)) % order_of(surd):
        return None

    def exponents(each: Surd) -> list[fmpz]:
        return [(each.get(prime, fmpq(0)) * scale).p for prime in primes]

    # Each row has a number's exponents, and then how many times it holds the surd and each of the others.
    count = 1 + len(others)
    rows = [
        [*exponents(each), *(int(i == j) for j in range(count))] for i, each in enumerate((surd, *others))
    ]
    rows += [[*exponents({prime: fmpq(1)}), *[0] * count] for prime in primes]
    relation = fmpz_mat(rows).hnf().tolist()[len(primes)][len(primes) :]
    if relation[0] != 1:
        return None
    powers = [-int(times) % order_of(other) for times, other in zip(relation[1:], others)]
    rest = {
        prime: surd.get(prime, fmpq(0)) - sum(x.get(prime, 0) * n for x, n in zip(others, powers))
        for prime in primes
    }
    return _rational(rest), powers


def _rational(surd: Surd) -> fmpq:
    return prod((fmpq(prime) ** int(exponent.p) for prime, exponent in surd.items()), start=fmpq(1))
