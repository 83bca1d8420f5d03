"""A class list, as a plain list of names or as a table from a spreadsheet."""

from __future__ import annotations

import csv
import io
import re
import unicodedata
from dataclasses import dataclass

from symmodes.errors import InputError
from symmodes.reading.places import quoted
from symmodes.reading.sources.files import unwrapped

_HEADINGS = {
    "name": r"(?:full |student |display )?names?|students?",
    "first": r"(?:first|given|fore) ?names?(?: s)?|first",
    "last": r"(?:last|family|sur) ?name|last",
    "id": r"(?:student |sis |user )*(?:id|number|no)(?: number)?|matric\w*|user ?name|login(?: id)?",
    "email": r"e ?mail(?: address)?",
}
_RESERVED = re.compile(r"questions|solutions|con|prn|aux|nul|(?:com|lpt)\d")
_MOST_TITLE_ROWS, _LONGEST_STEM = 6, 60


@dataclass(frozen=True)
class Student:
    """`stem` names the student's files. It is safe on every system, and no other student's."""

    name: str
    stem: str


def read_roster(text: str, name: str) -> list[Student]:
    """`name` is what messages call the file."""
    text = re.sub(r"\Asep=.\n", "", unicodedata.normalize("NFC", unwrapped(text)).lstrip("\n"))
    lines = [line for line in text.split("\n") if not line.lstrip().startswith("#")]
    try:
        names = _names("\n".join(lines))
    except csv.Error as error:
        raise InputError(
            f"{name} is not a table that can be read: {error}. Give one name to a line."
        ) from None
    if not names:
        raise InputError(f"{name} names no student. Give one name to a line.")
    students: list[Student] = []
    seen, stems = set[str](), set[str]()
    for student in names:
        if student.casefold() in seen:
            raise InputError(f"{name} lists {quoted(student)} twice. Add a column id to tell them apart.")
        seen.add(student.casefold())
        stem = base = _stem(student)
        for number in range(2, len(names) + 3):
            if stem not in stems and not _RESERVED.fullmatch(stem):
                break
            stem = f"{base}-{number}"
        stems.add(stem)
        students.append(Student(student, stem))
    return students


def _names(text: str) -> list[str]:
    """By the headings, if the table has any. Otherwise a line is a student."""
    tables = [_rows(text, delimiter) for delimiter in "\t;,"]
    for rows in sorted(tables, key=lambda rows: -max(map(len, rows), default=0)):
        for place, row in enumerate(rows[:_MOST_TITLE_ROWS]):
            if columns := _columns(row):
                body = (other for other in rows[place + 1 :] if other != row)
                return [_name(other, columns, len(row)) for other in body]
    rows = max(tables, key=lambda rows: sum(map(len, rows)))
    return [", ".join(filter(None, row)) for row in rows]


def _rows(text: str, delimiter: str) -> list[list[str]]:
    rows = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    cleaned = (
        [" ".join("".join(c if c.isprintable() else " " for c in cell).split()) for cell in row]
        for row in rows
    )
    return [row for row in cleaned if any(row)]


def _columns(row: list[str]) -> dict[str, int]:
    cells = [re.sub(r"[\W_]+", " ", cell.lower()).strip() for cell in row]
    found = (
        (kind, i)
        for i, cell in enumerate(cells)
        for kind, words in _HEADINGS.items()
        if re.fullmatch(words, cell)
    )
    return dict(reversed(list(found)))


def _name(row: list[str], columns: dict[str, int], width: int) -> str:
    if width == 1:  # Smith, Ann
        return ", ".join(filter(None, row))
    cell = {kind: row[place] if place < len(row) else "" for kind, place in columns.items()}
    parts = [cell.get("first") or cell.get("name"), cell.get("last")]
    if "first" in cell and "last" not in cell:  # "name" is then the surname
        parts = [cell["first"], cell.get("name")]
    name = " ".join(filter(None, parts))
    key = re.sub(r"^(\d+)\.0$", r"\1", cell.get("id", ""))  # as some programs export whole numbers
    if not (name or key or cell.get("email")):
        raise InputError(
            f"The row {quoted(', '.join(row))} of the roster names no student. Fill it in or remove it."
        )
    return f"{name} ({key})" if name and key else name or key or cell["email"]


def _stem(name: str) -> str:
    letters = "".join(c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    words = re.findall(r"[^\W_]+", unicodedata.normalize("NFC", letters).lower())
    return "-".join(words)[:_LONGEST_STEM].strip("-") or "student"
