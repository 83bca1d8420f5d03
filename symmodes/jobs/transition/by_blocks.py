"""e^{At} and A^k of a block-diagonal matrix, a block at a time."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property

import sympy as sp

from symmodes.algebra.modal.expressions import witness_rows
from symmodes.algebra.modal.modal_sums import ModalSum
from symmodes.jobs.transition.method import Method
from symmodes.jobs.working.eigenvalues import BlockSpectrum, matrix_name
from symmodes.jobs.working.shapes import block_ranges
from symmodes.spectral.spectrum import Spectrum
from symmodes.trace.defined import Transition
from symmodes.trace.formulas import Diagonal, Formula
from symmodes.trace.recorder import claim
from symmodes.trace.sheet import Sheet


class ByBlocks(Method):
    """`choose` gives the method for each block."""

    def __init__(
        self, spectrum: Spectrum, time: sp.Symbol, choose: Callable[[Spectrum, sp.Symbol], Method]
    ) -> None:
        super().__init__(spectrum, time)
        self.methods = []
        for number, places in enumerate(block_ranges(spectrum.matrix), 1):
            block = BlockSpectrum(spectrum.matrix.take_rows(places).take_columns(places))
            block.number = number
            self.methods.append(choose(block, time))

    @cached_property
    def result(self) -> ModalSum:
        field, order = self.spectrum.field, self.spectrum.order
        total = ModalSum(field, self.time, order, order)
        for places, method in zip(block_ranges(self.spectrum.matrix), self.methods):
            selector = field.identity(order).take_rows(places)
            total += method.result.before(selector).after(selector.transposed())
        return total

    def record(self, sheet: Sheet, goal: Formula) -> None:
        blocks = [matrix_name(method.spectrum) for method in self.methods]
        goals = [
            Transition(x, witness_rows(method.result), self.time) for x, method in zip(blocks, self.methods)
        ]
        with sheet.step("Block by block"):
            split = claim(matrix_name(self.spectrum), Diagonal(tuple(blocks)))
            sheet.say("The matrix is block diagonal, ", split, ", with")
            sheet.together(map(sheet.valued, blocks))
            subject = "Its powers" if sheet.discrete else "Its powers, and so its exponential,"
            sheet.say(f"{subject} are taken block by block.")
            sheet.claim(goal, Diagonal(tuple(goals)))
        scalars = []
        for block, own, method in zip(blocks, goals, self.methods):
            if method.spectrum.order == 1:
                scalars.append(claim(own, *sheet.closed(method.result)))
                continue
            with sheet.step("The block ", block):
                method.record(sheet, own)
                sheet.claim(own, *sheet.closed(method.result))
        with sheet.step("The blocks of order 1" if len(scalars) > 1 else "The block of order 1"):
            sheet.together(scalars)
