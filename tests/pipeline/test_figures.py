"""What the panels of ratios and orders show, on sweeps whose answers are known."""

import numpy as np
import pandas as pd

from gradedmeta._gradients.builtin import TIE
from gradedmeta._replication.figures import winner_map
from gradedmeta._replication.figures.comparison import Ratios
from gradedmeta._replication.figures.model_extras import ranks
from gradedmeta._replication.fits import SlopePoint, slope_fit

T = np.geomspace(1e-3, 10, 200)


def sweep(**loc):
    return pd.concat(
        pd.DataFrame({"gradient": name, "t_over_alpha": T, "loc": each})
        for name, each in loc.items()
    )


def test_a_crossover_is_ringed_where_the_curves_meet():
    regimes = pd.DataFrame({"winner": ["a", "b"], "t_from": [T[0], 0.25]})
    ratios = Ratios(sweep(linear=1 + 0 * T, a=T**-0.5, b=2 + 0 * T), regimes)
    np.testing.assert_allclose(ratios.crossovers, [(0.25, 2)], rtol=1e-3)


def test_without_linear_the_reference_is_the_geometric_mean():
    ratios = Ratios(
        sweep(a=4 * T, b=T, linear=np.nan), pd.DataFrame({"winner": ["a"], "t_from": T[:1]})
    )
    np.testing.assert_allclose(ratios.ratio, [[2, 0.5]] * T.size)
    assert "mean" in ratios.label and not ratios.crossovers


def test_an_order_reads_back_with_its_ties_and_odd_names():
    loc = {"a": 1, "a b": 2, "x > 0 (.*)": 3, "cube_root": 2, "lost": None}
    order = slope_fit([SlopePoint(k, 0, 1, v, 0) for k, v in loc.items()], [])["order"]
    assert ranks(order, list(loc)) == {"x > 0 (.*)": 1, "a b": 2, "cube_root": 2, "a": 4}


def test_a_map_of_nothing_but_ties_is_drawn():
    points = pd.DataFrame({"t_over_alpha": [0.01, 1] * 2, "detuning": [-0.5, -0.5, 0.5, 0.5]})
    figure = winner_map.draw(points.assign(winner=TIE, lead=0.0), ["a", "b"], 0.02)
    assert figure.axes[0].get_xlim() == (0.01, 1)
