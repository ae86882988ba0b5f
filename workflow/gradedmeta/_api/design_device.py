"""`gradedmeta.design_device`."""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from gradedmeta._api.designs import designed
from gradedmeta._api.device import Device
from gradedmeta._api.gradings import OPTIMISED
from gradedmeta._api.outcome import Outcome, Work
from gradedmeta._api.parameters import BandLike, Ends, SourceLike, with_parameters
from gradedmeta._api.request import Request
from gradedmeta._design.starts import SearchEnd
from gradedmeta._gradients.profile import Points
from gradedmeta._materials.material import MaterialLike, read_material

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False, repr=False)
class DeviceDesign:
    """The best device that was found. A grading serves as a gradient wherever one is taken."""

    profile: Points | None  # None unless it is a grading
    value: float
    device: Device
    starts: pd.DataFrame
    _found: Outcome

    name = OPTIMISED

    def __repr__(self) -> str:
        found = self._found
        if found.ranking:
            rival, gain = found.gain()
            how = f"{gain:+.2%} over {rival}"
        else:
            how = f"varying {', '.join(found.bounds)}" if found.bounds else "by the law"
        metric = f"{'mean ' * bool(found.samples)}{found.metric}"
        return f"<Design of {found.device.cells} cells: {metric} = {self.value:.6g}, {how}>"

    @with_parameters
    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw g beside a named gradient, each free column between its bounds, or the tunings.

        Returns
        -------
        matplotlib.axes.Axes
            The axes that were drawn in.
        """
        from gradedmeta._plots import device, style

        axes, found = style.axes_for(ax), self._found
        if found.ranking and self.profile:
            rival, x = found.gain()[0], found.ranking.question.plan.centres()
            g = np.interp(x, *self.profile)
            named = next(s.profile for s in found.ranking.scores if s.profile.name == rival)
            device.design_panel(axes, x, g, rival, named(x))
        elif found.searches:
            columns = found.searches.point.reshape(len(found.bounds), -1)
            pairs = zip(found.bounds.items(), columns, strict=True)
            shares = {name: (each - low) / (high - low or 1) for (name, (low, high)), each in pairs}
            device.columns_panel(axes, shares)
        else:
            kind = found.device.kind
            label = f"{kind.graded_title} ({kind.column(kind.graded).unit})"
            device.values_panel(axes, found.device.parts[kind.graded][:, 0], label)
        return axes


@with_parameters
def design_device(
    material: MaterialLike,
    *,
    cells: int | tuple[int, int],
    depth: float | None = None,
    ends: Ends | None = None,
    grade: str | None = None,
    gap: int = 1,
    side: str = "upper",
    metric: str,
    band: BandLike | None = None,
    part_error: float | str = 0.0,
    convention: str = "shifted",
    vary: Mapping[str, tuple[float | str, float | str]] | None = None,
    source: SourceLike = None,
    method: str = "search",
    target: float | str | None = None,
) -> DeviceDesign:
    """The best device by one measure: a monotone grading, or parts with free columns.

    Parameters
    ----------
    cells : int or (fewest, most)
        How many cells the device has, or with a `target` the range to choose from.
    depth : float, optional
        The relative depth δ of the grading, up to 0.5. The graded values change by δ g, and
        every cell's g is free from −1 to 1.
    metric : str
        What to raise: a measure of `Device.measures`, such as "absorption".
    part_error : float or str
        The standard deviation of a normal error in every part: a share such as 0.01 or "1%", or a
        length such as "0.1 mm". The mean over samples with such errors is then raised.
    vary : dict, optional
        In place of a grading, columns of the parts that are free in every row, each with its
        bounds (low, high) in SI or as text with units. It needs a band.
    method : {"search", "law"}
        "law" gives the water-filled tunings of a row of resonators, for "absorption" or "harvest",
        with no search. It needs a band, and no depth, side or vary.
    target : float or str, optional
        The value of the metric to reach with the fewest cells, such as 0.9 or "90%". One that
        causality forbids is refused. If the search misses it, the best comes with a warning.

    Returns
    -------
    DeviceDesign
        It has the metric's `.value`, the `.device`, a DataFrame of how the `.starts` ended,
        `.plot()`, and for a grading its `.profile`, the arrays (x, g). With a `part_error`,
        `.value` is the mean over samples that the search did not see. It is always the full wave's.

    Examples
    --------
    >>> import gradedmeta
    >>> duct = {
    ...     "duct": {"area": "9 cm2", "speed": 343},
    ...     "period": "30 mm",
    ...     "resonator": {"frequency": 500, "volume": "10 ml", "quality": 30},
    ... }
    >>> best = gradedmeta.design_device(
    ...     duct, cells=20, depth=0.3, side="lower", metric="absorption", band=(350, 650)
    ... )
    >>> best
    <Design of 20 cells: absorption = 0.932873, +2.94% over trigonometric>
    >>> list(best.device.parts)[:3]
    ['resonator', 'position_m', 'frequency_hz']
    >>> vary = {"frequency": (400, 600), "volume": ("1 ml", "20 ml")}
    >>> free = gradedmeta.design_device(duct, cells=3, metric="focus", band=(450, 550), vary=vary)
    >>> len(free.device.parts)
    3
    """
    request = Request(
        read_material(material).kind(), cells, depth=depth, gap=gap, side=side, metric=metric,
        band=band, part_error=part_error, vary=vary, source=source, method=method, target=target,
        ends=ends, grade=grade, convention=convention,
    )  # fmt: skip
    found = designed(request, Work(contenders_only=True)).sampled()
    for remark in filter(None, [found.averages.remark(found.metric), found.miss]):
        warnings.warn(remark, stacklevel=2)
    starts = pd.DataFrame(found.searches and found.searches.starts, columns=SearchEnd._fields)
    device = found.device
    built = Device._made(device.kind, device.parts, device.band, device.graded)
    return DeviceDesign(found.profile, found.value, built, starts, found)
