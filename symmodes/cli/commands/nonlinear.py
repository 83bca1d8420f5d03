"""The commands on nonlinear equations."""

from typing import Annotated

from symmodes.cli.commands.running import derived
from symmodes.cli.options import Asking, Output, source_argument, text_option
from symmodes.cli.reports import Command, Report

Equations = Annotated[
    object, source_argument("Equations as text, a file, or - for standard input.", "EQUATIONS", is_whole=True)
]
Given = Annotated[
    list[str] | None,
    text_option("--given", help="The value of an input or a state. Repeatable.", metavar="NAME=VALUE"),
]
Point = Annotated[
    list[str] | None,
    text_option("--at", help="The equilibrium, or a part of it. Repeatable.", metavar="NAME=VALUE"),
]


def equilibria(source: Equations, *, given: Given = None, parameters: Asking, output: Output) -> Report:
    """Every real equilibrium of equations that may be nonlinear.

    Example:
      symmodes equilibria "x' = x(3 - x - 2y); y' = y(2 - x - y)"
      symmodes equilibria "h' = u - 2sqrt(h)" --given u=4
    """
    return derived(parameters.task("equilibria", source, given=given or None), output)


def linearize(
    source: Equations, *, at: Point = None, given: Given = None, parameters: Asking, output: Output
) -> Report:
    """The linear system at an equilibrium, or at each one, and its stability.

    Example:
      symmodes linearize "theta'' = -4sin(theta) - theta' + u" --at theta=pi
      symmodes linearize "x[k+1] = 2.5x[k](1 - x[k])"
    """
    return derived(parameters.task("linearize", source, at=at or None, given=given or None), output)


COMMANDS: list[Command] = [equilibria, linearize]
