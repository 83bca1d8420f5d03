"""Judges an answer to the job."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import partial

import sympy as sp

from symmodes.errors import InputError, LimitError
from symmodes.jobs.equilibria.judge import PointsJudge
from symmodes.jobs.equilibria.reading import read_points
from symmodes.jobs.judging.spectra import Roots
from symmodes.jobs.linearize import LINEARIZE
from symmodes.jobs.linearize.solution import Linearization
from symmodes.marking.entries import Slip, judge_entries
from symmodes.marking.judges import Judges, Submission
from symmodes.marking.verdict import Fault
from symmodes.reading.places import quoted
from symmodes.reading.problem import Problem, completed

_WORDS = LINEARIZE.part("stability").words
_SPELLINGS = {word: word for word in _WORDS} | dict.fromkeys(
    ("stable", "locally asymptotically stable"), _WORDS[0]
)


def _judge(submission: Submission[Linearization], name: str) -> Fault | None:
    exam, solution, given = submission.exam, submission.solution, submission.answer[name]
    if name == "point":
        points = PointsJudge(exam, solution, given)
        return points.stray() or points.missing()
    if name == "stability":
        return _stability_fault(submission, given)
    local = solution.only
    matrices, kind = solution.system_at(local).rows, local.classification
    assert kind is not None
    if name == "eigenvalues":
        if kind.factors is None:
            raise LimitError("The eigenvalues at this point are not known exactly. Check A instead.")
        countings = [[order for _, order in kind.factors], [1] * len(kind.factors)]
        return Roots(exam, kind.field, kind.factors).judge(list(given), countings)
    right = sp.Matrix(completed(matrices)[name])
    return judge_entries(exam, name, given, right, partial(_slips, name, right, solution.given.discrete))


def _read_words(source: object, _: Problem, __: object) -> list[str]:
    """One for each equilibrium."""
    words = re.split(r"[,;\n]", source.strip("[]. ")) if isinstance(source, str) else source
    if not isinstance(words, list | tuple):
        words = [words]
    found = [_SPELLINGS.get(" ".join(str(word).strip(" '\"").lower().split())) for word in words]
    if None in found:
        raise InputError(
            f"stability must be {', '.join(_WORDS)}, or a list of those; found {quoted(source)}."
        )
    return [word for word in found if word]


def _stability_fault(submission: Submission[Linearization], words: list[str]) -> Fault | None:
    """Several words go with the answer's own points, or else with the points in the order of ours."""
    solution, places = submission.solution, submission.solution.locals
    if "point" in submission.answer:
        judge = PointsJudge(submission.exam, solution, submission.answer["point"])
        found = [next((x for x in places if judge.is_among(point, x.point)), None) for point in judge.given]
        places = [local for local in found if local] if all(found) else places
    if len(words) != len(places):
        return Fault(
            f"There must be a word for each of the {len(places)} equilibria.", "Count the equilibria."
        )
    for word, local in zip(words, places):
        right = local.classification.stability if local.classification else "inconclusive"
        if right is None:
            raise InputError(
                "The stability depends on the parameters. Give them values, or assume their signs."
            )
        if word != right:
            where = solution.written(local.point)
            return Fault(
                f"At {where} the right word is {right}, not {word}.", "Look at where the eigenvalues lie."
            )
    return None


def _slips(name: str, right: sp.Matrix, discrete: bool) -> Iterator[Slip]:
    if name == "A" and discrete:
        message = "The answer is the Jacobian of f − x, which only the equilibrium equations use."
        yield right - sp.eye(right.rows), Fault(message, "Differentiate the right sides as they stand.")


JUDGES = Judges(_judge, readers={"point": read_points, "stability": _read_words})
