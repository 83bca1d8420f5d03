"""Judges an answer to a solved problem."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

from symmodes.errors import InputError
from symmodes.jobs.registry import JOBS
from symmodes.marking.marker import Marker
from symmodes.marking.verdict import Verdict
from symmodes.marking.wording import joined_by_and
from symmodes.reading.intake import read_time
from symmodes.reading.places import quoted
from symmodes.solving.answers.doubts import Doubt, Reading, other_readings
from symmodes.solving.answers.labels import Labels, compact
from symmodes.solving.answers.markup import plain
from symmodes.solving.answers.parts import sort_answer
from symmodes.solving.answers.reader import AnswerReader, ReadAnswer, Setup
from symmodes.solving.answers.sources import Slot, slots_of
from symmodes.solving.answers.statements import Cutter
from symmodes.solving.outcome import Outcome
from symmodes.solving.posing import asking
from symmodes.solving.tasks import Work

_MOST_REMARKS = 3


def check_work(work: Work, answer: object) -> Verdict:
    """Judges an answer to a task of a problem file or of the command line."""
    return examination_of(work).verdict(answer)


def check_outcome(outcome: Outcome, answer: object, parts: Mapping[str, object]) -> Verdict:
    """`answer` is the job's main part, or a mapping of parts; `parts` are further ones.

    With `at` among the `parts`, a function of time may be answered by its value at that time.
    With `ask`, an answer that lacks one of those parts is incomplete.
    """
    keywords = dict(parts)
    at, ask = keywords.pop("at", None), keywords.pop("ask", None)
    return Examination(outcome, at, ask).verdict(answer, keywords)


def examination_of(work: Work) -> Examination:
    return Examination(work.outcome, work._at)


def _own_answers(outcome: Outcome) -> list[str]:
    """Our Answers in LaTeX, as a user would paste them."""
    from symmodes.render.style import Style
    from symmodes.solving.document import section_of
    from symmodes.solving.gate import Document

    page = Document(section_of(outcome, with_steps=False)).show("latex", Style(fragment=True))
    return re.findall(r"\\begin\{framedanswer\}.*?\\end\{framedanswer\}", page, re.DOTALL)


class Examination:
    """One solved problem, against which any number of answers are judged."""

    def __init__(self, outcome: Outcome, at: object = None, ask: object = None) -> None:
        self.outcome = outcome
        self.problem = outcome.problem if ask is None else asking(outcome.problem, ask)
        self.judges = JOBS[self.problem.job].judges()
        time = None if at is None else read_time(self.problem, at)
        self.setup = Setup(Labels(self.problem), self.judges.readers, time, lambda: self._own_labels)

    @cached_property
    def _own_labels(self) -> frozenset[str]:
        """Our Answer states more than its parts. Pasted back, that is no reason to refuse it."""
        labels, texts = self.setup.labels, []
        for box in _own_answers(self.outcome):
            for statement in Cutter(labels).statements(plain(box, labels.is_heading)):
                sides = [side for _, side in statement.sides()[:2]]
                texts += [
                    statement.text,
                    *sides,
                    *sides[0].split()[-1:],
                    *(labels.label(side).written for side in sides),
                ]
        return frozenset(map(compact, texts))

    def verdict(self, answer: object, keywords: Mapping[str, object] | None = None) -> Verdict:
        return self._settled(slots_of(self.setup.labels, answer, keywords or {})).verdict()

    def passed_parts(self, answer: object, digits: int | None) -> tuple[str, ...]:
        """The parts that deserve their points. A slot that cannot be read spoils no other."""
        slots = slots_of(self.setup.labels, answer, {})
        try:
            return self._settled(slots).passed_parts(digits)
        except InputError:
            readable = [slot for slot in slots if self._is_readable(slot, slots)]
            with suppress(InputError):
                return self._settled(readable).passed_parts(digits)
        return ()

    def _is_readable(self, slot: Slot, slots: list[Slot]) -> bool:
        keys = [other for other in slots if other is not slot and other[0] and other[0].name == "eigenvalues"]
        for tried in ([slot], [*keys, slot]):
            with suppress(InputError):
                return bool(_Attempt(self, tried, frozenset()))
        return False

    def _settled(self, slots: list[Slot]) -> _Attempt:
        """The usual reading, unless it fails and the text has another that the problem bears out."""
        usual: _Attempt | InputError
        try:
            usual = _Attempt(self, slots, frozenset())
            if usual.judgement.status != "wrong":
                return usual
        except InputError as error:
            usual = error
        texts = [source for _, source in slots if isinstance(source, str)]
        is_misread = isinstance(usual, InputError) or usual.is_misshapen
        for reading in other_readings(texts):
            try:
                other = _Attempt(self, slots, reading)
                passes = other.judgement.passes(1)
            except InputError:
                continue
            is_of_layout = all(doubt.is_of_layout for doubt in reading)
            # Where the usual reading fails for another cause, the commas of diag(3,1) are not to blame.
            is_doubtful = Doubt.DECIMAL_COMMA in reading and isinstance(usual, InputError) and not passes
            if is_doubtful and not any(re.search(r"(?<![\d(\[,])0,\d", text) for text in texts):
                continue
            if is_of_layout and is_misread and not other.is_misshapen:
                return other
            if passes and _is_borne_out(reading, texts):
                return other
            if passes and not (is_of_layout and reading != {Doubt.DECIMAL_COMMA}):
                raise InputError(_AMBIGUOUS_COMMA if is_of_layout else next(iter(reading)).words)
        if isinstance(usual, InputError):
            raise usual
        return usual


_AMBIGUOUS_COMMA = "A comma may be a decimal point or part two values. Write decimals with a point."


def _is_borne_out(reading: Reading, texts: list[str]) -> bool:
    """Commas between digits are decimal points where something else parts the values."""
    if reading == {Doubt.DECIMAL_COMMA}:
        return any(re.search(r";|, |\band\b|±|\b0,\d", text) for text in texts)
    return reading <= {Doubt.IDENTITY, Doubt.WRAPPED}


class _Attempt:
    """An answer in one reading. It raises InputError if it cannot be read so."""

    def __init__(self, examination: Examination, slots: list[Slot], reading: Reading) -> None:
        self._examination, self._reading = examination, reading
        setup = examination.setup
        self._sorted = sort_answer(setup.labels, slots, reading, setup.readers)
        self._exact = AnswerReader(setup, self._sorted, reading, marks_decimals=False).read()
        self.is_misshapen = False

    @cached_property
    def _rounded(self) -> ReadAnswer:
        return AnswerReader(self._examination.setup, self._sorted, self._reading, marks_decimals=True).read()

    @cached_property
    def judgement(self) -> Verdict:
        return self._on(self._exact.parts.keys())

    def _on(self, names: Collection[str]) -> Verdict:
        """Of these parts. A value that is restated in decimals takes nothing from the exact one."""
        exact, rounded = ({name: read.parts[name] for name in names} for read in (self._exact, self._rounded))
        verdicts = [self._marked(exact, rounded)]
        for (name, value), (_, rough) in zip(self._exact.restated, self._rounded.restated):
            if name in names and value != exact[name] and verdicts[0].status != "wrong":
                verdicts.append(self._marked(exact | {name: value}, rounded | {name: rough}))
        wrong = next((verdict for verdict in verdicts if verdict.status == "wrong"), None)
        if wrong is not None:
            return wrong
        return next(filter(None, verdicts), verdicts[0]) if verdicts[0].status == "rounded" else verdicts[0]

    def _marked(self, exact: Mapping[str, object], rounded: Mapping[str, object]) -> Verdict:
        examination = self._examination
        marker = Marker(
            examination.judges, examination.problem.parameters, exact, rounded, examination.setup.at
        )
        verdict = marker([case.case for case in examination.outcome.cases])
        self.is_misshapen |= marker.found_wrong_size
        return verdict

    @cached_property
    def _missing(self) -> tuple[str, ...]:
        """The parts asked for that are not given, or not for every eigenvalue."""
        job, given = self._examination.setup.labels.job, self._exact.parts

        def is_partial(name: str) -> bool:
            if job.part(name).kind not in ("counts", "rows", "words"):
                return False
            keys = {key for key, _ in given[name]}
            return None not in keys and len(keys) < len(self._examination.outcome.solution.spectrum.factors)

        return tuple(name for name in self._examination.problem.ask if name not in given or is_partial(name))

    def verdict(self) -> Verdict:
        """The judgement, with what was judged, what was not, and what is missing."""
        verdict, judged, remarks = self.judgement, tuple(self._exact.parts), tuple(self._exact.remarks)
        notes = [doubt.words for doubt in Doubt if doubt in self._reading and doubt.words]
        if self._missing:
            notes.append(f"Missing: {joined_by_and(self._missing)}.")
        if remarks:
            shown = [quoted(" ".join(remark.split())) for remark in remarks[:_MOST_REMARKS]]
            more = [f"{len(remarks) - len(shown)} more"] if len(remarks) > len(shown) else []
            notes.append(f"Not judged: {joined_by_and([*shown, *more])}.")
        if self._missing and verdict.status != "wrong":
            opening = "Incomplete. What is given is"
            message = f"{opening} {verdict.message[0].lower()}{verdict.message[1:]}"
            verdict = Verdict("incomplete", message, "Incomplete.")
        verdict = replace(verdict, judged=judged, missing=self._missing, not_judged=remarks)
        message = " ".join(filter(None, [verdict.message, verdict.scope, *notes]))
        return replace(verdict, message=message, hint=verdict.hint and " ".join([verdict.hint, *notes]))

    def passed_parts(self, digits: int | None) -> tuple[str, ...]:
        """Each part is judged beside those that have passed, so J and V must fit together."""
        given = [name for name in self._exact.parts if name not in self._missing]
        if self.judgement.passes(digits):
            return tuple(given)
        together = [name for name in given if name in self._examination.judges.together]
        passed: list[str] = []
        for names in (together, *([name] for name in given)):
            with suppress(InputError):  # B alone, say, where it depends on the basis
                if set(names) - set(passed) and self._on([*passed, *names]).passes(digits):
                    passed += names
        return tuple(passed)
