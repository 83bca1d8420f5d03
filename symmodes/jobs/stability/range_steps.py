"""The steps to the stability of the free motions, for all parameter values at once. `modes` shares them."""

from __future__ import annotations

import sympy as sp

from symmodes.algebra.expr import symbols
from symmodes.jobs.deciding.wording import (
    beyond_of,
    boundary_of,
    eigenvalues_in_words,
    inside_of,
    placed_poles,
    roots_in_words,
    state_rounded,
    verdict_in_words,
    where_cell,
)
from symmodes.jobs.stability.tables import derive_test
from symmodes.jobs.working.determinant import diagonal_blocks
from symmodes.jobs.working.eigenvalues import derive_determinant, pencil, state_eigenvalues
from symmodes.spectral.regions.plain import rounded_intervals
from symmodes.spectral.spectrum import Eigenspace
from symmodes.spectral.stability.boundary import root_sides
from symmodes.spectral.stability.margins import is_constant
from symmodes.spectral.stability.ranges import Ranges
from symmodes.trace.display import factored
from symmodes.trace.formulas import Apply, Grid
from symmodes.trace.glossary import has_long_number
from symmodes.trace.recorder import claim, counted, letter, listed, minus, text
from symmodes.trace.sheet import LARGE, Sheet
from symmodes.trace.steps import Table, Text

_MAX_EDGES = 6
_MAX_TABLE_DEGREE = 8
_MAX_TABLE_DEGREE_IN_LETTERS = 6
_MAX_JURY_DEGREE_IN_LETTERS = 4


def derive_polynomial(sheet: Sheet, ranges: Ranges) -> None:
    with sheet.step("Characteristic polynomial"):
        order = ranges.spectrum.order
        if order > LARGE and not sheet.exact:
            factors = counted(len(ranges.spectrum.factors), "distinct irreducible factor")
            sheet.say(f"The matrix has order {order}, so this is a summary. Its polynomial has {factors}.")
        else:
            if ranges.spectrum.spaces[0].degree == order > 2:
                sheet.glossary.adopt(ranges.spectrum.characteristic, "P")
            derive_determinant(sheet, ranges.spectrum)


def derive_ranges(sheet: Sheet, ranges: Ranges, with_boundary: bool = True) -> None:
    """The characteristic polynomial, its test and, `with_boundary`, what happens where that just fails."""
    if ranges.origin:
        _derive_by_origin(sheet, ranges.origin, with_boundary)
        return
    derive_polynomial(sheet, ranges)
    if sheet.field.parameters:
        _derive_in_letters(sheet, ranges)
        if with_boundary and not ranges.asymptotic.is_always:
            _derive_boundary(sheet, ranges)
    elif ranges.spectrum.order > LARGE:
        _summarise(sheet, ranges)
    else:
        _derive_in_numbers(sheet, ranges, with_boundary)


def _derive_by_origin(sheet: Sheet, origin: Ranges, with_boundary: bool) -> None:
    continuous = Sheet(origin.spectrum.field, symbols.t, symbols.s, sheet.exact)
    derive_ranges(continuous, origin, with_boundary)
    with sheet.step("Stability of the continuous system"):
        sheet.say(
            "Sampling takes the left half-plane into the unit circle and keeps the chains, so the system is "
            "as stable as the one from which it was sampled. In this step, the matrix is that system's:"
        )
        sheet.show("A", origin.spectrum.matrix)
        sheet.add(*continuous.take())


def _test_title(sheet: Sheet) -> str:
    return "Jury's test" if sheet.discrete else "The Routh–Hurwitz test"


