"""A System as the state-space objects of other libraries."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import sympy as sp

from symmodes.algebra.decimals import decimals
from symmodes.errors import InputError, SymmodesError

if TYPE_CHECKING:
    from symmodes.api.system import System

_FLOAT_DIGITS = 20


def to_sympy(system: System) -> Any:
    from sympy.physics import control

    kind = getattr(control, "DiscreteStateSpace", None) if system.discrete else control.StateSpace
    if kind is None:
        raise InputError(
            f"SymPy {sp.__version__} has no discrete state-space class, and its StateSpace would be read as "
            "continuous. Use the matrices .A, .B, .C and .D, or to_control()."
        )
    return kind(system.A, system.B, system.C, system.D)


def to_control(system: System, dt: Any) -> Any:
    try:
        import control
    except ImportError:
        raise SymmodesError("to_control needs python-control. Install it: pip install control") from None
    matrices = [_floats(name, getattr(system, name)) for name in "ABCD"]
    return control.ss(*matrices, dt=(dt if dt is True else float(dt)) if system.discrete else 0)


def _floats(name: str, matrix: sp.Matrix) -> list[list[float]]:
    if matrix.free_symbols:
        names = ", ".join(sorted(map(str, matrix.free_symbols)))
        raise InputError(
            f"python-control takes only numbers, and {name} has parameters. Give {names} with subs."
        )
    rows = [decimals(row, _FLOAT_DIGITS) for row in matrix.tolist()]
    if any(entry.has(sp.I) for row in rows for entry in row):
        raise InputError(f"python-control takes only real numbers, and {name} has complex entries.")
    return [list(map(float, row)) for row in rows]
