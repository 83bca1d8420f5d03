from dataclasses import replace

import mpmath
import pytest
import sympy as sp
from hypothesis import given, settings

import symmodes as sm
from symmodes.algebra.linear.fields import QQ
from symmodes.jobs.transition.choice import choose_method
from symmodes.jobs.transition.solution import obeys_transition_law
from symmodes.spectral.spectrum import Spectrum
from tests.structured import block, s, structured

t, k = sm.t, sm.k


def titles(result):
    return [
        "".join(part for part in step.title.parts if isinstance(part, str))
        for step in result.derivation.steps
    ]


@given(structured(7))
def test_exponential_agrees_with_mpmath(problem):
    matrix, _ = problem
    result = sm.expm(matrix)
    with mpmath.workdps(60):
        wanted = mpmath.expm(mpmath.matrix(matrix.evalf(60)) * 3 / 4)
        assert mpmath.mnorm(mpmath.matrix(result.at("3/4", digits=40)) - wanted) < 1e-37 * mpmath.mnorm(
            wanted
        )
    assert not result.to_sympy().has(sp.I, sp.Float)
    assert result.verify()


@given(structured(7))
def test_power_agrees_with_iteration_from_step_zero(problem):
    matrix, _ = problem
    result = sm.power(matrix)
    for step, sample in enumerate(result.sample(range(matrix.rows + 2))):
        assert (sp.Matrix(sample) - matrix**step).norm(1) <= 1e-13 * (matrix**step).norm(1)
    assert not result.to_sympy().has(sp.I, sp.Float)
    assert result.verify()


@pytest.mark.parametrize("method", ["jordan", "sylvester", "laplace"])
@given(problem=structured(8))
def test_each_method_finds_the_residues_by_its_own_way(problem, method):
    spectrum = Spectrum(QQ.convert_rows(problem[0].tolist()))
    assert not choose_method(spectrum, t, method).result - spectrum.transition(t)


@pytest.mark.parametrize(
    ("job", "method"),
    [(sm.expm, m) for m in ("jordan", "sylvester", "laplace")]
    + [(sm.power, m) for m in ("jordan", "sylvester", "z")],
)
@settings(max_examples=10)
@given(problem=structured(5))
def test_each_derivation_verifies_and_fits_the_terminal(problem, job, method):
    derivation = job(problem[0], method=method).derivation
    assert max(map(len, derivation.to_text().replace("\u0304", "").splitlines())) <= 80
    assert derivation.verify()


@pytest.mark.parametrize("job", [sm.expm, sm.power])
@pytest.mark.parametrize("method", ["auto", "jordan", "sylvester"])
@pytest.mark.parametrize(
    "matrix",
    ["[0]", "[0 0; 0 0]", "[sqrt(2) 1; 1 0]", "[1 i; 2 3]", "[i pi; 0 1]", "[1-p p; q 1-q]", "[0 1; -a -b]"],
)
def test_derivations_verify_over_other_fields(job, method, matrix):
    result = job(matrix, method=method)
    assert result.verify() and result.derivation.verify()


@pytest.mark.parametrize(
    ("result", "wanted"),
    [
        (lambda: sm.expm("[-1 1; 0 -2]"), [[sp.exp(-t), sp.exp(-t) - sp.exp(-2 * t)], [0, sp.exp(-2 * t)]]),
        (lambda: sm.expm("[0 2; -2 0]"), [[sp.cos(2 * t), sp.sin(2 * t)], [-sp.sin(2 * t), sp.cos(2 * t)]]),
        (
            lambda: sm.power("[0 1; 0 0]"),
            [[sp.KroneckerDelta(k, 0), sp.KroneckerDelta(k, 1)], [0, sp.KroneckerDelta(k, 0)]],
        ),
        (
            lambda: sm.power("[0 1; -1 0]"),
            [[sp.cos(sp.pi * k / 2), sp.sin(sp.pi * k / 2)], [-sp.sin(sp.pi * k / 2), sp.cos(sp.pi * k / 2)]],
        ),
    ],
)
def test_answers_are_sympys_own_canonical_expressions(result, wanted):
    assert result().to_sympy() == sp.Matrix(wanted)


def test_an_irreducible_cubic_gives_one_root_sum_in_each_entry():
    matrix = sm.expm("[1 3 4; 2 4 5; 0 3 2]").to_sympy()
    assert all(isinstance(entry, sp.RootSum) for entry in matrix)
    assert matrix.free_symbols == {t}


