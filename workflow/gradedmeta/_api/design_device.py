"""`gradedmeta.design_device`."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import pandas as pd

from gradedmeta._api.device import Device
from gradedmeta._api.request import BandLike, ask
from gradedmeta._api.study import OPTIMISED, Study, study
from gradedmeta._files.frames import to_frame
from gradedmeta._gradients.gradient import Points
from gradedmeta._gradients.sources import as_profiles
from gradedmeta._materials.material import MaterialLike, read_material

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False, repr=False)
class DeviceDesign:
    """The best grading that was found. It serves as a gradient wherever one is taken."""

    profile: Points
    value: float
    device: Device
    starts: pd.DataFrame
    _study: Study

    name = OPTIMISED

    def __repr__(self) -> str:
        found, (rival, gain) = self._study, self._study.gain()
        measure = f"mean {found.ranking.measure}" if found.trial else found.ranking.measure
        return (
            f"<Design of {found.question.plan.cells} cells: {measure} = {self.value:.6g}, "
            f"{gain:+.2%} over {rival}>"
        )

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw g cell by cell beside the best named gradient, into `ax` or a new figure."""
        from gradedmeta._plots import device, style

        (axes,), (rival, _) = style.axes_for(ax), self._study.gain()
        x, g = self.profile.x[1:-1], self.profile.g[1:-1]
        named = next(s.profile for s in self._study.ranking.scores if s.profile.name == rival)
        device.design_panel(axes, x, g, rival, named(x))
        return axes


def design_device(
    material: MaterialLike,
    *,
    cells: int,
    depth: float,
    gap: int = 1,
    side: str = "upper",
    metric: str,
    band: BandLike | None = None,
    part_error: float = 0.0,
    convention: str = "shifted",
) -> DeviceDesign:
    """The monotone grading within −1 ≤ g ≤ 1 with the most "absorption" or "enhancement".

    The arguments are those of `rank_devices`. The result has `.profile`, a pair of arrays (x, g),
    the metric's `.value`, the `.device`, the value from each of the `.starts`, and `.plot()`.
    With a `part_error`, the mean over builds is raised, and `.value` is that mean over new builds.

    >>> import gradedmeta
    >>> duct = {
    ...     "duct": {"area": "9 cm2", "speed": 343, "density": 1.2},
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
    """
    read = read_material(material)
    question = ask(
        read, "monotonic", cells=cells, depth=depth, gap=gap, side=side,
        metric=metric, band=band, part_error=part_error, optimise=True,
    )  # fmt: skip
    found = study(question, as_profiles(None, "monotonic", convention), contenders_only=True)
    assert found.grading
    value = found.ranking.chosen.value(found.ranking.measure)
    value = found.trial.spreads[OPTIMISED].mean if found.trial else value
    device = Device(
        read, "monotonic", found.grading.points, cells=cells, depth=depth, gap=gap, side=side
    )
    # The design's device carries its name, and is drawn over the band that it was made for.
    device._question, device._profile = found.question, replace(device._profile, name=OPTIMISED)
    starts = to_frame(found.grading.starts)
    return DeviceDesign(found.grading.points, value or 0.0, device, starts, found)
