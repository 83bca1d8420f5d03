"""Tells a model from a matrix or a script, and hands it to its reader."""

from __future__ import annotations

import re
from itertools import pairwise

import sympy as sp

from symmodes.errors import InputError
from symmodes.reading.limits import check_length
from symmodes.reading.meaning.matrices import BUILDERS
from symmodes.reading.models.definitions import CHARACTERISTIC_NOTE, S_TIMES_A_NAME, transfer_text_model
from symmodes.reading.models.foreign import formula_model, frequency_in, is_transfer_object, object_model
from symmodes.reading.models.impulses import impulse_model
from symmodes.reading.models.linear import linear_model
from symmodes.reading.models.mentions import is_function, step_name
from symmodes.reading.models.minreal import reduced_state_space
from symmodes.reading.models.notation import with_plain_layout, with_primes
from symmodes.reading.models.record import Model, Wishes
from symmodes.reading.models.roles import roles_of
from symmodes.reading.models.stated import Stated
from symmodes.reading.models.symbolic import are_equations, symbolic_equations
from symmodes.reading.models.written import written_equations
from symmodes.reading.sources.files import unwrapped
from symmodes.reading.sources.texts import check_row_breaks
from symmodes.reading.syntax.equations import Statement, closed, statements
from symmodes.reading.syntax.statements import is_standard_law
from symmodes.reading.syntax.tokens import CLOSERS, Token, is_latex, tokenize
from symmodes.reading.vocabulary.functions import function_key
from symmodes.reading.vocabulary.scope import Scope
from symmodes.reading.vocabulary.spelling import normalised
from symmodes.reading.vocabulary.values import PART_NAMES

_STATE_SPACE = re.compile(r"\b(?:d?ss|StateSpace)\(|<StateSpace>|state-space model")
_MAKER = re.compile(r"(?:tf|zpk|transferfunction|zerospolesgain|d?lti)\(")
_IMPULSE_LABEL = re.compile(r"[hgw][(\[][tkn][)\]]")
_RUN_TOGETHER = re.compile(r"/\([^/]{0,200}(?:s[-+^]|[-+]\w{1,9}s\)|(?<!\w)s(?:[A-Z]|tau))")
_FREQUENCY_LABEL = re.compile(r"\s*[GH] ?\( ?(?:e\^[({]?)?[ji] ?\*?(?:\\?[oO]mega|[wωΩ])")
_LAMBDA = re.compile(r"\\?lambda|λ")
_OUTPUT = re.compile(r"y[(\[][tkn][)\]]")
_OPERATOR = re.compile(
    r"\A[^=']{0,200}?(?:\( ?D[ ^²+-][^=']{0,200}\) ?[a-z]"
    r"|\bD(?:\^[2-9]|²) ?[a-z]\b|[Δ∇][a-z]\[[kn]\])[^=']{0,200}="
)
_OPERATORS = "the operators D, Δ and ∇ are not read; write y'' for D^2 y, and y[k+1] - y[k] for Δy[k]"
_LETTER_IN_NAME = re.compile(r"(?:[A-Za-z]\d?|[A-Z]{2}|tau)s")


def read_model(source: object, scope: Scope, wishes: Wishes) -> Model | None:
    """None where the source is no model."""
    if isinstance(source, list | tuple) and source and all(isinstance(x, str) and "=" in x for x in source):
        source = "\n".join(source)
    if isinstance(source, str):
        check_length(source)
        return _text_model(normalised(unwrapped(source)), scope, wishes)
    if are_equations(source):
        return _linear(source, scope, wishes)
    if is_transfer_object(source):
        return object_model(source, scope, wishes)
    own = frequency_in(source)
    if own is not None and isinstance(source, sp.Expr) and _is_transfer_formula(scope, wishes, own.name):
        return formula_model(source, own, scope, wishes)
    return None


def stated_equations(source: object, scope: Scope, wishes: Wishes) -> Stated:
    """Equations in text, in a list of texts, or in SymPy."""
    if are_equations(source):
        return symbolic_equations(source, scope, wishes)
    if isinstance(source, list | tuple) and all(isinstance(item, str) for item in source):
        source = "\n".join(source)
    if not isinstance(source, str) or "=" not in source:
        raise InputError("equations are needed here, such as \"x' = x(1 - x)\", as text or as SymPy's Eq")
    check_length(source)
    return written_equations(normalised(unwrapped(source)), scope, wishes)


def _linear(source: object, scope: Scope, wishes: Wishes) -> Model:
    stated = stated_equations(source, scope, wishes)
    return linear_model(stated, roles_of(stated, wishes, scope), scope)


