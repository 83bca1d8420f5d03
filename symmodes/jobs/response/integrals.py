"""The scalar convolutions of each mode's functions with each input, of which a forced response is made."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import sympy as sp

from symmodes.algebra.expr import build
from symmodes.algebra.expr.symbols import Rows, entries_of, unaliased
from symmodes.algebra.linear.fields import QQ
from symmodes.algebra.linear.polynomials import Poly
from symmodes.algebra.modal.evaluation import replaced, substituted
from symmodes.algebra.modal.expressions import mode_function, mode_functions, to_rows
from symmodes.algebra.modal.modal_sums import ModalSum, Part
from symmodes.algebra.modal.poles import Pole, QuadraticPole
from symmodes.jobs.response.convolution import antiderivative, last_time, scalar_convolution
from symmodes.jobs.response.motion import Motion, is_among
from symmodes.jobs.response.motion_display import closed, is_lengthy
from symmodes.jobs.working.eigenvalues import eigenvalue_symbol
from symmodes.trace.defined import Accumulated
from symmodes.trace.display import at_any_root, is_long, scaled
from symmodes.trace.formulas import Formula, Name, Quotient, between
from symmodes.trace.recorder import claim, grid, plus, times
from symmodes.trace.sheet import Links, Sheet
from symmodes.trace.steps import Claim

_ZERO, _ONE = sp.S.Zero, sp.S.One
_REAL, _ANGLE = sp.Symbol("_a", real=True), sp.Symbol("_b", real=True)
_POSITIVE = sp.Symbol("_c", positive=True)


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


@dataclass(frozen=True, eq=False)
class Source:
    """Where modes come from: one pole of a factor or, with no pole, any of its named roots."""

    factor: Poly
    pole: Pole | None


def functions_of(sheet: Sheet, source: Source, order: int) -> list[sp.Expr]:
    """The function of this order; for a pair, the one with the cosine and the one with the sine."""
    if source.pole is None:
        return [mode_function(sheet.naming.any_root(source.factor), order, sheet.time)]
    if source.pole.pair:
        return list(mode_functions(source.pole, order, sheet.time))
    root = source.pole.real if source.factor.degree() == 1 else eigenvalue_symbol(sheet, source.pole)
    return [mode_function(root, order, sheet.time)]


@dataclass(frozen=True, eq=False)
class _Term:
    """One function of a kernel, and the matrix that multiplies it. A pair has a cosine and a sine."""

    source: Source
    order: int
    is_sine: bool
    weights: Rows


class Integrals:
    """Gives each convolution a name when it is first asked for, and then records them all."""

    def __init__(self, sheet: Sheet, motion: Motion, names_all: bool = False) -> None:
        self._names_all = names_all
        self.sheet, self.motion = sheet, motion
        self._entries = motion.input.waves.acting()
        self.places = [place for place, entry in enumerate(self._entries) if entry != 0]
        """The inputs that are not zero."""
        self._known: dict[tuple[sp.Expr, int], Formula] = {}
        self._claims: list[Claim] = []

    def of(self, source: Source, order: int, is_sine: bool, place: int) -> Formula:
        """By name. Without `names_all`, as it stands where nothing of it can be evaluated."""
        key = functions_of(self.sheet, source, order)[is_sine], place
        if key not in self._known:
            self._known[key] = self._named(source, order, is_sine, place)
        return self._known[key]

    def _named(self, source: Source, order: int, is_sine: bool, place: int) -> Formula:
        motion, function = self.motion, functions_of(self.sheet, source, order)[is_sine]
        entry, past = self._entries[place], substituted(function, motion.time, lag(motion))
        given = substituted(entry, motion.time, motion.bound)
        written = convolved(motion, past, given)
        is_open = motion.input.rest and sp.expand(entry - motion.input.rest[place]) == 0
        working: list[Formula] = []
        if not is_open:
            value: Formula = self._value(source, order, is_sine, place)
            working = self._at_limits(past, given)
        elif isinstance(function, sp.KroneckerDelta):
            value = scalar_convolution(function, entry, motion.time, motion.bound, motion.start)
        elif self._names_all:
            value = written
        else:
            return written
        stem = "S" if self.sheet.discrete else "I"
        name = Name(f"{stem}_{len(self._claims) + 1}", value, motion.time, self.sheet.discrete)
        self._claims.append(claim(name, written, *working, value))
        return name

    def _at_limits(self, function: sp.Expr, signal: sp.Expr) -> list[Formula]:
        """An antiderivative between the limits, where it is short."""
        motion = self.motion
        if self.sheet.discrete or not motion.input.is_plain:
            return []
        primitive = antiderivative(function * signal, motion.bound)
        if primitive is None:
            return []
        return [between(primitive, motion.bound, motion.start, motion.time)]

    def record(self, opening: str) -> bool:
        """Whether any has a name, and so was recorded."""
        if self._claims:
            self.sheet.say(opening)
            self.sheet.add(*self._claims)
        return bool(self._claims)

    def by_functions(self, kernel: ModalSum) -> Links:
        """A kernel as each of its functions times a matrix, where those have a short form."""
        sheet = self.sheet
        if is_lengthy(kernel) or any(sheet.naming.is_rounded(x.factor) or is_long(x) for x in kernel.parts):
            return closed(sheet, kernel)
        terms = (term for part in kernel.parts for term in self._functions(part, kernel.width))
        return (plus(*(scaled(x.weights, functions_of(sheet, x.source, x.order)[x.is_sine]) for x in terms)),)

    def terms(self, kernel: ModalSum) -> list[Formula]:
        """Each convolution of a kernel's functions with an input, times the column that goes with it."""
        found: list[Formula] = []
        for part in kernel.parts:
            if self.sheet.naming.is_named(part.factor):
                found += self._over_roots(part, kernel.width)
                continue
            for term in self._functions(part, kernel.width):
                for place in self.places:
                    column = tuple((row[place],) for row in term.weights)
                    if any(entries_of(column)):
                        found.append(
                            times(scaled(column), self.of(term.source, term.order, term.is_sine, place))
                        )
        return found

    def _functions(self, part: Part, width: int) -> Iterator[_Term]:
        for pole in self.sheet.naming.poles(part.factor):
            for order, coordinates in enumerate(part.divided()):
                real, imag = zip(*(pole.parts(row, 2 if pole.pair else 1) for row in coordinates.rows))
                for is_sine, weights in ((False, real), (True, [-x for x in imag])):
                    if any(weights):
                        yield _Term(Source(part.factor, pole), order, is_sine, build.reshaped(weights, width))

    def _over_roots(self, part: Part, width: int) -> Iterator[Formula]:
        sheet, source = self.sheet, Source(part.factor, None)
        root, terms = sheet.naming.any_root(part.factor), list[Formula]()
        divisor = sheet.field.poly_to_sympy(part.divisor.poly, root)
        for order, coordinates in enumerate(part.terms):
            for place in self.places:
                if column := coordinates.take_rows(range(place, coordinates.height, width)):
                    weight: Formula = Quotient(grid(at_any_root(column, root)), divisor)
                    if is_long(part) and not sheet.exact:
                        weight = Name(f"h_{len(terms) + 1}", weight, root)
                        if sheet.is_new("long weights"):
                            sheet.say(
                                "Call ", weight, " and its like the columns that multiply the modes there."
                            )
                    terms.append(times(weight, self.of(source, order, False, place)))
        if terms:
            yield sheet.glossary.over_roots(part.factor, plus(*terms))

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
        forced = Motion(replace(given, rows=rows, continuous=None), self.motion.start).forced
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
