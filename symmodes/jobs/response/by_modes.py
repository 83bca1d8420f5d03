"""The response in the modal coordinates x = Vz, where each chain moves on its own."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import sympy as sp

from symmodes.algebra.expr.symbols import Alias, Rows, unaliased
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.modal.evaluation import substituted
from symmodes.jobs.response.integrals import Integrals, Source, functions_of
from symmodes.jobs.response.method import ResponseMethod
from symmodes.jobs.response.modal_rules import explain_chains, explain_convolutions
from symmodes.jobs.response.solution import Response
from symmodes.jobs.response.weights import (
    amplitude_and_phase,
    input_weights,
    modal_product,
    output_weights,
    with_decimal,
)
from symmodes.jobs.working.chains import general_names
from symmodes.jobs.working.eigenvalues import eigenvalue_formula, eigenvalue_name
from symmodes.jobs.working.modal_matrix import derive_basis, has_named_roots
from symmodes.spectral.basis import Basis, Block
from symmodes.spectral.chains import Chains
from symmodes.trace.display import at_any_root
from symmodes.trace.formulas import Formula, Grid, Name, Quotient
from symmodes.trace.recorder import claim, grid, letter, listed, plus, times
from symmodes.trace.sheet import Sheet

_ZERO = sp.S.Zero

Term = tuple[Formula, int, bool, int]
"""A weight, and the function that it multiplies: its order, whether it is a pair's sine, and the column."""


@dataclass(frozen=True, eq=False)
class _Strand:
    """One chain at one pole, or at any root of a named factor. Its coordinates are numbered from `first`."""

    block: Block
    source: Source
    first: int


