"""The many ways to write a derivative or a shift, rewritten as y'' and y[k+1]."""

from __future__ import annotations

import re
import unicodedata

from symmodes.errors import InputError
from symmodes.reading.limits import MAX_ORDER, too_large
from symmodes.reading.vocabulary.spelling import GREEK, GREEK_NAMES, SUBSCRIPTS, SUPERSCRIPTS

_GREEK_WORD = "|".join(sorted(GREEK_NAMES, key=len, reverse=True))
_LETTER = rf"(?:\\(?:var)?(?:{_GREEK_WORD})(?![A-Za-z])|[A-Za-z{''.join(GREEK)}])"
_INDEX = rf"(?:_\{{[\w\\, ]{{1,20}}\}}|_[A-Za-z0-9]{{1,20}}|[0-9]{{1,4}}|[{''.join(SUBSCRIPTS)}]{{1,4}})?"
_NAME = rf"{_LETTER}[A-Za-z]{{0,20}}{_INDEX}"
_OF_TIME = r"(?P<time>\(t\))?"
_COUNT = r"(?:\^\{?(?P<count>\d{1,4})\}?|(?P<raised>[²³⁴⁵⁶⁷⁸⁹])|(?P<bare>\d)(?=[A-Za-z]))?"
_BY_TIME = r"d ?(?P<by>[a-z])(?:\^\{?(?P<again>\d{1,4})\}?|(?P<lifted>[²³⁴⁵⁶⁷⁸⁹])|(?P<plain>\d))?(?!\w)"
_OPERAND = rf" ?(?P<open>[(\[])? ?(?P<name>{_NAME}){_OF_TIME}(?(open) ?[)\]])"

_FONT = re.compile(r"\\(?:mathrm|mathbf|boldsymbol|bm|vec|text|operatorname) ?\{ ?(\\?\w{1,12}) ?\}")
_LAYOUT = (
    (re.compile(r"\\left ?\\\{(?= ?\s*\\begin)|\\right ?\."), " "),
    (re.compile(r"\\(?:left|right)(?=[()\[\]])|\\[,;:!]"), ""),
    (re.compile(r"\\q?quad(?![a-z])|\\text\{[ ,]*(?:and|with|where|for)[ ,]*\}"), ", "),
    (re.compile(r"(?:\^\+|\^\{\+\}|⁺)(?= ?&?=)"), "[k+1]"),
    (re.compile(r"\\[dt]frac"), r"\\frac"),
    (re.compile(r"\bsubject to\b|\bfor(?= +(?:all +)?[tkn] *(?:[>≥]|\\ge))(?: +all)?"), ","),
    (re.compile(r"(?<=[(\[]0)(?:\^\{?([-+])\}?)(?=[)\]])"), r"\1"),
    (re.compile(r"(?<=[(\[]0)⁻"), "-"),
    (re.compile(r"(?<=[(\[]0)⁺"), "+"),
)
_ARRAY_OF_EQUATIONS = re.compile(
    r"\\begin\{array\}\{[lcr ]{1,9}\}((?:(?!\\end|\\begin)[^=]){0,400}="
    r"(?:(?!\\end|\\begin).){0,4000})\\end\{array\}",
    re.DOTALL,
)
_LATEX_PRIMES = re.compile(r"\^ ?\{((?: ?\\prime){1,9}) ?\}|\^(\\prime)")
_DOUBLE_PRIME = re.compile(r'(?<=[\w}])"(?![\w"])')
_DOTS = {"\u0307": 1, "\u0308": 2, "\u20db": 3, "\u20dc": 4}
_ACCENT = re.compile(rf"(?P<name>{_LETTER})(?P<dots>[{''.join(_DOTS)}])(?P<index>{_INDEX})")
_LATEX_DOT = re.compile(
    rf"\\(?P<dots>d{{1,4}})ot(?![A-Za-z]) ?(?:\{{ ?(?P<name>{_NAME}) ?\}}|(?P<letter>{_LETTER}))"
    rf"(?P<index>{_INDEX})"
)
_WORD_DOT = re.compile(
    rf"(?<![A-Za-z\\])(?P<name>(?:{_GREEK_WORD}|[A-Za-z])(?:_?\d{{1,4}})?)_?(?P<dots>d{{1,3}})ot"
    r"(?P<index>_?\d{1,4})?(?![A-Za-z])"
)
_LEIBNIZ = tuple(
    re.compile(pattern)
    for pattern in (
        rf"\\frac ?\{{ ?d{_COUNT} ?(?P<name>{_NAME}){_OF_TIME} ?\}} ?\{{ ?{_BY_TIME} ?\}}",
        rf"\\frac ?\{{ ?d{_COUNT} ?\}} ?\{{ ?{_BY_TIME} ?\}}{_OPERAND}",
        rf"(?<![A-Za-z])(?P<round>\()?d{_COUNT} ?/ ?{_BY_TIME}(?(round)\)){_OPERAND}",
        rf"d{_COUNT} ?(?P<name>{_NAME}){_OF_TIME} ?/ ?{_BY_TIME}",
    )
)
_CALLED = re.compile(
    rf"(?:\b(?:sp\.|sympy\.)?(?:diff|Derivative)\( ?(?P<name>{_NAME}){_OF_TIME}"
    rf"|(?P<owner>{_NAME})(?:\(t\))?\.diff\()(?P<times>(?:,? ?t\b){{0,9}})"
    r"(?:, ?(?:\(t, ?(?P<paired>\d{1,4})\)|(?P<count>\d{1,4})))? ?\)"
)
_BRACKETED_ORDER = re.compile(r"(?<=[\w}])(?:\^\{ ?\((\d{1,4})\) ?\}|⁽([⁰¹²³⁴-⁹]{1,3})⁾)")
_PLAIN_ORDER = re.compile(rf"({_LETTER}{_INDEX})\^\((\d{{1,4}})\)")
_LEADING_ORDER = re.compile(rf"(?:^|[;,\n])[ \d.*]{{0,20}}{_PLAIN_ORDER.pattern}")
_LOWERED_STEP = re.compile(r"([ₖₙₜ])(?:([₊₋])([₀-₉]{1,3}))?")
_SHIFTED_INDEX = re.compile(r"_[{(](?:\w{1,9}, ?)?([knt]) ?[-+] ?\d{1,4}[})]")


