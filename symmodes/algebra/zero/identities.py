"""The exact zero test, for constants and for functions of time.

Functions tᵐe^{λt} with different m or λ are independent, so an expression vanishes exactly when
the coefficient of each does. Nothing is sampled, and no tolerance is used.
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial

import sympy as sp
from flint import acb, fmpq

from symmodes.algebra.certified import balls, raw
from symmodes.algebra.certified.precision import working_precision
from symmodes.algebra.expr import build
from symmodes.algebra.expr.symbols import Alias, Root, is_discrete, nodes_of, t, unaliased
from symmodes.algebra.linear.fields import Field
from symmodes.algebra.linear.polynomials import Scalar
from symmodes.algebra.tower.entry_field import Oracle, field_of
from symmodes.algebra.tower.tower import Element
from symmodes.algebra.zero.angles import equal_angles, halved_angles, related_angles
from symmodes.algebra.zero.lazy_field import FieldPool
from symmodes.algebra.zero.root_zeros import is_null
from symmodes.algebra.zero.signals import RawSplitter, Signal, Splitter, Wave, collected
from symmodes.errors import LimitError

_MAX_RELATED_DEGREE = 6
_MAX_UNROLLED_STEPS = 500


@dataclass(frozen=True)
class Leftover:
    """A term that does not cancel. Its wave has no frequency: a sinusoid is two complex exponentials.

    With opaque constants, unnamed roots or a `rest`, it may still be zero in a way that we cannot prove.
    """

    wave: Wave
    coefficient: sp.Expr


class Workspace:
    """What a run of zero tests under one oracle can share: how expressions split, and their fields."""

    def __init__(self, oracle: Oracle | None = None) -> None:
        self.fields = FieldPool(oracle)
        self.splitter = cache(partial(RawSplitter, oracle=oracle))

    def vanish_at_once(self, constants: Sequence[sp.Expr], letters: set[sp.Basic]) -> bool:
        """A quick proof for expressions without time, in these letters. False proves nothing."""
        try:
            field = self.fields.field_for(constants, related_roots=False, letters=letters)
        except LimitError:
            return False
        return not any(map(field.convert, constants))


def leftovers(
    exprs: Sequence[sp.Expr],
    variable: sp.Symbol = t,
    oracle: Oracle | None = None,
    start: sp.Expr | None = None,
    workspace: Workspace | None = None,
) -> list[list[Leftover]]:
    """What remains of each expression when like terms are collected, from time `start` on."""
    if all(expr is sp.S.Zero for expr in exprs):
        return [[] for _ in exprs]
    remaining = _leftovers(exprs, variable, workspace or Workspace(oracle), start)
    return [
        [] if found and _cancels_further(expr, found, variable, oracle, start) else found
        for expr, found in zip(exprs, remaining)
    ]


def _cancels_further(
    expr: sp.Expr, found: list[Leftover], variable: sp.Symbol, oracle: Oracle | None, start: sp.Expr | None
) -> bool:
    """The dearer proofs: by identities between angles, and for quotients such as tan t·cos t."""
    if expr.is_Rational or _is_plainly_nonzero(expr):
        return False
    expr = unaliased(expr)
    try:
        for rewrite in (partial(equal_angles, oracle=oracle), related_angles, halved_angles, halved_angles):
            if changes := rewrite(expr):
                expr = expr.xreplace(changes)
                if not _leftovers([expr], variable, Workspace(oracle), start)[0]:
                    return True
        # In discrete time a quotient may have no value at one of the steps, which a field would not see.
        is_quotient = not is_discrete(variable) and any(left.wave.rest != 1 for left in found)
        return is_quotient and not expr.has(sp.Integral) and not field_of([expr], oracle).convert(expr)
    except LimitError:
        return False


def _leftovers(
    exprs: Sequence[sp.Expr], variable: sp.Symbol, workspace: Workspace, start: sp.Expr | None
) -> list[list[Leftover]]:
    splitter, fields = workspace.splitter(variable), workspace.fields
    start = sp.S.Zero if start is None and splitter.discrete else start
    terms = [exponential_terms(splitter, splitter(expr), start) for expr in exprs]
    try:
        found = _collect(terms, splitter, fields, related_roots=False)
    except LimitError:  # dividing by λ₁ − λ₂ needs to know that the roots differ
        if not 0 < _root_degree(*exprs) <= _MAX_RELATED_DEGREE:
            raise
        found = _collect(terms, splitter, fields, related_roots=True)
    if not any(found):
        return found
    degree = _root_degree(*exprs)
    can_relate = 0 < degree <= _MAX_RELATED_DEGREE
    if degree and any(wave.family for entry in terms for wave, _ in entry):
        terms = [_root_by_root(entry) for entry in terms]
        found = _collect(terms, splitter, fields, related_roots=can_relate)
    elif can_relate:
        found = _collect(terms, splitter, fields, related_roots=True)
    return found


def is_zero(expr: sp.Expr, variable: sp.Symbol = t, oracle: Oracle | None = None) -> bool:
    """Whether the expression is proved to vanish."""
    if expr.is_Rational:
        return not expr.p
    return not _is_plainly_nonzero(expr) and not leftovers([expr], variable, oracle)[0]


def _is_plainly_nonzero(expr: sp.Expr) -> bool:
    """Whether it is a number that a rough ball tells from zero, which spares every exact attempt."""
    if not balls.is_constant(expr):
        return False
    try:
        with working_precision(64):
            value = balls.Evaluator()(expr)
            return bool(value.is_finite() and not value.contains(0))
    except LimitError:
        return False


def _root_degree(*exprs: sp.Expr) -> int:
    """The highest degree of a numbered root in the expressions, or 0."""
    roots = (node for node in nodes_of(exprs) if isinstance(node, Root | sp.CRootOf))
    return max((len(r.args) - 1 if isinstance(r, Root) else r.poly.degree() for r in roots), default=0)


def exponential_terms(
    splitter: Splitter, signal: Signal, start: sp.Expr | None
) -> list[tuple[Wave, sp.Expr]]:
    """The signal as complex exponentials. A discrete step becomes the impulses that it leaves out."""
    if start is not None:
        signal = splitter.from_time(signal, start)
    if splitter.discrete and start is not None and start.is_Integer:
        terms = (term for wave, c in signal.items() for term in _unrolled(splitter, wave, c, int(start)))
        signal = collected(terms, raw.total)
    return [
        (exponential, raw.product(coefficient, weight))
        for wave, coefficient in signal.items()
        for exponential, weight in _exponentials(wave, splitter.variable)
    ]


@sp.cacheit
def _exponentials(wave: Wave, variable: sp.Symbol) -> tuple[tuple[Wave, sp.Expr], ...]:
    plain = replace(wave, frequency=sp.S.Zero, sine=False)
    return tuple(
        (replace(plain, rate=pole), weight) for pole, weight in Splitter(variable).complex_terms(wave)
    )


def _unrolled(splitter: Splitter, wave: Wave, coefficient: sp.Expr, start: int) -> list[tuple[Wave, sp.Expr]]:
    if (
        wave.gate is None
        or wave.impulse
        or not wave.gate.is_Integer
        or wave.gate - start > _MAX_UNROLLED_STEPS
    ):
        return [(wave, coefficient)]
    always = replace(wave, gate=None)
    terms = [(always, coefficient)]
    for step in map(sp.Integer, range(start, int(wave.gate))):
        value = raw.product(coefficient, -splitter.function(always).xreplace({splitter.variable: step}))
        terms.append((replace(splitter.constant, gate=step, impulse=True, family=wave.family), value))
    return terms


def summed_over(family: sp.Expr, body: sp.Expr, rename: raw.Renamer | None = None) -> sp.Expr:
    """The sum of `body` over all the roots that the AnyRoot `family` may be."""
    bound = sp.Symbol("_root")
    return build.root_sum([*family.args, sp.S.One], bound, (rename or raw.Renamer())(body, family, bound))


def _root_by_root(terms: list[tuple[Wave, sp.Expr]]) -> list[tuple[Wave, sp.Expr]]:
    result = [term for term in terms if term[0].family is None]
    for wave, coefficient in terms:
        lower = () if wave.family is None else wave.family.args
        for i in range(len(lower)):
            result.append((_at_root(wave, i), raw.Substitution({wave.family: Root(i, *lower)})(coefficient)))
    return result


@sp.cacheit
def _at_root(wave: Wave, index: int) -> Wave:
    """One term of a wave's sum over its family."""
    if wave.family is None:
        return wave
    root = {wave.family: Root(index, *wave.family.args)}
    return replace(wave, rate=wave.rate.xreplace(root), rest=wave.rest.xreplace(root), family=None)


