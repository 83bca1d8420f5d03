"""The commands that give a verdict on a system."""

from symmodes.cli.reports import Command

COMMANDS: list[Command] = []
