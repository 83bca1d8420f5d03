"""The derivation and the answer of Lyapunov's equation."""

from __future__ import annotations

import sympy as sp

from symmodes.algebra.linear.matrices import Matrix
from symmodes.jobs.deciding.wording import in_words, plainly, verdict_in_words
from symmodes.jobs.lyapunov.equation_steps import (
    derive_definiteness,
    derive_solution,
    left_side,
)
from symmodes.jobs.lyapunov.solution import Lyapunov
from symmodes.spectral.regions.plain import plainest
from symmodes.trace.formulas import Apply, Blocks, Formula, Grid, Identity, Name, Power
from symmodes.trace.recorder import claim, column, letter, named, text, times
from symmodes.trace.sheet import LARGE, Sheet
from symmodes.trace.steps import Text

_MAX_WRITTEN_ORDER = 3
_REASONS = {
    "asymptotically stable": " is positive and falls along every motion",
    "marginally stable": " is positive and never rises, but stays constant along some motion",
    "unstable": " falls along every motion, and from a state where it is negative it falls without bound",
}


def _matrix_name(solution: Lyapunov, label: str) -> Name:
    """A large matrix is only spoken of."""
    if solution.A.height > LARGE:
        return letter(label)
    return named(label, {"A": solution.A, "P": solution.P, "Q": solution.Q}[label])


def _is_identity(solution: Lyapunov) -> bool:
    return solution.field.identity(solution.A.height) == solution.Q


def derive_lyapunov(sheet: Sheet, solution: Lyapunov) -> None:
    A, P, Q = (_matrix_name(solution, label) for label in "APQ")
    if solution.is_candidate:
        with sheet.step("The change of ", letter("V"), " along a motion"):
            _state_function(sheet)
            if solution.A.height <= LARGE:
                sheet.add(sheet.valued(Q, times(-1, left_side(sheet, A, P))))
                _write_out(sheet, solution, P, Q)
    else:
        with sheet.step("The linear equations"):
            if "Q" not in solution.given.rows:
                sheet.say("We take ", claim(letter("Q"), Identity(solution.A.height), given=True), ".")
            derive_solution(sheet, solution.equation, A, P, times(-1, Q), solution.Q)
    if sheet.wants("proves", "minors"):
        with sheet.step("Definiteness"):
            derive_definiteness(
                sheet, solution.forms["P"], P, solution.is_candidate and not sheet.is_asked("minors")
            )
            if sheet.wants("proves") and not _is_identity(solution):
                derive_definiteness(sheet, solution.forms["Q"], Q, may_read_off=True)
    if sheet.wants("proves"):
        with sheet.step("Conclusion"):
            if not solution.is_candidate:
                _state_function(sheet)
            _conclude(sheet, solution, A, Q)


def _form(label: str) -> Formula:
    return times(Apply("transpose", letter("x")), letter(label), letter("x"))


def _state_function(sheet: Sheet) -> None:
    change = "in one step" if sheet.discrete else "at the rate"
    by = " by " if sheet.discrete else " "
    sheet.say(
        "The function ",
        claim(letter("V"), _form("P"), given=True),
        f" changes {change}{by}",
        times(-1, _form("Q")),
        ".",
    )


def _write_out(sheet: Sheet, solution: Lyapunov, P: Name, Q: Name) -> None:
    """Both quadratic forms in the states."""
    order, labels = solution.A.height, solution.given.labels.states
    if order > _MAX_WRITTEN_ORDER:
        return
    states = [sp.Dummy(labels[i] if labels else f"x_{i + 1}") for i in range(order)]
    x = named("x", column(states))

    def written(matrix: Matrix) -> sp.Expr:
        rows = zip(states, matrix.to_rows())
        return sp.Add(*(entry * left * right for left, row in rows for right, entry in zip(states, row)))

    turned = Apply("transpose", x)
    sheet.together(
        [
            claim(times(turned, P, x), written(solution.P)),
            claim(times(-1, turned, Q, x), written(-solution.Q)),
        ]
    )


