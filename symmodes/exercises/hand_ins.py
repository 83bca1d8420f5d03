"""What a student hands in, and which of the issued files it answers.

Only the answers of a hand-in are judged. What else it holds serves only to tell whose it is.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from symmodes.errors import InputError
from symmodes.jobs.registry import JOBS
from symmodes.reading.limits import too_large
from symmodes.reading.places import quoted
from symmodes.reading.sources.files import read_file
from symmodes.reading.sources.problems import ProblemFile, parsed_toml

MAX_BYTES = 1_000_000
_FILLED_COMMENT = re.compile(r"""^\s*#\s*answer[\w.]*\s*=\s*["']+[^"'\n]""", re.MULTILINE)


@dataclass(frozen=True)
class HandedTask:
    job: str
    title: object
    answer: object


@dataclass(frozen=True)
class HandIn:
    """`notes` are for whoever marks it."""

    variant: str | None
    system: Mapping[str, object]
    tasks: tuple[HandedTask, ...]
    notes: tuple[str, ...]


def read_hand_in(path: Path) -> HandIn:
    if not path.is_file():
        raise InputError("it is not a file")
    if path.stat().st_size > MAX_BYTES:
        raise too_large("the file", MAX_BYTES, "bytes")
    text = read_file(path)
    data = parsed_toml(text)
    tables, system, variant = data.get("task"), data.get("system"), data.get("variant")
    if not isinstance(tables, list) or not all(isinstance(table, dict) for table in tables):
        raise InputError("it has no [[task]]; write the answers into the file that was issued")
    notes = ["An answer stands behind a #, and is not read."] if _FILLED_COMMENT.search(text) else []
    for number, table in enumerate(tables, 1):
        if strays := [key for key in table if key != "answer" and key.lower().startswith("ans")]:
            notes.append(f"Task {number} has {quoted(strays[0])}, which is not read; the key is answer.")
    tasks = (
        HandedTask(str(x.get("job", "")).strip().lower(), x.get("title"), x.get("answer")) for x in tables
    )
    return HandIn(
        None if variant is None else str(variant),
        system if isinstance(system, dict) else {},
        tuple(tasks),
        tuple(notes),
    )


def issued_for(path: Path, hand_in: HandIn | None, issued: Mapping[Path, ProblemFile]) -> Path:
    """The only file, or that of the same name, of the same variant or of the same system, in this order."""
    matches = [list(issued), [other for other in issued if other.stem.casefold() == path.stem.casefold()]]
    if hand_in:
        matches.append(
            [other for other, file in issued.items() if file.variant and file.variant == hand_in.variant]
        )
        matches.append([other for other, file in issued.items() if _has_system(hand_in, file)])
    for found in matches:
        if len(found) == 1:
            return found[0]
    raise InputError("it is unclear which issued file it answers; give it that file's name")


def _has_system(hand_in: HandIn, file: ProblemFile) -> bool:
    handed = {
        "A" if key == "model" else key: value for key, value in hand_in.system.items() if key != "assume"
    }
    return handed == file.system


def notes_on(hand_in: HandIn, file: ProblemFile) -> list[str]:
    notes = list(hand_in.notes)
    if hand_in.variant and file.variant and hand_in.variant != file.variant:
        notes.append(
            f"It calls itself variant {quoted(hand_in.variant)}, and {quoted(file.variant)} was issued."
        )
    if hand_in.system and not _has_system(hand_in, file):
        notes.append("Its system is not written as it was issued. The issued one counts.")
    return notes


def answers_to(file: ProblemFile, handed: Sequence[HandedTask]) -> tuple[list[object], list[str]]:
    """The answer to each issued task, and notes on the answers that fit none.

    The n-th task of a job answers the n-th that was issued, unless their titles tell otherwise.
    """
    answers: list[object] = [None] * len(file.tasks)
    left = list(handed)
    if len(left) == len(file.tasks) and all(
        x.job == task.job or x.job not in JOBS for x, task in zip(left, file.tasks)
    ):
        is_retitled = [x.title for x in left] != [task.title for task in file.tasks]
        if not is_retitled or not all(x.title for x in left):
            return [x.answer for x in left], []
    open_places = list(range(len(file.tasks)))
    for by_title in (True, False):
        for place in open_places.copy():
            task = file.tasks[place]
            same = [
                x for x in left if x.job == task.job and (not by_title or (x.title and x.title == task.title))
            ]
            if same:
                answers[place] = same[0].answer
                left.remove(same[0])
                open_places.remove(place)
    strays = (x.job for x in left if x.answer is not None)
    return answers, [f"Its answer to {quoted(job)} is for no issued task." for job in strays]
