import json

import pytest
import sympy as sp

from symmodes.algebra.expr.symbols import Alias, Root, k, t
from symmodes.reading.reader import Reader
from symmodes.render.boxes.source import expression_text
from symmodes.render.formats.json import to_json
from symmodes.render.formats.text_math import formula_text
from symmodes.render.style import Style
from tests.render.samples import lecture, notations

a, x = sp.Symbol("a", real=True), sp.Symbol("x")
reserved = sp.symbols("E S N gamma lambda I j e Q", real=True)

EXPRESSIONS = [
    sp.E * sum(reserved) + sp.I,
    -sp.exp(-t / 2) * sp.cos(sp.sqrt(3) * t) / 3,
    sp.binomial(k, 2) * (-2) ** (k - 2) + sp.KroneckerDelta(k, 1) + sp.Rational(2, 3) ** k,
    sp.Heaviside(t - 1, 1) + sp.DiracDelta(t),
    sp.RootSum(x**3 + x + 1, sp.Lambda(x, sp.exp(x * t) / (3 * x**2 + 1))),
    sp.CRootOf(x**3 + x + 1, 2),
    t * sum(sp.symbols("cost sin2 Pi inf wt a_ pit", real=True)),
    sp.Symbol("k2", real=True) ** k,
    sp.Heaviside(t) + 2 * sp.Heaviside(t - 1, 0),
    sp.Mul(-1, a + 1, evaluate=False),
    sp.Pow(sp.Rational(-1, 2), k, evaluate=False),
]


def by_name(expr):
    return expr.xreplace({symbol: sp.Symbol(symbol.name) for symbol in expr.free_symbols})


@pytest.mark.parametrize("expr", EXPRESSIONS, ids=str)
def test_sympy_and_our_parser_read_it_back(expr):
    text = expression_text(expr)
    ours = Reader().scalar(text, "answer", variable=k if expr.has(k) else t)
    for read in (sp.sympify(text), ours):
        assert sp.expand(by_name(read) - by_name(expr), deep=False) == 0


def test_a_sum_over_roots_with_parameters_is_read_back():
    total = sp.RootSum(sp.PurePoly(x**3 + a * x + 1, x), sp.Lambda(x, sp.exp(x * t)))
    assert sp.sympify(expression_text(total)).poly.all_coeffs() == [1, 0, by_name(a), 1]


def test_aliases_are_written_out():
    assert expression_text(2 * Alias("lambda_1", Root(0, a, 1, 0))) == "2*Root(0, a, 1, 0)"


def test_relations():
    condition = sp.And(sp.Ne(a, 1), sp.Or(a > 2, sp.Eq(a, 0)))
    assert sp.sympify(expression_text(condition)) == by_name(condition)


def test_long_integers_print():
    digits = "1" + "0" * 5000
    assert expression_text(sp.Rational(10**5000, 3) * a) == f"{digits}*a/3"
    assert formula_text(sp.Integer(-(10**5000)), Style(ascii=True)) == "-" + digits


def test_numbers_that_sympy_cannot_sort_still_print():
    assert "cosh(1/1000" in expression_text(t + sp.log(1001) / sp.log(sp.cosh(sp.Rational(1, 10**250))))
    surd = sp.Mul(t, sp.sqrt(10**4400 + 1, evaluate=False), evaluate=False)
    assert f"sqrt(1{'0' * 4399}1)" in expression_text(surd)


def test_long_decimals_print():
    value = sp.pi.evalf(5000)
    assert len(expression_text(value)) == 5001
    assert formula_text(value, Style()) == expression_text(value)


def test_json_holds_the_data_and_the_derivation():
    data = {"job": "expm", "answer": ((sp.exp(t), sp.S.Zero),), "order": 2, "stable": False, "index": None}
    document = json.loads(to_json(lecture(), Style(), data))
    derivation = document.pop("derivation")
    assert document == {**data, "schema": 1, "answer": [["exp(t)", "0"]]}
    assert derivation["intro"][0]["sides"][0] == {"type": "name", "label": "A"}
    assert derivation["intro"][0]["sides"][1][0] == ["-2", "0", "0", "-4"]
    kinds = [item["type"] for item in derivation["steps"][0]["body"]]
    assert kinds == ["text", "equation", "step", "table", "together", "equation"]


def test_json_takes_every_kind_of_formula():
    text = to_json(notations(), Style(ascii=True), {})
    assert text.isascii()
    assert json.loads(text)["derivation"]["steps"][0]["body"][10]["sides"][1]["type"] == "inverse_transform"
