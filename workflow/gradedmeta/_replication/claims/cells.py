"""Claims of sections 1 and 2: band gaps, homogenisation and its coefficients."""

import numpy as np
import pandas as pd

from gradedmeta._base.types import Mask
from gradedmeta._replication.claims.claim import Claim, Finding, amended, graded
from gradedmeta._replication.claims.readings import Evidence, needs, some
from gradedmeta._replication.fits import power_law
from gradedmeta._replication.formats import count, error, fixed, number, percent, short

_OUR_CELL = "The contrast and the bands are ours."


@Claim(
    "1",
    "Closer cylinders raise the band gap.",
    "Both edges rise at every step.",
    caveat="The lattice and the separations are ours.",
)
def gap_rises(results: Evidence) -> Finding:
    gaps = results["cylinder_gap"].dropna().sort_values("separation", ascending=False)
    needs(len(gaps) >= 2, "This lattice has no gap.")
    rises = gaps[["gap_bottom", "gap_top"]].diff().dropna() > 0
    ends = (
        f"{number(row.gap_bottom)} to {number(row.gap_top)} at separation {short(row.separation)}"
        for _, row in gaps.iloc[[0, -1]].iterrows()
    )
    return graded(rises.all(axis=None), rises.any(axis=None)), "Gap {}; {}.".format(*ends)


def _travels(results: Evidence) -> Mask:
    """Whether the paper's frequency travels between each pair of the symmetric array."""
    array = results["cylinder_arrays"].query("family == 'symmetric'")
    needs(array["frequency"].iloc[0] == 4, "The config marks another frequency.")
    return array["travels"].to_numpy()


@Claim(
    "1",
    "Ω = 4 is shut in at the middle of the symmetric array.",
    "It travels there, and meets the gap on both sides.",
    scope="invented",
    split_from="the next row",
)
def frequency_trapped(results: Evidence) -> Finding:
    travels = _travels(results)
    middle = travels.size // 2
    left, right = np.sum(~travels[:middle]), np.sum(~travels[middle:])
    evidence = f"It is in the gap for {left} pairs on the left and {right} on the right."
    return graded(travels[middle] and left and right), evidence


@Claim(
    "1", "It travels nowhere else in that array.", "One run, with neither end.", scope="invented"
)
def frequency_confined(results: Evidence) -> Finding:
    travels = _travels(results)
    confined = np.count_nonzero(np.diff(travels)) == 2 and not travels[0]
    evidence = f"It travels between {travels.sum()} of {travels.size} pairs."
    if len(under := results["cylinder_gap"].query("gap_bottom > 4")):
        widest = under["separation"].max()
        evidence += f" At separation {short(widest)} it would pass under the gap."
    return graded(confined), evidence


@Claim("2.1", "α = 2Ω₀² gives the frequency.", "The error in Ω² is of order 4 ± 0.2 in ε.")
def frequency_order(results: Evidence) -> Finding:
    orders = results["full_wave"].dropna(subset="order").groupby("band")["order"].last()
    needs(len(orders), "The config has only one ε.")
    good = (orders - 4).abs() <= 0.2
    return graded(good.all(), good.any()), f"Order {', '.join(map(fixed(2), orders))}, by band."


def _envelope_fits(cases: pd.DataFrame, allowed: float) -> Finding:
    misfits = some(cases, "such ε")["envelope_misfit"]
    evidence = f"Crests miss it by at most {percent(misfits.max(), 2)} of the peak."
    return graded(misfits.max() <= allowed, misfits.min() <= allowed), evidence


@Claim("2.1", "At ε = 0.05 the envelope predicts the decay.", "Misfit under 1 %.", caveat=_OUR_CELL)
def envelope_small_epsilon(results: Evidence) -> Finding:
    return _envelope_fits(results["full_wave"].query("epsilon == 0.05"), 0.01)


@Claim(
    "2.1",
    "The envelope is still good at larger ε.",
    "Misfit under 5 % for ε ≥ 0.2.",
    caveat=_OUR_CELL,
)
def envelope_large_epsilon(results: Evidence) -> Finding:
    return _envelope_fits(results["full_wave"].query("epsilon >= 0.2"), 0.05)


@Claim(
    "2.2",
    "The integral for T in two dimensions, with its leading minus.",
    "Equals the band curvature to 10⁻⁴.",
    changed="the integral was judged without its minus.",
    caveat="The printed α has the opposite sign too, so the signs cancel in T/α. The size of α is "
    "the next row's matter.",
)
def planar_t(results: Evidence) -> Finding:
    """The printed integral, which is minus our T, against the curvature of the band."""
    cells = results["cells_2d"]
    ratio = -cells["T"] / cells["T_curvature"]
    printed, ours = (ratio - 1).abs().max(), (ratio + 1).abs().max()
    evidence = f"Its ratio to the curvature is {fixed(6)(ratio.loc[(ratio - 1).abs().idxmax()])}."
    return amended(printed <= 1e-4, ours <= 1e-4), evidence


