"""`gradedmeta.rank`."""

import pandas as pd
from numpy.typing import ArrayLike

from gradedmeta._api.parameters import with_parameters
from gradedmeta._api.ranking import ranking
from gradedmeta._gradients.sources import GradientsLike


@with_parameters
def rank(
    family: str,
    t_over_alpha: ArrayLike,
    gradients: GradientsLike = None,
    *,
    detuning: float = 0.0,
    metric: str = "loc",
    convention: str = "shifted",
) -> pd.DataFrame:
    """The gradients at each T/alpha, best first: the table that `gradedmeta rank --csv` prints.

    Parameters
    ----------
    t_over_alpha : float or array
        The dimensionless t = T/α, from 1e-8 to 1e8.
    gradients : list or dict, optional
        Up to 12, each in any form that `sweep` takes; a dict gives their names. By default, the
        paper's seven.
    metric : str
        "loc"; or "peak_energy" or "ipr" if symmetric, and "peak_amplitude" if monotonic.

    Returns
    -------
    pandas.DataFrame
        A row for each T/α and gradient, with the dimensionless columns of `sweep` and the metric.

    Examples
    --------
    >>> import gradedmeta
    >>> table = gradedmeta.rank("symmetric", 0.01, {"well": "quadratic", "cusp": abs})
    >>> table[["gradient", "loc"]]
      gradient       loc
    0     cusp  1.701543
    1     well  1.342896
    """
    _, tables = ranking(family, t_over_alpha, gradients, detuning, metric, convention)
    return pd.DataFrame([row for rows in tables.values() for row in rows])
