"""Tells a model from a matrix or a script, and hands it to its reader."""

from __future__ import annotations

from symmodes.errors import InputError
from symmodes.reading.limits import check_length
from symmodes.reading.models.record import Model, Wishes
from symmodes.reading.models.stated import Stated
from symmodes.reading.models.symbolic import are_equations, symbolic_equations
from symmodes.reading.models.written import written_equations
from symmodes.reading.sources.files import unwrapped
from symmodes.reading.vocabulary.scope import Scope
from symmodes.reading.vocabulary.spelling import normalised


def may_be_model(source: object) -> bool:
    return False


def read_model(source: object, scope: Scope, wishes: Wishes) -> Model | None:
    return None


def stated_equations(source: object, scope: Scope, wishes: Wishes) -> Stated:
    """Equations in text, in a list of texts, or in SymPy."""
    if are_equations(source):
        return symbolic_equations(source, scope, wishes)
    if isinstance(source, list | tuple) and all(isinstance(item, str) for item in source):
        source = "\n".join(source)
    if not isinstance(source, str) or "=" not in source:
        raise InputError("equations are needed here, such as \"x' = x(1 - x)\", as text or as SymPy's Eq")
    check_length(source)
    return written_equations(normalised(unwrapped(source)), scope, wishes)
