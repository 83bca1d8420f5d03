"""Derivations as LaTeX that pdflatex compiles with TeX Live's recommended packages."""

from __future__ import annotations

import hashlib
import math
import re
from collections.abc import Iterable, Iterator
from itertools import groupby, pairwise

from symmodes.render.boxes.characters import printable
from symmodes.render.boxes.outline import (
    Block,
    Chapter,
    Paragraph,
    Part,
    Phrase,
    Picture,
    Tabular,
    outline,
    pictures,
)
from symmodes.render.fitting.equations import Abreast, Aligned, in_alignments
from symmodes.render.fitting.layout import Column, Placed
from symmodes.render.fitting.metrics import DISPLAY, TEXT, Metrics, rows_high
from symmodes.render.fitting.tables import body_of, columns_of, is_numeric
from symmodes.render.formats.latex_math import PARTITION_MACROS, LatexMath
from symmodes.render.formats.latex_text import escaped
from symmodes.render.style import Style
from symmodes.trace.steps import Section

# In digits: our own page, and the narrowest that a standard class gives to a fragment.
_PAGE_WIDTH, _FRAGMENT_WIDTH = 82, 65
_LIST_MARGIN, _FRAME_MARGIN = 5.5, 4.5
_DEEPEST_LIST = 3
_MOST_UNBROKEN_ROWS, _MOST_FRAMED_ROWS, _MOST_TABLE_ROWS = 34, 400, 14
_NUMBERED = re.compile(r"\b([Cc]olumn|[Rr]ow|[Ss]tep|[Cc]ase|length|rank) (?=\d)")
_HEADINGS = ("section", "subsection", "subsubsection")
_FIGURE_START = r"\par\nobreak\medskip{\centering"
_ROOM_FOR_A_START = r"""\par\penalty0 \dimen0=\dimexpr\pagegoal-\pagetotal\relax
\ifdim\dimen0>0pt \ifdim\dimen0<9\baselineskip \newpage\fi\fi
"""
_HELD_HEADING = "\\par\\nobreak\\bigskip\\csname @nobreaktrue\\endcsname\n"
_MOST_ROWS_BEFORE_A_FIGURE = 26
"""A taller Answer would not go on one page with the figure."""
_TABLE_END = r"\par}\medskip"
_CLOSED_BLOCKS = (_TABLE_END, r"\end{itemize}")
_PACKAGES = "amsmath, amssymb, booktabs, graphicx"
_SETTINGS = r"""\allowdisplaybreaks \setlength{\emergencystretch}{10em} \tolerance=5000
\clubpenalty=9999 \widowpenalty=9999
\everydisplay\expandafter{\the\everydisplay\abovedisplayshortskip=4pt }"""
_FRAME = r"""% A frame that can cross pages: its content is cut into lines, with penalty #1 between them.
\def\framedanswer#1{\par\nobreak\bigskip\interlinepenalty=#1
  \setbox0=\vbox\bgroup\interlinepenalty=0 \advance\hsize-18pt \linewidth=\hsize \columnwidth=\hsize
  \parindent=0pt \parskip=4pt \kern7pt\nobreak}
\def\endframedanswer{\par\unskip\kern7pt\egroup
  \splittopskip=0pt \vbadness=10000 \vfuzz=\maxdimen \savingvdiscards=1 \hrule\nobreak
  \loop\setbox2=\vsplit0 to 0pt \nointerlineskip
    \hbox to\linewidth{\vrule\kern8.6pt\vbox{\unvbox2 \splitdiscards}\hss\vrule}%
  \unless\ifvoid0 \penalty\interlinepenalty\repeat\hrule}"""
_MACROS = f"{_SETTINGS}\n{_FRAME}\n{PARTITION_MACROS}"
_PREAMBLE = rf"""\documentclass[11pt]{{article}}
\usepackage[a4paper, margin=25mm]{{geometry}}
\usepackage{{{_PACKAGES}}}
\setlength{{\parindent}}{{0pt}}
\setlength{{\parskip}}{{0.5\baselineskip}}
\raggedbottom
{_MACROS}"""


