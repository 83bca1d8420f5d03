"""Answers as students write them, from the table in notations.txt."""

from pathlib import Path

import pytest

from tests.marking.notations import outcome, parsed

TABLE = Path(__file__).with_name("notations.txt").read_text("utf-8")


@pytest.mark.parametrize(("problem", "status", "answer"), list(parsed(TABLE)))
def test_an_answer_gets_its_status(problem, status, answer):
    found, said = outcome(problem, answer)
    assert found == status, said
