"""Verdicts, conditions and lists of eigenvalues in words."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp
from sympy.logic.boolalg import Boolean

from symmodes.algebra.expr.symbols import entries_of
from symmodes.algebra.linear.fields import Field
from symmodes.algebra.linear.polynomials import Factored, Poly
from symmodes.algebra.modal.naming import Naming
from symmodes.algebra.modal.poles import Pole
from symmodes.jobs.working.eigenvalues import eigenvalue_formula
from symmodes.marking.wording import inline_text, joined_by_and
from symmodes.spectral.regions.decision import Decision
from symmodes.spectral.regions.plain import (
    is_polynomial,
    plainest,
    real_roots,
    rounded_cut,
    rounded_intervals,
    rounded_root,
)
from symmodes.spectral.regions.region import Region
from symmodes.spectral.spectrum import Eigenspace, Spectrum
from symmodes.spectral.stability.families import Family
from symmodes.trace.formulas import Formula, Grid, Name, PlusMinus, Power
from symmodes.trace.recorder import Phrase, claim, condition, counted, listed, text
from symmodes.trace.sheet import Sheet
from symmodes.trace.steps import Claim, Relation, Text

MAX_TABLE_ROWS = 8
"""Of a table of special parameter values."""

_MAX_WRITTEN_TERMS = 6
_BELOW: dict[str, Relation] = {">": "<", ">=": "≤", "<": "<", "<=": "≤"}
_TIMES = {1: "once", 2: "twice"}


def boundary_of(discrete: bool) -> str:
    return "the unit circle" if discrete else "the imaginary axis"


def inside_of(discrete: bool) -> str:
    return "inside the unit circle" if discrete else "in the open left half-plane"


def beyond_of(discrete: bool) -> str:
    return "outside the unit circle" if discrete else "in the right half-plane"


def power_label(variable: sp.Symbol, exponent: int) -> Formula:
    """For a row of a table, which keeps the exponents 1 and 0."""
    return Power(variable, exponent)


def how_often(count: int) -> str:
    return _TIMES.get(count) or counted(count, "time")


def in_words(boolean: Boolean) -> Text:
    """Two bounds on one quantity make one chain, and an "or" inside an "and" is set in brackets."""
    if roots := boolean.atoms(sp.CRootOf):
        return text(in_words(_in_decimals(boolean, roots)), " (rounded)")
    if isinstance(boolean, sp.Rel):
        return _relation_in_words(boolean)
    members = sorted(boolean.args, key=_place)
    if isinstance(boolean, sp.Or):
        is_compound = any(len(_chained(x.args)) > 1 for x in members if isinstance(x, sp.And))
        joint = ", or " if is_compound else " or "
        return listed([in_words(member) for member in members], joint, joint)
    return listed(_chained(members))


def _in_decimals(boolean: Boolean, roots: set[sp.Expr]) -> Boolean:
    """A root of a long polynomial is of no use to a reader. JSON and Python have it exactly."""
    return boolean.xreplace({root: rounded_root(root) for root in roots})


def _relation_in_words(relation: sp.Rel) -> Text:
    quantity = relation.lhs - relation.rhs
    if (
        len(quantity.free_symbols) == 1
        and len(quantity.args) > _MAX_WRITTEN_TERMS
        and is_polynomial(quantity)
    ):
        (parameter,) = quantity.free_symbols
        if relation.rel_op in ("==", "!="):
            values = [rounded_cut(cut) for cut in real_roots(quantity)]
            verb = " is " if relation.rel_op == "==" else " is not "
            return text(parameter, verb, listed(values, " or "), " (rounded)")
    return text(condition(relation))


def _place(boolean: Boolean) -> tuple[object, ...]:
    """By parameter, bounds before exceptions, and from left to right."""
    if not isinstance(boolean, sp.Rel):
        return (isinstance(boolean, sp.Or), *min(map(_place, boolean.args))[1:])
    names = sorted(symbol.name for symbol in boolean.free_symbols)
    level = float(boolean.rhs) if boolean.rhs.is_number else 0.0
    return False, len(names), sp.count_ops(boolean.lhs), names, boolean.rel_op == "!=", level, str(boolean)


def _chained(members: Sequence[Boolean]) -> list[Text | Claim]:
    relations = [member for member in members if isinstance(member, sp.Rel) and member.rhs.is_number]
    lower = {x.lhs: x for x in relations if x.rel_op in (">", ">=")}
    upper = {x.lhs: x for x in relations if x.rel_op in ("<", "<=") and x.lhs in lower}
    phrases: list[Text | Claim] = []
    for member in members:
        if not isinstance(member, sp.Rel):
            phrases.append(text("(", in_words(member), ")"))
        elif member.lhs not in upper or member not in (lower[member.lhs], upper[member.lhs]):
            phrases.append(_relation_in_words(member))
        elif member == lower[member.lhs]:
            top = upper[member.lhs]
            links = (member.rhs, _BELOW[member.rel_op], member.lhs, _BELOW[top.rel_op], top.rhs)
            phrases.append(claim(*links, given=True))
    return phrases


def where_cell(region: Region) -> Text:
    """A region that is not empty, for a table."""
    where = plainest(region)
    return text("always") if where is sp.true else in_words(where)


def verdict_in_words(decision: Decision, adjective: str, subject: str = "The system") -> Text:
    """A sentence. Where some values are not covered, it claims nothing of them."""
    if decision.is_always:
        return text(f"{subject} is {adjective}.")
    if decision.is_never:
        return text(
            f"{subject} is not {adjective}", " at any value that is covered." if decision.gaps else "."
        )
    when = "when" if decision.gaps else "exactly when"
    return text(f"{subject} is {adjective} {when} ", in_words(decision.boolean), ".")


def state_rounded(sheet: Sheet, decision: Decision) -> None:
    """An exact condition in decimals, or what the decimals of a rounded one stand for."""
    roots = sorted(decision.boolean.atoms(sp.CRootOf), key=rounded_root)
    if not roots and (intervals := rounded_intervals(decision.region)) is not None:
        sheet.say("In decimals, that is ", in_words(intervals), " (rounded).")
    for root in roots:
        (parameter,) = decision.boolean.free_symbols
        if sheet.exact or root.poly.degree() <= _MAX_WRITTEN_TERMS:
            sheet.say(
                "Here ", rounded_root(root), " stands for a root of ", root.poly.as_expr(parameter), "."
            )


def state_gaps(sheet: Sheet, gaps: Sequence[tuple[sp.Rel, ...]]) -> None:
    for gap in gaps[:MAX_TABLE_ROWS]:
        sheet.say("Not covered: ", in_words(sp.And(*gap)), ". Give values with --subs to decide it.")
    if more := len(gaps[MAX_TABLE_ROWS:]):
        sheet.say(f"Not covered either: {counted(more, 'more region')}, which JSON lists.")


def plainly(sheet: Sheet, name: Name, *middle: Formula) -> Claim:
    """name = middle = its value. No factor is taken out, so that each entry can be read off."""
    if not isinstance(name.value, Grid) or len(entries_of(name.value.rows)) == 1:
        return sheet.valued(name, *middle)
    return claim(name, *middle, *sheet.numbers(name.value.rows, ()))


def pole_in_words(pole: Pole) -> Text:
    """Its value. A pair is one entry."""
    if not pole.pair:
        return text(eigenvalue_formula(pole))
    if pole.real == 0:
        return text("±", sp.I * pole.imag)
    return text(PlusMinus((pole.real, sp.I * pole.imag)))


def _with_count(phrase: Phrase, count: int) -> Text:
    return text(phrase, f" ({how_often(count)})") if count > 1 else text(phrase)


def roots_in_words(sheet: Sheet, field: Field, poly: Poly) -> Text:
    """The roots of a monic polynomial, each with how often it occurs, and with no new names."""
    phrases: list[Text] = []
    for factor, count in _ordered_factors(field, poly):
        if _has_short_roots(field, factor):
            phrases += [_with_count(pole_in_words(pole), count) for pole in Naming(field).poles(factor)]
        else:
            phrases.append(
                _with_count(text("the roots of ", field.poly_to_sympy(factor, sheet.variable)), count)
            )
    return listed(phrases)


def roots_in_plain_text(field: Field, poly: Poly, variable: sp.Symbol) -> str:
    """The same for an error message, with hyphens for minus signs, so that a value can be pasted back."""
    phrases = []
    for factor, count in _ordered_factors(field, poly):
        often = f" ({how_often(count)})" if count > 1 else ""
        if not _has_short_roots(field, factor):
            phrases.append(f"the roots of {inline_text(field.poly_to_sympy(factor, variable))}{often}")
            continue
        for pole in Naming(field).poles(factor):
            values = (pole.at(pole.extension.root.coordinates, lower) for lower in pole.sides)
            phrases += [f"{inline_text(value)}{often}" for value in values]
    return joined_by_and(phrases).replace("−", "-")


def _ordered_factors(field: Field, poly: Poly) -> Factored:
    """Low degrees first, and numbers from the right."""

    def place(factor: Poly) -> tuple[int, sp.Expr]:
        centre = field.to_sympy(factor[factor.degree() - 1])
        return factor.degree(), centre if centre.is_Rational else sp.oo

    return sorted(field.factor(poly), key=lambda item: place(item[0]))


def _has_short_roots(field: Field, factor: Poly) -> bool:
    is_rational = all(field.to_sympy(c).is_Rational for c in factor.coeffs())
    return bool(factor.degree() == 1 or (factor.degree() == 2 and is_rational))


def placed_poles(sheet: Sheet, spectrum: Spectrum, factors: Factored) -> list[tuple[Eigenspace, Pole, int]]:
    """Each constant root with its side of the stability boundary: −1 inside, 0 on it, 1 beyond."""
    found = []
    for factor, count in factors:
        family = Family(Eigenspace(spectrum.matrix, factor, count), sheet.naming, sheet.discrete)
        found += [(family.space, x, max(y.growth)) for x, y in zip(family.poles, family.constant_places)]
    return found


def eigenvalues_in_words(poles: Sequence[tuple[Eigenspace, Pole]], verbs: tuple[str, str]) -> Text:
    """The eigenvalue 2 lies, or the eigenvalues 0 (twice) and ±j lie, without the article."""
    is_one = len(poles) == 1 and not poles[0][1].pair
    values = listed([_with_count(pole_in_words(pole), space.algebraic) for space, pole in poles])
    return (
        text("eigenvalue ", values, f" {verbs[0]}")
        if is_one
        else text("eigenvalues ", values, f" {verbs[1]}")
    )
