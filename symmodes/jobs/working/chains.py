"""The steps from the eigenvalues to their eigenvectors and chains."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp

from symmodes.algebra.linear.matrices import Matrix
from symmodes.jobs.working.chain_table import (
    PencilAtRoot,
    derive_table,
    eigenvalue_subject,
    needs_table,
)
from symmodes.jobs.working.eigenvalues import eigenvalue_equation, matrix_name, pencil
from symmodes.jobs.working.kernels import (
    eigenvector_choice,
    is_written_out,
    show_powers,
    solve_simple,
    top_choice,
    unknowns_meaning,
)
from symmodes.spectral.basis import Basis, Block
from symmodes.spectral.chains import Chain
from symmodes.spectral.spectrum import Eigenspace, Spectrum
from symmodes.trace.display import at_any_root
from symmodes.trace.formulas import Formula, Grid, Identity, Name
from symmodes.trace.glossary import has_long_number
from symmodes.trace.recorder import claim, column, letter, minus, plus, text, times
from symmodes.trace.sheet import LARGE, Sheet
from symmodes.trace.steps import Claim

_LAMBDA = letter("lambda")


def vector_names(basis: Basis) -> dict[Block, list[Name]]:
    """v₁, v₂, … in the order of V. A real block's names are those of its complex vectors."""
    names, count = {}, 0
    for block in basis.blocks:
        vectors = enumerate(block.chain.vectors, count + 1)
        names[block] = [Name(f"v_{number}", column(block.vector(vector))) for number, vector in vectors]
        count += block.length
    return names


def _lowering(spectrum: Spectrum, root: Formula) -> Formula:
    """A − λI."""
    name, identity = matrix_name(spectrum), Identity(spectrum.order)
    if isinstance(root, sp.Expr) and root.is_Rational:
        return name if root == 0 else plus(name, times(-root, identity))
    return minus(name, times(root, identity))


def derive_chains(sheet: Sheet, basis: Basis, eigenvectors_only: bool = False) -> None:
    """A step for the simple eigenvalues' eigenvectors, and one for each repeated eigenvalue."""
    spectrum, names = basis.chains.spectrum, vector_names(basis)
    simple = [space for space in spectrum.spaces if space.algebraic == 1]
    for space in spectrum.spaces:
        if space.algebraic > 1:
            _repeated(sheet, basis, space, names, eigenvectors_only)
        elif space is simple[0] and spectrum.order <= LARGE:
            _all_simple(sheet, basis, simple, names)


def _all_simple(
    sheet: Sheet, basis: Basis, simple: Sequence[Eigenspace], names: dict[Block, list[Name]]
) -> None:
    spectrum, v = basis.chains.spectrum, letter("v")
    roots = {x: PencilAtRoot(spectrum, x, _blocks(basis, x)[0].pole) for x in simple if x.degree <= 2}
    has_equations = any(is_written_out(sheet, root) and all(root.matrix.columns()) for root in roots.values())
    unknown = text(" for ", v, " ", unknowns_meaning(sheet, spectrum.order)) if has_equations else text()
    if len(simple) == 1 and simple[0].degree == 1:
        (root,) = roots.values()
        title = text("Eigenvector for ", eigenvalue_equation(sheet, root.pole))
        task = text("Solve ", claim(times(root.name, v), 0, given=True))
    else:
        are_all = len(simple) == len(spectrum.spaces)
        title = text("Eigenvectors" if are_all else "Eigenvectors of the simple eigenvalues")
        equation = claim(times(pencil(spectrum, _LAMBDA), v), 0, given=True)
        task = text("For each ", _LAMBDA, ", solve ", equation)
    with sheet.step(title):
        sheet.say(task, unknown, ".")
        for space in simple:
            if space in roots:
                blocks = _blocks(basis, space)
                solve_simple(sheet, roots[space], names[blocks[0]][0])
                _other_root(sheet, blocks, names)
            else:
                _for_any_root(sheet, basis, space)


def _blocks(basis: Basis, space: Eigenspace) -> list[Block]:
    return [block for block in basis.blocks if block.chain.space is space]


def _other_root(sheet: Sheet, blocks: Sequence[Block], names: dict[Block, list[Name]]) -> None:
    """The second root of a quadratic needs no work of its own."""
    others = [block for block in blocks if block.lower or block.pole is not blocks[0].pole]
    if not others:
        return
    if others[0].lower:
        sheet.say("The conjugate eigenvalue has the conjugate ", _vectors(others), ":")
    else:
        value = eigenvalue_equation(sheet, others[0].pole)
        sheet.say("Changing the sign of the square root gives the ", _vectors(others), " for ", value, ":")
    sheet.together(sheet.valued(name) for block in others for name in names[block])


