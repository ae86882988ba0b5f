"""Verdicts come from the results: alter those, and each verdict moves."""

import numpy as np
import pandas as pd
import pytest

from gradedmeta._files.frames import read_frames
from gradedmeta._replication.claims.verdicts import CLAIMS, judge

RANGE = {"t_min": 1e-3, "t_max": 0.2}
PAPERS_ORDER = {
    "cube_root": 7, "cubic": 6, "concave_exponential": 5, "quadratic": 4, "convex_exponential": 3,
    "trigonometric": 2, "linear": 1,
}  # fmt: skip


def scaled(name, factor):
    return lambda d: d["loc"] * np.where(d.gradient == name, factor, 1)


def ordered(d):
    return d.gradient.map(PAPERS_ORDER).fillna(1)


def above(*names):
    return lambda d: np.where(d.gradient.isin(names), 2.0, 1.0)


# For each claim: a table, a column, its new values, and the verdict that must follow.
ALTERED = {
    "gap_rises": ("cylinder_gap", "separation", lambda d: -d.separation, "not reproduced"),
    "frequency_confined": ("cylinder_arrays", "travels", True, "not reproduced"),
    "frequency_order": ("full_wave", "order", 2.0, "not reproduced"),
    "envelope_small_epsilon": ("full_wave", "envelope_misfit", 0.02, "not reproduced"),
    "envelope_large_epsilon": ("full_wave", "envelope_misfit", 0.06, "not reproduced"),
    "planar_t": ("cells_2d", "T", lambda d: 1.001 * d["T"], "not reproduced"),
    "planar_alpha": ("cells_2d", "alpha_printed", lambda d: d.alpha, "reproduced"),
    "layered_t": ("coefficients", "value", lambda d: -d.value, "not reproduced"),
    "cutoff_wavenumbers": ("bands", "kappa", lambda d: 2 * d.kappa, "reproduced"),
    "sign_of_t": ("edges", "T", lambda d: -d["T"], "reproduced"),
    "t_singular": ("contrast_scan", "T", lambda d: d["T"] ** 0.1, "not reproduced"),
    "t_small": ("contrast_scan", "T", lambda d: d["T"] + 1, "not reproduced"),
    "three_regimes": ("symmetric", "loc", scaled("cubic", 9), "not reproduced"),
    "large_t_winners": ("symmetric", "loc", scaled("linear", 9), "reproduced"),
    "straight_lines": ("symmetric", "loc", lambda d: np.exp(3 * d["loc"]), "not reproduced"),
    "quarter_law": ("symmetric", "loc", lambda d: d["loc"] ** 1.001, "not reproduced"),
    "quadratic_form": ("printed_forms", "printed", 1.0, "corrected"),
    "sech_form": ("printed_forms", "printed", lambda d: d.reference, "reproduced"),
    "bessel_form": ("printed_forms", "corrected", 1.0, "not reproduced"),
    "bessel_order": ("printed_forms", "printed", lambda d: d.reference, "reproduced"),
    "order": ("slopes", "loc", ordered, "reproduced"),
    "stable_order": ("monotonic", "loc", ordered, "reproduced"),
    "smaller_differences": ("monotonic", "loc", lambda d: d["loc"] ** 0.01, "reproduced"),
    "exponentials_beat_linear": ("periodic", "loc", scaled("linear", 2), "partly"),
    "cube_root_beats_linear": ("periodic", "loc", scaled("linear", 2), "partly"),
    "airy_form": ("printed_forms", "reference", 1.0, "not reproduced"),
    "approximations": ("approximations", "wkb", 0.0, "partly"),
    "third_law": ("monotonic", "loc", lambda d: d["loc"] ** 0.75, "not reproduced"),
    "five_convex": ("gradients", "monotonic_curvature", "convex", "reproduced"),
    "r_squared": ("slopes", "loc", lambda d: d.slope**0.3, "not reproduced"),
    "other_parameters": ("slopes", "loc", lambda d: d.slope**0.3, "reproduced"),
    "concave_outliers": ("slopes", "loc", scaled("concave_exponential", 2), "reproduced"),
    "resonant_media": ("device_measures", "value", lambda d: d.model_loc, "reproduced"),
    "broad_range": ("device_measures", "value", lambda d: d.model_loc, "reproduced"),
    "choice_matters_little": ("device_measures", "value", above("cubic"), "not reproduced"),
    "local_optima": ("device_starts", "value", 1.0, "not reproduced"),
    "exponential_chirp": ("device_measures", "value", above("linear"), "not reproduced"),
    "beam_cube_root": ("device_measures", "value", above("linear", "cubic"), "not reproduced"),
}
OF_DEVICES = list(ALTERED)[-6:]


