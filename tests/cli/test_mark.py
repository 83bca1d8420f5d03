import csv
import io
import json
import os
import tomllib
from pathlib import Path

import pytest

from symmodes.cli import classes, worker
from symmodes.exercises import grading

ISSUED = """[system]
A = "[3 1; -1 1]"
[[task]]
job = "jordan"
ask = ["J", "V"]
points = 3
{}
[[task]]
job = "expm"
ask = ["value"]
{}
"""
J, V, VALUE = 'answer.J = "[2 1; 0 2]"\n', 'answer.V = "[1 1; -1 0]"\n', 'answer = "e^(2t) [1+t, t; -t, 1-t]"'
RIGHT = ISSUED.format(J + V, VALUE)
needs_fork = pytest.mark.skipif(worker.START_METHOD != "fork", reason="the fault is patched in before a fork")


def hand_in(**files):
    Path("issued.toml").write_text(ISSUED.format("", ""))
    Path("in").mkdir(exist_ok=True)
    for name, text in files.items():
        Path("in", f"{name}.toml").write_text(text, "utf-8")


def table(cli, *options, issued="issued.toml"):
    run = cli("mark", issued, "in", "--format", "csv", *options)
    assert run.code == 0, run.err
    return {row["file"].removesuffix(".toml"): row for row in csv.DictReader(io.StringIO(run.out))}


def test_each_hand_in_gets_a_status_and_points(cli):
    hand_in(
        right=RIGHT,
        half=ISSUED.format(J, VALUE),
        blank=ISSUED.format('answer.J = ""', ""),
        wrong=ISSUED.format(J + 'answer.V = "[1 0; 0 1]"', VALUE),
        garbled=ISSUED.format(J + 'answer.V = "[1 0; 0"', VALUE),
        eigenvalues=ISSUED.format('answer.eigenvalues = "2"', 'answer.eigenvalues = "2"'),
        edited=ISSUED.replace("3 1; -1 1", "1 0; 0 1").format(
            'answer = "J = [1 0; 0 1]; V = J"', 'answer = "e^t I"'
        ),
        unasked=ISSUED.replace('ask = ["J", "V"]', "").format(J, VALUE),
        shortened=f'[[task]]\njob = "expm"\n{VALUE}',
        broken="not toml [",
        huge=RIGHT + "#" * 2_000_000,
    )
    rows = table(cli)
    assert {name: (row["status"], row["points"]) for name, row in rows.items()} == {
        "right": ("right", "4"),
        "half": ("incomplete", "2.5"),
        "blank": ("incomplete", "0"),
        "wrong": ("wrong", "2.5"),
        "garbled": ("unreadable", "2.5"),
        "eigenvalues": ("incomplete", "0"),
        "edited": ("wrong", "0"),
        "unasked": ("incomplete", "2.5"),
        "shortened": ("incomplete", "1"),
        "broken": ("unreadable", "0"),
        "huge": ("unreadable", "0"),
    }
    assert {row["possible"] for row in rows.values()} == {"4"}
    assert "issued one counts" in rows["edited"]["note"] and "too large" in rows["huge"]["note"]


def test_a_cell_is_never_a_formula(cli):
    hand_in(**{"=1+1": "x", "@SUM(A1)": RIGHT, "-2": RIGHT, "a;=2": RIGHT, "Zoë, A": RIGHT})
    assert sorted(table(cli)) == ["'-2", "'=1+1", "'@SUM(A1)", "Zoë, A", "a;'=2"]
    assert cli("mark", "issued.toml", "in", "-o", "marks.csv").out == ""
    assert Path("marks.csv").read_bytes().startswith(b"\xef\xbb\xbffile,status,points")


def test_decimals_earn_points_only_with_digits(cli):
    hand_in()
    Path("issued.toml").write_text('[system]\nA = "1/3"\n[[task]]\njob = "expm"\nask = "value"')
    Path("in/rough.toml").write_text('[[task]]\njob = "expm"\nanswer = "e^(0.333t)"')
    assert [table(cli, *more)["rough"]["status"] for more in ((), ("--digits", 3))] == ["wrong", "right"]


@needs_fork
@pytest.mark.parametrize("trouble", ["spin", "die"])
def test_a_slow_or_fatal_answer_stops_no_other(cli, monkeypatch, trouble):
    def troubled(examinations, place, answer, digits):
        while answer == "spin":
            pass
        if answer == "die":
            os._exit(1)
        return grading.mark_task(examinations, place, answer, digits)

    monkeypatch.setattr(classes, "mark_task", troubled)
    hand_in(a=RIGHT, b=ISSUED.format(f'answer = "{trouble}"', VALUE), c=RIGHT)
    rows = table(cli, "--task-timeout", 0.7)
    assert [(row["status"], row["points"]) for row in rows.values()] == [
        ("right", "4"), ("undecided", "1"), ("right", "4"),
    ]  # fmt: skip
    assert ("--task-timeout" in rows["b"]["note"]) == (trouble == "spin")


