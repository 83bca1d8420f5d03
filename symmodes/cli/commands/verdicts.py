"""The commands that give a verdict on a system."""

from symmodes.cli.commands.running import derived
from symmodes.cli.options import Asking, Output, Parts, Source
from symmodes.cli.reports import Command, Report


def stability(source: Source, parts: Parts, parameters: Asking, output: Output) -> Report:
    """Asymptotic, marginal and BIBO stability, and its range.

    Example:
      symmodes stability "[0 1 0; 0 0 1; -K -2 -3]"
      symmodes stability "[1 0; 0 -2]" -B "[0; 1]" -C "[1 1]" --ask bibo
    """
    return derived(parameters.task("stability", source, parts), output)


def controllability(source: Source, parts: Parts, parameters: Asking, output: Output) -> Report:
    """Whether the system is controllable, or stabilisable.

    Example:
      symmodes controllability "[a 0; 0 -1]" -B "[b; 1]"
    """
    return derived(parameters.task("controllability", source, parts), output)


def observability(source: Source, parts: Parts, parameters: Asking, output: Output) -> Report:
    """Whether the system is observable, or detectable.

    Example:
      symmodes observability "[0 1; -2 -3]" -C "[1 1]"
    """
    return derived(parameters.task("observability", source, parts), output)


COMMANDS: list[Command] = [stability, controllability, observability]
