"""Sorts the statements of an answer into the values of its parts, its definitions, and what is left."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field, replace

from symmodes.errors import InputError
from symmodes.jobs.record import Part
from symmodes.reading.places import quoted, suggestion
from symmodes.solving.answers import vocabulary
from symmodes.solving.answers.conditions import is_condition
from symmodes.solving.answers.doubts import Reading
from symmodes.solving.answers.formulas import Definition
from symmodes.solving.answers.labels import TABLE_KINDS, VARIABLE, Label, Labels, compact, words_of
from symmodes.solving.answers.markup import plain
from symmodes.solving.answers.outline import outline
from symmodes.solving.answers.sentences import Saying, sayings
from symmodes.solving.answers.sources import Slot
from symmodes.solving.answers.statements import CONDITION, RELATION, Cutter, Statement, is_prose
from symmodes.solving.answers.verdicts import stated_by

_NEXT_STATE = re.compile(
    r"(?:delta|Delta)?(?:[xz](?:'|dot|\u0307|[knt]\+1)|dot(?:delta)?[xz]|d[xz]/dt|fracd[xz]dt)t?"
)
_SIGNAL = r" ?\*? ?(?:[δΔ]|\\[dD]elta )?{} ?(?:[(\[]\0+[)\]]|_[kn])?"
_TWO_TERMS = re.compile(rf"(.*[\d\])}}]){_SIGNAL.format('[xz]')}(?: ?\+(.*[\d\])}}]){_SIGNAL.format('u')})?")
_DIFFERENTIAL_EQUATION = re.compile(
    r"[-\d/ ]*(?:\w+ ?'|\\d+ot|[ÿẏ]|\w+[\[(][knt] ?[-+\])]|\w\^\{?\(|\\frac\{d|d\S*/dt)"
)
_PAIR = re.compile(r"(\S+) ?[+±] ?[ij] ?\*?(\S+)")
_NOT_ASYMPTOTIC = re.compile(
    r"(?:lyapunov )?stable,? (?:but |and |though )?\(?not asymptotically(?: stable)?\)?", re.IGNORECASE
)


_NO_LABEL = Label("")


@dataclass(frozen=True)
class Entry:
    """What one statement gives for a part: the sides of a chain, which must all be right, or one raw value.

    `key` is the eigenvalue that it is for. A polynomial that `is_equation` was set equal to zero.
    The first of the `values` `is_unnamed` where it stands in the place of a label.
    `sentence` is the statement, if it was in words. A vector that `is_conjugate` is that of its value.
    """

    part: Part
    values: tuple[object, ...]
    label: Label = _NO_LABEL
    key: str = ""
    is_equation: bool = False
    is_unnamed: bool = False
    is_working: bool = False
    sentence: str = ""
    is_conjugate: bool = False


@dataclass
class Sorted:
    """`others` have a label that names no part. `remarks` are texts that will not be judged."""

    entries: list[Entry] = field(default_factory=list)
    definitions: dict[str, Definition] = field(default_factory=dict)
    others: list[tuple[Label, Statement]] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)


def sort_answer(
    labels: Labels, slots: Iterable[Slot], reading: Reading, whole: Collection[str] = ()
) -> Sorted:
    """`whole` names the parts that their job reads itself."""
    sorter = _Sorter(labels, reading, whole)
    for part, source in slots:
        if isinstance(source, str):
            sorter.add_text(source, part)
        else:
            sorter.found.entries.append(Entry(part or labels.main, (source,)))
    return sorter.found


class _Sorter:
    def __init__(self, labels: Labels, reading: Reading, whole: Collection[str]) -> None:
        self._labels, self._reading, self._whole = labels, reading, whole
        self.found = Sorted()
        self._slot: Part | None = None
        self._heading: Part | None = None

    @property
    def _default(self) -> Part:
        return self._slot or self._labels.main

    def add_text(self, source: str, slot: Part | None) -> None:
        self._slot, self._heading = slot, None
        found, text = (
            self.found,
            _NOT_ASYMPTOTIC.sub("marginally stable", plain(source, self._labels.is_heading)),
        )
        if self._default.name in self._whole or (self._default.kind in TABLE_KINDS and text.startswith('{"')):
            heading = re.match(r"([A-Za-z_ ]+?) ?(?:[:=]|\bare\b|\bis\b)", text)
            named = heading and self._labels.by_phrase(heading[1])
            if not named or named == self._default:
                found.entries.append(
                    Entry(self._default, (text[heading.end() :].strip() if heading and named else text,))
                )
                return
        cutter, first, first_other = Cutter(self._labels), len(found.entries), len(found.others)
        for statement in cutter.statements(text):
            self._add(statement)
        found.remarks += cutter.asides
        if all(entry.part != self._default for entry in found.entries[first:]):
            self._adopt(first, first_other)

    def _adopt(self, first: int, first_other: int) -> None:
        """The one value of a slot, or of a job with one answer, may have a name of the writer's own."""
        found, default = self.found, self._default
        entries = found.entries[first:]
        if self._slot and len(entries) == 1 and default.name.startswith(f"{entries[0].part.name}_"):
            found.entries[-1] = replace(entries[0], part=default)  # y(t) in the slot of y_steady
            return
        if self._slot or self._labels.takes_any_name:
            unused = [pair for pair in found.others[first_other:] if self._may_be_answer(*pair)]
            if len(unused) == 1:
                label, statement = unused[0]
                found.others.remove(unused[0])
                self._add_value(replace(label, part=default, numbers=()), statement.sides()[1:], statement)
                return
        if self._slot and entries and self._slot.kind not in ("verdict", "word"):
            raise InputError(
                f"The value for {self._slot.name} is labelled as {entries[0].part.name}. Change one or the other."
            )

    def _may_be_answer(self, label: Label, statement: Statement) -> bool:
        is_misspelt = len(label.name) > 2 and suggestion(
            label.name, self._labels.job.part_names, likeness=0.75
        )
        texts = (compact(other.text) for _, other in self.found.others if other is not statement)
        is_used = any(label.name in text.partition("=")[2] for text in texts)
        is_data = label.name in self._labels.problem.rows and not self._slot
        is_function = not label.argument or VARIABLE.fullmatch(compact(label.argument))
        return bool(label.name and is_function) and not (
            is_misspelt or is_used or is_data or statement.is_working
        )

    def _add(self, statement: Statement) -> None:
        text = statement.text
        if statement.is_reason:
            self.found.remarks.append(text)
        elif re.fullmatch("(?:its|the) (?:complex )?conjugate", text) and self._follows_vector():
            self.found.entries.append(replace(self.found.entries[-1], is_conjugate=True))
        elif not self._add_sentence(text, self._slot):
            sides = statement.sides()
            if len(sides) > 1:
                self._add_chain(statement, sides)
            elif (
                is_prose(text)
                or CONDITION.match(text)
                or re.fullmatch(r"[A-Za-z]{4,}(?: [A-Za-z]{2,})+", text)
            ):
                self._add_remark(text)
            else:
                self._add_value(Label("", self._default), sides, statement)

    def _follows_vector(self) -> bool:
        return bool(self.found.entries) and self.found.entries[-1].part.name == "eigenvectors"

    def _add_remark(self, text: str) -> None:
        if not set(words_of(text.replace(":", ""))) <= vocabulary.FILLERS:
            self.found.remarks.append(text)

    def _add_sentence(self, text: str, slot: Part | None) -> bool:
        """Whether the text is a verdict or a word of one of the parts, and has been taken as that."""
        word = " ".join(
            x for x in words_of(text) if x not in vocabulary.FILLERS and x not in ("mode", "modes")
        )
        for part in () if slot else self._labels.job.parts:
            if part.kind == "words" and word in part.words and word not in ("true", "false"):
                self.found.entries.append(Entry(part, (word,)))
                return True
        if slot and slot.kind not in ("verdict", "word"):
            return False
        said = sayings(text)
        may_be_range = slot or self._default.kind == "verdict" or RELATION.search(text)
        if said is None and may_be_range and self._is_range(text):
            said = [Saying("", True, text)]
        stated = [stated_by(saying, self._labels, slot, self._reading) for saying in said or ()]
        if not any(stated):
            return False
        self.found.entries += [Entry(part, (value,)) for values in stated for part, value in values]
        if not all(stated):
            self.found.remarks.append(text)
        return True

    def _is_range(self, text: str) -> bool:
        left = re.split("[=:≈]", outline(text))[0]
        is_labelled = (
            left != outline(text)
            and not RELATION.search(left)
            and compact(text[: len(left)]) not in self._labels.parameters
        )
        names = set(re.findall(r"[^\W\d]\w*", compact(re.sub(r"[^\w\\{}]+", "+", text))))
        has_parameter = any(name in word for name in self._labels.parameters for word in names)
        is_spoken = re.search(r"(?i)stab|control|observ|rank|\bdet", text)
        return has_parameter and is_condition(text) and not is_labelled and not is_spoken

    def _add_chain(self, statement: Statement, sides: list[tuple[str, str]]) -> None:
        head, _, reason = statement.text.partition(":")
        if (
            sides[1][0] == ":"
            and len(words_of(head)) > 2
            and not sayings(reason)
            and not self._is_range(reason)
            and self._add_sentence(head, self._slot)
        ):
            self.found.remarks += filter(None, [reason.strip()])
            return
        labels, values = self._leading_labels(sides)
        rest = "".join(f" {sign} {side}" for sign, side in values)[2:].strip()
        first = labels[0] if labels else self._labels.label(sides[0][1])
        if self._add_labelled_verdict(first, sides) or self._add_state_equation(sides):
            return
        if first.part and first.part.name in self._whole:
            self.found.entries.append(Entry(first.part, (statement.text.split(sides[1][0], 1)[1].strip(),)))
        elif "equation" in self._whole and not first.part and _DIFFERENTIAL_EQUATION.match(statement.text):
            self.found.entries.append(Entry(self._labels.job.part("equation"), (statement.text,)))
        elif not labels:
            self._add_unlabelled(statement, first, sides)
        elif not rest:
            self._add_remark(statement.text)
        else:
            self._add_labelled(statement, labels, values)

    def _leading_labels(self, sides: list[tuple[str, str]]) -> tuple[list[Label], list[tuple[str, str]]]:
        """The sides that only name the value, and the others. A heading goes with the label after it."""
        labels: list[Label] = []
        heading = ""
        for index, (_, side) in enumerate(sides[:-1]):
            label = self._labels.label(side)
            is_heading = sides[index + 1][0] == ":" or (not label.name and not label.part and is_prose(side))
            if (is_heading and index + 2 < len(sides) and not label.numbers) or (
                label.part
                and label.part.kind == "list"
                and compact(sides[index + 1][1]) in ("s", "z")
                and index + 2 < len(sides)
            ):
                heading = f"{heading} {side}"
                continue
            if set(words_of(side)) <= vocabulary.FILLERS and (len(side) > 2 or not side):
                label = Label(side, self._default)
            if heading:
                if not (label.part or label.name):
                    return [
                        self._labels.under(
                            heading, Label("", self._labels.by_phrase(heading) or self._default)
                        )
                    ], sides[index:]
                label, heading = self._labels.under(heading, label), ""
            if not (label.part or label.name) or (
                labels and not label.part and label.name in self.found.definitions
            ):
                return labels, sides[index:]
            labels.append(self._with_argument_checked(label))
        return labels, sides[-1:]

    def _with_argument_checked(self, label: Label) -> Label:
        """y(t − 1) is no name of y."""
        argument = compact(label.argument)
        if not label.part or not argument or label.part.kind in TABLE_KINDS:
            return label
        is_point = re.fullmatch(r"[-\d./]+", argument)
        if VARIABLE.fullmatch(argument) or is_point or argument in ("A", "A,B", "A,C"):
            return label
        return Label(label.written)

    def _add_labelled_verdict(self, label: Label, sides: list[tuple[str, str]]) -> bool:
        """As in "controllable: no" and "stability = k > 0"."""
        text = "".join(f" {sign} {side}" for sign, side in sides[1:])[2:].strip()
        heading, said = sayings(sides[0][1]), sayings(text) or [Saying("", True, text)]
        if (
            heading
            and len(heading) == len(said) == 1
            and not said[0].adjective
            and (sayings(text) or self._is_range(text))
        ):
            saying = replace(said[0], adjective=heading[0].adjective, holds=heading[0].holds == said[0].holds)
            slot = label.part if label.part and label.part.kind in ("verdict", "word") else self._slot
            if stated := stated_by(saying, self._labels, slot, self._reading):
                self.found.entries += [Entry(part, (value,)) for part, value in stated]
                return True
        if label.part and label.part.kind in ("verdict", "word"):
            if not self._add_sentence(text, label.part):
                self.found.entries.append(Entry(label.part, (text,)))
            return True
        return (
            set(words_of(sides[0][1])) <= vocabulary.FILLERS
            and len(sides[0][1]) > 2
            and self._add_sentence(text, self._slot)
        )

    def _add_state_equation(self, sides: list[tuple[str, str]]) -> bool:
        """ẋ = [0 1; 0 0]x + [0; 1]u gives A and B, and y = [1 0]x gives C."""
        left, right = compact(sides[0][1]), sides[-1][1]
        names = "AB" if _NEXT_STATE.fullmatch(left) else "CD"
        terms = _TWO_TERMS.fullmatch(outline(right))
        is_equation = names == "AB" or re.fullmatch("(?:delta|Delta)?y[tkn]?", left)
        if not (
            terms
            and is_equation
            and self._labels.part(names[0])
            and re.search(r"\[|\\begin|^[-\d(]", right[: terms.end(1)])
        ):
            return False
        for group, name in enumerate(names, 1):
            if terms[group] and (part := self._labels.part(name)):
                self.found.entries.append(Entry(part, (right[slice(*terms.span(group))],), Label(left)))
        return True

    def _add_unlabelled(self, statement: Statement, label: Label, sides: list[tuple[str, str]]) -> None:
        """The first side is a formula itself, or else words."""
        polynomial = (
            self._default if self._default.kind == "polynomial" else self._labels.part("characteristic")
        )
        if sides[1][0] == ":" and is_prose(sides[0][1]):
            self.found.remarks.append(sides[0][1])
            if sides[1][1]:
                self._add(Statement(statement.text.partition(":")[2].strip(), statement.is_working))
        elif polynomial and sides[-1][1] == "0" and re.search(r"\d|[-+]", sides[0][1]):
            self._add_value(Label("", polynomial), sides, statement)
        elif self._default.kind in ("polynomial", "rational", "motion", "matrix") and re.match(
            r"[-\d(\[]|[sλ]\^|\\(?:begin|frac)", sides[0][1]
        ):
            self._add_value(Label("", self._default), sides, statement)
        else:
            self.found.others.append((label, statement))

    def _add_labelled(self, statement: Statement, labels: list[Label], values: list[tuple[str, str]]) -> None:
        if self._heading and re.fullmatch(
            rf"{self._labels.problem.frequency}[\d,/]*", compact(statement.sides()[0][1])
        ):
            labels = [replace(labels[0], part=self._heading, name="")]  # s = −1, s = −2 go on with their list
        if (
            len(values) > 1
            and (pair := _PAIR.fullmatch(values[0][1]))
            and not re.search(r"^-?\d|\bfrac", pair[1] + pair[2])
        ):
            for written, component in zip(
                pair.groups(), ("re", "im")
            ):  # λ = α + jω ≈ −1 + 2j defines α and ω
                if (name := self._labels.label(written).name) and name not in self._labels.parameters:
                    self.found.definitions.setdefault(name, Definition((values[-1][1],), component=component))
        for label in labels:
            self.found.remarks += filter(None, [label.aside])
            if self._defines(label):
                texts = tuple(self._without_conditions(side, [])[0] for _, side in values)
                known = self.found.definitions.setdefault(label.name, Definition(texts, label.argument))
                if known.texts != texts and not label.part:
                    raise InputError(f"The answer gives {label.written} twice. Keep one.")
        named = {(label.part, label.numbers): label for label in labels if label.part}
        for label in named.values():
            self._add_value(label, values, statement)
        if not named:
            self.found.others.append((labels[0], statement))

    def _defines(self, label: Label) -> bool:
        """m(s) does not define a parameter m, nor y(2) the function y."""
        if label.name in self._labels.parameters and (label.part or label.argument):
            return False
        return bool(label.name and (not label.argument or VARIABLE.fullmatch(compact(label.argument))))

    def _add_value(self, label: Label, sides: list[tuple[str, str]], statement: Statement) -> None:
        part = label.part
        assert part is not None
        self._heading = part if part.kind == "list" else None
        is_equation = (
            part.kind == "polynomial" and sides[-1][1] == "0" and (len(sides) > 1 or statement.is_working)
        )
        sides = sides[:-1] if is_equation else sides
        if len(sides) > 1 and sides[-1][0] == "≈" and not re.search(r"\d[.,]\d", sides[-1][1]):
            self.found.remarks.append(f"≈ {sides[-1][1]}")  # whole numbers would be taken exactly
            sides = sides[:-1]
        if not sides:
            self.found.remarks.append(statement.text)
            return
        texts, keys = zip(*(self._without_conditions(side, self.found.remarks) for _, side in sides))
        key = label.argument if part.kind in TABLE_KINDS else ""
        sentence = statement.text if sides[0][0] != "=" or is_prose(statement.text) else ""
        is_unnamed = not label.written and len(texts) > 1
        self.found.entries.append(
            Entry(
                part, texts, label, key or keys[-1], is_equation, is_unnamed, statement.is_working, sentence
            )
        )
        if keys[-1] and part.name == "eigenvectors" and not self._labels.label(keys[-1]).numbers:
            self.found.entries.append(Entry(self._labels.job.part("eigenvalues"), (keys[-1],), Label("λ")))

    def _without_conditions(self, text: str, remarks: list[str]) -> tuple[str, str]:
        """The value without a closing condition on the parameters, and the eigenvalue that it is said to be for."""
        shown = outline(text)
        if key := re.search(r"\bfor (?:the eigenvalue |(?:λ|\\?lambda)\S* ?= ?|(?=λ|\\?lambda))", shown):
            return text[: key.start()].strip(" ,"), text[key.end() :]
        starts = [found.start() for found in CONDITION.finditer(shown)]
        starts += [found.start() for found in re.finditer(r"[,;][^,;]*[<>≤≥≠∈]", shown)]
        start = min(starts, default=0)
        times = "".join({"t", "k", "n"} - self._labels.parameters)
        if not start or re.search(rf"\b[{times}] ?[<>≤≥=≠∈] ?(?![ZNR])[^ ]|[<≤] ?[{times}]\b", shown[start:]):
            return text, ""
        condition = text[start:].strip(" ,;")
        if not re.fullmatch(rf"(?:for )?(?:all |every |any )?[{times}](?: ?∈ ?[ZNR])?", condition):
            if not is_condition(condition) and not is_prose(condition):
                raise InputError(f"{quoted(condition)} is not a condition that can be read. Leave it out.")
            remarks.append(condition)
        return text[:start].strip(" ,;"), ""
