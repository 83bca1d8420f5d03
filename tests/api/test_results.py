import copy
import json
import pickle

import pytest
import sympy as sp

import symmodes as sm
from symmodes.testing import assert_correct

a = sp.Symbol("a", real=True)


def test_results_cannot_be_changed():
    result = sm.expm("[1]")
    with pytest.raises(AttributeError):
        result.variable = sm.k
    result.to_sympy()[0, 0] = 0
    assert result.to_sympy()[0, 0] == sp.exp(sm.t)


def test_without_parameters_a_result_is_its_own_only_case():
    result = sm.jordan("[1 2; 3 4]")
    assert (result.cases, result.conditions, result.not_covered) == ((result,), (), ())


def test_eigenvalues_that_meet_get_a_case_and_subs_never_divides_by_zero():
    result = sm.expm("[-1 1; 0 a]")
    general, special = result.cases
    assert result.conditions == general.conditions == (sp.Ne(a, -1),)
    assert special.conditions == (sp.Eq(a, -1),)
    assert special.to_sympy() == result.subs({"a": -1}).to_sympy() == sm.expm("[-1 1; 0 -1]").to_sympy()


def test_one_formula_covers_the_rotation_block():
    assert sm.expm("[alpha omega; -omega alpha]").conditions == ()


def test_a_users_own_symbols_come_back_and_count_as_real():
    w, m = sp.Symbol("w"), sp.Symbol("m", positive=True)
    assert sm.expm(sp.Matrix([[0, w], [-w, 0]])).to_sympy()[0, 0] == sp.cos(w * sm.t)
    assert sm.expm([[0, 1], [-m, 0]]).to_sympy()[0, 0] == sp.cos(sp.sqrt(m) * sm.t)
    cubic = sm.expm([[0, 1, 0], [0, 0, 1], [w, 1, 0]])
    assert cubic.to_sympy().free_symbols == {w, sm.t}
    assert cubic.subs({w: 0}).to_sympy().free_symbols == {sm.t}


def test_a_parameter_named_k_moves_the_step_index():
    result = sm.power("[k 0; 0 2]")
    assert result.variable.name == "n" and "step index is n" in result.derivation.to_text()
    assert result.subs({"k": 3}).variable == sm.k


def test_a_parameter_named_s_is_not_the_variable():
    assert {x.name for x in sm.charpoly("[s]").to_sympy().free_symbols} == {"s", "p"}


def test_values_have_every_digit_right():
    assert str(sm.expm("[1]").at(1, digits=30)[0, 0]) == "2.71828182845904523536028747135"
    assert sm.power("[1 1; 1 0]").at(300, digits=63)[0, 1] == sp.Float(sp.fibonacci(300), 63)
    assert sm.expm("[0 1; -1 0]").at("pi")[0, 1] == 0
    assert sm.expm("[a]").at(2) == sp.Matrix([[sp.exp(2 * a)]])


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: sm.expm("[1 2 3; 4 5 6]"), "square, found 2×3"),
        (lambda: sm.expm("[1 t; 0 0]"), "time"),
        (lambda: sm.expm("[1]", method="jordon"), "jordan"),
        (lambda: sm.expm("[1]").at(1, digits=0), "digits"),
        (lambda: sm.power("[1]").at(0.5), "whole number"),
        (lambda: sm.power("[1]").at(-1), "from 0 on"),
        (lambda: sm.expm("[a]").sample([1]), "subs"),
        (lambda: sm.expm("[a]").subs({"b": 1}), "not a parameter"),
        (lambda: sm.expm("[a]").subs({sm.t: 1}), "t is the time.*use at"),
        (lambda: sm.expm("[1]").subs({"a": 1}), "which has none"),
        (lambda: sm.expm("0 1 -2 -3"), "End each row"),
        (lambda: sm.expm("data/A.csv"), "pathlib.Path"),
        (lambda: sm.expm("[1/a]").subs({"a": 0}), "divides by zero"),
        (lambda: sm.expm("[a]", assume="a > 0").subs({"a": -1}), "assumption"),
        (lambda: sm.expm("[a]", assume=["a > 0", "a < 0"]), "contradict"),
        (lambda: sm.expm("[1]").derivation.to_text(step="none"), "steps"),
        (lambda: sm.System("[1 0; 0 1]", B="[1; 2; 3]"), r"B must be 2×1 .* found 3×1"),
        (lambda: sm.System("[1 0; 0 1]", C="[1; 2]"), "C must be 2×2|transpose"),
        (lambda: sm.System("[1 0; 0 1]", B=[1, 2], D="[1 2 3]"), "D must be 2×1"),
        (lambda: sm.System("[1 0; 0 1]").response(u="t"), "Give B"),
        (lambda: sm.System("[1 0; 0 1]").response(x0=[1, 2, 3]), "x0 must be 2×1"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(sm.InputError, match=cause):
        call()


def test_a_flat_list_is_a_column_for_b_and_a_row_for_c():
    system = sm.System("[1 0; 0 1]", B=[1, 2], C=[3, 4])
    assert (system.B.shape, system.C.shape, system.D) == ((2, 1), (1, 2), sp.zeros(1, 1))


def test_a_system_goes_to_other_libraries_and_back():
    control = pytest.importorskip("control")
    system = sm.System(control.ss([[0.5]], [[1]], [[2]], [[0]], dt=0.1))
    assert system.discrete and sp.Matrix([[sp.S.Half]]) == system.A
    assert sm.System(system.to_control()).discrete
    plant = sm.System("[0 1; -a 0]", B=[0, 1], C=[1, 0])
    assert sm.System(plant.to_sympy()).A == plant.A


def test_results_show_as_mathematics():
    assert "e^{-t}" in sm.expm("[-1]")._repr_latex_()
    assert "e^(−t)" in repr(sm.expm("[-1]"))


def test_with_one_state_a_list_is_one_entry_for_each_input_or_output():
    system = sm.System("[-1]", B=[1, 2], C=[3, 4, 5])
    assert (system.B.shape, system.C.shape, system.D.shape) == ((1, 2), (3, 1), (3, 2))


@pytest.mark.parametrize(
    "make",
    [
        lambda: sm.expm("[0 1 0; 0 0 1; 1 1 0]"),
        lambda: sm.expm([[0, 1], [-1, -sp.Symbol("c")]]).cases[1],
        lambda: sm.expm("[0.5]").derivation,
        lambda: sm.System("[-1]", B=1).response(u="u(t)").y,
        lambda: sm.System("[0 1; -2 -2]", B=[0, 1]).discretize(1).system.modes(),
        lambda: sm.System("[-1]", B=1).kalman().minimal,
        lambda: sm.generate(order=2, seed=1),
    ],
)
def test_what_has_been_used_can_be_pickled_and_copied(make):
    original = make()
    shown = repr(original)
    assert repr(pickle.loads(pickle.dumps(original))) == shown == repr(copy.deepcopy(original))


def test_a_derivation_as_json_holds_the_answer_and_is_a_source():
    written = sm.expm("[0 1; 0 0]").derivation.to_json()
    assert json.loads(written)["derivation"]["steps"] and json.loads(written)["job"] == "expm"
    assert sp.Matrix([[0, 1], [0, 0]]) == sm.System(written).A


def test_sympy_writes_a_result_as_latex():
    assert sp.latex(sm.expm("[2]")).count("e^{2t}") == 1


def test_assert_correct_says_which_argument_is_the_result():
    with pytest.raises(TypeError, match="first argument is a result"):
        assert_correct("[1]", sm.expm("[0]"))