def _collect(
    entries: list[list[tuple[Wave, sp.Expr]]], splitter: Splitter, fields: FieldPool, related_roots: bool
) -> list[list[Leftover]]:
    entries = [[_without_idle_family(*term) for term in entry] for entry in entries]
    needed = [
        x for entry in entries for w, c in entry for x in (w.rate, w.gate, w.family, c) if x is not None
    ]
    field = fields.field_for(needed, related_roots)
    key_of = cache(partial(_key, field))
    results = []
    for entry in entries:
        sums: dict[Hashable, tuple[Wave, Scalar]] = {}
        for wave, coefficient in entry:
            if splitter.discrete and not field.convert(wave.rate):
                if wave.power or (wave.gate is not None and wave.gate.is_positive):
                    continue
                if wave.gate is None:
                    wave = replace(wave, rate=sp.S.One, gate=sp.S.Zero, impulse=True)
            key = (
                *map(key_of, (wave.rate, wave.gate, wave.family)),
                wave.power,
                wave.impulse,
                wave.rest,
            )
            value = field.convert(coefficient)
            sums[key] = (sums[key][0], sums[key][1] + value) if key in sums else (wave, value)
        totals = _merged(field, [(wave, total) for wave, total in sums.values() if total])
        results.append([Leftover(w, field.to_sympy(total)) for w, total in totals if not is_null(total)])
    return results


