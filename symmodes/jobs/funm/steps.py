"""The ways to f(A)."""

from __future__ import annotations

from itertools import product
from math import factorial

import sympy as sp

from symmodes.algebra.expr import build, symbols
from symmodes.algebra.expr.symbols import Rows, entries_of
from symmodes.algebra.modal.poles import Pole
from symmodes.jobs.funm.by_division import derive_by_division, suits_division
from symmodes.jobs.funm.solution import MatrixFunction
from symmodes.jobs.funm.writer import Writer
from symmodes.jobs.working.chain_table import derive_indices
from symmodes.jobs.working.eigenvalues import (
    derive_eigenvalues,
    derive_minimal,
    matrix_name,
    pencil,
    poles_of,
)
from symmodes.jobs.working.letters import free_letter
from symmodes.jobs.working.modal_matrix import derive_basis, has_named_roots, is_identity
from symmodes.jobs.working.summaries import summarise_structure
from symmodes.jobs.working.vandermonde import Equation, Vandermonde, invert_equations, state_equations
from symmodes.spectral.basis import Basis, Block
from symmodes.trace.display import is_long
from symmodes.trace.formulas import (
    Apply,
    Blocks,
    Diagonal,
    Formula,
    Grid,
    Identity,
    Name,
    Power,
    Quotient,
)
from symmodes.trace.recorder import Phrase, claim, letter, minus, plus, times
from symmodes.trace.sheet import LARGE, Sheet


def derive(sheet: Sheet, solution: MatrixFunction) -> None:
    if not sheet.wants("value"):
        derive_eigenvalues(sheet, solution.spectrum)
        return
    if solution.spectrum.order > LARGE and solution.way != "entrywise":
        summarise_structure(sheet, solution.spectrum)
        return
    if sheet.is_asked("eigenvalues") and solution.way in ("entrywise", "products"):
        derive_eigenvalues(sheet, solution.spectrum)
    if (
        solution.way in ("sylvester", "components")
        and not sheet.is_asked("eigenvalues")
        and suits_division(solution)
    ):
        derive_by_division(Writer(sheet, solution))
        return
    ways = {
        "entrywise": _entrywise,
        "products": _by_products,
        "sylvester": _by_sylvester,
        "jordan": _by_jordan,
        "components": _by_components,
    }
    ways[solution.way](Writer(sheet, solution))


def _entrywise(writer: Writer) -> None:
    sheet, spectrum = writer.sheet, writer.spectrum
    poles = [sheet.naming.poles(sheet.field.poly([-entry, 1]))[0] for entry in spectrum.matrix.diagonal()]
    values = tuple(Name("f", writer.solution.value(pole, 0).even, pole.value) for pole in poles)
    with sheet.step("Entry by entry" if spectrum.order > 1 else "One state"):
        if spectrum.order > 1:
            sheet.say("A function of a diagonal matrix is that function of each entry on the diagonal.")
        sheet.claim(writer.goal, Diagonal(values) if spectrum.order > 1 else values[0])


def _by_products(writer: Writer) -> None:
    sheet, matrix, function = writer.sheet, writer.spectrum.matrix, writer.function
    coefficients = sp.Poly(function.expr, function.variable).all_coeffs()[::-1]
    names = [
        Identity(matrix.height),
        *(Power(matrix_name(writer.spectrum), i) for i in range(1, len(coefficients))),
    ]
    with sheet.step("Multiply out"):
        power, claims = matrix, []
        for name in names[2:]:
            power = power @ matrix
            claims.append(claim(name, *sheet.numbers(power, ())))
        sheet.together(claims)
        terms = [
            times(coefficient, name) for coefficient, name in zip(coefficients, names) if coefficient != 0
        ]
        sheet.claim(writer.goal, plus(*reversed(terms)))


