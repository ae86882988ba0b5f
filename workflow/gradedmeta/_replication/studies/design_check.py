"""A designed profile built in the two-phase cell, and solved with no homogenisation."""

import numpy as np

from gradedmeta._base.gate import Check, gate
from gradedmeta._base.terms import CELLS_RANGE, t_over_alpha
from gradedmeta._base.types import Columns, Row
from gradedmeta._design.best import BestProfile
from gradedmeta._design.goal import Goal
from gradedmeta._devices.plan import Plan
from gradedmeta._devices.question import Question
from gradedmeta._devices.widths import peaks
from gradedmeta._envelope.solver import envelopes
from gradedmeta._kinds.layers.two_phase import two_phase_stack


def check_design(
    name: str, goal: Goal, design: BestProfile, contrast: float, depth: float, tolerance: float
) -> tuple[Row, Columns]:
    """The full-wave loc and field at the worst detuning. Both ends of a band must agree too."""
    cell = two_phase_stack(contrast)
    edge = cell.edges(1)[-1]
    assert edge.T and edge.alpha
    ratio = t_over_alpha(edge.T, edge.alpha)
    # Near either flat level the mode is more sensitive to terms of second order in the depth.
    depth *= min(1, 4 * (1 - max(-goal.low, goal.high)))
    cells = int(np.clip(2 * np.sqrt(ratio / (depth * goal.t)) / cell.period, 200, CELLS_RANGE[1]))
    plan = Plan(cell, cells, ratio / (goal.t * (cells * cell.period / 2) ** 2))
    profile = goal.placed(design.points)
    worst = design.summary.worst_detuning or 0.0
    checks = []
    for e in [*({goal.low, goal.high} - {worst}), worst]:
        # Flat cells at both ends stand in for the unbounded line.
        (mode,) = envelopes(profile, goal.t, e)
        left, _, right = mode.landmarks
        margin = int(max(0, max(-left, right) + 3 * (right - left) - 1) * cells / 2)
        x = plan.centres(margin)
        g = profile(x)
        (wave,) = peaks(Question(plan, goal.family, detuning=e), plan.factors(g, name)[:, None])
        loc = plan.half_length / wave.fwhm if wave.fwhm else 0.0
        case = f"design {name!r} at detuning {e:g}"
        checks.append(Check("loc by full wave", case, loc, 1 / (right - left), tolerance))
    gate(checks, "The stack may be too coarse for the model: lower design_check.depth.")
    field = {"name": name, "x": x, "g": g, "predicted": mode(x), "full_wave": wave.envelope}
    return {"cells": cells, "depth": plan.depth, "loc_full_wave": loc}, field