class ByModes(ResponseMethod):
    def __init__(self, sheet: Sheet, response: Response) -> None:
        super().__init__(sheet, response)
        self.chains = Chains(response.spectrum)
        self.basis = Basis(self.chains, sheet.naming, real=True)
        self.is_modal = response.field.identity(response.A.height).to_rows() == self.basis.V
        """Whether the states are modal coordinates as they stand."""
        # z is the variable of discrete-time polynomials.
        self.letter = "xi" if sheet.discrete else "z"
        if self.is_modal:
            self.letter = "x"
        self.has_C = "C" in response.given.rows and self.needs_output
        self.needs_state = self.needs_state or not self.has_C

    @cached_property
    def strands(self) -> list[_Strand]:
        strands: list[_Strand] = []
        for block, start in zip(self.basis.blocks, (0, *self.basis.cuts)):
            if not block.pole.is_named or all(other.block.chain is not block.chain for other in strands):
                source = Source(block.chain.space.factor, None if block.pole.is_named else block.pole)
                strands.append(_Strand(block, source, start + 1))
        return strands

    def record(self) -> None:
        sheet = self.sheet
        modal = None if self.is_modal else derive_basis(sheet, self.basis)
        with sheet.step("Modal coordinates"):
            if modal is None:
                self._keep_coordinates()
            else:
                self._change_coordinates(modal.V, modal.inverse, modal.J)
        if self.needs_free:
            with sheet.step("Free response, mode by mode"):
                self._free()
        if self.needs_forced:
            with sheet.step("Forced response, mode by mode"):
                self._forced()
        self.finish()

    def _keep_coordinates(self) -> None:
        sheet, blocks = self.sheet, self.basis.blocks
        form = "in real Jordan form" if any(block.real for block in blocks) else "in Jordan form"
        if all(block.size == 1 for block in blocks):
            form = "diagonal"
        values = [
            claim(eigenvalue_name(pole), eigenvalue_formula(pole))
            for pole in dict.fromkeys(block.pole for block in blocks)
        ]
        sheet.say(
            self.response.names["A"], f" is {form} already, with ", listed(values),
            ", so the states are the modal coordinates.",
        )  # fmt: skip

    def _change_coordinates(self, V: Formula, inverse: Formula, J: Formula) -> None:
        sheet, response, names = self.sheet, self.response, self.names
        x, z, u, y = (
            letter(name, self.time if sheet.discrete else None) for name in ("x", self.letter, "u", "y")
        )
        following = letter(self.letter, self.time + 1) if sheet.discrete else letter("zdot")
        driven = [times(inverse, names["B"], u)] if response.input else []
        laws = [claim(following, plus(times(J, z), *driven), given=True)]
        if self.has_C:
            direct = [times(names["D"], u)] if response.input and response.D else []
            laws.append(claim(y, plus(times(names["C"], V, z), *direct), given=True))
        unit = "coordinate" if all(block.size == 1 for block in self.basis.blocks) else "block"
        sheet.say(
            "With ", claim(x, times(V, z), given=True), " we have ", listed(laws),
            f", so each {unit} moves on its own.",
        )  # fmt: skip
        if self.needs_free:
            sheet.say("The rows of ", inverse, " give the coordinates of the initial state:")
            sheet.add(modal_product(sheet, self.basis, response.x0, self.x0, "c"))
        if self.needs_forced:
            sheet.say("The rows of ", times(inverse, names["B"]), " weigh the input in each mode:")
            sheet.add(modal_product(sheet, self.basis, response.B, names["B"]))
        if self.has_C:
            rows = tuple(zip(*(x for block in self.basis.blocks for x in output_weights(block, response.C))))
            sheet.say("The columns of ", times(names["C"], V), " weigh each mode in the output:")
            sheet.claim(times(names["C"], V), *sheet.numbers(rows, ()))
        if has_named_roots(self.basis):
            root = letter("lambda")
            sheet.say(
                "One formula in ", root, " serves all the named roots of a factor. In it ",
                letter("l", sp.Dummy("lambda")), " is the row of the inverse of the complex modal matrix "
                "that goes with the column ", letter("v", sp.Dummy("lambda")), ".",
            )  # fmt: skip

    def _weights(self, strand: _Strand, matrix: Matrix, name: Formula) -> Sequence[Sequence[Formula]]:
        """A strand's rows of V⁻¹·matrix."""
        if strand.source.pole is not None:
            return input_weights(self.basis, strand.block, matrix)
        sheet, chain = self.sheet, strand.block.chain
        root, rows = sheet.naming.any_root(chain.space.factor), []
        slope = sheet.field.poly_to_sympy(chain.space.factor.derivative(), root)
        for vector, left in zip(self._vectors(strand), self.chains.left(chain)):
            row = Name(
                "l" + vector.label[1:], Quotient(Grid(at_any_root(left, root, left.height)), slope), root
            )
            columns = [name] if matrix.width == 1 else [
                Name(f"B_{j}", grid(x.to_rows())) for j, x in enumerate(matrix.columns(), 1)
            ]  # fmt: skip
            is_felt = (bool(x.transposed() @ left) for x in matrix.columns())
            rows.append([times(row, x) if felt else _ZERO for x, felt in zip(columns, is_felt)])
        return rows

    def _vectors(self, strand: _Strand) -> list[Name]:
        """v(λ) and the rest of a named strand's chain."""
        chains = self.chains.of(strand.block.chain.space)
        return general_names(self.sheet, chains)[chains.index(strand.block.chain)]

    def _terms(self, strand: _Strand, weights: Sequence[Sequence[Formula]]) -> Iterator[list[Term]]:
        """The entries of e^{Jt}·weights, a row at a time."""
        is_pair = strand.source.pole is not None and strand.block.real
        for i in range(len(weights)):
            terms: list[Term] = []
            for order, j in enumerate(range(i, len(weights), 2 if is_pair else 1)):
                terms += [(x, order, False, place) for place, x in enumerate(weights[j])]
                if is_pair:
                    turned = [-x for x in weights[j - 1]] if i % 2 else weights[j + 1]  # type: ignore[operator]
                    terms += [(x, order, True, place) for place, x in enumerate(turned)]
            yield [term for term in terms if term[0] != 0]

    def _coordinate(self, strand: _Strand, row: int, value: Formula, kind: str) -> Name:
        """It says which part it is of, where both are worked out."""
        is_general = strand.source.pole is None
        index = f"_lambda{self._vectors(strand)[row].label[1:]}" if is_general else f"_{strand.first + row}"
        is_split = self.response.x0 and self.response.input
        return Name(
            self.letter + index + (f"_{kind}" if is_split else ""), value, self.time, self.sheet.discrete
        )

    def _free(self) -> None:
        sheet, response, moving = self.sheet, self.response, {}
        sheet.explain("Each coordinate of the initial state is multiplied by the functions of its mode.")
        explain_chains(sheet, self.basis)
        for strand in self.strands:
            weights, claims = self._weights(strand, response.x0, self.x0), []
            polar = self._polar(strand, weights)
            for row, terms in enumerate(self._terms(strand, weights)):
                if terms:
                    value = plus(
                        *(times(x, self._function(strand, order, sine)) for x, order, sine, _ in terms)
                    )
                    moving[strand, row] = name = self._coordinate(strand, row, value, "free")
                    claims.append(claim(name, value, *polar[row : row + 1]))
            sheet.together(claims)
        self._note_still(moving, "free", "The initial state does not excite")
        self._collect("free", moving)

    def _function(self, strand: _Strand, order: int, is_sine: bool) -> sp.Expr:
        return substituted(functions_of(self.sheet, strand.source, order)[is_sine], self.time, self.elapsed)

    def _polar(self, strand: _Strand, weights: Sequence[Sequence[Formula]]) -> list[Formula]:
        """Records a simple pair's amplitude and phase, and gives its two coordinates as sinusoids."""
        sheet, pole = self.sheet, strand.source.pole
        parts = [row[0] for row in weights]
        if pole is None or not pole.pair or len(parts) > 2 or not any(parts):
            return []
        size, angle = amplitude_and_phase(parts[0], parts[1], "phi")
        amplitude, phase = Alias(f"m_{pole.number}", size), Alias(f"phi_{pole.number}", unaliased(angle))
        sheet.glossary.known.update((amplitude, phase))
        names = [Name(f"c_{strand.first + i}", part) for i, part in enumerate(parts)]
        if self.is_modal:
            start, discrete = self.response.start, sheet.discrete
            names = [Name("x" + name.label[1:], name.value, start, discrete) for name in names]
        laws = [claim(name, amplitude * wave(phase)) for name, wave in zip(names, (sp.sin, sp.cos))]
        sheet.say("A pair has an amplitude and a phase, with ", listed(laws), ":")
        sheet.together(claim(x, *with_decimal(x.meaning)) for x in (amplitude, phase))
        rate, frequency = pole.polar if sheet.discrete else (pole.real, pole.imag)
        envelope = rate**self.elapsed if sheet.discrete else sp.exp(rate * self.elapsed)
        return [
            times(amplitude, envelope, wave(frequency * self.elapsed + phase)) for wave in (sp.sin, sp.cos)
        ]

    def _forced(self) -> None:
        sheet, response, moving = self.sheet, self.response, {}
        is_shared = any(block.size > 1 for block in self.basis.blocks)
        integrals, claims = Integrals(sheet, response, names_all=is_shared), []
        explain_chains(sheet, self.basis)
        if response.input.rest:
            explain_convolutions(sheet, response, self.basis, self.has_C)
            integrals.terms(response.kernel)  # so that they are numbered as in the answer
        for strand in self.strands:
            for row, terms in enumerate(
                self._terms(strand, self._weights(strand, response.B, self.names["B"]))
            ):
                products = [
                    times(x, integrals.of(strand.source, order, sine, place))
                    for x, order, sine, place in terms
                    if place in integrals.places
                ]
                if products:
                    moving[strand, row] = name = self._coordinate(strand, row, plus(*products), "forced")
                    claims.append(claim(name, name.value))
        are_named = integrals.record("Convolve the functions of each mode with the input:")
        if claims:
            sheet.say(
                "From rest, the coordinates are these convolutions, times the input weights:"
                if are_named
                else "From rest, each coordinate convolves its mode with the weighted input:"
            )
        sheet.together(claims)
        self._note_still(moving, "forced", "The input does not reach")
        self._collect("forced", moving)

    def _note_still(self, moving: dict[tuple[_Strand, int], Name], kind: str, reason: str) -> None:
        still = [
            letter(self._coordinate(strand, row, _ZERO, kind).label)
            for strand in self.strands
            for row in range(strand.block.size if strand.source.pole else strand.block.length)
            if (strand, row) not in moving
        ]
        if still:
            verb = "stays" if len(still) == 1 else "stay"
            self.sheet.say(f"{reason} ", listed(still, " or "), f", which {verb} zero.")

    def _combination(self, moving: dict[tuple[_Strand, int], Name], is_output: bool) -> Formula:
        """Each coordinate times its column of V, or of CV."""
        terms = []
        for strand in self.strands:
            names = [(row, name) for (other, row), name in moving.items() if other is strand]
            if strand.source.pole is None and names:
                body = plus(*(times(self._vectors(strand)[row], name) for row, name in names))
                seen = times(self.names["C"], body) if is_output else body
                terms.append(self.sheet.glossary.over_roots(strand.source.factor, seen))
            elif names:
                columns = (
                    output_weights(strand.block, self.response.C) if is_output else strand.block.columns()
                )
                terms += [
                    times(grid(_column(columns[row])), name) for row, name in names if any(columns[row])
                ]
        return plus(*terms)

    def _collect(self, kind: str, moving: dict[tuple[_Strand, int], Name]) -> None:
        sheet = self.sheet
        if self.needs_state and self.is_modal:
            self.found(f"x_{kind}", is_sum=True)
        elif self.needs_state:
            sheet.say("The state is the sum of the columns of ", letter("V"), ", each times its coordinate:")
            self.found(f"x_{kind}", self._combination(moving, False), is_sum=True)
        if self.has_C:
            weights = letter("C") if self.is_modal else times(letter("C"), letter("V"))
            sheet.say("In the output, the weights are the columns of ", weights, ":")
        self.output(kind, self._combination(moving, True) if self.has_C else None)
        if self.has_C and sheet.is_new("hidden modes"):
            self._note_hidden()

    def _note_hidden(self) -> None:
        blocks, C = self.basis.blocks, self.response.C
        seen = [block.pole for block in blocks if any(C @ vector for vector in block.chain.vectors)]
        if hidden := [eigenvalue_name(x) for x in dict.fromkeys(x.pole for x in blocks) if x not in seen]:
            subject = "The mode of " if len(hidden) == 1 else "The modes of "
            verb = "has" if len(hidden) == 1 else "have"
            self.sheet.say(
                subject, listed(hidden), f" {verb} no weight there, and cannot show in the output."
            )


def _column(entries: Sequence[sp.Expr]) -> Rows:
    return tuple((entry,) for entry in entries)
