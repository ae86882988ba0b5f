"""Rows on real systems, findings of ours, and three that the paper quotes from others.

The paper's own statements are judged inside its premise: slow grading and no loss.
"""

import numpy as np
import pandas as pd

from gradedmeta._replication import agreement
from gradedmeta._replication.claims.claim import Claim, Finding, graded
from gradedmeta._replication.claims.readings import Evidence, needs, some
from gradedmeta._replication.formats import count, fixed, listed, number, percent, quoted, short


def _slow(results: Evidence, cases: pd.DataFrame) -> pd.DataFrame:
    """The lossless cases with slow grading, in terms that no warning's threshold moves."""
    limit = 0.1 * results.haste
    is_slow = (cases["cells_wide"] >= 1 / limit) & (cases["shift_share"] <= limit)
    return cases[is_slow & (cases["at_end"] <= limit) & ~cases["lossy"]]


def slow_resonators(results: Evidence) -> pd.DataFrame:
    """The maps' slow cases with resonators. `good` marks a width that the model has to 10 %."""
    cases = _slow(results, results.whole("trust_map", "trust map"))
    cases = some(cases[cases["resonant"]], "slowly graded resonators without loss")
    return cases.assign(good=agreement.width_errors(cases) <= 0.1)


def slow_winners(results: Evidence) -> pd.DataFrame:
    """The maps' slow points. `good` marks those where the model's winner is as good as the best."""
    points = _slow(results, agreement.winners(results.whole("trust_map", "trust map")))
    return points.assign(good=points["share"] >= agreement.NEAR_THE_BEST)


def worst_share(results: Evidence, family: str) -> pd.Series:
    """At each T/alpha in the paper's range, the worst loc of the seven as a share of the best."""
    loc = results.loc(family)
    return loc.min(axis=1) / loc.max(axis=1)


def _maps(cases: pd.DataFrame) -> str:
    """The maps that the cases come from, as a phrase."""
    names = cases["name"].unique()
    if len(names) == 1:
        return f"all of one material (the map {quoted(names)})"
    kinds = cases["kind"].nunique()
    return f"of {kinds} kind{'s' * (kinds > 1)} of material (the maps {quoted(names)})"


@Claim(
    "2",
    "The model covers locally resonant media.",
    "Width within 10 % in 90 % of slow, lossless cases; partly in half.",
    changed="it also took in fast, lossy devices, which are now a finding of ours.",
)
def resonant_media(results: Evidence) -> Finding:
    cases = slow_resonators(results)
    good = cases["good"]
    evidence = f"The width is within 10\u00a0% in {count(good)} slow, lossless cases"
    return graded(good.mean() >= 0.9, good.mean() >= 0.5), f"{evidence}, {_maps(cases)}."


@Claim(
    "5",
    "Its conclusions on ramps should hold for a broad range of systems.",
    "The model's best ramp is within 2 % of the best at 90 % of each lossless map's slow points; "
    "partly, of one map's.",
    scope="hedged",
    changed="it also counted wells, and at first fast, lossy devices.",
    caveat="So few materials cannot show a broad range.",
)
def broad_range(results: Evidence) -> Finding:
    points = slow_winners(results).query("family == 'monotonic'")
    kinds, good = points["kind"].nunique(), points["good"]
    needs(kinds >= 2, "The config maps slow ramps for fewer than two kinds of material.")
    by_map = good.groupby(points["name"]).mean() >= 0.9
    evidence = f"The model's winner is within 2\u00a0% of the best at {count(good)} slow, lossless"
    return graded(by_map.all(), by_map.any()), f"{evidence} points, {_maps(points)}."


