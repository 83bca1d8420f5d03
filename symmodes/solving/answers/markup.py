"""Takes the layout off an answer that was pasted from LaTeX, Markdown or a console."""

from __future__ import annotations

import re
from collections.abc import Callable

from symmodes.reading.sources.texts import check_row_breaks
from symmodes.reading.syntax.displays import as_typed
from symmodes.reading.syntax.tokens import is_latex
from symmodes.reading.vocabulary.spelling import normalised
from symmodes.solving.answers.outline import enclosed, without_comments
from symmodes.solving.answers.tables import Tables, cells_of

_GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}"
_FRAME = re.compile(r"\\begin\{framedanswer\}(?:\{\d*\})?(.*)\\end\{framedanswer\}", re.DOTALL)
_TABLE = re.compile(
    rf"(?:\{{\\centering[^\n]*\s*)?\\begin\{{(tabular|longtable)\}}(?:\[\w\])?{_GROUP}(.*?)\\end\{{\1\}}(?:\s*\\par\}})?",
    re.DOTALL,
)
_LINES = re.compile(
    r"\\begin\{((?:align|gather|equation|multline|eqnarray|split|displaymath)\w*\*?)\}(.*?)\\end\{\1\}",
    re.DOTALL,
)
_CASES = re.compile(
    rf"\\begin\{{d?cases\*?\}}(.*?)\\end\{{d?cases\*?\}}"
    rf"|\\left\\\{{\s*\\begin\{{(?:array\}}{_GROUP}|matrix\}}|aligned\}})(.*?)\\end\{{\w+\}}\s*\\right\.",
    re.DOTALL,
)
_LAYOUT = re.compile(
    r"\\textbf\{Answer\}|\\(?:nopagebreak|noindent|(?:small|med|big)skip|(?:top|mid|bottom)rule|endhead|limits"
    r"|displaystyle|textstyle|allowbreak|relax|item|par)(?![A-Za-z])|\\partitionrow\{\d+\}|\\rule\{[^{}]*\}\{[^{}]*\}"
    r"|\\(?:begin|end)\{(?:itemize|enumerate|center)\}|\\(?:left|right|[bB]igg?[lr]?)(?![A-Za-z])\.?|(?<!@)\{\}"
)
_WORDS = re.compile(r"(?<![_^{])\\(?:text(?:rm|bf|it)?|mbox|emph)\s*\{((?:[^{}]|\{[^{}]*\})*)\}")
_SIGNS = {
    r"\\approx|\\simeq|[≃≅]|(?<=\s)~(?=\s*[-\d])": "≈",
    r"\\pm|\+/?-": "±",
    r"\\mp": "∓",
    r"\\geq?(?:slant)?|>=": "≥",
    r"\\leq?(?:slant)?|<=(?!>)": "≤",
    r"\\neq?|!=|=/=|~=|<>": "≠",
    r"\\iff|\\(?:Long|L)(?:left|eft)rightarrow|<=>|[⟺↔]": "⇔",
    r"\\implies|\\(?:Longr|R|r)ightarrow|\\therefore|==?>|-->|[⟹∴]": "⇒",
    r"\\equiv|\\triangleq|:=|==|[≡≜]": "=",
    r"\\gt": ">",
    r"\\lt": "<",
    r"\\in": "∈",
    r"\\notin": "∉",
    r"\\cup": "∪",
    r"\\infty": "∞",
    r"\\forall|∀": " for all ",
    r"\\land|\\wedge|∧|&&": " and ",
    r"\\lor|\\vee|∨": " or ",
    r"\\setminus": "∖",
    r"\\emptyset|\\varnothing": "∅",
    r"\\[lr]?vert": "|",
    r"\\[lc]?dots|…": "...",
    r"\^\s*\\circ|\^\{\\circ\}|\\degree|(?<=\d) ?deg(?:rees)?|º": "°",
    r"\\mathb[bf]\s*\{1\}": "1",
    r"\\mathbb\s*\{R\}": "R",
    r"\\q?quad": "  ",
    r"\\\{": "{",
    r"\\\}": "}",
    r"\\\\\*": r"\\\\",
}
_SPELLINGS = [
    # A command ends where its letters do, and the second backslash of a row break starts none.
    (re.compile(rf"(?:(?<!\\)|(?<=\\\\))(?:{pattern})(?:(?<![A-Za-z])|(?![A-Za-z]))"), sign)
    for pattern, sign in _SIGNS.items()
]
_CONJUGATE = re.compile(rf"\\(?:bar|overline)\s*\{{(\\lambda)\}}(_(?:\w|{_GROUP}))?")
_CONSOLE = re.compile(r"^>> [^=\n]*$|^\w+-time transfer function\.$", re.MULTILINE)
_DRAWN_FRACTION = re.compile(r"(?<==\n)\s*([^\n=]+)\n *-{3,} *\n *([^\n=]+)")
"""As MATLAB shows a transfer function."""
_GOES_ON = re.compile(r"\s*(?:[-+=≈]|\\cdot|\\times)")
_BULLET = re.compile(
    r"^ *(?:\(?(?:[a-h]|i{1,3})\)|\d\)|[-*]) +(?=[A-Za-z]{3,} |[A-Za-z]{4,}:|\S+ ?[=≈])", re.MULTILINE
)


