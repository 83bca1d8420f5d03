"""The derivation and the answer of an observer."""

from __future__ import annotations

from symmodes.jobs.deciding.matrix_steps import Pair
from symmodes.jobs.deciding.wording import plainly
from symmodes.jobs.designing.steps import derive_design, derive_wanted, state_gain
from symmodes.jobs.observer.reduction import Reduction
from symmodes.jobs.observer.solution import Observer
from symmodes.trace.formulas import Blocks, Formula, Grid, Identity, Name, Power
from symmodes.trace.recorder import claim, counted, letter, listed, minus, named, plus, text, times
from symmodes.trace.sheet import LARGE, Sheet
from symmodes.trace.steps import Claim, Text


def derive_observer(sheet: Sheet, solution: Observer) -> None:
    derive_wanted(sheet, solution)
    if not sheet.wants("L", *solution.parts):
        return
    split = solution.reduction
    if split is None:
        derive_design(sheet, solution, Pair(solution.words, solution.reach))
        if not sheet.ask:
            with sheet.step("The observer"):
                sheet.add(_full_equation(sheet, solution))
        return
    with sheet.step("Measured and estimated states"):
        _derive_split(sheet, solution, split)
    derive_design(sheet, solution, Pair(solution.words, solution.reach, ("A_22", "A_12", "M_o")))
    if sheet.wants(*solution.parts) and solution.A.height <= LARGE:
        with sheet.step("The observer"):
            _derive_matrices(sheet, solution, split)
            sheet.say("With these, the observer is ", listed(_general_equations(sheet, solution), ", "), ".")


def _estimated(solution: Observer, split: Reduction) -> Text:
    labels = solution.given.labels.states
    return listed([letter(labels[j] if labels else f"x_{j + 1}") for j in split.estimated])


def _blocks(split: Reduction) -> dict[str, Name]:
    return {f"{i}{j}": named(f"A_{i}{j}", split.block(i, j)) for i in (1, 2) for j in (1, 2)}


def _derive_split(sheet: Sheet, solution: Observer, split: Reduction) -> None:
    measured, blocks = len(split.outputs), _blocks(split)
    T = named("T", split.T)
    if measured < solution.C.height:
        sheet.say(
            "The outputs are not independent, so we keep number ",
            listed([str(i + 1) for i in split.outputs]),
            ".",
        )
    sheet.say(
        f"The output gives {counted(measured, 'coordinate')} of the state, and only ",
        _estimated(solution, split), " must be estimated. The rows of ", T, " list them in that order.",
    )  # fmt: skip
    if solution.A.height > LARGE:
        return
    if sheet.field.identity(solution.A.height) == split.T:
        sheet.say("They are in that order already, so ", claim(T, Identity(solution.A.height)), ".")
    else:
        sheet.together([sheet.valued(T), claim(Power(T, -1), *sheet.numbers(split.inverse))])
    parts = Blocks(((blocks["11"], blocks["12"]), (blocks["21"], blocks["22"])))
    product = times(T, solution.names["A"], Power(T, -1))
    sheet.claim(product, parts, *sheet.numbers(split.A, (measured,)))
    error = minus(blocks["22"], times(letter("L"), blocks["12"]))
    sheet.say(
        "The estimated states act on the measured ones through ",
        blocks["12"],
        ", so the error moves by ",
        error,
        ".",
    )


