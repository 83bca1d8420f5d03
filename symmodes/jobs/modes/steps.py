"""The derivation of the modes, and its answer."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import sympy as sp

from symmodes.algebra.certified import balls
from symmodes.algebra.expr.symbols import Alias
from symmodes.jobs.modes.coupling_steps import derive_coupling
from symmodes.jobs.modes.share_steps import Decomposition
from symmodes.jobs.modes.shares import with_decimal
from symmodes.jobs.modes.stability_steps import derive_stability, state_stability
from symmodes.jobs.modes.table import as_any_root, distinguishable, mode_name, tabulate
from symmodes.jobs.modes.traits import Traits
from symmodes.jobs.working.chain_table import derive_indices
from symmodes.jobs.working.eigenvalues import derive_eigenvalues, eigenvalue_name
from symmodes.jobs.working.modal_matrix import derive_basis
from symmodes.jobs.working.summaries import describe_closed_form, summarise_structure
from symmodes.trace.display import DIGITS
from symmodes.trace.formulas import Apply, Formula, Name, Quotient
from symmodes.trace.glossary import approximately
from symmodes.trace.recorder import claim, letter, listed, text, times
from symmodes.trace.sheet import LARGE, Sheet
from symmodes.trace.steps import Claim

if TYPE_CHECKING:
    from symmodes.jobs.modes.solution import Modes


def derive_modes(sheet: Sheet, solution: Modes) -> None:
    spectrum, modes = solution.spectrum, solution.traits(sheet.naming)
    basis = solution.basis(sheet.naming) if solution.needs_basis else None
    if basis is not None:
        derive_basis(sheet, basis)
    elif spectrum.order > LARGE:
        summarise_structure(sheet, spectrum)
    else:
        derive_eigenvalues(sheet, spectrum)
        derive_indices(sheet, spectrum)
    if spectrum.order <= LARGE:
        with sheet.step("The modes" if len(modes) > 1 else "The mode"):
            for mode in distinguishable(modes):
                _describe(sheet, mode)
    derive_coupling(sheet, solution, modes, basis)
    derive_stability(sheet, solution, modes)
    if solution.x0 is not None and basis is not None:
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
    behaviour = "of constant amplitude" if mode.behaviour == "periodic" else mode.behaviour
    words = [word for word in (mode.kind, behaviour) if word]
    sheet.say(
        subject,
        chain,
        " gives the constant " if functions == (1,) else " gives ",
        listed(functions),
        f". This mode is {' and '.join(words)}." if words else ".",
        _quantities(mode),
    )
    if not mode.is_anonymous:
        (_count_steps if mode.discrete else _measure)(sheet, mode, name)


def _quantities(mode: Traits) -> str:
    """What the equations that follow give. A discrete pair may have its angle defined before them."""
    if mode.is_anonymous or (mode.oscillates and mode.discrete):
        return ""
    if mode.oscillates:
        return " Its natural frequency, damping and period are"
    unit = ", in steps," if mode.discrete else ""
    return "" if mode.time_constant is None else f" Its time constant{unit} is"


def _numbered(stem: str, mode: Traits) -> str:
    return f"{stem}_{mode.pole.number}"


def _equation(mode: Traits, label: str, value: sp.Expr, *rule: Formula) -> Claim:
    """label = rule = value ≈ decimal, but for a value that would only spell the rule again."""
    if rule and (mode.pole.is_named or value.has(sp.re, sp.im, sp.I)) and not value.is_Rational:
        return claim(Name(label, rule[0]), *rule, *approximately(value, DIGITS))
    return claim(Name(label, value), *rule, value, *approximately(value, DIGITS))


def _measure(sheet: Sheet, mode: Traits, name: Formula) -> None:
    if mode.time_constant is not None:
        sheet.add(
            _equation(mode, _numbered("tau", mode), mode.time_constant, times(-1, Quotient(sp.S.One, name)))
        )
    elif mode.oscillates:
        natural, imag = Name(f"omega_n{mode.pole.number}", mode.modulus), Apply("im", name)
        is_upper = mode.pole.pair and mode.frequency == mode.pole.imag
        frequency = imag if is_upper else Apply("abs", imag)
        damping = times(-1, Quotient(Apply("re", name), natural))
        sheet.together([
            _equation(mode, natural.label, mode.modulus, Apply("abs", name)),
            _equation(mode, _numbered("zeta", mode), mode.damping, damping),
            _equation(mode, _numbered("T", mode), mode.period, Quotient(2 * sp.pi, frequency)),
        ])  # fmt: skip


def _count_steps(sheet: Sheet, mode: Traits, name: Formula) -> None:
    if mode.oscillates:
        exact = [] if mode.modulus.has(sp.Abs) and balls.is_constant(mode.modulus) else [mode.modulus]
        modulus = claim(Apply("abs", name), *exact, *approximately(mode.modulus, DIGITS))
        label, decimals = Name(_numbered("T", mode), mode.period), approximately(mode.period, DIGITS)
        if mode.pole.pair and isinstance(mode.pole.polar[1], Alias):  # the angle has been defined already
            sheet.say("Its modulus, and its period in steps, are")
            sheet.together([modulus, claim(label, mode.period, *decimals)])
            return
        angle = Name(_numbered("theta", mode), mode.angle)
        length = claim(label, Quotient(2 * sp.pi, angle), mode.period, *decimals)
        sheet.say("Its modulus, its angle for each step and its period in steps are")
        sheet.together([modulus, claim(angle, *with_decimal(mode.angle)), length])
    elif mode.time_constant is not None:
        rule = -1 / sp.log(sp.Abs(sp.Dummy("lambda")))
        remark = text("from ", claim(letter("tau"), rule, given=True)) if sheet.is_new("tau") else None
        sheet.add(replace(_equation(mode, _numbered("tau", mode), mode.time_constant), remark=remark))


def state_modes(sheet: Sheet, solution: Modes) -> None:
    modes = solution.traits(sheet.naming)
    tabulate(sheet, solution, modes)
    state_stability(sheet, solution)
    if solution.x0 is None:
        return
    if solution.spectrum.order <= LARGE:
        Decomposition(sheet, solution, modes, solution.basis(sheet.naming)).state()
    elif sheet.exact:
        for label, form in solution.shown_forms().items():
            sheet.claim(sheet.function(label, form), sheet.formula(form))
    else:
        describe_closed_form(sheet, "The free state", solution.closed_forms()["x"])
