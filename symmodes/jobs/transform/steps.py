"""The steps of a change of coordinates, and the statement of the system that results."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import sympy as sp

from symmodes.algebra.expr.symbols import Rows
from symmodes.jobs.system_solution import SystemSolution
from symmodes.jobs.transform.change import Change, modal_rows
from symmodes.jobs.working.eigenvalues import multiplicity_table
from symmodes.jobs.working.modal_matrix import derive_basis, has_named_roots, jordan_links
from symmodes.jobs.working.shapes import is_diagonal
from symmodes.jobs.working.summaries import summarise_structure
from symmodes.spectral.basis import Basis
from symmodes.trace.display import rounded
from symmodes.trace.formulas import Apply, Formula, Grid, Identity, Name, Power, Quotient
from symmodes.trace.glossary import has_long_number
from symmodes.trace.recorder import claim, letter, listed, minus, named, plus, text, times
from symmodes.trace.sheet import LARGE, Links, Sheet
from symmodes.trace.steps import Claim, Text

TOO_LARGE = "The matrices are too large to print. Ask for them with --exact or as JSON."
_MAX_ADJUGATE_ORDER = 3
_MAX_COMPARED_ORDER = 4


def is_summary(sheet: Sheet, system: SystemSolution) -> bool:
    return system.A.height > LARGE and not sheet.exact


def barred(rows: Mapping[str, Rows]) -> dict[str, Name]:
    return {label: Name(f"{label}bar", Grid(rows[label])) for label in "ABC"}


def new_state(system: SystemSolution) -> str:
    """z, unless the user's model has a variable of that name."""
    labels = system.given.labels
    taken = {label[0] for label in (*labels.states, *labels.inputs, *labels.outputs)}
    return next((stem for stem in "zwv" if stem not in taken), "xi")


def _substitution(system: SystemSolution, P: Formula) -> Claim:
    return claim(letter("x"), times(P, letter(new_state(system))), given=True)


def _output(system: SystemSolution, P: Formula) -> Formula:
    return times(system.names["C"], P) if "C" in system.given.rows else P


def shown_parts(sheet: Sheet, system: SystemSolution) -> list[str]:
    """Those of A, B and C that are wanted. A system with no input has no B, unless it is asked for."""
    return [x for x in "ABC" if sheet.wants(x) and (x != "B" or system.has_input or sheet.is_asked("B"))]


def derive_change(sheet: Sheet, change: Change) -> None:
    if sheet.wants("A", "B"):
        _derive_inverse(sheet, change)
    with sheet.step("The new matrices"):
        derive_products(sheet, change)
        if sheet.wants("A") and change.P.height > 1 and is_diagonal(change.A):
            sheet.say("As ", letter("Abar"), " is diagonal, the state equations are decoupled.")
    if not sheet.ask:
        _derive_invariants(sheet, change)


def _derive_inverse(sheet: Sheet, change: Change) -> None:
    P, order = named("P", change.P), change.P.height
    with sheet.step("Inverse of ", P):
        determinant = sheet.field.to_sympy(change.P.det())
        value = [] if has_long_number([determinant]) else [determinant]
        sheet.say(claim(Apply("det", P), *value, "≠", 0), ", so ", P, " is invertible.")
        if is_summary(sheet, change.system):
            return
        inverse = sheet.numbers(change.inverse)
        rule: list[Formula] = []
        if 1 < order <= _MAX_ADJUGATE_ORDER:
            rule.append(Quotient(Apply("adj", P), Apply("det", P)))
        if rule and value and determinant != 1 and isinstance(inverse[-1], Grid):
            adjugate = Grid((change.inverse * change.P.det()).to_rows())
            if determinant.is_Rational:
                rule.append(times(1 / determinant, adjugate))
            else:
                rule.append(times(Quotient(sp.S.One, determinant), adjugate))
                inverse = ()
        sheet.claim(Power(P, -1), *rule, *inverse)
        if order <= _MAX_ADJUGATE_ORDER and not sheet.is_heavy(change.inverse.to_rows()):
            _state_coordinates(sheet, change)


def _state_coordinates(sheet: Sheet, change: Change) -> None:
    """z = P⁻¹x, entry by entry, in the user's names for the states."""
    labels = change.system.given.labels.states or [f"x_{i + 1}" for i in range(change.P.height)]
    stem = new_state(change.system)
    # Each state stands for the row that picks it out of x, so that these equations are checked too.
    picks = [Grid((row,)) for row in sheet.field.identity(change.P.height).to_rows()]
    states, inverse = list(map(Name, labels, picks)), Power(named("P", change.P), -1)
    claims = []
    for number, (pick, row) in enumerate(zip(picks, change.inverse.to_rows()), 1):
        terms = [times(weight, state) for weight, state in zip(row, states) if weight != 0]
        claims.append(claim(Name(f"{stem}_{number}", times(pick, inverse)), plus(*terms)))
    law = claim(letter(stem), times(Power(letter("P"), -1), letter("x")), given=True)
    sheet.say("So the new states ", law, " are ", listed(claims), ".")


