"""Barriers in water waves, against finite elements, Ursell, and their own longer series."""

import re

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

from gradedmeta import Device, InputError, design_device, edges, rank_devices
from gradedmeta._materials.material import read_material
from gradedmeta._waves.scattering import reflect_and_transmit
from materials import EXAMPLES, SYSTEMS, keys

BARRIERS = SYSTEMS / "barriers.yaml"


def random_row(seed):
    random = np.random.default_rng(seed)
    depth = 10 ** random.uniform(0, 2)
    draft, width = depth * 10 ** random.uniform([-1.3, -1.2], [-0.2, 0.3])
    material = {"water": {"depth": depth}, "barrier": {"draft": draft}, "period": width}
    material |= {"substrate": "rigid"} if seed % 3 == 0 else {}
    shares = random.uniform(0.7, 1.3, (3, 2))
    table = {"draft_m": draft * shares[0], "width_m": width * shares[1]}
    table["damping_pa_s_m2"] = seed % 2 * 1e3 * shares[2]
    hertz = np.sqrt(9.81 / (draft + width) * np.array([0.2, 0.9, 2.5])) / (2 * np.pi)
    return Device.from_parts(material, pd.DataFrame(table)), hertz


@pytest.mark.parametrize("seed", range(6))
def test_random_rows_against_finite_elements(seed):
    device, hertz = random_row(seed)
    ours, second = device.spectrum(hertz), device._kind.second_opinion(device._parts, hertz)
    np.testing.assert_allclose(ours["reflectance"], second.reflectance, atol=5e-5)
    np.testing.assert_allclose(ours["transmittance"], second.transmittance, atol=5e-5)


@pytest.mark.parametrize("seed", range(20))
def test_longer_series_change_nothing(seed):
    device, hertz = random_row(seed)
    kind, parts, omega = device._kind, device._parts, 2 * np.pi * hertz
    longer = reflect_and_transmit([kind.chain(omega, parts, 1e-14)])
    np.testing.assert_allclose(kind.powers(omega, parts), longer, atol=1e-9, rtol=0)


def test_one_barrier_meets_ursells_closed_form():
    checks = list(read_material(BARRIERS).kind().closed_forms())
    assert len(checks) == 3 and all(abs(c.value / c.reference - 1) < 3e-7 for c in checks)


def test_the_edges_bound_the_gaps_of_a_long_row_and_curve_as_its_bands_do():
    material = {"water": {"depth": 5}, "barrier": {"draft": 0.5}, "period": 3}
    found, kind = edges(material, 2), read_material(material).kind()
    row = Device.from_parts(material, pd.DataFrame({"barrier": range(60)}))
    ends = found["frequency_hz"].to_numpy()
    passed = row.spectrum((ends[1:] + ends[:-1]) / 2)["transmittance"]
    assert passed[0] < 1e-6 < passed[1] and passed[2] < 1e-6
    for edge in found.itertuples():
        shift = 1e-7 * np.sign(edge.T) * edge.omega0**2
        cosine = kind.bloch_cosine(np.sqrt([edge.omega0**2 + shift]))
        assert shift / (np.arccos(edge.parity * cosine[0]) / 3) ** 2 == pytest.approx(edge.T, 1e-3)
    deeper = edges(material | {"barrier": {"draft": 0.5 * (1 + 1e-6)}}, 2)
    np.testing.assert_allclose(
        (found["omega0"] ** 2 - deeper["omega0"] ** 2) / 1e-6, found["alpha"], 1e-4
    )


def test_the_envelope_model_holds_for_a_long_shallow_grading():
    material = {"water": {"depth": 4}, "barrier": {"draft": 2}, "period": 2}
    size = {"cells": 200, "depth": 0.01, "side": "lower", "gradients": ["linear"]}
    (row,) = rank_devices(
        material, "monotonic", metric="loc", band=(0.1, 0.101), **size
    ).itertuples()
    assert row.loc == pytest.approx(row.model_loc, 0.02)


