"""The steps from G to the input-output equation, and from x₀ to that equation's initial values."""

from __future__ import annotations

from collections.abc import Iterator

import sympy as sp

from symmodes.algebra.linear.polynomials import Poly
from symmodes.jobs.transfer.equation import OutputEquation
from symmodes.jobs.transfer.solution import Transfer
from symmodes.trace.formulas import Formula, Name, Power, Quotient
from symmodes.trace.glossary import has_long_number
from symmodes.trace.recorder import claim, formula, grid, letter, named, plus, times
from symmodes.trace.sheet import Links, Sheet
from symmodes.trace.steps import Claim


def derive_transform(sheet: Sheet, transfer: Transfer) -> None:
    """The other way: from one equation to G."""
    s, field, (equation,) = sheet.frequency, sheet.field, transfer.equations
    output = Name(equation.output.capitalize() if len(equation.output) == 1 else "Y", grid(transfer.rows), s)
    terms = []
    for side, name, row in zip(equation.right, equation.inputs, field.identity(transfer.D.width).to_rows()):
        if side:
            signal = Name(
                name.capitalize() if name[1:].isdigit() or len(name) == 1 else name, grid((row,)), s
            )
            terms.append(times(field.poly_to_sympy(side, s), signal))
    left, tops = (
        field.poly_to_sympy(equation.left, s),
        tuple(field.poly_to_sympy(x, s) for x in equation.right),
    )
    with sheet.step("Transform the equation"):
        action = "an advance by one step" if sheet.discrete else "a derivative"
        sheet.say(f"From rest, {action} becomes a factor ", s, ". Collect the terms, and divide:")
        sheet.claim(times(left, output), plus(*terms))
        sheet.claim(Name("G", grid(transfer.rows), s), Quotient(grid((tops,)), left))


def derive_equations(sheet: Sheet, transfer: Transfer) -> None:
    s, field = sheet.frequency, sheet.field
    with sheet.step("The input-output equation"):
        action = "an advance by one step" if sheet.discrete else "a derivative"
        sheet.say("Multiply by the denominator, and read each factor ", s, f" as {action}.")
        if len(transfer.equations) > 1:
            sheet.say("Here ", letter("G_i"), " is row ", letter("i"), " of ", letter("G"), ".")
        for equation in transfer.equations:
            if equation.order > transfer.row_order(equation.row):
                sheet.say(
                    letter(equation.output), " also shows a mode that the input cannot reach. Its factor "
                    "stays in, so that the equation holds from every initial state.",
                )  # fmt: skip
            label = "G" if len(transfer.equations) == 1 else f"G_{equation.row + 1}"
            row = Name(label, grid((transfer.rows[equation.row],)), s)
            right = (tuple(field.poly_to_sympy(side, s) for side in equation.right),)
            if not sheet.is_heavy(right):
                sheet.claim(times(field.poly_to_sympy(equation.left, s), row), grid(right))
            sheet.add(equation_claim(sheet, transfer, equation))


def equation_claim(sheet: Sheet, transfer: Transfer, equation: OutputEquation) -> Claim:
    """Each signal stands for its transfer function from the inputs, so the equation itself is checked."""
    unit = sheet.field.identity(len(equation.inputs)).to_rows()
    left = _terms(sheet, equation.left, equation.output, grid((transfer.rows[equation.row],)))
    right = [
        term
        for side, name, row in zip(equation.right, equation.inputs, unit)
        for term in _terms(sheet, side, name, grid((row,)))
    ]
    return claim(plus(*left), plus(*right))


def _terms(sheet: Sheet, poly: Poly, label: str, transform: Formula) -> Iterator[Formula]:
    for order in reversed(range(poly.degree() + 1)):
        if poly[order]:
            value = times(sheet.frequency**order, transform)
            if sheet.discrete:
                signal = Name(label, value, sheet.time + order, brackets=True)
            else:
                signal = Name(label, value, primes=order)
            yield times(sheet.field.to_sympy(poly[order]), signal)


def derive_initial_values(sheet: Sheet, transfer: Transfer) -> None:
    with sheet.step("Initial values"):
        if sheet.discrete:
            sheet.say("Step the state equation on from the initial state, and read the output each time.")
        else:
            sheet.say("Differentiate the output just before the input starts, while the input is still 0.")
        if len(transfer.equations) > 1:
            sheet.say("Here ", letter("c_i"), " is row ", letter("i"), " of ", letter("C"), ".")
        sheet.together(initial_claims(sheet, transfer, with_working=True))


def initial_claims(sheet: Sheet, transfer: Transfer, with_working: bool = False) -> list[Claim]:
    x0, claims = transfer.matrix("x0"), []
    assert x0 is not None
    start, A = Name("x", formula(x0), sp.S.Zero, sheet.discrete), transfer.names["A"]
    for equation in transfer.equations:
        label = "C" if len(transfer.equations) == 1 else f"c_{equation.row + 1}"
        reading = named(label, equation.readings[0])
        for order, row in enumerate(equation.readings[:-1]):
            driven = _driven_terms(equation, order) if sheet.discrete else []
            working = plus(times(reading, *([Power(A, order)] if order else []), start), *driven)
            free = (row @ x0).to_rows()[0][0]
            if sheet.discrete:
                name = Name(equation.output, working, sp.Integer(order), brackets=True)
            else:
                name = Name(equation.output, working, sp.S.Zero, primes=order)
            value: Links = (plus(*([free] if free != 0 else []), *driven),)
            if has_long_number([free]) and not driven:
                value = sheet.numbers(((free,),))
            claims.append(claim(name, *([working] if with_working else []), *value))
    return claims


def _driven_terms(equation: OutputEquation, step: int) -> list[Formula]:
    """What the input has added to the output by this step."""
    terms = []
    for then in range(step + 1):
        for weight, label in zip(equation.pulse(step - then).to_rows()[0], equation.inputs):
            if weight != 0:
                unknown = sp.Symbol(f"{label}[{then}]", real=True)
                terms.append(times(weight, Name(label, unknown, sp.Integer(then), brackets=True)))
    return terms
