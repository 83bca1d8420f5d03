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
    text_option,
)
from symmodes.cli.reports import Command, Report
from symmodes.jobs.funm import FUNM
from symmodes.jobs.poly import POLY
from symmodes.jobs.transition import EXPM, POWER

Terms = Annotated[
    int | None,
    typer.Option(metavar="N", help="Give the first N terms of the series instead.", show_default=False),
]
Properties = Annotated[bool, typer.Option("--properties", help="End by checking the defining properties.")]


def poly(
    source: Source,
    *,
    method: Annotated[str | None, method_option(POLY)] = None,
    time_constants: Annotated[
        bool, typer.Option("--time-constants", help="Also write P(s) in time-constant form.")
    ] = False,
    parameters: Asking,
    output: Output,
) -> Report:
    """Characteristic and minimal polynomials, and eigenvalues.

    Example:
      symmodes poly "[2 1 0; 0 2 0; 0 0 2]"
      symmodes poly "[2 1; 3 4]" --ask eigenvalues --ask eigenvectors
    """
    task = parameters.task("poly", source, method=method, time_constants=time_constants or None)
    return derived(task, output)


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
    terms: Terms = None,
    properties: Properties = False,
    parameters: Asking,
    output: Output,
) -> Report:
    """The matrix exponential e^(At).

    Example:
      symmodes expm "[0 1; -2 -3]" --method laplace
      symmodes expm "[1 2; 3 4]" --terms 4
      symmodes expm "[0 1; -k 0]" --assume "k > 0" -o spring.html
    """
    task = parameters.task(
        "expm", source, method=method, at=at, digits=digits, terms=terms, properties=properties or None
    )
    return derived(task, output)


def power(
    source: Source,
    *,
    method: Annotated[str | None, method_option(POWER)] = None,
    at: At = None,
    digits: Digits = None,
    terms: Terms = None,
    properties: Properties = False,
    parameters: Asking,
    output: Output,
) -> Report:
    """The matrix power A^k, from k = 0 on.

    Example:
      symmodes power "[1 1; 1 0]" --at 10
    """
    task = parameters.task(
        "power", source, method=method, at=at, digits=digits, terms=terms, properties=properties or None
    )
    return derived(task, output)


def resolvent(
    source: Source,
    *,
    discrete: Annotated[bool, typer.Option("--discrete", help="Write it in z.")] = False,
    parameters: Asking,
    output: Output,
) -> Report:
    """The resolvent (sI - A)^-1, as adjugate over determinant.

    Example:
      symmodes resolvent "[0 1; -2 -3]"
      symmodes resolvent "[a 1 0; 0 a 0; 0 3 b]" --ask adjugate
    """
    return derived(parameters.task("resolvent", source, discrete=discrete or None), output)


def funm(
    source: Source,
    *,
    f: Annotated[
        str,
        text_option("-f", "--function", help='A formula in x or A, such as "sqrt(x)".', metavar="FORMULA"),
    ],
    method: Annotated[str | None, method_option(FUNM)] = None,
    parameters: Asking,
    output: Output,
) -> Report:
    """A function of a matrix: a power, root, logarithm or sine.

    Example:
      symmodes funm "[5 1; -1 3]" -f "sqrt(x)"
      symmodes funm "[0 1; -1 -2]" -f "A^100" --method jordan
    """
    return derived(parameters.task("funm", source, f=f, method=method), output)


COMMANDS: list[Command] = [poly, jordan, expm, power, resolvent, funm]