def _by_sylvester(writer: Writer) -> None:
    sheet, spectrum, solution = writer.sheet, writer.spectrum, writer.solution
    system = Vandermonde(spectrum, is_minimal=True)
    derive_eigenvalues(sheet, spectrum)
    derive_indices(sheet, spectrum)
    if system.size < spectrum.order:
        derive_minimal(sheet, spectrum)
    writer.state_values()
    form = system.coefficients(symbols.t)
    values = entries_of(solution.applied(form, sheet.naming))
    unknowns = list(map(Name, system.labels(sheet), values))
    equations: list[Equation] = []
    for space, pole in poles_of(sheet, spectrum):
        for order in range(space.index):
            equations += zip(system.rows_at(space, pole, order), _right_sides(writer, pole, order))
    with sheet.step("The Vandermonde system"):
        matrix = matrix_name(spectrum)
        reason: list[Phrase] = ["By the Cayley–Hamilton theorem, "]
        if system.size < spectrum.order:
            reason = ["As ", matrix, " satisfies its minimal polynomial, "]
        sheet.say(
            *reason, writer.goal, " is a polynomial in ", matrix, f" of degree at most {system.size - 1}:"
        )
        sheet.claim(writer.goal, system.combination(unknowns))
        sheet.say(*_rules(writer))
        state_equations(sheet, unknowns, equations)
    with sheet.step("Solve for the coefficients"):
        invert_equations(sheet, unknowns, equations)
        claims = []
        for i, (name, value) in enumerate(zip(unknowns, values)):
            in_powers = writer.by_eigenvalue(form.entry(i)) if writer.is_heavy(((value,),)) else None
            claims.append(claim(name, in_powers) if in_powers else claim(name, *writer.links(((value,),))))
        sheet.together(claims)
    with sheet.step("Sum the terms"):
        system.show_powers(sheet)
        if system.size == 2 and not sheet.is_heavy(spectrum.matrix.to_rows()):
            sheet.claim(writer.goal, plus(*map(times, unknowns, system.powers)))
        else:
            sheet.say("Multiply each power by its coefficient, and add.")


def _right_sides(writer: Writer, pole: Pole, order: int) -> list[Formula]:
    """The values themselves where they are short, and otherwise their names."""
    value, name = writer.solution.value(pole, order), writer.value_name(pole, order)
    if not writer.is_heavy(((value.even, value.odd),)):
        return [value.even, value.odd]
    if not pole.pair:
        return [name]
    other = writer.value_name(pole, order, lower=True)
    if value.even.has(sp.I) or value.odd.has(sp.I):
        return [Quotient(plus(name, other), sp.Integer(2)), Quotient(minus(name, other), 2 * sp.I)]
    return [Apply("re", name), Apply("im", name)]


def _rules(writer: Writer) -> list[Phrase]:
    rules: list[Phrase] = ["At each eigenvalue the same polynomial equals ", letter("f")]
    if any(space.index > 1 for space in writer.spectrum.spaces):
        rules.append(", and along a chain their derivatives agree too")
    rules.append(".")
    values = [writer.solution.value(x, 0) for _, x in poles_of(writer.sheet, writer.spectrum) if x.pair]
    if any(value.even.has(sp.I) or value.odd.has(sp.I) for value in values):
        rules += [" For a complex pair, take half the sum of its two equations, and their difference over "]
        rules += [2 * sp.I, "."]
    elif values:
        rules.append(" A complex pair gives two equations: the real and the imaginary part.")
    return rules


def _block_rows(writer: Writer, block: Block) -> Rows:
    """f of a block of J, with f⁽ⁱ⁾(λ)/i! on the diagonal i places above the main one."""
    step = block.size // block.length
    rows = [[sp.S.Zero] * block.size for _ in range(block.size)]
    for order in range(block.length):
        if block.real:
            value = writer.solution.value(block.pole, order)
            cell = [[value.even, value.odd], [-value.odd, value.even]]
        else:
            cell = [[writer.value_name(block.pole, order, block.lower).value]]
        for place, i, j in product(range(block.length - order), range(step), range(step)):
            rows[place * step + i][(place + order) * step + j] = cell[i][j] / factorial(order)
    return tuple(map(tuple, rows))


