"""SymPy expressions built directly. This is the one module that uses SymPy's private names.

SymPy's constructors search for simplifications, and that costs more than all our algebra. These
give the same canonical objects where the caller knows that nothing combines.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cmp_to_key, lru_cache
from typing import TypeVar

import sympy as sp
from mpmath.libmp import from_man_exp, prec_to_dps, to_str
from sympy.polys.matrices import DomainMatrix
from sympy.polys.matrices.sdm import SDM
from sympy.polys.polyroots import preprocess_roots

Rows = tuple[tuple[sp.Expr, ...], ...]
"""A matrix as it passes between layers: cheaper to build than a SymPy matrix, and hashable."""

SymbolT = TypeVar("SymbolT", bound=sp.Symbol)

_ARITIES = {count: sp.FiniteSet(count) for count in (1, 2)}


@lru_cache(4096)
def rational(numerator: int, denominator: int) -> sp.Expr:
    """A fraction that is in lowest terms already. Equal ones are one object, and so are hashed once."""
    if denominator == 1:
        return sp.Integer(numerator)
    return sp.Rational.from_coprime_ints(numerator, denominator)


def _class_ranks() -> dict[type, int]:
    """SymPy's order of the classes that we meet most, which it would look up by name each time."""
    numbers = [sp.S.One, sp.S.NegativeOne, sp.S.Half, sp.Integer(2), sp.Rational(1, 3), sp.I]
    kinds = (sp.Add, sp.Mul, sp.Pow, sp.exp, sp.cos, sp.sin, sp.KroneckerDelta)
    t = sp.Symbol("t")
    samples = [*numbers, t, *(sp.Expr.__new__(kind, t, t) for kind in kinds)]
    return {type(x): rank for rank, x in enumerate(sorted(samples, key=cmp_to_key(sp.Basic.compare)))}


_RANKS = _class_ranks()


def _compare(a: sp.Expr, b: sp.Expr) -> int:
    """Has the sign of `a.compare(b)`."""
    kind, other = type(a), type(b)
    if kind not in _RANKS or other not in _RANKS:
        return int(a.compare(b))
    if kind is not other:
        return _RANKS[kind] - _RANKS[other]
    if a.is_Rational:
        return int(a.p - b.p or a.q - b.q)
    if len(a._args) != len(b._args):
        return len(a._args) - len(b._args)
    for x, y in zip(a._args, b._args):
        if x is not y and (order := _compare(x, y)):
            return order
    return 0 if a._args else int(a.compare(b))


_canonical = cmp_to_key(_compare)


def _joined(operation: type[sp.Expr], operands: Sequence[sp.Expr]) -> sp.Expr:
    number = identity = operation.identity
    rest = []
    for operand in operands:
        for part in operand._args if type(operand) is operation else (operand,):
            if not part.is_Number:
                rest.append(part)
            else:
                number = part if number is identity else operation(number, part)
    if len(rest) == 2:
        rest = rest if _compare(*rest) <= 0 else rest[::-1]
    else:
        rest.sort(key=_canonical)
    args = rest if number is identity else [number, *rest]
    if len(args) > 1:
        return bare(operation, *args)
    return args[0] if args else number


def total(terms: Sequence[sp.Expr]) -> sp.Expr:
    """The sum of unlike terms."""
    return terms[0] if len(terms) == 1 else _joined(sp.Add, terms)


def product(factors: Sequence[sp.Expr]) -> sp.Expr:
    """The product of non-zero factors with different bases. A number is not spread over a sum."""
    return _joined(sp.Mul, factors)


def term(coefficient: sp.Expr, function: sp.Expr) -> sp.Expr:
    """A non-zero coefficient times a function of a variable that the coefficient does not contain."""
    if function is sp.S.One:
        return coefficient
    if coefficient is sp.S.One:
        return function
    if coefficient.is_Number:
        if function.is_Add:
            # Spread over a sum, a rounded decimal would give digits that are not right.
            return bare(sp.Mul, coefficient, function) if coefficient.is_Float else coefficient * function
        factors = function._args if function.is_Mul else (function,)
        if not factors[0].is_Number:
            return bare(sp.Mul, coefficient, *factors)
    return product((coefficient, function))


def negated(expr: sp.Expr) -> sp.Expr:
    """−expr."""
    if not (expr.is_Mul and expr._args[0].is_Rational and len(expr._args) == 2) or expr._args[1].is_Add:
        return -expr
    number, rest = expr._args
    return term(rational(-number.p, number.q), rest)


def squarefree_root(whole: int) -> sp.Expr:
    """Of a positive integer that no square divides."""
    return sp.S.One if whole == 1 else bare(sp.Pow, sp.Integer(whole), sp.S.Half)


def power(base: sp.Expr, exponent: sp.Expr | int) -> sp.Expr:
    """Directly where a symbol has a whole exponent, or a rational base has a symbol for one."""
    if isinstance(exponent, int):
        return base if exponent == 1 else _whole_power(base, exponent)
    if base.is_Rational and isinstance(exponent, sp.Symbol) and base.p and base is not sp.S.One:
        return bare(sp.Pow, base, exponent)
    return base**exponent


@lru_cache(1024, typed=True)
def _whole_power(base: sp.Expr, exponent: int) -> sp.Expr:
    """Polynomials share their monomials, so that each is hashed, checked and typeset once."""
    if base.is_Symbol:
        return bare(sp.Pow, base, sp.Integer(exponent)) if exponent else sp.S.One
    return base**exponent


def square_root(expr: sp.Expr) -> sp.Expr:
    """Directly for a real sum, in which SymPy would search and find nothing."""
    return bare(sp.Pow, expr, sp.S.Half) if expr.is_Add and not expr.has(sp.I, sp.Float) else sp.sqrt(expr)


