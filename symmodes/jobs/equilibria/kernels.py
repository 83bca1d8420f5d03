"""Relations between the functions in an equation, by which it may be written with fewer of them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from math import lcm

import sympy as sp

from symmodes.algebra.linear.fields import QQ

CIRCULAR = (sp.sin, sp.cos, sp.tan)

_MAX_CYCLE = 12


def as_power(kernel: sp.Expr, unit: sp.Expr) -> int:
    """The whole power of `unit` that a kernel is, or 0."""
    if kernel == unit:
        return 1
    if isinstance(kernel, sp.exp) and isinstance(unit, sp.exp):
        ratio = sp.cancel(kernel.exp / unit.exp)
    elif unit.is_Pow and kernel.as_base_exp()[0] == unit.base:
        ratio = kernel.as_base_exp()[1] / unit.exp
    else:
        return 0
    return int(ratio) if ratio.is_Integer else 0


def unit_of(kernel: sp.Expr, kernels: Sequence[sp.Expr]) -> sp.Expr:
    """The radical or the exponential of which this kernel and those like it are whole powers."""
    if kernel.is_Pow and kernel.exp.is_Rational:
        alike = (x.exp.q for x in kernels if x.is_Pow and x.base == kernel.base and x.exp.is_Rational)
        return kernel.base ** sp.Rational(1, lcm(*alike))
    if isinstance(kernel, sp.exp):
        ratios = (sp.cancel(x.exp / kernel.exp) for x in kernels if isinstance(x, sp.exp))
        return sp.exp(kernel.exp * QQ.to_sympy(QQ.content([QQ.convert(x) for x in ratios if x.is_Rational])))
    return kernel


def rewritings(equation: sp.Expr, kernels: Sequence[sp.Expr]) -> Iterator[sp.Expr]:
    """The equation with fewer kinds of function in it. Those that do not apply leave it as it is."""
    yield equation.replace(sp.cot, lambda x: sp.cos(x) / sp.sin(x))
    yield equation.replace(sp.sec, lambda x: 1 / sp.cos(x)).replace(sp.csc, lambda x: 1 / sp.sin(x))
    powers = [x for x in kernels if x.is_Pow and x.base.is_number and x.base.is_positive]
    yield equation.xreplace({x: sp.exp(x.exp * sp.log(x.base), evaluate=False) for x in powers})
    circular = [x for x in kernels if isinstance(x, CIRCULAR)]
    if len(circular) > 1 and len({x.args[0] for x in circular}) == 1:
        yield from _with_one_function(equation, circular[0].args[0])
    yield equation.xreplace({x: sp.expand_trig(x) for x in circular})
    hyperbolic = [x for x in kernels if isinstance(x, sp.sinh | sp.cosh | sp.tanh)]
    if len(kernels) > 1 and not any(x.is_Symbol for x in kernels):
        yield equation.xreplace({x: x.rewrite(sp.exp) for x in hyperbolic})


def _with_one_function(equation: sp.Expr, angle: sp.Expr) -> Iterator[sp.Expr]:
    sine, cosine = sp.sin(angle), sp.cos(angle)
    yield equation.xreplace({sp.tan(angle): sine / cosine})
    poly = equation.as_poly(sine, cosine)
    if poly is None:
        return
    for place, (function, other) in enumerate(((sine, cosine), (cosine, sine))):
        if all(powers[place] % 2 == 0 for powers in poly.monoms()):
            yield sp.expand(equation.xreplace({function: sp.sqrt(1 - other**2)}))
    ends = poly.coeff_monomial(sine ** poly.total_degree())
    if poly.is_homogeneous and ends.is_nonzero:  # so the cosine is not zero at a root
        yield equation.xreplace({sine: sp.tan(angle), cosine: sp.S.One})


def cycle_of(exprs: Iterable[sp.Expr], turns: sp.Symbol) -> int:
    """After how many steps of a whole number the sines and signs in them repeat, if that is few."""
    cycle = 1
    for part in (x for expr in exprs for x in expr.atoms(sp.sin, sp.cos, sp.tan, sp.Pow)):
        if part.is_Pow:
            step = part.exp.diff(turns) / 2 if part.base == -1 else sp.S.Zero
        else:
            step = part.args[0].diff(turns) / (2 * sp.pi)
        if step.is_Rational:
            cycle = lcm(cycle, step.q)
    return cycle if cycle <= _MAX_CYCLE else 1


def with_whole_turns_dropped(expr: sp.Expr) -> sp.Expr:
    """sin(π(2n + 1)) is seen to be 0 only when its angle is multiplied out."""
    if not any(symbol.is_integer for symbol in expr.free_symbols):
        return expr
    expr = expr.replace(lambda x: x.is_Pow and x.base == -1, lambda x: (-1) ** sp.expand_mul(x.exp))
    return expr.replace(lambda x: isinstance(x, CIRCULAR), lambda x: x.func(sp.expand_mul(x.args[0])))
