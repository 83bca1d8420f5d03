"""A System as the state-space objects of other libraries."""

from __future__ import annotations

from math import isinf
from types import ModuleType
from typing import TYPE_CHECKING

import sympy as sp

from symmodes.algebra.zero.decimals import decimals
from symmodes.errors import InputError, SymmodesError
from symmodes.reading.intake import Intake
from symmodes.reading.problem import Problem, completed
from symmodes.solving.outcome import Publishing

if TYPE_CHECKING:
    from control import StateSpace

_FLOAT_DIGITS = 20


def _matrices(system: Problem) -> dict[str, sp.Matrix]:
    return {name: system_matrix(system, name) for name in "ABCD"}


def system_matrix(system: Problem, name: str) -> sp.Matrix:
    """A, B, C or D as users get it. A system with no state has a B with no rows."""
    rows = completed(system.rows) if system.rows["A"] else system.rows
    return Publishing(system).matrix(rows[name], len(rows["D"][0]) if name == "B" else 0)


def to_sympy(system: Problem) -> sp.Basic:
    from sympy.physics import control

    kind = getattr(control, "DiscreteStateSpace", None) if system.discrete else control.StateSpace
    if kind is None:
        raise InputError(
            f"SymPy {sp.__version__} has no discrete state-space class, and its StateSpace would be read as "
            "continuous. Use the matrices .A, .B, .C and .D, or to_control()."
        )
    period = [] if system.period is None else [Publishing(system).publish(system.period)]
    return kind(*_matrices(system).values(), *period)


def control_module() -> ModuleType:
    try:
        import control
    except ImportError:
        raise SymmodesError("to_control needs python-control. Install it: pip install control") from None
    return control


def to_control(system: Problem, dt: object) -> StateSpace:
    control = control_module()
    matrices = [floats(name, matrix) for name, matrix in _matrices(system).items()]
    return control.ss(*matrices, dt=control_period(system, dt))


def control_period(system: Problem, dt: object) -> float:
    """python-control has 0 for continuous time, and True for a period that is not known."""
    if dt is True:
        period = system.period
        if period is not None and period.is_number:
            return float(period)
        return True if system.discrete else 0
    if not system.discrete:
        if dt:
            raise InputError("dt is the period of a discrete system. To sample this one, use discretize.")
        return 0
    period = Intake().scalar(dt, "dt")
    if not (period.is_number and period.is_positive):
        raise InputError(f"dt must be a positive number, found {period}.")
    return float(period)


def floats(name: str, matrix: sp.Matrix) -> list[list[float]]:
    if matrix.free_symbols:
        names = ", ".join(sorted(map(str, matrix.free_symbols)))
        raise InputError(
            f"python-control takes only numbers, and {name} has parameters. Give {names} with subs."
        )
    rows = [decimals(row, _FLOAT_DIGITS) for row in matrix.tolist()]
    if any(entry.has(sp.I) for row in rows for entry in row):
        raise InputError(f"python-control takes only real numbers, and {name} has complex entries.")
    values = [list(map(float, row)) for row in rows]
    if any(isinf(entry) for row in values for entry in row):
        raise InputError(f"python-control takes only floats, and {name} has an entry too large for one.")
    return values
