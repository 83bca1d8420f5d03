"""Sorts the statements of an answer into the values of its parts, its definitions, and what is left."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable
from dataclasses import replace

from symmodes.errors import InputError
from symmodes.jobs.record import Part
from symmodes.reading.places import suggestion
from symmodes.solving.answers import forms
from symmodes.solving.answers.doubts import Reading
from symmodes.solving.answers.entries import Entry, Sorted
from symmodes.solving.answers.formulas import Definition
from symmodes.solving.answers.labels import TABLE_KINDS, VARIABLE, Label, Labels, are_fillers, compact
from symmodes.solving.answers.markup import plain
from symmodes.solving.answers.rewording import reworded, without_console
from symmodes.solving.answers.sources import Slot
from symmodes.solving.answers.statements import CONDITION, Cutter, Sides, Statement, is_prose
from symmodes.solving.answers.verdicts import VerdictSorter, in_plain_words

_CONJUGATE = re.compile("(?:its|the) (?:complex )?conjugate")
_NUMBERS_ALONE = re.compile(r"[-\d\s.,;/\[\]]*[\d\]]\s*")
_FORMULA = re.compile(r"[-\d(\[]|[sλ]\^|\\(?:begin|frac)")


def sort_answer(
    labels: Labels, slots: Iterable[Slot], reading: Reading, whole: Collection[str] = ()
) -> Sorted:
    """`whole` names the parts that their job reads itself."""
    found = Sorted()
    for part, source in slots:
        if isinstance(source, str):
            _Sorter(labels, reading, whole, part, found).add_text(source)
        else:
            found.entries.append(Entry(part or labels.main, (source,)))
    return found


class _Sorter:
    """Adds one text to `found`. The text was given for the part `slot`, or for the whole answer."""

    def __init__(
        self, labels: Labels, reading: Reading, whole: Collection[str], slot: Part | None, found: Sorted
    ) -> None:
        self._labels, self._whole, self._slot, self._found = labels, whole, slot, found
        self._default = slot or labels.main
        self._verdicts = VerdictSorter(labels, reading, slot, found)
        self._first_entry, self._first_other = len(found.entries), len(found.others)
        self._open_list: Part | None = None

    def add_text(self, source: str) -> None:
        if _NUMBERS_ALONE.fullmatch(source) and self._default.kind == "matrix":  # which may be many
            self._found.entries.append(Entry(self._default, (source.strip(),)))
            return
        text = plain(without_console(source), self._labels.is_heading)
        text = in_plain_words(reworded(text, self._labels, self._found.remarks), self._labels)
        if self._labels.part("point") and forms.AT_POINT.search(text):
            self._add_by_points(text)
        elif not self._add_whole(text):
            self._add_statements(text)
            self._add_scalar_equations()
            if all(entry.part != self._default for entry in self._found.entries[self._first_entry :]):
                self._adopt()

    def _add_statements(self, text: str) -> None:
        cutter = Cutter(self._labels)
        for statement in cutter.statements(text):
            self._add(statement)
        self._found.remarks += cutter.asides

    def _add_scalar_equations(self) -> None:
        found, job = self._found, self._labels.job
        sides = [statement.sides() for _, statement in found.others[self._first_other :]]
        matrices = forms.scalar_equations([(x[0][1], x[-1][1]) for x in sides if len(x) == 2])
        if matrices and all(len(x) == 2 for x in sides) and all(map(self._labels.part, matrices)):
            del found.others[self._first_other :]
            found.entries += [Entry(job.part(name), (text,), Label(name)) for name, text in matrices.items()]

    def _add_whole(self, text: str) -> bool:
        """Whether the text is all for a part that its job reads, or is a table in JSON."""
        default = self._default
        is_alone = self._slot or len(self._labels.problem.ask) <= 1
        is_json = default.kind in TABLE_KINDS and text.startswith('{"')
        if not (is_json or (default.name in self._whole and is_alone)):
            return False
        text = forms.with_shared_values(text) if text and not is_json else text
        heading = re.match(r"([A-Za-z_ ]+?) ?(?:[:=]|\bare\b:?|\bis\b:?)", text)
        named = self._labels.by_phrase(heading[1]) if heading else None
        if named not in (None, default):
            return False
        self._found.entries.append(
            Entry(default, (text[heading.end() :].strip() if heading and named else text,))
        )
        return True

    def _add_by_points(self, text: str) -> None:
        """What follows "At x = 0:" is about that point. Of several, only the stability can be judged."""
        opening, *pieces = forms.AT_POINT.split(text)
        points, found = pieces[::2], self._found
        if len(points) == 1:
            self._add_statements(f"{opening}\n{pieces[1]}")
        else:
            found.remarks += filter(None, [opening.strip()])
            for statement in Cutter(self._labels).statements("\n".join(pieces[1::2])):
                if not self._verdicts.add(statement):
                    self._add_remark(statement.text)
        found.entries.append(Entry(self._labels.job.part("point"), ("; ".join(points),)))

    def _adopt(self) -> None:
        """The one value of a slot, or of a job with one answer, may have a name of the writer's own."""
        found, default = self._found, self._default
        entries = found.entries[self._first_entry :]
        if self._slot and len(entries) == 1 and default.name.startswith(f"{entries[0].part.name}_"):
            found.entries[-1] = replace(entries[0], part=default)  # y(t) in the slot of y_steady
            return
        unused = [pair for pair in found.others[self._first_other :] if self._may_be_answer(*pair)]
        if len(unused) == 1 and (self._slot or self._labels.takes_any_name):
            label, statement = unused[0]
            found.others.remove(unused[0])
            self._add_value(replace(label, part=default, numbers=()), statement.sides()[1:], statement)
        elif self._slot and entries and default.kind not in ("verdict", "word"):
            raise InputError(
                f"The value for {default.name} is labelled as {entries[0].part.name}. Change either."
            )

    def _may_be_answer(self, label: Label, statement: Statement) -> bool:
        if not self._defines(label) or statement.is_working:
            return False
        is_misspelt = len(label.name) > 2 and suggestion(label.name, self._labels.job.part_names, 0.75)
        texts = (compact(other.text) for _, other in self._found.others if other is not statement)
        is_used = any(label.name in text.partition("=")[2] for text in texts)
        is_data = label.name in self._labels.problem.rows and not self._slot
        return not (is_misspelt or is_used or is_data)

    def _add(self, statement: Statement) -> None:
        text, entries = statement.text, self._found.entries
        if statement.is_reason:
            self._found.remarks.append(text)
        elif (
            _CONJUGATE.fullmatch(text)
            and entries
            and (self._open_list or entries[-1].part.name == "eigenvectors")
        ):
            entries.append(replace(entries[-1], is_conjugate=True))
        elif self._verdicts.add(statement):
            pass
        elif len(sides := statement.sides()) > 1:
            self._add_chain(statement, sides)
        elif is_prose(text) or CONDITION.match(text):
            self._add_remark(text)
        else:
            self._add_value(Label("", self._default), sides, statement)

    def _add_remark(self, text: str) -> None:
        if not are_fillers(text):
            self._found.remarks.append(text)

    def _add_chain(self, statement: Statement, sides: Sides) -> None:
        labels, values = self._leading_labels(sides)
        first = labels[0] if labels else self._labels.label(sides[0][1])
        matrices, entries = forms.system_parts(sides[0][1], sides[-1][1]), self._found.entries
        if matrices and all(map(self._labels.part, matrices)):
            job, label = self._labels.job, Label(sides[0][1])
            entries += [Entry(job.part(name), (text,), label) for name, text in matrices.items()]
        elif self._labels.part("K") and (
            gain := forms.feedback_gain(sides[0][1], sides[-1][1], self._labels.problem)
        ):
            entries.append(Entry(self._labels.job.part("K"), (gain,), Label(sides[0][1])))
        elif first.part and first.part.name in self._whole:
            # The label of one entry, such as y′(0), is for the job to read too.
            text = statement.text if first.numbers else statement.text.split(sides[1][0], 1)[1].strip()
            entries.append(Entry(first.part, (text,)))
        elif (
            "equation" in self._whole and not first.part and forms.DIFFERENTIAL_EQUATION.match(statement.text)
        ):
            entries.append(Entry(self._labels.job.part("equation"), (statement.text,)))
        elif not labels:
            self._add_unlabelled(statement, first, sides)
        elif not values[-1][1]:
            if not first.part:
                self._add_remark(statement.text)
            self._open_list = first.part if first.part and first.part.kind == "list" else None
        else:
            self._add_labelled(statement, labels, values)

    def _leading_labels(self, sides: Sides) -> tuple[list[Label], Sides]:
        """The sides that only name the value, and the others. A heading goes with the label after it."""
        labels: list[Label] = []
        heading = ""
        for index, (_, side) in enumerate(sides[:-1]):
            label = self._labels.label(side)
            if index + 2 < len(sides) and self._is_heading(label, *sides[index + 1]):
                heading = f"{heading} {side}"
                continue
            if are_fillers(side) and len(side) > 2 and not side.endswith((" A", " I")):
                label = Label(side, self._default)
            is_name = bool(label.part or label.name)
            if heading and not is_name:
                part = self._default if are_fillers(heading) else self._labels.by_phrase(heading)
                return [Label(heading.strip(), part)], sides[index:]
            if not is_name or (labels and not label.part and label.name in self._found.definitions):
                return labels, sides[index:]
            labels.append(
                _with_argument_checked(self._labels.under(heading, label, True) if heading else label)
            )
            heading = ""
        return labels, sides[-1:]

    def _is_heading(self, label: Label, sign: str, following: str) -> bool:
        if label.part and label.part.kind == "list" and compact(following) in ("s", "z"):
            return True
        is_words = not (label.name or label.part) and is_prose(label.written)
        return not label.numbers and (sign == ":" or is_words)

    def _add_unlabelled(self, statement: Statement, label: Label, sides: Sides) -> None:
        """The first side is a formula itself, or else words."""
        default, first = self._default, sides[0][1]
        polynomial = default if default.kind == "polynomial" else self._labels.part("characteristic")
        rest = statement.text.partition(":")[2].strip()
        if sides[1][0] == ":" and is_prose(first) and (not rest or is_prose(rest)):
            self._found.remarks.append(first)
            if rest:
                self._add(Statement(rest, statement.is_working))
        elif polynomial and sides[-1][1] == "0" and re.search(r"\d|[-+]", first):
            self._add_value(Label("", polynomial), sides, statement)
        elif default.kind in ("polynomial", "rational", "motion", "matrix") and _FORMULA.match(first):
            self._add_value(Label("", default), sides, statement)
        else:
            self._found.others.append((label, statement))

    def _add_labelled(self, statement: Statement, labels: list[Label], values: Sides) -> None:
        variable = self._labels.problem.frequency.name
        if self._open_list and re.fullmatch(rf"{variable}[\d,/]*", compact(statement.sides()[0][1])):
            labels = [replace(labels[0], part=self._open_list, name="")]  # s = −1, s = −2
        self._found.remarks += filter(None, (label.aside for label in labels))
        self._define(labels, values)
        named = {(label.part, label.numbers): label for label in labels if label.part}
        for label in named.values():
            self._add_value(label, values, statement)
        if not named:
            self._open_list = None
            self._found.others.append((labels[0], statement))

    def _define(self, labels: list[Label], values: Sides) -> None:
        definitions, parameters = self._found.definitions, self._labels.parameters
        for written, component in forms.pair_names(values[0][1]).items() if len(values) > 1 else ():
            if (name := self._labels.label(written).name) and name not in parameters:
                definitions.setdefault(name, Definition((values[-1][1],), component=component))
        for label in filter(self._defines, labels):
            texts = tuple(forms.closed_value(side, parameters).value for _, side in values)
            known = definitions.setdefault(label.name, Definition(texts, label.argument))
            if known.texts != texts and not (label.part or label.aside):
                raise InputError(f"The answer gives {label.written} twice. Keep one.")

    def _defines(self, label: Label) -> bool:
        """An answer cannot give a parameter a value, and y(2) does not define the function y."""
        if label.name in self._labels.parameters:
            return False
        return bool(label.name and (not label.argument or VARIABLE.fullmatch(compact(label.argument))))

    def _add_value(self, label: Label, sides: Sides, statement: Statement) -> None:
        part, found = label.part, self._found
        assert part is not None
        self._open_list = part if part.kind == "list" else None
        is_equation = (
            part.kind == "polynomial" and sides[-1][1] == "0" and (len(sides) > 1 or statement.is_working)
        )
        if is_equation:
            sides = sides[:-1]
        if part.name == "rank" and sides[-1][1] == "n":
            sides = [*sides[:-1], ("=", str(len(self._labels.problem.rows["A"])))]
        if len(sides) > 1 and sides[-1][0] == "≈" and not re.search(r"\d[.,]\d", sides[-1][1]):
            found.remarks.append(f"≈ {sides[-1][1]}")  # whole numbers would be taken exactly
            sides = sides[:-1]
        if not sides:
            found.remarks.append(statement.text)
            return
        closed = [forms.closed_value(side, self._labels.parameters) for _, side in sides]
        found.remarks += filter(None, (side.condition for side in closed))
        key = closed[-1].key or label.eigenvalue
        found.entries.append(
            Entry(
                part,
                tuple(side.value for side in closed),
                label,
                key=(label.argument if part.kind in TABLE_KINDS else "") or key,
                is_equation=is_equation,
                is_unnamed=not label.written and len(closed) > 1,
                is_working=statement.is_working,
                sentence=statement.text if sides[0][0] != "=" or is_prose(statement.text) else "",
            )
        )
        if key and part.name == "eigenvectors" and not self._labels.label(key).numbers:
            found.entries.append(Entry(self._labels.job.part("eigenvalues"), (key,), Label("λ")))


def _with_argument_checked(label: Label) -> Label:
    """y(t − 1) is no name of y."""
    argument = compact(label.argument)
    if not label.part or not argument or label.part.kind in TABLE_KINDS:
        return label
    is_point = re.fullmatch(r"[-\d./]+", argument)
    return (
        label
        if VARIABLE.fullmatch(argument) or is_point or argument in ("A", "A,B", "A,C")
        else Label(label.written)
    )
