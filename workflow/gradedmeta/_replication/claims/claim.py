"""What a claim is, and the verdicts that it can get."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, Self

from gradedmeta._replication.claims.readings import Evidence, NotTestedError

Verdict = Literal["reproduced", "partly", "corrected", "not reproduced", "not tested"]
Finding = tuple[Verdict, str]
# Only the paper's own firm claims get a verdict, and count in the tally. The others are its hedged
# remarks, its statements that we can try only on a shape or an array that we invented, findings of
# ours, and findings that it quotes.
Scope = Literal["paper", "hedged", "invented", "ours", "quoted"]

ONE_VIEW = "it mixed the two views."
HALVED = "it also had to pass at half our tolerance."
_CHANGED = "changed after its result"
_TAKEN_OUT = {
    "hedged": "Taken out of the tally after the result, since the paper only suggests it.",
    "invented": "Taken out of the tally after the result, since it tests an invention of ours.",
}


@dataclass(eq=False)
class Claim:
    """A row of the ledger. As a decorator, it takes the test that judges it under one reading.

    By default its criterion was set with results at hand. `changed` says what the criterion was
    before its verdict was seen, and `split_from` names the row that it was then cut out of.
    `is_foreseen` marks one that came before its own result. `caveat` is what else to weigh.
    """

    section: str
    statement: str
    criterion: str
    scope: Scope = "paper"
    changed: str = ""
    split_from: str = ""
    is_foreseen: bool = False
    caveat: str = ""

    def __call__(self, test: Callable[[Evidence], Finding]) -> Self:
        self.test = test
        return self

    def finding(self, results: Evidence) -> Finding:
        """The verdict with its evidence, or why there can be none."""
        try:
            return self.test(results)
        except NotTestedError as reason:
            return "not tested", str(reason)

    def history(self) -> dict[str, str | None]:
        """The ledger's columns on when the criterion was set, and why."""
        when, why = "with results at hand", ""
        if self.changed:
            when, why = _CHANGED, f"Changed after the result; before, {self.changed}"
        elif self.split_from:
            when, why = "added after its result", f"Split from {self.split_from} after the result."
        elif self.is_foreseen:
            when, why = "after like results", "Set before this result, but after like ones."
        if self.scope in _TAKEN_OUT:
            when, why = _CHANGED, f"{why} {_TAKEN_OUT[self.scope]}"
        return {"criterion_set": when, "note": f"{why} {self.caveat}".strip() or None}


def graded(fully: object, partly: object = False) -> Verdict:
    return "reproduced" if fully else "partly" if partly else "not reproduced"


def amended(as_printed: object, as_corrected: object) -> Verdict:
    return "reproduced" if as_printed else "corrected" if as_corrected else "not reproduced"
