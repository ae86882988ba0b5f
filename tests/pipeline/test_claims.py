"""Verdicts come from the results: alter those, and each verdict moves."""

import numpy as np
import pandas as pd
import pytest

from gradedmeta._base.paths import ROOT
from gradedmeta._files.frames import read_frames
from gradedmeta._replication.claims.readings import GRID_GUESSES, Evidence, other_readings
from gradedmeta._replication.claims.verdicts import CLAIMS, clue_tables, judge, ledger_row
from gradedmeta._replication.config.load import load
from gradedmeta._replication.config.resolve import resolve
from gradedmeta._replication.studies.readings import Guesses, reading_modes

RANGE = {"t_min": 1e-3, "t_max": 0.2}
PAPERS_ORDER = {
    "cube_root": 7, "cubic": 6, "concave_exponential": 5, "quadratic": 4, "convex_exponential": 3,
    "trigonometric": 1, "linear": 1,
}  # fmt: skip


def scaled(name, factor):
    return lambda d: d["loc"] * np.where(d.gradient == name, factor, 1)


def ordered(d):
    return d.gradient.map(PAPERS_ORDER).fillna(1)


def backwards(d):
    return 1 / ordered(d)


def above(*names):
    return lambda d: np.where(d.gradient.isin(names), 2.0, 1.0)


# For each claim: a table, a column, its new values, and what must follow on our own reading.
ALTERED = {
    "gap_rises": ("cylinder_gap", "separation", lambda d: -d.separation, "not reproduced"),
    "frequency_trapped": ("cylinder_arrays", "travels", True, "no"),
    "frequency_confined": ("cylinder_arrays", "travels", True, "no"),
    "frequency_order": ("full_wave", "order", 2.0, "not reproduced"),
    "envelope_small_epsilon": ("full_wave", "envelope_misfit", 0.02, "not reproduced"),
    "envelope_large_epsilon": ("full_wave", "envelope_misfit", 0.06, "not reproduced"),
    "planar_t": ("cells_2d", "T", lambda d: -d["T"], "reproduced"),
    "planar_order": ("full_wave_2d", "order", 2.0, "not reproduced"),
    "planar_alpha": ("cells_2d", "alpha_printed", lambda d: d.alpha, "reproduced"),
    "layered_t": ("coefficients", "value", lambda d: -d.value, "not reproduced"),
    "cutoff_wavenumbers": ("bands", "kappa", lambda d: 2 * d.kappa, "reproduced"),
    "sign_of_t": ("edges", "T", lambda d: -d["T"], "reproduced"),
    "t_singular": ("contrast_scan", "T", lambda d: d["T"] ** 0.1, "not reproduced"),
    "t_small": ("contrast_scan", "T", lambda d: d["T"] + 1, "not reproduced"),
    "three_regimes": ("symmetric", "loc", scaled("cubic", 9), "not reproduced"),
    "linear_ties": ("symmetric", "loc", scaled("linear", 0.9), "not reproduced"),
    "large_t_winners": ("symmetric", "loc", scaled("cubic", 9), "not reproduced"),
    "straight_lines": ("symmetric", "loc", lambda d: np.exp(3 * d["loc"]), "not reproduced"),
    "quarter_law": ("symmetric", "loc", lambda d: d["loc"] ** 1.001, "not reproduced"),
    "quadratic_form": ("printed_forms", "printed", 1.0, "corrected"),
    "sech_form": ("printed_forms", "printed", 1.0, "corrected"),
    "bessel_form": ("printed_forms", "reference", 1.0, "not reproduced"),
    "bessel_order": ("printed_forms", "printed", lambda d: d.reference, "reproduced"),
    "order": ("slopes", "loc", backwards, "not reproduced"),
    "stable_order": ("monotonic", "loc", backwards, "not reproduced"),
    "top_three_level": ("monotonic", "loc", 1.0, "reproduced"),
    "convex_order": ("monotonic", "loc", scaled("quadratic", 2), "not reproduced"),
    "trigonometric_place": ("monotonic", "loc", ordered, "yes"),
    "smaller_differences": ("monotonic", "loc", lambda d: d["loc"] ** 0.01, "reproduced"),
    "exponentials_beat_linear": ("monotonic", "loc", scaled("linear", 2), "not reproduced"),
    "cube_root_beats_linear": ("monotonic", "loc", scaled("linear", 2), "not reproduced"),
    "airy_form": ("printed_forms", "reference", 1.0, "not reproduced"),
    "approximations": ("approximations", "wkb", 0.0, "partly"),
    "linear_third_law": ("monotonic", "loc", lambda d: d["loc"] ** 0.75, "not reproduced"),
    "third_law": ("monotonic", "loc", lambda d: d["loc"] ** 0.75, "not reproduced"),
    "five_convex": ("gradients", "monotonic_curvature", "convex", "yes"),
    "slope_trend": ("slopes", "loc", lambda d: 1 / d.slope, "not reproduced"),
    "r_squared": ("slopes", "loc", lambda d: d.slope**0.3, "not reproduced"),
    "other_parameters": ("slopes", "loc", lambda d: d.slope**0.3, "reproduced"),
    "concave_outliers": ("slopes", "loc", scaled("quadratic", 3), "not reproduced"),
    "resonant_media": ("trust_map", "loc", lambda d: 2 * d.model_loc, "not reproduced"),
    "broad_range": ("trust_map", "loc", lambda d: 1 / d.model_loc, "no"),
    "choice_matters_little": ("symmetric", "loc", 1.0, "yes"),
    "local_optima": ("device_starts", "value", 1.0, "no"),
    "winners_beyond_range": ("symmetric", "loc", scaled("linear", 9), "yes"),
    "resonant_devices": ("device_measures", "value", lambda d: d.model_loc, "yes"),
    "winner_in_devices": ("device_measures", "value", lambda d: d.model_loc, "yes"),
    "choice_in_devices": ("device_measures", "value", above("cubic"), "no"),
    "exponential_chirp": ("device_measures", "value", above("linear"), "no"),
    "beam_cube_root": ("device_measures", "value", above("linear", "cubic"), "no"),
    "linear_tunings": ("panel_summaries", "off_line", 0.0, "yes"),
}
OF_DEVICES = list(ALTERED)[-6:-1]
OUTSIDE_THE_TALLY = [name for name, each in ALTERED.items() if each[-1] in ("yes", "no")]


