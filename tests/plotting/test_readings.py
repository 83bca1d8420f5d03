import pytest

from symmodes.plotting.plots import task_figures
from symmodes.solving.problem_files import read_problem

LAG = 'A = "[-2]"\nB = "[1]"\nC = "[1]"\n'


@pytest.mark.parametrize(
    ("task", "phrase"),
    [
        ('A = "[-1 1; -1 -1]"\nkind = "phase"', "spirals inwards clockwise"),
        ('A = "[0 -1; 1 0]"\nkind = "phase"', "circles the origin anticlockwise"),
        ('A = "[1e-12 -1; 1 1e-12]"\nkind = "phase"', "spirals outwards"),
        ('A = "[0.6 0.8; -0.8 0.6]"\ndiscrete = true\nkind = "phase"', "circles the origin clockwise"),
        ('A = "[-1 1; 0 -2]"\nkind = "phase"', "λ = −2, dies first"),
        ('A = "[1 0; 0 -2]"\nkind = "phase"', "saddle"),
        ('A = "[0 1; 0 0]"\nkind = "modes"', "unstable"),
        ('A = "[0 0; 0 0]"\nkind = "eigenvalues"', "never dies away"),
        (LAG + 'u = "1"', "settles at 0.5."),
        (LAG + 'u = "1 - step(t - 2)"', "dies away"),
        (LAG + 'u = "t"', "grows without bound"),
        (LAG + 'u = "sin(3t)"', "oscillating, at about 3 rad"),
        (LAG + 'u = "t - (t - 1) step(t - 1)"', "The plot is drawn"),
    ],
)
def test_a_plot_is_read(task, phrase):
    (task,) = read_problem(f'[[task]]\njob = "plot"\n{task}', "test").tasks
    assert phrase in task_figures(task, is_shown=False)[0].parts[0]
