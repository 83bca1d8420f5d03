"""Set forms of words and equations that say more than `name = value`."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from symmodes.errors import InputError
from symmodes.reading.places import quoted
from symmodes.reading.problem import Problem
from symmodes.solving.answers.conditions import is_condition
from symmodes.solving.answers.labels import compact
from symmodes.solving.answers.outline import cut, items, outline
from symmodes.solving.answers.statements import CONDITION, is_prose

DIFFERENTIAL_EQUATION = re.compile(
    r"[-\d/ ]*(?:[\w{}\\]+ ?'|\\d+ot|[ÿẏ]|[\w{}\\]+[\[(][knt] ?[-+\])]|\w\^\{?\(|\\frac\{d|d\S*/dt)"
)
AT_POINT = re.compile(r"(?:^|(?<=[.;] ))At ([^:\n]*[=≈(][^:\n]*):", re.MULTILINE)
_NEXT_STATE = re.compile(
    r"(?:delta|Delta)?(?:[xz](?:'|dot|[knt]\+1)|dot(?:delta)?[xz]|d[xz]/dt|fracd[xz]dt)t?"
)
_OUTPUT = re.compile("(?:delta|Delta)?y[tkn]?")
_SIGNAL = r" ?\*? ?(?:[δΔ]|\\[dD]elta )?{} ?(?:[(\[]\0+[)\]]|_[kn])?"
_TWO_TERMS = re.compile(rf"(.*[\d\])}}]){_SIGNAL.format('[xz]')}(?: ?\+(.*[\d\])}}]|){_SIGNAL.format('u')})?")
_LAST_SIGNAL = re.compile(r"(.*?)(x_?\{?[\d₁-₉]\}?|u)(?:[(\[][tkn][)\]])?")
_PAIR = re.compile(r"([^\s\d-]\S*) ?[+±] ?[ij] ?\*?([^\s\d]\S*)")
_CLOSING_COMMENT = re.compile(
    r" is (?:positive definite|invertible|non-?singular)$|(?<=[\d\]]) ?[<>≠] ?(?:\d+|n)(?: ?= ?n)?$"
)
_FOR_EIGENVALUE = re.compile(r"\bfor (?:the eigenvalue |(?:λ|\\?lambda)\S* ?= ?|(?=λ|\\?lambda))")


def system_parts(left: str, right: str) -> dict[str, str]:
    """ẋ = [0 1; 0 0]x + [0; 1]u gives A and B, y = [1 0]x gives C, and Y(s) = 1/s U(s) gives G."""
    factor = re.fullmatch(r"(.*?)[ *]*(?:\\cdot )?U\([sz]\)", right, re.DOTALL)
    if (
        factor
        and compact(left) in ("Ys", "Yz")
        and not re.search(r"\S\s*[-+]", re.sub(r"\^-", "", outline(factor[1])))
    ):
        return {"G": factor[1]}
    terms = _TWO_TERMS.fullmatch(outline(right))
    if not terms or not re.search(r"\[|\\begin|^[-\d(]", right[: terms.end(1)]):
        return {}
    for pattern, names in ((_NEXT_STATE, "AB"), (_OUTPUT, "CD")):
        if pattern.fullmatch(compact(left)):
            groups = ((name, group) for group, name in enumerate(names, 1) if terms[group] is not None)
            return {name: right[slice(*terms.span(group))].strip() or "1" for name, group in groups}
    return {}


def feedback_gain(left: str, right: str, problem: Problem) -> str:
    """The K of u = −[2 1]x or of u = −2x₁ − x₂, as a formula. It is empty for any other equation."""
    if not re.fullmatch("u[tkn]?", compact(left)):
        return ""
    if (
        (terms := _TWO_TERMS.fullmatch(outline(right)))
        and terms[2] is None
        and not re.search(r"x\D?[\d₁-₉]", right)
    ):
        return f"-({right[: terms.end(1)]})"
    gains = _coefficients(right, [f"x{number + 1}" for number in range(len(problem.rows["A"]))])
    return f"-[{', '.join(gains)}]" if gains else ""


def with_shared_values(text: str) -> str:
    """In x₂ = 0, x₁ = 0 or x₁ = 2, the value of x₂ holds for each alternative."""
    first, *others = items(text, r"\bor\b")
    *shared, last = items(first, r",|\band\b") or [""]
    name = last.partition("=")[0].strip()
    are_of_one_name = all(len(items(x, "=")) == 2 and x.partition("=")[0].strip() == name for x in others)
    if not (others and shared and are_of_one_name and all("=" in x for x in shared)):
        return text
    return "; ".join(", ".join([*shared, alternative]) for alternative in (last, *others))


def scalar_equations(equations: Sequence[tuple[str, str]]) -> dict[str, str]:
    """A, B, C and D from x₁′ = x₂, x₂′ = −2x₁ + u and y = x₁. It is empty unless all are of this kind."""
    rates: dict[int, str] = {}
    output = None
    for left, right in equations:
        key = re.sub("[dD]elta", "", compact(left))
        if rate := re.fullmatch(r"x(\d)(?:'t?|dot|[knt]\+1)|dotx(\d)t?|dx(\d)/dt", key):
            rates[int(next(filter(None, rate.groups())))] = right
        elif _OUTPUT.fullmatch(key) and output is None:
            output = right
        else:
            return {}
    states = [f"x{number}" for number in range(1, len(rates) + 1)]
    sides = [rates.get(number + 1, "?") for number in range(len(rates))]
    rows = [_coefficients(side, [*states, "u"]) for side in (*sides, *filter(None, [output]))]
    if not rates or len(rows) < len(equations) or not all(rows):
        return {}
    top, bottom = rows[: len(rates)], rows[len(rates) :]
    blocks = {"A": [row[:-1] for row in top], "C": [row[:-1] for row in bottom]}
    if any(re.search(r"u\b", right) for _, right in equations):
        blocks |= {"B": [row[-1:] for row in top], "D": [row[-1:] for row in bottom]}
    return {name: f"[{'; '.join(map(', '.join, block))}]" for name, block in blocks.items() if block}


def _coefficients(text: str, names: Sequence[str]) -> list[str]:
    """As formulas. There are none unless each term ends in one of the names, and has no other."""
    text = re.sub(r"[δΔ]|\\[dD]elta ?", "", text)
    found = dict.fromkeys(names, "0")
    for sign, term in cut(text.strip(), r"(?<=[^\s^*/(])\s*[-+]"):
        signal = _LAST_SIGNAL.fullmatch(term.strip())
        if not signal or compact(signal[2]) not in found or re.search(r"x_?\{?[\d₁-₉]|\bu\b", signal[1]):
            return []
        factor = signal[1].strip(" *")
        found[compact(signal[2])] += (
            f" {sign.strip() or '+'} ({factor + '1' if factor in ('', '-') else factor})"
        )
    return list(found.values())


def pair_names(text: str) -> dict[str, str]:
    """The α and the ω of α + jω, with the part of the number that each is."""
    pair = _PAIR.fullmatch(text)
    return {pair[1]: "re", pair[2]: "im"} if pair else {}


class Closed(NamedTuple):
    """A value, the eigenvalue that it is said to be for, and a condition on the parameters that closed it."""

    value: str
    key: str = ""
    condition: str = ""


def closed_value(text: str, parameters: Collection[str]) -> Closed:
    """A condition on the time stays with its value, which is then a piece of a function."""
    shown = outline(text)
    if key := _FOR_EIGENVALUE.search(shown):
        return Closed(text[: key.start()].strip(" ,"), key=text[key.end() :])
    comment = _CLOSING_COMMENT.search(shown)
    if comment and not CONDITION.search(shown) and not re.search("[,;]", shown):
        return Closed(text[: comment.start()], condition=text[comment.start() :].strip())
    openings = (*CONDITION.finditer(shown), *re.finditer(r"[,;][^,;]*[<>≤≥≠∈]", shown))
    start = min((opening.start() for opening in openings), default=0)
    time = f"[{''.join(letter for letter in 'tkn' if letter not in parameters)}]"
    if not start or re.search(rf"\b{time} ?[<>≤≥=≠∈] ?(?![ZNR])[^ ]|[<≤] ?{time}\b", shown[start:]):
        return Closed(text)
    value, condition = text[:start].strip(" ,;"), text[start:].strip(" ,;")
    if re.fullmatch(rf"(?:for )?(?:all |every |any )?{time}(?: ?∈ ?[ZNR])?", condition):
        return Closed(value)
    if not is_condition(condition) and not is_prose(condition):
        raise InputError(f"{quoted(condition)} is not a condition that can be read. Leave it out.")
    return Closed(value, condition=condition)
