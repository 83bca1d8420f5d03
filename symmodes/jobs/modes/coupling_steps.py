"""The evidence that a mode is excitable or observable, and which functions survive in W."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import sympy as sp

from symmodes.jobs.modes.solution import Modes
from symmodes.jobs.modes.table import yes_or_no
from symmodes.jobs.modes.traits import Traits
from symmodes.jobs.response.weights import (
    block_cuts,
    modal_product,
    output_weights,
    ruled,
)
from symmodes.jobs.working.eigenvalues import eigenvalue_cell, eigenvalue_name, pencil
from symmodes.jobs.working.modal_matrix import modal_names
from symmodes.spectral.basis import Basis, Block
from symmodes.spectral.rank_tests import RankTest
from symmodes.trace.formulas import Apply, Blocks, Formula, Power
from symmodes.trace.recorder import claim, letter, listed, named, text, times
from symmodes.trace.sheet import LARGE, Sheet
from symmodes.trace.steps import Claim, Table, Text

_LAMBDA = letter("lambda")
_MAX_WRITTEN_ORDER = 6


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

    def rank(self, shifted: Formula, matrix: Formula) -> Apply:
        return Apply("rank", Blocks(((shifted, matrix),) if self.matrix == "B" else ((shifted,), (matrix,))))


_INPUT = _Side("Excitability", "B", "excitable", "row", "top vector")
_OUTPUT = _Side("Observability", "C", "observable", "column", "eigenvector")


def derive_coupling(sheet: Sheet, solution: Modes, modes: Sequence[Traits], basis: Basis | None) -> None:
    for side, is_shown in ((_INPUT, solution.shows_excitable), (_OUTPUT, solution.shows_observable)):
        if not is_shown:
            continue
        with sheet.step(side.title):
            if basis is not None:
                _weights(sheet, solution, side, basis)
                _read_weights(sheet, side, modes, basis)
                _rank_tests(sheet, solution, side, [mode for mode in modes if mode.space.geometric > 1])
            elif (
                all(side.test(mode).passes for mode in modes)
                and solution.spectrum.order <= _MAX_WRITTEN_ORDER
            ):
                _whole_test(sheet, solution, side)
            else:
                _rank_tests(sheet, solution, side, modes)


def _weights(sheet: Sheet, solution: Modes, side: _Side, basis: Basis) -> None:
    modal, name = modal_names(basis), solution.names[side.matrix]
    is_simple = all(block.length == 1 for block in basis.blocks)
    has_pair = any(block.real for block in basis.blocks)
    what = "eigenvectors" if is_simple else "eigenvectors and their chains"
    if has_pair:
        what += ", in real form"
    if side is _INPUT:
        sheet.say("The rows of ", modal.inverse, f" are the left {what}. They give the input weights:")
        sheet.add(modal_product(sheet, basis, solution.B, name))
    else:
        sheet.say("The columns of ", modal.V, f" are the right {what}. They give the output weights:")
        rows = tuple(zip(*(column for block in basis.blocks for column in output_weights(block, solution.C))))
        sheet.claim(times(name, modal.V), *ruled(sheet, rows, (), block_cuts(basis)))
    rules = [f"A mode is {side.adjective} when its {side.line} of weights is not zero."]
    if has_pair:
        rules.append(f"A pair has two {side.line}s, and one of them is enough.")
    if not is_simple:
        rules.append(f"In a chain, what counts is the {side.line} of the {side.end}.")
    sheet.explain(" ".join(rules))


def _deciding_lines(side: _Side, blocks: Sequence[Block], mode: Traits) -> list[int]:
    lines, start = list[int](), 1
    for block in blocks:
        if block.pole is mode.pole:
            width = mode.pole.members
            first = start + block.size - width if side is _INPUT else start
            lines += range(first, first + width)
        start += block.size
    return lines


def _read_weights(sheet: Sheet, side: _Side, modes: Sequence[Traits], basis: Basis) -> None:
    """The verdict on each mode that has one chain."""
    simple = [mode for mode in modes if mode.space.geometric == 1]
    for passes in (True, False):
        if mine := [mode for mode in simple if side.test(mode).passes == passes]:
            lines = [str(line) for mode in mine for line in _deciding_lines(side, basis.blocks, mode)]
            noun, verb = (side.line, "is") if len(lines) == 1 else (f"{side.line}s", "are")
            if passes:
                verb = "is not zero" if len(lines) == 1 else "give a weight that is not zero"
            else:
                verb += " zero"
            sheet.say(
                f"{noun.capitalize()} ", listed(lines), f" {verb}, so ", _modes_are(mine),
                side.adjective if passes else f"not {side.adjective}", ".",
            )  # fmt: skip


def _modes_of(modes: Sequence[Traits]) -> Text:
    if all(mode.name for mode in modes):
        return listed([f"the {mode.name}" for mode in modes])
    names = [letter(f"lambda_{mode.pole.number}") for mode in modes]
    return text("the mode of " if len(modes) == 1 else "the modes of ", listed(names))


def _modes_are(modes: Sequence[Traits]) -> Text:
    return text(_modes_of(modes), " is " if len(modes) == 1 else " are ")


def _whole_test(sheet: Sheet, solution: Modes, side: _Side) -> None:
    """Kalman's matrix, whose full rank shows all at once."""
    A, name, order = solution.names["A"], solution.names[side.matrix], solution.spectrum.order
    powers = [sp.S.One, A, *(Power(A, i) for i in range(2, order))][:order]
    values = [solution.B if side is _INPUT else solution.C]
    while len(values) < order:
        values.append(solution.A @ values[-1] if side is _INPUT else values[-1] @ solution.A)
    if side is _INPUT:
        blocks, matrix = Blocks((tuple(times(x, name) for x in powers),)), values[0].beside(*values[1:])
    else:
        blocks, matrix = Blocks(tuple((times(name, x),) for x in powers)), values[0].above(*values[1:])
    whole = named("M_c" if side is _INPUT else "M_o", matrix)
    sheet.say(f"Every mode is {side.adjective} when this matrix has full rank:")
    if matrix.height == matrix.width:
        test = claim(Apply("det", whole), *sheet.numbers(((sheet.field.to_sympy(matrix.det()),),)))
    else:
        test = claim(Apply("rank", whole), order)
    sheet.together([sheet.valued(whole, blocks), test])