@pytest.mark.parametrize(
    ("matrix", "method", "wanted"),
    [
        ("[-1 0; 0 -2]", "auto", ["Entry by entry"]),
        ("[2 1; 0 2]", "auto", ["Split off a nilpotent part", "Sum the terms that are left"]),
        ("[0 1; -2 -3]", "auto", ["Characteristic polynomial and eigenvalues", "Eigenvectors",
            "Modal matrix and diagonal form", "Exponential of ", "Back to the original coordinates"]),
        ("[0 1; -2 -3]", "sylvester", ["Characteristic polynomial and eigenvalues", "The Vandermonde system",
            "Solve for the coefficients", "Sum the terms"]),
        ("[0 1; -2 -3]", "laplace", ["Characteristic polynomial and eigenvalues", "Adjugate over determinant",
            "Partial fractions", "Inverse transform"]),
    ],
)  # fmt: skip
def test_the_steps_of_each_method(matrix, method, wanted):
    result = sm.expm(matrix, method=method)
    assert titles(result) == wanted
    assert result.derivation.verify()


def test_the_series_is_refused_where_it_does_not_end():
    with pytest.raises(sm.InputError, match="jordan, sylvester or laplace"):
        sm.expm("[0 1; -2 -3]", method="series")


def test_a_large_matrix_gets_a_summary_unless_all_is_asked_for():
    derivation = sm.expm(sp.diag(block(s + 1, 9), block(s**2 + 1, 3))).derivation
    assert len(derivation.to_text().splitlines()) < 70
    assert "cos" in derivation.to_text(exact=True) and "cos" not in derivation.to_text()
    assert derivation.verify()


def test_the_law_fails_for_a_wrong_start_and_for_a_wrong_mode():
    spectrum = Spectrum(QQ.matrix([[2, 1], [0, 2]]))
    form = spectrum.transition(t)
    (part,) = form.parts
    assert obeys_transition_law(spectrum, form)
    assert not obeys_transition_law(spectrum, form + form)
    assert not obeys_transition_law(spectrum, form.with_parts([replace(part, terms=part.terms[:1])]))


def rebuilt(expr):
    is_leaf = expr.is_Atom or isinstance(expr, sp.RootSum)
    return expr if is_leaf else expr.func(*map(rebuilt, expr.args))


@pytest.mark.parametrize("job", [sm.expm, sm.power])
@given(problem=structured(5))
def test_sympy_would_build_the_same_expressions(problem, job):
    matrix = job(problem[0]).to_sympy()
    assert sp.Matrix(matrix.rows, matrix.cols, [rebuilt(entry) for entry in matrix]) == matrix


def test_a_surd_and_an_envelope_are_taken_out_of_their_matrices():
    shown = sm.expm("[0 1 0 0; -2 -1 1 0; 0 0 0 1; 0 0 -2 -1]").derivation.to_text(width=80)
    assert "e^(Jt) = e^(−t/2)" in shown
    assert "√7" not in "".join(line.partition("⎢")[2] for line in shown.partition("Answer")[2].splitlines())


@pytest.mark.parametrize("job", [sm.expm, sm.power])
@pytest.mark.parametrize("method", ["jordan", "sylvester", "transform"])
@pytest.mark.parametrize(
    ("matrix", "surd"),
    [
        ("[-0.313 56.7 0; -0.0139 -0.426 0; 0 56.7 0]", "√3139751"),
        ("[0.93 0.11; 0.217 0.5]", "√70095"),
        ("[0 1 0 0; -100 -0.1 1 0; 0 0 0 1; 0 0 -100 -0.1]", "√39999"),
        ("[0 1 0 0; 100 -0.1 1 0; 0 0 0 1; 0 0 100 -0.1]", "√40001"),
    ],
)
def test_a_long_surd_is_named_and_its_coefficients_are_rounded(job, method, matrix, surd):
    result = job(matrix, {sm.expm: "laplace", sm.power: "z"}[job] if method == "transform" else method)
    answer = result.derivation.to_text(steps="none")
    assert "≈" in answer and answer.count(surd) <= 2
    assert result.derivation.to_text(exact=True) and result.derivation.verify()
    assert not result.to_sympy().has(sp.Float, sp.RootSum)
