"""The modes of a closed form, arranged as a reader wants them. Nothing here changes a value.

`exact_groups` has one fixed form, which suits SymPy. A derivation keeps what its method found, where
that is shorter: C(k, 2), cos(ω(k − 2)), b₁/(1 − p) + b₂/(1 − p)², and each initial value's own share.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import sympy as sp
from flint import fmpq

from symmodes.algebra.expr import build
from symmodes.algebra.expr.symbols import entries_of
from symmodes.algebra.modal.expressions import Group, binomial_group, elapsed, exact_groups
from symmodes.algebra.modal.lengths import length_of
from symmodes.algebra.modal.modal_sums import ModalSum, Part
from symmodes.algebra.modal.naming import Naming
from symmodes.algebra.modal.poles import Pole
from symmodes.algebra.tower.tower import Element, Generator, Tower

_ZERO, _ONE = sp.S.Zero, sp.S.One
_MAX_DELAY = 6
_MAX_SHARES = 16
_SHARES_ALLOWANCE = 1.5
"""How much longer a mode may become by being collected by initial value."""


@dataclass(frozen=True)
class Collected(Group):
    """A group whose entries are written by weight, though its `terms` are still by function."""

    collected: tuple[list[sp.Expr], ...] = ()

    def inner(self, index: int) -> list[sp.Expr]:
        return self.collected[index]


def arranged_groups(form: ModalSum, part: Part, naming: Naming) -> list[Group]:
    """One group for each pole of a factor whose roots have a short form."""
    if form.discrete and part.factor[0] and (found := _as_found(form, part, naming)):
        return found
    groups = exact_groups(form, part, naming)
    shares = _shares(part)
    if len(shares) < 2:
        return groups
    by_weight = [(weight, exact_groups(form, share, naming)) for weight, share in shares]
    return [
        _collected(group, [(weight, own[i]) for weight, own in by_weight]) for i, group in enumerate(groups)
    ]


def mirrored_groups(form: ModalSum) -> tuple[list[Group], list[Part]]:
    """In a complex problem, cosines and sines for the simple roots α ± jω where that is shorter.

    The other parts come second.
    """
    if form.discrete or form.field.is_real:
        return [], list(form.parts)
    groups, rest = [], list(form.parts)
    simple = [part for part in rest if part.extension.degree == len(part.terms) == 1]
    for a, b in combinations(simple, 2):
        is_free = a in rest and b in rest and (a.origin, a.gated) == (b.origin, b.gated)
        if is_free and (group := _mirrored(form, a, b)):
            groups.append(group)
            rest = [part for part in rest if part not in (a, b)]
    return groups, rest


def _mirrored(form: ModalSum, a: Part, b: Part) -> Group | None:
    field, naming = form.field, Naming(form.field)
    centre, offset = (field.to_sympy(-(a.factor[0] + side * b.factor[0]) / 2) for side in (1, -1))
    if centre.has(sp.I) or not offset.has(sp.I):
        return None
    unit = field.convert(sp.I)
    frequency = field.to_sympy((b.factor[0] - a.factor[0]) / (2 * unit))
    if frequency.has(sp.I):
        return None
    if frequency.could_extract_minus_sign():
        a, b, frequency = b, a, -frequency
    (first,), (second,), time = a.divided(), b.divided(), elapsed(form, a)
    cosines, sines = (entries_of(x.to_rows()) for x in (first + second, (first - second) * unit))
    plain = [*exact_groups(form, a, naming), *exact_groups(form, b, naming)]
    terms = ((sp.cos(frequency * time), cosines), (sp.sin(frequency * time), sines))
    group = Group(sp.exp(centre * time), terms, plain[0].gate)
    return group if _length([group]) < _length(plain) else None


def _length(groups: Sequence[Group]) -> int:
    return sum(
        length_of(x) for group in groups for _, entries in group.terms for x in entries if x is not _ZERO
    )


def _as_found(form: ModalSum, part: Part, naming: Naming) -> list[Group] | None:
    """With binomial coefficients or with delays, where that is the shorter way."""
    poles = naming.poles(part.factor)
    if len(part.terms) == 1:
        is_turning = part.extension.degree == 2 and poles[0].pair and isinstance(form.field, Tower)
        delayed = _delayed(form, part, poles[0], naming) if is_turning else None
        return [delayed] if delayed else None
    if part.extension.degree == 1 and poles[0].real.free_symbols:
        return None  # `exact_groups` keeps these binomials itself
    if len(part.terms) == 2 and (part.extension.degree > 1 or abs(poles[0].real) == 1):
        return None
    binomials = [binomial_group(form, part, pole) for pole in poles]
    powers = exact_groups(form, part, naming)
    is_shorter = _length(binomials) < _length(powers)
    is_as_short = len(part.terms) > 2 and _length(binomials) == _length(powers)
    return binomials if is_shorter or is_as_short else None


def _delayed(form: ModalSum, part: Part, pole: Pole, naming: Naming) -> Group | None:
    """A sinusoid of constant amplitude, with each entry in the k − m that makes it shortest."""
    (plain,), (modulus, angle) = exact_groups(form, part, naming), pole.polar
    if modulus is not _ONE or angle.has(sp.pi):
        return None
    extension, time = part.extension, elapsed(form, part)
    terms: dict[sp.Expr, list[sp.Expr]] = {}
    values = extension.from_coordinates(part.divided()[0])
    for index, value in enumerate(values):
        ways = [pole.parts((value * extension.root**m).coordinates, 2) for m in range(_MAX_DELAY + 1)]
        lengths = [sum(length_of(x) for x in way if x is not _ZERO) for way in ways]
        delay = lengths.index(min(lengths))
        real, imag = ways[delay]
        for wave, coefficient in ((sp.cos, real), (sp.sin, -imag)):
            if coefficient is not _ZERO:
                function = wave(angle * (time - delay), evaluate=delay == 0)
                terms.setdefault(function, [_ZERO] * len(values))[index] = coefficient
    delayed = Group(_ONE, tuple(terms.items()), plain.gate)
    return delayed if _length([delayed]) < _length([plain]) else None


def _weights(field: Tower, part: Part, values: Sequence[Element]) -> list[Generator]:
    """The parameters that only scale terms, as initial values and the entries of B and C do."""
    fixed = [x for c in field.coefficients_of(part.factor) for x in (c.top, c.bottom)] + [
        x.bottom for x in values
    ]
    taken = {generator.index for generator in field.involved(*fixed)}
    hidden = {x for g in field.generators if not g.meaning.is_Symbol for x in g.meaning.free_symbols}
    return [
        g
        for g in field.involved(*(x.top for x in values))
        if g.meaning.is_Symbol
        and g.index not in taken
        and g.meaning not in hidden
        and all(x.top.degrees()[g.index] <= 1 for x in values)
    ]


def _shares(part: Part) -> list[tuple[sp.Expr, Part]]:
    """The part as a sum of products of weights, each times a part that is free of them."""
    field = part.extension.base
    if not isinstance(field, Tower) or not field.parameters:
        return []
    terms = part.divided()
    values = [field(x) for term in terms for x in term.entries]
    weights = _weights(field, part, [x for x in values if x])
    if not weights:
        return []
    places = {generator.index for generator in weights}
    tops: dict[sp.Expr, list[dict[tuple[int, ...], fmpq]]] = {}
    for i, value in enumerate(values):
        for exponents, coefficient in value.top.terms():
            weight = sp.Mul(*(g.meaning for g in weights if exponents[g.index]))
            rest = tuple(0 if place in places else int(e) for place, e in enumerate(exponents))
            if weight not in tops:
                tops[weight] = [{} for _ in values]
            tops[weight][i][rest] = coefficient
    if len(tops) > _MAX_SHARES:
        return []
    shares = []
    for weight, own in tops.items():
        entries = (field.fraction(field.context.from_dict(top), x.bottom) for top, x in zip(own, values))
        matrices = tuple(field.matrix([[next(entries) for _ in row] for row in x.rows]) for x in terms)
        shares.append((weight, replace(part, terms=matrices, divisor=part.extension.one)))
    return shares


def _collected(whole: Group, shares: Sequence[tuple[sp.Expr, Group]]) -> Group:
    terms = []
    for j, (function, entries) in enumerate(whole.terms):
        pieces = [[(weight, share.terms[j][1][i]) for weight, share in shares] for i in range(len(entries))]
        terms.append((function, [_coefficient(joint, own) for joint, own in zip(entries, pieces)]))
    by_function = replace(whole, terms=tuple(terms))
    if len(terms) == 1:
        return by_function
    collected = []
    for i in range(len(terms[0][1])):
        plain = by_function.inner(i)
        inners = ((weight, share.inner(i)) for weight, share in shares)
        by_weight = [build.term(weight, build.total(inner)) for weight, inner in inners if inner]
        is_short = sum(map(length_of, by_weight)) <= _SHARES_ALLOWANCE * sum(map(length_of, plain))
        collected.append(by_weight if is_short and len(by_weight) > 1 else plain)
    return Collected(whole.envelope, by_function.terms, whole.gate, tuple(collected))


def _coefficient(joint: sp.Expr, pieces: Sequence[tuple[sp.Expr, sp.Expr]]) -> sp.Expr:
    """Weight by weight, where the weights have different denominators and that is not much longer."""
    pieces = [(weight, piece) for weight, piece in pieces if piece is not _ZERO]
    belows = {_below(piece) for _, piece in pieces}
    if len(belows) < 2:
        return joint
    apart = sp.Add(*(weight * piece for weight, piece in pieces))
    return apart if length_of(apart) <= _SHARES_ALLOWANCE * length_of(joint) else joint


def _below(expr: sp.Expr) -> frozenset[sp.Expr]:
    return frozenset(x for x in sp.Mul.make_args(expr) if x.is_Pow and x.exp.is_negative)
