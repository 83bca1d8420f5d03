"""Derivatives, transforms and integrals of functions of time, term by term from the tables.

The checker uses these. They share nothing with the residue calculation that gives our answers.
"""

from __future__ import annotations

from dataclasses import replace
from math import factorial

import sympy as sp
from sympy.functions.combinatorial.numbers import stirling

from symmodes.algebra.certified import raw
from symmodes.algebra.expr.symbols import is_discrete
from symmodes.algebra.zero.identities import is_zero, summed_over
from symmodes.algebra.zero.signals import Splitter, Wave
from symmodes.errors import VerificationError

_MAX_RAW_ORDER = 2


def _over_family(wave: Wave, body: sp.Expr) -> sp.Expr:
    return body if wave.family is None else summed_over(wave.family, body)


def advanced(expr: sp.Expr, splitter: Splitter) -> sp.Expr:
    """The left side of a state equation: the derivative, with an impulse for each jump, or the next value."""
    t = splitter.variable
    if splitter.discrete:
        return raw.Substitution({t: t + 1})(expr)
    terms = []
    for wave, coefficient in splitter(expr).items():
        if wave.impulse:
            raise VerificationError("An impulse cannot be differentiated.")
        terms.append(_over_family(wave, raw.product(coefficient, _slope(wave, t))))
    return raw.total(*terms)


@sp.cacheit
def _slope(wave: Wave, t: sp.Symbol) -> sp.Expr:
    """The product rule, factor by factor."""
    splitter = Splitter(t)
    parts = [(wave.rate, wave)]
    if wave.power:
        parts.append((sp.Integer(wave.power), replace(wave, power=wave.power - 1)))
    if wave.frequency != 0:
        parts.append((wave.frequency if wave.sine else -wave.frequency, replace(wave, sine=not wave.sine)))
    if wave.rest != 1:
        parts.append((sp.S.One, replace(wave, rest=sp.diff(wave.rest, t))))
    terms = [raw.product(factor, splitter.function(part)) for factor, part in parts]
    if wave.gate is not None:
        jump = splitter.function(replace(wave, gate=None)).xreplace({t: wave.gate})
        terms.append(jump * splitter.delta(wave.gate))
    return raw.total(*terms)


def rational_derivative(expr: sp.Expr, variable: sp.Symbol, order: int) -> sp.Expr:
    """Of a rational function. It is left raw where the order is so low that it stays short."""
    if order > _MAX_RAW_ORDER:
        return sp.diff(expr, variable, order)
    for _ in range(order):
        expr = _raw_derivative(expr, variable)
    return expr


def _raw_derivative(expr: sp.Expr, variable: sp.Symbol) -> sp.Expr:
    if not expr.has(variable):
        return sp.S.Zero
    if expr.is_Add:
        return raw.total(*(_raw_derivative(term, variable) for term in expr.args))
    if expr.is_Mul:
        factors = expr.args
        return raw.total(
            *(
                raw.product(*factors[:i], _raw_derivative(factor, variable), *factors[i + 1 :])
                for i, factor in enumerate(factors)
                if factor.has(variable)
            )
        )
    if expr.is_Pow and expr.exp.is_Integer:
        inner = _raw_derivative(expr.base, variable)
        return raw.product(expr.exp, raw.power(expr.base, expr.exp.p - 1), inner)
    return sp.S.One if expr == variable else sp.diff(expr, variable)


def transformed(expr: sp.Expr, splitter: Splitter, s: sp.Symbol) -> sp.Expr:
    """The Laplace or the z transform."""
    terms = []
    for wave, coefficient in splitter.from_time(splitter(expr), sp.S.Zero).items():
        if wave.rest != 1:
            raise VerificationError(f"{wave.rest} has no transform in the tables.")
        start = wave.gate or sp.S.Zero
        delay = s**-start if splitter.discrete else sp.exp(-start * s)
        if wave.impulse:
            terms.append(_over_family(wave, raw.product(coefficient, delay)))
            continue
        for moved, factor in splitter.shifted({replace(wave, gate=None): coefficient}, start).items():
            for pole, weight in splitter.complex_terms(moved):
                term = raw.product(factor, weight, _table(pole, moved.power, s, splitter.discrete))
                terms.append(raw.product(delay, _over_family(wave, term)))
    return raw.total(*terms)


def _table(pole: sp.Expr, power: int, s: sp.Symbol, discrete: bool) -> sp.Expr:
    """The transform of tᵐe^{λt} or of kᵐλᵏ."""
    if not discrete:
        gap = raw.total(s, raw.negated(pole))
        return raw.product(sp.Integer(factorial(power)), raw.power(gap, -power - 1))
    if not power:
        return raw.product(s, raw.power(raw.total(s, raw.negated(pole)), -1))
    return sp.Add(
        *(stirling(power, j) * factorial(j) * pole**j * s / (s - pole) ** (j + 1) for j in range(power + 1))
    )


