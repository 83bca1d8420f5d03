"""Python's numbers, lists and arrays, and SymPy's and control libraries' objects, made exact.

NumPy, SciPy and python-control are recognised by what their objects can do, and are never imported.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from decimal import Decimal
from numbers import Complex, Integral, Rational, Real
from typing import Any, TypeAlias

import sympy as sp

from symmodes.algebra.expr import build
from symmodes.errors import InputError, SymmodesError
from symmodes.reading.limits import MAX_NESTING, check_order, too_deep
from symmodes.reading.places import entry_place, within
from symmodes.reading.vocabulary import arithmetic
from symmodes.reading.vocabulary.numerals import read_numeral
from symmodes.reading.vocabulary.scope import Scope
from symmodes.reading.vocabulary.values import Entry, Grid, checked_grid, derived

Foreign: TypeAlias = Any
"""An object of a library that we do not import, which is known only by what it can do."""

_SEQUENCES = (list, tuple, range, sp.Tuple)


def symbols_in(source: Foreign, depth: int = 0) -> Iterator[sp.Basic]:
    """The SymPy symbols anywhere in a raw argument."""
    if isinstance(source, sp.MatrixBase):
        if not build.is_stored_rational(source):
            yield from source.free_symbols
    elif isinstance(source, sp.Basic):
        yield from source.free_symbols
    elif isinstance(source, Mapping):
        yield from symbols_in([*source, *source.values()], depth + 1)
    elif isinstance(source, (list, tuple, set, frozenset)):
        if depth > MAX_NESTING:
            raise too_deep()
        for item in source:
            if type(item) not in (int, float, str):
                yield from symbols_in(item, depth + 1)
    elif getattr(getattr(source, "dtype", None), "kind", "") == "O":
        yield from symbols_in(source.tolist(), depth + 1)


def exact_expression(expr: sp.Basic, scope: Scope, variable: sp.Symbol | None = None) -> Entry:
    """A SymPy expression with its floats made exact, and any symbol named as the time made the time."""
    if not isinstance(expr, sp.Expr) or expr.is_Matrix or not expr.is_commutative:
        raise InputError(f"a {type(expr).__name__} is not a number")
    if expr.is_Rational:
        arithmetic.check_bits(arithmetic.bits(expr))
        return Entry(expr)
    arithmetic.finite(expr)
    decimals = {number: _sympy_float(number) for number in expr.atoms(sp.Float)}
    changes = {number: entry.value for number, entry in decimals.items()}
    own = expr.free_symbols
    if variable is not None:
        changes |= {s: variable for s in own if getattr(s, "name", None) == variable.name and s != variable}
    scope.adopt(own - changes.keys())
    return derived(_replaced(expr, changes) if changes else expr, *decimals.values())


def exact_number(value: Foreign) -> Entry:
    """A Python or NumPy number. A float is the shortest decimal that gives it back."""
    if isinstance(value, bool) or type(value).__name__ in ("bool", "bool_"):
        raise InputError(f"{value} is not a number; write {int(value)}")
    if isinstance(value, (Integral, Rational)) or hasattr(value, "denominator"):
        numerator, denominator = int(value.numerator), int(value.denominator)
        arithmetic.check_bits(max(numerator.bit_length(), denominator.bit_length()))
        return Entry(sp.Rational(numerator, denominator))
    if isinstance(value, (Real, Decimal)):
        return _decimal(str(value))
    if isinstance(value, Complex):
        real, imaginary = exact_number(value.real), exact_number(value.imag)
        return derived(real.value + sp.I * imaginary.value, real, imaginary)
    if value is None:
        raise InputError("a value is missing (None)")
    if isinstance(value, _SEQUENCES):
        raise InputError("an entry cannot be a list; to unpack (A, B, C, D), write System(*matrices)")
    raise InputError(f"a {type(value).__name__} cannot be read; give numbers, text, lists or a SymPy matrix")


def object_grid(source: Foreign, read_entry: Callable[[object], Entry]) -> Grid:
    """A matrix from nested lists, an array, a SymPy matrix or a single value."""
    if hasattr(source, "to_numpy") and hasattr(source, "to_sympy"):  # one of our closed forms
        source = source.to_sympy()
    if isinstance(source, sp.MatrixBase):
        check_order(*source.shape)
        return _grid(build.stored_integers(source) or source.tolist(), read_entry)
    items = _items(source)
    if items is None:
        return Grid([[read_entry(source)]])
    rows = [_items(item) for item in items]
    if all(row is None for row in rows):
        return _grid([items], read_entry, flat=True)
    if None in rows:
        raise InputError(f"row {rows.index(None) + 1} is a single value, but other rows are lists")
    return _grid(rows, read_entry)


def state_space_parts(source: Foreign) -> dict[str, object] | None:
    """The raw parts of a state-space object of SymPy, python-control or SciPy; None for any other.

    The tuple (A, B, C, D, dt) of SciPy's cont2discrete is one too.
    """
    if _is_sampled_tuple(source):
        matrices, domain = list(source[:4]), {"discrete": True, "period": source[4]}
    elif hasattr(source, "state_matrix"):
        matrices = [getattr(source, f"{role}_matrix") for role in ("state", "input", "output", "feedforward")]
        domain = time_domain(source)
    elif not isinstance(source, sp.MatrixBase) and all(hasattr(source, name) for name in "ABCD"):
        matrices, domain = [getattr(source, name) for name in "ABCD"], time_domain(source)
    else:
        return None
    given = {name: m for name, m in zip("ABCD", matrices) if name == "A" or 0 not in getattr(m, "shape", ())}
    return given | domain


def time_domain(source: object) -> dict[str, object]:
    """Whether another library's system is discrete, and its raw period. Either is None if unstated."""
    kind, step = type(source), getattr(source, "dt", None)
    if isinstance(source, sp.Basic):
        discrete = "Discrete" in kind.__name__ or getattr(source, "is_continuous", True) is False
        return {"discrete": discrete, "period": getattr(source, "sampling_time", None) if discrete else None}
    period = step if step and step is not True else None
    if kind.__module__.startswith("scipy"):
        return {"discrete": any(base.__name__ == "dlti" for base in kind.__mro__), "period": period}
    # In python-control, no time step means that either domain will do.
    return {"discrete": getattr(source, "discrete", None) if step is None else bool(step), "period": period}


