"""What a caller asks of a device, checked. The command and the config come through here too."""

import numpy as np

from gradedmeta._base.arguments import real_number, whole_number
from gradedmeta._base.errors import InputError
from gradedmeta._base.terms import as_family, one_of
from gradedmeta._devices.plan import Band, Plan
from gradedmeta._devices.question import MEASURES, Question
from gradedmeta._files.schemas.units import read_band, read_share
from gradedmeta._materials.material import Material

BandLike = tuple[float | str, float | str]


def ask(
    material: Material,
    family: str,
    *,
    cells: int,
    depth: float,
    gap: int = 1,
    side: str = "upper",
    metric: str | None = None,
    band: BandLike | None = None,
    detuning: float = 0.0,
    part_error: float | str = 0.0,
    optimise: bool = False,
) -> Question:
    size = whole_number("cells", cells), real_number("depth", depth)
    plan = Plan(
        material.cell(),
        *size,
        whole_number("gap", gap),
        one_of("the side", side, ("lower", "upper")),
    )
    if optimise and metric is None:
        metric = "absorption" if plan.cell.lossy else "enhancement"
    return Question(
        plan,
        as_family(family),
        None if metric is None else one_of("the metric", metric, MEASURES),
        as_band(band, plan),
        real_number("detuning", detuning),
        _share(part_error),
        optimise,
    )


def as_band(band: BandLike | None, plan: Plan) -> Band | None:
    if band is None:
        return None
    if isinstance(band, str | dict) or not np.iterable(band) or len(ends := list(band)) != 2:
        raise InputError("the band must be a pair (low, high), in hertz or as text with units")
    low, high = read_band(ends[0], ends[1], plan.cell.is_optical)
    return Band(2 * np.pi * low, 2 * np.pi * high)


def _share(given: float | str) -> float:
    try:
        return read_share(given)
    except InputError as error:
        raise InputError(f"part error: {error}") from None
