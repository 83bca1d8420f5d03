"""A linear time-invariant system, and the questions that can be put to it."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any

import sympy as sp

from symmodes.algebra.symbols import Rows, entries_of, parameters_of
from symmodes.api.intake import read_system, read_values
from symmodes.api.outcome import Outcome, Publishing, solve
from symmodes.api.posing import pose_on_system
from symmodes.api.problem import Problem, time_variable
from symmodes.api.results import Immutable
from symmodes.systems.model import completed

if TYPE_CHECKING:
    from symmodes.api.modes import ModesResult
    from symmodes.api.responses import ImpulseResult, InitialStateResult, ResponseResult
    from symmodes.api.structure import DiscretizeResult, KalmanResult, TransferResult, TransformResult
    from symmodes.trace.steps import Section


class System(Immutable):
    """ẋ = Ax + Bu, y = Cx + Du, or x[k + 1] = Ax[k] + Bu[k] if `discrete`.

    C defaults to I, and B and D to zero. `A` may also be a file, a script that assigns the matrices, or
    a state-space object of SymPy, python-control or SciPy, which brings its own time domain.

    >>> plant = System("[-2 1; 0 -2]", B="[0; 4]", C="[-1 1]")
    >>> plant.response(u="t").y_transient.to_sympy()
    Matrix([[-t*exp(-2*t)]])
    """

    _problem: Problem

    def __init__(
        self,
        A: Any,
        B: Any = None,
        C: Any = None,
        D: Any = None,
        discrete: bool = False,
        *,
        assume: Any = None,
    ) -> None:
        self.__dict__["_problem"] = read_system(A, assume, True if discrete else None, B=B, C=C, D=D)

    @classmethod
    def _of(cls, problem: Problem) -> System:
        system = cls.__new__(cls)
        system.__dict__["_problem"] = problem
        return system

    @classmethod
    def _from_outcome(cls, outcome: Outcome, rows: dict[str, Rows], discrete: bool) -> System:
        """The system that a job gives, which assumes all that its case does."""
        assumptions = outcome.case.setting.facts.relations
        time = time_variable(discrete, parameters_of([*entries_of(*rows.values()), *assumptions]))
        stated: dict[str, Any] = {"rows": rows, "time": time, "assumptions": assumptions}
        return cls._of(replace(outcome.problem, job="system", options={}, notes=(), **stated))

    def _matrix(self, name: str) -> sp.Matrix:
        return Publishing(self._problem).matrix(completed(self._problem.rows)[name])

    @property
    def A(self) -> sp.Matrix:
        """The state matrix, in SymPy."""
        return self._matrix("A")

    @property
    def B(self) -> sp.Matrix:
        """The input matrix; zero if none was given."""
        return self._matrix("B")

    @property
    def C(self) -> sp.Matrix:
        """The output matrix; I if none was given."""
        return self._matrix("C")

    @property
    def D(self) -> sp.Matrix:
        """The direct term; zero if none was given."""
        return self._matrix("D")

    @property
    def discrete(self) -> bool:
        """Whether time is discrete."""
        return self._problem.discrete

    def subs(self, values: Any) -> System:
        """The system at these values of its parameters."""
        return self._of(read_values(self._problem, values))

    def _solve(self, job: str, **given: Any) -> Outcome:
        return solve(pose_on_system(job, self._problem, **given))

    def response(self, x0: Any = None, u: Any = None, t0: Any = 0, method: str = "auto") -> ResponseResult:
        """State and output from x(t0) = x0, derived by the method lagrange, modal, steady or laplace (z)."""
        from symmodes.api.responses import ResponseResult

        return ResponseResult(self._solve("response", x0=x0, u=u, t0=t0, method=method))

    def impulse(self) -> ImpulseResult:
        """The impulse responses H of the state and W of the output."""
        from symmodes.api.responses import ImpulseResult

        return ImpulseResult(self._solve("impulse"))

    def initial_state(self, x: Any, at: Any, u: Any = None) -> InitialStateResult:
        """The state at time 0 that leads, under the input u, to x at the time `at`."""
        from symmodes.api.responses import InitialStateResult

        return InitialStateResult(self._solve("initial_state", x=x, at=at, u=u))

    def modes(self, x0: Any = None) -> ModesResult:
        """The modes and the stability verdict; with x0, also the free response mode by mode."""
        from symmodes.api.modes import ModesResult

        return ModesResult(self._solve("modes", x0=x0))

    def transfer(self) -> TransferResult:
        """C(sI − A)⁻¹B + D in lowest terms, with its poles and zeros."""
        from symmodes.api.structure import TransferResult

        return TransferResult(self._solve("transfer"))

    def transform(self, P: Any = None, *, to: str | None = None) -> TransformResult:
        """The system in the coordinates x = P z, or in the form `to`: diagonal, real or jordan."""
        from symmodes.api.structure import TransformResult

        return TransformResult(self._solve("transform", P=P, to=to))

    def discretize(self, T: Any) -> DiscretizeResult:
        """The system sampled with period T, its input held between samples."""
        from symmodes.api.structure import DiscretizeResult

        return DiscretizeResult(self._solve("discretize", T=T))

    def kalman(self) -> KalmanResult:
        """The reachable and unobservable subspaces, the four-block form and a minimal realisation."""
        from symmodes.api.structure import KalmanResult

        return KalmanResult(self._solve("kalman"))

    def to_sympy(self) -> Any:
        """SymPy's StateSpace."""
        from symmodes.api.exports import to_sympy

        return to_sympy(self)

    def to_control(self, dt: Any = True) -> Any:
        """python-control's StateSpace, in floats. `dt` is the period of a discrete system."""
        from symmodes.api.exports import to_control

        return to_control(self, dt)

    @property
    def _answer(self) -> Section:
        from symmodes.api.document import system_section

        return system_section(self._problem)
