"""Solve linear state-space systems exactly, and show the work.

>>> import symmodes as sm
>>> sm.expm("[0 1; -2 -3]").to_sympy()[0, 1]
exp(-t) - exp(-2*t)
"""

from importlib import import_module

from symmodes.errors import InputError, LimitError, SymmodesError, VerificationError

__version__ = "0.1.0"

TYPE_CHECKING = False
if TYPE_CHECKING:
    from symmodes.algebra.expr.symbols import k, s, t, z
    from symmodes.api.generating import generate
    from symmodes.api.matrices import charpoly, expm, jordan, minpoly, poly, power
    from symmodes.api.results.closed_form import ClosedForm
    from symmodes.api.system import System

__all__ = [
    "ClosedForm", "InputError", "LimitError", "SymmodesError", "System", "VerificationError",
    "charpoly", "expm", "generate", "jordan", "k", "minpoly", "poly", "power", "s", "t", "z",
]  # fmt: skip

# Names load on first use, so that `symmodes --help` does not wait for SymPy.
_HOMES = {
    **dict.fromkeys(["k", "s", "t", "z"], "algebra.expr.symbols"),
    **dict.fromkeys(["charpoly", "expm", "jordan", "minpoly", "poly", "power"], "api.matrices"),
    "ClosedForm": "api.results.closed_form",
    "System": "api.system",
    "generate": "api.generating",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    value = globals()[name] = getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
    return value


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
