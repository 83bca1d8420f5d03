"""Modes and eigenvalues, compared with formulas worked by hand and with NumPy."""

from itertools import combinations

import pytest
import sympy as sp

import symmodes as sm

pytest.importorskip("matplotlib")
np = pytest.importorskip("numpy")


@pytest.mark.parametrize(
    ("A", "discrete", "expected"),
    [
        ("[-2 1; 0 -2]", False, [("λ = −2", lambda t: np.exp(-2 * t)),
                                 ("λ = −2", lambda t: t * np.exp(-2 * t))]),
        ("[-2 0; 0 -2]", False, [("λ = −2", lambda t: np.exp(-2 * t))]),
        ("[0 1; -5 -2]", False, [("λ = −1 ± 2j", lambda t: np.exp(-t) * np.cos(2 * t))]),
        ("[0 1; -2 0]", False, [("λ = ±j√2", lambda t: np.cos(2**0.5 * t))]),
        ("[0 1; -1 0]", True, [("λ = ±j", lambda k: np.cos(np.pi * k / 2))]),
        ("[-0.5 1; 0 -0.5]", True, [("λ = −0.5", lambda k: (-0.5) ** k),
                                    ("λ = −0.5", lambda k: k * (-0.5) ** (k - 1))]),
        ("[0 1; 0 0]", True, [("λ = 0", lambda k: 1.0 * (k == 0)), ("λ = 0", lambda k: 1.0 * (k == 1))]),
        ("[1/3]", True, [("λ = 1/3", lambda k: 3**-k)]),
    ],
)  # fmt: skip
def test_each_function_of_each_mode(curves, A, discrete, expected):
    figure = sm.System(A, discrete=discrete).modes().plot()
    for axes, (title, function) in zip(figure.axes, expected, strict=True):
        times, values = curves(axes)["Re"]
        assert axes.get_title() == title
        assert values == pytest.approx(function(times), abs=1e-12)


def test_modes_of_unlike_speed_have_their_own_spans():
    spans = [axes.dataLim.x1 for axes in sm.System("[-1 0; 0 -100]").modes().plot().axes]
    assert spans == pytest.approx([5, 0.05])


def test_of_many_modes_the_most_lasting_are_kept():
    figure = sm.System(sp.diag(*range(-14, 0))).modes().plot()
    assert [axes.get_title() for axes in figure.axes] == [f"λ = −{i}" for i in range(1, 13)]
    assert "12 most lasting of 14" in figure.get_supxlabel()


@pytest.mark.parametrize("A", [[[1, 3, 4], [2, 4, 5], [0, 3, 2]], [[0, 1], [-5, -2]], [[1j, 1], [0, -2]]])
def test_eigenvalues_are_where_numpy_finds_them(curves, A):
    real, imaginary = curves(sm.jordan(A).plot().axes[0])["eigenvalue"]
    assert np.poly(real + 1j * imaginary) == pytest.approx(np.poly(np.array(A)))


def test_sampling_draws_the_discrete_eigenvalues_in_the_unit_circle(curves):
    (axes,) = sm.System("[-1 0; 0 2]").discretize(0.5).plot().axes
    assert sorted(curves(axes)["eigenvalue"][0]) == pytest.approx(np.exp([-0.5, 1]))
    assert [(disc.center, disc.radius) for disc in axes.patches] == [((0, 0), 1)]


def test_labels_give_multiplicities_and_do_not_overlap():
    (axes,) = sm.jordan("[-1 1 0 0; 0 -1 0 0; 0 0 -1.02 0; 0 0 0 -9]").plot().axes
    assert {note.get_text() for note in axes.texts} == {"−1 (×2)", "−1.02", "−9"}
    assert not any(a.overlaps(b) for a, b in combinations((x.get_window_extent() for x in axes.texts), 2))


def test_a_slow_eigenvalue_stands_clear_of_the_boundary():
    (axes,) = sm.jordan("[-0.001 0; 0 -1000]").plot().axes
    (slow, _), (boundary, _) = axes.transData.transform([(-0.001, 0), (0, 0)])
    assert boundary - slow > 20


def test_only_a_needs_numbers_and_the_unit_may_be_i():
    figure = sm.System("[0 1; -5 -2]", B="[0; b]").modes().plot("eigenvalues", imaginary="i")
    assert [note.get_text() for note in figure.axes[0].texts] == ["−1 ± 2i"]
