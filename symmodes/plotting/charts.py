"""What a plot shows, as plain numbers.

Labels are text, with matplotlib's mathematics between dollars. A caption is plain text for documents.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

Point: TypeAlias = tuple[float, float]
Path: TypeAlias = Sequence[Point]


@dataclass(frozen=True)
class Curve:
    """A function of time, which is continuous within each piece. An impulse is a time and a weight."""

    label: str
    pieces: Sequence[Path]
    impulses: Sequence[Point] = ()


@dataclass(frozen=True)
class Panel:
    """Curves on one pair of axes. An `envelope` is drawn on both sides of zero."""

    curves: Sequence[Curve]
    label: str
    title: str = ""
    envelope: Path = ()


@dataclass(frozen=True)
class Signals:
    """Panels against time, row by row. With `shared_time`, those of a column have one time axis."""

    rows: Sequence[Sequence[Panel]]
    time: str
    discrete: bool
    caption: str
    shared_time: bool = True
    note: str = ""


@dataclass(frozen=True)
class Eigenvalues:
    """Each eigenvalue, with what is written beside it."""

    marks: Sequence[tuple[complex, str]]
    discrete: bool
    caption: str
    zeros: Sequence[complex] = ()


@dataclass(frozen=True)
class Orbit:
    """States in the order of time. An arrow leaves each state whose place is in `arrows`."""

    states: Path
    arrows: Sequence[int]


@dataclass(frozen=True)
class Line:
    """The line of an eigenvector, and the motions along it."""

    direction: Point
    label: str
    orbits: Sequence[Orbit]


@dataclass(frozen=True)
class Portrait:
    """Free motions within ±`reach`, and the problem's `own` motion in the pieces between its jumps."""

    reach: Point
    orbits: Sequence[Orbit]
    lines: Sequence[Line]
    own: Sequence[Orbit]
    own_label: str
    discrete: bool
    caption: str
    note: str = ""


Chart: TypeAlias = Signals | Eigenvalues | Portrait
