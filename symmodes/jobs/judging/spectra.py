"""Judges polynomials, lists of eigenvalues or poles, and the tables of each eigenvalue."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import sympy as sp

from symmodes.algebra.expr.symbols import unaliased
from symmodes.algebra.linear.fields import Field
from symmodes.algebra.linear.polynomials import Factored, expanded
from symmodes.algebra.modal.naming import Naming
from symmodes.algebra.zero.signals import Splitter
from symmodes.errors import LimitError
from symmodes.marking.entries import Mismatch, contrast, joined, named_slip
from symmodes.marking.examiner import Examiner
from symmodes.marking.rounding import examiner_of_key
from symmodes.marking.verdict import Fault
from symmodes.marking.wording import called, capitalised, in_figures, inline_text, lambda_is
from symmodes.spectral.spectrum import Eigenspace, Spectrum

TABLES = {
    "algebraic": "the algebraic multiplicity",
    "geometric": "the geometric multiplicity",
    "index": "the index",
    "alpha": "the row α of nullities",
    "beta": "the row β",
    "gamma": "the row γ of chain counts",
}


def judge_polynomial(exam: Examiner, spectrum: Spectrum, part: str, given: sp.Expr) -> Fault | None:
    field, s = spectrum.field, exam.given.frequency
    characteristic = field.poly_to_sympy(spectrum.characteristic, s)
    right = field.poly_to_sympy(expanded(field, spectrum.minimal), s) if part == "minimal" else characteristic
    name = f"the {part} polynomial"
    ours, theirs = _coefficients(right, s), _coefficients(given, s)
    assert ours is not None
    if theirs is None:
        return None if exam.vanish([given - right]) else Mismatch(name, given, right, 1).fault(exam)
    powers = sorted({*ours, *theirs}, reverse=True)
    if not (wrong := exam.faults(theirs[power] - ours[power] for power in powers)):
        return None
    power = powers[wrong[0]]
    term = f"the coefficient of {inline_text(s**power)}" if power else "the constant term"
    found, value = (exam.tidied(sp.S(side[power])) for side in (theirs, ours))
    said = contrast(exam, found, value) or "is off"
    fault = Fault(f"In {name}, {term} {said}.", f"Look at {term} in {name}.", f"{term} in {name}")
    if power and 0 in (found, value) and power == powers[0]:
        message = (
            f"{capitalised(name)} has degree {max(theirs, default=0)} and should have degree {max(ours)}."
        )
        fault = Fault(message, f"Look at the degree of {name}.")
    mirrored = right.xreplace({s: -s}) * (-1) ** max(ours)
    slips = [
        (-right, f"The answer has the sign of det(A − {s}I), and must be monic.", "It must be monic."),
        (mirrored, "Its roots are minus the eigenvalues.", f"Check the signs in {s}I − A."),
        (characteristic, "The answer is the characteristic polynomial.", "Check each index."),
        (
            right * (theirs[powers[0]] or 1),
            "The answer is a multiple of the right one, which is monic.",
            "It must be monic.",
        ),
    ]
    named = [(sp.Matrix([value]), Fault(message, hint)) for value, message, hint in slips]
    return joined(fault, named_slip(exam, sp.Matrix([given]), sp.Matrix([right]), named))


def _coefficients(expr: sp.Expr, variable: sp.Symbol) -> Counter[int] | None:
    """By power; None unless the expression is written as a polynomial."""
    if not expr.is_polynomial(variable):
        return None
    return Counter({wave.power: value for wave, value in Splitter(variable)(expr).items()})


@dataclass(frozen=True)
class _Root:
    value: sp.Expr
    factor: int


class Roots:
    """The roots of some irreducible factors, among which the values in an answer are looked for."""

    def __init__(self, exam: Examiner, field: Field, factors: Factored, noun: str = "eigenvalue") -> None:
        self._exam, self._field, self._factors, self._noun = exam, field, factors, noun
        naming = Naming(field, abbreviated=True)  # which needs no split on whether a pair is real
        self._roots = [
            _Root(unaliased(pole.at(pole.extension.root.coordinates, lower)), place)
            for place, (factor, _) in enumerate(factors)
            for pole in naming.poles(factor)
            for lower in pole.sides
        ]

    def _matches(self, value: sp.Expr) -> list[_Root]:
        """Only a rounded value can match more than one."""
        return [root for root in self._roots if self._exam.proves([value - root.value])]

    def factor_of(self, value: sp.Expr) -> int | None:
        """The place of the factor of which this is a root."""
        exam = examiner_of_key(self._exam, value, (root.value for root in self._roots))
        if matches := [root for root in self._roots if exam.proves([value - root.value])]:
            return matches[0].factor
        if not exam.is_exact:
            return None
        values = (self._field.poly_to_sympy(factor, value) for factor, _ in self._factors)
        return next((place for place, x in enumerate(values) if self._exam.vanish([x])), None)

    def judge(self, values: Sequence[sp.Expr], countings: Sequence[Sequence[int]]) -> Fault | None:
        """The roots of each factor must all be listed as often as one of the `countings` says."""
        found: Counter[_Root | None] = Counter()
        for value in values:
            found[min(self._matches(value), key=found.__getitem__, default=None)] += 1
        for counts in countings:
            if found == Counter({root: counts[root.factor] for root in self._roots}):
                return None
        if self._exam.is_exact and any(self._multiply_to(values, counts) for counts in countings):
            return None
        return self._diagnosis(values, found, countings[0])

    def _multiply_to(self, values: Sequence[sp.Expr], counts: Sequence[int]) -> bool:
        """With parameters, which value is which root may vary, as in (a + b ± |a − b|)/2."""
        s = self._exam.given.frequency
        poly = expanded(self._field, [(factor, count) for (factor, _), count in zip(self._factors, counts)])
        product = sp.Mul(*(s - value for value in values))
        return poly.degree() == len(values) and self._exam.vanish(
            [product - self._field.poly_to_sympy(poly, s)]
        )

    def _diagnosis(
        self, values: Sequence[sp.Expr], found: Counter[_Root | None], counts: Sequence[int]
    ) -> Fault:
        noun = self._noun
        for value in filter(self.is_stray, values):
            is_mirrored = all(self._matches(-x) for x in values)
            return joined(
                self.stray_fault(value), Fault("The signs are reversed.", "") if is_mirrored else None
            )
        for root in self._roots if None not in found else ():
            if not found[root]:
                return Fault(f"{capitalised(called(noun, root.value))} is missing.", f"Count the {noun}s.")
        for root in self._roots if None not in found else ():
            if found[root] != counts[root.factor]:
                return Fault(
                    f"{capitalised(called(noun, root.value))} has multiplicity {counts[root.factor]}, "
                    f"and appears {in_figures(found[root], 'time')}.",
                    f"Look at the multiplicity of {called(noun, root.value)}.",
                )
        return Fault(f"These are not the {noun}s.", f"Look again at the {noun}s.")

    def stray_fault(self, value: sp.Expr) -> Fault:
        """For a value that matches no root."""
        noun, spelt = self._noun, inline_text(value)
        if not self.is_stray(value):
            raise LimitError(f"Cannot tell which {noun} {spelt} is.")
        return Fault(f"{spelt} is not one of the {noun}s.", f"Look again at the {noun} {spelt}.")

    def is_stray(self, value: sp.Expr) -> bool:
        """Whether the value is certainly not always a root."""
        if not self._exam.is_exact:
            return not self._matches(value)
        return self._exam.refutes(sp.Mul(*(self._field.poly_to_sympy(f, value) for f, _ in self._factors)))


def judge_eigenvalues(
    exam: Examiner, spectrum: Spectrum, values: Sequence[sp.Expr], with_vectors: bool = False
) -> Fault | None:
    spaces = spectrum.spaces
    countings = [[space.algebraic for space in spaces], [1] * len(spaces)]
    countings += [[space.geometric for space in spaces]] if with_vectors else []
    return Roots(exam, spectrum.field, spectrum.factors).judge(values, countings)


def judge_table(
    exam: Examiner, spectrum: Spectrum, name: str, rows: Sequence[tuple[sp.Expr | None, tuple[int, ...]]]
) -> Fault | None:
    """Each row is for one eigenvalue; for None, it is for all of them."""
    roots = Roots(exam, spectrum.field, spectrum.factors)
    for value, numbers in rows:
        place = None if value is None else roots.factor_of(value)
        if value is not None and place is None:
            return roots.stray_fault(value)
        for space in spectrum.spaces if place is None else [spectrum.spaces[place]]:
            if fault := _row_fault(space, name, value, numbers):
                return fault
    return None


def _row_fault(space: Eigenspace, name: str, value: sp.Expr | None, numbers: tuple[int, ...]) -> Fault | None:
    right = getattr(space, name)
    right = right if isinstance(right, tuple) else (right,)
    # A table may go on past the index: the nullity stays, and no vectors are added.
    extra = (right[-1] if name == "alpha" else 0,) * (len(numbers) - len(right))
    if numbers == right + extra:
        return None
    what = TABLES[name] + ("" if value is None else f" for {lambda_is(value)}")
    found, wanted = (", ".join(map(str, row)) for row in (numbers, right))
    return Fault(f"{capitalised(what)} is given as {found} and should be {wanted}.", f"Look at {what}.")
