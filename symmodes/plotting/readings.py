"""The sentence that reads a plot: what a lecturer would point to in it.

Whether a mode dies, lasts or grows is decided exactly. The numbers in a sentence are rounded.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import sympy as sp

from symmodes.algebra.certified import balls
from symmodes.algebra.expr.symbols import unaliased
from symmodes.algebra.modal.modal_sums import ModalSum
from symmodes.algebra.modal.naming import Naming
from symmodes.algebra.zero.identities import is_zero
from symmodes.plotting.spectra import spelt_eigenvalue
from symmodes.plotting.timeline import PlottedMode, modes_of
from symmodes.render.style import Style

_CLEAR = 1e-6
"""A growth rate above this has its sign from certified digits, and needs no exact test."""


def _growth(mode: PlottedMode) -> int:
    """−1 for a root in the stable region, 0 for one on its edge, and 1 for one outside."""
    if abs(mode.rate) > _CLEAR * max(1, abs(mode.value)):
        return 1 if mode.rate > 0 else -1
    real, imag = mode.pole.real, mode.pole.imag
    if not mode.pole.pair:
        real, imag = unaliased(mode.pole.value).as_real_imag() if mode.value.imag else (mode.pole.value, 0)
    gap = unaliased(real**2 + imag**2 - 1 if mode.discrete else real)
    return 0 if is_zero(gap) else balls.sign(gap)


def _grows(mode: PlottedMode) -> bool:
    return _growth(mode) > 0 or (_growth(mode) == 0 and mode.functions > 1)


def _rounded(value: float) -> str:
    return f"{value:.3g}".replace("-", "−")


def _number(value: sp.Expr) -> str:
    rounded = f"{float(value):.3g}"
    return _rounded(float(value)) if sp.Rational(rounded) == value else f"about {_rounded(float(value))}"


def _turning(mode: PlottedMode) -> str:
    angle = _rounded(math.tau / mode.period)
    return f"{angle} rad a step" if mode.discrete else f"{angle} rad per unit of time"


def _named(mode: PlottedMode, style: Style) -> str:
    return f"λ {spelt_eigenvalue(mode, style)}"


def reading_of_modes(modes: Sequence[PlottedMode], style: Style) -> str:
    """`modes` are those of the minimal polynomial."""
    if growing := [mode for mode in modes if _grows(mode)]:
        fastest = max(growing, key=lambda mode: mode.rate)
        return f"A mode of {_named(fastest, style)} grows without bound, so the system is unstable."
    if lasting := [mode for mode in modes if _growth(mode) == 0]:
        return f"No mode grows, but that of {_named(lasting[0], style)} never dies away."
    slowest = max(modes, key=lambda mode: mode.rate)
    if slowest.rate == -math.inf:
        return "Every mode is over after a few steps."
    ending = f", and that of {_named(slowest, style)} is among the last to go" if len(modes) > 1 else ""
    return f"Every mode dies away{ending}."


def reading_of_portrait(modes: Sequence[PlottedMode], lower_left: sp.Expr, style: Style) -> str:
    """`lower_left` is a₂₁, whose sign is the sense in which a complex pair turns."""
    first = modes[0]
    if first.pole.pair:
        sense = "anticlockwise" if balls.sign(lower_left) > 0 else "clockwise"
        course = {-1: "spirals inwards", 0: "circles the origin", 1: "spirals outwards"}[_growth(first)]
        turning = f"The state {course} {sense}, turning at about {_turning(first)}."
        if not _growth(first):
            return turning
        change, unit = (
            "halves" if first.rate < 0 else "doubles",
            "steps" if first.discrete else "units of time",
        )
        return f"{turning} Its size {change} in about {_rounded(math.log(2) / abs(first.rate))} {unit}."
    stays = "A state on the line of an eigenvector stays on it, as only its own mode is excited."
    if len(modes) == 1:
        return f"{stays} {reading_of_modes(modes, style)}"
    weak, strong = sorted(modes, key=lambda mode: mode.rate)
    if weak.rate == strong.rate:
        return f"{stays} {reading_of_modes(modes, style)}"
    weaker, stronger = _named(weak, style), _named(strong, style)
    match _growth(weak), _growth(strong):
        case -1, -1:
            rest = (
                f"the fast mode, of {weaker}, dies first, so it nears the origin along the line of {stronger}"
            )
        case -1, 0:
            rest = f"the mode of {weaker} dies, and leaves it on the line of {stronger}"
        case -1, 1:
            rest = f"the mode of {weaker} dies and that of {stronger} carries it away: the origin is a saddle"
        case _:
            rest = f"the mode of {stronger} outgrows the other, so it leaves parallel to that line"
    return f"{stays} Any other state is a sum of both: {rest}."


def reading_of_response(form: ModalSum, name: str) -> str:
    """What becomes of a signal in the long run. Where later inputs may cancel that, nothing is said."""
    naming = Naming(form.field)
    lasting = [
        (part, mode)
        for part in form.parts
        for mode in modes_of(naming, [(part.factor, len(part.terms))], form.discrete)
        if _growth(mode) >= 0
    ]
    if all(mode.pole.value == int(form.discrete) and mode.functions == 1 for _, mode in lasting):
        final = form.field.zeros(form.height * form.width, 1)
        for part, _ in lasting:
            final += form.with_parts([part]).exact_after(0).reshaped(final.height, 1)
        if not final:
            return f"{name} dies away."
        value = form.field.to_sympy(final.entries[0])
        if final.height > 1 or not form.field.is_real:
            return f"{name} settles at a constant value."
        return f"{name} settles at {_number(value)}."
    if len({part.origin for part, _ in lasting}) > 1:
        return ""
    if any(_grows(mode) for _, mode in lasting):
        return f"{name} grows without bound."
    turning = [mode for _, mode in lasting if mode.period < math.inf]
    pace = f", at about {_turning(turning[0])}" if len(turning) == 1 else ""
    return f"{name} stays bounded, and goes on oscillating{pace}."
