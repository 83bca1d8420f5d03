"""Functions of time, split into waves: tᵐ·e^{αt}·cos ωt and their like, with steps and impulses.

The split is plain bookkeeping on SymPy expressions. It serves to read inputs, to check claims and
to judge answers. Whether two rates are equal is left to a field.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property, reduce

import sympy as sp

from symmodes.algebra.certified import balls, raw
from symmodes.algebra.certified.conjugates import imaginary_part, real_part
from symmodes.algebra.expr.symbols import AnyRoot, is_discrete, parts_of
from symmodes.algebra.linear.fields import ANY_SIGN
from symmodes.algebra.tower.entry_field import Oracle, field_of
from symmodes.errors import LimitError

MAX_WAVES = 5000
MAX_POWER = 200
_ZERO, _ONE = sp.S.Zero, sp.S.One


@dataclass(frozen=True)
class Wave:
    """tᵖᵒʷᵉʳ · e^{rate·t} · cos(frequency·t) · rest. In discrete time `rate` is the base of rateᵏ.

    With a `gate` it is zero before that time, or, for an `impulse`, it is δ(t − gate) alone.
    With a `family`, an AnyRoot, it is summed over all those roots. `rest` is any factor of another kind.
    """

    rate: sp.Expr
    power: int = 0
    frequency: sp.Expr = _ZERO
    sine: bool = False
    gate: sp.Expr | None = None
    impulse: bool = False
    family: sp.Expr | None = None
    rest: sp.Expr = _ONE

    @cached_property
    def _hash(self) -> int:
        return hash((self.rate, self.power, self.frequency, self.sine, self.gate, self.rest))

    def __hash__(self) -> int:
        return self._hash


Signal = dict[Wave, sp.Expr]
"""The coefficient of each wave."""


def collected(terms: Iterable[tuple[Wave, sp.Expr]], add: Callable[..., sp.Expr] = sp.Add) -> Signal:
    """The sum of the terms, with no negative frequency and no sine of 0."""
    kept = []
    for wave, coefficient in terms:
        if wave.frequency is not _ZERO and _looks_negative(wave.frequency):
            turned = replace(wave, frequency=-wave.frequency)
            kept.append((turned, -coefficient if wave.sine else coefficient))
        elif not (wave.sine and wave.frequency is _ZERO):
            kept.append((wave, coefficient))
    return _added(kept, add)


@sp.cacheit
def _looks_negative(frequency: sp.Expr) -> bool:
    return bool(frequency.could_extract_minus_sign())


def _added(terms: Iterable[tuple[Wave, sp.Expr]], add: Callable[..., sp.Expr]) -> Signal:
    groups: dict[Wave, list[sp.Expr]] = {}
    for wave, coefficient in terms:
        groups.setdefault(wave, []).append(coefficient)
    if len(groups) > MAX_WAVES:
        raise LimitError(f"The expression expands to more than {MAX_WAVES} terms, which is the limit.")
    sums = ((wave, parts[0] if len(parts) == 1 else add(*parts)) for wave, parts in groups.items())
    return {wave: total for wave, total in sums if total is not _ZERO}


@sp.cacheit
def _in_family(wave: Wave, family: AnyRoot) -> Wave:
    return replace(wave, family=family)


class Splitter:
    """Splits functions of one time variable. The oracle orders switching times that are not numbers."""

    _add: Callable[..., sp.Expr] = staticmethod(sp.Add)
    _multiply: Callable[..., sp.Expr] = staticmethod(sp.Mul)

    def __init__(self, variable: sp.Symbol, oracle: Oracle | None = None) -> None:
        self.variable, self.discrete, self.oracle = variable, is_discrete(variable), oracle
        self.constant = Wave(_ONE if self.discrete else _ZERO)
        self._done: dict[sp.Expr, Signal] = {}
        self._products: dict[tuple[sp.Expr, ...], Signal] = {}
        self._integrands: list[Wave] = []
        self._moving: dict[sp.Basic, bool] = {variable: True}

    def __call__(self, expr: sp.Expr) -> Signal:
        if not self._moves(expr):
            return {} if expr is _ZERO else {self.constant: expr}
        if (signal := self._done.get(expr)) is None:
            signal = self._split(expr)
            signal = self._done[expr] = (
                {replace(self.constant, rest=expr): _ONE} if signal is None else signal
            )
        return signal

    def _moves(self, expr: sp.Basic) -> bool:
        if expr.is_Number:
            return False
        if (moves := self._moving.get(expr)) is None:
            moves = self._moving[expr] = any(map(self._moves, parts_of(expr)))
        return moves

    def step(self, gate: sp.Expr) -> sp.Expr:
        return sp.Heaviside(self.variable - gate, 1, evaluate=False)

    def delta(self, gate: sp.Expr) -> sp.Expr:
        return (
            sp.KroneckerDelta(self.variable, gate) if self.discrete else sp.DiracDelta(self.variable - gate)
        )

    def function(self, wave: Wave) -> sp.Expr:
        """The wave as an expression, apart from its sum over a family."""
        t = self.variable
        if wave.impulse:
            return self.delta(wave.gate)
        growth = wave.rate**t if self.discrete else sp.exp(wave.rate * t)
        gate = _ONE if wave.gate is None else self.step(wave.gate)
        return (
            t**wave.power * growth * (sp.sin if wave.sine else sp.cos)(wave.frequency * t) * gate * wave.rest
        )

    def is_before(self, a: sp.Expr, b: sp.Expr) -> bool | None:
        """Whether a < b, or None where the assumptions do not say."""
        gap = sp.expand(b - a)
        if gap.is_Rational:
            return bool(gap > 0)
        if balls.is_constant(gap):
            return balls.sign(gap) > 0
        signs = self.oracle(gap) if self.oracle else ANY_SIGN
        if 1 not in signs:
            return False
        return True if signs == {1} else None

    def _line(self, expr: sp.Expr) -> tuple[sp.Expr, sp.Expr] | None:
        """(a, b) where the expression is a·t + b."""
        signal, ramp = self(expr), replace(self.constant, power=1)
        is_line = signal.keys() <= {self.constant, ramp} and ramp in signal
        return (signal[ramp], signal.get(self.constant, _ZERO)) if is_line else None

    def _split(self, expr: sp.Expr) -> Signal | None:
        if expr.is_Symbol and expr == self.variable:
            return {replace(self.constant, power=1): _ONE}
        if expr.is_Add:
            return _added((term for arg in expr.args for term in self(arg).items()), self._add)
        if expr.is_Mul:
            factors: list[sp.Expr] = []
            scale: list[sp.Expr] = []
            for arg in expr.args:
                (factors if self._moves(arg) else scale).append(arg)
            moving = tuple(factors)
            if (signal := self._products.get(moving)) is None:
                signal = self._products[moving] = reduce(self.product, map(self, moving))
            terms = ((wave, self._multiply(*scale, c)) for wave, c in signal.items())
            return {wave: c for wave, c in terms if c is not _ZERO}
        if expr.is_Pow or isinstance(expr, sp.exp):
            return self._power(*(expr.args if expr.is_Pow else (sp.E, expr.args[0])))
        if isinstance(expr, sp.cosh | sp.sinh):
            sign = 1 if isinstance(expr, sp.cosh) else -1
            return self(sp.exp(expr.args[0]) / 2 + sign * sp.exp(-expr.args[0]) / 2)
        if isinstance(expr, sp.re | sp.im):
            part = (real_part if isinstance(expr, sp.re) else imaginary_part)(expr.args[0])
            return None if part.has(expr) else self(part)
        if isinstance(expr, sp.binomial) and expr.args[1].is_Integer and 0 <= expr.args[1] <= MAX_POWER:
            return self(sp.Mul(*((expr.args[0] - i) / (i + 1) for i in range(expr.args[1]))))
        if isinstance(expr, sp.RootSum):
            root = AnyRoot(*balls.lower_coefficients(expr.poly))
            body = self(self._renamed(expr.fun.expr, expr.fun.variables[0], root))
            return None if any(w.family for w in body) else {_in_family(w, root): c for w, c in body.items()}
        if isinstance(expr, sp.Integral | sp.Sum):
            return self._accumulation(expr)
        if isinstance(expr, sp.cos | sp.sin | sp.Heaviside | sp.DiracDelta | sp.KroneckerDelta):
            line = self._line(
                expr.args[0] - expr.args[1] if isinstance(expr, sp.KroneckerDelta) else expr.args[0]
            )
            return None if line is None else self._of_line(expr, *line)
        return None

    def _renamed(self, body: sp.Expr, bound: sp.Symbol, root: AnyRoot) -> sp.Expr:
        return body.xreplace({bound: root})

    def _power(self, base: sp.Expr, exponent: sp.Expr) -> Signal | None:
        if not self._moves(base):
            if (line := self._line(exponent)) is None:
                return None
            slope, offset = line
            if base is _ZERO:
                return self(self.delta(_ZERO)) if self.discrete and line == (1, 0) else None
            if not (self.discrete or base.is_positive):
                return None
            if base is sp.E and not self.discrete:
                return {Wave(slope): sp.exp(offset)}
            return {Wave(base**slope if self.discrete else slope * sp.log(base)): base**offset}
        if exponent.is_Integer and 0 < exponent <= MAX_POWER:
            return reduce(self.product, [self(base)] * int(exponent))
        if exponent.is_Rational and len(signal := self(base)) == 1:
            ((wave, coefficient),) = signal.items()
            is_positive = wave.rate.is_positive if self.discrete else wave.rate.is_real
            if wave == Wave(wave.rate) and (exponent.is_Integer or (coefficient.is_positive and is_positive)):
                return {
                    Wave(wave.rate**exponent if self.discrete else wave.rate * exponent): coefficient
                    ** exponent
                }
        return None

    def _of_line(self, expr: sp.Expr, slope: sp.Expr, offset: sp.Expr) -> Signal | None:
        if isinstance(expr, sp.cos | sp.sin):
            cosine = replace(self.constant, frequency=slope)
            a, b = (
                (sp.cos(offset), -sp.sin(offset))
                if isinstance(expr, sp.cos)
                else (sp.sin(offset), sp.cos(offset))
            )
            return collected([(cosine, a), (replace(cosine, sine=True), b)])
        gate = -offset / slope
        if not slope.is_Rational or (isinstance(expr, sp.DiracDelta) and len(expr.args) > 1):
            return None
        if not isinstance(expr, sp.Heaviside):
            if isinstance(expr, sp.KroneckerDelta) != self.discrete:
                return None
            if self.discrete and gate.is_Rational and not gate.is_Integer:
                return {}
            return {
                replace(self.constant, gate=gate, impulse=True): _ONE if self.discrete else 1 / abs(slope)
            }
        if self.discrete and expr.args[1] != 1:  # in discrete time, the value at the jump counts
            jump = (expr.args[1] - 1) * self.delta(gate)
            return self(sp.Heaviside(expr.args[0], 1, evaluate=False) + jump)
        if self.discrete and (gate.is_number or slope < 0):
            gate = sp.ceiling(gate) if slope > 0 else sp.floor(gate) + 1
        step = replace(self.constant, gate=gate)
        return {step: _ONE} if slope > 0 else {self.constant: _ONE, step: -_ONE}

    def _accumulation(self, expr: sp.Integral | sp.Sum) -> Signal | None:
        """Takes out of an integral or a sum all that does not depend on its own variable."""
        if len(expr.limits) != 1 or len(expr.limits[0]) != 3:
            return None
        bound, lower, upper = expr.limits[0]
        if bound == self.variable:
            return None
        inner = Splitter(sp.Symbol("_bound", **{"integer" if self.discrete else "real": True}), self.oracle)
        terms = []
        for wave, coefficient in inner(expr.function.xreplace({bound: inner.variable})).items():
            if wave.impulse and self.discrete and (upper - wave.gate).is_nonnegative:
                value = sp.Heaviside(wave.gate - lower, 1)
            elif self._moves(inner.function(wave)):
                return None
            else:
                known = self._respelt(wave)
                value = expr.func(inner.function(known), (inner.variable, lower, upper))
            rest = (
                self(value) if wave.impulse and self.discrete else {replace(self.constant, rest=value): _ONE}
            )
            outer = self.product(self(coefficient), rest)
            terms += [(replace(w, family=w.family or wave.family), c) for w, c in outer.items()]
        return collected(terms)

    def _respelt(self, wave: Wave) -> Wave:
        """With its rate and frequency as they were first written, so that equal integrals look alike."""
        if wave.rate.is_Rational and wave.frequency.is_Rational:
            return wave
        for other in self._integrands:
            turn = wave.frequency, other.frequency
            shapes = (sp.cos, sp.sin) if self.discrete else (sp.Id,)
            gaps = [wave.rate - other.rate, *(shape(turn[0]) - shape(turn[1]) for shape in shapes)]
            if not any(map(field_of(gaps, self.oracle).convert, gaps)):
                return replace(wave, rate=other.rate, frequency=other.frequency)
        self._integrands.append(wave)
        return wave

    def product(self, left: Signal, right: Signal) -> Signal:
        if len(left) * len(right) > 20 * MAX_WAVES:
            raise LimitError(f"The expression expands to more than {MAX_WAVES} terms, which is the limit.")
        terms = (
            (wave, self._multiply(a, b, c))
            for u, a in left.items()
            for v, b in right.items()
            for wave, c in self._times(u, v)
        )
        return collected(terms, self._add)

    def _times(self, u: Wave, v: Wave) -> list[tuple[Wave, sp.Expr]]:
        if self.constant in (u, v):
            return [(v if u == self.constant else u, _ONE)]
        if u.family and v.family:
            raise LimitError("Cannot multiply two sums over roots exactly.")
        family = u.family or v.family
        u, v = (v, u) if v.impulse else (u, v)
        gate, rest = v.gate if u.gate is None else u.gate, u.rest * v.rest
        if u.gate is not None and v.gate is not None:
            is_before = self.is_before(u.gate, v.gate)
            is_after = self.is_before(v.gate, u.gate) if v.impulse and not is_before else False
            if is_before is None or is_after is None or (v.impulse and not self.discrete):
                raise LimitError(
                    f"Cannot tell whether time {u.gate} is before {v.gate}. Assume one or the other."
                )
            if u.impulse and (is_before or is_after):
                return []
            gate = v.gate if is_before else u.gate
        if u.impulse:
            value = (
                _ONE if v.impulse else self.function(replace(v, gate=None)).xreplace({self.variable: u.gate})
            )
            return [(replace(u, family=family), value)]
        rate = u.rate * v.rate if self.discrete else u.rate + v.rate
        wave = Wave(
            rate, u.power + v.power, u.frequency + v.frequency, u.sine != v.sine, gate, False, family, rest
        )
        if u.frequency is _ZERO or v.frequency is _ZERO:
            return [(wave, _ONE)]
        slow = replace(wave, frequency=u.frequency - v.frequency)
        half = sp.S.Half
        return [
            (wave, -half if u.sine and v.sine else half),
            (slow, -half if v.sine and not u.sine else half),
        ]

    def shifted(self, signal: Signal, time: sp.Expr) -> Signal:
        """f(t + time), for ungated waves."""
        if time is _ZERO:
            return signal
        later = {self.variable: self.variable + time}
        return collected(
            (replace(new, family=wave.family), coefficient * factor)
            for wave, coefficient in signal.items()
            for new, factor in self(self.function(wave).xreplace(later)).items()
        )

    def from_time(self, signal: Signal, start: sp.Expr) -> Signal:
        """The same signal for t ≥ start: earlier steps are on, and earlier impulses are gone."""
        terms = []
        for wave, coefficient in signal.items():
            if wave.impulse and self.is_before(wave.gate, start):
                continue
            is_on = wave.gate is not None and not wave.impulse and self.is_before(start, wave.gate) is False
            terms.append((replace(wave, gate=None) if is_on else wave, coefficient))
        return collected(terms, self._add)

    def complex_terms(self, wave: Wave) -> list[tuple[sp.Expr, sp.Expr]]:
        """(pole, weight) for the one or two exponentials that make up a wave."""
        if wave.frequency is _ZERO:
            return [(wave.rate, _ONE)]
        angle = wave.frequency
        return [
            (
                wave.rate * (sp.cos(angle) + j * sp.sin(angle)) if self.discrete else wave.rate + j * angle,
                -j / 2 if wave.sine else sp.S.Half,
            )
            for j in (sp.I, -sp.I)
        ]


class RawSplitter(Splitter):
    """Leaves its coefficients raw, which is several times quicker. They are fit for a field or a ball."""

    _add, _multiply = staticmethod(raw.total), staticmethod(raw.product)

    def __init__(self, variable: sp.Symbol, oracle: Oracle | None = None) -> None:
        super().__init__(variable, oracle)
        self._canonical = Splitter(variable, oracle)
        self._rename = raw.Renamer()

    def _split(self, expr: sp.Expr) -> Signal | None:
        # A function's argument makes rates and frequencies, which must look alike where they are equal.
        is_linear = expr.is_Add or expr.is_Mul or isinstance(expr, sp.RootSum)
        return super()._split(expr) if is_linear else self._canonical(expr)

    def _renamed(self, body: sp.Expr, bound: sp.Symbol, root: AnyRoot) -> sp.Expr:
        return self._rename(body, bound, root)
