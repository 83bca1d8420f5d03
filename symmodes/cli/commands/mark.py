"""The command that marks a class."""

import codecs
from collections.abc import Iterable, Mapping, Sequence
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from symmodes.cli.documents import document
from symmodes.cli.isolation import checked_seconds
from symmodes.cli.options import Output, text_option
from symmodes.cli.reports import Command, Report
from symmodes.cli.verdicts import AcceptedDigits, TaskTimeout, printable
from symmodes.cli.worker import counting
from symmodes.errors import InputError
from symmodes.saving import FORMAT_OF_SUFFIX

if TYPE_CHECKING:
    from symmodes.exercises.grading import Marks

Table = StrEnum("Table", ["text", "csv", "json"])
_TABLE_OF_SUFFIX = {".txt": Table.text, ".csv": Table.csv, ".json": Table.json}
_MOST_NAMED = 10


def mark(
    issued: Annotated[
        Path, typer.Argument(metavar="ISSUED", help="The problem file that was issued, or a folder of them.")
    ],
    hand_ins: Annotated[Path, typer.Argument(metavar="HANDINS", help="A hand-in, or a folder of them.")],
    *,
    table: Annotated[
        Table | None,
        typer.Option(
            "--format", help="text, csv or json; by default as -o ends.", metavar="FORMAT", show_default=False
        ),
    ] = None,
    target: Annotated[
        Path | None, text_option("-o", "--output", help="Write the table to a file.", metavar="FILE")
    ] = None,
    feedback: Annotated[
        Path | None,
        text_option("--feedback", help="Write a page for each hand-in into a folder.", metavar="FOLDER"),
    ] = None,
    pages: Annotated[
        str | None,
        text_option(
            "--feedback-format", help="html (the default), pdf, text, markdown or latex.", metavar="FORMAT"
        ),
    ] = None,
    hint: Annotated[
        bool, typer.Option("--hint", help="Feedback says where to look, and gives nothing away.")
    ] = False,
    digits: AcceptedDigits = None,
    task_timeout: TaskTimeout = None,
) -> Report:
    """Mark a class: judge hand-ins against the files that were issued.

    Each hand-in gets a row with its status and its points. Only its answers count, never its own copy
    of the problem. The exit code is 0 once the table is written, whatever the marks.

    Examples:
      symmodes mark homework.toml handins
      symmodes mark week3 handins -o marks.csv --feedback feedback
    """
    from symmodes.cli.classes import Class, files_in
    from symmodes.reading.intake import checked_digits

    target = None if target == Path("-") else target
    kind, suffix, seconds = (
        _table_format(table, target),
        _page_suffix(pages, feedback),
        checked_seconds(task_timeout),
    )
    digits = None if digits is None else checked_digits(digits)
    handed = _without_outputs(files_in(hand_ins, "*"), hand_ins, target, feedback)
    sheets = files_in(issued, "*.toml")
    sheets = {
        path: name
        for path, name in sheets.items()
        if not _lies_in(path, hand_ins) or _lies_in(issued, hand_ins)
    }
    if hand_ins.is_dir() and not _lies_in(hand_ins, issued):
        handed = {path: name for path, name in handed.items() if not _lies_in(path, issued)}
    if not sheets:
        raise InputError(
            f"{issued} holds no problem file. Name the .toml file that was issued, or its folder."
        )
    if not handed:
        raise InputError(f"{hand_ins} holds no hand-in. Name the folder that has the students' files.")
    _protect([target] if target else [], [*sheets, *handed])
    group = Class(sheets, handed)
    rows = group.marks(digits, seconds)
    files = _pages(rows, group.answers, feedback, suffix, hint) if feedback else {}
    _protect(files, [*sheets, *handed])
    written = _written(rows, kind, hint)
    if target:
        # Without the mark, Excel takes UTF-8 for the system's code page.
        opening = codecs.BOM_UTF8 if kind == "csv" and not written.isascii() else b""
        files[target] = opening + written.encode(errors="replace")
    report = Report(
        "" if target else written, files, folder=feedback, encoding=None if kind == "text" else "utf-8"
    )
    notes = []
    if absent := [printable(file.student or "") for file in group.absent(rows)]:
        more = f" and {len(absent) - _MOST_NAMED} more" if len(absent) > _MOST_NAMED else ""
        notes.append(f"Nothing came from {'; '.join(absent[:_MOST_NAMED])}{more}.")
    if any("ask" not in task.task.options for marks in rows for task in marks.tasks):
        notes.append("A task with no ask gives its points for whichever parts are handed in.")
    return report.noting(notes)


