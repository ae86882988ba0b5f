from itertools import pairwise

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp
from scipy.linalg import eigh_tridiagonal

from gradedmeta import InputError
from gradedmeta._kinds.layers.edges import band_edges, gap_limits
from gradedmeta._kinds.layers.layers import Layers, apply, layer_matrices
from gradedmeta._kinds.layers.trapped import Well, march, stretched, trapped_mode
from gradedmeta._kinds.layers.two_phase import two_phase_cell
from gradedmeta._replication.studies.staircase import defect_mode

CELL = two_phase_cell(2)
EDGES = band_edges(CELL, 3)


def graded(cell, edge, depth, g):
    """A stack: the cell, and the scale of each copy."""
    return cell, 1 - np.sign(edge.T) * depth * g


def nodes(envelope):
    return np.count_nonzero(np.diff(np.sign(envelope[np.abs(envelope) > 1e-8])))


def assert_solves(stack, edge, omega):
    (cell, scales), layers = stack, stretched(*stack)
    states = Well(layers, scales, edge, gap_limits(cell, edge)).states(omega)
    carried = apply(layer_matrices(layers.phases(omega), layers.impedance), states[:, :-1])
    assert np.all(np.abs(carried - states[:, 1:]).max(1) < 1e-7 * np.abs(states).max(1))


@pytest.mark.parametrize("layers", [0, 1, 6, 7, 3001])
def test_a_state_is_carried_past_the_range_of_floating_point(layers):
    # (1, 1) is an eigenvector, so it grows by exactly 3 in each layer.
    matrices = np.repeat(np.array([[2.0, 1.0], [1.0, 2.0]])[..., None], layers, axis=-1)
    states, exponents = march(matrices, np.ones(2))
    for component in states:
        np.testing.assert_allclose(
            np.log2(component) + exponents, np.arange(layers + 1) * np.log2(3), rtol=1e-13
        )


@pytest.mark.parametrize("edge", EDGES[:4])
@pytest.mark.parametrize("order", [0, 3])
def test_harmonic_well_of_10_000_layers(edge, order):
    x, depth = np.linspace(-1, 1, 5000), 0.01
    stack = graded(CELL, edge, depth, x**2)
    omega, envelope = trapped_mode(*stack, edge, order)
    t = abs(edge.T) / (edge.alpha * depth * 4999**2)
    shift = np.sign(edge.T) * edge.alpha * depth * np.sqrt(t) * (2 * order + 1)
    assert omega**2 - edge.omega0**2 == pytest.approx(shift, rel=2e-3)
    assert nodes(envelope) == order
    if order == 0:
        np.testing.assert_allclose(envelope, np.exp(-(x**2) / (2 * np.sqrt(t))), atol=1e-3)


@pytest.mark.parametrize("edge", EDGES[:4])
def test_strong_lopsided_grading_against_finite_elements(edge):
    x = np.linspace(-1, 1, 81)
    stack = graded(CELL, edge, 0.1, np.minimum(4 * abs(x - 0.2), 1 + 0.2 * x))
    omega, envelope = trapped_mode(*stack, edge)
    fine = stretched(*stack)[np.repeat(np.arange(162), 100)]
    step = fine.thickness / 100
    stiffness, mass = 1 / step, step / fine.speed**2
    mass = (mass[:-1] + mass[1:]) / 2
    squares, shapes = eigh_tridiagonal(
        (stiffness[:-1] + stiffness[1:]) / mass,
        -stiffness[1:-1] / np.sqrt(mass[:-1] * mass[1:]),
        select="v",
        select_range=np.sort([edge.omega0, 2 * omega - edge.omega0]) ** 2,
    )
    in_well = np.abs(np.abs(shapes).argmax(axis=0) / mass.size - 0.6) < 0.2
    nearest = min(squares[in_well], key=lambda square: abs(square - edge.omega0**2))
    assert omega**2 == pytest.approx(nearest, rel=3e-4)
    assert nodes(envelope) == 0


@pytest.mark.parametrize("tilt", [0, 1e-6, -1e-6])
@pytest.mark.parametrize("cells", [60, 3000])
def test_double_well(tilt, cells):
    x = np.linspace(-1, 1, cells)
    stack = graded(CELL, EDGES[1], 0.05, np.minimum(8 * (abs(x) - 0.5) ** 2, 1) + tilt * x)
    omega, envelope = trapped_mode(*stack, EDGES[1])
    assert_solves(stack, EDGES[1], omega)
    if cells == 60:
        assert nodes(envelope) == 0
        assert omega < trapped_mode(*stack, EDGES[1], 1)[0]
    elif tilt:
        assert x[envelope.argmax()] == pytest.approx(-0.5 * np.sign(tilt), abs=0.01)


def test_a_narrow_dimple_does_not_hide_the_wide_well():
    x = np.linspace(-1, 1, 2000)
    g = np.minimum(8 * (x - 0.5) ** 2, 1)
    g[300] = -0.5
    _, envelope = trapped_mode(*graded(CELL, EDGES[1], 0.03, g), EDGES[1])
    assert x[envelope.argmax()] == pytest.approx(0.5, abs=0.01)


