"""The commands on nonlinear equations."""

from symmodes.cli.reports import Command

COMMANDS: list[Command] = []
