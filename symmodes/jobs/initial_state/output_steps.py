"""The derivation and the answer of an initial state that is found from the output."""

from __future__ import annotations

import sympy as sp

from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.modal.expressions import witness_rows
from symmodes.algebra.modal.modal_sums import ModalSum
from symmodes.jobs.initial_state.from_output import FromOutput, early_value
from symmodes.jobs.response.states import freedom_names, state_name, state_solutions
from symmodes.trace.formulas import Apply, Blocks, Formula, Grid, Name, Power, Substituted
from symmodes.trace.recorder import claim, grid, named, plus, times
from symmodes.trace.sheet import LARGE, Sheet

_MAX_WRITTEN_EQUATIONS = 4


def derive_from_output(sheet: Sheet, solution: FromOutput) -> None:
    x0 = state_name(sheet, solution.states.particular)
    with sheet.step("The first steps of the output" if sheet.discrete else "The output and its derivatives"):
        _equations(sheet, solution, x0)
    if solution.A.height <= LARGE:
        with sheet.step("Solve for ", x0):
            _solve(sheet, solution, x0)
    if solution.signal is not None:
        with sheet.step("The rest of the output"):
            what = "steps" if sheet.discrete else "derivatives"
            sheet.say(
                f"Later {what} tell no more of ", x0, ". From it the response is the given output throughout."
            )


def _early(sheet: Sheet, label: str, form: ModalSum | None, value: Matrix, index: int) -> Name:
    """y′(0) or y[1], and their like. SymPy differentiates for the check, apart from our own values."""
    if sheet.discrete or form is None:
        return Name(label, grid(value.to_rows()), sp.Integer(index), True)
    rows = witness_rows(form.with_parts(part for part in form.parts if not part.gated))
    slope = grid(tuple(tuple(sp.diff(x, sheet.time, index) for x in row) for row in rows))
    return Name(label, Substituted(slope, sheet.time, sp.S.Zero), sp.S.Zero, primes=index)


def _view(solution: FromOutput, power: int) -> Formula:
    """CAⁱ."""
    A, C = solution.names["A"], solution.names["C"]
    if power == 0:
        return C
    return times(C, A if power == 1 else Power(A, power))


def _equations(sheet: Sheet, solution: FromOutput, x0: Name) -> None:
    names, given = solution.names, solution.whole_input
    way = (
        "Step the state equation on from"
        if sheet.discrete
        else "Differentiate the output, put in the state equation, and take"
    )
    sheet.say(f"{way} ", claim(sheet.time, 0, given=True), ":")
    inputs = [early_value(given, i) for i in range(solution.count)]
    us = [_early(sheet, "u", given, value, i) for i, value in enumerate(inputs)]
    ys = [_early(sheet, "y", solution.signal, value, i) for i, value in enumerate(solution.outputs)]
    start: Formula = x0
    if not sheet.discrete and (weight := solution.input.impulses.get(sp.S.Zero)):
        start = plus(x0, times(names["B"], grid(weight.to_rows())))
    for i, y in enumerate(ys[:_MAX_WRITTEN_EQUATIONS]):
        terms = [times(_view(solution, i), start)]
        if solution.input:
            terms += [times(_view(solution, i - 1 - j), names["B"], us[j]) for j in range(i)]
            terms += [times(names["D"], us[i])] if solution.D else []
        sheet.claim(y, plus(*terms))
    sheet.say(
        "and so on. The given signals have" if len(ys) > _MAX_WRITTEN_EQUATIONS else "The given signals have"
    )
    used = solution.count if solution.D else solution.count - 1
    known = [*zip(ys, solution.outputs), *(zip(us[:used], inputs) if solution.input else ())]
    sheet.together(claim(name, *sheet.numbers(value)) for name, value in known)


def _solve(sheet: Sheet, solution: FromOutput, x0: Name) -> None:
    matrix, states = solution.matrix_of_equations, solution.states
    views, values = named("O", matrix), named("b", solution.free_values)
    moved = " with the input's terms moved to the right," if solution.input else ""
    sheet.say(f"Together,{moved} these are ", claim(times(views, x0), values), ", where")
    stack = Blocks(tuple((_view(solution, i),) for i in range(solution.count)))
    sheet.together([sheet.valued(views, stack), sheet.valued(values)])
    if matrix.height == matrix.width and not states.freedom.width:
        determinant = sheet.numbers(((sheet.field.to_sympy(matrix.det()),),))
        sheet.say("As ", claim(Apply("det", views), *determinant), " is not zero, there is one solution:")
        sheet.add(sheet.valued(x0, times(Power(views, -1), values)))
        return
    reduced = matrix.beside(solution.free_values).echelon.reduced.to_rows()
    if not sheet.is_heavy(reduced):
        sheet.claim(Blocks(((views, values),)), "~", Grid(reduced, (), (matrix.width,)))
    rank = claim(Apply("rank", views), matrix.width - states.freedom.width)
    if not states.freedom.width:
        sheet.say("As ", rank, ", the last column holds the one solution.")
        return
    sheet.say(
        "As ", rank, f" is less than {matrix.width}, the solution is free along the kernel of ", views, ":"
    )
    for name in freedom_names(states.freedom):
        sheet.together([sheet.valued(name), claim(times(views, name), 0)])


def state_from_output(sheet: Sheet, solution: FromOutput) -> None:
    why = "which these samples do not show" if solution.is_sampled else "which the output cannot show"
    state_solutions(sheet, solution.states, why)
