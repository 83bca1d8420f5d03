"""The result of `System.modes`."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, TypeVar, cast

import sympy as sp

from symmodes.api.results.base import Result
from symmodes.api.results.closed_form import ClosedForm
from symmodes.errors import InputError
from symmodes.jobs.modes.traits import Mode
from symmodes.spectral.stability.families import StabilityWord

if TYPE_CHECKING:
    from symmodes.jobs.modes.solution import Modes  # noqa: F401

ValueT = TypeVar("ValueT")


@dataclass(frozen=True)
class Share:
    """One mode's terms in the free state `x` and the free output `y`.

    The columns of `initial_states` span the initial states that excite this mode and no other.
    """

    mode: Mode
    x: sp.ImmutableMatrix
    y: sp.ImmutableMatrix
    initial_states: sp.ImmutableMatrix


class ModesResult(Result["Modes"]):
    """The modes of a system and its stability.

    Examples
    --------
    >>> import symmodes as sm
    >>> result = sm.System("[0 1; -4 -2]").modes()
    >>> [(mode.natural_frequency, mode.damping) for mode in result.modes], result.stability
    ([(2, 1/2)], 'asymptotically stable')
    """

    def _published(self, value: ValueT) -> ValueT:
        if isinstance(value, tuple):
            return cast(ValueT, tuple(map(self._published, value)))
        return cast(ValueT, self._outcome.publish(value)) if isinstance(value, sp.Basic) else value

    @cached_property
    def modes(self) -> tuple[Mode, ...]:
        """One for each real eigenvalue or conjugate pair."""
        return tuple(Mode(*self._published(tuple(vars(mode).values()))) for mode in self._solution.modes)

    @property
    def stability(self) -> StabilityWord | None:
        """Asymptotically stable, marginally stable or unstable; None where the parameters decide."""
        return self._solution.stability

    @property
    def stability_conditions(self) -> tuple[sp.Basic, ...]:
        """The relations that all hold exactly where the system is asymptotically stable.

        There are none if the assumptions ensure that, and there is only `sympy.false` if it cannot be.
        """
        return self._published(self._solution.stability_conditions)

    def _need_x0(self) -> None:
        if self._solution.x0 is None:
            raise InputError("The free response needs an initial state. Call modes(x0=...).")

    @cached_property
    def x(self) -> ClosedForm:
        """The free state, from x0."""
        self._need_x0()
        return ClosedForm(self._outcome, "x")

    @cached_property
    def y(self) -> ClosedForm:
        """The free output, from x0."""
        self._need_x0()
        return ClosedForm(self._outcome, "y")

    @cached_property
    def shares(self) -> tuple[Share, ...]:
        """The free response from x0, split among the modes, in their order."""
        self._need_x0()
        return tuple(
            Share(mode, **{name: self._outcome.matrix(rows).as_immutable() for name, rows in share.items()})
            for mode, share in zip(self.modes, self._solution.shares())
        )
