"""Reads a verdict that is given in words: "not controllable", "the system is stable for 0 < K < 6"."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

from symmodes.solving.answers import vocabulary
from symmodes.solving.answers.conditions import is_condition
from symmodes.solving.answers.labels import words_of
from symmodes.solving.answers.outline import outline
from symmodes.solving.answers.statements import CONDITION

_ADJECTIVE = re.compile(
    r"\b(?P<un>un|ir|non ?)?(?:"
    + "|".join(f"(?P<{name}>{words})" for name, words in vocabulary.ADJECTIVES.items())
    + r")\b"
)
_DENIALS = ("not", "never", "neither", "nor", "non")
_HARMLESS = frozenset(
    {"yes", "no", "always", "only", "just", "b", "c", "(a", "matrix", "equilibrium", "loop", "open"}
)
_EVERY_VALUE = re.compile(r"(?:all|any|every|each)(?: real)?(?: values?)?(?: of)?\s*", re.IGNORECASE)
_NO_VALUE = re.compile(r"no(?: real)?(?: values?)?(?: of)?(?: \S+)?", re.IGNORECASE)
_TRUTHS = {"yes": True, "true": True, "always": True, "no": False, "false": False, "never": False}


@dataclass(frozen=True)
class Saying:
    """That the system is, or with `holds` false is not, what a key of `ADJECTIVES` says.

    With a `condition`, it is so exactly there. The adjective is empty for a bare yes, no or range.
    """

    adjective: str
    holds: bool = True
    condition: str = ""


def sayings(text: str) -> list[Saying] | None:
    """None unless every word of the sentence is understood."""
    text = re.sub(r"(?i)\bnot asymptotically\s*$", "not asymptotically stable", text.strip(" .!"))
    keyword = CONDITION.search(outline(text))
    head = text[: keyword.start()] if keyword else text
    spoken = " ".join(words_of(head.replace("_", " ").replace(":", " ")))
    spoken = re.sub("can ?not be (stabili[sz])ed", r"not \1able", spoken)
    found, position = [], 0
    for match in _ADJECTIVE.finditer(spoken):
        before, position = spoken[position : match.start()].split(), match.end()
        if not _are_plain(before):
            return None
        adjective = next(name for name in vocabulary.ADJECTIVES if match[name])
        is_denied = sum(word in _DENIALS for word in before) % 2 == 1
        if match["un"] == "un" and adjective == "stable":
            found.append(Saying("unstable", not is_denied))
        elif adjective == "bibo" and spoken[position:].startswith(" unstable"):
            return sayings(re.sub("(?i)bibo.unstable", "not BIBO stable", text))
        else:
            found.append(Saying(adjective, is_denied == bool(match["un"])))
    rest = spoken[position:].split()
    if not found and len(truths := {_TRUTHS[word] for word in rest if word in _TRUTHS}) <= 1:
        is_denied = "not" in rest
        if (truths or (keyword and is_condition(text[keyword.end() :]))) and _are_plain(
            [word for word in rest if word not in _TRUTHS]
        ):
            found, rest = [Saying("", truths != {False} and not is_denied)], []
    if not found or not _are_plain(rest) or set(rest) & {*_DENIALS, "no", "or"}:
        return None
    return [_under(saying, keyword[0], text[keyword.end() :]) for saying in found] if keyword else found


def _are_plain(words: list[str]) -> bool:
    return all(word in vocabulary.FILLERS or word in _HARMLESS or word in _DENIALS for word in words)


def _under(saying: Saying, keyword: str, condition: str) -> Saying:
    condition = condition.strip(" :")
    if _NO_VALUE.fullmatch(condition):
        return replace(saying, holds=not saying.holds)
    if keyword.lower().startswith(("unless", "except")):
        return replace(saying, condition=f"not ({condition})")
    if every := _EVERY_VALUE.match(condition):
        condition = condition[every.end() :]
        if exception := re.search(r"(.*?),? ?\b(?:except|but|other than)(?: for| when| at)? (.*)", condition):
            name, values = exception.groups()
            return replace(
                saying, condition=f"not ({values})" if re.search("[=<>≤≥]", values) else f"{name} ≠ {values}"
            )
        if not re.search("[=<>≤≥≠∈∉]|positive|negative|zero", condition):
            return saying
    return replace(saying, condition=condition)
