"""Characters: Greek letters, small raised and lowered ones, widths on a terminal, and ASCII."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

GREEK = dict(
    zip(
        "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "  # noqa: SIM905
        "upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega".split(),
        "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ",
    )
)
GREEK_NAMES = {letter: name for name, letter in GREEK.items()} | {
    "ϕ": "phi",
    "ϵ": "epsilon",
    "µ": "mu",
    "ϑ": "vartheta",
}
GREEK |= {"lamda": "λ", "varphi": "φ", "varepsilon": "ε", "hbar": "ħ"}

RAISED = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁱⁿᵀᵏᵗʲᴬ", "0123456789+−()inTktjA"))
LOWERED = dict(zip("₀₁₂₃₄₅₆₇₈₉₊₋ᵢⱼₖₙₕₘₛₜₚᵣ", "0123456789+−ijknhmstpr"))
SCRIPT_RUN = re.compile(f"[{''.join(RAISED)}]+|[{''.join(LOWERED)}]+")
COMBINING = {"bar": "\u0304", "dot": "\u0307", "ddot": "\u0308", "hat": "\u0302", "tilde": "\u0303"}

_PLAIN = {
    "−": "-", "–": "-", "—": "--", "×": "x", "·": "*", "≈": "~=", "≠": "!=", "≤": "<=", "≥": ">=",
    "±": "+/-", "∓": "-/+", "…": "...", "⋯": "...", "′": "'", "″": "''", "‘": "'", "’": "'", "“": '"',
    "”": '"', "∞": "inf", "√": "sqrt", "∠": "arg ", "→": "->", "⇒": "=>", "⇔": "<=>", "∈": "in",
    "∫": "int", "∑": "sum", "∏": "prod", "°": " deg", "ß": "ss", "ø": "o", "Ø": "O", "ł": "l", "Ł": "L",
    "æ": "ae", "Æ": "AE", "œ": "oe", "đ": "d", "ı": "i", "⁄": "/", "≡": "==", "∂": "d", "‖": "||",
    "ħ": "hbar", "‴": "'''",
}  # fmt: skip
_GREEK_LETTER = re.compile(f"[{''.join(GREEK_NAMES)}]")
_UNEVEN = re.compile(
    "[^ -\u02ff\u0370-\u03ff\u1d00-\u1d7f\u2010-\u2027\u2070-\u209f\u2200-\u22ff⎡-⎦⎛-⎠─│┼┈┊]"
)
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]")


@lru_cache(4096)
def columns(text: str) -> int:
    """How many columns of a terminal the text takes."""
    if text.isascii():
        return len(text)
    return len(text) + sum(map(_extra_columns, _UNEVEN.findall(text)))


def _extra_columns(character: str) -> int:
    if unicodedata.combining(character):
        return -1
    return int(unicodedata.east_asian_width(character) in "WF")


def printable(text: str) -> str:
    """The text on one line, without the control characters that a terminal or TeX would act on."""
    return _CONTROL.sub(" ", text)


def script_of(run: str) -> tuple[str, str]:
    """For a match of SCRIPT_RUN: "^" or "_", and the ordinary characters."""
    mark, table = ("^", RAISED) if run[0] in RAISED else ("_", LOWERED)
    return mark, "".join(table[character] for character in run)


def in_ascii(text: str) -> str:
    """The text with α as alpha, ² as ^2, é as e, and what has no such form as its code point."""
    if text.isascii():
        return text
    text = _GREEK_LETTER.sub(_greek_in_ascii, text)
    return "".join(map(_character_in_ascii, SCRIPT_RUN.sub(_script_in_ascii, text)))


def _greek_in_ascii(match: re.Match[str]) -> str:
    before, after = match.string[: match.start()][-1:], match.string[match.end() :][:1]
    left = " " if before.isascii() and before.isalpha() else ""
    right = " " if after.isalpha() and after not in LOWERED and after not in RAISED else ""
    return left + GREEK_NAMES[match[0]] + right


def _script_in_ascii(match: re.Match[str]) -> str:
    mark, text = script_of(match[0])
    return mark + (text if text.lstrip("−").isalnum() else f"({text})")


def _character_in_ascii(character: str) -> str:
    if character.isascii():
        return character
    if character in _PLAIN:
        return _PLAIN[character]
    parts = [part for part in unicodedata.normalize("NFKD", character) if not unicodedata.combining(part)]
    plain = "".join(_PLAIN.get(part, part) for part in parts)
    return plain if plain.isascii() else f"<U+{ord(character):04X}>"


def with_entities(markup: str) -> str:
    """HTML or Markdown in pure ASCII."""
    return markup.encode("ascii", "xmlcharrefreplace").decode()
