"""The record that states a job once. It loads no SymPy, so that help and completion are quick."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    from symmodes.jobs.solver import SomeSolver
    from symmodes.marking.judges import SomeJudges


PartKind = Literal[
    "matrix",  # constants; a number is a 1×1 matrix
    "motion",  # functions of time
    "polynomial",
    "rational",  # functions of s or z
    "list",  # values in any order, such as eigenvalues
    "word",  # one of the part's `words`
    "verdict",  # true, false, or a condition on the parameters
    "counts",  # this and the next three have an entry for each eigenvalue
    "rows",
    "quantities",
    "words",
]


@dataclass(frozen=True)
class Part:
    """One part of an answer: what `--ask` may ask for, and what `check` judges.

    `aliases` are the names that courses and our own derivations give it.
    """

    name: str
    kind: PartKind = "matrix"
    aliases: tuple[str, ...] = ()
    words: tuple[str, ...] = ()


@dataclass(frozen=True)
class Job:
    """A kind of question. Problem-file keys, validation, `check`, `--ask` and completion follow from it.

    - `solver` and `judges` import the job's code when they are called, so that a run pays for one job.
    - `parts` are those of an answer. An answer without a name is the first.
    - `subject` is what the job is about: A alone, a linear system, or equations that may be nonlinear.
    - `inputs` are formulas and matrices beside the subject, and `options` are plain settings.
    - `methods` start with "auto".
    - `has_value_at` says that the options `at` and `digits` give the answer's value at a time.
    - `needs_input` names the result, for the refusal of a system that has no B.
    - `question` is what `generate` asks; a job without one cannot be generated.
    """

    name: str
    solver: Callable[[], SomeSolver]
    judges: Callable[[], SomeJudges]
    parts: tuple[Part, ...]
    subject: Literal["matrix", "system", "equations"] = "system"
    inputs: tuple[str, ...] = ()
    options: tuple[str, ...] = ()
    required: tuple[str, ...] = ()
    methods: tuple[str, ...] = ()
    has_value_at: bool = False
    is_discrete: bool = False
    needs_input: str = ""
    question: str = ""

    @property
    def keys(self) -> tuple[str, ...]:
        """What a task of a problem file may state for this job."""
        keys = [*self.inputs, *self.options]
        if self.methods:
            keys.append("method")
        if self.has_value_at:
            keys += ["at", "digits"]
        return tuple(keys)

    @property
    def part_names(self) -> tuple[str, ...]:
        return tuple(part.name for part in self.parts)

    @property
    def aliases(self) -> dict[str, str]:
        """The part that each other name stands for."""
        return {alias: part.name for part in self.parts for alias in part.aliases}

    def part(self, name: str) -> Part:
        return next(part for part in self.parts if part.name == name)


EIGENVALUES = Part("eigenvalues", "list", ("lambda", "λ"))
EIGENVECTORS = Part("eigenvectors")
CHARACTERISTIC = Part("characteristic", "polynomial", ("p", "chi", "χ", "Delta", "Δ"))
MINIMAL = Part("minimal", "polynomial", ("m",))
CHAIN_TABLES = (
    *(Part(name, "counts") for name in ("algebraic", "geometric", "index")),
    *(Part(name, "rows") for name in ("alpha", "beta", "gamma")),
)
SYSTEM_MATRICES = tuple(Part(name) for name in "ABCD")
