"""Every command's help has an example, and the example works."""

import re
import shlex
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
def test_the_first_example_runs(cli, name):
    example = re.search(rf"^ +symmodes ({name}\b.*)", cli(name, "--help").out, re.MULTILINE)
    words = shlex.split(example[1])
    for word in words:
        if word.endswith(".toml"):
            Path(word).write_text(PROBLEM)
    assert cli(*words).code == 0


def test_brackets_are_no_markup(cli):
    assert "x[k+1] = Ax[k] + Bu[k]" in cli("modes", "-h").out
