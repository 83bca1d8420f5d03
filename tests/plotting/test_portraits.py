"""Phase portraits, compared with the field of velocities and with NumPy's eigenvectors."""

import pytest

import symmodes as sm

pytest.importorskip("matplotlib")
np = pytest.importorskip("numpy")

PLANES = {
    "node": ([[-1, 1], [0, -2]], 2),
    "saddle": ([[1, 2], [2, -2]], 2),
    "spiral": ([[1, -2], [2, 1]], 0),
    "centre": ([[0, 1], [-100, 0]], 0),
    "defective": ([[-1, 1], [0, -1]], 1),
    "star": ([[1, 0], [0, 1]], 0),
    "singular": ([[-1, 1], [1, -1]], 2),
    "shear": ([[0, 1], [0, 0]], 1),
    "lopsided": ([[0, 1], [-20, -12]], 2),
}


def portrait(A, discrete=False):
    return sm.System(A, discrete=discrete).modes().plot("phase").axes[0]


def paths(axes):
    return [line.get_xydata() for line in axes.lines if len(line.get_xdata()) > 2]


@pytest.mark.parametrize(("A", "lines"), PLANES.values(), ids=PLANES)
def test_arrows_follow_the_field_and_lines_are_eigenvectors(curves, A, lines):
    axes, A = portrait(A), np.array(A)
    scale = np.array([axes.get_xlim()[1], axes.get_ylim()[1]])
    assert len(axes.texts) >= 6
    for arrow in axes.texts:
        drawn, velocity = np.subtract(arrow.xy, arrow.xyann) / scale, A @ arrow.xyann / scale
        assert drawn @ velocity > 0.98 * np.linalg.norm(drawn) * np.linalg.norm(velocity)
    assert len(curves(axes)) == lines
    for label, ends in curves(axes).items():
        value = float(label.split("= ")[1].replace("−", "-"))
        assert A @ ends == pytest.approx(value * ends)
        assert np.abs(ends[:, 0] / scale).max() >= 1
        assert label.startswith("equilibria") == (value == 0)


@pytest.mark.parametrize(
    ("A", "invariant"), [("[0 1; -100 0]", lambda x, y: 100 * x**2 + y**2), ("[1 0; 0 -1]", np.multiply)]
)
def test_orbits_keep_their_invariant(A, invariant):
    orbits = paths(portrait(A))
    assert len(orbits) >= 4
    for states in orbits:
        assert invariant(*states.T) == pytest.approx(invariant(*states[0]), abs=1e-9)


@pytest.mark.parametrize(
    "A", [[[0.8, 0.2], [0, 0.5]], [[0.8, 0.1], [-1, 0.8]], [[0, 1], [0, 0]], [[-2, 0], [1, 3]]]
)
def test_discrete_orbits_are_iterates(A):
    orbits = paths(portrait(A, discrete=True))
    assert orbits
    for states in orbits:
        assert states[1:] == pytest.approx(states[:-1] @ np.transpose(A), abs=1e-12)


def test_the_motion_from_x0_lies_in_the_picture(curves):
    (axes,) = sm.System("[-1 -2; 2 -1]").response(x0=[30, 0]).plot("phase", until=1).axes
    x, y = curves(axes)["$x(t)$"]
    assert np.hypot(x, y) == pytest.approx(30 * np.exp(-np.arctan2(y, x) / 2))
    assert (x[0], np.arctan2(y, x)[-1]) == pytest.approx((30, 2))
    assert axes.get_xlim()[1] > 30


def test_nothing_moves_where_a_is_zero():
    axes = portrait("[0 0; 0 0]")
    assert (paths(axes), axes.get_title()) == ([], "Every state is an equilibrium.")


@pytest.mark.parametrize("A", ["[1]", "[1 0 0; 0 2 0; 0 0 3]", "[i 0; 0 1]"])
def test_a_portrait_needs_a_plane(A):
    with pytest.raises(sm.InputError, match="real system with two states"):
        portrait(A)


def test_a_slow_discrete_spiral_is_followed_through_whole_turns():
    (states,) = paths(portrait("[1 0.1; -0.1 1]", discrete=True))
    assert np.ptp(np.unwrap(np.arctan2(*states.T))) > 4 * np.pi
