"""The derivation of the modes, and its answer."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import sympy as sp

from symmodes.algebra.certified import balls
from symmodes.algebra.expr.symbols import Alias
from symmodes.jobs.modes.coupling_steps import derive_coupling, state_coupling
from symmodes.jobs.modes.share_steps import Decomposition
from symmodes.jobs.modes.solution import Modes
from symmodes.jobs.modes.stability_steps import derive_stability, state_stability
from symmodes.jobs.modes.table import as_any_root, distinguishable, mode_name, shows_time_constant, tabulate
from symmodes.jobs.modes.traits import Traits
from symmodes.jobs.response.answer import state_form
from symmodes.jobs.response.weights import (
    in_decimals,
    with_decimal,
)
from symmodes.jobs.stability.range_steps import derive_ranges, state_ranges
from symmodes.jobs.working.chain_table import derive_indices
from symmodes.jobs.working.chains import derive_chains, vector_names
from symmodes.jobs.working.eigenvalues import derive_eigenvalues, eigenvalue_name
from symmodes.jobs.working.modal_matrix import derive_basis
from symmodes.jobs.working.summaries import summarise_structure
from symmodes.trace.display import DIGITS
from symmodes.trace.formulas import Apply, Formula, Grid, Name, Quotient
from symmodes.trace.glossary import approximately
from symmodes.trace.recorder import claim, letter, listed, text, times
from symmodes.trace.sheet import LARGE, Sheet
from symmodes.trace.steps import Claim

_TRAITS = ("kind", "behaviour", "time_constant", "natural_frequency", "damping", "period")


def derive_modes(sheet: Sheet, solution: Modes) -> None:
    if solution.is_verdict_alone:
        derive_ranges(sheet, solution.ranges)
        return
    spectrum, modes = solution.spectrum, solution.traits(sheet.naming)
    basis = solution.basis(sheet.naming) if solution.needs_basis else None
    is_coupled = solution.shows_motion or solution.shows_excitable or solution.shows_observable
    if spectrum.order > LARGE:
        summarise_structure(sheet, spectrum)
    elif basis is not None and is_coupled:
        derive_basis(sheet, basis)
    else:
        derive_eigenvalues(sheet, spectrum)
        if basis is not None:
            derive_chains(sheet, basis)
        elif sheet.wants("kind", "behaviour", "stability"):
            derive_indices(sheet, spectrum)
    if spectrum.order <= LARGE and sheet.wants(*_TRAITS):
        with sheet.step("The modes" if len(modes) > 1 else "The mode"):
            for mode in distinguishable(modes):
                _describe(sheet, mode)
    derive_coupling(sheet, solution, modes, basis)
    if sheet.wants("stability"):
        derive_stability(sheet, solution, modes)
    if solution.shows_motion and basis is not None:
        Decomposition(sheet, solution, modes, basis).derive()


def _describe(sheet: Sheet, mode: Traits) -> None:
    name, functions = eigenvalue_name(mode.pole), mode.functions(mode.space.index)
    subject = text("The eigenvalue ", name)
    if mode.is_anonymous:
        subject = text("At ", mode_name(sheet, mode), ", the eigenvalue ", as_any_root(sheet, mode, name))
        functions = tuple(as_any_root(sheet, mode, function) for function in functions)
    elif mode.pole.pair:
        subject = text("The pair ", name, ", ", eigenvalue_name(mode.pole, lower=True))
    chain = f", whose longest chain has length {mode.space.index}," if mode.space.index > 1 else ""
    behaviour = "periodic, that is, of constant amplitude" if mode.behaviour == "periodic" else mode.behaviour
    words = [word for word in (mode.kind, behaviour) if word]
    called = f", the {mode.name}," if mode.name else ""
    claims = [] if mode.is_anonymous else list(_numbers(sheet, mode, name))
    sheet.say(
        subject, chain, " gives the constant " if functions == (1,) else " gives ", listed(functions),
        f". This mode{called} is {' and '.join(words)}" if words else "", ", with" if claims else ".",
    )  # fmt: skip
    sheet.together(claims)


def _numbered(stem: str, mode: Traits) -> str:
    return f"{stem}_{mode.pole.number}"


def _equation(mode: Traits, label: str, value: sp.Expr, *rule: Formula) -> Claim:
    """label = rule = value ≈ decimal, but for a value that would only spell the rule again."""
    if rule and (mode.pole.is_named or value.has(sp.re, sp.im, sp.I)) and not value.is_Rational:
        return claim(Name(label, rule[0]), *rule, *approximately(value, DIGITS))
    return claim(Name(label, value), *rule, value, *in_decimals(value))


def _numbers(sheet: Sheet, mode: Traits, name: Formula) -> Iterator[Claim]:
    """The equations for the time constant of a real mode, or the frequencies and the period of a pair."""
    if shows_time_constant(sheet, mode):
        if sheet.discrete:
            rule = -1 / sp.log(sp.Abs(sp.Dummy("lambda")))
            remark = (
                text("steps, from ", claim(letter("tau"), rule, given=True)) if sheet.is_new("tau") else None
            )
            yield replace(_equation(mode, _numbered("tau", mode), mode.time_constant), remark=remark)
        else:
            yield _equation(
                mode, _numbered("tau", mode), mode.time_constant, times(-1, Quotient(sp.S.One, name))
            )
    if mode.oscillates and sheet.wants("natural_frequency", "damping", "period"):
        yield from _turns(sheet, mode, name) if sheet.discrete else _frequencies(sheet, mode, name)


def _frequencies(sheet: Sheet, mode: Traits, name: Formula) -> Iterator[Claim]:
    natural, imag = Name(f"omega_n{mode.pole.number}", mode.modulus), Apply("im", name)
    if sheet.wants("natural_frequency", "damping"):
        yield _equation(mode, natural.label, mode.modulus, Apply("abs", name))
    if sheet.wants("damping"):
        yield _equation(
            mode, _numbered("zeta", mode), mode.damping, times(-1, Quotient(Apply("re", name), natural))
        )
    if sheet.wants("period"):
        frequency = imag if mode.pole.pair and mode.frequency == mode.pole.imag else Apply("abs", imag)
        yield _equation(mode, _numbered("T", mode), mode.period, Quotient(2 * sp.pi, frequency))


def _turns(sheet: Sheet, mode: Traits, name: Formula) -> Iterator[Claim]:
    """A discrete pair's modulus, its angle for each step, and its period in steps."""
    label, decimals = Name(_numbered("T", mode), mode.period), approximately(mode.period, DIGITS)
    if not isinstance(mode.modulus, Alias):  # or it has been defined already, and so for the angle
        exact = [] if mode.modulus.has(sp.Abs) and balls.is_constant(mode.modulus) else [mode.modulus]
        yield claim(Apply("abs", name), *exact, *approximately(mode.modulus, DIGITS))
    if mode.pole.pair and isinstance(mode.pole.polar[1], Alias):
        yield claim(label, mode.period, *decimals, remark="steps")
    else:
        angle = Name(_numbered("theta", mode), mode.angle)
        yield claim(angle, *with_decimal(mode.angle))
        yield claim(label, Quotient(2 * sp.pi, angle), mode.period, *decimals, remark="steps")
    if sheet.is_asked("natural_frequency", "damping"):
        natural = Name(f"omega_n{mode.pole.number}", mode.natural_frequency)
        remark = text("the modulus of ", sp.log(sp.Dummy("lambda")))
        yield replace(_equation(mode, natural.label, mode.natural_frequency), remark=remark)
        yield _equation(mode, _numbered("zeta", mode), mode.damping, Quotient(mode.decay, natural))


