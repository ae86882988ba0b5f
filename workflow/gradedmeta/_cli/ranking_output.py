"""What `gradedmeta device` prints of a ranking of gradients. The answer comes first."""

import sys
from dataclasses import replace
from functools import partial

from gradedmeta._api.gradings import lead_of, ranking_rows
from gradedmeta._api.outcome import Outcome
from gradedmeta._base.prefixes import with_unit
from gradedmeta._base.units import SPEED_OF_LIGHT
from gradedmeta._cli.terminal import Shown, print_table, progress
from gradedmeta._devices.measures.listed import offered
from gradedmeta._devices.monte_carlo import SAMPLES, SURE, Lead
from gradedmeta._devices.part_error import PartError
from gradedmeta._devices.ranking import DeviceRanking
from gradedmeta._waves.capabilities import HasBands

SPREAD: Shown = {
    "mean": ("mean", "#.5g"),
    "median": ("median", "#.5g"),
    "percentile_5": ("5 %", "#.5g"),
    "percentile_95": ("95 %", "#.5g"),
}


def frequency_text(hertz: float, is_optical: bool, digits: int = 9) -> str:
    """A frequency with its unit. Light is also given by its wavelength in vacuum."""
    wavelength = f" ({with_unit(SPEED_OF_LIGHT / hertz, 'm', digits)})" if is_optical else ""
    return with_unit(hertz, "Hz", digits) + wavelength


def setting(ranking: DeviceRanking) -> str:
    """The edge that is graded, and the model's parameter if it counts."""
    plan = ranking.question.plan
    model = f", T/alpha = {plan.t:.9g}" if plan.t and _shows_model(ranking) else ""
    edge = f"; gap {plan.gap}, {plan.side} edge{model}" * isinstance(plan.kind, HasBands)
    if plan.ends or plan.other:
        return f"; {plan.column.words} {plan.extent}" + edge * (plan.t is not None)
    return edge


def warn_about_the_model(ranking: DeviceRanking, is_the_only_candidate: bool) -> None:
    """One line, with the first reason, if the envelope model was passed over or would mislead."""
    if ranking.doubts and not ranking.by_model and ranking.question.metric in (None, "loc"):
        why = ranking.doubts[0].split(", and the model")[0].rstrip(".")
        decides = f", so the full wave decides, by {ranking.metric}" * (not is_the_only_candidate)
        text = f"the model may not apply{decides}: {why[0].lower()}{why[1:]}."
        sys.stdout.flush()
        print(f"Warning: {text}", file=sys.stderr)


def _shows_model(ranking: DeviceRanking) -> bool:
    """Whether the envelope model applies, or its own measure is the one that ranks."""
    return ranking.metric == "loc" or not ranking.doubts


def answer(found: Outcome, ranking: DeviceRanking) -> str:
    """Which gradient is built, its value, and how it stands to the best of the others."""
    chosen = ranking.chosen
    name, value = chosen.profile.name, chosen.value(ranking.metric)
    is_first = chosen is ranking.scores[0] and not ranking.left_out
    is_best = "The best gradient is" if is_first else "Built"
    if ranking.by_model and chosen.prediction:
        return f"{is_best} {name}, with loc {chosen.prediction.loc:#.6g} in the model."
    if value is None:
        return f"Built {name}, which has no value of {ranking.metric}."
    if found.searches:
        rival, gain = found.gain()
        unseen = f", in the mean over {SAMPLES} samples that the search did not see"
        where = unseen if found.samples else ""
        return (
            f"The design has {ranking.metric} {value:#.6g}. Gain over the best named gradient"
            f"{where}: {round(gain, 6) + 0.0:+.2%} ({rival})."
        )
    others = [each for each in ranking.scores if each is not chosen and each.value(ranking.metric)]
    text = f"{is_best} {name}, with {ranking.metric} {value:#.6g}"
    if not others:
        return f"{text}."
    margin = value / (others[0].value(ranking.metric) or 1) - 1
    return f"{text}: {margin:+.2%} against {others[0].profile.name}."