def to_latex(section: Section, style: Style) -> str:
    """A whole document, or with `style.fragment` a body to \\input."""
    page = _Page(style)
    room = style.room(_FRAGMENT_WIDTH) if style.fragment else min(style.room(_PAGE_WIDTH), _PAGE_WIDTH)
    column = Column(room, Metrics(DISPLAY), Metrics(TEXT))
    chunks = list(page.chapter(outline(section, style), 0, column, is_whole=True))
    body = "\n\n".join(_kept_together(chunks))
    if style.fragment:
        opening = f"% Needs \\usepackage{{{_PACKAGES}}}\n\\begingroup\n{_MACROS}"
        return f"{opening}\n\n{body}\n\\par\\endgroup\n"
    return "\n\n".join([_PREAMBLE, r"\begin{document}", *page.title(), body, "\\end{document}\n"])


def _kept_together(chunks: list[str]) -> Iterator[str]:
    """No page opens with an Answer or a figure. A figure brings its own space, at which no page breaks."""
    for chunk, following in pairwise([*chunks, ""]):
        if following.startswith((_FIGURE_START, _HELD_HEADING, r"\begin{framedanswer}")):
            yield _holding_on(chunk)
        else:
            yield chunk + r"\medskip" if chunk.endswith(r"\end{framedanswer}") else chunk


def _holding_on(text: str) -> str:
    """The text, with no page break after its last display or table."""
    if text.endswith(_TABLE_END):
        return text.removesuffix(r"\medskip") + r"\nobreak\medskip"
    if not text.endswith((r"\]", r"\end{align*}", r"\end{gather*}")):
        return text
    start = max(map(text.rfind, ("\n\\[ ", "\n\\begin{align*}", "\n\\begin{gather*}")))
    return f"{text[:start]}\\postdisplaypenalty=10000{text[start:]}\\postdisplaypenalty=0"


def latex_files(section: Section, style: Style) -> dict[str, bytes]:
    """The figures that the LaTeX includes, by file name."""
    return {_file_name(picture): picture.figure.pdf for picture in pictures(outline(section, style))}


def _file_name(picture: Picture) -> str:
    """Named by content, so that documents which share a folder do not overwrite each other's figures."""
    return f"figure-{hashlib.sha256(picture.figure.pdf).hexdigest()[:10]}.pdf"


def _environment(name: str, body: str, argument: str = "") -> str:
    return f"\\begin{{{name}}}{argument}\n{body}\n\\end{{{name}}}"


