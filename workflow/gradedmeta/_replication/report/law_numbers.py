"""The numbers that the report quotes of the laws of absorption and of width."""

import pandas as pd

from gradedmeta._replication.formats import count, fixed, listed, percent, percent_span, short, span
from gradedmeta._replication.report.device_numbers import Numbers, Results


def law_numbers(results: Results) -> Numbers:
    """The law's record, where it fails, its designs, and how the winners bend, if it is studied."""
    if "law" not in results:
        return
    whole, cases = results["law"].iloc[-1], results["law_cases"]
    furthest = cases.iloc[cases["law_error"].abs().argmax()]
    yield "law_worst_strength", short(cases["strength"].iloc[cases["law_shortfall"].argmax()])
    yield "law_worst_error", fixed(2)(abs(furthest["law_error"]))
    yield "law_worst_error_strength", short(furthest["strength"])
    for judge, key in {"law": "law", "model": "law_model", "linear": "law_linear"}.items():
        if tried := whole[f"{judge}_cases"]:
            yield f"{key}_right", f"{whole[f'{judge}_right']:.0f} of {tried:.0f}"
            for loss in ("mean_shortfall", "worst_shortfall"):
                yield f"{key}_{loss}", percent(whole[f"{judge}_{loss}"], int(judge != "model"))
    if whole["model_cases"]:
        yield "law_model_winners", listed(cases["model_winner"].dropna().unique())
    for key in ("law", "law_short"):
        yield from _designs(key, results[f"{key}_designs"])
    # Is the winner concave under the reddest source, and convex under the bluest?
    curvatures = results["gradients"].set_index("gradient")["monotonic_curvature"]
    weakest = cases[cases["strength"] == cases["strength"].min()]
    for curvature, end in {"concave": "min", "convex": "max"}.items():
        won = weakest.loc[weakest["exponent"] == cases["exponent"].agg(end), "winner"]
        yield f"law_{curvature}_wins", count(won.map(curvatures) == curvature)


def _designs(key: str, values: pd.DataFrame) -> Numbers:
    """Each sort of design as a share of the searched one, and that as a share of the ceiling."""
    best = values.pivot_table("absorption", "exponent", "design", aggfunc="max")
    yield f"{key}_filled_share", span(best["water-filled"] / best["searched"], percent)
    yield f"{key}_named_share", percent_span(best["named"] / best["searched"])
    if "ceiling" in best:
        yield f"{key}_ceiling_share", percent_span(best["searched"] / best["ceiling"])
        for linear in values.query("gradient == 'linear' and exponent == 0")["absorption"]:
            yield f"{key}_flat_linear_share", percent(linear / best.loc[0, "ceiling"])
            yield f"{key}_flat_share", percent(best.loc[0, "searched"] / best.loc[0, "ceiling"])


def width_numbers(results: Results) -> Numbers:
    """Each law's largest error inside its range, and how far that of resonators fails outside."""
    points = results["peak_widths"].dropna(subset="width")
    ratio, is_inside = points["width"] / points["law_width"], points["is_in_range"]
    for case, errors in (ratio[is_inside] - 1).abs().groupby(points["case"]):
        yield f"width_error_{case.split()[-1]}", percent(errors.max())
    yield "width_worst_wide", fixed(1)(ratio[points["law_width"] > 10].max())
