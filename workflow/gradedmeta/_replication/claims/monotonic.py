"""Claims of section 5: the order of the monotonic gradients, and the Airy theory of their modes.

Each is written for one reading of the paper. `verdicts` puts it to the others.
"""

from collections.abc import Collection, Sequence
from itertools import pairwise

import numpy as np
import pandas as pd

from gradedmeta._base.types import Array, Mask
from gradedmeta._gradients.builtin import BUILTIN
from gradedmeta._replication.claims.claim import HALVED, ONE_VIEW, Claim, Finding, Verdict, graded
from gradedmeta._replication.claims.readings import PAPER_T, Evidence, needs
from gradedmeta._replication.claims.symmetric import printed_form
from gradedmeta._replication.fits import PowerLaw, power_law
from gradedmeta._replication.formats import count, fixed, listed, percent, percent_span, short

# The paper's order without the trigonometric gradient, whose shape is our weakest guess.
_TOP_THREE = ["cubic", "cube_root", "concave_exponential"]
_TIERS = [_TOP_THREE, ["quadratic"], ["convex_exponential"], ["linear"]]
_SIX = [name for tier in _TIERS for name in tier]
# The paper allows ties at its scheme's resolution, and 512 Fourier points are good to about this.
_TIE = 0.01
LEVEL = 0.05  # the spread of the top three that we take as minimal

_SIX_WITH_TIES = "it took in the trigonometric gradient and allowed no ties"
_CONCAVE = ["cube_root", "concave_exponential"]
_CONVEX = [name for name in BUILTIN if name not in _CONCAVE]


def _boundaries(loc: pd.DataFrame, tiers: Sequence[Collection[str]], tie: float) -> Mask:
    """Whether each tier is above the next one, or short of it by a tie: (boundaries, rows)."""
    columns = dict(zip(loc.columns, loc.to_numpy().T, strict=True))
    values = [np.array([columns[name] for name in tier]) for tier in tiers]
    return np.array([a.min(axis=0) > (1 - tie) * b.max(axis=0) for a, b in pairwise(values)])


def top_spread(results: Evidence) -> Array:
    """At each T/alpha in the paper's range, how far the best of its top three leads the worst."""
    return _spread(results.loc("monotonic", _TOP_THREE))


def _spread(loc: pd.DataFrame) -> Array:
    """For each row of loc, how far the best gradient leads the worst."""
    values = loc.to_numpy()
    return values.max(axis=1) / values.min(axis=1) - 1


def order_holds(results: Evidence, view: str, tie: float = _TIE) -> Mask:
    """At each T/alpha of a sweep in the paper's range, whether the six keep the paper's order."""
    return np.asarray(_boundaries(results.loc(view, _SIX), _TIERS, tie).all(axis=0))


def _mostly(holds: Mask, remark: str = "") -> Finding:
    """The verdict on what should hold at 90 % of points, and the count of those where it does."""
    verdict = graded(holds.mean() >= 0.9, holds.mean() >= 0.5)
    return verdict, f"It holds at {count(holds)} points{remark}."


@Claim(
    "5.1",
    "The order of six: cubic, cube root and concave exponential; quadratic; convex exponential; "
    "linear.",
    "These four tiers at T/α = 0.2, with ties of 1 %; partly if two boundaries hold.",
    changed=f"{_SIX_WITH_TIES}.",
    caveat="Our shape convention was chosen as the closer to the paper's results.",
)
def order(results: Evidence) -> Finding:
    loc = results.modes(_SIX, PAPER_T)[["loc"]].T
    kept = _boundaries(loc, _TIERS, _TIE)
    spread = _spread(loc[_TOP_THREE])[0]
    evidence = f"{count(kept)} boundaries hold, with the top three {percent(spread, 0)} apart."
    return graded(kept.all(), kept.sum() >= 2), evidence


@Claim(
    "5.1",
    "That order of six is stable as T/α changes.",
    "At 90 % of points, with ties of 1 %; partly at 50 %.",
    changed=f"{_SIX_WITH_TIES}, and at first any one order would do.",
)
def stable_order(results: Evidence) -> Finding:
    untied, apart = order_holds(results, "monotonic", 0).sum(), percent_span(top_spread(results))
    remark = f" ({untied} with no ties), but the top three are {apart} apart"
    return _mostly(order_holds(results, "monotonic"), remark)


