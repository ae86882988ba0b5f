"""The numbers and names that the report's prose quotes, as text.

Each key is also a LaTeX macro for users' manuscripts, so keys hold no digits and are never renamed.
"""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from gradedmeta._gradients.builtin import TIE
from gradedmeta._replication.claims.devices import slow_resonators, slow_winners, worst_share
from gradedmeta._replication.claims.monotonic import LEVEL, order_holds, top_spread
from gradedmeta._replication.claims.readings import Evidence, NotTestedError, own_reading, some
from gradedmeta._replication.formats import (
    count,
    error,
    fixed,
    listed,
    number,
    or_dash,
    percent,
    percent_span,
    short,
    span,
)
from gradedmeta._replication.report.device_numbers import Numbers, Results, device_numbers

VERDICTS = ("reproduced", "partly", "corrected", "not reproduced", "undetermined", "not tested")
_ORDINALS = "first second third fourth fifth sixth seventh eighth".split()  # noqa: SIM905


def numbers(results: Results, settings: Mapping[str, Any]) -> dict[str, str]:
    """All the numbers by key. A key is absent if the build lacks its data."""
    parts = [_ledger, _accuracy, _waves, _sweeps, _slope_fit, _beyond]
    parts += [device_numbers, _law, _widths]
    found = {key: text for part in parts for key, text in part(results)}
    ours = own_reading(results, settings["paper_range"])
    for judged in (_shares, _order, _top, _periodic, _trigonometric, _worst, _resonant, _slow):
        with suppress(NotTestedError):
            found.update(judged(ours))
    found["tie_tolerance"] = short(100 * settings["ties"]["tolerance"]) + "\u00a0%"
    return found | {"paper_t_min": short(ours.t_min), "paper_t_max": short(ours.t_max)}


def _ledger(results: Results) -> Numbers:
    """The tally of the paper's own claims, the grid of readings, and how near the best comes."""
    own = results["claims"].query("scope == 'paper'")
    yield "claims_total", str(len(own))
    for verdict in VERDICTS:
        yield f"claims_{verdict.replace(' ', '_')}", str((own["verdict"] == verdict).sum())
    held = own.query("verdict == 'undetermined' and our_reading == 'reproduced'")
    yield "claims_undetermined_held", str(len(held))
    yield "claims_outside_tally", str(len(results["claims"]) - len(own))
    yield "claims_criteria_revised", str(own["criterion_set"].str.endswith("its result").sum())
    yield "readings", str(len(results["clues"]))
    yield "clues", str(results["clues"]["clues"].iloc[0])
    yield "clues_met", str(results["clues"]["met"].iloc[0])


def _accuracy(results: Results) -> Numbers:
    estimates = pd.concat([results[family]["error"] for family in ("symmetric", "monotonic")])
    yield "sweep_points", str(len(estimates))
    yield "sweep_error", error(estimates.max())
    yield "periodic_error", or_dash(results["periodic"]["error"].max(), error)
    yield "checks", str(len(results["checks"]))
    fourier = results["convergence"].query("solver == 'fourier'")
    worst = fourier.sort_values(["resolution", "error"]).iloc[-1]  # on the finest grid
    yield "fourier_points", str(worst["resolution"])
    yield "fourier_error", error(worst["error"])
    yield "fourier_worst", listed([worst["gradient"]])