@pytest.fixture(scope="module")
def results(built):
    return {
        path.stem: read_frames(path)
        for folder in ("validation", "data", "tables")
        for path in built.results.glob(f"{folder}/*.csv")
    }


def verdicts(results):
    return {row["id"]: row["verdict"] for row in judge(results, RANGE)}


@pytest.mark.parametrize("claim", CLAIMS)
def test_altered_results_change_the_verdict(results, claim):
    name, column, values, expected = ALTERED[claim]
    altered = results | {name: results[name].assign(**{column: values})}
    assert verdicts(results)[claim] not in (expected, "not tested")
    assert verdicts(altered)[claim] == expected


def test_an_absent_gradient_is_not_tested(results):
    views = ("symmetric", "monotonic", "periodic")
    found = verdicts(results | {v: results[v].query("gradient != 'cube_root'") for v in views})
    assert found["three_regimes"] == found["cube_root_beats_linear"] == "not tested"
    assert found["quarter_law"] == "reproduced"


def test_claims_on_devices_need_devices(results):
    empty = dict.fromkeys(["device_measures", "device_starts", "design_starts"], pd.DataFrame())
    found = verdicts(results | empty)
    assert {found[claim] for claim in OF_DEVICES} == {"not tested"}
    found = verdicts(results | {"trust_map": pd.DataFrame()})
    assert [claim for claim in OF_DEVICES if found[claim] == "not tested"] == OF_DEVICES[:2]


@pytest.mark.parametrize(
    ("kept", "untested"),
    [
        ("family == 'symmetric'", {"resonant_media", "exponential_chirp", "beam_cube_root"}),
        ("kind != 'crystal'", {"exponential_chirp"}),
        ("gradient != 'linear'", set(OF_DEVICES) - {"local_optima"}),
    ],
)
def test_each_claim_needs_its_own_devices(results, kept, untested):
    found = verdicts(results | {"device_measures": results["device_measures"].query(kept)})
    assert {claim for claim in OF_DEVICES if found[claim] == "not tested"} == untested


def test_a_model_that_fails_slow_grading_too_is_not_reproduced(results):
    cases, built = results["trust_map"], results["device_measures"]
    backwards = {
        "trust_map": cases.assign(loc=1 / cases.model_loc),
        "device_measures": built.assign(value=1 / built.model_loc),
    }
    found = verdicts(results | backwards)
    assert found["resonant_media"] == found["broad_range"] == "not reproduced"


def test_searches_that_stopped_early_are_no_optima(results):
    starts = results["device_starts"].assign(value=lambda d: 1.0 + d.index, ending="stopped early")
    assert verdicts(results | {"device_starts": starts})["local_optima"] == "not tested"


def test_an_order_that_holds_at_one_point_is_counted_among_the_points(results):
    slopes, periodic = results["slopes"], results["periodic"]
    assert not np.isclose(periodic.t_over_alpha, 0.2).any()
    only_there = {
        "slopes": slopes.assign(loc=ordered(slopes).where(slopes.t_over_alpha == 0.2, 1)),
        "periodic": periodic.assign(loc=1.0),
    }
    evidence = {row["id"]: row["evidence"] for row in judge(results | only_there, RANGE)}
    assert "1 of 13 points (only at T/α = 0.2) in the periodic view" in evidence["stable_order"]