class _Page:
    def __init__(self, style: Style) -> None:
        self._style = style
        self._math = LatexMath(style)
        self._answer_rows = 0.0
        """The height of the Answer that has just been written, if any."""

    def title(self) -> Iterator[str]:
        style = self._style
        fields = ((r"\LARGE", style.title), (r"\large", style.author), (r"\normalsize", style.date))
        if lines := [f"{{{size} {self._prose(printable(text))}\\par}}" for size, text in fields if text]:
            yield _environment("center", "\n".join(lines))

    def chapter(self, chapter: Chapter, depth: int, column: Column, is_whole: bool = False) -> Iterator[str]:
        column = column.lettered(chapter.spare_letter)
        if chapter.heading:
            opening = "" if is_whole or self._style.fragment else _ROOM_FOR_A_START
            if _is_only_a_figure(chapter) and 0 < self._answer_rows <= _MOST_ROWS_BEFORE_A_FIGURE:
                opening = _HELD_HEADING
            self._answer_rows = 0
            yield opening + self._heading(chapter.heading, depth, column)
            depth += 1
        if chapter.blocks:
            yield self._blocks(chapter.blocks, column, depth, 0)
        # In a booklet of solutions, each can be handed out alone.
        is_booklet = is_whole and not chapter.blocks and not self._style.fragment
        for position, inner in enumerate(chapter.chapters):
            if is_booklet and position and _has_steps(inner):
                yield r"\clearpage"
            yield from self.chapter(inner, depth, column)
        if chapter.answer:
            yield self._answer(chapter.answer, column, depth)

    def _heading(self, phrase: Phrase, depth: int, column: Column) -> str:
        text = self._phrase(phrase, column, share=0.45)
        bold = r"\boldmath " if "$" in text else ""
        ragged = r"\raggedright " if column.phrase_width(phrase) > column.room / 2 else ""
        return f"\\{_HEADINGS[min(depth, len(_HEADINGS) - 1)]}*{{{ragged}{bold}{text}}}"

    def _answer(self, blocks: tuple[Block, ...], column: Column, depth: int) -> str:
        """In a frame, which a page may break unless it is short. TeX cannot hold a huge one in a box."""
        inside = column.narrowed(_FRAME_MARGIN)
        body = _titled(r"\textbf{Answer}", self._blocks(blocks, inside, depth, 0))
        rows = self._answer_rows = sum(_rows_taken(piece, inside) for piece in inside.placed(blocks))
        if rows > _MOST_FRAMED_ROWS:
            return f"\\bigskip\\noindent{body}"
        return _environment("framedanswer", body, "{10000}" if rows <= _MOST_UNBROKEN_ROWS else "{0}")

    def _blocks(self, blocks: Iterable[Block], column: Column, depth: int, lists: int) -> str:
        text, before = "", None
        equations: list[Aligned | Abreast] = []
        for piece in [*column.placed(blocks), None]:
            if isinstance(piece, Aligned | Abreast):
                equations.append(piece)
                continue
            if equations:
                # A display that opens a paragraph would get an empty line above it.
                if not text or text.endswith(_CLOSED_BLOCKS):
                    text += "\n\\noindent"
                text += "".join("\n" + display for display in self._displays(equations, column))
                equations, before = [], None
            if isinstance(before, Paragraph) and isinstance(piece, Tabular):
                text += r"\nopagebreak"
            if isinstance(piece, Picture):
                text = _holding_on(text)
            if piece is not None:
                text += "\n\n" + self._block(piece, column, depth, lists)
            before = piece
        return text.lstrip("\n")

    def _block(self, block: Placed, column: Column, depth: int, lists: int) -> str:
        match block:
            case Tabular():
                return self._table(block, column)
            case Picture():
                size = r"width=0.8\linewidth, height=0.34\textheight, keepaspectratio"
                caption = self._phrase(block.caption, column, share=0.7)
                # It stays with what comes before it, and so is never alone on the last page.
                graphic = f"\\includegraphics[{size}]{{{_file_name(block)}}}"
                return f"{_FIGURE_START}\n{graphic}\\\\*\n\\small {caption}{_TABLE_END}"
            case Part(number=int()):
                heading = self._heading((f"{block.number}. ", *block.title), max(depth, 1), column)
                return f"{heading}\n{self._blocks(block.blocks, column, depth, lists)}"
            case Part():
                return self._substep(block, column, depth, lists)
        assert isinstance(block, Paragraph)
        return self._phrase(block.phrase, column, share=0.7)

    def _substep(self, part: Part, column: Column, depth: int, lists: int) -> str:
        indented = lists < _DEEPEST_LIST
        column = column.narrowed(_LIST_MARGIN if indented else 0)
        body = self._blocks(part.blocks, column, depth, lists + 1)
        text = _titled(f"\\textsl{{{self._phrase(part.title, column, share=0.7)}}}", body)
        return _environment("itemize", rf"\item[$\triangleright$] {text}") if indented else text

    def _displays(self, pieces: Iterable[Aligned | Abreast], column: Column) -> Iterator[str]:
        groups = in_alignments(pieces, column.room, column.displayed)
        for _, run in groupby(groups, type):
            rows = []
            for group in run:
                if isinstance(group, Abreast):
                    rows.append(self._abreast(group, column))
                else:
                    yield _stacked("align*", [row for one in group for row in self._math.aligned_rows(one)])
            if rows:
                yield f"\\[ {rows[0]} \\]" if len(rows) == 1 else _stacked("gather*", rows)

    def _abreast(self, abreast: Abreast, column: Column) -> str:
        return self._math.abreast(abreast, lambda remark: rf"\text{{{self._phrase(remark, column)}}}")

    def _table(self, table: Tabular, column: Column) -> str:
        """A long table is several, each under the header, between which a page can break."""
        kinds = "".join(_alignment(body_of(table, cells), column) for cells in columns_of(table))
        header, *rows = (
            " & ".join(self._phrase(cell, column) for cell in row) + r" \\"
            for row in (table.header, *table.rows)
        )
        rows = [row + "[0.8ex]" if r"\frac" in row else row for row in rows]
        top = [r"\toprule", *([header, r"\midrule"] if table.header else [])]
        size = math.ceil(len(rows) / math.ceil(len(rows) / _MOST_TABLE_ROWS))
        bodies = ("\n".join([*top, *rows[i : i + size], r"\bottomrule"]) for i in range(0, len(rows), size))
        tables = "\n\n\\medskip\n".join(_environment("tabular", body, f"{{{kinds}}}") for body in bodies)
        # A center environment would invite a page break between the table and what introduces it.
        return f"\\smallskip{{\\centering\\renewcommand{{\\arraystretch}}{{1.25}}\n{tables}\n{_TABLE_END}"

    def _prose(self, text: str) -> str:
        written = escaped(text, keep_foreign=not self._style.ascii)
        return _NUMBERED.sub(lambda match: match[1] + "~", written)

    def _phrase(self, phrase: Phrase, column: Column, share: float | None = None) -> str:
        """With a `share`, a line can break in any formula that takes more of it than that."""
        text = ""
        for part in phrase:
            if isinstance(part, str):
                piece = self._prose(part)
            else:
                boxes = column.pieces(part, share) if share else [column.whole(part)]
                piece = " ".join(f"${self._math.write(box, TEXT) or '{}'}$" for box in boxes)
            if text.endswith("$") and piece.startswith("$"):
                text += "{}"
            text += piece
        return text


