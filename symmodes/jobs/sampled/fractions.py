"""The terms that the modes of a step response give in the transfer function of its samples.

Each is (z − 1)/z times the transform of one mode at t = kT, as a table of z-transforms has it.
"""

from __future__ import annotations

from dataclasses import dataclass
from math import comb, factorial

import sympy as sp

from symmodes.algebra.modal.modal_sums import Part
from symmodes.algebra.modal.naming import Naming
from symmodes.algebra.modal.poles import QuadraticPole


@dataclass(frozen=True)
class Table:
    z: sp.Symbol
    period: sp.Expr
    naming: Naming

    def needs_sum(self, part: Part) -> bool:
        """Whether the part is written as a sum over the roots of its factor."""
        is_repeated = len(part.terms) > 1 and part.extension.degree > 1
        return is_repeated or self.naming.is_named(part.factor)

    def at_any_root(self, part: Part, index: int, root: sp.Expr) -> sp.Expr:
        """The term of that sum in one entry. Entries are counted row by row."""
        field = part.extension.base
        tops = [field.poly_to_sympy(field.poly(term.rows[index]), root) for term in part.terms]
        total = sp.Add(*(top * self._power(root, j) for j, top in enumerate(tops)))
        return total / field.poly_to_sympy(part.divisor.poly, root)

    def terms(self, part: Part, index: int) -> list[sp.Expr]:
        """Those of any other part, in one entry."""
        rows, poles = [term.rows[index] for term in part.divided()], self.naming.poles(part.factor)
        first = poles[0]
        if isinstance(first, QuadraticPole) and not first.pair and first.radical.free_symbols:
            angle = first.offset * self.period
            return [self._wave(first.middle, *first.halves(rows[0], 2), sp.cosh(angle), sp.sinh(angle))]
        terms = []
        for pole in poles:
            if pole.pair:
                (real, imag), angle = pole.parts(rows[0], 2), pole.imag * self.period
                terms.append(self._wave(pole.real, real, -imag, sp.cos(angle), sp.sin(angle)))
            else:
                terms += [pole.at(row) * self._power(pole.value, j) for j, row in enumerate(rows)]
        return terms

    def _power(self, root: sp.Expr, j: int) -> sp.Expr:
        """From tʲ/j!·e^{λt}."""
        z, pole = self.z, sp.exp(root * self.period)
        top = sp.Add(*(_eulerian(j, m) * z ** (j - 1 - m) * pole ** (m + 1) for m in range(j))) if j else 1
        return self.period**j / factorial(j) * top * (z - 1) / (z - pole) ** (j + 1)

    def _wave(self, rate: sp.Expr, a: sp.Expr, b: sp.Expr, even: sp.Expr, odd: sp.Expr) -> sp.Expr:
        """From e^{rate·t}(a cos ωt + b sin ωt), given cos ωT and sin ωT. So too with cosh and sinh."""
        z, growth = self.z, sp.exp(rate * self.period)
        return (z - 1) * (a * z + growth * (b * odd - a * even)) / (z**2 - 2 * growth * even * z + growth**2)


def _eulerian(n: int, m: int) -> int:
    """The coefficients in the transform of kⁿ."""
    return sum((-1) ** i * comb(n + 1, i) * (m + 1 - i) ** n for i in range(m + 1))
