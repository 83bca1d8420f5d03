"""Gives each part of a sorted answer its value, and accounts for every statement that is left."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import TypeVar

import sympy as sp

from symmodes.errors import InputError
from symmodes.jobs.record import Part, PartKind
from symmodes.marking.judges import Answer, PartReader
from symmodes.reading.places import quoted
from symmodes.reading.syntax.plain import plain_number
from symmodes.solving.answers import kinds
from symmodes.solving.answers.doubts import Reading
from symmodes.solving.answers.entries import Entry, Sorted
from symmodes.solving.answers.formulas import Formulas
from symmodes.solving.answers.labels import TABLE_KINDS, Label, Labels, compact
from symmodes.solving.answers.matrices import MatrixReader
from symmodes.solving.answers.numbered import assembled, in_order
from symmodes.solving.answers.pieces import OTHERWISE, pieces_of
from symmodes.solving.answers.sources import not_a_part
from symmodes.solving.answers.statements import Statement
from symmodes.solving.answers.truths import read_verdicts

_Value = TypeVar("_Value")

_LAW = re.compile(r"(?:[A-Z][a-z]?|\^-1|\^T|inv|[-+'])+")
"""A formula in the names of matrices alone, such as V J V⁻¹."""


@dataclass(frozen=True)
class ReadAnswer:
    """`restated` holds further values of parts, as from a = b ≈ c. The `remarks` are not judged."""

    parts: Answer
    restated: Sequence[tuple[str, object]]
    remarks: Sequence[str]


@dataclass(frozen=True)
class Setup:
    """`own_labels` gives the statements of our own Answer, and their left sides."""

    labels: Labels
    readers: Mapping[str, PartReader]
    at: sp.Expr | None
    own_labels: Callable[[], Collection[str]]


class AnswerReader:
    """With `marks_decimals`, each decimal becomes a Rounded."""

    def __init__(self, setup: Setup, found: Sorted, reading: Reading, marks_decimals: bool) -> None:
        self._setup, self._found = setup, found
        self._labels, self._problem = setup.labels, setup.labels.problem
        self._formulas = Formulas(self._problem, found.definitions, reading)
        has_matrix = "A" in self._problem.rows and not self._labels.part("A")
        self._matrices = MatrixReader(self._formulas, marks_decimals, has_matrix)
        self._remarks = list(found.remarks)
        self._values: dict[str, list[object]] = {}

    def read(self) -> ReadAnswer:
        groups: dict[Part, list[Entry]] = {}
        for entry in map(self._placed, self._found.entries):
            if entry:
                groups.setdefault(entry.part, []).append(entry)
        # A weak name is a part only if no other value needs it. Tables go by the eigenvalues.
        weak = [part for part in reversed(groups) if all(entry.label.is_weak for entry in groups[part])]
        tables = [part for part in groups if part.kind in TABLE_KINDS]
        for part in sorted(
            groups, key=lambda part: (part in tables, weak.index(part) if part in weak else -1)
        ):
            if entries := self._needed(part, groups[part]):
                self._read_part(part, entries)
        for label, statement in self._found.others:
            self._account_for(label, statement)
        if not self._values:
            raise self._nothing_to_judge()
        names = [name for name in self._labels.job.part_names if name in self._values]
        restated = [(name, value) for name in names for value in self._values[name][1:]]
        return ReadAnswer(
            {name: self._values[name][0] for name in names}, restated, tuple(dict.fromkeys(self._remarks))
        )

    def _nothing_to_judge(self) -> InputError:
        names = ", ".join(self._labels.job.part_names)
        if self._remarks:
            return InputError(f"{quoted(self._remarks[0])} is not read as an answer. Name one of {names}.")
        return InputError(f"There is no answer to check. Give one, or any of {names}.")

    def _placed(self, entry: Entry) -> Entry | None:
        """y(2) and G(0) are values of y and G, and not those functions."""
        label, part = entry.label, entry.part
        if part.name == "eigenvectors" and label.numbers and self._is_basis():
            return replace(entry, part=self._labels.job.part("V"))
        point = None if part.kind in TABLE_KINDS else plain_number(label.argument)
        if point is None or point.value == self._setup.at or part.name == "x0":
            return entry
        others = (str(other.values[-1]) for other in self._found.entries if other.part == part)
        if self._problem.discrete and part.kind == "motion" and any(map(_has_pieces, others)):
            return replace(entry, values=(f"{entry.values[-1]} for {self._problem.time} = {label.argument}",))
        gain = self._labels.part("dc_gain")
        if gain and part.kind == "rational" and point.value == int(self._problem.discrete):
            return replace(entry, part=gain)
        if compact(label.written) in self._setup.own_labels():
            self._remarks.append(label.written)
            return None
        remedy = "The DC gain is called dc_gain" if gain else "Give that time as the option at"
        raise InputError(f"{quoted(label.written)} is the value at one point. {remedy}.")

    def _is_basis(self) -> bool:
        """Whether v₁, v₂, … may be chains, which are the columns of V."""
        entries, order = self._found.entries, len(self._problem.rows["A"])
        vectors = sum(entry.part.name == "eigenvectors" for entry in entries)
        values = {entry.values for entry in entries if entry.part.name == "eigenvalues"}
        has_basis = any(entry.part.name == "V" for entry in entries)
        is_wanted = "V" in self._problem.ask or len(values) < order
        return bool(self._labels.part("V")) and vectors == order and is_wanted and not has_basis

    def _needed(self, part: Part, entries: list[Entry]) -> list[Entry]:
        """Without the weak names that only serve other values."""
        if part.kind == "polynomial":  # P(s) = s p(s), where p(s) = …
            texts = " ".join(str(entry.values) for entry in entries)
            entries = [x for x in entries if not (x.label.argument and x.label.written in texts)] or entries
        strong = [entry for entry in entries if not entry.label.is_weak]
        if strong and len(strong) < len(entries):
            with suppress(InputError):
                self._read_part(part, strong)
                self._values.pop(part.name, None)
        serve = all(
            entry.label.name in self._formulas.used
            for entry in entries
            if entry.label.is_weak and entry.label.name
        )
        has_name = any(entry.label.name for entry in entries if entry.label.is_weak)
        if serve and has_name and (strong or (self._values and part.name not in self._problem.ask)):
            return strong
        return entries

    def _read_part(self, part: Part, entries: list[Entry]) -> None:
        if part.name in self._setup.readers:
            sources = [entry.values[0] for entry in entries]
            if all(isinstance(source, str) and "=" in source for source in sources):
                sources = ["; ".join(map(str, sources))]  # such as an equation for each output
            elif part.kind != "word":
                self._check_single(part, entries)
            read, source = self._setup.readers[part.name], sources if len(sources) > 1 else sources[0]
            values = [read(source, self._problem, lambda x: self._matrices.scalar(x, part))]
        elif part.kind in ("verdict", "word"):
            values = read_verdicts(self._matrices, [entry.values[0] for entry in entries], part)
        elif part.kind in TABLE_KINDS:
            values = self._tables(part, entries)
        elif part.kind == "list":
            values = self._lists(part, entries)
        else:
            values = self._matrices_of(part, self._merged(part, entries))
        if values:
            self._values[part.name] = values

    def _check_single(self, part: Part, entries: Sequence[Entry]) -> None:
        labels = [compact(x.label.written) for x in entries if not _LAW.fullmatch(compact(str(x.values[-1])))]
        if any(entry.sentence and "≈" in entry.sentence for entry in entries):
            return  # the same again in decimals, which is judged too
        if len(set(labels)) < len(labels) or ("" in labels and len(labels) > 1):
            raise InputError(f"The answer gives {part.name} twice. Keep one.")

    def _sides(self, entry: Entry, read: Callable[[object], _Value]) -> list[_Value]:
        """The values of a chain. A side before the last may be working, in names that have no values."""
        values = []
        for place, source in enumerate(entry.values):
            try:
                values.append(read(source))
            except InputError:
                own = self._setup.own_labels
                is_own = entry.sentence and len(self._found.entries) > 1 and compact(entry.sentence) in own()
                if is_own or (entry.is_working and not entry.label.written and len(self._found.entries) > 1):
                    self._remarks.append(" = ".join(map(str, entry.values)))
                    return []
                if place == len(entry.values) - 1:
                    raise
                if self._hides_label(source, read):
                    raise
                if entry.is_unnamed and not place:
                    raise not_a_part(self._labels, str(source)) from None
                self._remarks.append(str(source))
        return values

    def _hides_label(self, side: object, read: Callable[[object], object]) -> bool:
        """Whether a side that cannot be read is a value with the next statement's label stuck to it."""
        with suppress(InputError):
            read(re.sub(r"(?:\s+(?:and|or))?\s+\S+$", "", str(side)))
            return True
        return False

    def _lists(self, part: Part, entries: list[Entry]) -> list[object]:
        """Values with a symbol each, as in λ₁ = −1, λ₂ = −2, make one list. One with a heading is whole."""
        wholes = [x for x in entries if not (x.label.numbers or x.is_conjugate or self._has_symbol(x.label))]
        self._check_single(part, wholes)
        members = in_order([entry for entry in entries if entry not in wholes])
        lists = [values for entry in wholes for values in self._listed(entry)]
        if len(wholes) == 1 and not any(x.label.numbers for x in members):  # the poles are −1 and s = −2
            members, lists = entries, []
        lists += [
            [x for values in sides for x in values] for sides in _rounds([self._listed(x) for x in members])
        ]
        return [sp.Matrix(values) for values in lists]

    def _has_symbol(self, label: Label) -> bool:
        return bool(label.written) and not self._labels.by_phrase(label.written)

    def _listed(self, entry: Entry) -> list[list[sp.Expr]]:
        sides = self._sides(entry, lambda source: kinds.read_list(self._matrices, source, entry.part))
        if entry.is_conjugate:
            return [[side[-1].xreplace({sp.I: -sp.I})] for side in sides if side]
        count = len(entry.label.numbers) or 1  # λ₁,₂ = 2 is a double eigenvalue
        return [side * count if len(side) == 1 else side for side in sides]

    def _tables(self, part: Part, entries: list[Entry]) -> list[object]:
        reader, listed = self._matrices, self._values.get("eigenvalues", [()])[0]
        values = list(listed) if isinstance(listed, sp.MatrixBase) else []
        chains = []
        for entry in entries:
            if (key := self._key(entry, values, len(entries))) is None:
                chains.append(
                    self._sides(entry, lambda source: kinds.read_table(reader, source, part, values))
                )
            else:
                chains.append(
                    [[(key, row)] for row in self._sides(entry, lambda x: kinds.read_row(reader, x, part))]
                )
        return [[row for table in tables for row in table] for tables in _rounds(chains)]

    def _key(self, entry: Entry, values: Sequence[sp.Expr], count: int) -> sp.Expr | None:
        """The eigenvalue that a row is for: the one that it names, its number's, or the one before it."""
        written: object = re.sub(r"^\S+ ?=", "", entry.key)
        number = entry.label.numbers[0] if entry.label.numbers else ""
        if not written and f"lambda{number}" in self._found.definitions and number:
            written = f"lambda_{number}"
        elif not written and number:
            if not (number.isdigit() and 0 < int(number) <= len(values)):
                raise InputError(
                    f"{entry.label.written} is for no eigenvalue in the answer. Give the eigenvalues too."
                )
            return values[int(number) - 1]
        elif not written and count > 1:
            place = next(i for i, other in enumerate(self._found.entries) if other is entry)
            before = [x for x in self._found.entries[:place] if x.part.name == "eigenvalues"]
            if not before:
                raise InputError(f"The answer gives {entry.part.name} twice. Keep one.")
            written = before[-1].values[0]
        return kinds.read_key(self._matrices, written, entry.part) if written else None

    def _merged(self, part: Part, entries: list[Entry]) -> list[Entry]:
        """y = 0 for t < 1 and y = 1 for t ≥ 1 are the pieces of one function."""
        texts = [str(entry.values[-1]) for entry in entries]
        is_one = len(entries) > 1 and len({entry.label.numbers for entry in entries}) == 1
        if part.kind == "motion" and is_one and all(map(_has_pieces, texts)):
            return [replace(entries[0], values=("; ".join(texts),))]
        return entries

    def _matrices_of(self, part: Part, entries: list[Entry]) -> list[object]:
        is_vector = part.name == "eigenvectors" and all(entry.label.is_weak for entry in entries)
        members = [entry for entry in entries if entry.label.numbers or is_vector]
        wholes = [entry for entry in entries if not (entry.label.numbers or is_vector)]
        chains = [self._sides(entry, partial(self._matrix, entry)) for entry in wholes]
        read = [entry for entry, chain in zip(wholes, chains) if chain]
        self._check_single(
            part, [x for x in read if part.kind != "motion" or not x.label.written] if len(read) > 1 else []
        )
        if sum(not x.label.written for x in read) and len(read) > 1 and not any(x.is_working for x in read):
            raise InputError(f"The answer gives {part.name} twice. Keep one.")
        values = [value for chain in chains for value in chain]
        members = in_order(members)
        chains = [self._sides(entry, partial(self._matrix, entry)) for entry in members]
        for matrices in _rounds(chains) if all(chains) else ():
            whole = assembled(self._problem, part, members, matrices)
            if not isinstance(whole, str):
                values.append(whole)
            elif len(self._found.entries) > len(members):
                self._remarks += [entry.label.written for entry in members]
            else:
                raise InputError(f"{whole} is missing. Give every entry of {part.name}.")
        return values

    def _matrix(self, entry: Entry, source: object) -> sp.Matrix:
        part = entry.part
        if isinstance(source, str) and "±" in source and part.name not in kinds.SETS_OF_VECTORS:
            raise InputError(f"{part.name}: ± stands for two values; choose one sign.")
        if part.name in kinds.SETS_OF_VECTORS:
            vectors = kinds.read_vectors(self._matrices, source, part)
            return vectors.xreplace({sp.I: -sp.I}) if entry.is_conjugate else vectors
        if part.kind != "polynomial":
            return self._matrices.matrix(source, part)
        polynomial, order = kinds.read_polynomial(self._matrices, source, part), len(self._problem.rows["A"])
        if entry.is_equation:  # which either sign gives
            leading = sp.expand(polynomial).coeff(self._problem.frequency, order)
            return sp.Matrix([-polynomial if leading == -1 else polynomial])
        return sp.Matrix([(-1) ** order * polynomial if entry.label.is_reversed else polynomial])

    def _account_for(self, label: Label, statement: Statement) -> None:
        """A statement that names no part must be a definition in use, the problem's own data, or working."""
        if label.name in self._formulas.used:
            return
        value = statement.sides()[-1][1]
        is_law = _LAW.fullmatch(compact(value)) and _LAW.fullmatch(compact(label.written))
        if (
            label.name in self._problem.rows
            and not is_law
            and compact(label.written) not in self._setup.own_labels()
        ):
            kind: PartKind = "motion" if label.name == "u" else "matrix"
            given = self._matrices.with_marks(False).matrix(value, Part(label.name, kind))
            if list(given) != [entry for row in self._problem.rows[label.name] for entry in row]:
                raise InputError(f"The answer states another {label.name} than the problem. Leave it out.")
        elif (
            is_law
            or statement.is_working
            or (re.match(r"(?i)det|rank|tr", compact(label.written)) and self._values)
        ) or compact(label.written) in self._setup.own_labels():
            self._remarks.append(statement.text)
        elif label.name in self._labels.parameters:
            raise InputError(
                f"{label.written} is a parameter of the problem. Give your own value another name."
            )
        else:
            raise not_a_part(self._labels, label.written)


def _has_pieces(text: str) -> bool:
    return bool(OTHERWISE.search(text)) or any(pieces_of(text, letter) for letter in "tkn")


def _rounds(chains: Sequence[Sequence[_Value]]) -> list[list[_Value]]:
    """The first side of every chain, then the second, and so on. A short chain stays at its last."""
    chains = [chain for chain in chains if chain]
    longest = max(map(len, chains), default=0)
    return [[chain[min(place, len(chain) - 1)] for chain in chains] for place in range(longest)]
