"""The commands that carry out one job on one system."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from symmodes.cli.caveats import idle_assumptions
from symmodes.cli.documents import document
from symmodes.cli.options import (
    T0,
    X0,
    At,
    Digits,
    Output,
    Parameters,
    Parts,
    Source,
    U,
    matrix_option,
    text_option,
)
from symmodes.cli.reports import Report
from symmodes.errors import InputError

if TYPE_CHECKING:
    from symmodes.reading import Task


def _method(*methods: str) -> Any:
    return typer.Option(
        metavar="NAME",
        help=f"{', '.join(methods[:-1])} or {methods[-1]}; by default, what suits the problem.",
        autocompletion=lambda: list(methods),
        show_default=False,
    )


def _derived(task: "Task", output: Output) -> Report:
    from symmodes.api.tasks import Work

    work = Work(task)
    section = work.section(exact=output.exact, with_steps=output.steps != "none")
    return document(section, output, work.data).noting(idle_assumptions(task, work))


def poly(source: Source, parameters: Parameters, output: Output) -> Report:
    """Characteristic and minimal polynomials, and eigenvalues.

    Example:
      symmodes poly "[2 1 0; 0 2 0; 0 0 2]"
    """
    return _derived(parameters.task("poly", source), output)


def jordan(
    source: Source,
    *,
    real: Annotated[bool, typer.Option("--real", help="Give a complex pair a real block.")] = False,
    parameters: Parameters,
    output: Output,
) -> Report:
    """The Jordan form J and a modal matrix V, with A V = V J.

    Example:
      symmodes jordan "[1 1; -1 3]"
      symmodes jordan "[0 1; -5 -2]" --real
    """
    return _derived(parameters.task("jordan", source, real=real), output)


def expm(
    source: Source,
    *,
    method: Annotated[str | None, _method("jordan", "sylvester", "laplace", "series")] = None,
    at: At = None,
    digits: Digits = None,
    parameters: Parameters,
    output: Output,
) -> Report:
    """The matrix exponential e^(At).

    Example:
      symmodes expm "[0 1; -2 -3]" --method laplace
      symmodes expm "[0 1; -k 0]" --assume "k > 0" -o spring.html
    """
    return _derived(parameters.task("expm", source, method=method, at=at, digits=digits), output)


def power(
    source: Source,
    *,
    method: Annotated[str | None, _method("jordan", "sylvester", "z", "series")] = None,
    at: At = None,
    digits: Digits = None,
    parameters: Parameters,
    output: Output,
) -> Report:
    """The matrix power A^k, from k = 0 on.

    Example:
      symmodes power "[1 1; 1 0]" --at 10
    """
    return _derived(parameters.task("power", source, method=method, at=at, digits=digits), output)


def modes(source: Source, *, parts: Parts, x0: X0 = None, parameters: Parameters, output: Output) -> Report:
    """The natural modes and the stability of a system.

    With --x0, also the free response mode by mode.

    Example:
      symmodes modes "[0 1; -5 -2]" -B "[0; 1]" -C "[1 0]" --x0 "[1; 0]"
    """
    return _derived(parameters.task("modes", source, parts, x0=x0), output)


def response(
    source: Source,
    *,
    parts: Parts,
    x0: X0 = None,
    u: U = None,
    t0: T0 = None,
    method: Annotated[str | None, _method("lagrange", "modal", "steady", "laplace", "z")] = None,
    at: At = None,
    digits: Digits = None,
    impulse: Annotated[bool, typer.Option("--impulse", help="Give the impulse responses H and W.")] = False,
    reaches: Annotated[
        Any,
        matrix_option("--reaches", help="Find the x0 that leads to this state at --at.", metavar="VECTOR"),
    ] = None,
    parameters: Parameters,
    output: Output,
) -> Report:
    """State and output: free, forced, transient and steady.

    Example:
      symmodes response "[-2 1; 0 -2]" -B "[0; 4]" -C "[-1 1]" -u t
      symmodes response "[0 1; -2 -3]" -B "[0; 1]" --impulse
      symmodes response "[1 1; 0 2]" --discrete --reaches "[7; 8]" --at 3
    """
    job, options = "response", {"x0": x0, "u": u, "t0": t0, "method": method, "at": at, "digits": digits}
    if impulse:
        job = "impulse"
        _refuse("--impulse", {"--x0": x0, "-u": u, "--t0": t0, "--method": method, "--reaches": reaches})
    elif reaches is not None:
        job = "initial_state"
        _refuse("--reaches", {"--x0": x0, "--t0": t0, "--method": method, "--digits": digits})
        if at is None:
            raise InputError("--reaches needs the time at which that state is reached. Add --at.")
    return _derived(parameters.task(job, source, parts, x=reaches, **options), output)


def _refuse(option: str, others: dict[str, Any]) -> None:
    for name, value in others.items():
        if value is not None:
            raise InputError(f"{name} has no meaning with {option}. Leave one of them out.")


def transfer(source: Source, parts: Parts, parameters: Parameters, output: Output) -> Report:
    """The transfer matrix, with its poles and zeros.

    Example:
      symmodes transfer "[0 1; -2 -3]" -B "[0; 1]" -C "[1 1]"
    """
    return _derived(parameters.task("transfer", source, parts), output)


def transform(
    source: Source,
    *,
    parts: Parts,
    P: Annotated[Any, matrix_option("-P", help="The change of coordinates x = P z.")] = None,
    to: Annotated[str | None, text_option("--to", help="diagonal, real or jordan.", metavar="FORM")] = None,
    parameters: Parameters,
    output: Output,
) -> Report:
    """The system in other coordinates.

    Example:
      symmodes transform "[0 1; -2 -3]" -B "[0; 1]" -P "[1 1; 0 1]"
      symmodes transform "[0 1; -2 -3]" -B "[0; 1]" --to diagonal
    """
    return _derived(parameters.task("transform", source, parts, P=P, to=to), output)


def discretize(
    source: Source,
    *,
    parts: Parts,
    T: Annotated[str, text_option("-T", "--period", help="The sampling period.", metavar="PERIOD")],
    parameters: Parameters,
    output: Output,
) -> Report:
    """The system sampled with a zero-order hold.

    Example:
      symmodes discretize "[0 1; 0 -1]" -B "[0; 1]" -T 0.1
    """
    return _derived(parameters.task("discretize", source, parts, T=T), output)


def kalman(source: Source, parts: Parts, parameters: Parameters, output: Output) -> Report:
    """The Kalman decomposition and a minimal realisation.

    Example:
      symmodes kalman "[-1 0; 0 -2]" -B "[1; 0]" -C "[1 1]"
    """
    return _derived(parameters.task("kalman", source, parts), output)
