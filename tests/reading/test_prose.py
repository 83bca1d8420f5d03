import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from symmodes.reading.prose import phrase
from symmodes.render.style import Style
from symmodes.solving.gate import Document
from symmodes.trace.recorder import text
from symmodes.trace.steps import Section


def shown(prose, format="text"):
    section = Section(text(), (phrase(prose),))
    return Document(section).show(format, Style(fragment=True)).strip()


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        (r"$\dot x = Ax + Bu$", "ẋ = Ax + Bu"),
        ("$e^{At}$ and $e^(At)$", "e^(At) and e^(At)"),
        ("$x[k+1] = Ax[k]$", "x[k + 1] = Ax[k]"),
        ("$A = [1 -2; 0 a + b]$", "A = [1, −2; 0, a + b]"),
        (r"$\begin{bmatrix}1&2\\3&4\end{bmatrix}$", "[1, 2; 3, 4]"),
        (r"$\frac{1}{s+1} \ne \frac12$", "1/(s + 1) ≠ 1/2"),
        ("$(sI - A)^-1$", "(sI − A)⁻¹"),
        (r"$|G(j\omega)| \le 1$", "|G(jω)| ≤ 1"),
    ],
)
def test_mathematics_is_set_by_our_own_rules(typed, plain):
    assert unicodedata.normalize("NFC", shown(typed)) == plain


@pytest.mark.parametrize("typed", ["It costs $5 and $6.", r"$\input{secret}$", "$x^$", "$(a$", "$[1 2; 3]$"])
def test_anything_else_stays_as_it_was_typed(typed):
    assert shown(typed) == typed
    assert r"\input" not in shown(typed, "latex")


PIECES = [*"xA1 +-=,;^_(){}[]|'&/", "\\\\", r"\frac", r"\dot", r"\sqrt", "sin", r"\text{a b}", r"\evil", "²"]


@given(st.lists(st.lists(st.sampled_from(PIECES), min_size=1, max_size=6), min_size=30, max_size=30))
def test_no_formula_breaks_a_renderer(formulas):
    prose = " and ".join(f"${''.join(pieces)}$" for pieces in formulas)
    for format in ("text", "latex", "html", "markdown", "json"):
        assert "and" in shown(prose, format)
    assert r"\evil" not in shown(prose, "latex")
