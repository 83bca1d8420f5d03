"""The SymPy vocabulary that all layers share: variables, abbreviations and unnamed roots."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import ClassVar, TypeAlias

import sympy as sp

from symmodes.algebra.expr import build

t = sp.Symbol("t", real=True)
k = sp.Symbol("k", integer=True, nonnegative=True)
n = sp.Symbol("n", integer=True, nonnegative=True)
s = sp.Symbol("s")
z = sp.Symbol("z")

_MAX_WRITTEN_BITS = 2000
_RATIONAL_KINDS = frozenset(type(sp.Rational(x)) for x in ("0", "1", "-1", "1/2", "2", "1/3"))

Rows: TypeAlias = build.Rows


class Alias(sp.Symbol):
    """A name that a derivation gives to an expression, such as ω_d or λ₁.

    It prints as its name and is checked as its meaning.
    """

    meaning: sp.Expr

    def __new__(cls, name: str, meaning: sp.Expr) -> Alias:
        alias = build.fresh_symbol(cls, name)
        alias.meaning = meaning
        return alias

    def __getnewargs_ex__(self) -> tuple[tuple[str, sp.Expr], dict[str, bool]]:
        return (self.name, self.meaning), {}

    def _hashable_content(self) -> tuple[str, sp.Expr]:
        return (self.name, self.meaning)


class AnyRoot(sp.Function):
    """An unspecified root of the monic polynomial with these lower coefficients, constant first.

    An equation that contains it is claimed for every root.
    """

    is_commutative = True
    is_number = False


class Root(sp.Function):
    """Root(i, c₀, c₁, …): root number i, from 0, of c₀ + c₁x + … + xᵈ.

    Where the coefficients are numbers, roots are numbered in the order of `balls.ordered_roots`.
    Users get SymPy's CRootOf in its place wherever that can express it.
    """

    is_commutative = True
    is_number = False  # or SymPy would evaluate it to answer every question about a sum

    to_decimal: ClassVar[Callable[[sp.Expr, int], sp.Expr]]
    """Set by zero/decimals.py, which can certify digits and lies above this module."""

    def _eval_evalf(self, prec: int) -> sp.Expr | None:
        if self.free_symbols:
            return None
        # A Float that a user has put in for a parameter means the decimal that it shows.
        exact = self.xreplace({number: sp.Rational(str(number)) for number in self.atoms(sp.Float)})
        return Root.to_decimal(exact, prec * 3 // 10 + 2)


def nodes_of(exprs: Iterable[sp.Basic]) -> set[sp.Basic]:
    """Every subexpression but the numbers, those behind abbreviations too. Each is read only once."""
    found, waiting = set(), list(exprs)
    while waiting:
        node = waiting.pop()
        if not node.is_Number and node not in found:
            found.add(node)
            waiting += (node.meaning,) if isinstance(node, Alias) else parts_of(node)
    return found


def letters_of(exprs: Iterable[sp.Basic]) -> set[sp.Basic]:
    """What the expressions are rational functions of: symbols, radicals, calls and the like."""
    found, seen, nodes = set(), set(), list(exprs)
    for node in nodes:  # which grow by the arguments
        kind = type(node)
        if kind in _RATIONAL_KINDS or (identity := id(node)) in seen:  # as to hash a long sum is slow
            continue
        seen.add(identity)
        if kind is sp.Add or kind is sp.Mul:
            nodes += node.args
        elif kind is sp.Pow and (args := node.args)[1].is_Integer:
            nodes.append(args[0])
        else:
            found.add(node)
    return found


def parts_of(expr: sp.Basic) -> tuple[sp.Basic, ...]:
    """The arguments. A RootSum would build its polynomial anew, so it gives the coefficients."""
    if isinstance(expr, sp.RootSum):
        return expr.fun, *(() if expr.poly.domain.is_ZZ else expr.poly.all_coeffs())
    return tuple(expr.args)


@sp.cacheit
def unaliased(expr: sp.Expr) -> sp.Expr:
    """The expression with every abbreviation written out."""
    if expr.is_Atom:
        return unaliased(expr.meaning) if isinstance(expr, Alias) else expr
    aliases = expr.atoms(Alias)
    return expr.xreplace({alias: unaliased(alias.meaning) for alias in aliases}) if aliases else expr


def parameters_of(exprs: Iterable[sp.Basic]) -> frozenset[sp.Symbol]:
    """The free symbols of all the expressions."""
    found = set()
    for letter in letters_of(exprs):
        if letter.is_Symbol:
            found.add(letter)
        else:
            found |= _symbols_in(letter)
    return frozenset(found)


@sp.cacheit
def _symbols_in(letter: sp.Basic) -> frozenset[sp.Symbol]:
    if isinstance(letter, sp.RootSum):
        return parameters_of([letter.fun.expr, *parts_of(letter)[1:]]) - set(letter.fun.variables)
    if letter.is_Pow or letter.is_Function:
        return parameters_of(letter.args)
    return frozenset(letter.free_symbols)


def text_of(expr: sp.Basic) -> str:
    """For a message or a sort key. Python refuses to write an integer of thousands of digits."""
    long = {x for x in expr.atoms(sp.Rational) if max(abs(x.p), x.q).bit_length() > _MAX_WRITTEN_BITS}
    if not long:
        return str(expr)
    return str(expr.xreplace({x: sp.Symbol(str(x.evalf(6))) for x in long}))


def entries_of(*matrices: Rows) -> list[sp.Expr]:
    """Every entry of every matrix, row by row."""
    return [entry for matrix in matrices for row in matrix for entry in row]


def is_discrete(variable: sp.Symbol) -> bool:
    """Whether a time variable counts steps."""
    return bool(variable.is_integer)