@pytest.fixture(scope="module")
def results(built):
    tables = {
        path.stem: read_frames(path)
        for folder in ("validation", "data", "tables")
        for path in built.results.glob(f"{folder}/*.csv")
    }
    # So small a panel may come out either way, and a test needs to know which.
    return tables | {"panel_summaries": tables["panel_summaries"].assign(off_line=0.3)}


@pytest.fixture(scope="module")
def ledger(results):
    return {row["id"]: row for row in judge(results, RANGE, [])["table"]}


def row_of(claim, results):
    """The claim's row of the ledger, judged under every reading."""
    ours = Evidence(results, **RANGE)
    return ledger_row(claim, ours, other_readings(ours))


def on_our_reading(results, claims=CLAIMS):
    return {
        name: ledger_row(name, Evidence(results, **RANGE), [])["our_reading"] for name in claims
    }


def untested(results):
    return {name for name, found in on_our_reading(results).items() if found == "not tested"}


@pytest.mark.parametrize("claim", CLAIMS)
def test_altered_results_change_the_verdict(results, claim):
    name, column, values, expected = ALTERED[claim]
    altered = results | {name: results[name].assign(**{column: values})}
    assert on_our_reading(results, [claim])[claim] not in (expected, "not tested")
    row = ledger_row(claim, Evidence(altered, **RANGE), [])
    assert row["our_reading"] == expected
    assert row["verdict"] == ("not judged" if claim in OUTSIDE_THE_TALLY else expected)


@pytest.fixture
def agreeing(results):
    """Results in which every shape, detuning and box gives the paper's order."""
    views = ("monotonic", "periodic", "slopes", "readings")
    return results | {name: results[name].assign(loc=ordered) for name in views}


@pytest.mark.parametrize("claim", ["order", "stable_order"])
def test_a_verdict_is_firm_where_the_readings_agree(ledger, agreeing, claim):
    assert ledger[claim]["verdict"] == "undetermined"
    row = row_of(claim, agreeing)
    assert (row["verdict"], row["depends_on"], row["readings"]) == ("reproduced", None, None)


