"""The lecture exercises, derived afresh and compared with the answers that their files state."""

from functools import cache

import pytest

from symmodes.exercises.examples import example_file, example_files
from symmodes.plotting.plots import task_figures
from symmodes.reading.sources.files import read_file
from symmodes.render.formats.latex import latex_files, to_latex
from symmodes.render.style import Style
from symmodes.solving.checking import check_work
from symmodes.solving.gate import Document
from symmodes.solving.paper import Paper
from symmodes.solving.problem_files import read_problem
from symmodes.solving.tasks import Work
from tests.render.test_latex import complaints, needs_tex

COURSES = {"ankarali", "battilotti", "corona", "marconi"}
PUBLISHED_DIGITS = 4
every_example = pytest.mark.parametrize("name", example_files())


def problem(name):
    return read_problem(read_file(example_file(name)), name)


@cache
def document(name):
    return Paper(problem(name)).section(task_figures)


def test_every_course_has_examples():
    assert {name.partition("-")[0] for name in example_files()} >= COURSES


@every_example
def test_it_has_a_title_a_statement_and_a_source(name):
    file = problem(name)
    assert file.title and file.statement
    course = name.partition("-")[0]
    assert course.title() in file.source if course in COURSES else file.source


@every_example
def test_the_answers_are_the_expected_ones(name):
    digits = PUBLISHED_DIGITS if "aircraft" in name else None
    works = []
    for task in problem(name).tasks:
        if task.job != "plot":
            works.append(Work(task, works))
            verdict = check_work(works[-1], task.answer)
            assert verdict.passes(digits), f"{task.title or task.job}: {verdict}"


@every_example
def test_every_step_holds(name):
    Document(document(name)).check()
    assert any(case.steps for part in document(name).sections for case in (part, *part.sections))


@needs_tex
@every_example
def test_it_compiles_within_the_margins(name, tmp_path):
    for file_name, content in latex_files(document(name), Style()).items():
        (tmp_path / file_name).write_bytes(content)
    assert complaints(to_latex(document(name), Style()), tmp_path) == []