def _rank_tests(sheet: Sheet, solution: Modes, side: _Side, modes: Sequence[Traits]) -> None:
    if not modes:
        return
    spectrum, name = solution.spectrum, solution.names[side.matrix]
    general = claim(side.rank(pencil(spectrum, _LAMBDA), letter(side.matrix)), spectrum.order, given=True)
    opening = "With several chains the weights are not enough. The" if solution.needs_basis else "A"
    sheet.say(f"{opening} mode is {side.adjective} when ", general, ".")
    rows: list[tuple[Text | Claim, ...]] = []
    for space in dict.fromkeys(mode.space for mode in modes):
        mine = [mode for mode in modes if mode.space is space]
        test, verdict = side.test(mine[0]), yes_or_no(side.test(mine[0]).passes)
        if space.degree > 2 or spectrum.order > LARGE:
            size = text(spectrum.order) if test.passes else text("below ", spectrum.order)
            rows += [(cell, size, verdict) for cell in eigenvalue_cell(sheet, space.factor)]
            continue
        for mode in mine:
            rank = side.rank(pencil(spectrum, eigenvalue_name(mode.pole)), name)
            rows.append((text(eigenvalue_name(mode.pole)), claim(rank, test.rank), verdict))
            if space.degree == 1 and not test.passes and spectrum.order <= _MAX_WRITTEN_ORDER:
                shifted = (-solution.A).shifted(-space.factor[0])
                matrix = shifted.beside(solution.B) if side is _INPUT else shifted.above(solution.C)
                sheet.claim(rank.argument, *sheet.numbers(matrix, ()))
    sheet.add(Table((text("mode"), text("rank"), text(side.adjective)), tuple(rows)))


def state_coupling(sheet: Sheet, solution: Modes, modes: Sequence[Traits]) -> None:
    """The conclusion in words, where some mode fails a test: which are left, and what that means for W."""
    shown = [
        side
        for side, is_shown in ((_INPUT, solution.shows_excitable), (_OUTPUT, solution.shows_observable))
        if is_shown
    ]
    kept = [mode for mode in modes if all(side.test(mode).passes for side in shown)]
    if not shown or len(modes) > LARGE or (len(kept) == len(modes) and not sheet.ask):
        return
    adjective = shown[0].adjective if len(shown) == 1 else "both excitable and observable"
    if len(kept) == len(modes):
        verdict = text(f"Every mode is {adjective}")
    else:
        verdict = text("Only ", _modes_are(kept), adjective) if kept else text(f"No mode is {adjective}")
    name, effect = letter("W", sheet.time), text()
    if len(shown) == 2 and any(mode.coupling.surviving and mode not in kept for mode in modes):
        effect = text(
            ". A repeated eigenvalue that fails a test still leaves some of its functions in the impulse "
            "response ",
            name,
        )
    elif len(shown) == 2 and kept:
        effect = text(
            ", and so appears" if len(kept) in (1, len(modes)) else ", and so appear",
            " in the impulse response ",
            name,
        )
    elif len(shown) == 2:
        effect = text(
            ", so the impulse response ", name, " is the direct term alone" if solution.D else " is zero"
        )
    sheet.say(verdict, effect, ".")
