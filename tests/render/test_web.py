"""HTML and Markdown."""

import re
from xml.etree import ElementTree

from symmodes.render.formats.html import to_html
from symmodes.render.formats.markdown import to_markdown
from symmodes.render.formats.notebook import to_formula
from symmodes.render.style import Style
from symmodes.trace.steps import Figure, Section
from tests.render.samples import HOSTILE, A, booklet, equal, lecture, say, showing


def parsed(fragment):
    return ElementTree.fromstring(re.sub(r"<(wbr|img [^>]*)>", r"<\1/>", fragment))


def test_a_page_needs_nothing_else():
    page = to_html(showing(Figure(say("A plot"), "<svg/>", b"")), Style(title="One & two"))
    assert page.startswith("<!DOCTYPE html>")
    assert "<title>One &amp; two</title>" in page
    assert 'alt="A plot" src="data:image/svg+xml;base64,PHN2Zy8+"' in page
    assert not re.search("<script|<link|https?:|url\\(", page)


def test_a_fragment_is_one_well_formed_element_in_which_text_stays_text():
    fragment = to_html(booklet(), Style(fragment=True, ascii=True, title=HOSTILE))
    root = parsed(fragment)
    assert fragment.isascii()
    assert root.find("h1").text == HOSTILE
    assert root.find(".//details/summary").text == "Row reduction"
    for tag, count in (("mfrac", 2), ("msub", 2), ("msup", 2), ("msubsup", 3), ("munderover", 3)):
        assert {len(element) for element in root.iter(tag)} == {count}


def test_a_fragment_styles_only_itself():
    rules = parsed(to_html(lecture(), Style(fragment=True))).find("style").text
    selectors = [part.strip() for rule in re.findall(r"([^{}]+)\{", rules) for part in rule.split(",")]
    assert [selector for selector in selectors if not selector.startswith((".symmodes", "@media"))] == []


def test_markdown_has_the_forms_that_github_reads():
    text = to_markdown(lecture(), Style(title="Homework"))
    assert text.startswith("# Homework\n\n## The transition matrix $`e^{At}`$\n\n```math\nA = ")
    assert "> **Row reduction**\n>\n> ```math\n" in text
    assert "| $`\\alpha_{i}`$ | $`2`$ | $`3`$ | $`4`$ |" in text


def test_markdown_avoids_a_macro_that_github_refuses():
    text = to_markdown(booklet(), Style(ascii=True))
    assert text.isascii()
    assert r"\mathrm{rank}" in text
    assert r"\operatorname" not in text


def test_a_remark_stays_beside_its_equation_in_markdown():
    assert r"A = A \quad \text{(ν = 2)}" in to_markdown(showing(equal(A, A, remark="(ν = 2)")), Style())


def test_prose_in_a_formula_is_wrapped_and_keeps_signs_out_of_text():
    formula = to_formula(Section(say(), intro=(say("a 2×2 matrix, 5% of a_b " * 8),)), Style())
    assert r"\text{a 2×2 matrix, 5}{\%}\text{ of a}{\_}" in formula
    assert formula.count(r"\displaystyle") > 1


def test_text_in_markdown_stays_text():
    text = to_markdown(showing(say("1. a_b *c* <d> $5 | x[k]")), Style())
    assert "\n" + r"1\. a\_b \*c\* \<d\> \$5 \| x\[k\]" in text
