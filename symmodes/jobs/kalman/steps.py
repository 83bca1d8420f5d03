"""The derivation and the answer of a Kalman decomposition."""

from __future__ import annotations

from itertools import accumulate
from typing import TYPE_CHECKING

from symmodes.algebra.expr.symbols import entries_of, parameters_of
from symmodes.algebra.linear.matrices import Matrix
from symmodes.jobs.transform.steps import TOO_LARGE, derive_products, is_summary, state_system
from symmodes.jobs.working.row_reduction import reduce_rows
from symmodes.trace.formulas import Apply, Blocks, Formula, Grid, Identity, Name, Power
from symmodes.trace.glossary import has_long_number
from symmodes.trace.recorder import claim, letter, listed, minus, named, text, times
from symmodes.trace.sheet import LARGE, Links, Sheet
from symmodes.trace.steps import Claim, Table, Text

if TYPE_CHECKING:
    from symmodes.jobs.kalman.solution import Kalman
    from symmodes.spectral.krylov import Krylov

_KINDS = (
    "reachable, unobservable",
    "reachable, observable",
    "unreachable, unobservable",
    "unreachable, observable",
)


_MINIMAL_PARTS = ("A_m", "B_m", "C_m", "D_m")


def derive_kalman(sheet: Sheet, kalman: Kalman) -> None:
    if kalman.needs_basis or sheet.is_asked("reachable"):
        _reachable(sheet, kalman)
    if kalman.needs_basis or sheet.is_asked("unobservable"):
        _unobservable(sheet, kalman)
    if not kalman.needs_basis or _is_minimal(kalman):
        return
    _basis(sheet, kalman)
    wants_minimal = sheet.wants(*_MINIMAL_PARTS)
    if wants_minimal or sheet.wants(*"ABC"):
        _four_blocks(sheet, kalman, "ABC" if wants_minimal else "")
    if wants_minimal:
        _minimal_part(sheet, kalman)


def derive_minimal_part(sheet: Sheet, kalman: Kalman) -> None:
    """Every step to the minimal realisation, whatever was asked."""
    _reachable(sheet, kalman)
    _unobservable(sheet, kalman)
    if _is_minimal(kalman):
        with sheet.step("Minimal realisation"):
            sheet.say("The system is reachable and observable, so it is minimal already.")
        return
    _basis(sheet, kalman)
    _four_blocks(sheet, kalman, "ABC")
    _minimal_part(sheet, kalman)


def _four_blocks(sheet: Sheet, kalman: Kalman, parts: str) -> None:
    with sheet.step("Four-block form"):
        if sheet.field.identity(kalman.A.height) == kalman.change.P:
            sheet.say("The states are in this order already, so the matrices stay as they are.")
        else:
            derive_products(sheet, kalman.change, _ruled(sheet, kalman), parts)
        sheet.explain(
            "The zero blocks show that neither the input nor a reachable part drives an unreachable one, "
            "and that no unobservable part acts on the output or on an observable one."
        )


def _minimal_part(sheet: Sheet, kalman: Kalman) -> None:
    with sheet.step("Minimal realisation"):
        sheet.explain(
            "Only the reachable, observable part joins the input to the output, "
            "so dropping the rest leaves the transfer matrix as it was."
        )
        if kalman.sizes.reachable_observable and kalman.A.height <= LARGE:
            old, new = kalman.names, _minimal_names(kalman)
            blocks = listed([letter(f"{x}bar") for x in "ABC"])
            sheet.say("With ", listed(list(new.values())), " for its blocks of ", blocks, ",")
            sheet.claim(_strictly_proper(sheet, old), _strictly_proper(sheet, new))


def _strictly_proper(sheet: Sheet, names: dict[str, Name]) -> Formula:
    A = names["A"]
    assert isinstance(A.value, Grid)
    shifted = minus(times(sheet.frequency, Identity(len(A.value.rows))), A)
    return times(names["C"], Power(shifted, -1), names["B"])


def _is_minimal(kalman: Kalman) -> bool:
    return kalman.sizes.reachable_observable == kalman.A.height


def _minimal_names(kalman: Kalman) -> dict[str, Name]:
    return {label: named(f"{label}_m", kalman.minimal[label]) for label in "ABC"}


def _powers(kalman: Kalman, krylov: Krylov) -> list[Formula]:
    A = kalman.names["A"]
    return [times(), A, *(Power(A, i) for i in range(2, len(krylov.blocks)))][: len(krylov.blocks)]


