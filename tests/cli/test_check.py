import json
from pathlib import Path

import pytest

SHIFT, DEFECTIVE = "[0 47; 0 0]", "[3 1; -1 1]"
UNPROVED = "(atan(t + 1) + atan(1/(t + 1)))*2/pi"


def problem(*answers, name="homework.toml"):
    tasks = "".join('[[task]]\njob = "expm"\n' + (f'answer = "{x}"\n' if x else "") for x in answers)
    Path(name).write_text(f'[system]\nA = "[0]"\n{tasks}')
    return name


@pytest.mark.parametrize(
    "words",
    [
        ("expm", SHIFT, "--answer", "[1 47t; 0 1]"),
        ("expm", "-1", "-a", "e^-t"),
        ("power", "[1 1; 1 0]", "--at", 10, "-a", "[89 55; 55 34]"),
        ("jordan", DEFECTIVE, "-a", "J = [2 1; 0 2]", "-a", "V=[1 1; -1 0]", "-a", "alpha = 1, 2"),
        ("jordan", "[0 1; -1 0]", "--real", "-a", "[0 -1; 1 0]"),
        ("minpoly", "[a 0; 0 2]", "--subs", "a=2", "-a", "s - 2"),
        ("modes", "[0 1; -1 -c]", "--assume", "c > 0", "-a", "stability = asymptotically stable"),
        ("response", "-1", "-B", 1, "-u", "t", "--x0", 1, "-a", "y_steady = t - 1; y_free = e^-t"),
        ("impulse", "1/2", "-B", 1, "--discrete", "-a", "2^(1-k)*step(k-1)"),
        ("initial_state", "2", "--discrete", "--reaches", 8, "--at", 3, "-a", "1"),
        ("transfer", "-1", "-B", 2, "-a", "2/(s+1)"),
        ("transform", "-1", "-B", 2, "-P", 2, "-a", "B = 1"),
        ("discretize", "0", "-B", 1, "-T", "0.1", "-a", "A = 1, B = 0.1"),
        ("kalman", "[-1 0; 0 -2]", "-B", "[1; 0]", "-a", "minimal_order = 1"),
    ],
)
def test_a_right_answer_to_each_job(cli, words):
    run = cli("check", *words)
    assert (run.code, run.out[:6], run.err) == (0, "Right.", "")


def test_a_wrong_answer_exits_with_1(cli):
    run = cli("check", "expm", SHIFT, "-a", "[1 t; 0 1]")
    assert run.code == 1
    assert run.out.startswith("Wrong.\nRow 1, column 2") and "47" in run.out


def test_an_undecided_answer_exits_with_4(cli):
    run = cli("check", "expm", "0", "-a", UNPROVED)
    assert (run.code, run.out[:10]) == (4, "Undecided.")


@pytest.mark.parametrize("kind", ["text", "json"])
def test_a_hint_gives_nothing_away(cli, kind):
    run = cli("check", "expm", SHIFT, "-a", "[1 t; 0 1]", "--hint", "--format", kind)
    assert run.code == 1
    assert "row 1, column 2" in run.out and "47" not in run.out


@pytest.mark.parametrize(("options", "code"), [((), 1), (("--digits", 3), 0), (("--digits", 4), 1)])
def test_decimals_pass_only_with_enough_digits(cli, options, code):
    run = cli("check", "expm", "1/3", "-a", "e^(0.333t)", *options)
    assert run.code == code and "Right to 3 significant digits" in run.out


def test_json(cli):
    assert cli("check", "expm", "0", "-a", "1", "--format", "json").json == {
        "schema": 1, "job": "expm", "status": "right", "passed": True, "message": "Right.", "digits": None,
        "judged": ["value"], "missing": [],
    }  # fmt: skip


def test_answers_from_files_and_standard_input(cli):
    Path("v.csv").write_text("1,1\n-1,0\n")
    Path("parts.toml").write_text('J = "[2 1; 0 2]"\nV = [[1, 0], [0, 1]]\n')
    Path("jordan").write_text("a file that is named like the job")
    assert cli("check", "jordan", DEFECTIVE, "-a", "V=v.csv", "-a", "-", stdin=b"[2 1; 0 2]").code == 0
    assert "Column 1 of V" in cli("check", "jordan", DEFECTIVE, "-a", "parts.toml").out


@pytest.mark.parametrize(
    ("answers", "code", "score"),
    [
        (("1", "e^0"), 0, "2 of 2 right"),
        (("1", None), 0, "1 of 2 right, 1 unanswered"),
        (("1", UNPROVED), 4, "1 of 2 right, 1 undecided"),
        (("t", UNPROVED), 1, "0 of 2 right, 1 wrong, 1 undecided"),
        (("1 +", "t", "1"), 2, "1 of 3 right, 1 not read, 1 wrong"),
    ],
)
def test_a_problem_file_has_every_answer_judged(cli, answers, code, score):
    run = cli("check", problem(*answers))
    assert (run.code, run.out.splitlines()[0]) == (code, f"homework.toml: {score}")
    assert run.out.count("  Task ") == len(answers)


def test_several_problem_files_as_json(cli):
    run = cli("check", problem("1", name="a.toml"), problem("1", "2", name="b.toml"), "--format", "json")
    found = [(task["file"], task["task"], task["status"]) for task in json.loads(run.out)["tasks"]]
    assert found == [("a.toml", 1, "right"), ("b.toml", 1, "right"), ("b.toml", 2, "wrong")]


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (("exmp", "1", "-a", "1"), "did you mean 'expm'"),
        (("[1]", "-a", "1"), "Name the job"),
        (("expm", "-a", "1"), "Give one matrix"),
        (("expm", "1"), "no answer"),
        (("expm", "1", "-u", "t", "-a", "1"), "-u is an option of response"),
        (("expm", "1", "--discrete", "-a", "1"), "takes A alone"),
        (("expm", "1", "-a", "1", "-a", "2"), "twice"),
        (("expm", "1", "-a", "1", "--digits", "0"), "digits must be"),
        (("jordan", "1", "-a", "V=v.csv"), "no file v.csv"),
        (("discretize", "1", "-a", "1"), "period"),
        (("homework.toml",), "no answer"),
        (("homework.toml", "-a", "1"), "states its own"),
    ],
)
def test_refusals(cli, words, said):
    problem(None)
    assert cli("check", *words).refused(said)


def test_a_folder_is_not_taken_for_a_job(cli, tmp_path):
    (tmp_path / "week3").mkdir()
    assert cli("check", "week3").refused("is a folder", "*.toml")
