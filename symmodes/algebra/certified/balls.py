"""Certified numbers: SymPy constants and the roots of polynomials as Arb balls."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cmp_to_key, reduce
from math import prod
from operator import add, mul

import sympy as sp
from flint import acb, acb_poly, arb, fmpq, fmpq_poly
from sympy.core.function import AppliedUndef

from symmodes.algebra.certified.precision import current_precision, working_precision
from symmodes.algebra.certified.sympy_order import sympy_order
from symmodes.algebra.expr import build
from symmodes.algebra.expr.symbols import Alias, AnyRoot, Root, letters_of, parameters_of, text_of
from symmodes.errors import LimitError

MAX_PRECISION = 1 << 15
"""Bits beyond those asked for, at which we give up on telling a number from zero."""

_ORDERING_PRECISION = 128
_BLURRED_BITS = 100
_SAME_NAMES = (
    *("exp", "log", "sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh", "coth"),
    *("asin", "acos", "atan", "asinh", "acosh", "atanh", "erf", "conjugate", "gamma"),
)
_METHODS = {name: name for name in _SAME_NAMES} | {"sign": "sgn"}
_shared_roots: ContextVar[dict[tuple[sp.Expr, ...], tuple[int, list[acb]]] | None] = ContextVar(
    "shared_roots", default=None
)


def precisions(start: int = 64) -> Iterator[int]:
    """Rising precisions. Use each with `working_precision`."""
    extra = 0
    while extra <= MAX_PRECISION:
        yield start + extra
        extra = 2 * extra + max(start, 64)


def is_constant(expr: sp.Expr) -> bool:
    """Whether the expression stands for one number."""
    return bool(expr.is_Number) or all(map(_is_constant_letter, letters_of([expr])))


@sp.cacheit
def _is_constant_letter(letter: sp.Expr) -> bool:
    symbols = parameters_of([letter])
    if not all(isinstance(symbol, Alias) and is_constant(symbol.meaning) for symbol in symbols):
        return False
    return not letter.has(AnyRoot, AppliedUndef)


class Known(sp.AtomicExpr):
    """An atom that stands for a number, and evaluates itself."""

    def ball(self) -> acb:
        raise NotImplementedError


class Evaluator:
    """Evaluates at the working precision in which it was made. A Float is as wide as its last digit."""

    def __init__(self, values: Mapping[sp.Expr, acb] | None = None) -> None:
        self._values = dict(values or {})
        self._known = dict(self._values)
        self._roots: dict[tuple[sp.Expr, ...], list[acb]] = {}
        self._at_roots: dict[tuple[sp.Symbol, tuple[sp.Expr, ...]], list[Evaluator]] = {}

    def __call__(self, expr: sp.Expr) -> acb:
        if expr.is_Rational:
            return acb(expr.p if expr.q == 1 else fmpq(expr.p, expr.q))
        if expr.is_Float:
            return acb(_rounded(expr))
        if (value := self._known.get(expr)) is None:
            value = self._known[expr] = self._evaluate(expr)
        return value

    def given(self, symbol: sp.Expr, value: acb) -> Evaluator:
        inner = Evaluator({**self._values, symbol: value})
        inner._roots = self._roots
        return inner

    def roots(self, lower: Sequence[sp.Expr]) -> list[acb]:
        """The roots of the squarefree monic polynomial with these lower coefficients, in Root's order."""
        key = tuple(lower)
        if key not in self._roots:
            self._roots[key] = ordered_roots(key, self._values)
        return self._roots[key]

    def _evaluate(self, expr: sp.Expr) -> acb:
        if expr.is_Add or expr.is_Mul:
            return reduce(add if expr.is_Add else mul, map(self, expr.args))
        if expr.is_Pow and expr.exp.is_Integer:
            return self(expr.base) ** expr.exp.p
        if isinstance(expr, Alias):
            return self(expr.meaning)
        if isinstance(expr, Known):
            return expr.ball()
        if isinstance(expr, Root):
            return self.roots(expr.args[1:])[int(expr.args[0])]
        if isinstance(expr, sp.CRootOf):
            return self(from_sympy(expr))
        if isinstance(expr, sp.RootSum):
            (root,), body = expr.fun.variables, expr.fun.expr
            lower = lower_coefficients(expr.poly)
            if (root, lower) not in self._at_roots:
                self._at_roots[root, lower] = [self.given(root, value) for value in self.roots(lower)]
            total = sum((at(body) for at in self._at_roots[root, lower]), acb(0))
            is_real = all(self(c).imag.is_zero() for c in lower) and self._is_symmetric(body, root)
            return acb(total.real) if is_real else total
        constants: dict[sp.Expr, Callable[[], acb]] = {
            sp.I: lambda: acb(0, 1),
            sp.pi: acb.pi,
            sp.E: acb(1).exp,
        }
        if expr in constants:
            return constants[expr]()
        if not (expr.is_Pow or expr.is_Function):
            raise LimitError(f"{text_of(expr)} has no numerical value. Give a value to each parameter.")
        return self._apply(expr, [self(argument) for argument in expr.args])

    def _is_symmetric(self, expr: sp.Expr, variable: sp.Symbol) -> bool:
        """Whether the expression is sure to have conjugate values at conjugate points."""
        if variable not in parameters_of([expr]):
            return bool(self(expr).imag.is_zero())
        is_plain = expr.is_Symbol or expr.is_Add or expr.is_Mul or isinstance(expr, sp.exp)
        is_plain = is_plain or (expr.is_Pow and expr.exp.is_Integer)
        return is_plain and all(self._is_symmetric(argument, variable) for argument in expr.args)

    def _apply(self, expr: sp.Expr, values: list[acb]) -> acb:
        name, first = type(expr).__name__, values[0]
        if expr.is_Pow:
            return first.sqrt() if expr.exp is sp.S.Half else first ** values[1]
        if name in _METHODS:
            return getattr(first, _METHODS[name])()
        if name in ("re", "im", "Abs", "arg"):
            return acb({"re": first.real, "im": first.imag, "Abs": abs(first), "arg": first.arg()}[name])
        if name == "atan2":
            return acb(arb.atan2(first.real, values[1].real))
        if name == "binomial" and expr.args[1].is_Integer:
            return prod(((first - i) / (i + 1) for i in range(int(expr.args[1]))), start=acb(1))
        if name == "Heaviside":
            return values[1] if first.is_zero() else acb((first.real.sgn() + 1) / 2)
        if name == "KroneckerDelta":
            return acb(1 - (first - values[1]).real.sgn() ** 2)
        if name == "DiracDelta" and not first.contains(0):
            return acb(0)
        raise LimitError(f"Cannot evaluate {text_of(expr)} with certain digits.")


