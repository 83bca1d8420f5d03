"""Every answer that is printed as JSON reads back equal, by symmodes and by SymPy."""

import json

import pytest
import sympy as sp

from symmodes.algebra.expr.symbols import k, t
from symmodes.reading.reader import Reader
from symmodes.solving.problem_files import TASK_FORMS, read_problem
from symmodes.solving.tasks import Work

SYSTEMS = {
    "defective": 'A = "[-1 1 0; 0 -1 0; 0 1 0]"\nB = [0, 1, 1]\nC = [1, 0, 1]\nx0 = [1, 2, 3]',
    "cubic": 'A = "[0 1 0; 0 0 1; -1 -3 -1]"\nB = [0, 0, 1]\nC = [1, 0, 0]\nx0 = [1, 0, 0]',
    "discrete": 'A = "[1 1 0; -1 1 0; 0 1 0]"\nB = [0, 1, 0]\nC = [1, 0, 1]\nx0 = [1, 0, 1]\ndiscrete = true',
    "reserved names": 'A = "[-E 1 0; 0 -1 0; 0 0 -2]"\nB = [0, 1, "gamma"]\nC = [1, 0, 1]\nassume = "E > 0"',
}
OPTIONS = {
    "expm": "at = 2",
    "response": 'u = "step({time} - 1)"',
    "transform": 'to = "jordan"',
    "discretize": "T = 0.5",
    "initial_state": "x = [1, 0, 0]\nat = 1",
    "funm": 'f = "x^5 + sin(x)"',
    "place": "poles = [-1, -1, -2]",
    "observer": "poles = [-1, -1, -2]",
    "equilibria": 'model = "x\' = x - x^3 + 1/4"',
    "linearize": "model = \"x' = v; v' = -sin(x) - v\"",
}
IMPOSSIBLE = {
    *(("discrete", job) for job in ("discretize", "initial_state", "gramians")),
    ("defective", "lyapunov"),
    ("defective", "gramians"),
    *((name, job) for name in SYSTEMS for job in ("equilibria", "linearize") if name != "cubic"),
}
CASES = [
    (name, job) for name in SYSTEMS for job in TASK_FORMS if job != "plot" and (name, job) not in IMPOSSIBLE
]


def pairs(exact, printed):
    """Each exact expression, with the string that stands for it."""
    if isinstance(exact, dict):
        for key, member in exact.items():
            yield from pairs(member, printed[key])
    elif isinstance(exact, list):
        for both in zip(exact, printed, strict=True):
            yield from pairs(*both)
    elif isinstance(exact, sp.Basic):
        yield exact, printed
    else:
        assert exact == printed


def equal(read, exact):
    names = {symbol.name: symbol for symbol in exact.free_symbols}
    read = read.xreplace({symbol: names[symbol.name] for symbol in read.free_symbols})
    if exact.is_Relational:
        return read.canonical == exact.canonical
    if read != exact and exact.has(sp.CRootOf):  # which SymPy rewrites, and cannot cancel
        values = {root: root.eval_approx(40) for root in (read - exact).atoms(sp.CRootOf)}
        values |= dict.fromkeys(exact.free_symbols, sp.Integer(3))
        return abs(sp.N(read.xreplace(values) - exact.xreplace(values), 40)) < 1e-30
    if exact.is_Float:
        return str(sp.Float(read, 15)) == str(exact)
    return read == exact or sp.cancel(sp.expand(read - exact)) == 0


@pytest.mark.parametrize(("system", "job"), CASES)
def test_answers_read_back(cli, system, job):
    options = OPTIONS.get(job, "").format(time="k" if system == "discrete" else "t")
    shared = "" if "model" in options else f"[system]\n{SYSTEMS[system]}"
    text = f'{shared}\n[[task]]\njob = "{job}"\n{options}\n'
    document = cli("solve", "-", "--format", "json", "--steps", "none", stdin=text.encode()).json
    work = Work(read_problem(text, "test").tasks[0])
    data = {name: value for name, value in work.data().items() if name != "system"}  # it repeats the result
    found = dict(pairs(data, document["problems"][0]["tasks"][0]))
    assert found
    for exact, printed in found.items():
        if isinstance(exact, sp.And | sp.Or):
            assert str(sp.sympify(printed)) == str(exact)
            continue
        if exact.is_Relational:
            (ours,) = Reader(printed).assumptions
        else:
            ours = Reader().scalar(printed, "answer", variable=work.problem.time)
        assert equal(ours, exact), printed
        assert equal(sp.sympify(printed), exact), printed


def test_the_json_of_one_command_is_a_source_for_the_next(cli):
    options = ("--format", "json", "--steps", "none")
    first = cli("transfer", "[0 1; -a 0]", "-B", "[0; 1]", "--discrete", "--assume", "a > 0", *options).json
    assert first["schema"] == 1
    assert cli("transfer", "-", *options, stdin=json.dumps(first).encode()).json == first


@pytest.mark.parametrize("domain", [[], ["--discrete"]])
def test_an_unevaluated_convolution_reads_back(cli, domain):
    time = k if domain else t
    options = ("-B", "[0; 1]", "-u", f"u({time})", "--format", "json", "--steps", "none")
    printed = cli("response", "[0 1; -2 -3]", *domain, *options).json["result"]["x"][0][0]
    for read in (Reader().scalar(printed, "answer", variable=time), sp.sympify(printed)):
        (variable,) = read.free_symbols
        stepped = read.replace(sp.Function("u"), lambda _: 1).subs(variable, 3).doit()
        assert sp.expand(stepped) == (-2 if domain else sp.S.Half - sp.exp(-3) + sp.exp(-6) / 2)
