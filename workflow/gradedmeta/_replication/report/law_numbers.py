"""The numbers that the report quotes of the resonant law. There are none without its study."""

from collections.abc import Mapping

import pandas as pd

from gradedmeta._replication.formats import fixed, listed, percent, short, span, whole_percent

Numbers = dict[str, str]
_CURVATURES = ("concave", "convex")


def law_numbers(results: Mapping[str, pd.DataFrame]) -> Numbers:
    """Its record, where it fails, what its designs reach, and how the winners bend."""
    if "law" not in results:
        return {}
    whole, cases = results["law"].iloc[-1], results["law_cases"]
    worst, furthest = (
        cases.iloc[cases[key].abs().argmax()] for key in ("law_shortfall", "law_error")
    )
    found = {
        "law_right": f"{whole['law_right']:.0f} of {whole['cases']:.0f}",
        "law_mean_shortfall": percent(whole["law_mean_shortfall"]),
        "law_worst_shortfall": percent(whole["law_worst_shortfall"]),
        "law_worst_strength": short(worst["strength"]),
        "law_worst_error": fixed(2)(abs(furthest["law_error"])),
        "law_worst_error_strength": short(furthest["strength"]),
    }
    if whole["model_cases"]:
        found["law_model_right"] = f"{whole['model_right']:.0f} of {whole['model_cases']:.0f}"
        found["law_model_mean_shortfall"] = percent(whole["model_mean_shortfall"], 0)
        found["law_model_winners"] = listed(cases["model_winner"].dropna().unique())
    return found | _designs(results["law_designs"]) | _bends(cases, results["gradients"])


def _designs(values: pd.DataFrame) -> Numbers:
    """Each sort of design as a share of the searched one, and that as a share of the ceiling."""
    best = values.pivot_table("absorption", "exponent", "design", aggfunc="max")
    found = {
        "law_filled_share": span(best["water-filled"] / best["searched"], percent),
        "law_named_share": span(best["named"] / best["searched"], whole_percent),
    }
    if "ceiling" in best:
        found["law_ceiling_share"] = span(best["searched"] / best["ceiling"], whole_percent)
    return found


def _bends(cases: pd.DataFrame, gradients: pd.DataFrame) -> Numbers:
    """How often the winner is concave under the reddest source, and convex under the bluest."""
    bend = cases["winner"].map(gradients.set_index("gradient")["monotonic_curvature"])
    found, is_weakest = {}, cases["strength"] == cases["strength"].min()
    for curvature, end in zip(_CURVATURES, ("min", "max"), strict=True):
        own = bend[is_weakest & (cases["exponent"] == cases["exponent"].agg(end))]
        found[f"law_{curvature}_wins"] = f"{(own == curvature).sum()} of {own.size}"
    return found
