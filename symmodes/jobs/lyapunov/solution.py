"""The job lyapunov: P from Q, or Q from a candidate P, and what V = xᵀPx then proves."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property, reduce
from operator import or_

import sympy as sp

from symmodes.algebra.cases.facts import Facts, relation
from symmodes.algebra.cases.given import Given
from symmodes.algebra.expr.symbols import entries_of
from symmodes.algebra.linear.matrices import Matrix
from symmodes.errors import InputError
from symmodes.jobs.deciding.wording import roots_in_plain_text
from symmodes.jobs.solution import require
from symmodes.jobs.system_solution import SystemSolution
from symmodes.reading.places import entry_place
from symmodes.spectral.lyapunov import Equation, Form
from symmodes.spectral.reach import Reach, ReachRanges
from symmodes.spectral.regions.decision import Decision
from symmodes.spectral.regions.region import Region
from symmodes.spectral.regions.space import Space
from symmodes.spectral.regions.strata import matrices_at
from symmodes.spectral.spectrum import Spectrum
from symmodes.spectral.stability.by_roots import ByRoots
from symmodes.spectral.stability.families import StabilityWord
from symmodes.spectral.stability.ranges import Ranges
from symmodes.trace.recorder import text
from symmodes.trace.sheet import LARGE, Sheet
from symmodes.trace.steps import Text

_MAX_POINTS = 3


def require_real(given: Given, names: str) -> None:
    for name in names:
        if name in given.rows and not given.field([name]).is_real:
            raise InputError(
                f"Lyapunov's equation is solved for real matrices, and {name} is complex. "
                "Write the system in real coordinates."
            )


def require_minors(form: Form, label: str) -> None:
    """By the characteristic polynomial, whose constant term is the determinant but for its sign."""
    for size, minor in enumerate(form.minors, 1):
        corner = form.matrix.take_rows(range(size)).take_columns(range(size))
        require((-corner).charpoly()[0] == minor, f"the leading minors of {label}")


@dataclass(frozen=True)
class Argument:
    """Lyapunov's theorems for V = xᵀPx. With `is_negated`, P and Q are those of the problem times −1."""

    P: Form
    Q: Form
    seen: Region
    """Where V falls along every motion but rest: Q is definite, or semidefinite with (A, Q) observable."""
    blind: Region
    """Where V never rises, but stays constant along some motion."""
    is_negated: bool

    @cached_property
    def regions(self) -> dict[StabilityWord, Region]:
        """Where each word is proved, if it is anywhere."""
        regions: dict[StabilityWord, Region] = {
            "asymptotically stable": self.seen & self.P.definite,
            "marginally stable": self.blind & self.P.definite,
            "unstable": self.seen - self.P.definite,
        }
        return {word: region for word, region in regions.items() if not region.is_never}


