"""Matrices, polynomials and closed forms as formulas, in the shapes that a textbook would choose."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from math import lcm

import sympy as sp

from symmodes.algebra.expr import build
from symmodes.algebra.expr.symbols import Rows, entries_of, parameters_of
from symmodes.algebra.linear.fields import QQ, Field
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.linear.polynomials import Factored
from symmodes.algebra.modal.arranging import arranged_groups, mirrored_groups
from symmodes.algebra.modal.expressions import (
    Group,
    assembled,
    decimal_groups,
    family_group,
    has_shifted_powers,
)
from symmodes.algebra.modal.lengths import is_unwieldy, length_of
from symmodes.algebra.modal.modal_sums import ModalSum, Part
from symmodes.algebra.modal.naming import Naming
from symmodes.algebra.modal.numbers import NumberField
from symmodes.algebra.tower.constants import Constant
from symmodes.algebra.zero.decimals import decimals
from symmodes.trace.formulas import Choice, Formula, Grid, Power, Quotient
from symmodes.trace.glossary import Glossary, has_long_number, is_long_constant
from symmodes.trace.recorder import grid, plus, times
from symmodes.trace.tidying import denominator_of, over_one_line, with_differences_alike, with_powers_joined

DIGITS = 4
"""Of a coefficient that is shown as a decimal."""

_LONG_DEGREE = 4
_LONG_SURD_COEFFICIENT = 20
_MAX_CONSTANTS = 12
_MOST_TERMS_IN_A_ROW = 8
_ZERO, _ONE = sp.S.Zero, sp.S.One


def _terms(entries: Sequence[sp.Expr]) -> list[sp.Expr]:
    return [term for entry in entries if entry is not _ZERO for term in sp.Add.make_args(entry)]


def _common_surd(entries: Sequence[sp.Expr]) -> sp.Expr:
    """The square root of a whole number that is a factor of every term, or 1."""
    surds = (
        {x for x in sp.Mul.make_args(term) if x.is_Pow and x.base.is_Integer and x.exp is sp.S.Half}
        for term in _terms(entries)
    )
    return sp.Mul(*set.intersection(*surds)) if sum(entry is not _ZERO for entry in entries) > 1 else _ONE


def _common_denominator(entries: Sequence[sp.Expr]) -> list[sp.Expr]:
    """The factors that every term has under the line, and a number if most have one."""
    terms = _terms(entries)
    if sum(entry is not _ZERO for entry in entries) < 2:
        return []
    numbers, others = zip(*map(denominator_of, terms))
    shared, number = sorted(frozenset.intersection(*others), key=sp.default_sort_key), lcm(*numbers)
    is_worth_it = 3 * sum(q > 1 for q in numbers) >= 2 * len(numbers) and number <= 2 * max(numbers)
    is_whole = len(set(numbers)) == 1 or all(term.is_number for term in terms)
    return [sp.Integer(number), *shared] if is_worth_it and (is_whole or shared) else shared


def scaled(rows: Rows, factor: sp.Expr = _ONE) -> Formula:
    """factor·matrix, with a common surd and a common denominator taken out in front."""
    if len(rows) == len(rows[0]) == 1:
        return build.term(rows[0][0], factor) if rows[0][0] is not _ZERO else _ZERO
    if (surd := _common_surd(entries_of(rows))) is not _ONE:
        rows = tuple(tuple(sp.Add(*(x / surd for x in _terms([entry]))) for entry in row) for row in rows)
        factor = factor * surd
    below = _common_denominator(entries_of(rows))
    if not below:
        return times(factor, Grid(rows))
    cleared = tuple(tuple(_times_each_term(entry, below) for entry in row) for row in rows)
    return times(Quotient(factor, times(*below)), Grid(cleared))


def _times_each_term(entry: sp.Expr, factors: Sequence[sp.Expr]) -> sp.Expr:
    if entry.is_Rational and len(factors) == 1:
        return entry * factors[0]
    return sp.Add(*(sp.Mul(term, *factors) for term in sp.Add.make_args(entry)))


def rounded(rows: Rows) -> Rows:
    """A matrix of constants in decimals, but for its small integers."""
    entries = entries_of(rows)
    heavy = [x for x in dict.fromkeys(entries) if not (x.is_Integer and abs(x) < 10**DIGITS)]
    values = dict(zip(heavy, decimals(heavy, DIGITS)))
    return build.reshaped([values.get(x, x) for x in entries], len(rows[0]))


def in_rounded_powers(rows: Rows, digits: int) -> Rows | None:
    """Polynomials in one real parameter, with their long fractions rounded. None for any other matrix."""
    entries = entries_of(rows)
    letters = parameters_of(entries)
    if len(letters) != 1 or not has_long_number(entries):
        return None
    (letter,) = letters
    if not letter.is_real or letter.is_integer or not all(x.is_polynomial(letter) for x in entries):
        return None
    shorter = []
    for entry in entries:
        exact = sp.Poly(entry, letter).all_coeffs()[::-1]
        if not all(c.is_Rational for c in exact):
            return None
        values = [decimals([c], digits)[0] if has_long_number([c]) else c for c in exact]
        shorter.append(sp.Add(*(c * letter**power for power, c in enumerate(values))))
    result = build.reshaped(shorter, len(rows[0]))
    return result if any(x.has(sp.Float) for x in shorter) else None


def powers_product(powers: Iterable[tuple[Formula, int]]) -> Formula:
    """A product of powers, with that of a lone variable first."""
    ordered = sorted(powers, key=lambda power: not isinstance(power[0], sp.Symbol))
    return times(*(Power(base, exponent) if exponent > 1 else base for base, exponent in ordered))


def factored(field: Field, factors: Factored, variable: sp.Expr) -> Formula:
    return powers_product((field.poly_to_sympy(factor, variable), exponent) for factor, exponent in factors)


def polynomial_rows(coefficients: Sequence[Matrix], variable: sp.Expr) -> Rows:
    """Σ coefficients[e]·variableᵉ."""
    field = coefficients[0].field
    entries = zip(*(matrix.entries for matrix in coefficients))
    polys = [field.poly_to_sympy(field.poly(entry), variable) for entry in entries]
    return build.reshaped(polys, coefficients[0].width)


def at_any_root(coordinates: Matrix, root: sp.Expr, width: int = 1) -> Rows:
    """The matrix whose entries, row by row, have these coefficients of 1, λ, λ², …."""
    field = coordinates.field
    return build.reshaped([field.poly_to_sympy(field.poly(row), root) for row in coordinates.rows], width)


def _by_mode(form: ModalSum, group: Group) -> Formula:
    inner = [
        build.total(terms) if (terms := group.inner(i)) else _ZERO for i in range(form.height * form.width)
    ]
    if form.height * form.width == 1:
        return times(group.entry(0), group.gate)
    if len(group.terms) == 1:
        return _by_function(form, group)[0]
    return times(scaled(build.reshaped(inner, form.width), group.envelope), group.gate)


def _by_function(form: ModalSum, group: Group) -> list[Formula]:
    return [
        times(scaled(build.reshaped(entries, form.width), function * group.envelope), group.gate)
        for function, entries in group.terms
        if any(entry is not _ZERO for entry in entries)
    ]


def _entries(form: ModalSum, groups: Sequence[Group]) -> Rows:
    entries = [over_one_line(x) if x.has(form.variable) else x for x in entries_of(assembled(form, groups))]
    if form.discrete:
        entries = [with_powers_joined(entry, form.variable) for entry in entries]
    return build.reshaped(entries, form.width)


def summed(form: ModalSum, groups: Sequence[Group], families: Sequence[Formula] = ()) -> Formula:
    """Entry by entry where that fits, or else mode by mode, or else function by function."""
    is_scalar = form.height * form.width == 1
    if is_scalar and not families:
        return _entries(form, groups)[0][0]
    rest = list(families)
    if form.impulses or form.remainder:
        rest.append(grid(assembled(form, [])))
    ways: list[Formula] = []
    if not families and (len(groups) != 1 or rest or form.width == 1) and _may_fit(form, groups):
        ways.append(Grid(_entries(form, groups)))
    if groups or rest:
        ways.append(plus(*(_by_mode(form, group) for group in groups), *rest))
    if any(len(group.terms) > 1 for group in groups) and not is_scalar:
        ways.append(plus(*(term for group in groups for term in _by_function(form, group)), *rest))
    return ways[0] if len(ways) == 1 else Choice(tuple(ways))


def _may_fit(form: ModalSum, groups: Sequence[Group]) -> bool:
    """Whether each row, written entry by entry, has so few terms that a line may hold it."""
    counts = [0] * form.height
    for group in groups:
        for _, entries in group.terms:
            for index, entry in enumerate(entries):
                counts[index // form.width] += entry is not _ZERO
    return form.width == 1 or max(counts) <= _MOST_TERMS_IN_A_ROW


def _coefficients(groups: Sequence[Group]) -> list[sp.Expr]:
    return [x for group in groups for _, entries in group.terms for x in entries]


def _with_coefficients(groups: Sequence[Group], changes: Mapping[sp.Expr, sp.Expr]) -> list[Group]:
    """The groups with some coefficients written in another way. One that changes is again by function."""
    result = []
    for group in groups:
        if any(changes.get(x, x) is not x for x in _coefficients([group])):
            terms = ((function, [changes.get(x, x) for x in entries]) for function, entries in group.terms)
            group = Group(group.envelope, tuple(terms), group.gate)
        result.append(group)
    return result


def exact_formula(form: ModalSum, glossary: Glossary, with_constants: bool = False) -> Formula:
    """With a sum over the roots of each factor whose roots have no short form.

    `with_constants`, coefficients that nobody would copy get names, if a few names will do.
    """
    naming, families = glossary.naming, []
    groups, parts = mirrored_groups(form)
    for part in parts:
        if naming.is_named(part.factor):
            body = _by_mode(form, family_group(form, part, naming.any_root(part.factor)))
            families.append(glossary.over_roots(part.factor, body))
        else:
            groups += arranged_groups(form, part, naming)
    if form.discrete and form.field.parameters:
        coefficients = list(dict.fromkeys(_coefficients(groups)))
        alike = with_differences_alike(coefficients)
        groups = _with_coefficients(groups, {old: new for old, new in zip(coefficients, alike) if old != new})
    if with_constants:
        unwieldy = [x for x in dict.fromkeys(_coefficients(groups)) if is_unwieldy(x)]
        if len(unwieldy) <= _MAX_CONSTANTS:
            groups = _with_coefficients(groups, {x: glossary.constant(x) for x in unwieldy})
    return summed(form, groups, families)


def decimal_formula(form: ModalSum, naming: Naming) -> Formula | None:
    """In real form with rounded coefficients; None where there are parameters or nothing needs that."""
    if form.remainder or form.field.parameters:
        return None
    if not any(naming.is_rounded(part.factor) or is_long(part) for part in form.parts):
        return None
    groups = []
    for part in form.parts:
        is_short = not (naming.is_rounded(part.factor) or is_long(part, beside_decimals=True))
        if is_short:
            groups += arranged_groups(form, part, naming)
        elif part.extension.degree > 1:
            groups += decimal_groups(form, part, naming, DIGITS)
        else:
            exact = arranged_groups(form, part, naming)
            coefficients = tuple(_coefficients(exact))
            values = (
                decimals(coefficients, DIGITS) if has_shifted_powers(part) else rounded((coefficients,))[0]
            )
            groups += _with_coefficients(exact, dict(zip(coefficients, values)))
    return summed(form, groups)


def is_long(part: Part, beside_decimals: bool = False) -> bool:
    """Whether a part's exact coefficients are more than a reader wants to see."""
    if part.extension.degree > _LONG_DEGREE:
        return True
    if isinstance(part.extension.base, NumberField):
        return any(isinstance(g.meaning, Constant) for g in part.extension.base.generators)
    scalars = [*(entry for term in part.terms for entry in term.entries), *part.divisor.coordinates]
    numbers = list(map(part.extension.base.to_sympy, scalars))
    if has_long_number(numbers, beside_decimals):
        return True
    if any(is_long_constant(x) or (is_unwieldy(x) and not x.free_symbols) for x in numbers):
        return True
    return _has_nested_surds(part)


def _has_nested_surds(part: Part) -> bool:
    """Whether the roots are a quadratic's over surds, and rationalising has made the coefficients long."""
    field = part.extension.base
    if part.extension.degree != 2 or field is QQ or field.parameters:
        return False
    rows = (map(field.to_sympy, row) for term in part.divided() for row in term.rows)
    return any(sum(map(length_of, row)) > _LONG_SURD_COEFFICIENT for row in rows)
