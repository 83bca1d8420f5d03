"""Cuts the text of an answer into statements. Every character of it lands in one, or in a separator."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from symmodes.reading.vocabulary.functions import NAMES
from symmodes.reading.vocabulary.spelling import GREEK_NAMES
from symmodes.solving.answers import vocabulary
from symmodes.solving.answers.labels import Labels, compact, words_of
from symmodes.solving.answers.outline import cut, enclosed, outline

RELATION = re.compile("[<>≤≥≠∈∉]")
CONDITION = re.compile(
    r"(?:\b(?:(?:exactly|only|precisely|just|valid) )?"
    r"(?:if and only if|iff|if|when(?:ever)?|for|provided(?: that)?"
    r"|as long as|assuming|unless|except(?: for| when| if| at)?)\b|⇔)",
    re.IGNORECASE,
)
MULTIPLICITY = re.compile(
    r"(?:with |of |an? |both )*(?:(?P<word>double|twice|repeated twice|triple|thrice|simple|once)"
    r"(?: roots?| poles?| zeros?)?"
    r"|(?:alg(?:ebraic|\.)? )?(?:mult(?:iplicity|\.)?|order)(?: of)? ?[=:]? ?(?P<count>\d+|two|three|four)"
    r"|[x*] ?(?P<times>\d+)|(?P<before>\d+|two|three|four) ?(?:times|x)|repeated)",
    re.IGNORECASE,
)

_INFERENCE = r"\b(?:so(?! that)|hence|therefore|thus|which means|giving)\b|⇒|→|->"
_REASON = (
    r"\b(?:because|since|due to)\b"
    r"|(?<![^\n.] )(?<!\w)(?-i:As)(?= (?!long))"  # at the start of a sentence
    r"|(?<=[a-z,] )as(?= (?!long)[A-Za-z]{2})"  # between words, where it is no product of a and s
)
_CONJUNCTION = (
    r"(?<!if )\band\b(?! only if)|\bor\b(?= \S+ ?[=≈])|\b(?:but|which|yet|(?:al)?though|however|while)\b"
)
_DEFINITION = r"\b(?:where|here|let|so that|such that)\b|\bwith\b(?! (?:an? )?(?:mult|order))"
_FULL_STOP = r"(?<![\d.])(?<!\balg)(?<!\bmult)(?<!asympt)(?<!asymp)\.(?=\s|$)|(?<=\d)\.(?=\s*$|\s+[A-Z\\])"
_SEPARATOR = re.compile(
    rf"(?i:{_INFERENCE}|{_REASON}|{_DEFINITION}|{_CONJUNCTION})|{_FULL_STOP}"
    r"|(?<!\{),(?!\})|;|\n|\\\\"
)
_MATHEMATICS = frozenset({*NAMES, *GREEK_NAMES, "none", "true", "false"})
_SIGN = re.compile(r"[=≈]|:")
_COPULA = re.compile(r"\s(?:is|are|equals?|at)(?:\s+(?:located |equal )?(?:at|to|given by))?(?=\s|$)")
_CONDITION_FIRST = re.compile(
    r"(^|[.;] |, and )((?:for|if|when) [^\n:,;]*[<>≤≥≠=][^\n:,;]*?)"  # the condition
    r"(?:[:,]\s*(?:then )?| (?=the |it |then |[A-Za-z]\S* ?= ))"
    r"((?:[^\n;\[]|\[[^\]]*\])+?)(?=\.? *(?:[\n;]|$)|\. )",
    re.IGNORECASE | re.MULTILINE,
)
_TIME_RANGE = re.compile(r"(?:for )?(?:all )?((?:\S+ ?[<≤] ?)?([tkn]) ?[<>≤≥] ?\S+)")
_RANGE_FIRST = re.compile(r"(^|[.;] )(?=(?:\S+ ?[<≤] ?)?[tkn] ?[<>≤≥] ?[^\s:]+:)", re.MULTILINE)
_ADJECTIVE = re.compile("|".join(vocabulary.ADJECTIVES.values()))
_NUMBERS_OF_A_NAME = re.compile(r"((?:λ|lambda|\b[spz])(?:_?\d|[₁-₉])),(\d|[₁-₉])(?= ?[=≈])")


Sides = list[tuple[str, str]]
"""The sides of a statement, each with the sign before it."""


@dataclass
class Statement:
    """A text, such as a = b ≈ c or a sentence.

    It `is_working` if a conclusion is drawn from it, and `is_reason` if it follows "because".
    """

    text: str
    is_working: bool = False
    is_reason: bool = False

    def sides(self) -> Sides:
        """A sign in a closing condition parts no sides."""
        shown = outline(self.text)
        ends = (found.start() for found in CONDITION.finditer(shown) if found.start())
        relations = (found.start() for found in RELATION.finditer(shown))
        counts = (found.start(1) for found in re.finditer(r"[=:].*?\b(mult)", shown))
        limit = min([*ends, *relations, *counts, len(shown)])
        found: Sides = []
        before, start = "", 0
        for sign in _SIGN.finditer(shown, 0, limit):
            if sign[0] == ":" and found and before != ":":
                break
            if (
                sign[0] == "="
                and re.search(r"[,;\s][tkn] ?$", shown[: sign.start()])
                and "," in shown[start : sign.start()]
            ):
                break  # …, k = 0
            found.append((before, self.text[start : sign.start()].strip()))
            before, start = sign[0], sign.end()
        return [*found, (before, self.text[start:].strip(" \t\n;,"))]


def is_prose(text: str) -> bool:
    """Whether it has words that no formula has, before any closing condition."""
    shown = outline(text)
    head = shown[: next((found.start() for found in CONDITION.finditer(shown) if found.start()), len(shown))]
    words = re.findall(r"(?<![\w\\^*/+])[A-Za-z']{2,}(?![\w(^*/])", head)
    spoken = " ".join(words).lower()
    long_words = [word for word in words if len(word) > 3 and word.lower() not in _MATHEMATICS]
    is_all_words = re.fullmatch(r"[A-Za-z' -]+", head.strip()) and len(long_words) >= (
        1 if head.strip().istitle() else 2
    )
    return bool(vocabulary.PROSE & set(words_of(spoken)) or _ADJECTIVE.search(spoken) or is_all_words)


class Cutter:
    """`asides` collects the remarks in brackets that were taken out."""

    def __init__(self, labels: Labels) -> None:
        self._labels = labels
        self.asides: list[str] = []

    def statements(self, text: str) -> list[Statement]:
        text = re.sub(r",? ?\bwhere (?=[^=≈\n,;]*[<>≤≥≠∈])", " for ", text)
        text = re.sub(r"\b(when|iff?|for|unless|or|exactly)\s*\n\s*", r"\1 ", text)  # a wrapped condition
        text = _RANGE_FIRST.sub(r"\1for ", self._without_asides(text))
        text = _CONDITION_FIRST.sub(self._condition_last, text)
        text = _NUMBERS_OF_A_NAME.sub(r"\1/\2", text)
        found: list[Statement] = []
        separators, is_reason = "", False
        for separator, whole in cut(text, _SEPARATOR):
            separators += separator
            if re.fullmatch(_REASON, separator, re.IGNORECASE) or separator.lower() == "as":
                is_reason = True
            elif separator in (".", "\n", ";") or (is_reason and _ends_reason(separator, whole)):
                is_reason = False
            if found and re.fullmatch(_INFERENCE, separator, re.IGNORECASE):
                found[-1].is_working = True
            if not whole.strip():
                continue
            first, *others = self._run_together(whole)
            if found and self._continues(found[-1], separators, first):
                found[-1].text += separators + first
            else:
                found.append(Statement(first, is_reason=is_reason))
            found += [Statement(other, is_reason=is_reason) for other in others]
            separators = ""
        for statement in found:
            statement.text = self._with_sign(statement.text.strip())
        return found

    @staticmethod
    def _condition_last(match: re.Match[str]) -> str:
        is_of_eigenvalue = re.search("λ|lambda", match[2])
        return match[0] if is_of_eigenvalue else f"{match[1]}{match[3]} {match[2][0].lower()}{match[2][1:]}"

    def _without_asides(self, text: str) -> str:
        """A remark in round brackets is set aside, and a condition or a definition loses its brackets."""
        for start, end in reversed(list(enclosed(text))):
            before, content = text[: start - 1], text[start:end].strip()
            if not re.search(r"(?:^|[^\s=≈:+*/-]\s+)$", before[-9:]) or text[start - 1] != "(":
                continue
            has_pieces = ";" in outline(content) or ("," in outline(content) and RELATION.search(content))
            if re.match("alg|geo", content) and self._labels.part("algebraic"):
                text = f"{before}, {content}{text[end + 1 :]}"
                continue
            if (
                MULTIPLICITY.fullmatch(content)
                or has_pieces
                or CONDITION.search(before[-20:].split("\n")[-1])
            ):
                continue
            is_last = re.match(r"\)\s*(?:[.,;\n]|$)", text[end:])
            if re.fullmatch("[a-z]+ly|lyapunov|bibo", content, re.IGNORECASE):
                content = f" {content} "
            elif (
                before
                and is_last
                and (span := _TIME_RANGE.fullmatch(content))
                and span[2] not in self._labels.parameters
            ):
                content = f" for {span[1]}"
            elif before and is_last and re.match(r"where\b|\S+ ?[=≈]", content) and not is_prose(before):
                content = " where " + content
            elif (
                is_prose(content)
                or re.match("[A-Za-z]{4,} |[A-Za-z]{5,}$|real$", content)
                or (before and is_last and RELATION.search(content))
            ):
                self.asides.append(content)
                content = ""
            else:
                continue
            text = before + content + text[end + 1 :]
        return text

    def _run_together(self, piece: str) -> Iterator[str]:
        """Statements with only space or a colon between them, as in J = [2 1; 0 2]  V = [1 0; 0 1]."""
        shown, start = outline(piece), 0
        signs = [sign.start() for sign in re.finditer("[=≈]", shown)]
        for earlier, later in pairwise(signs):
            for gap in re.finditer(r"(?<=[^\s=≈+*/^-])(?: *: *| +)(?=[^\s=≈+*/^-])", shown[earlier:later]):
                before, at = shown[: earlier + gap.start()], earlier + gap.end()
                label = self._labels.label(piece[at:later])
                is_apart = len(gap[0]) > 1 or gap[0] == ":" or re.search(r"(?:\]|\\end\{\w+\})$", before)
                is_after_number = re.search(r"[\d)ij]$", before) and label.part
                if (label.part or label.name) and (is_apart or is_after_number) and " " not in label.written:
                    yield piece[start : earlier + gap.start()]
                    start = at
                    break
        yield piece[start:]

    def _continues(self, last: Statement, separators: str, piece: str) -> bool:
        """Whether the piece is more of the last statement's value: another item, row, term or case."""
        shown, before = outline(piece).strip(), outline(last.text).rstrip()
        if not re.fullmatch(r"(?:[,;\n]|\\\\|and|or)+", separators):
            return False
        if re.match("[=≈]", shown) or before.endswith(("=", "≈")):
            return True
        is_in_condition = bool(CONDITION.search(before) or RELATION.search(before))
        left = (
            re.split("[=≈:]", piece)[0]
            if _SIGN.search(outline(Statement(piece).sides()[0][1]) + Statement(piece).sides()[-1][0])
            else None
        )
        if left is not None:
            return self._is_condition(left, is_in_condition) or (
                before.endswith(":") and bool(self._labels.by_phrase(before[:-1]))
            )
        if CONDITION.match(shown) or (
            MULTIPLICITY.fullmatch(shown) and self._with_sign(piece.strip()) == piece.strip()
        ):
            return not _ADJECTIVE.search(shown.lower())
        is_open = len(Statement(self._with_sign(last.text)).sides()) > 1
        if is_prose(piece) or self._with_sign(piece.strip()) != piece.strip():
            is_list = not (is_open or is_prose(last.text) or re.match("[A-Za-z]{2}|[AI] ", shown))
            return is_list and "\n" not in separators  # −1 and −2 are the poles
        return is_open or not is_prose(last.text) or "\n" not in separators

    def _is_condition(self, left: str, is_in_condition: bool) -> bool:
        """Whether an equation with this left side is about the time, or adds to a condition."""
        names = {
            compact(name) for name in re.findall(r"\\?[^\W\d]\w*(?:\{\w+\})?", CONDITION.sub("", left))
        } - {"or", "all"}
        if names and names <= {"t", "k", "n"} - self._labels.parameters and not self._labels.label(left).part:
            return True
        label = self._labels.label(left)
        is_label = (label.part or label.name) and compact(left) not in self._labels.parameters
        return is_in_condition and not (is_label or is_prose(left))

    def _with_sign(self, text: str) -> str:
        """A sentence such as "the poles are −1, −2" with a colon for its verb."""
        shown = outline(text)
        sign = _SIGN.search(shown)
        for verb in _COPULA.finditer(shown, 0, sign.start() if sign else len(shown)):
            subject, rest = text[: verb.start()], text[verb.end() :].lstrip(" :")
            is_answer = {"answer", "result", "solution"} & set(words_of(subject)) and set(
                words_of(subject)
            ) <= vocabulary.FILLERS
            label = self._labels.label(subject)
            if verb[0].strip() == "at" and not (label.part and label.part.kind == "list"):
                continue  # the Jacobian at a point
            if (
                (label.part or is_answer)
                and not (label.aside or _ADJECTIVE.search(rest.lower()))
                and (sign or not is_prose(rest))
            ):
                return f"{subject}: {rest}"
        absent = re.fullmatch(r"(?i)(?:.* (?:is|are|has) )?no (?:finite )?([a-z ]+)", text)
        if absent and (part := self._labels.by_phrase(absent[1])) and part.kind == "list":
            return f"{absent[1]}: none"
        if (
            (last := re.search(r"\s(?:is|are) (the [a-z A]+)$", shown))
            and not sign
            and self._labels.by_phrase(last[1])
        ):
            return f"{last[1]}: {text[: last.start()]}"
        heading = re.match(r"([A-Za-z][A-Za-z ]+) +(?=[-\d\[{(]|[szλ][\^²³⁴])", shown)
        if heading and not sign and len(heading[1]) > 3 and self._labels.by_phrase(heading[1]):
            return f"{heading[1]}: {text[heading.end() :]}"
        return text


def _ends_reason(separator: str, piece: str) -> bool:
    """In "since the rank is 2, it is controllable", the reason ends at the comma."""
    return bool(
        re.fullmatch(_INFERENCE, separator, re.IGNORECASE) or (separator == "," and _ADJECTIVE.search(piece))
    )
