"""What `gradedmeta device` prints."""

import math
from functools import partial
from pathlib import Path

from gradedmeta._api.study import Study, notes
from gradedmeta._base.prefixes import with_unit
from gradedmeta._cells.layered.media import SPEED_OF_LIGHT
from gradedmeta._cli.terminal import Shown, print_table, progress
from gradedmeta._design.grading import Grading
from gradedmeta._devices.builds import BUILDS, SURE, Lead, Trial
from gradedmeta._files.results import as_rows

_PARTS_SHOWN = 4
_metres = partial(with_unit, unit="m")
# The columns of parts that are worth a glance, for all kinds.
_PARTS: Shown = {
    **{key: (key, "d") for key in ("layer", "resonator", "row")},
    "material": ("material", ""),
    "position_m": ("position", _metres),
    "thickness_m": ("thickness", partial(_metres, digits=8)),
    "cell_length_m": ("cell length", _metres),
    "frequency_hz": ("tuning", partial(with_unit, unit="Hz")),
    "neck_area_over_length_m": ("neck area / effective length", _metres),
    "stiffness_n_m": ("spring", partial(with_unit, unit="N/m")),
}


def frequency_text(hertz: float, is_optical: bool, digits: int = 9) -> str:
    """Light is also given by its wavelength in vacuum."""
    wavelength = f" ({_metres(SPEED_OF_LIGHT / hertz, digits=digits)})" if is_optical else ""
    return with_unit(hertz, "Hz", digits) + wavelength


def print_study(name: str, found: Study, output: Path | None) -> None:
    plan = found.question.plan
    band = found.question.band
    digits = max(6, 3 - int(math.log10(1 - band.low / band.high)))
    low, high = (frequency_text(each, plan.cell.is_optical, digits) for each in band.hertz)
    print(f"{name}: gap {plan.gap}, {plan.side} edge, {plan.cells} cells")
    print(f"Length {_metres(found.length)}" + (f", T/alpha = {plan.t:.9g}" if plan.t else ""))
    print(f"Band {low} to {high}\n")
    _print_ranking(found)
    if found.grading:
        _print_grading(found, found.grading)
    if found.trial:
        _print_trial(found, found.trial)
    _print_built(found)
    parts = as_rows(found.parts)
    shown = {key: _PARTS[key] for key in parts[0] if key in _PARTS}
    part = next(iter(parts[0]))
    print_table(
        parts[:_PARTS_SHOWN],
        shown or {key: (key, "") for key in parts[0]},
        f"The first of {len(parts)} {part}s",
    )
    print(f"Wrote every {part} to {output}." if output else f"--output FILE writes every {part}.")
    for credit in plan.cell.credits:
        print(f"Data: {credit}")


def _print_ranking(found: Study) -> None:
    ranking, rows = found.ranking, found.rows()
    shown: Shown = {
        "gradient": ("gradient", ""),
        "loc": ("loc", "#.6g"),
        "enhancement": ("enhancement", "#.6g"),
        "absorption": ("absorption", lambda share: f"{share:#.6g}" if share else "0"),
    }
    if any(row["model_loc"] for row in rows):
        shown = {**shown, "model_loc": ("model's loc", "#.9g")}
    by = "the model's loc" if ranking.by_model else f"the full wave's {ranking.measure}"
    print_table(rows, shown, f"Ranking by {by}, {found.question.family} family")
    whose: dict[str, list[str]] = {}
    for score in ranking.scores:
        for note in notes(score):
            whose.setdefault(note, []).append(score.profile.name)
    for note, names in whose.items():
        print(f"{'All' if len(names) == len(rows) else ', '.join(names)}: {note}")
    if errors := [row["average_error"] for row in rows if row["average_error"] is not None]:
        print(f"The band averages have an estimated relative error of at most {max(errors):.0e}.")
    print()


