"""Claims of section 4: the symmetric gradients."""

from gradedmeta._replication.claims.claim import (
    Evidence,
    Finding,
    NotTestedError,
    amended,
    claim,
    graded,
)
from gradedmeta._replication.formats import error, fixed, listed, number, short
from gradedmeta._replication.studies.fits import power_law

_REGIMES = ["cube_root", "concave_exponential", "trigonometric"]


@claim(
    "4.1",
    "Three regimes: cube root, concave exponential, then trigonometric with linear.",
    "These winners in turn, with linear within 2 % in the third.",
)
def three_regimes(results: Evidence) -> Finding:
    loc = results.loc("symmetric")
    winner = loc.idxmax(axis=1)
    found = list(winner[winner != winner.shift()])
    third = loc[winner == _REGIMES[2]]
    behind = (1 - third["linear"] / third[_REGIMES[2]]).max()
    evidence = f"The winners are {listed(found)}"
    evidence += f"; linear trails by at most {fixed(1)(100 * behind)} %." if len(third) else "."
    return graded(
        found == _REGIMES and behind <= 0.02, len(set(found) & set(_REGIMES)) > 1
    ), evidence


@claim("4.1", "At large T/α, trigonometric and linear win.", "To the end of our sweep.")
def large_t_winners(results: Evidence) -> Finding:
    winner = results.loc("symmetric", whole=True).idxmax(axis=1)
    if winner.index[-1] < results.t_max:
        raise NotTestedError(f"The sweep ends before T/α = {short(results.t_max)}.")
    theirs = winner.isin(["trigonometric", "linear"])
    evidence = f"At T/α = {short(winner.index[-1])} the winner is {listed([winner.iloc[-1]])}."
    if theirs.any() and not theirs.iloc[-1]:
        evidence = f"Only up to T/α ≈ {number(theirs[theirs].index[-1], 1)}. {evidence}"
    return graded(theirs.iloc[-1], theirs.any()), evidence


@claim("4.1", "The log–log lines are approximately straight.", "R² ≥ 0.99 for all seven.")
def straight_lines(results: Evidence) -> Finding:
    loc = results.loc("symmetric")
    fits = {name: power_law(loc.index, loc[name]).r_squared or 0.0 for name in map(str, loc)}
    worst = min(fits, key=fits.__getitem__)
    evidence = f"The least R² is {fixed(4)(fits[worst])} ({listed([worst])})."
    return graded(fits[worst] >= 0.99, max(fits.values()) >= 0.99), evidence


@claim("4.2", "For X², loc ∝ T/α to the power −1/4.", "The fitted exponent, to 10⁻⁶.")
def quarter_law(results: Evidence) -> Finding:
    loc = results.loc("symmetric", ["quadratic"])
    exponent = power_law(loc.index, loc["quadratic"]).exponent or 0.0
    return graded(abs(exponent + 0.25) <= 1e-6), f"Exponent {fixed(8)(exponent)}."


def printed_form(results: Evidence, formula: str, correction: str = "") -> Finding:
    """One of the paper's formulas against an independent value."""
    row = results["printed_forms"].set_index("formula").loc[formula]
    printed, corrected = (abs(row[key] / row["reference"] - 1) for key in ("printed", "corrected"))
    verdict = amended(printed <= 1e-8, corrected <= 1e-8)
    at = f"At T/α = {short(row['t_over_alpha'])}"
    if verdict == "reproduced":
        return verdict, f"{at}, the difference is {error(printed)}."
    values = f"{at} it gives {number(row['printed'], 5)}, not {number(row['reference'], 5)}."
    return verdict, f"{values} {correction}" if verdict == "corrected" else values


_MATCHES = "Equals the solver's loc to 10⁻⁸."
_NORMALISE = "It holds with α/h(1) for α."


@claim("4.2", "The closed form for X².", _MATCHES)
def quadratic_form(results: Evidence) -> Finding:
    results.require("symmetric", ["quadratic"])
    return printed_form(results, "quadratic")


@claim("4.2", "The closed form for 1 − sech² checks the sweep.", _MATCHES)
def sech_form(results: Evidence) -> Finding:
    results.require("symmetric", ["trigonometric"])
    return printed_form(results, "trigonometric", _NORMALISE)


@claim("4.2", "The Bessel mode, with ν from its implicit equation, checks the sweep.", _MATCHES)
def bessel_form(results: Evidence) -> Finding:
    results.require("symmetric", ["concave_exponential"])
    return printed_form(results, "concave_exponential", _NORMALISE)


@claim("4.2", "ν = 2√(α/T) (Ω₂² + 1).", "Equals the root of the implicit equation to 10⁻⁸.")
def bessel_order(results: Evidence) -> Finding:
    results.require("symmetric", ["concave_exponential"])
    return printed_form(results, "bessel_order", "Read ν = 2√((α − Ω₂²)/T).")
