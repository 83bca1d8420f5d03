"""e^{At} = V e^{Jt} V⁻¹ and A^k = V J^k V⁻¹."""

from __future__ import annotations

from functools import cached_property

import sympy as sp

from symmodes.algebra.expr.symbols import entries_of, is_discrete
from symmodes.algebra.modal.expressions import mode_function
from symmodes.algebra.modal.modal_sums import ModalSum
from symmodes.jobs.transition.method import Method, impulse_meaning
from symmodes.jobs.working.chains import general_names, is_legible
from symmodes.jobs.working.eigenvalues import state_polar
from symmodes.jobs.working.modal_matrix import (
    Modal,
    column_names,
    derive_basis,
    has_named_roots,
    is_identity,
)
from symmodes.spectral.basis import Basis, Block, block_diagonal
from symmodes.spectral.chains import Chains
from symmodes.spectral.spectrum import Eigenspace
from symmodes.trace.defined import Transition
from symmodes.trace.display import at_any_root, scaled
from symmodes.trace.formulas import (
    Apply,
    Blocks,
    Choice,
    Diagonal,
    Exponential,
    Formula,
    Grid,
    Identity,
    Name,
    Power,
    Product,
    Quotient,
)
from symmodes.trace.glossary import has_long_number
from symmodes.trace.recorder import Phrase, claim, column, grid, letter, listed, plus, text, times
from symmodes.trace.sheet import Sheet

_MAX_WRITTEN_ORDER = 4
_MAX_ORDER_WITH_PAIRS = 3
_MAX_ORDER_WITH_SURDS = 2


class ByJordan(Method):
    @cached_property
    def chains(self) -> Chains:
        return Chains(self.spectrum)

    @cached_property
    def result(self) -> ModalSum:
        return self.chains.transition(self.time)

    def record(self, sheet: Sheet, goal: Formula) -> None:
        basis = Basis(self.chains, sheet.naming, real=True)
        modal = derive_basis(sheet, basis)
        inner = derive_block_transition(sheet, basis, modal)
        if is_identity(basis):
            with sheet.step("The result"):
                sheet.say("As ", claim(modal.V, Identity(len(basis.V))), ", ", claim(goal, inner), ".")
            return
        with sheet.step("Back to the original coordinates"):
            if has_named_roots(basis):
                self._root_by_root(sheet, goal, times(modal.V, inner, modal.inverse))
                return
            product = times(modal.V, inner, modal.inverse)
            if written := self._written(sheet, basis, inner):
                sheet.claim(goal, product, written)
            else:
                _column_by_row(sheet, basis, modal, inner, goal)

    def _written(self, sheet: Sheet, basis: Basis, inner: Transition) -> Formula | None:
        """The three matrices side by side, where they are narrow enough to be read so."""
        entries = entries_of(basis.V, basis.inverse)
        is_plain = all(entry.is_Rational for entry in entries)
        most = _MAX_WRITTEN_ORDER if is_plain else _MAX_ORDER_WITH_SURDS
        if (
            self.spectrum.order > most
            or has_long_number(entries)
            or sheet.is_heavy((*basis.V, *basis.inverse))
        ):
            return None
        inverse = scaled(basis.inverse)
        *fraction, last = inverse.factors if isinstance(inverse, Product) else (inverse,)
        middle = _with_envelope(basis.blocks[0], self.time) if len(basis.blocks) == 1 else Grid(inner.witness)
        *envelope, middle = middle.factors if isinstance(middle, Product) else (middle,)
        return times(*fraction, *envelope, Grid(basis.V), middle, last)

    def _root_by_root(self, sheet: Sheet, goal: Formula, product: Formula) -> None:
        root = sheet.naming.any_root(self._named(sheet)[0].factor)
        sheet.say(
            "In ", product, " the columns of each chain meet only their own rows of the inverse. ",
            "As with the columns, one formula ", letter("l", root), " gives those rows at every named root.",
        )  # fmt: skip
        form = self.result
        short = form.with_parts(part for part in form.parts if not sheet.naming.is_named(part.factor))
        families = [self._family(sheet, space) for space in self._named(sheet)]
        sheet.claim(goal, plus(*([sheet.formula(short)] if short else []), *families))

    def _named(self, sheet: Sheet) -> list[Eigenspace]:
        return [space for space in self.spectrum.spaces if sheet.naming.is_named(space.factor)]

    def _family(self, sheet: Sheet, space: Eigenspace) -> Formula:
        chains, root = self.chains.of(space), sheet.naming.any_root(space.factor)
        terms = []
        for chain, columns in zip(chains, general_names(sheet, chains)):
            left = self.chains.left(chain)
            content = sheet.field.content([entry for w in left for entry in w.entries])
            left = tuple(w / content for w in left)
            derivative = sheet.field.poly_to_sympy(space.factor.derivative(), root)
            slope = times(sheet.field.to_sympy(sheet.field.one / content), derivative)
            rows = [
                Name("l" + v.label[1:], Quotient(Grid(at_any_root(w, root, w.height)), slope), root)
                for v, w in zip(columns, left)
            ]
            if is_legible(sheet, left):
                upright = (Quotient(Grid(at_any_root(w, root)), slope) for w in left)
                sheet.add(*(claim(Apply("transpose", row), value) for row, value in zip(rows, upright)))
            sheet.together(claim(times(row, column), 1) for row, column in zip(rows, columns))
            for lag in range(len(rows)):
                pairs = plus(*(times(v, w) for v, w in zip(columns, rows[lag:])))
                terms.append(times(mode_function(root, lag, self.time), pairs))
        return sheet.glossary.over_roots(space.factor, plus(*terms))


