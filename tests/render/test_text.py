import subprocess
import sys

import pytest
import sympy as sp

from symmodes.algebra.symbols import t
from symmodes.render import to_text
from symmodes.render.characters import columns
from symmodes.render.style import Style
from symmodes.trace import formulas as f
from symmodes.trace.steps import Section
from tests.render.samples import HOSTILE, A, booklet, equal, grid, lecture, say, showing


def test_matrices_stand_side_by_side():
    expected = """
        ⎡1⎤                      ⎡ 2⎤
   v₃ = ⎢0⎥    v₂ = (3I − A)v₃ = ⎢ 1⎥
        ⎢0⎥                      ⎢−1⎥
        ⎣0⎦                      ⎣−1⎦
"""
    assert expected in to_text(lecture(), Style())


def test_blocks_are_ruled_off():
    text = to_text(showing(equal(A, grid([[1, 0], [0, 2]], (1,), (1,)))), Style(brackets="round"))
    assert "       ⎛1 │ 0⎞\n   A = ⎜──┼──⎟\n       ⎝0 │ 2⎠" in text


@pytest.mark.parametrize("ascii", [False, True])
@pytest.mark.parametrize("width", [32, 57, 80])
def test_no_line_is_too_long(width, ascii):
    text = to_text(booklet(), Style(width=width, ascii=ascii, title=HOSTILE))
    assert [line for line in text.splitlines() if columns(line) > width] == []
    assert text.isascii() == ascii


def test_a_wide_matrix_keeps_every_entry_in_whole_rows():
    rows = [[1000 + 100 * i + j for j in range(30)] for i in range(3)]
    lines = to_text(showing(equal(A, grid(rows))), Style()).splitlines()
    for row, (opening, closing) in zip(rows, ("⎡⎤", "⎢⎥", "⎣⎦")):
        parts = [line.split(opening)[1] for line in lines if opening in line]
        assert len(parts) > 1
        assert all(part.endswith(closing) for part in parts)
        assert [int(entry) for part in parts for entry in part[:-1].split()] == row


def test_long_entries_are_written_one_by_one():
    long = sum(sp.exp(-i * t) for i in range(1, 12))
    text = to_text(showing(equal(A, grid([[long, 1], [2, 3]]))), Style())
    assert "A₁₁ = e^(−t) + " in text
    assert "A₂₁ = 2" in text


@pytest.mark.parametrize(("width", "matrices"), [(80, 1), (36, 2)])
def test_the_first_way_that_fits_is_taken(width, matrices):
    slow, fast, ones = sp.exp(-t), sp.exp(-2 * t), grid([[1, 1], [1, 1]])
    by_modes = f.Sum((f.Product((slow, ones)), f.Product((fast, ones))))
    choice = f.Choice((grid([[slow + fast] * 2] * 2), by_modes))
    assert to_text(showing(equal(A, choice)), Style(width=width)).count("⎡") == matrices


@pytest.mark.parametrize(("steps", "shown"), [("full", 2), ("brief", 1), ("none", 0)])
def test_levels_of_detail(steps, shown):
    text = to_text(lecture(), Style(steps=steps))
    assert ["1. Chains" in text, "Row reduction" in text] == [shown > 0, shown > 1]
    assert text.index("A = ") < text.index("Answer") < text.index("e^(At) = e^(3t)")


def test_colour_only_on_request():
    section = Section(say("A title\x1b[31m"), sections=(lecture(),))
    assert "\x1b" not in to_text(section, Style())
    assert "\x1b[1m" in to_text(section, Style(colour=True))


def test_prose_in_ascii():
    text = to_text(showing(say("α₁ ≈ 2 − ν² for a 2×2 from Ceará")), Style(ascii=True))
    assert "alpha_1 ~= 2 - nu^2 for a 2x2 from Ceara" in text


def test_styles_load_without_sympy():
    code = "import sys, symmodes.render.style; print('sympy' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"
