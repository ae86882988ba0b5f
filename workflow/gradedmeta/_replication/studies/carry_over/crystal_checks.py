"""The sonic crystal against finite elements, which only this gate has to load."""

import numpy as np

from gradedmeta._cells.planar.row_check import crystal_by_elements
from gradedmeta._replication.gate import Check
from gradedmeta._replication.studies.carry_over.solver_checks import Specimen

_RADIUS, _PITCH, _PERIOD, _SPEED = 0.015, 0.05, 0.06, 343
_ELEMENTS_REACH = 1e-9


def crystal_checks(tolerance: float) -> list[Check]:
    material = {"cylinders": {"radius": _RADIUS, "pitch": _PITCH}, "period": _PERIOD}
    crystal = Specimen("crystal", material | {"surroundings": {"speed": _SPEED}}, (1800, 4200), 3)
    checks = list(crystal.average_checks())
    for hertz in crystal.band:
        wavenumber = 2 * np.pi * hertz / _SPEED
        plain = crystal_by_elements(_RADIUS, _PITCH, _PERIOD * crystal.factors, wavenumber)
        checks += crystal.power_checks(
            hertz, plain, "finite elements", max(tolerance, _ELEMENTS_REACH)
        )
    return checks
