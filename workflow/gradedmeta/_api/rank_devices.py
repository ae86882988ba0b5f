"""`gradedmeta.rank_devices`."""

import pandas as pd

from gradedmeta._api.gradings import graded, ranking_rows
from gradedmeta._api.parameters import BandLike, Ends, SourceLike, with_parameters
from gradedmeta._api.request import ask, profiles_for
from gradedmeta._gradients.sources import GradientsLike
from gradedmeta._materials.material import MaterialLike, read_material

_TEXT = "gradient", "note", "ranked_by"


@with_parameters
def rank_devices(
    material: MaterialLike,
    family: str,
    *,
    cells: int,
    depth: float | None = None,
    ends: Ends | None = None,
    grade: str | None = None,
    gap: int = 1,
    side: str = "upper",
    metric: str | None = None,
    band: BandLike | None = None,
    gradients: GradientsLike = None,
    part_error: float | str = 0.0,
    detuning: float = 0.0,
    convention: str = "shifted",
    source: SourceLike = None,
) -> pd.DataFrame:
    """Each gradient solved as a whole device, best first.

    Parameters
    ----------
    metric : str, optional
        "loc", or a measure of `Device.measures`. With none, the envelope model ranks where it
        applies, and the full wave elsewhere.
    gradients : list or dict, optional
        Up to 12, each in any form that `sweep` takes; a dict gives their names. By default, the
        paper's seven, and between `ends` of one sign also "geometric".

    Returns
    -------
    pandas.DataFrame
        A row for each gradient, with the full wave's dimensionless measures, its peak's `fwhm_m`
        and `frequency_hz`, and the model's prediction of those. A measure with no value is NaN,
        and `note` says why. `ranked_by` says what set the order. A `part_error` adds the `median`,
        `percentile_5`, `percentile_95` and `win_share` of that measure over 400 seeded samples.
        A row of resonators also has `law_absorption`, the resonant law's prediction, and
        `note` warns where that is out of its range.

    Examples
    --------
    >>> import gradedmeta
    >>> duct = {
    ...     "duct": {"area": "9 cm2", "speed": 343},
    ...     "period": "30 mm",
    ...     "resonator": {"frequency": 500, "volume": "10 ml", "quality": 30},
    ... }
    >>> table = gradedmeta.rank_devices(
    ...     duct, "monotonic", cells=20, depth=0.3, side="lower", band=(350, 650)
    ... )
    >>> table[["gradient", "absorption", "ranked_by"]].head(2)
                  gradient  absorption   ranked_by
    0        trigonometric    0.906251  absorption
    1  concave_exponential    0.904281  absorption
    """
    question = ask(
        read_material(material), family, cells=cells, depth=depth, gap=gap, side=side,
        metric=metric, band=band, detuning=detuning, part_error=part_error, source=source,
        ends=ends, grade=grade,
    )  # fmt: skip
    profiles = profiles_for(question, gradients, convention)
    found = graded(question, profiles, must_choose=False).sampled()
    table = pd.DataFrame(ranking_rows(found))
    return table.astype({column: float for column in table if column not in _TEXT})
