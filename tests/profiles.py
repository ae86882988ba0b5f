"""Short ways to make profiles in tests."""

import numpy as np

from gradedmeta._gradients.profile import Points, place
from gradedmeta._gradients.sources import as_profile as formula  # noqa: F401


def table(x, g, family):
    return place("table", Points(np.array(x, float), np.array(g, float)), family)
