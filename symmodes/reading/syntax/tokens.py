"""Text in any of the notations that we read, cut into one vocabulary of tokens.

Nothing is refused here: what cannot be read becomes a `bad` token that carries its message, since a
script may hold such lines in places that do not matter.
"""

from __future__ import annotations

import re
from typing import NamedTuple

from symmodes.reading.limits import MAX_TOKENS, too_large
from symmodes.reading.vocabulary.numerals import SPACED_THOUSANDS, THOUSANDS
from symmodes.reading.vocabulary.spelling import (
    FRACTIONS,
    GREEK,
    GREEK_NAMES,
    SUBSCRIPTS,
    SUPERSCRIPTS,
    ascii_name,
)


class Token(NamedTuple):
    """`kind` is number, fraction, name, string, method, frac, root, bad, end, or the sign itself."""

    kind: str
    text: str
    at: int
    end: int
    spaced: bool = False


CLOSERS = {"(": ")", "[": "]", "{": "}", "\\begin": "\\end"}
OPERAND_ENDS = frozenset({"number", "fraction", "name", "method", "'", ".'", *CLOSERS.values()})

_GREEK = "".join(GREEK)
_LOWERED = "".join(SUBSCRIPTS)
_LETTER = "A-Za-zÀ-ÖØ-öø-Ħ\u0128-ſ"  # ħ goes with the Greek letters
_BRACED = r"\{(?:[\w\\, ]|\{[\w, ]{1,40}\}){1,60}\}"
_INDEX = rf"(?:_{_BRACED}|_\\[A-Za-z]+(?:{_BRACED})?|(?:__?[{_LETTER}0-9{_GREEK}]+)+|[{_LOWERED}]+)"
_MODULE = r"(?:(?:np|numpy|sp|sym|sympy|sy|sm|math|cmath|scipy|signal|control|ct|ctrl|matlab|linalg)\.)*"
_MATHEMATICA_LETTER = r"\\\[[A-Z][A-Za-z]+\]"
_TOKEN = re.compile(
    rf"""(?P<space>[ \t$~]+|\.\.\.[ \t]*(?:%.*)?\n|\\\n|(?!{_MATHEMATICA_LETTER})\\[,;:! \[\]()]|```[a-z]*)
    |(?P<number>(?:[0-9]+(?:_[0-9]{{3}})*(?:(?:\.(?!\.\.)|\{{,\}})[0-9]*)?|\.[0-9]+)
        (?:(?:[eEdD]|`?\*\^)[-+]?[0-9]+)?`?)
    |(?P<step>(?:δ|\\?delta)(?:_\{{-1\}}|_\(-1\)|_-1|₋₁))
    |(?P<name>{_MODULE}_*[{_LETTER}][{_LETTER}0-9]*{_INDEX}?)
    |(?P<greek>[{_GREEK}][0-9]*{_INDEX}?|{_MATHEMATICA_LETTER})
    |(?P<block>%\{{[ \t]*\n|/\*|\(\*|\"\"\"|''')
    |(?P<comment>[%\#]|//)
    |(?P<environment>\\(?:begin|end)\s*\{{[A-Za-z*]+\}})
    |(?P<upright>\\(?:math[a-z]+|text[a-z]*|operatorname|boldsymbol|bm)\s*\{{[\w\\ ,.]*\}})
    |(?P<command>\\[A-Za-z]+)
    |(?P<raised>[{"".join(SUPERSCRIPTS)}]+)
    |(?P<method>\.[A-Za-z]\w*)
    |(?P<sign>\\\\(?:\[[-0-9. ]+[a-z]{{2}}\])?|\.\.\.|\*\*|\.[*/^']|[<>=!~:]=|<>|<-(?=\s)
        |\\[{{}}]|[\s\S])""",
    re.VERBOSE,
)
_LATEX_INDEX = re.compile(rf"_(?:{_BRACED}|\\[A-Za-z]+(?:{_BRACED})?|[A-Za-z]|[0-9]+)")
_LATEX_WORD = re.compile(r"[A-Za-z]+")
_LATEX = re.compile(r"^(?:[^%#'\"\n]|(?<=[\w'}])')*\\(?:[A-Za-z]|\\)", re.MULTILINE)
_COLUMNS = re.compile(r"\s*(?:\[[a-z]\])?\s*(?:\{(?:[^{}]|\{[^{}]*\})*\})?")
_STRING = re.compile(r"'[^'\n]*'|\"[^\"\n]*\"")
_PERCENT_CONSTANT = re.compile(r"%(pi|e|i)\b(?! +[A-Za-z])")
_PERCENT_OPERAND = re.compile(r"%(?:pi|e|i)(?:[*/^][^=\n]*)?\s*\Z")  # a whole formula, so no comment
_TIMES_TEN = re.compile(r" ?[xX] ?10(?:\^|\*\*|[⁻⁰¹²³⁴-⁹])")
_UNIT_FIRST = re.compile(r"j\d+\.\d")
_REPEATING = re.compile(r"\(\d+\)")
_BLOCK_ENDS = {"%{": "%}", "/*": "*/", "(*": "*)", '"""': '"""', "'''": "'''"}

