"""The steps to the stability verdict, or to the conditions for stability."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp

from symmodes.algebra.cases.facts import Facts
from symmodes.algebra.certified import balls
from symmodes.jobs.deciding.wording import in_words
from symmodes.jobs.modes.solution import Modes
from symmodes.jobs.modes.traits import Traits
from symmodes.jobs.stability.tables import derive_test
from symmodes.jobs.working.eigenvalues import eigenvalue_name
from symmodes.spectral.stability.criteria import Criterion, positivity_conditions
from symmodes.spectral.stability.families import Family
from symmodes.trace.display import DIGITS
from symmodes.trace.formulas import Apply, Formula, Name
from symmodes.trace.glossary import approximately, has_long_number
from symmodes.trace.recorder import claim, letter, listed, text, times
from symmodes.trace.sheet import LARGE, Sheet
from symmodes.trace.steps import Claim, Text


def derive_stability(sheet: Sheet, solution: Modes, modes: Sequence[Traits]) -> None:
    with sheet.step("Stability"):
        inside = claim(_growth(sheet, letter("lambda")), "<", int(sheet.discrete), given=True)
        sheet.explain("A mode converges when ", inside, ".")
        placed = {mode: _placed(sheet, mode) for mode in modes if solution.spectrum.order <= LARGE}
        sheet.together(filter(None, placed.values()))
        for family in solution.families:
            mine = [mode for mode in modes if mode.space is family.space]
            if family.is_constant:
                _symmetry(sheet, family, mine)
            elif family.space.degree > 1 and not family.is_opaque and not all(map(placed.get, mine)):
                _test(sheet, family, solution.facts)
        if solution.stability is None:
            _gather(sheet, solution)
        else:
            sheet.say(_reason(sheet, solution, modes), f", so the system is {solution.stability}.")


def _growth(sheet: Sheet, eigenvalue: Formula) -> Formula:
    return Apply("abs" if sheet.discrete else "re", eigenvalue)


def _boundary(sheet: Sheet) -> str:
    return "the unit circle" if sheet.discrete else "the imaginary axis"


def _placed(sheet: Sheet, mode: Traits) -> Claim | None:
    """Re λ or |λ| against the boundary, where that can be read from the eigenvalue itself."""
    if len(mode.place.growth) > 1 or mode.is_anonymous:
        return None
    left, edge = _growth(sheet, eigenvalue_name(mode.pole)), sp.Integer(sheet.discrete)
    value, (sign,) = mode.modulus if sheet.discrete else mode.real, mode.place.growth
    if not sign:
        return claim(left, edge)
    if (
        mode.pole.is_named
        or (value.has(sp.re, sp.Abs) and balls.is_constant(value))
        or has_long_number([value])
    ):
        rounded = approximately(value, DIGITS)
        return claim(left, *rounded) if rounded else None
    if mode.facts.signs(value - edge) != {sign}:
        return None
    return claim(left, value, "<" if sign < 0 else ">", edge)


def _symmetry(sheet: Sheet, family: Family, modes: Sequence[Traits]) -> None:
    """Why a root that is known only by its decimals is exactly on the boundary."""
    names = [mode.pole.value for mode in modes if mode.is_on_boundary and mode.pole.is_named]
    if not names:
        return
    poly, variable = sheet.glossary.polynomial_name(family.space.factor), sheet.variable
    if sheet.field.is_real:
        point = 1 / variable if sheet.discrete else -variable
        image = Name(
            poly.label,
            sheet.field.poly_to_sympy(family.space.factor, variable).xreplace({variable: point}),
            point,
        )
        scale = variable**family.space.degree if sheet.discrete else 1
        opening = text("As ", claim(times(scale, image), poly), ", the roots of ", poly)
    else:
        opening = text("The roots that ", poly, " shares with its mirror image")
    sheet.say(
        opening, f" are symmetric about {_boundary(sheet)}. Certified bounds show that no other root is "
        "near the mirror image of ", listed(names, " or "), ", so ",
        "each is" if len(names) > 1 else "it is", f" its own image, and lies exactly on {_boundary(sheet)}.",
    )  # fmt: skip


def _names(modes: Sequence[Traits]) -> Text:
    return listed([eigenvalue_name(mode.pole) for mode in modes])


def _reason(sheet: Sheet, solution: Modes, modes: Sequence[Traits]) -> Text:
    edge = [mode for mode in modes if mode.is_on_boundary]
    if solution.stability == "asymptotically stable":
        return text("Every mode converges")
    if solution.stability == "marginally stable":
        verb = "lies" if len(edge) == 1 else "lie"
        others = ""
        if rest := len(modes) - len(edge):
            others = ", and the other mode converges" if rest == 1 else ", and the other modes converge"
        where = f" {verb} on {_boundary(sheet)} with no chain longer than 1{others}"
        return text("Here ", _names(edge), where)
    if beyond := [mode for mode in modes if mode.behaviour == "divergent" and not mode.is_on_boundary]:
        if len(beyond) == 1:
            return text("The mode of ", _names(beyond), " diverges")
        return text("The modes of ", _names(beyond), " diverge")
    if chained := [mode for mode in edge if mode.space.index > 1]:
        name = eigenvalue_name(chained[0].pole)
        where = f" lies on {_boundary(sheet)}, its chain brings a factor that grows with "
        return text("Although ", name, where, sheet.time)
    return text("No values of the parameters here keep every mode bounded")


def _polynomial(sheet: Sheet, test: Criterion) -> sp.Expr:
    return test.field.poly_to_sympy(test.poly, sheet.variable)


def _test(sheet: Sheet, family: Family, facts: Facts) -> None:
    test = family.criterion
    if test.degree > family.space.degree:
        sheet.say("A complex factor is tested together with its conjugate, whose roots are just as stable.")
    if test.is_symmetric:
        how = "its derivative" if sheet.discrete else "its sum with its derivative"
        sheet.say(
            "The roots of ", _polynomial(sheet, test), f" are symmetric about {_boundary(sheet)}, so they "
            f"cannot all converge. They all lie on it exactly when {how} passes the test for stability.",
        )  # fmt: skip
        test = test.auxiliary()
    derive_test(sheet, test.field, test.poly)
    if test.passes(facts):
        sheet.say("That is so here.")


def _all_of(conditions: Sequence[sp.Basic]) -> Text:
    return in_words(sp.And(*conditions, evaluate=False))


def _gather(sheet: Sheet, solution: Modes) -> None:
    """Each factor's conditions, where there are several factors; then all of them together."""
    moving = solution.tested_families
    for family in moving if len(moving) > 1 else ():
        needs = positivity_conditions(family.criterion.margins, solution.assumed)
        if needs and sp.false not in needs:
            poles = sheet.naming.poles(family.space.factor)
            names = listed([eigenvalue_name(pole) for pole in poles])
            sheet.say("For ", names, " this needs ", _all_of(needs), ".")
    state_stability(sheet, solution, "So the")


def state_stability(sheet: Sheet, solution: Modes, opening: str = "The") -> None:
    if solution.stability is not None:
        sheet.say(f"{opening} system is {solution.stability}.")
    elif sp.false not in (needs := solution.stability_conditions):
        conditions = _all_of(needs)
        sheet.say(f"{opening} system is asymptotically stable exactly when ", conditions, ".")
    else:
        needs = solution.marginal_conditions
        more = (
            text(" It is marginally stable if ", _all_of(needs), ".")
            if needs and sp.false not in needs
            else ""
        )
        sheet.say(f"{opening} system cannot be asymptotically stable.", more)
