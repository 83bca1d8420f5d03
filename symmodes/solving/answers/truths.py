"""The value of a part that is a verdict or a word: true, false, a condition, or one of its words."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp
from sympy.logic.boolalg import Boolean

from symmodes.errors import InputError
from symmodes.jobs.record import Part
from symmodes.reading.places import quoted, within
from symmodes.solving.answers.conditions import read_condition
from symmodes.solving.answers.kinds import read_word
from symmodes.solving.answers.matrices import MatrixReader
from symmodes.solving.answers.sentences import Saying


def read_verdicts(reader: MatrixReader, sources: Sequence[object], part: Part) -> list[object]:
    """All must be right. What is said to hold somewhere holds exactly there, and nowhere that is denied."""
    said = [source for source in sources if isinstance(source, Saying)]
    others = [_read_plain(reader, source, part) for source in sources if not isinstance(source, Saying)]
    holds = [_where(reader, saying, part) for saying in said if saying.holds]
    fails = [_where(reader, saying, part) for saying in said if not saying.holds]
    if holds:
        return [sp.Or(*holds), sp.Or(*holds) & ~sp.Or(*fails), *others]
    return [*others, ~sp.Or(*fails)] if fails else others


def _where(reader: MatrixReader, saying: Saying, part: Part) -> Boolean:
    if not saying.condition:
        return sp.true
    exact = reader.with_marks(False)
    try:
        return read_condition(
            reader.formulas.with_points(saying.condition), lambda side: exact.scalar(side, part)
        )
    except InputError as error:
        if str(error).startswith(part.name):
            raise
        raise within(part.name, error) from None


def _read_plain(reader: MatrixReader, source: object, part: Part) -> object:
    """A word, a bool or a Boolean of SymPy."""
    if isinstance(source, Boolean) and not isinstance(source, sp.Expr):
        own = {symbol.name: symbol for symbol in reader.formulas.problem.parameters}
        if strays := sorted({symbol.name for symbol in source.free_symbols} - own.keys()):
            raise InputError(f"{part.name}: {strays[0]} is not a name in the problem.")
        exact = {number: sp.Rational(str(number)) for number in source.atoms(sp.Float)}
        return source.xreplace({symbol: own[symbol.name] for symbol in source.free_symbols} | exact)
    if part.kind == "word":
        return read_word(source, part)
    if str(source) in ("True", "False"):
        return sp.S(str(source) == "True")
    raise InputError(
        f"{part.name} cannot be {quoted(source)}; write yes, no, or a condition such as 0 < K < 6"
    )
