"""Rewrites the tokens of a formula where the problem makes plain what a loose spelling means.

With R and C as parameters, RC is their product. In a function of time, e^-2t is e^(−2t) and H(t) the step.
A token that is made here has no width, so that nothing takes it for a piece of the text.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass

from symmodes.reading.meaning.matrices import BUILDERS
from symmodes.reading.syntax.tokens import CLOSERS, Token
from symmodes.reading.vocabulary.functions import ELEMENTARY, NAMES, function_key
from symmodes.reading.vocabulary.spelling import GREEK_NAMES
from symmodes.solving.answers.labels import compact

_STEPS = frozenset({"u", "U", "H", "h", "theta", "Theta", "sigma", "epsilon", "mu", "us", "u0", "unitstep"})
_OTHER_NAMES = {"tg": "tan", "arctg": "atan", "sen": "sin", "sh": "sinh", "ch": "cosh", "sgn": "sign"}
_KEPT_WHOLE = frozenset({"Integral", "Sum", "RootSum", "Lambda", "CRootOf", "RootOf", "Symbol", "dtype"})
_LONGEST_PRODUCT = 24


@dataclass(frozen=True)
class Spellings:
    """`meaning` gives the name that a spelling stands for, or None. `functions` are the defined ones.

    `variables` are what the formula is a function of; `time` is one of them, or None.
    """

    meaning: Callable[[str], str | None]
    functions: Collection[str]
    variables: Collection[str]
    time: str | None
    inputs: Collection[str]
    long_exponents: bool

    def rewritten(self, tokens: list[Token]) -> list[Token]:
        tokens = list(self._named(_with_inverse_functions(_with_abs(_with_round_groups(tokens)))))
        if self.time:
            tokens = self._with_exponents(self._with_steps(tokens))
        return self._with_products(self._with_denominators(tokens))

    def _named(self, tokens: list[Token]) -> Iterator[Token]:
        """Touching letters become the names that they are made of."""
        index = 0
        while index < len(tokens):
            token, end = tokens[index], index + 1
            if token.kind != "name":
                yield token
                index = end
                continue
            while tokens[end].kind == "name" and not tokens[end].spaced:
                end += 1
            run = tokens[index:end]
            names = self._names_in(run, tokens[end])
            if names is None or names == [token.text]:
                yield from run
            else:
                made = [_made(token, "number" if name.isdigit() else "name", name) for name in names]
                is_divisor = index > 0 and tokens[index - 1].kind == "/" and tokens[end].kind != "^"
                is_product = len(made) > 1 and all(map(self.meaning, names)) and not self.moves(made)
                if is_divisor and is_product:  # t/RC
                    made = [_made(token, "("), *made, _made(token, ")")]
                yield from (made[0]._replace(spaced=token.spaced), *made[1:])
            index = end

    def _names_in(self, run: list[Token], following: Token) -> list[str] | None:
        """Those of each token, or else of all together, as ωn is one name."""
        factors = [self._factors(token.text, following) for token in run]
        if all(factors):
            return [name for names in factors for name in names or ()]
        return self._factors("".join(token.text for token in run), following)

    def _factors(self, name: str, following: Token) -> list[str] | None:
        if meant := self.meaning(name):
            return [meant]
        if name in _OTHER_NAMES:
            return [_OTHER_NAMES[name]]
        if name in ("re", "im") and following.kind not in "([":  # r e^t
            return self._cut(name, following)
        if function_key(name) in (*NAMES, *BUILDERS) or name in _KEPT_WHOLE or "." in name:
            return [name]
        if name in GREEK_NAMES and following.kind not in "([":
            return None
        return self._cut(compact(name), following) if len(name) <= _LONGEST_PRODUCT else None

    def _cut(self, letters: str, following: Token, after: str = "") -> list[str] | None:
        if not letters:
            return []
        for length in range(len(letters), 0, -1):
            head, rest = letters[:length], letters[length:]
            is_signal = not rest and following.kind in "([" and (head in _STEPS or head in ("step", "delta"))
            is_number = head.isdigit() and (
                after in ELEMENTARY or (after == self.time and following.kind == "^")
            )
            is_fixed = head in ("pi", "i", "j", "e") or head in ELEMENTARY
            name = self.meaning(head) or (head if is_signal or is_number or is_fixed else None)
            if name and (others := self._cut(rest, following, name)) is not None:
                return [name, *others]
        return None

    def moves(self, tokens: list[Token]) -> bool:
        return any(
            x.kind == "name" and (x.text in self.variables or x.text in self.functions) for x in tokens
        )

    def _with_steps(self, tokens: list[Token]) -> list[Token]:
        for index, token in enumerate(tokens[:-1]):
            if tokens[index + 1].kind not in ("(", "[") or token.kind not in ("name", "number"):
                continue
            argument = tokens[index + 2 : _closer(tokens, index + 1)]
            if token.text == "1":
                is_operand = index > 0 and tokens[index - 1].kind in ("^", "/")
                is_step = (
                    not is_operand
                    and not tokens[index + 1].spaced
                    and argument[:1]
                    and argument[0].text == self.time
                )
                is_step = is_step and [x.kind for x in tokens[max(0, index - 2) : index]] != ["^", "-"]
            else:
                is_step = (
                    compact(token.text) in _STEPS
                    and not self.meaning(token.text)
                    and token.text not in self.inputs
                )
            if is_step and (self.moves(argument) or any(self.meaning(x.text) for x in argument)):
                tokens[index] = _made(token, "name", "step")._replace(spaced=token.spaced)
        return tokens

    def _with_exponents(self, tokens: list[Token]) -> list[Token]:
        """An exponent of e takes the numbers and names that touch it, up to the time."""
        for index in reversed(range(len(tokens) - 2)):
            if tokens[index].text != "e" or tokens[index + 1].kind != "^":
                continue
            start = index + 2
            first = end = start + (tokens[start].kind in ("-", "+"))
            while end == first or not tokens[end].spaced:
                token, has_time = tokens[end], self.moves(tokens[first:end])
                is_factor = token.kind in ("number", "fraction", "name") and token.text not in (
                    *NAMES,
                    "e",
                    "A",
                    "I",
                )
                is_link = (
                    self.long_exponents
                    and end > first
                    and (token.kind == "/" or (token.kind == "*" and not has_time))
                )
                if is_factor or is_link:
                    end += 1
                elif (
                    token.kind == "("
                    and (not has_time or tokens[end - 1].kind == "/")
                    and tokens[end].at != tokens[index + 1].at
                ):
                    end = _closer(tokens, end) + 1
                    if self.moves(tokens[first:end]) and not self.long_exponents:
                        break
                else:
                    break
            if end > first + 1 and self.moves(tokens[first:end]) and tokens[end].kind != "^":
                tokens = _bracketed(tokens, start, end)
        return tokens

    def _with_denominators(self, tokens: list[Token]) -> list[Token]:
        """1/s(s + 1) and k/2m have their touching factors below the line."""
        for index in reversed(range(1, len(tokens))):
            if tokens[index].kind != "/":
                continue
            start = index + 1
            first = end = _factor_end(tokens, start)
            while tokens[end].kind in ("name", "(") and not tokens[end].spaced and end > start:
                factor = factor_at(tokens, end)
                if not self._is_below(factor, tokens[start:end], tokens[:index]):
                    break
                end += len(factor)
            if end > first:
                tokens = _bracketed(tokens, start, end)
        return tokens

    def _is_below(self, factor: list[Token], below: list[Token], above: list[Token]) -> bool:
        """Whether a factor that touches a denominator belongs to it. `above` is all before the line."""
        name = factor[0].text
        if self.moves(factor):
            return not self.time and (self.moves(below) or factor[0].kind == below[0].kind == "name")
        if name in ("i", "j"):  # as in Euler's formula for a sine
            openers = (
                i
                for i, x in enumerate(above)
                if x.kind == "(" and _closer([*above, above[-1]], i) == len(above) - 1
            )
            return above[-1].kind == ")" and self.moves(above[max(openers, default=len(above)) :])
        is_letter = name == "pi" or (self.meaning(name) and name not in ("A", "I"))
        return bool(is_letter) and above[-1].kind != "number"

    def _with_products(self, tokens: list[Token]) -> list[Token]:
        """A parameter before a bracket is a factor, and so is j before a number."""
        result: list[Token] = []
        for index, token in enumerate(tokens):
            before = tokens[index - 1]
            if (
                index
                and before.kind == "name"
                and not token.spaced
                and tokens[index - 2].kind not in ("/", "^")
            ):
                is_known = (
                    self.meaning(before.text)
                    and before.text not in self.functions
                    and before.text != self.time
                )
                is_binomial = (
                    before.text == "C"
                    and token.kind == "("
                    and any(x.kind == "," for x in tokens[index : index + 4])
                )
                if (token.kind == "(" and is_known and not is_binomial) or (
                    token.kind == "number" and before.text in "ij"
                ):
                    result.append(_made(token, "*"))
            result.append(token)
        return result


def _made(place: Token, kind: str, text: str = "") -> Token:
    return Token(kind, text or kind, place.at, place.at)


def _bracketed(tokens: list[Token], start: int, end: int) -> list[Token]:
    opener = _made(tokens[start], "(")._replace(spaced=tokens[start].spaced)
    return [*tokens[:start], opener, *tokens[start:end], _made(tokens[end - 1], ")"), *tokens[end:]]


def _closer(tokens: list[Token], opener: int) -> int:
    depth = 0
    for index in range(opener, len(tokens) - 1):
        depth += (tokens[index].kind in CLOSERS) - (tokens[index].kind in CLOSERS.values())
        if not depth:
            return index
    return len(tokens) - 2


def _factor_end(tokens: list[Token], start: int) -> int:
    """Where the number, name, call or bracket that starts here ends, with its exponent."""
    token = tokens[start]
    if token.kind in CLOSERS:
        end = _closer(tokens, start) + 1
    elif token.kind == "root" or token.text in NAMES:
        end = _factor_end(tokens, start + 1)
    elif token.kind in ("number", "name", "fraction"):
        end = start + 1
    else:
        return start
    if tokens[end].kind == "^":
        return _factor_end(tokens, end + 1 + (tokens[end + 1].kind == "-"))
    return end


def factor_at(tokens: list[Token], start: int) -> list[Token]:
    return tokens[start : _factor_end(tokens, start)]


def _with_inverse_functions(tokens: list[Token]) -> list[Token]:
    """tan^-1 is atan."""
    for index in reversed(range(len(tokens) - 3)):
        token = tokens[index]
        if token.text in ELEMENTARY and f"a{token.text}" in ELEMENTARY:
            written = "".join(x.text[0] if len(x.text) == 1 else "?" for x in tokens[index + 1 : index + 6])
            if exponent := re.match(r"\^(?:-1|[({]-1[)}])", written):
                name = _made(token, "name", f"a{token.text}")._replace(spaced=token.spaced)
                tokens = [*tokens[:index], name, *tokens[index + 1 + exponent.end() :]]
    return tokens


def _with_round_groups(tokens: list[Token]) -> list[Token]:
    """Braces that follow a factor or a function, as in Re{…}, hold one formula and not a list."""
    tokens = tokens.copy()
    for index in range(1, len(tokens) - 1):
        before = tokens[index - 1]
        if tokens[index].kind == "{" and (before.kind in (")", "*") or before.text in ("Re", "Im", "exp")):
            closer = _closer(tokens, index)
            if tokens[closer].kind == "}" and not any(x.kind in (",", ";") for x in tokens[index:closer]):
                tokens[index], tokens[closer] = (
                    tokens[index]._replace(kind="("),
                    tokens[closer]._replace(kind=")"),
                )
    return tokens


def _with_abs(tokens: list[Token]) -> list[Token]:
    """Bars that come in pairs and do not nest."""
    if sum(token.kind == "|" for token in tokens) % 2:
        return tokens
    result, is_open = [], False
    for token in tokens:
        if token.kind != "|":
            result.append(token)
            continue
        name = _made(token, "name", "abs")._replace(spaced=token.spaced)
        result += [_made(token, ")")] if is_open else [name, _made(token, "(")]
        is_open = not is_open
    return result