def _column_by_row(sheet: Sheet, basis: Basis, modal: Modal, inner: Transition, goal: Formula) -> None:
    """The product as a sum over the functions in its middle factor."""
    columns, i = column_names(basis), letter("i")
    unnamed = "" if columns else text(letter("V_i"), " for column ", i, " of ", modal.V, " and ")
    columns = columns or [Name(f"V_{j}", column(values)) for j, values in enumerate(zip(*basis.V), 1)]
    rows = [Name(f"l_{j}", Grid((values,))) for j, values in enumerate(basis.inverse, 1)]
    shares: dict[sp.Expr, list[Formula]] = {}
    for left, entries in zip(columns, inner.witness):
        for right, entry in zip(rows, entries):
            sign = -1 if entry.could_extract_minus_sign() and -entry in shares else 1
            if entry != 0:
                shares.setdefault(sign * entry, []).append(times(sign, left, right))
    sheet.say(
        "Write ", unnamed, letter("l_i"), " for row ", i, " of ", modal.inverse,
        ". Each function in ", inner, " multiplies columns by rows:",
    )  # fmt: skip
    terms = (times(function, plus(*products)) for function, products in shares.items())
    sheet.claim(goal, times(modal.V, inner, modal.inverse), plus(*terms))


def derive_block_transition(sheet: Sheet, basis: Basis, modal: Modal) -> Transition:
    """One step: e^{Jt} or Jᵏ, block by block."""
    time, blocks = sheet.time, basis.blocks
    rows = block_diagonal([block.transition(time) for block in blocks])
    name = Transition(modal.J, rows, time)
    with sheet.step("Powers of " if sheet.discrete else "Exponential of ", modal.J):
        sheet.say(listed(_block_rules(sheet, basis), " ", " "))
        if sheet.discrete:
            state_polar(sheet, [block.pole for block in blocks])
        if sheet.discrete and any(block.eigenvalue == 0 for block in blocks):
            sheet.say("A zero eigenvalue gives the unit impulse ", impulse_meaning(time), ".")
        cuts = basis.cuts if any(block.size > 1 for block in blocks) else ()
        values = [_with_envelope(block, time) for block in blocks]
        has_pairs = any(block.real for block in blocks)
        if len(blocks) == 1:
            sheet.claim(name, values[0])
        elif not cuts or len(rows) <= (_MAX_ORDER_WITH_PAIRS if has_pairs else _MAX_WRITTEN_ORDER):
            sheet.claim(name, Choice((Grid(rows, cuts, cuts), Diagonal(tuple(values)))))
        else:
            names = [_block_name(block, number, time) for number, block in enumerate(blocks, 1)]
            sheet.say("With the blocks of ", modal.J, " numbered in order,")
            sheet.claim(name, Diagonal(tuple(names)))
            sheet.together(map(claim, names, values))
    return name


def _block_name(block: Block, number: int, time: sp.Symbol) -> Transition:
    return Transition(Name(f"J_{number}", grid(block.matrix())), block.transition(time), time)


def _with_envelope(block: Block, time: sp.Symbol) -> Formula:
    """A block of e^{Jt} or Jᵏ, with the function that all its entries share in front."""
    rows = block.transition(time)
    if block.size == 1 or (is_discrete(time) and block.length > 1):
        return grid(rows)
    size = block.pole.polar[0] if is_discrete(time) else block.pole.real
    envelope = mode_function(size, 0, time)
    return times(envelope, Grid(tuple(tuple(entry / envelope for entry in row) for row in rows)))


def _block_rules(sheet: Sheet, basis: Basis) -> list[Phrase]:
    if all(block.size == 1 for block in basis.blocks):
        return ["A diagonal matrix is taken entry by entry."]
    rules: list[Phrase] = ["Each block is taken alone."] if len(basis.blocks) > 1 else []
    root, lag, time = sp.Dummy("lambda"), sp.Dummy("i"), sheet.time
    if any(block.length > 1 for block in basis.blocks):
        if sheet.discrete:
            function = times(sp.binomial(time, lag), root ** (time - lag))
        else:
            function = times(Quotient(time**lag, sp.factorial(lag)), sp.exp(root * time))
        rules.append(
            text("In a Jordan block, the entry ", lag, " places above the diagonal is ", function, ".")
        )
    if any(block.real and block.length > 1 for block in basis.blocks):
        a, b = letter("a"), letter("b")
        cell = Blocks(((a, b), (times(-1, b), a)))
        rules.append(text("For a pair, each such entry ", plus(a, times(sp.I, b)), " becomes ", cell, "."))
    elif any(block.real for block in basis.blocks):
        alpha, omega, rho, theta = map(letter, ("alpha", "omega", "rho", "theta"))
        if sheet.discrete:
            pair = text("of modulus ", rho, " and angle ", theta)
            size: Formula = Power(rho, time)
            angle = times(theta, time)
        else:
            pair = text("with ", claim(letter("lambda"), plus(alpha, times(sp.I, omega)), given=True))
            size, angle = Exponential(times(alpha, time)), times(omega, time)
        rules.append(text("A pair ", pair, " gives ", size, " times a rotation through ", angle, "."))
    return rules
