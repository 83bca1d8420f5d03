"""Documents as text, LaTeX, Markdown, HTML and JSON, and plots. Knows steps, not linear algebra.

A Section becomes an outline (`outline`) whose mathematics is a presentation tree (`tree`, built by
`scalars` and `notation`). `equations` and `tables` fit that tree to a width, and each format only
spells and measures it. Formats load on first use, so that a run pays for one.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from symmodes.render.html import to_html
    from symmodes.render.json import to_json
    from symmodes.render.latex import latex_files, to_latex
    from symmodes.render.latex_math import formula_latex
    from symmodes.render.markdown import to_markdown
    from symmodes.render.notebook import to_formula
    from symmodes.render.outline import style_for
    from symmodes.render.pdf import to_pdf
    from symmodes.render.source import expression_text
    from symmodes.render.text import to_text
    from symmodes.render.text_math import formula_text

__all__ = [
    "expression_text",
    "formula_latex",
    "formula_text",
    "latex_files",
    "style_for",
    "to_formula",
    "to_html",
    "to_json",
    "to_latex",
    "to_markdown",
    "to_pdf",
    "to_text",
]

_HOMES = {
    "expression_text": "source",
    "formula_latex": "latex_math",
    "formula_text": "text_math",
    "latex_files": "latex",
    "style_for": "outline",
    "to_formula": "notebook",
}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    home = _HOMES.get(name, name.removeprefix("to_"))
    return getattr(import_module(f"{__name__}.{home}"), name)
