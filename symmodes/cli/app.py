"""The commands, gathered into one program."""

import re
from collections.abc import Callable, Sequence
from typing import Annotated

import typer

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
from symmodes.cli.reports import Exit, Report, deliver, failure
from symmodes.cli.worker import Worker
from symmodes.errors import InputError

_HELP = "Solve linear state-space systems exactly, and show the work."
_HELP_OPTIONS = ["-h", "--help"]
_EPILOG = """\b
Examples:
  symmodes expm "[0 1; -2 -3]"
  symmodes response "[-2 1; 0 -2]" -B "[0; 4]" -C "[-1 1]" -u t
  symmodes expm --help"""

COMMANDS: list[Callable[..., Report]] = [
    *matrices.COMMANDS, *responses.COMMANDS, *structure.COMMANDS, *nonlinear.COMMANDS,
    *verdicts.COMMANDS, *design.COMMANDS, *mark.COMMANDS,
    problems.solve, problems.examples, check.check, plot.plot,
    generate.generate,
]  # fmt: skip


# What other programs, and problem files, call our commands.
_OTHER_NAMES = {
    **dict.fromkeys(["eig", "eigenvalues", "charpoly", "minpoly"], "poly"),
    **dict.fromkeys(["eigenvectors", "diagonalize", "diagonalise"], "jordan"),
    **dict.fromkeys(["damp"], "modes"),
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
    app = typer.Typer(rich_markup_mode=None, context_settings={"help_option_names": _HELP_OPTIONS})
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
