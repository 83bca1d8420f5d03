"""Solve linear state-space systems exactly, and show the work.

>>> import symmodes as sm
>>> sm.expm("[0 1; -2 -3]").to_sympy()[0, 1]
exp(-t) - exp(-2*t)
"""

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
    "ClosedForm",
    "InputError",
    "LimitError",
    "SymmodesError",
    "System",
    "VerificationError",
    "charpoly",
    "equilibria",
    "expm",
    "funm",
    "generate",
    "jordan",
    "k",
    "linearize",
    "minpoly",
    "poly",
    "power",
    "resolvent",
    "s",
    "t",
    "z",
]  # fmt: skip


def __getattr__(name: str) -> object:
    """Names load on first use, so that `symmodes --help` does not wait for SymPy."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from symmodes.algebra.expr import symbols
    from symmodes.api import generating, matrices, nonlinear, system

    for module in (matrices, system, nonlinear, generating, symbols):
        if hasattr(module, name):
            globals()[name] = getattr(module, name)
            return globals()[name]
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
