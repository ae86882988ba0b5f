"""Claims about real systems, which the paper makes or quotes and does not solve."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from gradedmeta._gradients.builtin import BUILTIN
from gradedmeta._replication.agreement import (
    distinct_optima,
    standings,
    width_errors,
    winners,
)
from gradedmeta._replication.claims.claim import Evidence, Finding, NotTestedError, claim, graded
from gradedmeta._replication.formats import fixed, listed, percent

_RESONANT = ("duct", "beam")
# Slow grading, in terms that do not move with the thresholds of any warning.
_SLOW = "cells_wide >= 10 and shift_share <= 0.1 and at_end <= 0.1"


def _of(results: Evidence, table: str, what: str, names: Collection[str] = BUILTIN) -> pd.DataFrame:
    if results[table].empty:
        raise NotTestedError(f"The config has no {what}.")
    results.require(table, names)
    rows = results[table][results[table]["gradient"].isin(names)]
    whole = rows[rows.groupby("name")["gradient"].transform("nunique") == len(names)]
    return _some(whole, f"{what} with {listed(names)}")


def _some(rows: pd.DataFrame, what: str) -> pd.DataFrame:
    if rows.empty:
        raise NotTestedError(f"The config has no {what}.")
    return rows


def _count(holds: pd.Series) -> str:
    return f"{holds.sum()} of {holds.size}"


@claim(
    "2",
    "The model covers locally resonant media.",
    "Width within 10 % in 90 % of slow, lossless cases, and in each resonant device's median case; "
    "partly, if one.",
)
def resonant_media(results: Evidence) -> Finding:
    cases = _of(results, "trust_map", "trust map").query(f"{_SLOW} and not lossy")
    cases = _some(cases[cases["kind"].isin(_RESONANT)], "slowly graded resonators without loss")
    built = _of(results, "device_measures", "device").query("measure == 'loc'")
    built = built[built["kind"].isin(_RESONANT)].dropna(subset="model_loc")
    built = _some(built, "resonant device with a prediction").rename(columns={"value": "loc"})
    slow = width_errors(cases) <= 0.1
    medians = width_errors(built).groupby(built["name"], sort=False).median()
    each = " ".join(
        f"In the device “{name}” the median error is {percent(off, 0)}."
        if np.isfinite(off)
        else f"In the device “{name}” at least half of the gradients have no width."
        for name, off in medians.items()
    )
    holds = slow.mean() >= 0.9, (medians <= 0.1).all()
    return graded(all(holds), any(holds)), (
        f"The width is within 10\u00a0% in {_count(slow)} slow, lossless cases. {each}"
    )


@claim(
    "5",
    "The conclusions hold for a broad range of systems.",
    "The model's winner is within 2 % of the best at 90 % of each lossless map's slow points, and "
    "on every device by every measure; partly, if one.",
)
def broad_range(results: Evidence) -> Finding:
    points = winners(_of(results, "trust_map", "trust map")).query(f"{_SLOW} and not lossy")
    if points["kind"].nunique() < 2:
        raise NotTestedError("The config maps slow grading for fewer than two kinds of material.")
    built = standings(_of(results, "device_measures", "device")).dropna(subset="winner_share")
    slow = points["share"] >= 0.98
    real = _some(built, "device with a prediction")["winner_share"] >= 0.98
    holds = (slow.groupby(points["name"]).mean() >= 0.9).all(), real.all()
    return graded(all(holds), any(holds)), (
        f"The model's winner is within 2\u00a0% of the best at {_count(slow)} slow, lossless "
        f"points, and in {_count(real)} rankings of devices, where it falls as low as "
        f"{percent(built['winner_share'].min(), 0)} of the best."
    )


@claim(
    "6",
    "The choice of gradient matters little.",
    "The worst of the seven reaches 75 % of the best on every device by every measure; partly, if "
    "in half.",
)
def choice_matters_little(results: Evidence) -> Finding:
    built = _some(standings(_of(results, "device_measures", "device")), "device with a measure")
    close = built["worst_share"] >= 0.75
    low, high = (percent(built["worst_share"].agg(end), 0) for end in ("min", "max"))
    evidence = f"In {_count(close)} rankings. The worst reaches from {low} to {high}."
    return graded(close.all(), close.mean() >= 0.5), evidence


@claim(
    "6",
    "Optimisation meets many local optima.",
    "Converged starts end on three values 0.1 % apart in half the full-wave problems; partly, if "
    "on two in any problem.",
)
def local_optima(results: Evidence) -> Finding:
    wave, model = (distinct_optima(results[name]) for name in ("device_starts", "design_starts"))
    enough = _some(wave[wave["converged"] >= 3], "full-wave design with three converged starts")
    many = enough["optima"] >= 3
    evidence = " ".join(
        f"{label}: {problems['converged'].sum()} of {problems['starts'].sum()} starts converged; "
        f"{(problems['optima'] >= 3).sum()} of {(problems['converged'] >= 3).sum()} problems have "
        f"three optima or more, and the most is {problems['optima'].max()}."
        for label, problems in {"Full wave": wave, "Model": model}.items()
        if len(problems)
    )
    return graded(many.mean() >= 0.5, max([*wave["optima"], *model["optima"]]) >= 2), evidence


def _beats(results: Evidence, kind: str, pairs: list[tuple[str, str]]) -> Finding:
    """Whether the first of each pair has the larger enhancement, in each device of a kind."""
    names = list(dict.fromkeys(name for pair in pairs for name in pair))
    rows = _of(results, "device_measures", "device", names)
    rows = rows[rows["kind"] == kind].query("family == 'monotonic' and measure == 'enhancement'")
    values = rows.pivot(index="name", columns="gradient", values="value").dropna()
    _some(values, f"monotonic {kind} with a value of enhancement")
    gains = pd.DataFrame({pair: values[pair[0]] / values[pair[1]] for pair in pairs})
    each = "; ".join(
        f"{listed([ours])} over {listed([theirs])}, {', '.join(map(fixed(2), gains[ours, theirs]))}"
        for ours, theirs in pairs
    )
    caveat = " But the brightest cell is always the first." * int(
        (rows["brightest_cell"] == 1).all()
    )
    verdict = graded((gains > 1).all(axis=None), (gains > 1).any(axis=None))
    return verdict, f"Ratios of enhancement in our {kind}, not theirs: {each}.{caveat}"


@claim(
    "1",
    "Quoted from others: in a sonic crystal an exponential chirp beats a linear one.",
    "Both exponentials have the larger enhancement; partly, if one.",
)
def exponential_chirp(results: Evidence) -> Finding:
    pairs = [("convex_exponential", "linear"), ("concave_exponential", "linear")]
    return _beats(results, "crystal", pairs)


@claim(
    "1",
    "Quoted from others: on a beam with resonators the cube root beats linear and cubic.",
    "It has a larger enhancement than both; partly, if than one.",
)
def beam_cube_root(results: Evidence) -> Finding:
    return _beats(results, "beam", [("cube_root", "linear"), ("cube_root", "cubic")])
