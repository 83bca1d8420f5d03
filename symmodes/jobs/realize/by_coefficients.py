"""The forms that are read off the coefficients of G: controllable, observable, and minimal for a vector."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property

import sympy as sp

from symmodes.algebra.cases.splitting import divisors_of
from symmodes.algebra.expr.symbols import Rows, entries_of
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.linear.polynomials import Factored, Poly, expanded
from symmodes.algebra.modal.modal_sums import exponent_in
from symmodes.jobs.realize.solution import Realization
from symmodes.jobs.solution import require
from symmodes.jobs.transform.canonical import companion, is_controllable_form
from symmodes.jobs.transform.change import behaves_alike
from symmodes.spectral.krylov import Krylov
from symmodes.trace.display import factored
from symmodes.trace.formulas import Formula, Grid, Identity, Name, Power, Quotient
from symmodes.trace.recorder import claim, letter, minus, plus, times
from symmodes.trace.sheet import Sheet
from symmodes.trace.steps import Claim

_MAX_WRITTEN_STATES = 5


class CompanionForm(Realization):
    """With several inputs, the controllable form has a block for each coefficient; and so has its dual."""

    @property
    def is_dual(self) -> bool:
        return self.form == "observable" or (self.form == "minimal" and self.D.width > 1)

    @property
    def block_size(self) -> int:
        return self.D.height if self.is_dual else self.D.width

    @cached_property
    def factors(self) -> Factored:
        """Those of the denominator that is realised. Nothing is cancelled where the form allows that."""
        keeps_all = self.form != "minimal" and self.block_size == 1
        return self.spectrum.factors if keeps_all else self.denominator

    @cached_property
    def below(self) -> Poly:
        return expanded(self.field, self.factors)

    @cached_property
    def _upright(self) -> tuple[Matrix, Matrix, Matrix]:
        """The controllable form of G, or for the dual that of its transpose."""
        size, degree = self.block_size, self.below.degree()
        tops, width = self.numerators(self.below), self.D.width
        rows = [tops[start : start + width] for start in range(0, len(tops), width)]
        lines = list(zip(*rows)) if self.is_dual else rows
        weights = [[top[power] for power in range(degree) for top in line] for line in lines]
        last = range(size * (degree - 1), size * degree)
        B = self.field.identity(size * degree).take_columns(last) if degree else self.field.zeros(0, size)
        return companion(self.field, self.below, size), B, self.field.matrix(weights, size * degree)

    @cached_property
    def realised(self) -> tuple[Matrix, Matrix, Matrix]:
        A, B, C = self._upright
        return (A.transposed(), C.transposed(), B.transposed()) if self.is_dual else (A, B, C)

    def matrices_for(self, sheet: Sheet | None) -> dict[str, Rows]:
        return {name: matrix.to_rows() for name, matrix in zip("ABCD", (*self.realised, self.D))}

    def divisors(self) -> Iterable[sp.Expr]:
        divisors = divisors_of(entries_of(*self.matrices.values()))
        A, _, C = self._upright
        if self.form == "minimal" and A.height:
            divisors.append(self.field.to_sympy(Krylov(C, A).whole.echelon.minor))
        return divisors

    def verify(self) -> None:
        require(behaves_alike(self, *self.realised), "the transfer matrix")
        A, B, C = self._upright
        if A.height:
            ends = list(range(A.height - self.block_size, A.height))
            require(is_controllable_form(A, B, ends, self.block_size), f"the pattern of the {self.form} form")
            require(self.form != "minimal" or Krylov(C, A).rank == A.height, "minimality")

    def number_roots(self, sheet: Sheet) -> None:
        """No root is needed."""

    def derive(self, sheet: Sheet) -> None:
        self.derive_transfer(sheet)
        if self.is_summary(sheet):
            with sheet.step("The matrices"):
                sheet.say("They are read off the coefficients of the numerator and the denominator.")
            return
        self._derive_fraction(sheet)
        if self.below.degree():
            with sheet.step("The states"):
                self._choose_states(sheet)
            with sheet.step("The matrices"):
                self._read_off(sheet)

    def _derive_fraction(self, sheet: Sheet) -> None:
        G, s = self.transfer_name(sheet), sheet.frequency
        lost = ((p, order - exponent_in(self.factors, p)) for p, order in self.spectrum.factors)
        common = [(factor, order) for factor, order in lost if order]
        is_cancelled = common and (len(self.entries) == 1 or not self.is_typed)
        with sheet.step("Lowest terms" if self.form == "minimal" else "The coefficients"):
            if is_cancelled:
                sheet.say("Cancel the common factor ", factored(self.field, common, s), ".")
            elif self.form == "minimal":
                sheet.say("No factor is common to the numerator and the denominator.")
            elif len(self.entries) == 1 and self.entries[0].common and self.entries[0].numerator:
                shared = factored(self.field, self.entries[0].common, s)
                sheet.say("The common factor ", shared, " stays in, so the realisation will not be minimal.")
            if self.is_typed:
                split = ", and split off the direct term" if self.D else ""
                over = (
                    "Write it over a monic denominator"
                    if len(self.entries) == 1
                    else "Take a common denominator"
                )
                sheet.say(over, split, ":")
            if self.is_typed or is_cancelled:
                sheet.claim(G, self.fraction(sheet, self.factors))

    def _choose_states(self, sheet: Sheet) -> None:
        s, order = sheet.frequency, self.below.degree()
        change = "its later values" if sheet.discrete else "its derivatives"
        if self.is_dual:
            sheet.say(
                "Multiply out, divide by ", s**order, ", and nest the sums, so that each ",
                "delay" if sheet.discrete else "integrator", " gives a state. The last state is the output",
                ", less its direct part." if self.D else ".",
            )  # fmt: skip
        else:
            filtered = Quotient(letter("U", s), self.field.poly_to_sympy(self.below, s))
            sheet.say(
                "Let ", claim(letter("V", s), filtered, given=True), ", and take ", letter("v"),
                f" and {change} as the states. The denominator gives the last state equation, "
                "and the numerator gives the output.",
            )  # fmt: skip
        if len(self.entries) == 1 and order <= _MAX_WRITTEN_STATES:
            sheet.together(self._state_equations(sheet))

    def _state_equations(self, sheet: Sheet) -> list[Claim]:
        """Each signal stands for its transfer function from the input, so that they are checked."""
        matrices, s, step = self.matrices, sheet.frequency, sheet.time if sheet.discrete else None
        order, stem = len(matrices["A"]), "x" if self.is_typed else "z"
        moved = times(Power(minus(times(s, Identity(order)), Grid(matrices["A"])), -1), Grid(matrices["B"]))
        values = [times(Grid((row,)), moved) for row in self.field.identity(order).to_rows()]
        signals = [Name(f"{stem}_{i}", x, step, sheet.discrete) for i, x in enumerate(values, 1)]
        signals.append(Name("u", Grid(((sp.S.One,),)), step, sheet.discrete))

        def combined(weights: Iterable[sp.Expr]) -> Formula:
            return plus(*(times(weight, x) for weight, x in zip(weights, signals) if weight != 0))

        claims = []
        for i, (row, driving, value) in enumerate(zip(matrices["A"], matrices["B"], values), 1):
            if sheet.discrete:
                following = Name(f"{stem}_{i}", times(s, value), sheet.time + 1, brackets=True)
            else:
                following = Name(f"{stem}dot_{i}", times(s, value))
            claims.append(claim(following, combined((*row, *driving))))
        output = Name("y", self.transfer_name(sheet), step, sheet.discrete)
        return [*claims, claim(output, combined((*matrices["C"][0], *matrices["D"][0])))]

    def _read_off(self, sheet: Sheet) -> None:
        line, holder = ("column", "B") if self.is_dual else ("row", "C")
        blocks = f" Each entry is a block, {self.block_size} wide." if self.block_size > 1 else ""
        sheet.say(
            f"The last {line} of ", letter(self.label("A")), " holds minus the coefficients of the "
            "denominator, and ", letter(self.label(holder)), " those of the numerator, both from the "
            "constant term up.", blocks,
        )  # fmt: skip
        sheet.together(self.matrix_claims(sheet, [part for part in "ABC" if sheet.wants(part)]))
        if self.form == "minimal":
            sheet.say("Nothing more cancels, so this is both controllable and observable, and so minimal.")