def test_feedback_keeps_what_a_student_wrote_as_text(cli):
    hand_in(eve=ISSUED.format('answer = "<script>x</script>"', 'answer = "e^(2t) [1+t, 47t; -t, 1-t]"'))
    assert cli("mark", "issued.toml", "in", "--feedback", "out").code == 0
    page = Path("out/eve-feedback.html").read_text("utf-8")
    assert "<script>" not in page and "&lt;script&gt;" in page and "should be" in page
    cli("mark", "issued.toml", "in", "--feedback", "out", "--feedback-format", "text", "--hint")
    page = Path("out/eve-feedback.txt").read_text("utf-8")
    assert "0 of 4 points" in page and "row 1, column 2" in page and "should be" not in page


def test_json(cli):
    hand_in(half=ISSUED.format(J, VALUE))
    (record,) = cli("mark", "issued.toml", "in", "--format", "json").json["hand_ins"]
    assert (record["status"], record["points"], record["possible"]) == ("incomplete", 2.5, 4)
    assert (record["tasks"][0]["passed_parts"], record["tasks"][0]["missing"]) == (["J"], ["V"])


def test_a_roster_goes_out_and_comes_back(cli):
    Path("class.csv").write_text("Surname;First name;ID\nØst;Åsa;7\nO'Neil;../Bo;8\nLee;Cy;9\n", "utf-8")
    wanted = ("--order", 2, "--jobs", "poly", "--seed", 1, "--roster", "class.csv", "-o", "week")
    assert cli("generate", *wanted).code == 0
    stems = ["asa-øst-7", "bo-o-neil-8", "cy-lee-9"]
    files = {f"{stem}.{suffix}" for stem in stems for suffix in ("toml", "txt")}
    assert {path.name for path in Path("week").iterdir()} == files | {"questions.txt", "solutions.txt"}
    assert "Åsa Øst (7)" in Path("week/asa-øst-7.txt").read_text("utf-8")

    def answered(stem):
        text = Path(f"week/{stem}.toml").read_text("utf-8")
        a, b, c, d = map(int, tomllib.loads(text)["system"]["A"].strip("[]").replace(";", "").split())
        slot = f'answer.characteristic = "s^2 - ({a + d})s + ({a * d - b * c})"'
        return text.replace('# answer.characteristic = ""', slot)

    # One is renamed on the way, and one is a copy of another student's file.
    hand_in(**{"upload_123": answered(stems[0]), stems[1]: answered(stems[0])})
    rows = table(cli, issued="week")
    assert [(row["student"], row["status"], row["points"]) for row in rows.values()] == [
        ("../Bo O'Neil (8)", "wrong", "0"),
        ("Åsa Øst (7)", "incomplete", "0.2"),
    ]
    assert "calls itself variant" in rows[stems[1]]["note"]
    assert "Nothing came from Cy Lee (9)" in cli("mark", "week", "in").err


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (("issued.toml", "nowhere"), "no file or folder nowhere"),
        (("issued.toml", "in", "-o", "in/a.toml", "--format", "csv"), "would be overwritten"),
        (("issued.toml", "in", "-o", "marks.xlsx"), "no known format"),
        (("issued.toml", "in", "--feedback-format", "pdf"), "Add --feedback"),
        (("issued.toml", "in", "--task-timeout", 0), "positive"),
        (("bad.toml", "in"), "bad.toml: task 1"),
    ],
)
def test_refusals(cli, words, said):
    hand_in(a=RIGHT)
    Path("bad.toml").write_text('[system]\nA = "[1 2]"\n[[task]]\njob = "expm"')
    assert cli("mark", *words).refused(said)
    assert Path("in/a.toml").read_text() == RIGHT


def test_one_bad_file_stops_no_other_in_check(cli):
    hand_in(bad="not toml [", good=RIGHT, half=ISSUED.format(J, ""))
    run = cli("check", "in/bad.toml", "in/good.toml", "in/half.toml", "--format", "json")
    statuses = [task["status"] for task in json.loads(run.out)["tasks"]]
    assert (run.code, statuses) == (2, ["error", "right", "right", "incomplete", "unanswered"])
    assert cli("check", "in/half.toml").code == 1


def test_a_count_draws_a_bar():
    status = worker._Status()
    status.stage = "marking hand-in 50 of 200"
    assert status._bar() == "[#####...............] "
