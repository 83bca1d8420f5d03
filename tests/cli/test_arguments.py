"""How a command line is read: sources, minus signs and slips."""

import json
from pathlib import Path

import pytest

A = [["-1", "1"], ["0", "-2"]]
JSON = ("--format", "json", "--steps", "none")
SYSTEMS = {
    "plant.m": "A = [-1 1; 0 -2];\nB = [0; 3]; % input\nC = [1 0];\nD = 5;\n",
    "plant.json": json.dumps({"A": A, "B": [0, 3], "C": [[1, 0]], "D": 5}),
    "plant.toml": '[system]\nA = "[-1 1; 0 -2]"\nB = "[0; 3]"\nC = "[1 0]"\nD = "5"\n',
}


@pytest.mark.parametrize("text", ["[-1 1; 0 -2]", "-1 1; 0 -2", "-1,1\n0,-2", "-[1 -1; 0 2]", "−1 1; 0 −2"])
def test_a_matrix_may_start_with_a_minus_sign(cli, text):
    for arguments in ([text, *JSON], [*JSON, text], [*JSON, "--", text]):
        assert cli("poly", *arguments).json["problem"]["A"] == A


@pytest.mark.parametrize(
    ("text", "entry"), [("-2", "-2"), ("-a", "-a"), ("-T 1; 0 2", "-T"), ("-C/m,1;0,2", "-C/m")]
)
def test_a_minus_sign_before_a_letter_is_no_option(cli, text, entry):
    assert cli("discretize", text, "-T", "1", *JSON).json["problem"]["A"][0][0] == entry


@pytest.mark.parametrize("spelling", [["-B", "-1; 2"], ["-B=-1; 2"], ["-B[-1; 2]"]])
def test_option_values_may_start_with_a_minus_sign(cli, spelling):
    problem = cli("response", "[-1 1; 0 -2]", *spelling, "-u", "-t", "--t0", "-1", *JSON).json["problem"]
    assert (problem["B"], problem["u"], problem["t0"]) == ([["-1"], ["2"]], [["-t"]], "-1")


@pytest.mark.parametrize("name", SYSTEMS)
def test_a_source_brings_its_system_and_options_replace_its_parts(cli, name):
    Path(name).write_text(SYSTEMS[name])
    Path("c.csv").write_text("7,8\n")
    from_file = cli("transfer", name, *JSON).json["problem"]
    assert [from_file[part] for part in "ABCD"] == [A, [["0"], ["3"]], [["1", "0"]], [["5"]]]
    assert cli("transfer", "-", *JSON, stdin=SYSTEMS[name].encode("utf-16")).json["problem"] == from_file
    assert cli("transfer", name, "-C", "c.csv", *JSON).json["problem"] == from_file | {"C": [["7", "8"]]}


def test_a_number_or_the_time_is_never_a_file(cli):
    Path("t").write_text("5")
    Path("1").write_text("5")
    problem = cli("response", "1", "-B", "1", "-u", "t", *JSON).json["problem"]
    assert (problem["A"], problem["u"]) == ([["1"]], [["t"]])


@pytest.mark.parametrize("name", ["a.csv", "my plant.m", "./plant", "/no/plant", "data/plant", "plant.cvs"])
def test_a_missing_file_is_called_one(cli, name):
    Path("data").mkdir()
    assert cli("expm", name).refused(f"no file {name}")
    assert cli("modes", "[1]", "--x0", name).refused(f"no file {name}")


def test_a_missing_file_suggests_its_neighbour(cli):
    Path("plant.csv").write_text("1")
    assert cli("expm", "plnat.csv").refused("did you mean plant.csv?")


def test_subs_and_assume_repeat(cli):
    run = cli(
        "poly",
        "[a b; c d]",
        "--subs",
        "a=-1, b=1",
        "--subs",
        "c=0",
        "--assume",
        "d<0",
        "--assume",
        "d>-5",
        *JSON,
    )
    assert run.json["problem"]["A"] == [["-1", "1"], ["0", "d"]]
    assert len(run.json["problem"]["assume"]) == 2


def test_subs_reaches_the_time_too(cli):
    assert cli("power", "[a]", "--subs", "a=3", "--at", "a", *JSON).json["at"]["time"] == "3"


