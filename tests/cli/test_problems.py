"""The commands solve and examples."""

import os
import re
from pathlib import Path

import pytest

from symmodes.exercises.examples import example_files

SPRING = 'title = "Spring"\n[system]\nA = "[0 1; -2 -3]"\nx0 = [1, 0]\n[[task]]\njob = "poly"\n'
PLOT = '[[task]]\njob = "plot"\nkind = "eigenvalues"\n'


def test_several_files_make_a_booklet(cli):
    Path("a.toml").write_text(SPRING)
    Path("b.toml").write_text('[[task]]\njob = "power"\nA = "[3]"\n')
    out = cli("solve", "a.toml", "b.toml", "--title", "Week 3").out
    assert out.index("Week 3") < out.index("Spring") < out.index("Problem 2") < out.index("3^k")
    problems = cli("solve", "a.toml", "b.toml", "--format", "json").json["problems"]
    assert [(p["title"], p["tasks"][0]["job"]) for p in problems] == [("Spring", "poly"), (None, "power")]


@pytest.mark.parametrize(
    ("text", "phrase"),
    [
        ('[system]\nA = "[1]"\n', "a.toml has no task"),
        (SPRING + '[[task]]\njob = "transfer"\n', "a.toml: task 2: "),
        (SPRING + 'titel = "x"\n', "title"),
    ],
)
def test_a_fault_names_the_file_and_the_task(cli, text, phrase):
    Path("a.toml").write_text(text)
    assert cli("solve", "a.toml").refused(phrase)


def test_what_is_no_problem_file(cli):
    assert cli("solve", "homework").refused("no file homework")
    assert cli("solve", "[1 2; 3 4]").refused("a job such as expm")


def test_figures_go_beside_a_latex_file(cli):
    pytest.importorskip("matplotlib")
    Path("a.toml").write_text(SPRING + PLOT)
    os.mkdir("out")
    assert cli("solve", "a.toml", "-o", "out/a.tex").code == 0
    (figure,) = re.findall(r"figure-\w+\.pdf", Path("out/a.tex").read_text())
    assert sorted(os.listdir("out")) == ["a.tex", figure]
    assert "-o FILE.tex" in cli("solve", "a.toml", "--format", "latex").err


def test_examples_are_listed_and_their_files_solve_alike(cli):
    assert re.findall(r"^\S+", cli("examples").out, re.MULTILINE) == list(example_files())
    text = cli("examples", "corona-sylvester-distinct", "--problem").out
    derived = cli("examples", "corona-sylvester-distinct").out
    assert "Answer" in derived
    assert derived == cli("solve", "-", stdin=text.encode()).out


@pytest.mark.parametrize(
    ("arguments", "phrase"),
    [
        (["corona-lagrang"], "corona-lagrange"),
        (["../pyproject"], "no example"),
        (["corona-lagrange", "--all"], "not both"),
        (["--problem"], "one example"),
        (["-o", "all.html"], "--all"),
    ],
)
def test_slips_with_examples(cli, arguments, phrase):
    assert cli("examples", *arguments).refused(phrase)