@pytest.mark.parametrize(
    ("guess", "reading"),
    [
        ("shape convention", "stretched"),
        ("trigonometric shape", "tanh X"),
        ("detuning", "e = 0.3"),
        ("box", "±3.142"),
    ],
)
def test_the_one_guess_that_flips_a_verdict_is_named(agreeing, guess, reading):
    modes = agreeing["readings"]
    modes = modes.assign(loc=modes["loc"].where(modes.reading != reading, backwards(modes)))
    row = row_of("stable_order", agreeing | {"readings": modes})
    assert (row["verdict"], row["our_reading"]) == ("undetermined", "reproduced")
    assert row["depends_on"] == guess and f"({reading})" in row["readings"]


def test_two_guesses_that_flip_a_verdict_only_together_are_named_and_counted(agreeing):
    modes = agreeing["readings"]
    modes = modes.assign(
        loc=modes["loc"].where(modes.reading != "stretched; e = 0.3", backwards(modes))
    )
    row = row_of("stable_order", agreeing | {"readings": modes})
    assert (row["verdict"], row["depends_on"]) == ("undetermined", "shape convention, detuning")
    assert row["share"] == pytest.approx(1 - 1 / (1 + modes.reading.nunique()))


def test_a_claim_has_a_share_if_a_guess_of_the_grid_leaves_it_open(ledger):
    for row in ledger.values():
        guesses = set((row["depends_on"] or "").split(", "))
        assert (row["share"] is not None) == bool(guesses & set(GRID_GUESSES))
        assert row["share"] is None or 0 <= row["share"] < 1


def test_known_guesses_leave_no_claim_open(results):
    settled = resolve(load([ROOT / "config.yaml", ROOT / "examples/configs/settled.yaml"]))
    stated = settled["readings"]
    ours = Guesses("shifted", 0.0, stated["trigonometric"], np.pi, [2, 5], stated["known"])
    modes = pd.DataFrame(reading_modes(members_of(settled), ours, RANGE, [0.2, 0.02], 256))
    tables = results | {"readings": modes, "reading_approximations": pd.DataFrame()}
    found = judge(tables, RANGE, stated["known"])
    ledger = {row["id"]: row for row in found["table"]}
    assert len(found["clues"]) == 1 and all(row["share"] is None for row in ledger.values())
    # The stated shape is convex, and the built-in one is not.
    assert ledger["five_convex"]["our_reading"] == "yes"


def members_of(settings):
    return [each | {"families": ["monotonic"]} for each in settings["gradients"]]


def test_clues_conflict_if_no_reading_meets_both():
    yes, no = "reproduced", "partly"
    verdicts = {"a": [yes, no, no], "b": [no, yes, yes], "c": [no, no, yes], "never": [no] * 3}
    verdicts["firm"] = [yes] * 3
    grid = [Evidence({}, **RANGE, changes={"box": f"±{k}"}) for k in range(3)]
    tables = clue_tables(grid, verdicts)
    found = {(row["clue"], row["other_clue"]) for row in tables["conflicts"]}
    assert found == {("never", None), ("a", "b"), ("a", "c")}
    nearest = tables["clues"][0]
    assert [nearest[key] for key in ("box", "met", "clues", "missed")] == ["±2", 2, 4, "a, never"]


def test_remembered_verdicts_are_those_of_fresh_tests(results):
    others = other_readings(Evidence(results, **RANGE))
    for name in ("stable_order", "order", "five_convex", "large_t_winners", "approximations"):
        for each in others[::7]:
            fresh = Evidence(each.tables, each.t_min, each.t_max, each.haste)
            assert each.recall(CLAIMS[name].finding) == CLAIMS[name].finding(fresh)


def test_a_guess_of_ours_alone_cannot_refute_the_paper(agreeing):
    row = row_of(
        "stable_order", agreeing | {"monotonic": agreeing["monotonic"].assign(loc=backwards)}
    )
    assert (row["verdict"], row["our_reading"]) == ("undetermined", "not reproduced")


def test_a_reading_that_was_not_solved_flips_nothing(agreeing):
    unsolved = {"readings": agreeing["readings"].assign(loc=np.nan)}
    assert row_of("stable_order", agreeing | unsolved)["verdict"] == "reproduced"


@pytest.mark.parametrize(
    ("claim", "guess"),
    [
        ("large_t_winners", "range of T/α"),
        ("top_three_level", "range of T/α"),
        ("linear_ties", None),
        ("approximations", None),
        ("three_regimes", None),
        ("sech_form", None),
        ("bessel_form", None),
    ],
)
def test_what_the_builds_own_verdicts_depend_on(ledger, claim, guess):
    row = ledger[claim]
    assert row["depends_on"] == guess
    assert row["verdict"] == ("undetermined" if guess else "reproduced")


