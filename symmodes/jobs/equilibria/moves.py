"""The ways to take a set of equations one step nearer to its solutions, from the plainest on.

Each move replaces the equations by alternatives which, together, have exactly the same real solutions.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal

import sympy as sp

from symmodes.algebra.expr.symbols import parameters_of
from symmodes.jobs.equilibria.calculator import Calculator, Values, compared, domain_of
from symmodes.jobs.equilibria.kernels import CIRCULAR, as_power, cycle_of, rewritings, unit_of
from symmodes.jobs.equilibria.roots import argument_of, has_formula, preimages, real_roots

Factors = tuple[sp.Expr, ...]
"""An equation: the product of these is zero."""

Reason = Literal[
    "solves", "factors", "signs", "cycles", "names", "rewrites", "eliminates", "monotonic", "obvious"
]

_SWITCHES = (sp.Abs, sp.sign, sp.Heaviside)


@dataclass(frozen=True)
class Option:
    """One alternative: `shown` says what it is.

    It adds `zeros` and `conditions`, gives `values` to unknowns, and `rewrites` parts of the equations.
    A solution at which one of the `covered` vanishes belongs to an earlier alternative.
    """

    shown: tuple[sp.Rel, ...]
    zeros: tuple[sp.Expr, ...] = ()
    conditions: tuple[sp.Rel, ...] = ()
    values: Values = field(default_factory=dict)
    rewrites: Values = field(default_factory=dict)
    covered: tuple[sp.Expr, ...] = ()


@dataclass(frozen=True)
class Move:
    """The `options` take the place of the `used` equations. An `angle` goes by its sine and cosine."""

    reason: Reason
    used: tuple[Factors, ...]
    options: Sequence[Option]
    angle: tuple[sp.Symbol, sp.Symbol, sp.Symbol] | None = None


def _equal(left: sp.Expr, right: sp.Expr = sp.S.Zero) -> sp.Rel:
    return sp.Eq(left, right, evaluate=False)


class Mover:
    """Finds the next move. `unknowns` are solved for where they occur, and `inputs` only where none does."""

    def __init__(
        self, calculator: Calculator, equations: Sequence[Factors], known: Sequence[sp.Rel],
        unknowns: Sequence[sp.Symbol], inputs: Sequence[sp.Symbol], fresh: Callable[[str], sp.Symbol],
    ) -> None:  # fmt: skip
        self.calculator, self.equations, self.known = calculator, equations, known
        self.unknowns, self.inputs, self.fresh = unknowns, inputs, fresh
        self.single = sorted((x[0] for x in equations if len(x) == 1), key=sp.count_ops)

    def candidates(self) -> Iterator[Move]:
        alone = [x for x in self.single if len(x.free_symbols & self.calculator.moving) == 1]
        yield from self._by_remainders()
        yield from self._linear(alone, is_plain=True)
        yield from self._split([x for x in self.equations if len(self._targets(sp.Mul(*x))) == 1])
        yield from self._in_one_kernel(alone, by_formula=True)
        yield from self._linear(self.single, is_plain=True)
        yield from self._split(self.equations)
        yield from self._in_one_kernel(alone, by_formula=False)
        yield from self._by_signs()
        yield from self._linear(self.single, is_plain=False)
        yield from self._in_one_kernel(self.single, by_formula=True)
        yield from self._rewritten()
        yield from self._named_radicals()
        yield from self._eliminated()
        yield from self._named_angles()

    def _targets(self, expr: sp.Expr) -> list[sp.Symbol]:
        present = expr.free_symbols
        return [x for x in self.unknowns if x in present] or [x for x in self.inputs if x in present]

    def _calls(self, *kinds: type) -> list[sp.Expr]:
        """The calls, in any equation, whose argument holds something to solve for."""
        found = (
            x for equation in self.single for x in equation.atoms(*kinds) if x.has(*self._targets(equation))
        )
        return sorted(set(found), key=lambda call: (sp.count_ops(call), str(call)))

    def _split(self, equations: Sequence[Factors]) -> Iterator[Move]:
        for factors in sorted((x for x in equations if len(x) > 1), key=sp.count_ops):
            ordered = sorted(factors, key=lambda factor: (sp.count_ops(factor), str(factor)))
            options = [Option((_equal(x),), (x,), covered=tuple(ordered[:i])) for i, x in enumerate(ordered)]
            yield Move("factors", (factors,), options)

    def _coefficients(self, equation: sp.Expr, kernel: sp.Expr) -> list[sp.Expr] | None:
        """The equation as a polynomial in a kernel, if that kernel's unknowns occur nowhere else in it."""
        mask = sp.Dummy(real=True)
        multiples = {x: as_power(x, kernel) for x in self.calculator.kernels(equation)}
        own = [x for x in self._targets(equation) if kernel.has(x)]
        if any(other.has(*own) for other, power in multiples.items() if not power):
            return None
        masked = equation.xreplace({x: mask**power for x, power in multiples.items() if power})
        terms = sp.collect(sp.expand_mul(masked.as_numer_denom()[0]), mask, evaluate=False)
        by_power = {int(sp.degree(power, mask)): weight for power, weight in terms.items()}
        return [by_power.get(power, sp.S.Zero) for power in range(max(by_power) + 1)]

    def _linear(self, equations: Sequence[sp.Expr], is_plain: bool) -> Iterator[Move]:
        """Solves for an unknown that occurs linearly; if `is_plain`, with a coefficient that cannot move."""
        for equation in equations:
            found = ((x, self._coefficients(equation, x)) for x in reversed(self._targets(equation)))
            linear = [(x, sides) for x, sides in found if sides and len(sides) == 2]
            for unknown, coefficients in sorted(linear, key=lambda item: sp.count_ops(item[1][1])):
                is_held_back = is_plain and self.calculator.moves(coefficients[1])
                if not (is_held_back or self._would_nest(equation, unknown)):
                    yield from self._solved(equation, unknown, coefficients)

    def _would_nest(self, equation: sp.Expr, unknown: sp.Symbol) -> bool:
        """Whether solving for the unknown would put one radical inside another."""
        radicals = self._radicals()
        return any(equation.has(x) for x in radicals) and any(x.has(unknown) for x in radicals)

    def _radicals(self) -> list[sp.Expr]:
        return [x for x in self._calls(sp.Pow) if x.exp.is_Rational and not x.exp.is_Integer]

    def _in_one_kernel(self, equations: Sequence[sp.Expr], by_formula: bool) -> Iterator[Move]:
        for equation in equations:
            targets, kernels = self._targets(equation), self.calculator.kernels(equation)
            for kernel in dict.fromkeys(unit_of(x, kernels) for x in sorted(kernels, key=str, reverse=True)):
                own = [x for x in targets if kernel.has(x)]
                coefficients = self._coefficients(equation, kernel) if own else None
                if coefficients is None or (by_formula and not has_formula(coefficients)):
                    continue
                # A root of other unknowns would make the remaining equations harder, not easier.
                is_shared = any(sp.Mul(*x).has(*own) for x in self.equations if x != (equation,))
                if len(own) == len(targets) or not is_shared:
                    yield from self._solved(equation, kernel, coefficients)

    def _solved(self, equation: sp.Expr, kernel: sp.Expr, coefficients: list[sp.Expr]) -> Iterator[Move]:
        turns, argument, lead = self.fresh("turns"), argument_of(kernel), coefficients[-1]
        if preimages(kernel, sp.S.Zero, turns) is None:
            return
        options, leading = [], compared(lead, "!=")
        verdict = self.calculator.settle(leading, self.known)
        for root in real_roots(self.calculator, coefficients) if verdict is not False else ():
            for inverse in preimages(kernel, root.value, turns) or ():
                shown = (_equal(argument, inverse.value), *map(_equal, root.zeros))
                conditions = (leading, *root.conditions, *inverse.conditions)
                if argument.is_Symbol:
                    options.append(Option(shown, root.zeros, conditions, {argument: inverse.value}))
                else:
                    options.append(Option(shown, (argument - inverse.value, *root.zeros), conditions))
        if verdict is not True:
            rest = sp.Add(*(c * kernel**power for power, c in enumerate(coefficients[:-1])))
            options.append(Option((_equal(lead), _equal(rest)), (lead, rest)))
        yield Move("solves", ((equation,),), options)

    def _by_signs(self) -> Iterator[Move]:
        for call in self._calls(*_SWITCHES)[:1]:
            inner, options = call.args[0], []
            for operator, sign in ((">", 1), ("<", -1), ("==", 0)):
                value = inner * sign if isinstance(call, sp.Abs) else call.func(sign, *call.args[1:])
                if sign == 0:
                    options.append(Option((_equal(inner),), (inner,), rewrites={call: value}))
                else:
                    side = (compared(inner, operator),)
                    options.append(Option(side, conditions=side, rewrites={call: value}))
            yield Move("signs", (), options)

    def _by_remainders(self) -> Iterator[Move]:
        """Splits a whole number by its remainder, so that the sines that hold it become constants."""
        products = [sp.Mul(*equation) for equation in self.equations]
        for turns in sorted(parameters_of(products) & self.calculator.moving, key=str):
            if turns.is_integer and (cycle := cycle_of(products, turns)) > 1:
                members = (cycle * turns + rest for rest in range(cycle))
                yield Move("cycles", (), [Option((_equal(turns, x),), values={turns: x}) for x in members])

    def _rewritten(self) -> Iterator[Move]:
        """Brings an equation with several circular or hyperbolic functions to fewer kinds."""
        for equation in self.single:
            for rewritten in rewritings(equation, self.calculator.kernels(equation)):
                if rewritten != equation:
                    yield Move("rewrites", ((equation,),), [Option((_equal(rewritten),), (rewritten,))])

    def _named_radicals(self) -> Iterator[Move]:
        radicals = self._radicals()
        for radical in radicals[:1]:
            unit, name = unit_of(radical, radicals), self.fresh("r")
            rewrites = {x: name ** (x.exp / unit.exp) for x in radicals if x.base == unit.base}
            definition, is_root = name ** (1 / unit.exp) - unit.base, compared(name, ">=")
            yield Move(
                "names", (), [Option((_equal(name, unit),), (definition,), (is_root,), rewrites=rewrites)]
            )

    def _named_angles(self) -> Iterator[Move]:
        for angle in (
            x for x in (*self.unknowns, *self.inputs) if any(c.args[0] == x for c in self._calls(*CIRCULAR))
        ):
            sine, cosine = self.fresh("s"), self.fresh("c")
            rewrites = {sp.sin(angle): sine, sp.cos(angle): cosine, sp.tan(angle): sine / cosine}
            if not any(equation.xreplace(rewrites).has(angle) for equation in self.single):
                shown = (_equal(sine, sp.sin(angle)), _equal(cosine, sp.cos(angle)))
                option = Option(shown, (sine**2 + cosine**2 - 1,), rewrites=rewrites)
                yield Move("names", (), [option], (angle, sine, cosine))

    def _eliminated(self) -> Iterator[Move]:
        """A lexicographic Gröbner basis. Parameters count as variables, so it holds at all their values."""
        targets = [x for x in (*self.unknowns, *self.inputs) if any(eq.has(x) for eq in self.single)]
        if len(self.single) < 2 or not targets or not all(x.is_polynomial(*targets) for x in self.single):
            return
        generators = sp.parallel_poly_from_expr(self.single)[1].gens
        masks = {x: sp.Dummy() for x in generators if x not in targets}
        polys, order = [x.xreplace(masks) for x in self.single], [*targets, *masks.values()]
        basis = sp.groebner(polys, *order, order="grevlex", domain=sp.QQ)
        basis = (
            basis.fglm("lex") if basis.is_zero_dimensional else sp.groebner(basis.exprs, *order, order="lex")
        )
        unmasked = {mask: x for x, mask in masks.items()}
        zeros = tuple(x.clear_denoms()[1].as_expr().xreplace(unmasked) for x in basis.polys)
        yield Move("eliminates", tuple(self.equations), [Option(tuple(map(_equal, zeros)), zeros)])

    def by_inspection(self) -> Iterator[Move]:
        """For an equation in one unknown that has no formula: a root that is plain to see."""
        for equation in self.single:
            moving = equation.free_symbols & self.calculator.moving
            for unknown in moving & {*self.unknowns, *self.inputs} if len(moving) == 1 else ():
                for value in map(sp.Integer, (0, 1, -1)):
                    is_new = self.calculator.settle(compared(unknown - value, "!="), self.known) is not True
                    if is_new and self.calculator.vanishes(equation.xreplace({unknown: value})):
                        yield self._seen_root(equation, unknown, value)

    def _seen_root(self, equation: sp.Expr, unknown: sp.Symbol, value: sp.Expr) -> Move:
        root = Option((_equal(unknown, value),), values={unknown: value})
        domain = [x for x in domain_of([equation]) if x.has(unknown)]
        is_interval = all(x.rel_op != "!=" and not x.lhs.diff(unknown).has(unknown) for x in domain)
        if is_interval and len(self.calculator.signs(equation.diff(unknown), domain) - {0}) == 1:
            return Move("monotonic", ((equation,),), [root])
        elsewhere = (compared(unknown - value, "!="),)
        return Move("obvious", ((equation,),), [root, Option(elsewhere, (equation,), elsewhere)])
