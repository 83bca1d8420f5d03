"""FLINT's one precision, shared between threads."""

import threading

import flint
import pytest

import symmodes as sm
from symmodes.algebra.certified.precision import current_precision, working_precision


def test_a_thread_keeps_its_bits_while_another_comes_and_goes():
    entered, may_leave, before = threading.Event(), threading.Event(), flint.ctx.prec

    def other():
        with working_precision(64):
            entered.set()
            may_leave.wait()

    thread = threading.Thread(target=other)
    thread.start()
    entered.wait()
    with working_precision(500):
        may_leave.set()
        thread.join()
        assert current_precision() == 500
        assert flint.arb(2).sqrt().rel_accuracy_bits() > 490
    assert flint.ctx.prec == before


def test_a_lower_request_of_another_thread_takes_no_bits_away():
    seen = []

    def other():
        with working_precision(64):
            seen.append((current_precision(), flint.ctx.prec))

    with working_precision(500):
        thread = threading.Thread(target=other)
        thread.start()
        thread.join()
    assert seen == [(64, 500)]


def test_the_users_precision_comes_back_after_an_error():
    with flint.ctx.workprec(77):
        with pytest.raises(KeyError), working_precision(300), working_precision(20):
            raise KeyError
        assert flint.ctx.prec == 77


def test_digits_do_not_depend_on_the_users_precision():
    def value():
        return sm.expm("[1 3 4; 2 4 5; 0 3 2]").at(1, digits=40)

    with flint.ctx.workprec(5):
        coarse = value()
    assert coarse == value()


def test_a_float_in_a_named_root_is_the_decimal_that_it_shows():
    form = sm.jordan("[0 1 0; 0 0 1; -a -1 -1]").J
    (a,) = form.free_symbols
    root = form[0, 0].subs(a, 0.1).evalf(30)
    assert abs(10 * (root**3 + root**2 + root) + 1) < 1e-27
