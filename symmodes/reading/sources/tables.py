"""Tables as spreadsheets save them: one row a line, perhaps under a title and a header."""

from __future__ import annotations

import csv
import re
from collections.abc import Callable

from symmodes.errors import InputError, SymmodesError
from symmodes.reading.limits import check_order
from symmodes.reading.places import entry_place, quoted, within
from symmodes.reading.vocabulary.functions import NAMES
from symmodes.reading.vocabulary.numerals import SPACED_THOUSANDS, THOUSANDS
from symmodes.reading.vocabulary.spelling import GREEK_NAMES
from symmodes.reading.vocabulary.values import Entry, Grid, checked_grid

Cells = list[list[str]]

_NUMBER = re.compile(r"[-+]?[.,]?\d[\d.,' ]*(?:[eEdD][-+]?\d+|/\d+)?")
_WITH_COMMA = re.compile(r"[-+]?(?:\d*|[1-9]\d{0,2}(?:[. ']\d{3})+),\d+(?:[eE][-+]?\d+)?")
_WITH_POINT = re.compile(r"[-+]?(?:\d*|[1-9]\d{0,2}(?:[, ']\d{3})+)\.\d+(?:[eE][-+]?\d+)?")
_MAYBE_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")
_MARKDOWN_RULE = re.compile(r"[ :|]*---[-:| ]*")
_SIGNAL_NAME = re.compile(r"[xuy]_?\d*", re.IGNORECASE)
_NOT_ENTRIES = (
    (r"\(\d[\d.,]*\)", "may be a negative number as accountants write it; use a minus sign, or no brackets"),
    (r"\d+([-/.])\d+\1\d{4}|\d{4}-\d\d-\d\d", "is a date; format the cell as a number or as text"),
    (
        r"(?i)(\d+[-. ]+)?(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)([-. ]\d+)?",
        "looks like a fraction that a spreadsheet turned into a date; format the cell as text",
    ),
    (r"[-+]?\d{1,3}(?: \d{3})+", "may be one number or several; write it without spaces"),
    (r"[\d.,]+-", "ends in a minus sign; put the sign first"),
    (r"(?i)n/a|na|#.*|-+|\?", "marks a missing value; every entry needs one"),
    (r"[^()]*[\w.] +[-+][\w.][^()]*", "may be one entry or two; separate all entries in the same way"),
)


def table_grid(
    text: str, read_entry: Callable[[str], Entry], note: Callable[[str], None], *, square: bool, saved: bool
) -> Grid | None:
    """The matrix in a table, or None where the text is better left to the parser.

    `saved` says that the text is known to be a table, and `square` that a square matrix is wanted.
    """
    lines = [line for line in text.split("\n") if line.strip(' \t,;"') and not _is_comment(line)]
    if len(lines) > 2 and _MARKDOWN_RULE.fullmatch(lines[1]):
        is_data = any(_NUMBER.fullmatch(cell.strip()) for cell in lines[0].split("|"))
        del lines[is_data:2]
    declared = re.fullmatch(r'"?sep=(.)"?', lines[0]) if lines else None
    if declared:
        del lines[0]
    if not lines or not (saved or declared or _looks_like_table(lines)):
        return None
    check_order(len(lines) - 20)
    delimiter = declared[1] if declared else _delimiter(lines)
    cells = _cells(lines, delimiter)
    cells = _without_titles(cells, note, saved)
    cells = _without_labels(_without_empty_columns(cells), note, square, saved)
    if not saved and delimiter == " " and not all(_NUMBER.fullmatch(c) for row in cells for c in row):
        return None  # only the parser knows which spaces separate entries
    check_order(len(cells), *map(len, cells))
    if delimiter == " " and any(THOUSANDS.match(cell) for row in cells for cell in row[1:]):
        raise InputError(SPACED_THOUSANDS)
    mark = _decimal_mark(cells, delimiter)
    rows: list[list[Entry]] = [[] for _ in cells]
    for i, row in enumerate(cells):
        for j, cell in enumerate(row):
            try:
                rows[i].append(read_entry(_entry_text(cell, mark)))
            except SymmodesError as error:
                raise within(entry_place(i, j), error) from None
    return checked_grid(rows, flat=len(rows) == 1)


