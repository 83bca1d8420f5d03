"""What the derivations of a motion have in common: its names, its transition matrix and its output."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import sympy as sp

from symmodes.algebra.evaluation import substituted
from symmodes.algebra.expressions import assembled, decimal_groups, exact_groups, to_rows
from symmodes.algebra.modal_sums import ModalSum
from symmodes.algebra.symbols import Rows, entries_of
from symmodes.spectral.spectrum import Spectrum
from symmodes.spectral.transition import choose_method
from symmodes.systems.convolution import last_time
from symmodes.trace.defined import Accumulated, Transition
from symmodes.trace.display import DIGITS, is_long, rounded, scaled
from symmodes.trace.formulas import Formula, Name
from symmodes.trace.recorder import column, grid, named, plus, times
from symmodes.trace.sheet import Links, Sheet

if TYPE_CHECKING:
    from symmodes.systems.motion import Motion
    from symmodes.systems.response import Response


def closed(sheet: Sheet, form: ModalSum) -> Links:
    """As `Sheet.closed`, but with long fractions in decimals, and with each convolution written once."""
    if form.remainder and form.height > 1:
        known = replace(form, remainder=None)
        return (plus(*([sheet.formula(known)] if known else []), *_convolutions(form.remainder)),)
    is_named = any(sheet.naming.is_named(part.factor) for part in form.parts)
    if (
        not (is_named or sheet.exact)
        and any(map(is_long, form.parts))
        and (short := decimals_of(sheet, form)) is not None
    ):
        return "≈", short
    return sheet.closed(form)


def decimals_of(sheet: Sheet, form: ModalSum) -> Formula | None:
    """A closed form with rounded coefficients, if they are numbers."""
    if form.field.parameters or form.remainder or form.impulses:
        return None
    groups = []
    for part in form.parts:
        if form.discrete and not part.factor[0]:
            exact = exact_groups(form, part, sheet.naming)
            groups += [
                replace(x, terms=tuple((f, rounded((tuple(c),))[0]) for f, c in x.terms)) for x in exact
            ]
        else:
            groups += decimal_groups(form, part, sheet.naming, DIGITS)
    return grid(assembled(form, groups))


def _convolutions(remainder: Rows) -> list[Formula]:
    """Each integral or sum of a column, times its weights, and then whatever else the column holds."""
    entries = entries_of(remainder)
    found = {x for entry in entries for x in entry.atoms(sp.Integral, sp.Sum)}
    marks = {x: sp.Dummy() for x in sorted(found, key=sp.default_sort_key)}
    marked = [entry.xreplace(marks) for entry in entries]
    weights = {x: tuple((sp.diff(entry, mark),) for entry in marked) for x, mark in marks.items()}
    others = [entry.xreplace(dict.fromkeys(marks.values(), sp.S.Zero)) for entry in marked]
    terms = [times(scaled(rows), x) for x, rows in weights.items()]
    return [*terms, column(others)] if any(x != 0 for x in others) else terms


def derive_transition(sheet: Sheet, spectrum: Spectrum) -> tuple[Transition, ModalSum]:
    """The steps to e^{At} or Aᵏ, by the method that suits A. It gives the matrix by name and by value."""
    name = Transition(named("A", spectrum.matrix), to_rows(spectrum.transition(sheet.time)), sheet.time)
    method = choose_method(spectrum, sheet.time)
    method.record(sheet, name)
    with sheet.step("The transition matrix"):
        sheet.claim(name, *sheet.closed(method.result))
    return name, method.result


def input_name(motion: Motion, time: sp.Expr, place: int | None = None) -> Name:
    """u, or one of its entries, at a time."""
    entries = motion.input.waves.acting()
    label = "u" if place is None or len(entries) == 1 else f"u_{place + 1}"
    chosen = entries if place is None else [entries[place]]
    rows = tuple((substituted(entry, motion.time, time),) for entry in chosen)
    return Name(label, grid(rows), time, motion.given.discrete)


def lag(motion: Motion) -> sp.Expr:
    """How long ago, in a convolution, the input reached the state: t − τ, or k − 1 − j."""
    return last_time(motion.time) - motion.bound


def convolved(motion: Motion, *factors: Formula) -> Accumulated:
    """The integral or the sum of a product, over the time for which the input has acted."""
    return Accumulated(times(*factors), motion.bound, motion.start, last_time(motion.time))


class ResponseMethod:
    """Computes a response in its own way, and writes that way down.

    The names of the parts stand for the values that users get, so each claim compares the two.
    """

    def __init__(self, sheet: Sheet, response: Response) -> None:
        self.sheet, self.response, self.names = sheet, response, response.names
        self.time, self.elapsed = sheet.time, sheet.time - response.start
        self.x0 = Name("x", grid(response.x0.to_rows()), response.start, sheet.discrete)

    def record(self) -> None:
        raise NotImplementedError

    def part(self, label: str) -> Name:
        """x_free(t) and its like. A free or forced part that is the whole goes by the whole's name."""
        response, (stem, _, kind) = self.response, label.partition("_")
        is_whole = kind in ("free", "forced") and not (response.x0 and response.input)
        return self.sheet.function(stem if is_whole else label, getattr(response, label))

    def seen(self, state: Formula) -> Formula:
        """Cx, without a C that was not given."""
        return times(self.names["C"], state) if "C" in self.response.given.rows else state

    def output(self, kind: str, state: ModalSum, seen: Formula | None = None) -> None:
        """y = Cx + Du for a free or a forced state. `seen` is another way to write Cx."""
        response = self.response
        if not response.has_output:
            return
        terms = [self.seen(self.part(f"x_{kind}")) if seen is None else seen]
        if kind == "forced" and response.D:
            terms.append(times(self.names["D"], input_name(response, self.time)))
        given = response.whole_input if kind == "forced" else response.input.zero
        self.sheet.claim(
            self.part(f"y_{kind}"), plus(*terms), *closed(self.sheet, response.output(state, given))
        )
