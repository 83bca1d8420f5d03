"""f(A) = Σ f⁽ʲ⁾(λ)/j!·Zⱼ(λ), over the eigenvalues λ and j below each one's index.

The matrices Zⱼ are those that multiply tʲ/j!·e^{λt} in e^{At}, so f(A) is the transition matrix with
other numbers in place of its modes.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from math import factorial

import sympy as sp

from symmodes.algebra.cases.facts import is_real
from symmodes.algebra.cases.given import Given
from symmodes.algebra.cases.splitting import divisors_of
from symmodes.algebra.certified import balls
from symmodes.algebra.certified.precision import working_precision
from symmodes.algebra.expr import build, symbols
from symmodes.algebra.expr.symbols import AnyRoot, Rows, entries_of, parameters_of
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.linear.polynomials import Poly
from symmodes.algebra.modal.expressions import bound_symbol
from symmodes.algebra.modal.modal_sums import ModalSum, Part
from symmodes.algebra.modal.naming import Naming
from symmodes.algebra.modal.poles import Pole
from symmodes.algebra.zero.decimals import decimals
from symmodes.algebra.zero.identities import is_zero
from symmodes.errors import InputError, LimitError
from symmodes.jobs.funm.function import Function, Value, missing_value, tidied
from symmodes.jobs.funm.interpolation import verify_by_interpolation
from symmodes.jobs.solution import require
from symmodes.jobs.transition.by_series import BySeries
from symmodes.jobs.transition.solution import obeys_transition_law
from symmodes.jobs.working.shapes import is_diagonal, jordan_blocks
from symmodes.jobs.working.spectral_parts import SpectralSolution
from symmodes.jobs.working.verifying import verify_eigenvalues, verify_spectrum
from symmodes.spectral.chains import Chains
from symmodes.spectral.spectrum import spectrum_of
from symmodes.trace.recorder import letter, text
from symmodes.trace.sheet import Sheet
from symmodes.trace.steps import Text

MAX_ORDER = 30
"""Unless f is rational. Past it, the sums over the roots have millions of terms."""

_MAX_MULTIPLIED_DEGREE = 4


@dataclass(frozen=True)
class Share:
    """One term of f(A): a derivative's value, or for a pair its even or `is_odd` part, times constants."""

    pole: Pole
    order: int
    is_odd: bool
    value: sp.Expr
    entries: list[sp.Expr]


