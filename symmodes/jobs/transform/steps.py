"""The steps of a change of coordinates, and the statement of the system that results."""

from __future__ import annotations

from collections.abc import Mapping

import sympy as sp

from symmodes.algebra.expr.symbols import Rows
from symmodes.jobs.system_solution import SystemSolution
from symmodes.jobs.transform.change import Change, modal_rows
from symmodes.jobs.transition.by_series import is_diagonal
from symmodes.jobs.working.eigenvalues import multiplicity_table
from symmodes.jobs.working.modal_matrix import derive_basis, has_named_roots, jordan_links
from symmodes.jobs.working.summaries import summarise_structure
from symmodes.spectral.basis import Basis
from symmodes.trace.display import rounded
from symmodes.trace.formulas import Apply, Formula, Grid, Name, Power, Quotient
from symmodes.trace.glossary import has_long_number
from symmodes.trace.recorder import claim, letter, listed, named, plus, text, times
from symmodes.trace.sheet import LARGE, Links, Sheet
from symmodes.trace.steps import Claim, Text

TOO_LARGE = "The matrices are too large to print. Ask for them with --exact or as JSON."
_MAX_ADJUGATE_ORDER = 3


def is_summary(sheet: Sheet, system: SystemSolution) -> bool:
    return system.A.height > LARGE and not sheet.exact


def barred(rows: Mapping[str, Rows]) -> dict[str, Name]:
    return {label: Name(f"{label}bar", Grid(rows[label])) for label in "ABC"}


def identities(system: SystemSolution, P: Rows, rows: Mapping[str, Rows]) -> list[Claim]:
    """What the new matrices must satisfy, with no inverse in it."""
    name, old, new = Name("P", Grid(P)), system.names, barred(rows)
    return [
        claim(times(name, new["A"]), times(old["A"], name)),
        claim(times(name, new["B"]), old["B"]),
        claim(new["C"], times(old["C"], name)),
    ]


def _substitution(P: Formula) -> Claim:
    return claim(letter("x"), times(P, letter("z")), given=True)


def _output(system: SystemSolution, P: Formula) -> Formula:
    return times(system.names["C"], P) if "C" in system.given.rows else P


def derive_change(sheet: Sheet, change: Change) -> None:
    P, order = named("P", change.P), change.P.height
    with sheet.step("Inverse of ", P):
        determinant = sheet.field.to_sympy(change.P.det())
        value = [] if has_long_number([determinant]) else [determinant]
        sheet.say(claim(Apply("det", P), *value, "≠", 0), ", so ", P, " is invertible.")
        if not is_summary(sheet, change.system):
            inverse = sheet.numbers(change.inverse)
            rule: list[Formula] = []
            if 1 < order <= _MAX_ADJUGATE_ORDER:
                rule.append(Quotient(Apply("adj", P), Apply("det", P)))
            if rule and value and determinant != 1 and isinstance(inverse[-1], Grid):
                adjugate = Grid((change.inverse * change.P.det()).to_rows())
                rule.append(
                    times(
                        1 / determinant if determinant.is_Rational else Quotient(sp.S.One, determinant),
                        adjugate,
                    )
                )
                inverse = inverse if determinant.is_Rational else ()
            sheet.claim(Power(P, -1), *rule, *inverse)
    with sheet.step("The new matrices"):
        derive_products(sheet, change)
        if change.P.height > 1 and is_diagonal(change.inverse @ change.system.A @ change.P):
            sheet.say("As ", letter("Abar"), " is diagonal, the state equations are decoupled.")
        direct = [letter("D")] if change.system.D else []
        transfer = ["the transfer matrix"] if change.system.has_input else []
        sheet.say("The change keeps ", listed([*direct, "the eigenvalues", *transfer]), ".")


