"""The blocks of an outline, fitted to the width of a page."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TypeAlias

from symmodes.render.boxes.outline import Block, Display, Paragraph, Part, Phrase, Picture, Tabular
from symmodes.render.boxes.tree import Box
from symmodes.render.fitting.breaking import Ruler, chosen, lines_of
from symmodes.render.fitting.equations import Abreast, Aligned, Fitter
from symmodes.render.fitting.tables import fitted

Placed: TypeAlias = Aligned | Abreast | Paragraph | Tabular | Picture | Part


@dataclass(frozen=True, slots=True)
class Column:
    """A width to fill. `displayed` measures equations, and `inline` the mathematics in prose."""

    room: float
    displayed: Ruler
    inline: Ruler
    spare_letter: str = "M"

    def narrowed(self, margin: float) -> Column:
        return Column(self.room - margin, self.displayed, self.inline, self.spare_letter)

    def lettered(self, spare_letter: str) -> Column:
        return Column(self.room, self.displayed, self.inline, spare_letter)

    def placed(self, blocks: Iterable[Block]) -> Iterator[Placed]:
        """The blocks, with displays and tables replaced by pieces that fit."""
        for block in blocks:
            if isinstance(block, Display):
                yield from Fitter(self.displayed, self.room, self.phrase_width, self.spare_letter).fit(block)
            elif isinstance(block, Tabular):
                yield from fitted(block, self.room, self.phrase_width)
            else:
                yield block

    def phrase_width(self, phrase: Phrase) -> float:
        ruler = self.inline
        return sum(ruler.prose_width(p) if isinstance(p, str) else ruler.width(self.whole(p)) for p in phrase)

    def whole(self, box: Box) -> Box:
        """Inline mathematics that stays on one line."""
        return chosen(box, self.room, self.inline)

    def settled(self, phrase: Phrase) -> Phrase:
        return tuple(part if isinstance(part, str) else self.whole(part) for part in phrase)

    def pieces(self, box: Box, share: float) -> list[Box]:
        """Inline mathematics, in pieces that take at most this share of a line."""
        limit = self.room * share
        return lines_of(self.whole(box), limit, limit, self.inline)
