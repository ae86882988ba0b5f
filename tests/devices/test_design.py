"""The optimiser, and errors in the parts."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

import gradedmeta
from gradedmeta._api.gradings import graded
from gradedmeta._devices.assembly import Assembly
from gradedmeta._devices.averages import Averager
from gradedmeta._devices.monte_carlo import SAMPLES, lead, monte_carlo
from gradedmeta._devices.widths import monotonic_peaks, well_modes
from gradedmeta._gradients.sources import as_profiles
from materials import BEAM, BRAGG, CRYSTAL, DAMPED, DUCT, question

SMALL = {"cells": 4, "depth": 0.2, "side": "lower"}


def test_the_best_duct_and_its_value_as_written():
    size = {"cells": 20, "depth": 0.3, "side": "lower"}
    best = gradedmeta.design_device(DUCT, **size, metric="absorption", band=(350, 650))
    assert best.value == pytest.approx(0.932873, abs=1e-6)
    assert np.all(np.diff(best.profile.g) >= 0) and np.abs(best.profile.g).max() <= 1
    again = gradedmeta.Device(DUCT, "monotonic", best, **size)
    pd.testing.assert_frame_equal(again.parts, best.device.parts, check_exact=True)
    hertz = np.linspace(350, 650, 6001)
    assert np.trapezoid(again.spectrum(hertz).absorptance, hertz) / 300 == pytest.approx(
        best.value, 1e-6
    )


def trial(asked, metric, profiles):
    devices = {each.name: Assembly.of(asked, each) for each in profiles}
    return monte_carlo(devices, [metric], asked.part_error)


@pytest.mark.parametrize("material", [BEAM, DAMPED, CRYSTAL])
def test_a_design_beats_every_named_gradient(material):
    best = gradedmeta.design_device(material, **SMALL, metric="enhancement")
    assert best.value > gradedmeta.rank_devices(material, "monotonic", **SMALL).enhancement.max()


@pytest.mark.parametrize(
    ("material", "family", "metric", "cells"),
    [
        (DUCT, "monotonic", "absorption", 6),
        (DAMPED, "monotonic", "enhancement", 4),
        (BRAGG, "monotonic", "loc", 30),
        (BRAGG, "symmetric", "loc", 16),
    ],
)
def test_small_errors_spread_as_first_order_theory_says(material, family, metric, cells):
    asked = question(material, family, cells=cells, depth=0.1, metric=metric, part_error=1e-4)
    plan, profiles = asked.plan, as_profiles("quadratic", family)
    kind, nominal, margin = plan.kind, asked.parts(*profiles), 0
    count = len(nominal)
    if family == "symmetric":
        (well,) = well_modes(plan, asked.factors(*profiles))
        nominal, margin = well.parts, well.margin * kind.parts_per_cell
    each_in_turn = np.pad(np.eye(count, count + 1), [(margin,), (0,)])
    nudged = nominal.replaced({kind.graded: nominal[kind.graded] * (1 + 1e-6 * each_in_turn)})
    if metric != "loc":
        values = np.array(
            [each.values[metric] for each in Averager.of(kind, asked.band, [metric])(nudged)]
        )
    else:
        is_well = family == "symmetric"
        peaks = well.followed_into(nudged, 1e-10) if is_well else monotonic_peaks(plan, nudged, 0)
        values = plan.half_length / np.array([peak.fwhm for peak in peaks])
    deviation = 1e-4 * np.linalg.norm(values[:-1] - values[-1]) / 1e-6
    built = trial(asked, metric, profiles).values["quadratic"]
    assert built.std() == pytest.approx(deviation, rel=3 / np.sqrt(2 * SAMPLES))
    assert built.mean() == pytest.approx(values[-1], abs=4 * deviation / np.sqrt(SAMPLES))


def test_the_safe_error_is_where_first_order_theory_puts_it():
    asked = question(DUCT, **SMALL, metric="absorption", part_error=1e-4)
    tried = trial(asked, "absorption", as_profiles({"a": "x", "b": "x^1.02"}, "monotonic"))
    leader, rival = sorted(tried.values, key=lambda name: -tried.values[name].mean())
    ours, theirs = tried.values[leader], tried.values[rival]
    expected = (
        1e-4 * (ours.mean() - theirs.mean()) / np.hypot(ours.std(), theirs.std()) / norm.ppf(0.9)
    )
    assert lead(tried, leader, rival).safe_error == pytest.approx(expected, rel=0.15)
    assert lead(tried, rival, leader).safe_error is None


def test_builds_repeat_and_are_drawn_afresh_for_each_gradient():
    twins = {"one": "linear", "other": "linear"}
    first, second = (
        gradedmeta.rank_devices(DUCT, "monotonic", **SMALL, gradients=twins, part_error="1%")
        for _ in range(2)
    )
    pd.testing.assert_frame_equal(first, second, check_exact=True)
    assert first["median"][0] != first["median"][1] and first.win_share.sum() == pytest.approx(1)
    assert abs(first.win_share[0] - 0.5) < 3 * first.win_share_error[0]
    assert (first.percentile_5 < first["median"]).all() and (
        first["median"] < first.percentile_95
    ).all()


def test_a_design_for_errors_is_judged_on_new_builds():
    asked = question(DUCT, **SMALL, metric="absorption", part_error=0.03, optimise=True)
    found = graded(asked, as_profiles(["linear"], "monotonic")).sampled()
    trained = max(start.value for start in found.searches.starts)
    unseen = found.samples.spreads["optimised"].mean
    assert unseen != trained and unseen == pytest.approx(trained, rel=0.05)
    assert unseen < found.ranking.chosen.value("absorption") and found.gain()[1] > 0
