"""The command that marks a class."""

from symmodes.cli.reports import Command

COMMANDS: list[Command] = []
