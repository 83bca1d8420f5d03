"""Checks that the parts of a problem fit together, and turns a flat list the way that fits."""

from __future__ import annotations

from collections.abc import Mapping

import sympy as sp

from symmodes.algebra.cases.given import Labels
from symmodes.algebra.expr import symbols
from symmodes.algebra.expr.symbols import Rows, entries_of, is_discrete, parameters_of
from symmodes.errors import InputError
from symmodes.reading.models.record import EquationModel, Wishes
from symmodes.reading.parts import SystemParts
from symmodes.reading.problem import SCALAR_PARTS


def check_constant(rows: Mapping[str, Rows]) -> None:
    for name, matrix in rows.items():
        if any(symbol.name == "t" or symbol == symbols.k for symbol in parameters_of(entries_of(matrix))):
            raise InputError(
                f"{name} depends on time, and only time-invariant systems can be solved. "
                "If it is a constant that is meant, give it another name than t."
            )


def _shape(rows: Rows) -> str:
    return f"{len(rows)}×{len(rows[0])}"


def _expect(rows: Mapping[str, Rows], name: str, height: int | None, width: int | None, why: str) -> None:
    if name not in rows:
        return
    found = len(rows[name]), len(rows[name][0])
    wanted = height or found[0], width or found[1]
    if found != wanted:
        remedy = "; transpose it" if found[::-1] == (height or found[1], width or found[0]) else ""
        raise InputError(
            f"{name} must be {wanted[0]}×{wanted[1]} ({why}), found {_shape(rows[name])}{remedy}."
        )


def check_system(rows: dict[str, Rows]) -> None:
    order = len(rows["A"])
    if len(rows["A"][0]) != order:
        remedy = "End each row with ; or a new line" if order == 1 else "Give as many rows as columns"
        raise InputError(f"A must be square, found {_shape(rows['A'])}. {remedy}.")
    if order == 1:  # a list can then only be one entry for each input, or for each output
        if "B" in rows and len(rows["B"][0]) == 1:
            rows["B"] = tuple(zip(*rows["B"]))
        if "C" in rows and len(rows["C"]) == 1:
            rows["C"] = tuple(zip(*rows["C"]))
    _expect(rows, "B", order, None, f"{order} rows, one for each state" if order > 1 else "one row")
    _expect(rows, "C", None, order, f"{order} columns, one for each state" if order > 1 else "one column")
    if "D" in rows:
        outputs, inputs = len(rows.get("C", rows["A"])), len(rows.get("B", rows["D"])[0])
        if inputs == 1 and len(rows["D"]) == 1 and len(rows["D"][0]) == outputs:
            rows["D"] = tuple(zip(*rows["D"]))
        _expect(rows, "D", outputs, inputs, "a row for each output and a column for each input")


def check_parts(rows: dict[str, Rows], time: sp.Symbol) -> None:
    order = len(rows["A"])
    for name in ("x0", "x", "u"):
        if name in rows and len(rows[name]) == 1:
            rows[name] = tuple(zip(*rows[name]))
    for name in ("x0", "x"):
        if rows.get(name) == ((0,),):
            rows[name] *= order
        _expect(rows, name, order, 1, "one entry for each state")
    _expect(rows, "P", order, order, "as A is")
    if "u" in rows:
        if "B" not in rows and "D" not in rows and any(entries_of(rows["u"])):
            raise InputError("u is given, but the system has no input. Give B too.")
        inputs = len(rows.get("B", rows.get("D", ((0,),)))[0])
        if rows["u"] == ((0,),):
            rows["u"] *= inputs
        _expect(rows, "u", inputs, 1, "one entry for each column of B")
    for name in SCALAR_PARTS:
        value = rows[name][0][0] if name in rows else sp.S.Zero
        if value.has(sp.I) or value.is_real is False:
            raise InputError(f"{name} must be a real time, found {value}.")
        if name != "T" and time.is_integer and value.is_number and not value.is_Integer:
            raise InputError(f"{name} must be a whole number of steps in discrete time, found {value}.")


def checked_labels(found: SystemParts, wishes: Wishes, rows: Mapping[str, Rows]) -> Labels:
    """Equations have followed the wishes already. For any other source they are only names."""
    labels = found.labels
    if not isinstance(found.model, EquationModel):
        labels = Labels(labels.states, wishes.inputs or labels.inputs, wishes.outputs or labels.outputs)
    counts = {
        "states": len(rows["A"]),
        "inputs": len(rows.get("B", rows.get("D", ((),)))[0]),
        "outputs": len(rows.get("C", rows["A"])),
    }
    for what, count in counts.items():
        names = getattr(labels, what)
        if names and len(names) != count:
            raise InputError(f"{what} names {', '.join(names)}, but the system has {count}. Name each once.")
    return labels


def drives_each_state(rows: Mapping[str, Rows]) -> bool:
    entries = entries_of(rows["u"])
    return len(entries) == len(rows["A"]) and any(entries)


def check_step_index(u: Rows, time: sp.Symbol) -> None:
    """In an exponent or a sinusoid, k is meant as the step index, though the system has taken that name."""
    entries = entries_of(u)
    if not is_discrete(time) or time.name == "k" or time in parameters_of(entries):
        return
    inner = [part.exp if part.is_Pow else part for x in entries for part in x.atoms(sp.Pow, sp.Function)]
    if any(symbol.name == "k" for symbol in parameters_of(inner)):
        raise InputError(
            f"u: k is a parameter of this system, so the step index is {time}. Write {time} in place of k."
        )
