"""The transfer functions of SymPy, python-control and SciPy. None of the last two is imported."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from numbers import Real
from types import SimpleNamespace

import sympy as sp

from symmodes.algebra.expr import symbols
from symmodes.errors import InputError
from symmodes.reading.limits import MAX_NESTING, check_order, too_deep
from symmodes.reading.models.formulas import from_coefficients, from_roots, quotient
from symmodes.reading.models.record import TransferModel, Wishes
from symmodes.reading.models.transfers import Formulas, transfer_model
from symmodes.reading.sources.objects import Foreign, exact_expression, exact_number, time_domain
from symmodes.reading.vocabulary.scope import Scope


def is_transfer_object(source: object) -> bool:
    if isinstance(source, tuple):
        return _from_tuple(source) is not None
    if isinstance(source, sp.Basic):
        return type(source).__module__.startswith("sympy.physics.control") and not _has_states(source)
    is_fraction = hasattr(source, "den") or (hasattr(source, "poles") and hasattr(source, "gain"))
    return is_fraction and not hasattr(source, "A")


def _from_tuple(source: tuple[Foreign, ...]) -> Foreign:
    """The (num, den, dt) or (zeros, poles, gain, dt) of SciPy's cont2discrete as an object; else None."""
    dimensions = tuple(getattr(part, "ndim", 0) for part in source[:5])
    if dimensions not in ((2, 1, 0), (1, 1, 0), (1, 1, 0, 0)) or not isinstance(source[-1], Real):
        return None
    names = ("num", "den", "dt") if len(source) == 3 else ("zeros", "poles", "gain", "dt")
    return SimpleNamespace(**dict(zip(names, source)))


def _has_states(source: sp.Basic) -> bool:
    return hasattr(source, "state_matrix")


def frequency_in(source: object) -> sp.Symbol | None:
    """The s or the z of a SymPy formula, if it has just one of them."""
    if not isinstance(source, sp.Expr) or source.is_Matrix:
        return None
    found = [x for x in source.free_symbols if x.name in ("s", "z")]
    return found[0] if len(found) == 1 else None


def formula_model(source: sp.Expr, own: sp.Symbol, scope: Scope, wishes: Wishes) -> TransferModel:
    variable = symbols.z if own.name == "z" else symbols.s
    return transfer_model("G", [[_exact(source, own, variable, scope)]], variable, wishes)


def object_model(source: Foreign, scope: Scope, wishes: Wishes) -> TransferModel:
    source = _from_tuple(source) if isinstance(source, tuple) else source
    domain = time_domain(source)
    if isinstance(source, sp.Basic):
        # SymPy's released classes have no time domain, so the variable tells it.
        discrete = domain["discrete"] or source.var.name == "z" or bool(wishes.discrete)
        variable = symbols.z if discrete else symbols.s
        formulas = _of_sympy(source, variable, scope)
    else:
        discrete = wishes.discrete if domain["discrete"] is None else domain["discrete"]
        variable = symbols.z if discrete else symbols.s
        formulas = _of_arrays(source, variable, scope)
    step = domain["period"]
    period = None
    if step is not None:
        period = (exact_expression(step, scope) if isinstance(step, sp.Basic) else exact_number(step)).value
    return replace(transfer_model("G", formulas, variable, wishes), period=period)


def _exact(expr: sp.Expr, own: sp.Symbol, variable: sp.Symbol, scope: Scope) -> sp.Expr:
    entry = exact_expression(expr, scope)
    scope.saw(entry)
    return entry.value.xreplace({own: variable})


def _of_sympy(source: Foreign, variable: sp.Symbol, scope: Scope) -> Formulas:
    if getattr(source, "is_SISO", True):
        return [[_of_siso(source, variable, scope)]]
    rows = source.doit().args[0]
    check_order(len(rows), len(rows[0]))
    return [[_of_siso(entry, variable, scope) for entry in row] for row in rows]


def _of_siso(source: Foreign, variable: sp.Symbol, scope: Scope, depth: int = 0) -> sp.Expr:
    """Series, Parallel and Feedback are joined here, as SymPy's own doit would add or cancel factors."""
    if depth > MAX_NESTING:
        raise too_deep()
    kind = type(source).__name__
    if "TransferFunction" in kind:
        return quotient(*(_exact(part, source.var, variable, scope) for part in (source.num, source.den)))
    if kind not in ("Series", "Parallel", "Feedback"):
        raise InputError(f"a {kind} is not read here; give its transfer function, or its state space alone")
    if kind == "Feedback":
        forward, back = (_of_siso(x, variable, scope, depth + 1) for x in (source.sys1, source.sys2))
        loop = sp.Mul(-source.sign, forward, back, evaluate=False)
        return quotient(forward, sp.Add(1, loop, evaluate=False))
    parts = [_of_siso(part, variable, scope, depth + 1) for part in source.args]
    return (sp.Mul if kind == "Series" else sp.Add)(*parts, evaluate=False)


def _of_arrays(source: Foreign, variable: sp.Symbol, scope: Scope) -> Formulas:
    def exact(numbers: Iterable[object]) -> list[sp.Expr]:
        entries = [exact_number(number) for number in numbers]
        for entry in entries:
            scope.saw(entry)
        return [entry.value for entry in entries]

    if not hasattr(source, "den"):
        if getattr(source.zeros, "ndim", 1) > 1:
            raise InputError("zeros for several outputs are not read; convert the system with to_tf()")
        return [[from_roots(exact(source.zeros), exact(source.poles), exact([source.gain])[0], variable)]]
    if getattr(source.den, "ndim", None) == 1:  # SciPy has one input, and a numerator for each output
        tops = source.num if source.num.ndim > 1 else [source.num]
        return [[from_coefficients(exact(top), exact(source.den), variable)] for top in tops]
    check_order(len(source.num), len(source.num[0]))
    return [
        [from_coefficients(exact(top), exact(bottom), variable) for top, bottom in zip(*row)]
        for row in zip(source.num, source.den)
    ]