def applied(function: type[sp.Function], *args: sp.Expr) -> sp.Expr:
    """function(*args), for arguments that it has no rule for."""
    result = sp.Expr.__new__(function, *args)
    result.nargs = _ARITIES[len(args)]
    return result


def bare(operation: type[sp.Expr], *args: sp.Expr) -> sp.Expr:
    """An Add, a Mul or a Pow of exactly these arguments."""
    result = sp.Expr.__new__(operation, *args)
    result.is_commutative = True
    return result


def root_sum(coefficients: Sequence[sp.Expr], root: sp.Symbol, body: sp.Expr) -> sp.Expr:
    """The sum of `body` over the roots of the polynomial with these coefficients, constant first."""
    return sum_over_roots(_polynomial(tuple(coefficients), root), root, body)


def sum_over_roots(polynomial: sp.PurePoly, root: sp.Symbol, body: sp.Expr) -> sp.Expr:
    """The sum of `body` over the roots of a polynomial, which is not factored."""
    return sp.RootSum._new(polynomial, sp.Lambda(root, body))


def numbered_root(polynomial: sp.PurePoly, index: int) -> sp.Expr:
    """A CRootOf, of a polynomial that is irreducible and primitive. No root is isolated."""
    return sp.CRootOf._new(polynomial, index)


def scaled_for_roots(polynomial: sp.PurePoly) -> tuple[sp.Expr, sp.PurePoly]:
    """(c, q) such that SymPy writes the polynomial's roots as c times those of q."""
    scale, smaller = preprocess_roots(polynomial)
    return scale, smaller


def fresh_symbol(kind: type[SymbolT], name: str) -> SymbolT:
    """A symbol that does not come from SymPy's cache, so that it may carry data of its own."""
    symbol: SymbolT = sp.Symbol.__xnew__(kind, name)
    return symbol


def declared(symbol: sp.Symbol) -> dict[str, bool]:
    """The assumptions that a symbol was made with, without those that follow from them."""
    return dict(symbol._assumptions_orig)


def binary_float(mantissa: int, exponent: int, bits: int) -> sp.Float:
    """mantissa·2^exponent, rounded to this many bits."""
    return sp.Float._new(from_man_exp(mantissa, exponent, bits, "n"), bits)


def float_bits(number: sp.Float) -> int:
    """The precision that a Float carries."""
    return int(number._prec)


def float_digits(number: sp.Float) -> int:
    """How many significant digits a Float shows."""
    return _digits_in(number._prec)


@lru_cache(64)
def _digits_in(bits: int) -> int:
    return max(int(prec_to_dps(bits)), 1)


def float_text(number: sp.Float, min_fixed: int = 0, max_fixed: int = 0) -> str:
    """All the digits of a Float. It has an exponent unless its first digit is between the two places."""
    return _binary_text(number._mpf_, float_digits(number), min_fixed, max_fixed)


@lru_cache(1024)
def _binary_text(parts: tuple[int, ...], digits: int, min_fixed: int, max_fixed: int) -> str:
    return str(to_str(parts, digits, strip_zeros=False, min_fixed=min_fixed, max_fixed=max_fixed))


@sp.cacheit
def _polynomial(coefficients: tuple[sp.Expr, ...], root: sp.Symbol) -> sp.PurePoly:
    if all(c.is_Rational for c in coefficients):
        return sp.PurePoly(coefficients[::-1], root).clear_denoms(convert=True)[1]
    return sp.PurePoly(coefficients[::-1], root, domain=sp.EX)


def reshaped(entries: Sequence[sp.Expr], width: int) -> Rows:
    return tuple(tuple(entries[start : start + width]) for start in range(0, len(entries), width))


def block_diagonal(blocks: Sequence[Rows]) -> Rows:
    """The blocks along a diagonal, with zeros round them. They need not be square."""
    blocks = [block for block in blocks if block]
    width = sum(len(block[0]) for block in blocks)
    rows: list[tuple[sp.Expr, ...]] = []
    before = 0
    for block in blocks:
        after = width - before - len(block[0])
        rows += [(sp.S.Zero,) * before + tuple(row) + (sp.S.Zero,) * after for row in block]
        before += len(block[0])
    return tuple(rows)


def sympy_matrix(rows: Rows, width: int = 0) -> sp.Matrix:
    """A fresh SymPy matrix. `width` is needed only where there may be no rows."""
    if all(entry.is_Integer for row in rows for entry in row):
        domain, lines = sp.ZZ, ({j: sp.ZZ.dtype(x.p) for j, x in enumerate(row) if x.p} for row in rows)
    else:
        domain, lines = sp.EXRAW, ({j: x for j, x in enumerate(row) if x is not sp.S.Zero} for row in rows)
    sparse = {i: line for i, line in enumerate(lines) if line}
    shape = len(rows), len(rows[0]) if rows else width
    return sp.Matrix._fromrep(DomainMatrix.from_rep(SDM(sparse, shape, domain)))


def is_stored_rational(matrix: sp.MatrixBase) -> bool:
    """Whether SymPy holds a matrix as rationals, so that it need not be searched for symbols."""
    stored = getattr(matrix, "_rep", None)
    return stored is not None and bool(stored.domain.is_ZZ or stored.domain.is_QQ)


def stored_integers(matrix: sp.MatrixBase) -> list[list[int]] | None:
    """The rows, where SymPy holds them as integers. That saves making a SymPy object of each entry."""
    stored = getattr(matrix, "_rep", None)
    if stored is None or not stored.domain.is_ZZ:
        return None
    return [list(map(int, row)) for row in stored.to_list()]
