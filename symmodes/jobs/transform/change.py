"""A change of coordinates x = Pz, and the matrices that result."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property

import sympy as sp
from flint import acb

from symmodes.algebra.cases.splitting import divisors_of
from symmodes.algebra.expr.symbols import Rows, entries_of
from symmodes.algebra.linear.matrices import Matrix
from symmodes.jobs.solution import require
from symmodes.jobs.system_solution import SystemSolution
from symmodes.jobs.working.verifying import Probe, entry_pairs, read_back
from symmodes.spectral.basis import Basis
from symmodes.spectral.chains import Chain


class Change:
    """x = Pz for an invertible P over the system's own field, and the matrices that result."""

    def __init__(self, system: SystemSolution, P: Matrix, inverse: Matrix | None = None) -> None:
        self.system, self.P = system, P
        self.inverse = P.inverse() if inverse is None else inverse
        self.A, self.B, self.C = self.inverse @ (system.A @ P), self.inverse @ system.B, system.C @ P

    @cached_property
    def rows(self) -> dict[str, Rows]:
        return {name: x.to_rows() for name, x in zip("ABCD", (self.A, self.B, self.C, self.system.D))}

    def divisors(self) -> list[sp.Expr]:
        entries = entries_of(self.P.to_rows(), *self.rows.values())
        return [self.P.field.to_sympy(self.P.det()), *divisors_of(entries)]

    def verify(self) -> None:
        system, P = self.system, self.P
        require(P @ self.inverse == P.field.identity(P.height), "P P⁻¹ = I")
        require(P @ self.A == system.A @ P, "P Ā = A P")
        require(P @ self.B == system.B, "P B̄ = B")
        require(self.C == system.C @ P, "C̄ = C P")


def behaves_alike(system: SystemSolution, A: Matrix, B: Matrix, C: Matrix) -> bool:
    """Two systems have one transfer matrix if as many CAⁱB agree as their orders add up to."""
    ours, theirs = system.B, B
    for _ in range(system.A.height + A.height):
        if system.C @ ours != C @ theirs:
            return False
        ours, theirs = system.A @ ours, A @ theirs
    return True


def verify_written(system: SystemSolution, rows: Mapping[str, Rows], P: Rows | None = None) -> None:
    """Reads back the matrices that users get, with their roots written out, in ball arithmetic.

    They must be the system's in the basis P, or without one have its transfer matrix.
    """

    def compare(probe: Probe) -> list[tuple[acb, acb]]:
        A, B, C = (probe.matrix(rows[name]) for name in "ABC")
        old_B, old_C = probe.matrix(system.B.to_rows()), probe.matrix(system.C.to_rows())
        if P is not None:
            basis = probe.matrix(P)
            sides = [(basis * A, probe.A * basis), (basis * B, old_B), (C, old_C * basis)]
        else:
            new = C * (A**0 * probe.frequency - A).solve(B)
            sides = [(new, old_C * probe.pencil().solve(old_B))]
        return [pair for left, right in sides for pair in entry_pairs(left, right)]

    read_back(system.given, compare, "the transfer matrix" if P is None else "P Ā = A P, P B̄ = B and C̄ = C P")


def modal_rows(system: SystemSolution, basis: Basis) -> dict[str, Rows]:
    """J, V⁻¹B, CV and D. The products are taken before any root is named."""
    inputs, outputs = [], []
    for block in basis.blocks:
        space, extension = block.chain.space, block.pole.extension
        divide = extension.multiplier(extension.slope.inverse()) * (2 if block.real else 1)
        weights = tuple(system.B.transposed() @ left @ divide for left in basis.chains.left(block.chain))
        for i, row in enumerate(replace(block, chain=Chain(space, weights)).columns()):
            inputs.append(tuple(-x for x in row) if block.real and i % 2 else row)
        images = tuple(system.C @ vector for vector in block.chain.vectors)
        outputs += replace(block, chain=Chain(space, images)).columns()
    return {"A": basis.J, "B": tuple(inputs), "C": tuple(zip(*outputs)), "D": system.D.to_rows()}