@pytest.mark.parametrize(
    ("arguments", "phrase"),
    [
        (["expm", "[1 2; 3]"], "row 2"),
        (["expm", "[1 2]"], "square"),
        (["expm", ""], "empty"),
        (["expm"], "SOURCE"),
        (["expm", "[1", "2;", "3", "4]"], "in quotes"),
        (["expm", "[1]", "--methd", "series"], "--method"),
        (["expm", "[1]", "--method"], "--method"),
        (["expm", "[1]", "--method", "laplas"], "laplace"),
        (["expm", "[1]", "--digits", "5"], "at"),
        (["expm", "[1]", "--timeout", "0"], "positive"),
        (["expm", "[1]", "--timeout", "nan"], "positive"),
        (["expm", "[a]", "--subs", "a"], "k=2"),
        (["expm", "[a]", "--subs", "b=1"], "not a parameter"),
        (["expm", "[a]", "--subs", "a=1", "--subs", "a=2"], "two values"),
        (["expm", "[a]", "--subs", "a=-1", "--assume", "a>0"], "Change one or the other"),
        (["modes", "[1]", "-x0", "1"], "--x0"),
        (["modes", "-", "-B", "-"], "only once"),
        (["response", "[1]", "-B", "1", "--impulse", "-u", "1"], "-u has no meaning"),
        (["response", "[1]", "--reaches", "1"], "--at"),
        (["transfer", "[1]"], "Give B"),
        (["transform", "[1]"], "either P or"),
        (["discretize", "[1]"], "-T"),
        (["exmp", "[1]"], "exmp"),
        (["eig", "[1]"], "symmodes poly"),
        (["[1 2; 3 4]"], "A command comes first"),
        (["week.toml"], "symmodes solve week.toml"),
        (["expm", "[1]", "--discrete"], "symmodes power"),
        (["expm", "[1]", "-B", "[1]"], "A alone"),
        (["expm", "[1]", "--at", "1", "--at", "2"], "given twice"),
        (["expm", "[1]", "--format", "word"], "latex, markdown"),
        (["expm", "[1]", "-o", "new/"], "not the name of a file"),
        (["expm", "1", "2", "3", "4"], "in quotes"),
        (["expm", "matrix"], "no file matrix"),
        (["expm", "corona-lagrange"], "symmodes examples corona-lagrange"),
        (["response", "[1]", "-B", "1", "-u", "t", "--input", "1"], "given twice"),
        (["response", "[1]", "-b", "1"], "did you mean -B?"),
        (["response", "[1]", "--B", "1"], "did you mean -B?"),
        (["response", "[1]", "--X_0", "1"], "did you mean --x0?"),
        (["response", "[1]", "-B", "-C", "1"], "-B needs a value"),
        (["response", "[1]", "[1]", "[1]"], "with -B, -C and -D"),
    ],
)
def test_slips_are_named(cli, arguments, phrase):
    assert cli(*arguments).refused(phrase)


def test_a_limit_has_its_own_code(cli):
    assert cli("expm", "[1]", "--at", "1", "--digits", "99999").refused("limit", code=3)


@pytest.mark.parametrize(
    "arguments",
    [
        ["-A", "[2]", "--at", "3", *JSON],
        ["[2]", "—at", "3", "–format", "JSON", "--steps", "none"],
        ["[2]", "--at", "k = 3", "--format", "md", *JSON],
    ],
)
def test_near_spellings_are_taken(cli, arguments):
    assert cli("power", *arguments).json == cli("power", "[2]", "--at", "3", *JSON).json


def test_a_file_without_its_extension_is_no_parameter(cli):
    assert cli("poly", "hw1").code == 0
    assert cli("poly", "omega_n", *JSON).json["problem"]["A"] == [["omega_n"]]
    Path("hw1.csv").write_text("1")
    assert cli("poly", "hw1").refused("did you mean hw1.csv?")


def test_a_doubtful_time_domain_is_noted(cli):
    Path("plant.m").write_text("sys = ss(2, 1, 1, 0, 0.1)")
    assert "Note: The system is in discrete time" in cli("expm", "plant.m").out
    assert "Note" not in cli("power", "plant.m").out
    options = ("-B", "1", "--steps", "none", "-u")
    assert "k in u is a constant" in cli("response", "-1", *options, "2^k").out
    assert "Note" not in cli("response", "-1", *options, "k t").out + cli("response", "-k", *options, "k").out
