"""The left side of a statement in an answer, and the part that it names."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass, replace

from symmodes.jobs.record import Job, Part
from symmodes.jobs.registry import JOBS
from symmodes.reading.problem import Problem
from symmodes.reading.vocabulary.spelling import GREEK, SUBSCRIPTS, SUPERSCRIPTS, is_letter_like
from symmodes.solving.answers import vocabulary
from symmodes.solving.answers.outline import HIDDEN, outline

TABLE_KINDS = ("counts", "rows", "quantities", "words")
"""Those with an entry for each eigenvalue."""

_FONTS = re.compile(
    r"\\(?:bar|overline|(?:wide)?(?:tilde|hat)|text[a-z]*|math[a-z]+|operatorname|boldsymbol|vec|rm|bf)\b"
)
_PLAIN_LETTERS = str.maketrans({**GREEK, **SUBSCRIPTS})
_RAISED = re.compile(f"[{''.join(SUPERSCRIPTS)}]+")
_ARGUMENT = re.compile(rf"(?<=\S) ?[(\[]({HIDDEN}+)[)\]]$")
_NUMBERED = re.compile(r"(\D+?)(\d(?:[,/]?\d){0,3})(\D*)")
_WORDS_ALONE = re.compile(r"(?:(?:[A-Za-z][a-z'.-]+|[A-Z]{2,4}|[AIa]|\([A-D, ]+\))[ ,]+)+")
VARIABLE = re.compile(r"(?:[tknszxlp]|lambda)(?:,0)?")
_INITIAL_VALUE = re.compile(r"(?![GHWgT]\()[^\s/]+?[(\[](-?\d)(?:\^?\{?[-⁻]\}?)?[)\]]")
_LONGEST_LABEL = 200


@dataclass(frozen=True)
class Label:
    """What a left side says.

    - `part` is None where it names none. `name` is how a formula may refer to the value, if it can.
    - `argument` is what stands in brackets after it, and `numbers` are those of λ₁ or λ₁,₂.
    - A `weak` name, such as p or λ, is as often a number for later use as it is the part.
    - `is_reversed` is for det(A − λI), and `aside` holds words before it that were not understood.
    - `eigenvalue` is that of an eigenspace E(λ).
    """

    written: str
    part: Part | None = None
    name: str = ""
    argument: str = ""
    numbers: tuple[str, ...] = ()
    is_weak: bool = False
    is_reversed: bool = False
    aside: str = ""
    eigenvalue: str = ""


def compact(text: str) -> str:
    """One spelling of a name: ω_n, \\omega_{n} and omegan are alike. Bars, hats and brackets go."""
    text = _RAISED.sub(lambda raised: "^" + "".join(SUPERSCRIPTS[x] for x in raised[0]), _FONTS.sub("", text))
    text = unicodedata.normalize("NFD", text.translate(_PLAIN_LETTERS)).translate(_PLAIN_LETTERS)
    text = re.sub("(.)\u0307", r"dot\1", text)
    return re.sub(r"\\cdot|\\var|[\\{}()\[\]&*_\s\u0302-\u0305]", "", text).replace("dfrac", "frac")


def _is_name(text: str) -> bool:
    letters = re.sub(r"[\\{}]|(?<=_) ", "", _FONTS.sub("", text)).strip()
    return re.fullmatch(r"(?!d?frac|d+ot|sqrt)[^\W\d]\w*", letters) is not None


def words_of(text: str) -> list[str]:
    return re.findall(r"[^\s,.!()-]+", text.lower().replace("n't", " not").replace("'s", " is"))


def are_fillers(text: str) -> bool:
    return set(words_of(text.replace(":", " "))) <= vocabulary.FILLERS


class Labels:
    """The names that one problem's answer may use."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.job: Job = JOBS[problem.job]
        parts = self.job.parts
        self._own = {compact(name): part for part in reversed(parts) for name in (*part.aliases, part.name)}
        self._own |= {compact(part.name): part for part in parts}
        self.parameters = {compact(symbol.name) for symbol in problem.parameters}

    @property
    def main(self) -> Part:
        """The part that an answer without a name is."""
        asked = self.problem.ask
        first = self.job.parts[0]
        return first if not asked or first.name in asked else self.job.part(asked[0])

    @property
    def takes_any_name(self) -> bool:
        """Whether the job has one answer, so that whatever it is called, it is that."""
        first, *others = self.job.parts
        return first.name in ("value", "x0") or (first.kind == "polynomial" and len(others) <= 1)

    def part(self, name: str) -> Part | None:
        return next((part for part in self.job.parts if part.name == name), None)

    def is_heading(self, text: str) -> bool:
        """Whether it can head a column of a table."""
        label = self.label(text)
        part = None if label.aside else label.part
        return text.startswith("eigenvalue") or (part is not None and part.kind in TABLE_KINDS)

    def by_phrase(self, text: str) -> Part | None:
        """The part that a heading such as "the eigenvalues of A are" names."""
        phrase = " ".join(word for word in words_of(text.replace("_", " ")) if word not in vocabulary.FILLERS)
        for part in self.job.parts:
            if len(phrase) > 2 and phrase in (
                name.replace("_", " ").lower() for name in (part.name, *part.aliases)
            ):
                return part
        aliased = self.job.aliases.get("h") if re.fullmatch(vocabulary.IMPULSE_RESPONSE, phrase) else None
        return self.part(aliased) if aliased else self._matching(vocabulary.PHRASES, phrase)

    def _matching(self, patterns: dict[str, str], text: str) -> Part | None:
        known = (part for part in self.job.parts if part.name in patterns)
        return next((part for part in known if re.fullmatch(patterns[part.name], text)), None)

    def label(self, text: str) -> Label:
        """Words may come before the symbol, as in "so the output is y(t)"."""
        text = text.strip(" \t\n&")
        if len(text) > _LONGEST_LABEL:
            return Label(text)
        whole = self._symbol(text)
        if whole.part:
            return whole
        if part := self.by_phrase(text):
            return Label(text, part, whole.name)
        for space in re.finditer(" +", outline(text)):
            lead = text[: space.end()]
            if _WORDS_ALONE.fullmatch(lead) and len(lead.strip()) > 1:
                symbol = self._symbol(text[space.end() :])
                if symbol.part or symbol.name:
                    return self.under(lead, symbol)
        return whole

    def under(self, heading: str, symbol: Label, is_headline: bool = False) -> Label:
        """The symbol, after some words that may say which part it is. A headline ends in a colon."""
        words = set(words_of(heading))
        if words & vocabulary.NEGATIONS:
            return Label(f"{heading.strip()} {symbol.written}")
        part = self.by_phrase(heading)
        if part is None:
            if words <= vocabulary.FILLERS:
                return symbol
            # "The inverse of V" and "left eigenvectors" are other things than V and the eigenvectors.
            last = words_of(heading)[-1]
            is_apart = is_headline or (last in vocabulary.FILLERS and last not in ("of", "for", "to", "in"))
            return (
                replace(symbol, aside=heading.strip())
                if is_apart
                else Label(f"{heading.strip()} {symbol.written}")
            )
        if symbol.part is None or symbol.is_weak:
            return replace(symbol, part=part, is_weak=False)
        piece = part.name.partition("_")[2]
        if piece and symbol.part.kind == "motion":  # the free response x(t)
            return replace(symbol, part=self.part(f"{symbol.part.name}_{piece}") or symbol.part)
        return symbol

    def _symbol(self, text: str) -> Label:
        key = compact(text)
        if vocabulary.REVERSED_DETERMINANT.fullmatch(key) and self.part("characteristic"):
            return Label(text, self.part("characteristic"), is_reversed=True)
        if key.startswith("conjlambda"):  # the other member of a pair
            return replace(self._symbol(key.removeprefix("conj")), written=text, name="")
        stem, argument = text, ""
        if found := _ARGUMENT.search(outline(text)):
            stem, argument = text[: found.start()], text[found.start(1) : found.end(1)].strip()
        name = compact(stem) if _is_name(stem) else ""
        if key in vocabulary.KALMAN_PARTS and self.part("sizes"):
            return Label(text, self.part("sizes"), numbers=(str(vocabulary.KALMAN_PARTS.index(key) + 1),))
        if (space := re.fullmatch(r"E(?:_\{.+\}|\(.+\))", text)) and self.part("eigenvectors"):
            eigenvalue = re.sub(r"^E_?[{(](?:\S+ ?=)?|[})]$", "", space[0])
            return Label(text, self.part("eigenvectors"), is_weak=True, eigenvalue=eigenvalue)
        if self.part("initial_values") and (initial := _INITIAL_VALUE.fullmatch(text)):
            return Label(text, self.part("initial_values"), numbers=(initial[1],))
        if time := self._time_in(key):
            return Label(text, self.part("value"), argument=time)
        if argument == "0" and (entry := re.fullmatch(r"x(\d)0", key)) and self.part("x0"):
            return Label(text, self.part("x0"), numbers=(entry[1],))
        if (
            self.problem.discrete
            and not argument
            and re.fullmatch("[xyh][kn]", key)
            and (part := self._named(key[0]))
        ):
            return Label(text, part)
        if argument and not VARIABLE.fullmatch(compact(argument)) and (part := self._named(key)):
            return Label(text, part)  # the brackets belong to the name, as in det(sI − A) and x(0)
        key = compact(stem)
        if part := self._named(key) or (self.by_phrase(re.sub(r"\s\S+$", "", stem)) if argument else None):
            is_letter = key[0].islower() or key in GREEK.values()
            is_weak = is_letter and is_letter_like(key) and key not in ("x", "y", "x0") and not argument
            return Label(text, part, name, argument, is_weak=is_weak)
        if own := self._by_user(key):
            return Label(text, own[0], name, argument, (own[1],) if own[1] else ())
        if numbered := _NUMBERED.fullmatch(key):
            part = self._named(numbered[1] + numbered[3])
            numbers = tuple(re.split("[,/]", numbered[2]))
            is_weak = part is not None and part.kind != "motion"
            return Label(text, part, name, argument, numbers, is_weak)
        return Label(text, None, name, argument)

    def _time_in(self, key: str) -> str:
        """The 10 of A¹⁰ and the 2 of e^(2A), where the answer is a transition matrix."""
        value = self.part("value")
        pattern = r"A\^(\d+)" if self.problem.discrete else r"(?:e\^|expm?)(?:([\d./]*)A|A([\d./]+))"
        found = re.fullmatch(pattern, key) if value and value.kind == "motion" else None
        return next(filter(None, found.groups()), "1") if found else ""

    def _named(self, key: str) -> Part | None:
        if key in self._own:
            return self._own[key]
        long_names = {
            name.lower(): part
            for name, part in self._own.items()
            if len(name) > 2 and name not in GREEK.values()
        }
        if key.lower() in long_names and key not in GREEK.values():
            return long_names[key.lower()]
        if (value := self.part("value")) and re.fullmatch(self._value_pattern(value), key):
            return value
        if key in self.parameters or (key == "z" and self.problem.discrete and self.part("zeros")):
            return None
        return self._matching(vocabulary.SYMBOLS, key) or self._ratio(key)

    def _value_pattern(self, value: Part) -> str:
        if value.kind == "rational":
            return vocabulary.RESOLVENT
        if value.kind != "motion":
            return vocabulary.FUNCTION_OF_A
        if self.problem.discrete:
            return rf"{vocabulary.POWER}|[Pp]hi"
        return rf"{vocabulary.EXPONENTIAL}|[Pp]hi"

    def _ratio(self, key: str) -> Part | None:
        """Θ(s)/F(s), in the user's own names."""
        names = self.problem.labels
        if len(names.inputs) > 1 or len(names.outputs) != 1:
            return None
        top, bottom = (re.escape(compact(name)) for name in (*names.outputs, *(names.inputs or "u")))
        is_ratio = re.fullmatch(f"(?:frac)?{top}[sz]/?{bottom}[sz]?", key, re.IGNORECASE)
        return self.part("G") if is_ratio else None

    def _by_user(self, key: str) -> tuple[Part, str] | None:
        """An output or a state by the user's name, perhaps with a suffix such as steady, and its number."""
        names = self.problem.labels
        for signal, own in (("y", names.outputs), ("x", names.states)):
            for number, name in enumerate(own, 1):
                stem = compact(name)
                part = self._named(signal + key.removeprefix(stem)) if key.startswith(stem) else None
                if part and part.kind == "motion":
                    return part, str(number) if len(own) > 1 else ""
        return None
