"""Which parameter cases a document solves, and which it only lists.

The general case is derived. The regimes that a course names follow, and then special cases if they are
few, for as long as the document stays short: with their steps if there is room, or else with their
answers alone. A case that is only listed is never solved.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import sympy as sp

from symmodes.algebra.cases.splitting import Gap
from symmodes.kinds import CaseChoice
from symmodes.solving.lengths import lines_of
from symmodes.solving.one_case import Detail, case_section, regime_of
from symmodes.solving.outcome import Outcome
from symmodes.solving.references import are_alike
from symmodes.trace.steps import Section

_MOST_CASES, _MOST_REGIMES, _MOST_SPECIAL = 4, 3, 2
_ROOM = 200
"""In lines, as `lines_of` counts them."""
_EXTRA_FOR_REGIMES = 100
"""The further lines that are allowed for the cases that a course names."""
_NEW_SHARE = 0.7
"""About so much of a later case's working differs from the first's."""
_FRAME = 8
"""The lines of a case's heading and of its box."""


@dataclass(frozen=True)
class Shown:
    """A case as it is written. Its answer holds in the `twins` too, which differ only by a sign or so."""

    case: Outcome
    section: Section
    twins: tuple[Outcome, ...] = ()


@dataclass(frozen=True)
class Selection:
    shown: Sequence[Shown]
    listed: Sequence[tuple[sp.Rel, ...]] = ()
    gaps: Sequence[Gap] = ()


def selection(outcome: Outcome, choice: CaseChoice, detail: Detail, is_concluded: bool) -> Selection:
    """Where a conclusion for all parameter values stands first, no special case is solved unasked."""
    if choice == "all":
        return Selection(
            [Shown(case, case_section(case, detail)) for case in outcome.cases], (), outcome.gaps
        )
    first = Shown(outcome, case_section(outcome, detail))
    if choice == "general" or outcome.is_one_case or not outcome.problem.parameters:
        return Selection([first])
    shown, count = [first], 1
    special_left = 0 if is_concluded else _MOST_SPECIAL
    first_length, answer_length = _length(first.section), lines_of(first.section.answer) + _FRAME
    room = _ROOM - first_length
    with_steps = None
    # Each case of a sampled system is as dear as the first.
    while outcome.problem.continuous is None and (waiting := outcome.waiting(count)):
        is_regime = waiting[0].is_side and count < _MOST_REGIMES
        special = sum(not region.is_side for region in waiting)
        is_few = count + len(waiting) <= _MOST_CASES and special <= special_left
        is_owed = is_regime and regime_of(outcome) is not None
        needed = answer_length - (_EXTRA_FOR_REGIMES if is_owed else 0)
        if not (is_regime or is_few) or room <= needed:
            break
        if with_steps is None:  # decided once, so that like cases are treated alike
            with_steps = room > min(len(waiting), _MOST_CASES - 1) * _NEW_SHARE * first_length
        case = outcome.found(count + 1)
        count += 1
        if not waiting[0].is_side:
            special_left -= 1
        if case is None:
            break
        room -= _add(shown, case, replace(detail, with_steps=detail.with_steps and with_steps and room > 0))
    shown[1:] = sorted(shown[1:], key=lambda each: len(each.case.case.setting.values))
    listed = [region.conditions for region in outcome.waiting(count)]
    return Selection(shown, list(dict.fromkeys(listed)), outcome.gaps_before(count))


def _length(section: Section) -> float:
    return _FRAME + lines_of((*section.intro, *section.steps, *section.answer))


def _add(shown: list[Shown], case: Outcome, detail: Detail) -> float:
    """Adds a case, or joins it to one that has the same answer. Gives the lines that this takes."""
    section = case_section(case, detail)
    for place, earlier in enumerate(shown):
        if are_alike(earlier.section.answer, section.answer):
            identities = (*earlier.section.identities, *section.identities)
            shown[place] = Shown(
                earlier.case, replace(earlier.section, identities=identities), (*earlier.twins, case)
            )
            return 1
    shown.append(Shown(case, section))
    return _length(section) * (_NEW_SHARE if detail.with_steps else 1)
