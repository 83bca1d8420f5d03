"""Opens the first pickles, which name modules that have moved since.

`symmodes/__init__.py` puts `OldModules` last among Python's finders, so it is asked only for a module
that does not exist.
"""

from __future__ import annotations

from importlib.machinery import ModuleSpec
from types import ModuleType

_PACKAGES = ("symmodes.systems", "symmodes.teaching")
_MODULES = (
    "algebra.symbols", "api.outcome", "api.problem", "api.modes", "api.responses",
    "api.structure", "spectral.jordan", "systems.kalman", "systems.mode_traits", "systems.transfer",
    "teaching.verdict",
)  # fmt: skip


class OldModules:
    """Finds and loads each old module as one that looks its names up in their new homes."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if name in _PACKAGES or (name.startswith("symmodes.") and name.partition(".")[2] in _MODULES):
            return ModuleSpec(name, self, is_package=name in _PACKAGES)  # type: ignore[arg-type]
        return None

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__getattr__"] = _moved


def _moved(name: str) -> object:
    from symmodes.api import public
    from symmodes.api.storing import FirstProblem, solved_again
    from symmodes.api.system import StaticGain

    inner = {"Problem": FirstProblem, "_Gain": StaticGain, "_solved_again": solved_again}
    if name in inner:
        return inner[name]
    if name.startswith("_"):
        raise AttributeError(name)
    return getattr(public, name)
