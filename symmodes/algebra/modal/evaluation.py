"""The value of a closed form at a time: exactly, in certain decimals, or in floats."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from math import comb, factorial

import sympy as sp
from flint import acb, acb_mat, arb

from symmodes.algebra.certified import balls
from symmodes.algebra.certified.precision import working_precision
from symmodes.algebra.expr import build
from symmodes.algebra.expr.symbols import Rows, entries_of, parameters_of
from symmodes.algebra.linear.fields import QQ
from symmodes.algebra.modal.expressions import ball_matrix, to_rows
from symmodes.algebra.modal.modal_sums import ModalSum, Part
from symmodes.algebra.modal.naming import Naming
from symmodes.algebra.zero.decimals import decimals, settle
from symmodes.algebra.zero.identities import is_zero
from symmodes.errors import LimitError

MAX_EXACT_STEPS = 256
_FLOAT_BITS = 56
_NEGLIGIBLE = "1e-30"


def replaced(expr: sp.Basic, changes: Mapping[sp.Symbol, sp.Expr]) -> sp.Basic:
    """The expression with symbols replaced. SymPy's own way would try, at length, to do each RootSum."""
    if expr.is_Number:
        return expr
    if isinstance(expr, sp.RootSum):
        coefficients = [replaced(c, changes) for c in reversed(expr.poly.all_coeffs())]
        return build.root_sum(coefficients, expr.fun.variables[0], replaced(expr.fun.expr, changes))
    if not expr.has(sp.RootSum, sp.Rel):
        return expr.xreplace(changes)
    args = (replaced(arg, changes) for arg in expr.args)
    return expr.func(*args, evaluate=False) if expr.is_Relational else expr.func(*args)


def substituted(expr: sp.Expr, variable: sp.Symbol, value: sp.Expr) -> sp.Expr:
    """The expression at a time."""
    return replaced(expr, {variable: value})


def _without_impulses(form: ModalSum, time: sp.Expr) -> ModalSum:
    """The parts that are switched on at this time."""
    parts = [
        p for p in form.parts if not p.gated or is_zero(time - p.origin) or balls.sign(time - p.origin) > 0
    ]
    return replace(form, parts=tuple(parts), impulses=())


def whole_steps(form: ModalSum, time: sp.Expr) -> int | None:
    """The time since the origin, where the value lies in the field and is cheap."""
    origins = {part.origin for part in form.parts}
    if len(origins) != 1 or not (steps := time - origins.pop()).is_Integer:
        return None
    return int(steps) if 0 <= steps <= (MAX_EXACT_STEPS if form.discrete else 0) else None


def exact_at(form: ModalSum, time: sp.Expr, naming: Naming | None = None) -> Rows:
    """The value at a time, which may be symbolic. An impulse has no value, and is left out."""
    is_ordered = all(balls.is_constant(time - part.origin) for part in form.parts if part.gated)
    form = _without_impulses(form, time) if is_ordered else replace(form, impulses=())
    singles = [form.with_parts([part]) for part in form.parts]
    counts = [steps for single in singles if (steps := whole_steps(single, time)) is not None]
    if len(counts) == len(singles) and not form.remainder:
        values = (single.exact_after(steps) for single, steps in zip(singles, counts))
        return sum(values, form.field.zeros(form.height, form.width)).to_rows()
    return tuple(
        tuple(substituted(entry, form.variable, time) for entry in row) for row in to_rows(form, naming)
    )


class _Sampler:
    """A closed form's coefficients as balls, at the precision in which this was made."""

    def __init__(self, form: ModalSum) -> None:
        self._form, self._evaluate = form, balls.Evaluator()
        self._tables = {id(part): self._table(part) for part in form.parts}

    def _table(self, part: Part) -> tuple[list[acb], acb_mat, list[acb_mat]]:
        """The roots; λᵉ/divisor(λ) for each power and root; and each term's coordinates."""
        field = self._form.field
        lower = [field.to_sympy(c) for c in part.factor.coeffs()[:-1]]
        roots = [-self._evaluate(lower[0])] if len(lower) == 1 else self._evaluate.roots(lower)
        powers = acb_mat([[root**e for root in roots] for e in range(len(roots))])
        divisors = (ball_matrix(field.matrix([part.divisor.coordinates]), self._evaluate) * powers).entries()
        weights = acb_mat([[x / divisor for x, divisor in zip(row, divisors)] for row in powers.tolist()])
        return roots, weights, [ball_matrix(term, self._evaluate) for term in part.terms]

    def terms(self) -> Iterator[tuple[Part, acb, int, list[acb]]]:
        """For each part, root and order, the entries of the coefficient."""
        for part in self._form.parts:
            roots, weights, terms = self._tables[id(part)]
            for order, term in enumerate(terms):
                for root, entries in zip(roots, (term * weights).transpose().tolist()):
                    yield part, root, order, entries

    def __call__(self, time: sp.Expr) -> list[acb]:
        form = self._form
        total = acb_mat(form.height * form.width, 1)
        for part in _without_impulses(form, time).parts:
            (roots, weights, terms), since = self._tables[id(part)], time - part.origin
            for j, term in enumerate(terms):
                scalars = weights * acb_mat([[self._mode(root, j, since)] for root in roots])
                total += term * (scalars.real if form.field.is_real else scalars)
        return list(total.entries())

    def _mode(self, root: acb, j: int, since: sp.Expr) -> acb:
        if not self._form.discrete:
            time = self._evaluate(since)
            return (root * time).exp() * time**j / factorial(j)
        steps = int(since)
        return acb(0) if steps < j else root ** (steps - j) * comb(steps, j)