@Claim(
    "6",
    "The choice of gradient matters little.",
    "In the model, the worst of the seven reaches 75 % of the best loc at 90 % of points, in both "
    "families; partly, in one.",
    scope="hedged",
    changed="it was judged on fast, lossy devices, which are now a finding of ours.",
)
def choice_matters_little(results: Evidence) -> Finding:
    holds, spans = [], []
    for family in ("symmetric", "monotonic"):
        share = worst_share(results, family)
        holds.append((share >= 0.75).mean() >= 0.9)
        spans.append(f"{percent(share.min(), 0)} to {percent(share.max(), 0)} ({family})")
    return graded(all(holds), any(holds)), f"The worst reaches {' and '.join(spans)}."


@Claim(
    "6",
    "Optimisation is likely to meet many local optima.",
    "Converged starts end on three values 0.1 % apart in half the full-wave problems; partly, if "
    "on two in any problem.",
    scope="hedged",
    is_foreseen=True,
    caveat="The paper forecasts this for any objective; the problems are ours.",
)
def local_optima(results: Evidence) -> Finding:
    wave = agreement.distinct_optima(results["device_starts"])
    model = agreement.distinct_optima(results["design_starts"])
    enough = some(wave[wave["converged"] >= 3], "full-wave design with three converged starts")
    many = enough["optima"] >= 3
    evidence = " ".join(
        f"{label}: {problems['converged'].sum()} of {problems['starts'].sum()} starts converged; "
        f"{(problems['optima'] >= 3).sum()} of {(problems['converged'] >= 3).sum()} problems have "
        f"three optima or more, and the most is {problems['optima'].max()}."
        for label, problems in {"Full wave": wave, "Model": model}.items()
        if len(problems)
    )
    return graded(many.mean() >= 0.5, max([*wave["optima"], *model["optima"]]) >= 2), evidence


@Claim(
    "4.1",
    "Ours: do trigonometric and linear still win beyond the paper's range?",
    "To the end of our sweep.",
    scope="ours",
    split_from="the paper's claim",
)
def winners_beyond_range(results: Evidence) -> Finding:
    winner = results.loc("symmetric", whole=True).idxmax(axis=1)
    end = winner.index[-1]
    needs(end > results.t_max, f"The sweep does not pass T/α = {short(results.t_max)}.")
    theirs = winner.isin(["trigonometric", "linear"])
    evidence = f"At T/α = {short(end)} the winner is {listed([winner.iloc[-1]])}."
    if theirs.any() and not theirs.iloc[-1]:
        evidence = f"Only up to T/α ≈ {number(theirs[theirs].index[-1], 1)}. {evidence}"
    return graded(theirs.iloc[-1]), evidence


@Claim(
    "2",
    "Ours: does the model give the width in our resonant devices, whatever their loss and grading?",
    "Within 10 % in each device's median case.",
    scope="ours",
    split_from="the paper's claim",
)
def resonant_devices(results: Evidence) -> Finding:
    built = results.whole("device_measures", "device").query("measure == 'loc'")
    built = built[built["resonant"]].dropna(subset="model_loc")
    built = some(built, "resonant device with a prediction").rename(columns={"value": "loc"})
    good, sentences = [], []
    for name, errors in agreement.width_errors(built).groupby(built["name"], sort=False):
        median = errors.median()
        good.append(median <= 0.1)
        sentences.append(
            f"In “{name}” the median error is {percent(median, 0)}."
            if np.isfinite(median)
            else f"In “{name}”, {count(np.isinf(errors))} gradients have no width."
        )
    return graded(all(good), any(good)), " ".join(sentences)


def _rankings(results: Evidence) -> pd.DataFrame:
    """The standings of the seven gradients in each device, by enhancement and absorption."""
    built = agreement.standings(results.whole("device_measures", "device"))
    return some(built[built["measure"].isin(agreement.OF_THE_HOST)], "device with a band average")


@Claim(
    "5",
    "Ours: is the model's narrowest gradient also the best for enhancement or absorption?",
    "Within 2 % of the best in every device.",
    scope="ours",
    split_from="the paper's claim",
    caveat="The model predicts neither measure.",
)
def winner_in_devices(results: Evidence) -> Finding:
    built = some(_rankings(results).dropna(subset="winner_share"), "device with a prediction")
    good = built["winner_share"] >= 0.98
    low = percent(built["winner_share"].min(), 0)
    evidence = f"In {count(good)} rankings; it falls as low as {low} of the best."
    return graded(good.all(), good.mean() >= 0.5), evidence


