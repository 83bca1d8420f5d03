"""The derivation and the answer of a linearisation."""

from __future__ import annotations

import sympy as sp

from symmodes.algebra.certified import balls
from symmodes.algebra.expr.symbols import Root, Rows, entries_of
from symmodes.algebra.linear.polynomials import Poly
from symmodes.algebra.zero.decimals import decimal
from symmodes.jobs.equilibria.search import Fork
from symmodes.jobs.equilibria.steps import EquilibriaWriter
from symmodes.jobs.linearize.classifying import Classification
from symmodes.jobs.linearize.solution import Linearization, Local
from symmodes.trace.formulas import Apply, Formula, Grid, Identity, Name, Substituted
from symmodes.trace.glossary import ROOT_DIGITS, approximately
from symmodes.trace.recorder import Phrase, claim, grid, letter, listed, minus, plus, text, times
from symmodes.trace.sheet import LARGE, Links
from symmodes.trace.steps import Claim, Text

_MAX_EXACT_OPERATIONS = 14
_KINDS = {
    "node": " Two real eigenvalues on one side make it a node.",
    "saddle": " One eigenvalue on each side makes it a saddle.",
    "focus": " A complex pair makes it a focus.",
}
_OF = {"A": ("f", "x"), "B": ("f", "u"), "C": ("h", "x"), "D": ("h", "u")}


def _group(noun: str, labels: tuple[str, ...]) -> Text:
    """the input u; the states x and y."""
    return text(f"the {noun}s " if len(labels) > 1 else f"the {noun} ", listed(list(map(letter, labels))))


