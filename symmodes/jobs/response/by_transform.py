"""X(s) = (sI − A)⁻¹(x₀ + BU(s)) and X(z) = (zI − A)⁻¹(zx₀ + BU(z)), inverted by partial fractions."""

from __future__ import annotations

from dataclasses import dataclass, replace

import sympy as sp

from symmodes.algebra.linear.polynomials import Scalar
from symmodes.algebra.modal.modal_sums import Ratio
from symmodes.jobs.response.expansions import Expansions
from symmodes.jobs.response.integrals import input_name
from symmodes.jobs.response.method import ResponseMethod
from symmodes.jobs.response.motion import is_among
from symmodes.jobs.response.motion_display import closed, switch
from symmodes.jobs.response.solution import Response
from symmodes.jobs.working.eigenvalues import derive_eigenvalues, pencil
from symmodes.jobs.working.resolvent import derive_resolvent, in_lowest_terms
from symmodes.trace.formulas import Formula, Name, Power, Quotient, Substituted, Transform
from symmodes.trace.recorder import claim, letter, plus, shown, times
from symmodes.trace.sheet import Sheet


class TransformMethod(ResponseMethod):
    """A method that works with (sI − A)⁻¹."""

    def __init__(self, sheet: Sheet, response: Response) -> None:
        super().__init__(sheet, response)
        exponents = [factor for factor in response.input.factors if not is_among(factor, response.resonant)]
        self.s, self.expansions = sheet.frequency, Expansions(sheet, exponents)
        self.inverse = Power(pencil(response.spectrum, self.s), -1)

    def derive_resolvent(self) -> Ratio:
        derive_eigenvalues(self.sheet, self.response.spectrum)
        return derive_resolvent(self.sheet, self.response.spectrum)

    def late(self, formula: Formula, origin: sp.Expr) -> Formula:
        """A function that starts at `origin` instead of 0."""
        if origin != 0:
            since = self.time - origin
            value = Substituted(formula, self.time, since)
            formula = replace(formula, value=value, of=since) if isinstance(formula, Name) else value
        return formula if origin == self.response.start else times(formula, switch(self.time, origin))


@dataclass(frozen=True, eq=False)
class _Piece:
    """What enters the input at one time. `ratio` is its transform, over z in discrete time."""

    origin: sp.Expr
    ratio: Ratio


def _multiple(ratio: Ratio, other: Ratio) -> Scalar | None:
    """c with ratio = c·other, if there is one."""
    if ratio.denominator != other.denominator or len(ratio.numerator) != len(other.numerator):
        return None
    mine, theirs = ([x for matrix in r.numerator for x in matrix.entries] for r in (ratio, other))
    scale = next(a / b for a, b in zip(mine, theirs) if b)
    return scale if not any(a - scale * b for a, b in zip(mine, theirs)) else None