def print_ranking(found: Outcome, ranking: DeviceRanking) -> None:
    """The table, without any column that is empty or 0 throughout, and the notes on it."""
    rows = ranking_rows(found)
    names = ["loc", *offered(found.device.traits, ranking.metric)]
    names = [name for name in names if any(row[name] for row in rows)]
    # A width that most gradients lack is of no use beside another measure.
    if ranking.metric != "loc" and 2 * sum(row["loc"] is None for row in rows) > len(rows):
        names = [name for name in names if name != "loc"]
    names.sort(key=lambda name: name != ranking.metric)
    shown: Shown = {"gradient": ("gradient", ""), **{name: (name, "#.6g") for name in names}}
    if _shows_model(ranking) and any(row["model_loc"] for row in rows):
        shown["model_loc"] = "model's loc", "#.9g"
    if any(row.get("law_absorption") for row in rows):
        shown["law_absorption"] = "law's absorption", "#.6g"
    by = "the model's loc" if ranking.by_model else f"the full wave's {ranking.metric}"
    print_table(rows, shown, f"Ranking by {by}, {ranking.question.family} family")
    whose: dict[str, list[str]] = {}
    for score in ranking.scores:
        for note in ranking.notes(score, with_loc="loc" in (*names, ranking.metric)):
            whose.setdefault(note, []).append(score.profile.name)
    for note, gradients in whose.items():
        print(f"{'All gradients' if len(gradients) == len(rows) else ', '.join(gradients)}: {note}")
    if errors := [row["average_error"] for row in rows if row["average_error"] is not None]:
        print(f"The band averages have an estimated relative error of at most {max(errors):.0e}.")
    if ranking.left_out:
        print("The other gradients would be slow, so are left out. Omit --gradient to rank them.")
    print()


def print_samples(found: Outcome) -> None:
    """How each gradient's samples scatter, and whether the lead survives."""
    if not found.samples:
        return
    shown: Shown = {"gradient": ("gradient", ""), **SPREAD}
    rows = ranking_rows(found)
    if any(row["no_value_share"] for row in rows):
        shown["no_value_share"] = "no value", ".1%"
    for row in rows:
        row["wins"] = f"{row['win_share']:.1%} +/- {row['win_share_error']:.1%}"
    title = f"{found.metric} of {SAMPLES} samples each, with errors of {found.part_error}"
    print_table(rows, {**shown, "wins": ("wins", str)}, title)
    with progress("Seeking the largest safe error") as advance:
        lead = lead_of(found, advance)
    if lead:
        print(_verdict(lead, found.part_error), end="\n\n")


def _verdict(lead: Lead, error: PartError) -> str:
    """Whether the lead survives, and up to what error."""
    if lead.safe_error is None and lead.lead_share <= 0.5:
        return (
            f"There is no lead to survive: {lead.leader} beats {lead.rival} in only "
            f"{lead.lead_share:.1%} of samples."
        )
    sure = f"in {10 * SURE:g} samples of 10"
    text = (
        f"The lead {'survives' if lead.survives else 'does not survive'}: {lead.leader} beats "
        f"{lead.rival} in {lead.lead_share:.1%} +/- {lead.lead_share_error:.1%} of samples.\n"
    )
    if lead.safe_error is None:
        return f"{text}At no error, however small, does it do so {sure}."
    size = replace(error, size=float(f"{lead.safe_error:.2g}"))
    if lead.is_safe_throughout:
        return f"{text}It does so {sure} at every error that the parts allow, up to {size}."
    return f"{text}The largest error at which it does so {sure} is about {size}."


def print_peak(found: Outcome, ranking: DeviceRanking) -> None:
    """The built device at its one frequency, if that is what it is judged by, or it is a well."""
    built = ranking.chosen
    if ranking.metric != "loc" and ranking.question.family == "monotonic":
        return
    frequency = partial(frequency_text, is_optical=found.device.kind.is_optical)
    row = next(row for row in ranking_rows(found) if row["gradient"] == built.profile.name)
    rows = [
        {"by": label, "fwhm_m": row[f"{prefix}fwhm_m"], "hertz": row[f"{prefix}frequency_hz"]}
        for label, prefix in {"predicted": "model_", "full wave": ""}.items()
        if row[f"{prefix}fwhm_m"] and (_shows_model(ranking) or not prefix)
    ]
    shown: Shown = {"by": ("", ""), "fwhm_m": ("width (FWHM)", partial(with_unit, unit="m"))}
    if rows and row.get("model_position_m") is not None:
        rows[0]["place"] = with_unit(row["model_position_m"], "m")
        shown["place"] = "place", ""
    if rows:
        title = f"The device graded by {built.profile.name}"
        print_table(rows, {**shown, "hertz": ("frequency", frequency)}, title)
    if ranking.question.no_width:
        return
    if powers := ranking.powers():
        print("Reflectance {:.6f}, transmittance {:.3g}, absorptance {:.6g}\n".format(*powers))
    elif resonance := ranking.resonance():
        hertz, quality = resonance
        size = f"= {quality:.6g}" if quality < 1e300 else "above 1e300"
        print(f"With its leakage and loss, it resonates at {frequency(hertz)} with Q {size}.\n")
    elif ranking.question.family == "symmetric":
        print("The finite device has no resonance in its well, and so no Q.\n")
