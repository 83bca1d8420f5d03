"""The derivation and the answer of the impulse responses."""

from __future__ import annotations

from dataclasses import replace

import sympy as sp

from symmodes.algebra.expr.symbols import entries_of
from symmodes.algebra.modal.evaluation import substituted
from symmodes.algebra.modal.modal_sums import ModalSum, Ratio
from symmodes.jobs.impulse.solution import Impulse
from symmodes.jobs.impulse.survivors import state_survivors
from symmodes.jobs.response.answer import state_form
from symmodes.jobs.response.expansions import Expansions
from symmodes.jobs.response.method import derive_transition
from symmodes.jobs.response.motion import delayed
from symmodes.jobs.response.motion_display import closed, switch
from symmodes.jobs.response.weights import (
    input_weights,
    modal_product,
)
from symmodes.jobs.transition.by_series import has_plain_series
from symmodes.jobs.working.eigenvalues import derive_eigenvalues, pencil
from symmodes.jobs.working.modal_matrix import derive_basis
from symmodes.jobs.working.resolvent import derive_resolvent, in_lowest_terms
from symmodes.jobs.working.summaries import summarise_transition
from symmodes.spectral.basis import Basis
from symmodes.spectral.chains import Chains
from symmodes.trace.display import is_long, scaled
from symmodes.trace.formulas import Formula, Grid, Power
from symmodes.trace.recorder import claim, letter, plus, text, times
from symmodes.trace.sheet import LARGE, Sheet


def derive_impulse(sheet: Sheet, impulse: Impulse) -> None:
    spectrum = impulse.spectrum
    if spectrum.order > LARGE:
        summarise_transition(sheet, spectrum)
        return
    needs_state = "x" in impulse.shown or not impulse.has_output
    is_rounded = any(space.degree > 2 or sheet.naming.is_rounded(space.factor) for space in spectrum.spaces)
    if has_plain_series(spectrum):
        _by_transition(sheet, impulse)
    elif needs_state and not (is_rounded or sheet.field.parameters):
        _by_modes(sheet, impulse)
    else:
        _by_transform(sheet, impulse, needs_state)
        if not needs_state:
            return
    if impulse.has_output and "y" in impulse.shown:
        with sheet.step("Impulse response of the output"):
            state = sheet.function("H", impulse.x)
            _output(sheet, impulse, times(impulse.names["C"], state) if "C" in impulse.given.rows else state)


def _elapsed(sheet: Sheet) -> sp.Expr:
    """For how long the state has moved freely."""
    return sheet.time - 1 if sheet.discrete else sheet.time


def _gated(sheet: Sheet, motion: Formula) -> Formula:
    return times(motion, switch(sheet.time, sp.S.One)) if sheet.discrete and motion != 0 else motion


def _say_jump(sheet: Sheet, impulse: Impulse) -> None:
    B = impulse.names["B"]
    subject = "A unit impulse" if impulse.B.width == 1 else "A unit impulse at one input"
    target = text(B) if impulse.B.width == 1 else text("its column of ", B)
    when = "one step later" if sheet.discrete else "at once"
    sheet.say(f"{subject} takes the state from rest to ", target, f" {when}, and from there it moves freely.")


def _state(sheet: Sheet, impulse: Impulse, motion: Formula, kernel: ModalSum) -> None:
    """H = the free `motion`, whose value from time 0 is the `kernel`."""
    state = delayed(kernel, sp.S.One, gated=True) if sheet.discrete else kernel
    sheet.claim(sheet.function("H", impulse.x), _gated(sheet, motion), *closed(sheet, state))


def _output(sheet: Sheet, impulse: Impulse, seen: Formula) -> None:
    terms = [seen]
    if impulse.D:
        sheet.say("The impulse itself also passes through ", impulse.names["D"], ".")
        pulse = sp.KroneckerDelta(sheet.time, 0) if sheet.discrete else sp.DiracDelta(sheet.time)
        terms.append(times(impulse.names["D"], pulse))
    sheet.claim(sheet.function("W", impulse.y), plus(*terms), *closed(sheet, impulse.y))


