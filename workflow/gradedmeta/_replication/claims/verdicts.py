"""Every claim, judged on the results under our reading of the paper and under the others.

A *clue* is a claim on ramps that fails on some reading of the grid, and so tells readings apart.
A reading meets a clue if the claim is reproduced on it.
"""

from collections.abc import Collection, Mapping, Sequence
from itertools import combinations

import pandas as pd

from gradedmeta._base.types import Row
from gradedmeta._replication.claims import cells, devices, monotonic, readings, symmetric
from gradedmeta._replication.claims.claim import Claim, Verdict
from gradedmeta._replication.claims.readings import GRID_GUESSES, RANGE, Evidence

# A claim's function name is its id in tables/claims.csv, which users may rely on.
CLAIMS = {
    name: each
    for module in (cells, symmetric, monotonic, devices)
    for name, each in vars(module).items()
    if isinstance(each, Claim)
}
# A row outside the tally gets an answer, and no verdict.
_ANSWERS = {"reproduced": "yes", "partly": "in part", "not reproduced": "no"}
_GUESS_COLUMNS = ("convention", "trigonometric", "detuning", "box", "range")

# For each verdict that differs from ours: the least sets of guesses that give it, and their values.
Flips = dict[Verdict, dict[tuple[str, ...], list[str]]]


def judge(
    tables: Mapping[str, pd.DataFrame], paper_range: Mapping[str, float], known: Collection[str]
) -> dict[str, list[Row]]:
    """The ledger, the readings in order of the clues that they meet, and the clues' conflicts."""
    ours = readings.own_reading(tables, paper_range)
    others = readings.other_readings(ours, known)
    grid = [ours, *(each for each in others if each.is_on_grid)]
    on_ramps = {
        name: [each.recall(claim.finding)[0] for each in grid]
        for name, claim in CLAIMS.items()
        if claim.section.startswith("5.") and claim.scope in ("paper", "invented")
    }
    ledger = [ledger_row(name, ours, others, "range" in known) for name in CLAIMS]
    return {"table": ledger} | clue_tables(grid, on_ramps)


def clue_tables(
    grid: Sequence[Evidence], verdicts: Mapping[str, Sequence[Verdict]]
) -> dict[str, list[Row]]:
    """From each claim's verdict on each reading: the readings, nearest first, and the conflicts.

    A conflict is a clue that no reading meets, or a pair that readings meet apart but not together.
    """
    met = {
        name: {k for k, verdict in enumerate(found) if verdict == "reproduced"}
        for name, found in verdicts.items()
        if set(found) - {"reproduced", "not tested"}
    }
    rows = []
    for k, reading in enumerate(grid):
        missed = [name for name in met if k not in met[name]]
        values = [reading.changes.get(guess, "ours") for guess in GRID_GUESSES]
        row: Row = dict(zip(_GUESS_COLUMNS, values, strict=True))
        row |= {"clues": len(met), "met": len(met) - len(missed)}
        rows.append(row | {"missed": ", ".join(missed) or None})
    conflicts: list[Row] = [{"clue": name, "other_clue": None} for name in met if not met[name]]
    for one, other in combinations(met, 2):
        if met[one] and met[other] and not met[one] & met[other]:
            conflicts.append({"clue": one, "other_clue": other})
    return {"clues": sorted(rows, key=lambda row: -row["met"]), "conflicts": conflicts}


def ledger_row(
    name: str, ours: Evidence, others: Sequence[Evidence], is_range_known: bool = False
) -> Row:
    """One row. Its verdict is undetermined if any other reading gives another one than ours.

    A claim that is undetermined for a guess of the grid has a `share`: the part of the grid's
    readings on which it is reproduced, among those that can test it.
    """
    claim = CLAIMS[name]
    outcome, evidence = claim.finding(ours)
    row: Row = {"id": name, "section": claim.section, "claim": claim.statement}
    row |= {"criterion": claim.criterion, "evidence": evidence, "verdict": outcome}
    row |= {"scope": claim.scope, "our_reading": outcome, "depends_on": None, "readings": None}
    row |= claim.history() | {"share": None}
    if outcome == "not tested":
        return row
    if claim.scope != "paper":
        return row | {"verdict": "not judged", "our_reading": _ANSWERS[outcome]}
    # A reading that lacks what the claim needs says nothing.
    judged = [(each, each.recall(claim.finding)[0]) for each in others]
    judged = [(each, verdict) for each, verdict in judged if verdict != "not tested"]
    if flips := _flips(outcome, judged):
        guesses = dict.fromkeys(guess for sets in flips.values() for each in sets for guess in each)
        row |= {"verdict": "undetermined", "depends_on": ", ".join(guesses)}
        row |= {"readings": _in_words(outcome, flips)}
        if set(guesses) & set(GRID_GUESSES):
            on_grid = [outcome, *(verdict for each, verdict in judged if each.is_on_grid)]
            row["share"] = on_grid.count("reproduced") / len(on_grid)
    elif outcome == "not reproduced" and others and not is_range_known:
        row |= _above_our_range(claim, ours)
    return row


def _above_our_range(claim: Claim, ours: Evidence) -> Row:
    """What changes in the row of a claim that fails on the whole grid, if it holds at larger T/α.

    Our range is inferred from the paper's wells, so it alone must not refute a claim on ramps.
    """
    above = ours.above()
    verdict, evidence = claim.finding(above)
    if verdict not in ("reproduced", "partly"):
        return {}
    flips: Flips = {verdict: {(RANGE,): [f"{above.t_min} to {above.t_max}"]}}
    words = f"{_in_words('not reproduced', flips)} {evidence}"
    return {"verdict": "undetermined", "depends_on": RANGE, "readings": words, "share": 0.0}


def _flips(outcome: Verdict, judged: Sequence[tuple[Evidence, Verdict]]) -> Flips:
    """The readings that change the verdict: of those on the grid, the ones that change least."""
    differing = [(each, verdict) for each, verdict in judged if verdict != outcome]
    fewest = min((len(each.changes) for each, _ in differing if each.is_on_grid), default=1)
    flips: Flips = {}
    for each, verdict in differing:
        if len(each.changes) <= fewest:
            values = flips.setdefault(verdict, {}).setdefault(tuple(each.changes), [])
            values.append(" with ".join(each.changes.values()))
    return flips


def _in_words(outcome: Verdict, flips: Flips) -> str:
    """Our own verdict, then each other one with the guesses that give it."""
    sentences = [f"On our reading: {outcome}."]
    for verdict, sets in flips.items():
        named = [f"{' and '.join(each)} ({', '.join(values)})" for each, values in sets.items()]
        sentences.append(f"{verdict.capitalize()} if we change the {'; '.join(named)}.")
    return " ".join(sentences)
