"""Solves the equilibrium equations completely, branch by branch, and keeps the tree for the derivation."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain, count

import sympy as sp

from symmodes.algebra.expr.symbols import parameters_of
from symmodes.errors import LimitError
from symmodes.jobs.equilibria.calculator import Calculator, Values, compared, domain_of, is_undefined
from symmodes.jobs.equilibria.model import Model
from symmodes.jobs.equilibria.moves import Factors, Move, Mover, Option
from symmodes.jobs.equilibria.points import Point
from symmodes.jobs.equilibria.roots import angle_of

MAX_BRANCHES = 2000


@dataclass(frozen=True)
class Dead:
    """A branch with no solution. `broken` is the condition or the equation that fails, as it was met."""

    broken: sp.Rel | None
    is_repeat: bool = False


@dataclass(frozen=True)
class Fork:
    """A move, and what came of each of its options. `sources` are the equations used, before factoring."""

    move: Move
    outcomes: tuple[Fork | Dead | Point, ...]
    sources: tuple[sp.Expr, ...] = ()


@dataclass(frozen=True)
class _Branch:
    """`equations` and `conditions` pair each as it stands with the form in which a reader met it."""

    equations: Mapping[Factors, sp.Expr]
    values: Values
    conditions: tuple[tuple[sp.Rel, sp.Rel], ...] = ()
    covered: tuple[sp.Expr, ...] = ()
    helpers: tuple[sp.Symbol, ...] = ()
    angles: tuple[tuple[sp.Symbol, sp.Symbol, sp.Symbol], ...] = ()
    tried: tuple[tuple[sp.Expr, ...], ...] = ()

    @property
    def known(self) -> list[sp.Rel]:
        return [condition for condition, _ in self.conditions]


def points_in(tree: Fork | Dead | Point) -> Iterator[Point]:
    if isinstance(tree, Point):
        yield tree
    elif isinstance(tree, Fork):
        for outcome in tree.outcomes:
            yield from points_in(outcome)


class Search:
    def __init__(self, model: Model, calculator: Calculator) -> None:
        self.model, self.calculator, self._branches = model, calculator, count()
        everything = [*model.rates, *model.readings, *model.limits, *model.fixed.values(), *model.variables]
        self._taken = {x.name for x in parameters_of([*everything, *calculator.facts.relations])}
        self._taken |= {model.source.time.name, *model.source.labels.outputs}

    @property
    def domain(self) -> list[sp.Rel]:
        """Where the model's functions have real values."""
        return [x for x in domain_of(self.model.rates) if self.calculator.moves(x)]

    def tree(self) -> Fork | Dead | Point:
        model = self.model
        equal = tuple(x.lhs - x.rhs for x in model.limits if x.rel_op == "==")
        conditions = (*self.domain, *(x for x in model.limits if x.rel_op != "=="))
        start = Option((), (*model.residuals, *equal), conditions, model.fixed)
        return self._follow(_Branch({}, {x: x for x in model.variables}), start)

    def turn_names(self) -> Iterator[sp.Symbol]:
        """The symbols for whole numbers of turns, in the order in which they are used."""
        names = chain("nm", (f"n_{i}" for i in count(3)))
        return (sp.Symbol(name, integer=True) for name in names if name not in self._taken)

    def _fresh(self, branch: _Branch, stem: str) -> sp.Symbol:
        used = parameters_of([*branch.values.values(), *chain(*branch.equations), *branch.helpers])
        names = (name for name in chain([stem], (f"{stem}_{i}" for i in count(2))) if name not in self._taken)
        symbols = self.turn_names() if stem == "turns" else (sp.Symbol(name, real=True) for name in names)
        symbol = next(x for x in symbols if x not in used)
        self.calculator.moving.add(symbol)
        return symbol

    def _follow(self, branch: _Branch, option: Option) -> Fork | Dead | Point:
        if next(self._branches) > MAX_BRANCHES:
            raise LimitError(f"The equations branch more than {MAX_BRANCHES} times. Give some states values.")
        taken = self._take(branch, option)
        return taken if isinstance(taken, Dead) else self._explore(taken)

    def _open_conditions(
        self, pairs: Sequence[tuple[sp.Rel, sp.Rel]], values: Values
    ) -> list[tuple[sp.Rel, sp.Rel]] | Dead:
        """Those conditions that are still open when the values are put in."""
        calculator, left = self.calculator, list[tuple[sp.Rel, sp.Rel]]()
        for condition, first in pairs:
            quantity = (condition.lhs - condition.rhs).xreplace(values)
            if is_undefined(quantity):
                return Dead(first)
            verdict = calculator.settle(compared(quantity, condition.rel_op), [x for x, _ in left])
            if verdict is False:
                return Dead(first)
            if verdict is not True:
                left.append((verdict, first))
        is_empty = len(left) > 1 and calculator.facts.plus(*(x for x, _ in left)).are_contradictory()
        return Dead(left[-1][1]) if is_empty else left

    def _squeezed(self, known: Sequence[sp.Rel]) -> list[sp.Rel]:
        """A condition, if there is one, that can hold only as an equation, as r ≥ 0 can beside r ≤ 0."""
        weak = (x for x in known if x.rel_op in ("<=", ">="))
        return [x for x in weak if self.calculator.signs(x.lhs - x.rhs, known) == {0}][:1]

    def _take(self, branch: _Branch, option: Option) -> _Branch | Dead:
        """The branch with an option's values put in, without what has become true."""
        calculator, values = self.calculator, option.values
        conditions = self._open_conditions([*((x, x) for x in option.conditions), *branch.conditions], values)
        if isinstance(conditions, Dead):
            return conditions
        squeezed = self._squeezed([condition for condition, _ in conditions])
        conditions = [pair for pair in conditions if pair[0] not in squeezed]
        zeros = (*option.zeros, *(x.lhs - x.rhs for x in squeezed))
        known = [condition for condition, _ in conditions]
        solved = {x: calculator.tidy(value.xreplace(values), known) for x, value in branch.values.items()}
        if any(map(is_undefined, solved.values())):
            return Dead(None)
        covered = tuple(x.xreplace(values) for x in (*branch.covered, *option.covered))
        if any(calculator.vanishes(x, known) for x in covered):
            return Dead(None, is_repeat=True)
        equations: dict[Factors, sp.Expr] = {}
        earlier = [(sp.Mul(*factors), source) for factors, source in branch.equations.items()]
        for equation, source in (*earlier, *((zero, zero) for zero in zeros)):
            current, written = (
                calculator.with_known_signs(x.xreplace(option.rewrites).xreplace(values), known)
                for x in (equation, source)
            )
            factors = [] if is_undefined(current) else calculator.factors(current, known)
            if factors == []:
                return Dead(compared(source, "=="))
            if factors is not None:
                equations.setdefault(tuple(factors), current if is_undefined(written) else written)
        return replace(
            branch, equations=equations, values=solved, conditions=tuple(conditions), covered=covered
        )

    def _moves(self, branch: _Branch) -> Iterator[Move]:
        states, inputs = (*reversed(branch.helpers), *self.model.states), self.model.inputs

        def mover(unknowns: Sequence[sp.Symbol], others: Sequence[sp.Symbol]) -> Mover:
            return Mover(
                self.calculator, list(branch.equations), branch.known, unknowns, others,
                lambda stem: self._fresh(branch, stem),
            )  # fmt: skip

        yield from mover(states, inputs).candidates()
        if inputs:  # where a state has no formula in the inputs, an input may have one in the states
            yield from mover((*states, *inputs), ()).candidates()
        yield from mover(states, inputs).by_inspection()

    def _explore(self, branch: _Branch) -> Fork | Dead | Point:
        if not branch.equations:
            return self._finish(branch)
        for move in self._moves(branch):
            # A move that only restates the equations could otherwise be made for ever.
            restated = move.options[0].zeros if move.reason in ("eliminates", "rewrites") else None
            if restated not in branch.tried and (fork := self._make(branch, move, restated)):
                return fork
        return Point(branch.values, tuple(branch.known), tuple(sp.Mul(*x) for x in branch.equations))

    def _make(self, branch: _Branch, move: Move, restated: tuple[sp.Expr, ...] | None) -> Fork | None:
        """None where new names lead to no formulas in the model's own variables."""
        named = tuple(x.lhs for x in move.options[0].shown) if move.reason == "names" else ()
        following = replace(
            branch,
            equations={x: source for x, source in branch.equations.items() if x not in move.used},
            values={**branch.values, **{x: x for x in named}},
            helpers=(*branch.helpers, *named),
            angles=(*branch.angles, move.angle) if move.angle else branch.angles,
            tried=(*branch.tried, restated) if restated else branch.tried,
        )
        outcomes = tuple(self._follow(following, option) for option in move.options)
        fork = Fork(move, outcomes, tuple(branch.equations[factors] for factors in move.used))
        is_stuck = named and any(point.unsolved or point.mentions(*named) for point in points_in(fork))
        return None if is_stuck else fork

    def _finish(self, branch: _Branch) -> Fork | Dead | Point:
        """Finds the angles that went by their sines and cosines."""
        if not branch.angles:
            return Point(branch.values, tuple(branch.known))
        *others, (angle, sine, cosine) = branch.angles
        value = angle_of(self.calculator, branch.values[sine], branch.values[cosine])
        value += 2 * sp.pi * self._fresh(branch, "turns")
        option = Option((sp.Eq(angle, value, evaluate=False),), values={angle: value})
        return Fork(
            Move("solves", (), [option]), (self._follow(replace(branch, angles=tuple(others)), option),)
        )
