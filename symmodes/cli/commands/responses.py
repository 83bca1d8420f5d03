"""The commands on modes and responses."""

from typing import Annotated

import typer

from symmodes.cli.commands.running import derived, method_option
from symmodes.cli.options import (
    T0,
    X0,
    Asking,
    At,
    Digits,
    Output,
    Parts,
    Source,
    U,
    matrix_option,
)
from symmodes.cli.reports import Command, Report
from symmodes.errors import InputError
from symmodes.jobs.response import RESPONSE


def modes(source: Source, *, parts: Parts, x0: X0 = None, parameters: Asking, output: Output) -> Report:
    """The natural modes and the stability of a system.

    With --x0, also the free response mode by mode.

    Example:
      symmodes modes "[0 1; -5 -2]" -B "[0; 1]" -C "[1 0]" --x0 "[1; 0]"
      symmodes modes "[0 1; -k/m -c/m]" --assume "k, m, c positive" --ask damping
    """
    return derived(parameters.task("modes", source, parts, x0=x0), output)


def response(
    source: Source,
    *,
    parts: Parts,
    x0: X0 = None,
    u: U = None,
    t0: T0 = None,
    method: Annotated[str | None, method_option(RESPONSE)] = None,
    at: At = None,
    digits: Digits = None,
    impulse: Annotated[bool, typer.Option("--impulse", help="Give the impulse responses H and W.")] = False,
    reaches: Annotated[
        object,
        matrix_option("--reaches", help="Find the x0 that leads to this state at --at.", metavar="VECTOR"),
    ] = None,
    gives: Annotated[
        object, matrix_option("--gives", help="Find the x0 that gives this output.", metavar="SIGNAL")
    ] = None,
    parameters: Asking,
    output: Output,
) -> Report:
    """State and output: free, forced, transient and steady.

    --x0 steady starts with no transient, and --x0 general gives the general solution. With --t0 -oo the
    input has acted for ever.

    Example:
      symmodes response "[-2 1; 0 -2]" -B "[0; 4]" -C "[-1 1]" -u t
      symmodes response "[0 1; -2 -3]" -B "[0; 1]" -C "[1 0]" -u "sin(2t)" --ask y_steady
      symmodes response "[0 1; -2 -3]" -B "[0; 1]" --impulse
      symmodes response "[1 1; 0 2]" --discrete --reaches "[7; 8]" --at 3
      symmodes response "[0 1; -2 -3]" -C "[1 0]" --gives "3e^(-t) - e^(-2t)"
    """
    job, options = "response", {"x0": x0, "u": u, "t0": t0, "method": method, "at": at, "digits": digits}
    unused = {"--x0": x0, "--t0": t0, "--method": method}
    if impulse:
        job = "impulse"
        _refuse("--impulse", {**unused, "-u": u, "--reaches": reaches, "--gives": gives})
    elif gives is not None:
        job = "initial_state"
        _refuse("--gives", {**unused, "--reaches": reaches, "--at": at, "--digits": digits})
    elif reaches is not None:
        job = "initial_state"
        _refuse("--reaches", {**unused, "--digits": digits})
        if at is None:
            raise InputError("--reaches needs the time at which that state is reached. Add --at.")
    elif "reversible" in (parameters.ask or ()):
        job = "initial_state"
        _refuse("--ask reversible", {**unused, "--at": at, "--digits": digits})
    return derived(parameters.task(job, source, parts, x=reaches, y=gives, **options), output)


def _refuse(option: str, others: dict[str, object]) -> None:
    for name, value in others.items():
        if value is not None:
            raise InputError(f"{name} has no meaning with {option}. Leave one of them out.")


COMMANDS: list[Command] = [modes, response]
