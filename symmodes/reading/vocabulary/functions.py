"""The functions of numbers that text may call, under the names that the usual systems give them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import sympy as sp
from sympy.functions.elementary.hyperbolic import InverseHyperbolicFunction
from sympy.functions.elementary.trigonometric import InverseTrigonometricFunction

from symmodes.algebra.expr.symbols import AnyRoot, Root, is_discrete
from symmodes.errors import InputError
from symmodes.reading import limits
from symmodes.reading.limits import too_large
from symmodes.reading.vocabulary import arithmetic


class Function(NamedTuple):
    """How to build a call, and the numbers of arguments that it takes."""

    build: Callable[..., sp.Expr]
    arities: Sequence[int] = (1,)


def real_root(radicand: sp.Expr, degree: sp.Expr) -> sp.Expr:
    """The root as a radical sign means it: an odd root of a negative number is negative."""
    exponent = arithmetic.reciprocal(degree)
    if degree.is_odd and radicand.is_negative:
        return -arithmetic.power(-radicand, exponent)
    return arithmetic.power(radicand, exponent)


def _factorial(value: sp.Expr) -> sp.Expr:
    if value.is_number and not (value.is_Integer and value >= 0):
        raise InputError("a factorial needs a whole number that is not negative")
    if abs(value.as_coeff_Add()[0]) > limits.MAX_FACTORIAL:
        raise too_large("the argument of the factorial", limits.MAX_FACTORIAL)
    return sp.factorial(value)


def _binomial(top: sp.Expr, bottom: sp.Expr) -> sp.Expr:
    if bottom.is_number and not bottom.is_Integer:
        raise InputError("the second argument of binomial must be a whole number")
    limit = limits.MAX_FACTORIAL if top.is_Rational else limits.MAX_SYMBOLIC_BINOMIAL
    if abs(count := bottom.as_coeff_Add()[0]) > limit:
        raise too_large("the second argument of binomial", limit)
    arithmetic.check_bits(arithmetic.bits(top) * abs(count))
    # SymPy would multiply out the product for an irrational number.
    return sp.binomial(top, bottom, evaluate=bool(top.is_Rational or not top.is_number))


def _logarithm(value: sp.Expr, base: sp.Expr | int | None = None) -> sp.Expr:
    if value == 0 or base in (0, 1):
        raise InputError("the logarithm of zero, or to base 0 or 1, is not a number")
    arithmetic.check_radicand(arithmetic.bits(value))
    return sp.log(value) if base is None else sp.log(value, base)


def _growing(function: Callable[[sp.Expr], sp.Expr], turn: sp.Expr = sp.S.One) -> Function:
    """A function that grows like exp(turn · x)."""

    def build(value: sp.Expr) -> sp.Expr:
        if turn == 1 or (value.is_number and not value.is_extended_real):
            arithmetic.check_growth(value)
        for inverse in value.atoms(InverseTrigonometricFunction, InverseHyperbolicFunction):
            arithmetic.check_radicand(2 * arithmetic.bits(inverse))  # sin(atan(x)) is x/sqrt(1 + x^2)
        return function(value)

    return Function(build)


def _of_parts(function: Callable[..., sp.Expr], arity: int = 1) -> Function:
    """A function for which SymPy multiplies out its arguments, and may take their roots."""

    def build(*values: sp.Expr) -> sp.Expr:
        for value in values:
            if value.has(sp.CRootOf):  # SymPy would isolate every root of its polynomial
                return function(*values, evaluate=False)
            if arithmetic.expanded_terms(value) > 100 or arithmetic.bits(value) > 400:
                return function(*values, evaluate=value.is_Rational is True)
        # To find the parts of a number such as acos(9), SymPy recurses for a long time.
        calls = (call for value in values for call in value.atoms(*_INVERSES_WITH_CUTS))
        return function(*values, evaluate=not any(c.is_number and not c.is_real for c in calls))

    return Function(build, (arity,))


def _angle(y: sp.Expr, x: sp.Expr, **options: bool) -> sp.Expr:
    if any(value.has(sp.I) and not value.is_extended_real for value in (y, x)):
        raise InputError("atan2 needs real arguments")
    return sp.atan2(y, x, **options)


def _numbered_root(index: sp.Expr, *coefficients: sp.Expr) -> sp.Expr:
    if not (index.is_Integer and 0 <= index < len(coefficients)):
        raise InputError(f"the index of this Root must be a whole number from 0 to {len(coefficients) - 1}")
    return Root(index, *coefficients)


def _quotient(top: sp.Expr, bottom: sp.Expr = sp.S.One) -> sp.Expr:
    return arithmetic.multiply([top, arithmetic.reciprocal(bottom)])


def _impulse(value: sp.Expr, order: sp.Expr = sp.S.Zero) -> sp.Expr:
    if not (order.is_Integer and order >= 0):
        raise InputError("the order of an impulse must be a whole number that is not negative")
    return sp.DiracDelta(value, order) if order else sp.DiracDelta(value)


_CIRCULAR = ("sin", "cos", "tan", "cot", "sec", "csc")
_HYPERBOLIC = ("sinh", "cosh", "tanh", "coth", "sech", "csch")
_INVERSE = ("sin", "cos", "tan", "cot", "sinh", "cosh", "tanh")
_INVERSES_WITH_CUTS = (sp.asin, sp.acos, sp.acosh, sp.atanh)

# These may be written without brackets, as in sin 2t.
ELEMENTARY = {
    **{name: _growing(getattr(sp, name), sp.I) for name in _CIRCULAR},
    **{name: _growing(getattr(sp, name)) for name in _HYPERBOLIC},
    **{arc + name: _of_parts(getattr(sp, "a" + name)) for name in _INVERSE for arc in ("a", "arc")},
    "exp": Function(arithmetic.exponential),
    "sqrt": Function(lambda value: arithmetic.power(value, sp.S.Half)),
    "ln": Function(_logarithm),
    "log": Function(_logarithm, (1, 2)),
}
_FUNCTIONS = {
    **ELEMENTARY,
    "log10": Function(lambda value: _logarithm(value, 10)),
    "log2": Function(lambda value: _logarithm(value, 2)),
    "sind": Function(lambda degrees: ELEMENTARY["sin"].build(degrees * sp.pi / 180)),
    "cosd": Function(lambda degrees: ELEMENTARY["cos"].build(degrees * sp.pi / 180)),
    **dict.fromkeys(["deg2rad", "radians"], Function(lambda degrees: degrees * sp.pi / 180)),
    "ramp": Function(lambda value: value * sp.Heaviside(value, 1)),
    "add": Function(lambda *terms: arithmetic.add(terms), range(2, limits.MAX_TOKENS)),
    "mul": Function(lambda *factors: arithmetic.multiply(factors), range(2, limits.MAX_TOKENS)),
    "anyroot": Function(AnyRoot, range(1, 2 * limits.MAX_ORDER)),
    "cbrt": Function(lambda value: real_root(value, sp.Integer(3))),
    "nthroot": Function(real_root, (2,)),
    "abs": _of_parts(sp.Abs),
    "arg": _of_parts(sp.arg),
    "sign": _of_parts(sp.sign),
    "factorial": Function(_factorial),
    "complex": Function(lambda real, imaginary: real + sp.I * imaginary, (2,)),
    "kroneckerdelta": Function(lambda a, b=sp.S.Zero: sp.KroneckerDelta(a, b), (1, 2)),
    "diracdelta": Function(_impulse, (1, 2)),
    "root": Function(_numbered_root, range(2, 2 * limits.MAX_ORDER)),
    **dict.fromkeys(["re", "real"], _of_parts(sp.re)),
    **dict.fromkeys(["im", "imag"], _of_parts(sp.im)),
    **dict.fromkeys(["conj", "conjugate"], _of_parts(sp.conjugate)),
    **dict.fromkeys(["atan2", "arctan2"], _of_parts(_angle, 2)),
    **dict.fromkeys(["pow", "power"], Function(arithmetic.power, (2,))),
    **dict.fromkeys(["binomial", "binom", "nchoosek"], Function(_binomial, (2,))),
    **dict.fromkeys(["rational", "fraction"], Function(_quotient, (1, 2))),
    **dict.fromkeys(
        ["step", "heaviside", "unitstep", "heavisidetheta"],
        Function(lambda value, at_zero=sp.S.One: sp.Heaviside(value, at_zero), (1, 2)),
    ),
}
_NOT_FUNCTIONS = ("Delta", "Asin", "Acos", "Asinh", "Acosh")  # A sin is an amplitude times a sine
_IMPULSES = ("delta", "dirac", "impulse")
NAMES = (*_FUNCTIONS, *_IMPULSES)


def function_key(name: str) -> str:
    """The name under which a function is listed: np.sqrt and Sqrt are sqrt."""
    last = name.rpartition(".")[2]
    return last if last in _NOT_FUNCTIONS else last.lower()


def call(name: str, arguments: Sequence[sp.Expr], variable: sp.Symbol | None) -> sp.Expr:
    """The value of a function in `NAMES`."""
    key = function_key(name)
    if key in _IMPULSES:
        if variable is None:
            raise InputError(f"{name}(...) is an impulse, which only an input can hold; for a product, add *")
        key = "kroneckerdelta" if is_discrete(variable) else "diracdelta"
    elif key == "root" and name != "Root":
        key = "nthroot"
    elif name == "Log":  # Mathematica puts the base first
        arguments = arguments[::-1]
    function = _FUNCTIONS[key]
    if len(arguments) not in function.arities:
        expected = function.arities[0]
        noun = "argument" if expected == 1 else "arguments"
        raise InputError(f"{name} takes {expected} {noun}, found {len(arguments)}")
    try:
        return arithmetic.finite(function.build(*arguments))
    except (TypeError, ValueError, ArithmeticError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(f"{name} is not defined for this argument") from error