def _derive_invariants(sheet: Sheet, change: Change) -> None:
    system, s = change.system, sheet.variable
    direct = [letter("D")] if system.D else []
    transfer = ["the transfer matrix"] if system.has_input else []
    with sheet.step("What stays the same"):
        if system.A.height <= _MAX_COMPARED_ORDER and not sheet.is_heavy(change.rows["A"]):
            unit = times(s, Identity(system.A.height))
            new, old = (Apply("det", minus(unit, x)) for x in (barred(change.rows)["A"], system.names["A"]))
            sheet.claim(new, old, *sheet.glossary.polynomial_links(system.spectrum.characteristic))
        sheet.say("The change keeps ", listed([*direct, "the eigenvalues", "the modes", *transfer]), ".")


def derive_products(
    sheet: Sheet, change: Change, links: Mapping[str, Links] | None = None, parts: Sequence[str] = ()
) -> None:
    """P⁻¹AP, P⁻¹B and CP: those that are wanted, or these `parts`. `links` says how to show them."""
    system, P = change.system, named("P", change.P)
    inverse, old, new = Power(P, -1), system.names, barred(change.rows)
    formulas = {"A": times(inverse, old["A"], P), "B": times(inverse, old["B"]), "C": _output(system, P)}
    products = {label: formulas[label] for label in parts or shown_parts(sheet, system)}
    if not products:
        return
    substitution = _substitution(system, P)
    sheet.say("Put ", substitution, " into the equations, and multiply the first by ", inverse, ".")
    if is_summary(sheet, system):
        sheet.together(claim(new[label], product) for label, product in products.items())
        return
    links = links or {label: sheet.numbers(change.rows[label]) for label in products}
    if "A" in products:
        half = sheet.numbers(system.A @ change.P)
        middle = [times(inverse, *half)] if len(half) == 1 and change.P.height > 1 else []
        sheet.claim(new["A"], products.pop("A"), *middle, *links["A"])
    sheet.together(claim(new[label], product, *links[label]) for label, product in products.items())


def derive_modal(sheet: Sheet, system: SystemSolution, basis: Basis) -> None:
    if system.A.height > LARGE:
        summarise_structure(sheet, system.spectrum)
        with sheet.step("The new matrices"):
            V = letter("V")
            sheet.say("The chains are the columns of ", V, ", and ", _substitution(system, V), ".")
        return
    modal, rows = derive_basis(sheet, basis), modal_rows(system, basis)
    new = barred(rows)
    parts = shown_parts(sheet, system)
    if not parts:
        return
    with sheet.step("The new matrices"):
        opening = text("With ", _substitution(system, modal.V), " the state matrix is ")
        sheet.say(opening, claim(new["A"], modal.J), "." if parts == ["A"] else ", and")
        claims = []
        if "C" in parts:
            claims.append(claim(new["C"], _output(system, modal.V), *sheet.numbers(rows["C"])))
        if "B" in parts:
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
    laws = equations(
        sheet, system, {label: name.label for label, name in new.items()}, new_state(system), sheet.discrete
    )
    opening = text("With ", _substitution(system, letter(basis)), " the system is ", laws)
    if is_summary(sheet, system):
        sheet.say(opening, ". ", TOO_LARGE)
        return
    if sheet.ask:
        sheet.say("In the coordinates ", _substitution(system, letter(basis)), ",")
    else:
        sheet.say(opening, ", where")
    names = {**({"P": Name(basis, Grid(P))} if P else {}), **new, "D": system.names["D"]}
    values = {**rows, "P": P or ()}
    parts = shown_parts(sheet, system)
    if sheet.is_asked("D") or (system.D and not sheet.ask):
        parts.append("D")
    # The matrices of a form that is not unique mean nothing without their basis.
    if P and (sheet.wants("P") or (links and sheet.is_asked("B", "C"))):
        parts.insert(0, "P")
    claims = []
    for label in parts:
        cuts = () if label == "P" else None
        claims.append(claim(names[label], *((links or {}).get(label) or sheet.numbers(values[label], cuts))))
    sheet.together(claims)


def state_modal(sheet: Sheet, system: SystemSolution, basis: Basis) -> None:
    if is_summary(sheet, system):
        sheet.say("The new state matrix has one block for each chain, of the chain's length.")
        sheet.add(multiplicity_table(sheet, system.spectrum))
        sheet.say(TOO_LARGE)
    else:
        state_system(
            sheet, system, modal_rows(system, basis), basis.V, {"A": jordan_links(basis, sheet)}, "V"
        )
