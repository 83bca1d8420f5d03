"""Expressions that bind a variable: sums over roots, numbered roots, integrals and sums."""

from __future__ import annotations

import sympy as sp

from symmodes.algebra.expr import build
from symmodes.errors import InputError
from symmodes.reading import limits
from symmodes.reading.meaning.evaluator import Evaluator
from symmodes.reading.syntax.tree import Node
from symmodes.reading.vocabulary import arithmetic
from symmodes.reading.vocabulary.functions import function_key
from symmodes.reading.vocabulary.values import Entry, derived


def bound_expression(evaluator: Evaluator, call: Node) -> Entry:
    """The value of a call to RootSum, CRootOf, Integral or Sum, as SymPy prints them."""
    if call.text == "RootSum":
        return _root_sum(evaluator, call)
    if call.text in ("Integral", "Sum"):
        return _over_range(evaluator, call)
    return _numbered_root(evaluator, call)


def symbol_name(node: Node) -> str | None:
    """The j of j or of Symbol('j'); None for any other node."""
    if node.kind == "name":
        return node.text
    if node.kind == "call" and function_key(node.text) == "symbol" and node.parts:
        quotation = node.parts[0]
        if quotation.kind == "string" and len(quotation.text) > 2:
            return quotation.text[1:-1].replace("\\\\", "\\")
    return None


def _over_range(evaluator: Evaluator, call: Node) -> Entry:
    bounds = call.parts[1].parts if len(call.parts) == 2 and call.parts[1].kind == "list" else ()
    if len(bounds) != 1 or len(bounds[0].parts) != 3 or not (name := symbol_name(bounds[0].parts[0])):
        raise InputError(f"write {call.text}(f, (x, a, b))")
    _, lower, upper = bounds[0].parts
    is_sum = call.text == "Sum"
    index = sp.Symbol(name, integer=True) if is_sum else sp.Symbol(name, real=True)
    if evaluator.scope.knows(name):
        index = evaluator.scope.declare(name)
    body = evaluator.entry_with(call.parts[0], {name: index})
    span = (index, evaluator.entry(lower).value, evaluator.entry(upper).value)
    value = (sp.Sum if is_sum else sp.Integral)(body.value, span)
    if not value.free_symbols and not value.atoms(sp.core.function.AppliedUndef):
        # SymPy would evaluate it numerically, without bound, whenever it wants a sign.
        raise InputError(f"this {call.text} is only a number, and is not read; write its value")
    return derived(value, body)


def _root_sum(evaluator: Evaluator, call: Node) -> Entry:
    function = call.parts[1] if len(call.parts) in (2, 3) else call
    if function.text != "Lambda" or len(function.parts) != 2 or function.parts[0].kind != "name":
        raise InputError("write RootSum(polynomial, Lambda(x, expression))")
    name = function.parts[0].text
    names = _names_in(call.parts[0])
    # SymPy prints the polynomial in its own variable, which need not be the function's.
    if len(call.parts) == 3:
        generator = _generator(evaluator, _names_in(call.parts[2]))
    else:
        generator = name if name in names else _generator(evaluator, names)
    root = sp.Symbol(name)
    polynomial = _polynomial(evaluator, call.parts[0], generator, root)
    body = evaluator.entry_with(function.parts[1], {name: root})
    if not body.value.has(root):
        return derived(polynomial.degree() * body.value, body)
    # The sum over the roots as written is right for any polynomial, so nothing need be factored.
    return derived(build.sum_over_roots(polynomial, root, body.value), body)


def _numbered_root(evaluator: Evaluator, call: Node) -> Entry:
    if len(call.parts) != 2:
        raise InputError(f"write {call.text}(polynomial, index)")
    name = _generator(evaluator, _names_in(call.parts[0]))
    polynomial = _polynomial(evaluator, call.parts[0], name, sp.Symbol(name))
    index, degree = evaluator.entry(call.parts[1]).value, polynomial.degree()
    if not all(coefficient.is_Rational for coefficient in polynomial.coeffs()):
        raise InputError(f"{call.text} needs a polynomial with rational coefficients")
    if not (index.is_Integer and -degree <= index < degree):
        raise InputError(f"the index of this root must be a whole number from 0 to {degree - 1}")
    polynomial = polynomial.clear_denoms(convert=True)[1].primitive()[1]
    polynomial = -polynomial if polynomial.LC() < 0 else polynomial
    if degree == 1:
        return Entry(-polynomial.TC() / polynomial.LC())
    if not _is_irreducible(polynomial):
        raise InputError(f"the polynomial of {call.text} has factors; give the factor that has the root")
    return Entry(build.numbered_root(polynomial, int(index) % degree))


def _is_irreducible(polynomial: sp.PurePoly) -> bool:
    from flint import fmpz_poly

    _, factors = fmpz_poly([int(c) for c in reversed(polynomial.all_coeffs())]).factor()
    return len(factors) == 1 and factors[0][1] == 1


def _names_in(node: Node) -> set[str]:
    own = symbol_name(node)
    return {own} if own else {name for part in node.parts for name in _names_in(part)}


def _generator(evaluator: Evaluator, names: set[str]) -> str:
    if len(names) > 1:
        names = {name for name in names - {"I", "pi"} if not evaluator.scope.knows(name)}
    if len(names) != 1:
        raise InputError("it is unclear which name is the variable of this polynomial")
    return next(iter(names))


def _polynomial(evaluator: Evaluator, node: Node, name: str, root: sp.Symbol) -> sp.PurePoly:
    expr = evaluator.entry_with(node, {name: root}).value
    if not expr.has(root) or not expr.is_polynomial(root):
        raise InputError(f"a polynomial in {name} is needed here")
    if arithmetic.expanded_terms(expr) > limits.MAX_EXPANDED_TERMS:
        raise limits.too_large("the polynomial", limits.MAX_EXPANDED_TERMS, "terms when multiplied out")
    polynomial = sp.PurePoly(expr, root)
    if polynomial.degree() < 1:
        raise InputError(f"a polynomial in {name} is needed here, and this one is constant")
    if polynomial.degree() > limits.MAX_ORDER:
        raise limits.too_large("the degree of the polynomial", limits.MAX_ORDER)
    return polynomial
