"""The real command, in a process of its own: pipes, terminals, encodings and signals."""

import os
import select
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest

from symmodes.cli import worker
from symmodes.errors import LimitError

pty = pytest.importorskip("pty", reason="these tests need POSIX terminals and signals")
termios = pytest.importorskip("termios")

COMMAND = [sys.executable, str(Path(__file__).parents[2] / "cli.py")]
A = "[0 1; -2 -3]"
PATIENCE = 60

# The real program, with a job that stays for hours in one call of FLINT.
STUCK = """
import os, signal, sys
from symmodes import progress
from symmodes.cli import main, worker
from symmodes.cli.commands import matrices

def stuck(task, output):
    import flint
    progress.report("factoring")
    print(os.getpid(), flush=True)
    flint.fmpz((2**521 - 1) * (2**607 - 1)).factor()

matrices.derived = stuck
if __name__ == "__main__":
    # Tests that are run in a shell's background inherit an ignored Ctrl-C.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    worker.START_METHOD = sys.argv.pop(1)
    main()
"""


def environment(**changes):
    kept = {name: value for name, value in os.environ.items() if name not in ("NO_COLOR", "COLUMNS")}
    return kept | {"TERM": "xterm", "PYTHONIOENCODING": "utf-8"} | changes


def symmodes(*arguments, env=None, **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "timeout": PATIENCE} | options
    return subprocess.run([*COMMAND, *arguments], env=environment(**env or {}), check=False, **options)


@contextmanager
def terminal(columns=80):
    screen, device = pty.openpty()
    termios.tcsetwinsize(device, (24, columns))
    try:
        yield screen, device
    finally:
        os.close(screen)
        os.close(device)


def read_until(screen, mark):
    seen = b""
    while mark not in seen:
        assert select.select([screen], [], [], PATIENCE)[0], seen
        seen += os.read(screen, 65536)
    return seen.decode()


@pytest.fixture
def stuck(tmp_path):
    """Starts the job, and gives the process once its worker has reached FLINT."""
    script, started = tmp_path / "stuck.py", []
    script.write_text(STUCK)

    def start(*options, method="fork", stderr=subprocess.PIPE):
        command = [sys.executable, script, method, "expm", A, *options]
        process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=stderr, start_new_session=True)
        started.append(process)
        assert process.stdout.readline()
        time.sleep(0.2)
        return process

    yield start
    for process in started:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.communicate()


def ending(process):
    """The exit code and stderr. The worker holds stdout too, so this returns only once it has gone."""
    _, err = process.communicate(timeout=PATIENCE)
    return process.returncode, err


def test_a_pipeline_has_no_colour_and_nothing_on_stderr():
    run = symmodes("expm", "-", input=b"0 1\n-2 -3\n")
    assert (run.returncode, run.stderr) == (0, b"")
    assert "2e^(−t) − e^(−2t)" in run.stdout.decode()
    assert b"\x1b" not in run.stdout


def test_a_closed_pipe_is_quiet():
    reader, writer = os.pipe()
    os.close(reader)
    run = symmodes("expm", A, stdout=writer)
    os.close(writer)
    assert (run.returncode, run.stderr) == (0, b"")


def test_redirected_input_is_not_overwritten(tmp_path):
    path = tmp_path / "a.txt"
    path.write_text(A)
    with path.open() as file:
        run = symmodes("expm", "-", "-o", path, stdin=file)
    assert (run.returncode, path.read_text()) == (2, A)


def test_a_narrow_encoding_gets_ascii_but_a_document_stays_utf8():
    env = {"PYTHONIOENCODING": "cp1252"}
    text = symmodes("expm", A, env=env).stdout
    assert text.isascii()
    assert b"2e^(-t) - e^(-2t)" in text
    assert "Ceará".encode() in symmodes("examples", "corona-lagrange", "--problem", env=env).stdout
    assert b"found 1x2" in symmodes("expm", "[1 2]", env={"PYTHONIOENCODING": "ascii"}).stderr


@pytest.mark.parametrize("no_colour", ["", "1"])
def test_a_terminal_gets_its_width_and_colour(no_colour):
    with terminal(columns=50) as (screen, device):
        symmodes("expm", A, "--steps", "none", stdout=device, env={"NO_COLOR": no_colour})
        shown = read_until(screen, "─".encode() * 50)
    assert "─" * 51 not in shown
    assert ("\x1b[" in shown) == (not no_colour)


def test_progress_shows_on_a_terminal_and_ctrl_c_stops_flint(stuck):
    with terminal() as (screen, device):
        process = stuck(stderr=device)
        shown = read_until(screen, b"factoring")
        os.killpg(process.pid, signal.SIGINT)
        assert ending(process)[0] == 130
        assert "Traceback" not in shown + read_until(screen, b" " * 20 + b"\r")


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_timeout_stops_flint(stuck, method):
    code, err = ending(stuck("--timeout", "3", method=method))
    assert (code, err) == (3, b"Error: Stopped after 3 s, while factoring. Give a longer --timeout.\n")


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere the worker ends when FLINT returns")
@pytest.mark.parametrize(("number", "code"), [(signal.SIGTERM, 143), (signal.SIGKILL, -9)])
def test_no_worker_outlives_the_command(stuck, number, code):
    process = stuck()
    process.send_signal(number)
    assert ending(process) == (code, b"")


def test_a_usage_error_leaves_no_worker_and_no_noise():
    run = symmodes("expm", A, "--steps", "most")
    assert (run.returncode, run.stdout) == (2, b"")
    assert b"most" in run.stderr and b"Traceback" not in run.stderr


def test_a_problem_larger_than_a_pipe_reaches_the_worker():
    run = symmodes("poly", "-", input=b"% a remark\n" * 40_000 + b"A = [0 1; -2 -3]\n")
    assert (run.returncode, run.stderr) == (0, b"")
    assert "(s + 1)(s + 2)" in run.stdout.decode()


def test_help_imports_nothing_heavy():
    imported = symmodes("--help", env={"PYTHONPROFILEIMPORTTIME": "1"}).stderr.decode().split()
    assert "typer" in imported
    assert not {"sympy", "flint", "mpmath", "rich", "matplotlib", "multiprocessing"} & set(imported)


def test_completion():
    words = {
        "_SYMMODES_COMPLETE": "complete_bash",
        "COMP_WORDS": "symmodes expm --method la",
        "COMP_CWORD": "3",
    }
    assert symmodes(env=words).stdout.split() == [b"laplace"]


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no limit on CPU time")
def test_the_system_s_cpu_limit_is_no_fault_of_ours():
    with pytest.raises(LimitError, match="limit on CPU time"):
        worker._after_death(-signal.SIGXCPU, "solving")