def _rank(sheet: Sheet, kalman: Kalman, krylov: Krylov, name: Name, blocks: Blocks, matrix: Matrix) -> None:
    """The matrix, and its rank: by row reduction, or in letters by a determinant."""
    order = kalman.A.height
    if order > LARGE:
        sheet.say(
            "With powers of ",
            kalman.names["A"],
            f" up to {len(krylov.blocks) - 1}, the rank is {krylov.rank}.",
        )
        return
    head = blocks if len(krylov.blocks) > 1 else blocks.rows[0][0]
    sheet.claim(name, head, *sheet.numbers(matrix, ()))
    has_letters = bool(parameters_of(entries_of(matrix.to_rows())))
    if has_letters and 1 < krylov.rank == matrix.height == matrix.width:
        sheet.claim(Apply("det", name), sheet.field.to_sympy(matrix.det()), "≠", 0)
    elif has_letters:  # the case is drawn round the pivots of the Krylov rows, so those are the ones to show
        shown = name if matrix is krylov.whole else Apply("transpose", name)
        reduce_rows(sheet, shown, krylov.whole, sheet.field.to_sympy)
    elif matrix and not has_long_number(entries_of(matrix.to_rows())):
        reduce_rows(sheet, name, matrix, sheet.field.to_sympy)
    is_cut_short = 0 < krylov.rank < order and len(krylov.blocks) < order
    stop = "(the last power adds no rank, so no later one can)" if is_cut_short else None
    sheet.claim(Apply("rank", name), krylov.rank, *(("<", order) if krylov.rank < order else ()), remark=stop)


def _spanned(width: int, name: Name, reason: Claim) -> Text:
    """As many independent vectors of a subspace as its dimension are a basis of it."""
    if width == 1:
        return text("It is a line, and ", name, " lies on it, as ", reason, ":")
    return text(
        f"Its dimension is {width}. The columns of ", name, " are independent and lie in it, as ", reason,
        ", so they span it:",
    )  # fmt: skip


def _reachable(sheet: Sheet, kalman: Kalman) -> None:
    krylov, matrix = kalman.reachability, kalman.reachability.whole.transposed()
    name = named("M_r", matrix)
    blocks = Blocks((tuple(times(power, kalman.names["B"]) for power in _powers(kalman, krylov)),))
    with sheet.step("Reachable subspace"):
        sheet.say("It is the range of the reachability matrix.")
        _rank(sheet, kalman, krylov, name, blocks, matrix)
        if krylov.rank in (0, kalman.A.height):
            sheet.say("Every state is reachable." if krylov.rank else "No state but 0 is reachable.")
        elif kalman.A.height <= LARGE:
            basis = named("X_r", kalman.reachable)
            same = claim(Apply("rank", Blocks(((name, basis),))), krylov.rank)
            sheet.say(_spanned(kalman.reachable.width, basis, same))
            sheet.claim(basis, *sheet.numbers(kalman.reachable, ()))


def _unobservable(sheet: Sheet, kalman: Kalman) -> None:
    krylov = kalman.observability
    name = named("M_o", krylov.whole)
    blocks = Blocks(tuple((times(kalman.names["C"], power),) for power in _powers(kalman, krylov)))
    with sheet.step("Unobservable subspace"):
        if not kalman.has_output:
            sheet.say("The output is the whole state, so no state but 0 is unobservable.")
            return
        sheet.say("It is the kernel of the observability matrix.")
        _rank(sheet, kalman, krylov, name, blocks, krylov.whole)
        if krylov.rank in (0, kalman.A.height):
            sheet.say("No state but 0 is unobservable." if krylov.rank else "Every state is unobservable.")
        elif kalman.A.height <= LARGE:
            basis = named("X_n", kalman.unobservable)
            sheet.say(_spanned(kalman.unobservable.width, basis, claim(times(name, basis), 0)))
            sheet.claim(basis, *sheet.numbers(kalman.unobservable, ()))


def _basis(sheet: Sheet, kalman: Kalman) -> None:
    sizes = kalman.sizes
    first = sizes.reachable_unobservable
    roles = (
        " spans the intersection of the two subspaces",
        " completes a basis of the reachable subspace" if first else " spans the reachable subspace",
        " completes a basis of the unobservable subspace" if first else " spans the unobservable subspace",
        " completes a basis of the whole space",
    )
    names = [named(f"P_{i + 1}", part) for i, part in enumerate(kalman.parts) if part.width]
    with sheet.step("A basis that fits both"):
        kept = (role for role, size in zip(roles, sizes) if size)
        sheet.say(listed([text(name, role) for name, role in zip(names, kept)], ", and "), ".")
        if not is_summary(sheet, kalman):
            P = named("P", kalman.change.P)
            whole = claim(
                P, Blocks((tuple(names),)) if len(names) > 1 else names[0], *_ruled(sheet, kalman)["P"]
            )
            inverse = claim(Power(P, -1), *sheet.numbers(kalman.change.inverse))
            sheet.together(
                [whole] if sheet.field.identity(sum(sizes)) == kalman.change.P else [whole, inverse]
            )


