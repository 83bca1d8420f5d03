"""Makes a Typer command of a function that takes option groups and returns a Report."""

from __future__ import annotations

import inspect
import os
import re
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

import typer
from typer.core import TyperCommand

from symmodes.cli.documents import format_of, target_of
from symmodes.cli.options import OptionGroup, Output, Timeout
from symmodes.cli.reports import Report, deliver
from symmodes.cli.sources import Sources
from symmodes.cli.words import Grammar, Option
from symmodes.cli.worker import Worker
from symmodes.errors import InputError

if TYPE_CHECKING:
    from typer._click.core import Context, Parameter
    from typer._click.formatting import HelpFormatter

_KEYWORD = inspect.Parameter.KEYWORD_ONLY


def register(app: typer.Typer, function: Callable[..., Report], worker: Worker) -> None:
    """The docstring is the help. From a line "Example:" on, it keeps its lines and comes last."""
    own = _parameters(function)
    groups = {p.name: p.annotation for p in own if _is_group(p.annotation)}
    members = {name: _parameters(group) for name, group in groups.items()}
    flat = [member for p in own for member in members.get(p.name, [p])]
    flat.append(inspect.Parameter("timeout", _KEYWORD, default=None, annotation=Timeout))

    def command(timeout: float | None, **values: object) -> None:
        sources = Sources()
        values = {name: sources.resolved(value) for name, value in values.items()}
        for name, group in groups.items():
            values[name] = group(**{member.name: values.pop(member.name) for member in members[name]})
        raise typer.Exit(_carry_out(function, values, sources, worker, timeout))

    command.__signature__ = inspect.Signature(flat)  # type: ignore[attr-defined]
    command.__annotations__ = {p.name: p.annotation for p in flat}
    summary, *example = re.split(r"\n(?=Examples?:)", inspect.getdoc(function) or "", maxsplit=1)
    epilog = "".join(f"\b\n{lines.replace(chr(10) * 2, chr(10))}" for lines in example)
    app.command(function.__name__, cls=_Command, help=summary, epilog=epilog)(command)


def _is_group(annotation: object) -> bool:
    return OptionGroup in getattr(annotation, "__mro__", ())


def _parameters(function: Callable[..., object]) -> list[inspect.Parameter]:
    return [p.replace(kind=_KEYWORD) for p in inspect.signature(function, eval_str=True).parameters.values()]


def _carry_out(
    function: Callable[..., Report],
    values: dict[str, object],
    sources: Sources,
    worker: Worker,
    timeout: float | None,
) -> int:
    if timeout is not None and not timeout > 0:
        raise InputError(f"--timeout must be a positive number of seconds, found {timeout:g}.")
    for output in values.values():
        if type(output) is Output:  # so that a slip does not cost a long computation
            _check_output(output, sources)
    report = worker.report(partial(function, **values), timeout)
    sources.protect(report.files)
    return deliver(report)


def _check_output(output: Output, sources: Sources) -> None:
    if target := target_of(output):
        sources.protect([target])
        if os.path.isdir(target):
            raise InputError(f"{target} is a folder. Give -o the name of a file.")
        if not os.path.isdir(target.parent):
            raise InputError(f"There is no folder {target.parent}. Make it, or give -o another name.")
    format_of(output)


class _Command(TyperCommand):
    """A command whose arguments may start with a minus sign, and whose help sets the output options apart."""

    def format_options(self, ctx: Context, formatter: HelpFormatter) -> None:
        sections: dict[str, list[tuple[str, str]]] = {"Arguments": [], "Options": [], "Output": []}
        for p in self.get_params(ctx):
            if p.param_type_name == "argument":
                sections["Arguments"].append((_metavar(p), getattr(p, "help", "")))
            elif record := p.get_help_record(ctx):
                sections["Output" if p.name in Output.__annotations__ else "Options"].append(record)
        for title, records in sections.items():
            if records:
                with formatter.section(title):
                    formatter.write_dl(records)

    def parse_args(self, ctx: Context, args: list[str]) -> list[str]:
        return super().parse_args(ctx, args if ctx.resilient_parsing else self._grammar(ctx).separated(args))

    def _grammar(self, ctx: Context) -> Grammar:
        parameters = self.get_params(ctx)
        arguments = [p for p in parameters if p.param_type_name == "argument"]
        options = {
            # A later output option overrides an earlier one, as aliases need.
            name: Option(
                str(p.name),
                not getattr(p, "is_flag", False),
                single=not p.multiple and p.name not in Output.__annotations__,
            )
            for p in parameters
            if p not in arguments
            for name in (*p.opts, *p.secondary_opts)
        }
        are_many = any(p.nargs < 0 for p in arguments)
        return Grammar(str(self.name), options, None if are_many else list(map(_metavar, arguments)))


def _metavar(argument: Parameter) -> str:
    return str(argument.metavar or str(argument.name).upper())
