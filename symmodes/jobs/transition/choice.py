"""The choice among the ways to e^{At} and A^k."""

from __future__ import annotations

from typing import TYPE_CHECKING

import sympy as sp

from symmodes.algebra.expr.symbols import entries_of
from symmodes.algebra.modal.naming import Naming
from symmodes.errors import InputError
from symmodes.spectral.spectrum import Spectrum
from symmodes.trace.glossary import has_long_number

if TYPE_CHECKING:
    from symmodes.jobs.transition.method import Method


def choose_method(spectrum: Spectrum, time: sp.Symbol, name: str = "auto") -> Method:
    """`auto` sums the series where that is plain, and transforms for parameters or a plain cubic."""
    from symmodes.jobs.transition import by_jordan, by_laplace, by_series, by_sylvester

    if name == "auto":
        is_cubic = spectrum.order == 3 and Naming(spectrum.field).is_named(spectrum.spaces[0].factor)
        is_short = is_cubic and not has_long_number(entries_of(spectrum.matrix.to_rows()))
        by_transform = spectrum.field.parameters or is_short
        name = "series" if by_series.has_plain_series(spectrum) else "laplace" if by_transform else "jordan"
    if name == "series" and not by_series.has_plain_series(spectrum):
        raise InputError(
            "The series can be summed at sight only for a diagonal matrix, or for λI plus a nilpotent one. "
            f"Use the method jordan, sylvester or {'z' if time.is_integer else 'laplace'}."
        )
    methods = {
        "jordan": by_jordan.ByJordan,
        "sylvester": by_sylvester.BySylvester,
        "series": by_series.BySeries,
    }
    return methods.get(name, by_laplace.ByLaplace)(spectrum, time)
