"""The working of each method, for a pair with one input or one output."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp

from symmodes.algebra.expr.symbols import Alias, entries_of
from symmodes.algebra.linear.polynomials import Scalar
from symmodes.jobs.deciding.matrix_steps import Pair
from symmodes.jobs.deciding.wording import plainly, power_label
from symmodes.jobs.designing.methods import Ackermann, Canonical, Matching, Method
from symmodes.jobs.working.determinant import shifted_rows
from symmodes.trace.formulas import Apply, Formula, Grid, Identity, Name, Power
from symmodes.trace.recorder import claim, minus, named, plus, text, times
from symmodes.trace.sheet import Sheet
from symmodes.trace.steps import Table

_MAX_SHOWN_POWERS = 4


def derive_gain(sheet: Sheet, pair: Pair, method: Method, gain: Name, wanted: Name) -> None:
    """One step. `gain` and `wanted` are the names of the method's result and of its polynomial."""
    if isinstance(method, Ackermann):
        with sheet.step("Ackermann's formula"):
            _by_ackermann(sheet, pair, method, gain, wanted)
    elif isinstance(method, Matching):
        with sheet.step("Match the coefficients"):
            _by_matching(sheet, pair, method, gain, wanted)
    elif isinstance(method, Canonical):
        with sheet.step(f"The {pair.words.full} canonical form"):
            _by_canonical_form(sheet, pair, method, gain, wanted)


def _shifted(sheet: Sheet, pair: Pair) -> Formula:
    return minus(times(sheet.variable, Identity(pair.reach.order)), pair.A)


def closed_pencil(sheet: Sheet, pair: Pair, gain: Formula) -> Formula:
    """sI − A + BK, or sI − A + LC."""
    identity = times(sheet.variable, Identity(pair.reach.order))
    return plus(identity, times(-1, pair.A), pair.times(pair.B, gain))


def _by_ackermann(sheet: Sheet, pair: Pair, method: Ackermann, gain: Name, wanted: Name) -> None:
    field, order = sheet.field, method.order
    value = pair.grid(method.A.substituted_in(method.wanted))
    at_matrix = Name(wanted.label, value, sp.Dummy(pair.A.label))
    last = pair.grid(field.identity(order).take_rows([order - 1]))
    sheet.say("The gain is ", pair.times(last, Power(pair.name, -1), at_matrix), ".")
    if 1 < order <= _MAX_SHOWN_POWERS:
        powers = [method.A]
        while len(powers) < order:
            powers.append(powers[-1] @ method.A)
        with sheet.step("Powers of ", pair.A):
            numbers = [sheet.numbers(pair.words.turned(power)) for power in powers]
            sheet.together(claim(pair.power(i + 1), *numbers[i]) for i in range(1, order))
    terms = [
        times(field.to_sympy(c), pair.power(i) if i else Identity(order))
        for i, c in enumerate(method.wanted.coeffs())
        if c
    ]
    sheet.add(sheet.valued(at_matrix, plus(*reversed(terms))))
    row = pair.named("q", method.last_row)
    line = "column" if pair.words.is_dual else "row"
    sheet.say(f"Only the last {line} of the inverse is needed:")
    sheet.add(sheet.valued(row, pair.times(last, Power(pair.name, -1))))
    sheet.add(plainly(sheet, gain, pair.times(row, at_matrix)))


def _linear(
    sheet: Sheet, constant: Scalar, weights: Sequence[Scalar], unknowns: Sequence[sp.Expr]
) -> sp.Expr:
    terms = (sheet.field.to_sympy(weight) * unknown for weight, unknown in zip(weights, unknowns))
    return sp.Add(sheet.field.to_sympy(constant), *terms)


