"""What editors, type checkers, `help` and notebooks make of the public names."""

import inspect
import re
import subprocess
import sys
from pathlib import Path

import jedi
import pytest

import symmodes as sm

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("sm.ex", "expm"),
        ("sm.expm('[1]').to_n", "to_numpy"),
        ("sm.System('[1]').response().y_st", "y_steady"),
        ("sm.System('[1]').kalman().minimal.disc", "discretize"),
        ("sm.jordan('[1]').derivation.to_text(wi", "width="),
    ],
)
def test_an_editor_completes(code, expected):
    script = jedi.Script(f"import symmodes as sm\n{code}", project=jedi.Project(ROOT))
    assert expected in [completion.name for completion in script.complete()]


def test_a_type_checker_finds_slips(tmp_path):
    lines = [
        "import symmodes as sm",
        'sm.System([[0, 1], [-2.5, "a"]], B="[0; 1]", assume=["a < 0"]).response(u="t").y.at(1)',
        'sm.expm([[1]], method="jordan").subs({"a": 1})',
        "sm.exmp",
        "sm.expm(object())",
        'sm.expm("[1]", method="jordn")',
        'sm.jordan("[1]").W',
    ]
    (tmp_path / "use.py").write_text("\n".join(lines))
    command = [sys.executable, "-m", "mypy", "--follow-imports=silent", str(tmp_path / "use.py")]
    report = subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout
    assert set(re.findall(r"use.py:(\d+): error", report)) == {"4", "5", "6", "7"}, report


def public_calls():
    things = [getattr(sm, name) for name in sm.__all__]
    owners = [
        x for x in things if isinstance(x, type) and issubclass(x, sm.Result | sm.System | sm.Derivation)
    ]
    members = {member for owner in owners for name, member in inspect.getmembers(owner) if name[0] != "_"}
    return sorted(filter(inspect.isfunction, {*things, *members}), key=lambda call: call.__qualname__)


@pytest.mark.parametrize("call", public_calls(), ids=lambda call: call.__qualname__)
def test_help_is_enough_to_use_a_call(call):
    text = inspect.getdoc(call)
    assert "Returns" in text and ">>>" in text
    assert "Parameters" in text or list(inspect.signature(call).parameters) == ["self"]


def test_a_notebook_shows_the_cause_without_our_frames():
    with pytest.raises(sm.InputError) as caught:
        sm.expm("[1 2]")
    own_line, message = caught.value._render_traceback_()
    assert own_line.endswith('sm.expm("[1 2]")') and message.startswith("InputError: A must be square")


def test_a_derivation_is_saved_by_its_extension(tmp_path):
    derivation = sm.expm("[0 1; 0 0]").derivation
    derivation.save(tmp_path / "answer.tex", fragment=True, heading=False, line_width="85mm")
    assert (tmp_path / "answer.tex").read_text("utf-8") == derivation.to_latex(
        True, heading=False, line_width="85mm"
    )
    for name, word in (("answer.doc", "no known format"), ("nowhere/answer.md", "Cannot write")):
        with pytest.raises(sm.InputError, match=word):
            derivation.save(tmp_path / name)
