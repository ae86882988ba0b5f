"""The trapped mode of a graded array, against the whole array's matrices and against the model."""

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import eigsh

from gradedmeta._kinds.crystal.bloch import Quarter
from gradedmeta._kinds.crystal.geometry import Comb, Ellipse
from gradedmeta._replication.planar.crosschecks import printed_alpha
from gradedmeta._replication.planar.graded import GradedArray
from gradedmeta._replication.planar.homogenise import homogenise, solve
from gradedmeta._replication.studies.planar.trapped import _solve, trapped_modes


def whole_array(array, deltas):
    """K and M of every quarter, each with its own exact stretch, joined where their nodes meet."""
    grid, places, stiffness, mass = array.quarters[0].grid, [], [], []
    for n, delta in enumerate([*deltas, deltas[-1]]):
        x, y = nodes = array.nodes(delta)
        quarter = Quarter(grid, nodes)
        for side in (-1, 1) if n else (1,):
            places.append(np.array([n + side * x, y]).T)
            stiffness.append(quarter.stiffness)
            mass.append(quarter.mass)
    points, index = np.unique(np.vstack(places).round(9), axis=0, return_inverse=True)
    join = sparse.csr_matrix((np.ones(index.size), (np.arange(index.size), index.ravel())))
    join = join[:, (points[:, 0] > 0) & (points[:, 0] < points[:, 0].max())]
    return (join.T @ sparse.block_diag(each) @ join for each in (stiffness, mass))


@pytest.mark.parametrize("shape", [Comb(0.2, 0.5), Ellipse(0.2, 0.45)])
def test_condensation_gives_the_eigenvalue_of_the_whole_array(shape):
    cell = solve(shape, 1, 2.0, 4.0)
    n = np.arange(12)
    deltas = 0.09 * np.tanh(0.3 * n) ** 2
    array = GradedArray(cell.quarter, 0.09)
    guess = np.outer((-1) ** n / np.cosh(0.3 * n), cell.mode[cell.quarter.on_side])
    rough = array.mode(deltas, cell.eigenvalue - 0.14, guess).eigenvalue
    found = array.mode(deltas, rough + 1e-4, guess).eigenvalue
    stiffness, mass = whole_array(array, deltas)
    assert found == pytest.approx(eigsh(stiffness, 1, mass, sigma=found - 1e-4)[0][0], abs=1e-6)


@pytest.mark.parametrize("shape", [Comb(0.2, 0.5), Ellipse(0.2, 0.45)])
def test_the_shapes_of_a_steeper_array_give_the_same_mode(shape):
    cell = solve(shape, 2, 6.0, 4.0)
    array = GradedArray(cell.quarter, 0.14**2)
    _, steep, _ = _solve(array, cell, 0.14, 3e-4, None)
    full, few = (_solve(array, cell, 0.05, 3e-4, like)[1] for like in (None, steep))
    assert few.shapes.shape[1] < full.shapes.shape[1] / 2
    assert few.eigenvalue == pytest.approx(full.eigenvalue, abs=1e-10)
    assert np.array(few.fields(5)) == pytest.approx(np.array(full.fields(5)), abs=1e-5)


def test_our_alpha_gives_order_four_and_the_printed_one_order_two():
    cell = homogenise(Ellipse(0.2, 0.35))
    (_, row), field = trapped_modes("e", cell, printed_alpha(cell), [0.1, 0.07])
    assert (row["order"], row["order_printed"]) == pytest.approx((4, 2), abs=0.05)
    assert row["error"] < 0.01 * abs(row["difference"]) and row["envelope_misfit"] < 0.002
    assert max(abs(point["u"]) for point in field) == pytest.approx(1, abs=0.01)


def test_a_mode_that_is_not_trapped_has_a_note_and_no_frequency():
    cell = homogenise(Ellipse(0.05, 0.08))
    rows, field = trapped_modes("weak", cell, cell.finest.alpha, [0.3, 0.2])
    assert all(row["note"] and row["omega_squared_full_wave"] is None for row in rows) and not field
