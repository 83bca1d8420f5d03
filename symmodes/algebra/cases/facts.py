"""What is known about the parameters, and the relations in which we write conditions."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cached_property

import sympy as sp

from symmodes.algebra.cases.signs import NONZERO, SignProver, allowed_signs, product_signs
from symmodes.algebra.cases.trigonometry import WAVES, known_signs
from symmodes.algebra.certified import balls
from symmodes.algebra.expr.symbols import AnyRoot, Root, letters_of, parameters_of, text_of, unaliased
from symmodes.algebra.linear.fields import ANY_SIGN, QQ, Signs
from symmodes.algebra.tower.entry_field import field_of
from symmodes.algebra.tower.tower import Mpoly, Tower, irreducible_parts
from symmodes.algebra.zero.root_zeros import is_null
from symmodes.errors import VerificationError

_MAX_SPLITS = 3


@sp.cacheit
def is_real(expr: sp.Expr) -> bool:
    """Whether an expression is real by its make, given that each radicand is not negative."""
    return not expr.has(sp.I, AnyRoot, Root) and all(symbol.is_real for symbol in expr.free_symbols)


def relation(quantity: sp.Expr, operator: str) -> sp.Rel:
    """`quantity operator 0`, with subtracted terms moved across as a textbook would: k² < 4gm."""
    terms = sp.Add.make_args(quantity)
    right = {term for term in terms if term.could_extract_minus_sign() or (term.is_number and len(terms) > 1)}
    if all(term in right for term in terms if term.free_symbols) and quantity.free_symbols:
        return relation(-quantity, {"<": ">", ">": "<", "<=": ">=", ">=": "<="}.get(operator, operator))
    left = sp.Add(*(term for term in terms if term not in right))
    return sp.Rel(left, -sp.Add(*right), operator, evaluate=False)


@sp.cacheit
def as_quotient(expr: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """Takes out a denominator that a field would rationalise, for 1/(√x + 1) has a value at x = 1."""
    bases = (power.base for power in expr.atoms(sp.Pow) if power.exp.is_negative)
    if all(base.is_rational_function() and not _has_surd(base) for base in bases if base.free_symbols):
        return expr, sp.S.One
    top, bottom = expr.as_numer_denom()
    return top, bottom


@sp.cacheit
def _is_plain(fact: sp.Rel) -> bool:
    """Whether both sides are rational functions of the parameters."""
    return all(letter.is_Symbol for letter in letters_of(fact.args))


@sp.cacheit
def _knowledge(fact: sp.Rel) -> tuple[tuple[sp.Expr, Signs], ...]:
    """The quantities whose signs a fact gives."""
    top, bottom = as_quotient(fact.lhs - fact.rhs)
    if bottom == 1:
        return ((top, allowed_signs(fact)),)
    return (top * bottom, allowed_signs(fact)), (bottom, NONZERO)


def _has_surd(expr: sp.Expr) -> bool:
    return any(not power.exp.is_Integer for power in expr.atoms(sp.Pow))


class Facts:
    """Relations that hold between the parameters, and what can be proved from them.

    `relations` is a tuple of SymPy's, and never changes: `plus` gives other facts. A question is put to a
    SignProver, over the field of its own letters and of the relations that share one with it. The answer
    is the set of signs that could not be ruled out. `signs` is the oracle that fields ask.

    >>> a, b = sp.symbols("a b", real=True)
    >>> facts = Facts([a > 0, b > a])
    >>> sorted(facts.signs(b**2 - a**2)), sorted(facts.signs(b - 1))
    ([1], [-1, 0, 1])
    >>> facts.vanishing_factors([a * b**2 - a])
    [b - 1]
    """

    def __init__(self, relations: Iterable[sp.Rel] = ()) -> None:
        self.relations = tuple(dict.fromkeys(relations))
        self._signs: dict[sp.Expr, Signs] = {}
        self._asked: list[sp.Expr] = []
        self._provers: dict[tuple[frozenset[sp.Basic], frozenset[sp.Rel]], SignProver] = {}
        self._kin = {self.relations: self}

    def plus(self, *relations: sp.Rel) -> Facts:
        return self._instead((*self.relations, *relations))

    def _instead(self, relations: Iterable[sp.Rel]) -> Facts:
        """Other facts, which share what has been worked out with these."""
        if (key := tuple(dict.fromkeys(relations))) not in self._kin:
            other = self._kin[key] = Facts(key)
            other._provers, other._kin = self._provers, self._kin
        return self._kin[key]

    @cached_property
    def _usable(self) -> dict[sp.Rel, frozenset[sp.Symbol]]:
        facts = (x for x in self.relations if x.rel_op == "!=" or (is_real(x.lhs) and is_real(x.rhs)))
        return {fact: parameters_of(fact.args) for fact in facts}

    def _prover(self, exprs: list[sp.Expr]) -> SignProver:
        """A prover that knows the facts which bear on these expressions."""
        symbols, relevant = set().union(*(expr.free_symbols for expr in exprs)), []
        waiting = dict(self._usable)
        while touching := [fact for fact, own in waiting.items() if own & symbols]:
            relevant += touching
            symbols.update(*map(waiting.pop, touching))
        # Expressions with the same letters share a field.
        letters = frozenset(letters_of([*exprs, *(side for fact in relevant for side in fact.args)]))
        if (key := (letters, frozenset(relevant))) not in self._provers:
            self._provers[key] = _prover_of(exprs, relevant, letters)
        return self._provers[key]

    def signs(self, expr: sp.Expr) -> Signs:
        """The signs that a real expression may have. Of a complex one, they tell only if it may be 0."""
        if expr not in self._signs:
            self._signs[expr] = self._decide(unaliased(expr))
        if self._signs[expr] >= NONZERO:
            self._asked.append(expr)
        return self._signs[expr]

    def _decide(self, expr: sp.Expr) -> Signs:
        if expr.is_Rational:
            return QQ.signs(QQ.convert(expr))
        if not is_real(expr) and not balls.is_constant(expr):
            return ANY_SIGN if expr.has(AnyRoot) or self.vanishing_factors([expr]) else NONZERO
        top, bottom = as_quotient(expr)
        if bottom != 1:
            if not (divisor := self.signs(bottom) - {0}):
                raise ZeroDivisionError
            return product_signs([self.signs(top), divisor])
        for root in (x for x in sp.Mul.make_args(expr) if x.is_Pow and x.exp is sp.S.Half and x.free_symbols):
            # A field clears the radicand's denominator, and so loses sight of the root's sign.
            if -1 not in (inner := self.signs(root.base)):
                return product_signs([inner, self.signs(expr / root)])
        prover = self._prover([expr])
        value = prover.field.convert(expr)
        if value and all(g.is_constant for g in prover.field.involved(value.top, value.bottom)):
            if is_null(value):
                return frozenset({0})
            plain = prover.field.to_sympy(value)
            return frozenset({balls.sign(plain)}) if balls.nonzero(plain).imag.contains(0) else NONZERO
        signs = prover.signs(value.top * value.bottom)
        return signs if 0 in prover.signs(value.top) else signs - {0}

    def check_by_sides(self, check: Callable[[Facts], object], splits: int = _MAX_SPLITS) -> None:
        """Runs a check. If it fails after asking for an open sign, it may still hold on each side of that.

        So √(m²x) and m√x can be compared where m has either sign.
        """
        try:
            check(self)
        except VerificationError:
            asked = list(filter(is_real, self._asked))
            cores = [core for core in map(self.core, asked[-1:]) if core.free_symbols]
            if not (cores and splits):
                raise
            if self.plus(relation(cores[0], ">")).are_contradictory():
                operators = ["<="]
            elif self.plus(relation(cores[0], "<")).are_contradictory():
                operators = [">="]
            else:
                operators = [">=", "<="]
            for operator in operators:
                self.plus(relation(cores[0], operator)).check_by_sides(check, splits - 1)

    def implies(self, claim: sp.Rel) -> bool:
        return self.signs(claim.lhs - claim.rhs) <= allowed_signs(claim)

    def independent(self, claims: Iterable[sp.Rel]) -> list[sp.Rel]:
        """The claims, without those that these facts and the other claims imply."""
        kept = list(dict.fromkeys(claims))
        for claim in reversed(kept.copy()):
            if self.plus(*(other for other in kept if other != claim)).implies(claim):
                kept.remove(claim)
        return kept

    def forced_zeros(self) -> list[sp.Expr]:
        """What the inequalities squeeze to zero, as p ≥ 0 and p ≤ 0 do."""
        sides = (fact.lhs - fact.rhs for fact in self.relations if fact.rel_op in ("<=", ">="))
        return [side for side in sides if side.free_symbols and self.signs(side) == {0}]

    def are_contradictory(self) -> bool:
        """True only with a proof."""
        # Strict inequalities leave an open set, all over which no polynomial but 0 vanishes.
        is_open = all(fact.rel_op in ("!=", "<", ">") for fact in self.relations)
        for fact in self.relations:
            is_alone = is_open and fact.rel_op == "!=" and _is_plain(fact)
            others = self._instead(() if is_alone else (x for x in self.relations if x is not fact))
            try:
                if not others.signs(fact.lhs - fact.rhs) & allowed_signs(fact):
                    return True
            except ZeroDivisionError:
                return True
        return False

    def vanishing_factors(self, exprs: Iterable[sp.Expr]) -> list[sp.Expr]:
        """The irreducible factors of the numerators that may be zero.

        A radical counts as its radicand, and a + b√r as a² − b²r where a − b√r adds no zeros to the list.
        """
        exprs = [as_quotient(expr)[0] for expr in dict.fromkeys(map(unaliased, exprs))]
        exprs = [expr for expr in exprs if expr.free_symbols]
        if not exprs:
            return []
        prover = self._prover(exprs)
        field, found = prover.field, []
        waiting = [field.convert(expr).top for expr in exprs]
        listed = [part for poly in waiting if not poly.is_zero() for part, _ in irreducible_parts(poly)[1]]
        while waiting:
            if (poly := waiting.pop(0)).is_zero():
                found.append(sp.S.Zero)
            for part, _ in irreducible_parts(poly)[1]:
                expr, last = field.expression(part), field.involved(part)[-1]
                if len(part) == 1 and last.kind == "radical":
                    waiting.append(field.coefficients(last.relation, last.index)[0])
                elif expr.free_symbols and self._may_vanish(prover, part, expr):
                    if (norm := self._rationalised(prover, part, listed)) is None:
                        found.append(expr)
                    else:
                        waiting.append(norm)
        return list(dict.fromkeys(found))

    def open_factors(self, divisor: sp.Expr) -> list[sp.Expr]:
        """What else must be non-zero for a divisor to be. It is empty only with a proof.

        A factor with radicals or roots in it is not zero where the product of its conjugates is not.
        """
        if self._is_stated_nonzero(divisor):
            return []
        if divisor.has(sp.conjugate):  # only the facts can tell that a radical is its own conjugate
            field = field_of([divisor], self.signs)
            divisor = field.to_sympy(field.convert(divisor))
        found = []
        has_roots = divisor.has(AnyRoot, Root)
        for factor in [divisor] if has_roots else self.vanishing_factors([divisor]):
            if isinstance(factor, sp.log):
                found += self.open_factors(factor.args[0] - 1)
            elif (norm := _norm(factor)) is None:
                found.append(factor)
            elif further := self.vanishing_factors([norm]):
                found += further if has_roots else [factor]
        return found

    def _is_stated_nonzero(self, expr: sp.Expr) -> bool:
        return expr in self._stated_nonzero or -expr in self._stated_nonzero

    @cached_property
    def _stated_nonzero(self) -> set[sp.Expr]:
        return {fact.lhs - fact.rhs for fact in self.relations if fact.rel_op in ("!=", "<", ">")}

    def _rationalised(self, prover: SignProver, part: Mpoly, listed: list[Mpoly]) -> Mpoly | None:
        field = prover.field
        root = field.involved(part)[-1]
        if root.kind != "radical" or root.square is None or not root.meaning.free_symbols:
            return None
        twin = part - 2 * root.variable * part.derivative(root.index)
        if twin in listed or -twin in listed or not self._may_vanish(prover, twin, field.expression(twin)):
            return None if (norm := field.reduce(part * twin)).is_zero() else norm
        return None

    def _may_vanish(self, prover: SignProver, part: Mpoly, expr: sp.Expr) -> bool:
        if is_real(expr):
            return prover.can_vanish(part)
        if any(
            fact.rel_op == "!=" and sp.expand(fact.lhs - fact.rhs) in (expr, -expr) for fact in self.relations
        ):
            return False
        halves = split_complex(expr)
        return halves is None or all(0 in self.signs(half) for half in halves)

    def core(self, expr: sp.Expr) -> sp.Expr:
        """The factors of a real expression that decide its sign, with a sign that matches it."""
        if not (expr := sp.Mul(*as_quotient(unaliased(expr)))).free_symbols:
            return expr
        prover = self._prover([expr])
        value, factors = prover.field.convert(expr), []
        constant, parts = irreducible_parts(value.top * value.bottom)
        sign = 1 if constant > 0 else -1
        for part, exponent in parts:
            signs = prover.irreducible_signs(part)
            if exponent % 2 and signs >= NONZERO:
                factors.append(prover.field.expression(part))
            elif exponent % 2 and -1 in signs:
                sign = -sign
        return sign * sp.Mul(*factors)


def _norm(expr: sp.Expr) -> sp.Expr | None:
    """A multiple of the numerator with no radical or root in it. None if it has none, or that gives 0."""
    field = field_of([expr], related_roots=True)
    if not isinstance(field, Tower):
        return None
    norm = top = field.convert(expr).top
    for generator in field.algebraic:
        if norm.degrees()[generator.index] > 0:
            norm = field.reduce(norm.resultant(generator.relation, generator.index))
    return None if norm is top or norm.is_zero() else field.expression(norm)


def _prover_of(exprs: list[sp.Expr], relevant: list[sp.Rel], letters: frozenset[sp.Basic]) -> SignProver:
    known = [each for fact in relevant for each in _knowledge(fact)]
    angles = {wave.args[0] for letter in letters if not letter.is_Atom for wave in letter.atoms(*WAVES)}
    if angles and (ranges := Facts(fact for fact in relevant if not fact.has(*WAVES))).relations:
        for angle in sorted(filter(is_real, angles), key=text_of):
            known += known_signs(angle, ranges.signs) if angle.free_symbols else ()
    field = field_of([*exprs, *(expr for expr, _ in known)])
    assert isinstance(field, Tower)
    return SignProver(field, [(field.convert(expr), allowed) for expr, allowed in known])


def split_complex(expr: sp.Expr) -> tuple[sp.Expr, sp.Expr] | None:
    """(a, b) for an expanded a + j·b with real a and b."""
    terms = sp.Add.make_args(expr)
    real = sp.Add(*(term for term in terms if sp.I not in sp.Mul.make_args(term)))
    imaginary = sp.Add(*(term / sp.I for term in terms if sp.I in sp.Mul.make_args(term)))
    return (real, imaginary) if is_real(real) and is_real(imaginary) else None
