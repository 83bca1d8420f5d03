"""The many spellings of one letter or sign, in Unicode and LaTeX, reduced to ASCII."""

from __future__ import annotations

import re
import unicodedata

_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma "
    "tau upsilon phi chi psi omega"
)
GREEK = dict(zip("αβγδεζηθικλμνξοπρστυφχψω", _GREEK_NAMES.split()))
GREEK |= {letter.upper(): name.title() for letter, name in GREEK.items()}
GREEK["ħ"] = "hbar"
GREEK_NAMES = frozenset(GREEK.values())

SUPERSCRIPTS = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁱⁿᵏᵗᵀᵃᵇʲ", "0123456789+-()inktTabj"))
SUBSCRIPTS = dict(zip("₀₁₂₃₄₅₆₇₈₉ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ", "0123456789aehijklmnoprstuvx"))
FRACTIONS = "½⅓⅔¼¾⅕⅖⅗⅘⅙⅚⅐⅛⅜⅝⅞⅑⅒"

# Tall brackets come in pieces, and a PDF made by TeX has private codes for them.
_LEFT_PIECES = ("⎡⎢⎣", "⎛⎜⎝", "\uf8eb\uf8ec\uf8ed", "\uf8ee\uf8ef\uf8f0")
_RIGHT_PIECES = ("⎤⎥⎦", "⎞⎟⎠", "\uf8f6\uf8f7\uf8f8", "\uf8f9\uf8fa\uf8fb")
_LOWER_PIECES = re.compile(
    "|".join(r"(?<={})[\s{}]*{}".format(*pieces) for pieces in (*_LEFT_PIECES, *_RIGHT_PIECES))
)
_THOUSANDS_SPACE = re.compile(r"(?<=\d)\u202f(?=\d{3}(?!\d))")
_LOOKALIKES = {
    "-": "−‐‑‒–—﹣",
    "*": "×·⋅∙∗•\u2062",
    "/": "÷∕⁄",
    "'": "’‘′´",
    '"': "“”",
    "[": "".join(_LEFT_PIECES),
    "]": "".join(_RIGHT_PIECES),
    "^": "ˆ",
    "≤": "⩽≦",
    "≥": "⩾≧",
    "σ": "ς",
    "\n": "\r\x85\u2028\u2029",
}
_INVISIBLE = "\ufeff\u200b\u200c\u200d\u200e\u200f\u2060\u2061\u202a\u202c"
_TRANSLATION = {ord(c): plain for plain, group in _LOOKALIKES.items() for c in group}
_TRANSLATION |= dict.fromkeys(map(ord, _INVISIBLE), "")
_FORUM_LATEX = re.compile(r"(?<!#)##([^#]{1,20000})##(?!#)")
_NOT_ASCII = re.compile(r"[^\0-\x7f]")


def normalised(text: str) -> str:
    """The text with one kind of line end, space and minus sign, and styled letters made plain."""
    if "##" in text:
        text = _FORUM_LATEX.sub(_between_dollars, text)
    if text.isascii() and "\r" not in text:
        return text
    text = _THOUSANDS_SPACE.sub("", _LOWER_PIECES.sub("", text.replace("\r\n", "\n")))
    text = unicodedata.normalize("NFC", text).translate(_TRANSLATION)
    return _NOT_ASCII.sub(_plain_character, text)


def _between_dollars(match: re.Match[str]) -> str:
    """Some forums put ## round LaTeX. A script's heading may look the same, and stays a comment."""
    is_whole = len(match[0]) == len(match.string.strip())
    is_formula = is_whole or "\\" in match[1] or (match[1][0] != " " and "=" in match[1])
    return f"$${match[1]}$$" if is_formula else match[0]


def _plain_character(match: re.Match[str]) -> str:
    character = match[0]
    # Raised, lowered, circled and fraction characters mean more than their plain forms.
    if unicodedata.decomposition(character).startswith(("<super", "<sub", "<fraction", "<circle")):
        return character
    plain = unicodedata.normalize("NFKC", character)
    return plain if len(plain) == 1 else character


def fraction_parts(character: str) -> tuple[int, int]:
    """The numerator and denominator of a character such as ½."""
    numerator, denominator = unicodedata.normalize("NFKC", character).split("⁄")
    return int(numerator), int(denominator)


def ascii_name(name: str) -> str:
    """One spelling for a name: ω_n, \\omega_{n} and omega_n are the same parameter."""
    if name.isascii() and name.isidentifier():
        return name
    name = re.sub(r"\\(?:math[a-z]+|text[a-z]*|rm)\b|\\var|[\\{}\s,]", "", name)
    return "".join(GREEK.get(c, c) for c in name)


def with_underscore(name: str) -> str:
    """A name such as k₁, written k_1."""
    stem = name.rstrip("".join(SUBSCRIPTS))
    lowered = "".join(SUBSCRIPTS[c] for c in name[len(stem) :])
    return f"{stem}_{lowered}" if lowered else name


def is_letter_like(name: str) -> bool:
    """Whether a name is one Latin or Greek letter, perhaps with an index."""
    stem = with_underscore(name).partition("_")[0].rstrip("0123456789")
    return len(stem) == 1 or stem in GREEK_NAMES
