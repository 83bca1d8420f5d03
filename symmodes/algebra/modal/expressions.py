"""A closed form as SymPy expressions, in real form and with each mode's exponential pulled out."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import factorial

import sympy as sp
from flint import acb, acb_mat, fmpq, fmpz_poly

from symmodes.algebra.cases.splitting import divisors_of
from symmodes.algebra.certified import balls
from symmodes.algebra.expr import build
from symmodes.algebra.expr.symbols import Alias, Rows, is_discrete
from symmodes.algebra.linear.fields import QQ
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.linear.polynomials import Scalar, expanded, merged
from symmodes.algebra.modal.modal_sums import ModalSum, Part
from symmodes.algebra.modal.naming import Naming
from symmodes.algebra.modal.poles import NamedPole, Pole, QuadraticPole
from symmodes.algebra.modal.resultants import discriminant_of, resultant_of
from symmodes.algebra.tower.constants import Constant
from symmodes.algebra.zero.decimals import parts_of_decimal, settle

_ZERO, _ONE = sp.S.Zero, sp.S.One
_SMALL = 10_000


@dataclass(frozen=True)
class Group:
    """One mode: envelope · Σ function·entries · gate, with the entries listed row by row."""

    envelope: sp.Expr
    terms: tuple[tuple[sp.Expr, Sequence[sp.Expr]], ...]
    gate: sp.Expr = _ONE

    def inner(self, index: int) -> list[sp.Expr]:
        """The terms of one entry, without the envelope."""
        return [
            build.term(entries[index], function)
            for function, entries in self.terms
            if entries[index] is not _ZERO
        ]

    def entry(self, index: int) -> sp.Expr:
        terms = self.inner(index)
        if not terms:
            return _ZERO
        inner = build.total(terms)
        return inner if self.envelope is _ONE else build.product((inner, self.envelope))


def elapsed(form: ModalSum, part: Part) -> sp.Expr:
    """The time since the part's origin."""
    return form.variable if part.origin is _ZERO else form.variable - part.origin


def _gate(form: ModalSum, part: Part) -> sp.Expr:
    return sp.Heaviside(elapsed(form, part), 1, evaluate=False) if part.gated else _ONE


def _times(rate: sp.Expr, time: sp.Expr) -> sp.Expr:
    is_plain = time.is_Symbol and rate is not _ZERO and not rate.free_symbols
    return build.term(rate, time) if is_plain else rate * time


def _exp(exponent: sp.Expr) -> sp.Expr:
    if exponent is _ZERO:
        return _ONE
    return sp.exp(exponent) if exponent.has(sp.log) else build.applied(sp.exp, exponent)