class LinearizationWriter(EquilibriaWriter):
    solution: Linearization

    @property
    def _parts(self) -> list[str]:
        """The matrices that are wanted."""
        return [name for name in self.solution.jacobians if self.sheet.wants(name)]

    @property
    def _wants_stability(self) -> bool:
        return self.sheet.wants("eigenvalues", "stability")

    @property
    def _needed(self) -> list[str]:
        """The matrices that are wanted, and A if the eigenvalues are."""
        return [
            x for x in self.solution.jacobians if x in self._parts or (x == "A" and self._wants_stability)
        ]

    @property
    def _vector(self) -> str:
        """The letter of the whole state, which is not x where that is one state among several."""
        labels = self.solution.given.labels
        taken = {*labels.states, *labels.inputs, *labels.outputs} if len(labels.states) > 1 else set()
        return next((name for name in ("x", "z", "w", "q") if name not in taken), "xi")

    def _jacobian_label(self, name: str) -> str:
        function, variable = _OF[name]
        return f"{function}_{self._vector if variable == 'x' else variable}"

    def _is_large(self) -> bool:
        return len(self.model.states) > LARGE and not self.sheet.exact

    def derive(self) -> None:
        sheet, solution = self.sheet, self.solution
        if isinstance(solution.tree, Fork) or solution.open:
            super().derive()
        else:
            self._confirm()
        if not self._needed or not solution.locals:
            return
        with sheet.step("The Jacobians"):
            self._differentiate()
        for local in solution.locals:
            where = "At the equilibrium" if len(solution.locals) == 1 else text("At ", self._place(local))
            with sheet.step(where):
                self._evaluate(local)

    def _place(self, local: Local) -> Text:
        return self.point(local.point, is_rounded=False)

    def _confirm(self) -> None:
        """For a point that was given whole."""
        sheet, model = self.sheet, self.model
        rates: Formula = grid(tuple((rate,) for rate in model.rates))
        for variable, value in model.fixed.items():
            rates = Substituted(rates, variable, value)
        with sheet.step("The point is an equilibrium"):
            if sheet.discrete:
                rest = grid(tuple((model.fixed.get(x, x),) for x in model.states))
                sheet.say(
                    "The right side gives the same state back there: ", claim(Name("f", rates), rest), "."
                )
            else:
                sheet.say("The right side vanishes there: ", claim(Name("f", rates), 0), ".")

    def _differentiate(self) -> None:
        sheet, labels, jacobians = self.sheet, self.solution.given.labels, self.solution.jacobians
        functions = [text("the right sides ", letter("f"))]
        if set(self._needed) & set("CD"):
            functions.append(text("the outputs ", letter("h")))
        variables = [_group("state", labels.states)]
        if self._vector != "x":
            variables = [text(*variables, ", which make up ", letter(self._vector))]
        if set(self._needed) & set("BD"):
            variables.append(_group("input", labels.inputs))
        sheet.say(
            "Differentiate ", listed(functions), " with respect to ", listed(variables, ", and to "), "."
        )
        if not self._is_large():
            slopes = [Name(self._jacobian_label(name), grid(jacobians[name])) for name in self._needed]
            sheet.together(claim(slope, slope.value) for slope in slopes)

    def _matrix(self, name: str, rows: Rows) -> Claim:
        links = self._links(rows)
        return claim(Name(name, grid(rows)), *links)

    def _links(self, rows: Rows) -> Links:
        if self.sheet.is_heavy(rows) and all(map(balls.is_constant, entries_of(rows))):
            return self.sheet.numbers(rows)
        return (grid(tuple(tuple(map(self.named, row)) for row in rows)),)

    def _evaluate(self, local: Local) -> None:
        sheet = self.sheet
        if local.matrices is None or local.classification is None:
            sheet.say("The model is not differentiable here.")
            return
        if not self._is_large():
            slopes = (Name(self._jacobian_label(x), self._put_in(x, local)) for x in self._needed)
            sheet.together(
                claim(Name(x, slope), slope, *self._links(local.matrices[x]))
                for x, slope in zip(self._needed, slopes)
            )
        if self._wants_stability:
            self._polynomial(local.classification)
            if eigenvalues := self._eigenvalues(local.classification):
                sheet.say(eigenvalues)
            sheet.say(self._reason(local.classification), _KINDS.get(local.classification.kind or "", ""))

    def _put_in(self, name: str, local: Local) -> Formula:
        """The Jacobian with the point's values put in, which the checker evaluates again."""
        assert local.matrices is not None
        rows = self.solution.jacobians[name]
        if local.point.conditions or any(
            x.has(sp.sign, sp.Heaviside, sp.DiracDelta) for x in entries_of(rows)
        ):
            return grid(local.matrices[name])  # the checker knows no family's conditions, and takes no limit
        return grid(tuple(tuple(entry.xreplace(local.point.values) for entry in row) for row in rows))

    def _polynomial(self, kind: Classification) -> None:
        s, order = self.sheet.variable, len(kind.rows)
        if 1 < order <= LARGE:
            shifted = minus(times(s, Identity(order)), Name("A", Grid(kind.rows)))
            self.sheet.claim(Apply("det", shifted), *self._polynomial_links(kind, kind.polynomial))

    def _polynomial_links(self, kind: Classification, poly: Poly) -> Links:
        s, lower = self.sheet.variable, tuple(map(kind.field.to_sympy, poly.coeffs()[:-1]))
        if self.sheet.is_heavy((lower,)) and all(map(balls.is_constant, lower)):
            terms = (decimal(c, ROOT_DIGITS) * s**power for power, c in enumerate(lower))
            return "≈", sp.Add(s ** len(lower), *terms)
        return (self.named(kind.written(kind.field.poly_to_sympy(poly, s))),)

    def _eigenvalues(self, kind: Classification) -> Text | None:
        values = kind.eigenvalues
        if values is None or any(x.has(Root) and x.free_symbols for x in values):
            return None
        phrases = []
        for value in dict.fromkeys(values):
            is_long = value.has(Root) or sp.count_ops(value) > _MAX_EXACT_OPERATIONS
            rounded = approximately(value)
            exact = () if is_long and rounded and not self.sheet.exact else (value,)
            count = values.count(value)
            how_often = {1: "", 2: " (twice)"}.get(count, f" ({count} times)")
            phrases.append(text(claim(Name("lambda", value), *exact, *rounded), how_often))
        return text(
            "The eigenvalue is " if len(phrases) == 1 else "The eigenvalues are ", listed(phrases), "."
        )

    def _reason(self, kind: Classification) -> Text:
        if self.sheet.discrete:
            inside, outside, edge = "inside the unit circle", "outside the unit circle", "on the unit circle"
        else:
            inside, outside, edge = (
                "in the left half-plane",
                "in the right half-plane",
                "on the imaginary axis",
            )
        if kind.stability == "asymptotically stable":
            return text(f"Every eigenvalue lies {inside}, so the equilibrium is asymptotically stable.")
        if kind.stability == "unstable":
            return text(f"An eigenvalue lies {outside}, so the equilibrium is unstable.")
        if kind.stability == "inconclusive":
            return text(f"No eigenvalue lies {outside}, but one lies {edge}, so the nonlinear terms decide.")
        margins = [x for x in dict.fromkeys(kind.margins) if kind.facts.signs(x) != {1}]
        test = "Jury" if self.sheet.discrete else "Routh–Hurwitz"
        tested = listed([self.named(kind.written(margin)) for margin in margins if margin != 0])
        if kind.stable_if is None:
            return text(
                f"The eigenvalues never all lie {inside}. One lies {outside} if there is a negative among ",
                tested,
                ".",
            )
        return text(
            f"By the {test} test, the eigenvalues lie {inside} exactly when ", tested,
            " are all positive." if len(margins) > 1 else " is positive.",
            f" A negative value puts one {outside}.",
        )  # fmt: skip

    def _verdict(self, kind: Classification) -> Text:
        if kind.stability == "inconclusive":
            shape = f"a {kind.kind}, and " if kind.kind else ""
            return text(f"The linearisation is {shape}inconclusive: it proves nothing about stability.")
        if kind.stability is not None:
            return text(f"The equilibrium is {kind.stability}", f": a {kind.kind}." if kind.kind else ".")
        clauses = []
        if kind.stable_if is not None:
            clauses.append(text("asymptotically stable if ", self.relations(kind.stable_if)))
        if kind.unstable_if:
            clauses.append(text("unstable if ", listed(list(map(self.relations, kind.unstable_if)), " or ")))
        if not clauses:
            return text("These tests do not decide whether the equilibrium is stable.")
        return text(
            "The equilibrium is ", listed(clauses, ", and "), ". Otherwise these tests do not decide."
        )

    def _laws(self) -> Text:
        """The state and output equations of the deviations."""
        sheet, present = self.sheet, self.solution.jacobians
        step = sheet.time if sheet.discrete else None
        x, u, y = (letter(f"{name}tilde", step) for name in (self._vector, "u", "y"))
        following = letter(x.label, sheet.time + 1) if sheet.discrete else letter(f"{x.label}'")
        laws = []
        for left, names in ((following, "AB"), (y, "CD")):
            if terms := [
                times(letter(name), signal) for name, signal in zip(names, (x, u)) if name in present
            ]:
                laws.append(claim(left, plus(*terms), given=True))
        states = _group("state", self.solution.given.labels.states)
        deviation = text("Let a tilde mark a deviation from the equilibrium. For ", states)
        return text(deviation, ", the linear system is ", listed(laws, ", "), ".")

    def answer(self) -> None:
        sheet, solution = self.sheet, self.solution
        if self._parts and solution.locals:
            sheet.say(self._laws())
        for local in solution.locals:
            self._state(local)
        self.state_open()

    def _state(self, local: Local) -> None:
        sheet, place = self.sheet, self.point(local.point, with_given=True)
        if local.matrices is None or local.classification is None:
            sheet.say("At ", place, ", the model is not differentiable, and has no linearisation.")
            return
        sheet.say("At ", place, ":" if self._needed else ", the model is at rest.")
        if self._is_large() and self._parts:
            sheet.say("The matrices are too large to print. Ask for them with --exact or as JSON.")
        else:
            sheet.together(self._matrix(name, local.matrices[name]) for name in self._parts)
        absent = {
            "B": "There is no input.",
            "C": "The outputs are the states.",
            "D": "There is no direct term.",
        }
        sentences: list[Phrase] = [
            x for name, x in absent.items() if sheet.is_asked(name) and name not in local.matrices
        ]
        if sheet.wants("eigenvalues") and (eigenvalues := self._eigenvalues(local.classification)):
            sentences.append(eigenvalues)
        if sheet.wants("stability"):
            sentences.append(self._verdict(local.classification))
        if sentences:
            sheet.say(listed(sentences, " ", " "))