def _derive_in_letters(sheet: Sheet, ranges: Ranges) -> None:
    field, factors = ranges.real.field, [factor for factor, _ in ranges.real.factors]
    most = _MAX_JURY_DEGREE_IN_LETTERS if sheet.discrete else _MAX_TABLE_DEGREE_IN_LETTERS
    is_linear = all(factor.degree() == 1 or is_constant(field, factor) for factor in factors)
    with sheet.step("Where the eigenvalues lie" if is_linear else _test_title(sheet)):
        if ranges.real is not ranges.spectrum:
            sheet.say("A complex polynomial is tested times its conjugate, whose roots are just as stable.")
        stable = field.poly([1])
        for factor in factors:
            shown = field.poly_to_sympy(factor, sheet.variable)
            if is_constant(field, factor) and not ranges.where_stable(factor).is_never:
                stable *= factor
            elif is_constant(field, factor):
                sheet.say("The factor ", shown, f" has a root that is not {inside_of(sheet.discrete)}.")
            elif factor.degree() > most:
                sheet.say(f"The table of the factor of degree {factor.degree()} is too long to print.")
            else:
                derive_test(sheet, field, factor)
        if 0 < stable.degree() <= LARGE:
            verb = "lies" if stable.degree() == 1 else "lie"
            roots = roots_in_words(sheet, field, stable)
            sheet.say("Whatever the parameters are, ", roots, f" {verb} {inside_of(sheet.discrete)}.")
        sheet.say(verdict_in_words(ranges.asymptotic, "asymptotically stable", "So the system"))
        state_rounded(sheet, ranges.asymptotic)


def _derive_boundary(sheet: Sheet, ranges: Ranges) -> None:
    edges, boundary = ranges.edges.results, boundary_of(sheet.discrete)
    with sheet.step(f"Eigenvalues on {boundary}"):
        if not edges and not ranges.edges.gaps:
            sheet.say(
                f"Wherever it is not asymptotically stable, an eigenvalue lies {beyond_of(sheet.discrete)}."
            )
            return
        sheet.say(
            f"With none {beyond_of(sheet.discrete)}, the system is marginally stable if each eigenvalue on "
            f"{boundary} has as many eigenvectors as its multiplicity, and unstable if one has fewer."
        )
        is_known = (
            edges and ranges.real is ranges.spectrum and not any(edge.has_crossing for _, edge in edges)
        )
        if len(edges) > _MAX_EDGES or not is_known or ranges.spectrum.order > _MAX_TABLE_DEGREE:
            sheet.say(verdict_in_words(ranges.marginal, "marginally stable", "So it"))
            return
        rows = []
        for stratum, edge in edges:
            roots = roots_in_words(sheet, stratum.field, edge.poly)
            factors = factored(stratum.field, stratum.spectrum.factors, sheet.variable)
            rows.append(
                (
                    where_cell(edge.region),
                    text(factors),
                    roots,
                    text("unstable" if edge.has_chain else "marginal"),
                )
            )
        sheet.add(
            Table(
                (text("where"), text(letter("P", sheet.variable)), text(f"on {boundary}"), text("verdict")),
                tuple(rows),
            )
        )


def _has_table(sheet: Sheet, ranges: Ranges) -> bool:
    """Whether a person would sooner fill in a table than look for the roots."""
    spectrum = ranges.spectrum
    if not sheet.field.is_real or not 2 < spectrum.order <= _MAX_TABLE_DEGREE:
        return False
    coefficients = list(map(sheet.field.to_sympy, spectrum.characteristic.coeffs()))
    is_short = all(x.is_Rational for x in coefficients) and not has_long_number(coefficients, True)
    return is_short and max(map(len, diagonal_blocks(spectrum.matrix))) > 2


def _derive_in_numbers(sheet: Sheet, ranges: Ranges, with_boundary: bool) -> None:
    spectrum = ranges.spectrum
    if _has_table(sheet, ranges):
        with sheet.step(_test_title(sheet)):
            derive_test(sheet, sheet.field, spectrum.characteristic)
            sheet.say(verdict_in_words(ranges.asymptotic, "asymptotically stable", "So the system"))
        if ranges.asymptotic.is_always or not with_boundary:
            return
    with sheet.step("Where the eigenvalues lie"):
        state_eigenvalues(sheet, spectrum)
        placed = placed_poles(sheet, spectrum, spectrum.factors)
        if ranges.asymptotic.is_always:
            sheet.say(f"Every eigenvalue lies {inside_of(sheet.discrete)}, so the system is {ranges.word}.")
            return
        if all(side <= 0 for _, _, side in placed):
            for space in spectrum.spaces:
                if space.algebraic > 1 and any(
                    x.factor == space.factor and not side for x, _, side in placed
                ):
                    _count_eigenvectors(sheet, ranges, space)
        sheet.say(blame(sheet, ranges), f" So the system is {ranges.word}.")


