"""Claims of section 4: the symmetric gradients."""

from gradedmeta._replication.claims.claim import HALVED, Claim, Finding, amended, graded
from gradedmeta._replication.claims.readings import Evidence, some
from gradedmeta._replication.fits import power_law
from gradedmeta._replication.formats import error, fixed, listed, number, percent, short

_REGIMES = ["cube_root", "concave_exponential", "trigonometric"]


@Claim(
    "4.1",
    "As T/α grows, three regimes: cube root, concave exponential, trigonometric.",
    "These are the first three winners of the whole sweep; partly if two of them are.",
    changed="it was judged on our range of T/α, which was chosen from these very regimes.",
)
def three_regimes(results: Evidence) -> Finding:
    """The winners in turn from the smallest T/alpha, wherever the paper's range may end."""
    results.loc("symmetric")  # a sweep that misses that range cannot show them
    winner = results.loc("symmetric", whole=True).idxmax(axis=1)
    found = list(winner[winner != winner.shift()])[:3]
    verdict = graded(found == _REGIMES, len(set(found) & set(_REGIMES)) > 1)
    return verdict, f"The first winners are {listed(found)}."


@Claim(
    "4.1",
    "In the third regime, linear ties with trigonometric.",
    "Within 2 % throughout; partly if somewhere.",
    changed=f"it was part of the row above, and {HALVED}",
)
def linear_ties(results: Evidence) -> Finding:
    loc = results.loc("symmetric", whole=True)
    third = some(loc[loc.idxmax(axis=1) == _REGIMES[2]], "point that trigonometric wins")
    behind = 1 - third["linear"] / third[_REGIMES[2]]
    tied = behind <= 0.02
    evidence = f"Linear trails by {percent(behind.min())} to {percent(behind.max())}."
    return graded(tied.all(), tied.any()), evidence


@Claim(
    "4.1",
    "At large T/α, trigonometric and linear win.",
    "One of them wins at the top of the range.",
    changed="it ran to the end of our sweep, which is now a finding of ours.",
    caveat="Our range was chosen to end in this regime.",
)
def large_t_winners(results: Evidence) -> Finding:
    winner = results.loc("symmetric").idxmax(axis=1)
    evidence = f"At T/α = {number(winner.index[-1], 2)} the winner is {listed([winner.iloc[-1]])}."
    return graded(winner.iloc[-1] in ("trigonometric", "linear")), evidence


@Claim("4.1", "The log–log lines are approximately straight.", "R² ≥ 0.99 for all seven.")
def straight_lines(results: Evidence) -> Finding:
    loc = results.loc("symmetric")
    fits = {name: power_law(loc.index, loc[name]).r_squared or 0.0 for name in map(str, loc)}
    worst = min(fits, key=fits.__getitem__)
    evidence = f"The least R² is {fixed(4)(fits[worst])} ({listed([worst])})."
    return graded(fits[worst] >= 0.99, max(fits.values()) >= 0.99), evidence


@Claim("4.2", "For X², loc ∝ T/α to the power −1/4.", "The fitted exponent, to 10⁻⁶.")
def quarter_law(results: Evidence) -> Finding:
    loc = results.loc("symmetric", ["quadratic"])
    exponent = power_law(loc.index, loc["quadratic"]).exponent or 0.0
    return graded(abs(exponent + 0.25) <= 1e-6), f"Exponent {fixed(8)(exponent)}."


def printed_form(
    results: Evidence, family: str, gradient: str, formula: str = "", correction: str = ""
) -> Finding:
    """The paper's formula for a gradient's loc, or another of its formulas, against our value."""
    results.require(family, [gradient])
    row = results["printed_forms"].set_index("formula").loc[formula or gradient]
    printed, corrected = (abs(row[key] / row["reference"] - 1) for key in ("printed", "corrected"))
    verdict = amended(printed <= 1e-8, corrected <= 1e-8)
    at = f"At T/α = {short(row['t_over_alpha'])}"
    if verdict == "reproduced":
        return verdict, f"{at}, the difference is {error(printed)}."
    values = f"{at} it gives {number(row['printed'], 5)}, not {number(row['reference'], 5)}."
    return verdict, f"{values} {correction}" if verdict == "corrected" else values


_MATCHES = "Equals the solver's loc to 10⁻⁸."
_AS_PRINTED = "it was held against the normalised g, for which it was not printed."


@Claim("4.2", "The closed form for X².", _MATCHES)
def quadratic_form(results: Evidence) -> Finding:
    return printed_form(results, "symmetric", "quadratic")


@Claim("4.2", "The closed form for 1 − sech² X.", _MATCHES, changed=_AS_PRINTED)
def sech_form(results: Evidence) -> Finding:
    return printed_form(results, "symmetric", "trigonometric")


@Claim(
    "4.2",
    "The Bessel mode for 1 − exp(−|X|), with ν from its implicit equation.",
    _MATCHES,
    changed=_AS_PRINTED,
)
def bessel_form(results: Evidence) -> Finding:
    return printed_form(results, "symmetric", "concave_exponential")


@Claim("4.2", "ν = 2√(α/T) (Ω₂² + 1).", "Equals the root of the implicit equation to 10⁻⁸.")
def bessel_order(results: Evidence) -> Finding:
    correction = "Read ν = 2√((α − Ω₂²)/T)."
    return printed_form(results, "symmetric", "concave_exponential", "bessel_order", correction)
