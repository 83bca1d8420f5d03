"""What a plot shows, as plain numbers. Labels are text, with matplotlib's mathematics between dollars."""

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
    """Curves on one pair of axes. Without a `label`, the legend names them."""

    curves: Sequence[Curve]
    label: str = ""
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


@dataclass(frozen=True)
class Orbit:
    """States in the order of time. The arrow goes at the one in place `marked`."""

    states: Path
    marked: int


@dataclass(frozen=True)
class Portrait:
    """Motions within ±`reach`, the lines of labelled eigenvectors, and the pieces of the problem's `own`."""

    reach: float
    orbits: Sequence[Orbit]
    lines: Sequence[tuple[Point, str]]
    own: Sequence[Path]
    own_label: str
    discrete: bool
    caption: str


Chart: TypeAlias = Signals | Eigenvalues | Portrait
