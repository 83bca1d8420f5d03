"""An input, as the pieces that are switched on at each time, with the transform of each."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property, reduce
from math import factorial

import sympy as sp
from sympy.functions.combinatorial.numbers import stirling

from symmodes.algebra.cases.given import Given
from symmodes.algebra.expr.symbols import entries_of
from symmodes.algebra.linear.fields import Field, Undecided
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.linear.polynomials import Pair, Poly, merged
from symmodes.algebra.modal.modal_sums import ModalSum, Ratio
from symmodes.algebra.zero.signals import Signal, Splitter, Wave, collected
from symmodes.errors import InputError
from symmodes.jobs.working.resolvent import in_lowest_terms

_ZERO = sp.S.Zero

Signals = list[Signal]
"""One signal for each input."""


class Waves:
    """The input from `start` on, sorted by switching time. This needs no field, and says what one must hold.

    Raises Undecided where it depends on the parameters whether a switch comes before the start.
    """

    def __init__(self, given: Given, start: sp.Expr) -> None:
        self.splitter, self.start = Splitter(given.time, given.setting.facts.signs), sp.expand(start)
        self.entries = entries_of(given.rows.get("u", ()))
        self.steps: dict[sp.Expr, Signals] = {}
        self.impulses: dict[sp.Expr, Signals] = {}
        self.rest = [_ZERO] * len(self.entries)
        """What has no rational transform."""
        for place, entry in enumerate(self.entries):
            for wave, coefficient in self.splitter(entry).items():
                self._sort(place, wave, coefficient)

    def is_before(self, a: sp.Expr, b: sp.Expr) -> bool:
        if (answer := self.splitter.is_before(a, b)) is None:
            raise Undecided(b - a)
        return answer

    def _sort(self, place: int, wave: Wave, coefficient: sp.Expr) -> None:
        if wave.family is not None:
            raise InputError(
                "A given signal cannot be a sum over the roots of a polynomial. Write out its terms."
            )
        if wave.rest != 1:
            self.rest[place] += coefficient * self.splitter.function(wave)
            return
        if wave.impulse and self.is_before(wave.gate, self.start):
            return
        is_later = wave.gate is not None and self.is_before(self.start, wave.gate)
        groups = self.impulses if wave.impulse else self.steps
        signals = groups.setdefault(
            sp.expand(wave.gate) if is_later else self.start, [{} for _ in self.entries]
        )
        plain = replace(wave, gate=None, impulse=False)
        signals[place][plain] = signals[place].get(plain, _ZERO) + coefficient

    def acting(self) -> list[sp.Expr]:
        """The entries as they were given, but without what was switched before the start."""
        entries = []
        for entry in self.entries:
            signal = self.splitter.from_time(whole := self.splitter(entry), self.start)
            terms = (coefficient * self.splitter.function(wave) for wave, coefficient in signal.items())
            entries.append(entry if signal == whole else sp.Add(*terms))
        return entries

    def since(self, time: sp.Expr) -> Signals:
        """What is switched on at this time, as a function of the time since then."""
        return [self.splitter.shifted(signal, time) for signal in self.steps[time]]

    def constants(self) -> list[sp.Expr]:
        """What the field must hold."""
        groups = [*map(self.since, self.steps), self.steps.get(self.start, []), *self.impulses.values()]
        found = [time for time in (self.start, *self.steps, *self.impulses) if time.free_symbols]
        for wave, coefficient in (
            term for signals in groups for signal in signals for term in signal.items()
        ):
            found += [*_pole(wave, self.splitter.discrete), coefficient]
        return found


def _pole(wave: Wave, discrete: bool) -> tuple[sp.Expr, sp.Expr]:
    """The real and the imaginary part, were the rate real."""
    if discrete:
        return wave.rate * sp.cos(wave.frequency), wave.rate * sp.sin(wave.frequency)
    return wave.rate, wave.frequency


def _wave_ratio(field: Field, wave: Wave, weight: Matrix, discrete: bool) -> Ratio:
    """The transform of weight·wave; over z in discrete time."""
    real, imag = map(field.convert, _pole(wave, discrete))
    # Pair needs only a ring, which polynomials are, though its type asks for scalars.
    pole = Pair(field.poly([real]), field.poly([imag]))  # type: ignore[type-var]
    gap = Pair(field.poly([-real, 1]), field.poly([imag]))  # type: ignore[type-var]
    bottom, power = gap.real**2 + gap.imag**2, wave.power
    weights = [int(stirling(power, j)) if discrete else int(j == power) for j in range(power + 1)]
    top = field.poly([])
    for j in (j for j, count in enumerate(weights) if count):
        term = gap ** (j + 1) * pole ** (j if discrete else 0)
        top += (term.imag if wave.sine else term.real) * bottom ** (power - j) * (weights[j] * factorial(j))
    roots = field.factor(bottom) if imag else [(gap.real, 2)]
    factors = [(factor, exponent * (power + 1)) for factor, exponent in roots]
    return Ratio(tuple(weight * c for c in top.coeffs() or [field.zero]), factors)


def transform(field: Field, signals: Signals, discrete: bool) -> Ratio | None:
    """The column of transforms in lowest terms, or None if they are all zero."""
    units = field.identity(len(signals)).columns()
    ratios = [
        in_lowest_terms(_wave_ratio(field, wave, unit * field.convert(coefficient), discrete))
        for unit, signal in zip(units, signals)
        for wave, coefficient in signal.items()
    ]
    total = in_lowest_terms(reduce(Ratio.__add__, ratios)) if ratios else None
    return total if total and total.factors else None


@dataclass(frozen=True, eq=False)
class Drive:
    """Modes that enter the input at `start`. `ratio` is their transform, in the time since then."""

    start: sp.Expr
    gated: bool
    ratio: Ratio

    def modes(self, time: sp.Symbol, gain: Ratio | None = None) -> ModalSum:
        """The piece itself, or what a transfer matrix makes of it."""
        return (self.ratio if gain is None else gain @ self.ratio).modes(time, self.start, self.gated)


class Input:
    """The input over a field: its drives, the weight of the impulse at each time, and the rest."""

    def __init__(self, waves: Waves, field: Field, width: int) -> None:
        self.waves, self.field, self.width = waves, field, width
        self.time, self.start, self.discrete = waves.splitter.variable, waves.start, waves.splitter.discrete
        ratios = {time: transform(field, waves.since(time), self.discrete) for time in _in_order(waves.steps)}
        self.drives = [Drive(time, time != self.start, ratio) for time, ratio in ratios.items() if ratio]
        weights = {
            time: field.matrix(
                [[field.convert(sum(signal.values(), _ZERO))] for signal in waves.impulses[time]]
            )
            for time in _in_order(waves.impulses)
        }
        self.impulses = {time: weight for time, weight in weights.items() if weight}
        self.rest = waves.rest if any(x is not _ZERO for x in waves.rest) else None

    def __bool__(self) -> bool:
        return bool(self.drives or self.impulses or self.rest)

    @cached_property
    def factors(self) -> list[Poly]:
        """Those whose roots are the input's exponents."""
        return [factor for factor, _ in merged(item for drive in self.drives for item in drive.ratio.factors)]

    @cached_property
    def unshifted(self) -> Drive | None:
        """The first drive as a function of time itself, where it starts at another time than 0."""
        if self.start is _ZERO or self.start not in self.waves.steps:
            return None
        if self.discrete and self.start.is_negative:  # discrete modes have no values before their origin
            return None
        ratio = transform(self.field, self.waves.steps[self.start], self.discrete)
        return Drive(_ZERO, False, ratio) if ratio else None

    @property
    def is_plain(self) -> bool:
        """Whether it is modes that act from the start, and nothing else."""
        return not (self.impulses or self.rest or any(drive.gated for drive in self.drives))

    @cached_property
    def final_factors(self) -> list[Poly]:
        """Those of the exponents that are left after the last switch."""
        signals = [
            collected(term for group in self.waves.steps.values() for term in group[place].items())
            for place in range(len(self.waves.entries))
        ]
        return [factor for factor in self.factors if any(self._has_exponent(x, factor) for x in signals)]

    def _has_exponent(self, signal: Signal, factor: Poly) -> bool:
        for wave in signal:
            real, imag = map(self.field.convert, _pole(wave, self.discrete))
            if not self.field.poly([real**2 + imag**2, -2 * real, 1]) % factor:
                return True
        return False

    @property
    def zero(self) -> ModalSum:
        return ModalSum(self.field, self.time, self.width, 1)

    @cached_property
    def spikes(self) -> ModalSum:
        """The impulses alone."""
        return sum((spike(weight, self.time, at) for at, weight in self.impulses.items()), self.zero)


def spike(weight: Matrix, time: sp.Symbol, at: sp.Expr) -> ModalSum:
    """weight·δ(time − at), in either time domain."""
    field = weight.field
    if time.is_integer:
        return Ratio((weight,), [(field.poly([0, 1]), 1)]).modes(time, at, gated=True)
    return ModalSum(field, time, weight.height, weight.width, impulses=((at, weight),) if weight else ())


def _in_order(times: dict[sp.Expr, Signals]) -> list[sp.Expr]:
    """Numbers by size, and then the others."""
    return sorted(times, key=lambda x: (1, sp.default_sort_key(x)) if x.free_symbols else (0, x))
