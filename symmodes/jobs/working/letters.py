"""Letters for the working that no parameter of the problem uses."""

from __future__ import annotations

from symmodes.trace.sheet import Sheet


def free_letter(sheet: Sheet, *choices: str) -> str:
    """The first choice that is no parameter's letter, with or without a subscript; or else the last."""
    taken = {parameter.name.partition("_")[0].rstrip("0123456789") for parameter in sheet.field.parameters}
    return next((choice for choice in choices if choice not in taken), choices[-1])