def _by_jordan(writer: Writer) -> None:
    sheet, chains = writer.sheet, writer.solution.chains
    basis = Basis(chains, sheet.naming, real=True)
    if has_named_roots(basis):
        basis = Basis(chains, sheet.naming, real=False)
    modal = derive_basis(sheet, basis)
    writer.state_values()
    rows = build.block_diagonal([_block_rows(writer, block) for block in basis.blocks])
    inner = Name("f", Grid(rows), sp.Symbol(modal.J.label))
    with sheet.step("The function of the Jordan form"):
        sheet.say(*_block_rules(basis))
        has_cuts = len(basis.blocks) > 1 and any(block.size > 1 for block in basis.blocks)
        sheet.claim(inner, *sheet.numbers(rows, basis.cuts if has_cuts else ()))
    if is_identity(basis):
        with sheet.step("The result"):
            sheet.say("As ", claim(modal.V, Identity(len(rows))), ", ", claim(writer.goal, inner), ".")
        return
    with sheet.step("Back to the original coordinates"):
        whole = times(modal.V, inner, modal.inverse)
        if has_named_roots(basis):  # V⁻¹ is known in decimals only
            sheet.claim(Name("f", whole, sp.Symbol("A")), whole, "≈", writer.decimals(writer.rows))
        else:
            sheet.claim(writer.goal, whole)


def _block_rules(basis: Basis) -> list[Phrase]:
    if all(block.size == 1 for block in basis.blocks):
        return ["A diagonal matrix is taken entry by entry."]
    root, lag, a, b = letter("lambda"), sp.Dummy("i"), letter("a"), letter("b")
    rules: list[Phrase] = ["A block has ", letter("f", sp.Dummy("lambda")), " on its diagonal."]
    if any(block.length > 1 for block in basis.blocks):
        rules += [" The entry ", lag, " places above it is derivative ", lag, " at ", root, ", over "]
        rules += [sp.factorial(lag), "."]
    if any(block.real for block in basis.blocks):
        rules += [" For a pair, values ", a, " ± ", times(sp.I, b), " become the real form "]
        rules += [Blocks(((a, b), (times(-1, b), a))), "."]
    return rules


def _by_components(writer: Writer) -> None:
    """Sylvester's formula, in which one matrix of polynomials in λ serves all the named roots of a factor."""
    sheet, spectrum, solution = writer.sheet, writer.spectrum, writer.solution
    derive_eigenvalues(sheet, spectrum)
    derive_indices(sheet, spectrum)
    writer.state_values()
    stem, terms, identity = free_letter(sheet, "Z", "M", "Gamma"), [], []
    with sheet.step("Sylvester's formula"):
        resolvent = Power(pencil(spectrum, sheet.variable), -1)
        root = letter("lambda")
        residue = Quotient(Apply("adj", pencil(spectrum, root)), letter("P'", sp.Dummy("lambda")))
        sheet.say(
            "Each value of ", letter("f"), " multiplies a matrix from the partial fractions of ", resolvent,
            ". At a simple eigenvalue that matrix is ", residue, ".",
        )  # fmt: skip
        if any(pole.pair and not pole.is_named for _, pole in poles_of(sheet, spectrum)):
            sheet.say("A pair in closed form has two real matrices, for the two parts of its value.")
        count = 0
        for part in solution.components.parts:
            if sheet.naming.is_named(part.factor):
                any_root, names = sheet.naming.any_root(part.factor), []
                for matrix in writer.family_matrices(part):
                    count += 1
                    names.append(Name(f"{stem}_{count}", matrix, any_root))
                    if sheet.exact or not is_long(part):
                        sheet.claim(names[-1], matrix)
                lowering = minus(matrix_name(spectrum), times(any_root, Identity(spectrum.order)))
                sheet.together(claim(times(lowering, x), y) for x, y in zip(names, [*names[1:], 0]))
                terms.append(writer.family_sum(part, list(names)))
                identity.append(sheet.glossary.over_roots(part.factor, names[0]))
                continue
            for share in solution.shares(part, sheet.naming):
                count += 1
                name = sheet.show(f"{stem}_{count}", build.reshaped(share.entries, spectrum.order))
                terms.append(times(_right_sides(writer, share.pole, share.order)[share.is_odd], name))
                if share.order == 0 and not share.is_odd:
                    identity.append(name)
        sheet.say("As a check, ", claim(plus(*identity), Identity(spectrum.order)), ". Then")
        total = plus(*terms)
        links = ("≈", writer.decimals(writer.rows)) if solution.is_constant else ()
        sheet.claim(Name("f", total, sp.Symbol("A")), total, *links)
