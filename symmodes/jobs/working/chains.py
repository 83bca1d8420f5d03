"""The steps from the eigenvalues to their eigenvectors and chains."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp

from symmodes.algebra.linear.matrices import Matrix
from symmodes.jobs.working.chain_table import (
    PencilAtRoot,
    derive_table,
    eigenvalue_subject,
    raised,
    short_name,
)
from symmodes.jobs.working.eigenvalues import (
    MAX_SHOWN_ORDER,
    eigenvalue_formula,
    eigenvalue_name,
    matrix_name,
    pencil,
)
from symmodes.jobs.working.row_reduction import is_worth_reducing, reduce_rows
from symmodes.spectral.basis import Basis, Block
from symmodes.spectral.chains import Chain
from symmodes.spectral.spectrum import Eigenspace, Spectrum
from symmodes.trace.display import at_any_root
from symmodes.trace.formulas import Formula, Grid, Identity, Name
from symmodes.trace.glossary import has_long_number
from symmodes.trace.recorder import Phrase, claim, column, counted, letter, minus, plus, text, times
from symmodes.trace.sheet import LARGE, Sheet
from symmodes.trace.steps import Claim, Text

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


def derive_chains(sheet: Sheet, basis: Basis) -> None:
    """A step for the simple eigenvalues' eigenvectors, and one for each repeated eigenvalue."""
    spectrum, names = basis.chains.spectrum, vector_names(basis)
    simple = [space for space in spectrum.spaces if space.algebraic == 1]
    for space in spectrum.spaces:
        if space.algebraic > 1:
            _repeated(sheet, basis, space, names)
        elif space is simple[0] and spectrum.order <= LARGE:
            is_one = len(simple) == 1 and space.degree == 1
            with sheet.step(*_simple_title(sheet, spectrum, simple)):
                root = short_name(sheet.naming.poles(space.factor)[0]) if is_one else _LAMBDA
                equation = claim(times(pencil(spectrum, root), letter("v")), 0, given=True)
                sheet.say(*(["Solve "] if is_one else ["For each ", _LAMBDA, ", solve "]), equation, ".")
                for member in simple:
                    _simple(sheet, basis, member, names)


def _simple_title(sheet: Sheet, spectrum: Spectrum, simple: Sequence[Eigenspace]) -> list[Phrase]:
    if len(simple) == 1 and simple[0].degree == 1:
        (pole,) = sheet.naming.poles(simple[0].factor)
        return ["Eigenvector for ", claim(eigenvalue_name(pole), eigenvalue_formula(pole))]
    return [
        "Eigenvectors" if len(simple) == len(spectrum.spaces) else "Eigenvectors of the simple eigenvalues"
    ]


def _blocks(basis: Basis, space: Eigenspace) -> list[Block]:
    return [block for block in basis.blocks if block.chain.space is space]


def _simple(sheet: Sheet, basis: Basis, space: Eigenspace, names: dict[Block, list[Name]]) -> None:
    spectrum, blocks = basis.chains.spectrum, _blocks(basis, space)
    if space.degree > 2:
        _for_any_root(sheet, basis, space)
        return
    root, (vector,) = PencilAtRoot(spectrum, space, blocks[0].pole), names[blocks[0]]
    whole, reduced = root.grid(root.matrix), root.grid(root.matrix.echelon.reduced)
    if sheet.is_heavy((*whole.rows, *reduced.rows)) or spectrum.order > MAX_SHOWN_ORDER:
        sheet.together([claim(times(root.name, vector), 0), sheet.valued(vector)])
    else:
        is_said_below = reduced == whole or is_worth_reducing(root.matrix)
        relation = [] if is_said_below else ["~", reduced]
        sheet.together([claim(root.name, whole, *relation), claim(vector, vector.value)])
        reduce_rows(sheet, root.name, root.matrix, root.spell)
    _other_root(sheet, blocks, names)


def _other_root(sheet: Sheet, blocks: Sequence[Block], names: dict[Block, list[Name]]) -> None:
    """The second root of a quadratic needs no work of its own."""
    others = [block for block in blocks if block.lower or block.pole is not blocks[0].pole]
    if not others:
        return
    if others[0].lower:
        sheet.say("The conjugate eigenvalue has the conjugate ", _vectors(others), ":")
    else:
        value = eigenvalue_name(others[0].pole)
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


def _repeated(sheet: Sheet, basis: Basis, space: Eigenspace, names: dict[Block, list[Name]]) -> None:
    spectrum, blocks = basis.chains.spectrum, _blocks(basis, space)
    with sheet.step("Chains for ", eigenvalue_subject(sheet, space)):
        derive_table(sheet, spectrum, space)
        if spectrum.order > LARGE:
            return
        if space.degree > 2:
            _for_any_root(sheet, basis, space)
            return
        first = [block for block in blocks if block.pole is blocks[0].pole and not block.lower]
        symbol = short_name(first[0].pole)
        for length in sorted({block.length for block in first}, reverse=True):
            chains = [names[block] for block in first if block.length == length]
            sheet.say(_choice(pencil(spectrum, symbol), length, len(chains), length == space.index))
            claims = [_chain_claims(sheet, chain, _lowering(spectrum, symbol)) for chain in chains]
            for group in claims if length > 1 else [[one for (one,) in claims]]:
                sheet.together(group)
        _other_root(sheet, blocks, names)


def _choice(name: Formula, length: int, count: int, is_longest: bool) -> Text:
    if length == 1:
        more = f"{counted(count, 'more eigenvector')}, independent of the others"
        what = counted(count, "independent eigenvector") if is_longest else more
        return text("From the kernel of ", name, f", take {what}.")
    subject = (
        f"The chain of length {length} starts" if count == 1 else f"Each chain of length {length} starts"
    )
    fresh = "" if is_longest and count == 1 else ", and it must end in a new, independent eigenvector"
    return text(
        f"{subject} from a vector that ",
        raised(name, length),
        " sends to zero and ",
        raised(name, length - 1),
        f" does not{fresh}.",
    )