@pytest.mark.parametrize(
    "claim", ["bessel_order", "sign_of_t", "cutoff_wavenumbers", "planar_alpha", "planar_t"]
)
def test_a_real_error_stays_corrected_under_every_reading(ledger, claim):
    assert ledger[claim]["verdict"] == "corrected"


def test_a_claim_that_fails_in_every_range_or_in_a_known_one_is_not_reproduced(results):
    ours = Evidence(results, **RANGE)
    known = ledger_row("top_three_level", ours, other_readings(ours, ["range"]), True)
    apart = {name: results[name].assign(loc=ordered) for name in ("monotonic", "readings")}
    assert (
        known["verdict"]
        == row_of("top_three_level", results | apart)["verdict"]
        == "not reproduced"
    )


def test_wells_do_not_count_towards_the_broad_range_of_ramps(results, ledger):
    cases = results["trust_map"]
    wells = cases.assign(name="wells", family="symmetric", loc=1 / cases.model_loc)
    both = {"trust_map": pd.concat([cases, wells], ignore_index=True)}
    assert row_of("broad_range", results | both) == ledger["broad_range"]


def test_the_limits_of_slow_grading_are_a_guess(results):
    cases = results["trust_map"].assign(cells_wide=50, at_end=0, loc=lambda d: d.model_loc)
    nearly_slow = cases.assign(shift_share=0.15, loc=2 * cases.model_loc, cells=cases.cells + 1)
    both = pd.concat([cases.assign(shift_share=0.01), nearly_slow], ignore_index=True)
    row = row_of("resonant_media", results | {"trust_map": both})
    assert (row["our_reading"], row["depends_on"]) == ("reproduced", "limits of slow grading")


def test_nothing_outside_the_premise_moves_a_verdict(results, ledger):
    cases = results["trust_map"]
    wrong = cases.assign(loc=1 / cases.model_loc)
    outside = [wrong.assign(name="lossy", lossy=True), wrong.assign(name="fast", shift_share=2.5)]
    spoilt = {
        "trust_map": pd.concat([cases, *outside], ignore_index=True),
        "device_measures": results["device_measures"].assign(value=lambda d: d.model_loc**-9),
    }
    for claim in ("resonant_media", "broad_range", "choice_matters_little"):
        assert row_of(claim, results | spoilt) == ledger[claim]


@pytest.mark.parametrize(("behind", "expected"), [(0.009, "reproduced"), (0.011, "partly")])
def test_the_order_allows_ties_of_one_percent(agreeing, behind, expected):
    slopes = agreeing["slopes"]
    loc = slopes["loc"].where(slopes.gradient != "convex_exponential", 1 - behind)
    assert on_our_reading(agreeing | {"slopes": slopes.assign(loc=loc)}, ["order"]) == {
        "order": expected
    }


def test_a_changed_criterion_says_so(ledger):
    row = ledger["stable_order"]
    assert row["criterion_set"] == "changed after its result" and "Changed" in row["note"]


def test_an_absent_gradient_is_not_tested(results):
    views = ("symmetric", "monotonic", "periodic")
    found = untested(results | {v: results[v].query("gradient != 'cube_root'") for v in views})
    assert {"three_regimes", "cube_root_beats_linear"} <= found and "quarter_law" not in found


def test_claims_on_devices_need_devices(results):
    empty = dict.fromkeys(["device_measures", "device_starts", "design_starts"], pd.DataFrame())
    assert untested(results | empty) == {"local_optima", *OF_DEVICES}
    assert untested(results | {"trust_map": pd.DataFrame()}) == {"resonant_media", "broad_range"}


@pytest.mark.parametrize(
    ("kept", "expected"),
    [
        ("family == 'symmetric'", {"resonant_devices", "exponential_chirp", "beam_cube_root"}),
        ("kind != 'crystal'", {"exponential_chirp"}),
        ("gradient != 'linear'", set(OF_DEVICES)),
    ],
)
def test_each_claim_needs_its_own_devices(results, kept, expected):
    assert (
        untested(results | {"device_measures": results["device_measures"].query(kept)}) == expected
    )


def test_searches_that_stopped_early_are_no_optima(results):
    starts = results["device_starts"].assign(value=lambda d: 1.0 + d.index, ending="stopped early")
    assert untested(results | {"device_starts": starts}) == {"local_optima"}
