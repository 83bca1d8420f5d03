import json
import re
import tomllib
from pathlib import Path

import pytest

import symmodes as sm
from symmodes.exercises.questions import JOBS
from symmodes.solving.problem_files import read_problem
from tests.render.test_latex import complaints, needs_tex

REQUEST = ("generate", "--eigenvalues", "-1, 2", "--blocks", "2, 1", "--seed", 4)


def written(folder):
    return {path.name: path.read_text(encoding="utf-8") for path in Path(folder).iterdir()}


def test_one_exercise_is_a_problem_file(cli):
    run = cli(*REQUEST)
    assert (run.code, run.err) == (0, "")
    assert run.out == sm.generate(eigenvalues=[-1, 2], blocks=[2, 1], seed=4).to_toml()
    assert cli("solve", "-", stdin=run.out.encode()).out == cli(*REQUEST, "--solution").out != ""
    assert cli(*REQUEST, "-o", "mine.toml").code == 0
    assert written(".") == {"mine.toml": run.out}


def test_a_drawn_seed_is_reported(cli):
    run = cli("generate", "--order", 3)
    assert cli("generate", "--order", 3, "--seed", re.search(r"--seed (\d+)", run.err)[1]).out == run.out


@pytest.mark.parametrize("domain", [(), ("--discrete",)])
@pytest.mark.parametrize("job", JOBS)
def test_every_job_is_set_and_solved(cli, domain, job):
    request = ("generate", "--jobs", job, "--seed", 1, *domain, "--solution", "--format", "json")
    run = cli(*request, *(("--blocks", "2") if job == "gramians" else ("--order", 2)))
    if job == ("expm" if domain else "power"):
        assert run.refused("does not fit")
    else:
        assert [task["job"] for task in run.json["problems"][0]["tasks"]] == [job]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (("--jobs", "gramians"), "asymptotically stable"),
        (("--jobs", "place", "--hidden-from-input", 2), "cannot move"),
        (("--jobs", "linearize, modes"), "nonlinear"),
    ],
)
def test_a_system_that_does_not_suit_a_job_is_refused(cli, options, cause):
    assert cli(*REQUEST, *options).refused(cause)


def test_a_folder_has_problems_questions_and_solutions(cli):
    run = cli(*REQUEST, "--count", 10, "-o", "course/week.3")
    files = written("course/week.3")
    questions, solutions = files.pop("questions.txt"), files.pop("solutions.txt")
    assert (run.code, run.out) == (0, "")
    assert sorted(files) == [f"exercise-{number:02}.toml" for number in range(1, 11)]
    assert len({tomllib.loads(text)["system"]["A"] for text in files.values()}) == 10
    assert questions.count("Find the Jordan form") == 10 and "Exercise 10" in questions
    assert solutions.count("Answer") == 20
    assert "Answer" not in questions
    for text in files.values():
        assert [task["ask"] for task in tomllib.loads(text)["task"]] == [["J", "V"], ["value"]]
        assert all("answer" not in task for task in tomllib.loads(text)["task"]) and '# answer.V = ""' in text
    assert len({tomllib.loads(text)["variant"] for text in files.values()}) == 10


@pytest.mark.parametrize(
    ("kind", "suffix", "start"),
    [
        ("markdown", "md", b"# "),
        ("html", "html", b"<!"),
        pytest.param("pdf", "pdf", b"%PDF", marks=needs_tex),
    ],
)
def test_the_sheets_come_in_any_format(cli, kind, suffix, start):
    assert cli(*REQUEST, "--count", 2, "--format", kind).code == 0
    for name in ("questions", "solutions"):
        assert Path(f"exercises/{name}.{suffix}").read_bytes().startswith(start)


def test_questions_in_json_are_the_problem_files(cli):
    cli(*REQUEST, "--count", 1, "--format", "json")
    files = written("exercises")
    assert json.loads(files["questions.json"])["problems"] == [tomllib.loads(files["exercise-1.toml"])]


@needs_tex
def test_the_question_sheet_compiles(cli, tmp_path):
    run = cli(*REQUEST, "--inputs", 2, "--discrete", "--jobs", "poly, power, response", "--format", "latex")
    assert run.code == 0 and complaints(run.out, tmp_path) == []


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("exercise-2.toml", ("--count", 2, "-o", ".")),
        ("solutions.txt", ("--count", 2, "-o", ".")),
        ("mine.toml", ("-o", "mine.toml")),
        ("mine.html", ("-o", "mine.html")),
    ],
)
def test_no_file_is_lost(cli, name, options):
    Path(name).write_text("precious")
    assert cli(*REQUEST, *options).refused(name, "exists")
    assert written(".") == {name: "precious"}


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (("--count", 2, "-o", "sheet.pdf"), "names a folder"),
        (("--count", 2, "-o", "-"), "names a folder"),
        (("--count", 2, "--solution"), "--solution"),
        (("--count", 2, "--format", "html", "--fragment"), "--fragment is for LaTeX"),
        (("--count", 0), "count must be"),
        (("--format", "html", "-o", "mine.toml"), "not a document"),
        (("--format", "pdf"), "needs a file"),
        (("--order", 5), "add up to order 3"),
    ],
)
def test_a_refusal_writes_nothing(cli, options, cause):
    assert cli(*REQUEST, *options).refused(cause)
    assert written(".") == {}


def test_no_option_of_one_exercise_is_ignored(cli):
    wanted = ("generate", "--order", "2", "--seed", "1")
    title = 'Quiz "1" \\ 2'
    assert read_problem(cli(*wanted, "--title", title).out, "quiz").title == title
    assert "Dr Who" in cli(*wanted, "--author", "Dr Who").out
    assert cli(*wanted, "-o", ".").refused("add --count")