def with_primes(text: str) -> str:
    """The normalised text, with every derivative as primes and every step in square brackets."""
    text = _ARRAY_OF_EQUATIONS.sub(r"\\begin{aligned}\1\\end{aligned}", _FONT.sub(r"\1", text))
    text = _LATEX_PRIMES.sub(lambda found: "'" * found[0].count("prime"), with_plain_layout(text))
    text = text.replace("″", "''").replace("‴", "'''")
    if text.count('"') == len(_DOUBLE_PRIME.findall(text)):
        text = text.replace('"', "''")
    if not text.isascii():
        text = _ACCENT.sub(_from_accent, unicodedata.normalize("NFD", text))
        text = unicodedata.normalize("NFC", text)
    text = _WORD_DOT.sub(_from_dots, _LATEX_DOT.sub(_from_dots, text))
    if re.search(r"/ ?d ?[a-z]|\{ ?d ?[a-z]", text):
        for pattern in _LEIBNIZ:
            text = pattern.sub(_from_leibniz, text)
    text = _CALLED.sub(_from_call, text)
    text = _BRACKETED_ORDER.sub(lambda found: _primes(_number(found[1] or found[2])), text)
    return _with_brackets(_with_plain_orders(text))


def with_plain_layout(text: str) -> str:
    """With a comma for \\quad and for the 'for' of a range, and without LaTeX's sizes and spaces."""
    for pattern, replacement in _LAYOUT:
        text = pattern.sub(replacement, text)
    return text


def _primes(count: int) -> str:
    if count > MAX_ORDER:
        raise too_large("the order of a derivative", MAX_ORDER)
    return "'" * count


def _number(digits: str | None) -> int:
    return int("".join(SUPERSCRIPTS.get(digit, digit) for digit in digits or "1"))


def _derivative(found: re.Match[str], name: str, count: int) -> str:
    """The space keeps a coefficient from running into the name."""
    before = found.string[max(found.start() - 1, 0) : found.start()]
    return f"{' ' if before.isalpha() else ''}{name}{_primes(count)}"


def _from_accent(found: re.Match[str]) -> str:
    return _derivative(found, found["name"] + found["index"], _DOTS[found["dots"]])


def _from_dots(found: re.Match[str]) -> str:
    name = found["name"] or found["letter"]
    return _derivative(found, name + (found["index"] or ""), len(found["dots"]))


def _from_leibniz(found: re.Match[str]) -> str:
    if found["by"] != "t":
        if "=" not in found.string or found["by"] not in "xyzrs":
            return found[0]
        raise InputError(f"a derivative by {found['by']} is not read; call the independent variable t")
    count = _number(found["count"] or found["raised"] or found["bare"])
    if count != _number(found["again"] or found["lifted"] or found["plain"]):
        raise InputError(f"the two orders in {found[0][:40]} differ; write it as d^2y/dt^2, or as y''")
    return _derivative(found, found["name"], count) + (found["time"] or "")


def _from_call(found: re.Match[str]) -> str:
    count = found["count"] or found["paired"]
    order = int(count) if count else max(found["times"].count("t"), 1)
    return _derivative(found, found["name"] or found["owner"], order)


def _with_plain_orders(text: str) -> str:
    """y^(4) is a derivative where it opens an equation, unless it is a square beside primes."""
    for found in _LEADING_ORDER.finditer(text):
        name, order = found[1], int(found[2])
        is_highest = name + "'" * min(order, MAX_ORDER) not in text and (order > 2 or "'" not in text)
        if name != "e" and is_highest and "=" in text[found.end() :] and not re.search(r"\[[knt]", text):
            own = rf"(?<![A-Za-z])({re.escape(name)}|u\d?)\^\((\d{{1,4}})\)"
            return re.sub(own, lambda each: each[1] + _primes(int(each[2])), text)
    return text


def _with_brackets(text: str) -> str:
    """x_{k+1}, x_k and x_0 as x[k+1], x[k] and x[0], where some index is shifted."""
    if "₊" in text or re.search("[ₖₙₜ]₋", text):
        text = _LOWERED_STEP.sub(lambda found: "_{" + unicodedata.normalize("NFKC", found[0]) + "}", text)
        text = text.replace("−", "-")
    shifted = _SHIFTED_INDEX.search(text)
    if shifted is None:
        return text
    step = shifted[1]
    index = re.compile(rf"_[{{(](?:(\w{{1,9}}), ?)?({step}(?: ?[-+] ?\d{{1,4}})?)[}})]|_({step})")
    text = index.sub(lambda found: f"{'_' + found[1] if found[1] else ''}[{found[2] or found[3]}]", text)
    sequences = "|".join(map(re.escape, set(re.findall(rf"({_LETTER})\[{step}", text))))
    numbered = rf"(?<![A-Za-z])({sequences})(?:_\{{?(-?\d{{1,4}})\}}?|([₀-₉]{{1,4}}))(?= ?=)"
    if not sequences:
        return text
    return re.sub(numbered, lambda x: f"{x[1]}[{x[2] or unicodedata.normalize('NFKC', x[3])}]", text)