def _is_transfer_formula(scope: Scope, wishes: Wishes, letter: str) -> bool:
    if wishes.has_input_matrix:
        scope.note(
            f"As B is given, the formula is a 1×1 matrix A with a parameter {letter}, and not G({letter})."
        )
    return not wishes.has_input_matrix


def _text_model(text: str, scope: Scope, wishes: Wishes) -> Model | None:
    if _STATE_SPACE.search(text):
        return reduced_state_space(text, scope, wishes)
    if _IMPULSE_LABEL.match(text.lstrip()):
        plain = with_plain_layout(text)
        if _is_impulse_response(found := statements(tokenize(plain, is_latex(text))), wishes):
            check_row_breaks(text)
            return impulse_model(found, plain, scope, wishes)
    found = statements(tokenize(text))
    assigned = {x.sides[0][-1].text: x.sides[1] for x in found if len(x.sides) > 1 and x.sides[0]}
    for each in found:
        if len(each.sides) > 1 and _OUTPUT.fullmatch(_joined(each.sides[0])):
            assigned["y"] = each.sides[1]
    has_matrix = not _matrix_names(assigned).isdisjoint("Aa")
    try:
        moving = _moving_statements(text, assigned) if "=" in text else []
    except InputError:  # the dF/dx in a matrix is a quotient
        if not has_matrix:
            raise
        return None
    if moving and not has_matrix and _OPERATOR.search(text):
        raise InputError(_OPERATORS)
    if moving:
        is_standard = all(map(_is_standard, moving))
        if not has_matrix and not ("A" in assigned and is_standard):
            return _linear(text, scope, wishes)
        if is_standard and ("y" not in assigned or is_standard_law(assigned["y"], "CD")):
            return None
        uses_matrix = any(re.fullmatch(r"[Aa][a-z]?", token.text) for each in moving for token in each.tokens)
        return _unless_script(text, scope, wishes) if uses_matrix else None
    if has_matrix or (assigned.keys() >= {"A", "B"}):
        return None
    if len(found) == 1 and _has_impulse_label(found[0]):
        return impulse_model(found, text, scope, wishes)
    if _FREQUENCY_LABEL.match(text):
        raise InputError("a frequency response is not read; write s for jω, or z for e^(jω)")
    if not assigned.keys() & {"A", "a"} and _OPERATOR.search(text):
        raise InputError(_OPERATORS)
    if letter := _characteristic_letter(found):
        scope.note(CHARACTERISTIC_NOTE)
        left = text[found[0].at : found[0].sides[0][-1].end]
        if letter == "lambda":
            letter = "z" if wishes.discrete else "s"
            left = _LAMBDA.sub(f" {letter} ", left)
        return transfer_text_model(f"G({letter}) = 1/({left})", scope, wishes)
    if _has_transfer_function(found, scope, wishes):
        return transfer_text_model(text, scope, wishes)
    return None


def _has_impulse_label(statement: Statement) -> bool:
    return len(statement.sides) == 2 and bool(_IMPULSE_LABEL.fullmatch(_joined(statement.sides[0])))


def _is_impulse_response(found: list[Statement], wishes: Wishes) -> bool:
    """Whether it is h(t) = …, and perhaps a range of time, where the only signal may be a unit step u."""
    first, *others = found
    if not _has_impulse_label(first) or wishes.inputs or any(len(each.sides) > 1 for each in others):
        return False
    (name, _, time, _), value = first.sides
    calls = zip(value, value[1:], value[2:], strict=False)
    called = {
        a.text for a, b, c in calls if a.kind == "name" and b.kind in ("(", "[") and c.text == time.text
    }
    signals = {x for x in called if not is_function(x)} - {"u"}
    is_shifted = step_name(closed(value)) is not None
    has_primes = any(token.kind == "'" for token in value)
    if has_primes or name.text in signals or (is_shifted and signals):
        return False
    return name.text == "h" or "delta" in called or not is_shifted


def _characteristic_letter(found: list[Statement]) -> str | None:
    """The s of s^3 + 2s + K = 0, where that is all the text."""
    if len(found) != 1 or len(found[0].sides) != 2 or _joined(found[0].sides[1]) != "0":
        return None
    left = found[0].sides[0]
    names = {token.text for token in left}
    letters = names & {"s", "z"} or names & {"lambda"}
    has_argument = re.search(r"[A-Za-z][(\[][sz][)\]]", _joined(left))
    return min(letters) if letters and len(left) > 1 and not has_argument and _is_one_formula(left) else None


