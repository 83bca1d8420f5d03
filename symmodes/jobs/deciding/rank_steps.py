"""The derivation and the answer of a rank test."""

from __future__ import annotations

import sympy as sp

from symmodes.algebra.linear.polynomials import Poly
from symmodes.algebra.tower.entry_field import field_of
from symmodes.errors import InputError
from symmodes.jobs.deciding.matrix_steps import Pair, derive_matrix, derive_rank, derive_unreached
from symmodes.jobs.deciding.rank_test import RankVerdict
from symmodes.jobs.deciding.wording import (
    MAX_TABLE_ROWS,
    eigenvalues_in_words,
    in_words,
    inside_of,
    placed_poles,
    roots_in_words,
    state_gaps,
    state_rounded,
    verdict_in_words,
    where_cell,
)
from symmodes.spectral.regions.region import Region
from symmodes.spectral.regions.strata import Stratum
from symmodes.trace.formulas import Apply
from symmodes.trace.recorder import counted, letter, listed, minus, text
from symmodes.trace.sheet import LARGE, Sheet
from symmodes.trace.steps import Table, Text


def derive_rank_test(sheet: Sheet, solution: RankVerdict) -> None:
    words, pair = solution.words, Pair(solution.words, solution.reach)
    with sheet.step(f"{words.noun.capitalize()} matrix"):
        if words.is_dual and not solution.has_output:
            sheet.say("The output is the whole state, so ", letter("C"), " is the identity.")
        derive_matrix(sheet, pair)
        if sheet.ask != ("matrix",):
            _derive_verdict(sheet, solution, pair)
    if not solution.needs_fixed:
        return
    if solution.ranges.controllable.is_always:
        if sheet.ask:
            with sheet.step(f"{words.hidden.capitalize()} eigenvalues"):
                sheet.say(f"The system is {words.full}, so it has none.")
        return
    with sheet.step(f"{words.hidden.capitalize()} eigenvalues"):
        if sheet.field.parameters:
            _derive_strata(sheet, solution, pair)
        else:
            derive_unreached(sheet, pair)
    for part in _further_parts(sheet, solution):
        _derive_further(sheet, solution, part)


def _derive_verdict(sheet: Sheet, solution: RankVerdict, pair: Pair) -> None:
    decision, reach = solution.ranges.controllable, solution.reach
    if sheet.field.parameters and reach.B.width > 1 and pair.is_shown:
        _derive_minors(sheet, solution, pair)
    else:
        derive_rank(sheet, pair)
    if sheet.wants(*solution.words.adjectives):
        order, word = f"{reach.order}, the number of states", solution.words.full
        if decision.is_always:
            sheet.say(f"The rank is {order}, so the system is {word}.")
        elif decision.is_never:
            sheet.say(f"The rank is less than {order}, so the system is not {word}.")
        else:
            sheet.say(
                f"For the system to be {word}, the rank must be {order}. That needs ",
                in_words(decision.boolean),
                ".",
            )


def _derive_minors(sheet: Sheet, solution: RankVerdict, pair: Pair) -> None:
    reach, facts = solution.reach, solution.given.setting.facts
    lines = "rows" if solution.words.is_dual else "columns"
    if not reach.has_few_minors:
        sheet.say("Elimination, with each pivot taken as zero and as not zero in turn, gives its rank.")
        return
    minors = [(columns, sheet.field.to_sympy(minor)) for columns, minor in reach.minors() if minor]
    if not minors:
        sheet.say(f"Every minor of order {reach.order} is zero.")
        return
    if certain := [item for item in minors if 0 not in facts.signs(item[1])]:
        minors = certain[:1]
        sheet.say(f"One minor of order {reach.order} is never zero:")
    else:
        sheet.say(
            f"It has full rank when one of these minors is not zero. The other {lines} add nothing: "
            f"once one depends on those before it, so does its product with ", pair.A, "."
        )  # fmt: skip
    for columns, value in minors:
        minor = Apply("det", pair.grid(reach.matrix.take_columns(columns)))
        sheet.claim(minor, value, remark=text(f"({lines} ", listed([str(j + 1) for j in columns]), ")"))


def _further_parts(sheet: Sheet, solution: RankVerdict) -> list[str]:
    """In continuous time, null controllable is only another word for controllable."""
    parts = [part for part in list(solution.words.adjectives)[1:] if sheet.wants(part)]
    return [part for part in parts if part != "null_controllable" or sheet.discrete or sheet.is_asked(part)]


def _fixed_regions(solution: RankVerdict) -> list[tuple[Stratum, Poly, Region]]:
    """Strata with fixed eigenvalues. One that only continues a more general one is joined to it."""
    rows: list[tuple[Stratum, Poly, Region]] = []
    for stratum, fixed in solution.ranges.strata.results:
        if fixed.degree() == 0:
            continue
        place = next((i for i, row in enumerate(rows) if _continues(row[0], row[1], stratum, fixed)), None)
        if place is None:
            rows.append((stratum, fixed, stratum.region))
        else:
            rows[place] = (*rows[place][:2], rows[place][2] | stratum.region)
    return sorted(rows, key=lambda row: row[1].degree())


