"""Checks each part of a transfer matrix's answer, by another way than the one that found it."""

from __future__ import annotations

import sympy as sp
from sympy.core.function import AppliedUndef

from symmodes.algebra.expr.symbols import entries_of
from symmodes.algebra.linear.polynomials import expanded
from symmodes.algebra.modal.modal_sums import exponent_in
from symmodes.algebra.zero.identities import is_zero
from symmodes.jobs.solution import require
from symmodes.jobs.transfer.entries import are_roots
from symmodes.jobs.transfer.matrix import TransferMatrix
from symmodes.jobs.working.verifying import verify_spectrum
from symmodes.spectral.krylov import observable_part


def verify_transmission_zeros(transfer: TransferMatrix) -> None:
    factors, facts = transfer.transmission_factors, transfer.given.setting.facts
    if len(transfer.entries) > 1:
        transfer.transmission.verify()
        require(
            expanded(transfer.field, factors) == transfer.transmission.polynomial, "the zeros' polynomial"
        )
    require(are_roots(transfer.field, factors, transfer.transmission_zeros, facts), "the zeros' polynomial")


def verify_equations(transfer: TransferMatrix) -> None:
    for equation in transfer.equations:
        equation.verify()
    state = transfer.matrix("x0")
    if state is None or transfer.initial_values is None:
        return
    for step in range(max(map(len, transfer.initial_values))):
        for values, (free,) in zip(transfer.initial_values, (transfer.C @ state).to_rows()):
            if step < len(values):
                at_rest = values[step].xreplace(dict.fromkeys(values[step].atoms(AppliedUndef), sp.S.Zero))
                require(at_rest == free or is_zero(at_rest - free), "the initial values")
        state = transfer.A @ state


def verify_gain(transfer: TransferMatrix) -> None:
    point = transfer.field(transfer.rest_point)
    belows = [expanded(transfer.field, entry.poles)(point) for entry in transfer.entries]
    require((transfer.dc_gain is not None) == all(belows), "the DC gain")
    for entry, below, gain in zip(transfer.entries, belows, entries_of(transfer.dc_gain or ())):
        require(gain == transfer.field.to_sympy(entry.numerator(point) / below), "the DC gain")


def verify_losses(transfer: TransferMatrix) -> None:
    """A mode is hidden exactly if it has more copies in A than in the part that is seen, or reached."""
    lost = [x for x in transfer.spectrum.spaces if exponent_in(transfer.denominator, x.factor) < x.algebraic]
    require([loss.space for loss in transfer.losses] == lost, "the list of the modes that cancel")
    if not lost:
        return
    verify_spectrum(transfer.spectrum)
    dual = (matrix.transposed() for matrix in (transfer.A, transfer.C, transfer.B))
    reached, seen = (
        observable_part(*dual)[0].charpoly(),
        observable_part(transfer.A, transfer.B, transfer.C)[0].charpoly(),
    )
    for loss in transfer.losses:
        whole = loss.space.factor**loss.space.algebraic
        found = "unreachable" in loss.reasons, "unobservable" in loss.reasons
        require(found == (bool(reached % whole), bool(seen % whole)), "the reason for a cancellation")
        require(loss.order == exponent_in(transfer.denominator, loss.space.factor), "the order of a pole")


def verify_entries(transfer: TransferMatrix) -> None:
    """(sI − A)X = B for X = (sI − A)⁻¹B, power by power, and each entry is that of CX + D."""
    field, resolvent, law = transfer.field, transfer.input_resolvent, "G = C(sI − A)⁻¹B + D"
    common, terms, nothing = resolvent.denominator, resolvent.numerator, transfer.B * 0
    for power, (lower, term) in enumerate(zip((nothing, *terms), (*terms, nothing))):
        require(lower - transfer.A @ term == transfer.B * common[power], law)
    outputs = zip(*((transfer.C @ term).entries for term in terms))
    for entry, output, direct in zip(transfer.entries, outputs, transfer.D.entries, strict=True):
        top = expanded(field, entry.zeros) * entry.gain
        require(top * common == (field.poly(output) + common * direct) * entry.denominator, law)
        require(all(top % factor for factor, _ in entry.poles), "lowest terms")


def verify_poles(transfer: TransferMatrix) -> None:
    field, entries, factors = transfer.field, transfer.entries, transfer.denominator
    common = expanded(field, factors)
    is_multiple = not any(common % entry.denominator for entry in entries)
    is_least = all(any(not entry.denominator % p**order for entry in entries) for p, order in factors)
    require(is_multiple and is_least, "the orders of the poles")
    require(are_roots(field, factors, transfer.poles, transfer.given.setting.facts), "the poles' polynomial")


def verify_zeros(transfer: TransferMatrix) -> None:
    lists, facts = [zeros for row in transfer.zeros for zeros in row], transfer.given.setting.facts
    for entry, zeros in zip(transfer.entries, lists, strict=True):
        require(are_roots(transfer.field, entry.zeros, zeros, facts), "the zeros' polynomial")
