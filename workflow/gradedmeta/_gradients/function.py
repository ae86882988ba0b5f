"""A shape given as a Python function, of an array or of one number at a time."""

import contextlib
from collections.abc import Callable
from typing import Any

import numpy as np

from gradedmeta._base.errors import InputError
from gradedmeta._base.types import Array

_EPS = float(np.finfo(float).eps)
_PROBE = np.linspace(0, 1, 13)  # within the range of every family and convention
_ONE_SIDED = np.array([-147, 360, -450, 400, -225, 72, -10]) / 60  # a slope of sixth order


class Function:
    """A user's function, made to take any array and to return real values or an InputError."""

    def __init__(self, name: str, function: Callable[[Any], Any]) -> None:
        """Find out whether the function takes arrays, and check that it depends on x alone."""
        self._name, self._function = name, function
        self._takes_arrays = True
        with np.errstate(all="ignore"):
            try:
                self._together(_PROBE)
            except Exception as refusal:
                self._takes_arrays = False
                self._try_numbers(refusal)
        some = slice(7, 2, -1)  # fewer points, in another order
        among_all, by_themselves = self(_PROBE)[some], self(_PROBE[some])
        if not np.allclose(among_all, by_themselves, rtol=1e-9, atol=0, equal_nan=True):
            raise self._error("gives two values at the same x; make each depend on its own x alone")

    def __call__(self, x: Array) -> Array:
        """The values at `x`, in its shape: in one call if that works, or else one at a time."""
        with np.errstate(all="ignore"):
            if self._takes_arrays:
                # One at a time then finds the x at fault, or an overflow that does no harm.
                with contextlib.suppress(Exception):
                    return self._together(np.ravel(x)).reshape(np.shape(x))
            return np.reshape([self._alone(each) for each in np.ravel(x).tolist()], np.shape(x))

    def overflows_at(self, x: float) -> bool:
        """Whether a part grows too large for floating point, as against being undefined."""
        flags: list[str] = []
        with np.errstate(all="call", under="ignore", call=lambda kind, _: flags.append(kind)):
            value = self._alone(x)
        return "overflow" in flags or (bool(np.isinf(value)) and not flags)

    def slope(self, x: Array, end: float) -> Array:
        """The derivative, from values between 0 and `end` alone.

        Steps shrink from the range's size to far below x, and the one whose neighbours agree with
        it best is kept. So a kink or a cusp close by does not spoil the result.
        """
        x = np.clip(x, 0, end)
        room = np.where(x < 0.99 * end, end - x, -x)
        shrink = (1e-10 * np.where(x > 0, x, 1) / end) ** (1 / 48)
        typical = np.ptp(self(np.array([0, end]))) / end
        best = np.zeros(np.shape(x))
        least_error = last_slope = last_change = np.full(np.shape(x), np.inf)
        for k in range(48):
            step = room / 6.7 * shrink**k
            values = self(x[..., None] + step[..., None] * np.arange(7))
            slope = (values - values[..., :1]) @ _ONE_SIDED / step
            change = np.abs(slope - last_slope)
            rounding = 4 * _EPS * (np.abs(values[..., 0]) + np.abs(x * slope)) / np.abs(step)
            error = (np.maximum(change, last_change) + rounding) / (np.abs(slope) + typical)
            best = np.where(error < least_error, slope, best)
            least_error = np.minimum(error, least_error)
            last_slope, last_change = slope, change
        return best

    def _try_numbers(self, refusal: Exception) -> None:
        """Check that the function takes a single number, after its `refusal` of an array.

        If that fails too, a wrong result for the array is the more telling fault.
        """
        try:
            self._alone(0.5)
        except InputError:
            if isinstance(refusal, InputError):
                raise refusal from None
            raise

    def _together(self, x: Array) -> Array:
        return self._real(self._function(x.astype(float)), x.shape)  # a copy, which it may change

    def _alone(self, x: float) -> float:
        """The value at one x. An overflow gives infinity, and any other exception an InputError."""
        try:
            value = self._function(np.array([x]) if self._takes_arrays else float(x))
        except OverflowError:
            return np.inf
        except Exception as error:
            raise self._error(
                f"raised {type(error).__name__} at x = {x:.6g} ({error}); a shape must have a "
                "value for x in [0, 2] (monotonic) or for every x >= 0 (symmetric)"
            ) from error
        return value if type(value) is float else self._real(value, ()).item()

    def _real(self, value: Any, shape: tuple[int, ...]) -> Array:
        """The function's result as floats, or an InputError unless it is real and of `shape`."""
        try:
            if value is None or np.asarray(value).dtype.kind not in "biufO":
                raise TypeError
            values: Array = np.ma.filled(np.ma.asarray(value, dtype=float), np.nan)
        except (TypeError, ValueError, OverflowError):
            kind = value.dtype if isinstance(value, np.ndarray) else type(value).__name__
            raise self._error(f"returned {kind}; it must return real numbers") from None
        if values.shape != shape and (shape or values.size != 1):
            raise self._error(
                f"returned the shape {values.shape} for x of shape {shape}; "
                "it must return one number for each x"
            )
        return values

    def _error(self, problem: str) -> InputError:
        return InputError(f"gradient {self._name!r} {problem}")
