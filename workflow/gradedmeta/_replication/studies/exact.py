"""The solver against closed forms, ours and the paper's as printed, and against a Fourier grid."""

from dataclasses import dataclass
from itertools import groupby

import numpy as np
from scipy.special import gamma

from gradedmeta._base.errors import NoModeError
from gradedmeta._base.gate import Check
from gradedmeta._base.types import Row
from gradedmeta._envelope.solver import envelopes, solve, truncated_loc
from gradedmeta._gradients.builtin import BUILTIN
from gradedmeta._gradients.profile import Profile
from gradedmeta._gradients.sources import as_profile
from gradedmeta._replication.exact import closed_forms
from gradedmeta._replication.exact.fourier import box_mode

_SAMPLE_T = 0.1
_MOST_CHECKED = 200  # points of one sweep
_TERMS = range(3, 12)
_GRIDS = (32, 64, 128, 256, 512)
_CHECK_GRIDS = (200, 256, 512)
_CHECK_T = 0.02  # small enough that a monotonic mode does not feel the end of its box


@dataclass(frozen=True)
class SweepCheck(Check):
    family: str
    gradient: str
    t_over_alpha: float
    error: float  # as the solver estimated it


def sweep_checks(symmetric: list[Row], monotonic: list[Row], tolerance: float) -> list[SweepCheck]:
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
            point = family, name, t, row["error"]
            checks += [
                SweepCheck(f"{key} by closed form", case, row[key], value, tolerance, *point)
                for key, value in exact.items()
            ]
    return checks


def metric_checks(tolerance: float) -> list[Check]:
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
            profile = as_profile(name, "monotonic" if monotonic else "symmetric")
            found = solve(profile, t, all_metrics=True).metrics[metric][0]
            case = f"{name} at T/alpha = {t:g}"
            checks.append(Check(f"{metric} by closed form", case, found, value, tolerance))
    return checks


def closed_form_summary(checks: list[SweepCheck]) -> list[Row]:
    """For each sweep, one sample point and the worst difference anywhere along it."""
    summary, locs = [], [each for each in checks if each.check.startswith("loc ")]
    for (family, name), group in groupby(locs, lambda each: (each.family, each.gradient)):
        along = list(group)
        sample = min(along, key=lambda each: abs(np.log(each.t_over_alpha / _SAMPLE_T)))
        summary.append(
            {"family": family, "gradient": name, "t_over_alpha": sample.t_over_alpha}
            | {"numerical": sample.value, "closed_form": sample.reference}
            | {"points": len(along), "worst_error": max(each.difference for each in along)}
        )
    return summary


def printed_forms() -> list[Row]:
    """The paper's formulas as printed and as corrected, beside the solver, with alpha = 1."""
    t, height = _SAMPLE_T, -1 / np.expm1(-1)
    airy_t = 1e-3  # small enough that the ramp's flat ends do not matter
    # Each form is printed for h as it stands, which is the normalised g at T / (alpha h(1)).
    wells = {
        "quadratic": (closed_forms.quadratic(t).loc, t),
        "trigonometric": (closed_forms.sech_squared(t).loc, t / np.tanh(1) ** 2),
        "concave_exponential": (closed_forms.exponential_well(t).loc, t * height),
    }
    solved = {name: solve(as_profile(name, "symmetric"), at) for name, (_, at) in wells.items()}
    rows = [(name, t, loc, loc, solved[name].loc[0]) for name, (loc, _) in wells.items()]
    airy = float(closed_forms.airy_limit(np.array(airy_t), np.array(1.0)))
    ramp = solve(as_profile("linear", "monotonic"), airy_t)
    rows.append(("linear", airy_t, airy, airy, ramp.loc[0]))
    e = solved["concave_exponential"].eigenvalue[0] / height
    printed, corrected = 2 / t**0.5 * (e + 1), 2 * ((1 - e) / t) ** 0.5
    rows.append(("bessel_order", t, printed, corrected, closed_forms.bessel_order(t)))
    columns = "formula", "t_over_alpha", "printed", "corrected", "reference"
    return [dict(zip(columns, row, strict=True)) for row in rows]


def _box(profile: Profile, t: float) -> float:
    """A half length at which the mode has fallen to 1e-7."""
    (mode,) = envelopes(profile, t)
    x = mode.landmarks[2] * np.geomspace(1, 100, 200)
    return float(x[np.argmax(np.abs(mode(x)) < 1e-7)])


def convergence_rows(profile: Profile, t: float) -> list[Row]:
    """The error in loc as each solver is given more to work with."""
    try:
        exact = solve(profile, t).loc[0]
    except NoModeError:
        return []
    half_length = _box(profile, t)
    found = [("fourier", n, box_mode(profile, t, half_length, n).loc) for n in _GRIDS]
    found += zip(["series"] * len(_TERMS), _TERMS, truncated_loc(profile, t, _TERMS), strict=True)
    return [
        {"solver": solver, "gradient": profile.name, "t_over_alpha": t, "resolution": n}
        | {"error": abs(loc / exact - 1)}
        for solver, n, loc in found
        if loc
    ]


def fourier_checks(tolerance: float) -> list[Check]:
    """The built-in gradients by both solvers. Fourier is allowed its own estimated error."""
    checks = []
    for name in BUILTIN:
        for family in ("symmetric", "monotonic"):
            profile = as_profile(name, family)
            half_length = _box(profile, _CHECK_T) if family == "symmetric" else np.pi
            *coarse, fine = (box_mode(profile, _CHECK_T, half_length, n) for n in _CHECK_GRIDS)
            assert fine.loc
            detuning = fine.eigenvalue if family == "monotonic" else 0.0
            loc = solve(profile, _CHECK_T, detuning).loc[0]
            # Where a kink falls between grid points is luck, so one change alone can be too small.
            change = max(abs((each.loc or 0) / fine.loc - 1) for each in coarse)
            case = f"{family} {name} at T/alpha = {_CHECK_T:g}"
            checks.append(Check("loc by Fourier", case, loc, fine.loc, max(tolerance, change)))
    return checks
