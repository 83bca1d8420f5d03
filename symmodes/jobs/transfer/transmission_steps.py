"""The steps from a transfer matrix to its transmission zeros."""

from __future__ import annotations

from symmodes.algebra.linear.polynomials import Factored, Poly
from symmodes.jobs.transfer.solution import Transfer
from symmodes.jobs.transfer.transmission import Minor
from symmodes.jobs.working.eigenvalues import define_factors, product_formula
from symmodes.trace.formulas import Apply, Formula, Grid, Name, Quotient
from symmodes.trace.glossary import has_long_number
from symmodes.trace.recorder import counted, minus, times
from symmodes.trace.sheet import LARGE, Sheet

_MAX_WRITTEN_RANK = 3


def derive_transmission_zeros(sheet: Sheet, transfer: Transfer) -> None:
    zeros, s = transfer.transmission, sheet.frequency
    G = Name("G", Grid(transfer.rows), s)
    with sheet.step("Transmission zeros"):
        if not zeros.rank:
            sheet.say(G, " is zero, so it has no rank to lose.")
            return
        if transfer.A.height > LARGE or zeros.rank > _MAX_WRITTEN_RANK:
            sheet.say(
                f"They are where the rank of the transfer matrix falls below {zeros.rank}, "
                "and so where the system matrix of a minimal realisation loses rank."
            )
            return
        poles = _factors(transfer, zeros.pole_polynomial)
        below = Name("phi", product_formula(sheet, poles), s)
        sheet.say(
            "The least common denominator of all the minors of ", G, " is the characteristic polynomial ",
            "of a minimal realisation, which here has ",
            counted(zeros.pole_polynomial.degree(), "state"), ":",
        )  # fmt: skip
        sheet.claim(below, below.value)
        define_factors(sheet, poles)
        if zeros.is_invertible:
            sheet.say(
                "The zeros are the roots of the numerator of the determinant, written over ", below, "."
            )
        else:
            sheet.say(
                G, f" has rank {zeros.rank}. The zeros are the common roots of the numerators of its ",
                "entries" if zeros.rank == 1 else f"{zeros.rank}×{zeros.rank} minors", ", written over ",
                below, ". The others share all that is common to these:",
            )  # fmt: skip
        for minor in zeros.deciding_minors:
            _state_minor(sheet, transfer, minor, G if zeros.is_invertible else None, below)


def _factors(transfer: Transfer, poly: Poly) -> Factored:
    return transfer.field.factor(poly) if poly.degree() > 0 else []


def _state_minor(sheet: Sheet, transfer: Transfer, minor: Minor, whole: Name | None, below: Name) -> None:
    rows = tuple(tuple(transfer.rows[i][j] for j in minor.columns) for i in minor.rows)
    gain = sheet.field.to_sympy(minor.numerator[minor.numerator.degree()])
    factors = _factors(transfer, minor.numerator)
    left: Formula
    if whole:
        left = Apply("det", whole)
    elif len(rows) == 1:
        left = Name(f"G_{minor.rows[0] + 1}{minor.columns[0] + 1}", rows[0][0], sheet.frequency)
    elif has_long_number(x for row in rows for x in row) and not sheet.exact:
        places = ("".join(str(i + 1) for i in line) for line in (minor.rows, minor.columns))
        left = Apply("det", Name("G_{},{}".format(*places), Grid(rows), sheet.frequency))
    else:
        left = Apply("det", Grid(rows))
    working = []
    if len(rows) == 2 and not sheet.is_heavy(rows):
        (a, b), (c, d) = rows
        working.append(minus(times(a, d), times(b, c)))
    sheet.claim(left, *working, Quotient(times(gain, product_formula(sheet, factors)), below))
    define_factors(sheet, factors)
