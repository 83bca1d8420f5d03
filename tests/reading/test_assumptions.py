import pytest
import sympy as sp

from symmodes.reading.reader import Reader
from symmodes.render.boxes.source import expression_text
from tests.reading.reads import a, b, m, refusal, zeta


@pytest.mark.parametrize(
    ("assume", "expected"),
    [
        *[
            (text, {a > 0, b > 0})
            for text in ["a>0, b>0", "a, b > 0", "a > 0 and b > 0", "(a > 0) & (b > 0)", "a, b positive"]
        ],
        (["a > 0", b > 0], {a > 0, b > 0}),
        ("0 < ζ ≤ 1", {sp.Lt(0, zeta), zeta <= 1}),
        ("a^2 = 4 m b", {sp.Eq(a**2, 4 * m * b)}),
        ("a ≠ 0.1", {sp.Ne(a, sp.Rational(1, 10))}),
        ("a<-1", {a < -1}),
        (r"\zeta \geq 0", {zeta >= 0}),
        ("m is non-negative", {m >= 0}),
        (sp.Q.positive(a), {a > 0}),
        ("a real", set()),
    ],
)
def test_relations(assume, expected):
    assert set(Reader(assume).assumptions) == expected


@pytest.mark.parametrize(
    "relation",
    [a**2 < 4 * b, sp.Ne(a * b, 1), sp.Eq(sp.Symbol("E", real=True), 2), sp.And(a > 0, sp.Ne(b, 1))],
)
def test_printed_conditions_read_back(relation):
    assert sp.And(*Reader(expression_text(relation)).assumptions) == relation


@pytest.mark.parametrize(
    ("assume", "cause"),
    [
        ("a <- 1", "minus next to its number"),
        ("a > 0 b > 0", "put a comma"),
        ("a > 0 or a < -1", "'or'"),
        ("Or(a > 0, a < -1)", "'or'"),
        ("0 < a, b < 1", "both names or one each"),
        ("a postive", "did you mean 'positive'"),
        ("a >", "side of this relation is missing"),
        (True, "write it as text"),
    ],
)
def test_refusals(assume, cause):
    assert cause in refusal(Reader, assume)


def test_an_assumption_makes_i_a_parameter():
    assert Reader().matrix("[i j]") == ((sp.I, sp.I),)
    assert Reader("i > 0").matrix("[i j]") == ((sp.Symbol("i", real=True), sp.I),)


def test_the_imaginary_unit_stays_beside_a_complex_parameter():
    z = sp.Symbol("z")
    assert Reader(["z = 1 + i", "z complex"]).assumptions == (sp.Eq(z, 1 + sp.I),)
    assert Reader("re(a + I*b) < 0").assumptions == (a < 0,)


def test_a_name_in_text_is_the_users_own_symbol():
    own = sp.Symbol("m", positive=True)
    assert Reader(sources=["[m]", [[own]]]).matrix("[m]")[0][0] is own
    assert "two different" in refusal(Reader, sources=[own, m])


def test_a_product_without_its_sign_gets_a_note():
    reader = Reader("c^2 < 4mk")
    reader.matrix("[0 1; -k/m -c/m]")
    assert reader.notes == ["mk is read as one name; for a product, write m*k."]
