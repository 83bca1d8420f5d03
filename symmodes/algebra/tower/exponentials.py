"""Powers, exponentials, sines and cosines as elements of a Tower, with the relations between them."""

from __future__ import annotations

from functools import reduce
from itertools import product
from math import prod
from operator import mul

import sympy as sp
from flint import fmpq, fmpz_poly

from symmodes.algebra.linear.fields import QQ
from symmodes.algebra.linear.polynomials import Pair
from symmodes.algebra.tower import surds
from symmodes.algebra.tower.root_tower import MAX_RADICAL_DEGREE, Oracle, RootTower
from symmodes.algebra.tower.tower import Element, Kind, Restart
from symmodes.errors import LimitError

Units = dict[tuple[sp.Expr, sp.Expr], fmpq]
"""For a base and a monomial, the largest number of which its multiples in exponents are whole multiples."""

MAX_ANGLE_MULTIPLE = 2000
_MAX_SPLIT = 12
_MAX_SHARED_POWER = 64
_MAX_SHARED_TURNS = 8
_SEARCH_REACH = {2: 12, 3: 6, 4: 4, 5: 2, 6: 1}
_INVERSE_ANGLES = (sp.atan, sp.atan2, sp.acos, sp.asin, sp.acot, sp.arg)


class ExponentialTower(RootTower):
    """A Tower that writes the multiples of one exponent, or of one angle, in few generators."""

    def __init__(
        self, capacity: int, units: Units, oracle: Oracle | None, branching: bool, related_roots: bool
    ) -> None:
        super().__init__(capacity, oracle, branching, related_roots)
        self._units = units
        self._exponentials: dict[tuple[sp.Expr, sp.Expr], list[tuple[fmpq, Element]]] = {}
        self._rotations: dict[sp.Expr, list[tuple[fmpq, Pair[Element]]]] = {}

    def _terms(self, value: Element) -> list[tuple[fmpq, sp.Expr]]:
        """An element as a combination, over ℚ, of independent monomials."""
        terms = []
        for exponents, coefficient in value.top.terms():
            monomial = self.fraction(self.context.term(exp_vec=exponents), value.bottom)
            number, expr = self.to_sympy(monomial).as_coeff_Mul()
            terms.append((coefficient * QQ.convert(number), expr))
        return terms

    def _unit(self, base: sp.Expr, monomial: sp.Expr, multiple: fmpq, is_made: bool) -> fmpq:
        """The largest u for which all multiples of this monomial are whole multiples of u·monomial."""
        # A field keeps atan x, whose cosine is algebraic, and e^q, in which s² − e^{2q} has factors.
        is_kept = isinstance(monomial, _INVERSE_ANGLES) if base is sp.I else abs(multiple.p) <= _MAX_SPLIT
        old = self._units.get((base, monomial), fmpq(int(is_kept)))
        self._units[base, monomial] = new = QQ.content([old, multiple])
        if is_made and new != old:
            raise Restart
        return new

    def _power(self, base: sp.Expr, exponent: sp.Expr) -> Element:
        if exponent.is_Integer and base is not sp.E:
            return self.convert(base) ** int(exponent)
        result = self.one
        for multiple, monomial in self._terms(self.convert(exponent)):
            if base is sp.E:
                result *= self._exp(multiple, monomial)
            elif monomial == 1:
                result *= self._radical(self.convert(base), int(multiple.q)) ** int(multiple.p)
            else:
                for prime, times in primes_of(base) if base.is_Rational and base > 0 else [(base, 1)]:
                    result *= self._exponential(prime, multiple * times, monomial)
        return result

    def _exp(self, multiple: fmpq, monomial: sp.Expr) -> Element:
        factors = sp.Mul.make_args(monomial)
        if sp.I in factors:
            turn = self._turn(multiple, monomial / sp.I)
            return turn.real + turn.imag * self.convert(sp.I)
        logs = [factor for factor in factors if isinstance(factor, sp.log)]
        if len(logs) == 1:
            return self._power(logs[0].args[0], QQ.to_sympy(multiple) * monomial / logs[0])
        return self._exponential(sp.E, multiple, monomial)

    def _exponential(self, base: sp.Expr, multiple: fmpq, monomial: sp.Expr) -> Element:
        """Multiples that are far apart, as 0.567 and 10.1 are, get a generator each.

        As powers of one, they would be of a degree in the thousands, and so would every cancelled fraction.
        """
        family = self._exponentials.setdefault((base, monomial), [])
        steps = [step for step, _ in family]
        if (powers := _small_combination(multiple, steps, _MAX_SHARED_POWER)) is not None:
            return prod((generator**i for (_, generator), i in zip(family, powers)), start=self.one)
        if not family:
            size = self._unit(base, monomial, multiple, is_made=False)
        elif _are_near(multiple, steps[0], _MAX_SHARED_POWER):
            size = self._unit(base, monomial, multiple, is_made=True)
        else:
            size = abs(multiple)
        step = size if (steps or [multiple])[0] > 0 else -size  # so that e^{−aT} is not written 1/e^{aT}
        kind: Kind = "exponential" if base.is_positive else "opaque"
        is_rising = base is sp.E or (base.is_number and kind != "opaque" and base > 1)
        argument = self.convert(monomial) * step if is_rising else None
        family.append((step, self.adjoin(base ** (monomial * QQ.to_sympy(step)), kind, argument=argument)))
        if steps:
            unit = QQ.content([*steps, step])
            self.relate([(generator, family[0][1] ** int(abs(step / unit).p)) for step, generator in family])
        return family[-1][1] ** int((multiple / step).p)

    def _rotation(self, angle: Element) -> Pair[Element]:
        """The cosine and the sine."""
        result = Pair(self.one, self.zero)
        for multiple, monomial in self._terms(angle):
            result *= self._turn(multiple, monomial)
        return result

    def _turn(self, multiple: fmpq, monomial: sp.Expr) -> Pair[Element]:
        if monomial is sp.pi:
            parts = [f(QQ.to_sympy(multiple) * sp.pi) for f in (sp.cos, sp.sin)]
            if not any(part.has(sp.cos, sp.sin) for part in parts):
                return Pair(*map(self.convert, parts))
        family = self._rotations.setdefault(monomial, [])
        if family and not isinstance(monomial, _INVERSE_ANGLES) and self._is_apart(multiple, family):
            return self._far_turn(multiple, monomial, family)
        unit = self._unit(sp.I, monomial, multiple, is_made=bool(family))
        if not family:
            family.append((unit, self._first_turn(unit, monomial)))
        return _turned(family[0][1], multiple / unit)

    def _is_apart(self, multiple: fmpq, family: list[tuple[fmpq, Pair[Element]]]) -> bool:
        """Whether an angle is too far from the first of its family to be written in that one's cosine."""
        step, rotation = family[0]
        is_free = any(g.kind == "wave" and g.variable == rotation.real.top for g in self.generators)
        return is_free and not _are_near(multiple, step, _MAX_SHARED_TURNS)

    def _far_turn(
        self, multiple: fmpq, monomial: sp.Expr, family: list[tuple[fmpq, Pair[Element]]]
    ) -> Pair[Element]:
        """cos 100a gets a generator of its own, which only tests of equality write in cos a."""
        counts = _small_combination(multiple, [step for step, _ in family], _MAX_SHARED_TURNS)
        if counts is not None:
            return reduce(mul, (_turned(turn, fmpq(count)) for (_, turn), count in zip(family, counts)))
        family.append((abs(multiple), self._first_turn(abs(multiple), monomial)))
        unit, images = QQ.content(step for step, _ in family), []
        for step, turn in family:
            image = self._multiple_angle(family[0][1], step / unit)
            images += [(turn.real, image.real), (turn.imag, image.imag)]
        self.relate(images)
        return _turned(family[-1][1], multiple / abs(multiple))

    def _multiple_angle(self, turn: Pair[Element], times: fmpq) -> Pair[Element]:
        """By Chebyshev's polynomials, for a positive multiple."""
        count, cosine = _checked_multiple(times), turn.real.top
        (place,) = cosine.monoms()
        real, imag = (
            self.context.from_dict({tuple(i * e for e in place): c for i, c in enumerate(poly.coeffs()) if c})
            for poly in (fmpz_poly.chebyshev_t(count), fmpz_poly.chebyshev_u(count - 1))
        )
        return Pair(Element(self, real, self.unit), Element(self, imag * turn.imag.top, self.unit))

    def _first_turn(self, unit: fmpq, monomial: sp.Expr) -> Pair[Element]:
        """The cosine and the sine of unit·monomial, adjoined where they are new."""
        angle = monomial
        if isinstance(monomial, sp.arg):
            angle = sp.atan2(sp.im(monomial.args[0]), sp.re(monomial.args[0]))
        if isinstance(angle, sp.atan2) and unit == 1:
            y, x = map(self.convert, angle.args)
            length = self._radical(x * x + y * y, 2)
            return Pair(x / length, y / length)
        cosine, sine = sp.cos(angle * QQ.to_sympy(unit)), sp.sin(angle * QQ.to_sympy(unit))
        if angle is sp.pi:
            real = self._cosine_of_pi(unit)
            return Pair(real, self._sine_of_pi(unit, real, sine))
        if isinstance(cosine, sp.cos) and isinstance(sine, sp.sin):
            free = self.adjoin(cosine, "wave")
            return Pair(free, self.adjoin(sine, "wave", self.poly([free * free - 1, 0, 1])))
        return Pair(self.convert(cosine), self.convert(sine))

    def _sine_of_pi(self, multiple: fmpq, cosine: Element, meaning: sp.Expr) -> Element:
        p, q = int(multiple.p), int(multiple.q)
        if q % 2:
            poly = self.poly([cosine * cosine - 1, 0, 1])
            if self.algebraic == self.involved(cosine.top):  # the cosine alone never gives this sine
                return self.adjoin(meaning, "root", poly)
            return self._chosen_root(poly, meaning, "root")
        times = (q // 2 - p) * pow(p, -1, 2 * q) % (2 * q)  # the complement is this multiple of the angle
        return self.poly(fmpz_poly.chebyshev_t(times).coeffs())(cosine)

    def _cosine_of_pi(self, multiple: fmpq) -> Element:
        value = sp.cos(QQ.to_sympy(multiple) * sp.pi)
        if not value.has(sp.cos, sp.sin):
            return self.convert(value)
        order = int((multiple / 2).q)
        if order > 4 * MAX_RADICAL_DEGREE:
            raise LimitError(f"{value} has too high an algebraic degree. Give the angle as a parameter.")
        doubled = fmpz_poly.cos_minpoly(order).coeffs()
        return self._chosen_root(self.poly(c * 2**i for i, c in enumerate(doubled)), value, "root")


def _checked_multiple(times: fmpq) -> int:
    if abs(times) > MAX_ANGLE_MULTIPLE:
        raise LimitError(
            f"One angle is {abs(times)} times the angles' common measure, and the limit is "
            f"{MAX_ANGLE_MULTIPLE}. Name the angles as parameters."
        )
    return int(abs(times).p)


def _turned(rotation: Pair[Element], times: fmpq) -> Pair[Element]:
    """A rotation, made a whole number of times."""
    turned = rotation ** _checked_multiple(times)
    return turned if times >= 0 else turned.conjugate()


def _are_near(multiple: fmpq, step: fmpq, most: int) -> bool:
    ratio = multiple / step
    return bool(max(abs(ratio.p), ratio.q) <= most)


def _small_combination(multiple: fmpq, steps: list[fmpq], most: int) -> tuple[int, ...] | None:
    """Whole numbers of the steps that add up to the multiple, if a short search finds some."""
    for i, step in enumerate(steps):
        if (times := multiple / step).q == 1 and abs(times) <= most:
            return (0,) * i + (int(times.p),)
    reach = min(_SEARCH_REACH.get(len(steps), 0), most)
    for rest in product(sorted(range(-reach, reach + 1), key=abs), repeat=len(steps) - 1) if reach else ():
        first = (multiple - sum(i * step for i, step in zip(rest, steps[1:]))) / steps[0]
        if first.q == 1 and abs(first) <= reach:
            return (int(first.p), *rest)
    return None


def primes_of(number: sp.Rational) -> list[tuple[sp.Expr, int]]:
    """The factors of a positive rational, which stays whole if it is too long to factor."""
    if (exponents := surds.surd_of(fmpq(number.p, number.q))) is None:
        return [(number, 1)]
    return [(sp.Integer(prime), int(exponent.p)) for prime, exponent in exponents.items()]
