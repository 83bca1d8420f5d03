"""The wanted polynomial, the test that the poles can be placed, the gain, and the check."""

from __future__ import annotations

from collections import Counter

import sympy as sp

from symmodes.algebra.expr.symbols import entries_of
from symmodes.jobs.deciding.matrix_steps import Pair, derive_matrix, derive_rank, derive_unreached
from symmodes.jobs.deciding.wording import plainly, roots_in_words
from symmodes.jobs.designing.design import Design
from symmodes.jobs.designing.method_steps import closed_pencil, derive_gain
from symmodes.jobs.designing.solution import GainSolution
from symmodes.trace.display import powers_product
from symmodes.trace.formulas import Apply, Name, Quotient
from symmodes.trace.recorder import claim, listed, minus, named, plus, text
from symmodes.trace.sheet import LARGE, Sheet

_METHOD_NAMES = {
    "Ackermann": "Ackermann's formula",
    "Matching": "matching the coefficients",
    "Canonical": "way of the canonical form",
}


def wanted_name(sheet: Sheet, solution: GainSolution) -> Name:
    return Name("p_d", sheet.field.poly_to_sympy(solution.wanted, sheet.variable), sheet.variable)


def derive_wanted(sheet: Sheet, solution: GainSolution) -> None:
    name, poles = wanted_name(sheet, solution), Counter(entries_of(solution.given.rows.get("poles", ())))
    with sheet.step("Wanted polynomial"):
        if solution.wanted.degree() > LARGE and not sheet.exact:
            sheet.say(
                sp.Dummy("p_d"), f" is the monic polynomial with the {solution.wanted.degree()} given roots."
            )
            return
        if not poles:
            sheet.claim(name, name.value)
            return
        if solution.wanted.degree() == 1:
            sheet.say("The pole is to be ", *poles, ", so ", claim(name, name.value), ".")
            return
        factors = [
            (plus(sheet.variable, *sp.Add.make_args(-x)) if x != 0 else sheet.variable, n)
            for x, n in poles.items()
        ]
        sheet.say("The poles are to be ", listed(list(poles.elements())), ", so")
        sheet.claim(name, powers_product(factors), name.value)


def derive_design(sheet: Sheet, solution: GainSolution, pair: Pair) -> None:
    """From the rank test to the check. `pair` names the solution's `reach`."""
    design, reach, words = solution.design, solution.reach, solution.words
    gain, wanted = pair.named(solution.label, design.gain), wanted_name(sheet, solution)
    with sheet.step(words.noun.capitalize()):
        derive_matrix(sheet, pair)
        derive_rank(sheet, pair)
        if reach.rank == reach.order:
            sheet.say(f"The pair is {words.full}, so the poles can be placed anywhere.")
        else:
            derive_unreached(sheet, pair)
            fixed = roots_in_words(sheet, sheet.field, reach.fixed)
            sheet.say("No gain moves ", fixed, ". The poles that are asked for allow for that.")
    if reach.rank == 0:
        with sheet.step("The gain"):
            sheet.say("No gain has any effect, so we take ", claim(gain, 0), ".")
    elif not pair.is_shown:
        with sheet.step("The gain"):
            how = _METHOD_NAMES[type(design.method).__name__]
            sheet.say(f"It is found exactly, by {how}, and the polynomial that it gives is checked.")
        return
    elif reach.rank < reach.order:
        _derive_reached(sheet, design, pair, gain, wanted)
    else:
        _derive_controllable(sheet, design, pair, gain, wanted)
    with sheet.step("Check"):
        closed = words.turned(reach.A - reach.B @ design.gain)
        sheet.claim(minus(pair.A, pair.times(pair.B, gain)), *sheet.numbers(closed))
        sheet.claim(Apply("det", closed_pencil(sheet, pair, gain)), wanted.value, wanted)


def _derive_reached(sheet: Sheet, design: Design, pair: Pair, gain: Name, wanted: Name) -> None:
    words, field, variable = pair.words, sheet.field, sheet.variable
    part = Pair(words, design.reached, ("A_r", f"{words.port}_r", "M_r"))
    X, S = pair.named("X", design.basis), pair.named("S", design.selection)
    movable = Name("p_r", field.poly_to_sympy(design.movable, variable), variable)
    with sheet.step(f"The {words.full} part"):
        lines = "rows" if words.is_dual else "columns"
        sheet.say(
            f"The {lines} of ",
            X,
            " span those of ",
            pair.name,
            ", and ",
            S,
            " picks states to stand for them:",
        )
        sheet.together([sheet.valued(X), sheet.valued(S)])
        products = (pair.times(S, pair.A, X), pair.times(S, pair.B))
        sheet.together(sheet.valued(name, product) for name, product in zip((part.A, part.B), products))
        sheet.say("This part gets the poles that are not fixed:")
        sheet.claim(
            movable, Quotient(wanted, field.poly_to_sympy(design.reach.fixed, variable)), movable.value
        )
        if part.reach.B.width == 1:
            derive_matrix(sheet, part)
    own = part.named(f"{gain.label}_r", design.reached_gain)
    _derive_controllable(sheet, design, part, own, movable)
    with sheet.step("The gain of the whole system"):
        sheet.add(plainly(sheet, gain, pair.times(own, S)))


def _derive_controllable(sheet: Sheet, design: Design, pair: Pair, gain: Name, wanted: Name) -> None:
    if pair.reach.B.width == 1:
        derive_gain(sheet, pair, design.method, gain, wanted)
        return
    words, one = pair.words, design.one_input
    port = "output" if words.is_dual else "input"
    single = Pair(words, one.pair, ("A_0" if one.first else pair.A.label, words.port.lower(), "M"))
    mix, first = pair.named("v", one.mix), pair.named(f"{gain.label[0]}_0", one.first)
    with sheet.step(f"One {port} for all"):
        opening = f"With several {port}s, many gains give the same poles. "
        used = [str(i + 1) for i, weight in enumerate(one.mix.entries) if weight]
        if one.first:
            sheet.say(
                opening, f"No {port} makes the pair {words.full} alone, nor does their sum. A first gain ",
                first, f" joins their chains end to end, so that {port} {used[0]} does:",
            )  # fmt: skip
            sheet.add(sheet.valued(first))
            sheet.add(sheet.valued(single.A, minus(pair.A, pair.times(pair.B, first))))
        else:
            chosen = (
                text(f"{port} {used[0]}") if len(used) == 1 else text(f"the sum of {port}s ", listed(used))
            )
            sheet.say(opening, "We use only ", chosen, f", which makes the pair {words.full} by itself:")
        sheet.together([sheet.valued(mix), sheet.valued(single.B, pair.times(pair.B, mix))])
        derive_matrix(sheet, single)
        derive_rank(sheet, single)
    row = pair.named(gain.label[0].lower(), design.method.gain)
    derive_gain(sheet, single, design.method, row, wanted)
    with sheet.step(f"The gain of all the {port}s"):
        product = pair.times(mix, row)
        sheet.add(plainly(sheet, gain, plus(first, product) if one.first else product))


def state_gain(sheet: Sheet, solution: GainSolution) -> None:
    """The parts that the two jobs share."""
    if sheet.is_asked("polynomial"):
        name = wanted_name(sheet, solution)
        sheet.claim(name, name.value)
    if sheet.wants(solution.label):
        sheet.add(plainly(sheet, named(solution.label, solution.gain)))