def _is_only_a_figure(chapter: Chapter) -> bool:
    return not (chapter.answer or _has_steps(chapter)) and any(pictures(chapter))


def _has_steps(chapter: Chapter) -> bool:
    return any(isinstance(block, Part) for block in chapter.blocks) or any(map(_has_steps, chapter.chapters))


def _titled(title: str, body: str) -> str:
    """A line of its own, and on the same page what it introduces."""
    rest = body.removeprefix("\\noindent")
    return title + (rest if rest != body else f"\\nopagebreak\n\n{body}")


def _alignment(cells: list[Phrase], column: Column) -> str:
    if not is_numeric(cells):
        return "l"
    return "c" if len({column.phrase_width(cell) for cell in cells if cell}) == 1 else "r"


def _stacked(name: str, rows: list[str]) -> str:
    """A page does not break off the first or the last row alone, unless that is a matrix after a matrix."""
    body = rows[0]
    for i, (above, row) in enumerate(pairwise(rows), 1):
        is_tall = [r"\begin" in line for line in (above, row)]
        holds = i in (1, len(rows) - 1) and not all(is_tall)
        body += r" \\*" if holds else r" \\"
        if any(is_tall):
            body += "[1ex]"
        body += "\n" + row
    return _environment(name, body)


def _rows_taken(piece: Placed, column: Column) -> float:
    """No less than the height of the piece, in lines."""
    match piece:
        case Abreast():
            return 1.5 + max(rows_high(chain) for chain, _ in piece.cells)
        case Aligned():
            return 1 + sum(0.6 + rows_high(line.box) for line in piece.lines)
        case Paragraph():
            return 1 + 1.3 * column.phrase_width(piece.phrase) / column.room
        case Tabular():
            return 4 + 1.3 * len(piece.rows)
        case Part():
            return 2 + sum(_rows_taken(inner, column) for inner in column.placed(piece.blocks))
    return 22
