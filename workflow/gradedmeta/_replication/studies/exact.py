"""The solver against closed forms: ours, and the paper's as printed."""

import numpy as np
from scipy.special import gamma

from gradedmeta._base.types import Row
from gradedmeta._envelope import closed_forms
from gradedmeta._envelope.solver import solve
from gradedmeta._gradients.profile import place
from gradedmeta._gradients.sources import parse_gradient
from gradedmeta._replication.gate import check

_SAMPLE_T = 0.1
_MOST_CHECKED = 200  # points of one sweep


def sweep_checks(symmetric: list[Row], monotonic: list[Row], tolerance: float) -> list[Row]:
    """Every sweep that has a closed form, point by point."""
    checks = []
    cases = [("symmetric", name, symmetric) for name in closed_forms.SYMMETRIC]
    for family, name, sweep in [*cases, ("monotonic", "linear", monotonic)]:
        rows = [row for row in sweep if row["gradient"] == name]
        for row in rows[:: len(rows) // (_MOST_CHECKED + 1) + 1]:
            t = row["t_over_alpha"]
            if family == "symmetric":
                exact = closed_forms.SYMMETRIC[name](t)._asdict()
            else:
                exact = {"loc": closed_forms.ramp(t, row["detuning"]).loc}
            case = f"{family} {name} at T/alpha = {t:.6g}"
            checks += [
                check(f"{key} by closed form", case, row[key], value, tolerance)
                | {"family": family, "gradient": name, "t_over_alpha": t, "error": row["error"]}
                for key, value in exact.items()
            ]
    return checks


def metric_checks(tolerance: float) -> list[Row]:
    """The other measures, against Gaussian, Gamma-function and Airy results."""
    checks = []
    for t in (1e-3, 0.1, 10.0):
        p = closed_forms.SYMMETRIC["trigonometric"](t).eigenvalue / t
        second, fourth = (np.sqrt(np.pi) * gamma(n * p) / gamma(n * p + 0.5) for n in (1, 2))
        exact = {
            ("quadratic", "peak_energy"): (np.pi**2 * t) ** -0.25,
            ("quadratic", "ipr"): (4 * np.pi**2 * t) ** -0.25,
            ("trigonometric", "peak_energy"): 1 / second,
            ("trigonometric", "ipr"): fourth / second**2,
            ("linear", "peak_amplitude"): closed_forms.ramp(t, 0.0).peak_amplitude,
        }
        for (name, metric), value in exact.items():
            monotonic = metric == "peak_amplitude"
            profile = place(parse_gradient(name), "monotonic" if monotonic else "symmetric")
            found = solve(profile, t, all_metrics=True)[metric][0]
            case = f"{name} at T/alpha = {t:g}"
            checks.append(check(f"{metric} by closed form", case, found, value, tolerance))
    return checks


def closed_form_summary(gated: list[Row]) -> list[Row]:
    """For each sweep, one sample point and the worst difference anywhere along it."""
    by_sweep: dict[tuple[str, str], list[Row]] = {}
    for row in gated:
        if row["check"].startswith("loc "):
            by_sweep.setdefault((row["family"], row["gradient"]), []).append(row)
    summary = []
    for (family, name), rows in by_sweep.items():
        sample = min(rows, key=lambda row: abs(np.log(row["t_over_alpha"] / _SAMPLE_T)))
        summary.append(
            {"family": family, "gradient": name, "t_over_alpha": sample["t_over_alpha"]}
            | {"numerical": sample["value"], "closed_form": sample["reference"]}
            | {"points": len(rows), "worst_error": max(row["difference"] for row in rows)}
        )
    return summary


def printed_forms() -> list[Row]:
    """The paper's formulas as printed and as corrected, beside the solver, with alpha = 1."""
    t = _SAMPLE_T

    def solved(name: str, at: float = t) -> dict[str, float]:
        found = solve(place(parse_gradient(name), "symmetric"), at)
        return {key: float(values[0]) for key, values in found.items()}

    # The well of depth 1, not normalised, is the normalised one at a larger T / alpha.
    height = -1 / np.expm1(-1)
    e = solved("concave_exponential", t * height)["eigenvalue"] / height
    airy_t = 1e-3  # small enough that the ramp's flat ends do not matter
    ramp = solve(place(parse_gradient("linear"), "monotonic"), airy_t)["loc"][0]
    airy = closed_forms.airy_limit(np.array(airy_t), np.array(1.0))
    printed = {
        "quadratic": closed_forms.quadratic,
        "trigonometric": closed_forms.sech_squared,
        "concave_exponential": closed_forms.exponential_well,
    }
    rows = [
        (name, t, form(t).loc, closed_forms.SYMMETRIC[name](t).loc, solved(name)["loc"])
        for name, form in printed.items()
    ]
    rows += [
        ("linear", airy_t, float(airy), float(airy), ramp),
        (
            "bessel_order",
            t,
            2 / t**0.5 * (e + 1),
            2 * ((1 - e) / t) ** 0.5,
            closed_forms.bessel_order(t),
        ),
    ]
    columns = ("formula", "t_over_alpha", "printed", "corrected", "reference")
    return [dict(zip(columns, row, strict=True)) for row in rows]