def state_modes(sheet: Sheet, solution: Modes) -> None:
    if solution.is_verdict_alone:
        state_ranges(sheet, solution.ranges)
        return
    modes = solution.traits(sheet.naming)
    tabulate(sheet, solution, modes)
    _state_missing(sheet, modes)
    if sheet.is_asked("eigenvectors"):
        _state_eigenvectors(sheet, solution)
    state_coupling(sheet, solution, modes)
    if sheet.wants("stability"):
        state_stability(sheet, solution)
    if not solution.shows_motion:
        return
    if solution.spectrum.order <= LARGE:
        Decomposition(sheet, solution, modes, solution.basis(sheet.naming)).state()
        return
    for label, form in solution.shown_forms().items():
        state_form(sheet, letter(label, sheet.time), form, solution.spectrum.order)


def _state_missing(sheet: Sheet, modes: Sequence[Traits]) -> None:
    """Says so where a number was asked for that no mode has."""
    asked = [part for part in _TRAITS[2:] if sheet.is_asked(part)]
    if missing := [part.replace("_", " ") for part in asked if all(getattr(x, part) is None for x in modes)]:
        owner = "a real mode that grows or decays" if missing[0] == "time constant" else "an oscillation"
        sheet.say("No mode here has a ", listed(missing, " or "), f": that takes {owner}.")


def _state_eigenvectors(sheet: Sheet, solution: Modes) -> None:
    basis = solution.basis(sheet.naming)
    for block, names in vector_names(basis).items():
        rows = tuple((entry,) for entry in block.vector(block.chain.vectors[0]))
        remark = text("for ", eigenvalue_name(block.pole), ", with its conjugate" if block.real else "")
        sheet.claim(Name(names[0].label, Grid(rows)), *sheet.numbers(rows), remark=remark)
