"""A design in which some columns are free in every row, from its arguments to its parts."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from gradedmeta._api.assembly import Assembly, require_band, require_cells
from gradedmeta._api.request import BandLike, as_band, as_part_error, as_plan, design_metric
from gradedmeta._base.arguments import whole_number
from gradedmeta._base.errors import ConvergenceError, InputError
from gradedmeta._base.progress import Progress, no_progress
from gradedmeta._base.types import Array
from gradedmeta._cells.parts import EntryError
from gradedmeta._cells.protocol import Kind
from gradedmeta._design.best_columns import best_columns
from gradedmeta._design.columns import FreeColumns
from gradedmeta._design.starts import Ends
from gradedmeta._devices.averages import Averages
from gradedmeta._devices.band import warn_out_of_range
from gradedmeta._devices.measures.listed import MEASURES
from gradedmeta._devices.part_error import PartError
from gradedmeta._devices.question import require_average, require_loss
from gradedmeta._materials.agreement import require_agreement
from gradedmeta._materials.columns import read_bounds


@dataclass(frozen=True, eq=False)
class FreeDesign:
    """The best parts that were found, with what was asked and how the searches ended."""

    device: Assembly
    averages: Averages
    metric: str
    bounds: dict[str, tuple[float, float]]
    part_error: PartError
    ends: Ends

    def shares(self) -> dict[str, Array]:
        """Where each free column lies in every row, from 0 at its lower bound to 1 at its upper."""
        columns = self.ends.best.best.reshape(len(self.bounds), -1)
        return {
            name: (values - low) / (high - low or 1)
            for (name, (low, high)), values in zip(self.bounds.items(), columns, strict=True)
        }

    @property
    def value(self) -> float:
        """The metric of the parts as they are written, converged."""
        return self.averages.values[self.metric]


def free_design(
    kind: Kind,
    *,
    cells: int,
    vary: Any,
    metric: str | None,
    band: BandLike | None,
    part_error: float | str = 0.0,
    depth: float | None = None,
    gap: int = 1,
    side: str = "upper",
    progress: Progress = no_progress,
    brief: bool = False,
    vet: Callable[[Assembly], None] = lambda device: None,
) -> FreeDesign:
    """The arguments are those of `design_device`. A depth only sets the default band.

    A `brief` search has fewer starts. `vet` may refuse a device like those that will be tried.
    """
    bounds, error = read_bounds(kind, vary), as_part_error(part_error)
    cells = require_cells(kind, whole_number("cells", cells))
    space = FreeColumns(kind, cells, bounds, part_error=error)
    asked_band = as_band(band, kind)
    if depth is not None and asked_band is None:
        asked_band = as_plan(kind, cells, depth, gap, side).swept("monotonic")
    elif depth is not None:
        warnings.warn("the bounds of vary limit this design, so the depth is unused.", stacklevel=1)
    asked_band = require_band(asked_band)
    _require_independent(space)
    typical = space.parts(space.roomiest[:, None])
    has_loss = kind.has_loss(space.parts(space.high[:, None]))
    metric = design_metric(metric, has_loss)
    require_average(metric)
    require_loss(metric, has_loss)
    error.check(kind, typical)
    vet(Assembly(kind, space.parts(space.made_to_fit(space.random_points(1))), asked_band))
    found = best_columns(space, asked_band, MEASURES[metric], error, progress, brief)
    device = Assembly(kind, found.parts, asked_band)
    warn_out_of_range(kind, device.parts, device.band)
    averages = device.measured()
    if metric not in averages.values:
        raise ConvergenceError(f"the design has no value of {metric}: {averages.reason}")
    return FreeDesign(device, averages, metric, bounds, error, found.ends)


def _require_independent(space: FreeColumns) -> None:
    """Refuse columns that this material lacks, or that fix each other as k, m and f do."""
    kind, names = space.kind, list(space.bounds)
    # A point at which no two columns would agree by chance.
    shares = np.repeat(np.linspace(0.3, 0.6, len(names)), space.rows)
    point = space.low + shares * (space.high - space.low)
    given = dict(zip(names, point.reshape(len(names), -1, 1), strict=True))
    try:
        parts = kind.parts(space.rows, given)
    except EntryError as error:
        raise InputError(f"vary {error.column!r}: {error.problem}") from None
    try:
        require_agreement(kind, parts, given)
    except EntryError as error:
        raise InputError(
            f"vary {error.column!r}: it follows from the other columns that vary, so it cannot be "
            "free as well. Leave one of them out."
        ) from None
