"""What the panels of ratios and orders show, on known sweeps, and where texts are placed."""

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

from gradedmeta._gradients.builtin import TIE
from gradedmeta._plots import style
from gradedmeta._replication.figures.comparison import Ratios
from gradedmeta._replication.figures.maps import winner_map
from gradedmeta._replication.figures.model_extras import ranks
from gradedmeta._replication.fits import slope_fit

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
    order = slope_fit([{"gradient": k, "loc": v} for k, v in loc.items()], [])["order"]
    assert ranks(order, list(loc)) == {"x > 0 (.*)": 1, "a b": 2, "cube_root": 2, "a": 4}


def test_a_map_of_nothing_but_ties_is_drawn():
    points = pd.DataFrame({"t_over_alpha": [0.01, 1] * 2, "detuning": [-0.5, -0.5, 0.5, 0.5]})
    figure = winner_map(points.assign(winner=TIE, lead=0.0), ["a", "b"], 0.02)
    assert figure.axes[0].get_xlim() == (0.01, 1)


@pytest.mark.parametrize("height", [1, 12345, 1e-7])
@style.styled()
def test_fixed_labels_and_titles_are_where_matplotlib_would_put_them(height):
    def boxes(is_ours):
        figure = style.new_figure(1.5, 2)
        axes = figure.add_subplot(xlabel="x", ylabel="y")
        axes.plot([0, height])
        if is_ours:
            style.title(axes, "a", "Title")
            style.render(figure, ["png"])
        else:
            axes.set_title("(a) Title", loc="left")
            figure.set_dpi(300)
            figure.draw_without_rendering()
        (title,) = axes.findobj(lambda each: str(each).endswith("'(a) Title')"))
        return [
            each.get_window_extent().extents for each in (title, axes.xaxis.label, axes.yaxis.label)
        ]

    np.testing.assert_allclose(boxes(True), boxes(False), atol=1)  # pixels


def test_an_svg_does_not_depend_on_the_last_bit_of_its_layout():
    def drawn(left):
        figure = Figure()
        figure.add_axes((left, 0.2, 0.6, 0.6)).plot([0, 1])
        return style.render(figure, ["svg"])

    assert drawn(0.2) == drawn(0.2 + 1e-15) != drawn(0.21)
