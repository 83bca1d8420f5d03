"""Finds the mode, in one wrong entry, whose coefficient is off."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import sympy as sp

from symmodes.algebra.cases.facts import split_complex
from symmodes.algebra.expr.symbols import Root
from symmodes.algebra.zero.identities import Leftover
from symmodes.algebra.zero.signals import Wave
from symmodes.marking.entries import Mismatch, contrast
from symmodes.marking.examiner import Examiner
from symmodes.marking.verdict import Fault
from symmodes.marking.wording import inline_text, is_short
from symmodes.spectral.spectrum import Spectrum


def term_fault(exam: Examiner, found: Mismatch, spectrum: Spectrum, is_free: bool) -> Fault | None:
    """A detail for `Mismatch.fault`. A free motion may hold nothing but modes of A."""
    if not exam.is_exact or (found.given - found.right).has(sp.RootSum, Root, sp.CRootOf):
        return None
    errors, right = exam.leftovers(found.given - found.right), exam.leftovers(found.right)
    if any(error.wave.rest != 1 for error in errors):
        return None
    errors = [error for error in errors if exam.refutes(error.coefficient)]
    strays = [error for error in errors if is_free and _is_stray(exam, error.wave, spectrum)]
    is_real = not exam.is_complex(found.given - found.right) and not exam.is_complex(found.right)
    for error in strays or errors:
        wanted = sum((x.coefficient for x in right if _is_same(exam, x.wave, error.wave)), sp.S.Zero)
        for function, excess, value in _real_terms(exam, error, wanted, is_real):
            if not exam.refutes(excess) or not is_short(function):
                continue
            name = inline_text(function)
            if strays:
                return Fault(
                    f"{'a constant' if function == 1 else name} is not a mode of A", "which functions appear"
                )
            term = "the constant term" if function == 1 else f"the coefficient of {name}"
            given, value = exam.tidied(value + excess), exam.tidied(value)
            said = contrast(exam, given, value) or "is off"
            # Naming a term that is missing would give a part of the answer away.
            return Fault(f"{term} {said}", "which functions appear" if given == 0 else term)
    return None


def _is_same(exam: Examiner, a: Wave, b: Wave) -> bool:
    return replace(a, rate=b.rate) == b and exam.proves([a.rate - b.rate])


def _is_stray(exam: Examiner, wave: Wave, spectrum: Spectrum) -> bool:
    """Whether the wave is certainly no mode of A: its rate is not so multiple a root of m(s)."""
    rate, power = wave.rate, wave.power
    if wave.gate is not None:
        if not (wave.impulse and exam.given.discrete and (wave.gate - exam.start).is_Integer):
            return False
        rate, power = sp.S.Zero, int(wave.gate - exam.start)
    return all(
        power >= index or exam.refutes(spectrum.field.poly_to_sympy(factor, rate))
        for factor, index in spectrum.minimal
    )


def _real_terms(
    exam: Examiner, error: Leftover, wanted: sp.Expr, is_real: bool
) -> Iterator[tuple[sp.Expr, sp.Expr, sp.Expr]]:
    """(function, its excess, its right coefficient): a cosine and a sine where the entries are real."""
    wave = replace(error.wave, rate=exam.tidied(error.wave.rate))
    rate, excess, value = (
        split_complex(sp.expand(exam.tidied(x))) for x in (wave.rate, error.coefficient, wanted)
    )
    if not (is_real and rate and excess and value and rate[1] != 0):
        yield exam.splitter.function(wave), error.coefficient, wanted
        return
    side = -1 if rate[1].could_extract_minus_sign() else 1
    size, angle = rate[0], exam.tidied(side * rate[1])
    if exam.given.discrete:
        size, angle = sp.sqrt(exam.tidied(size**2 + angle**2)), sp.atan2(angle, size)
    cosine = replace(wave, rate=size, frequency=angle)
    yield exam.splitter.function(cosine), 2 * excess[0], 2 * value[0]
    yield exam.splitter.function(replace(cosine, sine=True)), -2 * side * excess[1], -2 * side * value[1]
