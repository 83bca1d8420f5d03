"""A closed form at many times at once, in NumPy's floats.

The modes are summed in floats, beside the sum of their sizes. Where that shows that they cancel, as those
of close eigenvalues do, the values come from ball arithmetic instead: at each time if they are few, and
otherwise at the nodes of Chebyshev interpolants.
"""

from __future__ import annotations

import numpy as np
import sympy as sp
from numpy.polynomial import chebyshev
from numpy.typing import ArrayLike, NDArray

from symmodes.algebra.modal.evaluation import FloatTerm, float_terms, floats_at
from symmodes.algebra.modal.modal_sums import ModalSum
from symmodes.errors import InputError

Floats = NDArray[np.float64]
Values = NDArray[np.complex128]

_WORST_CANCELLATION = 100
_CHUNK = 2**18
"""How many numbers are worked on at once."""

_NODES = 24
_SMOOTH = 2e-15
_WIDEST_RANGE = 50
"""By how much a function's size may change within one interpolant."""


class ArrayFunction:
    """From an array of times to an array with two more axes, for rows and columns."""

    def __init__(self, form: ModalSum, start: sp.Expr) -> None:
        self._form, self._start = form, float(start)
        self._terms = float_terms(form)
        size = form.height * form.width
        self._coefficients = np.array([term.coefficients for term in self._terms], complex).reshape(-1, size)
        self._origins = sorted({term.origin for term in self._terms})

    def __call__(self, times: ArrayLike) -> NDArray[np.inexact]:
        given = self._checked(times)
        flat = given.ravel()
        values = np.empty((flat.size, self._coefficients.shape[1]), complex)
        is_doubtful = np.empty(flat.size, bool)
        step = max(1, _CHUNK // max(self._coefficients.shape))
        with np.errstate(all="ignore"):  # what overflows is doubtful, and is worked out again
            for first in range(0, flat.size, step):
                chunk = slice(first, first + step)
                values[chunk], is_doubtful[chunk] = self._summed(flat[chunk])
            if is_doubtful.any():
                distinct, places = np.unique(flat[is_doubtful], return_inverse=True)
                values[is_doubtful] = self._carefully(distinct)[places]
        values = values.reshape(*given.shape, self._form.height, self._form.width)
        return values.real.copy() if self._form.field.is_real else values

    def _checked(self, times: ArrayLike) -> Floats:
        try:
            if np.iscomplexobj(times):
                raise TypeError
            given = np.asarray(times, float)
        except (TypeError, ValueError):
            raise InputError("The times must be real numbers, such as np.linspace(0, 5).") from None
        if not np.isfinite(given).all():
            raise InputError("The times must be finite.")
        if self._form.discrete and ((given != np.round(given)) | (given < self._start)).any():
            raise InputError(f"The times must be whole numbers of steps, from {self._start:g} on.")
        return given

    def _mode(self, term: FloatTerm, times: Floats) -> Values:
        since = times - term.origin
        count = np.ones_like(since)
        for i in range(term.order):
            count *= (since - i if self._form.discrete else since) / (i + 1)
        if not self._form.discrete:
            mode = count * np.exp(term.root * since)
        else:
            root = term.root if term.root.imag else term.root.real  # real powers are more accurate
            mode = count * root ** np.maximum(since - term.order, 0)
        return np.where(since >= 0, mode, 0) if term.gated else mode

    def _summed(self, times: Floats) -> tuple[Values, NDArray[np.bool_]]:
        """The values, and the times at which they have lost too many digits."""
        modes = np.zeros((times.size, len(self._terms)), complex)
        for place, term in enumerate(self._terms):
            modes[:, place] = self._mode(term, times)
        values, sizes = modes @ self._coefficients, np.abs(modes) @ np.abs(self._coefficients)
        cancels = ~(sizes <= _WORST_CANCELLATION * np.abs(values)) | ~np.isfinite(sizes)
        rows = np.flatnonzero(cancels.any(axis=1))
        cancels[rows] &= ~self._crosses_zero(times[rows], modes[rows])
        return values, cancels.any(axis=1)

    def _crosses_zero(self, times: Floats, modes: Values) -> NDArray[np.bool_]:
        """Where an entry is small only in passing. Its error is then small beside its size nearby."""
        roots = np.array([term.root for term in self._terms])
        rates = roots - 1 if self._form.discrete else roots
        changes = np.abs((modes * rates) @ self._coefficients)
        sizes = np.abs(modes * rates) @ np.abs(self._coefficients)
        is_under_way = np.ones(times.size, bool)
        for origin in self._origins:
            is_under_way &= np.abs(times - origin) * np.abs(rates).max() > 1
        return (sizes < _WORST_CANCELLATION * changes) & is_under_way[:, None]

    def _certified(self, times: Floats) -> Values:
        return np.array(floats_at(self._form, [sp.Rational(*time.as_integer_ratio()) for time in times]))

    def _carefully(self, times: Floats) -> Values:
        """At distinct times in order."""
        if self._form.discrete or times.size <= 2 * _NODES:
            return self._certified(times)
        is_smooth = not any(times[0] <= origin <= times[-1] for origin in self._origins)
        values = self._interpolated(times) if is_smooth else None
        if values is not None:
            return values
        half = times.size // 2
        return np.concatenate([self._carefully(times[:half]), self._carefully(times[half:])])

    def _interpolated(self, times: Floats) -> Values | None:
        """None unless the series has converged, for each entry beside its smaller half."""
        middle, radius = (times[0] + times[-1]) / 2, (times[-1] - times[0]) / 2
        nodes = middle + radius * chebyshev.chebpts1(_NODES)
        samples = self._certified(nodes)
        if not np.isfinite(samples).all():
            return None
        series = np.linalg.solve(chebyshev.chebvander((nodes - middle) / radius, _NODES - 1), samples)
        left, right = (np.abs(half).max(axis=0) for half in np.split(samples, 2))
        largest = np.maximum(left, right)
        if (largest > _WIDEST_RANGE * np.minimum(left, right)).any():
            return None
        if (np.abs(series[-3:]) > _SMOOTH * largest).any():
            return None
        return chebyshev.chebvander((times - middle) / radius, _NODES - 1) @ series
