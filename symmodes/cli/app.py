"""The commands, gathered into one program."""

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated

import typer
from typer.core import TyperGroup

from symmodes import __version__
from symmodes.cli.commands import (
    check,
    design,
    generate,
    mark,
    matrices,
    nonlinear,
    plot,
    problems,
    responses,
    structure,
    verdicts,
)
from symmodes.cli.registration import register
from symmodes.cli.reports import Command, Exit, Report, deliver, failure
from symmodes.cli.worker import Worker
from symmodes.errors import InputError

if TYPE_CHECKING:
    from typer._click.core import Context
    from typer._click.formatting import HelpFormatter

_HELP = "Solve linear state-space systems exactly, and show the work."
_HELP_OPTIONS = ["-h", "--help"]
_EPILOG = """\b
Examples:
  symmodes expm "[0 1; -2 -3]"
  symmodes response "y'' + 3y' + 2y = sin(t), y(0) = 1, y'(0) = 0"
  symmodes stability "K/(s^3 + 3s^2 + 2s + K)"
  symmodes expm --help"""

GROUPS: dict[str, list[Command]] = {
    "One matrix": matrices.COMMANDS,
    "Modes and responses": responses.COMMANDS,
    "Models and their forms": [*structure.COMMANDS, *nonlinear.COMMANDS],
    "Stability, controllability and design": [*verdicts.COMMANDS, *design.COMMANDS],
    "Documents and plots": [problems.solve, problems.examples, plot.plot],
    "Setting and marking": [generate.generate, check.check, *mark.COMMANDS],
}
COMMANDS = [command for group in GROUPS.values() for command in group]


class _Program(TyperGroup):
    """Lists the commands by the part of a course that they serve."""

    def format_commands(self, ctx: "Context", formatter: "HelpFormatter") -> None:
        width = max(len(command.__name__) for command in COMMANDS)
        for title, group in GROUPS.items():
            rows = [
                (command.__name__.ljust(width), str(command.__doc__).partition("\n")[0]) for command in group
            ]
            if rows:
                with formatter.section(title):
                    formatter.write_dl(rows)


# What other programs, and problem files, call our commands.
_OTHER_NAMES = {
    **dict.fromkeys(["eig", "eigenvalues", "charpoly", "minpoly"], "poly"),
    **dict.fromkeys(["eigenvectors", "diagonalize", "diagonalise"], "jordan"),
    "damp": "modes",
    **dict.fromkeys(["acker", "feedback"], "place"),
    **dict.fromkeys(["lyap", "dlyap"], "lyapunov"),
    **dict.fromkeys(["routh", "jury"], "stability"),
    **dict.fromkeys(["tf2ss", "realise"], "realize"),
    **dict.fromkeys(["sqrtm", "logm"], "funm"),
    "gram": "gramians",
    "linearise": "linearize",
    "discretise": "discretize",
    "dsolve": "response",
    "ctrb": "controllability",
    "obsv": "observability",
    **dict.fromkeys(["step", "lsim", "initial"], "response"),
    **dict.fromkeys(["tf", "ss2tf"], "transfer"),
    "impulse": "response --impulse",
    "initial_state": "response --reaches",
    "c2d": "discretize",
    "minreal": "kalman",
    "version": "--version",
}


def _show_version(asked: bool) -> None:
    if asked:
        raise typer.Exit(deliver(Report(f"symmodes {__version__}\n")))


def _program(
    version: Annotated[
        bool,
        typer.Option("--version", help="Show the version and exit.", callback=_show_version, is_eager=True),
    ] = False,
) -> None:
    pass


def _check_command(word: str) -> None:
    """Typer names the nearest command, which is no help with a synonym or a source."""
    if word in _OTHER_NAMES:
        raise InputError(f"There is no command {word!r}. Use 'symmodes {_OTHER_NAMES[word]}'.")
    if word.endswith(".toml"):
        raise InputError(f"A command comes first, as in: symmodes solve {word}")
    if re.search(r"[\[{;.]", word) and not word.startswith("--"):
        raise InputError('A command comes first, as in: symmodes expm "[0 1; -2 -3]". See symmodes --help.')


def run(arguments: Sequence[str]) -> int:
    """Carries out one command line, and gives its exit code."""
    if not arguments or arguments[0] == "help":
        arguments = [*arguments[1:2], "--help"]
    # Rich's markup would print x[k+1] as x.
    app = typer.Typer(
        cls=_Program, rich_markup_mode=None, context_settings={"help_option_names": _HELP_OPTIONS}
    )
    app.callback(help=_HELP, epilog=_EPILOG)(_program)
    named = [command for command in COMMANDS if command.__name__ in arguments[:1]]
    worker = Worker()
    for command in named or COMMANDS:
        register(app, command, worker)
    try:
        _check_command(arguments[0])
        if named and not set(_HELP_OPTIONS) & set(arguments):
            worker.start()
        typer.main.get_command(app).main(list(arguments), prog_name="symmodes")
    except SystemExit as end:
        return int(end.code or 0)
    except Exception as error:
        return deliver(failure(error))
    finally:
        worker.close()
    return Exit.DONE
