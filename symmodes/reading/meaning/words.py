"""Letters that run together: when te^-t is t·e^-t, when RC is one name, and when it is unclear."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator

from symmodes.reading.syntax.tokens import CLOSERS, Token
from symmodes.reading.vocabulary.functions import ELEMENTARY, NAMES, function_key
from symmodes.reading.vocabulary.scope import IMAGINARY_UNITS
from symmodes.reading.vocabulary.spelling import GREEK, GREEK_NAMES

_FUNCTIONS = "|".join(sorted(ELEMENTARY, key=len, reverse=True))
_FUNCTION_AND_NUMBER = re.compile(rf"({_FUNCTIONS})([0-9]+)([a-z]?)")
_LATEX_FACTOR = re.compile(rf"(?:{_FUNCTIONS}|pi)(?!_)|[A-Za-z](?:_.*)?")
_COEFFICIENT_FIRST = re.compile(r"([A-Za-z]{1,3}?\d?(?=[tk]?(?:sin|cos|exp))|[A-Za-z]\d?(?=[tk]?e\Z))(.+)")
_WHOLE_WORDS = frozenset({*NAMES, *GREEK_NAMES, "nan", "inf", "and"})


def separated(
    tokens: list[Token], text: str, knows: Callable[[str], bool], time: str | None, latex: bool
) -> list[Token]:
    """The tokens, with names that are products cut into their factors."""
    result: list[Token] = []
    for index, token in enumerate(tokens):
        if token.kind != "name" or "@" in token.text:  # @ marks a signal of a model
            result.append(token)
            continue
        following = tokens[index + 1]
        touches_name = following.kind == "name" and not following.spaced
        if touches_name and _may_be_index(
            text[token.at : token.end], text[following.at : following.end], time
        ):
            first, second = text[token.at], following.text.partition("@")[0]
            result.append(
                _bad(token, f"write {first}_{second} for one name, or {first}*{second} for a product")
            )
        elif (
            len(token.text) == 1
            or knows(token.text)
            or not text[token.at].isascii()
            or text[token.at] == "\\"
        ):
            result.append(token)
        elif time and (factors := _with_coefficient(tokens, index, knows, time)):
            result.extend(_as_tokens(token, factors))
        else:
            result.extend(_factors(token, following, latex, knows, time))
    return result


def _bad(token: Token, message: str) -> Token:
    return token._replace(kind="bad", text=message)


def _may_be_index(first: str, second: str, time: str | None) -> bool:
    """Whether two touching names are like ωn, which is as often ω_n as a product."""
    if first not in GREEK or first in "πħ" or not second.isascii() or second[0] == "\\":
        return False
    return first == "Δ" or not (second in (time, "t", "e", *IMAGINARY_UNITS) or second in ELEMENTARY)


def _factors(
    token: Token, following: Token, latex: bool, knows: Callable[[str], bool], time: str | None
) -> Iterator[Token]:
    name = token.text
    factors = [name]
    if function_key(name) in _WHOLE_WORDS or name.partition("_")[0] in GREEK_NAMES or "." in name:
        pass
    elif match := _FUNCTION_AND_NUMBER.fullmatch(name):  # sqrt2, sin2t
        factors = [part for part in match.groups() if part]
    elif latex and "".join(letters := _LATEX_FACTOR.findall(name)) == name:
        factors = letters
    elif name[0].isupper() and name[1:] in ELEMENTARY:  # Asin(t)
        factors = [name[0], name[1:]]
    elif time is not None:
        factors = _known_factors(name, following.kind, knows, time) or factors
        if factors == [name] and _may_hold_time(name, following.kind, time):
            remedy = f"write {name[0]}*{name[1:]} for a product, or assume '{name} real' for one name"
            yield _bad(token, remedy)
            return
    yield from _as_tokens(token, factors)


def _with_coefficient(tokens: list[Token], index: int, knows: Callable[[str], bool], time: str) -> list[str]:
    """The factors of Ae^-t, Acost or mgsin, which open with a new name. The Ke of Ke^2 is one name."""
    name, following = tokens[index].text, tokens[index + 1].kind
    found = _COEFFICIENT_FIRST.fullmatch(name)
    if not found or function_key(name) in _WHOLE_WORDS or _known_factors(name, following, knows, time):
        return []
    rest = _known_factors(found[2], following, knows, time)
    if not rest or (rest[-1] == "e" and not _exponent_moves(tokens[index + 2 :], time)):
        return []
    return [found[1], *rest]


def _exponent_moves(tokens: list[Token], time: str) -> bool:
    """Whether the exponent that these tokens open with has the time in it."""
    depth = 0
    for place, token in enumerate(tokens):
        depth += (token.kind in CLOSERS) - (token.kind in CLOSERS.values())
        if token.kind == "name" and token.text.endswith(time) and token.text not in ELEMENTARY:
            return True
        is_operand = token.kind in ("name", "number") and not (place and token.spaced)
        if depth <= 0 and not (is_operand or (place == 0 and token.kind in ("+", "-"))):
            break
    return False


def _as_tokens(token: Token, factors: list[str]) -> Iterator[Token]:
    for index, factor in enumerate(factors):
        kind = "number" if factor.isdigit() else "name"
        yield token._replace(kind=kind, text=factor, spaced=token.spaced and index == 0)


def _may_hold_time(name: str, following: str, time: str) -> bool:
    """Whether an unknown name is more likely a product with the time, as wt, kT and the k2 of k2^k are."""
    if re.fullmatch(rf"[a-z]{time}", name):
        return name != "dt"
    is_base = following == "^" and re.fullmatch(rf"{time}(?:[A-Za-z]|\d+)", name) is not None
    return time != "t" and (is_base or name == f"{time}T")


def _known_factors(name: str, following: str, knows: Callable[[str], bool], time: str) -> list[str] | None:
    """The name as a product of things that the problem knows, as in te^-t, jwt or tsin(t)."""
    if len(name) > 16:
        return None
    factors: list[str] = []
    while name:
        for length in range(len(name), 0, -1):
            head = name[:length]
            is_base = head == name == "e" and following == "^"
            if is_base or head in (time, "pi", *IMAGINARY_UNITS) or head in ELEMENTARY or knows(head):
                break
        else:
            return None
        factors.append(head)
        name = name[length:]
    return factors if time in factors or factors[-1] == "e" or factors[-1] in ELEMENTARY else None
