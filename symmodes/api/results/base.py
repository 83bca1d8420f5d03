"""What every result can do, and the closed form."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, Generic, Self, cast

import sympy as sp

from symmodes.algebra.certified.balls import sharing_roots
from symmodes.jobs.solver import SolutionT
from symmodes.reading.intake import read_values
from symmodes.solving.outcome import Outcome, solve

if TYPE_CHECKING:
    from symmodes.api.derivation import Derivation
    from symmodes.marking.verdict import Verdict
    from symmodes.solving.gate import Document
    from symmodes.trace.steps import Section


class Immutable:
    """An object that cannot be changed, and that shows as mathematics."""

    @property
    def _answer(self) -> Section:
        raise NotImplementedError

    @cached_property
    def _shown(self) -> Document:
        from symmodes.solving.gate import Document

        return Document(self._answer)

    def __repr__(self) -> str:
        return self._shown.show_answer("text")

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self._shown.show_answer('formula')}$"

    def _latex(self, printer: Any) -> str:
        """For `sympy.latex`."""
        return self._repr_latex_().strip("$")

    def __deepcopy__(self, memo: Any) -> Self:
        return self

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError(f"A {type(self).__name__} cannot be changed.")

    def __delattr__(self, name: str) -> None:
        raise AttributeError(f"A {type(self).__name__} cannot be changed.")


class Result(Immutable, Generic[SolutionT]):
    """The answer to one job. With parameters it is the most general case, and `cases` holds them all."""

    _outcome: Outcome

    def __init__(self, outcome: Outcome) -> None:
        self.__dict__["_outcome"] = outcome

    def _like(self, outcome: Outcome) -> Self:
        return type(self)(outcome)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._outcome,)

    @property
    def _solution(self) -> SolutionT:
        return cast(SolutionT, self._outcome.solution)

    @property
    def conditions(self) -> tuple[sp.Rel, ...]:
        """The relations between the parameters under which this result holds, beside the assumptions."""
        return tuple(map(self._outcome.publish, self._outcome.case.conditions))

    @cached_property
    def cases(self) -> tuple[Self, ...]:
        """One result for each parameter case, the most general first."""
        return tuple(self if case is self._outcome else self._like(case) for case in self._outcome.cases)

    @property
    def not_covered(self) -> tuple[tuple[sp.Rel, ...], ...]:
        """The regions of the parameters that no case covers. `subs` still solves any point in them."""
        return tuple(tuple(map(self._outcome.publish, gap.conditions)) for gap in self._outcome.gaps)

    def subs(self, values: Mapping[Any, Any]) -> Self:
        """The same problem, solved again at these values of its parameters: `subs({"k": 2})`."""
        return self._like(solve(read_values(self._outcome.problem, values)))

    @cached_property
    def derivation(self) -> Derivation:
        """The working. Print it, or write it with `to_latex`, `to_html` and the like."""
        from symmodes.api.derivation import Derivation

        return Derivation(self._outcome)

    @sharing_roots()
    def verify(self) -> bool:
        """Checks the answer's defining identity exactly, in every case. Returns True or raises."""
        for case in self._outcome.cases:
            case.solution.verify()
        return True

    def check(self, answer: Any = None, **parts: Any) -> Verdict:
        """Judges an answer in any equivalent form. The verdict is truthy when it is right.

        Parts go by keyword, as in `check(V=…, J=…)`. With `at`, the answer is the value at that time.
        """
        from symmodes.solving.checking import check_outcome

        return check_outcome(self._outcome, answer, parts)

    def plot(self, kind: str | None = None, **options: Any) -> Any:
        """A matplotlib figure. It needs the `plot` extra."""
        from symmodes.plotting.plots import plot_outcome

        return plot_outcome(self._outcome, kind, **options)

    @cached_property
    def _answer(self) -> Section:
        from symmodes.solving.document import section_of

        return section_of(self._outcome, with_steps=False, is_stated=False)
