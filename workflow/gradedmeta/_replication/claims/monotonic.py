"""Claims of section 5: the monotonic gradients. Where it matters, both views are judged."""

from collections.abc import Collection
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from gradedmeta._gradients.builtin import BUILTIN
from gradedmeta._replication.claims.claim import (
    Evidence,
    Finding,
    NotTestedError,
    amended,
    claim,
    graded,
)
from gradedmeta._replication.claims.symmetric import printed_form
from gradedmeta._replication.formats import Format, fixed, listed, percent, short
from gradedmeta._replication.studies.fits import PowerLaw, power_law

_VIEWS = ("monotonic", "periodic")
_TIERS = [
    ["cubic", "cube_root", "concave_exponential"],
    ["quadratic"],
    ["convex_exponential"],
    ["trigonometric", "linear"],
]
_CONCAVE = ["cube_root", "concave_exponential"]
_CONVEX = [name for name in BUILTIN if name not in _CONCAVE]
_PAPER_T = 0.2


def _by_view(values: list[Any], show: Format) -> str:
    return "{} at fixed e, {} in the periodic view".format(*map(show, values))


def _count(holds: pd.Series) -> str:
    return f"{holds.sum()} of {holds.size} points"


def _count_and_place(holds: pd.Series) -> str:
    places = ", ".join(map(short, holds.index[holds]))
    return _count(holds) + (f" (only at T/α = {places})" if 0 < holds.sum() <= 3 else "")


def _modes(
    results: Evidence, view: str, names: Collection[str], t: float = _PAPER_T
) -> pd.DataFrame:
    """Slope and loc by gradient at one T/alpha."""
    results.require(view, names)
    points = results["slopes"]
    points = points[(points["view"] == view) & (points["t_over_alpha"] == t)].set_index("gradient")
    points = points.reindex(list(names))[["slope", "loc"]]
    if points.isna().any(axis=None):
        raise NotTestedError(f"The slope fit has no modes at T/α = {short(t)}.")
    return points


def _tiers_kept(loc: pd.Series) -> int:
    return sum(loc[above].min() > loc[below].max() for above, below in pairwise(_TIERS))


def _all_points(results: Evidence, view: str, names: Collection[str] = BUILTIN) -> pd.DataFrame:
    """loc wherever it was solved in the paper's range, for a sweep may step over T/alpha = 0.2."""
    swept = results.loc(view, names)
    points = results["slopes"][results["slopes"]["view"] == view]
    fitted = points.pivot(index="t_over_alpha", columns="gradient", values="loc")
    fitted = fitted.reindex(columns=swept.columns).dropna().loc[results.t_min : results.t_max]
    is_new = [not np.isclose(swept.index, t, atol=0).any() for t in fitted.index]
    return pd.concat([swept, fitted.loc[is_new]]).sort_index()


def _convex_fit(results: Evidence, view: str, t: float = _PAPER_T) -> PowerLaw:
    points = _modes(results, view, _CONVEX, t)
    if (fit := power_law(points["slope"], points["loc"])).exponent is None:
        raise NotTestedError(f"At T/α = {short(t)} the five do not differ.")
    return fit


@claim(
    "5.1",
    "The order: cubic, cube root and concave exponential; quadratic; convex exponential; "
    "trigonometric and linear.",
    "These four tiers at T/α = 0.2, in both views; partly if in one.",
)
def order(results: Evidence) -> Finding:
    kept = [_tiers_kept(_modes(results, view, BUILTIN)["loc"]) for view in _VIEWS]
    evidence = f"Tier boundaries that hold at T/α = 0.2, of 3: {_by_view(kept, str)}."
    return graded(min(kept) == 3, max(kept) == 3), evidence


@claim(
    "5.1", "That order is stable as T/α changes.", "At 90 % of one view's points; partly at 50 %."
)
def stable_order(results: Evidence) -> Finding:
    tables = [_all_points(results, view) for view in _VIEWS]
    holds = [loc.apply(_tiers_kept, axis=1) == 3 for loc in tables]
    shares = [each.mean() for each in holds]
    orders = " and ".join(str(len(loc.rank(axis=1).drop_duplicates())) for loc in tables)
    evidence = f"It holds at {_by_view(holds, _count_and_place)}; {orders} different orders occur."
    return graded(max(shares) >= 0.9, max(shares) >= 0.5), evidence


@claim(
    "5.1",
    "The gradients differ much less than in the symmetric family.",
    "Best over worst is smaller at 90 % of points; partly at 50 %.",
)
def smaller_differences(results: Evidence) -> Finding:
    ours, theirs = (
        loc.max(axis=1) / loc.min(axis=1) - 1
        for loc in map(results.loc, ("monotonic", "symmetric"))
    )
    share = (ours < theirs).mean()
    evidence = (
        f"Smaller at {percent(share, 0)}; the median spread is {percent(ours.median(), 0)} "
        f"against {percent(theirs.median(), 0)}."
    )
    return graded(share >= 0.9, share >= 0.5), evidence


