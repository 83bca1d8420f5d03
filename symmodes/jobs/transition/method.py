"""What the ways to e^{At} and A^k have in common."""

from __future__ import annotations

from functools import cached_property

import sympy as sp

from symmodes.algebra.modal.expressions import mode_function
from symmodes.algebra.modal.modal_sums import ModalSum
from symmodes.spectral.spectrum import Spectrum
from symmodes.trace.formulas import Formula
from symmodes.trace.recorder import claim, text
from symmodes.trace.sheet import Sheet
from symmodes.trace.steps import Text


def impulse_meaning(time: sp.Symbol) -> Text:
    """δ[k], and what it is."""
    start = claim(time, 0, given=True)
    return text(mode_function(sp.S.Zero, 0, time), ", which is 1 at ", start, " and 0 at every other step")


class Method:
    """Computes the transition matrix in its own way, and writes that way down."""

    def __init__(self, spectrum: Spectrum, time: sp.Symbol) -> None:
        self.spectrum, self.time = spectrum, time

    @cached_property
    def result(self) -> ModalSum:
        raise NotImplementedError

    def record(self, sheet: Sheet, goal: Formula) -> None:
        """The last equation has `goal`, the transition matrix, on its left."""
        raise NotImplementedError
