"""The job realize: state-space matrices in a chosen form, with the system's transfer matrix."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from symmodes.algebra.expr.symbols import Rows, entries_of
from symmodes.algebra.linear.polynomials import Factored, Poly, expanded
from symmodes.jobs.realize import SUBSCRIPTS
from symmodes.jobs.solution import Produced, WritingSolution
from symmodes.jobs.transfer.matrix import TransferMatrix
from symmodes.jobs.transform.steps import TOO_LARGE, equations, new_state
from symmodes.jobs.working.eigenvalues import derive_determinant, pencil
from symmodes.trace.display import polynomial_rows
from symmodes.trace.formulas import Apply, Formula, Grid, Name, Power, Quotient
from symmodes.trace.recorder import claim, grid, letter, plus, text, times
from symmodes.trace.sheet import LARGE, Sheet
from symmodes.trace.steps import Claim, Text

_MAX_WRITTEN_ADJUGATE = 4


class Realization(TransferMatrix, WritingSolution):
    """What the forms share. A subclass finds the `matrices`, and says how."""

    @property
    def form(self) -> str:
        return str(self.given.options["form"])

    @property
    def is_typed(self) -> bool:
        """Whether the user gave G itself, so that it need not be derived and the names A, B, C are free."""
        return bool(self.given.options.get("direct"))

    @property
    def matrices(self) -> dict[str, Rows]:
        """A, B, C and D of the realisation."""
        return self.matrices_for(None)

    def matrices_for(self, sheet: Sheet | None) -> dict[str, Rows]:
        """With a sheet, roots go by the names that they have there."""
        raise NotImplementedError

    def title(self) -> Text:
        if self.form == "minimal":
            return text("A minimal realisation")
        form = {"jordan": "Jordan", "real": "real modal"}.get(self.form, self.form)
        return text(f"A realisation in {form} form")

    def produced(self) -> Produced:
        return self.in_new_coordinates(self.matrices, "BC" if self.matrices["A"] else "BCD")

    def data(self) -> Mapping[str, object]:
        return {"form": self.form, "order": len(self.matrices["A"]), "system": self.matrices}

    def numerators(self, denominator: Poly) -> list[Poly]:
        """Those of G − D over a common denominator, row by row."""
        pairs = zip(self.entries, self.D.entries)
        return [(x.numerator - x.denominator * d) * (denominator // x.denominator) for x, d in pairs]

    def label(self, part: str) -> str:
        return part if self.is_typed or part == "D" else f"{part}_{SUBSCRIPTS[self.form]}"

    def transfer_name(self, sheet: Sheet) -> Name:
        """G, whose value is that of the given matrices."""
        names, resolvent = self.names, Power(pencil(self.spectrum, sheet.frequency), -1)
        value = plus(times(names["C"], resolvent, names["B"]), *([names["D"]] if self.D else []))
        return Name("G", value, sheet.frequency)

    def fraction(self, sheet: Sheet, factors: Factored, below: Formula | None = None) -> Formula:
        """G as D plus a strictly proper fraction over these factors, which `below` may spell."""
        s, denominator = sheet.frequency, expanded(self.field, factors)
        tops = [self.field.poly_to_sympy(top, s) for top in self.numerators(denominator)]
        rows = tuple(tuple(tops[i : i + self.D.width]) for i in range(0, len(tops), self.D.width))
        proper = Quotient(grid(rows), below or self.field.poly_to_sympy(denominator, s))
        return plus(grid(self.D.to_rows()), proper) if self.D else proper

    def derive_transfer(self, sheet: Sheet) -> None:
        """The steps from the given matrices to G, with nothing cancelled."""
        sheet.use_frequency()
        if self.is_typed or self.is_summary(sheet):
            return
        with sheet.step("Characteristic polynomial"):
            derive_determinant(sheet, self.spectrum)
        G, shifted = self.transfer_name(sheet), pencil(self.spectrum, sheet.frequency)
        with sheet.step("The transfer function" if len(self.entries) == 1 else "The transfer matrix"):
            if 1 < self.A.height <= _MAX_WRITTEN_ADJUGATE:
                terms = self.spectrum.resolvent(factors=self.spectrum.factors).numerator
                if not sheet.is_heavy(adjugate := polynomial_rows(terms, sheet.frequency)):
                    sheet.claim(Apply("adj", shifted), Grid(adjugate))
            sheet.claim(G, G.value, self.fraction(sheet, self.spectrum.factors))

    def is_summary(self, sheet: Sheet) -> bool:
        return max(self.A.height, len(self.matrices["A"])) > LARGE and not sheet.exact

    def matrix_claims(self, sheet: Sheet, parts: Iterable[str]) -> list[Claim]:
        matrices = self.matrices_for(sheet)
        return [claim(Name(self.label(x), Grid(matrices[x])), *sheet.numbers(matrices[x], ())) for x in parts]

    def answer(self, sheet: Sheet) -> None:
        sheet.use_frequency()
        matrices = self.matrices
        if not matrices["A"]:
            output = times(letter("D"), letter("u")) if self.D else 0
            sheet.say("No state is needed: the system is ", claim(letter("y"), output, given=True), ".")
            sheet.together([claim(self.names["D"], self.D)] if self.D else [])
            return
        state = "x" if self.is_typed else new_state(self)
        laws = equations(sheet, self, {part: self.label(part) for part in "ABC"}, state, sheet.discrete)
        opening = text(f"The realisation has order {len(matrices['A'])}. It is ", laws)
        if len(matrices["A"]) > LARGE and not sheet.exact:
            sheet.say(opening, ". ", TOO_LARGE)
            return
        if not sheet.ask:
            sheet.say(opening, ", where")
        has_direct = sheet.is_asked("D") or any(entries_of(matrices["D"]))
        parts = [part for part in "ABCD" if sheet.wants(part) and (part != "D" or has_direct)]
        sheet.together(self.matrix_claims(sheet, parts))
