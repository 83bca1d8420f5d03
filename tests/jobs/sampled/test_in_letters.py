import pytest

import symmodes as sm

PENDULUM = {"A": "[0 1; g/l -b]", "B": "[0; 1]", "C": "[1 0]", "assume": "b, g, l positive"}


@pytest.mark.parametrize("job", ["modes", "transfer", "impulse", "kalman"])
def test_long_entries_give_a_summary_unless_all_is_asked_for(job):
    derivation = getattr(sm.System(**PENDULUM).discretize("0.1").system, job)().derivation
    summary = derivation.to_text()
    assert "det(sI − A_c) = s² + bs − g/l" in summary and "--exact" in summary
    assert summary.count("\n") < derivation.to_text(exact=True).count("\n")


def test_it_is_as_stable_as_its_origin():
    assert sm.System(**PENDULUM).discretize("0.1").system.modes().stability == "unstable"