def test_what_cannot_be_built_is_refused():
    with pytest.raises(InputError, match=r"barrier\.draft: .*reaches the sea bed"):
        read_material(keys(BARRIERS) | {"barrier": {"draft": 20}})
    with pytest.raises(InputError, match=r"turbine\.damping: -1 is out of range"):
        read_material(keys(BARRIERS) | {"turbine": {"damping": -1}})
    with pytest.raises(InputError, match=r"row 2, column draft: .*reaches the sea bed"):
        Device.from_parts(BARRIERS, pd.DataFrame({"draft": [5, 21]}))
    with pytest.raises(InputError, match="reaches the sea bed"):
        Device(
            keys(BARRIERS) | {"barrier": {"draft": 16}}, "monotonic", "linear", cells=4, depth=0.5
        )
    with pytest.raises(InputError, match="only the last row"):
        Device.from_parts(BARRIERS, pd.DataFrame({"closing_ratio": [2, None]}))


def test_a_chamber_that_is_too_narrow_is_solved_with_a_warning():
    with pytest.warns(UserWarning, match="too narrow for the solver"):
        found = Device.from_parts(BARRIERS, pd.DataFrame({"width": ["2 cm"]})).spectrum(0.2)
    assert 0 < found["reflectance"][0] < 1


def test_a_band_may_be_typed_as_it_is_printed():
    device = Device(BARRIERS, "monotonic", "linear", cells=4, depth=0.1)
    assert device.measures(("170 mHz", "300mHz")).equals(device.measures((0.17, 0.3)))


def sloshing(drafts):
    """Equal chambers slosh at nearly one frequency, and that drives no turbine."""
    return Device.from_parts(EXAMPLES / "water_barriers.yaml", pd.DataFrame({"draft_m": drafts}))


def dense_harvest(device, low, high):
    """By Gauss's rule, on fixed panels that crowd about each frequency of sloshing."""
    k = np.arange(1, 4) * np.pi / 4
    sloshes = np.sqrt(9.81 * k * np.tanh(15 * k)) / (2 * np.pi)
    near = sloshes[:, None, None] + np.outer([-1, 1], np.geomspace(1e-8, 0.01, 25))
    stops = np.union1d(np.linspace(low, high, 100), near)
    (nodes, weights), halves = np.polynomial.legendre.leggauss(8), np.diff(stops)[:, None] / 2
    hertz = stops[:-1, None] + halves * (1 + nodes)
    return device.spectrum(hertz.ravel()).absorptance @ (halves * weights).ravel() / (high - low)


def test_resonances_that_share_an_interval_are_parted():
    device = sloshing([3, 4, 5, 6.5])
    found = device.measures((0.05, 0.8))
    assert found.notna().all()
    assert found["harvest"] == pytest.approx(dense_harvest(device, 0.05, 0.8), rel=1e-5)


def test_resonances_that_cannot_be_parted_cost_only_the_enhancement_and_the_remedy_works():
    device = sloshing([4, 10, 10, 10])
    with pytest.warns(UserWarning, match="no enhancement: .* end the band below it") as said:
        found = device.measures((0.05, 0.8))
    assert found["harvest"] == pytest.approx(dense_harvest(device, 0.05, 0.8), rel=1e-5)
    hertz = float(re.search(r"at ([\d.]+) Hz", str(said[0].message))[1])
    assert device.measures((0.05, 0.99 * hertz)).notna().all()


def test_no_start_is_listed_above_the_design():
    vary = {"draft": (1, 10), "damping": (50, 5000)}
    asked = {"cells": 2, "band": (0.14, 0.28), "metric": "harvest", "vary": vary}
    best = design_device(EXAMPLES / "water_barriers.yaml", **asked)
    assert best.starts.value.max() == pytest.approx(best.value, rel=1e-6)


@pytest.mark.parametrize(("depth", "drawn"), [(15, 15), (4000, 40)])
def test_the_water_is_drawn_to_its_bed_or_says_how_deep_it_is(depth, drawn):
    material = {"water": {"depth": depth}, "barrier": {"draft": 10}, "period": 4}
    kind = read_material(material).kind()
    _, water = kind.outlines(kind.parts(8, {}))
    assert water.height == drawn and ("of 4.00 km" in water.label) == (drawn < depth)


@pytest.mark.parametrize("cells", [12, 14])
def test_the_plot_does_not_crop_the_water(cells):
    figure = sloshing([5] * cells).plot(band=(0.14, 0.2)).figure
    figure.draw_without_rendering()
    (sketch,) = (axes for axes in figure.axes if "To scale" in axes.get_title("left"))
    plt.close(figure)
    assert sketch.get_ylim()[0] <= -15 and sketch.get_ylim()[1] >= 0.75