def _merged(field: Field, terms: list[tuple[Wave, Scalar]]) -> list[tuple[Wave, Scalar]]:
    """Collects the waves whose rates are equal only as particular roots: λ and jω, where Re λ = 0."""
    if len(terms) < 2 or not any(_root_degree(wave.rate) for wave, _ in terms):
        return terms
    merged: list[tuple[Wave, Scalar]] = []
    for wave, total in terms:
        for i, (other, earlier) in enumerate(merged):
            is_alike = replace(wave, rate=other.rate) == other
            if is_alike and is_null(field.convert(wave.rate) - field.convert(other.rate)):
                merged[i] = other, earlier + total
                break
        else:
            merged.append((wave, total))
    return merged


def _without_idle_family(wave: Wave, coefficient: sp.Expr) -> tuple[Wave, sp.Expr]:
    """Where only the coefficient depends on the root, the sum belongs in the coefficient."""
    if wave.family is None or wave.rate.has(wave.family) or wave.rest.has(wave.family):
        return wave, coefficient
    return replace(wave, family=None), summed_over(wave.family, coefficient)


def _key(field: Field, expr: sp.Expr | None) -> Hashable:
    if expr is None:
        return None
    value = field.convert(expr)
    return value.key if isinstance(value, Element) else fmpq(value)


def agree_to_digits(
    exprs: Sequence[sp.Expr],
    variable: sp.Symbol = t,
    start: sp.Expr | None = None,
    values: Mapping[sp.Expr, acb] | None = None,
) -> bool:
    """`DigitTest.passes`, for a single use."""
    return DigitTest(values).passes(exprs, RawSplitter(variable), start)


class DigitTest:
    """Compares terms mode by mode, as balls, at the precision at which it is first used.

    Each decimal must be wrapped by `protected`, or be a name with a ball in `values`.
    """

    def __init__(self, values: Mapping[sp.Expr, acb] | None = None) -> None:
        self._evaluate = balls.Evaluator(values)
        self._at_each_root = cache(self._evaluators)
        self._modes = cache(self._modes_of)

    def passes(self, exprs: Sequence[sp.Expr], splitter: Splitter, start: sp.Expr | None = None) -> bool:
        """Whether each expression may vanish, given that its decimals are rounded."""
        for expr in exprs:
            kinds: dict[Wave, list[tuple[acb, acb]]] = {}
            for wave, coefficient in exponential_terms(splitter, splitter(expr), start):
                for at, kind, pole in self._modes(wave):
                    kinds[kind] = _clustered(kinds.get(kind, []), pole, at(coefficient))
            if not all(value.contains(0) for clusters in kinds.values() for _, value in clusters):
                return False
        return True

    def are_near_zero(self, constants: Sequence[sp.Expr]) -> bool:
        """`passes`, for expressions with no variable."""
        return all(_finite(self._evaluate(constant)).contains(0) for constant in constants)

    def _evaluators(self, family: sp.Expr | None) -> list[balls.Evaluator]:
        if family is None:
            return [self._evaluate]
        return [self._evaluate.given(family, root) for root in self._evaluate.roots(family.args)]

    def _modes_of(self, wave: Wave) -> list[tuple[balls.Evaluator, Wave, acb]]:
        evaluators = enumerate(self._at_each_root(wave.family))
        return [(at, replace(_at_root(wave, i), rate=sp.S.Zero), at(wave.rate)) for i, at in evaluators]


def _finite(value: acb) -> acb:
    if not value.is_finite():
        raise LimitError("Cannot compare the decimals: a value is not finite.")
    return value


def _clustered(clusters: list[tuple[acb, acb]], pole: acb, value: acb) -> list[tuple[acb, acb]]:
    """The poles and their coefficients, with one more. Those that may be the same pole are added."""
    apart, joint, value = [], pole, _finite(value)
    for other_pole, other_value in clusters:
        if other_pole.overlaps(pole):
            joint, value = joint.union(other_pole), value + other_value
        else:
            apart.append((other_pole, other_value))
    return [*apart, (joint, value)]


def protected(expr: sp.Expr) -> sp.Expr:
    """The expression with each decimal behind a name, so that SymPy does no arithmetic on it."""
    floats = expr.atoms(sp.Float)
    return expr.xreplace({number: Alias("decimal", number) for number in floats}) if floats else expr
