"""The name that a textbook gives to a parameter case of a system of order 2."""

from __future__ import annotations

from symmodes.spectral.spectrum import Spectrum


def regime(spectrum: Spectrum, discrete: bool) -> str | None:
    """What kind of eigenvalues the case has; in terms of damping where it is a stable oscillator."""
    if spectrum.order != 2 or not spectrum.field.is_real:
        return None
    poly, signs = spectrum.characteristic, spectrum.field.signs
    spread = signs(poly[1] ** 2 - 4 * poly[0])
    if len(spread) > 1:
        return None
    is_damped = not discrete and -1 not in signs(poly[1]) and signs(poly[0]) == {1}
    if is_damped and not poly[1]:
        return "undamped"
    (sign,) = spread
    if is_damped:
        return {-1: "underdamped", 0: "critically damped", 1: "overdamped"}[sign]
    return {-1: "a complex pair", 0: "a double eigenvalue", 1: "distinct real eigenvalues"}[sign]
