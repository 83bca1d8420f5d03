"""The questions that go with a generated system, and the problem file that holds both."""

from __future__ import annotations

import hashlib
import json
import re
from collections.abc import Mapping, Sequence
from typing import cast

from symmodes.errors import InputError
from symmodes.exercises.recipes import RECIPES, Drawn, nonlinear_model
from symmodes.exercises.request import Request
from symmodes.jobs import registry
from symmodes.reading.sources.problems import FORMAT

Table = dict[str, object]

_METHODS = {
    "auto": "",
    "jordan": ", from the Jordan form",
    "sylvester": ", by Sylvester's method",
    "laplace": ", by the Laplace transform",
    "z": ", by the z-transform",
}
_MUST_MOVE_EVERY_MODE = {"place": "input", "observer": "output"}
_HOW_TO_ANSWER = "# To answer, take the # off a slot and fill it in. LaTeX goes between single quotes."
JOBS = tuple(RECIPES)


def methods_for(discrete: bool) -> list[str]:
    """Those that derive the transition matrix of any A."""
    return [method for method in _METHODS if method != ("laplace" if discrete else "z")]


def checked_jobs(request: Request, discrete: bool, jobs: Sequence[str], method: str) -> list[str]:
    """With no `jobs`, those that the request suggests."""
    ports = {"input": request.inputs, "output": request.outputs}
    transition, other = ("power", "expm") if discrete else ("expm", "power")
    if not jobs and request.inputs.count:
        jobs = ["modes", "transfer"]
    elif not jobs:
        jobs = ["modes"] if request.outputs.count else ["jordan", transition]
    if other in jobs:
        remedy = "Ask for power" if discrete else "Ask for expm, or for discrete time"
        raise InputError(f"{other} does not fit {'discrete' if discrete else 'continuous'} time. {remedy}.")
    if method != "auto" and transition not in jobs:
        raise InputError(f"method is for the job {transition}, which is not asked for. Add it to the jobs.")
    for job in jobs:
        for side in RECIPES[job].ports:
            if not ports[side].count:
                raise InputError(f"The job {job} needs an {side}, and there are 0 {side}s. Ask for one.")
        if job in _MUST_MOVE_EVERY_MODE and ports[side := _MUST_MOVE_EVERY_MODE[job]].hidden:
            raise InputError(f"The job {job} cannot move a mode that is hidden from the {side}. Hide none.")
    nonlinear = [job for job in jobs if _is_nonlinear(job)]
    if nonlinear and (len(nonlinear) < len(jobs) or request.inputs.count or request.outputs.count):
        raise InputError(
            f"{nonlinear[0]} is set on nonlinear equations, whose A must not be shown. "
            "Ask for it with no linear job, inputs or outputs."
        )
    return list(dict.fromkeys(jobs))


def _is_nonlinear(job: str) -> bool:
    return registry.JOBS[job].subject == "equations"


def task_table(job: str, drawn: Drawn, method: str) -> Table:
    """A task of the problem file."""
    recipe, record = RECIPES[job], registry.JOBS[job]
    options = recipe.options(drawn)
    ask = [*recipe.ask, *cast(list[str], options.pop("ask", []))]
    if method != "auto" and job in ("expm", "power"):
        options["method"] = method
    formulas = {name: in_dollars(str(value)) for name, value in options.items()}
    question = " ".join(filter(None, [record.question or recipe.question, recipe.closing]))
    return {
        "job": job,
        "statement": question.format_map(formulas | _words(drawn, method)),
        **options,
        "ask": ask,
    }


def in_dollars(formula: str) -> str:
    """One of our own formulas, as a statement shows it."""
    subscripted = re.sub(r"\bx(\d+)", r"x_{\1}", formula)
    return f"${subscripted.replace('pi*', 'π ').replace('*', ' ')}$"


def _words(drawn: Drawn, method: str) -> Table:
    """For the gaps in the records' questions."""
    inputs = len(drawn.rows["B"][0]) if "B" in drawn.rows else 0
    outputs = len(drawn.rows.get("C", ()))
    tests = " and which are ".join(
        word for word, count in (("excitable", inputs), ("observable", outputs)) if count
    )
    each = "the" if inputs == 1 else "each"
    return {
        "real": "real " if any(value.imag for value in drawn.eigenvalues) else "",
        "method": _METHODS[method],
        "ports": f" Say which modes are {tests}." if tests else "",
        "step": f", with a unit step on {each} input" if inputs else "",
        "function": "function" if inputs == outputs == 1 else "matrix",
    }


def problem_text(title: str, seed: int, number: int, drawn: Drawn, jobs: Sequence[str], method: str) -> str:
    """A problem file with no answers in it, and a commented slot for each."""
    stated: Table = dict(drawn.rows) | ({"discrete": True} if drawn.discrete else {})
    if "response" not in jobs:
        del stated["x0"]
    if _is_nonlinear(jobs[0]):
        stated = {"model": nonlinear_model(drawn)}
    tables = [f"[system]\n{_lines(stated)}"]
    for task in (task_table(job, drawn, method) for job in jobs):
        slots = "".join(f'# answer.{name} = ""\n' for name in cast(list[str], task["ask"]))
        tables.append(f"[[task]]\n{_lines(task)}{slots}")
    body = "\n".join(tables)
    # The digest tells apart the variants of two exercises that were drawn with one seed.
    variant = f"{seed}-{number}-{hashlib.sha256(body.encode()).hexdigest()[:6]}"
    head = _lines({"format": FORMAT, "title": title, "variant": variant})
    return f"# Generated by symmodes with seed {seed}.\n{_HOW_TO_ANSWER}\n{head}\n{body}"


def retitled(problem: str, title: str, student: str | None = None) -> str:
    """A text from `problem_text`, under another title, and perhaps for one student."""
    lines = _lines({"title": title} | ({"student": student} if student else {}))
    return re.sub("(?m)^title = .*\n", lambda _: lines, problem, count=1)


def _lines(table: Mapping[str, object]) -> str:
    return "".join(f"{key} = {_spelt(value)}\n" for key, value in table.items())


def _spelt(value: object) -> str:
    if isinstance(value, tuple):
        value = f"[{'; '.join(' '.join(map(str, row)) for row in value)}]"
    return json.dumps(value, ensure_ascii=False)  # TOML spells these as JSON does