def _ruled(sheet: Sheet, kalman: Kalman) -> dict[str, Links]:
    """P and the new matrices, ruled off between the parts."""
    if is_summary(sheet, kalman):
        return {}
    cuts = tuple(sorted(set(accumulate(kalman.sizes)) - {0, kalman.A.height}))
    rows = {**kalman.system_rows, "P": kalman.P}
    rules = {"A": (cuts, cuts), "B": (cuts, ()), "C": ((), cuts), "P": ((), cuts)}
    links = {}
    for label, (across, down) in rules.items():
        *relation, shown = sheet.numbers(rows[label], ())
        assert isinstance(shown, Grid)
        links[label] = (*relation, Grid(shown.rows, across, down))
    return links


def state_kalman(sheet: Sheet, kalman: Kalman) -> None:
    order = kalman.A.height
    if sheet.ask:
        _state_asked(sheet, kalman)
        return
    if _is_minimal(kalman):
        sheet.say(
            "The system is reachable and observable, so it is its own minimal realisation, "
            f"of order {order}. The other three parts are empty, and ",
            claim(letter("P"), letter("I"), given=True), ".",
        )  # fmt: skip
        return
    sheet.say(
        f"The reachable subspace has dimension {kalman.reachable.width}, and the unobservable one "
        f"{kalman.unobservable.width}. The parts are, in order:"
    )
    sheet.add(_sizes_table(kalman))
    state_system(sheet, kalman, kalman.system_rows, kalman.P, _ruled(sheet, kalman))
    _state_minimal(sheet, kalman, "ABC")


def _sizes_table(kalman: Kalman) -> Table:
    rows = tuple((text(kind), text(size)) for kind, size in zip(_KINDS, kalman.sizes))
    return Table((text("part"), text("order")), rows)


def _state_asked(sheet: Sheet, kalman: Kalman) -> None:
    if sheet.is_asked("reachable"):
        _state_subspace(sheet, "reachable", named("X_r", kalman.reachable), kalman.reachable)
    if sheet.is_asked("unobservable"):
        _state_subspace(sheet, "unobservable", named("X_n", kalman.unobservable), kalman.unobservable)
    if sheet.is_asked("sizes"):
        sheet.add(_sizes_table(kalman))
    if sheet.is_asked("minimal_order"):
        sheet.say(f"A minimal realisation has order {kalman.sizes.reachable_observable}.")
    if sheet.is_asked(*"ABCDP"):
        state_system(sheet, kalman, kalman.system_rows, kalman.P, _ruled(sheet, kalman))
    if parts := "".join(name[0] for name in _MINIMAL_PARTS if sheet.is_asked(name)):
        _state_minimal(sheet, kalman, parts)


def _state_subspace(sheet: Sheet, word: str, name: Name, basis: Matrix) -> None:
    if not basis.width:
        sheet.say(f"The {word} subspace has dimension 0: it holds only the state 0.")
    elif basis.height > LARGE and not sheet.exact:
        sheet.say(f"The {word} subspace has dimension {basis.width}. ", TOO_LARGE)
    else:
        sheet.say(f"The {word} subspace has dimension {basis.width}, and is spanned by the columns of")
        sheet.claim(name, *sheet.numbers(basis, ()))


def _state_minimal(sheet: Sheet, kalman: Kalman, parts: str) -> None:
    kept = kalman.sizes.reachable_observable
    if not kept:
        output = times(letter("D"), letter("u")) if kalman.D else 0
        sheet.say("A minimal realisation has no state: it is ", claim(letter("y"), output, given=True), ".")
    elif kept > LARGE and not sheet.exact:
        sheet.say(f"The second part is a minimal realisation, of order {kept}.")
    else:
        same = text(", with the same ", letter("D")) if kalman.D else ""
        sheet.say(f"The reachable, observable part is a minimal realisation, of order {kept}", same, ":")
        matrices = {f"{label}_m": kalman.minimal[label] for label in parts}
        sheet.together(claim(named(label, x), *sheet.numbers(x)) for label, x in matrices.items())