def _is_sampled_tuple(source: object) -> bool:
    if not isinstance(source, tuple) or len(source) != 5:
        return False
    return all(len(getattr(part, "shape", ())) == 2 for part in source[:4]) and isinstance(source[4], Real)


def _items(source: Foreign) -> list[object] | None:
    """The items of a list or an array, or None for a single value."""
    if isinstance(source, _SEQUENCES):
        check_order(len(source))
        return list(source)
    if str(type(source).__module__).startswith("mpmath.matrices"):
        return _items(source.tolist())
    shape = getattr(source, "shape", None)
    if not isinstance(shape, tuple) or not shape or isinstance(source, sp.MatrixSymbol):
        return None
    if len(shape) > 2:
        raise InputError(f"the array has {len(shape)} dimensions, and a matrix has two")
    check_order(*shape)
    if isinstance(source, sp.MatrixBase) and 1 in shape:
        return list(source)
    for conversion in ("toarray", "to_numpy", "as_explicit"):
        if hasattr(source, conversion):
            source = getattr(source, conversion)()
    if str(getattr(source, "dtype", "")) in ("float16", "float32", "complex64"):
        # As a Python float, the single-precision 0.1 would be 0.10000000149011612.
        entries = list(source.flat)
        return entries if len(shape) == 1 else [entries[i * shape[1] :][: shape[1]] for i in range(shape[0])]
    return list(source.tolist()) if hasattr(source, "tolist") else None


def _grid(rows: list[Foreign], read_entry: Callable[[object], Entry], flat: bool = False) -> Grid:
    seen: dict[int, Entry] = {}
    result = []
    for i, row in enumerate(rows):
        entries: list[Entry] = []
        try:
            for item in row:
                if type(item) is not int:
                    entries.append(read_entry(item))
                elif item in seen:
                    entries.append(seen[item])
                else:
                    arithmetic.check_bits(item.bit_length())
                    entries.append(seen.setdefault(item, Entry(sp.Integer(item))))
        except SymmodesError as error:
            raise within(entry_place(i, len(entries)), error) from None
        result.append(entries)
    return checked_grid(result, flat)


def _decimal(text: str) -> Entry:
    numeral = read_numeral(text)
    if numeral is None:
        raise InputError(f"{text} is not a finite number; every entry needs a value")
    return Entry(*numeral)


def _sympy_float(number: sp.Float) -> Entry:
    as_double = float(number)
    is_double = build.float_bits(number) == 53 and 1e-300 < abs(as_double) < 1e300
    return _decimal(repr(as_double) if is_double else str(number))


def _replaced(expr: sp.Basic, changes: Mapping[sp.Basic, sp.Expr]) -> sp.Expr:
    """Like xreplace, but a power such as 2**0.3333333333333333 meets the limits before SymPy takes it."""
    for power in expr.atoms(sp.Pow):
        if power.exp.has(sp.Float):
            arithmetic.power(power.base.xreplace(changes), power.exp.xreplace(changes))
    return arithmetic.finite(expr.xreplace(changes))
