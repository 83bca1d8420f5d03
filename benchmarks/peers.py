"""e^{At} in Giac and in Maxima, each timed by its own clock so that start-up does not count."""

from __future__ import annotations

import os
import re
import shutil
import signal
import subprocess
import tempfile
from contextlib import suppress
from pathlib import Path

import sympy as sp
from timing import BUDGET, CAP, FAILED, OVER_CAP, Timing

_START_UP = 3
_ABSENT = Timing(note="not installed")

# Their clocks tick in hundredths of a second, so a short computation is repeated and averaged.
_GIAC = """\
A:={rows}:;
spent:=time(r:=exp(A*t))[1]:;
if(spent<{budget}/4){{spent:=min(spent,time(r:=exp(A*t))[1],time(r:=exp(A*t))[1])}}:;
"RESULT "+string(spent)+" "+string(size(string(r)))+" "+string(type(r)==vector);
"""
_MAXIMA = """\
display2d:false$ linel:200$ load(linearalgebra)$ matrixexp(matrix([1,1],[0,2]),t)$
A:apply(matrix,{rows})$ runs:0$ spent:0$ start:elapsed_real_time()$
while spent<{budget} do (r:matrixexp(A,t), runs:runs+1, spent:elapsed_real_time()-start)$
print("RESULT",float(spent/runs),slength(string(r)),matrixp(r))$
"""


def _run(command: list[str], script: str, matrix: sp.Matrix) -> Timing:
    if shutil.which(command[0]) is None:
        return _ABSENT
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "job").write_text(script.format(rows=matrix.tolist(), budget=BUDGET / 2))
        # Maxima floods stderr once its pipe closes, and leaves a Lisp behind unless its group is killed.
        with subprocess.Popen(
            [*command, "job"], cwd=folder, text=True, start_new_session=True,
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
        ) as process:  # fmt: skip
            try:
                output = process.communicate(timeout=CAP + _START_UP)[0]
            except subprocess.TimeoutExpired:
                return OVER_CAP
            finally:
                with suppress(ProcessLookupError):
                    os.killpg(process.pid, signal.SIGKILL)
    found = re.search(r"RESULT ([\d.eE+-]+) (\d+) (true|1)", output)
    if found is None:
        return FAILED
    return OVER_CAP if float(found[1]) > CAP else Timing(float(found[1]), int(found[2]))


def giac(matrix: sp.Matrix) -> Timing:
    return _run(["giac"], _GIAC, matrix)


def maxima(matrix: sp.Matrix) -> Timing:
    return _run(["maxima", "--very-quiet", "-b"], _MAXIMA, matrix)
