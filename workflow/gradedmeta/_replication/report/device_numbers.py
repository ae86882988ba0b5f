"""The numbers on devices, their designs and their winners."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from gradedmeta._replication.agreement import NEAR_THE_BEST, OF_THE_HOST, PROBLEM, distinct_optima
from gradedmeta._replication.formats import count, fixed, listed, percent, percent_span, span

Results = Mapping[str, pd.DataFrame]
Numbers = Iterator[tuple[str, str]]  # each key with its text
_MIRROR_FRONT = 2  # a design that is uniform behind so few cells, of many, is a plain mirror


def device_numbers(results: Results) -> Numbers:
    """How the searches end, how the model fares in the full wave, and which gradients win."""
    yield from _searches(results)
    if "devices" not in results:
        return
    named = results["device_measures"].query("not is_design")
    yield from _orders(named)
    yield from _quoted(named)
    if len(results["rankings"]):
        yield from _rankings(results["rankings"], named, results["devices"])
    if len(won := results["winners"].dropna(subset="runner_up")):  # so no ties
        yield from _winners(won)
        yield from _crossed(won, named)
    if len(both := won.dropna(subset="ends_runner_up")):
        yield from _ends(both, named)


def _predicted(named: pd.DataFrame) -> pd.DataFrame:
    """The row for loc of the model's winner, in each device that has one."""
    widths = named[named["measure"] == "loc"].dropna(subset="model_loc")
    return widths.loc[widths.groupby("name")["model_loc"].idxmax()]


def _orders(named: pd.DataFrame) -> Numbers:
    """How many pairs of gradients the full wave puts in the model's order, by each measure."""
    pairs = named.merge(named, on=PROBLEM).query("gradient_x < gradient_y")
    product = pairs.eval("(value_x - value_y) * (model_loc_x - model_loc_y)")
    product = product.mask(pairs["is_coarse_x"] | pairs["is_coarse_y"])
    for measure, own in product.groupby(pairs["measure"]):
        if own.notna().any():
            yield f"device_{measure}_pairs", count(own.dropna() > 0)
            yield f"device_{measure}_pairs_left_out", count(own.isna())
    if (lost := _predicted(named)["value"].isna()).any():
        yield "device_winner_widthless", count(lost)
    yield "device_brightest_first", count(named["brightest_cell"].dropna() == 1)


def _quoted(named: pd.DataFrame) -> Numbers:
    """The gradients that others favour, over the linear one, in our first beam and crystal."""
    favourites = {"beam": ["cube_root"], "crystal": ["convex_exponential", "concave_exponential"]}
    for kind, gradients in favourites.items():
        own = named[(named["kind"] == kind) & (named["family"] == "monotonic")]
        own = own[own["name"].isin(own["name"].head(1)) & (own["measure"] != "loc")]
        for measure, rows in own.dropna(subset="value").groupby("measure"):
            values = rows.set_index("gradient")["value"]
            for name in gradients:
                if {name, "linear"} <= set(values.index):
                    yield f"{kind}_{name}_{measure}", fixed(2)(values[name] / values["linear"])


def _rankings(rankings: pd.DataFrame, named: pd.DataFrame, devices: pd.DataFrame) -> Numbers:
    """The designs' gains, and the model's first places beside its warnings and mere chance."""
    if len(released := rankings[rankings["measure"].isin(["loc", *OF_THE_HOST])]):
        yield "device_worst_share", percent(released["worst_share"].min(), 0)
    for measure, rows in rankings.dropna(subset="gain").groupby("measure"):
        yield f"device_{measure}_gain", percent_span(rows["gain"])
    if len(judged := released[released["measure"] != "loc"].dropna(subset="winner_share")):
        is_first, warned = judged["winner_share"] == 1, devices.dropna(subset="warnings")
        yield "device_winner_first", count(is_first)
        yield "device_winner_last", str((judged["winner_share"] == judged["worst_share"]).sum())
        yield "device_rankings_warned", count(judged["name"].isin(warned["name"]))
        # chances[k] is that of k first places, for a gradient drawn at random in each ranking.
        chances = np.ones(1)
        for rivals in judged["name"].map(named.groupby("name")["gradient"].nunique()):
            chances = np.convolve(chances, [1 - 1 / rivals, 1 / rivals])
        yield "device_winner_chance", percent(chances[: is_first.sum() + 1].sum(), 0)


