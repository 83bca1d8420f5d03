"""Stability, and the rank tests, of a sampled system."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cached_property

import sympy as sp
from flint import acb_poly

from symmodes.algebra.cases.given import Given
from symmodes.algebra.expr import build
from symmodes.jobs.discretize.reference import Reference, agree
from symmodes.jobs.sampled.plant import Image, Plant
from symmodes.jobs.sampled.solution import SampledSolution, value_links
from symmodes.jobs.solution import Solution, require
from symmodes.jobs.stability.solution import Stability
from symmodes.spectral.regions.decision import Decision
from symmodes.spectral.regions.region import everywhere
from symmodes.spectral.stability.families import StabilityWord
from symmodes.trace.formulas import Apply, Name
from symmodes.trace.recorder import claim, letter, listed, text
from symmodes.trace.sheet import Sheet
from symmodes.trace.steps import Text


def stability_of(plant: Plant) -> StabilityWord:
    if all(image.point.growth < 0 for image in plant.images):
        return "asymptotically stable"
    return "unstable" if any(map(_diverges, plant.images)) else "marginally stable"


def _diverges(image: Image) -> bool:
    return image.point.growth > 0 or (image.point.growth == 0 and image.index > 1)


def _has_simple_chains(plant: Plant, image: Image) -> bool:
    """By the ranks of p(A) and its square, and not by the lengths that were found."""
    values = (plant.A.substituted_in(source.space.factor) for source in image.sources)
    return all(value.rank() == (value @ value).rank() for value in values)


def verify_images(plant: Plant, reference: Reference, stability: StabilityWord) -> None:
    """They are the eigenvalues of e^{AT}, and lie where the verdict needs them."""
    roots, is_bounded = [], True
    for image in plant.images:
        value = reference.evaluate(image.point.value)
        roots += ([value, value.conjugate()] if image.point.is_paired else [value]) * image.algebraic
        if abs(value) > 1 or not (abs(value) < 1 or _has_simple_chains(plant, image)):
            is_bounded = False
    require(agree(acb_poly.from_roots(roots).coeffs(), reference.A.charpoly().coeffs()), "det(zI − A_d)")
    require((stability == "asymptotically stable") == all(abs(x) < 1 for x in roots), "its stability")
    require((stability != "unstable") == is_bounded, "its stability")


def derive_stability(sheet: Sheet, solution: SampledSolution) -> None:
    images, size = solution.plant.images, Apply("abs", letter("z"))
    with sheet.step("Stability"):
        sheet.say(
            "A mode converges when ", claim(size, "<", 1, given=True), ", that is, when ",
            claim(Apply("re", letter("lambda")), "<", 0, given=True),
            ". So sampling does not change stability.",
        )  # fmt: skip
        moduli = ((Apply("abs", solution.name_of(x)), x.point.modulus) for x in images)
        sheet.together(claim(name, *value_links(value)) for name, value in moduli)
        for image in images:
            if image.point.growth == 0 and image.index > 1:
                chain = f" lies on the unit circle with a chain of length {image.index}, so its mode grows."
                sheet.say(solution.name_of(image), chain)


def derive_rank_tests(sheet: Sheet, solution: SampledSolution) -> None:
    plant = solution.plant
    tests = {"B": ("excitable", plant.is_excitable), "C": ("observable", plant.is_observable)}
    asked = [test for port, test in tests.items() if port in solution.given.rows and sheet.wants(test[0])]
    if not asked:
        return
    with sheet.step("The rank tests"):
        merged = [solution.name_of(image) for image in plant.images if image.is_merged]
        exception = text(" At ", listed(merged), " the eigenvectors of several are tested together.")
        sheet.say(
            "Where an eigenvalue of ", letter("A_d"), " comes from one of ", letter("A"),
            " alone, its rank tests are those of the continuous system.",
            exception if merged else "",
        )  # fmt: skip
        for word, passes in asked:
            failing = [solution.name_of(image) for image in plant.images if not passes(image)]
            sheet.say(f"Every mode is {word}", text(" but for ", listed(failing)) if failing else "", ".")


class SampledStability(SampledSolution):
    """Free motions are as stable as the continuous ones. The output may hide more of them."""

    not_covered: tuple[tuple[sp.Rel, ...], ...] = ()

    def __init__(self, given: Given, usual: Callable[[Given], Solution]) -> None:
        super().__init__(given, usual)
        self.word, self.ranges = stability_of(self.plant), Stability(self.plant.given).ranges

    @cached_property
    def unbounded_poles(self) -> list[Image]:
        """The poles of the transfer matrix that are not inside the unit circle."""
        return [x for x in self.plant.images if x.point.growth >= 0 and self.order_as_pole(x)]

    @cached_property
    def bibo(self) -> Decision:
        whole = everywhere(self.ranges.space)
        return Decision(whole.of([]) if self.unbounded_poles else whole)

    @cached_property
    def verdicts(self) -> dict[str, bool]:
        verdicts = {
            "asymptotic": self.word == "asymptotically stable",
            "marginal": self.word == "marginally stable",
            "bounded": self.word != "unstable",
        }
        return {**verdicts, "bibo": not self.unbounded_poles} if self.has_input else verdicts

    @cached_property
    def characteristic(self) -> sp.Expr:
        coefficients = self.plant.polynomial([(image, image.algebraic) for image in self.plant.images])
        return build.total([c * self.given.frequency**i for i, c in enumerate(coefficients) if c != 0])

    def title(self) -> Text:
        return text("Stability")

    def data(self) -> Mapping[str, object]:
        return {**self.verdicts, "stability": self.word, "characteristic": self.characteristic}

    def verify_against(self, reference: Reference) -> None:
        verify_images(self.plant, reference, self.word)
        require(self.ranges.word == self.word, "the continuous test of stability")
        point = sp.Rational(7, 3)
        value = reference.evaluate(self.characteristic.xreplace({self.given.frequency: point}))
        require(agree([value], [reference.pencil(reference.evaluate(point)).det()]), "det(zI − A_d)")
        if self.has_input and self.word != "asymptotically stable":
            require(self.verdicts["bibo"] == self._is_bibo(reference), "the definition of BIBO stability")

    def _is_bibo(self, reference: Reference) -> bool:
        """Whether the output sees nothing of the input once the decaying modes are filtered out."""
        filtered = reference.B
        for image in self.plant.images:
            value = reference.evaluate(image.point.value)
            roots = [value, value.conjugate()] if image.point.is_paired else [value]
            for root in roots * image.algebraic if abs(value) < 1 else []:
                filtered = reference.pencil(root) * filtered
        for _ in range(reference.order):
            if not all(x.contains(0) for x in (reference.C * filtered).entries()):
                return False
            filtered = reference.A * filtered
        return True

    def derive(self, sheet: Sheet) -> None:
        with self.in_continuous_time(sheet) as own:
            self.derive_eigenvalues(own)
        derive_stability(sheet, self)
        if self.has_input and sheet.wants("bibo"):
            with sheet.step("Bounded inputs"):
                sheet.say(
                    "The output stays bounded when every pole of ",
                    letter("G", sheet.frequency),
                    " converges.",
                )
                hidden = [
                    x for x in self.plant.images if x.point.growth >= 0 and x not in self.unbounded_poles
                ]
                if hidden:
                    sheet.say(
                        "The pulse response has no term at ", listed(list(map(self.name_of, hidden))), "."
                    )
                if self.unbounded_poles:
                    sheet.say("It has a pole at ", listed(list(map(self.name_of, self.unbounded_poles))), ".")

    def answer(self, sheet: Sheet) -> None:
        if sheet.is_asked("characteristic"):
            sheet.claim(Name("P", self.characteristic, sheet.frequency), self.characteristic)
        if sheet.wants("asymptotic", "marginal", "bounded", "stability"):
            sheet.say(f"The system is {self.word}.")
        if self.has_input and sheet.wants("bibo"):
            sheet.say("It is BIBO stable." if self.verdicts["bibo"] else "It is not BIBO stable.")