def plain(text: str, is_heading: Callable[[str], bool]) -> str:
    """The text with one spelling of each sign, and a line for each statement that its layout set apart."""
    if frame := _FRAME.search(text):
        text = _before_frame(text[: frame.start()]) + frame[1] + _after_frame(text[frame.end() :])
    text = _DRAWN_FRACTION.sub(r"(\1)/(\2)", _CONSOLE.sub("", normalised(text)))
    text = without_comments(as_typed(text))
    check_row_breaks(text)
    is_typeset = is_latex(text)
    text = _CASES.sub(_as_pieces, text)
    tables = Tables(is_heading)
    text = _TABLE.sub(lambda table: _as_statements(table, tables), text)
    if tables.eigenvalues:
        text += f"\neigenvalues: {', '.join(tables.eigenvalues)}"
    text = _LAYOUT.sub("", text)
    text = re.sub(r"\$+|`{3}[a-z]*|(?<!\\)\\[()]|(?<![\w)])\*\*(?=\w)|(?<=[a-z.:])\*\*(?![\w(-])", "", text)
    text = re.sub(r"(?<!\\)\\[\[\]](?![A-Z][a-z]+\])", "\n", text)
    text = _WORDS.sub(lambda words: words[1] if len(words[1]) == 1 else f" {words[1]} ", text)
    for pattern, sign in _SPELLINGS:
        text = pattern.sub(sign, text)
    if is_typeset:
        text = re.sub(r"(?<![_^])\{([≈±=])\}", r"\1", text)
        text = re.sub(r"(?<!\\)\\[,;: ]|~", " ", _unboxed(text))
        text = _CONJUGATE.sub(r"\\operatorname{conj}(\1\2)", text)
    while _LINES.search(text):
        text = _LINES.sub(_as_lines, text)
    text = re.sub(r"(?<=[a-z])\?(?= [A-Za-z])", ":", re.sub("[✓✔∎]", "", text))
    text = re.sub(r"(λ|lambda) ?∈", r"\1 =", text)
    return _BULLET.sub("", text).strip()


def _before_frame(text: str) -> str:
    """A fragment opens with the definition of its frame."""
    return "" if r"\def\framedanswer" in text or r"\documentclass" in text else text


def _after_frame(text: str) -> str:
    return re.sub(r"\\endgroup|\\end\{document\}", "", text)


def _unboxed(text: str) -> str:
    while box := re.search(r"\\boxed\s*(?=\{)", text):
        rest = text[box.end() :]
        start, end = next(enclosed(rest))
        text = text[: box.start()] + rest[start:end] + rest[end + 1 :]
    return text


def _as_lines(environment: re.Match[str]) -> str:
    lines = [""]
    for row in cells_of(environment[2]):
        line = " ".join(row)
        is_open = lines[-1].count("(") > lines[-1].count(")")
        if is_open or _GOES_ON.match(line):
            lines[-1] += f" {line.strip()}"
        else:
            lines.append(line)
    return "\n".join(lines) + "\n"


def _as_pieces(environment: re.Match[str]) -> str:
    rows = cells_of(environment[1] or environment[2] or "")
    return "(" + "; ".join(", ".join(cell.strip(" ,.") for cell in row if cell) for row in rows) + ")"


def _as_statements(table: re.Match[str], tables: Tables) -> str:
    lines = tables.statements(_LAYOUT.sub("", table[2]).replace(r"\hline", ""))
    return table[0] if lines is None else "\n".join(["", *lines, ""])