def _by_matching(sheet: Sheet, pair: Pair, method: Matching, gain: Name, wanted: Name) -> None:
    """The determinant is claimed for any gain, and the equations for the one that solves them."""
    order, variable, field = method.order, sheet.variable, sheet.field
    labels = [f"{gain.label[0].lower()}_{i + 1}" for i in range(order)]
    free = [sp.Dummy(label) for label in labels]
    solved = [Alias(label, value) for label, value in zip(labels, entries_of(method.gain.to_rows()))]
    sheet.glossary.known.update(solved)

    def turned(rows: Sequence[Sequence[sp.Expr]]) -> Grid:
        return Grid(tuple(zip(*rows)) if pair.words.is_dual else tuple(map(tuple, rows)))

    def coefficient(power: int, unknowns: Sequence[sp.Expr]) -> sp.Expr:
        return _linear(sheet, method.own[power], method.weights.rows[power], unknowns)

    unknown = named(gain.label, turned([free]))
    sheet.say("With ", claim(unknown, unknown.value), ",")
    lines = zip(shifted_rows(method.A, variable), entries_of(method.b.to_rows()))
    pencil = turned([[entry + weight * x for entry, x in zip(row, free)] for row, weight in lines])
    terms = [times(coefficient(i, free), variable**i) for i in reversed(range(order))]
    determinant = Apply("det", closed_pencil(sheet, pair, unknown))
    sheet.claim(determinant, *([Apply("det", pencil)] if order > 1 else []), plus(variable**order, *terms))
    sheet.say("Each coefficient must be that of ", wanted, ":")
    equations = (claim(coefficient(i, solved), field.to_sympy(method.wanted[i])) for i in range(order))
    rows = [(text(power_label(variable, i), ":"), text(equation)) for i, equation in enumerate(equations)]
    sheet.add(Table((), tuple(reversed(rows))))
    sheet.say("These equations are linear, and their solution is" if order > 1 else "So")
    sheet.add(plainly(sheet, gain, turned([solved])))


def _by_canonical_form(sheet: Sheet, pair: Pair, method: Canonical, gain: Name, wanted: Name) -> None:
    field, variable = sheet.field, sheet.variable
    line = "column" if pair.words.is_dual else "row"
    own = field.poly_to_sympy(method.own, variable)
    sheet.claim(Apply("det", _shifted(sheet, pair)), own)
    differences = [
        (field.to_sympy(method.wanted[i]), field.to_sympy(method.own[i])) for i in range(method.order)
    ]
    written = pair.beside([minus(new, old) if old != 0 else new for new, old in differences])
    rule = text(
        f"the gain is subtracted from the last {line}, which holds these coefficients with their signs "
        "changed. So it is the coefficients of ", wanted, " less these, the constant first:",
    )  # fmt: skip
    if method.is_in_form:
        sheet.say("The system is in this form already. There, ", rule)
        sheet.add(plainly(sheet, gain, written))
        return
    form = Pair(pair.words, method.form, ("Abar", f"{pair.words.port}bar", f"Mbar{pair.words.matrix[1:]}"))
    sheet.say("The canonical form with this polynomial, and its own matrix, are")
    sheet.together(sheet.valued(name) for name in (form.A, form.B, form.name))
    # For (A, B) the transposed change is T⁻¹, and for (A, C) it is T itself.
    change = pair.named("T", method.to_form) if pair.words.is_dual else None
    T = change or named("T", method.to_form.inverse())
    back = T if change else Power(T, -1)
    sheet.say(
        "The change of coordinates ",
        claim(sp.Dummy("x"), times(T, sp.Dummy("xbar")), given=True),
        " leads to it, with",
    )
    sheet.claim(
        back, pair.times(form.name, Power(pair.name, -1)), *sheet.numbers(pair.words.turned(method.to_form))
    )
    sheet.say("In the canonical form, ", rule)
    in_form = pair.named(f"{gain.label[0]}bar", method.shortfall)
    sheet.add(plainly(sheet, in_form, written))
    sheet.say("Back in the given coordinates,")
    sheet.add(plainly(sheet, gain, pair.times(in_form, back)))
