"""Marks a class: finds the files, and judges each answer apart from all the others."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cache
from pathlib import Path

from symmodes.cli.isolation import Isolation
from symmodes.cli.worker import counting
from symmodes.errors import InputError, SymmodesError
from symmodes.exercises.grading import Examinations, Marks, TaskMark, mark_task, places_to_mark
from symmodes.exercises.hand_ins import HandIn, answers_to, issued_for, notes_on, read_hand_in
from symmodes.reading.sources.files import read_file
from symmodes.reading.sources.problems import ProblemFile
from symmodes.solving.problem_files import read_problem

_CLUTTER = ("__MACOSX", "Thumbs.db", "desktop.ini")


def files_in(place: Path, pattern: str) -> dict[Path, str]:
    """Each with its name from `place` on. Hidden files and editors' backups are left out."""
    if not place.exists():
        raise InputError(f"There is no file or folder {place}. Check its name.")
    if not place.is_dir():
        return {place: place.name}
    found = {path: path.relative_to(place) for path in sorted(place.rglob(pattern)) if not path.is_dir()}
    return {
        path: name.as_posix()
        for path, name in found.items()
        if not any(x.startswith((".", "~$")) or x.endswith("~") or x in _CLUTTER for x in name.parts)
    }


@cache
def examinations_of(text: str, name: str) -> Examinations:
    """Cached, so that a process that is forked later finds the tasks solved."""
    return Examinations(read_problem(text, name))


def _marked_task(text: str, name: str, place: int, answer: object, digits: int | None) -> TaskMark:
    return mark_task(examinations_of(text, name), place, answer, digits)


class Class:
    """The issued files and the hand-ins, each with its name. `answers` keeps what each hand-in said."""

    def __init__(self, issued: Mapping[Path, str], hand_ins: Mapping[Path, str]) -> None:
        self._hand_ins = hand_ins
        self._sources = {path: (read_file(path), name) for path, name in issued.items()}
        self.issued = {path: examinations_of(*source).file for path, source in self._sources.items()}
        self.answers: dict[str, dict[int, object]] = {}
        if idle := [file.name for file in self.issued.values() if not places_to_mark(file)]:
            raise InputError(
                f"{idle[0]} has no task to mark. Add a [[task]], or take it out of the issued files."
            )

    def marks(self, digits: int | None, seconds: float) -> list[Marks]:
        with Isolation(seconds) as isolation:
            read = {
                path: isolation.call(read_hand_in, path)
                for path in counting("reading hand-in", self._hand_ins)
            }
        sources = {path: self._source_of(path, hand_in) for path, hand_in in read.items()}
        needed = dict.fromkeys(source for source in sources.values() if isinstance(source, Path))
        for source in counting("solving issued file", needed):
            examinations_of(*self._sources[source]).solve()
        with Isolation(seconds) as isolation:
            rows = [
                self._marked(self._hand_ins[path], read[path], sources[path], digits, isolation)
                for path in counting("marking hand-in", self._hand_ins)
            ]
        return list(self._noting_shared(rows))

    def _source_of(self, path: Path, hand_in: HandIn | SymmodesError) -> Path | SymmodesError:
        try:
            return issued_for(path, hand_in if isinstance(hand_in, HandIn) else None, self.issued)
        except InputError as error:
            return hand_in if isinstance(hand_in, SymmodesError) else error

    def _marked(
        self, name: str, hand_in: HandIn | SymmodesError, source: Path | SymmodesError, digits: int | None,
        isolation: Isolation,
    ) -> Marks:  # fmt: skip
        if isinstance(source, SymmodesError):
            return Marks(name, None, error=source)
        file = self.issued[source]
        if isinstance(hand_in, SymmodesError):
            return Marks(name, file, error=hand_in)
        answers, notes = answers_to(file, hand_in.tasks)
        self.answers[name] = dict(enumerate(answers, 1))
        tasks = []
        for place in places_to_mark(file):
            mark = isolation.call(_marked_task, *self._sources[source], place, answers[place], digits)
            tasks.append(mark if isinstance(mark, TaskMark) else TaskMark(place + 1, file.tasks[place], mark))
        return Marks(name, file, tasks, [*notes_on(hand_in, file), *notes])

    def _noting_shared(self, rows: list[Marks]) -> Iterator[Marks]:
        """A file that was issued to one student should come back once."""
        counts = Counter(marks.issued.name for marks in rows if marks.issued and marks.student)
        for marks in rows:
            if marks.issued and counts[marks.issued.name] > 1:
                yield replace(
                    marks, notes=[*marks.notes, f"Another hand-in answers {marks.issued.name} too."]
                )
            else:
                yield marks

    def absent(self, rows: list[Marks]) -> list[ProblemFile]:
        """The files of the students who handed nothing in."""
        answered = {marks.issued.name for marks in rows if marks.issued}
        return [file for file in self.issued.values() if file.student and file.name not in answered]
