"""The steps that find P for the controllable and the observable form."""

from __future__ import annotations

import sympy as sp

from symmodes.algebra.linear.matrices import Matrix
from symmodes.jobs.system_solution import SystemSolution
from symmodes.jobs.transform.canonical import InputChains, coefficient_triangle
from symmodes.jobs.transform.change import Change
from symmodes.jobs.transform.steps import derive_products, is_summary, shown_parts
from symmodes.jobs.working.determinant import shifted_rows
from symmodes.jobs.working.eigenvalues import MAX_SHOWN_ORDER, pencil
from symmodes.trace.formulas import Apply, Blocks, Formula, Grid, Name, Power
from symmodes.trace.glossary import has_long_number
from symmodes.trace.recorder import claim, letter, listed, named, plus, text, times
from symmodes.trace.sheet import Sheet

_MAX_LISTED_TERMS = 4


class CanonicalWriter:
    """`chains` are those of (A, B), or for the observable form those of (Aᵀ, Cᵀ)."""

    def __init__(self, sheet: Sheet, change: Change, chains: InputChains, form: str) -> None:
        self.sheet, self.change, self.chains, self.form = sheet, change, chains, form
        self.system: SystemSolution = change.system
        self.is_dual = form == "observable"
        self.P = named("P", change.P)
        self.test = named("M_o" if self.is_dual else "M_r", self._upright(chains.columns))

    def _upright(self, matrix: Matrix) -> Matrix:
        return matrix.transposed() if self.is_dual else matrix

    def _moved(self, vector: Formula, power: int, on_left: bool) -> Formula:
        """Aᵖ·vector, or vector·Aᵖ."""
        A = self.system.names["A"]
        factors = [] if power == 0 else [A if power == 1 else Power(A, power)]
        return times(*factors, vector) if on_left else times(vector, *factors)

    @staticmethod
    def _stacked(parts: list[Formula], as_rows: bool) -> Formula:
        if len(parts) == 1:
            return parts[0]
        return Blocks(tuple((part,) for part in parts) if as_rows else (tuple(parts),))

    def derive(self) -> None:
        sheet = self.sheet
        if is_summary(sheet, self.system):
            with sheet.step("The change of coordinates"):
                sheet.say(f"The system is {self.form}, and ", self.P, " follows from ", self.test, ".")
        elif self.chains.B.width == 1:
            self._polynomial()
            self._test([self.system.names["C" if self.is_dual else "B"]])
            self._from_coefficients()
        else:
            self._test(self._ports())
            self._from_last_rows()
        if shown_parts(sheet, self.system):
            with sheet.step("The new matrices"):
                derive_products(sheet, self.change)

    def _polynomial(self) -> None:
        sheet, spectrum = self.sheet, self.system.spectrum
        s, order = sheet.variable, spectrum.order
        written = [Apply("det", Grid(shifted_rows(self.system.A, s)))] if 1 < order <= MAX_SHOWN_ORDER else []
        lower = [times(letter(f"a_{i}"), s**i) for i in reversed(range(order))]
        with sheet.step("Characteristic polynomial"):
            links = sheet.glossary.polynomial_links(spectrum.characteristic)
            sheet.claim(Apply("det", pencil(spectrum, s)), *written, *links)
            if order <= _MAX_LISTED_TERMS:
                sheet.say("Call it ", plus(s**order, *lower), ".")
            else:
                sheet.say("Call the coefficient of ", Power(s, sp.Symbol("i")), " in it ", letter("a_i"), ".")

    def _ports(self) -> list[Formula]:
        """The columns of B or the rows of C, by name."""
        stem = "c" if self.is_dual else "b"
        columns = enumerate(self.chains.B.columns(), 1)
        return [named(f"{stem}_{number}", self._upright(column)) for number, column in columns]

    def _test(self, ports: list[Formula]) -> None:
        sheet, columns = self.sheet, self.chains.columns
        parts = [
            self._moved(port, power, not self.is_dual)
            for port, length in zip(ports, self.chains.lengths)
            for power in range(length)
        ]
        determinant = sheet.field.to_sympy(columns.det())
        value = [] if has_long_number([determinant]) else [determinant]
        with sheet.step("Observability" if self.is_dual else "Controllability"):
            if len(ports) > 1:
                vectors, source = ("rows", "C") if self.is_dual else ("columns", "B")
                sheet.say(
                    f"Start from the {vectors} ", listed(ports), " of ", letter(source), ", then take ",
                    "each power of ", letter("A"), " in turn, and keep what is independent of those before. ",
                    "The chains have the lengths ", listed(self.chains.lengths), ".",
                )  # fmt: skip
            matrix = sheet.numbers(self._upright(columns), ())
            sheet.claim(self.test, self._stacked(parts, self.is_dual), *matrix)
            invertible = claim(Apply("det", self.test), *value, "≠", 0)
            sheet.say(invertible, f", so the system is {self.form}, and has this form.")

    def _from_coefficients(self) -> None:
        sheet, order = self.sheet, self.system.A.height
        triangle = coefficient_triangle(sheet.field, self.system.spectrum.characteristic)
        W = named("W", triangle)
        first_row = listed([*(letter(f"a_{i}") for i in range(1, order)), 1], ", ")
        with sheet.step("The change of coordinates"):
            sheet.say(
                "Let ", W, " have the first row ", first_row,
                ", and let each further row be the one above, moved one place to the left.",
            )  # fmt: skip
            sheet.claim(W, *sheet.numbers(triangle, ()))
            direct = claim(self.P, *sheet.numbers(self.change.P))
            inverse = claim(Power(self.P, -1), *sheet.numbers(self.change.inverse))
            if self.is_dual:
                product = claim(Power(self.P, -1), times(W, self.test), *sheet.numbers(self.change.inverse))
                sheet.together([product, direct])
            else:
                product = claim(self.P, times(self.test, W), *sheet.numbers(self.change.P))
                sheet.together([product, inverse] if shown_parts(sheet, self.system) else [product])

    def _from_last_rows(self) -> None:
        sheet, chains = self.sheet, self.chains
        names = [
            Name(f"q_{i}", Grid(self._upright(row).to_rows())) for i, row in enumerate(chains.last_rows, 1)
        ]
        parts = [
            self._moved(name, power, self.is_dual)
            for name, length in zip(names, filter(None, chains.lengths))
            for power in range(length)
        ]
        line = "column" if self.is_dual else "row"
        places = listed([text(name, f" is {line} {end + 1}") for name, end in zip(names, chains.ends)])
        sides = [(Power(self.P, -1), self.change.inverse), (self.P, self.change.P)]
        (built, value), (other, other_value) = sides[::-1] if self.is_dual else sides
        with sheet.step("The change of coordinates"):
            sheet.claim(Power(self.test, -1), *sheet.numbers(self._upright(chains.columns.inverse())))
            sheet.say(f"Take its {line} at the end of each chain: ", places, ".")
            stacked = claim(built, self._stacked(parts, not self.is_dual), *sheet.numbers(value))
            sheet.together([stacked, claim(other, *sheet.numbers(other_value))])
