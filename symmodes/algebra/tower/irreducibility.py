"""Proofs that a polynomial over a Tower is irreducible or squarefree, from its images modulo primes.

Give each free generator a value modulo a prime, and each algebraic one a simple root of its relation.
Factors over the Tower then map to factors of the same degrees, so a degree that some image cannot make
up is that of no factor. The choice of points decides only how soon a proof is found.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from random import Random

from flint import fmpz, nmod, nmod_poly

from symmodes.algebra.tower.tower import Mpoly, Tower

_ATTEMPTS = 600
_IMAGES = 24


@dataclass(frozen=True)
class Proved:
    """False means only that no proof was found."""

    squarefree: bool = False
    irreducible: bool = False


def proved(field: Tower, flat: Mpoly) -> Proved:
    """For a polynomial in variable 0."""
    relations = [g.relation for g in field.algebraic if not g.loose]
    if any(g.loose for g in field.involved(flat, *relations)):
        return Proved()
    coefficients = field.coefficients(flat, 0)
    degree, is_squarefree = len(coefficients) - 1, False
    possible = set(range(1, degree))
    for _, (prime, values) in zip(range(_IMAGES), _points(field)):
        image = _image(coefficients, prime, values)
        if image.degree() < degree:
            continue
        factors, sums = image.factor()[1], {0}
        if any(exponent > 1 for _, exponent in factors):
            continue
        for factor, _ in factors:
            sums |= {total + factor.degree() for total in sums}
        is_squarefree, possible = True, possible & sums
        if not possible:
            return Proved(squarefree=True, irreducible=True)
    return Proved(is_squarefree)


def _image(coefficients: list[Mpoly], prime: int, values: list[int]) -> nmod_poly:
    """Zero where the prime divides a denominator."""
    image = []
    for coefficient in coefficients:
        total = 0
        for exponents, number in coefficient.terms():
            if number.q % prime == 0:
                return nmod_poly([], prime)
            term = nmod(number, prime)
            for value, exponent in zip(values, exponents):
                term = term * pow(value, int(exponent), prime) if exponent else term
            total += term
        image.append(total)
    return nmod_poly(image, prime)


def _points(field: Tower) -> Iterator[tuple[int, list[int]]]:
    """Primes, each with a value for every variable."""
    random, prime = Random(0), 10_000
    relations = {g.index: field.coefficients(g.relation, g.index) for g in field.algebraic if not g.loose}
    for _ in range(_ATTEMPTS):
        prime = next(n for n in range(prime + 1, 2 * prime) if fmpz(n).is_prime())
        values = [0] * (field.capacity + 1)
        for generator in field.generators:
            value = random.randrange(prime)
            if generator.index in relations:
                relation = _image(relations[generator.index], prime, values)
                roots = [int(root) for root, times in relation.roots() if times == 1] if relation else []
                if not roots:
                    break
                value = roots[value % len(roots)]
            elif generator.kind == "wave" and (1 + value**2) % prime:  # a cosine that has a sine
                value = (1 - value**2) * pow(1 + value**2, -1, prime) % prime
            values[generator.index] = value
        else:
            yield prime, values
