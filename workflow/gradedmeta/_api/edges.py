"""`gradedmeta.edges`."""

import pandas as pd

from gradedmeta._api.edge_table import edge_table
from gradedmeta._api.parameters import with_parameters
from gradedmeta._materials.material import MaterialLike


@with_parameters
def edges(
    material: MaterialLike | None = None, gaps: int = 4, *, contrast: float | None = None
) -> pd.DataFrame:
    """The edges of a material's first gaps, without loss: the table of `gradedmeta edges --csv`.

    Parameters
    ----------
    gaps : int
        How many gaps, closed ones included; up to 1,000.
    contrast : float, optional
        In place of a material, the paper's two-phase cell with this ratio of speeds.

    Returns
    -------
    pandas.DataFrame
        A row for each edge: gap, side, frequency_hz, omega0 in rad/s, parity, T in m²/s², alpha in
        1/s², and t_over_alpha in m². T or alpha is NaN if there is none. Edges outside the
        frequencies at which the material can be solved are left out. A band diagram adds the
        edge's wavenumber kappa in 1/m, and the relative T_error and alpha_error.

    Examples
    --------
    >>> import gradedmeta
    >>> plates = {"layers": [{"thickness": 1, "speed": 1}, {"thickness": 1, "speed": 0.5}]}
    >>> gradedmeta.edges(plates, gaps=1)[["gap", "side", "omega0"]]
       gap   side    omega0
    0    1  lower  0.841069
    1    1  upper  1.230959
    """
    _, _, rows = edge_table(material, gaps, contrast)
    table = pd.DataFrame(rows)
    return table.astype({name: float for name in table if name not in ("gap", "side", "parity")})
