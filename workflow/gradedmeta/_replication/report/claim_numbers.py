"""The numbers that the report quotes of the paper's claims, all on our own reading.

A key is absent if the config leaves out what it needs.
"""

from collections.abc import Mapping
from contextlib import suppress

import pandas as pd

from gradedmeta._replication.agreement import NEAR_THE_BEST, width_errors, winners
from gradedmeta._replication.claims.claim import Evidence, NotTestedError, count, some
from gradedmeta._replication.claims.devices import slow_cases
from gradedmeta._replication.claims.monotonic import order_holds, top_spread
from gradedmeta._replication.claims.readings import own_reading
from gradedmeta._replication.formats import span, whole_percent

Numbers = dict[str, str]


def claim_numbers(results: Mapping[str, pd.DataFrame], paper_range: Mapping[str, float]) -> Numbers:
    """Each is taken inside the paper's range of T/alpha, as the ledger's are."""
    ours, found = own_reading(results, paper_range), Numbers()
    for part in (_order, _periodic_order, _trigonometric, _worst, _resonators, _slow_winners):
        with suppress(NotTestedError):
            found |= part(ours)
    return found


def _order(ours: Evidence) -> Numbers:
    """At how many values of t the paper's order of six holds, with ties and without."""
    with_ties, without = order_holds(ours, "monotonic"), order_holds(ours, "monotonic", 0)
    found = {"order_points": count(with_ties), "order_points_untied": str(without.sum())}
    return found | {"top_three_apart": span(top_spread(ours), whole_percent)}


def _periodic_order(ours: Evidence) -> Numbers:
    """The same in the periodic view."""
    return {"order_points_periodic": count(order_holds(ours, "periodic"))}


def _trigonometric(ours: Evidence) -> Numbers:
    """The monotonic trigonometric gradient's loc, as a share of the linear one's."""
    loc = ours.loc("monotonic", ["trigonometric", "linear"])
    return {"trigonometric_share": span(loc["trigonometric"] / loc["linear"], whole_percent)}


def _worst(ours: Evidence) -> Numbers:
    """The worst of the seven gradients, as a share of the best."""
    locs = {family: ours.loc(family) for family in ("symmetric", "monotonic")}
    return {
        f"{family}_worst_share": span(loc.min(axis=1) / loc.max(axis=1), whole_percent)
        for family, loc in locs.items()
    }


def _resonators(ours: Evidence) -> Numbers:
    """How often the model has the width of slow, lossless resonators within 10 %."""
    cases = slow_cases(ours, ours.whole("trust_map", "trust map"))
    cases = some(cases[cases["resonant"]], "slow resonators")
    maps = cases["name"].nunique()
    return {
        "slow_resonant_cases": count(width_errors(cases) <= 0.1),
        "slow_resonant_maps": "one material" if maps == 1 else f"{maps} materials",
    }


def _slow_winners(ours: Evidence) -> Numbers:
    """How often the model's winner is as good as the best, where the grading is slow."""
    points = some(slow_cases(ours, winners(ours.whole("trust_map", "trust map"))), "slow points")
    good = points["share"] >= NEAR_THE_BEST
    return {"slow_winner_points": count(good), "slow_kinds": str(points["kind"].nunique())}
