"""Reads a problem file against the records of the jobs."""

from __future__ import annotations

from symmodes.jobs.registry import JOBS
from symmodes.reading.sources.problems import ProblemFile, TaskForm, read_problem_file

TASK_FORMS = {name: TaskForm(job.keys, job.required) for name, job in JOBS.items()}
TASK_FORMS["plot"] = TaskForm(("kind", "x0", "u", "t0", "parts", "until"))


def read_problem(text: str, name: str) -> ProblemFile:
    """The problem in a TOML text. `name` is what messages call the file."""
    return read_problem_file(text, name, TASK_FORMS)
