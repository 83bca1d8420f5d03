import base64
import os
import re
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from symmodes.cli.commands.plot import Kind
from symmodes.reading.sources.problems import PLOT_KINDS

matplotlib = pytest.importorskip("matplotlib")

NODE = "[-1 1; 0 -2]"
PROBLEM = f'[system]\nA = "{NODE}"\nx0 = [1, 1]\n[[task]]\njob = "plot"\n'


def words(svg):
    """Matplotlib notes each text in a comment beside its outline."""
    return re.findall(r"<!-- (.*?) -->", svg)


def test_the_kinds_are_those_of_problem_files():
    assert tuple(Kind) == PLOT_KINDS


@pytest.mark.parametrize(("name", "start"), [("a.png", b"\x89PNG"), ("a.svg", b"<?xml"), ("a.PDF", b"%PDF")])
def test_a_file_has_the_format_of_its_name_and_the_same_bytes_each_time(cli, name, start):
    contents = []
    for _ in range(2):
        assert cli("plot", "[-1]", "-o", name).code == 0
        contents.append(Path(name).read_bytes())
    assert contents[0].startswith(start) and contents[0] == contents[1]
    assert os.listdir() == [name]


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ([], {"λ = −1", "λ = −2"}),
        (["--x0", "[1; 1]"], {"$x_{1}(t)$", "$x_{2}(t)$"}),
        (["-B", "[0; 1]", "-C", "[1 0]", "--impulse"], {"$W(t)$"}),
        (
            ["-B", "[0; b]", "--subs", "b=2", "-u", "1", "--parts", "u", "--parts", "steady"],
            {"$u(t)$", "steady"},
        ),
        (["--discrete", "--kind", "eigenvalues"], {"−1", "−2", "Re λ"}),
    ],
)
def test_options_choose_the_picture(cli, options, expected):
    assert expected <= set(words(cli("plot", NODE, *options, "-o", "-").out))


def test_a_title_stays_text(cli):
    with matplotlib.rc_context({"text.usetex": True}):
        run = cli("plot", "[-1]", "--title", "$5 \\frac{\x07<b> $x^$ 100%", "-o", "-")
    assert "$5 \\frac{ &lt;b&gt; $x^$ 100%" in words(run.out)
    assert ElementTree.fromstring(run.out).tag.endswith("svg")


def test_letters_that_the_font_lacks_are_named(cli):
    run = cli("plot", "[-1]", "--title", "Größe 振動", "-o", "a.svg")
    assert run.code == 0 and run.err.startswith("The font lacks 振動.")


@pytest.mark.parametrize(
    ("options", "phrase"),
    [
        (["[-a]"], "a has no value"),
        ([NODE, "--kind", "response"], "Give x0 or u"),
        ([NODE, "--parts", "free"], "Give x0 or u"),
        ([NODE, "--kind", "modes", "--x0", "[1; 1]"], "x0 has no meaning"),
        ([NODE, "--kind", "phase", "--until", "3"], "Give x0 or u"),
        ([NODE, "--impulse"], "Give B"),
        ([NODE, "-B", "[0; 1]", "--impulse", "-u", "1"], "Leave out"),
        ([NODE, "-B", "[0; 1]", "--impulse", "--kind", "phase"], "no meaning"),
    ],
)
def test_a_refusal_leaves_the_old_file(cli, options, phrase):
    Path("a.png").write_text("old")
    assert cli("plot", *options, "-o", "a.png").refused(phrase)
    assert Path("a.png").read_text() == "old"


def test_an_unknown_format(cli):
    assert cli("plot", NODE, "-o", "a.jpg").refused(".png, .svg or .pdf")


def test_without_a_file_a_window_opens_if_it_can(cli, monkeypatch):
    from matplotlib import pyplot

    pyplot.switch_backend("agg")
    assert cli("plot", "[-1]").refused("no display", "-o")
    shown = []
    monkeypatch.setattr("symmodes.plotting.figures.figure._FILE_BACKENDS", ())
    monkeypatch.setattr(pyplot, "show", lambda: shown.append(pyplot.gca().get_title()))
    assert (cli("plot", "[-1]").code, shown) == (0, ["λ = −1"])
    pyplot.close("all")


def test_a_page_holds_the_plot_of_its_task(cli):
    Path("a.toml").write_text(PROBLEM + 'kind = "phase"\n')
    (svg,) = re.findall(r"svg\+xml;base64,([^\"]+)", cli("solve", "a.toml", "--format", "html").out)
    assert {"eigenvector, λ = −2", "$x(t)$"} <= set(words(base64.b64decode(svg).decode()))


def test_without_matplotlib_only_the_plot_is_lost(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert cli("plot", NODE, "-o", "a.png").refused("plot extra", "pip install matplotlib")
    run = cli("examples", "corona-phase-portrait", "--format", "html")
    assert run.code == 0 and "pip install matplotlib" in run.out and "<img" not in run.out
    assert "plots were left out" in run.err and "pip install matplotlib" in run.err


@pytest.mark.parametrize("kind", ["text", "markdown", "json", "html"])
def test_a_plot_that_cannot_be_drawn_is_refused_in_every_format(cli, kind):
    Path("a.toml").write_text('[system]\nA = "[-c]"\n[[task]]\njob = "plot"\n')
    assert cli("solve", "a.toml", "--format", kind).refused("task 1", "c has no value")
