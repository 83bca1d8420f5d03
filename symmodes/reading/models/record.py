"""A model as it was stated, beside the matrices that it became."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields, is_dataclass, replace
from functools import cached_property
from typing import NamedTuple, TypeVar, cast

import sympy as sp

from symmodes.algebra.cases.given import Labels
from symmodes.algebra.expr import symbols
from symmodes.algebra.expr.symbols import Rows, parameters_of

STEP = sp.Symbol("_step", integer=True)
"""The step index inside a model. A problem calls it k, or n where k is a parameter."""

Record = TypeVar("Record")


@dataclass(frozen=True)
class Wishes:
    """What a caller says about a source. None leaves the choice to the source."""

    inputs: tuple[str, ...] | None = None
    outputs: tuple[str, ...] | None = None
    discrete: bool | None = None
    result: bool = False
    has_input_matrix: bool = False


class Signal(NamedTuple):
    """The derivative of this order of a named function of time, or in discrete time its shift."""

    name: str
    order: int = 0

    def advanced(self, count: int = 1) -> Signal:
        return Signal(self.name, self.order + count)


class Term(NamedTuple):
    coefficient: sp.Expr
    signal: Signal


Terms = tuple[Term, ...]


class Equation(NamedTuple):
    left: Terms
    right: Terms


class Fraction(NamedTuple):
    """The coefficients of two polynomials in s or z, from the constant term up."""

    numerator: tuple[sp.Expr, ...]
    denominator: tuple[sp.Expr, ...]


class Typed(NamedTuple):
    """A quotient in s or z, before anything is multiplied out."""

    top: sp.Expr
    bottom: sp.Expr


class Reading(NamedTuple):
    """A value in terms of the state and the inputs: `state`·x + `drive`."""

    state: tuple[sp.Expr, ...]
    drive: Terms


class InitialValue(NamedTuple):
    """In continuous time the signal's value at the start; in discrete time its order counts from there."""

    signal: Signal
    value: sp.Expr


class Start(NamedTuple):
    """A value at the start: a constant, plus samples of the inputs or of their derivatives."""

    constant: sp.Expr
    drive: Terms = ()


class Block(NamedTuple):
    """One use of a transfer function in a diagram, with the signals at its two ends and its own states."""

    name: str
    typed: Typed
    fraction: Fraction
    input: Terms
    output: str
    states: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class Model:
    """`rows` holds A and C, and B and D where there are any."""

    rows: Mapping[str, Rows]
    discrete: bool
    labels: Labels
    period: sp.Expr | None = None

    @property
    def time(self) -> sp.Symbol:
        return STEP if self.discrete else symbols.t

    @property
    def frequency(self) -> sp.Symbol:
        return symbols.z if self.discrete else symbols.s

    @cached_property
    def parameters(self) -> frozenset[sp.Symbol]:
        return parameters_of(_expressions(self)) - {self.time, self.frequency}

    @property
    def coefficients(self) -> list[sp.Expr]:
        """The constants of the model and of its matrices, but for rational numbers."""
        return [x for x in _expressions(self) if x.free_symbols.isdisjoint((self.time, self.frequency))]


@dataclass(frozen=True, kw_only=True)
class TransferModel(Model):
    """A transfer function or matrix. `fractions` are the entries of `typed`, with nothing cancelled.

    `impulse` is the impulse response, where that is what was stated.
    """

    name: str
    typed: tuple[tuple[Typed, ...], ...]
    fractions: tuple[tuple[Fraction, ...], ...]
    is_minimal: bool
    impulse: Rows | None = None


@dataclass(frozen=True, kw_only=True)
class EquationModel(Model):
    """Linear differential or difference equations.

    - `states` defines each state, and `readings` gives each unknown back from the states.
    - The inputs end with one for each equation that has forcing, and `defaults` holds what the text
      says of each input. `forcing` names those that stand for forcing.
    - `start` is the state at the time `t0` that the `initial` values fix. `past` holds the values before
      it that backward differences need.
    - A diagram has `blocks`, and its `wiring` is the typed equations, with coefficients in s or z.
    """

    equations: tuple[Equation, ...]
    states: tuple[Terms, ...]
    readings: Mapping[str, Reading]
    outputs: tuple[Signal, ...]
    defaults: Mapping[str, sp.Expr]
    forcing: tuple[str, ...] = ()
    initial: tuple[InitialValue, ...] = ()
    t0: sp.Expr = sp.S.Zero
    start: tuple[Start, ...] = ()
    past: tuple[tuple[Signal, Start], ...] = ()
    blocks: tuple[Block, ...] = ()
    wiring: tuple[Equation, ...] = ()


def changed(record: Record, change: Callable[[sp.Expr], sp.Expr]) -> Record:
    """A record, or any part of one, with each of its expressions changed."""
    return cast(Record, _changed(record, change))


def _expressions(model: Model) -> list[sp.Expr]:
    found: dict[sp.Expr, sp.Expr] = {}
    changed(model, lambda expr: found.setdefault(expr, expr))
    return list(found)


def _changed(item: object, change: Callable[[sp.Expr], sp.Expr]) -> object:
    if isinstance(item, sp.Expr):
        return item if item.is_Rational else change(item)
    if isinstance(item, Mapping):
        return {key: _changed(value, change) for key, value in item.items()}
    if isinstance(item, tuple):
        members = [_changed(member, change) for member in item]
        return getattr(item, "_make", tuple)(members)  # a NamedTuple stays one
    if is_dataclass(item) and not isinstance(item, type):
        return replace(item, **{f.name: _changed(getattr(item, f.name), change) for f in fields(item)})
    return item
