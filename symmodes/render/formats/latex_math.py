"""Boxes as LaTeX mathematics, for TeX itself or for MathJax on the web."""

from __future__ import annotations

import math
import re
from collections.abc import Callable

import sympy as sp

from symmodes.render.boxes.notation import Notation
from symmodes.render.boxes.outline import Phrase
from symmodes.render.boxes.tree import (
    DEGREES,
    EITHER_SIGN,
    NEGATIVE,
    PRIME,
    TRANSPOSE,
    Binomial,
    Box,
    Call,
    Fenced,
    Fraction,
    Large,
    Letter,
    Matrix,
    Number,
    Pile,
    Radical,
    Row,
    Script,
    Word,
    contains,
    is_numeral,
)
from symmodes.render.fitting.breaking import CONTINUED, chosen
from symmodes.render.fitting.equations import Abreast, Aligned
from symmodes.render.fitting.metrics import (
    DISPLAY,
    SCRIPT,
    TEXT,
    Metrics,
    entry_size,
    is_set_small,
    is_tall,
    needs_thin_space,
    slashed,
)
from symmodes.render.formats.latex_text import SIGNS, escaped, joined
from symmodes.render.style import Style
from symmodes.trace.formulas import Formula
from symmodes.trace.steps import Claim

_BUILT_IN = frozenset("sin cos tan cot sinh cosh tanh arcsin arccos arctan ln exp det arg max min".split())  # noqa: SIM905
_JOINTS = {
    NEGATIVE: "-", ",": ", ", ";": "; ", " ": r"\ ", "/": "/", "~": r" \sim ", "^": r"\hat{\ }", "_": r"\_",
    EITHER_SIGN: r"\pm", "and": r" \text{ and } ", "or": r" \text{ or } ",
}  # fmt: skip
_OPENING = {"{": r"\{", "|": r"\lvert", "⌊": r"\lfloor", "⌈": r"\lceil"}
_CLOSING = {"}": r"\}", "|": r"\rvert", "⌋": r"\rfloor", "⌉": r"\rceil", CONTINUED: r"\backslash"}
_WEB_SIGNS = {sign: f"\\{sign}" for sign in "#%&_{}"} | {
    "\\": r"\backslash", "$": r"\$", "`": "'", "|": r"\vert", "<": r"\lt", ">": r"\gt",
    "^": r"\wedge", "~": r"\sim",
}  # fmt: skip
_MOST_COLUMNS = 10
"""amsmath's matrix environments stop here."""

PARTITION_MACROS = r"""% Dashed rules between the blocks of a matrix.
\def\partitionrow#1{\noalign{\kern1pt}\multispan{#1}\kern-2pt
  \xleaders\hbox{\kern.7pt\vrule width1.5pt height.4pt\kern.7pt}\hfill\kern-2pt\cr\noalign{\kern2pt}}
\def\partitioncolumn{\kern\arraycolsep\smash{\lower.3\normalbaselineskip\vbox to\normalbaselineskip{%
  \xleaders\vbox{\kern.7pt\hrule width.4pt height1.5pt\kern.7pt}\vfill}}\kern\arraycolsep}"""


