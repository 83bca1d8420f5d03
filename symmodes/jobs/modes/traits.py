"""One mode: its functions, its kind and behaviour, and the numbers that describe it."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import sympy as sp

from symmodes.algebra.cases.facts import Facts
from symmodes.algebra.certified import balls
from symmodes.algebra.expr.symbols import Alias, is_discrete, unaliased
from symmodes.algebra.linear.fields import Signs
from symmodes.algebra.modal.expressions import mode_function, mode_functions
from symmodes.algebra.modal.poles import NamedPole, Pole, QuadraticPole, split_square_root
from symmodes.spectral.rank_tests import RankTest
from symmodes.spectral.spectrum import Eigenspace
from symmodes.spectral.stability.families import INSIDE, ON_BOUNDARY, Place, cartesian, growing_signs

Kind = Literal["aperiodic", "pseudoperiodic", "alternating", "deadbeat"]
Behaviour = Literal["convergent", "divergent", "constant", "periodic"]

_ZERO, _ONE = sp.S.Zero, sp.S.One


@dataclass(frozen=True)
class Mode:
    """A real eigenvalue or a conjugate pair, given by its upper member.

    Each eigenvalue is a mode of its own in a complex problem, and where it is a root of a cubic or worse
    in the parameters. A field is None where it does not apply, or depends on the parameters.

    `behaviour` is that of the fastest-growing of the `functions`. A real λ ≠ 0 has the `time_constant`
    −1/λ, which is negative if it diverges. A pair α ± jω has the `natural_frequency` |λ|, the `damping`
    −α/|λ| and the `period` 2π/ω. In discrete time ln λ takes the place of λ, so times are counted in
    steps and frequencies in radians per step; an alternating mode has −1/ln|λ| and the period 2.

    `excitable` and `observable` are the PBH rank tests. `impulse_functions` are those of the functions
    that survive in the impulse response W. Without B, it and `excitable` are None.
    """

    eigenvalue: sp.Expr
    kind: Kind | None
    behaviour: Behaviour | None
    functions: tuple[sp.Expr, ...]
    time_constant: sp.Expr | None
    natural_frequency: sp.Expr | None
    damping: sp.Expr | None
    period: sp.Expr | None
    excitable: bool | None
    observable: bool
    impulse_functions: tuple[sp.Expr, ...] | None
    name: str | None = None
    """What the problem calls it, such as "phugoid"."""


@dataclass(frozen=True)
class Coupling:
    """How the roots of a factor meet the input and the output. `surviving` is their order as poles of W."""

    excitation: RankTest | None
    observation: RankTest
    surviving: int | None

    @property
    def is_excitable(self) -> bool | None:
        return None if self.excitation is None else self.excitation.passes

    @property
    def is_full(self) -> bool:
        """Whether both tests pass."""
        return bool(self.is_excitable) and self.observation.passes


def damping_ratio(decay: sp.Expr, frequency: sp.Expr, facts: Facts) -> sp.Expr:
    """decay/frequency, as a textbook writes it."""
    if (not decay.has(sp.Add) and not frequency.free_symbols) or decay.is_Symbol:
        return decay / frequency
    if isinstance(decay.as_coeff_Mul()[1], sp.Number | Alias | sp.re):  # nothing to tidy
        return decay / frequency
    top, bottom = sp.fraction(sp.together(decay))
    scale, root = frequency.as_coeff_Mul()
    if root.is_Pow and root.exp is sp.S.Half and root.free_symbols and bottom.free_symbols:
        number, size = bottom.as_coeff_Mul()
        inside = sp.factor(root.base * size**2)
        if facts.signs(size) == {1} and sp.denom(inside) == 1:  # m√(k/m) is √(km)
            return top / (number * scale * sp.sqrt(inside))
    return sp.factor_terms(decay) / frequency


@dataclass(frozen=True, eq=False)
class Traits:
    """Describes a mode in the names that its pole was given."""

    space: Eigenspace
    pole: Pole
    place: Place
    coupling: Coupling
    facts: Facts
    time: sp.Symbol
    name: str | None = None

    @property
    def discrete(self) -> bool:
        return is_discrete(self.time)

    @property
    def is_anonymous(self) -> bool:
        """Whether it is a root of a cubic or worse in the parameters, of which we cannot say which."""
        return self.pole.is_named and not balls.is_constant(self.pole.value)

    @property
    def is_on_boundary(self) -> bool:
        return self.place.growth == ON_BOUNDARY

    @property
    def oscillates(self) -> bool:
        return self.place.is_real is False

    @property
    def kind(self) -> Kind | None:
        if not self.place.is_real:
            return "pseudoperiodic" if self.oscillates else None
        kinds: dict[int, Kind] = {1: "aperiodic", -1: "alternating", 0: "deadbeat"}
        if not self.discrete:
            return "aperiodic"
        return kinds[min(self.place.sign)] if len(self.place.sign) == 1 else None

    @property
    def behaviour(self) -> Behaviour | None:
        if self.place.growth <= growing_signs(self.space):
            return "divergent"
        if self.is_on_boundary and self.kind:
            return "constant" if self.kind == "aperiodic" else "periodic"
        return "convergent" if self.place.growth == INSIDE else None

    def _size(self, value: sp.Expr, signs: Signs | None = None) -> sp.Expr:
        """The absolute value of a real expression, whose `signs` may be known already."""
        signs = signs or self.facts.signs(value)
        if -1 not in signs:
            return value
        return sp.Abs(value) if 1 in signs else -value

    @cached_property
    def real(self) -> sp.Expr:
        return _ZERO if self.is_on_boundary and not self.discrete else self._cartesian[0]

    @cached_property
    def _cartesian(self) -> tuple[sp.Expr, sp.Expr]:
        if self.pole.is_named and not self.pole.pair and self.oscillates:
            return sp.re(self.pole.value, evaluate=False), sp.im(self.pole.value, evaluate=False)
        return cartesian(self.pole)

    @cached_property
    def frequency(self) -> sp.Expr:
        """|Im λ|."""
        imag = self._cartesian[1]
        if self.pole.pair and not isinstance(self.pole, QuadraticPole):
            return imag
        if isinstance(self.pole, QuadraticPole) and self.pole.pair:
            return self._size(self.pole.extension.base.to_sympy(self.pole.scale)) * self.pole.radical
        return self._size(imag) if self.space.degree == 1 else sp.Abs(imag, evaluate=False)

    @property
    def eigenvalue(self) -> sp.Expr:
        is_upper = self.pole.is_named or not self.pole.pair
        return self.pole.value if is_upper else self.pole.real + sp.I * self.frequency

    @cached_property
    def modulus(self) -> sp.Expr:
        pole, field = self.pole, self.pole.extension.base
        if self.is_on_boundary:
            return _ONE if self.discrete else self.frequency
        if self.place.is_real:
            return self._size(pole.value, self.place.sign)
        if isinstance(pole, QuadraticPole) and pole.pair:
            scale, radical, _ = split_square_root(field, self.space.factor[0])
            return self._size(field.to_sympy(scale)) * radical
        if pole.is_named and pole.pair:
            return pole.polar[0] if self.discrete else sp.sqrt(pole.real**2 + pole.imag**2)
        if pole.is_named or not (pole.pair or self.space.degree == 1):
            return sp.Abs(pole.value, evaluate=False)
        return sp.sqrt(sp.expand(self.real**2 + self.frequency**2))

    @cached_property
    def angle(self) -> sp.Expr:
        """|arg λ|, between 0 and π. The angle that a pole is written with may be any alias of it."""
        if self.pole.pair:
            size, angle = self.pole.polar
            if isinstance(self.pole, NamedPole) or unaliased(angle).has(sp.atan):
                return angle
            if all(self.facts.signs(x) == {1} for x in (size, angle, sp.pi - angle)):
                return angle
        return sp.acos(self.real / self.modulus, evaluate=not self.pole.is_named)

    @cached_property
    def decay(self) -> sp.Expr:
        """−Re λ, or −ln|λ|."""
        if not self.discrete:
            return -self.real
        return (
            -self.modulus.exp if isinstance(self.modulus, sp.exp) else -sp.log(self.modulus, evaluate=False)
        )

    @cached_property
    def time_constant(self) -> sp.Expr | None:
        if not self.place.is_real or self.is_on_boundary or self.kind == "deadbeat":
            return None
        if self.discrete:
            return 1 / self.decay
        if self.pole.is_named:
            return -1 / self.pole.value
        if not balls.is_constant(self.pole.value):  # the field would rationalise, and so add a divisor
            return 1 / self.decay
        return self.pole.at((-1 / self.pole.extension.root).coordinates)

    @cached_property
    def natural_frequency(self) -> sp.Expr | None:
        if not self.oscillates:
            return None
        if not self.discrete:
            return self.modulus
        return self.angle if self.is_on_boundary else sp.sqrt(self.decay**2 + self.angle**2)

    @cached_property
    def damping(self) -> sp.Expr | None:
        if self.natural_frequency is None:
            return None
        if self.is_on_boundary:
            return _ZERO
        if self.discrete:
            return self.decay / self.natural_frequency
        is_in_letters = isinstance(self.pole, QuadraticPole) and self.pole.extension.base.parameters
        decay = unaliased(self.decay) if is_in_letters else self.decay
        return damping_ratio(decay, self.natural_frequency, self.facts)

    @property
    def period(self) -> sp.Expr | None:
        if self.oscillates:
            return 2 * sp.pi / (self.angle if self.discrete else self.frequency)
        return sp.Integer(2) if self.kind == "alternating" else None

    def waves(self, order: int) -> tuple[sp.Expr, sp.Expr, sp.Expr]:
        """A pair's functions of this order are envelope·cos(rate·time) and the same with a sine."""
        size, rate = self.pole.polar if self.discrete else (self.pole.real, self.pole.imag)
        if self.is_on_boundary and self.pole.is_named:
            size = _ONE if self.discrete else _ZERO
        return mode_function(size, order, self.time), rate, self.time - order if self.discrete else self.time

    def functions_of_order(self, order: int) -> tuple[sp.Expr, ...]:
        if not self.pole.pair:
            return mode_functions(self.pole, order, self.time)[:1]
        envelope, rate, time = self.waves(order)
        may_simplify = time.is_Symbol and not isinstance(rate, Alias)
        return tuple(envelope * wave(rate * time, evaluate=may_simplify) for wave in (sp.cos, sp.sin))

    def functions(self, count: int) -> tuple[sp.Expr, ...]:
        """Those of the lowest orders."""
        return tuple(function for order in range(count) for function in self.functions_of_order(order))

    def mode(self) -> Mode:
        surviving = self.coupling.surviving
        return Mode(
            self.eigenvalue, self.kind, self.behaviour, self.functions(self.space.index),
            self.time_constant, self.natural_frequency, self.damping, self.period,
            self.coupling.is_excitable, self.coupling.observation.passes,
            None if surviving is None else self.functions(surviving), self.name,
        )  # fmt: skip
