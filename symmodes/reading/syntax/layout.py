"""The grammar of brackets: how commas, spaces, semicolons and line ends lay out a matrix.

A space separates entries in [a b; c d] and multiplies in [2 a, b; c, d]. A matrix that has both
commas and such spaces is read both ways, and is accepted only where one reading makes sense.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

from symmodes.errors import InputError
from symmodes.reading.limits import check_order
from symmodes.reading.syntax.expressions import NUMBERS, ExpressionParser
from symmodes.reading.syntax.tokens import CLOSERS, Token
from symmodes.reading.syntax.tree import Node
from symmodes.reading.vocabulary.values import ragged_row

_ROW_ENDS = (";", "\n", "\\\\")
_CELL_ENDS = frozenset({",", "&", "end", *_ROW_ENDS, *CLOSERS.values()})
_SIGNS = ("+", "-")


class _Cell(NamedTuple):
    """What stands between two commas: the pieces that spaces cut it into, and their first tokens."""

    pieces: list[Node]
    starts: list[int]


class Parser(ExpressionParser):
    def __init__(
        self,
        tokens: list[Token],
        text: str,
        knows: Callable[[str], bool],
        time: str | None,
        latex: bool | None = None,
    ) -> None:
        super().__init__(tokens, text, knows, time, latex)
        # Reading a cell twice must not read the brackets in it twice, or nesting would take 2^depth.
        self._parsed: dict[tuple[int, str], tuple[Node, ...]] = {}

    def scalar(self) -> Node:
        """All the tokens as one expression."""
        self.skip_line_ends()
        node = self.expression()
        while self.accept("\n", ";"):
            pass
        self.expect("end")
        return node

    def matrix(self) -> Node:
        """All the tokens as a matrix, with or without brackets round it."""
        while len(self.tokens) > 1 and self.tokens[-2].kind in ("\n", "."):  # the end of a sentence
            del self.tokens[-2]
        self.skip_line_ends()
        start = self.index
        if self.token.kind == "(" and self._holds_only_numbers(start):
            node = self._list(self.closer_of[start])
            if all(token.kind in ("\n", ";", "end") for token in self.tokens[self.index :]):
                return node
            self.index = start
        rows, marked = self._rows(len(self.tokens) - 1)
        if len(rows) == 1 and len(rows[0]) == 1:
            cell = rows[0][0]
            if len(cell.pieces) == 1:
                return cell.pieces[0]
            if not all(map(_is_number, cell.pieces)) and (joined := self._joined(cell)) is not None:
                return joined
        node = self._laid_out(rows, marked, self.tokens[start].at)
        items = [item for row in node.parts for item in row.parts]
        if len({item.kind == "list" for item in items}) > 1:
            stray = next(item for item in items if item.kind != "list")
            raise self.fault(
                "this stands outside the brackets; remove it, or start a comment with %", stray.at
            )
        for row in node.parts:
            for left, right in pairwise(row.parts if not row.text else ()):
                if left.kind == "list" and len(right.parts) > 1 and _width(left) == len(right.parts):
                    raise self.fault(
                        "put * between these matrices, or brackets round both to join them", right.at
                    )
        return node

    def bracketed(self, *, as_group: bool = False) -> Node:
        opener = self.index
        key = (opener, "group" if as_group else "any")
        if key not in self._parsed:
            self._parsed[key] = (self._group() if as_group or self._is_group() else self._list(),)
        self.index = self.closer_of[opener] + 1
        return self._parsed[key][0]

    def arguments(self) -> tuple[Node, ...]:
        opener = self.index
        if (opener, "call") not in self._parsed:
            self._parsed[opener, "call"] = self._arguments()
        self.index = self.closer_of[opener] + 1
        return self._parsed[opener, "call"]

    def _arguments(self) -> tuple[Node, ...]:
        closer = self.closer_of[self.index]
        self.index += 1
        found = []
        self.skip_line_ends()
        while self.index < closer:
            name = self.token
            if name.kind == "name" and self.tokens[self.index + 1].kind == "=":
                self.index += 2
                found.append(Node("keyword", name.at, name.text, (self.expression(),)))
            else:
                found.append(self.expression())
            self.skip_line_ends()
            if self.index < closer:
                self.expect(",")
                self.skip_line_ends()
        return tuple(found)

    def _is_group(self) -> bool:
        kind = self.token.kind
        if kind == "(" or (kind == "{" and self.latex):
            return not self.kinds_inside(self.index) & {",", ";", "&", "\\\\"}
        return False

    def _holds_only_numbers(self, opener: int) -> bool:
        return self.kinds_inside(opener) <= {*NUMBERS, *_SIGNS, "/", "\n"}

    def _group(self) -> Node:
        closer, at = self.closer_of[self.index], self.advance().at
        self.skip_line_ends()
        inner = self.expression()
        self.skip_line_ends()
        if self.index != closer:
            raise self.unexpected()
        return Node("group", at, parts=(inner,))

    def _list(self, closer: int | None = None) -> Node:
        closer = closer or self.closer_of[self.index]
        opener = self.advance()
        rows, marked = self._rows(closer, opener.kind == "\\begin")
        node = self._laid_out(rows, marked, opener.at)
        self.index = closer + 1
        return node

    def _rows(self, closer: int, in_latex: bool = False) -> tuple[list[list[_Cell]], bool]:
        """The cells of each row up to the closer, and whether more than line ends marks the rows."""
        rows: list[list[_Cell]] = [[]]
        marked = False
        in_latex = in_latex or (self.latex and self._has_ampersand(closer))
        while self.index < closer:
            kind = self.token.kind
            if kind == "\n" and (in_latex or self.tokens[self.index + 1].kind == ","):
                self.index += 1
            elif kind in _ROW_ENDS:
                self.index += 1
                marked |= kind != "\n"
                if rows[-1]:
                    check_order(len(rows) // 2)  # a printed matrix has an empty list between its rows
                    rows.append([])
            else:
                rows[-1].append(self._cell(split=not in_latex))
                if in_latex and self.token.kind == ",":
                    raise self.fault("write a decimal with a point, and separate LaTeX entries with &")
                if self.accept("&") and self.token.kind in _CELL_ENDS - {"\n"}:
                    raise self.unexpected()
                if self.tokens[self.index - 1].kind != "&":
                    if self.token.kind == "\n" and self.tokens[self.index + 1].kind == ",":
                        self.index += 1
                    self.accept(",")
        return [row for row in rows if row], marked

    def _has_ampersand(self, closer: int) -> bool:
        index = self.index
        while index < closer and self.tokens[index].kind != "&":
            index = self.closer_of.get(index, index) + 1
        return index < closer

    def _cell(self, split: bool) -> _Cell:
        cell = _Cell([], [])
        while not cell.pieces or self.token.kind not in _CELL_ENDS:
            if cell.pieces and not (split and self.token.spaced):
                raise self.unexpected()
            cell.starts.append(self.index)
            cell.pieces.append(self.expression(split) if not self._at_inner_list() else self.bracketed())
            if self._at_inner_list(after_list=True):
                self.tokens[self.index] = self.token._replace(spaced=True)
        return cell

    def _at_inner_list(self, after_list: bool = False) -> bool:
        """Whether the cursor is at one of two lists that touch, as in [[1 2][3 4]]."""
        if self.token.kind != "[":
            return False
        if after_list:
            return self.tokens[self.index - 1].kind == "]"
        after = self.closer_of[self.index] + 1
        if self.tokens[after].kind != "[":
            return False
        # Lists with several rows are matrices, and are multiplied.
        return not any(";" in self.kinds_inside(opener) for opener in (self.index, after))

    def _joined(self, cell: _Cell) -> Node | None:
        """The cell as one expression, or None where it cannot be one."""
        if len(cell.pieces) == 1:
            return cell.pieces[0]
        if sum(piece.kind == "list" for piece in cell.pieces) > 1:
            return None
        for start in cell.starts[1:]:
            before, token, after = self.tokens[start - 1 : start + 2]
            is_base = after.kind == "^" and before.kind not in NUMBERS  # k 2^k
            if token.kind in (*NUMBERS, "string") and not is_base:
                return None
        resume, self.index = self.index, cell.starts[0]
        node = self.expression()
        self.index = resume
        return node

    def _laid_out(self, rows: list[list[_Cell]], marked: bool, at: int) -> Node:
        entries = [[piece for cell in row for piece in cell.pieces] for row in rows]
        mixed = [row for row in rows if len(row) > 1 and any(len(cell.pieces) > 1 for cell in row)]
        if mixed:
            entries = self._chosen_reading(rows, mixed, entries)
        parts = (
            Node("row", row[0].at, "," if len(cells) > 1 else "", tuple(row))
            for row, cells in zip(entries, rows)
        )
        return Node("list", at, ";" if marked else "", tuple(parts))

    def _chosen_reading(
        self, rows: list[list[_Cell]], mixed: list[list[_Cell]], by_spaces: list[list[Node]]
    ) -> list[list[Node]]:
        for row in mixed:
            self._refuse_decimal_commas(row)
        by_commas: list[list[Node]] = []
        for row, pieces in zip(rows, by_spaces):
            try:
                joined = [self._joined(cell) for cell in row] if len(row) > 1 else pieces
            except InputError:
                if ragged_row(by_spaces) is None and len(rows) > 1 and len(rows) == len(by_spaces[0]):
                    return by_spaces
                raise
            if None in joined:
                return by_spaces
            by_commas.append([node for node in joined if node is not None])
        if ragged_row(by_spaces) is not None:
            return by_commas
        if ragged_row(by_commas) is not None:
            return by_spaces
        for start in (start for row in mixed for cell in row for start in cell.starts[1:]):
            if (sign := self.tokens[start]).kind in _SIGNS:
                message = f"this {sign.kind} may start an entry or continue one; put a comma before it"
                raise self.fault(f"{message}, or a space after it", sign.at)
        return by_commas

    def _refuse_decimal_commas(self, row: list[_Cell]) -> None:
        """[1,5 2] may be three entries or two."""
        if not any(len(cell.pieces) > 1 and all(map(_is_number, cell.pieces)) for cell in row):
            return
        for cell in row[1:]:
            before, comma, after = self.tokens[cell.starts[0] - 2 : cell.starts[0] + 1]
            if before.text.isdigit() and after.text.isdigit() and not comma.spaced and not after.spaced:
                raise self.fault(
                    "this may be a decimal comma; write decimals with a point, and separate entries "
                    "by commas or by spaces, not both",
                    comma.at,
                )


def _width(matrix: Node) -> int:
    return len(matrix.parts[0].parts) if matrix.parts else 0


def _is_number(node: Node) -> bool:
    """Whether the node is a number or a fraction, perhaps with a sign."""
    if node.kind in ("negative", "product", "inverse"):
        return all(map(_is_number, node.parts))
    return node.kind in NUMBERS
