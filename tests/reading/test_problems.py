import pytest
import sympy as sp

from symmodes.reading.reader import Reader
from symmodes.solving.problem_files import read_problem
from tests.reading.reads import a, refusal

PROBLEM = """format = 1
title = "A spring"
assume = "a > 0"

[system]
A = "[0 1; -a 0]"
x0 = [1, 0]

[[task]]
job = "expm"
at = 0.1

[[task]]
job = "jordan"
A = [[1, 1], [0, 1]]
assume = ["a < 2"]
answer = { J = "[1 1; 0 1]" }
"""


@pytest.mark.parametrize(
    "text", [PROBLEM, "\ufeff" + PROBLEM.replace("\n", "\r\n"), f"```toml\n{PROBLEM}```"]
)
def test_tasks_inherit_the_system_and_the_assumptions(text):
    problem = read_problem(text, "spring.toml")
    first, second = problem.tasks
    assert problem.title == "A spring"
    assert (first.job, first.system["A"], first.assume) == ("expm", "[0 1; -a 0]", ("a > 0",))
    assert second.system == {"A": [[1, 1], [0, 1]], "x0": [1, 0]}
    assert (second.assume, second.answer) == (("a > 0", "a < 2"), {"J": "[1 1; 0 1]"})
    assert Reader().scalar(first.options["at"], "at") == sp.Rational(1, 10)


def test_a_problem_file_is_a_source_of_a_system():
    reader = Reader()
    parts = reader.system(PROBLEM)
    assert (parts.A, parts.x0, reader.assumptions) == (((0, 1), (-a, 0)), ((1,), (0,)), (a > 0,))


@pytest.mark.parametrize(
    ("right", "wrong", "cause"),
    [
        ("title", "titel", "did you mean 'title'"),
        ('"expm"', '"exmp"', "task 1: 'exmp' is not a job; did you mean 'expm'"),
        ("at = 0.1", "digit = 3", "did you mean 'digits'"),
        ("at = 0.1", "real = true", "real is an option of jordan, but not of expm"),
        ('"expm"\nat = 0.1', '"discretize"', "discretize needs T"),
        ("format = 1", "format = 2", "upgrade"),
        ("format = 1", 'format = "1"', "without quotes"),
        ("format = 1", "format\xa0= 1", "no-break space"),
        ("[system]\n", "", "belongs in the system"),
        ('"[0 1; -a 0]"', "[0 1; -a 0]", "in quotes"),
        ('"A spring"', "“A spring”", "straight quotation marks"),
        ('"A spring"', r'"\omega"', "single quotes"),
    ],
)
def test_a_slip_is_named(right, wrong, cause):
    message = refusal(read_problem, PROBLEM.replace(right, wrong), "spring.toml")
    assert message.startswith("spring.toml: ")
    assert cause in message