def _joined(tokens: list[Token]) -> str:
    return "".join(token.text for token in tokens)


def _is_matrix(value: list[Token]) -> bool:
    """Whether an assigned value is written as a matrix."""
    has_rows = any(x.kind in ("[", "\\begin") or function_key(x.text) in BUILDERS for x in value)
    return has_rows or _joined(value[:2]) == "{{"


def _matrix_names(assigned: dict[str, list[Token]]) -> set[str]:
    """Those that are written as matrices, or are built from one that is."""
    names: set[str] = set()
    for name, value in assigned.items():
        if _is_matrix(value) or any(token.text in names for token in value):
            names.add(name)
    return names


def _moving_statements(text: str, assigned: dict[str, list[Token]]) -> list[Statement]:
    """The equations with a derivative or a shift. The B' of a name that is assigned is a transpose."""
    moving = []
    for each in statements(tokenize(with_primes(text))):
        if len(each.sides) < 2:
            continue
        left, tokens = each.sides[0], closed(each.tokens)
        primed = [a for a, b in pairwise(tokens) if a.kind == "name" and b.kind == "'" and not b.spaced]
        is_primed = any(token in left or token.text not in assigned for token in primed)
        is_assignment = len(left) == 1 and left[0].text in PART_NAMES
        if (is_primed or step_name(tokens)) and not is_assignment:
            moving.append(each)
    return moving


def _is_standard(statement: Statement) -> bool:
    """Whether it is x' = Ax + Bu, which says nothing that the matrices do not."""
    *prose, name = re.split(r"(?=[xz](?:'|[(\[]))", _joined(statement.sides[0]))
    is_plain = re.fullmatch(r"[xz](?:'(?:\(t\))?|[(\[][tkn]\+1[)\]])", name)
    is_alone = re.fullmatch(r"|[A-Za-z]{3,}:?", "".join(prose))
    return bool(is_plain and is_alone) and is_standard_law(statement.sides[1])


def _unless_script(text: str, scope: Scope, wishes: Wishes) -> Model | None:
    """Equations in matrices that the text assigns. A script may hold such lines too, in a loop."""
    try:
        stated_equations(text, scope.copy(), wishes)
    except InputError:
        return None
    return _linear(text, scope, wishes)


def _has_transfer_function(found: list[Statement], scope: Scope, wishes: Wishes) -> bool:
    for each in found:
        *labels, value = each.sides
        if _MAKER.search(_joined(value).lower()) and not _has_four_arguments(value):
            return True
        if any(re.search(r"\w[(\[][sz][)\]]", _joined(label)) for label in labels):
            return True
    assigned = {each.sides[0][0].text for each in found if len(each.sides) > 1 and len(each.sides[0]) == 1}
    for each in found:
        *labels, value = each.sides
        letters = {x.text for x in value if x.kind == "name" and x.text not in assigned} & {"s", "z"}
        is_gain = bool(labels and re.fullmatch(r"[GH]_?\d*", _joined(labels[0])))
        if not letters and _RUN_TOGETHER.search(_joined(value)) and (is_gain or not labels):  # K/(Ts + 1)
            names = [x.text for x in value if x.kind == "name"]
            if any(_LETTER_IN_NAME.fullmatch(name) or S_TIMES_A_NAME.fullmatch(name) for name in names):
                letters = {"s"}
        if not letters or (labels and _joined(labels[0]) in ("A", "a")):
            continue
        has_rows = any(token.kind in ("[", "\\begin") for token in value) or _joined(value).startswith("{{")
        if is_gain and has_rows:
            return True
        if labels and not has_rows and not any(_is_matrix(x.sides[-1][:1]) for x in found):
            return True
        if len(found) == 1 and not labels and not has_rows and _is_one_formula(value):
            return _is_transfer_formula(scope, wishes, min(letters))
    return False


def _has_four_arguments(call: list[Token]) -> bool:
    """Whether it is SciPy's lti(A, B, C, D)."""
    depth = commas = 0
    for token in call:
        depth += (token.kind in CLOSERS) - (token.kind in CLOSERS.values())
        commas += depth == 1 and token.kind == ","
    return call[0].text.endswith("lti") and commas >= 3


def _is_one_formula(tokens: list[Token]) -> bool:
    """Whether there are no rows in round brackets, and no call that builds a matrix."""
    return not any(x.kind in (",", ";", "&", "\\\\") or function_key(x.text) in BUILDERS for x in tokens)
