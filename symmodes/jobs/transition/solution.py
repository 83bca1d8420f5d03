"""The transition matrix, e^{At} or Aᵏ, and the first terms of its series."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property

import sympy as sp
from flint import acb

from symmodes.algebra.cases.given import Given
from symmodes.algebra.cases.splitting import divisors_of
from symmodes.algebra.expr.symbols import Rows
from symmodes.algebra.linear.fields import Extension
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.modal import expressions
from symmodes.algebra.modal.modal_sums import ModalSum, Part
from symmodes.algebra.modal.naming import Naming
from symmodes.errors import InputError, LimitError
from symmodes.jobs.solution import require
from symmodes.jobs.transition.by_series import BySeries
from symmodes.jobs.transition.choice import choose_method
from symmodes.jobs.transition.method import Method
from symmodes.jobs.working.shapes import is_diagonal
from symmodes.jobs.working.staged import MAX_LIGHT_ORDER, StagedSolution
from symmodes.jobs.working.verifying import Probe, entry_pairs, read_back, verify_eigenvalues, verify_spectrum
from symmodes.spectral.eigenvalues import Eigenvalue, eigenvalues_of
from symmodes.spectral.spectrum import Spectrum
from symmodes.trace.defined import Transition
from symmodes.trace.recorder import letter, text
from symmodes.trace.sheet import Sheet
from symmodes.trace.steps import Text

MAX_TERMS = 100
_DEFAULT_TERMS = 4
_MOMENT = sp.Rational(3, 71)
"""When the published e^{At} is read back. It is early, so that no mode swamps the others."""


def obeys_transition_law(spectrum: Spectrum, form: ModalSum) -> bool:
    """X′ = AX or X[k + 1] = AX[k], from X = I."""
    return not form.advanced() - form.after(spectrum.matrix) and _starts_at_identity(spectrum, form)


def _starts_at_identity(spectrum: Spectrum, form: ModalSum) -> bool:
    """For a form that obeys the equation. In letters, adding over the roots of a cubic is very dear."""
    is_simple = all(space.algebraic == 1 for space in spectrum.spaces)
    if not (is_simple and spectrum.field.parameters and any(space.degree > 2 for space in spectrum.spaces)):
        return form.exact_after(0) == spectrum.field.identity(spectrum.order)
    # The matrix of a simple mode that commutes with A is a multiple of its projector, whose trace is 1.
    if form.after(spectrum.matrix) - form.before(spectrum.matrix) or len(form.parts) != len(spectrum.spaces):
        return False
    diagonal = range(0, spectrum.order**2, spectrum.order + 1)
    return all(
        sum(part.extension.from_coordinates(part.terms[0].take_rows(diagonal)), part.extension.zero)
        == part.divisor
        for part in form.parts
    )


def checked_terms(count: object) -> int:
    if isinstance(count, bool) or not hasattr(count, "__index__") or count.__index__() < 1:
        raise InputError(f"The number of terms must be a whole number from 1 up, found {count!r}.")
    if count.__index__() > MAX_TERMS:
        raise LimitError(f"{count} terms are past the limit of {MAX_TERMS}. Ask for fewer.")
    return int(count.__index__())


def first_powers(matrix: Matrix, count: int) -> list[Matrix]:
    powers = [matrix.field.identity(matrix.height)]
    while len(powers) < count:
        powers.append(matrix @ powers[-1])
    return powers


def partial_sum(matrix: Matrix, time: sp.Symbol, count: int) -> ModalSum:
    """Σ Aⁱtⁱ/i! or Σ Aⁱδ[k − i], for i < count: the modes of the root 0, with the powers as coefficients."""
    field, order = matrix.field, matrix.height
    zero = Extension(field, field.poly([0, 1]))
    terms = tuple(power.reshaped(order * order, 1) for power in first_powers(matrix, count))
    return ModalSum(field, time, order, order).with_parts([Part(zero, terms, zero.one)])


class TransitionMatrix(StagedSolution):
    """The answer comes from the residues of the resolvent. The derivation finds it again by its method.

    `terms` is the number of terms of the series, where those are wanted. They then take the place of the
    closed form, unless that is asked for too.
    """

    def __init__(self, given: Given) -> None:
        super().__init__(given)
        self.method_name = str(given.options.get("method", "auto"))
        self.terms: int = given.options.get("terms", _DEFAULT_TERMS if "series" in given.ask else 0)
        self.has_closed_form = "value" in given.ask or not (given.ask or self.terms)
        self.needs_spectrum = self.has_closed_form or "eigenvalues" in given.ask
        if self.method_name == "series" and self.has_closed_form:
            choose_method(self.spectrum, given.time, "series")

    @cached_property
    def form(self) -> ModalSum:
        if is_diagonal(self.spectrum.matrix):  # its resolvent would be far longer than the answer
            return BySeries(self.spectrum, self.given.time).result
        return self.spectrum.transition(self.given.time)

    @cached_property
    def rows(self) -> Rows:
        return expressions.to_rows(self.form)

    @cached_property
    def series(self) -> ModalSum:
        return partial_sum(self.spectrum.matrix, self.given.time, self.terms or _DEFAULT_TERMS)

    @cached_property
    def eigenvalues(self) -> list[Eigenvalue]:
        return eigenvalues_of(self.spectrum, Naming(self.field))

    @cached_property
    def method(self) -> Method:
        return choose_method(self.spectrum, self.given.time, self.method_name)

    def notation(self, time: sp.Expr | None = None) -> Transition:
        """e^{At} or Aᵏ, for prose."""
        return Transition(letter("A"), (), self.given.time, time)

    def title(self) -> Text:
        name = self.notation().notation()
        if self.terms and not self.has_closed_form:
            return text("The first terms of ", name)
        return text("The matrix power " if self.given.discrete else "The matrix exponential ", name)

    def divisors(self) -> Iterable[sp.Expr]:
        found = list(expressions.divisors(self.form)) if self.has_closed_form else []
        if "eigenvalues" in self.given.ask:
            found += divisors_of(eigenvalue.value for eigenvalue in self.eigenvalues)
        return found

    def number_roots(self, sheet: Sheet) -> None:
        if self.needs_spectrum:
            super().number_roots(sheet)

    def verify(self) -> None:
        if self.needs_spectrum:
            super().verify()
        if self.terms:
            self._verify_series()

    def verify_core(self) -> None:
        verify_spectrum(self.spectrum)
        if "eigenvalues" in self.given.ask:
            verify_eigenvalues(self.given, self.spectrum, self.eigenvalues)
        if self.has_closed_form and self.spectrum.order <= MAX_LIGHT_ORDER:
            self._require_law()

    @cached_property
    def _is_lawful(self) -> bool:
        return obeys_transition_law(self.spectrum, self.form)

    def _require_law(self) -> None:
        require(self._is_lawful, self._law)

    @property
    def _law(self) -> str:
        return "A^(k+1) = A·A^k, A^0 = I" if self.given.discrete else "X′ = AX, X(0) = I"

    def verify_entries(self) -> None:
        """The law, exactly; and the published entries against Arb's own exponential or power."""
        if not self.has_closed_form:
            return
        self._require_law()
        if not self.given.discrete:
            self._read_back(_MOMENT)
            return
        # The impulses of a zero eigenvalue show only in the first steps, and a long chain only later.
        impulses = sum(space.index for space in self.spectrum.spaces if not space.factor[0])
        for step in {*range(impulses), max(space.index for space in self.spectrum.spaces) + 1}:
            self._read_back(sp.Integer(step))

    def _read_back(self, time: sp.Expr) -> None:
        def compare(probe: Probe) -> list[tuple[acb, acb]]:
            right = probe.A ** int(time) if self.given.discrete else (probe.A * probe.evaluate(time)).exp()
            return entry_pairs(probe.matrix(self.rows), right)

        read_back(self.given, compare, self._law, {self.given.time: time})

    def _verify_series(self) -> None:
        """Its first derivatives at 0, or its first values, are the powers of A, and the next is zero."""
        form, power = self.series, self.field.identity(self.spectrum.order)
        for _ in range(self.terms):
            require(form.exact_after(0) == power, "the definition of the series")
            form, power = form.advanced(), power @ self.spectrum.matrix
        require(not form, "the definition of the series")

    def evaluate(self, sheet: Sheet, time: sp.Expr, digits: int) -> None:
        if self.terms:
            sheet.state_value(letter("S", time), self.series, time, digits)
        if self.has_closed_form or not self.terms:
            self._require_law()
            sheet.state_value(self.notation(time).notation(), self.form, time, digits)

    def closed_forms(self) -> Mapping[str, ModalSum]:
        forms = {"value": self.form} if self.has_closed_form or not self.terms else {}
        return {**forms, "series": self.series} if self.terms else forms

    def data(self) -> Mapping[str, object]:
        data: dict[str, object] = {"variable": self.given.time}
        if self.has_closed_form:
            self.require_entries()
            data["value"] = self.rows
        if self.terms:
            data |= {"terms": self.terms, "series": expressions.to_rows(self.series)}
        if "eigenvalues" in self.given.ask:
            data["eigenvalues"] = [{"value": x.value, "algebraic": x.algebraic} for x in self.eigenvalues]
        return data