def _derive_sight(sheet: Sheet, solution: Lyapunov, A: Name, Q: Name) -> None:
    """LaSalle's argument, for a Q that is only semidefinite."""
    order, V = solution.A.height, letter("V")
    sheet.say(
        "As ", Q, " may be only semidefinite, " if sheet.field.parameters else " is only semidefinite, ", V,
        " could stay constant along a motion. That is ruled out exactly when the pair (", A, ", ", Q,
        ") is observable (LaSalle).",
    )  # fmt: skip
    blocks = [Q, times(Q, A), *(times(Q, Power(A, i)) for i in range(2, order))][:order]
    stacked = Blocks(tuple((block,) for block in blocks))
    if sheet.field.parameters:
        if order <= _MAX_WRITTEN_ORDER:
            sheet.claim(stacked, Grid(solution.sight.matrix.transposed().to_rows()))
        sheet.say(verdict_in_words(solution.observable, "observable", "The pair"))
    elif order <= LARGE:
        rank = solution.sight.rank
        stack = Apply("rank", stacked)
        shown = Apply("rank", Grid(solution.sight.matrix.transposed().to_rows()))
        sheet.claim(stack, *([shown] if order <= _MAX_WRITTEN_ORDER else []), rank)
        if rank == order:
            sheet.say("The rank is full, so ", V, " is constant along no motion but rest at 0.")
        else:
            sheet.say(f"The rank is less than {order}, so ", V, " is constant along some other motion too.")


def _conclude(sheet: Sheet, solution: Lyapunov, A: Name, Q: Name) -> None:
    for argument in solution.arguments:
        V: Formula = letter("V")
        if argument.is_negated:
            V = times(-1, V)
            sheet.say("Where ", letter("V"), " cannot fall, we argue with ", V, " in its place.")
        is_weak = any(not (region - argument.Q.definite).is_never for region in argument.regions.values())
        if is_weak and solution.Q and sheet.is_new("LaSalle"):
            _derive_sight(sheet, solution, A, Q)
        for word, region in argument.regions.items():
            if region.is_always:
                sheet.say("Here ", V, _REASONS[word], f". So the system is {word}.")
            else:
                sheet.say(
                    "Where ",
                    in_words(plainest(region)),
                    ", ",
                    V,
                    _REASONS[word],
                    f". There the system is {word}.",
                )
    if solution.arguments:
        return
    form = solution.forms["Q"]
    if form.semidefinite.is_never and form.negated.semidefinite.is_never:
        sheet.say(letter("V"), " rises at some states and falls at others, so it proves nothing either way.")
    else:
        sheet.say(letter("V"), " is not definite and stays constant along some motion, so it proves nothing.")


def state_lyapunov(sheet: Sheet, solution: Lyapunov) -> None:
    found = "Q" if solution.is_candidate else "P"
    for label, matrix in (("P", solution.P), ("Q", solution.Q)):
        if not (sheet.is_asked(label) or (label == found and not sheet.ask)):
            continue
        if matrix.height > LARGE and not sheet.exact:
            sheet.say(letter(label), " is too long to print. Ask for it with --exact, or as JSON.")
        else:
            sheet.add(plainly(sheet, named(label, matrix)))
    if sheet.is_asked("minors"):
        minors = tuple(map(sheet.field.to_sympy, solution.forms["P"].minors))
        sheet.say("The leading minors of ", letter("P"), " are")
        sheet.claim(named("Delta", Grid((minors,))), *sheet.numbers((minors,), ()))
    if not sheet.wants("proves"):
        return
    for word, decision in solution.proofs.items():
        where: Text = text() if decision.is_always else text(" when ", in_words(decision.boolean))
        sheet.say(f"This proves that the system is {word}", where, ".")
    if not solution.proofs:
        sheet.say("This proves nothing.")
    elif solution.proves is None and not solution.is_settled:
        sheet.say("At other values it proves nothing.")
