"""Renders a document."""

from __future__ import annotations

from symmodes.render.style import Style
from symmodes.trace.steps import Section


def rendered(section: Section, kind: str, style: Style) -> str | bytes:
    if kind == "latex":
        from symmodes.render.formats.latex import to_latex

        return to_latex(section, style)
    if kind == "markdown":
        from symmodes.render.formats.markdown import to_markdown

        return to_markdown(section, style)
    if kind == "html":
        from symmodes.render.formats.html import to_html

        return to_html(section, style)
    if kind == "pdf":
        from symmodes.render.formats.pdf import to_pdf

        return to_pdf(section, style)
    from symmodes.render.formats.text import to_text

    return to_text(section, style)
