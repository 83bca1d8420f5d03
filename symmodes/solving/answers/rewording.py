"""Puts students' turns of phrase into the words that the sorter knows. What is taken out becomes a remark."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import partial

from symmodes.reading.vocabulary.spelling import SUBSCRIPTS
from symmodes.solving.answers import vocabulary
from symmodes.solving.answers.labels import Labels, compact
from symmodes.solving.answers.outline import cut

_ECHOED_COMMAND = re.compile(r"^(?:>>+|In \[\d+\]:) *(\w+) *=[^\n]*\n(?=\s*\1 *=)", re.MULTILINE)
_PROMPT = re.compile(r"^(?:>>+ *(?=\w+ *=)|Out\[\d+\]: *)", re.MULTILINE)
_COUNTING = re.compile(r"(?:,? *\bfor|,) +([kn]) ?= ?(\d), ?\d(?:, ?\d)*,? ?\.\.\.")
_ADVERB = re.compile(
    r"\b(is|are) (?:also|again|just|simply|then|therefore|thus|now|both|exactly)\b(?! (?:when|if|for))"
)
_LONG_RUN = re.compile(
    r"[,;]? *\b(?:which|and(?: it)?|it|so it) "
    r"(?:tends|approaches|converges|decays|settles|goes|grows|dies|diverges)\b[^\n;=]*"
)
_BOLD_LETTER = re.compile(r"\\(?:mathbf|boldsymbol|bm|vec)(?:\{([A-Za-z])\}| ([A-Za-z]))")
_LEAD_IN = re.compile(
    r"^([A-Za-z][^=≈:\n\[<>≤≥]* (?:with|of size|of length) [^=≈:\n\[<>≤≥]*): *(?=\S{1,12} ?=)", re.MULTILINE
)
_NAMED_POINT = re.compile(
    r"(?<![\w(])(?:[xX]_?\{?(?:eq?|\*)_?,?\d?\}?|[xX]\^?\*_?\d?|[EP]_?\d)(?:\^?\(\d\))? ?= ?(?=[\[(]|\\begin)"
)
_COLUMN = re.compile(r"\[([^\[\]]*;[^\[\]]*)\]")
_EQUAL_STATES = re.compile(r"\b(\w+) ?= ?([A-Za-z]\w*) ?= ?(-?[\d./]+)(?![\w^*(])")
_SQUARE = re.compile(r"(.*?)[ *]*x_?(\d)(?:\^2|[ *]*x_?(\d))")


def without_console(text: str) -> str:
    """A command whose value is printed below it says nothing more."""
    return _PROMPT.sub("", _ECHOED_COMMAND.sub("", text))


def reworded(text: str, labels: Labels, remarks: list[str]) -> str:
    def set_aside(match: re.Match[str]) -> str:
        remarks.append(match[0].strip(" ,;:"))
        return ""

    def lead_in(match: re.Match[str]) -> str:
        is_verdict = re.search("|".join(vocabulary.ADJECTIVES.values()), match[1])
        return match[0] if is_verdict or labels.by_phrase(match[1]) else set_aside(match)

    text = _BOLD_LETTER.sub(lambda bold: bold[1] or bold[2], text)
    text = _ADVERB.sub(r"\1", _COUNTING.sub(r" for \1 ≥ \2", text))
    text = _LEAD_IN.sub(lead_in, text)
    if labels.main.kind == "motion":
        text = _LONG_RUN.sub(set_aside, text)
    if labels.job.name == "discretize":
        return _with_our_letters(text)
    if labels.part("points"):
        return _as_points(text, labels.problem.labels.states)
    if labels.part("minors"):
        text = re.sub(r"(minors\b[^\n;]*?\d) and (?=[-\d])", r"\1, ", text)
        return re.sub(
            r"(?m)\bV(?:\(x[\d,x ]*\))? ?= ?([^\n,;=]*x[^\n,;=]*)", partial(_as_matrix, labels), text
        )
    return text


def _with_our_letters(text: str) -> str:
    """Some courses call the sampled matrices F and G, and others G and H."""
    used = "".join(sorted(set(re.findall(r"(?<![\w\\])([FGH])(?:\(T\))? ?[=≈]", text))))
    ours = {"F": "A", "FG": "AB", "FH": "AB", "GH": "AB", "FGH": "ABC"}.get(used)
    if ours is None:
        return text
    return re.sub(
        r"(?<![\w\\])([FGH])(?:\(T\))?(?= ?[=≈])", lambda name: f"{ours[used.index(name[1])]}_d", text
    )


def _as_points(text: str, states: Sequence[str]) -> str:
    """The origin, x_e1 = [2; 0] and x₁ = x₂ = 0, as (0, 0), (2, 0) and x₁ = 0, x₂ = 0."""

    def apart(match: re.Match[str]) -> str:
        are_states = {compact(match[1]), compact(match[2])} <= set(map(compact, states))
        return f"{match[1]} = {match[3]}, {match[2]} = {match[3]}" if are_states else match[0]

    origin = f"({', '.join('0' * len(states))})"
    text = re.sub(
        r"(?i)\b(?:the )?origin\b(?! \()", origin, re.sub(r"(?i)\b(?:the )?origin (?=\()", "", text)
    )
    if _NAMED_POINT.search(text):
        text = _COLUMN.sub(lambda column: f"({column[1].replace(';', ',')})", _NAMED_POINT.sub("", text))
    return _EQUAL_STATES.sub(apart, text)


def _as_matrix(labels: Labels, function: re.Match[str]) -> str:
    """The P of V = xᵀPx, where V is written out as a sum of squares and products."""
    order = len(labels.problem.rows["A"])
    entries = [["0"] * order for _ in range(order)]
    body = function[1].translate(str.maketrans({**SUBSCRIPTS, "²": "^2"})).strip()
    for sign, term in cut(body, r"(?<=[^\s^*/(])\s*[-+]"):
        found = _SQUARE.fullmatch(term.strip())
        if not found or "x" in found[1]:
            return function[0]
        i, j = int(found[2]) - 1, int(found[3] or found[2]) - 1
        if not (0 <= i < order and 0 <= j < order):
            return function[0]
        half = f" {sign.strip() or '+'} ({found[1] + '1' if found[1] in ('', '-') else found[1]})/2"
        entries[i][j] += half
        entries[j][i] += half
    return f"P = [{'; '.join(map(', '.join, entries))}]"
