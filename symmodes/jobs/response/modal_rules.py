"""The general rules, in letters, of which a response by modes is an instance."""

from __future__ import annotations

import sympy as sp

from symmodes.jobs.response.convolution import last_time
from symmodes.jobs.response.integrals import lag
from symmodes.jobs.response.motion import Motion
from symmodes.spectral.basis import Basis
from symmodes.trace.formulas import Accumulation, Power, Quotient
from symmodes.trace.recorder import claim, letter, plus, text, times
from symmodes.trace.sheet import Sheet


def explain_chains(sheet: Sheet, basis: Basis) -> None:
    if all(block.length == 1 for block in basis.blocks) or not sheet.is_new("chain functions"):
        return
    root, i, time = sp.Dummy("lambda"), sp.Dummy("i"), sheet.time
    if sheet.discrete:
        function = times(sp.binomial(time, i), root ** (time - i))
    else:
        function = times(Quotient(time**i, sp.factorial(i)), sp.exp(root * time))
    sheet.explain(
        "In a chain, each coordinate also feeds the one ", i, " places before it, through ", function, "."
    )


def explain_convolutions(sheet: Sheet, motion: Motion, basis: Basis, with_output: bool) -> None:
    """The forced response of a system whose modal matrix makes it diagonal."""
    if any(block.size > 1 for block in basis.blocks) or motion.spectrum.order == 1:
        return
    rate, i, time = sp.Dummy("lambda_i"), sp.Dummy("i"), sheet.time
    function = rate ** lag(motion) if sheet.discrete else sp.exp(rate * lag(motion))
    term = times(function, letter("u", motion.bound))
    convolution = Accumulation(term, motion.bound, motion.start, last_time(time), sheet.discrete)
    weights, seen = {"x": letter("v_i")}, text()
    if with_output:
        weights["y"] = letter("gamma_i")
        seen = text(", and ", claim(weights["y"], times(letter("C"), weights["x"]), given=True))
    sheet.explain(
        "In general, let ", letter("beta_i"), " be row ", i, " of ",
        times(Power(letter("V"), -1), letter("B")), seen, ". Each mode then adds one convolution:",
    )  # fmt: skip
    for stem, weight in weights.items():
        total = Accumulation(times(weight, letter("beta_i"), convolution), i, sp.S.One, sp.Dummy("n"), True)
        direct = [times(letter("D"), letter("u", time))] if stem == "y" and motion.D else []
        sheet.add(claim(letter(f"{stem}_forced", time), plus(total, *direct), given=True))
