"""Times as the cells of a Markdown table."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from timing import Timing


def seconds(timing: Timing) -> str:
    if timing.seconds is None:
        return timing.note
    return f"{timing.seconds:.3g} s" if timing.seconds >= 1 else f"{1000 * timing.seconds:.3g} ms"


def times(ratio: float) -> str:
    return f"{ratio:,.0f}×" if ratio >= 10 else f"{ratio:.2f}×"


def cell(timing: Timing, mine: Timing | None = None) -> str:
    """The time, how many times ours it is, and the answer's length."""
    notes = [times(timing.seconds / mine.seconds)] if mine and mine.seconds and timing.seconds else []
    notes += [f"{timing.length:,} ch"] if timing.length else []
    return f"{seconds(timing)} ({', '.join(notes)})" if notes else seconds(timing)


def table(title: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    print(f"\n### {title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)
