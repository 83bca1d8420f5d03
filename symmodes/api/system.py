"""A linear time-invariant system, and the questions that can be put to it."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any, NoReturn

import sympy as sp

from symmodes.api import exports
from symmodes.api.results.base import Immutable, Result
from symmodes.api.results.design import FeedbackGain, ObserverGain
from symmodes.api.results.lyapunov import GramiansResult, LyapunovResult
from symmodes.api.results.modes import ModesResult
from symmodes.api.results.nonlinear import OperatingPoint
from symmodes.api.results.responses import ImpulseResult, InitialStateResult, ResponseResult
from symmodes.api.results.structure import Coordinates, KalmanSubspaces, Realisation
from symmodes.api.results.transfer import TransferResult
from symmodes.api.results.verdicts import ControllabilityResult, ObservabilityResult, StabilityResult
from symmodes.errors import InputError
from symmodes.jobs.solver import SolutionT
from symmodes.reading.intake import read_system, read_values
from symmodes.reading.problem import Problem
from symmodes.solving.outcome import Outcome, solve
from symmodes.solving.posing import pose_on_system
from symmodes.solving.produced import produced_system

if TYPE_CHECKING:
    from symmodes.jobs.discretize.solution import Sampling  # noqa: F401
    from symmodes.jobs.kalman.solution import Kalman  # noqa: F401
    from symmodes.jobs.transform.solution import Similarity  # noqa: F401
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

    @property
    def A(self) -> sp.Matrix:
        """The state matrix, in SymPy."""
        return exports.system_matrix(self._problem, "A")

    @property
    def B(self) -> sp.Matrix:
        """The input matrix; zero if none was given."""
        return exports.system_matrix(self._problem, "B")

    @property
    def C(self) -> sp.Matrix:
        """The output matrix; I if none was given."""
        return exports.system_matrix(self._problem, "C")

    @property
    def D(self) -> sp.Matrix:
        """The direct term; zero if none was given."""
        return exports.system_matrix(self._problem, "D")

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
        return ResponseResult(self._solve("response", x0=x0, u=u, t0=t0, method=method))

    def impulse(self) -> ImpulseResult:
        """The impulse responses H of the state and W of the output."""
        return ImpulseResult(self._solve("impulse"))

    def initial_state(
        self, x: Any = None, at: Any = None, u: Any = None, *, y: Any = None
    ) -> InitialStateResult:
        """The state at time 0 that leads, under the input u, to x at the time `at`."""
        return InitialStateResult(self._solve("initial_state", x=x, at=at, u=u, y=y))

    def modes(self, x0: Any = None) -> ModesResult:
        """The modes and the stability verdict; with x0, also the free response mode by mode."""
        return ModesResult(self._solve("modes", x0=x0))

    def transfer(self) -> TransferResult:
        """C(sI − A)⁻¹B + D in lowest terms, with its poles and zeros."""
        return TransferResult(self._solve("transfer"))

    def transform(self, P: Any = None, *, to: str | None = None) -> TransformResult:
        """The system in the coordinates x = P z, or in the form `to`: diagonal, real or jordan."""
        return TransformResult(self._solve("transform", P=P, to=to))

    def discretize(self, T: Any) -> DiscretizeResult:
        """The system sampled with period T, its input held between samples."""
        return DiscretizeResult(self._solve("discretize", T=T))

    def kalman(self) -> KalmanResult:
        """The reachable and unobservable subspaces, the four-block form and a minimal realisation."""
        return KalmanResult(self._solve("kalman"))

    def realize(self, form: str = "controllable") -> RealizeResult:
        return RealizeResult(self._solve("realize", form=form))

    def controllability(self) -> ControllabilityResult:
        return ControllabilityResult(self._solve("controllability"))

    def observability(self) -> ObservabilityResult:
        return ObservabilityResult(self._solve("observability"))

    def stability(self) -> StabilityResult:
        return StabilityResult(self._solve("stability"))

    def place(self, poles: Any, method: str = "auto") -> PlaceResult:
        return PlaceResult(self._solve("place", poles=poles, method=method))

    def observer(self, poles: Any, method: str = "auto") -> ObserverResult:
        return ObserverResult(self._solve("observer", poles=poles, method=method))

    def lyapunov(self, Q: Any = None, P: Any = None) -> LyapunovResult:
        return LyapunovResult(self._solve("lyapunov", Q=Q, P=P))

    def gramians(self) -> GramiansResult:
        return GramiansResult(self._solve("gramians"))

    def to_sympy(self) -> Any:
        """SymPy's StateSpace."""
        return exports.to_sympy(self._problem)

    def to_control(self, dt: Any = True) -> Any:
        """python-control's StateSpace, in floats. `dt` is the period of a discrete system."""
        return exports.to_control(self._problem, dt)

    @property
    def _answer(self) -> Section:
        from symmodes.solving.statement import system_section

        return system_section(self._problem)


class StaticGain(System):
    """y = Du, a system with no state."""

    def _solve(self, job: str, **given: Any) -> NoReturn:
        raise InputError("This system has no state, so there is nothing to solve: y = Du. Use its D.")

    @property
    def _answer(self) -> Section:
        from symmodes.solving.statement import section_about
        from symmodes.trace.formulas import Grid
        from symmodes.trace.recorder import claim, letter, text, times

        law = claim(letter("y"), times(letter("D"), letter("u")), given=True)
        gain = claim(letter("D"), Grid(self._problem.rows["D"]), given=True)
        answer = text("The system has no state: ", law, ", with"), gain
        return section_about(self._problem, text(), answer=answer)


class _GivesSystem(Result[SolutionT]):
    @cached_property
    def system(self) -> System:
        """The system that the job gives."""
        return _system_of(produced_system(self._outcome))


def _system_of(problem: Problem) -> System:
    return (System if problem.rows["A"] else StaticGain)._of(problem)


class TransformResult(Coordinates, _GivesSystem["Similarity | Kalman"]):
    """The system in the coordinates x = P z.

    >>> System("[0 1; -2 -3]").transform(to="diagonal").system.A
    Matrix([
    [-1,  0],
    [ 0, -2]])
    """


class KalmanResult(KalmanSubspaces, TransformResult):
    """The four-block form, whose parts come in the order of `sizes`.

    >>> System("[-1 0; 0 -2]", B="[1; 0]", C="[1 1]").kalman().minimal.A
    Matrix([[-1]])
    """

    @cached_property
    def minimal(self) -> System:
        """The reachable, observable part. One of order 0 has its matrices, but there is nothing to solve."""
        always = "BC" if self._solution.minimal_rows["A"] else "BCD"
        minimal = self._solution.in_new_coordinates(self._solution.minimal_rows, always)
        return _system_of(produced_system(self._outcome, minimal))


class DiscretizeResult(_GivesSystem["Sampling"]):
    """The system sampled with a zero-order hold.

    >>> System("[0 1; 0 0]", B="[0; 1]").discretize(2).system.B
    Matrix([
    [2],
    [2]])
    """


class RealizeResult(Realisation, _GivesSystem[Any]):
    """Realize."""


class PlaceResult(FeedbackGain, _GivesSystem[Any]):
    """Place."""


class ObserverResult(ObserverGain, _GivesSystem[Any]):
    """Observer."""


class LinearizeResult(OperatingPoint, _GivesSystem[Any]):
    """Linearize."""
