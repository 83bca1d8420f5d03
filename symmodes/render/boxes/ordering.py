"""The order in which a textbook writes terms and factors. Nothing here changes a value."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import takewhile
from typing import TypeAlias

import sympy as sp
from sympy.core.function import AppliedUndef

from symmodes.algebra.certified.balls import Known
from symmodes.algebra.expr import symbols
from symmodes.algebra.expr.symbols import Alias
from symmodes.trace.formulas import POLYNOMIAL_VARIABLE

SortKey: TypeAlias = tuple[object, ...]

_REMEMBERED = 4096
_TIMES = frozenset({symbols.t, symbols.k, symbols.n, *sp.symbols("k n", integer=True)})
_FREQUENCIES = frozenset({symbols.s, symbols.z, POLYNOMIAL_VARIABLE})
_WAVES = (sp.cos, sp.cosh, sp.sin, sp.sinh)
_SWITCHES = (sp.Heaviside, sp.DiracDelta, sp.KroneckerDelta)
_UNEVALUATED = (sp.Integral, sp.Sum, sp.RootSum)

# The ranks of factors. From BINOMIAL on they are written after a fraction, not in it.
NUMBER, IMAGINARY, CONSTANT, SYMBOL, PARAMETRIC, SURD, VARIABLE, POLYNOMIAL = range(8)
BINOMIAL, GROWTH, WAVE, MIXTURE, SIGNAL, SWITCH, UNEVALUATED = range(8, 15)
# The order of the terms that follow the plain modes.
_STEP, _IMPULSE, _CONVOLUTION, _INPUT = range(1, 5)


def operands(expr: sp.Expr, kind: type[sp.Expr]) -> Iterator[sp.Expr]:
    """The terms or the factors of an expression, however its sums or its products were nested."""
    for argument in expr.args if type(expr) is kind else (expr,):
        if type(argument) is kind:
            yield from operands(argument, kind)
        else:
            yield argument


def is_time(expr: sp.Expr) -> bool:
    return bool(expr.is_Symbol) and expr in _TIMES


def is_frequency(expr: sp.Expr) -> bool:
    return expr in _FREQUENCIES or (expr.is_Dummy and expr.name in ("s", "z", "x"))


def _is_variable(expr: sp.Expr) -> bool:
    return is_time(expr) or is_frequency(expr)


def _is_parameter(expr: sp.Expr) -> bool:
    return not is_time(expr)


def _is_eigenvalue(expr: sp.Expr) -> bool:
    return expr.name.startswith(("lambda", "λ"))


def _degree(expr: sp.Expr, counts: Callable[[sp.Expr], bool]) -> float:
    if expr.is_Number:
        return 0
    if expr.is_Symbol:
        return int(counts(expr))
    if expr.is_Add:
        return max(_degree(term, counts) for term in expr.args)
    if expr.is_Mul:
        return sum([_degree(factor, counts) for factor in expr.args if not factor.is_Number])
    if expr.is_Pow and expr.exp.is_Rational and (degree := _degree(expr.base, counts)):
        return degree * _size(expr.exp)
    return 0


def _size(expr: sp.Expr) -> float:
    """Roughly the value, with every unknown taken as 1. SymPy's evalf is far slower."""
    try:
        if expr.is_Rational:
            return expr.p / expr.q
        if expr.is_Float or expr.is_NumberSymbol:
            return float(expr)
        if expr.is_Add:
            return sum(map(_size, expr.args))
        if expr.is_Mul:
            return math.prod(map(_size, expr.args))
        if expr.is_Pow:
            return abs(_size(expr.base)) ** _size(expr.exp)
    except (OverflowError, ZeroDivisionError):
        return math.inf
    return 0.0 if expr is sp.I else 1.0


def slope(expr: sp.Expr) -> float:
    """Roughly the coefficient of time in an exponent or an angle."""
    total = 0.0
    for term in operands(expr, sp.Add):
        if _degree(term, is_time):
            total += math.prod(slope(f) if f.is_Add and _degree(f, is_time) else _size(f)
                               for f in operands(term, sp.Mul))  # fmt: skip
    return total


@lru_cache(_REMEMBERED)
def _names(expr: sp.Expr) -> tuple[str, ...]:
    if expr.is_Symbol:
        return () if is_time(expr) else (expr.name,)
    return tuple(sorted(name for argument in expr.args for name in _names(argument)))


