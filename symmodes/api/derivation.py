"""A derivation, as users hold it."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import fields
from functools import partial
from pathlib import Path
from typing import Literal, NamedTuple, cast

from symmodes.api.storing import Record, Stored, outcome_record, restored_outcome
from symmodes.errors import InputError
from symmodes.kinds import CaseChoice, StepChoice
from symmodes.reading.intake import checked_choice
from symmodes.render.style import Style, length_in_points
from symmodes.saving import FORMAT_OF_SUFFIX, write_files
from symmodes.solving.document import section_of
from symmodes.solving.gate import Document, Format
from symmodes.solving.outcome import Outcome
from symmodes.trace.steps import Step

_CHOICES = {
    "steps": ("none", "brief", "full"),
    "cases": ("auto", "general", "all"),
    "imaginary": ("j", "i"),
    "brackets": ("square", "round"),
    "variable": ("s", "lambda"),
    "numbers": ("auto", "fractions", "decimals"),
}
_OPTIONS = ("exact", "cases", *(field.name for field in fields(Style)))
_NARROWEST = 20


class _Content(NamedTuple):
    """The options that decide what a document holds, where a Style decides how it looks."""

    exact: bool = False
    cases: CaseChoice = "auto"
    with_steps: bool = True


def _checked(options: Mapping[str, object]) -> tuple[_Content, Style]:
    for name, value in options.items():
        checked_choice(name, "An option", _OPTIONS)
        if name in _CHOICES:
            checked_choice(value, name, _CHOICES[name])
        if name in ("title", "author", "date") and not isinstance(value, str | None):
            raise InputError(f"{name} must be text, not {type(value).__name__}. Pass str({name}).")
        if name == "width" and not (isinstance(value, int) and value >= _NARROWEST):
            raise InputError(f"width must be a whole number of columns, from {_NARROWEST} up.")
    looks = {name: value for name, value in options.items() if name not in ("exact", "cases")}
    if looks.get("line_width") is not None:
        looks["line_width"] = length_in_points(str(looks["line_width"]))
    style = Style(**looks)  # type: ignore[arg-type]  # checked above
    cases = cast(CaseChoice, options.get("cases", "auto"))
    return _Content(bool(options.get("exact")), cases, style.steps != "none"), style


class Derivation(Stored):
    """The steps that lead to a result. Nothing of it is shown until the answer and its equations are checked.

    Every result has one, as `.derivation`. Print it, show it in a notebook, or write it out. Each `to_…`
    method, and `save`, takes these options, and passes over those that belong to another format.

    Parameters
    ----------
    steps : "full", "brief" or "none"
        A brief derivation has no substeps.
    exact : bool
        True leaves nothing in decimals alone, and nothing out for its size.
    cases : "auto", "general" or "all"
        Which parameter cases are solved. By default the general one and a few more; others are listed.
    imaginary : "j" or "i"
    brackets : "square" or "round"
    variable : "s" or "lambda"
        That of characteristic polynomials.
    numbers : "auto", "fractions" or "decimals"
        Decimals are used only where they are exact; "auto" follows the problem.
    title, author, date : str
    heading : bool
        False leaves out the heading.

    Examples
    --------
    >>> import symmodes as sm
    >>> sm.expm("[0 1; -2 -3]").derivation.verify()
    True
    """

    def __init__(self, outcome: Outcome) -> None:
        self._outcome = outcome
        self._documents: dict[_Content, Document] = {}

    def _record(self) -> Record:
        return outcome_record(self._outcome)

    def _restore(self, record: Record) -> None:
        self._outcome, self._documents = restored_outcome(record), {}

    def _document(self, content: _Content) -> Document:
        if content not in self._documents:
            section = section_of(
                self._outcome, exact=content.exact, cases=content.cases, with_steps=content.with_steps
            )
            self._documents[content] = Document(section, partial(self._outcome.data, cases=content.cases))
        return self._documents[content]

    def _show(self, format: Format, arguments: Mapping[str, object]) -> str:
        """`arguments` are all those of a `to_…` method, by name."""
        options = {name: value for name, value in arguments.items() if name not in ("self", "others")}
        content, style = _checked(options | cast(dict[str, object], arguments["others"]))
        return self._document(content).show(format, style)

    @property
    def steps(self) -> tuple[Step, ...]:
        """The steps in order; with several cases, those of each case that is shown, in turn."""
        section = self._document(_Content()).section
        return (*section.steps, *(step for inner in section.sections for step in inner.steps))

    def verify(self) -> bool:
        """Checks the answer, and every equation that the derivation shows.

        Returns
        -------
        bool
            True.

        Raises
        ------
        VerificationError
            It names the step that fails.

        Examples
        --------
        >>> import symmodes as sm
        >>> sm.jordan("[1 1; -1 3]").derivation.verify()
        True
        """
        self._document(_Content())
        for document in list(self._documents.values()):
            document.check()
        return True

    def to_text(
        self,
        *,
        steps: StepChoice = "full",
        exact: bool = False,
        cases: CaseChoice = "auto",
        imaginary: Literal["j", "i"] = "j",
        brackets: Literal["square", "round"] = "square",
        variable: Literal["s", "lambda"] = "s",
        numbers: Literal["auto", "fractions", "decimals"] = "auto",
        title: str | None = None,
        author: str | None = None,
        date: str | None = None,
        heading: bool = True,
        width: int = 80,
        ascii: bool = False,
        colour: bool = False,
        **others: object,
    ) -> str:
        """Plain text, as a terminal shows it.

        Parameters
        ----------
        width : int
            In columns.
        ascii, colour : bool
            Only ASCII characters; the colour codes of a terminal.
        steps, exact, cases, imaginary, brackets, variable, numbers, title, author, date, heading
            As for every format; see `Derivation`.

        Returns
        -------
        str

        Raises
        ------
        InputError
            If an option is unknown, or its value is not one of its choices.
        VerificationError
            If the answer or an equation fails its check.

        Examples
        --------
        >>> import symmodes as sm
        >>> "e^(2t)" in sm.expm("[2]").derivation.to_text(width=60)
        True
        """
        return self._show("text", locals())

    def to_latex(
        self,
        fragment: bool = False,
        *,
        steps: StepChoice = "full",
        exact: bool = False,
        cases: CaseChoice = "auto",
        imaginary: Literal["j", "i"] = "j",
        brackets: Literal["square", "round"] = "square",
        variable: Literal["s", "lambda"] = "s",
        numbers: Literal["auto", "fractions", "decimals"] = "auto",
        title: str | None = None,
        author: str | None = None,
        date: str | None = None,
        heading: bool = True,
        line_width: str | None = None,
        **others: object,
    ) -> str:
        """A whole LaTeX document.

        Parameters
        ----------
        fragment : bool
            Only a body, to \\input.
        line_width : str
            The width to typeset for, such as "85mm".
        steps, exact, cases, imaginary, brackets, variable, numbers, title, author, date, heading
            As for every format; see `Derivation`.

        Returns
        -------
        str

        Raises
        ------
        InputError
            If an option is unknown, or its value is not one of its choices.
        VerificationError
            If the answer or an equation fails its check.

        Examples
        --------
        >>> import symmodes as sm
        >>> "documentclass" in sm.expm("[2]").derivation.to_latex(fragment=True)
        False
        """
        return self._show("latex", locals())

    def to_markdown(
        self,
        *,
        steps: StepChoice = "full",
        exact: bool = False,
        cases: CaseChoice = "auto",
        imaginary: Literal["j", "i"] = "j",
        brackets: Literal["square", "round"] = "square",
        variable: Literal["s", "lambda"] = "s",
        numbers: Literal["auto", "fractions", "decimals"] = "auto",
        title: str | None = None,
        author: str | None = None,
        date: str | None = None,
        heading: bool = True,
        dollars: bool = False,
        line_width: str | None = None,
        **others: object,
    ) -> str:
        """Markdown for GitHub.

        Parameters
        ----------
        dollars : bool
            Mathematics between dollars, for Jupyter and Pandoc.
        line_width : str
            The width to typeset for, such as "85mm".
        steps, exact, cases, imaginary, brackets, variable, numbers, title, author, date, heading
            As for every format; see `Derivation`.

        Returns
        -------
        str

        Raises
        ------
        InputError
            If an option is unknown, or its value is not one of its choices.
        VerificationError
            If the answer or an equation fails its check.

        Examples
        --------
        >>> import symmodes as sm
        >>> "$$" in sm.expm("[2]").derivation.to_markdown(dollars=True)
        True
        """
        return self._show("markdown", locals())

    def to_html(
        self,
        *,
        steps: StepChoice = "full",
        exact: bool = False,
        cases: CaseChoice = "auto",
        imaginary: Literal["j", "i"] = "j",
        brackets: Literal["square", "round"] = "square",
        variable: Literal["s", "lambda"] = "s",
        numbers: Literal["auto", "fractions", "decimals"] = "auto",
        title: str | None = None,
        author: str | None = None,
        date: str | None = None,
        heading: bool = True,
        fragment: bool = False,
        line_width: str | None = None,
        **others: object,
    ) -> str:
        """One page that needs no network.

        Parameters
        ----------
        fragment : bool
            Only a body, to put in a page of your own.
        line_width : str
            The width to typeset for, such as "85mm".
        steps, exact, cases, imaginary, brackets, variable, numbers, title, author, date, heading
            As for every format; see `Derivation`.

        Returns
        -------
        str

        Raises
        ------
        InputError
            If an option is unknown, or its value is not one of its choices.
        VerificationError
            If the answer or an equation fails its check.

        Examples
        --------
        >>> import symmodes as sm
        >>> "<math" in sm.expm("[2]").derivation.to_html()
        True
        """
        return self._show("html", locals())

    def to_json(
        self,
        *,
        steps: StepChoice = "full",
        exact: bool = False,
        cases: CaseChoice = "auto",
        imaginary: Literal["j", "i"] = "j",
        brackets: Literal["square", "round"] = "square",
        variable: Literal["s", "lambda"] = "s",
        numbers: Literal["auto", "fractions", "decimals"] = "auto",
        title: str | None = None,
        author: str | None = None,
        date: str | None = None,
        heading: bool = True,
        **others: object,
    ) -> str:
        """The problem, the answer and the steps as data, as `--format json` writes them.

        Parameters
        ----------
        steps, exact, cases, imaginary, brackets, variable, numbers, title, author, date, heading
            As for every format; see `Derivation`.

        Returns
        -------
        str

        Raises
        ------
        InputError
            If an option is unknown, or its value is not one of its choices.
        VerificationError
            If the answer or an equation fails its check.

        Examples
        --------
        >>> import symmodes as sm
        >>> import json
        >>> json.loads(sm.expm("[2]").derivation.to_json())["result"]["value"]
        [['exp(2*t)']]
        """
        return self._show("json", locals())

    def save(
        self,
        path: str | os.PathLike[str],
        *,
        steps: StepChoice = "full",
        exact: bool = False,
        cases: CaseChoice = "auto",
        imaginary: Literal["j", "i"] = "j",
        brackets: Literal["square", "round"] = "square",
        variable: Literal["s", "lambda"] = "s",
        numbers: Literal["auto", "fractions", "decimals"] = "auto",
        title: str | None = None,
        author: str | None = None,
        date: str | None = None,
        heading: bool = True,
        **others: object,
    ) -> None:
        """Writes a file, whole or not at all.

        Parameters
        ----------
        path : str or path
            Its extension gives the format: .txt, .tex, .md, .html, .json or .pdf, which needs pdflatex.
        steps, exact, cases, imaginary, brackets, variable, numbers, title, author, date, heading
            See `Derivation`. The options of that format's `to_…` method are taken too.

        Returns
        -------
        None

        Raises
        ------
        InputError
            If the extension is unknown, or the file cannot be written.

        Examples
        --------
        >>> import pathlib, tempfile, symmodes as sm
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     sm.expm("[2]").derivation.save(pathlib.Path(folder, "answer.html"), steps="brief")
        """
        options = {name: value for name, value in locals().items() if name not in ("self", "path", "others")}
        content, style = _checked(options | others)
        if not isinstance(path, str | os.PathLike) or Path(path).suffix.lower() not in FORMAT_OF_SUFFIX:
            raise InputError(f"{path} has no known format. End it in .txt, .tex, .md, .html, .json or .pdf.")
        target = Path(path).expanduser()
        write_files(self._document(content).files(FORMAT_OF_SUFFIX[target.suffix.lower()], style, target))

    def __repr__(self) -> str:
        return self.to_text()

    def _repr_markdown_(self) -> str:
        return self.to_markdown(dollars=True)
