"""The choice among the ways to e^{At} and A^k."""

from __future__ import annotations

import sympy as sp

from symmodes.algebra.expr.symbols import entries_of, is_discrete
from symmodes.algebra.modal.naming import Naming
from symmodes.errors import InputError
from symmodes.jobs.transition.by_blocks import ByBlocks
from symmodes.jobs.transition.by_complex import ByComplex
from symmodes.jobs.transition.by_jordan import ByJordan
from symmodes.jobs.transition.by_laplace import ByLaplace
from symmodes.jobs.transition.by_rotation import ByRotation
from symmodes.jobs.transition.by_series import BySeries, has_plain_series
from symmodes.jobs.transition.by_sylvester import BySylvester
from symmodes.jobs.transition.method import Method
from symmodes.jobs.working.shapes import block_ranges, is_rotation, jordan_blocks
from symmodes.spectral.spectrum import Spectrum
from symmodes.trace.glossary import has_long_number

_METHODS: dict[str, type[Method]] = {
    "jordan": ByJordan,
    "complex": ByComplex,
    "sylvester": BySylvester,
    "cayley-hamilton": BySylvester,
    "laplace": ByLaplace,
    "z": ByLaplace,
    "series": BySeries,
}


def choose_method(spectrum: Spectrum, time: sp.Symbol, name: str = "auto") -> Method:
    """`auto` takes the shortest way that a person would see."""
    if name == "auto":
        return _at_sight(spectrum, time) or _in_general(spectrum, time)
    if name == "series" and not has_plain_series(spectrum):
        transform = "z" if is_discrete(time) else "laplace"
        raise InputError(
            "The series can be summed at sight only for a diagonal matrix, or for λI plus a nilpotent one. "
            f"Use the method jordan, sylvester or {transform}, or ask for the first terms with --terms."
        )
    return _METHODS[name](spectrum, time)


def _at_sight(spectrum: Spectrum, time: sp.Symbol) -> Method | None:
    if has_plain_series(spectrum):
        return BySeries(spectrum, time)
    if is_rotation(spectrum.matrix) and not is_discrete(time):
        return ByRotation(spectrum, time)
    return None


def _for_block(spectrum: Spectrum, time: sp.Symbol) -> Method:
    """Sylvester's method brings in the fewest names, which the next block would use again."""
    return _at_sight(spectrum, time) or BySylvester(spectrum, time)


def _in_general(spectrum: Spectrum, time: sp.Symbol) -> Method:
    matrix, naming = spectrum.matrix, Naming(spectrum.field)
    if jordan_blocks(matrix):
        return ByJordan(spectrum, time)
    has_named_roots = any(naming.is_named(space.factor) for space in spectrum.spaces)
    if len(block_ranges(matrix)) > 1 and not has_named_roots:
        return ByBlocks(spectrum, time, _for_block)
    is_short_cubic = (
        spectrum.order == 3 and has_named_roots and not has_long_number(entries_of(matrix.to_rows()))
    )
    if spectrum.field.parameters or is_short_cubic:
        return ByLaplace(spectrum, time)
    if is_rotation(matrix):  # its real form is itself, so that would only quote the answer
        return ByComplex(spectrum, time)
    return ByJordan(spectrum, time)