_SIGNS = {sign: sign for sign in [*"+-*/^()[]{},;&=<>!|@:°\n", ".*", "./", ".^", ".'", "<=", ">=", "!="]}
_SIGNS |= {
    "**": "^",
    "==": "==",
    "~=": "!=",
    "<>": "!=",
    "≠": "!=",
    "≤": "<=",
    "≥": ">=",
    ":=": "=",
    "<-": "=",
}
_SIGNS |= {"∧": "&", "\\{": "(", "\\}": ")", ".": "."}
_COMMANDS = {"cdot": "*", "times": "*", "ast": "*", "div": "/", "cr": "\\\\", "prime": "'", "sqrt": "root"}
_COMMANDS |= {"le": "<=", "leq": "<=", "ge": ">=", "geq": ">=", "ne": "!=", "neq": "!=", "lt": "<", "gt": ">"}
_COMMANDS |= {"lbrack": "[", "rbrack": "]"} | dict.fromkeys(["frac", "tfrac", "dfrac", "cfrac"], "frac")
_COMMAND_NAMES = {"top": "T", "intercal": "T", "ell": "l", "imath": "i", "jmath": "j", "infty": "inf"}
_COMMAND_NAMES["hslash"] = "hbar"
_FUNCTION_COMMAND = re.compile(r"(?:arc)?(?:sin|cos|tan|cot|sec|csc)h?|exp|ln|log|arg|binom")
_LAYOUT = re.compile(
    r"left|right|[bB]igg?[lr]?|q?quad|(?:display|text|script)style|hline|hfill|nonumber|notag|rm|bf|boxed"
)
_SKIPPED_WITH_ARGUMENT = re.compile(r"(?:[hv]?phantom|[hv]space\*?|label|tag)\s*\{[^{}]*\}")
_OMITTED = "dots stand for entries that are left out; write every entry"
_BAD_SIGNS = {
    **dict.fromkeys(["...", "…", "⋯", "⋮", "⋱"], _OMITTED),
    **dict.fromkeys(
        "\a\b\f\v", "a backslash was taken as an escape; write LaTeX as r'...' in Python, '...' in TOML"
    ),
    "∫": "an integral is not read; give it a name and an equation, as in q' = i",
    "∞": "an entry cannot be infinite",
    "±": "± stands for two values; choose one sign",
}


def tokenize(text: str, latex: bool | None = None) -> list[Token]:
    """The tokens of a normalised text, closed by an `end` token. By default the text shows if it is LaTeX."""
    return _Scanner(text, is_latex(text) if latex is None else latex).scan()


def is_latex(text: str) -> bool:
    """Whether the text is LaTeX, where braces group and letters side by side are a product."""
    return "\\" in text and _LATEX.search(text) is not None


