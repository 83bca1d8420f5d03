"""What the state and the output are called: x and y, or the user's own variables."""

from __future__ import annotations

from symmodes.algebra.cases.given import Given
from symmodes.algebra.modal.modal_sums import ModalSum
from symmodes.trace.formulas import Name, Unvalued


def signal_rows(given: Given, part: str, form: ModalSum) -> list[tuple[Name, ModalSum]]:
    """A part such as y_steady under its own name, or row by row under the user's. The names have no value."""
    stem, joint, kind = part.partition("_")
    labels = given.labels.states if stem == "x" else given.labels.outputs
    if len(labels) != form.height or not all(label.rstrip("'").isidentifier() for label in labels):
        return [(Name(part, Unvalued(), given.time, given.discrete), form)]
    units, rows = form.field.identity(form.height), []
    for place, label in enumerate(labels):
        bare = label.rstrip("'")
        name = Name(bare + joint + kind, Unvalued(), given.time, given.discrete, len(label) - len(bare))
        rows.append((name, form.after(units.take_rows([place]))))
    return rows
