"""A System as the state-space objects of other libraries."""

from __future__ import annotations

from math import isinf
from typing import TYPE_CHECKING, Any

import sympy as sp

from symmodes.algebra.decimals import decimals
from symmodes.api.intake import Intake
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
    return control.ss(*matrices, dt=_period(system, dt))


def _period(system: System, dt: Any) -> float:
    """python-control has 0 for continuous time, and True for a period that is not known."""
    if dt is True:
        dt = system._problem.options.get("dt")
        return float(dt) if dt else system.discrete or 0
    if not system.discrete:
        if dt:
            raise InputError("dt is the period of a discrete system. To sample this one, use discretize.")
        return 0
    period = Intake().scalar(dt, "dt")
    if not (period.is_number and period.is_positive):
        raise InputError(f"dt must be a positive number, found {period}.")
    return float(period)


def _floats(name: str, matrix: sp.Matrix) -> list[list[float]]:
    if matrix.free_symbols:
        names = ", ".join(sorted(map(str, matrix.free_symbols)))
        raise InputError(
            f"python-control takes only numbers, and {name} has parameters. Give {names} with subs."
        )
    rows = [decimals(row, _FLOAT_DIGITS) for row in matrix.tolist()]
    if any(entry.has(sp.I) for row in rows for entry in row):
        raise InputError(f"python-control takes only real numbers, and {name} has complex entries.")
    floats = [list(map(float, row)) for row in rows]
    if any(isinf(entry) for row in floats for entry in row):
        raise InputError(f"python-control takes only floats, and {name} has an entry too large for one.")
    return floats
