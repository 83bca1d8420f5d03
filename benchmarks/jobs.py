"""The jobs beyond e^{At}: their answers beside SymPy's and python-control's, and their whole derivations."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import control
import matrices
import numpy as np
import sympy as sp
from sympy.physics.control import StateSpace
from tables import cell
from timing import timed

import symmodes as sm

_X, _T = sp.Symbol("x"), sp.Symbol("t", real=True)
_Y = sp.Function("y")
_PLANT = {"A": "[0 1 0; 0 0 1; -6 -11 -6]", "B": "[0; 0; 1]", "C": "[1 0 0]"}
_MOTOR = {"A": "[-b/J K/J; -K/L -R/L]", "B": "[0; 1/L]", "C": "[1 0]", "assume": "J, K, L, R, b positive"}


class Question(NamedTuple):
    name: str
    ours: Callable[[], object]
    sympy: Callable[[], object] | None = None
    floats: Callable[[], object] | None = None


def _equation(name: str, coefficients: list[int]) -> Question:
    """y and its derivatives, with these coefficients from the highest down, equal sin 2t, from rest."""
    order = len(coefficients) - 1
    equation = sp.Eq(sum(c * _Y(_T).diff(_T, order - i) for i, c in enumerate(coefficients)), sp.sin(2 * _T))
    at_rest = {_Y(_T).diff(_T, i).subs(_T, 0): 0 for i in range(order)}
    times = np.linspace(0, 10, 1000)
    return Question(
        name,
        lambda: sm.System(equation).response(x0=0).y.to_sympy(),
        lambda: sp.dsolve(equation, ics=at_rest),
        lambda: control.forced_response(control.tf([1], coefficients), times, np.sin(2 * times)),
    )


def _function(name: str, matrix: sp.Matrix, function: Callable[[sp.Expr], sp.Expr]) -> Question:
    return Question(
        name, lambda: sm.funm(matrix, function(_X)).to_sympy(), lambda: matrix.analytic_func(function(_X), _X)
    )


def _design(order: int) -> Iterator[Question]:
    A, B = matrices.generic(order), sp.eye(order)[:, -1]
    stable = A - 10 * order * sp.eye(order)
    a, b, poles = np.array(A, float), np.array(B, float), [-i for i in range(1, order + 1)]
    yield Question(
        f"controllability, order {order}",
        lambda: sm.System(A, B).controllability().controllable,
        lambda: StateSpace(A, B).is_controllable(),
        lambda: np.linalg.matrix_rank(control.ctrb(a, b)),
    )
    yield Question(
        f"`place`, order {order}",
        lambda: sm.System(A, B).place(poles).K,
        None,
        lambda: control.place(a, b, poles),
    )
    yield Question(
        f"`lyapunov`, order {order}",
        lambda: sm.System(stable).lyapunov().P,
        None,
        lambda: control.lyap(np.array(stable.T, float), np.eye(order)),
    )


def _questions() -> Iterator[Question]:
    yield _equation("y″ + 3y′ + 2y = sin 2t", [1, 3, 2])
    yield _equation("an equation of order 4, with a double pair", [1, 4, 14, 20, 25])
    yield _equation("an equation of order 3, with an irreducible cubic", [1, 2, 3, 1])
    yield _function("sin A, defective 4", matrices.defective(4), sp.sin)
    yield _function("√A, defective 8", matrices.defective(8) + 4 * sp.eye(8), sp.sqrt)
    yield _function("cos A, generic 3", matrices.generic(3), sp.cos)
    for order in (4, 12):
        yield from _design(order)


def beside_peers() -> Iterator[list[str]]:
    for question in _questions():
        mine = timed(question.ours, False)
        peers = (question.sympy, question.floats)
        yield [
            question.name,
            cell(mine),
            *(cell(timed(peer, False), mine) if peer else "none" for peer in peers),
        ]


_DERIVATIONS: dict[str, Callable[[], sm.Result]] = {
    "`expm`, defective 4": lambda: sm.expm(matrices.defective(4)),
    "`expm`, generic 4": lambda: sm.expm(matrices.generic(4)),
    "`modes`, order 3": lambda: sm.System(**_PLANT).modes(),
    "`response` to sin 2t, order 3": lambda: sm.System(**_PLANT).response(u="sin(2t)"),
    "`response` of y″ + 3y′ + 2y = t": lambda: sm.System("y'' + 3y' + 2y = t").response(),
    "`response` of a motor in five letters": lambda: sm.System(**_MOTOR).response(u=1),
    "`stability` with a gain K": lambda: sm.System("[0 1 0; 0 0 1; -K -2 -3]").stability(),
    "`place`, order 3": lambda: sm.System(**_PLANT).place([-2, -3, -4]),
    "`linearize`, a pendulum": lambda: sm.linearize("x1' = x2; x2' = -sin(x1) - x2", at={"x1": 0}),
    "`modes` of a sampled generic 8": lambda: sm.System(matrices.generic(8)).discretize("0.1").system.modes(),
}


def _text(solve: Callable[[], sm.Result]) -> str:
    return solve().derivation.to_text()


def derivations() -> Iterator[list[str]]:
    """Each is read, solved, derived, checked and set as text."""
    for name, solve in _DERIVATIONS.items():
        yield [name, cell(timed(partial(_text, solve), False)), str(_text(solve).count("\n"))]


def warm_up() -> None:
    """Loads the modules of these jobs, on problems that are not measured."""
    plant = sm.System("y'' + y' + y = u")
    others = (sm.funm("[2]", "sin(x)"), sm.linearize("x' = -x^3 + 1"), plant.discretize(1).system.modes())
    for result in (plant.response(u=1), plant.place([-1, -1]), plant.lyapunov(), plant.stability(), *others):
        result.derivation.to_text()
    sp.dsolve(_Y(_T).diff(_T) + _Y(_T) - 1)