@Claim(
    "5.1",
    "The top three of that order differ only minimally.",
    "The best leads the worst by at most 5 % at 90 % of points; partly at 50 %.",
    changed="it was part of the order, and was tried only near our range of T/α.",
    caveat="The paper gives no number, and 5 % is five times our tie.",
)
def top_three_level(results: Evidence) -> Finding:
    spread = top_spread(results)
    return _mostly(spread <= LEVEL, f"; they are {percent_span(spread)} apart")


@Claim(
    "5.1",
    "Within that order: cubic, then quadratic, then convex exponential.",
    "At 90 % of points, with ties of 1 %; partly at 50 %.",
    split_from="the order",
)
def convex_order(results: Evidence) -> Finding:
    names = ["cubic", "quadratic", "convex_exponential"]
    kept = _boundaries(results.loc("monotonic", names), [[name] for name in names], _TIE)
    return _mostly(np.asarray(kept.all(axis=0)))


@Claim(
    "5.1",
    "The seventh, trigonometric, comes last, level with linear.",
    "Within 1 % of linear at 90 % of points; partly if as often no better than convex exponential.",
    scope="invented",
    split_from="the order",
)
def trigonometric_place(results: Evidence) -> Finding:
    loc = results.loc("monotonic", ["trigonometric", "linear", "convex_exponential"])
    lead = loc["trigonometric"].to_numpy() / loc["linear"].to_numpy() - 1
    low = _boundaries(loc, [["convex_exponential"], ["trigonometric"]], _TIE)[0]
    level, last = (each.mean() >= 0.9 for each in (np.abs(lead) <= _TIE, low))
    evidence = f"Our shape leads linear by {percent(lead.min(), 0)} to {percent(lead.max(), 0)}."
    return graded(level, last), evidence


@Claim(
    "5.1",
    "The gradients differ much less than in the symmetric family.",
    "Best over worst is smaller at 90 % of points; partly at 50 %.",
)
def smaller_differences(results: Evidence) -> Finding:
    """The spread of loc in the two families, at the monotonic sweep's values of T/alpha."""
    ramps, wells = results.loc("monotonic"), results.loc("symmetric")
    ours, theirs = _spread(ramps), _spread(wells)
    medians = " against ".join(percent(np.median(each), 0) for each in (ours, theirs))
    is_smaller = ours < np.interp(ramps.index, wells.index, theirs)
    return _mostly(is_smaller, f"; the median spread is {medians}")


def _beats_linear(results: Evidence, names: list[str]) -> Finding:
    """Whether each of the named gradients has a larger loc than the linear one."""
    loc = results.loc("monotonic", ["linear", *names]).to_numpy()
    holds = loc[:, 1:].min(axis=1) > loc[:, 0]
    return graded(holds.all(), holds.mean() >= 0.5), f"True at {count(holds)} points."


_EVERYWHERE = "At every point; partly at half."


@Claim("5.1", "Both exponentials beat linear.", _EVERYWHERE, changed=ONE_VIEW)
def exponentials_beat_linear(results: Evidence) -> Finding:
    return _beats_linear(results, ["convex_exponential", "concave_exponential"])


@Claim("5.1", "The cube root beats linear.", _EVERYWHERE, changed=ONE_VIEW)
def cube_root_beats_linear(results: Evidence) -> Finding:
    return _beats_linear(results, ["cube_root"])


def _convex_fit(results: Evidence, t: float = PAPER_T) -> PowerLaw:
    """loc against the slope g'(X0), over the five gradients that the paper calls convex."""
    points = results.modes(_CONVEX, t)
    fit = power_law(points["slope"], points["loc"])
    needs(fit.exponent is not None, f"At T/α = {short(t)} the five do not differ.")
    return fit


@Claim("5.2", "The linear gradient's mode is Ai.", "Equals the solver's loc to 10⁻⁸.")
def airy_form(results: Evidence) -> Finding:
    return printed_form(results, "monotonic", "linear")


@Claim(
    "5.2",
    "Airy holds near the turning point, and WKB away from it.",
    "Each within 5 % of the peak; partly if one is.",
    changed=HALVED,
    caveat="The paper names no accuracy. We try one gradient at one T/α.",
)
def approximations(results: Evidence) -> Finding:
    samples = results["approximations"]
    needs(len(samples), "The chosen gradient has no finite slope there.")
    t = samples["t_over_alpha"].min()
    samples = samples[samples["t_over_alpha"] == t]
    near = samples["y"].abs() <= 2
    airy = (samples["airy"] - samples["f"])[near].abs().max()
    wkb = (samples["wkb"] - samples["f"])[~near].abs().max()
    errors = f"{percent(airy)} within two Airy lengths, {percent(wkb)} beyond"
    return graded(max(airy, wkb) <= 0.05, min(airy, wkb) <= 0.05), f"At T/α = {short(t)}: {errors}."


