"""Every claim, judged on the results."""

from collections.abc import Mapping

import pandas as pd

from gradedmeta._base.types import Row
from gradedmeta._replication.claims import cells, devices, monotonic, symmetric
from gradedmeta._replication.claims.claim import Claim, Evidence, NotTestedError

# A claim's function name is its id in tables/claims.csv, which users may rely on.
CLAIMS = {
    name: each
    for module in (cells, symmetric, monotonic, devices)
    for name, each in vars(module).items()
    if isinstance(each, Claim)
}


def judge(tables: Mapping[str, pd.DataFrame], paper_range: Mapping[str, float]) -> list[Row]:
    results = Evidence(tables, **paper_range)
    rows = []
    for name, claim in CLAIMS.items():
        try:
            verdict, evidence = claim.test(results)
        except NotTestedError as reason:
            verdict, evidence = "not tested", str(reason)
        rows.append(
            {"id": name, "section": claim.section, "claim": claim.statement}
            | {"criterion": claim.criterion, "evidence": evidence, "verdict": verdict}
        )
    return rows
