import symmodes as sm
from symmodes.algebra.cases.splitting import CaseSplit

CHAIN = ("expm", "[-a 0 0; a -b 0; 0 b -c]", "--assume", "a, b, c positive")


def test_the_dampings_are_each_answered(cli):
    printed = cli("expm", "[0 1; -1 -c]", "--assume", "c > 0").out
    assert all(f"({regime})" in printed for regime in ("underdamped", "overdamped", "critically damped"))
    assert "Not solved here" not in printed


def test_many_special_cases_are_listed_and_never_solved(cli, monkeypatch):
    attempts, attempt = [], CaseSplit._attempt
    monkeypatch.setattr(CaseSplit, "_attempt", lambda *given: attempts.append(1) or attempt(*given))
    printed = " ".join(cli(*CHAIN).out.split())
    assert "Not solved here" in printed and "a = b" in printed and "--cases all" in printed
    assert "where a, b and c are all different" in printed
    assert len(attempts) == 1


def test_all_cases_on_request(cli):
    assert cli(*CHAIN, "--cases", "all", "--steps", "none").out.count("── Answer") == 5


def test_json_keeps_every_case_unless_the_general_one_is_asked_for(cli):
    options = ("--format", "json", "--steps", "none")
    assert len(cli(*CHAIN, *options).json["cases"]) == 5
    assert "cases" not in cli(*CHAIN, *options, "--cases", "general").json


def test_the_text_does_not_depend_on_what_was_solved_before():
    fresh, used = (sm.expm(CHAIN[1], assume=CHAIN[3]) for _ in range(2))
    assert len(used.cases) == 5
    assert fresh.derivation.to_text() == used.derivation.to_text()


def test_a_conclusion_stands_first_and_spares_the_special_cases(cli):
    printed = cli("modes", "[0 1 0; 0 0 1; -K -2 -3]").out
    assert printed.index("0 < K < 6") < printed.index("1. ")
    assert printed.count("── Answer") == 1


def test_a_model_may_divide_by_a_parameter_before_the_cases(cli):
    assert cli("modes", "m y'' + b y' + k y = u' + u").code == 0


def test_long_regimes_are_listed_and_not_solved():
    motor = sm.System("[0 1 0; 0 -b/J K/J; 0 -K/L -R/L]", B="[0; 0; 1/L]", assume="J, K, L, R, b positive")
    shown = motor.response(u="t", x0="[1; 2; 0]").derivation.to_text()
    assert shown.count("\n") < 400 and "Not solved here" in shown
