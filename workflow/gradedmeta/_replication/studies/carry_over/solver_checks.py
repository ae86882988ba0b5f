"""The devices' solvers against independent methods, on a small device of each kind."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.polynomial.legendre import leggauss

from gradedmeta._base.types import Array
from gradedmeta._cells.layered.cell import Layered
from gradedmeta._cells.protocol import Cell
from gradedmeta._devices.adjoint import derivatives
from gradedmeta._devices.averages import TOLERANCE, Averager
from gradedmeta._devices.plan import Band
from gradedmeta._devices.solving import lit, spectrum
from gradedmeta._materials.material import read_material
from gradedmeta._replication.gate import Check
from gradedmeta._replication.studies.carry_over.plain_solvers import Solved, dense, transferred

_STEP, _SLOPE_TOLERANCE = 1e-5, 1e-5


def _gauss(stops: Array, nodes: int) -> tuple[Array, Array]:
    """Points and weights, with a row for each interval."""
    (x, w), half = leggauss(nodes), np.diff(stops)[:, None] / 2
    return stops[:-1, None] + half * (1 + x), half * w


@dataclass(frozen=True)
class Specimen:
    name: str
    material: Mapping[str, Any]  # a file's keys, in SI
    band: tuple[float, float]  # in hertz, across a band edge
    cells: int = 8

    @cached_property
    def cell(self) -> Cell:
        return read_material(self.material).cell()

    @property
    def factors(self) -> Array:
        return 0.85 + 0.3 * np.linspace(0, 1, self.cells) ** 2

    def power_checks(
        self, hertz: float, plain: tuple[float, float], method: str, tolerance: float
    ) -> Iterator[Check]:
        """1 is added to R and T, which are good to so many decimals however small they are."""
        case = np.array([2 * np.pi * hertz]), self.factors[:, None, None]
        waves, where = lit(self.cell, *case), f"{self.name} at {hertz:.4g} Hz"
        alone = spectrum(self.cell, self.factors, np.array([hertz]))
        for way, found in {"spectrum": alone, "field": waves}.items():
            ours = found.reflectance.item(), found.transmittance.item()  # type: ignore[attr-defined]
            for share, value, other in zip("RT", ours, plain, strict=True):
                label = f"1 + {share} of the {way}, against {method}"
                yield Check(label, where, 1 + value, 1 + float(other), tolerance)
        total = waves.reflectance + waves.transmittance + self.cell.dissipation(*case, waves)
        yield Check("R + T + the dissipation", where, total.item(), 1.0, tolerance)

    def average_checks(self) -> Iterator[Check]:
        """Against fixed Gauss panels, and the derivatives against differences of those."""
        factors = self.factors[:, None, None] * np.ones((self.cell.values, 1))
        averager = Averager(self.cell, Band(*(2 * np.pi * np.array(self.band))))
        (average,) = averager(factors)
        direction = np.cos(np.arange(factors.size)).reshape(factors.shape)
        below, plain, above = (
            self._averages(factors + step * direction) for step in (-_STEP, 0, _STEP)
        )
        for measure, value in plain.items():
            ours = getattr(average, measure) or 0.0
            yield Check(f"{measure}, against a second rule", self.name, ours, value, TOLERANCE)
            if not ours:
                continue
            slope = float(np.sum(derivatives(averager, measure, factors, [average]) * direction))
            difference = (above[measure] - below[measure]) / (2 * _STEP)
            label = f"derivative of {measure}, against a difference"
            yield Check(label, self.name, slope, difference, _SLOPE_TOLERANCE)

    def _averages(self, factors: Array) -> dict[str, float]:
        hertz, weights = _gauss(np.linspace(*self.band, 3 * self.cells + 1), 20)
        waves = lit(self.cell, 2 * np.pi * hertz.ravel(), factors)
        weights = weights.ravel() / weights.sum()
        found = {"enhancement": float((waves.field.means @ weights).max())}
        absorbed = float((1 - waves.reflectance - waves.transmittance) @ weights)
        return found | ({"absorption": absorbed} if self.cell.lossy else {})

    def checks(self, tolerance: float) -> Iterator[Check]:
        """All of them, for a device that has a plain solver in one dimension."""
        for hertz in np.linspace(*self.band, 5).tolist():
            method, plain, stops = self._plain(hertz)
            yield from self.power_checks(hertz, plain[:2], method, tolerance)
            x, weights = (each.reshape(self.cells, -1) for each in _gauss(stops, 12))
            squares = np.abs(plain.field(x.ravel())).reshape(x.shape) ** 2
            theirs = float(np.average(squares, axis=1, weights=weights).max())
            waves = lit(self.cell, np.array([2 * np.pi * hertz]), self.factors[:, None, None])
            label, where = (
                f"largest mean square, against {method}",
                f"{self.name} at {hertz:.4g} Hz",
            )
            yield Check(label, where, float(waves.field.means.max()), theirs, tolerance)
        yield from self.average_checks()

    def _plain(self, hertz: float) -> tuple[str, Solved, Array]:
        """The method, its solution, and the points between which its field is smooth."""
        cell = self.cell
        if not isinstance(cell, Layered):
            stops = np.linspace(0, self.cells * cell.period, 2 * self.cells + 1)
            return "one dense system", dense(self.material, cell.parts(self.factors), hertz), stops
        assert cell.substrate
        media = [cell.surroundings, *list(cell.media) * self.cells, cell.substrate]
        speed, impedance = np.array([each.wave(np.array(2 * np.pi * hertz)) for each in media]).T
        thickness = np.outer(self.factors, cell.thicknesses).ravel()
        solved = transferred(thickness, speed, impedance, hertz)
        return "transfer matrices", solved, np.append(0, np.cumsum(thickness))


_DUCT = {
    "duct": {"area": 2e-3, "speed": 343, "density": 1.2},
    "period": 0.06,
    "resonator": {"frequency": 500, "volume": 3e-5, "quality": 15},
}
_BEAM = {
    "beam": {"width": 0.02, "height": 2e-3, "youngs_modulus": 7e10, "density": 2700},
    "period": 0.03,
    "resonator": {"frequency": 250, "mass": 2e-3, "quality": 20},
}
_DAMPED = {
    "layers": [
        {"thickness": 2e-3, "speed": 5000, "density": 2500},
        {"thickness": 1e-3, "speed": 2000, "density": 1200, "loss_factor": 0.08},
    ],
    "surroundings": {"speed": 1500, "density": 1000},
}
_DISPERSIVE = {
    "layers": [
        {"thickness": 1.2e-8, "index": "main/Ag/Johnson"},
        {"thickness": 1.5e-7, "index": "main/SiO2/Malitson"},
    ],
    "surroundings": {"index": 1},
    "substrate": {"index": 1.5},
}
SPECIMENS = {
    "layers": [
        Specimen("damped layers", _DAMPED, (2e5, 4e5)),
        # Between two rows of silver's table, whose corners would defeat the fixed panels.
        Specimen("silver and silica", _DISPERSIVE, (5.16e14, 5.45e14), cells=4),
    ],
    "duct": [
        Specimen("open duct", _DUCT, (380, 620)),
        Specimen("closed duct", _DUCT | {"substrate": "rigid"}, (380, 620)),
    ],
    "beam": [Specimen("beam", _BEAM, (190, 320))],
}
