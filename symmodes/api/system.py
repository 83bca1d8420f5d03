"""A linear time-invariant system, and the questions that can be put to it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, NoReturn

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
from symmodes.kinds import (
    Assumptions,
    MatrixLike,
    Names,
    PlacementMethod,
    RealisationForm,
    ResponseMethod,
    ScalarLike,
    SystemLike,
    Values,
)
from symmodes.kinds import Coordinates as CoordinateForm
from symmodes.reading.intake import read_system, read_values
from symmodes.reading.problem import Problem
from symmodes.solving.outcome import Outcome, Publishing, solve
from symmodes.solving.posing import pose_on_system

if TYPE_CHECKING:
    from control import StateSpace

    from symmodes.jobs.discretize.solution import Sampling  # noqa: F401
    from symmodes.jobs.kalman.solution import Kalman  # noqa: F401
    from symmodes.jobs.linearize.solution import Linearization  # noqa: F401
    from symmodes.jobs.observer.solution import Observer  # noqa: F401
    from symmodes.jobs.place.solution import Placement  # noqa: F401
    from symmodes.jobs.realize.solution import Realization  # noqa: F401
    from symmodes.jobs.transform.solution import Similarity  # noqa: F401
    from symmodes.trace.steps import Section


class System(Immutable):
    """A linear time-invariant system: ẋ = Ax + Bu, y = Cx + Du, or x[k + 1] = Ax[k] + Bu[k].

    Parameters
    ----------
    A : matrix or model
        The state matrix, or the whole model: differential or difference equations, a transfer function or
        matrix, an impulse response, blocks, a script, a file (as a Path), or an object of SymPy, python-
        control or SciPy.
    B, C, D : matrix
        Each replaces what the model states. C is I by default, and B and D are zero.
    discrete : bool
        By default, what the model says; a bare matrix is in continuous time.
    assume : str or list of str
        Facts about the parameters, such as "m, k positive".
    inputs, outputs : str or list of str
        Their names in equations. The inputs are u, u1, u2, … by default.
    period : number or formula
        The sampling period, which makes the system discrete.

    Raises
    ------
    InputError
        If the model cannot be read, is not linear and time-invariant, or has matrices that do not fit.
    LimitError
        If the problem is past a stated limit, or cannot be decided exactly.

    Examples
    --------
    >>> import symmodes as sm
    >>> plant = sm.System("[-2 1; 0 -2]", B="[0; 4]", C="[-1 1]")
    >>> plant.response(u="t").y_transient.to_sympy()
    Matrix([[-t*exp(-2*t)]])
    >>> sm.System("y'' + 3y' + 2y = u").transfer().poles
    (-1, -2)
    """

    _problem: Problem

    def __init__(
        self,
        A: SystemLike,
        B: MatrixLike | None = None,
        C: MatrixLike | None = None,
        D: MatrixLike | None = None,
        discrete: bool | None = None,
        *,
        assume: Assumptions = None,
        inputs: Names = None,
        outputs: Names = None,
        period: ScalarLike | None = None,
    ) -> None:
        source = A._problem if isinstance(A, System) else A
        self.__dict__["_problem"] = read_system(
            source, assume, discrete, inputs=inputs, outputs=outputs, period=period, B=B, C=C, D=D
        )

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

    @property
    def period(self) -> sp.Expr | None:
        """The sampling period; None in continuous time, or where it is not known."""
        period = self._problem.period
        return None if period is None else Publishing(self._problem).publish(period)

    @property
    def states(self) -> tuple[str, ...]:
        """Their names: those of the model, or else x1, x2, …."""
        return self._problem.labels.states or _numbered("x", self.A.rows)

    @property
    def inputs(self) -> tuple[str, ...]:
        """Their names: those of the model, or else u, or u1, u2, …. A system with no B or D has none."""
        count = self.B.cols if {"B", "D"} & self._problem.rows.keys() else 0
        return self._problem.labels.inputs or _numbered("u", count)

    @property
    def outputs(self) -> tuple[str, ...]:
        """Their names: those of the model, or else y, or y1, y2, …."""
        return self._problem.labels.outputs or _numbered("y", self.C.rows)

    @property
    def parameters(self) -> dict[str, sp.Symbol]:
        """Each parameter's SymPy symbol, by name."""
        return Publishing(self._problem).parameters

    def subs(self, values: Values) -> System:
        """The system at given values of its parameters.

        Parameters
        ----------
        values : mapping
            From a parameter, or its name, to a number or a formula.

        Returns
        -------
        System

        Raises
        ------
        InputError
            If a name is no parameter, or a value breaks an assumption.

        Examples
        --------
        >>> import symmodes as sm
        >>> sm.System("[-a]").subs({"a": 0.5}).A
        Matrix([[-1/2]])
        """
        return self._of(read_values(self._problem, values))

    def _solve(self, job: str, **given: object) -> Outcome:
        return solve(pose_on_system(job, self._problem, **given))

    def response(
        self,
        x0: MatrixLike | None = None,
        u: MatrixLike | None = None,
        t0: ScalarLike = 0,
        method: ResponseMethod = "auto",
    ) -> ResponseResult:
        """The state and the output: free and forced, transient and steady.

        Parameters
        ----------
        x0 : vector, "steady" or "general"
            The state at t0; by default what the model states, or else zero. "steady" is the start that leaves
            no transient, and "general" leaves constants free.
        u : formula or vector of formulas
            The input, such as "sin(2t)" or "step(k - 2)".
        t0 : number, formula or "-oo"
            The start. From "-oo", the input has acted for ever.
        method : "auto", "lagrange", "modal", "steady", "laplace" or "z"
            How it is derived.

        Returns
        -------
        ResponseResult
            With the closed forms x, y, x_free, y_steady and so on.

        Raises
        ------
        InputError
            If x0 or u does not fit the system, or the method does not suit the input.
        LimitError
            If the problem is past a stated limit, or cannot be decided exactly.

        Examples
        --------
        >>> import symmodes as sm
        >>> plant = sm.System("[0 1; -2 -3]", B="[0; 1]", C="[1 0]")
        >>> plant.response(u=1).y_steady.to_sympy()
        Matrix([[1/2]])
        """
        return ResponseResult(self._solve("response", x0=x0, u=u, t0=t0, method=method))

    def impulse(self) -> ImpulseResult:
        """The responses to a unit impulse at each input.

        Returns
        -------
        ImpulseResult
            With the closed forms x (H) and y (W).

        Raises
        ------
        InputError
            If the system has no input.

        Examples
        --------
        >>> import symmodes as sm
        >>> plant = sm.System("[0 1; -2 -3]", B="[0; 1]", C="[1 0]")
        >>> plant.impulse().y.to_sympy()
        Matrix([[exp(-t) - exp(-2*t)]])
        """
        return ImpulseResult(self._solve("impulse"))

    def initial_state(
        self,
        x: MatrixLike | None = None,
        at: ScalarLike | None = None,
        u: MatrixLike | None = None,
        *,
        y: MatrixLike | None = None,
    ) -> InitialStateResult:
        """The state at time 0 that leads to a later state, or that gives an output.

        Parameters
        ----------
        x, at : vector, and its time
            The state to be reached.
        u : formula or vector of formulas
            The input meanwhile.
        y : formula or vector of formulas
            In place of x and at, the output that the state must give.

        Returns
        -------
        InitialStateResult

        Raises
        ------
        InputError
            If no initial state does that.

        Examples
        --------
        >>> import symmodes as sm
        >>> sm.System("[2]", discrete=True).initial_state(x=8, at=3).to_sympy()
        Matrix([[1]])
        """
        return InitialStateResult(self._solve("initial_state", x=x, at=at, u=u, y=y))

    def modes(
        self, x0: MatrixLike | None = None, *, names: Mapping[str, ScalarLike] | Sequence[str] | None = None
    ) -> ModesResult:
        """The natural modes, and the stability that follows from them.

        Parameters
        ----------
        x0 : vector
            With it, the free response is given mode by mode.
        names : mapping or list
            What the derivation calls the modes: from each name to a value near its eigenvalue, or the names
            in order.

        Returns
        -------
        ModesResult
            With `modes` and `stability`.

        Raises
        ------
        InputError
            If x0 does not fit the system.
        LimitError
            If the problem is past a stated limit, or cannot be decided exactly.

        Examples
        --------
        >>> import symmodes as sm
        >>> plant = sm.System("[0 1; -2 -3]", B="[0; 1]", C="[1 0]")
        >>> plant.modes().stability
        'asymptotically stable'
        """
        return ModesResult(self._solve("modes", x0=x0, modes=names))

    def transfer(self, x0: MatrixLike | None = None) -> TransferResult:
        """C(sI − A)⁻¹B + D in lowest terms, with its poles and zeros.

        Parameters
        ----------
        x0 : vector
            With it, the input-output equation gets the initial values that match it.

        Returns
        -------
        TransferResult

        Raises
        ------
        InputError
            If the system has no input.

        Examples
        --------
        >>> import symmodes as sm
        >>> plant = sm.System("[0 1; -2 -3]", B="[0; 1]", C="[1 0]")
        >>> plant.transfer().dc_gain
        Matrix([[1/2]])
        """
        return TransferResult(self._solve("transfer", x0=x0))

    def transform(self, P: MatrixLike | None = None, *, to: CoordinateForm | None = None) -> TransformResult:
        """The system in the coordinates x = P z.

        Parameters
        ----------
        P : matrix
            The change of coordinates.
        to : "diagonal", "real", "jordan", "controllable" or "observable"
            In place of P, the form to go to.

        Returns
        -------
        TransformResult
            With `system` and `P`.

        Raises
        ------
        InputError
            If P is singular, or the system has no such form.

        Examples
        --------
        >>> import symmodes as sm
        >>> plant = sm.System("[0 1; -2 -3]", B="[0; 1]", C="[1 0]")
        >>> plant.transform(to="diagonal").system.A.diagonal()
        Matrix([[-1, -2]])
        """
        return TransformResult(self._solve("transform", P=P, to=to))

    def discretize(self, T: ScalarLike) -> DiscretizeResult:
        """The system sampled with its input held between samples.

        Parameters
        ----------
        T : number or formula
            The period.

        Returns
        -------
        DiscretizeResult
            With `system`.

        Raises
        ------
        InputError
            If the system is discrete already, or T is not positive.

        Examples
        --------
        >>> import symmodes as sm
        >>> plant = sm.System("[0 1; -2 -3]", B="[0; 1]", C="[1 0]")
        >>> plant.discretize(0.1).system.period
        1/10
        """
        return DiscretizeResult(self._solve("discretize", T=T))

    def kalman(self) -> KalmanResult:
        """The Kalman decomposition and a minimal realisation.

        Returns
        -------
        KalmanResult
            With `reachable`, `unobservable`, `system`, `P`, `sizes` and `minimal`.

        Raises
        ------
        InputError
            If the system has no input.

        Examples
        --------
        >>> import symmodes as sm
        >>> sm.System("[-1 0; 0 -2]", B="[1; 0]", C="[1 1]").kalman().minimal.A
        Matrix([[-1]])
        """
        return KalmanResult(self._solve("kalman"))

    def realize(self, form: RealisationForm = "controllable") -> RealizeResult:
        """A realisation of the transfer function in a standard form.

        Parameters
        ----------
        form : "controllable", "observable", "diagonal", "jordan", "real" or "minimal"
            The controllable form has its coefficients in the last row, and the observable one is its dual.

        Returns
        -------
        RealizeResult
            With `system`.

        Raises
        ------
        InputError
            If the system has no input, or no realisation in that form.

        Examples
        --------
        >>> import symmodes as sm
        >>> sm.System("(s + 3)/(s^2 + 3s + 2)").realize("controllable").system.C
        Matrix([[3, 1]])
        """
        return RealizeResult(self._solve("realize", form=form))

    def controllability(self) -> ControllabilityResult:
        """Whether the input can move every mode. With parameters, each verdict is one condition on them.

        Returns
        -------
        ControllabilityResult
            With `controllable`, `stabilizable`, `null_controllable`, `matrix` and `fixed`.

        Raises
        ------
        InputError
            If the system has no input.

        Examples
        --------
        >>> import symmodes as sm
        >>> plant = sm.System("[0 1; -2 -3]", B="[0; 1]", C="[1 0]")
        >>> plant.controllability().controllable
        True
        """
        return ControllabilityResult(self._solve("controllability"))

    def observability(self) -> ObservabilityResult:
        """Whether the output shows every mode. With parameters, each verdict is one condition on them.

        Returns
        -------
        ObservabilityResult
            With `observable`, `detectable`, `matrix` and `fixed`.

        Raises
        ------
        LimitError
            If the problem is past a stated limit, or cannot be decided exactly.

        Examples
        --------
        >>> import symmodes as sm
        >>> sm.System("[-1 0; 0 2]", C="[1 0]").observability().detectable
        False
        """
        return ObservabilityResult(self._solve("observability"))

    def stability(self) -> StabilityResult:
        """Whether the system is stable. With parameters, each verdict is one condition on them.

        Returns
        -------
        StabilityResult
            With `asymptotic`, `bounded` and `bibo`.

        Raises
        ------
        LimitError
            If the problem is past a stated limit, or cannot be decided exactly.

        Examples
        --------
        >>> import symmodes as sm
        >>> sm.System("[0 1; -1 0]").stability().bounded
        True
        """
        return StabilityResult(self._solve("stability"))

    def place(self, poles: MatrixLike, method: PlacementMethod = "auto") -> PlaceResult:
        """The state feedback u = −Kx that gives these poles.

        Parameters
        ----------
        poles : list, text or polynomial
            The eigenvalues of A − BK: a list such as "[-1, -2 ± j]", "deadbeat", or their
            polynomial in s or z. They may
            hold letters.
        method : "auto", "ackermann", "matching" or "canonical"
            How the gain is computed and derived.

        Returns
        -------
        PlaceResult
            With `K`, and the closed loop as `system`.

        Raises
        ------
        InputError
            If the poles leave out an eigenvalue that feedback cannot move.

        Examples
        --------
        >>> import symmodes as sm
        >>> plant = sm.System("[0 1; -2 -3]", B="[0; 1]", C="[1 0]")
        >>> plant.place([-3, -4]).K
        Matrix([[10, 4]])
        """
        return PlaceResult(self._solve("place", poles=poles, method=method))

    def observer(self, poles: MatrixLike, method: PlacementMethod = "auto") -> ObserverResult:
        """An observer whose error has these poles. n − rank C poles give one of reduced order.

        Parameters
        ----------
        poles : list, text or polynomial
            The eigenvalues of A − LC: a list such as "[-1, -2 ± j]", "deadbeat", or their
            polynomial in s or z. They may
            hold letters.
        method : "auto", "ackermann", "matching" or "canonical"
            How the gain is computed and derived.

        Returns
        -------
        ObserverResult
            With `L`, and as `system` the observer from (u, y) to the estimate of x.

        Raises
        ------
        InputError
            If the poles leave out an eigenvalue that the output does not show.

        Examples
        --------
        >>> import symmodes as sm
        >>> plant = sm.System("[0 1; -2 -3]", B="[0; 1]", C="[1 0]")
        >>> plant.observer([-3, -4]).L.T
        Matrix([[4, -2]])
        """
        return ObserverResult(self._solve("observer", poles=poles, method=method))

    def lyapunov(self, Q: MatrixLike | None = None, P: MatrixLike | None = None) -> LyapunovResult:
        """Solves Lyapunov's equation AᵀP + PA = −Q, or AᵀPA − P = −Q in discrete time.

        Parameters
        ----------
        Q : matrix
            I by default.
        P : matrix
            A candidate, in place of Q, for which Q is found.

        Returns
        -------
        LyapunovResult
            With `P`, `Q` and what the pair `proves`.

        Raises
        ------
        InputError
            If the equation has no solution, or more than one.

        Examples
        --------
        >>> import symmodes as sm
        >>> sm.System("[-2]").lyapunov().P
        Matrix([[1/4]])
        """
        return LyapunovResult(self._solve("lyapunov", Q=Q, P=P))

    def gramians(self) -> GramiansResult:
        """The Gramians of an asymptotically stable system.

        Returns
        -------
        GramiansResult
            With `controllability` and `observability`.

        Raises
        ------
        InputError
            If the system is not asymptotically stable.

        Examples
        --------
        >>> import symmodes as sm
        >>> sm.System("[-1]", B=2).gramians().controllability
        Matrix([[2]])
        """
        return GramiansResult(self._solve("gramians"))

    def to_sympy(self) -> sp.Basic:
        """The system as SymPy's state-space object.

        Returns
        -------
        sympy.physics.control.StateSpace

        Raises
        ------
        InputError
            If the system is discrete, and this SymPy has no class for that.

        Examples
        --------
        >>> import symmodes as sm
        >>> plant = sm.System("[0 1; -2 -3]", B="[0; 1]", C="[1 0]")
        >>> plant.to_sympy().num_states
        2
        """
        return exports.to_sympy(self._problem)

    def to_control(self, dt: ScalarLike | bool = True) -> StateSpace:
        """The system as python-control's state-space object, in floats.

        Parameters
        ----------
        dt : number
            The period of a discrete system; by default its own.

        Returns
        -------
        control.StateSpace

        Raises
        ------
        InputError
            If a parameter has no value, or an entry is complex.

        Examples
        --------
        >>> import symmodes as sm
        >>> plant = sm.System("[0 1; -2 -3]", B="[0; 1]", C="[1 0]")
        >>> plant.discretize(0.5).system.to_control().dt
        0.5
        """
        return exports.to_control(self._problem, dt)

    @property
    def _answer(self) -> Section:
        from symmodes.solving.statement import system_section

        return system_section(self._problem)


def _numbered(letter: str, count: int) -> tuple[str, ...]:
    return (letter,) if count == 1 else tuple(f"{letter}{i}" for i in range(1, count + 1))


class StaticGain(System):
    """y = Du, a system with no state."""

    def _solve(self, job: str, **given: object) -> NoReturn:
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
        return _system_of(self._outcome.system())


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
        return _system_of(self._outcome.system(minimal))


class DiscretizeResult(_GivesSystem["Sampling"]):
    """The system sampled with a zero-order hold.

    >>> System("[0 1; 0 0]", B="[0; 1]").discretize(2).system.B
    Matrix([
    [2],
    [2]])
    """


class RealizeResult(Realisation, _GivesSystem["Realization"]):
    """A realisation in a standard form, as `system`."""


class PlaceResult(FeedbackGain, _GivesSystem["Placement"]):
    """The gain K of u = −Kx + v, and as `system` the closed loop from v to y."""


class ObserverResult(ObserverGain, _GivesSystem["Observer"]):
    """The gain L, and as `system` the observer from (u, y) to the estimate of x."""


class LinearizeResult(OperatingPoint, _GivesSystem["Linearization"]):
    """The linear system, as `system`, in the deviations from `point`."""
