"""The commands on one square matrix."""

from typing import Annotated

import typer

from symmodes.cli.commands.running import derived, method_option
from symmodes.cli.options import (
    Asking,
    At,
    Digits,
    Output,
    Source,
)
from symmodes.cli.reports import Command, Report
from symmodes.jobs.transition import EXPM, POWER


def poly(source: Source, parameters: Asking, output: Output) -> Report:
    """Characteristic and minimal polynomials, and eigenvalues.

    Example:
      symmodes poly "[2 1 0; 0 2 0; 0 0 2]"
    """
    return derived(parameters.task("poly", source), output)


def jordan(
    source: Source,
    *,
    real: Annotated[bool, typer.Option("--real", help="Give a complex pair a real block.")] = False,
    parameters: Asking,
    output: Output,
) -> Report:
    """The Jordan form J and a modal matrix V, with A V = V J.

    Example:
      symmodes jordan "[1 1; -1 3]"
      symmodes jordan "[0 1; -5 -2]" --real
    """
    return derived(parameters.task("jordan", source, real=real), output)


def expm(
    source: Source,
    *,
    method: Annotated[str | None, method_option(EXPM)] = None,
    at: At = None,
    digits: Digits = None,
    parameters: Asking,
    output: Output,
) -> Report:
    """The matrix exponential e^(At).

    Example:
      symmodes expm "[0 1; -2 -3]" --method laplace
      symmodes expm "[0 1; -k 0]" --assume "k > 0" -o spring.html
    """
    return derived(parameters.task("expm", source, method=method, at=at, digits=digits), output)


def power(
    source: Source,
    *,
    method: Annotated[str | None, method_option(POWER)] = None,
    at: At = None,
    digits: Digits = None,
    parameters: Asking,
    output: Output,
) -> Report:
    """The matrix power A^k, from k = 0 on.

    Example:
      symmodes power "[1 1; 1 0]" --at 10
    """
    return derived(parameters.task("power", source, method=method, at=at, digits=digits), output)


COMMANDS: list[Command] = [poly, jordan, expm, power]
