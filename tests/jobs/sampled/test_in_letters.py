import mpmath as mp
import pytest
import sympy as sp

import symmodes as sm
from symmodes.errors import VerificationError
from symmodes.jobs.sampled.fractions import Table
from tests.jobs.state_space import at

PENDULUM = {"A": "[0 1; g/l -b]", "B": "[0; 1]", "C": "[1 0]", "assume": "b, g, l positive"}


@pytest.mark.parametrize("job", ["modes", "impulse", "kalman"])
def test_long_entries_give_a_summary_unless_all_is_asked_for(job):
    derivation = getattr(sm.System(**PENDULUM).discretize("0.1").system, job)().derivation
    summary = derivation.to_text()
    assert "det(sI − A_c) = s² + bs − g/l" in summary and "--exact" in summary
    assert summary.count("\n") < derivation.to_text(exact=True).count("\n")


def test_it_is_as_stable_as_its_origin():
    assert sm.System(**PENDULUM).discretize("0.1").system.modes().stability == "unstable"


PLANTS = {
    "real roots": ("[0 1; g/l -b]", "[0; 1]", "[1 0]", {"g": 3, "l": 2, "b": 1}),
    "a pair and an integrator": (
        "[0 1 0; 0 -b/J K/J; 0 -K/L -R/L]", "[0; 0; 1/L]", "[1 0 0]",
        {"J": 1, "K": 2, "L": 1, "R": 1, "b": 2},
    ),
    "a cubic, with two outputs": ("[0 1 0; 0 0 1; -K -2 -3]", "[0; 0; K]", "[1 0 0; 0 1 1]", {"K": 2}),
    "a triple pole at 0": (
        "[0 1 0 0 0; 0 0 1 0 0; 0 0 0 1 0; 0 0 0 0 1; 0 0 0 a 1]", "[0; 0; 0; 0; 1]", "[1 0 0 0 0]", {"a": 3},
    ),
}  # fmt: skip


def sampled(name):
    A, B, C, values = PLANTS[name]
    return sm.System(A, B=B, C=C, assume=", ".join(values) + " positive").discretize("1/2").system


@pytest.mark.parametrize("name", PLANTS)
def test_the_transfer_function_is_a_short_sum_of_modes(name):
    A, B, C, values = PLANTS[name]
    result, plant = sampled(name).transfer(), sm.System(A, B=B, C=C).subs(values)
    order = plant.A.rows
    held = mp.expm(mp.matrix((plant.A.row_join(plant.B).col_join(sp.zeros(1, order + 1)) / 2).tolist()))
    truth = (
        mp.matrix(plant.C.tolist()) * (3 * mp.eye(order) - held[:order, :order]) ** -1 * held[:order, order]
    )
    assert mp.norm(mp.matrix(at(result.to_sympy(), z=3, **values).tolist()) - truth) < 1e-9
    assert len(result.poles) == order and result.derivation.to_text().count("\n") < 120


def test_poles_that_merge_are_a_case_of_their_own():
    plant = sm.System("[-b/J K/J; -K/L -R/L]", B="[0; 1/L]", C="[1 0]", assume="J, K, L, R, b positive")
    assert [len(case.poles) for case in plant.discretize("T").system.transfer().cases] == [2, 1, 1]


def test_a_wrong_table_entry_is_refused(monkeypatch):
    wave = Table._wave
    monkeypatch.setattr(Table, "_wave", lambda self, rate, a, b, *rest: wave(self, rate, a, -b, *rest))
    with pytest.raises(VerificationError):
        sampled("real roots").transfer().derivation.to_text(steps="none")


def test_a_response_of_hundreds_of_terms_is_described():
    plant = sm.System("[-b/J K/J; -K/L -R/L]", B="[0; 1/L]", C="[1 0]", assume="J, K, L, R, b positive")
    shown = plant.discretize("1/2").system.response(u="sin(k/2)").derivation.to_text()
    assert "too long to print" in shown and shown.count("\n") < 300
