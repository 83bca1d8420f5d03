"""Says which parts of an answer a sentence such as "marginally stable" speaks for, and what it gives them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from symmodes.jobs.record import Part
from symmodes.solving.answers.doubts import Doubt, Reading
from symmodes.solving.answers.labels import Labels
from symmodes.solving.answers.sentences import Saying

_WORDS = {"asymptotic": "asymptotically stable", "marginal": "marginally stable", "unstable": "unstable"}
_IMPLIED = {
    "asymptotic": {"asymptotic": True, "marginal": False, "bounded": True},
    "marginal": {"asymptotic": False, "marginal": True, "bounded": True},
    "unstable": {"asymptotic": False, "marginal": False, "bounded": False},
}


class Stated(NamedTuple):
    """A part, with a word or a `Saying` for its value."""

    part: Part
    value: str | Saying


def stated_by(saying: Saying, labels: Labels, slot: Part | None, reading: Reading) -> list[Stated]:
    """Nothing where the job has no part for it. With a `slot`, stability is read for that part alone."""
    adjective = saying.adjective or _adjective_of(slot or _open_question(labels))
    if adjective == "stable":
        if slot and slot.kind == "verdict":
            adjective = slot.name
        else:
            adjective = "bounded" if Doubt.LYAPUNOV in reading else "asymptotic"
    if adjective == "unstable" and slot and slot.name == "bibo":
        return [Stated(slot, Saying("bibo", not saying.holds, saying.condition))]
    if adjective not in (*_WORDS, "bounded"):
        part = labels.part(adjective)
        return [Stated(part, saying)] if part and part.kind == "verdict" else []
    found = list(_of_stability(Saying(adjective, saying.holds, saying.condition), labels, slot, reading))
    return [stated for stated in found if stated.part == slot] or found


def _open_question(labels: Labels) -> Part | None:
    """What a bare yes, no or range answers."""
    return labels.main if labels.main.kind == "verdict" else _word_part(labels)


def _word_part(labels: Labels) -> Part | None:
    return next((part for part in labels.job.parts if part.kind == "word" and "unstable" in part.words), None)


def _adjective_of(part: Part | None) -> str:
    if part is None:
        return ""
    return "asymptotic" if part.kind == "word" else part.name


def _of_stability(saying: Saying, labels: Labels, slot: Part | None, reading: Reading) -> Iterator[Stated]:
    adjective, word = saying.adjective, _word_part(labels)
    is_plain = saying.holds and not saying.condition
    if adjective == "bounded" and Doubt.LYAPUNOV in reading and is_plain and not labels.part("bounded"):
        adjective = "marginal"
    if is_plain and adjective in _WORDS:
        if word:
            yield Stated(word, _WORDS[adjective])
        for name, holds in _IMPLIED[adjective].items():
            if (part := labels.part(name)) and (not word or part == slot or name in labels.problem.ask):
                yield Stated(part, Saying(name, holds))
    elif adjective == "unstable":
        if part := labels.part("bounded"):
            yield Stated(part, Saying("bounded", not saying.holds, saying.condition))
    elif (part := labels.part(adjective)) and part.kind == "verdict":
        yield Stated(part, saying)
    elif adjective == "asymptotic" and word and word.name == "stability":
        yield Stated(word, saying)