@sp.cacheit
def lower_coefficients(poly: sp.Poly) -> tuple[sp.Expr, ...]:
    """The coefficients of the monic multiple, constant first, without the leading 1."""
    lead, *rest = poly.all_coeffs()
    return tuple(reversed(rest if lead is sp.S.One else [c / lead for c in rest]))


def _rounded(number: sp.Float) -> arb:
    digits = build.float_digits(number)
    mantissa, _, exponent = build.float_text(number).partition("e")
    return arb(f"{mantissa}e{exponent or 0} +/- 0.5001e{int(exponent or 0) - digits + 1}")


@contextmanager
def sharing_roots() -> Iterator[None]:
    """Within this, each polynomial's roots are isolated once. It also serves as a decorator."""
    outer = _shared_roots.get()
    token = _shared_roots.set({} if outer is None else outer)
    try:
        yield
    finally:
        _shared_roots.reset(token)


def ordered_roots(lower: Sequence[sp.Expr], values: Mapping[sp.Expr, acb] | None = None) -> list[acb]:
    """Real roots rising, with imaginary part exactly 0; then the rest by real part, size and sign.

    So for real coefficients each pair is adjacent, with the upper root second.
    """
    shared, key, wanted = _shared_roots.get(), tuple(lower), current_precision()
    known = {} if shared is None or values else shared
    if key not in known:
        rough = _isolated(lower, values, _ORDERING_PRECISION)
        with working_precision(2 * _ORDERING_PRECISION):
            known[key] = _ORDERING_PRECISION, sorted(rough, key=cmp_to_key(_compare))
    reached, order = known[key]
    if wanted <= reached:
        return list(order)
    # Rounded up, so that precisions that are near one another share the work.
    for precision in precisions(1 << (wanted - 1).bit_length()):
        fine = _isolated(lower, values, precision)
        matches = [[root for root in fine if root.overlaps(rough)] for rough in order]
        if all(len(match) == 1 for match in matches):
            known[key] = precision, [match[0] for match in matches]
            return list(known[key][1])
    raise LimitError("Cannot tell the roots of a polynomial apart.")