def rank(factor: sp.Expr) -> int:
    """Where a factor stands in a product."""
    return NUMBER if factor.is_Number else _rank(factor)


@lru_cache(_REMEMBERED)
def _rank(factor: sp.Expr) -> int:
    if isinstance(factor, Known):
        return NUMBER
    if factor.is_Symbol:
        return VARIABLE if is_time(factor) or is_frequency(factor) else SYMBOL
    if factor is sp.I:
        return IMAGINARY
    if factor is sp.E or isinstance(factor, sp.exp):
        return GROWTH
    if factor.is_Pow:
        if not factor.exp.is_Number:
            return GROWTH
        inner = rank(factor.base)
        if factor.exp.is_Integer or inner > SURD:
            return inner
        return SURD if _names(factor) else CONSTANT
    if factor.is_Add or factor.is_Mul:
        highest = max(map(rank, factor.args))
        if highest > POLYNOMIAL:
            return MIXTURE if highest > BINOMIAL else BINOMIAL
        return POLYNOMIAL if highest >= VARIABLE else PARAMETRIC if _names(factor) else CONSTANT
    for kinds, place in (
        (_WAVES, WAVE), (sp.binomial, BINOMIAL), (_SWITCHES, SWITCH), (AppliedUndef, SIGNAL),
        (_UNEVALUATED, UNEVALUATED),
    ):  # fmt: skip
        if isinstance(factor, kinds):
            return place
    return SURD if factor.args else CONSTANT


def factor_key(factor: sp.Expr) -> SortKey:
    """Coefficient, polynomial, exponential, then cos and sin; s(s + 1)(s + 2)(s² + 1)."""
    return (NUMBER, False, (), 0) if factor.is_Number else _factor_key(factor)


@lru_cache(_REMEMBERED)
def _factor_key(factor: sp.Expr) -> SortKey:
    place = rank(factor)
    base = factor.base if factor.is_Pow else factor
    if place == POLYNOMIAL:
        degree = _degree(base, _is_variable)
        return (place, degree, _names(base), abs(_size(base) - 1))
    if place == VARIABLE:
        return (place, is_time(base), _names(base), 0)
    if place == WAVE:
        return (place, isinstance(base, sp.sin | sp.sinh), _names(base), 0)
    # Eigenvalues go last among symbols, as a polynomial's variable would; Greek letters first.
    if place == SYMBOL and base.is_Symbol:
        return (place, _is_eigenvalue(base), (base.name != "zeta", base.name.lower(), base.name), 0)
    return (place, 2 if place == SYMBOL else base.is_Add or base is sp.pi, _names(base), 0)


def _mode_key(factors: Sequence[sp.Expr]) -> tuple[tuple[int, float], bool, list[str], float, bool, float]:
    """What orders the modes: when they start, how fast they are, and how fast they turn."""
    switch, rate, turn, moves = (0, 0.0), 0.0, 0.0, False
    names: list[str] = []
    for factor in factors:
        if factor.is_Atom:
            continue
        if isinstance(factor, _SWITCHES):
            times = factor.args if factor.func is sp.KroneckerDelta else factor.args[:1]
            delay = abs(sum(_size(part) - slope(part) for part in times))
            switch = (_STEP if factor.func is sp.Heaviside else _IMPULSE, delay)
        elif isinstance(factor, (*_UNEVALUATED, AppliedUndef)):
            switch = (_INPUT if isinstance(factor, AppliedUndef) else _CONVOLUTION, 0.0)
        elif isinstance(factor, sp.exp):
            moves = True
            rate += slope(factor.exp) or _size(factor.exp)
            names += _names(factor)
        elif factor.is_Pow and not factor.exp.is_Number:
            moves = True
            base = _size(factor.base)
            rate += math.log(abs(base) or 1e-300) * slope(factor.exp)
            if base < 0:
                turn += math.pi
            names += _names(factor.base)
        elif isinstance(factor, _WAVES) and _degree(factor.args[0], is_time):
            moves = True
            turn += abs(slope(factor.args[0]))
        elif factor.is_Add and rank(factor) == MIXTURE:
            moves = True
            turn += _mode_key(list(operands(factor.args[-1], sp.Mul)))[-1]
    return (switch, moves, sorted(names), round(abs(rate), 9), rate < 0, round(turn, 9))


def _term_key(term: sp.Expr, descending: bool) -> SortKey:
    """Numbers have no part in it, so the terms of a matrix's entries share their keys."""
    return _factors_key(tuple(x for x in operands(term, sp.Mul) if not x.is_Number), descending)


