"""What a pickle holds: the name of a public class, and a versioned record of its problem.

FLINT's objects cannot be pickled, and our inner classes are free to change. So a record is made of
Python's and SymPy's own types, and a result is solved again when it is opened.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from functools import cached_property
from typing import TypeAlias, cast

import sympy as sp

from symmodes.algebra.cases.given import Labels
from symmodes.errors import InputError
from symmodes.reading.models import record as models
from symmodes.reading.problem import Problem
from symmodes.solving.outcome import Outcome, solve

VERSION = 2
"""Version 1 had no record, and is opened by symmodes/old_names.py."""

Record: TypeAlias = dict[str, object]

_RECORDED: dict[str, type] = {
    kind.__name__: kind
    for kind in (
        Problem,
        Labels,
        models.TransferModel,
        models.EquationModel,
        models.Signal,
        models.Term,
        models.Equation,
        models.Fraction,
        models.Typed,
        models.Reading,
        models.InitialValue,
        models.Start,
        models.Block,
    )
}
"""The classes that a problem may hold. They may move, but their names and fields are part of the format."""


class Stored:
    """An object that is pickled as its record."""

    def _record(self) -> Record:
        """By default its attributes, but for those that it can work out again."""
        return {"attributes": flattened(self._without_caches(vars(self)))}

    @classmethod
    def _without_caches(cls, attributes: Record) -> Record:
        return {
            name: x
            for name, x in attributes.items()
            if not isinstance(getattr(cls, name, None), cached_property)
        }

    def _restore(self, record: Record) -> None:
        vars(self).update(cast(Record, _rebuilt(record["attributes"])))

    def __getstate__(self) -> Record:
        return {"version": VERSION, **self._record()}

    def __setstate__(self, state: Record) -> None:
        version = state.get("version")
        if version is None:
            vars(self).update(self._without_caches(state))
        elif version == VERSION:
            self._restore(state)
        else:
            raise InputError(
                f"The pickle has version {version}, and this symmodes reads {VERSION}. Upgrade symmodes."
            )


def flattened(value: object) -> object:
    """The value, with each of our records as a table of its fields."""
    name = type(value).__name__
    if _RECORDED.get(name) is type(value):
        names = (
            [field.name for field in fields(value)] if is_dataclass(value) else getattr(value, "_fields", ())
        )
        return {"__record__": name, **{member: flattened(getattr(value, member)) for member in names}}
    if isinstance(value, Mapping):
        return {key: flattened(member) for key, member in value.items()}
    if type(value) is tuple or type(value) is list:
        return type(value)(map(flattened, value))
    return value


def _rebuilt(value: object) -> object:
    if isinstance(value, dict):
        members = {key: _rebuilt(member) for key, member in value.items() if key != "__record__"}
        return _RECORDED[value["__record__"]](**members) if "__record__" in value else members
    if type(value) is tuple or type(value) is list:
        return type(value)(map(_rebuilt, value))
    return value


def outcome_record(outcome: Outcome) -> Record:
    """One case of a problem is known by its conditions."""
    conditions = outcome.case.conditions if outcome.is_one_case else None
    return {"problem": flattened(outcome.problem), "case": conditions}


def restored_outcome(record: Record) -> Outcome:
    outcome = solve(cast(Problem, _rebuilt(record["problem"])))
    if record["case"] is None:
        return outcome
    for case in outcome.cases:
        if list(map(str, case.case.conditions)) == list(map(str, cast(tuple[object, ...], record["case"]))):
            return case
    return outcome.where(cast(tuple[sp.Rel, ...], record["case"]))


class FirstProblem(Problem):
    """A Problem of version 1, which kept its period among its options. It becomes one of today."""

    def __setstate__(self, state: dict[str, object]) -> None:
        options = dict(cast(Mapping[str, object], state["options"]))
        period = options.pop("dt", None)
        if isinstance(period, float):
            period = sp.Rational(repr(period))
        today = Problem(**{**state, "options": options, "period": period})  # type: ignore[arg-type]
        vars(self).update(vars(today))
        object.__setattr__(self, "__class__", Problem)


def solved_again(problem: Problem, case: int | None) -> Outcome:
    """An outcome of version 1, which knew a case by its place among them all."""
    outcome = solve(problem)
    if case is None or case >= len(outcome.cases):  # a job may need fewer cases than it did
        return outcome
    return outcome.cases[case]