class ByTransform(TransformMethod):
    def record(self) -> None:
        sheet, response = self.sheet, self.response
        # An impulse that passes through D is no partial fraction, so it is added to the state's response.
        self.needs_state = self.needs_state or bool(response.D and response.input.impulses)
        self.resolvent = self.derive_resolvent()
        with sheet.step("Transform of the state equation"):
            self._transform_equation()
        is_whole = self.needs_free and self.needs_forced and not self.kinds & {"free", "forced"}
        if is_whole and not self.needs_state and response.input.is_plain:
            with sheet.step("The output"):
                self._whole_output()
            self.finish()
            return
        if self.needs_free:
            with sheet.step("Free response"):
                self._free()
        if self.needs_forced:
            with sheet.step("Forced response"):
                self._forced()
        self.finish()

    def _pieces(self) -> list[_Piece]:
        """The drives and the impulses. A discrete impulse is a constant one step later: 1/z = z⁻¹·1."""
        given = self.response.input
        impulses = [_Piece(at + int(given.discrete), Ratio((x,))) for at, x in given.impulses.items()]
        return [*(_Piece(drive.start, drive.ratio) for drive in given.drives), *impulses]

    def _transformed(self, label: str, function: Name) -> Name:
        """The transform of a function, counted from the start."""
        return Name(label, self._transform(function), self.s)

    def _transform(self, function: Name) -> Formula:
        if (start := self.response.start) != 0:
            value = Substituted(function, self.time, self.time + start)
            function = replace(function, value=value, of=self.time + start)
        return Transform(function, self.time, self.s)

    def _written(self, piece: _Piece) -> Formula:
        delay, s = piece.origin - self.response.start, self.s
        if self.sheet.discrete:
            return self.expansions.fraction(piece.ratio, s ** (1 - delay))
        return self.expansions.fraction(piece.ratio, sp.exp(-delay * s))

    def _transform_equation(self) -> None:
        sheet, response, s = self.sheet, self.response, self.s
        u = input_name(response, self.time) if response.input else letter("u")
        state, given = self._transformed("X", self.part("x")), self._transformed("U", u)
        if response.start != 0:
            sheet.say("The system does not change with time, so we count time from ", response.start, ".")
        first = times(s, self.x0) if sheet.discrete else self.x0
        driven = [times(self.names["B"], given)] if response.input else []
        terms = [*([first] if response.x0 else []), *driven]
        change = plus(times(s, state), *([times(-1, first)] if response.x0 else []))
        law = claim(change, plus(times(self.names["A"], state), *driven))
        sheet.say("The state equation becomes ", law, ", so")
        sheet.claim(state, plus(*(times(self.inverse, term) for term in terms)))
        if self.needs_forced:
            sheet.claim(given, self._transform(u), plus(*map(self._written, self._pieces())))

    def _over_z(self, name: Formula) -> Formula:
        return Quotient(name, self.s) if self.sheet.discrete else name

    def _free(self) -> None:
        response, label = self.response, f"{self.stem}_free"
        name, origin = self.part(label), times(self.inverse, self.x0)
        ratio = self.resolvent @ Ratio((response.x0,))
        if not self.needs_state:
            ratio, origin = ratio.map(response.C.__matmul__), self.seen(origin)
        ratio = in_lowest_terms(ratio)
        if not ratio.factors:
            self.sheet.say("As ", claim(origin, 0), ", the initial state does not show in the output.")
            return
        transform = self._transformed(name.label.capitalize(), name)
        fractions = self.expansions.expand([self._over_z(transform), origin], ratio)
        self.found(label, fractions.inverse(self.elapsed), is_sum=True)
        if self.needs_state:
            self.output("free")

    def _whole_output(self) -> None:
        """The free and the forced transform together, so that one expansion is enough."""
        response, name = self.response, self.part("y")
        (drive,), (gain, gain_name) = response.input.drives, self._gain()
        free = (self.resolvent @ Ratio((response.x0,))).map(response.C.__matmul__)
        ratio = in_lowest_terms(free + gain @ drive.ratio)
        given = self._over_z(self._transformed("U", input_name(response, self.time)))
        origin = plus(self.seen(times(self.inverse, self.x0)), times(gain_name, given))
        if not ratio.factors:
            self.sheet.claim(origin, 0)
            return
        fractions = self.expansions.expand([self._over_z(self._transformed("Y", name)), origin], ratio)
        self.found("y", fractions.inverse(self.elapsed), is_sum=True)

    def _gain(self) -> tuple[Ratio, Formula]:
        """The transfer matrix to the state; or to the output, which is recorded."""
        response = self.response
        gain, origin = self.resolvent @ Ratio((response.B,)), times(self.inverse, self.names["B"])
        if self.needs_state:
            return gain, origin
        gain = in_lowest_terms(gain.map(response.C.__matmul__) + Ratio((response.D,)))
        name = Name("G", self.expansions.fraction(gain), self.s)
        self.sheet.say("The input's transform reaches the output through the transfer function:")
        self.sheet.claim(
            name, plus(self.seen(origin), *([self.names["D"]] if response.D else [])), name.value
        )
        return gain, name

    def _forced(self) -> None:
        sheet, response, label = self.sheet, self.response, f"{self.stem}_forced"
        name, (gain, gain_name) = self.part(label), self._gain()
        ratios = [(piece, in_lowest_terms(gain @ piece.ratio)) for piece in self._pieces()]
        ratios = [(piece, ratio) for piece, ratio in ratios if ratio.factors]
        if not ratios:
            target = "state" if self.needs_state else "output"
            sheet.say("Times ", gain_name, f" the input is zero, so it does not reach the {target}.")
        elif len(self._pieces()) == 1 and ratios[0][0].origin == response.start:
            given = self._transformed("U", input_name(response, self.time))
            transform = self._transformed(name.label.capitalize(), name)
            origin = [self._over_z(transform), times(gain_name, self._over_z(given))]
            self.found(label, self.expansions.expand(origin, ratios[0][1]).inverse(self.elapsed), is_sum=True)
        else:
            self.found(label, self._delayed_responses(gain_name, ratios), is_sum=True)
        if self.needs_state:
            self.output("forced")
        if self.needs_output and self.kinds & {"", "steady"}:
            self._note_gain()

    def _note_gain(self) -> None:
        """For a lone exponential, the steady output is the transfer matrix at its pole, times the input."""
        sheet, response, given = self.sheet, self.response, self.response.input
        if given.impulses or response.resonant or len(given.drives) != 1 or "C" not in response.given.rows:
            return
        (drive,), names = given.drives, self.names
        if drive.gated or drive.ratio.denominator.degree() != 1:
            return
        point = sheet.field.to_sympy(-drive.ratio.denominator[0])
        value = times(names["C"], Power(pencil(response.spectrum, point), -1), names["B"])
        gain = Name("G", plus(value, *([names["D"]] if response.D else [])), point)
        sheet.say("The term at the input's pole carries the transfer function there, ", shown(gain), ":")
        self.found("y_steady", times(gain, input_name(response, self.time)))

    def _delayed_responses(self, gain: Formula, ratios: list[tuple[_Piece, Ratio]]) -> Formula:
        """Inverts each term of U without its delay, unless it is a multiple of an earlier one."""
        sheet, terms, known = self.sheet, [], list[tuple[Ratio, Name]]()
        if any(piece.origin != self.response.start for piece, _ in ratios):
            a = sp.Dummy("a")
            factor = self.s**-a if sheet.discrete else sp.exp(-a * self.s)
            sheet.explain(
                "A factor ", factor, " delays a function by ", a, ", so we invert each term without it."
            )
        if sheet.discrete and self.response.input.impulses:
            sheet.explain("An impulse reaches the state one step later, so it counts as delayed by one more.")
        for piece, ratio in ratios:
            scale, name = sheet.field.one, None
            for other, earlier in known:
                if (multiple := _multiple(ratio, other)) is not None:
                    scale, name = multiple, earlier
                    break
            if name is None:
                form = ratio.modes(self.time)
                name = sheet.function(f"f_{len(known) + 1}", form)
                transform = Name("F" + name.label[1:], Transform(name, self.time, self.s), self.s)
                origin = [
                    self._over_z(transform),
                    times(gain, self.expansions.fraction(piece.ratio)),
                ]
                sheet.claim(name, self.expansions.expand(origin, ratio).inverse(), *closed(sheet, form))
                known.append((ratio, name))
            terms.append(times(sheet.field.to_sympy(scale), self.late(name, piece.origin)))
        return plus(*terms)