def derive_products(sheet: Sheet, change: Change, links: Mapping[str, Links] | None = None) -> None:
    """P⁻¹AP, P⁻¹B and CP. `links` says how to show them."""
    system, P = change.system, named("P", change.P)
    inverse, old, new = Power(P, -1), system.names, barred(change.rows)
    sheet.say("Put ", _substitution(P), " into the equations, and multiply the first by ", inverse, ".")
    products = {
        "A": times(inverse, old["A"], P),
        **({"B": times(inverse, old["B"])} if system.has_input else {}),
        "C": _output(system, P),
    }
    if is_summary(sheet, system):
        sheet.together(claim(new[label], product) for label, product in products.items())
        return
    links = links or {label: sheet.numbers(change.rows[label]) for label in products}
    half = sheet.numbers(system.A @ change.P)
    middle = [times(inverse, *half)] if len(half) == 1 and change.P.height > 1 else []
    sheet.claim(new["A"], products.pop("A"), *middle, *links["A"])
    sheet.together(claim(new[label], product, *links[label]) for label, product in products.items())


def derive_modal(sheet: Sheet, system: SystemSolution, basis: Basis) -> None:
    if system.A.height > LARGE:
        summarise_structure(sheet, system.spectrum)
        with sheet.step("The new matrices"):
            sheet.say(
                "The chains are the columns of ", letter("V"), ", and ", _substitution(letter("V")), "."
            )
        return
    modal, rows = derive_basis(sheet, basis), modal_rows(system, basis)
    new = barred(rows)
    with sheet.step("The new matrices"):
        sheet.say("With ", _substitution(modal.V), " the state matrix is ", claim(new["A"], modal.J), ", and")
        claims = [claim(new["C"], _output(system, modal.V), *sheet.numbers(rows["C"]))]
        if system.has_input:
            product, links = times(modal.inverse, system.names["B"]), sheet.numbers(rows["B"])
            if not has_named_roots(basis):
                claims.insert(0, claim(new["B"], product, *links))
            elif not sheet.field.parameters:  # the inverse of a V with named roots is known in decimals
                claims.insert(0, claim(Name("Bbar", product), product, "≈", Grid(rounded(rows["B"]))))
            else:
                sheet.say(
                    "Solve ", claim(times(modal.V, new["B"]), system.names["B"]), " for ", new["B"], "."
                )
                claims.insert(0, claim(new["B"], *links))
        sheet.together(claims)


def equations(
    sheet: Sheet, system: SystemSolution, labels: Mapping[str, str], state: str, discrete: bool
) -> Text:
    """The state and output equations, with these labels for A, B and C."""
    step = sheet.time if discrete else None
    x, u, y = (letter(name, step) for name in (state, "u", "y"))
    following = letter(f"{state}dot") if step is None else letter(state, step + 1)
    driven = [times(letter(labels["B"]), u)] if system.has_input else []
    direct = [times(letter("D"), u)] if system.D else []
    first = claim(following, plus(times(letter(labels["A"]), x), *driven), given=True)
    return listed([first, claim(y, plus(times(letter(labels["C"]), x), *direct), given=True)], ", ")


def state_system(
    sheet: Sheet, system: SystemSolution, rows: Mapping[str, Rows], P: Rows | None = None,
    links: Mapping[str, Links] | None = None, basis: str = "P",
) -> None:  # fmt: skip
    """The system in z, with P, called `basis`, where that was not given.

    `links` are for matrices shown in their own way.
    """
    new = barred(rows)
    laws = equations(sheet, system, {label: name.label for label, name in new.items()}, "z", sheet.discrete)
    opening = text("With ", _substitution(letter(basis)), " the system is ", laws)
    if is_summary(sheet, system):
        sheet.say(opening, ". ", TOO_LARGE)
        return
    sheet.say(opening, ", where")
    names = {**({"P": Name(basis, Grid(P))} if P else {}), **new, "D": system.names["D"]}
    values = {**rows, "P": P or ()}
    wanted = {"B": system.has_input, "D": bool(system.D)}
    sheet.together(
        claim(name, *((links or {}).get(label) or sheet.numbers(values[label], () if label == "P" else None)))
        for label, name in names.items()
        if wanted.get(label, True)
    )


def state_modal(sheet: Sheet, system: SystemSolution, basis: Basis) -> None:
    if is_summary(sheet, system):
        sheet.say("The new state matrix has one block for each chain, of the chain's length.")
        sheet.add(multiplicity_table(sheet, system.spectrum))
        sheet.say(TOO_LARGE)
    else:
        state_system(sheet, system, modal_rows(system, basis), basis.V, {"A": jordan_links(basis)}, "V")
