"""The crossovers in a table of regimes, which the figures mark and their captions describe."""

import pandas as pd

from gradedmeta._gradients.builtin import TIE


def crossovers(regimes: pd.DataFrame) -> list[tuple[str, float]]:
    """The new winner and T/alpha wherever one family's lead changes hands. A tie has no root."""
    passes = (regimes["winner"] != TIE) & (regimes["winner"].shift(fill_value=TIE) != TIE)
    return list(zip(regimes["winner"][passes], regimes["t_from"][passes], strict=True))
