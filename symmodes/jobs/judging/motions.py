"""Judges functions of time: e^{At}, Aᵏ, and the parts of a response."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress

import sympy as sp

from symmodes.algebra.expr.symbols import Root
from symmodes.algebra.linear.matrices import Matrix
from symmodes.algebra.linear.polynomials import Poly
from symmodes.algebra.modal.evaluation import exact_at, substituted
from symmodes.algebra.modal.expressions import to_rows
from symmodes.errors import LimitError
from symmodes.jobs.judging.blocks import judge_form
from symmodes.jobs.judging.terms import term_fault
from symmodes.jobs.solution import Solution
from symmodes.marking.entries import (
    Mismatch,
    Slip,
    are_equal,
    fitted,
    joined,
    judge_entries,
    mismatch,
    named_slip,
    shape_fault,
)
from symmodes.marking.examiner import Examiner
from symmodes.marking.verdict import Fault
from symmodes.marking.wording import inline_text, joined_by_and
from symmodes.spectral.spectrum import Spectrum

_MAX_DIAGNOSED_ORDER = 12


def _closed(solution: Solution, part: str) -> sp.Matrix:
    return sp.Matrix(to_rows(solution.closed_forms()[part]))


def _at(exam: Examiner, matrix: sp.Matrix, time: sp.Expr) -> sp.Matrix:
    return matrix.applyfunc(lambda entry: substituted(entry, exam.time, time))


def _attempted(diagnose: Callable[[], Fault | None]) -> Fault | None:
    """The answer is known to be wrong, so a diagnosis that cannot be made is only left out."""
    with suppress(LimitError, ZeroDivisionError):
        return diagnose()
    return None


def _entry_fault(exam: Examiner, solution: Solution, found: Mismatch, is_free: bool) -> Fault:
    return found.fault(exam, _attempted(lambda: term_fault(exam, found, solution.spectrum, is_free)))


def _only_at_steps(exam: Examiner, error: sp.Matrix) -> Fault | None:
    """For a sequence that is wrong at a few steps alone."""
    if not (exam.given.discrete and exam.is_exact) or error.has(sp.RootSum, Root, sp.CRootOf):
        return None
    steps = set()
    for entry in error:
        left = exam.leftovers(entry)
        if not all(x.wave.impulse and exam.refutes(x.coefficient) for x in left):
            return None
        steps |= {x.wave.gate for x in left}
    if not steps:
        return None
    where = f"{exam.time} = {joined_by_and(map(inline_text, sorted(steps, key=sp.default_sort_key)))}"
    return Fault(f"The answer is wrong only at {where}.", f"Try {where}.")


def _transition_name(exam: Examiner) -> str:
    return f"A^{exam.time}" if exam.given.discrete else "e^(At)"


def judge_transition(exam: Examiner, solution: Solution, given: sp.Matrix) -> Fault | None:
    name, right = _transition_name(exam), _closed(solution, "value")
    if fault := shape_fault(name, given, right.shape):
        return fault
    if not (found := mismatch(exam, name, given, right)):
        return None
    entry, matrix = _entry_fault(exam, solution, found, True), sp.Matrix(exam.given.rows["A"])
    if matrix.rows > _MAX_DIAGNOSED_ORDER:
        return entry
    return joined(
        entry,
        _attempted(lambda: _only_at_steps(exam, given - right))
        or named_slip(exam, given, right, _transition_slips(exam, matrix, right))
        or _attempted(lambda: _broken_law(exam, solution, given, found.count)),
    )


def _transition_slips(exam: Examiner, matrix: sp.Matrix, right: sp.Matrix) -> Iterator[Slip]:
    time, discrete = exam.time, exam.given.discrete
    each = Fault(
        f"The answer takes the {'power' if discrete else 'exponential'} of each entry of A.",
        "A function of a matrix is not taken entry by entry.",
    )
    function = (lambda a: a**time) if discrete else (lambda a: sp.exp(a * time))
    yield matrix.applyfunc(function), each
    yield matrix.applyfunc(lambda a: a if a == 0 else function(a)), each
    backwards = f"A^(−{time})" if discrete else "e^(−At)"
    yield _at(exam, right, -time), Fault(f"The answer is {backwards}.", "Check the exponents.")
    if discrete:
        late = Fault(f"The answer is A^({time} + 1).", f"Try {time} = 0.")
        yield _at(exam, right, time + 1), late
        yield _at(exam, right, time - 1), Fault(f"The answer is A^({time} − 1).", late.hint)


def _broken_law(exam: Examiner, solution: Solution, given: sp.Matrix, count: int) -> Fault | None:
    """Which of X(0) = I and X′ = AX fails; and where X is the transition matrix of another matrix, whose."""
    if given.has(sp.RootSum, sp.Heaviside, sp.DiracDelta):
        return None
    time, discrete, matrix = exam.time, exam.given.discrete, sp.Matrix(exam.given.rows["A"])
    advanced = _at(exam, given, time + 1) if discrete else given.diff(time)
    law = f"X[{time} + 1] = A X[{time}]" if discrete else "X′ = AX"
    if not exam.vanish(_at(exam, given, sp.S.Zero) - sp.eye(matrix.rows)):
        remedy = ""
        if exam.is_exact and count > 1 and are_equal(exam, advanced, matrix * given):
            remedy = f", though it satisfies {law}: a factor on the right, such as V⁻¹, is missing or wrong"
        return Fault(f"The answer is not I at {time} = 0{remedy}.", f"Try {time} = 0.")
    other = _at(exam, advanced, sp.S.Zero)
    if exam.is_exact and not other.has(sp.nan, sp.zoo) and are_equal(exam, advanced, other * given):
        ours, theirs = exam.in_field(matrix, other)
        hint, inner = "Check the change of basis.", f"J^{time}" if discrete else "e^(Jt)"
        if not judge_form(exam, solution.spectrum, sp.Matrix(theirs.to_rows())):
            return Fault(f"The answer is {inner}, and still needs V on its left and V⁻¹ on its right.", hint)
        if count > 1 and _structure(ours) == _structure(theirs):
            # With the same eigenvectors, the two matrices commute.
            if (
                not (ours @ theirs - theirs @ ours).rank()
                and sum(x.degree for x in solution.spectrum.spaces) > 1
            ):
                return Fault(
                    f"The eigenvalues are in the wrong order for V: in {inner}, each must stand in the "
                    "place of its own eigenvector.",
                    "Check that each eigenvalue goes with its own eigenvector.",
                )
            return Fault(
                "The answer belongs to a matrix similar to A, as when V is swapped with V⁻¹: "
                f"the order is V {inner} V⁻¹.",
                hint,
            )
    return Fault(f"The answer is I at {time} = 0, but does not satisfy {law}.", f"Test it in {law}.")


def _structure(matrix: Matrix) -> list[tuple[Poly, tuple[int, ...]]]:
    """The same for similar matrices, and only for them."""
    spectrum = Spectrum(matrix)
    return [(factor, space.alpha) for (factor, _), space in zip(spectrum.factors, spectrum.spaces)]


def judge_value(exam: Examiner, solution: Solution, part: str, given: sp.Matrix, at: sp.Expr) -> Fault | None:
    """A part at one time."""
    name = f"{_transition_name(exam) if part == 'value' else part} at {exam.time} = {inline_text(at)}"
    return judge_entries(exam, name, given, sp.Matrix(exact_at(solution.closed_forms()[part], at)))


def judge_motion(exam: Examiner, solution: Solution, part: str, given: sp.Matrix) -> Fault | None:
    """One part of a response or of an impulse response."""
    right = _closed(solution, part)
    given = fitted(given, right.shape)
    if fault := shape_fault(part, given, right.shape):
        return fault
    if not (found := mismatch(exam, part, given, right)):
        return None
    rows = exam.given.rows
    may_be_free = part.endswith("_transient") or "u" not in rows
    is_free = part.endswith("_free") or (may_be_free and "D" not in rows and not _is_late(exam, right))
    return joined(
        _entry_fault(exam, solution, found, is_free),
        named_slip(exam, given, right, _motion_slips(exam, solution, part, right))
        or _attempted(lambda: _only_at_steps(exam, given - right))
        or _attempted(lambda: _wrong_start(exam, part, given - right)),
    )


def _is_late(exam: Examiner, right: sp.Matrix) -> bool:
    """A sequence that starts a step late, as an impulse response does, has an impulse that is no mode."""
    return exam.given.discrete and right.has(sp.Heaviside, sp.KroneckerDelta)


def _motion_slips(exam: Examiner, solution: Solution, part: str, right: sp.Matrix) -> Iterator[Slip]:
    for other in sorted(solution.closed_forms(), key=lambda name: name[0] != part[0]):
        if other != part and not (value := _closed(solution, other)).is_zero_matrix:
            yield value, Fault(f"The answer is {other}, not {part}.", "Check which part is asked for.")
    rows = exam.given.rows
    if part == "y" and "D" in rows:
        signal = sp.Matrix(rows["u"]) if "u" in rows else exam.splitter.delta(sp.S.Zero)
        yield (
            right - sp.Matrix(rows["D"]) * signal,
            Fault("The answer leaves out the direct term.", "Remember D."),
        )


def _wrong_start(exam: Examiner, part: str, error: sp.Matrix) -> Fault | None:
    if error.has(sp.DiracDelta, sp.Integral, sp.Sum) or exam.vanish(_at(exam, error, exam.start)):
        return None
    start = f"{exam.time} = {inline_text(exam.start)}"
    is_state = part in ("x", "x_free") and "x0" in exam.given.rows
    return Fault(f"At {start}, {part} is {'not x₀' if is_state else 'already wrong'}.", f"Try {start}.")