@Claim(
    "2.2",
    "The integral for α in two dimensions.",
    "Its size equals a real stretch's to 10⁻³.",
    caveat="We read the printed ∂₂U₀² as (∂₂U₀)².",
)
def planar_alpha(results: Evidence) -> Finding:
    cells = results["cells_2d"]
    off = cells[["alpha_printed", "alpha"]].div(cells["alpha_stretch"], axis=0) - 1
    printed, ours = off.abs().max()
    evidence = f"Off by up to {percent(printed)}; less a boundary term, by {error(ours, 1e-5)}."
    return amended(printed <= 1e-3, ours <= 1e-3), evidence


@Claim(
    "2.2",
    "The same equation governs a graded comb or grating.",
    "With α corrected, the error in Ω² is of order 4 ± 0.2 in ε.",
    caveat="The cells are ours.",
)
def planar_order(results: Evidence) -> Finding:
    last = some(results["full_wave_2d"].dropna(subset="order"), "array solved at two ε")
    last = last.groupby("cell", sort=False).last()
    good = (last["order"] - 4).abs() <= 0.2
    ours, printed = (", ".join(map(fixed(2), last[key])) for key in ("order", "order_printed"))
    return graded(good.all(), good.any()), f"Order {ours}, by cell; with the printed α, {printed}."


@Claim("2.3", "The closed form and the integral for T.", "Both equal the band curvature to 10⁻⁶.")
def layered_t(results: Evidence) -> Finding:
    checks = results["coefficients"]
    off = (checks["value"] / checks["reference"] - 1).abs()
    evidence = f"Difference {error(off.max())} at {checks['case'].nunique()} edges."
    good = off <= 1e-6
    return graded(good.all(), good.any()), evidence


@Claim("2.3", "The cutoffs lie at κ = 0 and π.", "Every band edge is at one of these.")
def cutoff_wavenumbers(results: Evidence) -> Finding:
    bands, edges = results["bands"], results["edges"]["omega0"].to_numpy()
    nearest = np.abs(bands["omega"].to_numpy() - edges[:, None]).argmin(axis=1)
    cycles = bands["kappa"].to_numpy()[nearest] / np.pi
    at_zero, at_half = np.isclose(cycles % 1, 0), np.isclose(cycles, 0.5)
    evidence = f"{at_zero.sum()} edges are at κ = 0 and {at_half.sum()} at κ = π/2."
    return amended(at_zero.all(), (at_zero | at_half).all()), evidence


@Claim("2.3", "T > 0 at the lower edge of a gap.", "The sign of T at every open edge.")
def sign_of_t(results: Evidence) -> Finding:
    edges = results["edges"]
    lower, upper = (edges.loc[edges["side"] == side, "T"] > 0 for side in ("lower", "upper"))
    evidence = f"T > 0 at {count(lower)} lower edges, and at {count(upper)} upper ones."
    return amended(lower.all(), upper.all() and not lower.any()), evidence


@Claim("2.3", "T is singular where a gap closes.", "Near a closing, T ∝ 1/width (exponent ± 0.1).")
def t_singular(results: Evidence) -> Finding:
    scan = results["contrast_scan"]
    near = scan[scan["gap_width"].between(1e-9, 0.02)].dropna().groupby("band")
    needs(near.size().min() >= 3, "The scan has too few contrasts near a closing.")
    powers = np.array([power_law(rows["gap_width"], rows["T"]).exponent for _, rows in near])
    good = np.abs(powers + 1) <= 0.1
    return graded(good.all(), good.any()), f"Exponent {', '.join(map(fixed(2), powers))}, by band."


@Claim("2.3", "T spans orders of magnitude, and is small at large r.", "Three decades; under 0.1.")
def t_small(results: Evidence) -> Finding:
    scan = results["contrast_scan"].dropna()
    largest = scan["contrast"].max()
    last = scan[scan["contrast"] == largest]
    needs(largest >= 20, "The scan stops below r = 20.")
    # Away from the closings, where T would span any range.
    clear = scan.loc[scan["gap_width"] > 0.02, "T"]
    decades, small = np.log10(clear.max() / clear.min()), last["T"].max()
    evidence = f"{fixed(1)(decades)} decades; T ≤ {number(small, 2)} at r = {short(largest)}."
    holds = 10**-decades <= 1e-3, small < 0.1
    return graded(all(holds), any(holds)), evidence