def decimals_at(form: ModalSum, time: sp.Expr, digits: int) -> Rows:
    """The value at a time, with every digit certain. Neither may have parameters."""
    form = _without_impulses(form, time)
    steps = whole_steps(form, time)
    known = next((rows for origin, rows in form.first_values if origin == time), None)
    if steps == 0 and known is not None:
        return build.reshaped(decimals(entries_of(known), digits), form.width)
    is_dear = form.field is not QQ and any(part.extension.degree > 2 for part in form.parts)
    if steps is not None and not is_dear:
        matrix = form.exact_after(steps)
        values = settle(
            lambda: ball_matrix(matrix, balls.Evaluator()).entries(),
            lambda i: form.field.to_sympy(matrix.entries[i]), digits, form.field.is_real,
        )  # fmt: skip
    else:
        values = settle(
            lambda: _Sampler(form)(time),
            lambda i: exact_at(form.entry(i), time)[0][0],
            digits,
            form.field.is_real,
        )
    return build.reshaped(values, form.width)


def value_at(form: ModalSum, time: sp.Expr, digits: int) -> Rows:
    """In certain decimals, or exact where it is not a number."""
    return exact_at(form, time) if is_symbolic(form, time) else decimals_at(form, time, digits)


def is_symbolic(form: ModalSum, time: sp.Expr) -> bool:
    origins = (part.origin for part in form.parts)
    return bool(form.field.parameters or form.remainder or parameters_of([time, *origins]))


def balls_at(form: ModalSum, times: Iterable[sp.Expr]) -> list[list[acb]]:
    """The entries, row by row, at each time, at the working precision."""
    return list(map(_Sampler(form), times))


def rounds_to(form: ModalSum, time: sp.Expr, rows: Rows) -> bool:
    """Whether the value at a time lies within the rounding of these decimals."""
    entries = entries_of(rows)
    finest = max((build.float_bits(x) for entry in entries for x in entry.atoms(sp.Float)), default=0)
    with working_precision(finest + 256):
        values = _Sampler(form)(time)
        return len(values) == len(entries) and all(map(acb.overlaps, values, map(balls.Evaluator(), entries)))


@dataclass(frozen=True)
class FloatTerm:
    """coefficients·τ^order/order!·e^{root·τ}, or coefficients·C(τ, order)·root^{τ − order}.

    Here τ = time − origin. If `gated`, the term is zero before its origin. Entries are listed row by row.
    """

    root: complex
    order: int
    origin: float
    gated: bool
    coefficients: list[complex]


def float_terms(form: ModalSum) -> list[FloatTerm]:
    """The terms of a form without parameters, for every root. Each number is as right as in `floats_at`."""
    for precision in balls.precisions(128):
        with working_precision(precision):
            terms = list(_Sampler(form).terms())
            if all(_is_settled(x) for _, root, _, entries in terms for x in (root, *entries)):
                evaluate = balls.Evaluator()
                return [
                    FloatTerm(
                        _as_float(root), order, _as_float(evaluate(part.origin)).real, part.gated,
                        list(map(_as_float, entries)),
                    )
                    for part, root, order, entries in terms
                ]  # fmt: skip
    raise LimitError("Cannot evaluate the coefficients of the closed form in floats.")


def _is_settled(value: acb) -> bool:
    """Whether a ball's midpoint is its value to a float's precision, or the ball is lost in zero."""
    if value.contains(0):
        return bool(abs(value) < arb(_NEGLIGIBLE))
    return bool(value.rel_accuracy_bits() > _FLOAT_BITS)


def _as_float(value: acb) -> complex:
    return 0j if value.contains(0) else complex(value)


def floats_at(form: ModalSum, times: Iterable[sp.Expr]) -> list[list[complex]]:
    """The entries, row by row, at each time. Each is right to a float's precision, or to within 10⁻³⁰."""
    samplers: dict[int, _Sampler] = {}
    results = []
    for time in times:
        for precision in balls.precisions(128):
            with working_precision(precision):
                if precision not in samplers:
                    samplers[precision] = _Sampler(form)
                values = samplers[precision](time)
                if all(map(_is_settled, values)):
                    results.append(list(map(_as_float, values)))
                    break
        else:
            raise LimitError(f"Cannot evaluate the closed form at {time}. Try a smaller time.")
    return results
