"""What the modes say when a part is asked for or a mode is named, and that a wrong word is refused."""

import pytest

from symmodes.jobs.modes.second_order import SecondOrder
from symmodes.jobs.modes.solution import Modes
from symmodes.jobs.modes.traits import Traits
from symmodes.spectral.rank_tests import RankTest
from tests.jobs.response.test_asking import boxed

SYSTEM = ("[1 0 0; 0 0 1; 0 -2 -2]", "-B", "[1; 0; 0]", "-C", "[0 1 1]", "--x0", "[1; 0; 2]")
SIGNS = {
    "stability": "unstable",
    "kind": "pseudoperiodic",
    "behaviour": "divergent",
    "time_constant": "τ",
    "damping": "ζ",
    "period": "2π",
    "excitable": "excitable",
    "observable": "observable",
    "eigenvectors": "v₂",
    "x": "x(t) =",
    "y": "y(t) =",
}


@pytest.mark.parametrize("part", SIGNS)
def test_only_the_part_that_is_asked_is_boxed(cli, part):
    answer = boxed(cli("modes", *SYSTEM, "--ask", part))
    assert [name for name, sign in SIGNS.items() if sign in answer] == [part]


def test_the_answer_concludes_and_a_pair_is_one_row(cli):
    answer = boxed(cli("modes", *SYSTEM))
    assert "λ₂ = −1 ± j" in answer and "No mode is both excitable and observable" in answer


def test_a_part_that_needs_more_data_says_so(cli):
    assert cli("modes", "[1]", "--ask", "x").refused("needs x0")
    assert cli("modes", "[1]", "--ask", "excitable").refused("needs B")


def test_the_stable_range_comes_first_and_alone_needs_no_cases(cli):
    whole = cli("modes", "[0 1 0; 0 0 1; -K -2 -3]", "--cases", "general").out
    assert whole.index("0 < K < 6") < whole.index("Characteristic polynomial")
    alone = cli("modes", "[0 1 0; 0 0 1; -K -2 -3]", "--ask", "stability")
    assert "0 < K < 6" in boxed(alone) and "Case" not in alone.out


def test_the_damping_of_a_second_order_system_is_one_formula(cli):
    arguments = ("[0 1; -k/m -c/m]", "--assume", "k, m, c positive", "--ask", "damping")
    run = cli("modes", *arguments)
    assert "ζ = c/(2√(km))" in boxed(run) and "Case" not in run.out
    assert cli("check", "modes", *arguments, "-a", "damping = c/(2m) * sqrt(m/k)").code == 0
    assert cli("check", "modes", *arguments, "-a", "damping = c/(2m)").code == 1


def solved(cli, tmp_path, names):
    file = tmp_path / "named.toml"
    file.write_text(f'[[task]]\njob = "modes"\nA = "[-5 0 0; 0 0 1; 0 -2 -2]"\nmodes = {names}\n')
    return cli("solve", file)


@pytest.mark.parametrize("names", ['{ sway = "-1-1.1j", lag = -4 }', '["sway", "lag"]'])
def test_a_problem_file_names_modes(cli, tmp_path, names):
    answer = boxed(solved(cli, tmp_path, names))
    assert "lag λ₂ = −5" in answer and "sway λ₁ = −1 ± j" in answer


@pytest.mark.parametrize(
    ("names", "cause"),
    [("{ a = -5, b = -6 }", "same mode"), ('["a"]', "has 2 modes"), ("3", "must give each name")],
)
def test_names_that_fit_no_mode_are_refused(cli, tmp_path, names, cause):
    assert solved(cli, tmp_path, names).refused(cause)


def doubled(name):
    right = vars(Traits)[name]
    value = getattr(right, "func", None) or right.fget
    return property(lambda self: value(self) and 2 * value(self))


@pytest.mark.parametrize("A", ["[1 0 0; 0 0 1; 0 -2 -2]", "[a 0 0; 0 0 1; 0 -2 -2]"])
@pytest.mark.parametrize(
    ("owner", "name", "fault"),
    [
        *(
            (Traits, name, doubled(name))
            for name in ("time_constant", "natural_frequency", "damping", "period")
        ),
        (Traits, "kind", property(lambda self: "aperiodic")),
        (Traits, "behaviour", property(lambda self: "convergent")),
        (Modes, "stability", property(lambda self: "asymptotically stable")),
        (Modes, "stability", property(lambda self: "marginally stable")),
        (RankTest, "passes", property(lambda self: True)),
    ],
)
def test_a_fault_in_the_solver_is_refused(cli, monkeypatch, A, owner, name, fault):
    monkeypatch.setattr(owner, name, fault)
    assumed = ["--assume", "a > 0"] if "a" in A else []
    assert cli("modes", A, "-B", "[1; 0; 0]", *assumed, "--steps", "none").refused("check", code=70)


def test_a_wrong_second_order_damping_is_refused(cli, monkeypatch):
    monkeypatch.setattr(SecondOrder, "coefficients", property(lambda self: self.given.rows["A"][0][::-1]))
    assert cli("modes", "[-1 4; -1 0]", "--ask", "damping", "--steps", "none").refused("check", code=70)
