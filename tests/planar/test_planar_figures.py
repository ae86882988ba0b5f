import numpy as np
import pandas as pd
import pytest

from gradedmeta._plots import style
from gradedmeta._replication.figures import planar_extras
from gradedmeta._replication.figures.arrays import fig1_arrays, fig3_geometries
from gradedmeta._replication.studies.planar.cylinders import array_table, gap_table
from gradedmeta._replication.studies.planar.outlines import geometry_table
from planar_cells import DEFAULT_CELLS


def check(figure, height):
    (pdf,) = style.render(figure, ["pdf"])
    assert len(pdf) < 250_000
    assert figure.get_figwidth() == style.FULL_WIDTH and figure.get_figheight() <= height


@pytest.mark.parametrize(
    ("radius", "separations"), [(0.25, [0.6, 0.9, 1.2]), (0.1, [0.22, 0.25]), (0.25, [1.0])]
)
def test_arrays_draw_with_a_gap_or_without(radius, separations, caplog):
    gaps = pd.DataFrame(gap_table(radius, separations))
    arrays = pd.DataFrame(array_table(radius, separations[0], separations[-1]))
    figure = fig1_arrays(gaps, arrays)
    check(figure, 2.9)
    # The third panel draws the two edges of the gap against the separation.
    drawn = [line.get_ydata() for line in figure.axes[2].lines[:2]]
    np.testing.assert_array_equal(drawn, gaps[["gap_bottom", "gap_top"]].astype(float).T)
    assert not caplog.records


def test_geometries_draw():
    rows = geometry_table(np.cbrt, np.abs, DEFAULT_CELLS["ellipse"], DEFAULT_CELLS["comb"])
    table = pd.DataFrame(rows)
    figure = fig3_geometries(table)
    check(figure, 1.9)
    tips = np.concatenate([axes.lines[0].get_ydata() for axes in figure.axes])
    np.testing.assert_array_equal(tips, table.query("part == 'gradient'")["y"])


@pytest.mark.xdist_group("default_tables")
@pytest.mark.parametrize(("count", "height"), [(1, 2.9), (3, 2.9), (6, 3.9)])
def test_cells_draw_under_any_name(default_tables, count, height):
    names = [r"$\bad$", "_hidden", 7, "a very long name " * 5, "e", "f"][:count]
    cells = list(zip(names, 2 * list(default_tables.values()), strict=False))
    frames = [
        pd.concat(pd.DataFrame(tables[kind]).assign(cell=name) for name, tables in cells)
        for kind in ("field", "outline", "band")
    ]
    figure = planar_extras.cell_modes(*frames)
    check(figure, height)
    bands = np.concatenate([axes.lines[0].get_ydata() for axes in figure.axes if axes.lines])
    np.testing.assert_array_equal(bands, frames[2]["omega_squared"])
