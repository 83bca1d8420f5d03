"""The linear equations in the entries of a symmetric unknown, and the test of a matrix by its minors."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import combinations_with_replacement

import sympy as sp

from symmodes.algebra.expr.symbols import Alias, Rows
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.linear.polynomials import Scalar
from symmodes.jobs.deciding.wording import in_words
from symmodes.spectral.lyapunov import Equation, Form
from symmodes.spectral.regions.plain import plainest
from symmodes.trace.formulas import Apply, Formula, Grid, Identity, Name
from symmodes.trace.recorder import claim, letter, listed, minus, named, plus, text, times
from symmodes.trace.sheet import LARGE, Sheet
from symmodes.trace.steps import Claim, Relation, Table, Text

_MAX_WRITTEN_ORDER = 4
_MAX_WRITTEN_MINOR = 3
_RELATIONS: dict[int, Relation] = {-1: "<", 1: ">"}

Place = tuple[int, int]


def left_side(sheet: Sheet, A: Formula, P: Formula, is_dual: bool = False) -> Formula:
    """AᵀP + PA or AᵀPA − P. The dual has A and Aᵀ the other way round."""
    left, right = (A, Apply("transpose", A)) if is_dual else (Apply("transpose", A), A)
    return minus(times(left, P, right), P) if sheet.discrete else plus(times(left, P), times(P, right))


def derive_solution(
    sheet: Sheet, equation: Equation, A: Name, P: Name, right: Formula, Q: Matrix, is_dual: bool = False
) -> None:
    """`right` is the formula for −Q. The equations are claimed for the entries that solve them."""
    order = equation.A.height
    count = order * (order + 1) // 2
    if order > _MAX_WRITTEN_ORDER:
        law = claim(left_side(sheet, letter("A"), letter(P.label), is_dual), right, given=True)
        sheet.say(
            "The equation ", law, f" is {count} linear equations in the entries of the symmetric ",
            letter(P.label), ". They are too many to print. The Cayley–Hamilton theorem turns them into "
            f"one equation with a {order}×{order} matrix, which is solved exactly.",
        )  # fmt: skip
        if order <= LARGE:
            sheet.add(sheet.valued(P))
            sheet.claim(left_side(sheet, A, P, is_dual), right)
        return
    assert isinstance(P.value, Grid)
    places = list(combinations_with_replacement(range(order), 2))
    labels = {(i, j): f"{P.label[0].lower()}_{i + 1}{j + 1}" for i, j in places}
    free = {place: sp.Dummy(label) for place, label in labels.items()}
    solved = {(i, j): Alias(label, P.value.rows[i][j]) for (i, j), label in labels.items()}
    sheet.glossary.known.update(solved.values())
    unknown = named(P.label, Grid(_symmetric(free, order)))
    sheet.say("The unknown is symmetric:")
    sheet.claim(unknown, unknown.value)
    if order <= _MAX_WRITTEN_MINOR:
        sheet.claim(left_side(sheet, A, unknown, is_dual), Grid(_left_entries(equation, free)))
    sheet.say("So ", claim(left_side(sheet, A, P, is_dual), right), " gives, entry by entry,")
    left, values = _left_entries(equation, solved), (-Q).to_rows()
    rows = ((text(f"({i + 1}, {j + 1}):"), text(claim(left[i][j], values[i][j]))) for i, j in places)
    sheet.add(Table((), tuple(rows)))
    sheet.say("The solution is")
    sheet.add(sheet.valued(P, Grid(_symmetric(solved, order))))


def _symmetric(entries: Mapping[Place, sp.Expr], order: int) -> Rows:
    return tuple(tuple(entries[min(i, j), max(i, j)] for j in range(order)) for i in range(order))


def _left_entries(equation: Equation, unknowns: Mapping[Place, sp.Expr]) -> Rows:
    """The left side is linear, so it is the sum of its values on the symmetric unit matrices."""
    field, order = equation.field, range(equation.A.height)
    images = {
        place: equation.left_side(
            field.matrix([[int({i, j} == {*place}) for j in order] for i in order])
        ).to_rows()
        for place in unknowns
    }
    return tuple(
        tuple(sp.Add(*(images[place][i][j] * x for place, x in unknowns.items())) for j in order)
        for i in order
    )


def _signed(sheet: Sheet, value: Scalar, *chain: Formula) -> Claim:
    """The chain, the value, and its sign where that is certain."""
    signs, links = sheet.field.signs(value), sheet.numbers(((sheet.field.to_sympy(value),),))
    is_certain = len(signs) == 1 and 0 not in signs and len(links) == 1
    return claim(*chain, *links, *((_RELATIONS[min(signs)], 0) if is_certain else ()))


def _minor_claims(sheet: Sheet, form: Form) -> list[Claim]:
    claims = []
    for size, minor in enumerate(form.minors, 1):
        corner = Apply("det", Grid(form.matrix.take_rows(range(size)).take_columns(range(size)).to_rows()))
        is_short = 1 < size <= _MAX_WRITTEN_MINOR and not sheet.is_heavy(form.matrix.to_rows())
        written = [corner] if is_short else []
        claims.append(_signed(sheet, minor, Name(f"Delta_{size}", corner), *written))
    return claims


def definiteness(form: Form) -> Text:
    """A predicate, such as "is indefinite"."""
    if form.definite.is_always:
        return text("is positive definite")
    if not form.definite.is_never:
        return text("is positive definite exactly when ", in_words(plainest(form.definite)))
    if not form.matrix:
        return text("is zero")
    if form.semidefinite.is_always:
        return text("is positive semidefinite")
    if form.negated.semidefinite.is_always:
        return text("is negative ", "definite" if form.negated.definite.is_always else "semidefinite")
    is_indefinite = form.semidefinite.is_never and form.negated.semidefinite.is_never
    return text("is indefinite" if is_indefinite else "is not positive definite")


def derive_definiteness(sheet: Sheet, form: Form, name: Name, may_read_off: bool = False) -> None:
    """By its minors or, if it is diagonal and `may_read_off` is set, by its entries."""
    if form.matrix.height > LARGE:
        word = "is positive definite" if form.definite.is_always else "is not positive definite"
        how = definiteness(form) if sheet.field.parameters else word
        sheet.say("The signs of its leading minors show that ", name, " ", how, ".")
        return
    if not form.matrix:
        sheet.say(name, " is zero.")
        return
    if form.matrix.is_triangular() and form.matrix.height > 1 and may_read_off:
        values = [sheet.field.to_sympy(entry) for entry in form.matrix.diagonal()]
        sheet.say(
            name, " is diagonal, with the entries ", listed(values), ". So it ", definiteness(form), "."
        )
        return
    sheet.say("The leading minors of ", name, " are")
    sheet.together(_minor_claims(sheet, form))
    if form.matrix.height > 1 and not form.minors[-1]:
        variable = sheet.variable
        poly = sheet.field.poly_to_sympy(form.matrix.charpoly(), variable)
        shifted = minus(times(variable, Identity(form.matrix.height)), name)
        sheet.say("It is singular, so they do not tell all. Its eigenvalues are real, and are the roots of")
        sheet.claim(Apply("det", shifted), poly)
    sheet.say("So ", name, " ", definiteness(form), ".")
