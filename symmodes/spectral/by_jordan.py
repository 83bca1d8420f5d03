"""e^{At} = V e^{Jt} V⁻¹ and A^k = V J^k V⁻¹."""

from __future__ import annotations

from functools import cached_property

import sympy as sp

from symmodes.algebra.expressions import mode_function
from symmodes.algebra.modal_sums import ModalSum
from symmodes.algebra.symbols import entries_of, is_discrete
from symmodes.spectral.basis import Basis, Block, block_diagonal
from symmodes.spectral.basis_steps import Modal, derive_basis, has_named_roots
from symmodes.spectral.chain_steps import general_names, is_legible
from symmodes.spectral.chains import Chains
from symmodes.spectral.method import Method
from symmodes.spectral.spectrum import Eigenspace
from symmodes.trace.defined import Transition
from symmodes.trace.display import at_any_root, scaled
from symmodes.trace.formulas import Apply, Choice, Diagonal, Formula, Grid, Name, Product, Quotient
from symmodes.trace.glossary import has_long_number
from symmodes.trace.recorder import Phrase, claim, grid, letter, plus, times
from symmodes.trace.sheet import Sheet

_MAX_WRITTEN_ORDER = 4
_MAX_ORDER_WITH_PAIRS = 3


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
        with sheet.step("Back to the original coordinates"):
            if has_named_roots(basis):
                self._root_by_root(sheet, goal, times(modal.V, inner, modal.inverse))
                return
            written = self._written(basis, inner)
            sheet.claim(goal, times(modal.V, inner, modal.inverse), *written)
            if not written:
                sheet.say("Multiply out, and collect the terms of each mode.")

    def _written(self, basis: Basis, inner: Transition) -> list[Formula]:
        """The three matrices side by side, where they are narrow enough to be read so."""
        entries = entries_of(basis.V, basis.inverse)
        is_plain = all(entry.is_Rational for entry in entries) and not has_long_number(entries)
        if not is_plain or self.spectrum.order > _MAX_WRITTEN_ORDER:
            return []
        inverse = scaled(basis.inverse)
        *fraction, last = inverse.factors if isinstance(inverse, Product) else (inverse,)
        return [times(*fraction, Grid(basis.V), Grid(inner.witness), last)]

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


def derive_block_transition(sheet: Sheet, basis: Basis, modal: Modal) -> Transition:
    """One step: e^{Jt} or Jᵏ, block by block."""
    time, blocks = sheet.time, basis.blocks
    rows = block_diagonal([block.transition(time) for block in blocks])
    name = Transition(modal.J, rows, time)
    with sheet.step("Powers of " if sheet.discrete else "Exponential of ", modal.J):
        sheet.say(*_block_rules(sheet, basis))
        if sheet.discrete and any(block.eigenvalue == 0 for block in blocks):
            sheet.say(
                "The powers of a zero eigenvalue are unit impulses, which makes this right from step 0."
            )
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
    rules: list[Phrase] = ["Each block is taken alone."]
    if any(block.length > 1 for block in basis.blocks):
        root, lag, time = sp.Dummy("lambda"), sp.Dummy("i"), sheet.time
        if sheet.discrete:
            function = times(sp.binomial(time, lag), root ** (time - lag))
        else:
            function = times(Quotient(time**lag, sp.factorial(lag)), sp.exp(root * time))
        rules += [" A chain has ", function, " on the diagonal ", lag, " places above the main one."]
    if any(block.real for block in basis.blocks):
        size = "a power of its modulus" if sheet.discrete else "an exponential"
        rules.append(f" A complex pair gives {size} times a rotation.")
    return rules