def _searches(results: Results) -> Numbers:
    """How the searches ended, how much of a device its design grades, and how many are mirrors."""
    for of in ("device", "design"):
        if len(problems := distinct_optima(results[f"{of}_starts"])):
            yield f"{of}_converged", f"{problems['converged'].sum()} of {problems['starts'].sum()}"
        for measure, rows in problems[problems["converged"] > 0].groupby("measure"):
            yield f"{of}_{measure}_optima", span(rows["optima"], str)
    if len(starts := results["device_starts"]):
        designs = starts.drop_duplicates(PROBLEM).merge(results["devices"][["name", "cells"]])
        for measure, rows in designs.groupby("measure"):
            front = rows["design_front_cells"]
            yield f"device_{measure}_graded", percent_span(front / rows["cells"])
            is_mirror = (front <= _MIRROR_FRONT) & (front <= rows["cells"] / 4)
            if measure == "enhancement" and is_mirror.any():
                yield "device_enhancement_mirrors", count(is_mirror)


def _winners(won: pd.DataFrame) -> Numbers:
    """How many gradients win, and how many leads survive errors or are too close to call."""
    yield "winner_rankings", str(len(won))
    yield "winner_gradients", listed(won["winner"].unique())
    yield "winner_devices_split", count(won.groupby("name")["winner"].nunique() > 1)
    yield "winner_median_margin", percent(won["margin"].median())
    if len(tried := won.dropna(subset="survives")):
        yield "winner_survives", count(tried["survives"].astype(bool))
        yield "winner_unsettled", str((~tried["is_settled"].astype(bool)).sum())


def _crossed(won: pd.DataFrame, named: pd.DataFrame) -> Numbers:
    """The most that a winner by one band average loses by another."""
    averages = named[named["measure"] != "loc"].dropna(subset="value")
    best = averages.groupby(PROBLEM)["value"].transform("max")
    wins = won[won["measure"] != "loc"].rename(columns={"winner": "gradient", "measure": "wins_by"})
    crossed = averages.assign(share=averages["value"] / best).merge(wins, on=["name", "gradient"])
    if crossed["share"].min() < NEAR_THE_BEST:
        worst = crossed.loc[crossed["share"].idxmin()]
        yield "crossed_device", worst["name"]
        yield "crossed_gradient", listed([worst["gradient"]])
        yield "crossed_wins_by", worst["wins_by"]
        yield "crossed_loses_by", worst["measure"]
        yield "crossed_share", percent(worst["share"], 0)


def _ends(both: pd.DataFrame, named: pd.DataFrame) -> Numbers:
    """What flat ends do to the winners, and whether the model then has the narrowest peak."""
    firsts = both["ends_winner"].value_counts()
    yield "ends_changed", count(both["winner"] != both["ends_winner"])
    yield "ends_changed_clearly", str((both["ends_winner_share"] < NEAR_THE_BEST).sum())
    yield "ends_devices_split", count(both.groupby("name")["ends_winner"].nunique() > 1)
    yield "ends_leader", listed(firsts.index[:1])
    yield "ends_leader_wins", str(firsts.iloc[0])
    yield "ends_leader_wins_before", str((both["winner"] == firsts.index[0]).sum())
    if len(widths := both.merge(_predicted(named), on=PROBLEM)):
        yield "ends_model_right", count(widths["ends_winner"] == widths["gradient"])
        yield "ends_model_right_before", str((widths["winner"] == widths["gradient"]).sum())