def _print_grading(found: Study, grading: Grading) -> None:
    measure = found.ranking.measure
    header = f"mean {measure} in training" if found.trial else measure
    shown = {"start": ("start", ""), "value": (header, "#.6g"), "ending": ("search", "")}
    print_table(as_rows(grading.starts), shown, "The optimiser's starts")
    rival, gain = found.gain()
    where = f", in the mean over {BUILDS} builds that the search did not see" if found.trial else ""
    print(f"Gain over the best named gradient{where}: {round(gain, 6) + 0.0:+.2%} ({rival})")
    optima = f", and end on {grading.optima} different optima" if grading.optima > 1 else ""
    print(f"The starts disagree by a relative {grading.spread:.1e}{optima}.\n")


def _print_trial(found: Study, trial: Trial) -> None:
    shown: Shown = {"gradient": ("gradient", "")} | {
        key: (header, "#.5g")
        for key, header in {
            "mean": "mean",
            "median": "median",
            "percentile_5": "5 %",
            "percentile_95": "95 %",
        }.items()
    }
    rows = found.rows()
    if any(row["no_value_share"] for row in rows):
        shown = {**shown, "no_value_share": ("no value", ".1%")}
    rows = [
        row | {"wins": f"{row['win_share']:.1%} +/- {row['win_share_error']:.1%}"} for row in rows
    ]
    title = (
        f"{found.ranking.measure} of {BUILDS} builds each, with errors of {_percent(trial.error)}"
    )
    print_table(rows, {**shown, "wins": ("wins", str)}, title)
    with progress("Seeking the largest safe error", 1) as advance:
        lead = found.lead(advance)
    if lead:
        print(_verdict(lead), end="\n\n")


def _percent(share: float) -> str:
    return f"{100 * share:.3g} %"


def _verdict(lead: Lead) -> str:
    if lead.safe_error is None and lead.lead_share <= 0.5:
        return (
            f"There is no lead to survive: {lead.leader} beats {lead.rival} in only "
            f"{lead.lead_share:.1%} of builds."
        )
    sure = f"in {10 * SURE:g} builds of 10"
    text = (
        f"The lead {'survives' if lead.survives else 'does not survive'}: {lead.leader} beats "
        f"{lead.rival} in {lead.lead_share:.1%} +/- {lead.lead_share_error:.1%} of builds.\n"
    )
    if lead.safe_error is None:
        return f"{text}At no error, however small, does it do so {sure}."
    size = _percent(float(f"{lead.safe_error:.2g}"))
    if lead.is_safe_throughout:
        return f"{text}It does so {sure} at every error that the parts allow, up to {size}."
    return f"{text}The largest error at which it does so {sure} is about {size}."


def _print_built(found: Study) -> None:
    built = found.ranking.chosen
    frequency = partial(frequency_text, is_optical=found.question.plan.cell.is_optical)
    row = next(row for row in found.rows() if row["gradient"] == built.profile.name)
    rows = [
        {
            "by": label,
            "fwhm_m": row[f"{prefix}fwhm_m"],
            "frequency_hz": row[f"{prefix}frequency_hz"],
        }
        for label, prefix in {"predicted": "model_", "full wave": ""}.items()
    ]
    shown: Shown = {
        "by": ("", ""),
        "fwhm_m": ("width (FWHM)", _metres),
        "frequency_hz": ("frequency", frequency),
    }
    print_table(
        rows[built.prediction is None :], shown, f"The device graded by {built.profile.name}"
    )
    if found.ranking.measure == "enhancement" and built.average.enhancement:
        cell = built.average.brightest + 1
        remark = ", where a plain mirror also gathers the wave" * (cell == 1)
        print(f"The brightest cell is number {cell}{remark}.")
    if found.powers:
        print(
            "Reflectance {:.6f}, transmittance {:.3g}, absorptance {:.6g}\n".format(*found.powers)
        )
    elif found.resonance:
        hertz, quality = found.resonance
        size = f"= {quality:.6g}" if quality < 1e300 else "above 1e300"
        print(f"With its leakage and loss, it resonates at {frequency(hertz)} with Q {size}.\n")
    elif found.question.family == "symmetric":
        print("The finite device has no resonance in its well, and so no Q.\n")
