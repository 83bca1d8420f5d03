"""The response to an input that has no rational transform: one convolution for each mode, unevaluated."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import sympy as sp

from symmodes.algebra.expr.symbols import Alias, Rows, entries_of, is_discrete
from symmodes.algebra.modal.evaluation import substituted
from symmodes.algebra.modal.expressions import exact_groups, to_rows
from symmodes.algebra.modal.modal_sums import ModalSum
from symmodes.algebra.modal.naming import Naming
from symmodes.algebra.zero.signals import Splitter, Wave

_ZERO, _ONE = sp.S.Zero, sp.S.One
_MAX_OPERATIONS = 40


def running_variable(time: sp.Symbol, taken: Iterable[sp.Symbol]) -> sp.Symbol:
    """τ or j, unless a parameter has that name."""
    names, discrete = {symbol.name for symbol in (time, *taken)}, is_discrete(time)
    choices = ["j", "i", "l"] if discrete else ["tau", "xi", "eta"]
    choices += [f"{choices[0]}_{i}" for i in range(len(names))]
    name = next(name for name in choices if name not in names)
    return sp.Symbol(name, integer=True) if discrete else sp.Symbol(name, real=True)


def last_time(time: sp.Symbol) -> sp.Expr:
    """The latest time whose input has reached the state: t, or k − 1."""
    return time - 1 if is_discrete(time) else time


def _terms(kernel: ModalSum, naming: Naming) -> Iterator[tuple[sp.Expr, Sequence[sp.Expr]]]:
    """Scalar functions and their weights. The modes of named roots stay together, entry by entry."""
    for part in kernel.parts:
        if naming.is_named(part.factor):
            entries = entries_of(to_rows(replace(kernel, parts=(part,)), naming))
            for place, entry in enumerate(entries):
                yield entry, [_ONE if i == place else _ZERO for i in range(len(entries))]
        else:
            for group in exact_groups(kernel, part, naming):
                yield from ((group.envelope * function, weights) for function, weights in group.terms)


def scalar_convolution(
    function: sp.Expr, signal: sp.Expr, time: sp.Symbol, bound: sp.Symbol, start: sp.Expr
) -> sp.Expr:
    """It is unevaluated, unless the function is an impulse, which only delays the signal."""
    last = last_time(time)
    if isinstance(function, sp.KroneckerDelta):
        moment = last - sp.Add(*function.args).xreplace({time: _ZERO})
        return substituted(signal, time, moment) * sp.Heaviside(moment - start, 1)
    body = substituted(function, time, last - bound) * substituted(signal, time, bound)
    return (sp.Sum if is_discrete(time) else sp.Integral)(body, (bound, start, last))


def antiderivative(integrand: sp.Expr, bound: sp.Symbol) -> sp.Expr | None:
    """Of a product of modes, in the `bound` variable; None where it is too long to be worth showing."""
    if sp.count_ops(integrand) > _MAX_OPERATIONS or integrand.has(Alias, sp.I):
        return None
    terms = []
    for wave, coefficient in Splitter(bound)(integrand).items():
        if wave != Wave(wave.rate, wave.power, wave.frequency, wave.sine):
            return None
        # By parts: ∫ τᵐe^{pτ} dτ = e^{pτ} Σ (−1)ⁱ m!/(m − i)! τᵐ⁻ⁱ/pⁱ⁺¹, with p = a + jω.
        rate, frequency = sp.expand(wave.rate), sp.expand(wave.frequency)
        if rate == 0 and frequency == 0:
            terms.append(coefficient * bound ** (wave.power + 1) / (wave.power + 1))
            continue
        cosine, sine = sp.cos(frequency * bound), sp.sin(frequency * bound)
        real, imag = (sine, -cosine) if wave.sine else (cosine, sine)
        for i in range(wave.power + 1):
            if frequency == 0:
                real /= rate
            else:
                size = rate**2 + frequency**2
                real, imag = (rate * real + frequency * imag) / size, (rate * imag - frequency * real) / size
            power = (-1) ** i * sp.ff(wave.power, i) * bound ** (wave.power - i)
            terms.append(coefficient * power * real * sp.exp(rate * bound))
    ways = [sp.Add(*terms), sp.expand_mul(sp.Add(*terms))]
    primitive = min((sp.powsimp(sp.factor_terms(way), combine="exp") for way in ways), key=sp.count_ops)
    return primitive if sp.count_ops(primitive) <= _MAX_OPERATIONS else None


def convolution(kernel: ModalSum, signals: Sequence[sp.Expr], bound: sp.Symbol, start: sp.Expr) -> Rows:
    """∫ kernel(t − τ)·u(τ) dτ from `start` to t, or Σ kernel[k − 1 − j]·u[j] from `start` to k − 1."""
    rows: list[list[sp.Expr]] = [[] for _ in range(kernel.height)]
    for function, weights in _terms(kernel, Naming(kernel.field)):
        for place, signal in enumerate(signals):
            if function is not _ZERO and signal is not _ZERO:
                scale, shape = signal.as_independent(kernel.variable, as_Add=False)
                integral = scalar_convolution(function, shape, kernel.variable, bound, start)
                for row, weight in zip(rows, weights[place :: kernel.width]):
                    row.append(weight * scale * integral)
    return tuple((sp.Add(*row),) for row in rows)
