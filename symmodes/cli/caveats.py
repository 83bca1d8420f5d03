"""What is legal on a command line, but is more often a slip."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from symmodes.reading.sources.problems import Task
    from symmodes.solving.tasks import Work


def idle_assumptions(task: Task, work: Work) -> list[str]:
    """A note for each name in --assume that has no bearing. A file's assumptions may be for other jobs."""
    if not task.assume or not (idle := work.idle_names()):
        return []
    from symmodes.reading.places import suggestion
    from symmodes.reading.reader import Reader

    typed = {symbol.name for fact in Reader(task.assume).assumptions for symbol in fact.free_symbols}
    used = sorted({symbol.name for symbol in work.problem.parameters} - idle)
    return [
        f"--assume speaks of {name}, which is not in the problem{suggestion(name, used) or '.'}"
        for name in sorted(idle & typed)
    ]
