"""All that `import symmodes` gives, but for the errors. It is loaded when a name is first used."""

from symmodes.algebra.expr.symbols import Root, k, s, t, z
from symmodes.api.derivation import Derivation
from symmodes.api.generating import Exercise, generate
from symmodes.api.matrices import charpoly, expm, funm, jordan, minpoly, poly, power, resolvent
from symmodes.api.nonlinear import equilibria, linearize
from symmodes.api.results.base import Result
from symmodes.api.results.closed_form import ClosedForm
from symmodes.api.results.lyapunov import GramiansResult, LyapunovResult
from symmodes.api.results.matrices import (
    FunctionResult,
    JordanResult,
    PolynomialResult,
    PolyResult,
    ResolventResult,
    TransitionResult,
)
from symmodes.api.results.modes import ModesResult, Share
from symmodes.api.results.nonlinear import EquilibriaResult
from symmodes.api.results.responses import ImpulseResult, InitialStateResult, ResponseResult
from symmodes.api.results.transfer import TransferResult
from symmodes.api.results.verdicts import ControllabilityResult, ObservabilityResult, StabilityResult
from symmodes.api.system import (
    DiscretizeResult,
    KalmanResult,
    LinearizeResult,
    ObserverResult,
    PlaceResult,
    RealizeResult,
    System,
    TransformResult,
)
from symmodes.jobs.kalman.solution import BlockSizes
from symmodes.jobs.modes.traits import Mode
from symmodes.jobs.transfer.solution import CancelledMode
from symmodes.marking.verdict import Verdict
from symmodes.spectral.eigenvalues import Eigenvalue

__all__ = [
    "BlockSizes", "CancelledMode", "ClosedForm", "ControllabilityResult", "Derivation", "DiscretizeResult",
    "Eigenvalue", "EquilibriaResult", "Exercise", "FunctionResult", "GramiansResult", "ImpulseResult",
    "InitialStateResult", "JordanResult", "KalmanResult", "LinearizeResult", "LyapunovResult", "Mode",
    "ModesResult", "ObservabilityResult", "ObserverResult", "PlaceResult", "PolyResult", "PolynomialResult",
    "RealizeResult", "ResolventResult", "ResponseResult", "Result", "Root", "Share", "StabilityResult",
    "System", "TransferResult", "TransformResult", "TransitionResult", "Verdict", "charpoly", "equilibria",
    "expm", "funm", "generate", "jordan", "k", "linearize", "minpoly", "poly", "power", "resolvent", "s", "t",
    "z",
]  # fmt: skip

# A pickle names a class by its module. The public one stays, wherever the class may move.
for _name in __all__:
    if isinstance(globals()[_name], type):
        globals()[_name].__module__ = "symmodes"
