"""Sorts the words of a command line into options and arguments, and names the usual slips.

Click would take a matrix that starts with a minus sign for an option, and would silently keep only
the last of two values.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from symmodes.errors import InputError

_DASH = re.compile("^[–—−]")  # what a word processor makes of hyphens
_SYSTEM_OPTIONS = ("-B", "-C", "-D", "-u", "--x0")
_FORMAT_FLAGS = {
    "--latex": "latex",
    "--tex": "latex",
    "--markdown": "markdown",
    "--md": "markdown",
    "--html": "html",
    "--json": "json",
    "--text": "text",
}
_OTHER_OPTIONS = {
    **{flag: ("--format", f"Use --format {name}") for flag, name in _FORMAT_FLAGS.items()},
    "--pdf": ("--output", "For a PDF, use -o FILE.pdf"),
    **dict.fromkeys(
        ["-t", "-k", "-n", "--time"], ("--at", "For the value at a time, use --at, as in --at 1")
    ),
    **dict.fromkeys(
        ["--brief", "--short", "--quiet", "-q"], ("--steps", "Use --steps brief or --steps none")
    ),
}
"""What people try, with the option that a command must have for the advice to work."""
_OTHER_COMMANDS = {
    ("expm", "--discrete"): "In discrete time the transition matrix is A^k: use 'symmodes power'.",
    ("power", "--discrete"): "power is in discrete time already. Leave --discrete out.",
    **{
        (command, option): f"{command} works on A alone. Leave {option} out, or use modes or response."
        for command in ("poly", "jordan", "expm", "power", "resolvent", "funm")
        for option in _SYSTEM_OPTIONS
    },
}


@dataclass(frozen=True)
class Option:
    """`key` is the same for all its spellings. Of one that is `single`, a second value is a slip."""

    key: str
    takes_value: bool
    single: bool


@dataclass(frozen=True)
class Grammar:
    """What one command takes. `arguments` are the names of its arguments, or None if there may be many."""

    command: str
    options: Mapping[str, Option]
    arguments: Sequence[str] | None

    def separated(self, words: Sequence[str]) -> list[str]:
        """The options with their values, then --, then the arguments."""
        options: list[str] = []
        arguments: list[str] = []
        values: dict[str, str] = {}
        rest = iter(words)
        for word in rest:
            name, value = self._split(word)
            if word == "--":
                arguments += rest
            elif name not in self.options:
                self._check_unknown(name)
                if re.match(r"--[a-zA-Z]", word):
                    return [word]  # for Click to refuse, with the nearest names
                arguments.append(word)
            elif not (option := self.options[name]).takes_value:
                options.append(name if value is None else word)
            else:
                value = self._next_value(name, rest) if value is None else value
                if option.single and values.setdefault(option.key, value) != value:
                    raise InputError(f"{name} is given twice, and takes one value. Keep one.")
                options += [name, value]
        return [*options, "--", *self._counted(arguments)]

    def _split(self, word: str) -> tuple[str, str | None]:
        """An option's name, and the value attached to it, as in --at=1 or -T0.1, but not -T 1; 0 2."""
        name, equals, value = word.partition("=")
        for spelling in (name, _DASH.sub("-", name), _DASH.sub("--", name)):
            if spelling in self.options:
                return spelling, value if equals else None
        short = self.options.get(word[:2])
        if short and short.takes_value and f"-{name}" not in self.options:
            is_attached = re.fullmatch(r"\[.*|[\w.][^\s;,]*", word[2:], re.DOTALL)
            return (word[:2], word[2:]) if is_attached else (word, None)
        return name, None

    def _next_value(self, name: str, rest: Iterator[str]) -> str:
        value = next(rest, None)
        if value is None:
            raise InputError(f"{name} needs a value after it.")
        if value in self.options:
            raise InputError(
                f"{name} needs a value, and {value} is an option. If it is meant, write {name}={value}."
            )
        return value

    def _check_unknown(self, name: str) -> None:
        if name.startswith("--") or len(name) > 2:  # -a may well be a matrix
            self._check_spelling(name)

    def _check_spelling(self, name: str) -> None:
        if advice := _OTHER_COMMANDS.get((self.command, name)):
            raise InputError(advice)
        option, remedy = _OTHER_OPTIONS.get(name, ("", ""))
        if option in self.options and not (name == "-t" and "-T" in self.options):
            raise InputError(f"There is no option {name}. {remedy}.")
        for known in self.options if name.startswith("-") else ():
            if _letters(known) == _letters(name) and known != "-h":
                raise InputError(f"There is no option {name}; did you mean {known}?")

    def _counted(self, arguments: list[str]) -> list[str]:
        if self.arguments is None or len(arguments) <= len(self.arguments):
            return arguments
        if len(arguments) == len(self.arguments) + 1 and "-A" in arguments[:-1]:  # as -B and -C are given
            return [word for word in arguments if word != "-A"]
        for word in arguments:
            if re.fullmatch(r"-[a-zA-Z]", word):
                self._check_spelling(word)
        if any(word.count("[") != word.count("]") for word in arguments):
            raise InputError('The shell has split a matrix at its spaces. Put it in quotes: "[0 1; -2 -3]".')
        advice = ", and give the other matrices with -B, -C and -D" if "-B" in self.options else ""
        wanted = " and ".join(f"one {name}" for name in self.arguments) or "only options"
        found = ", ".join(repr(word[:30]) for word in arguments[:6])
        raise InputError(
            f"{self.command} takes {wanted}, found {found}. Put text with spaces in quotes{advice}."
        )


def _letters(name: str) -> str:
    return re.sub("[-_]", "", name).lower()
