"""The validation gate: a disagreement beyond tolerance stops the build."""

from gradedmeta._base.errors import ConvergenceError
from gradedmeta._base.types import Row


def check(name: str, case: str, value: float, reference: float, tolerance: float) -> Row:
    return {
        "check": name,
        "case": case,
        "value": value,
        "reference": reference,
        "tolerance": tolerance,
    }


def gate(checks: list[Row], advice: str = "") -> list[Row]:
    """The checks with their relative differences, if every one is within its tolerance."""
    rows = [row | {"difference": abs(row["value"] / row["reference"] - 1)} for row in checks]
    failed = [row for row in rows if not row["difference"] <= row["tolerance"]]
    if failed:
        lines = [
            "{check}, {case}: {value:.15g} against {reference:.15g}, a relative difference of "
            "{difference:.2g} where {tolerance:.2g} is allowed".format(**row)
            for row in failed[:10]
        ]
        heading = f"validation failed in {len(failed)} of {len(rows)} cases"
        raise ConvergenceError("\n  ".join([heading, *lines, advice]).rstrip())
    return rows
