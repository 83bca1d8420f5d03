"""The derivation of the transition matrix or of its first terms, and the answer."""

from __future__ import annotations

import sympy as sp

from symmodes.algebra.expr.symbols import Rows
from symmodes.algebra.modal.expressions import mode_function
from symmodes.algebra.modal.modal_sums import ModalSum
from symmodes.jobs.transition.properties import derive_properties
from symmodes.jobs.transition.solution import TransitionMatrix, first_powers
from symmodes.jobs.working.eigenvalues import derive_eigenvalues, matrix_name, state_eigenvalues
from symmodes.jobs.working.shapes import block_ranges
from symmodes.jobs.working.summaries import describe_modes, summarise_transition
from symmodes.jobs.working.vandermonde import MAX_SPELT_OUT, Vandermonde
from symmodes.trace.defined import Transition
from symmodes.trace.formulas import Diagonal, Formula, Identity, Name, Power, Quotient
from symmodes.trace.recorder import claim, counted, grid, plus, times
from symmodes.trace.sheet import LARGE, Sheet

_MAX_SHORT_BLOCK = 4


def _goal(solution: TransitionMatrix) -> Transition:
    return Transition(matrix_name(solution.spectrum), solution.rows, solution.given.time)


def derive_transition(sheet: Sheet, solution: TransitionMatrix) -> None:
    spectrum = solution.spectrum
    if solution.terms:
        _derive_terms(sheet, solution)
    if not solution.has_closed_form:
        if solution.needs_spectrum:
            derive_eigenvalues(sheet, spectrum)
    elif spectrum.order > LARGE:
        summarise_transition(sheet, spectrum)
    else:
        solution.method.record(sheet, _goal(solution))
        if solution.given.options.get("properties"):
            derive_properties(sheet, _goal(solution), solution.method.result)


def state_transition(sheet: Sheet, solution: TransitionMatrix) -> None:
    if solution.terms:
        _state_terms(sheet, solution)
    if solution.has_closed_form:
        _state_closed_form(sheet, solution)
    if sheet.is_asked("eigenvalues"):
        state_eigenvalues(sheet, solution.spectrum)


def _state_closed_form(sheet: Sheet, solution: TransitionMatrix) -> None:
    spectrum = solution.spectrum
    if spectrum.order <= LARGE:
        sheet.claim(_goal(solution), *sheet.closed(solution.method.result, both=True))
    elif sheet.exact:
        sheet.claim(_goal(solution), sheet.formula(solution.form))
    elif not _state_if_short(sheet, solution):
        describe_modes(sheet, solution.notation().notation(), (spectrum.order,) * 2, spectrum.minimal)
    (space, *others) = spectrum.spaces
    if sheet.discrete and not others and not space.factor[0]:
        start = claim(sheet.time, "≥", space.index, given=True)
        vanishing = claim(Power(matrix_name(spectrum), space.index), 0)
        sheet.say("As ", vanishing, ", ", solution.notation().notation(), " is zero for every ", start, ".")


def _state_if_short(sheet: Sheet, solution: TransitionMatrix) -> bool:
    """A large matrix has a short answer if its diagonal blocks are small, or its minimal polynomial is."""
    spectrum = solution.spectrum
    if any(sheet.naming.is_rounded(space.factor) for space in spectrum.spaces):
        return False
    blocks = block_ranges(spectrum.matrix)
    if max(map(len, blocks)) <= _MAX_SHORT_BLOCK:
        sheet.claim(_goal(solution), Diagonal(tuple(grid(_block(solution.rows, x)) for x in blocks)))
        return True
    system = Vandermonde(spectrum, is_minimal=True)
    if system.size > MAX_SPELT_OUT:
        return False
    coefficients = system.coefficients(sheet.time)
    forms = [coefficients.entry(i) for i in range(system.size)]
    unknowns = list(map(sheet.function, system.labels(sheet), forms))
    sheet.claim(_goal(solution), system.combination(unknowns))
    sheet.say("where")
    sheet.add(*(claim(name, *sheet.closed(form)) for name, form in zip(unknowns, forms)))
    return True


def _block(rows: Rows, places: range) -> Rows:
    return tuple(row[places.start : places.stop] for row in rows[places.start : places.stop])


def _power_names(solution: TransitionMatrix) -> list[Formula]:
    matrix = matrix_name(solution.spectrum)
    return [Identity(solution.spectrum.order), *(Power(matrix, i) for i in range(1, solution.terms))]


def _sum_of_terms(sheet: Sheet, solution: TransitionMatrix) -> Formula:
    terms = []
    for i, power in enumerate(_power_names(solution)):
        if sheet.discrete:
            terms.append(times(mode_function(sp.S.Zero, i, sheet.time), power))
        elif i < 2:
            terms.append(times(power, sheet.time**i))
        else:
            terms.append(times(power, Quotient(sheet.time**i, sp.factorial(i))))
    return plus(*terms)


def _is_too_large(sheet: Sheet, solution: TransitionMatrix) -> bool:
    return solution.spectrum.order > LARGE and not sheet.exact


def _derive_terms(sheet: Sheet, solution: TransitionMatrix) -> None:
    names, powers = _power_names(solution), first_powers(solution.spectrum.matrix, solution.terms)
    name = solution.notation().notation()
    with sheet.step("The first terms"):
        if sheet.discrete:
            sheet.say(
                "At each step ", name, " is the one before, times ", matrix_name(solution.spectrum), "."
            )
        else:
            index = sp.Dummy("i")
            term = times(
                Power(matrix_name(solution.spectrum), index), Quotient(sheet.time**index, sp.factorial(index))
            )
            sheet.say(
                "By definition, ",
                name,
                " is the sum of ",
                term,
                " from ",
                claim(index, 0, given=True),
                " on.",
            )
        if not _is_too_large(sheet, solution):
            higher = list(zip(names, powers))[2:]
            sheet.together(claim(power, *sheet.numbers(value, ())) for power, value in higher)


def _state_terms(sheet: Sheet, solution: TransitionMatrix) -> None:
    form: ModalSum = solution.series
    written = _sum_of_terms(sheet, solution)
    total, name = Name("S", written, sheet.time, sheet.discrete), solution.notation().notation()
    if sheet.discrete:
        sheet.say("Before step ", solution.terms, ", ", name, " equals")
    elif solution.terms == 1:
        sheet.say("The first term of ", name, " is")
    else:
        sheet.say(f"The first {counted(solution.terms, 'term')} of ", name, " add up to")
    if _is_too_large(sheet, solution):
        sheet.claim(total, written)
        sheet.say("Its entries are too many to print. Ask for them with --exact or as JSON.")
        return
    powers = first_powers(solution.spectrum.matrix, solution.terms)
    if any(sheet.is_heavy(power.to_rows()) for power in powers) and not sheet.field.parameters:
        terms = (
            times(mode_function(sp.S.Zero, i, sheet.time), sheet.numbers(x)[-1]) for i, x in enumerate(powers)
        )
        sheet.claim(total, written, "≈", plus(*terms))
    else:
        sheet.claim(total, written, sheet.formula(form))