def _derive_matrices(sheet: Sheet, solution: Observer, split: Reduction) -> None:
    a, L = _blocks(split), named("L", solution.gain)
    F, G, H, M, N = (named(label, matrix) for label, matrix in solution.parts.items())
    kept = [] if len(split.outputs) == solution.C.height else [Grid(split.selection.to_rows())]
    sheet.say(
        "So that the output need not be ", "known a step ahead" if sheet.discrete else "differentiated",
        ", the observer's state ", letter("w"), " is the estimate less ",
        times(L, *kept, _measured(sheet, solution)), ". Then",
    )  # fmt: skip
    sheet.add(sheet.valued(F, minus(a["22"], times(L, a["12"]))))
    sheet.add(sheet.valued(G, times(plus(times(F, L), a["21"], times(-1, L, a["11"])), *kept)))
    T = named("T", split.T)
    if solution.has_input:
        upper, lower = (
            named(f"B_{i + 1}", (split.T @ solution.B).take_rows(x)) for i, x in enumerate(split.places)
        )
        sheet.claim(
            times(T, solution.names["B"]), Blocks(((upper,), (lower,))), *sheet.numbers(split.T @ solution.B)
        )
        sheet.add(sheet.valued(H, minus(lower, times(L, upper))))
    first = named("M_y", split.inverse.take_columns(split.places[0]))
    sheet.say("The columns of ", claim(Power(T, -1), Blocks(((first, M),))), " lead back to the state:")
    sheet.together([sheet.valued(M), sheet.valued(N, times(plus(first, times(M, L)), *kept))])


def _measured(sheet: Sheet, solution: Observer) -> Formula:
    """The output, less what the input gives it directly."""
    y, u = _signal(sheet, "y"), _signal(sheet, "u")
    return minus(y, times(letter("D"), u)) if solution.D else y


def _signal(sheet: Sheet, label: str) -> Name:
    return letter(label, sheet.time if sheet.discrete else None)


def _following(sheet: Sheet, label: str) -> Name:
    """The derivative, or the value a step later."""
    return letter(label, sheet.time + 1) if sheet.discrete else letter(f"{label}dot")


def _full_equation(sheet: Sheet, solution: Observer) -> Claim:
    xhat, u, y = (_signal(sheet, label) for label in ("xhat", "u", "y"))
    direct = [times(-1, letter("D"), u)] if solution.D else []
    correction = times(letter("L"), plus(y, times(-1, letter("C"), xhat), *direct))
    driven = [times(letter("B"), u)] if solution.has_input else []
    return claim(_following(sheet, "xhat"), plus(times(letter("A"), xhat), *driven, correction), given=True)


def _general_equations(sheet: Sheet, solution: Observer) -> list[Claim]:
    F, G, H, M, N = map(letter, "FGHMN")
    w, measured = _signal(sheet, "w"), _measured(sheet, solution)
    driven = [times(H, _signal(sheet, "u"))] if solution.has_input else []
    return [
        claim(_following(sheet, "w"), plus(times(F, w), times(G, measured), *driven), given=True),
        claim(_signal(sheet, "xhat"), plus(times(M, w), times(N, measured)), given=True),
    ]


def _change(sheet: Sheet) -> str:
    return "next value" if sheet.discrete else "derivative"


def state_observer(sheet: Sheet, solution: Observer) -> None:
    split = solution.reduction
    if not sheet.ask and split is None:
        sheet.say(
            f"The {_change(sheet)} of the estimate is ", _full_equation(sheet, solution).sides[-1], ", with"
        )
    elif not sheet.ask and split:
        sheet.say("The gain for estimating ", _estimated(solution, split), " is")
    state_gain(sheet, solution)
    labels = [label for label in solution.parts if sheet.is_asked(label)]
    if split and not sheet.ask:
        labels = [label for label in solution.parts if label != "H" or solution.has_input]
    if not labels:
        return
    motion, estimate = (equation.sides[-1] for equation in _general_equations(sheet, solution))
    sheet.say(f"The {_change(sheet)} of the observer's state is ", motion, ".")
    opening = text("The estimate of the state is ", estimate)
    if solution.A.height > LARGE and not (sheet.exact or sheet.ask):
        sheet.say(opening, ". Ask for these matrices with --exact.")
        return
    sheet.say(opening, ", with")
    sheet.add(*(plainly(sheet, named(label, solution.parts[label])) for label in labels))
