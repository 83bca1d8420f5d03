"""The jobs kalman, controllability and observability on a sampled system in which no eigenvalues merge.

There, e^{AT} and A are polynomials in each other, and the hold is an invertible polynomial in A. So the
reachable and the unobservable subspaces are those of the continuous system.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import ClassVar

import sympy as sp
from flint import acb_mat

from symmodes.algebra.cases.given import Given
from symmodes.algebra.expr.symbols import Rows, entries_of
from symmodes.algebra.modal.evaluation import exact_at
from symmodes.algebra.modal.modal_sums import exponent_in
from symmodes.jobs.controllability.solution import Controllability
from symmodes.jobs.deciding.rank_steps import derive_rank_test
from symmodes.jobs.deciding.rank_test import RankVerdict
from symmodes.jobs.deciding.wording import verdict_in_words
from symmodes.jobs.discretize.reference import Reference, agree
from symmodes.jobs.discretize.solution import Sampling
from symmodes.jobs.kalman.solution import Kalman
from symmodes.jobs.kalman.steps import derive_kalman, state_kalman
from symmodes.jobs.observability.solution import Observability
from symmodes.jobs.sampled.solution import SampledSolution, value_links
from symmodes.jobs.solution import Produced, Solution, require
from symmodes.trace.formulas import Grid
from symmodes.trace.recorder import claim, letter, listed, named
from symmodes.trace.sheet import LARGE, Sheet
from symmodes.trace.steps import Text


class KeepsStructure(SampledSolution):
    numbers_eigenvalues = False

    def explain_sampling(self, sheet: Sheet) -> None:
        sheet.glossary.known.add(self.period)  # the problem states it
        with sheet.step("What sampling keeps"):
            turn = 2 * sp.pi * sp.I / self.period
            sheet.say("No two eigenvalues of ", letter("A"), " differ by a multiple of ", turn, ".")
            sheet.say("So the reachable and the unobservable states are those of the continuous system.")

    def require_no_merging(self, reference: Reference) -> None:
        values = [reference.evaluate(x) for image in self.plant.images for x in image.point.members]
        is_apart = all(not a.overlaps(b) for i, a in enumerate(values) for b in values[:i])
        count = sum(space.degree for space in self.plant.spectrum.spaces)
        require(is_apart and len(values) == count, "the test that no eigenvalues merge")


class SampledKalman(KeepsStructure):
    def __init__(self, given: Given, usual: Callable[[Given], Solution]) -> None:
        super().__init__(given, usual)
        self.continuous = kalman = Kalman(self.plant.given)
        self.P, self.sizes = kalman.P, kalman.sizes
        self.reachable, self.unobservable = kalman.reachable, kalman.unobservable

    @cached_property
    def system_rows(self) -> dict[str, Rows]:
        """The four-block form of the sampled system is the sampled four-block form."""
        rows = {**self.continuous.system_rows, "T": self.plant.given.rows["T"]}
        return Sampling(replace(self.plant.given, rows=rows)).folded_rows

    @cached_property
    def minimal_rows(self) -> dict[str, Rows]:
        rows, kept = self.system_rows, self.continuous.places[1]
        return {
            "A": tuple(tuple(rows["A"][i][j] for j in kept) for i in kept),
            "B": tuple(rows["B"][i] for i in kept),
            "C": tuple(tuple(row[j] for j in kept) for row in rows["C"]),
            "D": rows["D"],
        }

    def in_new_coordinates(self, rows: Mapping[str, Rows], always: str = "") -> Produced:
        """It is sampled too."""
        produced, kalman = super().in_new_coordinates(rows, always), self.continuous
        source = kalman.system_rows if rows is self.system_rows else kalman.minimal_rows
        return replace(produced, continuous={x: source[x] for x in produced.rows}) if rows["A"] else produced

    def produced(self) -> Produced:
        return self.in_new_coordinates(self.system_rows, "C")

    def title(self) -> Text:
        return self.continuous.title()

    def data(self) -> Mapping[str, object]:
        return {**self.continuous.data(), "system": self.system_rows, "minimal": self.minimal_rows}

    def verify_against(self, reference: Reference) -> None:
        self.require_no_merging(reference)
        self.continuous.verify()
        P, A, B = (reference.matrix(rows) for rows in (self.P, self.system_rows["A"], self.system_rows["B"]))
        require(agree(P * A, reference.A * P) and agree(P * B, reference.B), "the change of coordinates")

    def derive(self, sheet: Sheet) -> None:
        self.explain_sampling(sheet)
        with self.in_continuous_time(sheet) as own:
            derive_kalman(own, self.continuous)

    def answer(self, sheet: Sheet) -> None:
        is_minimal = self.sizes.reachable_observable == self.plant.A.height
        if not is_minimal:
            sheet.say("The same coordinates serve the continuous system and the sampled one.")
        with self.in_continuous_time(sheet) as own:
            state_kalman(own, self.continuous)
        if not is_minimal and self.plant.A.height <= LARGE:
            sheet.say("Those are the continuous matrices. Sampled, the four-block form has")
            for name in "AB":
                rows = self.system_rows[name]
                sheet.claim(named(f"{name}bar_d", Grid(rows)), Grid(rows))


class SampledRankTest(KeepsStructure):
    test: ClassVar[type[RankVerdict]]

    def __init__(self, given: Given, usual: Callable[[Given], Solution]) -> None:
        super().__init__(given, usual)
        self.continuous = test = self.test(self.plant.given)
        self.reach, self.ranges, self.not_covered = test.reach, test.ranges, test.not_covered

    @cached_property
    def matrix_rows(self) -> Rows:
        """[B_d  A_d·B_d  …] or [C; C·A_d; …], from the continuous motions at the samples."""
        plant, order = self.plant, self.plant.A.height
        if self.test.words.is_dual:
            seen = plant.transition.after(plant.C)
            rows = [row for i in range(order) for row in exact_at(seen, i * plant.period)]
        else:
            steps = [sp.Matrix(exact_at(plant.held, i * plant.period)) for i in range(order + 1)]
            rows = sp.Matrix.hstack(*(b - a for a, b in pairwise(steps))).tolist()
        return tuple(tuple(map(plant.plane.number, row)) for row in rows)

    @cached_property
    def fixed(self) -> tuple[sp.Expr, ...]:
        factors = self.continuous.fixed_factors
        counts = ((x.point, exponent_in(factors, x.sources[0].space.factor)) for x in self.plant.images)
        return tuple(value for point, count in counts for value in point.members for _ in range(count))

    def title(self) -> Text:
        return self.continuous.title()

    def data(self) -> Mapping[str, object]:
        data = {**self.continuous.verdict_data(), "rank": self.reach.rank, "fixed": self.fixed}
        return {**data, "matrix": self.matrix_rows} if self.plant.A.height <= LARGE else data

    def verify_against(self, reference: Reference) -> None:
        self.require_no_merging(reference)
        self.continuous.verify()
        is_dual = self.test.words.is_dual
        is_hidden = (not reference.has_full_rank(value, of_input=not is_dual) for value in self.fixed)
        require(all(is_hidden) and len(self.fixed) == reference.order - self.reach.rank, "the rank test")
        if self.plant.A.height <= LARGE:
            A, block = (
                (reference.A, reference.C) if is_dual else (reference.A.transpose(), reference.B.transpose())
            )
            truth = acb_mat([row for i in range(reference.order) for row in (block * A**i).tolist()])
            stated = list(map(reference.evaluate, entries_of(self.matrix_rows)))
            require(agree(stated, truth if is_dual else truth.transpose()), "the definition of the matrix")

    def derive(self, sheet: Sheet) -> None:
        self.explain_sampling(sheet)
        with self.in_continuous_time(sheet) as own:
            derive_rank_test(own, self.continuous)

    def answer(self, sheet: Sheet) -> None:
        test, words = self.continuous, self.test.words
        parts = [part for part in words.adjectives if sheet.wants(part)]
        for place, part in enumerate(parts if sheet.ask or self.fixed else parts[:1]):
            sheet.say(
                verdict_in_words(test.decision(part), words.adjectives[part], "It" if place else "The system")
            )
        if sheet.is_asked("rank"):
            sheet.say(f"The rank of the {words.noun} matrix is {self.reach.rank}.")
        if sheet.is_asked("matrix"):
            sheet.claim(named(words.matrix, Grid(self.matrix_rows)), Grid(self.matrix_rows))
        if sheet.is_asked("fixed") or (self.fixed and not sheet.ask):
            values = listed([claim(named("z", value), *value_links(value)) for value in self.fixed])
            noun = "eigenvalue is" if len(self.fixed) == 1 else "eigenvalues are"
            sheet.say(f"The {words.hidden} {noun} ", values if self.fixed else "none", ".")


class SampledControllability(SampledRankTest):
    test = Controllability


class SampledObservability(SampledRankTest):
    test = Observability


SOLUTIONS: dict[str, type[KeepsStructure]] = {
    "kalman": SampledKalman,
    "controllability": SampledControllability,
    "observability": SampledObservability,
}
