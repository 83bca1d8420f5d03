"""A complex amplitude as a size and an angle."""

from __future__ import annotations

from dataclasses import dataclass

import sympy as sp

from symmodes.algebra.cases.boundaries import tidy
from symmodes.algebra.cases.setting import Setting
from symmodes.algebra.certified import balls
from symmodes.algebra.expr import build
from symmodes.algebra.expr.symbols import Root, unaliased
from symmodes.algebra.zero.decimals import decimal
from symmodes.trace.display import DIGITS
from symmodes.trace.formulas import DEGREE, Formula
from symmodes.trace.glossary import approximately, has_long_number
from symmodes.trace.recorder import claim, times
from symmodes.trace.steps import Claim

_MAX_SHORT_OPERATIONS = 9
_MAX_TURNED_OPERATIONS = 30


@dataclass(frozen=True)
class Polar:
    """size·e^{j·angle}. With parameters the size may be negative, where its sign is not known."""

    size: sp.Expr
    angle: sp.Expr

    @property
    def is_constant(self) -> bool:
        return balls.is_constant(self.size) and balls.is_constant(self.angle)

    @property
    def is_short(self) -> bool:
        """Whether a reader would copy both exactly."""
        return is_short(self.size) and is_short(self.angle)

    @property
    def is_plain(self) -> bool:
        """Whether decimals would add nothing."""
        return bool(self.size.is_Rational and (self.angle.is_Integer or is_plain_turn(self.angle)))

    def rounded(self) -> Polar:
        """In decimals, but for a whole size and an angle that is a fraction of π."""
        size = self.size if self.size.is_Integer and is_short(self.size) else decimal(self.size, DIGITS)
        return Polar(
            size,
            self.angle if self.angle.is_Integer or is_plain_turn(self.angle) else decimal(self.angle, DIGITS),
        )


def is_plain_turn(angle: sp.Expr) -> bool:
    return angle == 0 or angle.as_coeff_Mul()[1] is sp.pi


def is_short(expr: sp.Expr) -> bool:
    if is_opaque(expr) or has_long_number([expr], beside_decimals=True):
        return False
    return bool(sp.count_ops(expr) <= _MAX_SHORT_OPERATIONS)


def is_opaque(expr: sp.Expr) -> bool:
    """Whether it holds a number such as cos 0.3, whose size a reader cannot see."""
    return bool(expr.has(sp.cos, sp.sin, sp.log, sp.RootSum, Root))


def polar(real: sp.Expr, imag: sp.Expr, setting: Setting) -> Polar:
    """Of a number that is not zero."""
    real, imag = unaliased(real), unaliased(imag)
    if turned := _turned_back(real, imag, setting):
        return turned
    if balls.is_constant(real) and balls.is_constant(imag):
        return _of_constant(real, imag)
    if real == 0 or imag == 0:
        size, angle = (real, sp.S.Zero) if imag == 0 else (imag, sp.pi / 2)
        if setting.facts.signs(size) <= {-1, 0}:
            return Polar(-size, sp.pi if imag == 0 else -angle)
        return Polar(size, angle)
    field = setting.field([real, imag])
    x, y = field.convert(real), field.convert(imag)
    common = field.content([x, y])
    signs = field.signs(common)
    if signs <= {-1, 0} or (-1 in signs and field.signs(x / common) <= {-1, 0}):
        common = -common
    x, y = x / common, y / common
    square = x**2 + y**2
    root = sp.sqrt(
        min(field.to_sympy(square), field.to_sympy(x) ** 2 + field.to_sympy(y) ** 2, key=sp.count_ops)
    )
    size = min(field.to_sympy(common) * root, field.to_sympy(common * square) / root, key=sp.count_ops)
    if field.signs(x) == {1}:
        return Polar(size, sp.atan(field.to_sympy(y / x)))
    return Polar(size, sp.atan2(field.to_sympy(y), field.to_sympy(x), evaluate=False))


def _turned_back(real: sp.Expr, imag: sp.Expr, setting: Setting) -> Polar | None:
    """Of a plain number times e^{±jθ}, as an input with the phase θ gives it. The angle keeps θ in sight."""
    angles = {wave.args[0] for part in (real, imag) for wave in part.atoms(sp.cos, sp.sin)}
    if len(angles) != 1 or sp.count_ops(real) > _MAX_TURNED_OPERATIONS:
        return None
    (angle,) = angles
    field = setting.field([real, imag, sp.cos(angle), sp.sin(angle)])
    x, y, cosine, sine = map(field.convert, (real, imag, sp.cos(angle), sp.sin(angle)))
    for side in (1, -1):
        plain = [field.to_sympy(z) for z in (x * cosine + y * sine * side, y * cosine - x * sine * side)]
        if not any(map(is_opaque, plain)):
            value = polar(plain[0], plain[1], setting)
            whole = value.angle + side * angle
            # A number stays between −π and π, where the angle of a complex number is taken.
            if not balls.is_constant(whole) or balls.sign(sp.pi - whole) == balls.sign(sp.pi + whole) == 1:
                return Polar(value.size, whole)
    return None


def root_of_squares(x: sp.Expr, y: sp.Expr) -> sp.Expr:
    """√(x² + y²) as it stands, for long numbers, whose signs SymPy would otherwise work out."""
    squares = (build.bare(sp.Pow, each, sp.Integer(2)) for each in (x, y))
    return build.bare(sp.Pow, build.bare(sp.Add, *squares), sp.S.Half)


def _of_constant(real: sp.Expr, imag: sp.Expr) -> Polar:
    if imag == 0:
        return Polar(real, sp.S.Zero) if balls.sign(real) > 0 else Polar(-real, sp.pi)
    if real == 0:
        return Polar(imag * balls.sign(imag), sp.pi / 2 * balls.sign(imag))
    if not (is_short(real) and is_short(imag)):
        return Polar(root_of_squares(real, imag), sp.atan2(imag, real, evaluate=False))
    across, up = balls.sign(real), balls.sign(imag)
    slopes = (tidy(across * up * imag / real), 1 / tidy(across * up * real / imag))
    acute = sp.atan(min(slopes, key=sp.count_ops))
    return Polar(sp.sqrt(tidy(real**2 + imag**2)), up * (acute if across > 0 else sp.pi - acute))


def size_claim(name: Formula, size: sp.Expr) -> Claim:
    """name = size ≈ decimal, without an exact form that is long."""
    exact = [size] if is_short(size) or not balls.is_constant(size) else []
    return claim(name, *exact, *(approximately(size, DIGITS) if exact else ("≈", decimal(size, DIGITS))))


def angle_claim(name: Formula, angle: sp.Expr) -> Claim:
    """name = angle ≈ its decimal in radians ≈ that in degrees."""
    if angle == 0 or not balls.is_constant(angle):
        return claim(name, angle)
    if is_plain_turn(angle):
        return claim(name, angle, times(angle * 180 / sp.pi, DEGREE))
    degrees = build.bare(sp.Mul, 180 / sp.pi, angle)
    exact = [angle] if is_short(angle) else []
    in_degrees = times(decimal(degrees, DIGITS), DEGREE)
    return claim(name, *exact, "≈", decimal(angle, DIGITS), "≈", in_degrees)
