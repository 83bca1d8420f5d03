"""Matrices as consoles and notebooks show them, rewritten as one would type them."""

from __future__ import annotations

import re

from symmodes.errors import InputError
from symmodes.reading.syntax.drawings import flattened

_NOTEBOOK_PROMPT = re.compile(r"\A\s*(?:Out|In ?)\[\d+\](?://MatrixForm)?(?::=?|=)")
_MAXIMA_LABEL = re.compile(r"^ *\(%[io]\d+\)", re.MULTILINE)
_PADDED_COMPLEX = re.compile(r"(-?\d{1,30}\.\d{0,30}(?:e[-+]\d+)?) {0,30}([-+]\d+\.\d*(?:e[-+]\d+)?j)")
_ROUND_NUMPY_ENTRIES = re.compile(r"[\[\]\s,)]|array\(|dtype=\w+")
_CAPTION = re.compile(
    r"(?:^ *(?:Diagonal|Permutation) Matrix|(?:^ *|(?<== ))\d+[*x]\d+(?: [A-Za-z][\w{}, ]{0,60}:?)?)"
    r" *$(?=\s{1,80}[-\d][^=\n]*$)",
    re.MULTILINE,
)
_COMMON_FACTOR = re.compile(r"\A\s*(?=1\.0+e[-+]\d+ +\* *\n)")
_COLUMNS = re.compile(r"\s*Columns? \d+(?: (?:through|and) \d+)?:?\s*")
_LABELS = re.compile(r"(?: +[xu]\d+)+ *")
_LABELLED_ROW = re.compile(r" *[xy]\d+ +(?=[-\d])")
_ROW = re.compile(r"\s*[-\d][^=]*")
_MATLAB_DOMAIN = re.compile(r"^(Discrete|Continuous)-time (?:state-space )?model\.", re.MULTILINE)
_CONTROL_STEP = re.compile(r"^dt = ([\d.e-]+|True)$", re.MULTILINE)


def as_typed(text: str) -> str:
    """The normalised text without prompts, captions and labels, and with each row on one line."""
    text = _MAXIMA_LABEL.sub(lambda label: " " * len(label[0]), _NOTEBOOK_PROMPT.sub("", text))
    if "j" in text and not _ROUND_NUMPY_ENTRIES.sub("", _PADDED_COMPLEX.sub("", text)):
        return _PADDED_COMPLEX.sub(r"\1\2", text)  # NumPy pads inside entries, as in '1. +2.j'
    if "\n" not in text:
        return text
    text = _COMMON_FACTOR.sub("ans = ", _CAPTION.sub("", text))
    text = _MATLAB_DOMAIN.sub(lambda domain: f"discrete = {domain[1] == 'Discrete'}", text)
    if text.lstrip().startswith("<StateSpace>"):
        text = _CONTROL_STEP.sub(lambda step: f"discrete = {bool(step[1].strip('0.'))}", text)
    return flattened(text) or _with_panels_joined(text.split("\n"))


def _with_panels_joined(lines: list[str]) -> str:
    """MATLAB shows a wide matrix as panels of columns, one under another, each with a heading."""
    result: list[str] = []
    panels: list[list[str]] = []
    for line, following in zip([*lines, "="], [*lines[1:], "", ""]):
        is_labels = _LABELS.fullmatch(line) and _LABELLED_ROW.match(following)
        if _COLUMNS.fullmatch(line) or (is_labels and len(following.split()) > len(line.split())):
            panels.append([])
        elif panels and (label := _LABELLED_ROW.match(line)):
            panels[-1].append(line[label.end() :])
        elif panels and _ROW.fullmatch(line):
            panels[-1].append(line)
        elif line.strip() or not panels:
            if len({len(panel) for panel in panels}) > 1:
                raise InputError("the groups of columns have different numbers of rows; paste all of each")
            result += ["  ".join(pieces) for pieces in zip(*panels)] + [line]
            panels = []
    return "\n".join(result[:-1])
