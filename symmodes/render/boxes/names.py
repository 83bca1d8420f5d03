"""How labels and symbols are spelt, and how ours are kept apart from the user's."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from symmodes.render.boxes.characters import GREEK
from symmodes.render.boxes.tree import PRIME, Box, Fenced, Letter, Number, Row, Script, Word, listed, raised

_ACCENTED = re.compile(r"(.+?)(ddot|dot|bar|tilde|hat)(ddot|dot)?")
_NUMBERED = re.compile(r"([^\W\d_]+)([0-9]+)")
_SHIFTED = re.compile(r"([a-z])([-+−])(\w+)")
_SUBSCRIPTED = {"A": "A_x", "B": "B_u", "C": "C_y", "D": "D_u", "I": "I_n"}
"""The matrices that keep their letters beside a parameter of the same name, such as a capacitance C."""
_SPARE_LETTERS = {
    "R": "ZΨ", "J": "Λ", "V": "Ξ", "K": "ΓΘ", "L": "Π", "c": "χ", "β": "ψ", "κ": "ϑ",
}  # fmt: skip
"""What takes the place of a letter of ours that the user has taken. No label uses these."""


def label_box(label: str) -> Box:
    """omega_d as ω with the subscript d, b1 as b₁, xbar_0 as x̄₀, y'' as y′′."""
    if (bare := label.rstrip("'")) not in (label, ""):
        order = len(label) - len(bare)
        return raised(label_box(bare), Word(PRIME * order) if order < 4 else Fenced(Number(str(order))))
    stem, *subscripts = label.split("_")
    if not stem or not all(subscripts):
        return Letter(label)
    if numbered := _NUMBERED.fullmatch(stem):
        stem, subscripts = numbered[1], [numbered[2], *subscripts]
    accents: tuple[str, ...] = ()
    accented = _ACCENTED.fullmatch(stem)
    if stem not in GREEK and accented and len(GREEK.get(accented[1], accented[1])) == 1:
        stem, accents = accented[1], tuple(filter(None, accented.groups()[1:]))
    letter = Letter(GREEK.get(stem, stem), accents)
    return Script(letter, listed(map(_subscript, subscripts))) if subscripts else letter


def _subscript(text: str) -> Box:
    if text.isascii() and text.isdigit():
        return Number(text)
    if shifted := _SHIFTED.fullmatch(text):
        sign = "+" if shifted[2] == "+" else "−"
        return Row("sum", (("", Letter(shifted[1])), (sign, _subscript(shifted[3]))))
    text = GREEK.get(text, text)
    return Letter(text) if len(text) == 1 or text == "ij" else Word(text)


def _with_tilde(box: Box) -> Box:
    if isinstance(box, Script):
        return replace(box, base=_with_tilde(box.base))
    assert isinstance(box, Letter)
    return Letter(box.text, (*box.accents, "tilde"))


def _stem(box: Box) -> Box:
    return _stem(box.base) if isinstance(box, Script) else box


def _with_stem(box: Box, stem: Box) -> Box:
    return replace(box, base=_with_stem(box.base, stem)) if isinstance(box, Script) else stem


class Names:
    """The spelling of every name, among the user's parameters.

    The user's names stay as they are. Ours give way, and do so alike in every part of a document.
    """

    def __init__(self, parameters: Iterable[str]) -> None:
        looks = {name: label_box(name) for name in parameters}
        counts = Counter(map(repr, looks.values()))
        # b1 beside b_1 keeps the user's own spelling, or the two would look alike.
        self._theirs = {name: Letter(name) if counts[repr(box)] > 1 else box for name, box in looks.items()}
        self._their_stems = [_stem(box) for box in self._theirs.values()]
        self._ours: dict[str, Box] = {}

    def theirs(self, name: str) -> Box:
        return self._theirs.get(name) or label_box(name)

    def ours(self, label: str) -> Box:
        if label not in self._ours:
            box = self._apart(label)
            while box in self._theirs.values():
                box = _with_tilde(box)
            self._ours[label] = box
        return self._ours[label]

    def _apart(self, label: str) -> Box:
        box = label_box(label)
        if label in _SUBSCRIPTED and box in self._theirs.values():
            return label_box(_SUBSCRIPTED[label])
        stem = _stem(box)
        if not isinstance(stem, Letter) or stem not in self._their_stems:
            return box
        # Alone, a letter can be mistaken only for itself. R₁ can be mistaken for any R.
        if box == stem and box not in self._theirs.values():
            return box
        if isinstance(box, Script) and isinstance(box.below, Word):
            return box
        spare = (Letter(text) for text in _SPARE_LETTERS.get(stem.text, ""))
        return _with_stem(box, next((x for x in spare if x not in self._their_stems), stem))

    def is_taken(self, label: str) -> bool:
        return label in self._theirs

    def initials(self) -> set[str]:
        """The first letters of all the names so far."""
        return {name[:1] for name in (*self._theirs, *self._ours)}
