"""`gradedmeta.mode`."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, overload

import numpy as np
from numpy.typing import ArrayLike

from gradedmeta._api.parameters import with_parameters
from gradedmeta._base.arguments import real_array, real_number
from gradedmeta._base.errors import InputError
from gradedmeta._base.types import Array
from gradedmeta._envelope.solver import Envelope, envelopes, solve
from gradedmeta._envelope.sweeps import checked_points
from gradedmeta._gradients.profile import Profile
from gradedmeta._gradients.sources import GradientLike, as_profile

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_FARTHEST = 1e100  # so that a phase cannot overflow


@dataclass(frozen=True, eq=False, repr=False)
class Mode:
    """An envelope f, scaled to 1 at its largest peak. Call it on X for its values.

    `eigenvalue` is e, which in the monotonic family is the detuning. `loc` is 1 / `fwhm`.
    """

    eigenvalue: float
    fwhm: float
    loc: float
    _t: float
    _profile: Profile
    _envelope: Envelope

    @overload
    def __call__(self, x: float) -> float: ...
    @overload
    def __call__(self, x: ArrayLike) -> Array: ...
    def __call__(self, x: Any) -> Any:
        """The envelope f.

        Parameters
        ----------
        x : float or array
            The position X, in half-lengths from the middle.

        Returns
        -------
        float or array
            f, which is dimensionless, in the shape of `x`.
        """
        places = real_array("X", x).ravel()
        if not (np.abs(places) <= _FARTHEST).all():
            raise InputError(f"X must be finite, and of size at most {_FARTHEST:g}")
        f = self._envelope(places) if places.size else places
        return f.reshape(np.shape(x)) if np.ndim(x) else f.item()

    def __repr__(self) -> str:
        """One line with the gradient, T/alpha, the eigenvalue and the width."""
        return (
            f"<Mode of {self._profile.name!r}, {self._profile.family}, T/alpha = {self._t:g}: "
            f"eigenvalue = {self.eigenvalue:.6g}, fwhm = {self.fwhm:.6g}, loc = {self.loc:.6g}>"
        )

    @with_parameters
    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw f, its width and g about the peak.

        Returns
        -------
        matplotlib.axes.Axes
            The axes that were drawn in.
        """
        from gradedmeta._plots import modes, style

        left, _, right = self._envelope.landmarks
        if self._profile.family == "symmetric":
            x = np.linspace(-1, 1, 801) * (max(-left, right) + 1.5 * self.fwhm)
        else:
            x = np.linspace(left - 4 * self.fwhm, right + 3 * self.fwhm, 801)
        axes = style.axes_for(ax)
        modes.mode_panel(axes, self._profile.name, x, self(x), self._profile(x), (left, right))
        return axes


@with_parameters
def mode(
    family: str,
    gradient: GradientLike,
    t_over_alpha: float,
    detuning: float = 0.0,
    *,
    convention: str = "shifted",
) -> Mode:
    """The envelope that one gradient holds at one T/alpha.

    Returns
    -------
    Mode
        Call it on the position X, in half-lengths. It has `.eigenvalue`, `.fwhm` in half-lengths,
        `.loc` and `.plot()`.

    Examples
    --------
    >>> import gradedmeta
    >>> f = gradedmeta.mode("symmetric", "x^2", 0.01)
    >>> f
    <Mode of 'x^2', symmetric, T/alpha = 0.01: eigenvalue = 0.1, fwhm = 0.744659, loc = 1.3429>
    >>> f([0, f.fwhm / 2]).round(6)
    array([1. , 0.5])
    """
    t, e = real_number("T/alpha", t_over_alpha), real_number("detuning", detuning)
    profile = as_profile(gradient, family, convention)
    found = solve(profile, *checked_points(profile.family, t, e))
    (envelope,) = envelopes(profile, t, e)
    return Mode(found.eigenvalue.item(), found.fwhm.item(), found.loc.item(), t, profile, envelope)
