"""The law's record and the harvester's winners, summed up for the report's tables."""

from itertools import groupby
from operator import itemgetter

from gradedmeta._base.types import Row
from gradedmeta._files.results import Rows


def record_rows(cases: Rows) -> list[Row]:
    """A row for each strength, and a last one for all. A shortfall is a share of the best."""
    strengths = sorted({case["strength"] for case in cases})
    groups = {each: [case for case in cases if case["strength"] == each] for each in strengths}
    rows = []
    for strength, own in [*groups.items(), (None, cases)]:
        row: Row = {"strength": strength, "cases": len(own)}
        for judge in ("law", "model"):
            shortfalls = [case[f"{judge}_shortfall"] for case in own if case[f"{judge}_winner"]]
            row |= {f"{judge}_cases": len(shortfalls), f"{judge}_right": shortfalls.count(0)}
            row[f"{judge}_mean_shortfall"] = (
                sum(shortfalls) / len(shortfalls) if shortfalls else None
            )
            row[f"{judge}_worst_shortfall"] = max(shortfalls, default=None)
        row["law_worst_error"] = max((case["law_error"] for case in own), key=abs)
        counts = "values", "bad", "missed", "false_alarms"
        rows.append(row | {key: sum(case[key] for case in own) for key in counts})
    return rows


def harvester_rows(peaks: Rows) -> list[Row]:
    """For each harvester and source: the winner by mean and by peak, and its margin."""
    where, rows = ("name", "strength", "source"), []
    key = itemgetter(*where)
    order = list(dict.fromkeys(map(key, peaks)))
    for place, group in groupby(sorted(peaks, key=lambda row: order.index(key(row))), key):
        row, own = dict(zip(where, place, strict=True)), list(group)
        for measure in ("mean", "peak"):
            first, second, *_ = sorted(own, key=itemgetter(measure), reverse=True)
            row[f"{measure}_winner"] = first["gradient"]
            row[f"{measure}_margin"] = first[measure] / second[measure] - 1
        rows.append(row)
    return rows
