"""Reads the parts of an answer that are equations, and not matrices."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Mapping

import sympy as sp

from symmodes.algebra.expr.symbols import Rows
from symmodes.errors import InputError
from symmodes.jobs.transfer.equation import port_names
from symmodes.reading.intake import read_system
from symmodes.reading.problem import Problem, completed

_OUTER_BREAK = re.compile(r"[,;\n](?![^()\[\]]*[)\]])|\s{3,}")
_INPUT_SAMPLE = re.compile(r"([^\W\d]\w*) ?\[(\d+)\]")


def read_equation(source: object, problem: Problem, _: Callable[[object], sp.Expr]) -> dict[str, sp.Matrix]:
    """A realisation of the equations, in the problem's own inputs, outputs and parameters."""
    D = completed(problem.rows)["D"]
    outputs, inputs = port_names(problem.labels, len(D), len(D[0]))
    written = unicodedata.normalize("NFKC", re.sub(r"[_{}]", "", str(source)))
    mentioned = [name for name in inputs if not _is_left_out(name, written)] or list(inputs)
    system = read_system(source, None, problem.discrete or None, inputs=mentioned, outputs=outputs)
    if system.discrete != problem.discrete:
        raise InputError("equation is a difference equation, and the system is in continuous time.")
    own = {symbol.name: symbol for symbol in problem.parameters}
    same = {symbol: own.get(symbol.name, symbol) for symbol in system.parameters}

    def matrix(rows: Rows) -> sp.Matrix:
        return sp.Matrix(rows).xreplace(same)

    found = {name: matrix(rows) for name, rows in completed(system.rows).items()}
    if found["B"].cols == len(mentioned) < len(inputs):  # an input that reaches no output
        places = sp.Matrix([[int(name == other) for other in inputs] for name in mentioned])
        found |= {name: found[name] * places for name in "BD"}
    return found


def _is_left_out(name: str, written: str) -> bool:
    """Whether a numbered input, such as u₂, is nowhere in the equations."""
    return name[-1].isdigit() and name.replace("_", "") not in written


def read_initial_values(source: object, problem: Problem, scalar: Callable[[object], sp.Expr]) -> sp.Matrix:
    """A column, from "[1, 2]" or "y(0) = 1, y'(0) = 2". An input's sample such as u[0] is a function."""
    if isinstance(source, Mapping):
        source = list(source.values())
    if isinstance(source, str):
        source = _pieces(source)
    members = source.tolist() if hasattr(source, "tolist") else source
    if not isinstance(members, list | tuple):
        members = [members]
    flat = [x for member in members for x in (member if isinstance(member, list | tuple) else [member])]
    return sp.Matrix([_value(member, scalar) for member in flat])


def _pieces(text: str) -> list[str]:
    text = text.strip()
    if "=" in text:
        return [piece.rpartition("=")[2] for piece in _OUTER_BREAK.split(text) if piece.strip()]
    inner = text[1:-1] if text.startswith("[") and text.endswith("]") else text
    pieces = _OUTER_BREAK.split(inner)
    return inner.split() if len(pieces) == 1 and not re.search(r"[-+*/] ", inner) else pieces


def _value(source: object, scalar: Callable[[object], sp.Expr]) -> sp.Expr:
    """The value is linear in the samples, so each one's weight is what it adds when it alone is 1."""
    if isinstance(source, sp.Expr) and source.atoms(sp.Function) and not source.has(sp.Float):
        return source
    if not isinstance(source, str):
        return scalar(source)

    def with_only(sample: tuple[str, str] | None) -> sp.Expr:
        return scalar(_INPUT_SAMPLE.sub(lambda found: f"({int(found.groups() == sample)})", source))

    free = with_only(None)
    samples = dict.fromkeys(_INPUT_SAMPLE.findall(source))
    return free + sp.Add(*((with_only(x) - free) * sp.Function(x[0])(int(x[1])) for x in samples))
