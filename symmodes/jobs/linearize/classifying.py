"""What the eigenvalues of a linearisation prove about the equilibrium: Lyapunov's indirect method."""

from __future__ import annotations

from functools import cached_property
from typing import Literal

import sympy as sp

from symmodes.algebra.cases.conditions import conditions_for_sign
from symmodes.algebra.cases.facts import Facts, relation
from symmodes.algebra.certified import balls
from symmodes.algebra.expr.symbols import Root, Rows, entries_of, parameters_of
from symmodes.algebra.linear.polynomials import Factored, Poly, expanded
from symmodes.algebra.tower.entry_field import field_of
from symmodes.errors import LimitError
from symmodes.jobs.solution import require
from symmodes.jobs.transfer.entries import are_roots, roots_of
from symmodes.marking import samples
from symmodes.spectral.stability.boundary import root_sides
from symmodes.spectral.stability.criteria import Criterion, criterion_of, positivity_conditions

Stability = Literal["asymptotically stable", "unstable", "inconclusive"]
Kind = Literal["node", "focus", "saddle", "centre"]

_WORDS: dict[int, Stability] = {-1: "asymptotically stable", 0: "inconclusive", 1: "unstable"}


class Classification:
    """Of the equilibrium whose Jacobian is A, under these facts."""

    def __init__(self, A: Rows, facts: Facts, discrete: bool) -> None:
        self.rows, self.facts, self.discrete = A, facts, discrete
        # A numbered root in parameters is real here, which no field can know, so a real letter stands for it.
        roots = {root for entry in entries_of(A) for root in entry.atoms(Root) if root.free_symbols}
        self._letters = {root: sp.Dummy(real=True) for root in roots}
        self._lettered = tuple(tuple(entry.xreplace(self._letters) for entry in row) for row in A)
        self.field = field_of(entries_of(self._lettered), facts.signs)
        self.polynomial = self.field.convert_rows(self._lettered).charpoly()

    def written(self, expr: sp.Basic) -> sp.Expr:
        """One of the expressions or conditions that are found here, with its roots back in it."""
        roots = {letter: root for root, letter in self._letters.items()}
        if isinstance(expr, sp.Rel):
            return sp.Rel(expr.lhs.xreplace(roots), expr.rhs.xreplace(roots), expr.rel_op, evaluate=False)
        return expr.xreplace(roots)

    @cached_property
    def factors(self) -> Factored | None:
        """None where the entries hold roots over which we cannot factor."""
        try:
            return self.field.factor(self.polynomial)
        except LimitError:
            return None

    @cached_property
    def eigenvalues(self) -> tuple[sp.Expr, ...] | None:
        return None if self.factors is None else tuple(map(self.written, roots_of(self.field, self.factors)))

    @cached_property
    def _criteria(self) -> list[Criterion]:
        factors = self.factors or [(self.polynomial, 1)]
        return [criterion_of(self.field, factor, self.discrete) for factor, _ in factors]

    @property
    def margins(self) -> list[sp.Expr]:
        """All are positive exactly where the eigenvalues are stable. A negative one proves instability."""
        return [margin for criterion in self._criteria for margin in criterion.margins]

    def _is_constant(self, poly: Poly) -> bool:
        return all(balls.is_constant(self.field.to_sympy(c)) for c in poly.coeffs())

    def _outermost(self, criterion: Criterion) -> int | None:
        """The side of the stability boundary on which a factor's outermost root lies, if that is certain."""
        if self.factors is not None and self._is_constant(criterion.poly):
            return max(root_sides(self.field, criterion.poly, self.discrete))
        if criterion.passes(self.facts):
            return -1
        if any(self.facts.signs(margin) == {-1} for margin in criterion.margins):
            return 1
        return 0 if criterion.is_symmetric and criterion.auxiliary().passes(self.facts) else None

    @cached_property
    def stability(self) -> Stability | None:
        """None where it depends on the parameters."""
        sides = list(map(self._outermost, self._criteria))
        if None not in sides or 1 in sides:
            return _WORDS[max(side for side in sides if side is not None)]
        needed = [relation(margin, ">=") for margin in self.margins if margin != 0]
        return "unstable" if self.facts.plus(*needed).are_contradictory() else None

    @cached_property
    def stable_if(self) -> tuple[sp.Rel, ...] | None:
        """Conditions that together make it asymptotically stable; None if nothing does."""
        conditions = positivity_conditions(self.margins, self.facts)
        return None if sp.false in conditions else tuple(map(self.written, conditions))

    @cached_property
    def unstable_if(self) -> list[tuple[sp.Rel, ...]]:
        """Sets of conditions, of which any one makes it unstable."""
        open_margins = (margin for margin in self.margins if -1 in self.facts.signs(margin))
        found = (tuple(map(self.written, conditions_for_sign(x, "<", self.facts))) for x in open_margins)
        return list(dict.fromkeys(found))

    @cached_property
    def kind(self) -> Kind | None:
        """That of the linearisation, in the plane."""
        poly, field = self.polynomial, self.field
        if poly.degree() != 2 or self.stability is None:
            return None
        spread = self.facts.signs(field.to_sympy(poly[1] ** 2 - 4 * poly[0]))
        if spread == {-1}:
            return "centre" if self.stability == "inconclusive" else "focus"
        ends = poly(field.one) * poly(-field.one) if self.discrete else poly[0]
        between = self.facts.signs(field.to_sympy(ends))
        if between == {-1}:
            return "saddle"
        return "node" if between == {1} and -1 not in spread else None

    def verify(self) -> None:
        """Numbers are classified by their roots, and checked by the margins. With parameters, the reverse."""
        if self.factors is not None:
            require(expanded(self.field, self.factors) == self.polynomial, "det(sI − A)")
            roots = [value.xreplace(self._letters) for value in self.eigenvalues or ()]
            require(are_roots(self.field, self.factors, roots, self.facts), "det(λI − A) = 0")
        if parameters := parameters_of(entries_of(self._lettered)):
            self._verify_at_a_point(parameters)
            return
        signs = [min(self.facts.signs(margin)) for margin in self.margins]
        require((self.stability == "asymptotically stable") == (min(signs) > 0), "the test of stability")
        require(min(signs) >= 0 or self.stability == "unstable", "the test of stability")
        if self.kind is not None and self.factors is not None:
            sides = {side for p, _ in self.factors for side in root_sides(self.field, p, self.discrete)}
            require((self.kind == "saddle") == (sides == {-1, 1}), "the kind of the equilibrium")
            require((self.kind == "centre") == (sides == {0}), "the kind of the equilibrium")

    def _verify_at_a_point(self, parameters: frozenset[sp.Symbol]) -> None:
        regions: list[tuple[tuple[sp.Rel, ...], Stability | None]] = [((), self.stability)]
        if self.stability is None:
            regions = [(conditions, "unstable") for conditions in self.unstable_if]
            regions += [] if self.stable_if is None else [(self.stable_if, "asymptotically stable")]
        for stated, word in regions:
            conditions = [condition.xreplace(self._letters) for condition in stated]
            for point in samples.points(parameters, (*self.facts.relations, *conditions))[:1]:
                rows = tuple(tuple(entry.xreplace(point) for entry in row) for row in self._lettered)
                there = Classification(rows, Facts(), self.discrete)
                require(there.stability == word, "the test of stability")
                require(self.kind in (None, there.kind), "the kind of the equilibrium")
