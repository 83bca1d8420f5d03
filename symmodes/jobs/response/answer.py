"""The answer of a response: the parts that say something new, and what a reader should know about them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import sympy as sp

from symmodes.algebra.expr.symbols import entries_of
from symmodes.algebra.linear.polynomials import Poly
from symmodes.algebra.modal.modal_sums import ModalSum, Part
from symmodes.algebra.modal.poles import Pole
from symmodes.jobs.response.motion import is_among, orders_of, split_by_factors
from symmodes.jobs.response.motion_display import closed, decimals_of, is_lengthy
from symmodes.jobs.working.summaries import describe_closed_form
from symmodes.spectral.stability.families import Family
from symmodes.trace.formulas import Apply, Formula
from symmodes.trace.recorder import Phrase, claim, letter, listed, plus, text
from symmodes.trace.sheet import LARGE, Sheet
from symmodes.trace.steps import Claim, Text

if TYPE_CHECKING:
    from symmodes.jobs.response.solution import Response

_MAX_ENTRIES_OF_LARGE = 4
_MAX_LISTED_MODES = 4


def state_form(sheet: Sheet, label: str, form: ModalSum, order: int) -> None:
    """A closed form of a system of this order, or what it is made of where that is too long."""
    if order <= LARGE or sheet.exact or form.height * form.width <= _MAX_ENTRIES_OF_LARGE or not form.parts:
        links = closed(sheet, form)
        short = decimals_of(sheet, form) if len(links) == 1 and _has_opaque_numbers(form) else None
        sheet.claim(sheet.function(label, form), *links, *(() if short is None else ("≈", short)))
    else:
        describe_closed_form(sheet, letter(label, sheet.time), form.with_parts(_once(form)))


def _has_opaque_numbers(form: ModalSum) -> bool:
    """Whether a scalar function has coefficients such as cos 0.3, whose size a reader cannot see."""
    entries = (x for part in form.parts for term in part.terms for x in entries_of(term.to_rows()))
    return form.height == form.width == 1 and any(x.has(sp.cos, sp.sin, sp.log) for x in entries)


def _once(form: ModalSum) -> list[Part]:
    """The longest part of each factor."""
    parts = sorted(form.parts, key=lambda part: -len(part.terms))
    return [x for x in form.parts if next(y for y in parts if y.factor == x.factor) is x]


def state_response(sheet: Sheet, response: Response) -> None:
    order, stems = response.spectrum.order, "xy" if response.has_output else "x"
    if response.start != 0:
        sheet.say("For ", claim(sheet.time, "≥", response.start, given=True), ",")
    is_split = bool(response.x0 and response.input) and response.method != "steady"
    for stem in stems:
        form = getattr(response, stem)
        if kinds := _summands(response, stem, is_split):
            halves = (sheet.function(f"{stem}_{x}", getattr(response, f"{stem}_{x}")) for x in kinds)
            sheet.claim(sheet.function(stem, form), plus(*halves))
        else:
            state_form(sheet, stem, form, order)
    if order > LARGE and not sheet.exact:
        stems = "y" if response.has_output and response.y.height <= _MAX_ENTRIES_OF_LARGE else ""
    if is_split and stems:
        sheet.say("The free part is due to the initial state, and the forced part to the input:")
        for stem in stems:
            _state_halves(sheet, response, stem, ("free", "forced"))
    if response.input.rest:
        kind = "sum" if sheet.discrete else "integral"
        reason = "is not specified" if _is_unspecified(response) else "has no rational transform"
        if any(x.has(sp.Integral, sp.Sum) for x in entries_of(response.x.remainder or ())):
            sheet.say(f"The input {reason}, so each convolution {kind} with it is left unevaluated.")
    elif response.input.drives:
        _transient_and_steady(sheet, response, stems)


def _summands(response: Response, stem: str, is_split: bool) -> tuple[str, ...]:
    """The parts whose sum stands for a state or an output that is too long to be written twice."""
    if response.spectrum.order > LARGE:
        return ()
    if response.input.rest:
        return ("free", "forced") if is_split and getattr(response, stem).remainder else ()
    kinds = ("steady", "transient")
    has_both = response.input.drives and all(getattr(response, f"{stem}_{kind}") for kind in kinds)
    return kinds if has_both and is_lengthy(getattr(response, stem)) else ()


def _is_unspecified(response: Response) -> bool:
    return any(x.atoms(sp.core.function.AppliedUndef) for x in response.input.rest or ())


def _state_halves(sheet: Sheet, response: Response, stem: str, kinds: Sequence[str]) -> None:
    """Two parts that add up to the whole. One that is the whole, or an earlier part, is not written again."""
    earlier = [stem]
    if kinds[0] != "free" and response.x0 and response.method != "steady":
        earlier += [f"{stem}_free", f"{stem}_forced"]
    claims = []
    for kind in kinds:
        form = getattr(response, f"{stem}_{kind}")
        same = next((x for x in earlier if form and not getattr(response, x) - form), None)
        value = (sheet.function(same, getattr(response, same)),) if same else closed(sheet, form)
        claims.append(claim(sheet.function(f"{stem}_{kind}", form), *(value if form else (0,))))
    sheet.add(*claims)


def _exponents(sheet: Sheet, factor: Poly) -> list[Phrase]:
    found: list[Phrase] = []
    for pole in sheet.naming.poles(factor):
        if not pole.pair:
            found.append(pole.real)
        elif sheet.discrete:
            found += [pole.polar[0] * sp.exp(side * sp.I * pole.polar[1]) for side in (1, -1)]
        else:
            found += [pole.value, pole.real - sp.I * pole.imag]
    return found


def _poles(sheet: Sheet, factor: Poly) -> Text:
    """pole at 0, or poles at j and −j."""
    values = _exponents(sheet, factor)
    return text("poles at " if len(values) > 1 else "pole at ", listed(values))


def _transient_and_steady(sheet: Sheet, response: Response, stems: str) -> None:
    if not (response.x_transient or response.y_transient):
        sheet.say("All of this is steady: there is no transient.")
    elif stems:
        sheet.say("The terms that follow the input are steady, and the rest is transient:")
        for stem in stems:
            _state_halves(sheet, response, stem, ("steady", "transient"))
    for factor in response.input.factors:
        if is_among(factor, response.resonant):
            _note_resonance(sheet, response, factor)
        elif response.has_output and not split_by_factors(response.y_steady, [factor])[0]:
            _note_blocking(sheet, response, factor)
    _note_decay(sheet, response)


def _note_resonance(sheet: Sheet, response: Response, factor: Poly) -> None:
    is_raised = orders_of(response.driven, factor) > orders_of(response.smooth_input, factor)
    effect = text("so it resonates, and a higher power of ", sheet.time, " appears")
    sheet.say(
        "The input shares its ", _poles(sheet, factor), " with the system, ",
        effect if is_raised else "but does not drive that mode to resonance",
        ". Every term of that mode counts as steady.",
    )  # fmt: skip


def _note_blocking(sheet: Sheet, response: Response, factor: Poly) -> None:
    sheet.say(
        "The system blocks the input at its ", _poles(sheet, factor), ": the transfer matrix there sends "
        "it to zero, so it leaves no steady output.",
    )  # fmt: skip


def _note_decay(sheet: Sheet, response: Response) -> None:
    lasting: list[Formula] = []
    needs: list[Claim | None] = []
    for space in response.spectrum.spaces:
        if orders_of(response.x_transient, space.factor):
            family = Family(space, sheet.naming, sheet.discrete)
            for pole, place in zip(family.poles, family.places(response.given.setting.facts)):
                lasting += [] if -1 in place.growth else [pole.value]
                needs += [] if place.growth == {-1} else [_convergence(sheet, pole)]
    if lasting:
        modes = text("the mode of " if len(lasting) == 1 else "the modes of ", listed(lasting))
        subject = modes if len(lasting) <= _MAX_LISTED_MODES else f"{len(lasting)} of its modes"
        verb = "does" if len(lasting) == 1 else "do"
        sheet.say("The transient does not decay, since ", subject, f" {verb} not converge.")
    elif None in needs:
        sheet.say("The transient decays for those values of the parameters at which its modes converge.")
    elif needs:
        sheet.say("The transient decays if ", listed([need for need in dict.fromkeys(needs) if need]), ".")


def _convergence(sheet: Sheet, pole: Pole) -> Claim | None:
    """When a mode converges, if its eigenvalue is known as a formula."""
    if pole.is_named:
        return None
    if sheet.discrete:
        return claim(Apply("abs", pole.value), "<", 1, given=True)
    return claim(pole.real if sheet.field.is_real else Apply("re", pole.value), "<", 0, given=True)