def _waves(results: Results) -> Numbers:
    """The layered cell, and then the lattices and arrays in two dimensions."""
    edges, cases, cells = results["band_edges"], results["full_wave"], results["cells_2d"]
    yield "contrast", short(edges["contrast"].iloc[0])
    yield "edge_t_min", number(edges["t_over_alpha"].min())
    yield "edge_t_max", number(edges["t_over_alpha"].max())
    yield "edge_winners", listed(edges["symmetric_winner"].dropna().unique())
    yield "full_wave_order", or_dash(cases["order"].ffill().iloc[-1], fixed(2))
    yield "envelope_misfit", percent(cases["envelope_misfit"].max())
    yield "cylinder_error", error(results["cylinder_gap"]["error"].max(), 1e-8)
    yield "cell_error", error(cells["error"].max())
    misprint = (cells["alpha_printed"] / cells["alpha"] - 1).abs()
    yield "printed_alpha_error", percent(misprint.max(), 0)
    if len(last := results["full_wave_2d"].dropna(subset="order").groupby("cell").last()):
        yield "planar_order", span(last["order"], fixed(2))
        yield "planar_order_printed", fixed(2)(last["order_printed"].min())


def _sweeps(results: Results) -> Numbers:
    yield "t_min", short(results["symmetric"]["t_over_alpha"].min())
    yield "t_max", short(results["symmetric"]["t_over_alpha"].max())
    yield "detuning", short(results["monotonic"]["detuning"].iloc[0])
    areas = results["winner_map"]["winner"].value_counts(normalize=True)
    yield "map_winners", listed(areas.index.drop(TIE, errors="ignore"))
    yield "map_leader", listed(areas.index[:1])
    yield "map_leader_share", percent(areas.iloc[0], 0)
    for family, rows in results["regimes"].groupby("family"):
        yield f"{family}_regimes", str(len(rows))
        yield f"{family}_winners", listed(rows["winner"].unique())
        for ordinal, (_, row) in zip(_ORDINALS, rows.iterrows(), strict=False):
            yield f"{family}_{ordinal}_winner", listed([row["winner"]])
            yield f"{family}_{ordinal}_end", number(row["t_to"], 6, pad=False)
    for view, rows in results["scaling"].groupby("view"):
        for end in ("min", "max"):
            yield f"{view}_exponent_{end}", or_dash(rows["exponent"].agg(end), fixed(3))


def _slope_fit(results: Results) -> Numbers:
    fits, cases = results["slope_fit"], results["sensitivity"]
    yield "fit_t", short(fits["t_over_alpha"].iloc[0])
    yield "sensitivity_cases", str(len(cases))
    yield "sensitivity_orders", str(cases["order"].nunique())
    for end in ("min", "max"):
        yield f"sensitivity_r_squared_{end}", or_dash(cases["r_squared"].agg(end), fixed(2))
    for first in fits.drop_duplicates("view").itertuples():
        yield f"{first.view}_fit_exponent", or_dash(first.exponent, fixed(4))
        yield f"{first.view}_r_squared", or_dash(first.r_squared, fixed(4))
        yield f"{first.view}_order", or_dash(first.order, str)


def _beyond(results: Results) -> Numbers:
    step = results["bounds"].query("family == 'monotonic' and e == 0").iloc[0]
    well = results["bounds"].query("family == 'symmetric'").sort_values("loc").iloc[-1]
    yield "step_loc", number(step["loc"], 6)
    yield "well_loc", number(well["loc"], 6)
    yield "well_half_width", number(well["half_width"], 5)
    yield "well_level", number(well["e"], 4)
    for family, rows in results["metrics"].groupby("family"):
        leaders = rows[rows["leads"]].groupby("t_over_alpha")["gradient"].nunique()
        share = np.sum(leaders > 1) / rows["t_over_alpha"].nunique()
        yield f"{family}_metrics_differ", percent(share, 0)


def _law(results: Results) -> Numbers:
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
        yield from _law_designs(key, results[f"{key}_designs"])
    # Is the winner concave under the reddest source, and convex under the bluest?
    curvatures = results["gradients"].set_index("gradient")["monotonic_curvature"]
    weakest = cases[cases["strength"] == cases["strength"].min()]
    for curvature, end in {"concave": "min", "convex": "max"}.items():
        won = weakest.loc[weakest["exponent"] == cases["exponent"].agg(end), "winner"]
        yield f"law_{curvature}_wins", count(won.map(curvatures) == curvature)


