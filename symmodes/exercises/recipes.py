"""How each job is set on a generated system: what is asked, with which options, and what the system needs."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations, combinations_with_replacement, islice
from math import isqrt, lcm

import sympy as sp

from symmodes.algebra.expr.symbols import Rows

Eigenvalues = Sequence[complex]
"""With whole real and imaginary parts, which floats hold exactly."""

_MOST_TRIED_POLES, _LARGEST_SEARCHED_ORDER = 60, 5


@dataclass(frozen=True)
class Drawn:
    """A system, by the names of its matrices and x0."""

    rows: Mapping[str, Rows]
    eigenvalues: Eigenvalues
    discrete: bool

    def matrix(self, name: str) -> sp.Matrix:
        return sp.Matrix(self.rows[name])


@dataclass(frozen=True)
class Demand:
    """What a job needs of the eigenvalues, in continuous or in discrete time."""

    holds: Callable[[Eigenvalues, bool], bool]
    words: str


@dataclass(frozen=True)
class Recipe:
    """`ask` is what is always asked. `options` may add to that, and gives the words for the question.

    `question` stands where the job's record has none, and `closing` after either.
    """

    ask: tuple[str, ...]
    options: Callable[[Drawn], dict[str, object]] = field(default=lambda _: {})
    ports: tuple[str, ...] = ()
    demand: Demand | None = None
    question: str = ""
    closing: str = ""


def _is_stable(values: Eigenvalues, discrete: bool) -> bool:
    return all(x == 0 if discrete else x.real < 0 for x in values)


def _has_one_solution(values: Eigenvalues, discrete: bool) -> bool:
    pairs = combinations_with_replacement(values, 2)
    return all(a * b != 1 if discrete else a + b != 0 for a, b in pairs)


STABLE = Demand(_is_stable, "an asymptotically stable A, which in discrete time has only the eigenvalue 0")
_SOLVABLE = Demand(
    _has_one_solution, "no two eigenvalues whose sum is 0, or in discrete time whose product is 1"
)
_ISOLATED = Demand(
    lambda values, discrete: int(discrete) not in values, "no eigenvalue 0, or in discrete time 1"
)


def _poles(A: sp.Matrix, B: sp.Matrix, drawn: Drawn) -> str:
    """Stable, new, and with one input those that give the simplest gain."""
    order = A.rows
    if drawn.discrete:
        choices = combinations_with_replacement((sp.S.Zero, sp.S.Half, -sp.S.Half), order)
        candidates = [poles for poles in choices if any(poles) or any(drawn.eigenvalues)]
    else:
        values = [sp.Integer(-x) for x in range(1, 2 * order + 4) if -x not in drawn.eigenvalues]
        candidates = list(islice(combinations(values, order), _MOST_TRIED_POLES))
    if B.cols > 1 or order > _LARGEST_SEARCHED_ORDER:
        return ", ".join(map(str, candidates[0]))
    last_row = sp.Matrix.hstack(*(A**i * B for i in range(order))).inv()[-1, :]

    def awkwardness(poles: Sequence[sp.Expr]) -> int:
        gain = last_row  # Ackermann's formula
        for pole in poles:
            gain = gain * A - pole * gain
        return 10 * lcm(*(entry.q for entry in gain)) + max(abs(entry.p) for entry in gain)

    return ", ".join(map(str, min(candidates, key=awkwardness)))


def _function(drawn: Drawn) -> str:
    values = drawn.eigenvalues
    if any(x.imag for x in values):
        return "x^4"
    if all(x.real > 0 and isqrt(int(x.real)) ** 2 == x.real for x in values):
        return "sqrt(x)"
    return "cos(pi*x)" if len({x.real % 2 for x in values}) > 1 else "2^x"


def _modes(drawn: Drawn) -> dict[str, object]:
    return {
        "ask": [name for name, matrix in (("excitable", "B"), ("observable", "C")) if matrix in drawn.rows]
    }


def _response(drawn: Drawn) -> dict[str, object]:
    options: dict[str, object] = {"ask": ["y"] if "C" in drawn.rows else []}
    if "B" in drawn.rows:
        options["u"] = ((1,),) * len(drawn.rows["B"][0])
    return options


def _minimal(drawn: Drawn) -> dict[str, object]:
    """A system whose transfer matrix is zero has no matrices to ask for."""
    A, B = drawn.matrix("A"), drawn.matrix("B")
    C = drawn.matrix("C") if "C" in drawn.rows else sp.eye(A.rows)
    is_zero = all((C * A**i * B).is_zero_matrix for i in range(A.rows))
    return {"ask": [] if is_zero else ["A_m", "B_m", "C_m"]}


def _point(drawn: Drawn) -> list[int]:
    """A small equilibrium that is not the origin."""
    return [max(-2, min(2, int(entry))) for (entry,) in drawn.rows["x0"]]


def nonlinear_model(drawn: Drawn) -> str:
    """Equations with one square, whose linearisation at `_point` has the matrix A."""
    A, point = drawn.matrix("A"), sp.Matrix(_point(drawn))
    states = sp.Matrix(sp.symbols(f"x1:{A.rows + 1}"))
    rates = A * (states - point) + (point if drawn.discrete else 0 * point)
    rates[-1] += (states[0] - point[0]) ** 2
    later, now = ("[k+1]", "[k]") if drawn.discrete else ("'", "")
    timed = {state: sp.Symbol(f"{state}{now}") for state in states}
    sides = (str(sp.expand(rate).xreplace(timed)).replace("**", "^") for rate in rates)
    return "; ".join(f"{state}{later} = {side}" for state, side in zip(states, sides))


def _at(drawn: Drawn) -> dict[str, object]:
    return {"at": ", ".join(f"x{number} = {value}" for number, value in enumerate(_point(drawn), 1))}


RECIPES = {
    "poly": Recipe(("characteristic", "minimal", "eigenvalues", "algebraic", "geometric")),
    "jordan": Recipe(
        ("J", "V"), lambda x: {"real": True} if any(value.imag for value in x.eigenvalues) else {}
    ),
    "expm": Recipe(("value",)),
    "power": Recipe(("value",)),
    "modes": Recipe(("eigenvalues", "kind", "behaviour", "stability"), _modes),
    "response": Recipe(("x",), _response),
    "impulse": Recipe(("x", "y"), ports=("input",)),
    "transfer": Recipe(("G",), ports=("input",)),
    "kalman": Recipe(("sizes",), _minimal, ("input",)),
    "resolvent": Recipe(("value",), lambda x: {"discrete": True} if x.discrete else {}),
    "funm": Recipe(("value",), lambda x: {"f": _function(x)}, closing="Take $f(x)$ = {f}."),
    "realize": Recipe(
        ("A", "B", "C"),
        lambda _: {"form": "controllable"},
        ("input", "output"),
        question="Find a realisation of the transfer function in controllable form.",
    ),
    "controllability": Recipe(("controllable", "stabilizable"), ports=("input",)),
    "observability": Recipe(("observable", "detectable"), ports=("output",)),
    "stability": Recipe(("stability",)),
    "place": Recipe(("K",), lambda x: {"poles": _poles(x.matrix("A"), x.matrix("B"), x)}, ("input",)),
    "observer": Recipe(("L",), lambda x: {"poles": _poles(x.matrix("A").T, x.matrix("C").T, x)}, ("output",)),
    "lyapunov": Recipe(("P", "proves"), demand=_SOLVABLE),
    "gramians": Recipe(("controllability", "observability"), ports=("input", "output"), demand=STABLE),
    "equilibria": Recipe(("points",), demand=_ISOLATED, question="Find all the equilibria."),
    "linearize": Recipe(
        ("A",), _at, question="Linearise the equations.", closing="Take the equilibrium {at}."
    ),
}
