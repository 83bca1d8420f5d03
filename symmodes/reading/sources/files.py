"""Bytes as editors and spreadsheets save them, decoded into text."""

from __future__ import annotations

import codecs
import os
import re

from symmodes.errors import InputError
from symmodes.reading.limits import MAX_CHARACTERS, too_large

_MAX_BYTES = 8 * MAX_CHARACTERS
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_BINARY_FORMATS = {
    b"PK\x03\x04": "a workbook or an archive; save the sheet as CSV",
    b"\xd0\xcf\x11\xe0": "an Excel workbook; save the sheet as CSV",
    b"%PDF": "a PDF; copy the matrix out of it as text",
    b"MATLAB 5.0": "a MAT-file; export the matrix with writematrix",
    b"MATLAB 7.3": "a MAT-file; export the matrix with writematrix",
    b"\x93NUMPY": "a NumPy binary file; export the matrix with numpy.savetxt",
}
_NOT_WESTERN = re.compile(rb"[\x80-\xff]{3}|[\xc2\xc3\xce\xcf][\x80-\xbf]|(?:[\x81-\x9f].){3}")
_FENCED = re.compile(r"```[a-z]*(\n.*\n)```", re.DOTALL)
_DECLARED = re.compile(rb"\A(?:.*\n)?[ \t]*[#%].*coding[:=][ \t]*([-\w.]+)")


def decode(data: bytes, name: str) -> str:
    """The text of a file: UTF-8, UTF-16 or UTF-32, or failing those the Windows Western code page."""
    if len(data) > _MAX_BYTES:
        raise too_large(name, _MAX_BYTES, "bytes")
    for signature, what in _BINARY_FORMATS.items():
        if data.startswith(signature):
            raise InputError(f"{name} is {what}")
    encoding = _marked_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except (UnicodeError, LookupError):
        if encoding:
            raise InputError(f"{name} is not valid {encoding} text; save it again as UTF-8") from None
        # Elsewhere such letters are comments or labels, but a problem file's prose is printed.
        if name.lower().endswith(".toml") and _NOT_WESTERN.search(data):
            raise InputError(f"the encoding of {name} is unclear; save it again as UTF-8") from None
        text = data.decode("cp1252", errors="replace")
    if "\0" in text:
        raise InputError(f"{name} is not a text file; save it as CSV or plain text")
    return text.lstrip("\ufeff").removesuffix("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def read_file(path: str | os.PathLike[str]) -> str:
    """The decoded text of the file."""
    name = os.fspath(path)
    try:
        with open(name, "rb") as file:
            data = file.read(_MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read {name}: {getattr(error, 'strerror', None) or error}") from None
    return decode(data, name)


def unwrapped(text: str) -> str:
    """A pasted document without a byte-order mark, or the Markdown fence that it was copied in."""
    text = text.removeprefix("\ufeff").replace("\r\n", "\n")
    fenced = _FENCED.fullmatch(text.strip())
    return fenced[1] if fenced else text


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero byte beside each ASCII character.
    head = data[:400]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) * 4 > len(head) and min(even, odd) * 8 < len(head):
        return "utf-16-be" if even > odd else "utf-16-le"
    declared = _DECLARED.match(head)
    return declared[1].decode() if declared else None
