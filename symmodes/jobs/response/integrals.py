"""The scalar convolutions of each mode's functions with each input, of which a forced response is made."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import count

import sympy as sp

from symmodes.algebra.expr.symbols import Rows, entries_of, unaliased
from symmodes.algebra.linear.fields import QQ
from symmodes.algebra.linear.polynomials import Poly
from symmodes.algebra.modal.evaluation import replaced, substituted
from symmodes.algebra.modal.expressions import mode_function, mode_functions, to_rows
from symmodes.algebra.modal.poles import Pole, QuadraticPole
from symmodes.jobs.response.convolution import scalar_convolution
from symmodes.jobs.response.method import convolved, input_name, lag
from symmodes.jobs.response.motion import Motion, is_among
from symmodes.jobs.working.eigenvalues import eigenvalue_symbol
from symmodes.trace.formulas import Formula, Name
from symmodes.trace.recorder import claim
from symmodes.trace.sheet import Sheet
from symmodes.trace.steps import Claim

_ZERO, _ONE = sp.S.Zero, sp.S.One
_REAL, _ANGLE = sp.Symbol("_a", real=True), sp.Symbol("_b", real=True)
_POSITIVE = sp.Symbol("_c", positive=True)


@dataclass(frozen=True, eq=False)
class Source:
    """Where modes come from: one pole of a factor or, with no pole, any of its named roots."""

    factor: Poly
    pole: Pole | None


def sources(sheet: Sheet, factor: Poly) -> list[Source]:
    if sheet.naming.is_named(factor):
        return [Source(factor, None)]
    return [Source(factor, pole) for pole in sheet.naming.poles(factor)]


def functions_of(sheet: Sheet, source: Source, order: int) -> list[sp.Expr]:
    """The function of this order; for a pair, the one with the cosine and the one with the sine."""
    if source.pole is None:
        return [mode_function(sheet.naming.any_root(source.factor), order, sheet.time)]
    if source.pole.pair:
        return list(mode_functions(source.pole, order, sheet.time))
    root = source.pole.real if source.factor.degree() == 1 else eigenvalue_symbol(sheet, source.pole)
    return [mode_function(root, order, sheet.time)]


class Integrals:
    """Gives each convolution a name when it is first asked for, and then records them all."""

    def __init__(self, sheet: Sheet, motion: Motion, names_all: bool = False) -> None:
        self._names_all = names_all
        self.sheet, self.motion, self._numbers = sheet, motion, count(1)
        self._entries = motion.input.waves.acting()
        self.places = [place for place, entry in enumerate(self._entries) if entry != 0]
        """The inputs that are not zero."""
        self._known: dict[tuple[sp.Expr, int], Formula] = {}
        self._claims: list[Claim] = []

    def of(self, source: Source, order: int, is_sine: bool, place: int) -> Formula:
        """By name. Without `names_all`, as it stands where nothing of it can be evaluated."""
        motion, function = self.motion, functions_of(self.sheet, source, order)[is_sine]
        if (function, place) not in self._known:
            past = substituted(function, motion.time, lag(motion))
            written = convolved(motion, past, input_name(motion, motion.bound, place).value)
            is_open = motion.input.rest and sp.expand(self._entries[place] - motion.input.rest[place]) == 0
            integral: Formula = written
            if self._names_all or not is_open or isinstance(function, sp.KroneckerDelta):
                value: Formula = written
                if not is_open:
                    value = self._value(source, order, is_sine, place)
                elif isinstance(function, sp.KroneckerDelta):
                    entry = self._entries[place]
                    value = scalar_convolution(function, entry, motion.time, motion.bound, motion.start)
                stem = "S" if self.sheet.discrete else "I"
                integral = Name(f"{stem}_{next(self._numbers)}", value, motion.time, self.sheet.discrete)
                self._claims.append(claim(integral, written, value))
            self._known[function, place] = integral
        return self._known[function, place]

    def record(self, opening: str) -> bool:
        """Whether any has a name, and so was recorded."""
        if self._claims:
            self.sheet.say(opening)
            self.sheet.add(*self._claims)
        return bool(self._claims)

    def _value(self, source: Source, order: int, is_sine: bool, place: int) -> sp.Expr:
        """It is the first state of a chain of this root that is driven at its top."""
        cell, meanings = self._cell(source)
        width, given = len(cell), self.motion.given
        size = width * (order + 1)
        chain = tuple(
            tuple(
                cell[i % width][j % width] if i // width == j // width else sp.Integer(j == i + width)
                for j in range(size)
            )
            for i in range(size)
        )
        top = tuple((sp.Integer(i == size - width + is_sine),) for i in range(size))
        rows = {"A": chain, "B": top, "u": ((self._entries[place],),)}
        forced = Motion(replace(given, rows=rows), self.motion.start).forced
        return replaced(entries_of(to_rows(forced))[0], meanings)

    def _cell(self, source: Source) -> tuple[Rows, dict[sp.Symbol, sp.Expr]]:
        """The root as a real block, with letters for what lies outside the field, and their meanings."""
        sheet, pole, factor = self.sheet, source.pole, source.factor
        if pole is None:
            return ((_REAL,),), {_REAL: sheet.naming.any_root(factor)}
        is_plain = isinstance(pole, QuadraticPole) and pole.pair and (pole.radical == 1 or sheet.field is QQ)
        if factor.degree() == 1 or is_plain or is_among(factor, self.motion.resonant):
            real, imag, meanings = unaliased(pole.real), unaliased(pole.imag), {}
        elif not pole.pair:
            real, imag, meanings = _REAL, _ZERO, {_REAL: eigenvalue_symbol(sheet, pole)}
        elif sheet.discrete:
            real, imag = _POSITIVE * sp.cos(_ANGLE), _POSITIVE * sp.sin(_ANGLE)
            meanings = dict(zip((_POSITIVE, _ANGLE), pole.polar))
        else:
            real = pole.real if factor.degree() == 2 else _REAL
            imag, meanings = _POSITIVE, {_REAL: pole.real, _POSITIVE: pole.imag}
        return ((real, imag), (-imag, real)) if pole.pair else ((real,),), meanings
