"""The LaTeX Answer of each worked example and generated exercise is, pasted back, right or rounded."""

import re

import pytest

import symmodes as sm
from symmodes.exercises.examples import example_files
from symmodes.exercises.grading import Examinations, places_to_mark
from symmodes.exercises.questions import JOBS
from symmodes.render.style import Style
from symmodes.solving.checking import Examination
from symmodes.solving.document import full_section
from symmodes.solving.gate import Document
from symmodes.solving.problem_files import read_problem

BOX = re.compile(r"\\begin\{framedanswer\}.*?\\end\{framedanswer\}", re.DOTALL)


def problem_text(name):
    """A worked example, or a generated exercise for a job."""
    if name in example_files():
        return example_files()[name].read_text("utf-8")
    eigenvalues = "-1, -1+j" if name in ("modes", "response") else "-1, -2"
    return sm.generate(eigenvalues=eigenvalues, discrete=name == "power", jobs=name, seed=1).to_toml()


def printed_answers(problem):
    """For each task, its number, its Answer and the examination of the case that the Answer is for."""
    examinations = Examinations(read_problem(problem, "the problem"))
    for place in places_to_mark(examinations.file):
        whole = examinations[place]
        case, at = whole.outcome.cases[0], whole.setup.at
        section = full_section(case, exact=False, with_steps=False, at=at, digits=6)
        boxes = BOX.findall(Document(section).show("latex", Style(fragment=True)))
        yield place + 1, boxes[-1], Examination(case, at)


@pytest.mark.parametrize("name", [*example_files(), *JOBS])
def test_an_answer_pasted_back_is_right(name):
    for number, answer, examination in printed_answers(problem_text(name)):
        verdict = examination.verdict(answer)
        assert verdict.status in ("right", "rounded"), f"task {number}: {verdict.message}"
