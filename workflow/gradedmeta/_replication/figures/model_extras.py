"""The figures of the paper's model that the report does not show."""

import re
from itertools import accumulate

import pandas as pd
from matplotlib.figure import Figure

from gradedmeta._base.terms import METRIC_LABELS
from gradedmeta._gradients.builtin import display_name
from gradedmeta._plots import style, sweep_panels
from gradedmeta._replication.figures import number_grid


def approximations(samples: pd.DataFrame) -> Figure:
    """The WKB and Airy approximations over the true mode."""
    figure = style.new_figure(1.75)
    if samples.empty:
        figure.text(0.5, 0.5, "g has no finite slope at the turning point", ha="center")
        return figure
    cases = samples.groupby("t_over_alpha", sort=False)
    panels = figure.subplots(1, cases.ngroups, sharey=True, squeeze=False)[0]
    for letter, axes, (t, rows) in zip("abc", panels, cases, strict=False):
        x = rows["x"]
        axes.plot(x, rows["f"], color="#bbbbbb", linewidth=2.4, label="true mode")
        axes.plot(x, rows["wkb"].clip(-3, 3), "--", color=style.BLUE, lw=0.9, label="WKB")
        near = rows["airy"].where(rows["y"] > -8)
        axes.plot(x, near, color=style.RED, linewidth=0.8, label="local Airy")
        axes.axvline(x[rows["y"].abs().idxmin()], color=style.INK, lw=0.6, ls=":", label="$X_0$")
        axes.set(xlabel="$X$", ylim=(-1.1, 1.4))
        axes.margins(x=0)
        style.title(axes, letter, f"{style.T_OVER_ALPHA} = {style.number(t)}")
    panels[0].set_ylabel("$f$")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside right center")
    return figure


def convergence(errors: pd.DataFrame, names: list[str]) -> Figure:
    """How the two solvers converge."""
    looks = style.looks(names)
    figure = style.new_figure(2.0)
    panels = figure.subplots(1, 2, sharey=True)
    for letter, axes, solver in zip("ab", panels, ("fourier", "series"), strict=True):
        for name, rows in errors[errors["solver"] == solver].groupby("gradient", sort=False):
            axes.plot(rows["resolution"], rows["error"].clip(1e-16), **looks[str(name)].line())
        style.title(axes, letter, solver.capitalize())
    sweep_panels.log_axis(panels[0])
    panels[0].set_xlabel("grid points")
    panels[1].set_xlabel("terms kept")
    sweep_panels.log_axis(panels[0], "y", 6)
    panels[0].set_ylabel("relative error in loc")
    sweep_panels.legend(figure, looks, errors["gradient"])
    return figure


def full_wave_error(cases: pd.DataFrame) -> Figure:
    """The error of homogenisation against epsilon."""
    figure = style.new_figure(1.8)
    shown = [("difference", r"Error in $\Omega^2$", 4), ("envelope_misfit", "Envelope's misfit", 2)]
    panels = figure.subplots(1, 2)
    for letter, axes, (column, title, order) in zip("ab", panels, shown, strict=True):
        for band, rows in cases.groupby("band"):
            axes.loglog(rows["epsilon"], rows[column].abs(), "o-", label=f"band {band}")
        ends = cases["epsilon"].agg(["min", "max"]).to_numpy()
        guide = 0.4 * cases[column].abs().min() * (ends / ends[0]) ** order
        axes.plot(ends, guide, "--", color=style.GREY, label=rf"$\propto\epsilon^{order}$")
        sweep_panels.log_axis(axes)
        axes.set_xlabel(r"$\epsilon$")
        axes.legend(loc="upper left", labelspacing=0.2)
        style.title(axes, letter, title)
    return figure


