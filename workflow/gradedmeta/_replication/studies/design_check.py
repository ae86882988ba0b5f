"""A designed profile built in the two-phase cell, and solved with no homogenisation."""

import numpy as np

from gradedmeta._base.terms import CELLS_RANGE
from gradedmeta._base.types import Columns, Row
from gradedmeta._cells.layered.two_phase import two_phase_cell
from gradedmeta._design.best import BestProfile
from gradedmeta._design.goal import Goal
from gradedmeta._design.optimise import tabulated_profile
from gradedmeta._devices.device import Device, edge_ratio, open_edge
from gradedmeta._devices.verify import full_wave
from gradedmeta._envelope.solver import envelopes
from gradedmeta._replication.gate import Check, gate


def check_design(
    name: str, goal: Goal, design: BestProfile, contrast: float, depth: float, tolerance: float
) -> tuple[Row, Columns]:
    """The full-wave loc and field at the worst detuning. Both ends of a band must agree too."""
    cell = two_phase_cell(contrast)
    edge = open_edge(cell, 1, "upper")
    # Near either flat level the mode is more sensitive to terms of second order in the depth.
    depth *= min(1, 4 * (1 - max(-goal.low, goal.high)))
    length = 2 * np.sqrt(edge_ratio(edge) / (depth * goal.t))
    cells = int(np.clip(length / cell.length, 200, CELLS_RANGE[1]))
    device = Device(cell, edge, cells, edge_ratio(edge) / (goal.t * (cells * cell.length / 2) ** 2))
    profile = tabulated_profile(goal, design.points)
    worst = design.summary.worst_detuning or 0.0
    checks = []
    for e in [*({goal.low, goal.high} - {worst}), worst]:
        # Flat cells at both ends stand in for the unbounded line.
        (mode,) = envelopes(profile, goal.t, e)
        left, _, right = mode.landmarks
        margin = int(max(0, max(-left, right) + 3 * (right - left) - 1) * cells / 2)
        wave = full_wave(device, profile, e, cell.impedance[0], margin)
        loc = device.half_length / wave.fwhm if wave.fwhm else 0.0
        case = f"design {name!r} at detuning {e:g}"
        checks.append(Check("loc by full wave", case, loc, 1 / (right - left), tolerance))
    gate(checks, "The stack may be too coarse for the model: lower design_check.depth.")
    x = device.centres(margin)
    field = {"name": name, "x": x, "g": profile(x), "predicted": mode(x), "full_wave": wave.field}
    return {"cells": cells, "depth": device.depth, "loc_full_wave": loc}, field
