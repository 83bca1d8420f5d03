"""The natural frequency and the damping of a system of order 2, read from its characteristic polynomial.

They need no eigenvalues, so one formula holds whether or not the system oscillates.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property

import sympy as sp

from symmodes.algebra.modal.poles import split_square_root
from symmodes.algebra.zero.identities import is_zero
from symmodes.jobs.modes.solution import Modes
from symmodes.jobs.modes.traits import damping_ratio
from symmodes.jobs.response.polar import is_short
from symmodes.jobs.solution import require
from symmodes.jobs.working.eigenvalues import characteristic_name, pencil
from symmodes.trace.display import DIGITS
from symmodes.trace.formulas import Apply, Name, Power, Quotient
from symmodes.trace.glossary import approximately
from symmodes.trace.recorder import claim, letter, plus, text, times
from symmodes.trace.sheet import Sheet
from symmodes.trace.steps import Text

PARTS = ("natural_frequency", "damping")


def is_second_order(modes: Modes) -> bool:
    """Whether nothing else is asked, of a system in which both are defined."""
    given, field = modes.given, modes.field
    if not given.ask or set(given.ask) - set(PARTS) or given.discrete or modes.A.height != 2:
        return False
    return field.is_real and field.signs(modes.A.det()) == {1}


class SecondOrder(Modes):
    """P(s) = s² + a₁s + a₀ = s² + 2ζωₙs + ωₙ²."""

    def _shorter(self, typed: sp.Expr, power: int) -> sp.Expr:
        """A coefficient as it follows from the typed entries, unless the field has a shorter form."""
        return min(self.field.to_sympy(self.spectrum.characteristic[power]), typed, key=sp.count_ops)

    @cached_property
    def coefficients(self) -> tuple[sp.Expr, sp.Expr]:
        """a₀ and a₁."""
        (a, b), (c, d) = self.given.rows["A"]
        return self._shorter(a * d - b * c, 0), self._shorter(-a - d, 1)

    @cached_property
    def quantities(self) -> dict[str, sp.Expr]:
        constant, slope = self.coefficients
        frequency = sp.sqrt(constant)
        scale, radical, _ = split_square_root(self.field, self.spectrum.characteristic[0])
        if self.field.signs(scale) == {1}:
            frequency = min(frequency, self.field.to_sympy(scale) * radical, key=sp.count_ops)
        damping = damping_ratio(slope / 2, frequency, self.given.setting.facts)
        return {"natural_frequency": frequency, "damping": damping}

    def title(self) -> Text:
        return text("Natural frequency and damping")

    def number_roots(self, sheet: Sheet) -> None:
        """The working needs no eigenvalues."""

    def divisors(self) -> Iterable[sp.Expr]:
        return ()

    def verify(self) -> None:
        frequency, damping = self.quantities.values()
        (a, b), (c, d) = self.given.rows["A"]
        gaps = [frequency**2 - (a * d - b * c), 2 * damping * frequency + a + d]
        signs = self.given.setting.facts.signs
        require(all(is_zero(gap, oracle=signs) for gap in gaps), "P(s) = s² + 2ζωₙs + ωₙ²")
        require(1 in signs(frequency), "ωₙ > 0")

    def data(self) -> Mapping[str, object]:
        return self.quantities


def _names(solution: SecondOrder) -> tuple[Name, Name]:
    return Name("omega_n", solution.quantities["natural_frequency"]), Name(
        "zeta", solution.quantities["damping"]
    )


def derive_second_order(sheet: Sheet, solution: SecondOrder) -> None:
    s, (frequency, damping) = sheet.variable, _names(solution)
    constant, slope = (Name(f"a_{i}", value) for i, value in enumerate(solution.coefficients))
    with sheet.step("Characteristic polynomial"):
        polynomial = plus(s**2, times(slope, s), constant)
        determinant = Apply("det", pencil(solution.spectrum, s))
        sheet.claim(characteristic_name(sheet, solution.spectrum), determinant, polynomial)
        sheet.say(
            "Here ",
            letter("a_1"),
            " is minus the trace of ",
            letter("A"),
            ", and ",
            letter("a_0"),
            " its determinant:",
        )
        sheet.together(
            [claim(slope, slope.value), claim(constant, Apply("det", solution.names["A"]), constant.value)]
        )
    with sheet.step("The standard form"):
        standard = plus(s**2, times(2, damping, frequency, s), Power(frequency, 2))
        sheet.say("Compare with ", claim(characteristic_name(sheet, solution.spectrum), standard), ":")
        sheet.together(
            [claim(Power(frequency, 2), constant), claim(damping, Quotient(slope, times(2, frequency)))]
        )


def state_second_order(sheet: Sheet, solution: SecondOrder) -> None:
    frequency, damping = _names(solution)
    names = solution.given.options.get("modes") or ()
    if len(names) == 1:
        sheet.say(f"For the {next(iter(names))},")
    is_long = bool(solution.field.parameters) and not is_short(frequency.value)
    if sheet.is_asked("natural_frequency") or is_long:
        sheet.claim(frequency, frequency.value, *approximately(frequency.value, DIGITS))
    if sheet.is_asked("damping"):
        value = Quotient(solution.coefficients[1], times(2, frequency)) if is_long else damping.value
        sheet.claim(damping, value, *approximately(damping.value, DIGITS))
    signs = solution.field.signs(
        solution.spectrum.characteristic[1] ** 2 - 4 * solution.spectrum.characteristic[0]
    )
    if -1 not in signs:
        sheet.say("The eigenvalues are real, so the motion does not oscillate.")
    elif signs != {-1}:
        sheet.say("The motion oscillates where ", claim(-1, "<", letter("zeta"), "<", 1, given=True), ".")
