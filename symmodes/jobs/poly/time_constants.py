"""P(s) in time-constant form: K·Π(1 + τs)·Π(1 + 2ζs/ωₙ + s²/ωₙ²)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import sympy as sp

from symmodes.algebra.certified import balls
from symmodes.algebra.linear.polynomials import Poly
from symmodes.algebra.modal.poles import Pole
from symmodes.algebra.zero.decimals import decimal
from symmodes.jobs.working.eigenvalues import characteristic_name, eigenvalue_name
from symmodes.jobs.working.letters import free_letter
from symmodes.spectral.spectrum import Spectrum
from symmodes.trace.display import DIGITS, powers_product
from symmodes.trace.formulas import Apply, Formula, Name, Power, Quotient
from symmodes.trace.glossary import approximately, has_long_number
from symmodes.trace.recorder import Loose, claim, plus, times
from symmodes.trace.sheet import Sheet
from symmodes.trace.steps import Claim, Relation


@dataclass(frozen=True)
class _Quantity:
    """τ, ωₙ, ζ or K. `rule` gives it from the eigenvalues, and `value` is None where it has no short one."""

    name: Name
    rule: Formula
    value: sp.Expr | None
    number: sp.Expr

    def stated(self, with_rule: bool) -> Claim:
        links: list[Loose | Relation] = [self.rule] if with_rule else []
        if self.value is None:
            links += ["≈", decimal(self.number, DIGITS)]
        else:
            links += [self.value, *approximately(self.value, DIGITS)]
        return claim(self.name, *links)


def _quantity(sheet: Sheet, label: str, rule: Formula, value: sp.Expr, is_named: bool = False) -> _Quantity:
    is_long = is_named or (has_long_number([value]) and not sheet.exact)
    shown = None if is_long and balls.is_constant(value) else value
    return _Quantity(Name(label, value), rule, shown, value)


def _of_pole(sheet: Sheet, pole: Pole) -> tuple[Formula, list[_Quantity]]:
    """The factor of one real eigenvalue or one pair, and the quantities in it."""
    s, root, field, factor = sheet.variable, eigenvalue_name(pole), sheet.field, pole.extension.modulus
    if not pole.pair:
        value = -1 / pole.value
        if factor.degree() <= 2:
            value = pole.at((-pole.extension.root.inverse()).coordinates)
        tau = _quantity(
            sheet, f"tau_{pole.number}", times(-1, Quotient(sp.S.One, root)), value, pole.is_named
        )
        return plus(1, times(tau.name, s)), [tau]
    square = field.to_sympy(factor[0]) if factor.degree() == 2 else pole.real**2 + pole.imag**2
    omega = _quantity(sheet, f"omega_n{pole.number}", Apply("abs", root), sp.sqrt(square), pole.is_named)
    rule = times(-1, Quotient(Apply("re", root), omega.name))
    zeta = _quantity(sheet, f"zeta_{pole.number}", rule, -pole.real / omega.number, pole.is_named)
    middle = [Quotient(times(2, zeta.name, s), omega.name)] if pole.real != 0 else []
    return plus(1, *middle, Quotient(Power(s, 2), Power(omega.name, 2))), [omega, zeta]


def _has_open_roots(sheet: Sheet, factor: Poly) -> bool:
    """Whether the parameters decide which roots are real, so that the factor has to stay whole."""
    if factor.degree() == 1 or all(map(balls.is_constant, sheet.naming.lower(factor))):
        return False
    return factor.degree() > 2 or sheet.field.signs(factor[1] ** 2 - 4 * factor[0]) >= {-1, 1}


def _form(sheet: Sheet, spectrum: Spectrum) -> tuple[Claim, Sequence[_Quantity]]:
    field, s = sheet.field, sheet.variable
    powers: list[tuple[Formula, int]] = []
    quantities: list[_Quantity] = []
    gain = field.one
    for factor, exponent in spectrum.factors:
        if not factor[0]:
            powers.append((s, exponent))
            continue
        gain *= factor[0] ** exponent
        if _has_open_roots(sheet, factor):
            powers.append((field.poly_to_sympy(factor / factor[0], s), exponent))
            continue
        for pole in sheet.naming.poles(factor):
            written, own = _of_pole(sheet, pole)
            powers.append((written, exponent))
            quantities += own
    value = field.to_sympy(gain)
    constant = _quantity(sheet, free_letter(sheet, "K", "kappa"), value, value)
    is_rounded = any(quantity.value is None for quantity in quantities)
    product = times(constant.name, powers_product(powers))
    return claim(characteristic_name(sheet, spectrum), "≈" if is_rounded else "=", product), [
        constant,
        *quantities,
    ]


def derive_time_constants(sheet: Sheet, spectrum: Spectrum) -> None:
    form, quantities = _form(sheet, spectrum)
    with sheet.step("Time-constant form"):
        sheet.say(
            "Divide each factor by its constant term, unless that is zero. ", quantities[0].name,
            " is the product of those terms.",
        )  # fmt: skip
        sheet.add(form)
        sheet.together(quantity.stated(with_rule=True) for quantity in quantities)


def state_time_constants(sheet: Sheet, spectrum: Spectrum) -> None:
    form, quantities = _form(sheet, spectrum)
    sheet.say("In time-constant form,")
    sheet.add(form)
    sheet.together(quantity.stated(with_rule=False) for quantity in quantities)
