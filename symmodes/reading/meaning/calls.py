"""What a name before a bracket means: a function, a matrix builder, a conversion or a signal."""

from __future__ import annotations

import re

import sympy as sp

from symmodes.errors import InputError
from symmodes.reading.meaning import matrices
from symmodes.reading.meaning.binders import bound_expression, symbol_name
from symmodes.reading.meaning.evaluator import Evaluator
from symmodes.reading.places import quoted, suggestion
from symmodes.reading.syntax.expressions import INPUT_NAME
from symmodes.reading.syntax.tree import Node
from symmodes.reading.vocabulary import functions
from symmodes.reading.vocabulary.spelling import is_letter_like
from symmodes.reading.vocabulary.values import Entry, Value, as_grid, derived

_TYPES = re.compile(r"sym|sympify|double|integer|matrixform|decimal|(?:float|int|complex1)[0-9]*")
_BINDERS = ("RootSum", "CRootOf", "RootOf", "ComplexRootOf", "Integral", "Sum")
_HARMLESS_KEYWORDS = ("dtype", "real", "shape")
_UNREAD_SIGNALS = (
    "square",
    "sawtooth",
    "rect",
    "tri",
    "pulse",
    "chirp",
    "floor",
    "ceil",
    "round",
    "erf",
    "rand",
)
_STEP_NAMES = ("H", "theta")


def call_value(evaluator: Evaluator, node: Node) -> Value:
    """The value of a call."""
    name, key = node.text, functions.function_key(node.text)
    parts = [part for part in node.parts if not _is_harmless_option(part)]
    if key == "symbol":
        return Entry(_symbol(evaluator, node))
    if name in _BINDERS:
        return evaluator.nested(lambda call: bound_expression(evaluator, call), node)
    if key in matrices.BUILDERS:
        return matrices.build(name, key, [evaluator.value(part) for part in parts])
    is_sympy_s = name.rpartition(".")[2] == "S" and all(part.kind in ("number", "string") for part in parts)
    if len(parts) == 1 and (is_sympy_s or _TYPES.fullmatch(key)):
        return _converted(name, key, evaluator.value(parts[0]))
    if name == "C" and len(parts) == 2 and evaluator.variable is not None:
        name = "binomial"
    elif key not in functions.NAMES:
        return _unspecified(evaluator, node)
    arguments = [evaluator.nested(evaluator.entry, part) for part in parts]
    values = [argument.value for argument in arguments]
    if name in ("asin", "acos") and any(evaluator.variable in value.free_symbols for value in values):
        evaluator.scope.note(f"{name} is the inverse function; for a product, write a*{name[1:]}(...).")
    return derived(functions.call(name, values, evaluator.variable), *arguments)


def _is_harmless_option(part: Node) -> bool:
    if part.kind == "name":
        return re.fullmatch(r"float|complex|(?:np|numpy)\.(?:float|complex)\d+", part.text) is not None
    return part.kind == "keyword" and part.text in _HARMLESS_KEYWORDS


def _converted(name: str, key: str, value: Value) -> Value:
    if key.startswith("int") and not all(e.value.is_Integer for row in as_grid(value).rows for e in row):
        raise InputError(f"{name}(...) would round this, and rounding is not read; write the whole number")
    return value


def _symbol(evaluator: Evaluator, node: Node) -> sp.Symbol:
    name = symbol_name(node)
    if name is None:
        raise InputError("Symbol needs a name in quotes, as in Symbol('E')")
    if name in evaluator.bound:
        return evaluator.bound[name]
    if evaluator.variable is not None and name == evaluator.variable.name:
        return evaluator.variable
    return evaluator.scope.declare(name)


def _unspecified(evaluator: Evaluator, node: Node) -> Entry:
    """A signal such as u(t), of which nothing is known."""
    name, is_bound = node.text, bool(evaluator.bound)
    nearest = ""
    if not is_letter_like(name):
        nearest = suggestion(name, (*functions.NAMES, *matrices.BUILDERS), likeness=0.75)
    may_be_signal = is_bound or not (nearest or name.lower() in _UNREAD_SIGNALS or "." in name)
    if evaluator.variable is not None and len(node.parts) == 1 and may_be_signal:
        argument = evaluator.nested(evaluator.entry, node.parts[0]).value
        if INPUT_NAME.fullmatch(name):
            if argument.is_Add and not is_bound:
                evaluator.scope.note_unspecified(name)
            return Entry(sp.Function(name)(argument))
        if not evaluator.knows(name):
            if name in _STEP_NAMES and not is_bound:
                raise InputError("write step(...) for the unit step, or u(...) for an unspecified input")
            if argument == evaluator.variable or argument in evaluator.bound.values():
                if not (is_bound or is_letter_like(name)):
                    evaluator.scope.note(f"{name}(...) is read as an unspecified input.")
                return Entry(sp.Function(name)(argument))
    remedy = nearest or f"; write its value, or {name[:40]}*(...) for a product"
    raise InputError(f"{quoted(name)} is not a function that can be read{remedy}")
