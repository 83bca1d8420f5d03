"""The definitions of the names that a derivation uses: λ₁, α₂ ± jω₂, ω_d, ρ and θ, and p for a factor."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import lru_cache

import sympy as sp

from symmodes.algebra.certified import balls
from symmodes.algebra.expr import build
from symmodes.algebra.expr.symbols import Alias, AnyRoot, Root, parameters_of, unaliased
from symmodes.algebra.linear.polynomials import Poly
from symmodes.algebra.modal.lengths import length_of
from symmodes.algebra.modal.naming import Naming
from symmodes.algebra.modal.poles import NamedPole
from symmodes.algebra.zero.decimals import decimal, decimals
from symmodes.trace import formulas as f
from symmodes.trace.recorder import claim, listed, text
from symmodes.trace.steps import Claim, Figure, Item, Table, Text, Together

ROOT_DIGITS = 6
_LONG_BITS = 48
_MAX_FUNCTIONS = 3
_COUNTED_FUNCTIONS = frozenset({sp.exp, sp.sin, sp.cos})
_LONG_DENOMINATOR = 14
_LONG_SENTENCE = 40
_LONG_BITS_BESIDE_DECIMALS = 26
_WITH_PARTS = (f.Node, Claim, Text, Together, Table, Figure)


def has_long_number(exprs: Iterable[sp.Expr], beside_decimals: bool = False) -> bool:
    """Where decimals are shown anyway, an exact number is worth less room."""
    most = _LONG_BITS_BESIDE_DECIMALS if beside_decimals else _LONG_BITS
    waiting = list(exprs)
    while waiting:
        part = waiting.pop()
        if not part.is_Rational:
            waiting += part.args
        elif part.p.bit_length() + part.q.bit_length() > most:
            return True
    return False


def is_long_constant(expr: sp.Expr) -> bool:
    """Whether a number takes more exponentials, sines and cosines than a reader can take in."""
    return _function_count(expr) > _MAX_FUNCTIONS and balls.is_constant(expr)


def _function_count(expr: sp.Basic) -> int:
    count, nodes = 0, [expr]
    for node in nodes:  # which grow by the arguments
        count += type(node) in _COUNTED_FUNCTIONS
        nodes += node.args
    return count


def _is_cut_short(term: sp.Expr) -> bool:
    """Whether it is a real or an imaginary number that shows as its first digits."""
    return isinstance(term.as_coeff_Mul()[1].as_independent(sp.I, as_Add=False)[0], balls.Known)


def _long_denominators(value: sp.Expr) -> list[sp.Expr]:
    divisions = (x for x in sp.Mul.make_args(value) if x.is_Pow and x.exp.is_Integer and x.exp < 0)
    return [x.base for x in divisions if length_of(x.base) > _LONG_DENOMINATOR]


@lru_cache(4096)
def _aliases_in_scalar(expr: sp.Basic) -> tuple[Alias, ...]:
    return tuple(sorted((x for x in parameters_of([expr]) if isinstance(x, Alias)), key=lambda x: x.name))


def aliases_in(item: object) -> Iterator[Alias]:
    """The abbreviations that an item shows, in the order in which they are met."""
    waiting = [item]
    while waiting:
        part = waiting.pop()
        if part is None or type(part) is str:
            continue
        if isinstance(part, sp.Basic):
            if not part.is_Number:
                yield from _aliases_in_scalar(part)
        elif isinstance(part, f.Grid):
            for row in part.rows:
                for entry in row:
                    if not entry.is_Number:
                        yield from _aliases_in_scalar(entry)
        elif isinstance(part, tuple):
            waiting += reversed(part)
        elif isinstance(part, f.Name):
            waiting.append(part.of)
        elif isinstance(part, f.Defined):
            waiting.append(part.notation())
        elif isinstance(part, _WITH_PARTS):
            waiting += reversed(vars(part).values())


def approximately(expr: sp.Expr, digits: int = ROOT_DIGITS) -> tuple[str | sp.Expr, ...]:
    """The links "≈ decimal" for a claim, or none where the number is plain enough or is no number."""
    terms = (term.as_coeff_Mul() for term in sp.Add.make_args(expr))
    is_plain = all(
        number.is_Rational and rest in (1, sp.I) for number, rest in terms
    ) and not has_long_number([expr])
    return () if is_plain or not balls.is_constant(expr) else ("≈", decimal(expr, digits))


class Glossary:
    """Says what a name means the first time that it is shown."""

    def __init__(self, naming: Naming, variable: sp.Symbol, exact: bool) -> None:
        self.naming, self.variable, self._exact = naming, variable, exact
        self._labels: list[tuple[Poly, str]] = []
        self._constants: dict[sp.Expr, Alias] = {}
        self._denominators: dict[sp.Expr, Alias] = {}
        self.known: set[sp.Expr] = set()

    def definitions(self, item: Item, lead_in: Item | None = None) -> list[Item]:
        """What has to follow the item and its lead-in. Their names are known from then on."""
        shown = set(aliases_in((lead_in, item))) if self._constants else set()
        constants = [x for x in self._constants.values() if x in shown and x not in self.known]
        if not constants:
            return self._names_defined((lead_in, item), follows_equation=isinstance(item, Claim | Together))
        # Their values are too long for a sentence, so each is displayed.
        self.known.update(constants)
        shown = set(aliases_in(tuple(alias.meaning for alias in constants)))
        belows = [x for x in self._denominators.values() if x in shown and x not in self.known]
        self.known.update(belows)
        values = Together(tuple(claim(alias, alias.meaning) for alias in (*constants, *belows)))
        opening = text("with the constants" if len(values.claims) > 1 else "with the constant")
        return [opening, values, *self._names_defined((lead_in, item, values), follows_equation=True)]

    def _names_defined(self, shown: tuple[Item | None, ...], follows_equation: bool) -> list[Item]:
        met = [alias for alias in aliases_in(shown) if alias not in self.known]
        for alias in met:  # which grows by the names in their definitions
            met += [inner for inner in aliases_in(alias.meaning) if inner not in self.known]
        fresh = list(dict.fromkeys(met))
        if not fresh:
            return []
        opening = "where " if follows_equation else "Here "
        items: list[Item] = []
        for factor in self.naming.families():
            root = AnyRoot(*self.naming.lower(factor))
            mine = [x for x in fresh if any(r.args[1:] == root.args for r in x.meaning.atoms(Root))]
            if mine and self.naming.poles(factor)[0].value not in self.known:
                items += self.roots(factor, "Here " if items else opening)
            elif root not in self.known and any(alias.meaning == root for alias in fresh):
                name = self.naming.any_root(factor)
                items += [text("Here " if items else opening, name, " is a root of"), self.polynomial(factor)]
        claims = [
            self._defined(x) for x in fresh if x not in self.known and not isinstance(x.meaning, AnyRoot)
        ]
        self.known.update(fresh)
        meanings = [x.meaning for x in fresh if x.meaning.free_symbols and not x.meaning.has(Root, AnyRoot)]
        if claims and len(meanings) > 1 and sum(map(length_of, meanings)) > _LONG_SENTENCE:
            return [*items, text("Here" if items else opening.strip()), Together(tuple(claims))]
        return [*items, text("Here " if items else opening, listed(claims), ".")] if claims else items

    def constant(self, value: sp.Expr) -> sp.Expr:
        """A name for a long coefficient. Its multiples by numbers share that name."""
        for known, alias in self._constants.items():
            if (ratio := value / known).is_Rational:
                return ratio * alias
            if value == -known:
                return -alias
        meaning = value.xreplace({x: self._denominator(x) for x in _long_denominators(value)})
        self._constants[value] = Alias(f"kappa_{len(self._constants) + 1}", meaning)
        return self._constants[value]

    def _denominator(self, value: sp.Expr) -> Alias:
        """Constants that are found together tend to share theirs."""
        if value not in self._denominators:
            count = len(self._denominators)
            self._denominators[value] = Alias(f"Delta_{count + 1}" if count else "Delta", unaliased(value))
        return self._denominators[value]

    def _defined(self, alias: Alias) -> Claim:
        meaning = alias.meaning
        if all(map(_is_cut_short, sp.Add.make_args(meaning))):
            return claim(alias, *approximately(meaning))
        for pole in self.naming.known():
            if isinstance(pole, NamedPole) and alias.meaning.args == (pole.root,):
                meaning = alias.meaning.func(pole.value, evaluate=False)
        return claim(alias, meaning, *approximately(alias.meaning))

    def adopt(self, factor: Poly, label: str) -> None:
        """Takes over a name that the caller is about to define for a factor."""
        self._labels.append((factor, label))
        self.known.add(AnyRoot(*self.naming.lower(factor)))

    def label(self, factor: Poly) -> str:
        """The name of a factor whose roots are named: p, q, r, then p₄, …."""
        if not any(other == factor for other, _ in self._labels):
            count = len(self._labels)
            self._labels.append((factor, "pqr"[count] if count < 3 else f"p_{count + 1}"))
        return next(label for other, label in self._labels if other == factor)

    def over_roots(self, factor: Poly, body: f.Formula) -> f.Formula:
        """The sum of a formula in `naming.any_root(factor)` over all the roots."""
        return f.OverRoots(self.naming.any_root(factor), self.label(factor), body)

    def polynomial_name(self, factor: Poly) -> f.Name:
        value = self.naming.field.poly_to_sympy(factor, self.variable)
        return f.Name(self.label(factor), value, self.variable)

    def polynomial(self, factor: Poly) -> Claim:
        """p(s) = …, for a factor whose roots are named."""
        self.known.add(AnyRoot(*self.naming.lower(factor)))
        name = self.polynomial_name(factor)
        return claim(name, *self.polynomial_links(factor))

    def polynomial_links(self, poly: Poly) -> tuple[str | sp.Expr, ...]:
        """A monic polynomial written out, after ≈ and in decimals where its coefficients are long."""
        field = self.naming.field
        lower = self.naming.lower(poly)
        if self._exact or field.parameters or not has_long_number(lower):
            return (field.poly_to_sympy(poly, self.variable),)
        coefficients = enumerate([*decimals(lower, ROOT_DIGITS), sp.S.One])
        return "≈", sp.Add(*(c * build.power(self.variable, i) for i, c in coefficients))

    def roots(self, factor: Poly, opening: str) -> list[Item]:
        """A sentence that names the roots of a factor, then the factor if it is new, then their decimals."""
        names, values = [], []
        for pole in self.naming.poles(factor):
            conjugate = [pole.at(pole.extension.root.coordinates, lower=True)] if pole.pair else []
            names += [pole.value, *conjugate]
            parts = [f.Sum((pole.real, sp.I * pole.imag))] if pole.pair else []
            if rounded := approximately(pole.value):
                values.append(claim(pole.value, *parts, *rounded))
            self.known.update([pole.value, pole.real, pole.imag, *conjugate])
        subject = text(opening, listed(names)) if len(names) <= 6 else text(opening, "the values below")
        verb = " are the roots of" if len(names) <= 6 else ", and their conjugates, are the roots of"
        items: list[Item] = [text(subject, verb, " ", self.polynomial_name(factor), ".")]
        if AnyRoot(*self.naming.lower(factor)) not in self.known:
            items = [text(subject, verb), self.polynomial(factor)]
        if names[0] in self.naming.lone_real_roots:
            items.append(text("Only ", names[0], " is real."))
        return [*items, Together(tuple(values))] if values else items
