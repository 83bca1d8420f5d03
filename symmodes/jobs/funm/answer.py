"""The answer: f(A) in its best form."""

from __future__ import annotations

import sympy as sp

from symmodes.algebra.expr import symbols
from symmodes.algebra.expr.symbols import entries_of
from symmodes.jobs.funm.solution import MatrixFunction
from symmodes.jobs.funm.writer import Writer
from symmodes.jobs.working.eigenvalues import (
    state_eigenvalues,
)
from symmodes.jobs.working.shapes import is_diagonal
from symmodes.jobs.working.vandermonde import (
    MAX_SPELT_OUT,
    Vandermonde,
)
from symmodes.trace.display import is_long, scaled
from symmodes.trace.formulas import (
    Choice,
    Diagonal,
    Formula,
    Name,
)
from symmodes.trace.recorder import claim, grid, letter
from symmodes.trace.sheet import LARGE, Links, Sheet

_MAX_WHOLE_DIGITS = 30
_MAX_WRITTEN_FAMILY_ORDER = 3


def answer(sheet: Sheet, solution: MatrixFunction) -> None:
    if sheet.wants("value"):
        _state_value(Writer(sheet, solution))
    if sheet.is_asked("eigenvalues"):
        state_eigenvalues(sheet, solution.spectrum)


def _state_value(writer: Writer) -> None:
    sheet, solution, spectrum = writer.sheet, writer.solution, writer.spectrum
    if spectrum.order > LARGE and not sheet.exact:
        _state_large(writer)
        return
    entries = entries_of(writer.rows)
    has_root_sums = any(entry.has(sp.RootSum) for entry in entries)
    exact = _summed_over_roots(writer) if has_root_sums else _exact_form(writer)
    links: Links = () if exact is None else (exact,)
    if solution.is_constant and (exact is None or any(map(_is_irrational, entries))):
        links += ("≈", writer.decimals(writer.rows))
    # A sum over named roots is tied to the entries by its decimals, and by the steps that lead to it.
    name = Name("f", exact, sp.Symbol("A")) if has_root_sums and exact is not None else writer.goal
    sheet.claim(name, *links)
    if exact is None:
        sheet.say("The exact entries are long. Ask for them with --exact or as JSON.")
    _note_branch(writer)


def _state_large(writer: Writer) -> None:
    """A large matrix has a short answer if it is diagonal, or if its minimal polynomial is short."""
    sheet, system = writer.sheet, Vandermonde(writer.spectrum, is_minimal=True)
    if is_diagonal(writer.spectrum.matrix):
        sheet.claim(writer.goal, Diagonal(tuple(row[i] for i, row in enumerate(writer.rows))))
    elif system.size <= MAX_SPELT_OUT and not sheet.naming.has_rounded():
        values = entries_of(writer.solution.applied(system.coefficients(symbols.t), sheet.naming))
        unknowns = list(map(Name, system.labels(sheet), values))
        sheet.claim(writer.goal, system.combination(unknowns))
        sheet.say("where")
        sheet.together(claim(name, *writer.links(((value,),))) for name, value in zip(unknowns, values))
    else:
        name = letter("f", sp.Symbol("A"))
        sheet.say(name, " is too large to print. Ask for it with --exact or as JSON.")


def _is_irrational(entry: sp.Expr) -> bool:
    return not entry.xreplace({sp.I: sp.S.One}).is_Rational


def _summed_over_roots(writer: Writer) -> Formula | None:
    parts = writer.solution.components.parts
    is_short = writer.spectrum.order <= _MAX_WRITTEN_FAMILY_ORDER and not any(map(is_long, parts))
    if is_short or writer.sheet.exact or not writer.solution.is_constant:
        return writer.by_eigenvalue()
    return None


def _exact_form(writer: Writer) -> Formula | None:
    """Entry by entry where that is short and fits, or else eigenvalue by eigenvalue."""
    rows, is_rational = writer.rows, writer.function.is_rational
    if writer.spectrum.order == 1 or writer.solution.way == "products":
        return None if writer.is_heavy(rows) else scaled(rows)
    if not writer.is_heavy(rows):
        by_eigenvalue = None if is_rational else writer.by_eigenvalue()
        return Choice((scaled(rows), by_eigenvalue)) if by_eigenvalue else scaled(rows)
    if not writer.sheet.naming.has_rounded() and (by_eigenvalue := writer.by_eigenvalue()):
        return by_eigenvalue
    are_whole = all(entry.is_Integer and abs(entry) < 10**_MAX_WHOLE_DIGITS for entry in entries_of(rows))
    return grid(rows) if are_whole else None


def _note_branch(writer: Writer) -> None:
    solution = writer.solution
    if not writer.function.branch_arguments():
        return
    is_on_cut = solution.is_constant and any(solution.is_on_cut(x.factor) for x in writer.spectrum.spaces)
    if is_on_cut and solution.field.is_real:
        writer.sheet.say(
            "At an eigenvalue, a root or a logarithm is taken of a negative number. Its principal value, "
            "with angle ", sp.pi, ", is complex.",
        )  # fmt: skip
    else:
        writer.sheet.say("Roots and logarithms take their principal values.")