def _is_comment(line: str) -> bool:
    return bool(re.match(r"\s*(?:#(?![A-Z/0]+[!?]|N/A)|%|//|```)", line))


def _looks_like_table(lines: list[str]) -> bool:
    last = lines[-1]
    if len(lines) == 1:
        return "\t" in last.strip() and not re.search(r"[\[\]{}()\\&;]|,\s", last)
    if any(re.search(r"[\[\]{}\\&%#]|\.\.\.|\([^()]*[,; ]", line) for line in lines[-2:]):
        return False
    has_row_ends = any(line.rstrip().endswith(";") and line.count(";") == 1 for line in lines)
    return not has_row_ends and all(line.count("(") == line.count(")") for line in (lines[0], last))


def _delimiter(lines: list[str]) -> str:
    last = re.sub(r'"[^"]*"', "0", lines[-1])
    if "|" in last:
        return "|"
    if ";" in last:
        return ";"
    if "\t" in last.strip() and not re.search(r",\s|\s,|\d +[-+]?\d{1,2}\b", last):
        return "\t"
    if "\t" in last.rstrip(" ")[-1:] and "," not in last and "\t" in lines[0].strip():
        return "\t"
    body = [line.split() for line in lines[len(lines) // 3 :]]
    if all(
        len(words) > 1 and all(_NUMBER.fullmatch(w) and w[-1] != "," != w[0] for w in words) for words in body
    ):
        return " "
    return "," if "," in last or ('"' in lines[-1] and " " not in last.strip()) else " "


def _cells(lines: list[str], delimiter: str) -> Cells:
    if delimiter == " ":
        lines = [" ".join(line.split()) for line in lines]
    try:
        # Line by line, so that a stray quotation mark cannot swallow the rows after it.
        rows = [next(csv.reader([line], delimiter=delimiter, skipinitialspace=True)) for line in lines]
    except (csv.Error, ValueError, TypeError) as error:
        raise InputError(f"the table cannot be read ({error}); save it again as CSV") from None
    return [[cell.strip() for cell in row] for row in rows]


def _is_word(cell: str) -> bool:
    """Whether a cell is more like prose than like a parameter or a formula."""
    words = re.findall(r"(?<![\w])[^\W\d_]{3,}(?!_)", cell)
    return any(word not in GREEK_NAMES and word.lower() not in (*NAMES, "nan", "inf") for word in words)


def _filled(row: list[str]) -> list[str]:
    return [cell for cell in row if cell]


def _without_titles(cells: Cells, note: Callable[[str], None], saved: bool) -> Cells:
    last = _filled(cells[-1])
    if not saved and not all(_NUMBER.fullmatch(cell) for cell in last[1:] or last):
        return cells
    while len(cells) > 1 and (first := _filled(cells[0])):
        is_heading = len(first) == 1 and first[0].isalpha() and len(last) > 1 and len(cells) > 2 and saved
        is_prose = any(map(_is_word, first)) and not _NUMBER.fullmatch(first[0])
        is_header = len(first) == len(last) or (len(first) == len(last) - 1 and not cells[0][0])
        if not is_heading and (not is_prose or (is_header and (len(last) > 1 or " " not in first[0]))):
            break
        note(f"The line {quoted(' '.join(first))} was taken as a title.")
        cells = cells[1:]
    return cells


def _without_empty_columns(cells: Cells) -> Cells:
    used = {j for row in cells for j, cell in enumerate(row) if cell}
    return [[cell for j, cell in enumerate(row) if j in used] for row in cells]


def _without_labels(cells: Cells, note: Callable[[str], None], square: bool, saved: bool) -> Cells:
    header, body = cells[0], cells[1:]
    if not body or not all(body) or not header:
        return cells
    if _has_row_labels(header, body):
        note("The first row and the first column were taken as labels.")
        return [row[1:] for row in body]
    if not all(cell[:1].isalpha() for cell in header):
        return cells
    named = any(map(_is_word, header)) or all(map(_SIGNAL_NAME.fullmatch, header))
    numeric = all(_NUMBER.fullmatch(row[0]) for row in body)
    is_header = (square and len(body) == len(header) and (named or saved)) or (saved and named and numeric)
    if is_header or (named and numeric):
        _check_remarks(header, body)
    if is_header:
        _check_sorted(header)
        note(f"The row {quoted(', '.join(header))} was taken as a header.")
        return body
    if saved and numeric and not square:
        raise InputError(
            f"the first row, {quoted(', '.join(header))}, may be a header or parameters; "
            "delete a header, or put the matrix in square brackets"
        )
    if named and numeric:
        note(f"The row {quoted(', '.join(header))} was read as entries; delete it if it is a header.")
    return cells


def _check_sorted(header: list[str]) -> None:
    """Refuse columns that their header shows to be out of order."""
    states = [int(match[1]) for cell in header if (match := re.fullmatch(r"[xX]_?(\d{1,3})", cell))]
    if states != sorted(states):
        order = quoted(", ".join(header))
        raise InputError(f"the columns are in the order {order}; sort them, or delete the header")


def _check_remarks(header: list[str], body: Cells) -> None:
    for name, column in zip(header, zip(*body)):
        if len(column) > 1 and all(_is_word(cell) and cell.replace(" ", "").isalpha() for cell in column):
            raise InputError(f"the column {quoted(name)} holds words, not entries; delete it")


def _has_row_labels(header: list[str], body: Cells) -> bool:
    corner, names, labels = header[0], header[1:], [row[0] for row in body]
    are_names = bool(names) and all(cell[:1].isalpha() for cell in names)
    if not corner:  # as pandas and R write them
        counted = [list(map(str, range(len(group)))) for group in (names, labels)]
        labelled = all(cell[:1].isalpha() for cell in labels) or labels == counted[1]
        from_one = labels == [str(i + 1) for i in range(len(labels))] and len(names) > 1
        return (are_names and (labelled or from_one)) or (len(names) > 1 and [names, labels] == counted)
    numeric = all(_NUMBER.fullmatch(cell) for row in body for cell in row[1:])
    return are_names and numeric and _is_word(corner) and all(cell[:1].isalpha() for cell in labels)


def _decimal_mark(cells: Cells, delimiter: str) -> str | None:
    """The decimal mark that the table shows beyond doubt, or that its delimiter implies."""
    sure = [cell for row in cells for cell in row if not _MAYBE_THOUSANDS.fullmatch(cell)]
    comma, point = (next(filter(form.fullmatch, sure), None) for form in (_WITH_COMMA, _WITH_POINT))
    if comma and point:
        raise InputError(f"{quoted(comma)} has a decimal comma and {quoted(point)} a point; use only one")
    return "," if comma else "." if point else ";" if delimiter == ";" else None


def _entry_text(cell: str, mark: str | None) -> str:
    """A cell as the parser wants it: with a decimal point, and with no marks between thousands."""
    if not cell:
        raise InputError("the cell is empty; write 0 for a zero")
    if cell.isdigit():
        return cell
    if doubtful := _MAYBE_THOUSANDS.fullmatch(cell):
        # Semicolons separate cells where the comma is the decimal mark.
        if doubtful[1] != {";": ",", None: "."}.get(mark, mark):
            whole = cell.replace(doubtful[1], "")
            raise InputError(f"{cell} may be {whole} or a decimal; write {whole}, or {cell}0 for the decimal")
        return cell.replace(",", ".")
    if _WITH_COMMA.fullmatch(cell):
        return re.sub(r"[. ']", "", cell).replace(",", ".")
    if _WITH_POINT.fullmatch(cell):
        return re.sub(r"[, ']", "", cell)
    for pattern, complaint in _NOT_ENTRIES if len(cell) < 200 else ():
        if re.fullmatch(pattern, cell):
            raise InputError(f"{quoted(cell)} {complaint}")
    return re.sub(r"(?<=\d),(?=\d)", ".", cell) if mark in (",", ";") else cell
