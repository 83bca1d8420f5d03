"""Reads one value of an answer as a SymPy matrix whose names are the problem's symbols."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from decimal import Decimal

import sympy as sp
from sympy.core.function import AppliedUndef

from symmodes.algebra.expr.symbols import parameters_of
from symmodes.algebra.modal.evaluation import replaced
from symmodes.errors import InputError, SymmodesError
from symmodes.jobs.record import Part
from symmodes.marking.pieces import with_steps
from symmodes.marking.rounding import marked, scales_by_one, written_places
from symmodes.reading.intake import Intake
from symmodes.reading.limits import MAX_NESTING, too_deep
from symmodes.reading.places import within
from symmodes.solving.answers.formulas import Context, Formulas

_VARIABLES = {"rational": ("s", "z", "p"), "polynomial": ("s", "z", "x", "lambda", "lamda", "l", "p", "t")}
_TABLE_OF_NUMBERS = re.compile(r"[-+\d\s.,;/eE|]*[\t\n][-+\d\s.,;/eE|]*")

Decimals = list[tuple[int, int, int]]
"""The row, the column and the decimal places of each entry that was written with a decimal point."""


def leaves_changed(source: object, change: Callable[[object], object], depth: int = 0) -> object:
    if depth > MAX_NESTING:
        raise too_deep()
    source = source.tolist() if hasattr(source, "tolist") else source
    if isinstance(source, list | tuple | set | frozenset):
        return [leaves_changed(member, change, depth + 1) for member in source]
    return change(source)


class MatrixReader:
    """With `marks_decimals`, each decimal becomes a Rounded."""

    def __init__(self, formulas: Formulas, marks_decimals: bool, has_matrix: bool) -> None:
        self.formulas, self.marks_decimals, self.has_matrix = formulas, marks_decimals, has_matrix
        self._problem = formulas.problem

    def with_marks(self, marks_decimals: bool) -> MatrixReader:
        return MatrixReader(self.formulas, marks_decimals, self.has_matrix)

    def scalar(self, source: object, part: Part, sign: str = "+") -> sp.Expr:
        matrix = self.matrix(f"({source})" if isinstance(source, str) else [source], part, sign)
        if len(matrix) > 1:
            raise InputError(f"{part.name}: a single value is needed here.")
        return matrix[0]

    def matrix(self, source: object, part: Part, sign: str = "+") -> sp.Matrix:
        """`sign` is the one that ± stands for."""
        problem, name = self._problem, "answer" if part.name == "value" else part.name
        taken = {symbol.name for symbol in problem.parameters}
        # A name that the answer defines is no variable, but λ may be an eigenvalue and the variable too.
        taken |= self.formulas.definitions.keys() - {problem.frequency.name, "lambda"}
        if "lambda" in self.formulas.definitions and re.search(rf"\b{problem.frequency}\b", str(source)):
            taken.add("lambda")
        frequencies = tuple(
            x for x in (problem.frequency.name, *_VARIABLES.get(part.kind, ())) if x not in taken
        )
        context = Context(
            problem.time if part.kind == "motion" else None,
            frequencies if part.kind in _VARIABLES else (),
            self.has_matrix,
            sign,
        )
        is_text = isinstance(source, str) and not _TABLE_OF_NUMBERS.fullmatch(source)
        try:
            if is_text or (isinstance(source, str) and self.formulas.reading):
                matrix, decimals, texts = self._from_text(str(source), name, context)
            else:
                matrix, decimals, texts = self._from_object(source, name, context)
        except RecursionError:
            raise too_deep() from None
        matrix = matrix.applyfunc(lambda entry: with_steps(entry, problem.time))
        matrix = self._in_own_names(matrix, name, context)
        if self.marks_decimals and decimals:
            written = {value: places for text in texts for value, places in written_places(text).items()}
            is_scaled = any(map(scales_by_one, texts))
            for i, j, places in decimals:
                matrix[i, j] = marked(matrix[i, j], written, places, is_scaled)
        return matrix

    def _from_text(self, text: str, name: str, context: Context) -> tuple[sp.Matrix, Decimals, list[str]]:
        self.formulas.texts.clear()
        try:
            rows = self.formulas.grid(text, context).rows
        except SymmodesError as error:
            if "\t" in text and not re.search(r"[=:\[]", text):  # cells from a spreadsheet
                return self._from_object(text, name, context)
            raise within(name, error) from None
        entries = ((i, j, entry) for i, row in enumerate(rows) for j, entry in enumerate(row))
        decimals = [(i, j, entry.places) for i, j, entry in entries if entry.places is not None]
        return (
            sp.Matrix([[entry.value for entry in row] for row in rows]),
            decimals,
            list(self.formulas.texts),
        )

    def _from_object(
        self, source: object, name: str, context: Context
    ) -> tuple[sp.Matrix, Decimals, list[str]]:
        problem, texts = self._problem, []
        symbols = {x.name: problem.originals.get(x, x) for x in problem.parameters}

        def prepared(leaf: object) -> object:
            if isinstance(leaf, str):
                leaf = (
                    re.sub(r"±|\+/?-|\\pm\b", context.sign, leaf)
                    if context.sign == "-"
                    else re.sub(r"±|\\pm\b|\+/-", "+", leaf)
                )
            if isinstance(leaf, str | float | complex | Decimal):
                texts.append(str(leaf))
            if not isinstance(leaf, sp.Basic):
                return leaf
            if leaf.has(sp.Float):
                texts.extend([str(leaf), " + ".join(map(str, leaf.atoms(sp.Float)))])
            return replaced(leaf, {x: symbols.get(x.name, x) for x in leaf.free_symbols})

        source = leaves_changed(source, prepared)
        frequency = problem.frequency if context.frequencies else None  # complex, unlike a new name
        decimals: Decimals = []
        rows = Intake(problem, sources=[source, frequency]).matrix(
            source, name, variable=context.time, rounded=decimals
        )
        return sp.Matrix(rows), decimals, texts

    def _in_own_names(self, matrix: sp.Matrix, name: str, context: Context) -> sp.Matrix:
        problem = self._problem
        inputs = {call.func for entry in problem.entries for call in entry.atoms(AppliedUndef)}
        if unknown := sorted(str(x.func) for x in matrix.atoms(AppliedUndef) if x.func not in inputs):
            raise InputError(
                f"{name}: the problem has no unspecified function {unknown[0]}. "
                f"Write it out; the unit step is step({problem.time})."
            )
        allowed = problem.parameters | ({context.time} if context.time else set())
        new = parameters_of(list(matrix)) - allowed
        euler = {symbol: sp.E for symbol in new if symbol.name == "e"}
        matrix = matrix.xreplace(euler) if euler else matrix
        if foreign := sorted(new - euler.keys(), key=str):
            matrix = matrix.xreplace(
                {_variable(name, foreign, allowed, context.frequencies): problem.frequency}
            )
        return matrix


def _variable(
    name: str, foreign: Sequence[sp.Symbol], allowed: frozenset[sp.Symbol], names: Sequence[str]
) -> sp.Symbol:
    """The one new name that a polynomial or a transfer matrix may have."""
    variable, *others = sorted(foreign, key=lambda symbol: symbol.name not in names)
    if variable.name in names and not others:
        return variable
    stray = others[0] if variable.name in names else variable
    known = sorted({symbol.name for symbol in allowed} | set(names[:1]))
    remedy = f"Use only {', '.join(known)}." if known else "Use numbers alone."
    raise InputError(f"{name}: {stray} is not a name in the problem. {remedy}")
