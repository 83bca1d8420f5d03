"""Reads the parts of an answer, so that its names mean the problem's symbols."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from symmodes.algebra.expr.symbols import entries_of, parameters_of
from symmodes.algebra.modal.evaluation import replaced
from symmodes.errors import InputError
from symmodes.jobs.registry import JOBS
from symmodes.marking.judges import Answer
from symmodes.marking.pieces import with_steps
from symmodes.marking.rounding import marked, scales_by_one, written_places
from symmodes.reading.intake import Intake
from symmodes.reading.limits import MAX_NESTING, too_deep
from symmodes.reading.places import quoted
from symmodes.reading.problem import Problem
from symmodes.solving.answers.labels import POLYNOMIALS
from symmodes.solving.answers.parts import json_value

_VARIABLES = {
    "G": ("s", "z"),
    **dict.fromkeys(POLYNOMIALS, ("s", "z", "x", "lambda", "lamda", "l", "p", "t")),
}
_PLUS_MINUS = re.compile(r"±|\+/?-|\\pm\b")
_COUNTED = re.compile(r"[\dij] ?\(\d+\)")
_OUTER_COMMA = re.compile(r"[,;](?![^()]*(?:\([^()]*\)[^()]*)*\))")


def _leaves_changed(source: Any, change: Callable[[Any], Any], depth: int = 0) -> Any:
    if depth > MAX_NESTING:
        raise too_deep()
    source = source.tolist() if hasattr(source, "tolist") else source
    if isinstance(source, list | tuple | set | frozenset):
        return [_leaves_changed(member, change, depth + 1) for member in source]
    return change(source)


class AnswerReader:
    """With `mark`, each decimal becomes a Rounded."""

    def __init__(self, problem: Problem, mark: bool) -> None:
        self._problem, self._mark = problem, mark
        self._job = JOBS[problem.job]
        self._symbols = {x.name: problem.originals.get(x, x) for x in problem.parameters}

    def __call__(self, parts: Mapping[str, Any]) -> Answer:
        answer = {
            name: self._part(name, source) for name, source in parts.items() if not self._is_table(name)
        }
        values = list(answer.get("eigenvalues", ()))
        return answer | {
            name: self._table(name, parts[name], values) for name in parts if self._is_table(name)
        }

    def _kind(self, name: str) -> str:
        return self._job.part(name).kind

    def _is_table(self, name: str) -> bool:
        return self._kind(name) in ("counts", "rows", "quantities", "words")

    def _part(self, name: str, source: Any) -> Any:
        if self._kind(name) == "word":
            return _word(source, name, self._job.part(name).words)
        if self._kind(name) == "list":
            return self._list(source, name)
        matrix = self._matrix(source, name)
        if name in POLYNOMIALS and len(matrix) > 1:  # its coefficients, from the highest power down
            if 1 not in matrix.shape:
                raise InputError(f"{name} must be a polynomial, such as (s + 1)^2, and is a matrix.")
            s = self._problem.frequency
            return sp.Matrix([sp.Add(*(c * s**i for i, c in enumerate(reversed(list(matrix)))))])
        return matrix

    def _list(self, source: Any, name: str) -> sp.Matrix:
        """A column, in which a ± b stands for two values."""
        if isinstance(source, Mapping):  # with multiplicities, as from SymPy's eigenvals
            source = [x for x, count in source.items() for _ in range(self._multiplicity(count, name))]
        if isinstance(source, list | tuple | str) and str(source).strip().lower() in ("[]", "()", "none"):
            return sp.Matrix()
        if isinstance(source, str) and _COUNTED.search(source):
            raise InputError(f"{name}: a multiplicity in brackets is not read. List the value that often.")

        def signed(sign: str) -> sp.Matrix:
            def spelt(leaf: Any) -> Any:
                return _PLUS_MINUS.sub(sign, leaf) if isinstance(leaf, str) else leaf

            return self._matrix(_leaves_changed(source, spelt), name)

        upper, lower = signed("+"), signed("-")
        if 1 not in upper.shape:
            raise InputError(f"{name} must be a list, such as [-1, -2], and is a matrix.")
        return sp.Matrix([value for pair in zip(upper, lower) for value in dict.fromkeys(pair)])

    def _multiplicity(self, source: Any, name: str) -> int:
        count = self._scalar(source, name)
        if not (count.is_Integer and 0 <= count <= len(self._problem.rows["A"])):
            raise InputError(f"{name}: {quoted(source)} is no multiplicity. Give a list of the values.")
        return int(count)

    def _matrix(self, source: Any, name: str) -> sp.Matrix:
        written: dict[sp.Expr, int] = {}
        is_scaled = False

        def prepared(leaf: Any) -> Any:
            nonlocal is_scaled
            if self._mark and (isinstance(leaf, str) or (isinstance(leaf, sp.Basic) and leaf.has(sp.Float))):
                is_scaled |= scales_by_one(str(leaf))
            if self._mark and isinstance(leaf, str | float | complex | Decimal):
                written.update(written_places(str(leaf)))
            if not isinstance(leaf, sp.Basic):
                return leaf
            written.update(written_places(" ".join(map(str, leaf.atoms(sp.Float)))))
            return replaced(leaf, {x: self._symbols.get(x.name, x) for x in leaf.free_symbols})

        problem, source = self._problem, _leaves_changed(source, prepared)
        frequency = problem.frequency if name in _VARIABLES else None  # complex, unlike a new name
        intake, decimals = Intake(problem, sources=[source, frequency]), list[tuple[int, int, int]]()
        time, label = (
            problem.time if self._kind(name) == "motion" else None,
            "answer" if name == "value" else name,
        )
        rows = intake.matrix(source, label, variable=time, rounded=decimals)
        allowed = problem.parameters | ({time} if time else set())
        matrix = sp.Matrix(rows).applyfunc(lambda entry: with_steps(entry, problem.time))
        self._check_functions(matrix, label)
        new = parameters_of(entries_of(rows)) - allowed
        euler = {symbol: sp.E for symbol in new if symbol.name == "e"}
        matrix = matrix.xreplace(euler) if euler else matrix
        if foreign := sorted(new - euler.keys(), key=str):
            matrix = matrix.xreplace({self._variable(label, foreign, allowed): problem.frequency})
        for i, j, places in decimals if self._mark else ():
            matrix[i, j] = marked(matrix[i, j], written, places, is_scaled)
        return matrix

    def _check_functions(self, matrix: sp.Matrix, name: str) -> None:
        inputs = {call.func for entry in self._problem.entries for call in entry.atoms(AppliedUndef)}
        if unknown := sorted(str(x.func) for x in matrix.atoms(AppliedUndef) if x.func not in inputs):
            raise InputError(
                f"{name}: the problem has no unspecified function {unknown[0]}. "
                f"Write it out; the unit step is step({self._problem.time})."
            )

    def _variable(self, name: str, foreign: Sequence[sp.Symbol], allowed: frozenset[sp.Symbol]) -> sp.Symbol:
        """The one new name that a polynomial or a transfer matrix may have."""
        frequency = self._problem.frequency.name
        names = (frequency, *_VARIABLES[name]) if name in _VARIABLES else ()
        variable, *others = sorted(foreign, key=lambda symbol: symbol.name not in names)
        if variable.name in names and not others:
            return variable
        stray = others[0] if variable.name in names else variable
        known = sorted({symbol.name for symbol in allowed} | set(names[:1]))
        remedy = f"Use only {', '.join(known)}." if known else "Use numbers alone."
        raise InputError(f"{name}: {stray} is not a name in the problem. {remedy}")

    def _scalar(self, source: Any, name: str) -> sp.Expr:
        if len(matrix := self._matrix([source], name)) > 1:
            raise InputError(f"{name} takes one value for each eigenvalue.")
        return matrix[0]

    def _table(self, name: str, source: Any, values: Sequence[sp.Expr]) -> list[tuple[sp.Expr | None, Any]]:
        source = _unpacked(source, name, self._kind(name)) if isinstance(source, str) else source
        if isinstance(source, Mapping) and source:
            # A key only names an eigenvalue, so its decimals may always be rounded.
            keys = AnswerReader(self._problem, mark=True)
            return [(keys._scalar(key, name), self._row(name, row)) for key, row in source.items()]
        is_list = isinstance(source, list | tuple)
        if not is_list or (
            self._kind(name) == "rows" and not any(isinstance(x, list | tuple) for x in source)
        ):
            source = [source]
        if len(source) == 1:
            return [(None, self._row(name, source[0]))]
        distinct = list(dict.fromkeys(values))
        if not source or len(source) not in (len(values), len(distinct)):
            raise InputError(
                f"{name} has {len(source)} rows. "
                "Give eigenvalues too, one for each row, or key the rows by eigenvalue."
            )
        rows = [self._row(name, row) for row in source]
        return list(zip(values if len(rows) == len(values) else distinct, rows))

    def _row(self, name: str, row: Any) -> Any:
        if self._kind(name) == "words":
            return _word(row, name, self._job.part(name).words)
        if self._kind(name) == "quantities":
            return self._scalar(row, name)
        numbers = AnswerReader(self._problem, mark=False)._matrix(row, name)
        if not all(x.is_Integer for x in numbers):
            raise InputError(f"{name} takes whole numbers, found {quoted(row)}.")
        return tuple(map(int, numbers))


def _word(source: Any, name: str, choices: Sequence[str]) -> str:
    word = " ".join(str(source).lower().split())
    word = {"yes": "true", "no": "false"}.get(word, word)
    if word not in choices:  # the nearest word to "stable" is "unstable", so none is suggested
        raise InputError(f"{name} cannot be {quoted(source)}; choose one of {', '.join(choices)}")
    return word


def _unpacked(text: str, name: str, kind: str) -> Any:
    """A table that is typed as text: JSON, or [2 3 4; 1]."""
    try:
        return json_value(text, name)
    except InputError:
        if text.lstrip().startswith("{"):
            raise
    if kind == "rows":
        return [re.split(r"[,\s]+", row.strip()) for row in text.strip("[] ").split(";")]
    return re.split(_OUTER_COMMA if kind == "quantities" else r"[,;\s]+", text.strip("[] "))
