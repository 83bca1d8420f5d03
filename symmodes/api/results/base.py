"""What every result can do, and the closed form."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Generic, Literal, Self, cast

import sympy as sp

from symmodes.algebra.certified.balls import sharing_roots
from symmodes.api.storing import Record, Stored, outcome_record, restored_outcome
from symmodes.jobs.solver import SolutionT
from symmodes.kinds import PlotKind, ScalarLike, Values
from symmodes.reading.intake import read_values
from symmodes.solving.outcome import Outcome, solve

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from symmodes.api.derivation import Derivation
    from symmodes.marking.verdict import Verdict
    from symmodes.solving.gate import Document
    from symmodes.trace.steps import Section


class Immutable(Stored):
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

    def _latex(self, printer: object) -> str:
        """For `sympy.latex`."""
        return self._repr_latex_().strip("$")

    def __array__(self, dtype: object = None, copy: bool | None = None) -> object:
        """NumPy would wrap the object itself in an array of no dimensions."""
        raise TypeError(
            f"A {type(self).__name__} is not an array. Take one of its matrices first, such as .A, .J or .y, "
            "or use its to_sympy() or to_numpy() where it has one."
        )

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, memo: object) -> Self:
        return self

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"A {type(self).__name__} cannot be changed.")

    def __delattr__(self, name: str) -> None:
        raise AttributeError(f"A {type(self).__name__} cannot be changed.")


class Result(Immutable, Generic[SolutionT]):
    """The answer to one job. With parameters it is the most general case, and `cases` holds them all.

    Examples
    --------
    >>> import symmodes as sm
    >>> spring = sm.expm("[0 1; -1 -c]", assume="c > 0")
    >>> spring.conditions, len(spring.cases)
    ((c < 2,), 3)
    """

    _outcome: Outcome

    def __init__(self, outcome: Outcome) -> None:
        self.__dict__["_outcome"] = outcome

    def _like(self, outcome: Outcome) -> Self:
        return type(self)(outcome)

    def _record(self) -> Record:
        return outcome_record(self._outcome)

    def _restore(self, record: Record) -> None:
        self.__dict__["_outcome"] = restored_outcome(record)

    @property
    def _solution(self) -> SolutionT:
        return cast(SolutionT, self._outcome.solution)

    @property
    def parameters(self) -> dict[str, sp.Symbol]:
        """Each parameter's SymPy symbol, by name, for `.subs` and `.diff` on what `to_sympy` gives."""
        return self._outcome.parameters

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

    def subs(self, values: Values) -> Self:
        """The same problem, solved again at given values of its parameters.

        Parameters
        ----------
        values : mapping
            From a parameter, or its name, to a number or a formula.

        Returns
        -------
        Result
            Of the same kind.

        Raises
        ------
        InputError
            If a name is no parameter, or a value breaks an assumption or makes an entry divide by zero.

        Examples
        --------
        >>> import symmodes as sm
        >>> sm.expm("[a]").subs({"a": 2}).to_sympy()
        Matrix([[exp(2*t)]])
        """
        return self._like(solve(read_values(self._outcome.problem, values)))

    @cached_property
    def derivation(self) -> Derivation:
        """The working. Print it, or write it with `to_latex`, `to_html` and the like."""
        from symmodes.api.derivation import Derivation

        return Derivation(self._outcome)

    @sharing_roots()
    def verify(self) -> bool:
        """Checks the answer's defining identity exactly, in every case.

        Returns
        -------
        bool
            True.

        Raises
        ------
        VerificationError
            It names the identity that fails.

        Examples
        --------
        >>> import symmodes as sm
        >>> sm.power("[1 1; 1 0]").verify()
        True
        """
        for case in self._outcome.cases:
            case.solution.verify()
        return True

    def check(self, answer: object = None, **parts: object) -> Verdict:
        """Judges an answer in any equivalent form.

        Parameters
        ----------
        answer : text, SymPy object, file or mapping of parts
            The job's main part, or several parts under their names.
        **parts
            Parts by name, as in `check(V=…, J=…)`. With `at`, a function of time may be given by its value at
            that time.

        Returns
        -------
        Verdict
            It is truthy when the answer is exactly right, and its message says what is wrong.

        Raises
        ------
        InputError
            If the answer cannot be read, or names a part that the job has not.

        Examples
        --------
        >>> import symmodes as sm
        >>> sm.expm("[0 1; 1 0]").check("[cosh(t), sinh(t); sinh(t), cosh(t)]").status
        'right'
        """
        from symmodes.solving.checking import check_outcome

        return check_outcome(self._outcome, answer, parts)

    @property
    def _plotted_part(self) -> str:
        return ""

    def plot(
        self,
        kind: PlotKind | None = None,
        *,
        parts: str | Iterable[str] | None = None,
        until: ScalarLike | None = None,
        title: str | None = None,
        imaginary: Literal["j", "i"] = "j",
    ) -> Figure:
        """A figure of the result. It needs the `plot` extra.

        Parameters
        ----------
        kind : "response", "modes", "eigenvalues" or "phase"
            By default, what suits the result.
        parts : str or list of str
            The curves of a response, such as "free, forced".
        until : number
            The last time; by default, one at which the slowest mode has shown itself.
        title : str
        imaginary : "j" or "i"

        Returns
        -------
        matplotlib.figure.Figure

        Raises
        ------
        InputError
            If a parameter has no value, or the result has nothing of that kind to show.

        Examples
        --------
        >>> import symmodes as sm
        >>> len(sm.jordan("[0 1; -5 -2]").plot("eigenvalues").axes)
        1
        """
        from symmodes.plotting.plots import plot_outcome

        return plot_outcome(self._outcome, kind, self._plotted_part, parts, until, title, imaginary)

    @cached_property
    def _answer(self) -> Section:
        from symmodes.solving.document import section_of

        return section_of(self._outcome, with_steps=False, is_stated=False)