def _by_transition(sheet: Sheet, impulse: Impulse) -> None:
    transition, form = derive_transition(sheet, impulse.spectrum)
    with sheet.step("Impulse response of the state"):
        _say_jump(sheet, impulse)
        motion = times(replace(transition, time=_elapsed(sheet)), impulse.names["B"])
        _state(sheet, impulse, motion, form.before(impulse.B))


def _by_modes(sheet: Sheet, impulse: Impulse) -> None:
    """B is resolved in the modal basis, so that only the modes with a weight have to be moved."""
    basis = Basis(Chains(impulse.spectrum), sheet.naming, real=True)
    modal = derive_basis(sheet, basis)
    with sheet.step("Impulse response of the state"):
        _say_jump(sheet, impulse)
        sheet.say("Its coordinates in the columns of ", modal.V, " are")
        sheet.add(modal_product(sheet, basis, impulse.B, impulse.names["B"]))
        terms = []
        for block in basis.blocks:
            weights = tuple(input_weights(basis, block, impulse.B))
            if not any(entries_of(weights)):
                continue
            columns = tuple(zip(*block.columns()))
            motion = tuple(
                tuple(substituted(x, sheet.time, _elapsed(sheet)) for x in row)
                for row in block.transition(sheet.time)
            )
            if block.size == impulse.B.width == 1:
                terms.append(scaled(columns, weights[0][0] * motion[0][0]))
            else:
                terms.append(times(Grid(columns), Grid(motion), Grid(weights)))
        sheet.say("Each coordinate moves by its own block of ", letter("J"), ":")
        _state(sheet, impulse, plus(*terms), impulse.kernel)


def _by_transform(sheet: Sheet, impulse: Impulse, needs_state: bool) -> None:
    """The partial fractions of (sI − A)⁻¹B, or of C times that."""
    spectrum, expansions = impulse.spectrum, Expansions(sheet)
    derive_eigenvalues(sheet, spectrum)
    ratio = derive_resolvent(sheet, spectrum) @ Ratio((impulse.B,))
    origin = times(Power(pencil(spectrum, sheet.frequency), -1), impulse.names["B"])
    if not needs_state:
        ratio, origin = ratio.map(impulse.C.__matmul__), times(impulse.names["C"], origin)
    ratio = in_lowest_terms(ratio)
    with sheet.step(f"Impulse response of the {'state' if needs_state else 'output'}"):
        _say_jump(sheet, impulse)
        motion: Formula = sp.S.Zero
        if ratio.factors:
            motion = expansions.expand([origin], ratio).inverse(_elapsed(sheet))
        else:
            sheet.add(claim(origin, 0))
        if needs_state:
            _state(sheet, impulse, motion, ratio.modes(sheet.time))
        else:
            _output(sheet, impulse, _gated(sheet, motion))


def _from_step_zero(impulse: Impulse) -> ModalSum | None:
    """A discrete W as modes alone, with no step and no impulse, where they give D at step 0 too."""
    if not (impulse.given.discrete and impulse.D) or impulse.field.parameters or not impulse.A.det():
        return None
    earlier = impulse.kernel.after(impulse.C @ impulse.A.inverse())
    is_rounded = any(part.factor.degree() > 2 or is_long(part) for part in earlier.parts)
    return earlier if earlier.exact_after(0) == impulse.D and not is_rounded else None


def state_impulse(sheet: Sheet, impulse: Impulse) -> None:
    for label, form in impulse.shown_forms().items():
        smooth = _from_step_zero(impulse) if label == "W" else None
        links = None if smooth is None else closed(sheet, smooth)
        state_form(sheet, letter(label, sheet.time), form, impulse.spectrum.order, links)
    if impulse.spectrum.order <= LARGE:
        state_survivors(sheet, impulse)
