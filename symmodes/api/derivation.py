"""A derivation, as users hold it."""

from __future__ import annotations

from dataclasses import fields
from typing import Any

from symmodes.errors import InputError
from symmodes.reading.intake import checked_choice
from symmodes.render.style import Style
from symmodes.solving.document import section_of
from symmodes.solving.gate import Document
from symmodes.solving.outcome import Outcome
from symmodes.trace.steps import Step

_CHOICES = {
    "steps": ("none", "brief", "full"),
    "imaginary": ("j", "i"),
    "brackets": ("square", "round"),
    "variable": ("s", "lambda"),
    "numbers": ("auto", "fractions", "decimals"),
}


def style_of(options: dict[str, Any]) -> Style:
    for name, value in options.items():
        checked_choice(name, "An option", ["exact", *(field.name for field in fields(Style))])
        if name in _CHOICES:
            checked_choice(value, name, _CHOICES[name])
        if name in ("title", "author", "date") and not isinstance(value, str | None):
            raise InputError(f"{name} must be text, not {type(value).__name__}. Pass str({name}).")
    if not isinstance(options.get("width", 80), int) or options.get("width", 80) < 20:
        raise InputError("width must be a whole number of columns, from 20 up.")
    return Style(**options)


class Derivation:
    """The steps that lead to a result. Every equation in it is an exact object that `verify` checks.

    Each `to_…` method takes these options:

    - steps: "full", "brief" (no substeps) or "none"
    - exact: True leaves nothing in decimals alone, and nothing out for its size
    - imaginary: "j" or "i"; brackets: "square" or "round"; variable: "s" or "lambda"
    - numbers: "fractions", "decimals" (where those are exact), or "auto" to follow the problem
    - title, author, date
    - width, ascii, colour for text; fragment for LaTeX and HTML; dollars for Markdown outside GitHub
    """

    def __init__(self, outcome: Outcome) -> None:
        self._outcome = outcome
        self._documents: dict[bool, Document] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return Derivation, (self._outcome,)

    def _document(self, exact: bool = False) -> Document:
        if exact not in self._documents:
            self._documents[exact] = Document(section_of(self._outcome, exact=exact), self._outcome.data)
        return self._documents[exact]

    @property
    def steps(self) -> tuple[Step, ...]:
        """The steps in order; with several cases, those of each case in turn."""
        section = self._document().section
        return (*section.steps, *(step for inner in section.sections for step in inner.steps))

    def verify(self) -> bool:
        """Checks every equation again. Returns True, or raises an error that names the step."""
        self._document()
        for document in self._documents.values():
            document.check()
        return True

    def to_text(self, *, exact: bool = False, **options: Any) -> str:
        """Plain text, 80 columns wide unless `width` is given."""
        return self._document(bool(exact)).show("text", style_of(options))

    def to_latex(self, fragment: bool = False, *, exact: bool = False, **options: Any) -> str:
        """A whole document, or with `fragment` a body to \\input."""
        return self._document(bool(exact)).show("latex", style_of({**options, "fragment": fragment}))

    def to_markdown(self, *, exact: bool = False, **options: Any) -> str:
        """Markdown for GitHub, or with `dollars` for Jupyter and Pandoc."""
        return self._document(bool(exact)).show("markdown", style_of(options))

    def to_html(self, *, exact: bool = False, **options: Any) -> str:
        """One page that needs no network."""
        return self._document(bool(exact)).show("html", style_of(options))

    def to_json(self, *, exact: bool = False, **options: Any) -> str:
        """The problem, the answer and the steps as data, as `--format json` writes them."""
        return self._document(bool(exact)).show("json", style_of(options))

    def __repr__(self) -> str:
        return self.to_text()

    def _repr_markdown_(self) -> str:
        return self.to_markdown(dollars=True)
