"""The free response, mode by mode, with each pair in amplitude and phase form."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import sympy as sp

from symmodes.algebra.certified import balls
from symmodes.algebra.expr.symbols import Alias, Rows
from symmodes.algebra.zero.decimals import decimal
from symmodes.jobs.modes.shares import share_of, weights_in
from symmodes.jobs.modes.solution import Modes
from symmodes.jobs.modes.traits import Traits
from symmodes.jobs.response.motion_display import is_lengthy
from symmodes.jobs.response.names import signal_rows
from symmodes.jobs.response.weights import (
    amplitude_and_phase,
    input_weights,
    modal_product,
    output_weights,
    with_decimal,
)
from symmodes.jobs.working.chains import vector_names
from symmodes.jobs.working.eigenvalues import eigenvalue_name
from symmodes.spectral.basis import Basis, Block, Vector
from symmodes.trace.display import DIGITS, rounded, scaled
from symmodes.trace.formulas import Blocks, Formula, Grid, Name, Power
from symmodes.trace.glossary import approximately, has_long_number
from symmodes.trace.recorder import claim, column, grid, letter, listed, named, plus, times
from symmodes.trace.sheet import Links, Sheet

_ZERO = sp.S.Zero
_MAX_WRITTEN_OPERATIONS = 5


@dataclass(frozen=True)
class _Coordinate:
    """The weight in x₀ of the vector with this number and this order in its chain, counted from 0.

    For a pair it is an amplitude, and the `phase` goes with it. `place` is its first row in V⁻¹x₀.
    """

    block: Block
    number: int
    place: int
    order: int
    weight: sp.Expr
    phase: sp.Expr = _ZERO
    parts: tuple[sp.Expr, ...] = ()


class Decomposition:
    def __init__(self, sheet: Sheet, solution: Modes, modes: Sequence[Traits], basis: Basis) -> None:
        assert solution.x0 is not None
        self.sheet, self.solution, self.x0 = sheet, solution, solution.x0
        self.modes, self.basis = modes, basis
        self._names = vector_names(basis)
        self.start = Name("x", grid(self.x0.to_rows()), _ZERO, sheet.discrete)

    @cached_property
    def _coordinates(self) -> list[_Coordinate]:
        """Those that are not zero."""
        found, number, place = [], 0, 1
        for block in self.basis.blocks:
            weights = iter(input_weights(self.basis, block, self.x0))
            for order in range(block.length):
                parts, number = tuple(next(weights)[0] for _ in range(block.pole.members)), number + 1
                if any(part != 0 for part in parts):
                    polar = _polar(parts, number) if block.real else (parts[0], _ZERO)
                    found.append(_Coordinate(block, number, place, order, *polar, parts))
                place += len(parts)
        return found

    def _of(self, mode: Traits) -> list[_Coordinate]:
        return [coordinate for coordinate in self._coordinates if coordinate.block.pole is mode.pole]

    def _is_rounded(self, mode: Traits) -> bool:
        parts = [part for coordinate in self._of(mode) for part in coordinate.parts]
        is_long = self.sheet.naming.is_rounded(mode.space.factor) or has_long_number(parts)
        return is_long and not self.sheet.exact and not self.sheet.field.parameters

    def derive(self) -> None:
        sheet, start = self.sheet, self.start
        with sheet.step("Modal coordinates of ", start):
            inverse = Power(letter("V"), -1)
            V = letter("V")
            sheet.say("Each row of ", inverse, ", times ", start, ", is the weight of one column of ", V, ":")
            sheet.add(modal_product(sheet, self.basis, self.x0, start, "c"))
            self._amplitudes()
        with sheet.step("The free response, mode by mode"):
            for mode in self.modes:
                self._share(mode)

    def _amplitudes(self) -> None:
        sheet, pairs = self.sheet, [coordinate for coordinate in self._coordinates if coordinate.block.real]
        if not pairs:
            return
        g, h, m, angle = map(sp.Dummy, ("g", "h", "m", "phi"))
        length = claim(m**2, g**2 + h**2, given=True)
        rules = [claim(times(m, wave(angle)), part, given=True) for wave, part in ((sp.sin, g), (sp.cos, h))]
        sheet.say(
            "The two coordinates ", g, " and ", h, " of a pair give an amplitude and a phase, with ",
            listed([length, *rules]), ".",
        )  # fmt: skip
        for pair in pairs:
            labels = (f"m_{pair.number}", f"phi_{pair.number}")
            named_here = [x for x in (pair.weight, pair.phase) if isinstance(x, Alias) and x.name in labels]
            weight, phase = (x.meaning if x in named_here else x for x in (pair.weight, pair.phase))
            size = Name(f"m_{pair.number}", weight)
            label = pair.phase if isinstance(pair.phase, Alias) else Name(f"phi_{pair.number}", phase)
            sheet.glossary.known.update(named_here)
            ties = [
                claim(Name(stem, part), Name(f"c_{pair.place + i}", part), *sheet.numbers(((part,),)))
                for i, (stem, part) in enumerate(zip("gh", pair.parts))
            ]
            if sheet.naming.is_rounded(pair.block.pole.extension.modulus) or has_long_number(pair.parts):
                links = [approximately(x, DIGITS) or (x,) for x in (weight, phase)]
                sheet.together([*ties, claim(size, *links[0]), claim(label, *links[1])])
            else:
                sheet.together([*ties, claim(size, weight), claim(label, *with_decimal(phase))])

    def _share(self, mode: Traits) -> None:
        sheet, name = self.sheet, eigenvalue_name(mode.pole)
        if not self._of(mode):
            sheet.say("The mode of ", name, " has no weight, so it is not excited.")
            return
        sheet.say("The mode of ", name, " contributes")
        share = self._part("x", mode)
        shown, in_letters = self.solution.shown_forms(), plus(*self._in_letters(mode))

        def written_out(label: str) -> Links:
            """Roots that go by number alone all give one formula, which the answer has once."""
            return () if mode.is_anonymous else self._links([mode], label)

        if "x" in shown:
            sheet.claim(share, in_letters, *written_out("x"))
        if "y" in shown:
            C = [self.solution.names["C"]] if self.solution.has_C else []
            seen = times(*C, share) if "x" in shown else plus(*self._in_letters(mode, *C))
            sheet.claim(self._part("y", mode), seen, *written_out("y"))

    def _part(self, label: str, mode: Traits) -> Name:
        rows = share_of(self.solution.closed_forms()[label], mode)
        stem = "xi" if label == "x" else "eta"
        return named(f"{stem}_{mode.pole.number}", grid(rows), self.sheet.time)

    def _in_letters(self, mode: Traits, *left: Formula) -> Iterator[Formula]:
        """A mode's terms, with the matrices on the `left` before each vector."""
        for coordinate in self._of(mode):
            block, vectors = coordinate.block, list(self._names[coordinate.block])
            if block.real:
                stems = ((stem, name) for name in vectors for stem in "uw")
                vectors = [
                    Name(stem + v.label[1:], column(c)) for (stem, v), c in zip(stems, block.columns())
                ]
            label = f"m_{coordinate.number}" if block.real else f"c_{coordinate.place}"
            weight = Name(label, coordinate.weight)
            for lag in range(coordinate.order + 1):
                place = coordinate.order - lag
                if block.real:
                    envelope, sine, cosine = _waves(mode, lag, coordinate.phase)
                    u, w = vectors[2 * place : 2 * place + 2]
                    yield times(weight, envelope, plus(times(sine, *left, u), times(cosine, *left, w)))
                else:
                    yield times(weight, *mode.functions_of_order(lag), *left, vectors[place])

    def _links(self, modes: Sequence[Traits], label: str) -> Links:
        """The sum of these modes' terms in x or y, after ≈ if any has decimals."""
        terms = [term for mode in modes for term in self._terms(mode, label)]
        return ("≈", plus(*terms)) if any(map(self._is_rounded, modes)) else (plus(*terms),)

    def _terms(self, mode: Traits, label: str) -> Iterator[Formula]:
        form = self.solution.closed_forms()[label]
        if not mode.pole.pair or form.height == 1 or self._is_rounded(mode):
            for order, columns in enumerate(weights_in(form, mode)):
                if any(x != 0 for vector in columns for x in vector):
                    yield self._plain_term(mode, order, columns)
            return
        for coordinate in self._of(mode):
            block = coordinate.block
            vectors = block.columns() if label == "x" else output_weights(block, self.solution.C)
            for lag in range(coordinate.order + 1):
                place = 2 * (coordinate.order - lag)
                envelope, *waves = _waves(mode, lag, coordinate.phase)
                pairs = [(wave, v) for wave, v in zip(waves, vectors[place:]) if any(x != 0 for x in v)]
                if pairs:
                    inner = plus(*(times(wave, column(v)) for wave, v in pairs))
                    yield times(coordinate.weight, envelope, inner)

    def _plain_term(self, mode: Traits, order: int, columns: Sequence[Vector]) -> Formula:
        """A real mode's function times its vector; or a pair, as one sinusoid in each entry."""
        if not mode.pole.pair:
            return scaled(self._rows(mode, columns[0]), *mode.functions_of_order(order))
        label = f"psi_{mode.pole.number}" + (f"_{order + 1}" if mode.space.index > 1 else "")
        envelope, entries = mode.waves(order)[0], []
        for g, h in zip(*columns):
            if self._is_rounded(mode):  # a part may be zero at this root alone
                g, h = (x if decimal(x, DIGITS) else _ZERO for x in (g, h))
            if g == 0 or h == 0:
                entries.append((self._shown(mode, g + h), _waves(mode, order, _ZERO)[1 if g == 0 else 2]))
            else:
                size, phase = (self._shown(mode, x) for x in amplitude_and_phase(g, h, label))
                if isinstance(phase, Alias):  # the mode's own phase keeps its name
                    known = (x.phase for x in self._of(mode) if isinstance(x.phase, Alias))
                    phase = next((x for x in known if x.meaning == phase.meaning), phase)
                entries.append((size, _waves(mode, order, phase)[1]))
        if len(entries) == 1:
            return times(entries[0][0], envelope, entries[0][1])
        return times(envelope, Blocks(tuple((times(*entry) if entry[0] else _ZERO,) for entry in entries)))

    def _shown(self, mode: Traits, value: sp.Expr) -> sp.Expr:
        return decimal(value, DIGITS) if self._is_rounded(mode) else value

    def _rows(self, mode: Traits, vector: Vector) -> Rows:
        rows = tuple((entry,) for entry in vector)
        return rounded(rows) if self._is_rounded(mode) else rows

    def state(self) -> None:
        sheet = self.sheet
        what = "response" if "x" in self.solution.shown_forms() else "output"
        sheet.say(f"Mode by mode, the free {what} is")
        is_summed = any(mode.is_anonymous for mode in self.modes)
        for label, form in self.solution.shown_forms().items():
            links = sheet.closed(form) if is_summed else self._links(self.modes, label)
            rows = signal_rows(self.solution.given, label, form)
            is_plain = len(links) == 1 and form.height > 1 and not (is_summed or is_lengthy(form))
            is_named = rows[0][0].label != label
            name = (
                replace(rows[0][0], value=sheet.formula(form))
                if len(rows) == 1
                else sheet.function(label, form)
            )
            total = sheet.closed(form) if is_plain and not is_named else ()
            sheet.claim(name, *links, *(total if len(total) == 1 else ()))
            if is_named and len(rows) > 1:
                sheet.together(
                    claim(replace(x, value=sheet.formula(row)), *sheet.closed(row)) for x, row in rows
                )
        if len(self.modes) == 1 or not sheet.wants("eigenvectors"):
            return
        spans, is_simple = [], len(self.modes) == len(self.basis.V)
        for mode in self.modes:
            blocks = [block for block in self.basis.blocks if block.pole is mode.pole]
            columns = tuple(zip(*(vector for block in blocks for vector in block.columns())))
            spans.append(claim(Name(f"V_{mode.pole.number}", Grid(columns)), *sheet.numbers(columns, ())))
        sheet.say(
            "The mode of ", letter("lambda_i"), " is excited alone when ", self.start,
            " is a multiple of " if is_simple else " is a combination of the columns of ", letter("V_i"), ":",
        )  # fmt: skip
        sheet.together(spans)


def _polar(parts: Sequence[sp.Expr], number: int) -> tuple[sp.Expr, sp.Expr]:
    """A pair's amplitude and phase. An amplitude that is a long formula goes by its name."""
    size, phase = amplitude_and_phase(parts[0], parts[1], f"phi_{number}")
    is_named = not balls.is_constant(size) and sp.count_ops(size) > _MAX_WRITTEN_OPERATIONS
    return Alias(f"m_{number}", size) if is_named else size, phase


def _waves(mode: Traits, order: int, phase: sp.Expr) -> tuple[sp.Expr, sp.Expr, sp.Expr]:
    """A pair's envelope, sine and cosine. The phase is kept in sight, even where it is a quarter turn."""
    envelope, rate, time = mode.waves(order)
    angle = rate * time + phase
    return envelope, sp.sin(angle, evaluate=False), sp.cos(angle, evaluate=False)
