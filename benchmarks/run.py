"""Runs symmodes beside SymPy, Giac, Maxima and FLINT, and prints the tables of docs/benchmarks.md."""

from __future__ import annotations

import argparse
import math
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import jobs
import matrices
import peers
import sympy as sp
from flint import fmpq, fmpq_mat
from tables import cell, seconds, table, times
from timing import CAP, Timing, timed

import symmodes as sm

Named = list[tuple[str, sp.Matrix]]

SMALL = {
    matrices.defective: (4, 8, 12, 16, 32),
    matrices.oscillatory: (4, 8, 16),
    matrices.cubic: (3, 6),
    matrices.generic: (3, 4, 8),
}
LARGE = {matrices.defective: (100,), matrices.generic: (50,)}
LARGEST_SMALL_ORDER = 16
GROWTH_ORDERS = (10, 20, 40, 70, 100)
ROUNDS = 25
SYMPY: dict[str, Callable[[sp.Matrix], Any]] = {
    "expm": lambda matrix: (matrix * sm.t).exp(),
    "power": lambda matrix: matrix**sm.k,
    "jordan": lambda matrix: matrix.jordan_form(),
}
FOUR_BY_FOUR = {
    "defective": "[5 0 0 4; 1 3 0 1; -1 0 3 -2; -1 0 0 1]",
    "generic": "[3 4 -8 -1; 7 6 3 0; 6 2 9 -3; 7 -5 0 -5]",
}


def ours(job: str, matrix: sp.Matrix) -> Any:
    return getattr(sm, job)(matrix).to_sympy()


def value(matrix: sp.Matrix) -> Any:
    return sm.expm(matrix).at(1, digits=30)


def against_peers(job: str, name: str, matrix: sp.Matrix) -> list[str]:
    mine = timed(partial(ours, job, matrix))
    others = [timed(partial(SYMPY[job], matrix))]
    others += [peers.giac(matrix), peers.maxima(matrix)] if job == "expm" else []
    return [name, cell(mine), *(cell(other, mine) for other in others)]


def against_flint(name: str, matrix: sp.Matrix) -> list[str]:
    exact = fmpq_mat([[fmpq(x.p, x.q) for x in row] for row in matrix.tolist()])
    mine, floor = timed(partial(value, matrix), False), timed(lambda: exact.minpoly().factor(), False)
    ratio = times(mine.seconds / floor.seconds) if mine.seconds and floor.seconds else ""
    return [name, seconds(mine), seconds(floor), ratio, f"{mine.megabytes or math.nan:.0f} MB"]


def whole_run(arguments: Sequence[str]) -> float:
    start = time.perf_counter()
    subprocess.run(arguments, check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def start_up() -> Iterable[list[str]]:
    """The commands take turns, so that a slow spell of the machine falls on them all."""
    program = str(Path(sys.executable).with_name("symmodes"))
    commands = {
        '`python -c "import sympy"`': (sys.executable, "-c", "import sympy"),
        "`symmodes --help`": (program, "--help"),
        **{f"`symmodes expm`, {name} 4×4": (program, "expm", text) for name, text in FOUR_BY_FOUR.items()},
    }
    rounds = [list(map(whole_run, commands.values())) for _ in range(ROUNDS)]
    medians = list(map(statistics.median, zip(*rounds)))
    for name, spent in zip(commands, medians):
        yield [name, seconds(Timing(spent)), times(spent / medians[0])]


def growth() -> Iterable[list[str]]:
    for name, work in {"`.at(1, digits=30)`": value, "`.to_sympy()`": partial(ours, "expm")}.items():
        timings = [timed(partial(work, matrices.defective(order)), False) for order in GROWTH_ORDERS]
        first, last = timings[0].seconds, timings[-1].seconds
        slope = math.log(last / first, GROWTH_ORDERS[-1] / GROWTH_ORDERS[0]) if first and last else math.nan
        yield [name, *map(seconds, timings), f"{slope:.1f}"]


def members(families: dict[Callable[[int], sp.Matrix], Any]) -> Named:
    return [(f"{family.__name__} {n}", family(n)) for family, orders in families.items() for n in orders]


def warm_up() -> None:
    """Loads every module that is imported on first use, on a matrix that is not measured."""
    matrix = sp.Matrix([[0, 1, 0], [-1, 0, 0], [0, 1, 0]])
    for job, theirs in SYMPY.items():
        ours(job, matrix), ours(job, matrices.generic(5)), theirs(matrix)
    value(matrix)
    jobs.warm_up()


def main() -> None:
    tables = [*SYMPY, "large", "jobs", "derivations", "start", "growth"]
    parser = argparse.ArgumentParser(description=f"{__doc__} Each computation is capped at {CAP} s.")
    parser.add_argument(
        "files", nargs="*", type=Path, help="further matrices: files that symmodes reads, or .jsonl"
    )
    parser.add_argument(
        "--id", action="append", default=[], help="a line of the .jsonl files to take (default all)"
    )
    parser.add_argument("--table", action="append", choices=tables, help="a table to make (default all)")
    options = parser.parse_args()
    wanted, small, large = options.table or tables, members(SMALL), members(LARGE)
    for name, matrix in (item for path in options.files for item in matrices.from_file(path, options.id)):
        (small if matrix.rows <= LARGEST_SMALL_ORDER else large).append((name, matrix))
    warm_up()
    for job in (job for job in SYMPY if job in wanted):
        header = ["matrix", "symmodes", "SymPy", *(["Giac", "Maxima"] if job == "expm" else [])]
        table(f"`{job}(A).to_sympy()`", header, (against_peers(job, *item) for item in small))
    if "jobs" in wanted:
        table(
            "Other jobs", ["question", "symmodes", "SymPy", "python-control, in floats"], jobs.beside_peers()
        )
    if "derivations" in wanted:
        table("Checked derivations", ["question", "time", "lines"], jobs.derivations())
    if "large" in wanted:
        header = ["matrix", "symmodes", "FLINT `minpoly` and `factor`", "ratio", "peak memory"]
        table("`expm(A).at(1, digits=30)`", header, (against_flint(*item) for item in large))
    if "start" in wanted:
        table("Whole runs", ["command", "time", "ratio"], start_up())
    if "growth" in wanted:
        table(
            "Growth of `expm` on the defective family",
            ["order", *map(str, GROWTH_ORDERS), "exponent"],
            growth(),
        )


if __name__ == "__main__":
    main()
