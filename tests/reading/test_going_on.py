"""Working on the system that a job has produced, and what public reports asked of the readers."""

import pytest
import sympy as sp

import symmodes as sm
from symmodes.reading.intake import read_system
from symmodes.reading.reader import Reader
from symmodes.solving.problem_files import read_problem
from symmodes.solving.tasks import Work
from tests.reading.reads import refusal, rows


def test_the_result_of_a_job_is_a_source(cli):
    sampled = cli("discretize", "x'' = u", "-T", "0.5", "--format", "json").out
    produced, posed = read_system(sampled, result=True), read_system(sampled)
    assert (produced.rows["A"], produced.period) == (rows("[[1, 1/2], [0, 1]]"), sp.S.Half)
    assert (posed.rows["A"], posed.discrete) == (((0, 1), (0, 0)), False)
    assert "--result" in posed.notes[0]
    assert "gives a system" in refusal(read_system, "[1]", result=True)


def test_a_task_works_on_the_previous_system():
    file = read_problem(
        """[system]
        model = "m x'' = F"
        inputs = ["F"]
        [[task]]
        job = "discretize"
        T = 2
        subs = {m = 1}
        [[task]]
        job = "modes"
        [[task]]
        job = "power"
        system = "previous"
        """,
        "p.toml",
    )
    works = []
    for task in file.tasks:
        works.append(Work(task, works))
    assert works[2].problem.rows == {"A": ((1, 2), (0, 1))}
    assert "earlier task" in refusal(Work, file.tasks[2], works[1:2])


@pytest.mark.parametrize("text", ["[ħ]", "[ℏ]", "[hbar]", r"[\hbar]", r"##[\hslash]##"])
def test_the_spellings_of_hbar(text):
    assert Reader().matrix(text) == rows("[[hbar]]")


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("Q = [1 2; 3 4]; P = expm(Q*t);", "Q is taken as A"),
        ("A = [1 2; 3 4]; x' = -x + u", "is passed over"),
        ("Twice the gain A = [1 2; 3 4]", "'Twice the gain'"),
        ("A = [1 2; 3 4]; 2B = [0; 1]", "'2B' is passed over"),
    ],
)
def test_a_script_says_what_it_takes_and_leaves(text, note):
    problem = read_system(text)
    assert problem.rows == {"A": ((1, 2), (3, 4))}
    assert note in problem.notes[0]


def test_a_quotient_in_a_script_is_no_derivative():
    assert read_system("dy = 1; dt = 2; v = dy/dt; A = [v dF/dz; 0 1]").rows["A"] == rows(
        "[[1/2, dF/dz], [0, 1]]"
    )


def test_an_input_passes_over_only_a_label():
    plant = sm.System("[-1]", B="1")
    assert plant.response(u="f(t) = 1").y.to_sympy() == plant.response(u="1").y.to_sympy()
    assert "left side" in refusal(plant.response, u="2u + 1 = 3")


def test_the_exponential_of_a_matrix_times_t():
    assert sm.expm("[0 1; 0 0]*t").to_sympy() == sm.expm("[0 1; 0 0]").to_sympy()
    assert "depends on time" in refusal(sm.expm, "[0 t; 0 0]")


def test_an_input_for_each_state_needs_no_b():
    with_b = sm.System("[0 1; 0 0]", B="eye(2)").response(u="[1; t]")
    assert sm.System("[0 1; 0 0]").response(u="[1; t]").x.to_sympy() == with_b.x.to_sympy()


@pytest.mark.parametrize("name", ["force", "i", "v_in"])
def test_an_unspecified_input_has_any_name(name):
    assert sm.System("[-1]", B="1").response(u=f"{name}(t)").y.to_sympy().has(sp.Function(name))


@pytest.mark.parametrize(("text", "count"), [("[i]", 1), ("[-i/c]", 1), ("[1 + 2i]", 0)])
def test_a_lone_i_gets_a_note(text, count):
    assert sum("i real" in note for note in read_system(text).notes) == count


def test_an_input_keeps_the_users_time():
    own = sp.Symbol("t")
    assert sm.System("[0]", B="1").response(u=own).y.to_sympy()[0] == own**2 / 2


def test_advice_on_the_step_index_works():
    plant = sm.System("[k]", B="1", discrete=True)
    assert "step index is n" in refusal(plant.response, u="(-1)^k")
    assert "real" not in refusal(plant.response, u="t")


def test_a_file_may_open_with_a_model_that_divides_by_a_parameter(cli):
    file = b"""[system]\nmodel = "m x'' + x = u"\n[[task]]\njob = "modes"\nsubs = {m = 1}\n"""
    assert cli("solve", "-", "--steps", "brief", stdin=file).code == 0
