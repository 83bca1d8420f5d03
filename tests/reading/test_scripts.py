import pytest
import sympy as sp

from symmodes.reading.parts import SystemParts
from symmodes.reading.reader import Reader
from tests.reading.reads import refusal, rows

PLANT = {"A": ((0, 1), (-2, -3)), "B": ((0,), (1,)), "C": ((1, 0),)}


@pytest.mark.parametrize(
    "text",
    [
        "clc; close all\nm = 2; k = 4; % A = 5\nA = [0 1; -k/m -3]; B = [0 1]'; C = [1 0];\n[V, D] = eig(A)",
        "import numpy as np\nA = np.array([[0, 1],\n  [-2, -3]])\nB = [0, 1]\nC = [1, 0]\nprint(f'A = {A}')",
        "Let A = [0 1; -2 -3], B = [0; 1] and C = [1 0].",
        "A:\n0 1\n-2 -3\nB:\n0\n1\nC:\n1 0",
        "a = [0 1; -2 -3]; b = [0; 1]; c = [1 0];",
        "A = [zeros(1) eye(1); -2 -3]\nB = [0; 1]\nC = B' * [0 1; 1 0]\nfor i = 1:3\n x(i) = i\nend",
        r"A = \begin{bmatrix}0&1\\-2&-3\end{bmatrix}, \quad B = \begin{bmatrix}0\\1\end{bmatrix}, C = [1 0]",
    ],
)
def test_a_script_gives_its_system(text):
    assert Reader().system(text) == SystemParts(**PLANT)


@pytest.mark.parametrize(
    ("call", "discrete"),
    [("sys = ss(A, B, C, 0)", False), ("sys = ss(A, B, C, 0, 0.1)", True), ("ss(A, B, C, 0, -1)", True)],
)
def test_the_time_domain_comes_from_ss(call, discrete):
    parts = Reader().system(f"A = [0 1; -2 -3]; B = [0; 1]; C = [1 0];\n{call}")
    period = sp.Rational(1, 10) if "0.1" in call else None
    assert parts == SystemParts(**PLANT, D=((0,),), discrete=discrete, period=period)


def test_a_call_alone_is_a_system():
    assert Reader().system("ss([0 1; -2 -3], [0; 1], [1 0], 0)") == SystemParts(
        **PLANT, D=((0,),), discrete=False
    )


def test_the_initial_state_and_the_input():
    parts = Reader().system("w = 2; t = 0:0.1:10; A = eye(2); x0 = [1 0]; u = sin(w*t);")
    assert (parts.x0, parts.u) == (((1,), (0,)), "sin((2)*t)")


def test_a_zero_feedthrough_takes_the_size_that_fits():
    assert Reader().system("A = eye(2); B = [1 0 0; 0 1 0]; D = 0").D == ((0, 0, 0), (0, 0, 0))


def test_a_capacitance_is_not_the_output_matrix():
    reader = Reader()
    parts = reader.system("L = 2; C = 3; A = [-R/L -1/L; 1/C 0]")
    assert parts == SystemParts(rows("[[-R/2, -1/2], [1/3, 0]]"))
    assert "C is used in A" in reader.notes[0]


def test_a_lower_case_matrix_that_is_left_out_gets_a_note():
    reader = Reader()
    assert reader.system("A = eye(2); b = [0; 1]").B is None
    assert "call it B" in reader.notes[0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("A = eye(2); A(1, 2) = 5", "change to part"),
        ("k = 2\nk += 1\nA = [k]", "change to part"),
        ("A = eye(2)\nif x\n A = [1]\nend", "conditions are not run"),
        ("A = rand(2)", "'rand' is not a function"),
        ("A = np.eye(2) * np.ones((2, 2))", "entry by entry"),
        ("F = eye(2)\nG = [0; 1]", "but not A"),
        ("2 A = [0 1; -2 -3]", "cannot be passed over"),
        ("det A = [0 1; -2 -3]", "cannot be passed over"),
        ("A + B = [0 1; -2 -3]", "cannot be passed over"),
        ("k A = [0 1; -2 -3]", "cannot be passed over"),
    ],
)
def test_what_would_have_to_be_run_is_refused(text, cause):
    assert cause in refusal(Reader().system, text)


@pytest.mark.parametrize("name", ["d", "t0", "Ts", "x(1)"])
def test_a_value_that_has_no_effect_gets_a_note(name):
    reader = Reader()
    reader.system(f"A = [0 1; -2 -3]; B = [0; 1]; {name} = 2")
    (note,) = reader.notes
    assert note.startswith(f"{name.removesuffix('(1)')} is not")


def test_a_value_that_is_used_gets_no_note():
    reader = Reader()
    reader.system("d = 2; Ts = 0.1; A = [1 Ts; 0 d]")
    assert reader.notes == []


@pytest.mark.parametrize(
    ("text", "count"), [("[-k/I]", 1), ("[1/(I + m)]", 1), ("[1/(1 + I)]", 0), ("[a*I]", 0)]
)
def test_dividing_by_capital_i_gets_a_note(text, count):
    reader = Reader()
    reader.matrix(text)
    assert sum("inertia" in note for note in reader.notes) == count


@pytest.mark.parametrize(
    "calls", ["s = ss(A - B*[1 1], B, C, 0)", "s = ss(A, B, C, 0); r = ss(A, 2*B, C, 0)"]
)
def test_a_model_that_is_passed_over_gets_a_note(calls):
    reader = Reader()
    assert PLANT["A"] == reader.system(f"A = [0 1; -2 -3]; B = [0; 1]; C = [1 0];\n{calls}").A
    assert "on line 2 is passed over" in reader.notes[0]


@pytest.mark.parametrize(
    ("call", "said"), [("dss(A, 1, 1, 0, 2)", "descriptor"), ("ss(A, 1, 1, 0, 'InputDelay', 2)", "delay")]
)
def test_a_model_of_another_kind_is_refused(call, said):
    assert said in refusal(Reader().system, f"A = -1; sys = {call}")
