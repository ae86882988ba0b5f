"""Plane sound waves in a duct with Helmholtz resonators on its side. The field is the pressure.

    p″ + k² p = −Σ k² (volume/area) p δ(x − xⱼ) / (1 − ν² − iν/Q),    k = ω/c.

A resonator rings at ω_r = c √(neck area / (effective length × volume)); see Kinsler, Frey, Coppens
and Sanders, *Fundamentals of Acoustics*, on side branches. Its response is |p/D|², the squared
pressure in its cavity.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.prefixes import with_unit
from gradedmeta._base.types import Array, Columns
from gradedmeta._base.units import LENGTH, VOLUME
from gradedmeta._waves.capabilities import HasSecondMethod, HasSumRule, SecondOpinion
from gradedmeta._waves.kind import ROUND_CUT_ON, Outline, beyond
from gradedmeta._waves.parts import QUALITY, TUNING, Column, Given, Parts
from gradedmeta._waves.resonators.dense import dense_system
from gradedmeta._waves.resonators.row import FIRST_COLUMNS
from gradedmeta._waves.resonators.tuned import TunedResonators


@dataclass(frozen=True, eq=False, kw_only=True)
class Duct(TunedResonators, HasSecondMethod, HasSumRule):
    """All in SI. `across` is the duct's diameter, or else its longer side."""

    area: float
    across: float
    is_round: bool
    speed: float
    volume: float
    impedance: float | None = None

    columns = (
        *FIRST_COLUMNS,
        TUNING,
        Column("volume", VOLUME, 1e-21, 1e6),
        Column("neck_area_over_length", LENGTH, 1e-80, 1e80, title="neck area / effective length"),
        QUALITY,
    )
    size_name, is_sprung = "volume", False
    is_sound = True

    def wavenumber(self, omega: NDArray) -> NDArray:
        return omega / self.speed

    def coupling_per_size(self, omega: NDArray) -> NDArray:
        """k / 2 area, since the Green's function is i exp(ik|x|) / 2k."""
        return self.wavenumber(omega) / (2 * self.area)

    def parts(self, count: int, given: Given) -> Parts:
        """A neck sets the tuning where that is not given."""
        parts = self.stated_parts(count, given, self.volume)
        if "frequency" in given or "neck_area_over_length" not in given:
            return parts
        wavenumber = np.sqrt(given["neck_area_over_length"] / parts["volume"])
        return parts.replaced({"frequency": self.speed * wavenumber / (2 * np.pi)})

    def _necks(self, parts: Parts) -> Array:
        """Each neck's area over its effective length, k_r² × volume, in m."""
        return parts["volume"] * self.wavenumber(2 * np.pi * parts["frequency"]) ** 2

    def table(self, parts: Parts) -> Columns:
        """The quality is listed only if there is loss."""
        table = super().table(parts.replaced({"neck_area_over_length": self._necks(parts)}))
        if self.sinks(parts):
            # To 15 digits, so that a Q that went by way of 1/Q is the one that was typed.
            losses = parts["loss"][:, 0].tolist()
            table["quality"] = [float(f"{1 / loss:.15g}") if loss else None for loss in losses]
        return table

    def outlines(self, parts: Parts) -> list[Outline]:
        """A cut across the duct's widest side. The necks' widths show the tunings.

        A cavity is as deep as a square duct of the same area.
        """
        layout, side, depth = self.layout(parts), self.across, np.sqrt(self.area)
        x, volume, length = layout.positions[:, 0], parts["volume"][:, 0], layout.lengths.sum()
        width = np.minimum(np.sqrt(volume / depth), 0.85 * layout.lengths[:, 0])
        height, neck_length = volume / (depth * width), 0.4 * width
        necks = self._necks(parts)[:, 0]
        neck_width = 0.4 * width * necks / necks.max()
        return [
            Outline("duct", "box", layout.start + length / 2, 0.0, length, side),
            Outline("neck", "box", x, (side + neck_length) / 2, neck_width, neck_length),
            Outline("cavity", "box", x, (side + height) / 2 + neck_length, width, height),
        ]

    def out_of_range(self, low: float, high: float, parts: Parts) -> Iterator[str]:
        """Only plane waves travel, a cavity is small beside the wave, and a neck fits its cell."""
        cut_on = self.speed * (ROUND_CUT_ON if self.is_round else np.pi) / self.across
        if high > cut_on:
            cause = f"a cross mode travels in a duct {with_unit(self.across, 'm', 3)} across"
            yield beyond(cut_on, high, f"{cause}, and the model has plane waves only")
        side = float(parts["volume"].max()) ** (1 / 3)
        if high > (quarter_wave := np.pi * self.speed / (2 * side)):
            cause = f"a cavity {with_unit(side, 'm', 3)} across is over a quarter of a wavelength"
            yield beyond(quarter_wave, high, f"{cause}, and the model takes it for a plain spring")
        # A hole in the thinnest wall has an area over effective length equal to its diameter
        # (Rayleigh, The Theory of Sound, on conductivity), and no neck does better.
        spacings = self._spacings(parts)
        widest = np.minimum(np.minimum(spacings[:-1], spacings[1:]), self.across)
        necks = self._necks(parts)
        necks, widest, tunings = np.broadcast_arrays(necks, widest, parts["frequency"])
        worst = np.unravel_index(np.argmax(necks / widest), necks.shape)
        if necks[worst] > widest[worst]:
            highest = tunings[worst] * np.sqrt(widest[worst] / necks[worst])
            yield (
                f"the neck of the resonator tuned to {with_unit(tunings[worst], 'Hz', 4)} cannot "
                f"fit its cell: it needs a hole at least {with_unit(necks[worst], 'm', 3)} across, "
                f"where there is room for {with_unit(widest[worst], 'm', 3)}. Tune it below "
                f"{with_unit(highest, 'Hz', 4)}, or use a smaller volume"
            )

    def widened(self, factor: float) -> Self:
        """The duct keeps its shape."""
        return replace(self, area=self.area * factor, across=self.across * factor**0.5)

    def causal_budget(self, parts: Parts) -> float:
        """Cauchy's theorem on ln t or ln r, whose slope at f = 0 only the volume of air sets.

        An open duct has ∫ −ln T df/f² = π² ΣV / (c area). On a wall, ∫ −ln R df/f² is at most
        4π² V / (c area), where V now takes in the duct itself.
        """
        depth = float(parts["volume"].sum()) / self.area
        if self.rigid:
            depth = 4 * (depth + float(self.layout(parts).lengths.sum()))
        return np.pi**2 * depth / self.speed

    def second_opinion(self, parts: Parts, hertz: Array) -> SecondOpinion:
        """The module's equation, as one system for all the resonators."""
        k, ratio = 2 * np.pi * hertz / self.speed, hertz / parts["frequency"]
        strengths = k**2 * parts["volume"] / self.area / (1 - ratio**2 - 1j * ratio * parts["loss"])
        x = parts["position"][:, 0]
        wall = x[-1] + self.period / 2 if self.rigid else None
        return dense_system(x, strengths / (2 * k), k, near=0, wall=wall)
