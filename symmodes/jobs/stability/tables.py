"""The tables of Routh and of Jury, written out. No entry divides by what may be zero."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import sympy as sp

from symmodes.algebra.linear.fields import QQ, Field
from symmodes.algebra.linear.polynomials import Poly, Scalar
from symmodes.algebra.tower.entry_field import field_of
from symmodes.jobs.deciding.wording import beyond_of, how_often, inside_of, power_label
from symmodes.spectral.stability.boundary import root_sides
from symmodes.spectral.stability.margins import is_constant
from symmodes.trace.formulas import Apply, Formula, Name, Quotient
from symmodes.trace.recorder import claim, counted, listed, minus, text, times
from symmodes.trace.sheet import Sheet
from symmodes.trace.steps import Claim, Relation, Table, Text

_RELATIONS: dict[int, Relation] = {-1: "<", 0: "=", 1: ">"}
_MAX_UNSCALED_DEGREE = 4
_EPSILON = sp.Dummy("epsilon", positive=True)

Cells = list[Text | Claim]


def derive_test(sheet: Sheet, field: Field, poly: Poly) -> None:
    """What it takes for the roots of a real monic polynomial to converge."""
    shown = field.poly_to_sympy(poly, sheet.variable)
    if poly.degree() == 1:
        root = field.to_sympy(-poly[0])
        links = (-1, "<", root, "<", 1) if sheet.discrete else (root, "<", 0)
        sheet.say(
            "The eigenvalue ",
            root,
            f" lies {inside_of(sheet.discrete)} when ",
            claim(*links, given=True),
            ".",
        )
    elif sheet.discrete:
        _jury(sheet, field, poly)
    elif poly.degree() == 2:
        demands = [_positive(field, c) for c in (poly[1], poly[0]) if field.signs(c) != {1}]
        outcome = text("Here that needs ", listed(demands), ".") if demands else "They are."
        sheet.say(
            "By the Routh–Hurwitz test, the roots of ", shown, f" lie {inside_of(False)} exactly when its "
            "coefficients are positive. ", outcome,
        )  # fmt: skip
    else:
        sheet.say("The Routh table of ", shown, " is")
        _routh(sheet, field, poly)


def _positive(field: Field, value: Scalar) -> Text:
    """The demand that a value be positive, with a word where it is settled."""
    demand, signs = claim(field.to_sympy(value), ">", 0, given=True), field.signs(value)
    return text(demand) if 1 in signs else text(demand, " (which fails)")


def _table(rows: Sequence[Cells]) -> Table:
    width = max(map(len, rows))
    return Table((), tuple((*row, *[text()] * (width - len(row))) for row in rows))


def _routh(sheet: Sheet, field: Field, poly: Poly) -> None:
    degree, variable = poly.degree(), sheet.variable
    falling = poly.coeffs()[::-1]
    rows, cells, notes = [falling[0::2]], [_plain_cells(field, falling[0::2])], list[Text]()
    for power in reversed(range(degree)):
        subject = text("The row of ", power_label(variable, power))
        if len(rows) == 1:
            row, written = falling[1::2], _plain_cells(field, falling[1::2])
        else:
            row, written, is_scaled = _next_row(field, rows[-2], rows[-1])
            if is_scaled:
                pivot = field.to_sympy(rows[-1][0])
                notes.append(text(subject, " is multiplied by ", pivot, ", to avoid dividing by it."))
        if not any(row):
            row, written = _derivative_row(field, rows[-1], power)
            terms = (field.to_sympy(x) * variable ** (power + 1 - 2 * i) for i, x in enumerate(rows[-1]))
            notes.append(text(
                subject, " is all zeros, so the roots of ", sp.Add(*terms), " are symmetric about the "
                "origin, and not all of them converge. Its derivative fills the row.",
            ))  # fmt: skip
        rows.append(row)
        cells.append(written)
        if not row[0]:
            break
    column = [row[0] for row in rows]
    is_symmetric = bool(notes) and is_constant(field, poly)
    if not column[-1] and field is QQ and (continued := _with_epsilon(poly, rows)):
        cells[-1:], column = continued
        notes.append(
            text(
                "A row starts with zero, which is replaced by a small ",
                claim(_EPSILON, ">", 0, given=True),
                ".",
            )
        )
    sheet.add(_table([[text(power_label(variable, degree - i)), *row] for i, row in enumerate(cells)]))
    if notes:
        sheet.say(listed(notes, " ", " "))
    _read_column(sheet, field, poly, column, is_symmetric)


def _with_epsilon(poly: Poly, above: list[list[Scalar]]) -> tuple[list[Cells], list[Scalar]] | None:
    """The rows from the one that starts with zero, and the signs of the whole first column as ε falls to 0.

    None if another zero follows, or if roots on the axis make this way miscount.
    """
    field = field_of([_EPSILON])
    rows = [[field(entry) for entry in row] for row in above]
    rows[-1][0] = field.convert(_EPSILON)
    cells = [_plain_cells(field, rows[-1])]
    while len(rows) <= poly.degree():
        row, written, _ = _next_row(field, rows[-2], rows[-1], may_scale=False)
        rows.append(row)
        cells.append(written)
        if not rows[-1][0]:
            return None
    column = [QQ.convert(sp.sign(field.to_sympy(row[0]).leadterm(_EPSILON)[0])) for row in rows]
    beyond = sum(root_sides(QQ, factor, False).count(1) * count for factor, count in QQ.factor(poly))
    return (cells, column) if sum(a != b for a, b in pairwise(column)) == beyond else None


def _plain_cells(field: Field, row: list[Scalar]) -> Cells:
    return [text(field.to_sympy(entry)) for entry in row]


def _next_row(
    field: Field, upper: list[Scalar], lower: list[Scalar], may_scale: bool = True
) -> tuple[list[Scalar], Cells, bool]:
    """Its entries, their cells, and whether it is multiplied by the pivot, which may be zero."""
    top, pivot = field.to_sympy(upper[0]), field.to_sympy(lower[0])
    is_scaled = may_scale and 0 in field.signs(lower[0]) and any(lower[1:])
    row, cells = [], Cells()
    for above, below in zip(upper[1:], [*lower[1:], field.zero]):
        a, b = field.to_sympy(above), field.to_sympy(below)
        rule: Formula = a
        if is_scaled:
            rule = minus(times(pivot, a), times(top, b))
        elif below:
            rule = minus(a, Quotient(times(top, b), pivot))
        entry = above - upper[0] * below / lower[0]
        row.append(entry * lower[0] if is_scaled else entry)
        cells.append(claim(rule, field.to_sympy(row[-1])))
    return row, cells, is_scaled


def _derivative_row(field: Field, above: list[Scalar], power: int) -> tuple[list[Scalar], Cells]:
    weights = range(power + 1, 0, -2)
    row = [entry * weight for entry, weight in zip(above, weights)]
    rules = (times(weight, field.to_sympy(entry)) for entry, weight in zip(above, weights))
    return row, [claim(rule, field.to_sympy(entry)) for rule, entry in zip(rules, row)]


def _read_column(sheet: Sheet, field: Field, poly: Poly, column: list[Scalar], is_symmetric: bool) -> None:
    if not column[-1]:
        sheet.say("A row starts with zero, so the roots cannot all lie in the open left half-plane.")
    elif is_constant(field, poly):
        changes = sum(field.signs(a) != field.signs(b) for a, b in pairwise(column))
        if changes:
            roots = counted(changes, "root lies", "roots lie")
            sheet.say(f"The first column changes sign {how_often(changes)}, so {roots} {beyond_of(False)}.")
        else:
            sheet.say(f"The first column does not change sign, so no root lies {beyond_of(False)}.")
            if is_symmetric:
                sheet.say("The symmetric roots then lie on the imaginary axis.")
    elif demands := [_positive(field, entry) for entry in column if field.signs(entry) != {1}]:
        sheet.say("The first column must be positive: ", listed(list(dict.fromkeys(demands))), ".")
    else:
        sheet.say("The first column is positive.")


def _jury(sheet: Sheet, field: Field, poly: Poly) -> None:
    variable, degree = sheet.variable, poly.degree()
    shown = field.poly_to_sympy(poly, variable)
    sheet.say(
        "By Jury's test, the roots of ", claim(Name("f", shown, variable), shown),
        f" lie {inside_of(True)} exactly when these values are positive,",
    )  # fmt: skip
    for point in (1, -1):
        value = poly(field(point)) * point**degree
        name = times(point**degree, Name("f", shown.xreplace({variable: sp.S(point)}), sp.S(point)))
        is_failed = 1 not in field.signs(value)
        sheet.claim(name, field.to_sympy(value), remark="(fails)" if is_failed else None)
    rows = [poly.coeffs()[::-1]]
    if degree == 2:
        sheet.say("and its constant term is less than 1 in size:")
    else:
        rows = _jury_table(sheet, field, rows[0], is_constant(field, poly) and degree > _MAX_UNSCALED_DEGREE)
    sheet.together(_jury_demand(field, row[0], row[-1]) for row in rows)


def _jury_demand(field: Field, first: Scalar, last: Scalar) -> Claim:
    left, right = field.to_sympy(first), Apply("abs", field.to_sympy(last))
    if not is_constant(field, field.poly([first, last])):
        return claim(left, ">", right, given=True)
    size = last * (-1 if -1 in field.signs(last) else 1)
    (sign,) = field.signs(first - size)
    return claim(left, _RELATIONS[sign], right, remark=None if sign == 1 else "(fails)")


def _jury_table(sheet: Sheet, field: Field, first: list[Scalar], is_scaled: bool) -> list[list[Scalar]]:
    """It ends at three entries, or at a row that fails for certain."""
    rows = [first]
    cells = [_plain_cells(field, first)]
    while len(above := rows[-1]) > 3 and 1 in field.signs(above[0] ** 2 - above[-1] ** 2):
        lead = above[0] ** 2 - above[-1] ** 2 if is_scaled else field.one
        rows.append([(above[0] * a - above[-1] * b) / lead for a, b in zip(above[:-1], above[::-1])])
        shown = list(map(field.to_sympy, above))
        rules = [minus(times(shown[0], a), times(shown[-1], b)) for a, b in zip(shown, shown[::-1])]
        scale = field.to_sympy(field.one / lead)
        cells.append([claim(times(scale, rule), field.to_sympy(x)) for rule, x in zip(rules, rows[-1])])
    scaling = ", scaled to start with 1" if is_scaled else ""
    sheet.say(
        "and each row of Jury's table starts with more than the size of its last entry. A row is the one "
        f"above times its first entry, less the same row reversed times its last{scaling}."
    )
    sheet.add(_table(cells))
    return rows
