"""The commands that design a gain."""

from symmodes.cli.reports import Command

COMMANDS: list[Command] = []