def _vectors(blocks: Sequence[Block]) -> str:
    return "eigenvector" if len(blocks) == blocks[0].length == 1 else "vectors"


def general_names(sheet: Sheet, chains: Sequence[Chain], stem: str = "v") -> list[list[Name]]:
    """v(λ), or a(λ), b(λ), … with subscripts: each chain's vectors as polynomials in any root."""
    root, names = sheet.naming.any_root(chains[0].space.factor), []
    is_single = len(chains) == len(chains[0].vectors) == 1
    for number, chain in enumerate(chains, 1):
        prefix = f"{stem}_{number}_" if len(chains) > 1 else f"{stem}_"
        labels = [stem if is_single else f"{prefix}{order + 1}" for order in range(len(chain.vectors))]
        names.append([Name(x, Grid(at_any_root(v, root)), root) for x, v in zip(labels, chain.vectors)])
    return names


def is_legible(sheet: Sheet, vectors: Sequence[Matrix]) -> bool:
    """Whether vectors of polynomials in a root are short enough to write out."""
    entries = (sheet.field.to_sympy(x) for vector in vectors for x in vector.entries)
    return sheet.exact or (vectors[0].width <= 6 and not has_long_number(entries))


def _for_any_root(sheet: Sheet, basis: Basis, space: Eigenspace) -> None:
    """Past degree 2, one calculation with polynomials in λ serves all the roots."""
    spectrum, chains = basis.chains.spectrum, basis.chains.of(space)
    root, factor = sheet.naming.any_root(space.factor), sheet.glossary.polynomial_name(space.factor)
    if root.meaning not in sheet.glossary.known:
        sheet.add(sheet.glossary.polynomial(space.factor))
    vanishing = claim(Name(factor.label, sheet.field.poly_to_sympy(space.factor, root), root), 0)
    sheet.say(
        "One calculation serves every root of ",
        factor,
        ", if we use ",
        vanishing,
        " to lower the powers of ",
        root,
        ".",
    )
    names = general_names(sheet, chains)
    if is_legible(sheet, [vector for chain in chains for vector in chain.vectors]):
        for chain in names:
            sheet.together(_chain_claims(sheet, chain, _lowering(spectrum, root), rounded=False))
    else:
        sheet.say(
            "The entries of the vectors are long polynomials in ",
            root,
            "; ",
            letter("V"),
            " shows their values.",
        )
    sheet.together(claim(times(pencil(spectrum, root), chain[0]), 0) for chain in names)


def _chain_claims(
    sheet: Sheet, chain: Sequence[Name], lowering: Formula, rounded: bool = True
) -> list[Claim]:
    """From the top vector down."""

    def stated(name: Name, *middle: Formula) -> Claim:
        return sheet.valued(name, *middle) if rounded else claim(name, *middle, name.value)

    lower = zip(chain[-2::-1], chain[:0:-1])
    return [stated(chain[-1]), *(stated(v, times(lowering, u)) for v, u in lower)]


def _repeated(
    sheet: Sheet, basis: Basis, space: Eigenspace, names: dict[Block, list[Name]], eigenvectors_only: bool
) -> None:
    spectrum, blocks = basis.chains.spectrum, _blocks(basis, space)
    title = "Chains for " if space.index > 1 and not eigenvectors_only else "Eigenvectors for "
    with sheet.step(title, eigenvalue_subject(sheet, space)):
        derive_table(sheet, spectrum, space)
        if spectrum.order > LARGE:
            return
        if space.degree > 2:
            _for_any_root(sheet, basis, space)
            return
        root = PencilAtRoot(spectrum, space, blocks[0].pole)
        own = [block for block in blocks if block.pole is root.pole and not block.lower]
        if eigenvectors_only:
            eigenvectors = [names[block][0] for block in own]
            sheet.say(eigenvector_choice(sheet, root, eigenvectors, is_alone=True))
            sheet.together(map(sheet.valued, eigenvectors))
            _other_root(sheet, blocks, {block: names[block][:1] for block in blocks})
            return
        if not needs_table(sheet, space):
            show_powers(sheet, root, space.index)
        for length in sorted({block.length for block in own}, reverse=True):
            chains = [names[block] for block in own if block.length == length]
            tops = [chain[-1] for chain in chains]
            if length == 1:
                sheet.say(eigenvector_choice(sheet, root, tops, is_alone=space.index == 1))
                sheet.together(map(sheet.valued, tops))
                continue
            is_alone = length == space.index and len(chains) == 1
            sheet.say(top_choice(sheet, root, length, tops, is_alone))
            for chain in chains:
                sheet.together(_chain_claims(sheet, chain, _lowering(spectrum, root.symbol)))
        _other_root(sheet, blocks, names)
