"""A problem file as one document."""

import re
from functools import partial

import pytest
import sympy as sp

from symmodes.plotting.plots import task_figures
from symmodes.render.formats.text import to_text
from symmodes.render.style import Style
from symmodes.solving.paper import Paper
from symmodes.solving.problem_files import read_problem
from symmodes.solving.tasks import Work
from symmodes.trace.check.checker import verify


def problem(system, *tasks):
    return read_problem(f"[system]\n{system}\n" + "".join(f"[[task]]\n{task}\n" for task in tasks), "test")


def solved(system, *tasks):
    section = Paper(problem(system, *tasks)).section(partial(task_figures, is_shown=False))
    assert verify(section)
    return to_text(section, Style())


def test_a_task_takes_the_system_s_initial_state_and_its_own_values():
    tasks = ('job = "response"\nsubs = { a = 0 }', 'job = "response"\nsubs = "a = 0"\nx0 = "b"')
    states = [Work(task).outcome.data()["result"]["x"] for task in problem('A = "a"\nx0 = 5', *tasks).tasks]
    assert states == [[[5]], [[sp.Symbol("b", real=True)]]]


def test_the_system_is_stated_once():
    text = solved('A = "[7 1; 0 5]"\nB = [0, 1]', 'job = "transfer"', 'job = "response"\nu = "t"')
    assert text.count("The system is") == text.split("1. ")[0].count("A = ⎡7") == 1
    assert "u(t) = t" in text.split("(b)")[1]


def test_a_task_states_what_it_changes():
    tasks = ('job = "transfer"\nsubs = { a = 4 }', 'job = "transfer"\ndiscrete = true')
    first, second = solved('A = "[a 1; 0 5]"\nB = [0, 1]', *tasks).split("(a)", 1)[1].split("(b)", 1)
    assert "We take a = 4." in first
    assert "A = ⎡4" in first
    assert "x[k + 1] = " in second
    assert "A = ⎡a" in second


def test_nothing_is_derived_twice():
    text = solved('A = "[1 1; -1 3]"', 'job = "poly"', 'job = "jordan"', 'job = "power"\nmethod = "jordan"')
    assert text.count("det(") == text.count("Characteristic polynomial and") == 1
    assert "We use the results of step 1 of part (a)" in text
    assert not re.search(r"\n\d+\. .*\n\n +As in [^\n]*\.\n\n\d", text)


def test_another_matrix_is_derived_afresh():
    text = solved('A = "[1 1; -1 3]"', 'job = "poly"', 'job = "poly"\nA = "[3 1; -1 1]"')
    assert "As in" not in text
    assert text.count("det(") == 2


def test_a_reference_names_the_case():
    text = solved('A = "[a 1; 0 2]"', 'job = "jordan"', 'job = "expm"\nmethod = "jordan"')
    assert "of part (a), case 1" in text
    assert "of part (a), case 2" in text


def test_a_step_with_an_index_of_its_own_is_not_repeated():
    text = solved('A = "[1 1; -1 3]"', *['job = "expm"\nmethod = "jordan"'] * 2)
    assert text.count("In a Jordan block") == 1


@pytest.mark.parametrize("later", ['job = "initial_state"\nx = [1, 0]\nat = 1', 'job = "discretize"\nT = 1'])
def test_a_transition_matrix_is_not_found_again_by_another_method(later):
    system = 'A = "[0 1; -2 -3]"\nB = [0, 1]'
    assert "Eigenvectors" in solved(system, later)
    text = solved(system, 'job = "expm"\nmethod = "laplace"', later)
    assert "Eigenvectors" not in text
    assert "The transition matrix was found in part (a)." in text


def test_a_rule_is_explained_once():
    tasks = (f'job = "response"\nmethod = "steady"\nu = "{u}"' for u in ("1", "exp(t)"))
    text = solved('A = "[0 1; -2 -3]"\nB = [0, 1]', *tasks)
    assert text.count("In the steady state, an input") == 1 and text.count("Steady state at") == 2


def test_a_task_states_only_its_own_assumptions():
    text = solved('A = "[a 1; 0 5]"', 'job = "poly"\nassume = "a < 0"', 'job = "poly"\nassume = "a > 5"')
    assert text.count("is real") == 1 and "We assume a < 0." in text
