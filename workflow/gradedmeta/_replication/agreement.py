"""Summaries of result tables that the claims, the figures and the report share."""

import numpy as np
import pandas as pd

from gradedmeta._gradients.builtin import TIE

POINT = ["name", "cells", "depth"]  # of a trust map
PROBLEM = ["name", "measure"]  # one device by one measure
OF_THE_HOST = ("enhancement", "absorption")  # the band averages that look into no resonator
NEAR_THE_BEST = 0.98  # a gradient that reaches this share of the best is as good
SAME_OPTIMUM = 1e-3  # relative


def width_errors(cases: pd.DataFrame) -> pd.Series:
    """Of the full wave against the model, relative. Infinite where only the model has a width."""
    return (cases["model_loc"] / cases["loc"] - 1).abs().fillna(np.inf)


def winners(cases: pd.DataFrame) -> pd.DataFrame:
    """At each point of a map, the case of the model's winner, with its share of the best loc."""
    best = cases.groupby(POINT)["loc"].transform("max")
    cases = cases.assign(share=(cases["loc"] / best).fillna(0)).dropna(subset="model_loc")
    return cases.loc[cases.groupby(POINT, sort=False)["model_loc"].idxmax()]


def standings(measures: pd.DataFrame) -> pd.DataFrame:
    """For each device and measure, the worst gradient's and the model's winner's share of the best.

    A ranking is left out if a gradient has no value in it, or a peak under one cell wide.
    """
    rows = []
    for (name, measure), own in measures.groupby(PROBLEM, sort=False):
        if own["value"].isna().any() or own["is_coarse"].any():
            continue
        own = own.set_index("gradient")
        shares, model = own["value"] / own["value"].max(), own["model_loc"].dropna()
        winner = model.idxmax() if len(model) else None
        ends = shares.idxmax(), shares.idxmin(), shares.min()
        rows.append((name, measure, *ends, winner, shares.get(winner, np.nan)))
    columns = ["name", "measure", "best", "worst", "worst_share", "winner", "winner_share"]
    return pd.DataFrame(rows, columns=columns)


def distinct_optima(starts: pd.DataFrame) -> pd.DataFrame:
    """For each problem: its starts, those that converged, and the values that these ended on."""
    rows = []
    for problem, own in starts.groupby(PROBLEM, sort=False) if len(starts) else []:
        values = np.sort(own.loc[own["ending"] == "converged", "value"].dropna().to_numpy(float))
        optima = np.sum(np.diff(np.log(values)) > SAME_OPTIMUM) + (values.size > 0)
        rows.append((*problem, len(own), values.size, optima))
    return pd.DataFrame(rows, columns=["name", "measure", "starts", "converged", "optima"])


def ranking_table(measures: pd.DataFrame, starts: pd.DataFrame) -> pd.DataFrame:
    """The standings, each with the best named value and the best that any search reached."""
    named, designed = measures[~measures["is_design"]], measures[measures["is_design"]]
    searched = pd.concat([designed, starts]) if len(starts) else designed
    table = standings(named).rename(columns={"best": "best_named"})
    for column, rows in {"value": named, "design": searched}.items():
        table = table.join(rows.groupby(PROBLEM)["value"].max().rename(column), PROBLEM)
    table["gain"] = table["design"] / table["value"] - 1
    table = table.merge(distinct_optima(starts), "left", PROBLEM)
    return table.astype(dict.fromkeys(["starts", "converged", "optima"], "Int64"))


def crossovers(regimes: pd.DataFrame) -> list[tuple[str, float]]:
    """The new winner and T/alpha wherever one family's lead changes hands. A tie has no root."""
    passes = (regimes["winner"] != TIE) & (regimes["winner"].shift(fill_value=TIE) != TIE)
    return list(zip(regimes["winner"][passes], regimes["t_from"][passes], strict=True))
