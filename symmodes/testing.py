"""An assertion for tests that mark answers."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from symmodes.api.results.base import Result
    from symmodes.jobs.solver import SolutionT

__all__ = ["assert_correct"]


def assert_correct(
    result: Result[SolutionT],
    answer: object = None,
    *,
    digits: int | None = None,
    hint: bool = False,
    **parts: object,
) -> None:
    """Fails a test, with the diagnosis, unless `result.check` finds the answer right.

    Parameters
    ----------
    result
        The solved problem, such as `sm.expm(A)`.
    answer
        Its main part, a text that names its parts, or a mapping from their names.
    digits
        Rounded decimals pass if they are right to so many. By default only an exact answer does.
    hint
        Whether the failure says only where to look.
    **parts
        Further parts by name, and `at` for the value at a time.

    Returns
    -------
    None

    Raises
    ------
    AssertionError
        If the answer is wrong, incomplete, undecided or not exact enough.
    InputError
        If it cannot be read.
    TypeError
        If `result` is no result of symmodes.

    Examples
    --------
    >>> import symmodes as sm
    >>> assert_correct(sm.expm("[0 1; 1 0]"), "[cosh(t), sinh(t); sinh(t), cosh(t)]")
    >>> assert_correct(sm.poly("[0 1; 2 0]"), eigenvalues=[1.414, -1.414], digits=4)
    """
    __tracebackhide__ = True  # pytest then shows the caller's line
    from symmodes.reading.intake import checked_digits

    if not hasattr(result, "check"):
        raise TypeError(
            f"The first argument is a result such as sm.expm(A), and not a {type(result).__name__}."
        )
    verdict = result.check(answer, **parts)
    if not verdict.passes(None if digits is None else checked_digits(digits)):
        raise AssertionError(verdict.hint if hint else verdict.message)