class _Scanner:
    def __init__(self, text: str, latex: bool) -> None:
        self.text = text
        self.latex = latex
        self.tokens: list[Token] = []
        self.environments: list[bool] = []  # for each open one, whether it is a matrix
        self.start = self.position = 0
        self.spaced = False

    def scan(self) -> list[Token]:
        while match := _TOKEN.match(self.text, self.position):
            self.start, self.position = match.span()
            getattr(self, f"_{match.lastgroup}")(match[0])
            if len(self.tokens) > MAX_TOKENS:
                raise too_large("the text", MAX_TOKENS, "numbers, names and signs")
        end = len(self.text.rstrip())
        return [*self.tokens, Token("end", "", end, end)]

    def _add(self, kind: str, text: str = "") -> None:
        self.tokens.append(Token(kind, text or kind, self.start, self.position, self.spaced))
        self.spaced = False

    def _take(self, pattern: re.Pattern[str], at: int) -> str:
        match = pattern.match(self.text, at)
        if match:
            self.position = match.end()
        return match[0] if match else ""

    def _previous(self) -> str:
        return self.tokens[-1].kind if self.tokens else "\n"

    def _space(self, text: str) -> None:
        self.spaced = True
        if text[-1] == "~" and self.text.startswith("=", self.position):
            self.position += 1
            self._add("!=")

    def _number(self, text: str) -> None:
        if self._previous() == "frac" and text.isdigit() and len(text) == 2:  # \frac12
            self._add("number", text[0])
            self._add("number", text[1])
        elif "d" in text.lower() and re.fullmatch(r"(?:[2-9]|\d\d+)[dD][-+]?\d", text):
            self._add("bad", f"{text} may be a power of ten or hold a parameter; write it with e, or with *")
        elif text == "0" and re.match(r"[xb][0-9A-F]", self.text[self.position : self.position + 2]):
            self._add("bad", "write numbers in base ten")
        elif _TIMES_TEN.match(self.text, self.position):
            self._add("bad", "x is a name, not a multiplication sign; write 2x10^3 as 2e3 or 2*10^3")
        elif "." in text and _REPEATING.match(self.text, self.position):
            self._add("bad", "this may be a repeating decimal or a product; write a fraction, or add *")
        elif self.spaced and self._previous() == "number" and THOUSANDS.match(text):
            self._add("bad", SPACED_THOUSANDS)
        elif self.latex and self._previous() in ("^", "root") and re.fullmatch(r"\d\d+", text):
            self._add("bad", f"LaTeX takes only the first digit here; put braces round all or part of {text}")
        else:
            plain = text.replace("{,}", ".").replace("*^", "e").replace("_", "").replace("`", "")
            self._add("number", plain)

    def _name(self, text: str) -> None:
        if _UNIT_FIRST.match(self.text, self.start) and self._previous() not in ("/", "^"):  # j2.4 is no name
            self.position = self.start + 1
            self._add("name", "j")
            self._add("*")
            return
        if self.latex and (word := self._take(_LATEX_WORD, self.start)):
            text = word + self._take(_LATEX_INDEX, self.position)
        self._add("name", ascii_name(text))

    def _greek(self, text: str) -> None:
        if text[0] == "\\":
            text = text[2:-1].removeprefix("Curly")
            text = text.removeprefix("Capital") if text.startswith("Capital") else text.lower()
        self._add("name", ascii_name(text))

    def _step(self, _: str) -> None:
        self._add("name", "step")

    def _block(self, text: str) -> None:
        if text == "'''" and not self.spaced and self._previous() in ("name", "'"):  # a third derivative
            self.position = self.start + 1
            self._add("'")
            return
        closer = _BLOCK_ENDS[text.strip()]
        end = self.text.find(closer, self.position)
        self.position = len(self.text) if end < 0 else end + len(closer)
        self.spaced = True
        if end < 0:
            self._add("bad", f"this comment is never closed by {closer}")

    def _comment(self, text: str) -> None:
        previous = self._previous()
        may_be_constant = previous != "\n" or _PERCENT_OPERAND.match(self.text, self.start)
        if may_be_constant and (constant := self._take(_PERCENT_CONSTANT, self.start)):
            self._add("name", constant)
        elif text == "%" and previous == "number" and not self.spaced:
            self._add("bad", "a percent sign is not read; write 5% as 0.05, or put a space before a comment")
        elif text == "//" and previous not in ("\n", ";", ",", "]", "}"):
            self._add("bad", "write a division with one /")
        else:
            end = self.text.find("\n", self.position)
            self.position = len(self.text) if end < 0 else end

    def _environment(self, text: str) -> None:
        name = text[text.index("{") + 1 : -1]
        is_matrix = "matrix" in name or name in ("array", "tabular")
        if name.lower().startswith("vmatrix"):
            self._add("bad", f"{name} is a determinant or a norm; write the matrix with bmatrix")
        elif text.startswith("\\begin"):
            self.environments.append(is_matrix)
            if name in ("array", "tabular"):
                self._take(_COLUMNS, self.position)
            elif name.endswith("matrix*"):
                self._take(re.compile(r"\[[lcr]\]"), self.position)
            self._add("\\begin" if is_matrix else "\n")
        else:
            del self.environments[-1:]
            self._add("\\end" if is_matrix else "\n")

    def _upright(self, text: str) -> None:
        word = text[text.index("{") + 1 : -1].strip(" ,.")
        if word in ("", "and", "with", "where"):
            self.spaced = True
        elif re.fullmatch(r"\\?[A-Za-z]\w*", word):
            self._add("name", ascii_name(word + self._take(_LATEX_INDEX, self.position)))
        else:  # only a change of font: read what the braces hold
            self.position = self.text.index("{", self.start)

    def _command(self, text: str) -> None:
        word = text[1:]
        if word in _COMMANDS:
            if word == "cr":
                self._sign("\\\\")
            else:
                self._add(_COMMANDS[word], text)
        elif word.removeprefix("var") in GREEK_NAMES or word in _COMMAND_NAMES:
            name = _COMMAND_NAMES.get(word, text)
            self._add("name", ascii_name(name + self._take(_LATEX_INDEX, self.position)))
        elif _FUNCTION_COMMAND.fullmatch(word):
            self._add("name", word)
        elif _LAYOUT.fullmatch(word):
            if word in ("left", "right") and self.text.startswith(".", self.position):
                self.position += 1
        elif word == "int":
            self._add("bad", _BAD_SIGNS["∫"])
        elif word.endswith("dots"):
            self._add("bad", _OMITTED)
        elif not self._take(_SKIPPED_WITH_ARGUMENT, self.start + 1):
            self._add("bad", f"the LaTeX command {text[:30]} is not read; write the entry without it")

    def _raised(self, text: str) -> None:
        self._add("^")
        self._add("(")
        for token in tokenize("".join(SUPERSCRIPTS[c] for c in text))[:-1]:
            self._add(token.kind, token.text)
        self._add(")")

    def _method(self, text: str) -> None:
        self._add("method", text[1:])

    def _sign(self, text: str) -> None:
        in_matrix = any(self.environments[-1:])
        aligned = bool(self.environments) and not in_matrix
        if (text == "\n" and in_matrix) or (text == "&" and aligned):
            self.spaced = True
        elif text.startswith("\\\\"):
            self._add("\n" if aligned else "\\\\")
        elif text in _SIGNS:
            self._add(_SIGNS[text], text)
        elif text == "'" and not self.spaced and self._previous() in OPERAND_ENDS:
            self._add("'")
        elif text in "'\"" and (string := self._take(_STRING, self.start)):
            self._add("string", string)
        elif text == "'":
            self._add("'")
        elif text in FRACTIONS:
            self._add("fraction", text)
        elif text in "√∛∜":
            self._add("root", text)
        else:
            self._add("bad", _BAD_SIGNS.get(text, f"the character {text!r} has no meaning here"))