class Lyapunov(SystemSolution):
    def __init__(self, given: Given) -> None:
        require_real(given, "APQ")
        super().__init__(given, entries_of(given.rows.get("Q", ())))
        self.equation = Equation(self.A, given.discrete)
        self.is_candidate = "P" in given.rows
        for name in "PQ":
            _require_symmetric(name, self.matrix(name))
        if not self.is_candidate and self.equation.clash.degree() > 0:
            raise self._not_unique()

    def _not_unique(self) -> InputError:
        clash = self.equation.clash
        how = "the product 1" if self.given.discrete else "the sum 0"
        cause = f"two eigenvalues have {how}"
        if clash.degree() <= LARGE:
            values = roots_in_plain_text(self.field, clash, self.given.frequency)
            is_alone = clash.degree() == 1
            cause = f"the eigenvalue {values}, taken twice, has {how}" if is_alone else f"{cause} ({values})"
        return InputError(
            f"Lyapunov's equation has no unique solution: {cause}. So the system is not asymptotically "
            "stable. Try a candidate P, or ask for its stability."
        )

    @cached_property
    def Q(self) -> Matrix:
        if self.is_candidate:
            return -self.equation.left_side(self.P)
        given = self.matrix("Q")
        return self.field.identity(self.A.height) if given is None else given

    @cached_property
    def P(self) -> Matrix:
        given = self.matrix("P")
        return self.equation.solution(self.Q) if given is None else given

    @cached_property
    def facts(self) -> Facts:
        """With the uniqueness of the solution, which holds throughout this case."""
        facts = self.given.setting.facts
        if not self.field.parameters:
            return facts
        return facts.plus(*(relation(factor, "!=") for factor in facts.vanishing_factors(self.divisors())))

    @cached_property
    def forms(self) -> dict[str, Form]:
        space = Space(self.facts)
        Q, known = Form(self.Q, space), None
        if self.field.parameters and Q.definite.is_always:  # then P is definite exactly where A is stable
            known = Ranges(self.spectrum, self.given.discrete, self.facts).asymptotic.region
        return {"P": Form(self.P, space, known), "Q": Q}

    @cached_property
    def sight(self) -> Reach:
        """(A, Q), transposed."""
        return Reach(self.A.transposed(), self.Q)

    @cached_property
    def observable(self) -> Decision:
        """Where the pair (A, Q) is."""
        return ReachRanges(Spectrum(self.sight.A), self.sight, self.given.discrete, self.facts).controllable

    def _argument(self, P: Form, Q: Form, is_negated: bool) -> Argument:
        seen, blind = Q.definite, Q.semidefinite - Q.definite
        if not blind.is_never:
            observable = self.observable
            seen |= blind & observable.region
            blind -= blind.of([*observable.region.cells, *observable.gaps])
        return Argument(P, Q, seen, blind, is_negated)

    @cached_property
    def arguments(self) -> list[Argument]:
        """Those that prove something. Where V can only rise, the theorems speak of −V."""
        P, Q = self.forms.values()
        found = [self._argument(P, Q, is_negated=False)]
        if not Q.definite.is_always:
            found.append(self._argument(P.negated, Q.negated, is_negated=True))
        return [argument for argument in found if argument.regions]

    @cached_property
    def proofs(self) -> dict[StabilityWord, Decision]:
        """The words that are proved at some values of the parameters, each with where."""
        regions: dict[StabilityWord, Region] = {}
        for argument in self.arguments:
            for word, region in argument.regions.items():
                regions[word] = regions[word] | region if word in regions else region
        return {word: Decision(region) for word, region in regions.items()}

    @property
    def proves(self) -> StabilityWord | None:
        """What is proved at all the values of this case."""
        return next((word for word, decision in self.proofs.items() if decision.is_always), None)

    @property
    def is_settled(self) -> bool:
        """Whether something is proved at every value of this case."""
        return bool(self.proofs) and reduce(or_, (x.region for x in self.proofs.values())).is_always

    @property
    def needs_proof(self) -> bool:
        return not self.given.ask or "proves" in self.given.ask

    def title(self) -> Text:
        return text("A Lyapunov candidate" if self.is_candidate else "Lyapunov's equation")

    def divisors(self) -> Iterable[sp.Expr]:
        return [] if self.is_candidate else [self.field.to_sympy(self.equation.divisor)]

    def number_roots(self, sheet: Sheet) -> None:
        """No eigenvalue is needed."""

    def verify(self) -> None:
        A, P = self.A, self.P
        left = A.transposed() @ (P @ A) - P if self.given.discrete else (P @ A).transposed() + P @ A
        require(P.transposed() == P and not left + self.Q, "Lyapunov's equation")
        if A.height <= LARGE:
            require_minors(self.forms["P"], "P")
        for word, decision in self.proofs.items() if self.needs_proof else ():
            space = decision.region.space
            for cell in decision.region.cells[:_MAX_POINTS]:
                if (point := space.point_of(cell, self.field.parameters)) is not None:
                    spectrum = Spectrum(matrices_at([A], point, space)[0]) if point else self.spectrum
                    is_so = ByRoots(spectrum, self.given.discrete).word == word and decision.at(point)
                    require(is_so, f"the definition of the verdict {word}")

    def data(self) -> Mapping[str, object]:
        data: dict[str, object] = {"P": self.P.to_rows(), "Q": self.Q.to_rows()}
        if self.A.height <= LARGE or "minors" in self.given.ask:
            data["minors"] = [self.field.to_sympy(minor) for minor in self.forms["P"].minors]
        if self.needs_proof:
            data["proves"] = self.proves
            if self.proves is None and self.proofs:
                data["proves_where"] = {word: decision.value for word, decision in self.proofs.items()}
        return data


def _require_symmetric(name: str, matrix: Matrix | None) -> None:
    if matrix is None:
        return
    for i, row in enumerate((matrix - matrix.transposed()).rows):
        for j, entry in enumerate(row):
            if entry:
                raise InputError(
                    f"{name} must be symmetric, but {entry_place(i, j)} differs from {entry_place(j, i)}. "
                    "Put their mean in both places, which keeps the quadratic form."
                )