class LatexMath:
    """Spells boxes. For the `web`, it keeps to what GitHub's MathJax allows."""

    def __init__(self, style: Style, web: bool = False) -> None:
        self._style = style
        self._web = web
        # Formulas share their parts. The box is kept, so that its id is not used again.
        self._written: dict[tuple[int, int], tuple[Box, str]] = {}

    def aligned_rows(self, aligned: Aligned) -> list[str]:
        """The rows of an align environment."""
        rows = [("&\\quad " if line.continued else "&") + self.write(line.box) for line in aligned.lines]
        if aligned.head:
            rows[0] = f"{self.write(aligned.head)} {rows[0]}"
        return rows

    def aligned(self, aligned: Aligned) -> str:
        rows = r" \\[0.5ex] ".join(self.aligned_rows(aligned))
        return rf"\begin{{aligned}} {_guarded(rows)} \end{{aligned}}"

    def abreast(self, abreast: Abreast, spell: Callable[[Phrase], str]) -> str:
        return r" \qquad ".join(
            self.write(chain) + (rf" \quad {spell(remark)}" if remark else "")
            for chain, remark in abreast.cells
        )

    def phrase(self, phrase: Phrase) -> str:
        """Prose and its mathematics, inside a formula."""
        return " ".join(self._prose(x) if isinstance(x, str) else self.write(x, TEXT) for x in phrase)

    def write(self, box: Box, size: int = DISPLAY) -> str:
        if (known := self._written.get((id(box), size))) is None:
            known = self._written[id(box), size] = box, self._write(box, size)
        return known[1]

    def _write(self, box: Box, size: int) -> str:
        match box:
            case Number(digits):
                return digits.replace("…", r"{\ldots}")
            case Letter():
                return self._letter(box)
            case Word(text):
                if text.isascii() and text.isalpha():
                    return rf"\mathrm{{{text}}}"
                return SIGNS.get(text) or (text if text in ("", "*") else self._prose(text))
            case Row():
                return self._row(box, size)
            case Fraction(top, bottom) | Binomial(top, bottom):
                command, inner = "frac" if isinstance(box, Fraction) else "binom", min(size + 1, SCRIPT)
                return f"\\{command}{{{self.write(top, inner)}}}{{{self.write(bottom, inner)}}}"
            case Script(base, below, above):
                return self.write(base, size) + self._scripts(below, above)
            case Radical(body):
                return rf"\sqrt{{{self.write(body, size)}}}"
            case Pile(lines):
                rows = r" \\ ".join(rf"\textstyle {self.write(line, TEXT)}" for line in lines)
                return rf"\begin{{gathered}} {rows} \end{{gathered}}"
            case Fenced():
                return self._fenced(box, size)
            case Call():
                return self._call(box, size)
            case Large(sign, below, above):
                return SIGNS[sign] + self._scripts(below, above)
            case Matrix() if is_set_small(box):
                grid = self._matrix(box, size)
                return (
                    rf"{{\small {grid}}}"
                    if self._web
                    else rf"\mbox{{\footnotesize\arraycolsep=3pt ${grid}$}}"
                )
            case Matrix():
                return self._matrix(box, size)
        raise TypeError(f"cannot write a {type(box).__name__}")

    def _prose(self, text: str) -> str:
        if self._web:
            # MathJax and KaTeX disagree on what \text escapes, so these signs stand outside it.
            runs = filter(None, re.split(f"([{re.escape(''.join(_WEB_SIGNS))}])", text))
            return "".join(
                f"{{{_WEB_SIGNS[run]}}}" if run in _WEB_SIGNS else rf"\text{{{run}}}" for run in runs
            )
        return rf"\text{{{escaped(text, not self._style.ascii)}}}"

    def _letter(self, letter: Letter) -> str:
        text = letter.text
        if text in SIGNS:
            text = SIGNS[text]
        elif not (text.isascii() and text.isalnum()):
            text = self._prose(text)
        elif len(text) > 1:
            text = rf"\mathit{{{text}}}"
        for accent in letter.accents:
            text = f"\\{accent}{{{text}}}"
        return text

    def _row(self, row: Row, size: int) -> str:
        pieces: list[str] = []
        previous = None
        for joint, part in row.parts:
            if joint:
                sign = _JOINTS.get(joint) or f" {SIGNS.get(joint, joint)} "
                if self._web and joint in ("<", ">"):  # which a page could take for a tag
                    sign = f" {_WEB_SIGNS[joint]} "
                if not previous:
                    # With nothing before it, TeX would take the + of a continued sum for a sign.
                    sign = ("{}" if joint in "+−·±" else "") + sign.lstrip()
                pieces.append(sign.strip() if size == SCRIPT and joint != " " else sign)
            elif previous and needs_thin_space(previous, part):
                pieces.append(r"\,")
            elif isinstance(previous, Script):
                pieces.append(" ")
            pieces.append(self.write(part, size))
            previous = part
        return joined(pieces)

    def _scripts(self, below: Box | None, above: Box | None) -> str:
        text = f"_{{{self.write(below, SCRIPT)}}}" if below else ""
        if isinstance(above, Word) and above.text.startswith(PRIME):
            return text + "'" * len(above.text)
        if above == DEGREES:
            return text + r"^{\circ}"
        if above == TRANSPOSE:
            return text + r"^{\mathsf{T}}"
        return text + (f"^{{{self.write(slashed(above), SCRIPT)}}}" if above else "")

    def _fenced(self, fenced: Fenced, size: int) -> str:
        body = self.write(fenced.body, size)
        opening = _OPENING.get(fenced.opening, fenced.opening)
        closing = _CLOSING.get(fenced.closing, fenced.closing)
        if fenced.closing in ("!", CONTINUED) or not is_tall(fenced.body, size):
            return joined([opening, body, closing])
        if (opening and closing) or fenced.closing == "|" or contains(fenced.body, Matrix):
            return joined([r"\left" + (opening or "."), body, r"\right" + (closing or ".")])
        # The two halves of a broken bracket have to be of one size.
        big = r"\bigg" if size == DISPLAY else r"\big"
        return joined([opening and f"{big}l{opening}", body, closing and f"{big}r{closing}"])

    def _call(self, call: Call, size: int) -> str:
        head, argument = call.head, self.write(call.argument, size)
        name = head.base if isinstance(head, Script) else head
        if not (isinstance(name, Word) and name.text.isalpha() and name.text != "d"):
            return joined([self.write(head, size), " " if isinstance(head, Large) else "", argument])
        if name.text in _BUILT_IN:
            operator = f"\\{name.text}"
        else:
            operator = (
                rf"\mathop{{{self.write(name)}}}\nolimits" if self._web else rf"\operatorname{{{name.text}}}"
            )
        scripts = self._scripts(head.below, head.above) if isinstance(head, Script) else ""
        return joined([operator + scripts, argument])

    def _entry(self, entry: Box) -> str:
        size = entry_size(entry)
        text = self.write(entry, size)
        return r"\displaystyle " + text if size == DISPLAY else _guarded(text)

    def _matrix(self, matrix: Matrix, size: int) -> str:
        opening, closing = "[]" if self._style.brackets == "square" else "()"
        rows = [" & ".join(map(self._entry, row)) for row in matrix.rows]
        if size != DISPLAY and len(rows) > 1 and not any(contains(row[0], Matrix) for row in matrix.rows):
            body = r" \\ ".join(rows)
            return rf"\left{opening}\begin{{smallmatrix}} {body} \end{{smallmatrix}}\right{closing}"
        columns = list(zip(*matrix.rows))
        body = rows[0] if rows else ""
        for i in range(1, len(rows)):
            rule = self._row_rule(len(columns)) if i in matrix.row_cuts else ""
            body += rf" \\{_skip_between(rows[i - 1], rows[i])}{rule} {rows[i]}"
        signed = all(is_numeral(entry) for row in matrix.rows for entry in row) and "-" in body
        if not (signed or matrix.row_cuts or matrix.column_cuts or len(columns) > _MOST_COLUMNS):
            environment = "bmatrix" if opening == "[" else "pmatrix"
            return rf"\begin{{{environment}}} {body} \end{{{environment}}}"
        spec = ""
        for j in range(len(columns)):
            if j in matrix.column_cuts:
                spec += ":" if self._web else r"@{\partitioncolumn}"
            spec += "r" if signed else "c"
        spec = spec if self._web else f"@{{}}{spec}@{{}}"
        return rf"\left{opening}\begin{{array}}{{{spec}}} {body} \end{{array}}\right{closing}"

    def _row_rule(self, columns: int) -> str:
        """Dashed, so that it cannot be taken for the bar of a fraction."""
        return r" \hdashline" if self._web else rf" \partitionrow{{{columns}}}"


def _guarded(text: str) -> str:
    """At the start of a row, a square bracket would open an optional argument."""
    return "{}" + text if text.startswith("[") else text


def _skip_between(above: str, below: str) -> str:
    """The extra space that two rows of a matrix need."""
    pair = above + below
    if r"\displaystyle" in pair:
        return "[2.5ex]"
    return "[1ex]" if any(mark in pair for mark in (r"\frac", r"\binom", r"\begin")) else ""


def formula_latex(
    formula: Formula | Claim, style: Style, parameters: frozenset[sp.Symbol] = frozenset()
) -> str:
    """A formula or a claim, without dollar signs, in LaTeX that MathJax reads too."""
    box = chosen(Notation(style, parameters).box(formula), math.inf, Metrics(TEXT))
    return LatexMath(style, web=True).write(box)
