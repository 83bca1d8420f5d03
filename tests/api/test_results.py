import doctest
import importlib

import pytest
import sympy as sp

import symmodes as sm

a = sp.Symbol("a", real=True)


@pytest.mark.parametrize("module", ["", ".api.matrices", ".api.results", ".api.system", ".reading.reader"])
def test_the_examples_in_docstrings(module):
    results = doctest.testmod(importlib.import_module(f"symmodes{module}"))
    assert results.attempted and not results.failed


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
        (lambda: sm.expm("[0 t; 0 0]"), "time"),
        (lambda: sm.expm("[1]", method="jordon"), "jordan"),
        (lambda: sm.expm("[1]").at(1, digits=0), "digits"),
        (lambda: sm.power("[1]").at(0.5), "whole number"),
        (lambda: sm.power("[1]").at(-1), "from 0 on"),
        (lambda: sm.expm("[a]").sample([1]), "subs"),
        (lambda: sm.expm("[a]").subs({"b": 1}), "not a parameter"),
        (lambda: sm.expm("[1/a]").subs({"a": 0}), "divides by zero"),
        (lambda: sm.expm("[a]", assume="a > 0").subs({"a": -1}), "assumption"),
        (lambda: sm.expm("[a]", assume=["a > 0", "a < 0"]), "contradict"),
        (lambda: sm.expm("[1]").derivation.to_text(step="none"), "steps"),
        (lambda: sm.System("[1 0; 0 1]", B="[1; 2; 3]"), r"B must be 2×1 .* found 3×1"),
        (lambda: sm.System("[1 0; 0 1]", C="[1; 2]"), "C must be 2×2|transpose"),
        (lambda: sm.System("[1 0; 0 1]", B=[1, 2], D="[1 2 3]"), "D must be 2×1"),
        (lambda: sm.System("[1]").response(u="t"), "Give B"),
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
