"""Reads f: which letter is its variable, and whether a matrix can be put into it."""

from __future__ import annotations

import re
from dataclasses import replace

import sympy as sp

from symmodes.errors import InputError
from symmodes.reading.intake import Intake
from symmodes.reading.problem import Problem

_VARIABLE_NAMES = ("A", "x", "X", "M", "s", "z", "lambda")
"""The first of these that f uses, and that is no parameter of the matrix, is its variable."""

_TYPED = sp.Symbol("variable_of_f", complex=True)
_RECIPROCALS = {sp.sec: sp.cos, sp.csc: sp.sin, sp.sech: sp.cosh, sp.csch: sp.sinh, sp.coth: sp.tanh}
_ANALYTIC = (
    sp.Add, sp.Mul, sp.Pow, sp.exp, sp.log, sp.sin, sp.cos, sp.tan, sp.cot, sp.sinh, sp.cosh, sp.tanh,
)  # fmt: skip
_BARE_NAME = re.compile(r"sqrt|cbrt|exp|ln|log(2|10)?|(sin|cos|tan|cot|sec|csc)h?")
_MATLAB_NAME = re.compile(r"\b(sqrt|exp|log|sin|cos|tan|sinh|cosh|tanh)m\b")
_TIMES_T = re.compile(r"(?<![A-Za-z_])At\b")
_HEAD = re.compile(r"\s*[fgp]\s*\(\s*(\w+)\s*\)\s*=")
_ENTRYWISE = re.compile(r"[^\d\s]\s*\.[*/^]")
_EXAMPLE = 'such as "sqrt(x)" or "x^3 - 2x"'


def with_function(problem: Problem, source: object) -> Problem:
    """The problem with f as its 1×1 part "f". Its `time` is then the variable of f, which is complex."""
    if source is None:
        raise InputError(f"funm needs the function f, {_EXAMPLE}.")
    if callable(source) and not isinstance(source, sp.Basic | sp.FunctionClass):
        raise InputError(f"f must be a formula, {_EXAMPLE}, and not a Python function.")
    taken = {parameter.name for parameter in problem.parameters}
    source, named = _unwrapped(source, taken)
    rough = Intake(problem, sources=[source]).scalar(source, "f")
    name = named or _variable_name(rough, taken)
    intake, expr, notes = _read(problem, source, name)
    variable = _fresh_variable(taken | {symbol.name for symbol in rough.free_symbols if symbol.name != name})
    expr = _checked(intake.own(expr).xreplace({_TYPED: variable}), variable)
    posed = intake.problem(problem.job, {**problem.rows, "f": ((expr,),)}, variable, **problem.options)
    return replace(posed, notes=(*posed.notes, *notes))


def _unwrapped(source: object, taken: set[str]) -> tuple[object, str | None]:
    """The formula alone, and the name of its variable if the source says it."""
    free = _fresh_variable(taken)
    if isinstance(source, sp.FunctionClass):
        return source(free), free.name
    if isinstance(source, sp.Lambda) and len(source.variables) == 1:
        return source(free), free.name
    if not isinstance(source, str):
        return source, None
    if _ENTRYWISE.search(source):
        raise InputError(
            "f has an operation entry by entry, which is no function of the matrix. Drop the dot."
        )
    source = _MATLAB_NAME.sub(r"\1", source).strip()
    if "At" not in taken:
        source = _TIMES_T.sub("(A*t)", source)
    if _BARE_NAME.fullmatch(source):
        return f"{source}({free.name})", free.name
    if head := _HEAD.match(source):
        return source[head.end() :], head[1]
    return source, None


def _variable_name(rough: sp.Expr, taken: set[str]) -> str:
    used = {symbol.name for symbol in rough.free_symbols}
    for name in _VARIABLE_NAMES:
        if name in used - taken:
            return name
    if used and "x" not in used:
        raise InputError(
            f"f must be a formula in x or A, {_EXAMPLE}; it has only {', '.join(sorted(used))}. "
            "For a product, write A*t."
        )
    return "x"


def _read(problem: Problem, source: object, name: str) -> tuple[Intake, sp.Expr, list[str]]:
    """f in the variable `_TYPED`. Text is read with a complex variable, or √(x²) would become |x|."""
    if not isinstance(source, str):
        intake = Intake(problem, sources=[source])
        typed = {x: _TYPED for x in getattr(source, "free_symbols", ()) if x.name == name}
        source = source.xreplace(typed) if isinstance(source, sp.Basic) else source
        return intake, intake.reader.scalar(source, "f"), []
    notes, unit, typed_variable = [], sp.Symbol("I", real=True), sp.Symbol(name, complex=True)
    has_unit = bool(re.search(r"(?<![A-Za-z_])I(?!\w)", source)) and unit not in problem.parameters
    is_identity = has_unit and name.isupper()
    if has_unit and not is_identity:
        notes.append("I in f is read as the imaginary unit. For the identity, write 1, or write f in A.")
    if any(parameter.name == name for parameter in problem.parameters):
        notes.append(f"{name} in f is read as its variable, and not as the parameter of A.")
    intake = Intake(problem, sources=[unit] if is_identity else [])
    expr = intake.reader.scalar(source, "f", variable=typed_variable)
    identity = {unit: sp.S.One} if is_identity else {}
    return intake, expr.xreplace({typed_variable: _TYPED, **identity}), notes


def _fresh_variable(taken: set[str]) -> sp.Symbol:
    names = ("x", "w", "xi", *(f"x_{i}" for i in range(len(taken))))
    return sp.Symbol(next(name for name in names if name not in taken), complex=True)


def _checked(expr: sp.Expr, variable: sp.Symbol) -> sp.Expr:
    for reciprocal, function in _RECIPROCALS.items():
        expr = expr.replace(reciprocal, lambda argument, function=function: 1 / function(argument))
    for node in sp.preorder_traversal(expr):
        if node.args and node.has(variable) and not isinstance(node, _ANALYTIC):
            raise InputError(
                f"f uses {type(node).__name__}, which cannot be applied to a matrix here. Write it with "
                "arithmetic, powers, exp, log, and the circular and hyperbolic functions."
            )
    return expr
