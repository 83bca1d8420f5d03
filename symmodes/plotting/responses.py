"""Closed forms against time."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

import sympy as sp

from symmodes.algebra.modal.evaluation import floats_at
from symmodes.algebra.modal.modal_sums import ModalSum
from symmodes.algebra.modal.naming import Naming
from symmodes.errors import LimitError
from symmodes.plotting.charts import Curve, Panel, Signals
from symmodes.plotting.timeline import first_moments, modes_of, sample_times, span_of, steps

Samples = list[list[tuple[float, list[complex]]]]
"""For each piece between two switching times: each time, with the entries there."""

_MOST_ROWS, _MOST_COLUMNS, _MOST_PANELS = 6, 4, 12


class Timeline:
    """The times at which some closed forms are drawn together."""

    def __init__(self, forms: Sequence[ModalSum], start: sp.Expr, until: sp.Expr | None) -> None:
        self.discrete, self._start = forms[0].discrete, start
        self._modes = [
            mode
            for form in forms
            for mode in modes_of(
                Naming(form.field), ((p.factor, len(p.terms)) for p in form.parts), self.discrete
            )
        ]
        moments = {part.origin for form in forms for part in form.parts if part.gated}
        moments |= {time for form in forms for time, _ in form.impulses}
        switches = sorted((time for time in moments if float(time - start) > 0), key=float)
        if until is None:
            last = switches[-1] if switches else start
            # What follows the last switch gets a fair share of the picture, unless it grows.
            share = 0 if any(mode.rate > 0 for mode in self._modes) else min(float(last - start) / 4, 1e300)
            tail = max(span_of(self._modes), share)
            until = last + (sp.Integer(round(tail)) if self.discrete else sp.Rational(tail))
        self._edges = [start, *(time for time in switches if float(until - time) > 0), until]
        self.length = float(until - start)
        if not float(abs(start)) < 1e12 * self.length < 1e170:
            raise LimitError("These times are too far from 0 to plot. Shift or scale the time.")

    def closeup(self) -> sp.Expr | None:
        """The end of the first moments, where these hold modes too fast for the whole picture."""
        span = first_moments(self._modes, self.length)
        return None if span is None else self._start + sp.Rational(span)

    def samples(self, form: ModalSum) -> Samples:
        if self.discrete:
            return [_sampled(form, [self._start + k for k in steps(self.length)])]
        pieces = []
        for begin, end in pairwise(self._edges):
            # With only the parts that are on at its beginning, a piece ends in the limit from the left.
            parts = (
                replace(p, gated=False) for p in form.parts if not p.gated or float(begin - p.origin) >= 0
            )
            inner = sample_times(self._modes, float(end - begin))[:-1]
            times = [*(begin + sp.Rational(time) for time in inner), end]
            pieces.append(_sampled(replace(form, parts=tuple(parts)), times))
        return pieces

    def impulses(self, form: ModalSum, entry: int) -> Iterator[tuple[float, complex]]:
        for time, weights in form.impulses:
            if 0 <= float(time - self._start) <= self.length:
                yield float(time), _in_range(complex(form.field.to_sympy(weights.entries[entry])))


def _sampled(form: ModalSum, times: Sequence[sp.Expr]) -> list[tuple[float, list[complex]]]:
    return [(float(time), list(map(_in_range, x))) for time, x in zip(times, floats_at(form, times))]


def _in_range(value: complex) -> complex:
    if not (abs(value.real) < 1e300 and abs(value.imag) < 1e300):
        raise LimitError("The values are too large to plot. Give a smaller until, or scale the problem.")
    return value


def response_chart(
    forms: Mapping[str, ModalSum], symbols: Mapping[str, str], start: sp.Expr, until: sp.Expr | None
) -> Signals:
    """A panel for each entry of each signal, which holds its parts: y with y_free and y_forced."""
    timeline = Timeline(list(forms.values()), start, until)
    rows = _rows(forms, symbols, timeline)
    is_split = any("" in parts and len(parts) > 1 for parts in _signals(forms).values())
    caption = "The response and its parts." if is_split else "The response."
    if len(rows[0]) == 1 and (end := timeline.closeup()) is not None:
        early = _rows(forms, symbols, Timeline(list(forms.values()), start, end))
        rows = [[*whole, *first] for whole, first in zip(rows, early)]
        rows[0][1] = replace(rows[0][1], title="the first moments")
        caption += " The fast modes show only in the close-up on the right."
    return Signals(rows, f"${next(iter(forms.values())).variable}$", timeline.discrete, caption)


def _signals(forms: Mapping[str, ModalSum]) -> dict[str, dict[str, ModalSum]]:
    """y_free is the part "free" of the signal y, and y is its part ""."""
    signals: dict[str, dict[str, ModalSum]] = {}
    for name, form in forms.items():
        signal, _, part = name.partition("_")
        signals.setdefault(signal, {})[part] = form
    return signals


def _rows(forms: Mapping[str, ModalSum], symbols: Mapping[str, str], timeline: Timeline) -> list[list[Panel]]:
    return [
        row
        for signal, parts in _signals(forms).items()
        for row in _signal_rows(symbols.get(signal, signal), parts, timeline)
    ]


def _signal_rows(symbol: str, parts: Mapping[str, ModalSum], timeline: Timeline) -> list[list[Panel]]:
    first = next(iter(parts.values()))
    height, width = first.height, first.width
    components = {"": 1 + 0j} if first.field.is_real else {"Re ": 1, "Im ": -1j}
    is_small = height <= _MOST_ROWS and width * len(components) <= _MOST_COLUMNS
    if not is_small and width * len(parts) > _MOST_PANELS:
        raise LimitError(
            f"A {height}×{width} matrix of functions is too large to plot. Plot the modes, or one response."
        )
    samples = {part: timeline.samples(form) for part, form in parts.items()}

    def curve(part: str, entry: int, component: str, label: str) -> Curve:
        turn = components[component]
        pieces = [[(time, (x[entry] * turn).real) for time, x in piece] for piece in samples[part]]
        impulses = [(time, (x * turn).real) for time, x in timeline.impulses(parts[part], entry)]
        return Curve(label, pieces, [point for point in impulses if point[1]])

    def name(index: str, part: str = "") -> str:
        argument = "" if "^" in symbol else f"[{first.variable}]" if first.discrete else f"({first.variable})"
        base = f"[{symbol}]" if "^" in symbol and index else symbol
        return f"{part} ${base}{f'_{{{index}}}' * bool(index)}{argument}$".strip()

    def entry_panel(i: int, j: int, component: str) -> Panel:
        index = "" if height * width == 1 else f"{i + 1}" if width == 1 else f"{i + 1}{j + 1}"
        curves = [curve(part, i * width + j, component, part or "total") for part in parts]
        return Panel(curves, component + name(index, next(iter(parts)) if len(parts) == 1 else ""))

    def column_panel(part: str, j: int, component: str) -> Panel:
        curves = [curve(part, i * width + j, component, f"$i = {i + 1}$") for i in range(height)]
        return Panel(curves, component + name("i" if width == 1 else f"i,{j + 1}", part))

    if is_small:
        return [[entry_panel(i, j, c) for j in range(width) for c in components] for i in range(height)]
    return [[column_panel(part, j, c) for c in components] for part in parts for j in range(width)]
