import numpy as np
import pytest
import tmm

from gradedmeta._base.errors import InputError
from gradedmeta._cells.layered.edges import band_edges
from gradedmeta._cells.layered.layers import Layers, transfer_matrix
from gradedmeta._cells.layered.scattering import scatter
from gradedmeta._cells.layered.stack import Stack, cell_amplitudes, envelope
from gradedmeta._cells.layered.two_phase import two_phase_cell

LIGHT = 299792458.0


@pytest.mark.parametrize("count", [1, 2, 7, 200])
def test_optical_stacks_against_tmm(count):
    random = np.random.default_rng(count)
    index, thickness = random.uniform(1.3, 2.4, count), random.uniform(40e-9, 200e-9, count)
    wavelengths = np.linspace(400e-9, 900e-9, 9)
    layers = Layers(thickness, LIGHT / index, index / LIGHT)
    found = scatter(layers, 2 * np.pi * LIGHT / wavelengths, 1 / LIGHT, 1.5 / LIGHT, range(count))
    for i, wavelength in enumerate(wavelengths):
        peer = tmm.coh_tmm("s", [1, *index, 1.5], [np.inf, *thickness, np.inf], 0, wavelength)
        np.testing.assert_allclose(
            [found.r[i], found.t[i], found.reflectance[i], found.transmittance[i]],
            [peer[name] for name in "rtRT"],
            rtol=1e-9,
        )
        np.testing.assert_allclose(found.states[0, i], peer["vw_list"][1:-1].sum(1), rtol=1e-9)


def test_quarter_wave_mirror_keeps_its_digits_deep_in_the_gap():
    mirror = Stack(Layers([1, 1], [1, 1], [1.05, 1]), np.ones(5000)).layers
    expected = 1 / np.cosh(5000 * np.log(1.05)) ** 2
    assert scatter(mirror, np.pi / 2, 1, 1).transmittance[0] / expected == pytest.approx(1, 1e-10)


@pytest.mark.parametrize("depth", [0, 0.05])
def test_energy_is_conserved_in_100_000_layers(depth):
    stack = Stack(two_phase_cell(2), 1 - depth * np.linspace(-1, 1, 50_000))
    omega = [0.3, 0.841068, 1.0, 1.23096, 1.5, 2.1]
    found = scatter(stack.layers, omega, 1, 2, stack.cell_starts)
    np.testing.assert_allclose(found.reflectance + found.transmittance, 1, rtol=1e-10)
    assert found.transmittance[2] == 0
    assert np.isfinite(found.states).all()


def test_states_follow_the_transfer_matrix_and_carry_one_power():
    layers = Stack(two_phase_cell(3), np.linspace(1, 1.2, 6)).layers
    found = scatter(layers, 0.4, 2, 5, [0, 5, 12])
    u, flux = states = found.states[:, 0]
    np.testing.assert_allclose(transfer_matrix(layers[:5], 0.4) @ states[:, 0], states[:, 1])
    np.testing.assert_allclose(np.imag(u.conj() * flux) / 2, found.transmittance[0])
    np.testing.assert_allclose(u[[0, 2]], [1 + found.r[0], found.t[0]])


def test_a_reflected_wave_has_a_real_envelope():
    stack = Stack(two_phase_cell(2), 1 - 0.02 * np.linspace(-1, 1, 400))
    edge = band_edges(stack.cell, 1)[1]
    omega = edge.omega0 * np.array([1, 1.005])
    states = scatter(stack.layers, omega, 1, 1, stack.cell_starts).states
    real = envelope(stack, edge, omega, states)
    np.testing.assert_allclose(
        abs(real), abs(cell_amplitudes(stack, edge, omega, states)), atol=1e-9
    )
    assert real[0].argmax() < 200 < real[1].argmax()
    assert np.abs(np.diff(real)).max() < 0.4 * real.max()


@pytest.mark.parametrize("arguments", [(np.nan, 1, 1), (1, 0, 1), (1, 1, 1, [3])])
def test_bad_input_is_refused(arguments):
    with pytest.raises(InputError):
        scatter(two_phase_cell(2), *arguments)
