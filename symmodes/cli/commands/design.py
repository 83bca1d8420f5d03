"""The commands that design a gain, and those of Lyapunov's equation."""

from typing import Annotated

from symmodes.cli.commands.running import derived, method_option
from symmodes.cli.options import Asking, Output, Parts, Source, matrix_option, text_option
from symmodes.cli.reports import Command, Report
from symmodes.jobs.observer import OBSERVER
from symmodes.jobs.place import PLACE

Poles = Annotated[
    str,
    text_option(
        "--poles", help='A list such as "-1, -2 ± 3j", a polynomial in s or z, or deadbeat.', metavar="POLES"
    ),
]


def place(
    source: Source,
    *,
    parts: Parts,
    poles: Poles,
    method: Annotated[str | None, method_option(PLACE)] = None,
    parameters: Asking,
    output: Output,
) -> Report:
    """The state feedback u = -Kx that gives chosen poles.

    Example:
      symmodes place "[0 1; 2 -1]" -B "[0; 1]" --poles "-2+j, -2-j"
      symmodes place "[0 1; 0 0]" -B "[0; 1]" --poles "s^2 + 2*zeta*w*s + w^2"
    """
    return derived(parameters.task("place", source, parts, poles=poles, method=method), output)


def observer(
    source: Source,
    *,
    parts: Parts,
    poles: Poles,
    method: Annotated[str | None, method_option(OBSERVER)] = None,
    parameters: Asking,
    output: Output,
) -> Report:
    """An observer with chosen poles, of full or reduced order.

    Example:
      symmodes observer "[0 1; -2 -3]" -B "[0; 1]" -C "[1 0]" --poles "-5, -6"
      symmodes observer "[0 1; -2 -3]" -B "[0; 1]" -C "[1 0]" --poles "-5"
    """
    return derived(parameters.task("observer", source, parts, poles=poles, method=method), output)


def lyapunov(
    source: Source,
    *,
    parts: Parts,
    Q: Annotated[str | None, matrix_option("-Q", help="The right side is -Q; I by default.")] = None,
    P: Annotated[str | None, matrix_option("-P", help="A candidate, for which Q is found.")] = None,
    parameters: Asking,
    output: Output,
) -> Report:
    """Lyapunov's equation, and what it proves.

    Example:
      symmodes lyapunov "[0 1; -2 -3]"
      symmodes lyapunov "[0 1; -1 -1]" -P "[1 0; 0 1]"
    """
    return derived(parameters.task("lyapunov", source, parts, Q=Q, P=P), output)


def gramians(source: Source, parts: Parts, parameters: Asking, output: Output) -> Report:
    """The controllability and observability Gramians.

    Example:
      symmodes gramians "[0 1; -2 -3]" -B "[0; 1]" -C "[1 0]"
    """
    return derived(parameters.task("gramians", source, parts), output)


COMMANDS: list[Command] = [place, observer, lyapunov, gramians]
