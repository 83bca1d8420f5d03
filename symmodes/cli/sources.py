"""Tells whether an argument is text, a file or standard input."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from symmodes.errors import InputError

_SUFFIXES = "csv|tsv|txt|dat|json|toml|m|py|tex|md|mac|wl|mat|npy|xls|xlsx|ods"
# In mathematics a full stop is not followed by a word, nor does a formula open with a slash.
_FILE_NAME = re.compile(
    rf"[^\n\[=;]*\.(?:{_SUFFIXES})|[\w\-/]*[^\W\d]\w*\.[a-z]\w*|(?:\.{{0,2}}/|~/|\.\\|[a-z]:\\)[^\n]*",
    re.IGNORECASE,
)
_ALWAYS_TEXT = re.compile(r"[-+]?[\d.]+|[tk]")
_WORD = re.compile(r"([^\W\d_]{2,})[\w.-]*")
_LONGEST_NAME = 4096
_MOST_BYTES = 2**27


@dataclass(frozen=True)
class Unread:
    """An argument as it was typed. A whole problem, unlike an option's value, is seldom one word."""

    text: str
    is_whole: bool = False


class Sources:
    """Resolves the arguments of one command, and remembers which files they are."""

    def __init__(self) -> None:
        self._files: list[os.stat_result] = []
        self._stdin_is_read = False

    def resolved(self, value: object) -> object:
        """Text or a Path in place of each Unread. Any other value stays as it is."""
        if isinstance(value, list):
            return list(map(self.resolved, value))
        if not isinstance(value, Unread):
            return value
        if value.is_whole and not os.path.isfile(value.text) and not _looks_like_file(value.text):
            _check_not_a_name(value.text)
        return self._standard_input() if value.text == "-" else self._text_or_file(value.text)

    def protect(self, targets: Iterable[Path]) -> None:
        """Refuses a target that is one of the inputs, by whatever name or link."""
        for target in filter(os.path.isfile, targets):
            if any(os.path.samestat(target.stat(), file) for file in self._files):
                raise InputError(f"{target} is an input, and would be overwritten. Give -o another name.")

    def _text_or_file(self, text: str) -> str | Path:
        if os.path.isfile(text) and not _ALWAYS_TEXT.fullmatch(text):
            self._files.append(os.stat(text))
            return Path(text)
        if not _looks_like_file(text):
            return text
        if os.path.isdir(text):
            raise InputError(f"{text} is a folder. Name a file in it.")
        if not os.path.exists(text):
            raise InputError(f"There is no file {text}{_nearest(Path(text))}")
        from symmodes.reading.sources.files import read_file

        return read_file(text)  # a pipe, which can be read only once

    def _standard_input(self) -> str:
        if self._stdin_is_read:
            raise InputError("Standard input can be read only once. Give - for one argument alone.")
        if sys.stdin is None:
            raise InputError("Standard input is closed. Give the matrix as text or as a file.")
        self._stdin_is_read = True
        with suppress(OSError):  # where it is no file, no output can replace it
            self._files.append(os.fstat(sys.stdin.fileno()))
        if sys.stdin.isatty():
            end = "Ctrl-Z and Enter" if os.name == "nt" else "Ctrl-D"
            print(f"Type or paste it, then press {end} on a line of its own.", file=sys.stderr)
        data = sys.stdin.buffer.read(_MOST_BYTES)
        from symmodes.reading.sources.files import decode

        return decode(data, "standard input")


def _looks_like_file(text: str) -> bool:
    if len(text) > _LONGEST_NAME:
        return False
    # data/plant is a path if there is a folder data, but g/l and 1/2 are always quotients.
    is_in_folder = re.fullmatch(r"[^\W\d][\w-]{2,}/[\w/-]*", text) and os.path.isdir(text.partition("/")[0])
    return bool(is_in_folder or _FILE_NAME.fullmatch(text))


def _check_not_a_name(text: str) -> None:
    """Refuses a mistyped name, which would otherwise be solved as a 1×1 matrix with a long parameter."""
    word = _WORD.fullmatch(text)
    if not word or len(text) > _LONGEST_NAME:
        return
    from symmodes.exercises.examples import example_files
    from symmodes.reading.vocabulary.spelling import is_letter_like

    if text in example_files():
        raise InputError(f"There is no file {text}. For the example, run: symmodes examples {text}")
    if os.path.isdir(text) and len(word[1]) > 2:
        raise InputError(f"{text} is a folder. Name a file in it.")
    named = sorted(path.name for path in Path().glob(f"{text}.*"))
    if named or (len(word[1]) > 2 and not is_letter_like(word[1])):
        remedy = f"; did you mean {named[0]}?" if named else _nearest(Path(text))
        raise InputError(f"There is no file {text}{remedy}")


def _nearest(missing: Path) -> str:
    from difflib import get_close_matches

    try:
        names = get_close_matches(missing.name, os.listdir(missing.parent), 1, 0.75)
    except OSError:
        names = []
    return f"; did you mean {missing.with_name(names[0])}?" if names else ". Check its name and folder."
