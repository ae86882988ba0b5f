"""`gradedmeta.rank`."""

import pandas as pd
from numpy.typing import ArrayLike

from gradedmeta._api.ranking import ranking
from gradedmeta._gradients.sources import GradientsLike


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

    `gradients` is a list of up to 12, in any form that `sweep` takes, or a dict of them by name;
    by default, the paper's seven. `metric` is "loc", "peak_energy" or "ipr" in the symmetric
    family, and "loc" or "peak_amplitude" in the monotonic one.

    >>> import gradedmeta
    >>> table = gradedmeta.rank("symmetric", 0.01, {"well": "quadratic", "cusp": abs})
    >>> table[["gradient", "loc"]]
      gradient       loc
    0     cusp  1.701543
    1     well  1.342896
    """
    found = ranking(family, t_over_alpha, gradients, detuning, metric, convention)
    return pd.DataFrame(found.rows())
