"""What a reader should know of a response: resonance, a blocked input, a transient that lasts."""

from __future__ import annotations

import sympy as sp

from symmodes.algebra.certified import balls
from symmodes.algebra.linear.polynomials import Poly
from symmodes.algebra.modal.modal_sums import ModalSum
from symmodes.jobs.deciding.wording import in_words, pole_in_words
from symmodes.jobs.response.motion import is_among, orders_of
from symmodes.jobs.response.solution import Response
from symmodes.spectral.stability.criteria import criterion_of, positivity_conditions
from symmodes.spectral.stability.families import Family, has_complex_parameter
from symmodes.trace.formulas import Apply
from symmodes.trace.recorder import Phrase, claim, listed, text
from symmodes.trace.sheet import Sheet
from symmodes.trace.steps import Claim, Text

_MAX_LISTED_MODES = 4
_MAX_CONDITION_OPERATIONS = 40


def exponents(sheet: Sheet, factor: Poly) -> Text:
    """The roots of a factor of the input, in polar form in discrete time."""
    found: list[Phrase] = []
    for pole in sheet.naming.poles(factor):
        if not pole.pair:
            found.append(pole.real)
        elif sheet.discrete:
            found += [pole.polar[0] * sp.exp(side * sp.I * pole.polar[1]) for side in (1, -1)]
        else:
            found += [pole.value, pole.real - sp.I * pole.imag]
    return listed(found)


def shared_factors(response: Response, stem: str) -> list[Poly]:
    """The input's exponents at which x or y has terms that are the system's own modes, or resonate."""
    kernel = response.kernel if stem == "x" else response.kernel.after(response.C)
    free = response.part(f"{stem}_free")
    return [factor for factor in response.resonant if orders_of(kernel, factor) or orders_of(free, factor)]


def is_split_idle(response: Response, part: str) -> bool:
    """Whether a steady or a transient part is only a convention of resonance, and its whole is asked too."""
    stem, _, kind = part.partition("_")
    return kind in ("steady", "transient") and stem in response.asked and bool(shared_factors(response, stem))


def is_lasting(response: Response, stem: str) -> bool:
    """Whether x or y has a steady state that deserves the name, and that need not die out."""
    if response.input.rest or shared_factors(response, stem):
        return False
    steady, facts = response.part(f"{stem}_steady"), response.given.setting.facts
    return any(
        not criterion_of(response.field, factor, response.given.discrete).passes(facts)
        for factor in response.input.final_factors
        if orders_of(steady, factor)
    )


def note_exponents(sheet: Sheet, response: Response, stem: str, is_split: bool) -> None:
    """Resonance and blocking. `is_split` says that a steady or a transient part is shown."""
    shared, steady = shared_factors(response, stem), response.part(f"{stem}_steady")
    for factor in response.input.factors:
        noun = "an eigenvalue" if factor.degree() == 1 else "eigenvalues"
        if is_among(factor, shared):
            is_raised = orders_of(steady, factor) > orders_of(response.smooth_input, factor)
            effect = text("so it resonates, and a higher power of ", sheet.time, " appears.")
            sheet.say(
                f"The input is at {noun} of the system, ", exponents(sheet, factor), ", ",
                effect if is_raised else "though it does not drive that mode to resonance.",
            )  # fmt: skip
        elif stem == "y" and response.has_output and not orders_of(steady, factor):
            zero = "is a zero" if factor.degree() == 1 else "are zeros"
            cause = f" {zero} of the transfer function"
            if response.B.width > 1:
                cause = f" {zero} of the transfer matrix in the input's direction"
            where = text(sheet.frequency, " = ", exponents(sheet, factor))
            sheet.say("The system blocks the input, since ", where, cause, ".")
    if shared and is_split:
        sheet.say(
            "So there is no steady state in the usual sense. The split is a convention, which sets apart "
            "all the terms at the input's exponents."
        )


def note_decay(sheet: Sheet, response: Response, transient: ModalSum) -> None:
    """Says so where the transient does not decay, or only for some values of the parameters."""
    lasting: list[Text] = []
    needs: list[Claim] = []
    margins: list[sp.Expr] = []
    facts = response.given.setting.facts
    for space in response.spectrum.spaces:
        if not orders_of(transient, space.factor):
            continue
        lower = sheet.naming.lower(space.factor)
        if all(map(balls.is_constant, lower)):
            family = Family(space, sheet.naming, sheet.discrete)
            places = zip(family.poles, family.places(facts))
            lasting += [pole_in_words(pole) for pole, place in places if -1 not in place.growth]
        elif any(map(has_complex_parameter, lower)):
            sizes = (
                Apply("abs" if sheet.discrete else "re", x.value) for x in sheet.naming.poles(space.factor)
            )
            needs += [claim(size, "<", int(sheet.discrete), given=True) for size in sizes]
        else:
            margins += criterion_of(response.field, space.factor, sheet.discrete).margins
    if lasting:
        _note_lasting(sheet, lasting)
        return
    conditions = positivity_conditions(margins, facts)
    if sp.false in conditions:
        sheet.say("The transient does not decay, since not all its modes converge.")
    elif sum(map(sp.count_ops, conditions)) > _MAX_CONDITION_OPERATIONS:
        sheet.say("The transient decays for those values of the parameters at which its modes converge.")
    elif conditions or needs:
        sheet.say(
            "The transient decays if ",
            listed([in_words(sp.And(*conditions, evaluate=False)), *needs] if conditions else needs),
            ".",
        )


def _note_lasting(sheet: Sheet, eigenvalues: list[Text]) -> None:
    if len(eigenvalues) == 1:
        subject = text("the mode of ", eigenvalues[0], " does")
    elif len(eigenvalues) <= _MAX_LISTED_MODES:
        subject = text("the modes of ", listed(eigenvalues), " do")
    else:
        subject = text(f"{len(eigenvalues)} of its modes do")
    sheet.say("The transient does not decay, since ", subject, " not converge.")
