"""The input of a model, in the notation of the courses that give such models."""

from __future__ import annotations

import re

import sympy as sp

from symmodes.algebra.expr.symbols import is_discrete
from symmodes.reading.vocabulary.scope import Scope

_CALLED_U = re.compile(r"(?<![A-Za-z_])u(?=[(\[])")
_UNSPECIFIED = re.compile(r"(?:\A|[\[;,])\s*u[(\[]\w[)\]]\s*(?:\Z|[\];,])")
"""The whole input, or a whole entry of it."""
_INDEX_N = re.compile(r"(?<![A-Za-z_\\])n(?!\w)")


def in_the_models_terms(signal: str, time: sp.Symbol, scope: Scope) -> str:
    """Within a formula for the input, u(t) can only be the unit step; and n may count the steps."""
    if "=" not in signal and _CALLED_U.search(signal) and not _UNSPECIFIED.search(signal):
        scope.note("In the formula of the input, u(...) is read as the unit step.")
        signal = _CALLED_U.sub("step", signal)
    has_own_index = re.search(rf"(?<![A-Za-z_\\]){time.name}(?!\w)", signal)
    if is_discrete(time) and not (has_own_index or scope.knows("n")) and _INDEX_N.search(signal):
        scope.note(f"The step index n is written {time} here.")
        signal = _INDEX_N.sub(time.name, signal)
    return signal
