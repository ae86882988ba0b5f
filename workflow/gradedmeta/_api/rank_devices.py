"""`gradedmeta.rank_devices`."""

import pandas as pd

from gradedmeta._api.gradings import graded, ranking_rows
from gradedmeta._api.incident import SourceLike
from gradedmeta._api.request import BandLike, ask
from gradedmeta._gradients.sources import GradientsLike, as_profiles
from gradedmeta._materials.material import MaterialLike, read_material

_TEXT = "gradient", "note", "ranked_by"


def rank_devices(
    material: MaterialLike,
    family: str,
    *,
    cells: int,
    depth: float,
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
    material : path or dict
        A material file, or a dict with its keys. Values are in SI, or text with a unit.
    family : {"symmetric", "monotonic"}
        Whether g is a well about the middle, or runs from −1 to 1 along the device.
    cells : int
        How many cells the device has.
    depth : float
        The relative depth δ of the grading, up to 0.5. The graded values change by δ g.
    gap : int
        The number of the band gap that is graded, from 1.
    side : {"lower", "upper"}
        Which edge of that gap.
    metric : str, optional
        "loc", or a measure of `Device.measures`. With none, the envelope model ranks where it
        applies, and the full wave elsewhere.
    band : (low, high), optional
        In Hz, or as text with units such as "1.2 kHz" or "550 nm". By default, the range that the
        graded edge sweeps.
    gradients : list or dict, optional
        Up to 12, each in any form that `sweep` takes; a dict gives their names. By default, the
        paper's seven.
    part_error : float or str
        The standard deviation of a normal error in every part: a share such as 0.01 or "1%", or a
        length such as "0.1 mm".
    detuning : float
        Monotonic only: the frequency as the value e of g at which the wave turns, from −1 to 1.
    convention : {"shifted", "stretched"}
        How a shape h fills the monotonic family's interval: as h(X + 1), or as h((X + 1)/2).
    source : str, path, DataFrame, pair of arrays or callable, optional
        The incident power for each hertz, which weights the averages: a formula in f such as
        "f^-2", a table in power or in dB, the arrays (hertz, power), a function of hertz, or on a
        beam "acceleration", "velocity" or "displacement". By default it is flat.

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
    )  # fmt: skip
    profiles = as_profiles(gradients, family, convention)
    found = graded(question, profiles, must_choose=False).sampled()
    table = pd.DataFrame(ranking_rows(found))
    return table.astype({column: float for column in table if column not in _TEXT})