class _Sifter(Splitter):
    """For sums in which an impulse moves with the upper end, so that it has no order with a fixed switch."""

    def _times(self, u: Wave, v: Wave) -> list[tuple[Wave, sp.Expr]]:
        for one, other in ((u, v), (v, u)):
            if one.impulse and other.gate is not None and self.is_before(one.gate, other.gate) is None:
                value = self.function(other).xreplace({self.variable: one.gate})
                return [(replace(one, family=one.family or other.family), value)]
        return super()._times(u, v)


def _sifted(value: sp.Expr, place: sp.Expr, lower: sp.Expr, upper: sp.Expr) -> sp.Expr | None:
    """A sum's only term, which lies a fixed number of steps before its end; None where it does not."""
    lag, time = upper - place, next(filter(is_discrete, upper.free_symbols), None)
    if time is None or not lag.is_Integer:
        return None
    if lag < 0:
        return sp.S.Zero
    # From the empty sum on these two agree. Closed forms have the first, and unevaluated terms the second.
    reached = 1 - sp.Add(*(sp.KroneckerDelta(upper, lower + i) for i in range(-1, lag)))
    outer = Splitter(time)
    return sp.Add(
        *(
            coefficient
            * outer.function(wave)
            * (reached if wave.rest == 1 else sp.Heaviside(place - lower, 1))
            for wave, coefficient in outer(value).items()
        )
    )


def accumulated(expr: sp.Expr, splitter: Splitter, lower: sp.Expr, upper: sp.Expr) -> sp.Expr:
    """The integral over the splitter's variable, or the sum with both ends included."""
    t, terms = splitter.variable, []
    if splitter.discrete:
        splitter = _Sifter(t, splitter.oracle)
    for wave, coefficient in splitter.from_time(splitter(expr), lower).items():
        if wave.rest != 1:
            operation = sp.Sum if splitter.discrete else sp.Integral
            terms.append(
                _over_family(wave, coefficient * operation(splitter.function(wave), (t, lower, upper)))
            )
            continue
        start = lower if wave.gate is None else wave.gate
        end = upper + 1 if splitter.discrete else upper
        is_first = wave.gate is None or (start == lower and not splitter.discrete)
        is_on = sp.S.One if is_first else sp.Heaviside((upper if wave.impulse else end) - start, 1)
        if wave.impulse:
            value = _sifted(coefficient, start, lower, upper) if splitter.discrete else None
            terms.append(_over_family(wave, coefficient * is_on if value is None else value))
            continue
        for side, (pole, weight) in zip((1, -1), splitter.complex_terms(wave)):
            primitive = _primitive(pole, wave.power, splitter)
            if splitter.discrete:
                primitive *= _power(wave.rate, t, expr) * sp.exp(side * sp.I * wave.frequency * t)
            at_end, at_start = (raw.Substitution({t: time})(primitive) for time in (end, start))
            change = raw.total(at_end, raw.negated(at_start))
            terms.append(_over_family(wave, raw.product(coefficient, weight, change, is_on)))
    return raw.total(*terms)


def _power(rate: sp.Expr, time: sp.Symbol, summand: sp.Expr) -> sp.Expr:
    """rateᵏ, on the base that the summand uses: no field knows that a symbolic end is a whole number."""
    powers = [x for x in summand.atoms(sp.Pow) if x.exp.has(time)]
    is_falling = any(x.base == 1 / rate and x.exp.diff(time) == -1 for x in powers)
    return (1 / rate) ** -time if is_falling else rate**time


def _primitive(pole: sp.Expr, power: int, splitter: Splitter) -> sp.Expr:
    """F with F′ = tᵐe^{λt}, or in discrete time F/λᵏ, where F(k + 1) − F(k) = kᵐλᵏ."""
    t = splitter.variable
    if not splitter.discrete:
        if is_zero(pole):
            return t ** (power + 1) / (power + 1)
        if not power:
            return raw.product(raw.power(pole, -1), sp.exp(pole * t))
        terms = (sp.ff(power, i) * (-1) ** i * t ** (power - i) / pole ** (i + 1) for i in range(power + 1))
        return sp.Add(*terms) * sp.exp(pole * t)
    weights = [stirling(power, j) * factorial(j) for j in range(power + 1)]
    if is_zero(pole - 1):
        return sp.Add(*(weight * sp.binomial(t, j + 1) for j, weight in enumerate(weights)))
    terms = (
        weight * (-pole) ** i * sp.binomial(t, j - i) / (pole - 1) ** (i + 1)
        for j, weight in enumerate(weights)
        for i in range(j + 1)
    )
    return sp.Add(*terms)
