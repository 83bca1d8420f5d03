"""The evidence that a mode is excitable or observable, and which functions survive in W."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from symmodes.algebra.expr.symbols import Rows
from symmodes.algebra.linear.matrices import Matrix
from symmodes.jobs.modes.shares import input_weights, output_weights
from symmodes.jobs.modes.table import yes_or_no
from symmodes.jobs.modes.traits import Traits
from symmodes.jobs.working.eigenvalues import eigenvalue_cell, eigenvalue_name, pencil
from symmodes.jobs.working.modal_matrix import has_named_roots, modal_names
from symmodes.spectral.basis import Basis, Block
from symmodes.spectral.rank_tests import RankTest
from symmodes.trace.display import rounded
from symmodes.trace.formulas import Apply, Blocks, Formula, Grid, Name
from symmodes.trace.recorder import claim, letter, listed, text, times
from symmodes.trace.sheet import Sheet
from symmodes.trace.steps import Claim, Table, Text

if TYPE_CHECKING:
    from symmodes.jobs.modes.solution import Modes

_LAMBDA = letter("lambda")
_MAX_CHECKED_DEGREE = 6


@dataclass(frozen=True)
class _Side:
    """The words for the input's side of the system, or for the output's."""

    title: str
    matrix: str
    adjective: str
    line: str
    end: str

    def test(self, mode: Traits) -> RankTest:
        test = mode.coupling.excitation if self.matrix == "B" else mode.coupling.observation
        assert test is not None
        return test

    def rank(self, shifted: Formula, matrix: Formula) -> Formula:
        return Apply("rank", Blocks(((shifted, matrix),) if self.matrix == "B" else ((shifted,), (matrix,))))


_INPUT = _Side("Excitability", "B", "excitable", "row", "top vector")
_OUTPUT = _Side("Observability", "C", "observable", "column", "eigenvector")


def derive_coupling(sheet: Sheet, solution: Modes, modes: Sequence[Traits], basis: Basis | None) -> None:
    for side in [_INPUT] * solution.has_B + [_OUTPUT] * solution.has_C:
        with sheet.step(side.title):
            if basis is not None:
                _weights(sheet, solution, side, basis)
            _rank_tests(sheet, solution, side, modes, basis)
    if solution.has_B and basis is not None:
        _impulse_response(sheet, solution, modes)


def modal_product(sheet: Sheet, basis: Basis, matrix: Matrix, name: Formula, label: str = "") -> Claim:
    """V⁻¹M. Named roots give decimals, or with parameters leave V⁻¹M to be read from V(V⁻¹M) = M."""
    modal = modal_names(basis)
    rows = tuple(row for block in basis.blocks for row in input_weights(basis, block, matrix))
    cuts = _cuts(basis) if matrix.width > 1 else ()  # a rule across one column looks like a fraction bar
    left = [Name(label, Grid(rows))] if label else []
    if not has_named_roots(basis):
        return claim(*left, times(modal.inverse, name), *_ruled(sheet, rows, cuts, ()))
    if sheet.field.parameters:
        return claim(times(modal.V, Grid(rows, cuts)), name)
    return claim(times(modal.inverse, name), "≈", Grid(rounded(rows), cuts))


def _cuts(basis: Basis) -> tuple[int, ...]:
    return basis.cuts if any(block.size > 1 for block in basis.blocks) else ()


def _ruled(sheet: Sheet, rows: Rows, row_cuts: tuple[int, ...], column_cuts: tuple[int, ...]) -> list[object]:
    *relation, value = sheet.numbers(rows, ())
    return [*relation, Grid(value.rows, row_cuts, column_cuts)]


def _weights(sheet: Sheet, solution: Modes, side: _Side, basis: Basis) -> None:
    modal, name = modal_names(basis), solution.names[side.matrix]
    is_simple = all(block.length == 1 for block in basis.blocks)
    has_pair = any(block.real for block in basis.blocks)
    what = "eigenvectors" + " and their chains" * (not is_simple) + ", in real form" * has_pair
    if side is _INPUT:
        sheet.say("The rows of ", modal.inverse, f" are the left {what}. They give the input weights:")
        sheet.add(modal_product(sheet, basis, solution.B, name))
    else:
        sheet.say("The columns of ", modal.V, f" are the right {what}. They give the output weights:")
        rows = tuple(zip(*(column for block in basis.blocks for column in output_weights(block, solution.C))))
        sheet.claim(times(name, modal.V), *_ruled(sheet, rows, (), _cuts(basis)))
    rules = [f"A mode is {side.adjective} when its {side.line} of weights is not zero."]
    if has_pair:
        rules.append(f"A pair has two {side.line}s, and one of them is enough.")
    if not is_simple:
        rules.append(f"In a chain, what counts is the {side.line} of the {side.end}.")
    if any(space.geometric > 1 for space in solution.spectrum.spaces):
        rules.append(
            f"With several chains these {side.line}s must be independent, which only a rank can tell."
        )
    sheet.explain(" ".join(rules))


def _deciding_lines(side: _Side, blocks: Sequence[Block], mode: Traits) -> list[int]:
    lines, start = list[int](), 1
    for block in blocks:
        if block.pole is mode.pole:
            width = 1 + block.real
            first = start + block.size - width if side is _INPUT else start
            lines += range(first, first + width)
        start += block.size
    return lines


def _rank_tests(
    sheet: Sheet, solution: Modes, side: _Side, modes: Sequence[Traits], basis: Basis | None
) -> None:
    spectrum, name = solution.spectrum, solution.names[side.matrix]
    general = side.rank(pencil(spectrum, _LAMBDA), letter(side.matrix))
    opening = "The rank test agrees: " if basis else f"A mode is {side.adjective} when "
    sheet.say(opening, "it needs " if basis else "", claim(general, spectrum.order, given=True), ".")
    rows: list[tuple[Text | Claim, ...]] = []
    for space in spectrum.spaces:
        mine = [mode for mode in modes if mode.space is space]
        test = side.test(mine[0])
        verdict = yes_or_no(test.passes)
        if basis is None:
            names = [text(eigenvalue_name(mode.pole)) for mode in mine]
            names = eigenvalue_cell(sheet, space.factor) if mine[0].pole.is_named else names
            rows += [(cell, text(test.rank), verdict) for cell in names]
            continue
        for mode in mine:
            root = sheet.naming.any_root(space.factor) if space.degree > 2 else eigenvalue_name(mode.pole)
            rank = claim(side.rank(pencil(spectrum, root), name), test.rank)
            lines = text(", ".join(map(str, _deciding_lines(side, basis.blocks, mode))))
            is_cheap = space.degree <= 2 or (mode is mine[0] and space.degree <= _MAX_CHECKED_DEGREE)
            rows.append(
                (text(eigenvalue_name(mode.pole)), lines, rank if is_cheap else text(test.rank), verdict)
            )
    header = ["mode", *[side.line] * (basis is not None), "rank", side.adjective]
    sheet.add(Table(tuple(map(text, header)), tuple(rows)))


def _impulse_response(sheet: Sheet, solution: Modes, modes: Sequence[Traits]) -> None:
    kept = [function for mode in modes for function in mode.functions(mode.coupling.surviving or 0)]
    lost = [f for mode in modes for f in mode.functions(mode.space.index) if f not in kept]
    with sheet.step("Modes in the impulse response"):
        name = letter("W", sheet.time)
        if all(mode.space.algebraic == 1 or mode.coupling.is_full for mode in modes):
            sheet.say("A mode appears in ", name, " when it is both excitable and observable.")
        else:
            sheet.say(
                "A repeated eigenvalue that fails a test may still leave some of its functions in ", name,
                ": as many orders as it has as a pole of the transfer matrix.",
            )  # fmt: skip
        if not (kept and lost):
            sheet.say("So every function survives." if kept else "So no function survives.")
        else:
            late = ", one step late," if sheet.discrete else ""
            sheet.say("So ", name, f" keeps{late} ", listed(kept), ", and loses ", listed(lost), ".")
