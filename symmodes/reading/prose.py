"""The prose of a problem file, with mathematics between dollars.

The mathematics is read for its looks alone, by the small grammar below, so nothing reaches TeX as it was
typed. What the grammar does not know stays plain text, with its dollars.
"""

from __future__ import annotations

import re
import unicodedata
from collections import deque
from contextlib import suppress

from symmodes.reading.vocabulary.spelling import GREEK, SUBSCRIPTS, SUPERSCRIPTS
from symmodes.trace.steps import Text
from symmodes.trace.typed import NOTHING, Typed

# As in Pandoc, so that "$5 and $6" is not a formula.
_MATHEMATICS = re.compile(r"(?<!\\)\$\$([^$]{1,500})\$\$|(?<!\\)\$(?=\S)([^$]{1,500})(?<=[^\s\\])\$(?!\d)")
_FUNCTIONS = (
    "arcsin arccos arctan sinh cosh tanh sin cos tan exp log ln det rank adj diag span ker lim max min arg "
    "step Re Im"
)
_TOKEN = re.compile(
    r"\\(?:begin|end)\{\w+\}|\\(?:text|mathrm|operatorname)\{[\w ,.-]*\}|\\[A-Za-z]+|\\.|\d+(?:\.\d+)?"
    rf"|{_FUNCTIONS.replace(' ', '|')}|sqrt|[<>!]=|\s+|.",
    re.DOTALL,
)
_LETTERS = {f"\\{name}": letter for letter, name in GREEK.items()}
_LETTERS |= {r"\varphi": "φ", r"\varepsilon": "ε", r"\ell": "l"}
_WORDS = {r"\infty": "∞", r"\dots": "…", r"\ldots": "…", r"\cdots": "…", r"\angle": "∠", r"\top": "T"}
_WORDS |= {r"\int": "∫", r"\sum": "∑", r"\partial": "∂", r"\circ": "°"}
_WORDS |= {sign: sign for sign in "∞…∠°!"}
_SIGNS = {sign: sign for sign in "+−=<>≤≥≠≈±·×/,;→∈"}
_SIGNS |= {"-": "−", "*": "·", "<=": "≤", ">=": "≥", "!=": "≠", r"\cdot": "·", r"\times": "×", r"\pm": "±"}
_SIGNS |= {r"\le": "≤", r"\leq": "≤", r"\ge": "≥", r"\geq": "≥", r"\ne": "≠", r"\neq": "≠"}
_SIGNS |= {r"\approx": "≈", r"\to": "→", r"\in": "∈"}
_ACCENTS = (r"\dot", r"\ddot", r"\bar", r"\hat", r"\tilde")
_COMBINING = {"\u0307": "dot", "\u0308": "ddot", "\u0304": "bar", "\u0302": "hat", "\u0303": "tilde"}
_CLOSERS = {"(": ")", "[": "]", r"\{": r"\}"}
_IGNORED = frozenset(
    [r"\left", r"\right", r"\,", r"\;", r"\!", "\\ ", r"\quad", r"\displaystyle", r"\mathbf", r"\boldsymbol"]
)
_ENDS = frozenset({"", "}", "&", "\\\\", *_CLOSERS.values()})
_DEEPEST = 20


class _NotUnderstood(Exception):
    pass


def paragraphs(prose: str | None) -> list[Text]:
    """Blank lines part them."""
    blocks = re.split(r"\n\s*\n", prose or "")
    return [phrase(" ".join(block.split())) for block in blocks if block.strip()]


def phrase(prose: str) -> Text:
    parts: list[str | Typed] = []
    done = 0
    for found in _MATHEMATICS.finditer(prose):
        with suppress(_NotUnderstood):
            formula = _Parser(found[1] or found[2]).whole()
            parts += [prose[done : found.start()], formula]
            done = found.end()
    parts.append(prose[done:])
    return Text(tuple(part for part in parts if part))


def _with_plain_scripts(source: str) -> str:
    """x₁² as x_{1}^{2}."""
    for mark, small in (("^", SUPERSCRIPTS), ("_", SUBSCRIPTS)):
        for run in sorted(re.findall(f"[{''.join(small)}]+", source), key=len, reverse=True):
            source = source.replace(run, f"{mark}{{{''.join(small[c] for c in run)}}}")
    return source


