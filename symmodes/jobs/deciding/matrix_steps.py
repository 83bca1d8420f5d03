"""The controllability or observability matrix, its rank, and the part of the state that it misses."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import sympy as sp

from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.linear.polynomials import Scalar
from symmodes.jobs.deciding.rank_test import Words, is_short
from symmodes.jobs.working.row_reduction import reduce_rows
from symmodes.spectral.reach import Reach
from symmodes.trace.display import factored
from symmodes.trace.formulas import Apply, Blocks, Formula, Grid, Identity, Name, Power
from symmodes.trace.recorder import Loose, claim, counted, letter, minus, named, text, times
from symmodes.trace.sheet import Sheet

_MAX_SHOWN_WIDTH = 16


@dataclass(frozen=True)
class Pair:
    """The names of (A, B), or of (A, C), whose test is carried out on the transposes.

    Formulas are put together as for (A, B), and come out turned round for (A, C).
    """

    words: Words
    reach: Reach
    labels: tuple[str, str, str] | None = None
    """Of A, of B or C, and of their matrix, where they are not the system's own."""

    eigenvalue = letter("lambda")

    def grid(self, matrix: Matrix) -> Grid:
        return Grid(self.words.turned(matrix).to_rows())

    def named(self, label: str, matrix: Matrix) -> Name:
        return named(label, self.grid(matrix))

    def times(self, *factors: Loose) -> Formula:
        return times(*(reversed(factors) if self.words.is_dual else factors))

    def beside(self, blocks: Sequence[Formula]) -> Formula:
        if len(blocks) == 1:
            return blocks[0]
        return Blocks(tuple((block,) for block in blocks) if self.words.is_dual else (tuple(blocks),))

    @cached_property
    def A(self) -> Name:
        return self.named(self.labels[0] if self.labels else "A", self.reach.A)

    @cached_property
    def B(self) -> Name:
        return self.named(self.labels[1] if self.labels else self.words.port, self.reach.B)

    @cached_property
    def name(self) -> Name:
        label = self.labels[2] if self.labels else self.words.matrix
        return self.named(label, self.reach.matrix) if self.is_shown else letter(label)

    @property
    def is_shown(self) -> bool:
        return is_short(self.reach)

    def power(self, exponent: int) -> Formula:
        if exponent > 1:
            return Power(self.A, exponent)
        return self.A if exponent else sp.S.One

    def pencil(self, value: Formula) -> Formula:
        """[λI − A  B]."""
        shifted = times(-1, self.A) if value == 0 else minus(times(value, Identity(self.reach.order)), self.A)
        return self.beside([shifted, self.B])


def derive_matrix(sheet: Sheet, pair: Pair) -> None:
    reach = pair.reach
    if not pair.is_shown:
        last = pair.times(Power(letter(pair.A.label), reach.order - 1), letter(pair.B.label))
        sheet.say(
            f"The system has order {reach.order}, so this is a summary of the work. The blocks of ",
            pair.name, " run from ", letter(pair.B.label), " to ", last, ".",
        )  # fmt: skip
        return
    blocks = pair.beside([pair.times(pair.power(i), pair.B) for i in range(reach.order)])
    if reach.matrix.width > _MAX_SHOWN_WIDTH and not sheet.exact:
        sheet.claim(pair.name, blocks)
    else:
        sheet.claim(pair.name, blocks, *sheet.numbers(pair.words.turned(reach.matrix), ()))


def derive_rank(sheet: Sheet, pair: Pair) -> None:
    """By the determinant, and where that is zero or there is none, by row reduction."""
    reach, name = pair.reach, pair.name
    if not pair.is_shown:
        general = " at general values of the parameters" if sheet.field.parameters else ""
        sheet.say(f"Its rank{general} is found exactly, and is {reach.rank}.")
        return
    if reach.B.width == 1:
        value = ((sheet.field.to_sympy(reach.determinant),),)
        sheet.claim(Apply("det", name), *sheet.numbers(value))
    if sheet.field.parameters:
        return
    matrix = pair.words.turned(reach.matrix)
    if not (reach.B.width == 1 and reach.determinant) and reach.matrix.width <= _MAX_SHOWN_WIDTH:
        reduce_rows(sheet, name, matrix, sheet.field.to_sympy)
    sheet.claim(Apply("rank", name), reach.rank)


def derive_unreached(sheet: Sheet, pair: Pair) -> None:
    """The part of the state that the input does not move, or that the output does not show."""
    reach, variable = pair.reach, sheet.variable
    count = reach.order - reach.rank
    if not pair.is_shown:
        sheet.say(
            f"The rank lacks {count} of {reach.order}. So ", letter("A"), " acts on what ", pair.name,
            f" misses by a matrix of order {count}, whose eigenvalues are the {pair.words.hidden} ones.",
        )  # fmt: skip
        return
    W, F = pair.named("N" if pair.words.is_dual else "W", reach.normals), pair.named("F", reach.unreached)
    lines = "column" if pair.words.is_dual else "row"
    kernel = claim(pair.times(W, pair.name), 0)
    sheet.say("The solutions of ", kernel, f" are spanned by {counted(count, lines)}:")
    sheet.add(sheet.valued(W))
    product = claim(pair.times(W, pair.A), pair.times(F, W))
    if pair.words.is_dual:
        sheet.say("States in that span give no output. As ", product, ", their modes are those of")
    else:
        sheet.say(
            "The input does not act on ", times(W, letter("x")), ". As ", product, ", its modes are those of"
        )
    factors = sheet.field.factor(reach.fixed)
    shifted = minus(times(variable, Identity(count)), F)
    sheet.together([sheet.valued(F), claim(Apply("det", shifted), factored(sheet.field, factors, variable))])
    for factor, copies in factors:
        if factor.degree() == 1:
            _derive_pencil(sheet, pair, -factor[0], copies)


def _derive_pencil(sheet: Sheet, pair: Pair, value: Scalar, copies: int) -> None:
    reach = pair.reach
    rank, shown = reach.A.shifted(-value).beside(reach.B).rank(), sheet.field.to_sympy(value)
    remark = text("(the eigenvalue ", shown, f" is {pair.words.hidden})")
    if copies > 1:
        remark = text(f"({counted(copies, 'copy', 'copies')} of ", shown, f" are {pair.words.hidden})")
    sheet.claim(Apply("rank", pair.pencil(shown)), rank, "<", reach.order, remark=remark)
