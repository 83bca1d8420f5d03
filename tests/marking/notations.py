"""Answers as students write them: for each problem, those that are right, rounded, wrong and refused."""

from functools import cache

import symmodes as sm

COMPANION, THIRD = "[0 1; -2 -3]", "[0 1 0; 0 0 1; -5 -7 -3]"


def _second_order(**parts):
    return sm.System(COMPANION, B="[0; 1]", **({"C": "[1 0]"} | parts))


PROBLEMS = {
    "expm": lambda: sm.expm(COMPANION),
    "shift": lambda: sm.expm("[0 1; 0 0]"),
    "oscillator": lambda: sm.expm("[0 1; -2 0]"),
    "omega": lambda: sm.expm("[0 omega_n; -omega_n 0]"),
    "scalar": lambda: sm.expm("[-1/2 0; 0 -1/2]"),
    "power": lambda: sm.power("[2 1; 0 2]"),
    "singular": lambda: sm.power("[1 1; 1 1]"),
    "step": lambda: _second_order().response(u=1),
    "free": lambda: _second_order().response(x0="[1; 0]"),
    "sine": lambda: sm.System("-1", B=1).response(u="sin(2t)"),
    "direct": lambda: sm.System("-1", B=1, C=1, D=1).response(u="t"),
    "delayed": lambda: sm.System("-1", B=1).response(u="step(t-1)"),
    "pulse": lambda: sm.System("-1", B=1).response(u="step(t) - step(t-2)"),
    "RC": lambda: sm.System("-1/(R*C)", B="1/(R*C)", assume="R, C positive").response(u="V"),
    "unspecified": lambda: sm.System("-1", B=1).response(u="u(t)"),
    "sequence": lambda: sm.System("1/2", B=1, discrete=True).response(u=1),
    "impulse": lambda: sm.System("-1", B=1, C=1, D=1).impulse(),
    "pulse response": lambda: sm.System("1/2", B=1, discrete=True).impulse(),
    "transfer": lambda: _second_order(C="[3 1]").transfer(),
    "integrator": lambda: sm.System("[0 1; 0 -a]", B="[0; K]", C="[1 0]").transfer(),
    "jordan": lambda: sm.jordan("[3 1; -1 1]"),
    "diagonal": lambda: sm.jordan(COMPANION),
    "poly": lambda: sm.poly(THIRD),
    "repeated": lambda: sm.poly("[2 1 0; 0 2 0; 0 0 3]"),
    "modes": lambda: sm.System(THIRD).modes(),
    "halves": lambda: sm.System("[-1/2 1; 0 -3/2]").modes(),
    "surds": lambda: sm.System("[0 1; -1 -1]").modes(),
    "marginal": lambda: sm.System("[0 1; -1 0]").modes(),
    "range": lambda: sm.System("[0 1; -k -1]").modes(),
    "routh": lambda: sm.System("[0 1 0; 0 0 1; -K -2 -3]").modes(),
    "kalman": lambda: sm.System("[-1 0; 0 -2]", B="[1; 0]", C="[1 0]").kalman(),
    "sampled": lambda: sm.System("[0 1; 0 0]", B="[0; 1]").discretize("T"),
    "controllable": lambda: _second_order().controllability(),
    "uncontrollable": lambda: sm.System("[-1 0; 0 -2]", B="[1; 0]").controllability(),
    "coupling": lambda: sm.System("[1 0; 0 2]", B="[a; b - 1]").controllability(),
    "unobservable": lambda: _second_order(C="[1 1]").observability(),
    "hidden": lambda: sm.System("[-1 0; 0 1]", B="[1; 0]", C="[1 1]").stability(),
    "jury": lambda: sm.System("[0 1; -a 1/2]", discrete=True).stability(),
    "gain": lambda: sm.System("[0 1 0; 0 0 1; -K -2 -3]").stability(),
    "place": lambda: _second_order().place("-3, -4"),
    "observer": lambda: _second_order().observer("-3, -4"),
    "lyapunov": lambda: sm.System(COMPANION).lyapunov(),
    "resolvent": lambda: sm.resolvent(COMPANION),
    "root": lambda: sm.funm("[4 1; 0 4]", "sqrt(x)"),
    "realize": lambda: sm.System("(s+3)/(s^2+3s+2)").realize("controllable"),
    "named": lambda: sm.System("theta'' + 3theta' + 2theta = F", inputs="F").response(u=1),
    "named transfer": lambda: sm.System("theta'' + 3theta' + 2theta = F", inputs="F").transfer(),
    "pendulum": lambda: sm.linearize("x1' = x2; x2' = -sin(x1) - x2", at={"x1": 0}),
    "equilibria": lambda: sm.equilibria("x' = x(1-y); y' = y(x-2)"),
    "in z": lambda: sm.System("[1/2 1; 0 1/4]", B="[0; 1]", C="[1 0]", discrete=True).transfer(),
    "rotation": lambda: sm.power("[1 -1; 1 1]"),
    "damped": lambda: sm.System("[0 1; -5 -2]", C="[1 0]").response(x0="[1; 0]"),
    "reversal": lambda: sm.System("[2 0; 0 1]", discrete=True).initial_state(x="[8; 1]", at=3),
}


@cache
def solved(name):
    return PROBLEMS[name]()


def parsed(table):
    """(problem, status, answer) for each line. A line `# name` starts a problem, and ⏎ is a line end."""
    statuses = {"+": "right", "~": "rounded", "-": "wrong", "?": "refused"}
    for line in filter(None, table.splitlines()):
        if line.startswith("#"):
            problem = line[2:]
        else:
            yield problem, statuses[line[0]], line[2:].replace("⏎", "\n")


def outcome(problem, answer):
    """The status, and what was said."""
    try:
        verdict = solved(problem).check(answer)
    except sm.InputError as refusal:
        return "refused", str(refusal)
    return verdict.status, verdict.message
