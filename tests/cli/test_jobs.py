"""Each command passes its own options on."""

import pytest

A, B = "[0 1; -2 -3]", "[0; 1]"


@pytest.mark.parametrize(
    ("arguments", "path", "expected"),
    [
        (["poly", "[2 0; 0 2]"], "result.minimal", "s - 2"),
        (["jordan", "[0 1; -5 -2]", "--real"], "result.J", [["-1", "2"], ["-2", "-1"]]),
        (["expm", A, "--method", "sylvester"], "options.method", "sylvester"),
        (["expm", "1", "--at", "1", "--digits", "22"], "at.value", [["2.718281828459045235360"]]),
        (["power", "[1 1; 0 1]"], "result.value", [["1", "k"], ["0", "1"]]),
        (["modes", "-2"], "result.stability", "asymptotically stable"),
        (["modes", "-2", "--discrete"], "result.stability", "unstable"),
        (
            ["response", "0", "-B", "2", "-C", "3", "-D", "1", "-u", "1", "--x0", "5"],
            "result.y",
            [["6*t + 16"]],
        ),
        (["response", "0", "-B", "1", "-u", "1", "--t0", "2"], "result.x", [["t - 2"]]),
        (["response", "-1", "-B", "2", "--impulse"], "result.y", [["2*exp(-t)"]]),
        (["response", "2", "--discrete", "--reaches", "24", "--at", "3"], "result.x0", [["3"]]),
        (["transfer", A, "-B", B, "-C", "[1 1]"], "result.value", [["1/(s + 2)"]]),
        (["transform", A, "-P", "[0 1; 1 0]"], "result.system.A", [["-3", "-2"], ["1", "0"]]),
        (["transform", A, "--to", "diagonal"], "result.system.A", [["-1", "0"], ["0", "-2"]]),
        (["discretize", "[0 1; 0 0]", "-B", B, "-T", "0.1"], "result.system.B", [["1/200"], ["1/10"]]),
        (["kalman", A, "-B", B, "-C", "[1 1]"], "result.minimal.A", [["-2"]]),
    ],
)
def test_answers(cli, arguments, path, expected):
    found = cli(*arguments, "--format", "json").json
    for key in path.split("."):
        found = found[key]
    assert found == expected


def test_exact_shows_a_long_sum_over_roots(cli):
    """A short one is shown anyway."""
    matrix = "[1 3 4 0 2; 2 4 5 1 7; 0 3 2 9 1; 8 1 0 3 3; 5 6 1 2 0]"
    arguments = ("expm", matrix, "--steps", "none", "--width", "200")
    assert "e^(λt)" not in cli(*arguments).out
    assert "e^(λt)" in cli(*arguments, "--exact").out


def test_an_assumption_on_a_name_that_is_not_in_the_problem_is_noted(cli):
    run = cli("poly", "[k]", "--assume", "K > 0")
    assert run.code == 0 and "K, which is not in the problem; did you mean 'k'?" in run.err
    assert "q, which is not in" in cli("check", "poly", "[1]", "-a", "s - 1", "--assume", "q > 0").err


@pytest.mark.parametrize("options", [("--assume", "k = w^2"), ("--subs", "k=w^2"), ("--at", "w")])
def test_an_assumption_may_bear_on_the_problem_through_another_option(cli, options):
    run = cli("expm", "[k]", "--assume", "w > 0", *options)
    assert (run.code, run.err) == (0, "")


def test_a_time_in_decimals_is_shown_so_unless_the_problem_is_in_fractions(cli):
    assert "e^(0.5A)" in cli("expm", "[2]", "--at", "0.5").out
    assert "A = [3/5]" in cli("expm", "[3/5]", "--at", "0.5").out
