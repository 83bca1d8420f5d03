"""The commands that give a system in another form."""

from typing import Annotated

import typer

from symmodes.cli.commands.running import derived
from symmodes.cli.options import (
    X0,
    Asking,
    Output,
    Parts,
    Source,
    matrix_option,
    text_option,
)
from symmodes.cli.reports import Command, Report
from symmodes.jobs.realize import FORMS
from symmodes.jobs.transform import TARGETS


def transfer(source: Source, *, parts: Parts, x0: X0 = None, parameters: Asking, output: Output) -> Report:
    """The transfer matrix, with its poles and zeros, or the input-output equation.

    Example:
      symmodes transfer "[0 1; -2 -3]" -B "[0; 1]" -C "[1 1]"
      symmodes transfer "[0 1; -2 -3]" -B "[0; 1]" -C "[3 1]" --ask equation
    """
    return derived(parameters.task("transfer", source, parts, x0=x0), output)


def _form_option(name: str, forms: tuple[str, ...], default: str = "") -> object:
    by_default = f"; {default} by default" if default else ""
    return typer.Option(
        name, help=f"{', '.join(forms[:-1])} or {forms[-1]}{by_default}.", metavar="FORM",
        autocompletion=lambda: list(forms), show_default=False,
    )  # fmt: skip


def realize(
    source: Source,
    *,
    parts: Parts,
    form: Annotated[str | None, _form_option("--form", FORMS, FORMS[0])] = None,
    parameters: Asking,
    output: Output,
) -> Report:
    """State-space matrices for a transfer function, in a chosen form.

    Example:
      symmodes realize "(s + 3)/(s^2 + 3s + 2)" --form diagonal
    """
    return derived(parameters.task("realize", source, parts, form=form), output)


def transform(
    source: Source,
    *,
    parts: Parts,
    P: Annotated[object, matrix_option("-P", help="The change of coordinates x = P z.")] = None,
    to: Annotated[str | None, _form_option("--to", TARGETS)] = None,
    parameters: Asking,
    output: Output,
) -> Report:
    """The system in other coordinates.

    Example:
      symmodes transform "[0 1; -2 -3]" -B "[0; 1]" -P "[1 1; 0 1]"
      symmodes transform "[0 1; -2 -3]" -B "[0; 1]" --to diagonal
      symmodes transform "[-1 1; 0 -2]" -B "[0; 1]" --to controllable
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


COMMANDS: list[Command] = [transfer, realize, transform, discretize, kalman]
