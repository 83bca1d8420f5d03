"""The sheet on which one solution is written: a recorder that also knows how to show exact objects."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from typing import TypeAlias

import sympy as sp

from symmodes.algebra.certified import balls
from symmodes.algebra.expr.symbols import Root, Rows, entries_of, is_discrete, letters_of, nodes_of
from symmodes.algebra.linear.fields import Field
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.modal.evaluation import decimals_at, exact_at, is_symbolic, whole_steps
from symmodes.algebra.modal.modal_sums import ModalSum
from symmodes.algebra.modal.naming import Naming
from symmodes.algebra.modal.numbers import NumberField
from symmodes.algebra.modal.poles import has_long_roots
from symmodes.algebra.modal.radicals import is_long_surd
from symmodes.trace.defined import Evaluated
from symmodes.trace.display import decimal_formula, exact_formula, in_rounded_powers, is_long, rounded, scaled
from symmodes.trace.formulas import POLYNOMIAL_VARIABLE, Choice, Formula, Grid, Name, Sum
from symmodes.trace.glossary import Glossary, has_long_number, is_long_constant
from symmodes.trace.recorder import Loose, Phrase, Recorder, claim, grid, named
from symmodes.trace.steps import Claim, Item, Relation, Text

Links: TypeAlias = "tuple[Loose | Relation, ...]"
"""The end of a claim's chain, such as (exact, "≈", rounded). Pass it on with a star."""

_ROOTS = (Root, sp.RootSum)

LARGE = 12
"""Past this order a derivation is a summary."""

_MAX_WIDTH_OF_BOTH = 3
_MAX_WHOLE_DIGITS = 36


