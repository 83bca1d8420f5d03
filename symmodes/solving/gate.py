"""The one way from a derivation to its reader.

Commands, `to_text()`, `repr`, notebook cells and JSON all come through `Document.show`. It checks the
defining identity of each answer, then the claims of the steps, and only then renders.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Literal

from symmodes import progress
from symmodes.algebra.certified.balls import sharing_roots
from symmodes.collecting import seldom_collecting
from symmodes.render.boxes.outline import style_for
from symmodes.render.style import Style
from symmodes.trace.check.checker import verify
from symmodes.trace.recorder import text
from symmodes.trace.steps import Item, Section

Format = Literal["text", "latex", "markdown", "html", "json", "formula"]
"""A formula is LaTeX for one formula, as a notebook shows an answer."""


class Document:
    """A section that is yet to be shown. `data` gives the answers that go beside it in JSON."""

    def __init__(self, section: Section, data: Callable[[], Mapping[str, object]] = dict) -> None:
        self.section, self._data = section, data
        self._is_checked = False

    @seldom_collecting()
    @sharing_roots()
    def check(self) -> None:
        """Raises a VerificationError that says what does not hold."""
        progress.report("checking the answer")
        for identity in _identities(self.section):
            identity()
        progress.report("checking every equation")
        verify(self.section)
        self._is_checked = True

    def _checked(self) -> Section:
        if not self._is_checked:
            self.check()
        progress.report("typesetting")
        return self.section

    def show(self, format: Format, style: Style) -> str:
        return _rendered(self._checked(), format, style, self._data)

    def show_answer(self, format: Literal["text", "formula"]) -> str:
        """The answers alone, with no headings and no box, as a Python prompt and a notebook show them."""
        section = self._checked()
        bare = Section(
            text(), tuple(_answers(section)), parameters=section.parameters, in_decimals=section.in_decimals
        )
        return _rendered(bare, format, style_for(section, Style()), dict).strip("\n")

    def files(self, format: Format | Literal["pdf"], style: Style, path: Path) -> dict[Path, bytes]:
        """The document as a file, after the figures that LaTeX needs beside it."""
        if format == "pdf":
            from symmodes.render.formats.pdf import to_pdf

            return {path: to_pdf(self._checked(), style)}
        figures = self.figures(style) if format == "latex" else {}
        content = self.show(format, style).encode(errors="replace")
        return {**{path.with_name(name): figure for name, figure in figures.items()}, path: content}

    def figures(self, style: Style) -> Mapping[str, bytes]:
        """The files that the LaTeX of this document includes, by name."""
        from symmodes.render.formats.latex import latex_files

        return latex_files(self._checked(), style)


def _identities(section: Section) -> Iterator[Callable[[], None]]:
    yield from section.identities
    for inner in section.sections:
        yield from _identities(inner)


def _answers(section: Section) -> Iterator[Item]:
    yield from section.intro
    for inner in section.sections:
        yield inner.heading
        yield from _answers(inner)
    yield from section.answer


@seldom_collecting()
def _rendered(
    section: Section, format: Format, style: Style, data: Callable[[], Mapping[str, object]]
) -> str:
    """Each renderer is imported when it is used, so that a run pays for one."""
    match format:
        case "latex":
            from symmodes.render.formats.latex import to_latex

            return to_latex(section, style)
        case "markdown":
            from symmodes.render.formats.markdown import to_markdown

            return to_markdown(section, style)
        case "html":
            from symmodes.render.formats.html import to_html

            return to_html(section, style)
        case "json":
            from symmodes.render.formats.json import to_json

            return to_json(section, style, data())
        case "formula":
            from symmodes.render.formats.notebook import to_formula

            return to_formula(section, style)
    from symmodes.render.formats.text import to_text

    return to_text(section, style)
