"""A rational f(A) straight from Cayley and Hamilton's theorem, with no eigenvalue."""

from __future__ import annotations

import sympy as sp

from symmodes.algebra.linear.fields import QQ
from symmodes.jobs.funm.solution import MatrixFunction
from symmodes.jobs.funm.writer import Writer
from symmodes.jobs.working.eigenvalues import derive_determinant, matrix_name
from symmodes.trace.formulas import Formula, Identity, Power
from symmodes.trace.recorder import letter, plus, times

_HIGHEST_DEGREE = 8


def suits_division(solution: MatrixFunction) -> bool:
    """Whether f is a short quotient of polynomials, and the eigenvalues would bring in roots."""
    function, spectrum = solution.function, solution.spectrum
    if spectrum.field is not QQ or all(space.degree == 1 for space in spectrum.spaces):
        return False
    sides = sp.fraction(sp.together(function.expr))
    if not all(
        side.is_polynomial(function.variable) and side.free_symbols <= {function.variable} for side in sides
    ):
        return False
    polys = [sp.Poly(side, function.variable) for side in sides]
    return all(poly.degree() <= _HIGHEST_DEGREE and poly.domain in (sp.ZZ, sp.QQ) for poly in polys)


def derive_by_division(writer: Writer) -> None:
    sheet, spectrum, function = writer.sheet, writer.spectrum, writer.function
    x, matrix = function.variable, matrix_name(spectrum)
    characteristic = sp.Poly(QQ.poly_to_sympy(spectrum.characteristic, x), x, domain=sp.QQ)
    top, bottom = (sp.Poly(side, x, domain=sp.QQ) for side in sp.fraction(sp.cancel(function.expr)))
    remainder = (top * bottom.invert(characteristic)).rem(characteristic)
    quotient = (top - bottom * remainder).quo(characteristic)

    def of_matrix(poly: sp.Poly) -> Formula:
        powers = ((c, Power(matrix, i) if i else Identity(spectrum.order)) for (i,), c in poly.terms())
        return plus(*(times(c, power) for c, power in powers))

    with sheet.step("Characteristic polynomial"):
        derive_determinant(sheet, spectrum)
    with sheet.step("The Cayley–Hamilton theorem"):
        sheet.say("A matrix satisfies its own characteristic equation:")
        sheet.claim(of_matrix(characteristic), 0)
        multiple = times(quotient.as_expr(), characteristic.as_expr())
        if bottom.degree() == 0:
            sheet.say("So only the remainder of a division by that polynomial counts:")
            sheet.claim(function.expr, plus(times(multiple, 1 / bottom.as_expr()), remainder.as_expr()))
        else:
            sheet.say(
                "So multiples of that polynomial may be dropped. Write the numerator of ", letter("f"), " as"
            )
            sheet.claim(top.as_expr(), plus(multiple, times(bottom.as_expr(), remainder.as_expr())))
            sheet.say("Put in ", matrix, ", and multiply by the inverse of ", of_matrix(bottom), ":")
        sheet.claim(writer.goal, of_matrix(remainder))