class _Parser:
    def __init__(self, source: str) -> None:
        tokens = _TOKEN.findall(
            unicodedata.normalize("NFD", _with_plain_scripts(source)).replace("=\u0338", "≠")
        )
        self._waiting = deque(token for token in tokens if token not in _IGNORED)
        self._depth = 0
        self._is_between_bars = False

    def whole(self) -> Typed:
        row = self._row()
        self._expect("")
        return row

    def _next(self) -> str:
        """The next token that is not a space; empty at the end."""
        while self._waiting and self._waiting[0].isspace():
            self._waiting.popleft()
        return self._waiting[0] if self._waiting else ""

    def _take(self) -> str:
        return self._waiting.popleft() if self._next() else ""

    def _expect(self, token: str) -> None:
        if self._take() != token:
            raise _NotUnderstood

    def _row(self, keeps_spaces: bool = False) -> Typed:
        items: list[Typed] = []
        while True:
            is_spaced = bool(self._waiting) and self._waiting[0].isspace()
            token = self._next()
            if token in _ENDS or token.startswith(r"\end") or (token == "|" and self._is_between_bars):
                return Typed("row", parts=tuple(items))
            if keeps_spaces and is_spaced:
                items.append(Typed("sign", " "))
            items.append(self._with_scripts(self._atom()))

    def _with_scripts(self, base: Typed) -> Typed:
        scripts = {"_": NOTHING, "^": NOTHING}
        while self._waiting and self._waiting[0] in ("_", "^", "'", "′"):
            mark = self._take()
            if mark in "'′" and set(scripts["^"].text) <= {"′"} and not scripts["^"].parts:
                scripts["^"] = Typed("word", scripts["^"].text + "′")
            elif scripts.get(mark) is NOTHING and base.kind != "sign":
                scripts[mark] = self._argument()
            else:
                raise _NotUnderstood
        if scripts["_"] is scripts["^"]:
            return base
        return Typed("script", parts=(base, scripts["_"], scripts["^"]))

    def _argument(self) -> Typed:
        """One atom, or a group in braces. In e^(At) and A^-1 the brackets and the sign belong to it."""
        atom = self._atom()
        if atom.kind == "sign" and atom.text == "−":
            return Typed("row", parts=(atom, self._atom()))
        return atom.parts[0] if atom.text == "()" else atom

    def _atom(self) -> Typed:
        self._depth += 1
        if self._depth > _DEEPEST:
            raise _NotUnderstood
        token = self._take()
        atom = self._leaf(token) or self._compound(token)
        self._depth -= 1
        return atom

    def _leaf(self, token: str) -> Typed | None:
        if token in _SIGNS:
            return Typed("sign", _SIGNS[token])
        if token in _WORDS:
            return Typed("word", _WORDS[token])
        if token.removeprefix("\\") in _FUNCTIONS.split():
            return Typed("word", token.removeprefix("\\"))
        if token.startswith((r"\text{", r"\mathrm{", r"\operatorname{")):
            return Typed("word", token[token.index("{") + 1 : -1])
        if token[:1].isascii() and token[:1].isdigit():
            return Typed("number", token)
        if token in _LETTERS or token in GREEK or (len(token) == 1 and token.isascii() and token.isalpha()):
            letter = Typed("letter", _LETTERS.get(token, token))
            if self._waiting and self._waiting[0] in _COMBINING:
                return Typed("accent", _COMBINING[self._take()], (letter,))
            return letter
        return None

    def _compound(self, token: str) -> Typed:
        if token == "{":
            row = self._row()
            self._expect("}")
            return row.parts[0] if len(row.parts) == 1 and row.parts[0].kind != "sign" else row
        if token == "|":
            self._is_between_bars = True
            row = self._row()
            self._expect("|")
            self._is_between_bars = False
            return Typed("fenced", "||", (row,))
        if token in _CLOSERS:
            row = self._row(keeps_spaces=token == "[")
            self._expect(_CLOSERS[token])
            return (
                _bracketed(row) if token == "[" else Typed("fenced", token[-1] + _CLOSERS[token][-1], (row,))
            )
        if token in _ACCENTS and (letter := self._argument()).kind == "letter":
            return Typed("accent", token[1:], (letter,))
        if token in (r"\frac", r"\tfrac", r"\dfrac"):
            return Typed("fraction", parts=(self._single(), self._single()))
        if token in (r"\sqrt", "sqrt", "√") and self._next() != "[":
            return Typed("root", parts=(self._argument(),))
        if token in (r"\begin{bmatrix}", r"\begin{pmatrix}"):
            return self._matrix(token.replace("begin", "end"))
        raise _NotUnderstood

    def _single(self) -> Typed:
        """An argument of a fraction, where TeX takes one digit of a number."""
        if self._next().isdigit():
            self._waiting.extendleft(reversed(self._take()))
        return self._atom()

    def _matrix(self, end: str) -> Typed:
        rows = [[self._row()]]
        while (token := self._take()) != end:
            if token == "\\\\":
                rows.append([])
            elif token != "&":
                raise _NotUnderstood
            rows[-1].append(self._row())
        return _grid([row for row in rows if row != [NOTHING]])


def _grid(rows: list[list[Typed]]) -> Typed:
    if len({len(row) for row in rows}) != 1:
        raise _NotUnderstood
    return Typed("matrix", parts=tuple(Typed("row", parts=tuple(row)) for row in rows))


def _bracketed(row: Typed) -> Typed:
    """x[k + 1], or a matrix such as [1 -2; 0 a + b], in which a space parts entries as it does in MATLAB."""
    items = row.parts
    marks = [item.text if item.kind == "sign" else "" for item in items]
    rows: list[list[list[Typed]]] = [[[]]]
    for place, (item, mark) in enumerate(zip(items, marks)):
        following = marks[place + 1 : place + 3]
        opens_entry = following[:1] == [""] or following in (["−", ""], ["+", ""])
        if mark == ";":
            rows.append([[]])
        elif mark == "," or (mark == " " and place > 0 and not marks[place - 1] and opens_entry):
            rows[-1].append([])
        elif mark != " ":
            rows[-1][-1].append(item)
    if len(rows) == 1 and ("," in marks or len(rows[0]) == 1):
        return Typed(
            "fenced", "[]", (Typed("row", parts=tuple(x for x, m in zip(items, marks) if m != " ")),)
        )
    return _grid([[Typed("row", parts=tuple(entry)) for entry in entries] for entries in rows])
