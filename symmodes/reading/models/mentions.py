"""Finds the signals among the names of a text: y'', x[k+1], f(t), and the x of kx."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterator
from typing import NamedTuple

from symmodes.reading.limits import MAX_ORDER, too_large
from symmodes.reading.models.names import is_usual_input, key_of
from symmodes.reading.places import fault
from symmodes.reading.syntax.equations import Statement
from symmodes.reading.syntax.tokens import CLOSERS, Token
from symmodes.reading.vocabulary.functions import ELEMENTARY, NAMES, function_key
from symmodes.reading.vocabulary.spelling import GREEK_NAMES, is_letter_like

DELAY = (
    "a delay has no finite state, so it is outside what symmodes solves; for a delayed input, "
    "shift the input itself, as in step(t - 2), or use a Padé approximation"
)
ENDS_IN_FUNCTION = re.compile(r"[A-Za-z]{0,3}(?:sin|cos)|tan|ln|log|exp|sqrt")
_STEP_NAMES = ("k", "n", "t", "i", "j", "m")
_USUAL_UNKNOWN = re.compile(rf"(.+?)((?:{'|'.join(GREEK_NAMES)}|[xyzvwqiuhNT])_?\d*)")


class Mention(NamedTuple):
    """A name with its primes and its time argument, which end before the token at `stop`."""

    name: str
    primes: int
    shift: int | None
    stop: int

    @property
    def order(self) -> int:
        return self.primes + (self.shift or 0)

    @property
    def is_marked(self) -> bool:
        return self.primes > 0 or self.shift is not None


def is_function(name: str) -> bool:
    return function_key(name) in NAMES


def step_name(tokens: list[Token]) -> str | None:
    """The k of x[k+1], if some name is shifted."""
    for index, token in enumerate(tokens[:-5]):
        opener, step, sign, count, closer = tokens[index + 1 : index + 6]
        is_shift = step.text in _STEP_NAMES and sign.kind in ("+", "-") and count.text.isdigit()
        is_argument = opener.kind in ("(", "[") and closer.kind == CLOSERS[opener.kind] and not opener.spaced
        is_name = token.kind == "name" and not is_function(token.text) and token.text not in _STEP_NAMES[:3]
        if is_shift and is_argument and is_name:
            return step.text
    return None


def mention_at(tokens: list[Token], index: int, time: str, text: str) -> Mention:
    """What stands from the name at `index` on."""
    name, stop = tokens[index].text, index + 1
    while stop < len(tokens) and tokens[stop].kind == "'":
        stop += 1
    primes = stop - index - 1
    ahead = tokens[stop : stop + 5]
    kinds = "".join("t" if token.text == time else token.kind for token in ahead)
    shift = None
    if name != time and (primes or not is_function(name)) and ahead and not ahead[0].spaced:
        if kinds.startswith(("(t)", "[t]")):
            shift, stop = 0, stop + 3
        elif re.fullmatch(r"[(\[]t[-+]number[)\]]", kinds) and ahead[3].text.isdigit():
            shift, stop = int(ahead[2].kind + ahead[3].text[:9]), stop + 5
    if max(primes, abs(shift or 0)) > MAX_ORDER:
        raise too_large("the order of a derivative or a shift", MAX_ORDER)
    if primes and shift:
        raise fault(DELAY, text, tokens[index].at)
    return Mention(name, primes, shift, stop)


def mentions(tokens: list[Token], time: str, text: str) -> Iterator[Mention]:
    """One for each name, but for those inside a time argument."""
    index = 0
    while index < len(tokens):
        if tokens[index].kind == "name":
            mention = mention_at(tokens, index, time, text)
            yield mention
            index = mention.stop
        else:
            index += 1


def follows_divisor(side: list[Token], index: int) -> bool:
    """Whether the token is the x of k/m x or of 1/(RC) x, which nobody means to divide by."""
    start = index - 1
    if start > 0 and side[start].kind == ")":
        depth = 1
        while depth and start > 0:
            start -= 1
            depth += (side[start].kind == ")") - (side[start].kind == "(")
    elif not side[index].spaced or side[start].kind != "name" or is_function(side[start].text):
        return False
    return start > 0 and side[start - 1].kind == "/"


class NameCutter:
    """Cuts a coefficient from the signal that it runs into, as in mx'' + kx, but leaves the Kv of Kv*v."""

    def __init__(self, text: str, time: str, knows: Callable[[str], bool]) -> None:
        self._text, self._time, self._knows = text, time, knows
        self.cuts: dict[str, list[str]] = {}
        self.doubts: dict[str, list[str]] = {}
        """The names that are left whole, though they end with a signal."""

    def cut_derivatives(self, equations: list[Statement]) -> None:
        """A marked name is cut if it is never bare, and its end is a name or the end of another name."""
        found = [x for each in equations for x in mentions(each.tokens, self._time, self._text)]
        bare = {x.name for x in found if x.order == 0}
        names = {x.name for x in found if self._may_cut(x.name) or is_letter_like(x.name)}
        moved = {x.name for x in found if x.order and not is_usual_input(x.name)}
        alone = [each.sides[0] for each in equations if self._is_one_mention(each.sides[0])]
        own = {side[0].text for side in alone}
        for name in sorted(filter(self._may_cut, moved - bare)):
            parts = _USUAL_UNKNOWN.fullmatch(name)
            if parts is None or (name in own and len(moved) <= len(equations) and parts[2] in moved):
                continue
            others = names - {name} - (own if name in own else set())
            if parts[2] == "i" and name in own:
                continue
            if any(other.endswith(parts[2]) and other not in GREEK_NAMES - {parts[2]} for other in others):
                self.cuts[name] = [parts[1], parts[2]]
        self._apply(equations, lambda side, index: self.cuts.get(side[index].text))

    def cut_calls(self, equations: list[Statement]) -> None:
        """The kx of kx(t) is cut where x is an unknown, and the Ku of Ku(t) always."""
        found = [x for each in equations for x in mentions(each.tokens, self._time, self._text)]
        moved = {key_of(x.name) for x in found if x.order}
        own = {each.sides[0][0].text for each in equations if self._is_one_mention(each.sides[0])}
        for name in {x.name for x in found if x.shift == 0} - own:
            if key_of(name) in moved or not self._may_cut(name):
                continue
            prefix, tail = _signals_at_end(name, moved)
            if not tail and self._time != "t" and re.fullmatch(r"[a-d]\d?x", name):  # a filter's input
                prefix, tail = name[:-1], ["x"]
            is_input = tail == ["i"] and not prefix.startswith("R")  # Vi(t) and Qi(t) go in
            if tail and not is_input and (not prefix or _is_coefficient(prefix)):
                self.cuts[name] = [prefix, *tail] if prefix else tail
        self._apply(equations, lambda side, index: self.cuts.get(side[index].text))

    def cut_products(self, equations: list[Statement], signals: Collection[str]) -> None:
        """A name that ends with a signal is cut, unless its term has a signal without that."""

        def factors(side: list[Token], index: int) -> list[str] | None:
            name = side[index].text
            if not self._may_cut(name) or key_of(name) in signals:
                return None
            prefix, tail = _signals_at_end(name, signals)
            if not tail or (prefix and not _is_coefficient(prefix)):
                return None
            has_signal = any(key_of(x.text) in signals for x in _term_round(side, index) if x.kind == "name")
            is_called = any(x.kind == "(" and not x.spaced for x in side[index + 1 : index + 2])
            if prefix and has_signal and not (is_called or ENDS_IN_FUNCTION.fullmatch(prefix)):
                self.doubts[name] = [prefix, *tail]
                return None
            self.cuts[name] = [prefix, *tail] if prefix else tail
            return self.cuts[name]

        self._apply(equations, factors)

    def _is_one_mention(self, side: list[Token]) -> bool:
        is_name = bool(side) and side[0].kind == "name"
        return is_name and mention_at(side, 0, self._time, self._text).stop == len(side)

    def _may_cut(self, name: str) -> bool:
        is_word = is_function(name) or is_letter_like(name) or name in ELEMENTARY or "." in name
        return len(name) <= 16 and not (is_word or self._knows(name))

    def _apply(
        self, equations: list[Statement], factors: Callable[[list[Token], int], list[str] | None]
    ) -> None:
        for side in (side for each in equations for side in each.sides):
            cut: list[Token] = []
            for index, token in enumerate(side):
                first, *rest = (token.kind == "name" and factors(side, index)) or [token.text]
                cut += [token._replace(text=first), *(token._replace(text=x, spaced=False) for x in rest)]
            side[:] = cut


def _signals_at_end(name: str, signals: Collection[str]) -> tuple[str, list[str]]:
    tail: list[str] = []
    while name:
        starts = (i for i in range(len(name)) if name[i] != "_" and name[i - 1 : i] != "_")
        start = next((i for i in starts if key_of(name[i:]) in signals or is_usual_input(name[i:])), None)
        if start is None:
            break
        name, tail = name[:start], [name[start:], *tail]
        if name in GREEK_NAMES and name not in signals:
            break
    return name, tail


def _is_coefficient(prefix: str) -> bool:
    is_short = is_letter_like(prefix) or (len(prefix) <= 3 and prefix.isupper())
    return is_short or bool(ENDS_IN_FUNCTION.fullmatch(prefix))


def _term_round(side: list[Token], index: int) -> list[Token]:
    """The other tokens of the term in which a token stands, within its own brackets."""
    found = []
    for direction in (1, -1):
        depth, position = 0, index + direction
        while 0 <= position < len(side):
            token = side[position]
            depth += direction * ((token.kind in CLOSERS) - (token.kind in CLOSERS.values()))
            if depth < 0 or (depth == 0 and token.kind in ("+", "-", ",", ";", "&", "\\\\")):
                break
            found.append(token)
            position += direction
    return found
