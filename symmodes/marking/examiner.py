"""Decides, in one parameter case, whether expressions vanish.

Zero is proved by exact algebra. Non-zero is proved by a ball that leaves zero out, at parameter
values that meet the case's conditions. Where neither proof is found, a LimitError says so.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property

import sympy as sp
from flint import acb, acb_mat

from symmodes.algebra.cases.facts import Facts, is_real, relation
from symmodes.algebra.cases.given import Given
from symmodes.algebra.certified import balls
from symmodes.algebra.certified.precision import working_precision
from symmodes.algebra.expr.symbols import Rows, unaliased
from symmodes.algebra.linear.fields import QQ
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.tower.entry_field import field_of
from symmodes.algebra.zero.identities import Leftover, leftovers, summed_over
from symmodes.algebra.zero.signals import Splitter
from symmodes.errors import LimitError
from symmodes.marking import samples
from symmodes.marking.probes import probes

_QUICK, _THOROUGH = 192, 4096
_MAX_SIGN_SPLITS = 3


class Examiner:
    """Functions of time are compared from the problem's start on."""

    is_exact = True

    def __init__(self, given: Given, parameters: frozenset[sp.Symbol]) -> None:
        self.given, self.parameters = given, parameters
        self.time, self.start = given.time, given.scalar("t0")
        self.facts = given.setting.facts
        self.splitter = Splitter(self.time, self.facts.signs)
        self.divisors: list[sp.Expr] = []
        """What the answer has been found to need to be non-zero."""

    @cached_property
    def points(self) -> list[samples.Point]:
        return samples.points({*self.parameters, self.given.frequency}, self.facts.relations)

    def faults(self, exprs: Iterable[sp.Expr]) -> list[int]:
        """The places of expressions that are proved not to vanish; none only if all are proved to."""
        exprs = list(exprs)
        if found := [i for i, expr in enumerate(exprs) if self.refutes(expr)]:
            return found
        doubt = None
        for i, expr in enumerate(exprs):
            try:
                if not self._vanishes(expr):
                    return [i]
            except LimitError as error:
                doubt = error
        if doubt:
            raise doubt
        return []

    def vanish(self, exprs: Iterable[sp.Expr]) -> bool:
        exprs = list(exprs)
        return not any(map(self.refutes, exprs)) and all(map(self._vanishes, exprs))

    def proves(self, exprs: Iterable[sp.Expr]) -> bool:
        """Whether all are proved to vanish. It is for diagnoses, which may be left out when in doubt."""
        try:
            return self.vanish(exprs)
        except (LimitError, ZeroDivisionError):
            return False

    def leftovers(self, expr: sp.Expr, facts: Facts | None = None) -> list[Leftover]:
        return leftovers([expr], self.time, (facts or self.facts).signs, self.start)[0]

    def _vanishes(self, expr: sp.Expr) -> bool:
        if expr.is_Rational:
            return bool(expr == 0)
        if not (left := self.leftovers(expr)):
            return True
        switches = [x.wave.gate for x in left if x.wave.gate is not None]
        remainder = sp.Add(*map(self._term, left))
        if self.refutes(remainder, switches, _THOROUGH) or self._has_impulse(left):
            return False
        if any(self.refutes(probe, switches) for probe in probes(expr, self.time, self.start)):
            return False
        sizes = [x.args[0] for x in expr.atoms(sp.Abs, sp.sign) if not x.has(self.time)]
        if self._vanishes_by_signs(expr, self.facts, [x for x in sizes if x.free_symbols and is_real(x)]):
            return True
        raise LimitError(
            "Neither a proof nor a counterexample was found. "
            "Write the answer with powers, exponentials, sines and cosines."
        )

    def _term(self, left: Leftover) -> sp.Expr:
        term = left.coefficient * self.splitter.function(left.wave)
        return term if left.wave.family is None else summed_over(left.wave.family, term)

    def _vanishes_by_signs(self, expr: sp.Expr, facts: Facts, quantities: Sequence[sp.Expr]) -> bool:
        """Tries each sign of the quantities in turn, as sin(|ω|t)/|ω| needs."""
        if not 0 < len(quantities) <= _MAX_SIGN_SPLITS:
            return False
        first, *rest = quantities
        for sign, operator in ((1, ">"), (-1, "<")):
            side = facts.plus(relation(first, operator))
            signed = expr.xreplace({sp.Abs(first): sign * first, sp.sign(first): sp.Integer(sign)})
            is_open = sign in facts.signs(first) and self.leftovers(signed, side)
            if is_open and not self._vanishes_by_signs(signed, side, rest):
                return False
        return 0 not in facts.signs(first) or not expr.has(sp.sign)

    def _has_impulse(self, left: Sequence[Leftover]) -> bool:
        """Whether a Dirac impulse, which no sample shows, certainly remains."""
        impulses = [x for x in left if x.wave.impulse]
        if self.given.discrete or any(x.wave.family or x.wave.rest.has(sp.DiracDelta) for x in left):
            return False
        with working_precision(_THOROUGH):
            for evaluate in map(balls.Evaluator, self._ball_points()):
                for gate in (evaluate(x.wave.gate) for x in impulses):
                    near = [evaluate(x.coefficient) for x in impulses if evaluate(x.wave.gate).overlaps(gate)]
                    is_due = not (gate - evaluate(self.start)).real < 0
                    if is_due and len(near) == 1 and _excludes_zero(near[0]):
                        return True
        return False

    def _ball_points(self, expr: sp.Basic | None = None) -> Iterator[dict[sp.Expr, acb]]:
        """The points at the working precision; only one, if the expression is the same at all of them."""
        is_fixed = expr is not None and not (expr.free_symbols - {self.time} or self.start.free_symbols)
        return map(samples.as_balls, self.points[:1] if is_fixed else self.points)

    def refutes(self, expr: sp.Expr, switches: Sequence[sp.Expr] = (), precision: int = _QUICK) -> bool:
        """Whether a counterexample shows that the expression does not vanish."""
        if expr.is_Rational:
            return bool(expr != 0)
        times = samples.sample_times(self.start, switches, self.given.discrete) if expr.has(self.time) else []
        with working_precision(precision), suppress(LimitError):
            for values in self._ball_points(sp.Tuple(expr, *switches)):
                evaluate = balls.Evaluator(values)
                if not times and _excludes_zero(evaluate(expr)):
                    return True
                for time in times:
                    now = evaluate(time)
                    is_step = now.is_exact() and now.contains_integer()
                    is_due = evaluate(time - self.start).real >= 0 and (is_step or not self.given.discrete)
                    if is_due and _excludes_zero(evaluate.given(self.time, now)(expr)):
                        return True
        return False

    def is_complex(self, expr: sp.Expr) -> bool:
        """Whether the value is certainly not real."""
        return not expr.is_Rational and self.refutes(sp.im(expr, evaluate=False))

    def magnitude(self, expr: sp.Expr) -> float:
        """Roughly, at one point. It serves to choose a pivot, and decides nothing."""
        return float(abs(balls.Evaluator(next(self._ball_points()))(expr)))

    def in_field(self, *matrices: sp.Matrix) -> list[Matrix]:
        """Constant matrices, over the one field that holds them all."""
        rows: list[Rows] = [tuple(map(tuple, matrix.tolist())) for matrix in matrices]
        field = field_of([x for matrix in matrices for x in matrix], self.facts.signs)
        return [field.convert_rows(matrix) for matrix in rows]

    def tidied(self, expr: sp.Expr) -> sp.Expr:
        """A constant in the short form that a message shows."""
        with suppress(LimitError, ZeroDivisionError):
            return min(self.in_field(sp.Matrix([expr]))[0].to_rows()[0][0], expr, key=sp.count_ops)
        return unaliased(expr)

    def are_independent(self, columns: sp.Matrix) -> bool:
        if not all(x.is_Rational for x in columns) and self._has_full_rank(columns):
            if columns.is_square and columns.free_symbols:
                with suppress(LimitError):
                    (matrix,) = self.in_field(columns)
                    self.divisors.append(matrix.field.to_sympy(matrix.det()))
            return True
        (matrix,) = self.in_field(columns)
        is_full = matrix.rank() == matrix.width
        if is_full and matrix.field is not QQ:
            raise LimitError("Cannot decide whether the vectors are independent.")
        return is_full

    def _has_full_rank(self, columns: sp.Matrix) -> bool:
        for precision in (_QUICK, _THOROUGH):
            with working_precision(precision), suppress(LimitError):
                for evaluate in map(balls.Evaluator, self._ball_points(sp.Tuple(*columns))):
                    matrix = acb_mat([list(map(evaluate, row)) for row in columns.tolist()])
                    square = matrix if columns.is_square else matrix.conjugate().transpose() * matrix
                    if _excludes_zero(square.det()):
                        return True
        return False


def _excludes_zero(value: acb) -> bool:
    return value.is_finite() and not value.contains(0)
