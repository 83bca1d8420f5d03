import pytest


@pytest.fixture
def curves():
    """The labelled lines of a pair of axes, as (times, values). Matplotlib draws exactly these."""
    return lambda axes: {
        line.get_label(): line.get_xydata().T for line in axes.lines if not line.get_label().startswith("_")
    }
