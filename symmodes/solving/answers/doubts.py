"""The few spellings that can be read in a second way, and the signs that a text has one."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from enum import Enum
from itertools import combinations

DECIMAL_COMMA = re.compile(r"(?<![\d._])(?<!\d,)(\d+),(\d+)(?![\d.]|,\d)")


class Doubt(Enum):
    """Each has the pattern that raises it, and what to say about it."""

    IDENTITY = (r"(?<![a-z_])I(?![a-z_])|[a-z]I\b", "")
    WRAPPED = (r"\S\s*\n\s*\S", "Its lines were read as one.")
    DECIMAL_COMMA = (DECIMAL_COMMA.pattern, "Its commas were read as decimal points.")
    PRODUCTS = (
        r"(?s)\[[^,]*\S +\S[^,]*;|[;\[{][^,]* [-+] [^,]*[\]}]|;[^,]*\S +\S[^,]*\]",
        "Its spaces were read as products.",
    )
    EXPONENT = (
        r"e\^-?[^\W_][\w.]*[*/]",
        "It is unclear where an exponent ends. Put it in brackets, as in e^(-t/2).",
    )
    INPUT = (
        r"u[(\[]",
        "u(…) may be the unit step or the input. Write step(…) for the one, or write the other out.",
    )
    LYAPUNOV = (
        r"(?i)\bstable",
        "Courses differ on what 'stable' means. Write asymptotically stable, marginally stable or unstable.",
    )

    @property
    def words(self) -> str:
        return str(self.value[1])

    @property
    def is_of_layout(self) -> bool:
        """Whether the size of the right answer can settle it."""
        return self in (Doubt.IDENTITY, Doubt.WRAPPED, Doubt.DECIMAL_COMMA, Doubt.PRODUCTS)


Reading = frozenset[Doubt]
"""The doubts that are settled in the second way."""


def other_readings(texts: Iterable[str]) -> Iterator[Reading]:
    """Those that the texts allow, the nearest to the usual one first."""
    texts = list(texts)
    raised = [doubt for doubt in Doubt if any(re.search(doubt.value[0], text) for text in texts)]
    layouts = [doubt for doubt in raised if doubt.is_of_layout]
    for count in (1, 2):
        yield from map(frozenset, combinations(layouts, count))
    yield from (frozenset({doubt}) for doubt in raised if not doubt.is_of_layout)
