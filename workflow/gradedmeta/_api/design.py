"""`gradedmeta.design`."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from gradedmeta._api.parameters import with_parameters
from gradedmeta._base.arguments import real_array, real_number
from gradedmeta._base.errors import InputError
from gradedmeta._base.progress import Progress, no_progress
from gradedmeta._base.terms import as_family
from gradedmeta._base.types import Array
from gradedmeta._design.best import Start, Summary, best_profile
from gradedmeta._design.goal import Goal
from gradedmeta._envelope.solver import envelopes
from gradedmeta._gradients.profile import Points
from gradedmeta._gradients.sources import as_profile, as_profiles

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Samples(NamedTuple):
    """Positions X, the profile g there, and the envelope f that it holds, with its peak at 1."""

    x: Array
    g: Array
    predicted: Array


@dataclass(frozen=True, eq=False, repr=False)
class Design:
    """The best profile that was found. It serves as a gradient wherever one is taken."""

    profile: Points
    summary: Summary
    starts: list[Start]

    @property
    def loc(self) -> float:
        """1 / FWHM of the tabulated profile's mode; with a band, the worst over it."""
        return self.summary.loc

    def __repr__(self) -> str:
        """One line with the goal, the loc that was reached, and its share of the bound."""
        found = self.summary
        has_band = found.band_low or found.band_high
        band = f", band {found.band_low:g} to {found.band_high:g}" if has_band else ""
        return (
            f"<Design, {found.family}, T/alpha = {found.t_over_alpha:g}, slope up to "
            f"{found.max_slope:g}{band}: loc = {found.loc:.6g}, "
            f"{found.share_of_bound:.1%} of the bound>"
        )

    def samples(self) -> Samples:
        """The profile and its mode, at the worst detuning.

        Returns
        -------
        Samples
            Three dimensionless arrays of one length: X, g and the envelope f.
        """
        found = self.summary
        profile = as_profile(self, found.family)
        (mode,) = envelopes(profile, found.t_over_alpha, found.worst_detuning or 0.0)
        reach = max(1, 2 * np.abs(mode.landmarks).max())  # the graded part, and the whole peak
        x = np.linspace(-1, 1, 2001) * reach
        return Samples(x, profile(x), mode(x))

    @with_parameters
    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the profile and its mode.

        Returns
        -------
        matplotlib.axes.Axes
            The axes that were drawn in.
        """
        from gradedmeta._plots import modes, style

        axes = style.axes_for(ax)
        x, g, f = self.samples()
        modes.mode_panel(axes, "design", x, f, g)
        return axes


@with_parameters
def design(
    family: str, t_over_alpha: float, max_slope: float, *, band: tuple[float, float] | None = None
) -> Design:
    """The monotone profile with the largest loc whose slope is at most `max_slope`.

    Parameters
    ----------
    max_slope : float
        The limit on |dg/dX|, from 1 to 1e8.
    band : (low, high), optional
        Monotonic only: two detunings from −1 to 1. The worst loc between them is raised.

    Returns
    -------
    Design
        It has `.profile`, the dimensionless arrays (x, g), `.loc` and `.plot()`.

    Examples
    --------
    >>> import gradedmeta
    >>> best = gradedmeta.design("monotonic", 0.01, max_slope=4)
    >>> best
    <Design, monotonic, T/alpha = 0.01, slope up to 4: loc = 3.23197, 70.4% of the bound>
    >>> list(gradedmeta.rank("monotonic", 0.01, ["cube_root", best])["gradient"])
    ['design', 'cube_root']
    """
    return find_design(family, t_over_alpha, max_slope, band)


def find_design(
    family: str,
    t_over_alpha: float,
    max_slope: float,
    band: tuple[float, float] | None,
    progress: Progress = no_progress,
) -> Design:
    """`design` with a `progress` callback, which the command uses to draw its bar."""
    family = as_family(family)
    if band is not None and family == "symmetric":
        raise InputError("the band applies to the monotonic family only; leave it out")
    ends = np.zeros(2) if band is None else real_array("the band", band)
    if ends.shape != (2,):
        raise InputError("the band must be a pair of detunings, (low, high)")
    t, slope = real_number("T/alpha", t_over_alpha), real_number("the maximum slope", max_slope)
    goal = Goal(family, t, slope, *ends.tolist())
    return Design(*best_profile(goal, as_profiles(None, family), progress))
