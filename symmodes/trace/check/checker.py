"""Checks every claim of a derivation, from the very objects that are printed."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache, partial

import sympy as sp

from symmodes.algebra.cases.facts import Facts
from symmodes.algebra.certified import balls
from symmodes.algebra.certified.precision import working_precision
from symmodes.algebra.certified.ranks import has_full_rank
from symmodes.algebra.expr.symbols import Alias, is_discrete, k, n, t, text_of
from symmodes.algebra.modal.evaluation import replaced, rounds_to
from symmodes.algebra.zero.identities import DigitTest, is_zero, leftovers
from symmodes.errors import VerificationError
from symmodes.trace import formulas as f
from symmodes.trace.check.arithmetic import Value
from symmodes.trace.check.divisions import Divisions
from symmodes.trace.check.values import Valuer
from symmodes.trace.defined import Evaluated
from symmodes.trace.steps import Claim, Definition, Section, Step, Table, Text, Together

_ALLOWED = {"<": {-1}, ">": {1}, "≤": {-1, 0}, "≥": {0, 1}}
_DECIMAL_PRECISION = 512
_WITHOUT_CHOICES = (sp.Basic, f.Grid, str, int, type(None))
_WITH_CLAIMS = (Claim, Text, Together, Table, Step, tuple)
_HALF = sp.Symbol("_half", integer=True)


def claims_in(item: object) -> Iterator[Claim]:
    """Every claim in an item of a derivation, those in prose and in substeps too."""
    match item:
        case Claim():
            yield item
            yield from claims_in(item.remark)
        case Text():
            yield from claims_in(item.parts)
        case Together():
            yield from claims_in(item.claims)
        case Table():
            yield from claims_in((item.header, item.rows))
        case Step():
            yield from claims_in((item.title, item.body))
        case tuple():
            for member in item:
                if isinstance(member, _WITH_CLAIMS):
                    yield from claims_in(member)


def open_divisors(item: object, facts: Facts, parameters: frozenset[sp.Symbol]) -> list[sp.Expr]:
    """What the claims in an item divide by, though the facts do not keep it from zero."""
    divisions = Divisions(facts, parameters)
    return list(dict.fromkeys(divisor for claim in claims_in(item) for divisor in divisions.open_in(claim)))


@balls.sharing_roots()
def verify(
    section: Section, assumptions: tuple[sp.Basic, ...] = (), parameters: frozenset[sp.Symbol] = frozenset()
) -> bool:
    """True, or a VerificationError that names the step whose claim fails."""
    assumptions, parameters = (*assumptions, *section.assumptions), parameters | section.parameters
    _verify_own(section, Facts(assumptions), parameters)
    return all(verify(inner, assumptions, parameters) for inner in section.sections)


def _verify_own(section: Section, facts: Facts, parameters: frozenset[sp.Symbol]) -> None:
    checker = cache(partial(Checker, parameters=parameters, first_step=section.first_step))

    def check(claim: Claim, provisos: frozenset[sp.Expr]) -> None:
        facts.check_by_sides(lambda side: checker(side).check(claim))
        if divisors := [x for x in divisors_in(claim) if x not in provisos]:
            divisor = text_of(divisors[0])
            raise VerificationError(f"It divides by {divisor}, which may be zero in this case.")

    divisions = Divisions(facts, parameters, checker(facts).value)

    def divisors_in(claim: Claim) -> list[sp.Expr]:
        found = (section.divisors_in or divisions.open_in)(claim)
        return [x for x in found if not section.divisors_in or facts.open_factors(x)]

    stated = frozenset(section.provisos)
    places: list[tuple[str, tuple[object, ...], frozenset[sp.Expr]]] = [
        ("The problem", section.intro, frozenset()),
        *((f"Step {i}", (step,), stated) for i, step in enumerate(section.steps, 1)),
        ("The answer", section.answer, frozenset(section.answer_provisos)),
    ]
    for place, items, provisos in places:
        for number, claim in enumerate(claims_in(items), 1):
            try:
                check(claim, provisos)
            except (VerificationError, ZeroDivisionError) as error:
                raise VerificationError(
                    f"{place}, equation {number}: {str(error) or 'It divides by zero.'}"
                ) from None


class Checker:
    """Checks claims under one set of facts."""

    def __init__(
        self, facts: Facts, parameters: frozenset[sp.Symbol] = frozenset(), first_step: int = 0
    ) -> None:
        self._first_step = first_step
        self._facts, self._parameters, self.value = facts, parameters, Valuer(facts.signs)
        self._digits = DigitTest()
        # These hold the objects, so that their ids are not used again.
        self._searched: dict[int, object] = {}
        self._compared: dict[tuple[int, str, int], tuple[Value, Value, bool]] = {}

    def check(self, claim: Claim) -> None:
        if claim.given or _only_names(claim):
            return
        self._check_choices(claim.sides)
        for left, relation, right in zip(claim.sides[:-1], claim.relations, claim.sides[1:], strict=True):
            if not self._holds(left, relation, right):
                raise VerificationError(f"The two sides of {relation} do not agree.")

    def _check_choices(self, node: object) -> None:
        """Whichever way a renderer takes must be equal to the first, which is the one that we evaluate."""
        if isinstance(node, _WITHOUT_CHOICES) or id(node) in self._searched:
            return
        if isinstance(node, f.Choice):
            for way in node.ways[1:]:
                difference = self.value(node.ways[0]) - self.value(way)
                agree = self._is_near if _has_decimals(difference) else self._is_zero
                if not agree(difference):
                    raise VerificationError("Two ways to write one value do not agree.")
        if isinstance(node, tuple):
            for member in node:
                self._check_choices(member)
        elif isinstance(node, f.Node):
            for member in vars(node).values():
                self._check_choices(member)
        self._searched[id(node)] = node

    def _holds(self, left: f.Formula, relation: str, right: f.Formula) -> bool:
        if relation == "≈" and isinstance(left, Evaluated):
            return rounds_to(left.form, left.time, right.rows if isinstance(right, f.Grid) else ((right,),))
        if relation == "~":
            old, new = self.value.in_field(self.value(left), self.value(right))
            return old.width == new.width and old.rank() == new.rank() == old.above(new).rank()
        if relation == "≠" and isinstance(left, f.Apply) and left.operator == "det" and right == 0:
            matrix = self.value(left.argument)
            if all(map(balls.is_constant, matrix.entries)) and has_full_rank(matrix.rows):
                return True
        a, b = self.value(left), self.value(right)
        if (key := (id(a), relation, id(b))) not in self._compared:  # an answer repeats the last step
            self._compared[key] = a, b, self._is_related(a - b, relation)
        return self._compared[key][2]

    def _is_related(self, difference: Value, relation: str) -> bool:
        if relation in "=≈" and all(entry is sp.S.Zero for entry in difference.entries):
            return True
        if relation == "≈":
            return self._is_near(difference)
        if _has_decimals(difference):
            raise VerificationError(f"A rounded decimal stands beside {relation}.")
        if relation == "=":
            return self._is_zero(difference)
        if relation == "≠":
            return not self._is_zero(difference) and _is_told_from_zero(difference)
        return self._facts.signs(difference.only()) <= _ALLOWED[relation]

    def _is_zero(self, value: Value) -> bool:
        time = _time_among(value.symbols - self._parameters)
        if time not in value.symbols and self.value.workspace.vanish_at_once(value.entries, value.letters):
            return True
        if self._first_step and is_discrete(time):  # the zero test looks from step 0 on
            value = value.map(lambda x: replaced(x, {time: time + self._first_step}))
        if self.value.vanishes(value, time):
            return True
        whole = min(filter(is_discrete, self._parameters), key=str, default=None)
        return whole is not None and self._vanishes_by_parity(value, time, whole)

    def _vanishes_by_parity(self, value: Value, time: sp.Symbol, whole: sp.Symbol) -> bool:
        """No field knows that (−1)ⁿ·2ⁿ = (−2)ⁿ for a whole n, but with n even or odd the signs go."""
        left = (x.coefficient for entry in leftovers(value.entries, time, self._facts.signs) for x in entry)
        sides = (replaced(x, {whole: 2 * _HALF + odd}) for x in left for odd in (0, 1))
        return all(is_zero(sp.expand_power_exp(x), time, self._facts.signs) for x in sides)

    def _is_near(self, value: Value) -> bool:
        with working_precision(_DECIMAL_PRECISION):
            if all(isinstance(symbol, Alias) for symbol in value.symbols):
                return self._digits.are_near_zero(value.entries)
            return self._digits.passes(value.entries, self.value.workspace.splitter(_variable_in(value)))


def _is_told_from_zero(value: Value) -> bool:
    """That a number is not proved to be zero does not show that it is not. A ball that leaves 0 out does."""
    if not all(map(balls.is_constant, value.entries)):
        return True
    return any(has_full_rank(((entry,),)) for entry in value.entries)


def _only_names(claim: Claim) -> bool:
    """Whether it defines a name by plain entries, so that there is nothing to evaluate."""
    name, *rest = claim.sides
    is_definition = isinstance(claim, Definition) and isinstance(name, f.Name) and rest == [name.value]
    return is_definition and claim.relations == ("=",) and isinstance(rest[0], sp.Expr | f.Grid)


def _time_among(symbols: frozenset[sp.Symbol]) -> sp.Symbol:
    """The time variable, if there is one. Any other symbol is a parameter to the zero test."""
    for time in (t, k, n):
        if time in symbols:
            return time
    return next(filter(is_discrete, symbols), t)


def _variable_in(value: Value) -> sp.Symbol:
    """Decimals stand only in numbers and in functions of one variable, which need not be time."""
    return next((x for x in value.symbols if not isinstance(x, Alias)), t)


def _has_decimals(value: Value) -> bool:
    return any(isinstance(node, Alias) for node in value.symbols)
