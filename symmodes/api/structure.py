"""The results of transfer, transform, kalman and discretize."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, NoReturn

import sympy as sp

from symmodes.algebra.symbols import Rows
from symmodes.api.outcome import Publishing
from symmodes.api.results import Result
from symmodes.api.system import System
from symmodes.errors import InputError

if TYPE_CHECKING:
    from symmodes.systems.kalman import BlockSizes
    from symmodes.systems.transfer import CancelledMode
    from symmodes.trace.steps import Section


class TransferResult(Result):
    """G = C(sI − A)⁻¹B + D.

    >>> G = System("[-1 0; 0 -2]", B="[1; 0]", C="[1 1]").transfer()
    >>> G.to_sympy(), G.poles, G.cancelled[0].reasons
    (Matrix([[1/(s + 1)]]), (-1,), ('unreachable',))
    """

    @property
    def variable(self) -> sp.Symbol:
        """`sm.s` or `sm.z`, unless a parameter has that name."""
        return self._outcome.problem.frequency

    def to_sympy(self) -> sp.Matrix:
        """Each entry factored and in lowest terms."""
        return self._outcome.matrix(self._solution.rows)

    def _published(self, roots: tuple[sp.Expr, ...]) -> tuple[sp.Expr, ...]:
        return tuple(map(self._outcome.publish, roots))

    @cached_property
    def poles(self) -> tuple[sp.Expr, ...]:
        """The roots of the entries' least common denominator, each as often as its order."""
        return self._published(self._solution.poles)

    @cached_property
    def zeros(self) -> tuple[tuple[tuple[sp.Expr, ...], ...], ...]:
        """zeros[i][j] holds those of the entry in row i and column j, each as often as its order."""
        return tuple(tuple(map(self._published, row)) for row in self._solution.zeros)

    @property
    def dc_gain(self) -> sp.Matrix | None:
        """G(0), or G(1) in discrete time. None where that is a pole."""
        rows = self._solution.dc_gain
        return None if rows is None else self._outcome.matrix(rows)

    @cached_property
    def cancelled(self) -> tuple[CancelledMode, ...]:
        """The eigenvalues that are missing from the poles, or have a lower order there, with the reasons."""
        modes = self._solution.cancelled
        return tuple(replace(mode, eigenvalue=self._outcome.publish(mode.eigenvalue)) for mode in modes)


class _WithSystem(Result):
    def _system(self, rows: dict[str, Rows], always: str, discrete: bool) -> System:
        """What the old system left to its default stays so, unless it is named in `always`."""
        given = {*self._outcome.problem.rows, *always}
        return System._from_outcome(self._outcome, {x: rows[x] for x in "ABCD" if x in given}, discrete)


class TransformResult(_WithSystem):
    """The system in the coordinates x = P z.

    >>> System("[0 1; -2 -3]").transform(to="diagonal").system.A
    Matrix([
    [-1,  0],
    [ 0, -2]])
    """

    @cached_property
    def system(self) -> System:
        """P⁻¹AP, P⁻¹B, CP and D."""
        return self._system(self._solution.system_rows, "C", self._outcome.problem.discrete)

    @property
    def P(self) -> sp.Matrix:
        """The change of coordinates x = P z."""
        return self._outcome.matrix(self._solution.P)


class KalmanResult(TransformResult):
    """The four-block form, whose parts come in the order of `sizes`.

    >>> System("[-1 0; 0 -2]", B="[1; 0]", C="[1 1]").kalman().minimal.A
    Matrix([[-1]])
    """

    @property
    def reachable(self) -> sp.Matrix:
        """Its columns are a basis of the reachable subspace."""
        return self._outcome.matrix(self._solution.reachable.to_rows())

    @property
    def unobservable(self) -> sp.Matrix:
        """Its columns are a basis of the unobservable subspace."""
        return self._outcome.matrix(self._solution.unobservable.to_rows())

    @property
    def sizes(self) -> BlockSizes:
        """The orders of the parts: reachable only, reachable and observable, neither, observable only."""
        sizes: BlockSizes = self._solution.sizes
        return sizes

    @cached_property
    def minimal(self) -> System:
        """The reachable, observable part. One of order 0 has its matrices, but there is nothing to solve."""
        rows, discrete = self._solution.minimal_rows, self._outcome.problem.discrete
        if not rows["A"]:
            return _Gain._from_outcome(self._outcome, rows, discrete)
        return self._system(rows, "BC", discrete)


class _Gain(System):
    """y = Du, a system with no state."""

    def _matrix(self, name: str) -> sp.Matrix:
        rows = self._problem.rows
        return Publishing(self._problem).matrix(rows[name], len(rows["D"][0]) if name == "B" else 0)

    def _solve(self, job: str, **given: Any) -> NoReturn:
        raise InputError("This system has no state, so there is nothing to solve: y = Du. Use its D.")

    @property
    def _answer(self) -> Section:
        from symmodes.api.document import section_about
        from symmodes.trace.formulas import Grid
        from symmodes.trace.recorder import claim, letter, text, times

        law = claim(letter("y"), times(letter("D"), letter("u")), given=True)
        gain = claim(letter("D"), Grid(self._problem.rows["D"]), given=True)
        answer = text("The system has no state: ", law, ", with"), gain
        return section_about(self._problem, text(), answer=answer)


class DiscretizeResult(_WithSystem):
    """The system sampled with a zero-order hold.

    >>> System("[0 1; 0 0]", B="[0; 1]").discretize(2).system.B
    Matrix([
    [2],
    [2]])
    """

    @cached_property
    def system(self) -> System:
        """The discrete system e^{AT}, ∫₀ᵀ e^{At}B dt, C, D."""
        system, period = self._system(self._solution.folded_rows, "", discrete=True), self._solution.period
        return system if period.free_symbols else System._of(replace(system._problem, options={"dt": period}))