def _count_eigenvectors(sheet: Sheet, ranges: Ranges, space: Eigenspace) -> None:
    spectrum, field = ranges.spectrum, sheet.field
    if space.degree == 1:
        value = field.to_sympy(-space.factor[0])
        subject, matrix = text("The eigenvectors of ", value), pencil(spectrum, value)
    else:
        factor = field.poly_to_sympy(space.factor, sheet.variable)
        subject = text("The eigenvectors of the roots of ", factor, ", which span its kernel at A,")
        matrix = Grid(space.powers[0].to_rows())
    count = claim(minus(spectrum.order, Apply("rank", matrix)), space.geometric * space.degree)
    sheet.say(subject, " number ", count, f", against a multiplicity of {space.algebraic * space.degree}.")


def blame(sheet: Sheet, ranges: Ranges) -> Text:
    """A sentence on the eigenvalues that keep a system in numbers from being asymptotically stable."""
    placed = placed_poles(sheet, ranges.spectrum, ranges.spectrum.factors)
    if beyond := [(space, pole) for space, pole, side in placed if side > 0]:
        return text("The ", eigenvalues_in_words(beyond, ("lies", "lie")), f" {beyond_of(sheet.discrete)}.")
    edge = [(space, pole) for space, pole, side in placed if side == 0]
    chained = [(space, pole) for space, pole in edge if space.index > 1]
    where = text(
        "The ", eigenvalues_in_words(chained or edge, ("lies", "lie")), f" on {boundary_of(sheet.discrete)}"
    )
    if chained:
        return text(where, ", with too few eigenvectors.")
    is_repeated = any(space.algebraic > 1 for space, _ in edge)
    return text(where, ", with enough eigenvectors." if is_repeated else ".")


def _summarise(sheet: Sheet, ranges: Ranges) -> None:
    sides = [
        side
        for factor, count in ranges.spectrum.factors
        for side in root_sides(sheet.field, factor, sheet.discrete) * count
    ]
    with sheet.step(_test_title(sheet)):
        sheet.say(
            f"It is carried out exactly on each factor. Of the eigenvalues, {sides.count(-1)} lie "
            f"{inside_of(sheet.discrete)}, {sides.count(0)} on {boundary_of(sheet.discrete)}, and "
            f"{sides.count(1)} {beyond_of(sheet.discrete)}."
        )
        if max(sides) == 0:
            amount = "too few" if ranges.word == "unstable" else "enough"
            sheet.say(f"Those on {boundary_of(sheet.discrete)} have {amount} eigenvectors.")
        sheet.say(f"So the system is {ranges.word}.")


def state_ranges(sheet: Sheet, ranges: Ranges) -> None:
    """Where the system is asymptotically stable, marginally stable and unstable."""
    if ranges.word is not None:
        sheet.say(f"The system is {ranges.word}.")
        return
    if ranges.asymptotic.is_never:
        sheet.say("The system is never asymptotically stable.")
    else:
        sheet.say(verdict_in_words(ranges.asymptotic, "asymptotically stable"))
    if not ranges.marginal.is_never:
        sheet.say(verdict_in_words(ranges.marginal, "marginally stable", "It"))
    if not ranges.bounded.is_always and not ranges.bounded.gaps:
        sheet.say("Otherwise it is unstable.")
    stable = ranges.asymptotic
    if not stable.boolean.has(sp.CRootOf) and (intervals := rounded_intervals(stable.region)) is not None:
        bounds = sorted(intervals.atoms(sp.Float))
        sheet.say("The bound is about " if len(bounds) == 1 else "The bounds are about ", listed(bounds), ".")
