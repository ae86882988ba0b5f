"""What a claim is, and the verdicts that it can get."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from gradedmeta._replication.claims.readings import Evidence, NotTestedError

Verdict = Literal["reproduced", "partly", "corrected", "not reproduced", "not tested"]
Finding = tuple[Verdict, str]
# Only the paper's own firm claims get a verdict, and count in the tally. The others are its hedged
# remarks, its statements that we can try only on a shape or an array that we invented, findings of
# ours, and findings that it quotes.
Scope = Literal["paper", "hedged", "invented", "ours", "quoted"]

ONE_VIEW = "it mixed the two views."
HALVED = "it also had to pass at half our tolerance."
_TAKEN_OUT = {
    "hedged": "Taken out of the tally after the result, since the paper only suggests it.",
    "invented": "Taken out of the tally after the result, since it tests an invention of ours.",
}


@dataclass(frozen=True)
class Claim:
    """A row of the ledger, and the test that judges it under one reading."""

    section: str
    statement: str
    criterion: str
    test: Callable[[Evidence], Finding]
    scope: Scope
    criterion_set: str
    note: str

    def finding(self, results: Evidence) -> Finding:
        """The verdict with its evidence, or why there can be none."""
        try:
            return self.test(results)
        except NotTestedError as reason:
            return "not tested", str(reason)


def claim(
    section: str,
    statement: str,
    criterion: str,
    *,
    scope: Scope = "paper",
    changed: str = "",
    split_from: str = "",
    is_foreseen: bool = False,
    caveat: str = "",
) -> Callable[[Callable[[Evidence], Finding]], Claim]:
    """Make a test into a claim, and record when its criterion was set.

    By default that was with results at hand. `changed` says what the criterion was before its
    verdict was seen, and `split_from` names the row that it was then cut out of. `is_foreseen`
    marks one that came before its own result. `caveat` is what else a reader should weigh.
    """
    when, history = "with results at hand", ""
    if changed:
        when, history = "changed after its result", f"Changed after the result; before, {changed}"
    elif split_from:
        when, history = "added after its result", f"Split from {split_from} after the result."
    elif is_foreseen:
        when, history = "after like results", "Set before this result, but after like ones."
    if scope in _TAKEN_OUT:
        when, history = "changed after its result", f"{history} {_TAKEN_OUT[scope]}"
    note = f"{history} {caveat}".strip()
    return lambda test: Claim(section, statement, criterion, test, scope, when, note)


def graded(fully: object, partly: object = False) -> Verdict:
    return "reproduced" if fully else "partly" if partly else "not reproduced"


def amended(as_printed: object, as_corrected: object) -> Verdict:
    return "reproduced" if as_printed else "corrected" if as_corrected else "not reproduced"
