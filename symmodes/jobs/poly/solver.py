"""How the job is posed, solved and written down."""

from __future__ import annotations

from symmodes.jobs.poly.solution import Characteristic, Minimal, Polynomials
from symmodes.jobs.solver import self_writing

BOTH = self_writing(Polynomials)
CHARACTERISTIC_ALONE = self_writing(Characteristic)
MINIMAL_ALONE = self_writing(Minimal)
