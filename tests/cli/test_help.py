"""Every command's help has an example, and the example works."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

import symmodes
from symmodes.cli.app import COMMANDS

PROBLEM = '[[task]]\njob = "expm"\nA = "[2]"\nanswer = "exp(2t)"\n'


def test_version(cli):
    assert cli("--version").out == f"symmodes {symmodes.__version__}\n"


def test_no_arguments_give_the_help(cli):
    run = cli()
    assert run.code == 0
    assert all(f"\n  {command.__name__} " in run.out for command in COMMANDS)


@pytest.mark.parametrize("name", [command.__name__ for command in COMMANDS])
def test_the_examples_run(cli, name):
    examples = re.findall(rf"^ +symmodes ({name}\b.*)", cli(name, "--help").out, re.MULTILINE)
    assert examples
    for words in map(shlex.split, examples):
        if "--all" in words or (
            any(word.endswith(".pdf") for word in words) and not shutil.which("pdflatex")
        ):
            continue  # every example is derived in test_worked_examples
        if name == "mark":
            continue  # it needs a class, which test_mark has
        Path("class.csv").write_text("name\nA. Student\n")
        for word in words:
            if word.endswith(".toml"):
                Path(word).write_text(PROBLEM)
        run = cli(*words)
        assert run.code == 0 or (name, run.code) == ("check", 1) or "no display" in run.err, run.err


def test_brackets_are_no_markup(cli):
    assert "x[k+1] = Ax[k] + Bu[k]" in cli("modes", "-h").out


def test_help_is_a_command_too(cli):
    assert cli("help").out == cli("--help").out
    assert cli("help", "expm").out == cli("expm", "--help").out