@Claim(
    "6",
    "Ours: does the choice of gradient matter little for enhancement or absorption?",
    "The worst of the seven reaches 75 % of the best in every device.",
    scope="ours",
    split_from="the paper's claim",
)
def choice_in_devices(results: Evidence) -> Finding:
    built = _rankings(results)
    close = built["worst_share"] >= 0.75
    low, high = (percent(built["worst_share"].agg(end), 0) for end in ("min", "max"))
    evidence = f"In {count(close)} rankings. The worst reaches from {low} to {high}."
    return graded(close.all(), close.mean() >= 0.5), evidence


def _beats(
    results: Evidence, kind: str, pairs: list[tuple[str, str]], measures: list[str]
) -> Finding:
    """Whether the first of each pair is the better by each measure, in each device of a kind."""
    names = list(dict.fromkeys(name for pair in pairs for name in pair))
    rows = results.whole("device_measures", "device", names).query("family == 'monotonic'")
    rows = rows[(rows["kind"] == kind) & rows["measure"].isin(measures)]
    values = rows.pivot(index=["measure", "name"], columns="gradient", values="value").dropna()
    some(values, f"monotonic {kind} with a band average")
    wins, phrases = list[bool](), []
    for ours, theirs in pairs:
        gains = values[ours] / values[theirs]
        wins += list(gains > 1)
        by_measure = gains.map(fixed(2)).groupby("measure")
        each = [f"{', '.join(ratios)} by {measure}" for measure, ratios in by_measure]
        phrases.append(f"{listed([ours])} over {listed([theirs])}, {', '.join(each)}")
    evidence = f"In our {kind}, not theirs: {'; '.join(phrases)}."
    if rows["brightest_cell"].max() == 1:
        evidence += " The brightest cell is always the first."
    return graded(all(wins), any(wins)), evidence


@Claim(
    "1",
    "Quoted from others: in a sonic crystal an exponential chirp beats a linear one.",
    "Both exponentials have the larger enhancement.",
    scope="quoted",
    is_foreseen=True,
)
def exponential_chirp(results: Evidence) -> Finding:
    pairs = [("convex_exponential", "linear"), ("concave_exponential", "linear")]
    return _beats(results, "crystal", pairs, ["enhancement"])


@Claim(
    "1",
    "Quoted from others: on a beam with resonators the cube root beats linear and cubic.",
    "It beats both by enhancement, in the beam, and by focus and resolution, in the resonators.",
    scope="quoted",
    changed="it went by enhancement alone.",
)
def beam_cube_root(results: Evidence) -> Finding:
    pairs = [("cube_root", "linear"), ("cube_root", "cubic")]
    return _beats(results, "beam", pairs, ["enhancement", "focus", "resolution"])


@Claim(
    "1",
    "Quoted from others: an optimised rainbow absorber has nearly linear tunings.",
    "In each of our panels no tuning is further from the best straight line than 10 % of their "
    "range; in part, if that line has R² ≥ 0.9.",
    scope="quoted",
    is_foreseen=True,
    caveat="Our search sets out from smooth shapes, which may favour a line.",
)
def linear_tunings(results: Evidence) -> Finding:
    panels = some(results["panel_summaries"], "panel").dropna(subset="off_line")
    some(panels, "panel with three different tunings")
    evidence = " ".join(
        f"In our panel “{row['name']}”, not theirs, the furthest is {percent(row['off_line'], 0)} "
        f"off, and R² is {fixed(2)(row['r_squared'])}."
        for row in panels.to_dict("records")
    )
    return graded((panels["off_line"] <= 0.1).all(), (panels["r_squared"] >= 0.9).all()), evidence