@lru_cache(_REMEMBERED)
def _factors_key(factors: tuple[sp.Expr, ...], descending: bool) -> SortKey:
    def degree(counts: Callable[[sp.Expr], bool]) -> float:
        return sum(_degree(factor, counts) for factor in factors)

    power = degree(is_time) + sum(_size(f.args[1]) for f in factors if isinstance(f, sp.binomial))
    return (
        -degree(is_frequency),
        _mode_key(factors),
        -power if descending else power,
        any(factor is sp.I for factor in factors),
        any(isinstance(factor, sp.sin | sp.sinh) for factor in factors),
        -degree(_is_eigenvalue),
        any(map(_is_surd, factors)),
        -degree(_is_parameter),
        _monomial_key(factors),
    )


def _is_surd(factor: sp.Expr) -> bool:
    """Whether the factor is a root or the like, or a name such as σ for one."""
    if isinstance(factor, Alias):
        return not _is_eigenvalue(factor) and factor.meaning.is_Pow
    return not factor.is_Atom and rank(factor) in (CONSTANT, SURD)


def _monomial_key(factors: Sequence[sp.Expr]) -> SortKey:
    """a² before ab before b², and 1 before √2 before √3."""
    powers = sorted((f.as_base_exp() for f in factors if _names(f)), key=lambda power: _names(power[0]))
    surds = math.prod(_size(factor) for factor in factors) if not powers else 0
    return (not powers, [(_names(base), -_size(exponent)) for base, exponent in powers], abs(surds))


def is_negative(term: sp.Expr) -> bool:
    numbers = (factor for factor in operands(term, sp.Mul) if factor.is_Number)
    return sum(map(_is_below_zero, numbers)) % 2 == 1


def _is_below_zero(number: sp.Expr) -> bool:
    """SymPy's `is_negative` would deduce all that follows from it, for each new decimal."""
    if number.is_Rational:
        return bool(number.p < 0)
    return bool(number.num < 0 if number.is_Float else number.is_negative)


def ordered_terms(expr: sp.Expr, descending: bool = False) -> list[sp.Expr]:
    """The terms of a sum as they are written. Powers of time ascend, unless `descending`."""
    terms = list(operands(expr, sp.Add))
    by_degree = {_degree(term, is_frequency): term for term in terms}
    if len(by_degree) == len(terms):  # a polynomial in s, which needs no finer order
        terms = [by_degree[degree] for degree in sorted(by_degree, reverse=True)]
    else:
        terms.sort(key=lambda term: _term_key(term, descending))
    leading = list(takewhile(_may_swap, terms))
    first = next((i for i, term in enumerate(leading) if not is_negative(term)), 0)
    # A longer polynomial in time, or in one parameter, keeps the order of its powers.
    if first and (len(leading) == 2 or all(_is_linear_constant(term) for term in leading)):
        terms.insert(0, terms.pop(first))
    elif len(terms) > 1 and _is_reduced(terms[-1], terms[:-1]):
        terms.insert(0, terms.pop())
    return terms


def _is_reduced(last: sp.Expr, others: list[sp.Expr]) -> bool:
    """Whether the sum is like k − j − 1 or 2ᵏ − 1: one function of time, less some constants."""
    if is_negative(last) or not all(is_negative(term) and not depends_on_time(term) for term in others):
        return False
    is_mode = depends_on_time(last) and len(others) == 1 and others[0].is_Rational
    return is_time(last) or bool(is_mode)


def depends_on_time(expr: sp.Expr) -> bool:
    return is_time(expr) or any(map(depends_on_time, expr.args))


def _is_linear_constant(term: sp.Expr) -> bool:
    factors = operands(term, sp.Mul)
    return not any(is_time(x) or (x.is_Pow and x.exp.is_Integer and x.exp.p > 1) for x in factors)


def _may_swap(expr: sp.Expr) -> bool:
    """1 − ζ² and t − 1 read better than −ζ² + 1 and −1 + t; −1 + 2j and −s + 1 have a fixed order."""
    if expr.is_Symbol:
        return not is_frequency(expr) and not (
            isinstance(expr, Alias) and (_is_eigenvalue(expr) or _is_surd(expr))
        )
    if expr.is_Add or expr.is_Mul or (expr.is_Pow and expr.exp.is_Integer):
        return all(map(_may_swap, expr.args))
    return bool(expr.is_Number)
