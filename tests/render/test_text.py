import subprocess
import sys

import pytest
import sympy as sp

from symmodes.algebra.expr.symbols import k, s, t
from symmodes.render.boxes.characters import columns
from symmodes.render.formats.text import to_text
from symmodes.render.style import Style
from symmodes.trace import formulas as f
from symmodes.trace.steps import Section
from tests.render.samples import HOSTILE, A, booklet, equal, grid, lecture, name, say, showing


def test_matrices_stand_side_by_side():
    expected = """
        ⎡1⎤                      ⎡ 2⎤
   v₃ = ⎢0⎥    v₂ = (3I − A)v₃ = ⎢ 1⎥
        ⎢0⎥                      ⎢−1⎥
        ⎣0⎦                      ⎣−1⎦
"""
    assert expected in to_text(lecture(), Style())


def drawn(*sides, width=80, remark=None):
    section = Section(say(), intro=(equal(*sides, remark=remark),))
    return to_text(section, Style(width=width)).splitlines()


def test_a_fraction_before_a_matrix_is_stacked():
    assert drawn(A, f.Quotient(grid([[1, 2], [3, 4]]), sp.Integer(3))) == [
        "     1  ⎡1  2⎤",
        "A = ─── ⎢    ⎥",
        "     3  ⎣3  4⎦",
    ]


def test_partial_fractions_are_stacked_alike_and_clear_of_their_sign():
    assert drawn(A, f.Sum((-2 / (s + 1), 3 / s))) == [
        "        2      3",
        "A = − ───── + ───",
        "      s + 1    s",
    ]


def test_limits_stand_above_and_below():
    total = f.Accumulation(k, k, sp.S.Zero, sp.Integer(3), True)
    assert drawn(total, f.Substituted(6 / s, s, sp.S.One)) == [
        " 3       6  │",
        " Σ  k = ─── │",
        "k=0      s  │s=1",
    ]


def test_a_remark_with_no_room_beside_its_equation_is_a_sentence():
    assert drawn(A, grid([[1000] * 3]), remark="rank 1") == ["A = [1000  1000  1000]  rank 1"]
    assert drawn(A, grid([[1000] * 3]), remark="rank 1", width=26)[-1] == "Rank 1."


def test_the_entries_of_a_function_take_the_index_before_the_argument():
    long = sum(sp.exp(-i * t) for i in range(1, 12))
    assert drawn(name("x", of=t), grid([[long], [1]]))[-1] == "x₂(t) = 1"


def test_text_needs_no_other_format():
    code = "import sys, symmodes.render.formats.text; print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", code], text=True).split())
    others = {f"symmodes.render.formats.{module}" for module in ("latex_math", "mathml", "json")}
    assert loaded & {"rich", "matplotlib", *others} == set()


def test_blocks_are_ruled_off():
    text = to_text(showing(equal(A, grid([[1, 0], [0, 2]], (1,), (1,)))), Style(brackets="round"))
    assert "       ⎛1 ┊ 0⎞\n   A = ⎜┈┈┼┈┈⎟\n       ⎝0 ┊ 2⎠" in text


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


def test_a_long_quotient_keeps_its_bar_whole():
    top = sp.Add(*sp.symbols("a:z", real=True)[:18])
    text = to_text(showing(equal(name("G"), top / (s - 1) ** 4)), Style(width=40))
    *_, last_of_top, bar, bottom = text.splitlines()
    assert last_of_top.endswith("q + r") and "──────" in bar
    assert bottom.strip() == "(s − 1)⁴"
    assert "/" not in text
