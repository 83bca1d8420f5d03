"""Tells a model from a matrix or a script, and hands it to its reader."""

from __future__ import annotations

from symmodes.reading.models.record import Model, Wishes
from symmodes.reading.vocabulary.scope import Scope


def may_be_model(source: object) -> bool:
    return False


def read_model(source: object, scope: Scope, wishes: Wishes) -> Model | None:
    return None