def _table_format(chosen: Table | None, target: Path | None) -> Table:
    implied = _TABLE_OF_SUFFIX.get(target.suffix.lower()) if target else None
    if target and target.is_dir():
        raise InputError(f"{target} is a folder. Give -o the name of a file.")
    if target and not target.parent.is_dir():
        raise InputError(f"There is no folder {target.parent}. Make it, or give -o another name.")
    if target and target.suffix and not implied and not chosen:
        raise InputError(
            f"{target.name} has no known format. End it in .csv, .json or .txt, or give --format."
        )
    if chosen and implied not in (None, Table.text, chosen):
        raise InputError(f"--format {chosen} does not fit the name {target}. Change one or the other.")
    return chosen or implied or Table.text


def _page_suffix(name: str | None, folder: Path | None) -> str:
    if name and not folder:
        raise InputError("--feedback-format is for the pages of --feedback. Add --feedback FOLDER.")
    if folder and folder.is_file():
        raise InputError(f"{folder} is a file. Give --feedback the name of a folder.")
    for suffix, kind in FORMAT_OF_SUFFIX.items():
        if (name or "html").lower() in (kind, suffix[1:]) and kind != "json":
            return suffix
    raise InputError(f"--feedback-format cannot be {name!r}; choose html, pdf, text, markdown or latex.")


def _lies_in(path: Path, place: Path) -> bool:
    return path.resolve().is_relative_to(place.resolve())


def _without_outputs(
    files: dict[Path, str], place: Path, target: Path | None, feedback: Path | None
) -> dict[Path, str]:
    """What an earlier run wrote among the hand-ins is none of them."""

    def is_output(path: Path) -> bool:
        is_page = feedback and _lies_in(path, feedback) and path.stem.endswith("-feedback")
        is_table = target and _lies_in(path, target) and path.suffix.lower() in (".csv", ".json")
        return bool(is_page or is_table)

    return {path: name for path, name in files.items() if not (place.is_dir() and is_output(path))}


def _protect(targets: Iterable[Path], inputs: Sequence[Path]) -> None:
    def identity(path: Path) -> tuple[int, int]:
        return path.stat().st_dev, path.stat().st_ino

    taken = {identity(path) for path in inputs if path.exists()}
    for target in targets:
        if target.exists() and identity(target) in taken:
            raise InputError(f"{target} is an input, and would be overwritten. Write to another place.")


def _written(rows: "Sequence[Marks]", kind: Table, hint: bool) -> str:
    from symmodes.cli.marks import marks_csv, marks_json, marks_text

    if kind == "json":
        return marks_json(rows, hint)
    return marks_csv(rows) if kind == "csv" else marks_text(rows)


def _pages(
    rows: "Sequence[Marks]",
    answers: Mapping[str, Mapping[int, object]],
    folder: Path,
    suffix: str,
    hint: bool,
) -> dict[Path, bytes]:
    from symmodes.exercises.feedback import feedback_section

    files: dict[Path, bytes] = {}
    taken = set[str]()
    for marks in counting("writing feedback page", rows):
        stem = base = printable(marks.name).removesuffix(".toml").replace("/", "-")[:60]
        for number in range(2, len(rows) + 2):
            if stem.casefold() not in taken:
                break
            stem = f"{base}-{number}"
        taken.add(stem.casefold())
        section = feedback_section(marks, answers.get(marks.name, {}), hint)
        files |= document(section, Output(output=folder / f"{stem}-feedback{suffix}")).files
    return files


COMMANDS: list[Command] = [mark]