def _law_designs(key: str, values: pd.DataFrame) -> Numbers:
    """Each sort of design as a share of the searched one, and that as a share of the ceiling."""
    best = values.pivot_table("absorption", "exponent", "design", aggfunc="max")
    yield f"{key}_filled_share", span(best["water-filled"] / best["searched"], percent)
    yield f"{key}_named_share", percent_span(best["named"] / best["searched"])
    if "ceiling" in best:
        yield f"{key}_ceiling_share", percent_span(best["searched"] / best["ceiling"])
        for linear in values.query("gradient == 'linear' and exponent == 0")["absorption"]:
            yield f"{key}_flat_linear_share", percent(linear / best.loc[0, "ceiling"])
            yield f"{key}_flat_share", percent(best.loc[0, "searched"] / best.loc[0, "ceiling"])


def _widths(results: Results) -> Numbers:
    """Each law's largest error inside its range, and how far that of resonators fails outside."""
    points = results["peak_widths"].dropna(subset="width")
    ratio, is_inside = points["width"] / points["law_width"], points["is_in_range"]
    for case, errors in (ratio[is_inside] - 1).abs().groupby(points["case"]):
        yield f"width_error_{case.split()[-1]}", percent(errors.max())
    yield "width_worst_wide", fixed(1)(ratio[points["law_width"] > 10].max())


def _shares(ours: Evidence) -> Numbers:
    """The best named gradient's share of the bound, in the paper's range where the sweep has it.

    Far beyond that range any shape acts as a step, which would flatter them all.
    """
    for family, rows in ours["shares"].groupby("family"):
        best = rows.groupby("t_over_alpha")["share"].max()
        ends = np.clip([ours.t_min, ours.t_max], best.index[0], best.index[-1])
        inside = np.interp(np.log(np.geomspace(ends[0], ends[1], 200)), np.log(best.index), best)
        yield f"{family}_share_at_smallest_t", percent(best.iloc[0], 0)
        yield f"{family}_share_best", percent(inside.max(), 0)
        yield f"{family}_share_span", percent_span(inside)
        yield "share_t_span", span(ends, lambda t: number(t, 2, pad=False))


def _order(ours: Evidence) -> Numbers:
    """At how many values of t the paper's order of six holds, with ties and without."""
    yield "order_points", count(order_holds(ours, "monotonic"))
    yield "order_points_untied", str(order_holds(ours, "monotonic", 0).sum())


def _top(ours: Evidence) -> Numbers:
    """How far apart the top three are in our range, and how often they are level above it."""
    yield "top_three_apart", percent_span(top_spread(ours))
    yield "top_three_above", count(top_spread(ours.above()) <= LEVEL)


def _periodic(ours: Evidence) -> Numbers:
    yield "order_points_periodic", count(order_holds(ours, "periodic"))


def _trigonometric(ours: Evidence) -> Numbers:
    """The monotonic trigonometric gradient's loc, as a share of the linear one's."""
    loc = ours.loc("monotonic", ["trigonometric", "linear"])
    yield "trigonometric_share", percent_span(loc["trigonometric"] / loc["linear"])


def _worst(ours: Evidence) -> Numbers:
    for family in ("symmetric", "monotonic"):
        yield f"{family}_worst_share", percent_span(worst_share(ours, family))


def _resonant(ours: Evidence) -> Numbers:
    cases = slow_resonators(ours)
    maps = cases["name"].nunique()
    yield "slow_resonant_cases", count(cases["good"])
    yield "slow_resonant_maps", "one material" if maps == 1 else f"{maps} materials"


def _slow(ours: Evidence) -> Numbers:
    points = some(slow_winners(ours), "slow points")
    yield "slow_winner_points", count(points["good"])
    yield "slow_kinds", str(points["kind"].nunique())
    yield "slow_ramps", str((points["family"] == "monotonic").sum())
