"""Formats, notation, files and faults."""

import os
import re
import shutil
from dataclasses import replace
from pathlib import Path

import pytest
import sympy as sp

from symmodes.solving import tasks
from symmodes.trace.recorder import claim

A = "[0 1; -2 -2]"


@pytest.mark.parametrize(
    ("name", "kind", "mark"),
    [
        ("a.txt", "text", "── Answer"),
        ("a.TEX", "latex", r"\documentclass"),
        ("a.md", "markdown", "# "),
        ("a.html", "html", "<math"),
        ("a.json", "json", '"schema": 1'),
    ],
)
def test_the_extension_gives_the_format(cli, name, kind, mark):
    run = cli("expm", A, "-o", name)
    assert (run.code, run.out, os.listdir()) == (0, "", [name])
    assert mark in Path(name).read_text("utf-8") == cli("expm", A, "--format", kind).out


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_pdf(cli):
    assert cli("expm", A, "-o", "a.pdf", "--title", "50% of A_1 & more").code == 0
    assert Path("a.pdf").read_bytes().startswith(b"%PDF")


def test_pdf_without_tex_keeps_the_old_file(cli, monkeypatch):
    monkeypatch.setenv("PATH", "")
    Path("a.pdf").write_text("old")
    assert cli("expm", A, "-o", "a.pdf").refused("TeX Live")
    assert Path("a.pdf").read_text() == "old"


@pytest.mark.parametrize(
    ("options", "shown", "hidden"),
    [
        (["--steps", "brief"], "1. ", "▸"),
        (["--steps", "none"], "Answer", "1. "),
        (["--imaginary", "i"], "+ i", "+ j"),
        (["--brackets", "round"], "⎛", "⎡"),
        (["--variable", "lambda"], "P(λ)", "P(s)"),
        (["--fragment"], r"\begin{bmatrix}", r"\documentclass"),
        (["--title", "[bold]x[k+1]", "--author", "Zoë", "--date", "May"], "[bold]x[k+1]\n\nZoë, May", "\x1b"),
    ],
)
def test_style_options(cli, options, shown, hidden):
    out = cli("jordan", A, *options).out
    assert shown in out
    assert hidden not in out


def test_ascii_and_width(cli):
    out = cli("expm", A, "--ascii", "--width", "40").out
    assert out.isascii()
    assert max(map(len, out.splitlines())) == 40


def test_long_integers_print(cli):
    out = cli("power", "[10^900]", "--at", "6", "--digits", "6000", "--steps", "none", "--width", "9000").out
    assert "1" + "0" * 5400 in out


@pytest.mark.parametrize(
    ("options", "phrase"),
    [
        (["-o", "a.docx"], "no known format"),
        (["-o", "a.pdf", "--format", "latex"], "does not fit"),
        (["--format", "pdf"], "-o FILE.pdf"),
        (["--fragment", "-o", "a.html"], "is for LaTeX"),
        (["-o", "nowhere/a.tex"], "no folder nowhere"),
        (["-o", "."], "is a folder"),
    ],
)
def test_options_that_do_not_fit(cli, options, phrase):
    assert cli("expm", A, *options).refused(phrase)
    assert not os.listdir()


@pytest.mark.parametrize("link", [None, os.link, os.symlink])
def test_an_input_is_never_overwritten(cli, link):
    Path("in.txt").write_text("1")
    if link:
        link("in.txt", "link.txt")
    target = "link.txt" if link else "./in.txt"
    assert cli("expm", "in.txt", "-o", target).refused("is an input")
    assert cli("modes", "[2]", "-B", "in.txt", "-o", target).refused("is an input")
    assert Path("in.txt").read_text() == "1"


def test_a_link_is_written_through_and_the_mode_is_kept(cli):
    Path("real.txt").touch(0o600)
    os.symlink("real.txt", "link.txt")
    assert cli("expm", A, "-o", "link.txt").code == 0
    assert Path("link.txt").is_symlink()
    assert "Answer" in Path("real.txt").read_text("utf-8")
    assert Path("real.txt").stat().st_mode & 0o777 == 0o600


def test_a_failed_write_leaves_the_old_file_and_no_other(cli, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    Path("a.txt").write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    assert cli("expm", A, "-o", "a.txt").refused("Cannot write", "a.txt: No space")
    assert (os.listdir(), Path("a.txt").read_text()) == (["a.txt"], "old")


def test_a_false_equation_is_never_printed(cli, monkeypatch):
    honest = tasks.full_section
    false = claim(sp.Integer(1), sp.Integer(2))
    monkeypatch.setattr(tasks, "full_section", lambda *a, **k: replace(honest(*a, **k), answer=(false,)))
    assert cli("expm", A).refused("Internal error", "check of the result failed", code=70)


def test_a_fault_is_brief(cli, monkeypatch):
    monkeypatch.setattr(tasks, "solve", lambda problem: 1 / 0)
    run = cli("expm", A)
    assert run.refused("ZeroDivisionError", "fault in symmodes", code=70)
    assert len(run.err.splitlines()) == 2


def test_order_128_is_solved_and_a_larger_limit_is_stated(cli):
    def shift(order):
        return "\n".join(
            ",".join(str(int(j == i + 1 and j % 4 > 0)) for j in range(order)) for i in range(order)
        )

    assert cli("poly", shift(128), "--steps", "none", "--format", "json").json["result"]["minimal"] == "s**4"
    assert cli("poly", shift(257)).refused("the limit is 256", code=3)


def test_numbers_as_fractions_or_decimals(cli):
    assert "0.25" in cli("poly", "[1/4]", "--numbers", "decimals").out
    assert "0.25" not in cli("poly", "[0.25]", "--numbers", "fractions").out


def test_dollars_are_for_markdown(cli):
    assert "$$" in cli("poly", "[2]", "--dollars").out
    assert "$$" not in cli("poly", "[2]", "--format", "markdown").out
    assert cli("poly", "[2]", "--dollars", "-o", "a.html").refused("for Markdown")


def test_the_date_may_be_today(cli):
    assert re.search(r"\d+ [A-Z][a-z]+ \d{4}", cli("poly", "[1]", "--date", "today").out)