def _continues(general: Stratum, poly: Poly, special: Stratum, own: Poly) -> bool:
    if poly.degree() != own.degree():
        return False
    pairs = zip(poly.coeffs(), own.coeffs())
    gaps = [general.field.to_sympy(a).xreplace(special.values) - special.field.to_sympy(b) for a, b in pairs]
    if any(gap.has(sp.nan, sp.zoo) for gap in gaps):
        return False
    return not any(map(field_of(gaps).convert, gaps))


def _fixed_table(sheet: Sheet, solution: RankVerdict) -> Table | None:
    """None where it would be too long, or where the strata are those of the real form of a complex system."""
    if not sheet.field.is_real or len(solution.ranges.strata.results) > 8 * MAX_TABLE_ROWS:
        return None
    if not 0 < len(regions := _fixed_regions(solution)) <= MAX_TABLE_ROWS:
        return None
    rows = []
    for stratum, fixed, region in regions:
        rank = text(solution.reach.order - fixed.degree())
        rows.append((where_cell(region), rank, roots_in_words(sheet, stratum.field, fixed)))
    return Table((text("where"), text("rank"), text(f"{solution.words.hidden} eigenvalues")), tuple(rows))


def _derive_strata(sheet: Sheet, solution: RankVerdict, pair: Pair) -> None:
    sheet.say(
        "They are the values of ", pair.eigenvalue, " at which ", pair.pencil(pair.eigenvalue),
        " loses rank. Counted with multiplicity, there are ",
        minus(pair.reach.order, Apply("rank", pair.name)), " of them.",
    )  # fmt: skip
    if table := _fixed_table(sheet, solution):
        sheet.add(table)
    else:
        sheet.say("To see them at some values of the parameters, give those with --subs.")


def _derive_further(sheet: Sheet, solution: RankVerdict, part: str) -> None:
    words, decision = solution.words, solution.decision(part)
    adjective = words.adjectives[part]
    with sheet.step(f"Is it {adjective}?"):
        if part == words.stable_enough:
            sheet.say(f"It is when every {words.hidden} eigenvalue lies {inside_of(sheet.discrete)}.")
        elif sheet.discrete:
            sheet.say(f"Every state can be brought to 0 when every {words.hidden} eigenvalue is 0.")
        else:
            sheet.say("In continuous time, no motion reaches 0 by itself, so this is controllability again.")
        is_few = solution.reach.fixed.degree() <= LARGE
        if part == words.stable_enough and decision.is_never and not sheet.field.parameters and is_few:
            placed = placed_poles(sheet, solution.spectrum, solution.fixed_factors)
            blamed = [(space, pole) for space, pole, side in placed if side >= 0]
            sheet.say("The ", eigenvalues_in_words(blamed, ("does", "do")), " not.")
        sheet.say(verdict_in_words(decision, adjective, "So the system"))
        state_rounded(sheet, decision)


def state_rank_test(sheet: Sheet, solution: RankVerdict) -> None:
    words, reach = solution.words, solution.reach
    pair = Pair(words, reach)
    if sheet.is_asked("matrix"):
        sheet.claim(pair.named(words.matrix, reach.matrix), *sheet.numbers(solution.matrix_rows, ()))
    if sheet.is_asked("determinant"):
        if reach.B.width > 1:
            raise InputError(
                f"The {words.noun} matrix is not square, so it has no determinant. Ask for rank."
            )
        sheet.claim(
            Apply("det", pair.named(words.matrix, reach.matrix)), sheet.field.to_sympy(reach.determinant)
        )
    if sheet.is_asked("rank"):
        general = " at general values of the parameters" if _varies(solution) else ""
        sheet.say(f"The rank of the {words.noun} matrix is {reach.rank}{general}.")
    if words.is_dual and not solution.has_output:
        sheet.say("The output is the whole state, since no other was given.")
    subject = "The system"
    for part in [words.full] if sheet.wants(words.full) else []:
        sheet.say(verdict_in_words(solution.decision(part), words.adjectives[part], subject))
        subject = "It"
    if sheet.ask or not solution.ranges.controllable.is_always:
        for part in _further_parts(sheet, solution):
            sheet.say(verdict_in_words(solution.decision(part), words.adjectives[part], subject))
            subject = "It"
    if sheet.is_asked("fixed") or (not sheet.ask and reach.fixed.degree()):
        sheet.say(_fixed_in_words(sheet, solution))
    state_gaps(sheet, solution.not_covered)


def _varies(solution: RankVerdict) -> bool:
    return bool(solution.field.parameters) and len(solution.ranges.strata.results) > 1


def _fixed_in_words(sheet: Sheet, solution: RankVerdict) -> Text:
    fixed, noun = solution.reach.fixed, f"{solution.words.hidden} eigenvalue"
    opening = "At general values of the parameters, the" if _varies(solution) else "The"
    if fixed.degree() == 0:
        return text(f"{opening} system has no {noun}.")
    if not sheet.exact and max(factor.degree() for factor, _ in solution.fixed_factors) > LARGE:
        return text(f"{opening} system has {counted(fixed.degree(), noun)}, which JSON lists.")
    subject = f"{noun} is" if fixed.degree() == 1 else f"{noun}s are"
    return text(f"{opening} {subject} ", roots_in_words(sheet, sheet.field, fixed), ".")