class Sheet(Recorder):
    """Whatever is recorded is followed by the definitions of the names that are new in it.

    A sheet holds three things: the items recorded so far, under the steps that are open; a `naming`, which
    gives each root of the problem one form and one number; and a `glossary`, which knows the names that
    the reader has met. A job records claims between formulas, and asks the sheet for the formula of a
    matrix (`numbers`) or of a closed form (`closed`). The sheet chooses between exact and rounded forms.
    With `exact`, nothing is left in decimals alone, and nothing is left out for its size.

    >>> from symmodes.algebra.expr.symbols import s, t
    >>> from symmodes.algebra.linear.fields import QQ
    >>> from symmodes.spectral.spectrum import Spectrum
    >>> sheet, form = Sheet(QQ, t, s), Spectrum(QQ.matrix([[-2]])).transition(t)
    >>> with sheet.step("The motion"):
    ...     sheet.claim(sheet.function("x", form), *sheet.closed(form))
    >>> (step,) = sheet.take()
    >>> step.body[0].sides[-1]
    exp(-2*t)
    """

    def __init__(
        self,
        field: Field,
        time: sp.Symbol,
        frequency: sp.Symbol,
        exact: bool = False,
        ask: tuple[str, ...] = (),
    ) -> None:
        super().__init__()
        self.field, self.time, self.frequency, self.exact = field, time, frequency, exact
        self.discrete, self.ask = is_discrete(time), ask
        self._explained: set[Hashable] = set()
        self._lead_in: Item | None = None
        # What is shown twice is then one object, which is checked and typeset once.
        self._formulas: dict[ModalSum, Formula] = {}
        self._decimal_formulas: dict[ModalSum, Formula | None] = {}
        self._numbers: dict[tuple[Rows, tuple[int, ...] | None, bool], Links] = {}
        self.naming = Naming(field, abbreviated=True)
        self.glossary = Glossary(self.naming, frequency if self.discrete else POLYNOMIAL_VARIABLE, exact)

    @property
    def variable(self) -> sp.Symbol:
        """That of characteristic polynomials."""
        return self.glossary.variable

    def wants(self, *parts: str) -> bool:
        """Whether any of these parts of the answer was asked for, or nothing in particular was."""
        return not self.ask or self.is_asked(*parts)

    def is_asked(self, *parts: str) -> bool:
        """Whether any of these parts was asked for by name."""
        return any(part in self.ask for part in parts)

    def use_frequency(self) -> None:
        """For a derivation by transforms, whose polynomials cannot be written in λ."""
        self.glossary.variable = self.frequency

    def add(self, *items: Item) -> None:
        for item in items:
            if self._lead_in is None and _is_lead_in(item):
                self._lead_in = item
                super().add(item)
            else:
                lead_in, self._lead_in = self._lead_in, None
                super().add(item, *self.glossary.definitions(item, lead_in))

    @contextmanager
    def step(self, *title: Phrase) -> Iterator[None]:
        # A brief derivation has no substeps, so what they define is defined again after them.
        known = set(self.glossary.known) if self.depth else None
        with super().step(*title):
            yield
        self.glossary.known = self.glossary.known if known is None else known

    def is_new(self, topic: Hashable) -> bool:
        """True only the first time, for an explanation that need not be given twice."""
        is_new = topic not in self._explained
        self._explained.add(topic)
        return is_new

    def turn_page(self) -> tuple[Item, ...]:
        """What has been recorded. What comes next starts afresh, and defines its names again."""
        self.glossary.known = set()
        return self.take()

    def is_heavy(self, rows: Rows) -> bool:
        """Whether a matrix has long numbers or named roots that the reader can be spared."""
        entries = entries_of(rows)
        return not self.exact and (
            has_long_number(entries, self.naming.has_rounded())
            or any(map(is_long_constant, entries))
            or _hides_root([x for x in entries if not x.is_Atom])
        )

    def has_long_constant(self, matrix: Matrix) -> bool:
        """Whether an entry is a long expression for a number, as those of a sampled system can be."""
        return not self.exact and any(map(is_long_constant, entries_of(matrix.to_rows())))

    def numbers(self, value: Rows | Matrix, cuts: tuple[int, ...] | None = None) -> Links:
        """A matrix as it is, or after ≈ in decimals where it has long numbers or named roots.

        With `cuts`, diagonal blocks are ruled off and no factor is taken out.
        """
        rows = value.to_rows() if isinstance(value, Matrix) else value
        if (key := (rows, cuts, self.naming.has_rounded())) not in self._numbers:
            self._numbers[key] = self._shown_numbers(rows, cuts)
        return self._numbers[key]

    def _shown_numbers(self, rows: Rows, cuts: tuple[int, ...] | None) -> Links:
        if not self.is_heavy(rows) or not all(map(balls.is_constant, entries_of(rows))):
            return (scaled(rows) if cuts is None else Grid(rows, cuts, cuts),)
        return "≈", grid(rounded(rows)) if cuts is None else Grid(rounded(rows), cuts, cuts)

    def valued(self, name: Name, *middle: Loose) -> Claim:
        """name = middle = its `numbers`, for the name of a matrix."""
        rows = name.value.rows if isinstance(name.value, Grid) else ((name.value,),)
        return claim(name, *middle, *self.numbers(rows))

    def show(self, label: str, value: Rows | Matrix, *middle: Loose) -> Name:
        """Records label = middle = value, and gives the name for later use."""
        name = named(label, grid(value.to_rows() if isinstance(value, Matrix) else value))
        self.add(self.valued(name, *middle))
        return name

    def formula(self, form: ModalSum) -> Formula:
        """A closed form, exactly."""
        if form not in self._formulas:
            formula = exact_formula(form, self._glossary_of(form))
            # To compare two ways exactly, the checker would need every root in one field.
            if isinstance(form.field, NumberField) and isinstance(formula, Choice):
                formula = formula.ways[0]
            self._formulas[form] = formula
        return self._formulas[form]

    def _glossary_of(self, form: ModalSum) -> Glossary:
        """A form over a field of its own brings the names of its roots with it."""
        if isinstance(form.field, NumberField):
            return Glossary(Naming(form.field, abbreviated=True), self.variable, self.exact)
        return self.glossary

    def function(self, label: str, form: ModalSum) -> Name:
        """A name such as x(t) or y_free[k] for a closed form."""
        return Name(label, self.formula(form), self.time, self.discrete)

    def closed(self, form: ModalSum, both: bool = False) -> Links:
        """A closed form: exact, or after ≈ with decimals where its roots are named or its numbers long.

        With `both`, the exact sum over those roots comes first, if it is short.
        With parameters, long coefficients get names, which are defined below it.
        """
        if form not in self._decimal_formulas:
            self._decimal_formulas[form] = decimal_formula(form, self._glossary_of(form).naming)
        decimal = self._decimal_formulas[form]
        if decimal is None and form.field.parameters and not self.exact:
            return (exact_formula(form, self.glossary, with_constants=True),)
        if decimal is None:
            return (self.formula(form),)
        both = both and not any(has_long_roots(form.field, part.factor) for part in form.parts)
        is_short = both and form.width <= _MAX_WIDTH_OF_BOTH and not any(map(is_long, form.parts))
        return (self.formula(form), "≈", decimal) if self.exact or is_short else ("≈", decimal)

    def state_value(self, notation: Formula, form: ModalSum, time: sp.Expr, digits: int) -> None:
        """Records a closed form's value at a time: in certain decimals, unless it is short or has parameters.

        `notation` is what stands on the left, such as x(2).
        """
        left = Evaluated(notation, form, time)
        if is_symbolic(form, time):
            rows = exact_at(form, time, self.naming)
            if not self.exact and (shorter := in_rounded_powers(rows, digits)):
                # Inside a Sum it is compared power by power, and not as a number.
                self.claim(Sum((left,)), "≈", grid(shorter))
            else:
                self.claim(left, grid(rows))
            return
        steps = whole_steps(form, time)
        entries = [] if steps is None else entries_of(rows := form.exact_after(steps).to_rows())
        most = max(digits, _MAX_WHOLE_DIGITS) if all(x.is_Integer for x in entries) else digits
        if entries and all(x.is_Rational and max(abs(x.p), x.q) < 10**most for x in entries):
            self.claim(left, grid(rows))
        else:
            self.claim(left, "≈", grid(decimals_at(form, time, digits)))


def _is_lead_in(item: Item) -> bool:
    """Whether a sentence runs on into what comes next, so that no definition may come between."""
    last = item.parts[-1] if isinstance(item, Text) and item.parts else None
    return isinstance(last, str) and (last[-1].isalpha() or last[-1] in ":,")


def _hides_root(exprs: list[sp.Expr]) -> bool:
    return any(isinstance(node, _ROOTS) or is_long_surd(node) for node in nodes_of(letters_of(exprs)))
