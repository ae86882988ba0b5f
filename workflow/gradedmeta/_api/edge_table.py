"""Band edges as the table that `edges` gives."""

import numpy as np

from gradedmeta._base.arguments import real_number, whole_number
from gradedmeta._base.errors import InputError
from gradedmeta._base.terms import CONTRAST_RANGE, t_over_alpha
from gradedmeta._base.types import Row
from gradedmeta._base.units import SPEED_OF_LIGHT
from gradedmeta._devices.band import warned
from gradedmeta._files.results import as_dict
from gradedmeta._kinds.layers.two_phase import two_phase_stack
from gradedmeta._materials.material import MaterialLike, read_material
from gradedmeta._waves.capabilities import HasBands, require
from gradedmeta._waves.edges import MAX_GAPS


def edge_table(
    material: MaterialLike | None, gaps: int, contrast: float | None
) -> tuple[str | None, HasBands, list[Row]]:
    """The material's name, its kind, and a row for each edge. Warns of any beyond its model."""
    if (material is None) == (contrast is None):
        raise InputError("give either a contrast or a material")
    if not 1 <= (gaps := whole_number("the number of gaps", gaps)) <= MAX_GAPS:
        raise InputError(f"the number of gaps must be from 1 to {MAX_GAPS}, not {gaps}")
    if material is None:
        low, high = CONTRAST_RANGE
        if not low <= (contrast := real_number("the contrast", contrast)) <= high:
            raise InputError(f"the contrast must be from {low:g} to {high:g}, not {contrast:g}")
        name: str | None = f"Two-phase cell, contrast {contrast:.10g}"
        kind: HasBands = two_phase_stack(contrast)
    else:
        read = read_material(material)
        name, kind = read.name, require(read.kind(), HasBands, "edges")
    if not (edges := kind.edges(gaps)):
        raise InputError(
            f"this material has no band edge {kind.edges_sought}. A device can still be solved "
            "over a band that you give"
        )
    omega = [edge.omega0 for edge in edges]
    warned([*kind.out_of_range(min(omega), max(omega), kind.cell)])
    rows = []
    for edge in edges:
        first: Row = {"gap": edge.gap, "side": edge.side, "frequency_hz": edge.omega0 / (2 * np.pi)}
        # The two-phase cell has no units, so it is listed by its contrast and not in hertz.
        row = ({"contrast": contrast} if contrast else first) | as_dict(edge)
        row["t_over_alpha"] = t_over_alpha(edge.T, edge.alpha) if edge.T and edge.alpha else None
        if kind.is_optical:
            row["wavelength_m"] = 2 * np.pi * SPEED_OF_LIGHT / edge.omega0
        rows.append(row)
    return name, kind, rows
