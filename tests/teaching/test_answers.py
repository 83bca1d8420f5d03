"""How an answer is split into parts, and what is refused."""

import pytest

import symmodes as sm
from tests.teaching.judged import status

JORDAN, EXPM = sm.jordan("[3 1; -1 1]"), sm.expm("[0 1; 0 0]")


@pytest.mark.parametrize(
    "form",
    [
        "J = [2 1; 0 2]; V = {}",
        "V = {}\nJ = [2 1\n0 2]\n",
        "a = 2; J = [a 1; 0 a]; V = {}",
        "A = [3 1; -1 1]\nJ = [2 1; 0 2]\nV = {}",
        '{{"J": [[2, 1], [0, 2]], "V": "{}"}}',
    ],
)
def test_every_part_of_a_text_is_judged(form):
    assert status(JORDAN, form.format("[1 1; -1 0]")) == "right"
    assert status(JORDAN, form.format("[1 0; 0 1]")) == "wrong"


@pytest.mark.parametrize(
    ("result", "answer", "said"),
    [
        (JORDAN, "J = [2 1; 0 2]; P = [1 0; 0 1]", "'P' is not a part"),
        (JORDAN, "J = [2 1; 0 2]; J = [1 0; 0 1]", "gives J twice"),
        (JORDAN, "eigenvalue = 2", "did you mean 'eigenvalues'"),
        (JORDAN, {"alpha": [1.5]}, "whole numbers"),
        (JORDAN, {"eigenvalues": {2: 10**9}}, "no multiplicity"),
        (EXPM, {}, "no answer"),
        (EXPM, "[1 s; 0 1]", "s is not a name in the problem. Use only t."),
        (EXPM, "[u(t) t; 0 1]", "the unit step is step(t)"),
        (EXPM, "[1 t; 0]", "row 2 has 1 entry"),
        (sm.System("-1").modes(), {"stability": "stable"}, "choose one of asymptotically stable"),
    ],
)
def test_an_answer_that_cannot_be_read_is_refused(result, answer, said):
    with pytest.raises(sm.InputError) as refusal:
        result.check(answer)
    assert said in str(refusal.value)
