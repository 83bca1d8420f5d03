"""What the public functions accept, by name. Nothing here is needed at run time but the names."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Literal, Protocol, TypeAlias


class Symbolic(Protocol):
    """An expression, a relation, a matrix or a model of SymPy."""

    @property
    def free_symbols(self) -> object: ...


class Array(Protocol):
    """An array or a number of NumPy."""

    def tolist(self) -> object: ...


class StateSpace(Protocol):
    """A state-space object: ours, or one of python-control or SciPy."""

    @property
    def A(self) -> object: ...


class TransferFunction(Protocol):
    """A model of python-control or SciPy that is given by its poles and zeros, or by polynomials."""

    @property
    def poles(self) -> object: ...


class Answered(Protocol):
    """One of our results that has a single value."""

    def to_sympy(self) -> object: ...


ScalarLike: TypeAlias = str | int | float | complex | Fraction | Decimal | Symbolic | Array
"""A number or a formula. Text and floats are read exactly: 0.1 is 1/10."""

MatrixLike: TypeAlias = "ScalarLike | os.PathLike[str] | Answered | Sequence[MatrixLike]"
"""A matrix or a vector: text in any notation of docs/input.md, a file, nested lists, or an array."""

SystemLike: TypeAlias = "MatrixLike | StateSpace | TransferFunction | Mapping[str, object]"
"""A matrix A, or a whole model: equations, a transfer function, a script, or another library's object."""

Assumptions: TypeAlias = str | Symbolic | Iterable[str | Symbolic] | None
"""Facts about the parameters, such as "k > 0" or "m, k positive"."""

Names: TypeAlias = str | Iterable[str | Symbolic] | None
"""The names of inputs or outputs, such as "F, T"."""


class Values(Protocol):
    """A mapping from parameters, or from their names, to their values."""

    def items(self) -> Iterable[tuple[str | Symbolic, ScalarLike]]: ...


ResponseMethod: TypeAlias = Literal["auto", "lagrange", "modal", "steady", "laplace", "z"]
PlacementMethod: TypeAlias = Literal["auto", "ackermann", "matching", "canonical"]
Coordinates: TypeAlias = Literal["diagonal", "real", "jordan", "controllable", "observable"]
RealisationForm: TypeAlias = Literal["controllable", "observable", "diagonal", "jordan", "real", "minimal"]
StepChoice: TypeAlias = Literal["none", "brief", "full"]
CaseChoice: TypeAlias = Literal["auto", "general", "all"]
PlotKind: TypeAlias = Literal["response", "modes", "eigenvalues", "phase"]
FileFormat: TypeAlias = Literal["text", "latex", "markdown", "html", "json", "pdf"]
