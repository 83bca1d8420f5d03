"""Says which parts of an answer a sentence such as "marginally stable" speaks for, and what it gives them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from symmodes.jobs.record import Part
from symmodes.solving.answers.conditions import is_condition
from symmodes.solving.answers.doubts import Doubt, Reading
from symmodes.solving.answers.entries import Entry, Sorted
from symmodes.solving.answers.labels import Labels, are_fillers, compact, words_of
from symmodes.solving.answers.outline import outline
from symmodes.solving.answers.sentences import Saying, sayings
from symmodes.solving.answers.statements import RELATION, Statement, is_prose

_NOT_ASYMPTOTIC = re.compile(
    r"(?<!bibo )(?:marginally |lyapunov )?\bstable,? "
    r"(?:but |and |though )?\(?not asymptotically(?: stable)?\)?",
    re.IGNORECASE,
)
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


def in_plain_words(text: str, labels: Labels) -> str:
    """The same verdicts, in the words that `sayings` reads."""
    if labels.main.kind == "verdict":
        text = re.sub(
            r"(?i)\b(controllab|observab|reachab|stabili[sz]ab|detectab)ility(?= ?[:=])", r"\1le", text
        )
    text = re.sub(r"(?<=able) at (?=\S+ ?=)", " for ", text)
    text = re.sub(r"(?i)\b(?:the )?(?:range|values) of \S+(?: is| are)?:", "", text)
    text = re.sub(r"\bstable in the asymptotic sense", "asymptotically stable", text)
    text = re.sub(r"\bzero (?=solution|equilibrium)|(?<=\w) for (?:asymptotic )?stability\b", "", text)
    text = re.sub(
        r"(?i)\b(?:by|from|using) (?:the )?(?:routh|hurwitz|jury|pbh|hautus)\S*"
        r"(?: test| criterion| table)?,? ",
        "",
        text,
    )
    text = re.sub(r"(?im)^(?:we )?(?:need|require) (?=[^=\n]*[<>≤≥≠])", "", text)
    return _NOT_ASYMPTOTIC.sub("marginally stable", text)


class VerdictSorter:
    """Adds to `found` the statements that are a verdict, a range, or a word of one of the parts."""

    def __init__(self, labels: Labels, reading: Reading, slot: Part | None, found: Sorted) -> None:
        self._labels, self._reading, self._slot, self._found = labels, reading, slot, found
        self._has_no_sentence = True

    def add(self, statement: Statement) -> bool:
        """Whether it was one."""
        is_verdict = self._add(statement)
        self._has_no_sentence &= not is_prose(statement.text) or are_fillers(statement.text)
        return is_verdict

    def _add(self, statement: Statement) -> bool:
        if self._add_sentence(statement.text, self._slot):
            return True
        sides = statement.sides()
        if len(sides) == 1:
            return False
        left, right = sides[0][1], statement.text.split(sides[1][0], 1)[1].strip()
        label = self._labels.label(left)
        own = label.part if label.part and label.part.kind in ("verdict", "word") else None
        is_verdict = bool(sayings(right)) or self._is_range(right)
        if is_verdict and self._add_reply(left, right, own or self._slot):
            return True
        if sides[1][0] == ":" and not is_verdict and right and self._add_sentence(left, self._slot):
            self._found.remarks.append(right)  # the reason for it
            return True
        if own and right:
            if not self._add_sentence(right, own):
                self._found.entries.append(Entry(own, (right,)))
            return True
        if not right and len(words_of(left)) > 2:
            return self._add_sentence(left, self._slot)
        return are_fillers(left) and len(left) > 2 and self._add_sentence(right, self._slot)

    def _add_reply(self, question: str, reply: str, slot: Part | None) -> bool:
        """As in "controllable: no" and "stable: k > 0"."""
        asked, said = sayings(question), sayings(reply) or [Saying("", True, reply)]
        if not asked or len(asked) > 1 or len(said) > 1 or said[0].adjective or not asked[0].adjective:
            return False
        saying = Saying(asked[0].adjective, asked[0].holds == said[0].holds, said[0].condition)
        stated = stated_by(saying, self._labels, slot, self._reading)
        self._found.entries += [Entry(part, (value,)) for part, value in stated]
        return bool(stated)

    def _add_sentence(self, text: str, slot: Part | None) -> bool:
        word = " ".join(x for x in words_of(text) if not are_fillers(x) and x not in ("mode", "modes"))
        for part in () if slot else self._labels.job.parts:
            if word in part.words and word not in ("true", "false", *_WORDS.values()):
                self._found.entries.append(Entry(part, (word,)))
                return True
        if slot and slot.kind not in ("verdict", "word"):
            return False
        said = sayings(text)
        may_be_range = slot or self._labels.main.kind == "verdict" or RELATION.search(text) or "=" not in text
        # After a sentence that was not understood, a range may belong to that.
        is_alone = slot or self._has_no_sentence
        if said is None and may_be_range and is_alone and self._is_range(text):
            said = [Saying("", True, text)]
        stated = [stated_by(saying, self._labels, slot, self._reading) for saying in said or ()]
        if not any(stated):
            return False
        self._found.entries += [Entry(part, (value,)) for values in stated for part, value in values]
        if not all(stated):
            self._found.remarks.append(text)
        return True

    def _is_range(self, text: str) -> bool:
        """Whether it is a bare condition on the parameters."""
        parameters, shown = self._labels.parameters, outline(text)
        left = re.split("[=:≈]", shown)[0]
        label = self._labels.label(text[: len(left)])
        is_labelled = (
            left != shown and (label.part or label.name or ":" in shown) and label.name not in parameters
        )
        has_parameter = any(name in compact(text) for name in parameters)
        is_spoken = re.search(r"(?i)stab|control|observ|rank|\bdet", text)
        return has_parameter and is_condition(text) and not is_labelled and not is_spoken
