"""Plain text as LaTeX that pdflatex compiles with its default fonts, whatever the characters."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

from symmodes.render.boxes.characters import GREEK_NAMES, LOWERED, RAISED, SCRIPT_RUN, in_ascii, script_of

SIGNS = {letter: f"\\{name}" for letter, name in GREEK_NAMES.items()} | {
    "φ": r"\varphi", "ε": r"\varepsilon", "ς": r"\varsigma", "ϑ": r"\vartheta", "Υ": r"\Upsilon", "−": "-",
    "×": r"\times", "·": r"\cdot", "≈": r"\approx", "≠": r"\neq", "≤": r"\leq", "≥": r"\geq", "±": r"\pm",
    "∓": r"\mp", "∞": r"\infty", "√": r"\surd", "∠": r"\angle", "→": r"\to", "←": r"\leftarrow",
    "↔": r"\leftrightarrow", "⇒": r"\Rightarrow", "⇔": r"\Leftrightarrow", "∈": r"\in", "∉": r"\notin",
    "∫": r"\int", "∑": r"\sum", "∏": r"\prod", "∂": r"\partial", "≡": r"\equiv", "⋯": r"\cdots",
    "′": "'", "″": "''", "°": r"^\circ", "‖": r"\Vert", "•": r"\bullet", "ℒ": r"\mathcal{L}",
    "𝒵": r"\mathcal{Z}", "ℝ": r"\mathbb{R}", "ℂ": r"\mathbb{C}", "ℚ": r"\mathbb{Q}", "ℤ": r"\mathbb{Z}",
    "ℕ": r"\mathbb{N}", "ℓ": r"\ell", "⊕": r"\oplus", "∩": r"\cap", "⊂": r"\subset", "⊆": r"\subseteq",
    "½": r"\frac{1}{2}", "§": r"\S", "ο": "o", "ħ": r"\hbar",
} | {greek: rf"\mathrm{{{latin}}}" for greek, latin in zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧ", "ABEZHIKMNOPTX")}  # fmt: skip
"""What is set as mathematics, even in the middle of prose."""

_ESCAPES = {character: f"\\{character}" for character in "#%&_{}"} | {
    "\\": r"\textbackslash{}", "$": r"\ensuremath{\$}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}",
    "<": "$<$", ">": "$>$", "|": "$|$", '"': r"\texttt{\char34}", "`": r"\texttt{\char18}",
    "[": "{[}", "]": "{]}", "*": "{*}",
    "–": r"\textendash{}", "—": r"\textemdash{}", "‘": "{`}", "’": "{'}", "“": "{``}", "”": "{''}",
    "„": ",,", "…": r"\ldots{}",
    "\u00a0": "~", "«": r"$\ll$", "»": r"$\gg$", "¿": "?`", "¡": "!`", "ß": r"\ss{}", "ø": r"\o{}",
    "Ø": r"\O{}", "ł": r"\l{}", "Ł": r"\L{}", "æ": r"\ae{}", "Æ": r"\AE{}", "œ": r"\oe{}", "Œ": r"\OE{}",
    "ı": r"\i{}", "đ": "d", "Đ": "D",
}  # fmt: skip
# The default font encoding has no ogonek, and the cedilla comes nearest.
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327\u0328",
        "`'^~=u.\"rHvdcc",
    )
)
_MATH_ACCENTS = {"\u0302": "hat", "\u0303": "tilde", "\u0304": "bar", "\u0307": "dot", "\u0308": "ddot"}
_SMALL = "".join(RAISED) + "".join(LOWERED)
_SIGN = f"[{''.join(SIGNS)}][{''.join(_MATH_ACCENTS)}]?"
_LONE_LETTER = (
    f"(?<![^\\W\\d{_SMALL}{''.join(GREEK_NAMES)}])[A-Za-z][{''.join(_MATH_ACCENTS)}]?(?=[{_SMALL}′])"
)
_TOKEN = re.compile(
    f"(?P<math>(?:{_SIGN}|{_LONE_LETTER}|[{_SMALL}]|(?<=[−±])[0-9])+)|(?P<marked>.[\u0300-\u036f]+)|.",
    re.DOTALL,
)
_SPACED_SIGNS = frozenset("−×·≈≠≤≥±∓→←↔⇒⇔∈∉≡")
_LONG_WORD = 24


def escaped(text: str, keep_foreign: bool = True) -> str:
    """The text for a paragraph or a heading.

    A script that pdflatex has no font for shows as code points there. With `keep_foreign` it also
    stays in the source, for the engines that read Unicode.
    """
    return " ".join(_word(word, keep_foreign) for word in text.split(" "))


@lru_cache(1024)
def _word(word: str, keep_foreign: bool) -> str:
    if word.isascii() and word.isalnum() and len(word) <= _LONG_WORD:
        return word
    # Decomposing would turn ≠ into = and a stroke.
    word = "".join(c if c in SIGNS else unicodedata.normalize("NFD", c) for c in word)
    pieces = [_token(match, keep_foreign) for match in _TOKEN.finditer(word)]
    if len(pieces) > _LONG_WORD:
        for i in range(5, len(pieces), 6):
            pieces[i] += r"\allowbreak{}"
    return "".join(pieces).replace("$$", " ")


def _token(match: re.Match[str], keep_foreign: bool) -> str:
    token = match[0]
    if match["math"]:
        return f"${_mathematics(token)}$"
    before, after = match.string[: match.start()][-1:], match.string[match.end() :][:1]
    if token == "-" and after == "-":  # TeX would join the hyphens into a dash
        return r"-\kern0pt{}"
    if token == "'" and not (before.isalnum() and after.isalpha()):  # only an apostrophe is curled
        return r"\texttt{\char13}"
    base, marks = token[0], token[1:]
    if base.isascii() and base.isalpha():
        base = r"\i" if base == "i" and marks else base
        for mark in marks:
            base = f"\\{_ACCENTS[mark]}{{{base}}}" if mark in _ACCENTS else f"{{{base}}}"
        return base
    if base in _ESCAPES or base.isascii():
        return _ESCAPES.get(base, base)
    plain = in_ascii(unicodedata.normalize("NFC", token))
    if not plain.startswith("<U+"):
        return "".join(_ESCAPES.get(character, character) for character in plain)
    points = plain.replace("<", "{[}").replace(">", "{]}") + r"\allowbreak{}"
    return (
        rf"\ifdefined\Uchar {unicodedata.normalize('NFC', token)}\else{points}\fi{{}}"
        if keep_foreign
        else points
    )


def _mathematics(run: str) -> str:
    pieces: list[str] = []
    marks = ""
    for match in re.finditer(f"{SCRIPT_RUN.pattern}|.", run):
        token = match[0]
        if token in _MATH_ACCENTS:
            pieces[-1] = f"\\{_MATH_ACCENTS[token]}{{{pieces[-1]}}}"
            continue
        if token[0] in _SMALL:
            mark, text = script_of(token)
            piece = f"{mark}{{{text.replace('−', '-')}}}"
        else:
            piece = SIGNS.get(token, token)
            mark = "^" if piece[0] in "^'" else ""
            # In a word such as 2×2 the spaces are the writer's.
            piece = f"{{{piece}}}" if token in _SPACED_SIGNS and len(run) == 1 else piece
        if mark and (mark in marks or not pieces):
            piece, marks = "{}" + piece, ""
        marks = marks + mark if mark else ""
        pieces.append(piece)
    return joined(pieces)


def joined(pieces: list[str]) -> str:
    """The pieces of a formula, with a space only where a command would run into a letter."""
    text = ""
    for piece in pieces:
        if text[-1:].isalpha() and piece[:1].isalnum() and _ENDS_IN_COMMAND.search(text[-20:]):
            text += " "
        text += piece
    return text


_ENDS_IN_COMMAND = re.compile(r"\\[A-Za-z]+$")
