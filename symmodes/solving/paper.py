"""A problem file as one document, and several as a booklet."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace

from symmodes.errors import InputError, LimitError
from symmodes.jobs.registry import JOBS
from symmodes.kinds import CaseChoice
from symmodes.reading.places import within
from symmodes.reading.problem import Problem
from symmodes.reading.prose import paragraphs
from symmodes.reading.sources.problems import ProblemFile, Task
from symmodes.solving.document import full_section
from symmodes.solving.outcome import solve
from symmodes.solving.posing import pose_on_matrix
from symmodes.solving.references import References, taken_over
from symmodes.solving.statement import system_section
from symmodes.solving.tasks import Work, stated_system, task_system
from symmodes.spectral.spectrum import sharing_spectra
from symmodes.trace.recorder import text
from symmodes.trace.steps import Item, Section

_PLOT_TITLES = {
    "phase": "The phase portrait",
    "modes": "The modes, drawn",
    "eigenvalues": "The eigenvalues in the plane",
}
_NEED_TRANSITION = ("response", "impulse", "initial_state", "discretize")


def _label(index: int) -> str:
    """a to z, then aa, ab and so on."""
    return (_label(index // 26 - 1) if index >= 26 else "") + chr(ord("a") + index % 26)


def _with_remark(part: Section, remark: str | None) -> Section:
    """The author's words close the answer. After several cases, or a plot, they close the part."""
    words = tuple(paragraphs(remark))
    if not words:
        return part
    if part.sections:
        return replace(part, sections=(*part.sections, Section(text("Remark"), words)))
    if part.answer:
        return replace(part, answer=(*part.answer, *words))
    return replace(part, intro=(*part.intro, *words))


class Paper:
    """A problem file. Every task is read at once, so that a slip in the last costs no long wait."""

    def __init__(self, file: ProblemFile) -> None:
        if not file.tasks:
            raise InputError(f'{file.name} has no task. Add [[task]], and under it a line like job = "expm".')
        self._file = file
        self._works: dict[int, Work] = {}
        for index, task in enumerate(file.tasks):
            if task.job != "plot":
                with self._blaming(index):
                    self._works[index] = Work(task, list(self._works.values()))

    @contextmanager
    def _blaming(self, index: int | None) -> Iterator[None]:
        try:
            yield
        except (InputError, LimitError) as error:
            place = self._file.name if index is None else f"{self._file.name}: task {index + 1}"
            raise within(place, error) from None

    @sharing_spectra()
    def section(
        self,
        plot: Callable[[Task], Iterable[Item]],
        *,
        exact: bool = False,
        with_steps: bool = True,
        cases: CaseChoice | None = None,
    ) -> Section:
        """One document, which states the system once and derives nothing twice. `plot` draws a plot task."""
        file, references, parts = self._file, References(), []
        with self._blaming(None):
            head = self._shared_system()
        system = system_section(head, with_steps) if head else Section(text())
        for index, task in enumerate(file.tasks):
            label = f"({_label(index)}) " if len(file.tasks) > 1 else ""
            with self._blaming(index):
                if work := self._works.get(index):
                    part = work.part(exact, with_steps, None if task.previous else head, cases)
                    part = self._with_known_transition(index, part, exact) if with_steps else part
                    part = references.shortened(part, f"part {label.strip()}", work.problem.rows.get("A", ()))
                else:
                    part = Section(
                        text(_PLOT_TITLES.get(str(task.options.get("kind")), "Plot")),
                        tuple(plot(self._with_its_system(index))),
                    )
            heading = text(label, task.title or part.heading)
            part = replace(part, heading=heading, intro=(*paragraphs(task.statement), *part.intro))
            parts.append(_with_remark(part, task.remark))
        if file.remark:
            parts.append(Section(text("Remark"), tuple(paragraphs(file.remark))))
        source = paragraphs(file.source and f"Source: {file.source}")
        intro = (*paragraphs(file.statement), *source, *system.answer)
        return replace(system, heading=text(file.title or ""), intro=intro, sections=tuple(parts), answer=())

    def _with_its_system(self, index: int) -> Task:
        earlier = [work for number, work in self._works.items() if number < index]
        task = self._file.tasks[index]
        return replace(task, system=dict(task_system(task, earlier)), previous=False)

    def _with_known_transition(self, index: int, part: Section, exact: bool) -> Section:
        """A part that needs e^{At} or Aᵏ takes it from an earlier one that found it by another method."""
        problem = self._works[index].problem
        if problem.job not in _NEED_TRANSITION:
            return part
        for number, work in self._works.items():
            found = work.problem
            is_same = (found.rows.get("A"), found.time) == (problem.rows["A"], problem.time)
            if number < index and is_same and found.job in ("expm", "power"):
                if found.options["method"] == "auto":
                    break  # its very steps are cited
                usual = full_section(solve(replace(found, options={"method": "auto"})), exact=exact)
                return taken_over(
                    part, usual, text(f"The transition matrix was found in part ({_label(number)}).")
                )
        return part

    def _shared_system(self) -> Problem | None:
        """As much of the file's system as its tasks use."""
        file = self._file
        jobs = {task.job for task in file.tasks if task.system["A"] == file.system.get("A")}
        if (
            not jobs
            or "A" not in file.system
            or any(job in JOBS and JOBS[job].subject == "equations" for job in jobs)
        ):
            return None
        reading = {name: file.system.get(name) for name in ("inputs", "outputs")}
        if all(job in JOBS and JOBS[job].subject == "matrix" for job in jobs):
            return pose_on_matrix("poly", file.system["A"], file.assume, **reading)
        return stated_system(file.system, file.assume)

    def data(self, cases: CaseChoice | None = None) -> dict[str, object]:
        """The answers, for JSON, with one entry for each task."""
        tasks = [
            {
                "title": task.title,
                **(self._works[index].data(cases) if index in self._works else {"job": "plot"}),
            }
            for index, task in enumerate(self._file.tasks)
        ]
        return {"title": self._file.title, "tasks": tasks}


def booklet(sections: Iterable[Section], title: str | None = None) -> Section:
    """Several problems as one document. One that has no title is called by its number."""
    chapters = (
        section if section.heading.parts else replace(section, heading=text(f"Problem {number}"))
        for number, section in enumerate(sections, 1)
    )
    return Section(text(title or ""), sections=tuple(chapters))