@pytest.mark.parametrize(
    "cell",
    [
        two_phase_cell(1e6),
        two_phase_cell(1e-6),
        Layers([20e-9, 95e-9, 20e-9], [1.3e8, 2.07e8, 1.3e8], [7.7e-9, 4.8e-9, 7.7e-9]),
        Layers([0.01, 0.02], [5900, 1480], [4.6e7, 1.5e6]),
    ],
)
def test_any_units_and_contrast(cell):
    for edge in band_edges(cell, 2):
        stack = graded(cell, edge, 0.005, np.linspace(-1, 1, 301) ** 2)
        omega, envelope = trapped_mode(*stack, edge)
        assert_solves(stack, edge, omega)
        assert (nodes(envelope), envelope.argmax()) == (0, 150)


@pytest.mark.parametrize("edge", EDGES[:2])
def test_none_without_a_well(edge):
    x = np.linspace(-1, 1, 101)
    for g in (0 * x, -(x**2), x, np.zeros(1)):
        assert trapped_mode(*graded(CELL, edge, 0.02, g), edge) is None


def test_none_when_the_fundamental_has_crossed_the_gap():
    stack = graded(CELL, EDGES[1], 0.4, np.linspace(-1, 1, 101) ** 2)
    assert trapped_mode(*stack, EDGES[1]) is None
    overtone, _ = trapped_mode(*stack, EDGES[1], order=15)
    assert_solves(stack, EDGES[1], overtone)
    lower, upper = gap_limits(CELL, EDGES[1])
    assert lower < overtone * stack[1][0] < upper


def test_reference_defect_modes(reference):
    for row in reference("defect_mode").itertuples():
        edge = min(EDGES, key=lambda edge: abs(edge.omega0 - row.omega0))
        mode = defect_mode(2, edge, row.epsilon)
        assert mode.omega_squared == pytest.approx(row.omega_squared_full_wave, abs=5e-10)
        assert mode.error < 1e-11
        # The tallest crest is the amplitude of the sinusoid through the samples on its two sides.
        assert mode.u.max() <= mode.crest_height.max() == 1
        after = np.searchsorted(mode.xi, mode.crest_xi[mode.crest_height.argmax()])
        (x0, x1), (u0, u1) = mode.xi[after - 1 : after + 1], mode.u[after - 1 : after + 1]
        middle = (x0 + x1) / 2
        slowness = (2 if middle % 2 < 1 else 1) * (
            1 - (row.epsilon * np.tanh(row.epsilon * middle)) ** 2
        )
        angle = np.sqrt(mode.omega_squared) * slowness * (x1 - x0)
        amplitude = np.sqrt(u0**2 + u1**2 - 2 * u0 * u1 * np.cos(angle)) / np.sin(angle)
        assert amplitude == pytest.approx(1, abs=1e-6)
        assert abs(mode.xi[mode.u.argmax()]) < 3


@pytest.mark.parametrize(("contrast", "gap"), [(0.2, 1), (5, 3), (1e6, 1)])
def test_homogenised_error_is_of_fourth_order(contrast, gap):
    edge = band_edges(two_phase_cell(contrast), gap)[-1]
    power = (np.sqrt(1 + 4 * edge.alpha / edge.T) - 1) / 2
    errors = [
        defect_mode(contrast, edge, eps).omega_squared - edge.omega0**2 - eps**2 * edge.T * power
        for eps in (0.06, 0.03)
    ]
    assert errors[0] / errors[1] == pytest.approx(16, rel=0.05)


def test_defect_mode_can_leak_across_a_narrow_gap():
    assert defect_mode(1.05, band_edges(two_phase_cell(1.05), 3)[-1], 0.4) is None


def test_a_closed_gap_has_no_defect_mode():
    with pytest.raises(InputError, match="closed"):
        defect_mode(2, EDGES[4], 0.1)


@pytest.mark.parametrize(("contrast", "gap", "eps"), [(2, 2, 0.4), (0.3, 3, 0.3)])
def test_defect_mode_against_runge_kutta(contrast, gap, eps):
    mode = defect_mode(contrast, band_edges(two_phase_cell(contrast), gap)[-1], eps)

    def shoot(omega, faces):
        """From far out, any start turns into the wave that decays outwards."""
        state = [1, 0.3]
        for start, end in pairwise(faces):
            k = omega * (contrast if min(start, end) % 2 == 0 else 1)

            def slope(xi, y, k=k):
                return y[1], -((k * (1 - (eps * np.tanh(eps * xi)) ** 2)) ** 2) * y[0]

            state = solve_ivp(slope, (start, end), state, "DOP853", rtol=1e-12, atol=1e-12).y[:, -1]
        return state / np.hypot(*state)

    below, above = (
        np.linalg.det([shoot(omega, range(-61, 1)), shoot(omega, range(61, -1, -1))])
        for omega in np.sqrt(mode.omega_squared * np.array([1 - 2e-11, 1 + 2e-11]))
    )
    assert below * above < 0


@given(st.integers(0, 10**6), st.integers(0, 2))
def test_nodes_count_the_order_in_any_well(seed, order):
    random = np.random.default_rng(seed)
    cell = Layers(*random.uniform(1, 4, (3, random.integers(2, 5))))
    edge = band_edges(cell, 2)[random.integers(4)]
    lower, upper = gap_limits(cell, edge)
    g = np.interp(np.linspace(0, 5, 1500), range(6), [1, *random.uniform(0, 0.9, 4), 0.95])
    stack = graded(cell, edge, min(0.02, 0.2 * (upper / lower - 1)), g)
    mode = trapped_mode(*stack, edge, order)
    assume(mode is not None)  # Hypothesis fails the test if too few wells hold the mode
    omega, envelope = mode
    assert_solves(stack, edge, omega)
    signs = np.sign(envelope[envelope != 0])
    assert np.count_nonzero(np.diff(signs)) == order
