"""What the commands that carry out one job share."""

from __future__ import annotations

from typing import TYPE_CHECKING

import typer

from symmodes.cli.caveats import idle_assumptions
from symmodes.cli.documents import document
from symmodes.cli.options import (
    Output,
)
from symmodes.cli.reports import Report
from symmodes.jobs.record import Job

if TYPE_CHECKING:
    from symmodes.reading.sources.problems import Task


def method_option(job: Job) -> object:
    methods = job.methods[1:]
    return typer.Option(
        metavar="NAME",
        help=f"{', '.join(methods[:-1])} or {methods[-1]}; by default, what suits the problem.",
        autocompletion=lambda: list(methods),
        show_default=False,
    )


def derived(task: Task, output: Output) -> Report:
    from symmodes.solving.tasks import Work

    work = Work(task)
    section = work.section(exact=output.exact, with_steps=output.steps != "none")
    return document(section, output, work.data).noting(idle_assumptions(task, work))