def _waves(form: ModalSum, frequency: sp.Expr, time: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """The cosine and the sine. Over ℚ the frequency is positive, and below π in discrete time."""
    phase = _times(frequency, time)
    if (form.field is QQ or isinstance(frequency, Alias)) and time.is_Symbol:
        return build.applied(sp.cos, phase), build.applied(sp.sin, phase)
    return sp.cos(phase), sp.sin(phase)


def _delta(variable: sp.Symbol, step: sp.Expr) -> sp.Expr:
    is_plain = step.is_Integer and step.p >= 0
    return build.applied(sp.KroneckerDelta, step, variable) if is_plain else sp.KroneckerDelta(variable, step)


def _monomial_terms(form: ModalSum, part: Part, terms: Sequence[Matrix]) -> list[Matrix]:
    """The coordinates of the coefficients of τʲ·e^{λτ}, or of τʲ·λ^τ."""
    if not form.discrete or len(terms) == 1:
        return [term / factorial(j) if j > 1 else term for j, term in enumerate(terms)]
    result, falling, field = [terms[0]], fmpz_poly([1]), part.extension
    divide = step = field.multiplier(field.root.inverse())
    for j, term in enumerate(terms[1:], 1):
        falling *= fmpz_poly([1 - j, 1])
        scaled, divide = term @ divide / factorial(j), divide @ step
        for i in range(1, j):
            result[i] += scaled * fmpq(falling[i])
        result.append(scaled)
    return result


def _shapes(form: ModalSum, pole: Pole, time: sp.Expr) -> tuple[sp.Expr, sp.Expr, sp.Expr]:
    """The envelope, and the two functions that a pair's real and imaginary parts multiply."""
    size, frequency = pole.polar if form.discrete and pole.pair else (pole.real, pole.imag)
    if form.discrete:
        envelope = _ONE if size is _ONE else build.power(size, time)
    else:
        envelope = _exp(_times(size, time))
    return envelope, *(_waves(form, frequency, time) if pole.pair else (_ONE, _ONE))


def mode_function(root: sp.Expr, order: int, variable: sp.Symbol) -> sp.Expr:
    """tʲ/j!·e^{λt} or C(k, j)·λ^{k−j}, whose transform has the pole λ with order j + 1."""
    if not is_discrete(variable):
        if not order:
            return _exp(root * variable)
        return variable**order / factorial(order) * _exp(root * variable)
    if root is _ZERO:
        return _delta(variable, sp.Integer(order))
    return sp.binomial(variable, order) * root ** (variable - order) if order else root**variable


def mode_functions(pole: Pole, order: int, variable: sp.Symbol) -> tuple[sp.Expr, sp.Expr]:
    """The `mode_function` of a pole and 0, or for a pair its real and imaginary parts."""
    if not pole.pair:
        return mode_function(pole.real, order, variable), _ZERO
    size, angle = pole.polar if is_discrete(variable) else (pole.real, pole.imag)
    phase = angle * (variable - order if is_discrete(variable) else variable)
    envelope = mode_function(size, order, variable)
    is_plain = isinstance(angle, Alias) and not order  # SymPy would search a name for multiples of π
    cosine, sine = (wave(phase, evaluate=not is_plain) for wave in (sp.cos, sp.sin))
    return envelope * cosine, envelope * sine


def _monomial(time: sp.Expr, degree: int, wave: sp.Expr) -> sp.Expr:
    return build.term(build.power(time, degree), wave) if time.is_Symbol else time**degree * wave


def _group(
    form: ModalSum, part: Part, pole: Pole, parts: Sequence[Sequence[tuple[sp.Expr, sp.Expr]]]
) -> Group:
    """`parts[j]` holds each entry's real and imaginary part, doubled for a pair."""
    time = elapsed(form, part)
    envelope, cosine, sine = _shapes(form, pole, time)
    terms = [(_monomial(time, j, cosine), [real for real, _ in entries]) for j, entries in enumerate(parts)]
    if pole.pair:
        terms += [
            (_monomial(time, j, sine), [build.negated(imag) for _, imag in entries])
            for j, entries in enumerate(parts)
        ]
    return Group(envelope, tuple(terms), _gate(form, part))


def exact_groups(form: ModalSum, part: Part, naming: Naming) -> list[Group]:
    """One group for each pole of a factor whose roots have a short form."""
    poles, terms = naming.poles(part.factor), part.divided()
    time, first = elapsed(form, part), poles[0]
    if form.discrete and part.extension.degree == 1 and (first.real is _ZERO or first.real.free_symbols):
        entries = [term.transposed().to_rows()[0] for term in terms]
        if first.real is _ZERO:
            deltas = (_delta(form.variable, part.origin + j) for j in range(len(terms)))
            return [Group(_ONE, tuple(zip(deltas, entries)))]
        functions = (sp.binomial(time, j) * first.real ** (time - j) for j in range(len(terms)))
        return [Group(_ONE, tuple(zip(functions, entries)), _gate(form, part))]
    terms = tuple(_monomial_terms(form, part, terms))
    if part.extension.degree == 1:
        columns = [[(entry, _ZERO) for entry in term.transposed().to_rows()[0]] for term in terms]
        return [_group(form, part, first, columns)]
    if isinstance(first, QuadraticPole) and not (first.pair or form.discrete) and first.radical.free_symbols:
        halves = [[first.halves(row, 2) for row in term.rows] for term in terms]
        waves = (sp.cosh(first.offset * time), sp.sinh(first.offset * time))
        pieces = [
            (time**j * waves[i], [h[i] for h in entries]) for i in (0, 1) for j, entries in enumerate(halves)
        ]
        return [Group(_exp(first.middle * time), tuple(pieces), _gate(form, part))]
    return [
        _group(form, part, pole, [[pole.parts(row, pole.members) for row in term.rows] for term in terms])
        for pole in poles
    ]


def binomial_group(form: ModalSum, part: Part, pole: Pole) -> Group:
    """A discrete mode in the functions C(k, j)·λ^{k−j}, as the powers of a Jordan block have them."""
    time, terms = elapsed(form, part), []
    size, angle = pole.polar if pole.pair else (pole.real, _ZERO)
    for j, term in enumerate(part.divided()):
        growth = _ONE if size is _ONE else build.bare(sp.Pow, size, time - j)
        function = build.product([sp.binomial(time, j), growth])
        real, imag = zip(*(pole.parts(row, pole.members) for row in term.rows))
        if pole.pair:
            cosine, sine = (wave(angle * (time - j), evaluate=j == 0) for wave in (sp.cos, sp.sin))
            terms.append((build.product([function, cosine]), real))
            terms.append((build.product([function, sine]), tuple(map(build.negated, imag))))
        else:
            terms.append((function, real))
    return Group(_ONE, tuple(terms), _gate(form, part))


def family_group(form: ModalSum, part: Part, root: sp.Symbol) -> Group:
    """The term, for one root, of the sum over all the roots of a factor."""
    field, time = form.field, elapsed(form, part)
    content, below = _written_divisor(part, root)
    growth = _ONE if form.discrete else _exp(root * time)
    terms = []
    for j, term in enumerate(part.terms):
        function = sp.binomial(time, j) * root ** (time - j) if form.discrete else time**j / factorial(j)
        terms.append(
            (function, [field.poly_to_sympy(field.poly(row), root) for row in (term / content).rows])
        )
    if form.discrete and len(terms) == 1:
        growth, terms = terms[0][0], [(_ONE, terms[0][1])]
    is_plain = below.is_Add and growth is not _ONE
    envelope = (
        build.product([growth, build.bare(sp.Pow, below, sp.S.NegativeOne)]) if is_plain else growth / below
    )
    return Group(envelope, tuple(terms), _gate(form, part))


def _written_divisor(part: Part, root: sp.Symbol) -> tuple[Scalar, sp.Expr]:
    """The divisor as a number of the field, times a polynomial in the root. p′(λ) is kept as a factor."""
    field, rest = part.extension.base, part.beside_slope
    if rest is not None and rest.poly.degree() > 0 and rest.poly.coeffs()[-1] == field.one:
        factors = (field.poly_to_sympy(x.poly, root) for x in (rest, part.extension.slope))
        return field.one, sp.Mul(*factors)
    content = field.content(part.divisor.poly.coeffs())
    lead = field.to_sympy(part.divisor.poly.coeffs()[-1] / content)
    if lead.could_extract_minus_sign():
        content, lead = -content, -lead
    if isinstance(lead, Constant):  # it shows as a decimal, which has no use for whole coefficients
        content *= fmpq(10) ** lead.digits.adjusted()
    return content, field.poly_to_sympy(part.divisor.poly / content, root)


def decimal_groups(form: ModalSum, part: Part, naming: Naming, digits: int) -> list[Group]:
    """One group for each pole, with rounded coefficients. They must be free of parameters."""
    terms = _monomial_terms(form, part, part.terms)
    groups = []
    for pole in naming.poles(part.factor):
        values = [rounded_at(pole, term * pole.members, part.divisor.coordinates, digits) for term in terms]
        split = [[parts_of_decimal(x) if pole.pair else (x, _ZERO) for x in entries] for entries in values]
        if part.extension.degree <= 2 and not has_shifted_powers(part):
            divided = _monomial_terms(form, part, part.divided())
            exact = [[pole.parts(row, pole.members) for row in term.rows] for term in divided]
            split = [[tuple(map(_small_or, *pair)) for pair in zip(*both)] for both in zip(exact, split)]
        groups.append(_group(form, part, pole, split))
    return groups


def has_shifted_powers(part: Part) -> bool:
    """Whether it has terms such as 2(k − 3), whose exact numbers SymPy would add to the rounded ones."""
    return len(part.terms) > 1 and part.origin is not _ZERO


def _small_or(exact: sp.Expr, rounded: sp.Expr) -> sp.Expr:
    return exact if exact.is_Integer and abs(exact.p) < _SMALL else rounded


def ball_matrix(matrix: Matrix, evaluate: balls.Evaluator) -> acb_mat:
    if matrix.field is QQ:
        return acb_mat(matrix.integers) / matrix.denominator  # type: ignore[attr-defined]
    return acb_mat([[evaluate(entry) for entry in row] for row in matrix.to_rows()])


def rounded_at(pole: Pole, coordinates: Matrix, divisor: Sequence[Scalar], digits: int) -> list[sp.Expr]:
    """The decimals, at a pole, of the elements in the rows of `coordinates`, over the divisor."""
    field = coordinates.field
    exact_root = pole.root if isinstance(pole, NamedPole) else pole.value

    def evaluate() -> list[acb]:
        evaluator = balls.Evaluator()
        root = evaluator(exact_root)
        powers = acb_mat([[root**i] for i in range(coordinates.width)])
        scale = (ball_matrix(field.matrix([divisor]), evaluator) * powers)[0, 0]
        return [value / scale for value in (ball_matrix(coordinates, evaluator) * powers).entries()]

    def exact(index: int) -> sp.Expr:
        top, bottom = (
            field.poly_to_sympy(field.poly(c), exact_root) for c in (coordinates.rows[index], divisor)
        )
        return top / bottom

    return settle(evaluate, exact, digits)


def bound_symbol(taken: frozenset[sp.Symbol]) -> sp.Symbol:
    """A variable for a RootSum that no parameter is called."""
    names, name = {symbol.name for symbol in taken}, "x"
    while name in names:
        name += "x"
    return sp.Symbol(name)


def assembled(form: ModalSum, groups: Sequence[Group], extra: Sequence[Sequence[sp.Expr]] = ()) -> Rows:
    """The entries of the sum of the groups, the extra entries, the impulses and the remainder."""
    extra = [*extra, *([[x for row in form.remainder for x in row]] if form.remainder else [])]
    for time, weight in form.impulses:
        extra.append([form.field.to_sympy(x) * sp.DiracDelta(form.variable - time) for x in weight.entries])
    gates: dict[sp.Expr, list[Group]] = {}
    for group in groups:
        gates.setdefault(group.gate, []).append(group)
    is_plain = form.field is QQ and not extra and all(part.origin is _ZERO for part in form.parts)
    add = build.total if is_plain else lambda terms: sp.Add(*terms)
    entries = []
    for index in range(form.height * form.width):
        terms = [x[index] for x in extra]
        for gate, members in gates.items():
            inner = [entry for group in members if (entry := group.entry(index)) is not _ZERO]
            terms += inner if gate is _ONE else [add(inner) * gate]
        entries.append(add(terms))
    return build.reshaped(entries, form.width)


def to_rows(form: ModalSum, naming: Naming | None = None) -> Rows:
    """The exact closed form, with one RootSum for each factor whose roots have no short form."""
    naming = naming or Naming(form.field)
    groups, sums = [], []
    for part in form.parts:
        if naming.is_named(part.factor):
            root, poly = bound_symbol(form.field.parameters), [*naming.lower(part.factor), _ONE]
            family = family_group(form, part, root)
            bodies = map(family.entry, range(form.height * form.width))
            sums.append(
                [_ZERO if x is _ZERO else build.root_sum(poly, root, x) * family.gate for x in bodies]
            )
        else:
            groups += exact_groups(form, part, naming)
    return assembled(form, groups, sums)


def witness_rows(form: ModalSum) -> Rows:
    """For the checker. It asks for no sign, as the answer's cases may not have been split on these poles."""
    return to_rows(form, Naming(form.field, abbreviated=bool(form.field.parameters)))


def divisors(form: ModalSum) -> list[sp.Expr]:
    """What must not be zero for the closed form to have a value at every time."""
    naming, field = Naming(form.field), form.field
    hard = [part for part in form.parts if naming.is_named(part.factor) or naming.has_formula(part.factor)]
    written = replace(form, parts=tuple(part for part in form.parts if part not in hard))
    found = divisors_of(x for row in to_rows(written, naming) for x in row)
    for part in hard:
        found += _norm_factors(part, form.parts)
        found += divisors_of(field.to_sympy(x) for term in part.terms for x in term.entries)
        if naming.has_formula(part.factor):
            found.append(discriminant_of(field, part.factor))
        if form.discrete:
            found.append(field.to_sympy(part.factor[0]))
    return found


def _norm_factors(part: Part, parts: Sequence[Part]) -> list[sp.Expr]:
    """What must not be zero for a part's divisor to vanish at none of its roots."""
    extension, field = part.extension, part.extension.base
    others = merged((other.factor, len(other.terms)) for other in parts if other.origin == part.origin)
    others = [(factor, order) for factor, order in others if factor != part.factor]
    if part.divisor != extension.slope * extension.element(expanded(field, others)):
        return [resultant_of(field, part.factor, part.divisor.poly)]
    apart = (resultant_of(field, part.factor, factor) for factor, _ in others)
    return [discriminant_of(field, part.factor), *apart]
