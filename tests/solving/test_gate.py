"""Nothing is shown of a wrong answer, by any door."""

import pytest

import symmodes as sm
from symmodes.algebra.modal.modal_sums import Ratio
from symmodes.trace.recorder import claim, named
from symmodes.trace.steps import Definition

A = "[0 1; -2 -3]"


@pytest.fixture
def wrong_modes(monkeypatch):
    honest = Ratio.modes
    monkeypatch.setattr(Ratio, "modes", lambda *given, **others: -honest(*given, **others))


@pytest.mark.parametrize(
    "door",
    [
        repr,
        lambda result: result._repr_latex_(),
        lambda result: repr(result.derivation),
        lambda result: result.derivation._repr_markdown_(),
        lambda result: result.derivation.to_text(steps="none"),
        lambda result: result.derivation.to_latex(steps="brief"),
        lambda result: result.derivation.to_html(),
        lambda result: result.derivation.to_json(steps="none"),
        lambda result: result.plot(),
    ],
)
def test_python_refuses(wrong_modes, door):
    with pytest.raises(sm.VerificationError):
        door(sm.expm(A))


@pytest.mark.parametrize("steps", ["none", "brief", "full"])
@pytest.mark.parametrize("name", ["a.txt", "a.tex", "a.md", "a.html", "a.json", "a.pdf"])
def test_a_command_refuses_and_writes_nothing(wrong_modes, cli, tmp_path, steps, name):
    assert cli("expm", A, "--steps", steps, "-o", name).refused("its own check", code=70)
    assert list(tmp_path.iterdir()) == []


def test_a_name_beside_its_own_value_is_a_definition():
    two = named("two", 2)
    assert isinstance(claim(two, 2), Definition)
    assert not isinstance(claim(two, 3), Definition)