def _beats_linear(results: Evidence, names: list[str]) -> Finding:
    tables = [_all_points(results, view, ["linear", *names]) for view in _VIEWS]
    holds = [loc[names].min(axis=1) > loc["linear"] for loc in tables]
    shares = [each.mean() for each in holds]
    return graded(min(shares) == 1, max(shares) >= 0.5), f"True at {_by_view(holds, _count)}."


_EVERYWHERE = "At every point of both views; partly at half of one."


@claim("5.1", "Both exponentials beat linear.", _EVERYWHERE)
def exponentials_beat_linear(results: Evidence) -> Finding:
    return _beats_linear(results, ["convex_exponential", "concave_exponential"])


@claim("5.1", "The cube root beats linear.", _EVERYWHERE)
def cube_root_beats_linear(results: Evidence) -> Finding:
    return _beats_linear(results, ["cube_root"])


@claim("5.2", "The linear gradient's mode is Ai.", "Equals the solver's loc to 10⁻⁸.")
def airy_form(results: Evidence) -> Finding:
    results.require("monotonic", ["linear"])
    return printed_form(results, "linear")


@claim("5.2", "Airy holds near the turning point, and WKB away from it.", "Within 5 % of the peak.")
def approximations(results: Evidence) -> Finding:
    samples = results["approximations"]
    if samples.empty:
        raise NotTestedError("The chosen gradient has no finite slope there.")
    t = samples["t_over_alpha"].min()
    samples = samples[samples["t_over_alpha"] == t]
    near = samples["y"].abs() <= 2
    airy = (samples["airy"] - samples["f"])[near].abs().max()
    wkb = (samples["wkb"] - samples["f"])[~near].abs().max()
    evidence = (
        f"At T/α = {short(t)}: {percent(airy)} within two Airy lengths, {percent(wkb)} beyond."
    )
    return graded(max(airy, wkb) <= 0.05, min(airy, wkb) <= 0.05), evidence


@claim("5.2", "For all seven, loc ∝ T/α to the power −1/3.", "Fitted exponents within 10 %.")
def third_law(results: Evidence) -> Finding:
    loc = results.loc("monotonic")
    powers = np.array([power_law(loc.index, loc[name]).exponent or 0.0 for name in loc])
    good = np.abs(3 * powers + 1) <= 0.1
    evidence = f"Exponents from {fixed(3)(powers.min())} to {fixed(3)(powers.max())}."
    return graded(good.all(), good.any()), evidence


@claim("5.2", "Five of the gradients are convex.", "g″ ≥ 0 on the graded interval.")
def five_convex(results: Evidence) -> Finding:
    results.require("monotonic", _CONVEX)
    curvature = results["gradients"].set_index("gradient")["monotonic_curvature"]
    others = [name for name in _CONVEX if curvature[name] not in ("convex", "straight")]
    evidence = f"{5 - len(others)} are" + (f"; {listed(others)} is not." if others else ".")
    return amended(not others, len(others) == 1), evidence


@claim("5.2", "For those five, loc follows g′(X₀) with R² = 0.86.", "To 0.005; partly to 0.1.")
def r_squared(results: Evidence) -> Finding:
    values = [_convex_fit(results, view).r_squared or 0.0 for view in _VIEWS]
    off = min(abs(value - 0.86) for value in values)
    return graded(off <= 0.005, off <= 0.1), f"R² is {_by_view(values, fixed(3))}."


@claim(
    "5.2",
    "The same holds for other parameter values.",
    "R² stays within 0.1 in one view; partly if the trend keeps its sign.",
)
def other_parameters(results: Evidence) -> Finding:
    t = sorted(set(results["slopes"]["t_over_alpha"]))
    if len(t) < 2:
        raise NotTestedError("The slope fit has one T/α only.")
    fits = [pd.DataFrame([_convex_fit(results, view, at) for at in t]) for view in _VIEWS]
    steady = any(np.ptp(each["r_squared"]) <= 0.1 for each in fits)
    spans = [" to ".join(map(fixed(2), each["r_squared"].agg(["min", "max"]))) for each in fits]
    evidence = f"For T/α from {short(t[0])} to {short(t[-1])}, R² is {_by_view(spans, str)}."
    return graded(steady, all((each["exponent"] > 0).all() for each in fits)), evidence


@claim(
    "5.2",
    "The two concave gradients lie off that trend.",
    "Further off than any of the five, in both views; partly if any is.",
)
def concave_outliers(results: Evidence) -> Finding:
    counts = []
    for view in _VIEWS:
        points, fit = _modes(results, view, BUILTIN), _convex_fit(results, view)
        off = np.log(points["loc"] / fit.prefactor / points["slope"] ** fit.exponent).abs()
        counts.append(int((off[_CONCAVE] > off[_CONVEX].max()).sum()))
    return graded(min(counts) == 2, max(counts) > 0), f"Further off: {_by_view(counts, str)}."
