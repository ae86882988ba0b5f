"""Whether any one reading meets all that the paper says of its monotonic gradients.

A *clue* is a claim of section 5 that fails on some reading of the grid, and so tells readings
apart. A reading meets a clue if the claim is reproduced on it.
"""

from collections.abc import Mapping, Sequence
from itertools import combinations

from gradedmeta._base.types import Row
from gradedmeta._replication.claims.claim import Verdict
from gradedmeta._replication.claims.readings import GRID_GUESSES, Reading

# For each claim, its verdict on each reading.
Verdicts = Mapping[str, Sequence[Verdict]]
_COLUMNS = ("convention", "trigonometric", "detuning", "box", "range")


def _met(verdicts: Verdicts) -> dict[str, set[int]]:
    """For each clue, the readings that meet it."""
    return {
        name: {k for k, verdict in enumerate(found) if verdict == "reproduced"}
        for name, found in verdicts.items()
        if set(found) - {"reproduced", "not tested"}
    }


def nearest_readings(grid: Sequence[Reading], verdicts: Verdicts) -> list[Row]:
    """A row for each reading, with those that meet most clues first."""
    met = _met(verdicts)
    rows = []
    for k, reading in enumerate(grid):
        missed = [name for name in met if k not in met[name]]
        values = [reading.changes.get(guess, "ours") for guess in GRID_GUESSES]
        row: Row = dict(zip(_COLUMNS, values, strict=True))
        row |= {"clues": len(met), "met": len(met) - len(missed)}
        rows.append(row | {"missed": ", ".join(missed) or None})
    return sorted(rows, key=lambda row: -row["met"])


def conflicts(verdicts: Verdicts) -> list[Row]:
    """Each clue that no reading meets, and each pair that readings meet apart but not together."""
    met = _met(verdicts)
    alone: list[Row] = [{"clue": name, "other_clue": None} for name in met if not met[name]]
    return alone + [
        {"clue": one, "other_clue": other}
        for one, other in combinations(met, 2)
        if met[one] and met[other] and not met[one] & met[other]
    ]