def _compare(a: acb, b: acb) -> int:
    if a.imag.is_zero() != b.imag.is_zero():
        return -1 if a.imag.is_zero() else 1
    # Real parts that are very close count as equal at first, so that more bits cannot change the order.
    blur = arb(0, 1) * abs(a.imag) * arb(2) ** -_BLURRED_BITS
    for x, y in ((a.real + blur, b.real), (abs(a.imag), abs(b.imag)), (a.real, b.real), (a.imag, b.imag)):
        if not x.overlaps(y):
            return -1 if x < y else 1
    return 0


def _isolated(lower: Sequence[sp.Expr], values: Mapping[sp.Expr, acb] | None, bits: int) -> list[acb]:
    if all(c.is_Rational for c in lower):
        return list(_rational_roots(tuple(lower), bits))
    for precision in precisions(2 * bits):
        with working_precision(precision):
            evaluate = Evaluator(values)
            coefficients = [evaluate(c) for c in lower]
            try:
                roots = acb_poly([*coefficients, 1]).roots(tol=arb(2) ** -bits, maxprec=precision)
            except ValueError:
                continue
            if not all(c.imag.is_zero() for c in coefficients):
                return list(roots)
            mirrors = [[other for other in roots if other.overlaps(root.conjugate())] for root in roots]
            if all(len(mirror) == 1 for mirror in mirrors):
                return [acb(r.real) if mirror[0] is r else r for r, mirror in zip(roots, mirrors)]
    raise LimitError("Cannot tell the roots of a polynomial apart.")


@sp.cacheit
def _rational_roots(lower: tuple[sp.Expr, ...], bits: int) -> tuple[acb, ...]:
    with working_precision(bits):
        poly = fmpq_poly([*(fmpq(c.p, c.q) for c in lower), 1]).numer()
        return tuple(root for root, times in poly.complex_roots() for _ in range(times))


def nonzero(expr: sp.Expr) -> acb:
    """A ball round a constant that leaves zero out."""
    for precision in precisions():
        with working_precision(precision):
            value = Evaluator()(expr)
            if value.is_finite() and not value.contains(0):
                return value
    raise LimitError(f"Cannot decide exactly whether {text_of(expr)} is zero.")


def sign(expr: sp.Expr) -> int:
    """The sign of a real constant that is known not to be zero."""
    real = nonzero(expr).real
    if real.contains(0):
        raise LimitError(f"{text_of(expr)} is not real, so it has no sign.")
    return 1 if real > 0 else -1


def root_numbers(poly: sp.Poly) -> list[int]:
    """Our number for each of SymPy's roots of a rational polynomial."""
    lower = lower_coefficients(poly)
    with working_precision(512):
        return sympy_order(ordered_roots(lower), lower)


def from_sympy(root: sp.CRootOf) -> sp.Expr:
    return Root(root_numbers(root.poly)[root.index], *lower_coefficients(root.poly))
