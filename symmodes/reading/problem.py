"""One job on exact matrices, as it was read."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import sympy as sp

from symmodes.algebra.cases.given import Given, Labels
from symmodes.algebra.cases.setting import Setting
from symmodes.algebra.cases.splitting import condition_text, holds_at
from symmodes.algebra.expr import symbols
from symmodes.algebra.expr.symbols import Rows, entries_of, is_discrete, parameters_of
from symmodes.algebra.modal.evaluation import replaced
from symmodes.errors import InputError
from symmodes.reading.models.record import Model, changed

SYSTEM_PARTS = ("A", "B", "C", "D")
SCALAR_PARTS = ("t0", "T", "at")


def time_variable(discrete: bool, parameters: Iterable[sp.Symbol]) -> sp.Symbol:
    """t, or the first of k, n, … that no parameter is called."""
    if not discrete:
        return symbols.t
    name = _free_name("knml", parameters)
    return symbols.k if name == "k" else sp.Symbol(name, integer=True, nonnegative=True)


def signed_index(time: sp.Symbol) -> sp.Symbol:
    """A step index that may be negative. In the usual one, SymPy takes δ[k + 1] for zero."""
    return sp.Symbol(time.name, integer=True) if is_discrete(time) else time


def _free_name(choices: str, parameters: Iterable[sp.Symbol]) -> str:
    taken = {parameter.name for parameter in parameters}
    names = [*choices, *(f"{choices[0]}_{i}" for i in range(len(taken)))]
    return next(name for name in names if name not in taken)


@dataclass(frozen=True)
class Problem:
    """`rows` and `options` are as in `Given`.

    A user's SymPy symbol that declares nothing is real here; `originals` maps it back.
    `in_decimals` says that the user typed a number as a decimal, and so expects them in the answer.
    `model` holds the equations, the transfer function or the blocks from which the matrices came.
    """

    job: str
    rows: Mapping[str, Rows]
    time: sp.Symbol
    options: Mapping[str, Any] = field(default_factory=dict)
    assumptions: tuple[sp.Rel, ...] = ()
    notes: tuple[str, ...] = ()
    originals: Mapping[sp.Symbol, sp.Symbol] = field(default_factory=dict)
    in_decimals: bool = False
    ask: tuple[str, ...] = ()
    labels: Labels = field(default_factory=Labels)
    period: sp.Expr | None = None
    continuous: Mapping[str, Rows] | None = None
    model: Model | None = None

    @property
    def discrete(self) -> bool:
        return is_discrete(self.time)

    @property
    def entries(self) -> list[sp.Expr]:
        return entries_of(*self.rows.values())

    @property
    def parameters(self) -> frozenset[sp.Symbol]:
        period = [] if self.period is None else [self.period]
        own = parameters_of([*self.entries, *self.assumptions, *period]) - {self.time}
        return own | self.model.parameters if self.model else own

    @property
    def frequency(self) -> sp.Symbol:
        """s or z, unless a parameter has that name."""
        name = _free_name("zqw" if self.discrete else "spq", self.parameters)
        return {"s": symbols.s, "z": symbols.z}.get(name) or sp.Symbol(name)

    def given(self, setting: Setting) -> Given:
        rows = {name: setting.rows(matrix) for name, matrix in self.rows.items()}
        period = None if self.period is None else setting.scalar(self.period)
        continuous = self.continuous and {name: setting.rows(x) for name, x in self.continuous.items()}
        return Given(
            rows, self.options, setting, self.time, self.frequency, self.ask, self.labels, period, continuous
        )

    def substituted(self, values: Mapping[sp.Symbol, sp.Expr]) -> Problem:
        """The same job at these values of some parameters."""
        assumptions = []
        for assumption in self.assumptions:
            holds = holds_at(assumption, values)
            if holds is False:
                raise InputError(
                    f"These values break the assumption {condition_text(assumption)}. "
                    "Change one or the other."
                )
            if holds is None:
                sides = (side.xreplace(values) for side in assumption.args)
                assumptions.append(sp.Rel(*sides, assumption.rel_op, evaluate=False))
        left = (self.parameters - values.keys()) | parameters_of(values.values())
        time = signed_index(time_variable(True, left)) if self.discrete else self.time
        changes = {**values, self.time: time}
        rows = {name: _changed(name, matrix, changes) for name, matrix in self.rows.items()}
        period = None if self.period is None else replaced(self.period, values)
        continuous = self.continuous and {
            name: _changed(name, x, values) for name, x in self.continuous.items()
        }
        model = changed(self.model, lambda entry: _changed("the model", ((entry,),), values)[0][0])
        options = dict(self.options)
        if self.job == "system" and "x0" in options:
            options["x0"] = _changed("x0", options["x0"], values)
        return replace(
            self, rows=rows, time=time, options=options, assumptions=tuple(assumptions), period=period,
            continuous=continuous, model=model,
        ).with_usual_index()  # fmt: skip

    @property
    def start(self) -> sp.Expr:
        return self.rows["t0"][0][0] if "t0" in self.rows else sp.S.Zero

    def with_usual_index(self) -> Problem:
        """With k ≥ 0 in place of a `signed` step index, unless something may happen before step 0."""
        if not self.discrete or self.start.is_negative or self.options.get("start") == "past":
            return self
        usual = sp.Symbol(self.time.name, integer=True, nonnegative=True)
        if "u" not in self.rows:
            return replace(self, time=usual)
        u = _changed("u", self.rows["u"], {self.time: usual})
        is_same = self.start.is_nonnegative or _changed("u", u, {usual: self.time}) == self.rows["u"]
        return replace(self, rows={**self.rows, "u": u}, time=usual) if is_same else self


def _changed(name: str, rows: Rows, changes: Mapping[sp.Symbol, sp.Expr]) -> Rows:
    result = tuple(tuple(replaced(entry, changes) for entry in row) for row in rows)
    for entry, old in zip(entries_of(result), entries_of(rows)):
        if entry.has(sp.nan, sp.zoo, sp.oo, -sp.oo):
            raise InputError(
                f"At these values the entry {old} of {name} divides by zero. Choose other values."
            )
    return result


def completed(rows: Mapping[str, Rows]) -> dict[str, Rows]:
    """A, B, C and D, where C defaults to I, and B and D to zero."""
    order = len(rows["A"])
    inputs = len(rows.get("B", rows.get("D", ((sp.S.Zero,),)))[0])
    c = rows.get("C") or tuple(
        tuple(sp.S.One if i == j else sp.S.Zero for j in range(order)) for i in range(order)
    )
    zero = (sp.S.Zero,) * inputs
    return {"A": rows["A"], "B": rows.get("B", (zero,) * order), "C": c, "D": rows.get("D", (zero,) * len(c))}
