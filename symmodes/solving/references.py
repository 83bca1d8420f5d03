"""Replaces working that a document has shown already with a reference to it."""

from __future__ import annotations

from dataclasses import dataclass, fields, is_dataclass, replace
from itertools import product, takewhile

import sympy as sp

from symmodes.algebra.expr import symbols
from symmodes.algebra.expr.symbols import Rows
from symmodes.trace.formulas import POLYNOMIAL_VARIABLE
from symmodes.trace.recorder import claim, listed, text
from symmodes.trace.steps import Claim, Item, Rule, Section, Step, Text, Together

_ONE_LETTER = dict.fromkeys([symbols.s, symbols.z, POLYNOMIAL_VARIABLE], POLYNOMIAL_VARIABLE)


@dataclass(frozen=True)
class _Shown:
    """A step in full, and where the reader finds it."""

    step: Step
    number: int
    part: str
    case: str


class References:
    """The steps and the general rules that one document has shown so far."""

    def __init__(self) -> None:
        self._shown: dict[Rows, list[_Shown]] = {}
        self._rules: list[Rule] = []

    def shortened(self, section: Section, part: str, matrix: Rows) -> Section:
        """A part of the document, without what earlier parts and cases have shown about the same matrix A."""
        known = self._shown.setdefault(matrix, [])
        whole = self._without_repeats(section, part, "", known)
        cases = [
            self._without_repeats(case, part, f"case {number}", known)
            for number, case in enumerate(section.sections, 1)
        ]
        return replace(whole, sections=tuple(cases))

    def _without_repeats(self, section: Section, part: str, case: str, known: list[_Shown]) -> Section:
        """A repeated step is left out, and the next new one cites it. New ones are added to `known`."""
        earlier = [replace(shown, part="") if shown.part == part else shown for shown in known]
        kept: list[Step] = []
        repeated: list[_Shown] = []
        for step in section.steps:
            if same := next((shown for shown in earlier if _opens(shown.step, step)), None):
                repeated.append(same)
                continue
            body = _news(step, earlier)
            body = tuple(filter(self._is_untold, body)) or body
            kept.append(replace(step, body=(*_reminder(repeated), *body)))
            known.append(_Shown(step, len(kept), part, case))
            repeated = []
        if repeated and kept:
            kept[-1] = replace(
                kept[-1], body=(*kept[-1].body, text("The rest is as in ", _cited(*repeated), "."))
            )
        elif repeated:
            return replace(
                section, intro=(*section.intro, text("This was found in ", _cited(*repeated), ".")), steps=()
            )
        return replace(section, steps=tuple(kept))

    def _is_untold(self, item: Item) -> bool:
        """False for a rule that has been given already."""
        if isinstance(item, Rule):
            if any(are_alike(item, rule) for rule in self._rules):
                return False
            self._rules.append(item)
        return True


def taken_over(section: Section, usual: Section, citation: Text) -> Section:
    """The section with a citation in place of the `usual` working, whose result is known by another way."""
    ways = [case.steps for case in (usual, *usual.sections) if case.steps]
    steps = section.steps
    for way, start in product(ways, range(len(steps))):
        end = start + len(way)
        if end < len(steps) and are_alike(steps[start:end], way):
            following = replace(steps[end], body=(citation, *steps[end].body))
            steps = (*steps[:start], following, *steps[end + 1 :])
            break
    cases = tuple(taken_over(case, usual, citation) for case in section.sections)
    return replace(section, steps=steps, sections=cases)


def _reminder(repeated: list[_Shown]) -> list[Text]:
    return [text("We use the results of ", _cited(*repeated), ".")] if repeated else []


def _cited(*steps: _Shown) -> Text:
    """step 1 of part (a), and steps 2 to 4 of part (b)."""
    phrases = []
    for place in dict.fromkeys((shown.part, shown.case) for shown in steps):
        numbers = sorted({shown.number for shown in steps if (shown.part, shown.case) == place})
        is_range = len(numbers) > 2 and numbers[-1] - numbers[0] == len(numbers) - 1
        which = f"{numbers[0]} to {numbers[-1]}" if is_range else listed(list(map(str, numbers)))
        where = ", ".join(filter(None, place))
        phrases.append(
            text("steps " if len(numbers) > 1 else "step ", which, f" of {where}" if where else "")
        )
    return listed(phrases, ", and ")


def _news(step: Step, earlier: list[_Shown]) -> tuple[Item, ...]:
    """The body of a step that may carry an earlier one further, begin like one, or share its substeps."""
    body = step.body
    if begun := next((shown for shown in earlier if _opens(step, shown.step)), None):
        body = (text("This goes on from ", _cited(begun), "."), *body[len(begun.step.body) :])
    else:
        body = next(filter(None, (_with_known_opening(step, shown) for shown in earlier)), body)
    return tuple(_substep(item, earlier) if isinstance(item, Step) else item for item in body)


def _with_known_opening(step: Step, shown: _Shown) -> tuple[Item, ...]:
    """Where both steps open by working out one quantity, such as P(s): its value alone, and the rest."""
    shared = [a for a, _ in takewhile(lambda pair: are_alike(*pair), zip(step.body, shown.step.body))]
    claims = {place: item for place, item in enumerate(shared, 1) if isinstance(item, Claim)}
    relations = [relation for item in claims.values() for relation in item.relations]
    if len(relations) < 3 or set(relations) != {"="} or any(isinstance(x, Together) for x in shared):
        return ()
    name, *_, value = claims[max(claims)].sides
    if not all(are_alike(item.sides[0], name) for item in claims.values()):
        return ()
    return text("As in ", _cited(shown), ","), claim(name, value), *step.body[max(claims) :]


def _substep(step: Step, earlier: list[_Shown]) -> Item:
    home = next((shown for shown in earlier if any(are_alike(step, item) for item in shown.step.body)), None)
    return text(step.title, ": as in ", _cited(home), ".") if home else step


def _opens(whole: Step, start: Step) -> bool:
    """Whether all that `start` says is how `whole` begins. A lone remark means nothing without its title."""
    return are_alike(whole.body[: len(start.body)], start.body) and (
        len(start.body) > 1 or are_alike(whole.title, start.title)
    )


def _lettered(expr: sp.Basic) -> sp.Basic:
    """With one letter for s and z, and with an index or other dummy known by its name."""
    dummies = {x: sp.Symbol(f" {x.name}") for x in expr.atoms(sp.Dummy) if type(x) is sp.Dummy}
    return expr.xreplace(dummies | _ONE_LETTER)


def are_alike(a: object, b: object) -> bool:
    """Equal, whether polynomials are written in s or in z."""
    if isinstance(a, sp.Basic) and isinstance(b, sp.Basic):
        return bool(a == b or _lettered(a) == _lettered(b))
    if type(a) is not type(b):
        return False
    if isinstance(a, tuple) and isinstance(b, tuple):
        return len(a) == len(b) and all(map(are_alike, a, b))
    if is_dataclass(a):
        return all(are_alike(getattr(a, x.name), getattr(b, x.name)) for x in fields(a) if x.compare)
    return bool(a == b)
