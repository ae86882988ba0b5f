"""`gradedmeta.Device`."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from gradedmeta._api.request import BandLike, as_band, ask
from gradedmeta._base.arguments import real_array, real_number
from gradedmeta._base.errors import InputError
from gradedmeta._base.prefixes import with_unit
from gradedmeta._base.types import Array
from gradedmeta._devices import picture
from gradedmeta._devices.solving import field, spectrum
from gradedmeta._devices.trust import predict
from gradedmeta._devices.widths import peaks
from gradedmeta._files.frames import to_frame
from gradedmeta._gradients.sources import GradientLike, as_profile
from gradedmeta._materials.material import MaterialLike, read_material

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MOST_FREQUENCIES = 1_000_000
_HERTZ = 1e-6, 1e20


class Device:
    """`cells` cells of a material, graded by one gradient to the relative `depth`.

    `material` is the path of a material file, or a dict with its keys. `gradient` takes any form
    that `sweep` does. The grading moves the `side` ("lower" or "upper") edge of gap number `gap`.
    Units are SI and hertz, and a wave of amplitude 1 comes in from the left.

    >>> import gradedmeta
    >>> mirror = {
    ...     "layers": [{"thickness": "60 nm", "index": 2.4}, {"thickness": "100 nm", "index": 1.5}],
    ...     "surroundings": {"index": 1},
    ... }
    >>> device = gradedmeta.Device(mirror, "monotonic", "linear", cells=10, depth=0.1)
    >>> device
    <Device of 10 cells, 1.600 µm long: 'linear', monotonic, depth 0.1, upper edge of gap 1>
    >>> len(device.parts)
    20
    >>> device.spectrum([5e14]).round(4)
       frequency_hz  reflectance  transmittance  absorptance
    0  5.000000e+14       0.9996         0.0004          0.0
    """

    def __init__(
        self,
        material: MaterialLike,
        family: str,
        gradient: GradientLike,
        *,
        cells: int,
        depth: float,
        gap: int = 1,
        side: str = "upper",
        detuning: float = 0.0,
        convention: str = "shifted",
    ) -> None:
        self._question = ask(
            read_material(material), family, cells=cells, depth=depth, gap=gap, side=side,
            detuning=detuning,
        )  # fmt: skip
        self._profile = as_profile(gradient, family, convention)
        self._factors = self._question.factors(self._profile)[:, 0, 0]
        self._cell = self._question.plan.cell

    def __repr__(self) -> str:
        plan = self._question.plan
        length = with_unit(plan.length(self._factors), "m", 4)
        return (
            f"<Device of {plan.cells} cells, {length} long: {self._profile.name!r}, "
            f"{self._question.family}, depth {plan.depth:g}, {plan.side} edge of gap {plan.gap}>"
        )

    @property
    def parts(self) -> pd.DataFrame:
        """What to build, from the face that the wave enters: the table of `device --output`."""
        return to_frame(self._cell.parts(self._factors))

    def spectrum(self, frequencies: ArrayLike) -> pd.DataFrame:
        """frequency_hz, reflectance, transmittance and absorptance, each share to 1e-9."""
        hertz = _checked(real_array("the frequencies", frequencies))
        return pd.DataFrame(spectrum(self._cell, self._factors, hertz)._asdict(), copy=False)

    def field(self, frequency: float) -> pd.DataFrame:
        """position_m, the complex `field` and its `amplitude`, at points all along the device."""
        (hertz,) = _checked(np.array([real_number("the frequency", frequency)]))
        x, u = field(self._cell, self._factors, hertz)
        return pd.DataFrame({"position_m": x, "field": u, "amplitude": np.abs(u)})

    def plot(self, ax: "Axes | None" = None, *, band: BandLike | None = None) -> "Axes":
        """Draw the sketch, rainbow, spectrum and envelope; into a given `ax`, the spectrum alone.

        `band` is (low, high), by default the range that the graded edge sweeps. Returns the
        spectrum's axes.
        """
        from gradedmeta._plots import device, style

        question = replace(
            self._question,
            given_band=as_band(band, self._question.plan) or self._question.given_band,
        )
        if ax is not None:
            (axes,) = style.axes_for(ax)
            device.spectrum_panel(axes, to_frame(picture.band_spectrum(question, self._factors)))
            return axes
        (peak,) = peaks(question, self._factors[:, None, None])
        tables = picture.picture(question, self._factors, peak, predict(question, self._profile))
        return device.in_new_window(**{name: to_frame(t) for name, t in tables._asdict().items()})


def _checked(hertz: Array) -> Array:
    if hertz.ndim > 1 or not 1 <= hertz.size <= MOST_FREQUENCIES:
        raise InputError(f"give a flat list of 1 to {MOST_FREQUENCIES:,} frequencies, in hertz")
    if (outside := hertz[~((hertz >= _HERTZ[0]) & (hertz <= _HERTZ[1]))]).size:
        raise InputError(
            "a frequency must be from {:g} to {:g} Hz, not {:g}".format(*_HERTZ, outside[0])
        )
    return hertz