def _third_law(results: Evidence, names: list[str]) -> tuple[Verdict, Array]:
    """The verdict on loc ~ t^(-1/3) for some gradients, and their fitted exponents."""
    loc = results.loc("monotonic", names)
    powers = np.array([power_law(loc.index, each).exponent or 0.0 for each in loc.to_numpy().T])
    good = np.abs(3 * powers + 1) <= 0.1
    return graded(good.all(), good.any()), powers


@Claim(
    "5.2",
    "For the linear gradient, loc ∝ T/α to the power −1/3.",
    "The fitted exponent, within 10 %.",
    split_from="the next row",
)
def linear_third_law(results: Evidence) -> Finding:
    """The law for the one gradient for which the paper derives it exactly."""
    verdict, (power,) = _third_law(results, ["linear"])
    return verdict, f"Exponent {fixed(3)(power)}."


@Claim("5.2", "For all seven, loc ∝ T/α to the power −1/3.", "Fitted exponents within 10 %.")
def third_law(results: Evidence) -> Finding:
    verdict, powers = _third_law(results, list(BUILTIN))
    return verdict, f"Exponents from {fixed(3)(powers.min())} to {fixed(3)(powers.max())}."


@Claim(
    "5.2",
    "Five of the gradients are convex.",
    "g″ ≥ 0 on the graded interval; partly if for four.",
    scope="invented",
    changed="four counted as a correction, though the shapes are ours.",
)
def five_convex(results: Evidence) -> Finding:
    results.require("monotonic", _CONVEX)
    curvature = results["gradients"].set_index("gradient")["monotonic_curvature"]
    others = [name for name in _CONVEX if curvature[name] not in ("convex", "straight")]
    evidence = f"{5 - len(others)} of our shapes are"
    evidence += f"; our {listed(others)} is not." if others else "."
    return graded(not others, len(others) == 1), evidence


@Claim(
    "5.2",
    "Among the five that it calls convex, a steeper g′(X₀) gives a larger loc.",
    "The fitted exponent is positive at T/α = 0.2.",
    split_from="the next row",
)
def slope_trend(results: Evidence) -> Finding:
    exponent = _convex_fit(results).exponent or 0.0
    return graded(exponent > 0), f"Exponent {fixed(3)(exponent)}."


@Claim("5.2", "That trend has R² = 0.86.", "To 0.005; partly to 0.1.", changed=ONE_VIEW)
def r_squared(results: Evidence) -> Finding:
    value = _convex_fit(results).r_squared or 0.0
    off = abs(value - 0.86)
    return graded(off <= 0.005, off <= 0.1), f"R² is {fixed(3)(value)}."


@Claim(
    "5.2",
    "The same holds for other parameter values.",
    "R² stays within 0.1; partly if the trend keeps its sign.",
    changed=ONE_VIEW,
)
def other_parameters(results: Evidence) -> Finding:
    t = sorted(set(results["slopes"]["t_over_alpha"]))
    needs(len(t) >= 2, "The slope fit has one T/α only.")
    fits = pd.DataFrame([_convex_fit(results, at) for at in t])
    span = " to ".join(map(fixed(2), fits["r_squared"].agg(["min", "max"])))
    steady = np.ptp(fits["r_squared"]) <= 0.1
    evidence = f"For T/α from {short(t[0])} to {short(t[-1])}, R² is {span}."
    return graded(steady, (fits["exponent"] > 0).all()), evidence


@Claim(
    "5.2",
    "The two concave gradients lie off that trend.",
    "Both further off than any of the five; partly if one is.",
    changed=ONE_VIEW,
)
def concave_outliers(results: Evidence) -> Finding:
    """The distance of each gradient from the fitted line, in log loc."""
    points, fit = results.modes(BUILTIN, PAPER_T), _convex_fit(results)
    off = np.log(points["loc"] / fit.prefactor / points["slope"] ** fit.exponent).abs()
    further = off[_CONCAVE] > off[_CONVEX].max()
    return graded(further.all(), further.any()), f"{count(further)} are further off."
