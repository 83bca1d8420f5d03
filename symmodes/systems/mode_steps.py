"""The derivation of the modes, and its answer."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import sympy as sp

from symmodes.algebra import balls
from symmodes.algebra.symbols import Alias
from symmodes.spectral.basis_steps import derive_basis
from symmodes.spectral.chain_steps import derive_indices
from symmodes.spectral.polynomial_steps import derive_eigenvalues, eigenvalue_formula, eigenvalue_name
from symmodes.spectral.summary_steps import describe_closed_form, summarise_structure
from symmodes.systems.mode_coupling_steps import derive_coupling
from symmodes.systems.mode_share_steps import Decomposition
from symmodes.systems.mode_traits import Traits
from symmodes.systems.stability_steps import derive_stability, state_stability
from symmodes.trace.display import DIGITS
from symmodes.trace.formulas import Apply, Formula, Name, Quotient
from symmodes.trace.glossary import approximately, has_long_number
from symmodes.trace.recorder import claim, letter, listed, text, times
from symmodes.trace.sheet import LARGE, Sheet
from symmodes.trace.steps import Claim, Table, Text

if TYPE_CHECKING:
    from symmodes.systems.modes import Modes

_MAX_CELL_OPERATIONS = 4
_MAX_LISTED_ORDERS = 3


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
            for mode in modes:
                _describe(sheet, mode)
    derive_coupling(sheet, solution, modes, basis)
    derive_stability(sheet, solution, modes)
    if solution.x0 is not None and basis is not None:
        Decomposition(sheet, solution, modes, basis).derive()


def _describe(sheet: Sheet, mode: Traits) -> None:
    name, functions = eigenvalue_name(mode.pole), mode.functions(mode.space.index)
    subject = text("The pair of ", name) if mode.pole.pair else text("The eigenvalue ", name)
    chain = f", whose longest chain has length {mode.space.index}," if mode.space.index > 1 else ""
    what = f"the {mode.kind} mode" if mode.kind else "the mode"
    end = f", which is {mode.behaviour}." if mode.behaviour else "."
    sheet.say(subject, chain, f" gives {what} ", listed(functions), end)
    if mode.kind is not None or mode.place.is_real:
        (_count_steps if mode.discrete else _measure)(sheet, mode, name)


def _equation(label: str, value: sp.Expr, *middle: Formula) -> Claim:
    return claim(Name(label, value), *middle, value, *approximately(value, DIGITS))


def _measure(sheet: Sheet, mode: Traits, name: Formula) -> None:
    if mode.time_constant is not None:
        sheet.add(_equation("tau", mode.time_constant, times(-1, Quotient(sp.S.One, name))))
    elif mode.oscillates:
        natural, imag = Name("omega_n", mode.modulus), Apply("im", name)
        is_upper = mode.pole.pair and mode.frequency == mode.pole.imag
        height = [Quotient(2 * sp.pi, imag)] if is_upper else []
        sheet.together([
            _equation("omega_n", mode.modulus, Apply("abs", name)),
            _equation("zeta", mode.damping, times(-1, Quotient(Apply("re", name), natural))),
            _equation("T", mode.period, *height),
        ])  # fmt: skip


def _count_steps(sheet: Sheet, mode: Traits, name: Formula) -> None:
    if mode.time_constant is None and not mode.oscillates:
        return
    if sheet.is_new("times in steps"):
        size = sp.Abs(sp.Dummy("lambda"))
        sheet.say(
            "Times are counted in steps: a real mode has the time constant ",
            claim(letter("tau"), -1 / sp.log(size), given=True), ", and a pair at the angle ", letter("theta"),
            " has the period ", claim(letter("T"), Quotient(2 * sp.pi, letter("theta")), given=True), ".",
        )  # fmt: skip
    if mode.oscillates:
        modulus = claim(Apply("abs", name), mode.modulus, *approximately(mode.modulus, DIGITS))
        sheet.together([modulus, _equation("T", mode.period)])
    else:
        sheet.add(_equation("tau", mode.time_constant))


def state_modes(sheet: Sheet, solution: Modes) -> None:
    modes = solution.traits(sheet.naming)
    _tabulate(sheet, solution, modes)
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


def _number(sheet: Sheet, value: sp.Expr | None) -> Text | Claim:
    """Exact where that is short."""
    if value is None:
        return text()
    is_short = sp.count_ops(value) <= _MAX_CELL_OPERATIONS and not has_long_number([value])
    if sheet.exact or not balls.is_constant(value) or (is_short and not value.atoms(Alias)):
        return text(value)
    return claim(value, *approximately(value, DIGITS))


def _eigenvalue(mode: Traits) -> Text:
    if mode.pole.is_named:
        return text(mode.pole.value)
    return text(claim(eigenvalue_name(mode.pole), eigenvalue_formula(mode.pole)))


def _functions(mode: Traits, count: int | None) -> Text:
    if not count:
        return text("" if count is None else "none")
    if count <= _MAX_LISTED_ORDERS:
        return listed(mode.functions(count), ", ")
    return listed([*mode.functions(1), "…", *mode.functions_of_order(count - 1)], ", ")


def _yes(holds: bool) -> Text:
    return text("yes" if holds else "no")


def _tabulate(sheet: Sheet, solution: Modes, modes: Sequence[Traits]) -> None:
    """What each mode is, then its numbers and its couplings. A column that no mode needs is left out."""
    _table(sheet, [
        (text("eigenvalue"), [_eigenvalue(mode) for mode in modes]),
        (text("functions"), [_functions(mode, mode.space.index) for mode in modes]),
        (text("kind"), [text(mode.kind or "depends") for mode in modes]),
        (text("behaviour"), [text(mode.behaviour or "depends") for mode in modes]),
    ])  # fmt: skip
    numbers = {
        letter("tau"): "time_constant",
        letter("omega_n"): "natural_frequency",
        letter("zeta"): "damping",
    }
    if sheet.discrete:
        numbers = {Apply("abs", letter("lambda")): "modulus", letter("tau"): "time_constant"}
    columns = [(text("mode"), [text(eigenvalue_name(mode.pole)) for mode in modes])]
    for head, trait in (*numbers.items(), ("period", "period")):
        columns.append((text(head), [_number(sheet, getattr(mode, trait)) for mode in modes]))
    couplings = [mode.coupling for mode in modes]
    if solution.has_B:
        columns.append(
            (text("excitable"), [_yes(c.excitation is not None and c.excitation.passes) for c in couplings])
        )
    if solution.has_C:
        columns.append((text("observable"), [_yes(c.observation.passes) for c in couplings]))
    if solution.has_B and any(mode.space.algebraic > 1 for mode in modes):
        columns.append((text("in ", letter("W")), [_functions(m, m.coupling.surviving) for m in modes]))
    _table(sheet, columns)
    remarks = [
        *(["Each pair is listed by one of its two eigenvalues."] * any(mode.pole.pair for mode in modes)),
        *(["Times are in steps."] * (sheet.discrete and any(m.time_constant or m.period for m in modes))),
        *(
            ["Decimals are rounded."]
            * any(isinstance(c, Claim) and c.relations for _, cells in columns for c in cells)
        ),
    ]
    if remarks:
        sheet.say(" ".join(remarks))


def _table(sheet: Sheet, columns: Sequence[tuple[Text, Sequence[Text | Claim]]]) -> None:
    used = [(head, cells) for head, cells in columns if any(cell != text() for cell in cells)]
    if len(used) > 1:
        sheet.add(Table(tuple(head for head, _ in used), tuple(zip(*(cells for _, cells in used)))))