def limits(shares: pd.DataFrame, bounds: pd.DataFrame, names: list[str]) -> Figure:
    """The bounds on any design, and each gradient's share of them."""
    looks = style.looks(names)
    figure = style.new_figure(2.15)
    first, *others = figure.subplots(1, 3)
    families = {"monotonic": ("step", "-"), "symmetric": ("square well", "--")}
    for letter, axes, (family, (shape, dashes)) in zip("bc", others, families.items(), strict=True):
        bound = bounds[bounds["family"] == family]
        first.plot(bound["e"], bound["loc"], dashes, color=style.INK, label=shape)
        sweep_panels.curves(axes, shares[shares["family"] == family], looks, "share")
        axes.axhline(1, color=style.GREY, linewidth=0.6, linestyle=":")
        axes.set(xlabel=style.T_OVER_ALPHA, ylabel="share of the bound")
        axes.set_ylim(bottom=0)
        sweep_panels.log_axis(axes, "x", 4)
        style.title(axes, letter, family.capitalize())
    first.plot(*bound.loc[bound["loc"].idxmax(), ["e", "loc"]], "o", color=style.INK)
    first.set(xlabel="$e$", ylabel=r"$\mathrm{loc}\cdot\sqrt{T/\alpha}$", xlim=(-1, 1))
    first.set_ylim(0, 1.3 * bounds["loc"].max())
    first.legend(loc="upper center", ncols=2, handlelength=1.5, columnspacing=0.8, borderpad=0)
    style.title(first, "a", "The bounds")
    sweep_panels.legend(figure, looks, shares["gradient"])
    return figure


def metrics(metrics: pd.DataFrame, names: list[str]) -> Figure:
    """The winner by each measure of localisation."""
    looks = style.looks(names)
    figure = style.new_figure(2.1)
    families = metrics[metrics["leads"]].groupby("family", sort=False)
    panels = figure.subplots(2, sharex=True)
    for letter, axes, (family, rows) in zip("ab", panels, families, strict=False):
        for name, won in rows.groupby("gradient", sort=False):
            labels = won["metric"].map(METRIC_LABELS)
            axes.plot(won["t_over_alpha"], labels, **looks[str(name)].line(linestyle=""))
        axes.margins(y=0.3)
        style.title(axes, letter, f"{family.capitalize()}; a tie has no marker")
    panels[1].set(xscale="log", xlabel=style.T_OVER_ALPHA)
    sweep_panels.legend(figure, looks, metrics["gradient"], linestyle="", markersize=5)
    return figure


def ranks(order: str, names: list[str]) -> dict[str, int]:
    """Each gradient's place in an order such as "a > b = c". Equals share a place."""
    named = {display_name(name): name for name in names}
    # Longest first, since a name may itself hold a sign.
    either = "|".join(map(re.escape, sorted(named, key=len, reverse=True)))
    found = re.findall(f"(?:^| ([>=]) )({either})(?= [>=] |$)", order)
    places = accumulate((0 if sign == "=" else k + 1 for k, (sign, _) in enumerate(found)), max)
    return {named[shown]: place for (_, shown), place in zip(found, places, strict=True)}


def orders(fits: pd.DataFrame, cases: pd.DataFrame, names: list[str]) -> Figure:
    """Each ramp's place in the order, narrowest first, by T/alpha, convention and box."""
    figure = style.new_figure(1.6 + 0.16 * max(len(fits), len(cases)))
    views = fits["view"].replace("monotonic", "fixed $e$")
    boxes = cases["half_length"].map(lambda half: f"±{half:.3g}" if half > 0 else "no box")
    by_t = views + f", {style.T_OVER_ALPHA} = " + fits["t_over_alpha"].map(style.number)
    tables = [(fits, by_t), (cases, cases["convention"] + ", " + boxes)]
    for letter, axes, (rows, labels) in zip("ab", figure.subplots(1, 2), tables, strict=True):
        places = [ranks(order, names) for order in rows["order"].fillna("")]
        number_grid(axes, pd.DataFrame(places, labels, names), "Blues_r", (-10, len(names)))
        style.title(axes, letter, "Place, narrowest first")
    return figure
