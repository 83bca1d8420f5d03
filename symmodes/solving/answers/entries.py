"""An answer once its statements are sorted, and before their values are read."""

from __future__ import annotations

from dataclasses import dataclass, field

from symmodes.jobs.record import Part
from symmodes.solving.answers.formulas import Definition
from symmodes.solving.answers.labels import Label
from symmodes.solving.answers.statements import Statement

_NO_LABEL = Label("")


@dataclass(frozen=True)
class Entry:
    """What one statement gives for a part: the sides of a chain, which must all be right, or one raw value.

    - `key` is the eigenvalue that it is for.
    - A polynomial that `is_equation` was set equal to zero.
    - The first of the `values` `is_unnamed` where it stands in the place of a label.
    - `sentence` is the statement, if that was in words.
    - An entry that `is_conjugate` stands for the conjugate of its value.
    """

    part: Part
    values: tuple[object, ...]
    label: Label = _NO_LABEL
    key: str = ""
    is_equation: bool = False
    is_unnamed: bool = False
    is_working: bool = False
    sentence: str = ""
    is_conjugate: bool = False


@dataclass
class Sorted:
    """`others` have a label that names no part. `remarks` are texts that will not be judged."""

    entries: list[Entry] = field(default_factory=list)
    definitions: dict[str, Definition] = field(default_factory=dict)
    others: list[tuple[Label, Statement]] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
