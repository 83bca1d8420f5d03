"""The commands that give a system in another form."""

from typing import Annotated, Any

from symmodes.cli.commands.running import derived
from symmodes.cli.options import (
    Asking,
    Output,
    Parts,
    Source,
    matrix_option,
    text_option,
)
from symmodes.cli.reports import Command, Report


def transfer(source: Source, parts: Parts, parameters: Asking, output: Output) -> Report:
    """The transfer matrix, with its poles and zeros.

    Example:
      symmodes transfer "[0 1; -2 -3]" -B "[0; 1]" -C "[1 1]"
    """
    return derived(parameters.task("transfer", source, parts), output)


def transform(
    source: Source,
    *,
    parts: Parts,
    P: Annotated[Any, matrix_option("-P", help="The change of coordinates x = P z.")] = None,
    to: Annotated[str | None, text_option("--to", help="diagonal, real or jordan.", metavar="FORM")] = None,
    parameters: Asking,
    output: Output,
) -> Report:
    """The system in other coordinates.

    Example:
      symmodes transform "[0 1; -2 -3]" -B "[0; 1]" -P "[1 1; 0 1]"
      symmodes transform "[0 1; -2 -3]" -B "[0; 1]" --to diagonal
    """
    return derived(parameters.task("transform", source, parts, P=P, to=to), output)


def discretize(
    source: Source,
    *,
    parts: Parts,
    T: Annotated[str, text_option("-T", "--period", help="The sampling period.", metavar="PERIOD")],
    parameters: Asking,
    output: Output,
) -> Report:
    """The system sampled with a zero-order hold.

    Example:
      symmodes discretize "[0 1; 0 -1]" -B "[0; 1]" -T 0.1
    """
    return derived(parameters.task("discretize", source, parts, T=T), output)


def kalman(source: Source, parts: Parts, parameters: Asking, output: Output) -> Report:
    """The Kalman decomposition and a minimal realisation.

    Example:
      symmodes kalman "[-1 0; 0 -2]" -B "[1; 0]" -C "[1 1]"
    """
    return derived(parameters.task("kalman", source, parts), output)


COMMANDS: list[Command] = [transfer, transform, discretize, kalman]
