"""e^{At} and A^k by complex diagonalisation, made real by Euler's formula."""

from __future__ import annotations

import sympy as sp

from symmodes.algebra.expr import build
from symmodes.algebra.expr.symbols import Rows
from symmodes.algebra.modal.expressions import mode_function, mode_functions
from symmodes.algebra.modal.poles import Pole
from symmodes.jobs.transition.by_jordan import ByJordan
from symmodes.jobs.working.eigenvalues import eigenvalue_symbol, state_polar
from symmodes.jobs.working.letters import free_letter
from symmodes.jobs.working.modal_matrix import Modal, column_names, derive_basis, has_named_roots
from symmodes.spectral.basis import Basis, Block, block_diagonal
from symmodes.trace.defined import Transition
from symmodes.trace.formulas import Apply, Formula, Grid, Name
from symmodes.trace.recorder import letter, plus, times
from symmodes.trace.sheet import Sheet


class ByComplex(ByJordan):
    def record(self, sheet: Sheet, goal: Formula) -> None:
        basis = Basis(self.chains, sheet.naming, real=False)
        has_pairs = any(block.pole.pair for block in basis.blocks)
        if has_named_roots(basis) or not has_pairs:
            super().record(sheet, goal)
            with sheet.step("Euler's formula"):
                if has_pairs:
                    sheet.say(
                        "The two roots of a pair give conjugate terms. Euler's formula turns their sum into "
                        "a cosine and a sine."
                    )
                elif sheet.field.is_real:
                    sheet.say("No eigenvalue is complex, so the result is real as it stands.")
            return
        modal = derive_basis(sheet, basis)
        inner = self._complex_transition(sheet, basis, modal)
        shares = self._multiply_out(sheet, basis, modal, inner, goal)
        self._make_real(sheet, shares, goal)

    def _mode(self, sheet: Sheet, pole: Pole, lag: int, lower: bool = False) -> sp.Expr:
        root = pole.at(pole.extension.root.coordinates, lower)
        if pole.pair and not (pole.real.is_Integer and pole.imag.is_Integer):
            root = eigenvalue_symbol(sheet, pole, lower)
        return mode_function(root, lag, self.time)

    def _block_rows(self, sheet: Sheet, block: Block) -> Rows:
        bands = [self._mode(sheet, block.pole, lag, block.lower) for lag in range(block.length)]
        return tuple((sp.S.Zero,) * i + tuple(bands[: block.length - i]) for i in range(block.length))

    def _complex_transition(self, sheet: Sheet, basis: Basis, modal: Modal) -> Transition:
        rows = block_diagonal([self._block_rows(sheet, block) for block in basis.blocks])
        inner = Transition(modal.J, rows, self.time)
        with sheet.step("Powers of " if sheet.discrete else "Exponential of ", modal.J):
            is_diagonal = all(block.length == 1 for block in basis.blocks)
            sheet.say(
                "A diagonal matrix is taken entry by entry." if is_diagonal else "Each block is taken alone."
            )
            sheet.claim(inner, Grid(rows))
        return inner

    def _multiply_out(
        self, sheet: Sheet, basis: Basis, modal: Modal, inner: Transition, goal: Formula
    ) -> list[tuple[Pole, int, Name]]:
        """It gives each mode's matrix, with its pole and its lag. A pair has that of its upper root."""
        stem, order = free_letter(sheet, "Z", "M", "Gamma"), self.spectrum.order
        columns = column_names(basis)
        if not columns:
            columns = [
                Name(f"v_{j}", Grid(tuple((x,) for x in line))) for j, line in enumerate(zip(*basis.V), 1)
            ]
        rows = [Name(f"l_{j}", Grid((line,))) for j, line in enumerate(basis.inverse, 1)]
        owners = [(block, place) for block in basis.blocks for place in range(block.length)]
        shares: list[tuple[Pole, int, Name]] = []
        terms, claims = [], []
        for part in self.result.parts:
            for pole in sheet.naming.poles(part.factor):
                for lag, coordinates in enumerate(part.divided()):
                    label = f"{len(shares) + 1}"
                    for lower in pole.sides:
                        value = build.reshaped([pole.at(row, lower) for row in coordinates.rows], order)
                        name = Name(f"{stem}bar_{label}" if lower else f"{stem}_{label}", Grid(value))
                        terms.append(times(self._mode(sheet, pole, lag, lower), name))
                        if lower:
                            continue
                        products = [
                            times(columns[i], rows[i + lag])
                            for i, (block, place) in enumerate(owners)
                            if block.pole is pole and not block.lower and place + lag < block.length
                        ]
                        shares.append((pole, lag, name))
                        claims.append(sheet.valued(name, plus(*products)))
        with sheet.step("Back to the original coordinates"):
            sheet.claim(goal, times(modal.V, inner, modal.inverse), plus(*terms))
            sheet.say(
                "A bar is the conjugate. With ",
                letter("l_i"),
                " for row ",
                letter("i"),
                " of ",
                modal.inverse,
                ",",
            )
            sheet.together(claims)
        return shares

    def _make_real(self, sheet: Sheet, shares: list[tuple[Pole, int, Name]], goal: Formula) -> None:
        pairs = list(dict.fromkeys(pole for pole, _, _ in shares if pole.pair))
        terms: list[Formula] = []
        with sheet.step("Euler's formula"):
            if sheet.discrete:
                state_polar(sheet, pairs)
            for pole in pairs:
                cosine, sine = mode_functions(pole, 0, self.time)
                sheet.claim(self._mode(sheet, pole, 0), plus(cosine, times(sp.I, sine)))
            for pole, lag, name in shares:
                cosine, sine = mode_functions(pole, lag, self.time)
                if pole.pair:
                    terms += [times(2, cosine, Apply("re", name)), times(-2, sine, Apply("im", name))]
                else:
                    terms.append(times(cosine, name))
            sheet.say(
                "A term and its conjugate add up to twice the real part, so the imaginary parts cancel:"
            )
            sheet.claim(goal, plus(*terms))
