"""What the eigenvalues alone give: their places, and each mode by itself."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence

import sympy as sp

from symmodes.algebra.expr.symbols import is_discrete
from symmodes.algebra.modal.naming import Naming
from symmodes.errors import LimitError
from symmodes.plotting.charts import Curve, Eigenvalues, Panel, Signals
from symmodes.plotting.timeline import PlottedMode, modes_of, sample_times, span_of, steps
from symmodes.render.formats.text_math import formula_text
from symmodes.render.style import Style
from symmodes.spectral.spectrum import Spectrum

_LONGEST_EXACT = 18
_MOST_LABELS, _MOST_PANELS = 10, 12
_ALIKE = 10
"""Modes share a time axis unless one needs this many times the span of another."""


def spelt_eigenvalue(mode: PlottedMode, style: Style) -> str:
    """ "= −1 ± 2j", or "≈" and decimals where the exact value is long."""
    pole, value = mode.pole, mode.value
    # Beside axes that are marked in decimals, 0.6 reads better than 3/5.
    is_decimal = all(x.is_Rational and x == sp.Rational(f"{float(x):.4g}") for x in (pole.real, pole.imag))
    if not pole.is_named and not is_decimal:
        exact = formula_text(pole.real, style)
        if pole.pair:
            turn = formula_text(pole.value - pole.real, style)
            exact = f"{exact} ± {turn}" if pole.real != 0 else f"±{turn}"
        if len(exact) <= _LONGEST_EXACT:
            return f"= {exact}"
    sign = "±" if pole.pair else "+" if value.imag > 0 else "-"
    imaginary = f"{abs(value.imag):.4g}" * (abs(value.imag) != 1) + style.imaginary
    number = f"{value.real:.4g}" + f" {sign} {imaginary}" * bool(value.imag)
    if pole.pair and not value.real:
        number = f"±{imaginary}"
    return f"{'=' if is_decimal else '≈'} {number}".replace("-", "−")


def eigenvalue_chart(
    spectrum: Spectrum, discrete: bool, style: Style, zeros: Sequence[complex] | None = None
) -> Eigenvalues:
    modes = modes_of(Naming(spectrum.field), spectrum.factors, discrete)
    marks = []
    for mode in modes:
        words = [spelt_eigenvalue(mode, style).removeprefix("= ")] if len(modes) <= _MOST_LABELS else []
        if mode.functions > 1:
            words.append(f"(×{mode.functions})")
        marks.append((mode.value, " ".join(words)))
        if mode.pole.pair:
            marks.append((mode.value.conjugate(), ""))
    region = "inside the unit circle" if discrete else "left of the imaginary axis"
    shown = "The eigenvalues of A, and the zeros of G" if zeros else "The eigenvalues of A"
    return Eigenvalues(marks, discrete, f"{shown}. Modes converge {region}.", zeros or ())


def mode_chart(spectrum: Spectrum, variable: sp.Symbol, span: float | None, style: Style) -> Signals:
    """A panel for each function of each mode. Where they are too many, the slowest to die are kept."""
    time, discrete = variable.name, is_discrete(variable)
    modes = modes_of(Naming(spectrum.field), spectrum.minimal, discrete)
    functions = [(mode, order) for mode in modes for order in range(mode.functions)]
    note = ""
    if len(functions) > _MOST_PANELS:
        note = f"The {_MOST_PANELS} most lasting of {len(functions)} functions"
        functions = sorted(functions, key=lambda function: -function[0].rate)[:_MOST_PANELS]
    together = span or span_of([mode for mode, _ in functions])
    # A mode that neither grows, dies nor turns has no span of its own.
    spans = [span or (span_of([m]) if m.rate or m.period < math.inf else together) for m, _ in functions]
    is_shared = max(*spans, together) <= _ALIKE * min(*spans, together)
    panels = [
        _mode_panel(mode, order, time, together if is_shared else own, style)
        for (mode, order), own in zip(functions, spans)
    ]
    width = 1 if len(panels) <= 3 else 2 if len(panels) <= 8 else 3
    rows = [panels[i : i + width] for i in range(0, len(panels), width)]
    caption = "Each mode by itself." + " The time scales differ." * (not is_shared)
    if any(mode.pole.pair for mode in modes):
        pair = "of modulus ρ and angle ±θ" if discrete else f"α ± {style.imaginary}ω"
        caption += f" A pair {pair} also has a sine, with the same envelope."
    return Signals(rows, f"${time}$", discrete, caption, is_shared, note)


def _mode_panel(mode: PlottedMode, order: int, time: str, span: float, style: Style) -> Panel:
    """One function; of a pair, the one with the cosine, within its envelope."""
    root = mode.value
    try:
        if mode.discrete:
            points = [(k, math.comb(k, order) * root ** max(k - order, 0)) for k in steps(span)]
        else:
            points = [(t, t**order * cmath.exp(root * t)) for t in sample_times([mode], span)]  # type: ignore[misc]
    except OverflowError:
        raise LimitError("A mode grows too large to plot. Give a smaller until.") from None
    label = _function_label(mode, order, time)
    curves = [Curve("Re", [[(t, value.real) for t, value in points]])]
    if root.imag and not mode.pole.pair:
        curves.append(Curve("Im", [[(t, value.imag) for t, value in points]]))
    envelope = [(t, abs(value)) for t, value in points] if root.imag else []
    return Panel(curves, f"${label}$", f"λ {spelt_eigenvalue(mode, style)}", envelope)


def _function_label(mode: PlottedMode, order: int, time: str) -> str:
    if not mode.discrete:
        power = "" if not order else time if order == 1 else f"{time}^{{{order}}}"
        if mode.pole.pair:
            return power + rf"e^{{\alpha {time}}}" * bool(mode.rate) + rf"\,\cos(\omega {time})"
        return power + rf"e^{{\lambda {time}}}" * bool(mode.value or not order)
    since = f"{time}-{order}" if order else time
    if not mode.value:
        return rf"\delta[{since}]"
    count = "" if not order else time if order == 1 else rf"\binom{{{time}}}{{{order}}}"
    if mode.pole.pair:
        return rf"{count}\rho^{{{since}}}\,\cos(\theta {f'({since})' if order else time})"
    return rf"{count}\lambda^{{{since}}}"