class MatrixFunction(SpectralSolution):
    def __init__(self, given: Given) -> None:
        super().__init__(given)
        has_parameters = bool(self.field.parameters)
        self.function = Function(given.rows["f"][0][0], given.time, given.setting.facts, has_parameters)
        if self.function.is_rational:
            self.field = given.field(["A"], self.function.coefficients())
            self.spectrum = spectrum_of(self.field.convert_rows(given.rows["A"]))
        elif self.spectrum.order > MAX_ORDER and not is_diagonal(self.spectrum.matrix):
            raise LimitError(
                f"A has order {self.spectrum.order}, and the limit is {MAX_ORDER} unless f is rational. "
                "For the exponential, use expm with at."
            )
        self._values: dict[tuple[Pole, int], Value] = {}
        self._require_existence()

    def _require_existence(self) -> None:
        function = self.function
        if function.is_polynomial:
            return
        for space in self.spectrum.spaces:
            for order in range(space.index):
                if not function.is_rational and not self.naming.is_named(space.factor):
                    self._require_values(space.factor, order)
                elif any(self._vanishes_at_roots(x, space.factor) for x in function.divisors(order)):
                    raise missing_value(self._roots_of(space.factor), order)

    def _require_values(self, factor: Poly, order: int) -> None:
        has_open_exponent = any(x.exp.free_symbols for x in self.function.expr.atoms(sp.Pow))
        try:
            for pole in self.naming.poles(factor):
                self.value(pole, order)
        except InputError:
            if has_open_exponent and not factor[0]:
                raise InputError("A is singular, so its k-th power has impulses. Use power for it.") from None
            raise

    def _vanishes_at_roots(self, divisor: sp.Expr, factor: Poly) -> bool:
        variable = self.function.variable
        if factor.degree() == 1:
            return is_zero(divisor.xreplace({variable: self.field.to_sympy(-factor[0])}))
        if self.function.is_rational:
            (space,) = (space for space in self.spectrum.spaces if space.factor == factor)
            return not self.function.at_any_root(space.extension, divisor)
        any_root = AnyRoot(*self.naming.lower(factor))
        return bool(divisor.is_polynomial(variable)) and is_zero(divisor.xreplace({variable: any_root}))

    def _roots_of(self, factor: Poly) -> sp.Expr | str:
        if factor.degree() == 1:
            return self.field.to_sympy(-factor[0])
        polynomial = str(self.field.poly_to_sympy(factor, self.given.frequency)).replace("**", "^")
        return f"the eigenvalues that solve {polynomial} = 0"

    def value(self, pole: Pole, order: int) -> Value:
        if (pole, order) not in self._values:
            self._values[pole, order] = self.function.value(pole, order)
        return self._values[pole, order]

    @cached_property
    def components(self) -> ModalSum:
        """e^{At}, for the sake of its matrices."""
        if is_diagonal(self.spectrum.matrix):
            return BySeries(self.spectrum, symbols.t).result
        return self.spectrum.transition(symbols.t)

    @cached_property
    def matrix(self) -> Matrix:
        """f(A), for a rational f."""
        return self.function.of_matrix(self.spectrum.matrix)

    @cached_property
    def rows(self) -> Rows:
        return self.written(self.naming)

    def written(self, naming: Naming) -> Rows:
        """f(A), with the roots named in this way."""
        return self.matrix.to_rows() if self.function.is_rational else self.applied(self.components, naming)

    def shares(self, part: Part, naming: Naming) -> Iterator[Share]:
        """The terms of the roots of a factor that have a short form."""
        terms = part.divided()
        for pole in naming.poles(part.factor):
            for order, term in enumerate(terms):
                value = self.value(pole, order)
                real, imag = zip(*(pole.parts(row, pole.members) for row in (term / factorial(order)).rows))
                yield Share(pole, order, False, value.even, list(real))
                if pole.pair:
                    yield Share(pole, order, True, value.odd, [-entry for entry in imag])

    def applied(self, form: ModalSum, naming: Naming) -> Rows:
        """A closed form with f⁽ʲ⁾(λ) in place of each tʲe^{λt}."""
        if self.function.is_rational:
            return self._applied_in_field(form).to_rows()
        short: list[list[sp.Expr]] = [[] for _ in range(form.height * form.width)]
        sums = [sp.S.Zero] * len(short)
        for part in form.parts:
            if naming.is_named(part.factor):
                sums = [a + b for a, b in zip(sums, self._root_sums(part))]
                continue
            for share in self.shares(part, naming):
                for terms, entry in zip(short, share.entries):
                    terms.append(entry * share.value)
        return build.reshaped([tidied(sp.Add(*terms)) + rest for terms, rest in zip(short, sums)], form.width)

    def _applied_in_field(self, form: ModalSum) -> Matrix:
        function, total = self.function, self.field.zeros(form.height * form.width, 1)
        for part in form.parts:
            derivatives = (function.derivative(order) for order in range(len(part.terms)))
            values = (function.at_any_root(part.extension, derivative) for derivative in derivatives)
            total += part.summed([value / factorial(order) for order, value in enumerate(values)])
        return total.reshaped(form.height, form.width)

    def _root_sums(self, part: Part) -> list[sp.Expr]:
        field, function = self.field, self.function
        root = bound_symbol(parameters_of(entries_of(*self.given.rows.values())) - {function.variable})
        divisor = field.poly_to_sympy(part.divisor.poly, root)
        weights = [
            function.derivative(order).xreplace({function.variable: root}) / factorial(order)
            for order in range(len(part.terms))
        ]
        polynomial, sums = [*self.naming.lower(part.factor), sp.S.One], []
        for coordinates in zip(*(term.rows for term in part.terms)):
            tops = (field.poly_to_sympy(field.poly(row), root) for row in coordinates)
            body = sp.Add(*(top * weight for top, weight in zip(tops, weights)))
            sums.append(build.root_sum(polynomial, root, body / divisor) if body != 0 else sp.S.Zero)
        return sums

    def is_on_cut(self, factor: Poly) -> bool:
        """Whether a root or a logarithm in f may be taken of a negative number there, all being numbers."""
        with working_precision(256):
            evaluate = balls.Evaluator()
            for root in evaluate.roots(self.naming.lower(factor)):
                values = map(evaluate.given(self.function.variable, root), self.function.branch_arguments())
                if any(value.imag.contains(0) and not value.real >= 0 for value in values):
                    return True
        return False

    @property
    def is_constant(self) -> bool:
        return not parameters_of(entries_of(*self.given.rows.values())) - {self.function.variable}

    def in_decimals(self, rows: Rows, digits: int) -> Rows:
        """Every digit is right. There must be no parameters."""
        entries = entries_of(rows)
        factors = [space.factor for space in self.spectrum.spaces if self.naming.is_named(space.factor)]
        is_symmetric = self.field.is_real and all(map(is_real, self.function.coefficients()))
        if factors and is_symmetric and not any(map(self.is_on_cut, factors)):
            # Each sum is then real, which its ball alone would not show.
            entries = [
                sp.Add(
                    *(sp.re(x, evaluate=False) if x.has(sp.RootSum) else x for x in sp.Add.make_args(entry))
                )
                for entry in entries
            ]
        return build.reshaped(decimals(entries, digits), len(rows[0]))

    @cached_property
    def way(self) -> str:
        """How the derivation goes: entrywise, products, jordan, sylvester, or by the components Z."""
        method, matrix, function = (
            self.given.options.get("method", "auto"),
            self.spectrum.matrix,
            self.function,
        )
        if self.spectrum.order == 1 or (method == "auto" and is_diagonal(matrix)):
            return "entrywise"
        is_low = (
            function.is_polynomial and sp.degree(function.expr, function.variable) <= _MAX_MULTIPLIED_DEGREE
        )
        if method == "auto" and is_low:
            return "products"
        has_named_roots = any(self.naming.is_named(space.factor) for space in self.spectrum.spaces)
        if has_named_roots and not (method == "jordan" and self.is_constant):
            return "components"
        return "jordan" if method == "jordan" or (method == "auto" and jordan_blocks(matrix)) else "sylvester"

    @cached_property
    def chains(self) -> Chains:
        return Chains(self.spectrum)

    def title(self) -> Text:
        return text("The matrix function ", letter("f", sp.Symbol("A")))

    def number_roots(self, sheet: Sheet) -> None:
        if self.way != "products" or sheet.is_asked("eigenvalues"):
            super().number_roots(sheet)

    def divisors(self) -> Iterable[sp.Expr]:
        entries = entries_of(self.rows)
        found = divisors_of(entries)
        if self.function.is_rational:
            return found
        for part in self.components.parts:
            if self.naming.is_named(part.factor):
                found += self.spectrum.separation_divisors()
                found += divisors_of(self.field.to_sympy(x) for term in part.terms for x in term.entries)
                if self.function.variable in self.function.divisors(len(part.terms) - 1):
                    found.append(self.field.to_sympy(part.factor[0]))
                continue
            for share in self.shares(part, self.naming):
                found += divisors_of([share.value])
                found += [logarithm.args[0] for logarithm in share.value.atoms(sp.log)]
                if share.is_odd and self.function.branch_arguments():  # a pair may close up on the cut
                    found.append(share.pole.imag)
        return found

    def verify_core(self) -> None:
        verify_spectrum(self.spectrum)
        if "eigenvalues" in self.given.ask:
            verify_eigenvalues(self.given, self.spectrum, self.eigenvalues)
        self.require_entries()

    def verify_entries(self) -> None:
        """The matrices Z exactly, and the published entries against a polynomial that interpolates f."""
        if self._are_entries_verified:
            return
        if not self.function.is_rational:
            require(obeys_transition_law(self.spectrum, self.components), "(A − λI)Zⱼ = Zⱼ₊₁, ΣZ₀ = I")
        elif self.is_constant and self.spectrum.order <= MAX_ORDER:
            require(self._applied_in_field(self.components) == self.matrix, "f(A) = Σ f⁽ʲ⁾(λ)/j!·Zⱼ")
        self.verify_rows(self.rows)

    def verify_rows(self, rows: Rows) -> None:
        verify_by_interpolation(self.given, self.spectrum, self.function, rows)

    def data(self) -> Mapping[str, object]:
        data: dict[str, object] = {"variable": self.function.variable, "value": self.rows}
        if "eigenvalues" in self.given.ask:
            data["eigenvalues"] = [{"value": x.value, "algebraic": x.algebraic} for x in self.eigenvalues]
        return data
