"""The columns that each table shows in print. Its CSV file holds more, to full precision."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from gradedmeta._gradients.builtin import display_name
from gradedmeta._replication.formats import (
    Format,
    digits,
    error,
    fixed,
    number,
    or_dash,
    percent,
    short,
    unit,
    whole_percent,
)


class TableColumn(NamedTuple):
    key: str
    header: str
    format: Format = str
    share: float = 0  # of the page's width, for text that must wrap
    notes: tuple[str, ...] = ()  # other columns, whose text is printed after this one's
    missing: str = "–"  # what stands for an empty entry

    @property
    def is_text(self) -> bool:
        return self.format in (str, display_name, _view)

    def entry(self, row: Mapping[Any, Any]) -> str:
        """This column's text for one row, with any notes after it."""
        notes = [row[key] for key in self.notes if isinstance(row.get(key), str)]
        return " ".join([or_dash(row[self.key], self.format, self.missing), *notes])


class TableLayout:
    """A table in print. A long one runs over pages, under a repeated head."""

    def __init__(self, title: str, *columns: TableColumn, is_long: bool = False) -> None:
        self.title, self.columns, self.is_long = title, columns, is_long

    def entries(self, rows: Sequence[Mapping[Any, Any]]) -> list[list[str]]:
        return [[column.entry(row) for column in self.columns] for row in rows]


def _view(view: str) -> str:
    return {"monotonic": "fixed e"}.get(view, view)


def _hertz(value: float) -> str:
    """A frequency to the hertz, or to three digits if that is finer."""
    return number(value, 3 + (value >= 1000))


_GRADIENT = TableColumn("gradient", "gradient", display_name)
_FAMILY = TableColumn("family", "family")
_VIEW = TableColumn("view", "view", _view)
_T = TableColumn("t_over_alpha", "T/α", short)
_WINNERS = [
    TableColumn("t_over_alpha", "T/α", digits(4)),
    TableColumn("symmetric_winner", "best symmetric", display_name),
    TableColumn("monotonic_winner", "best monotonic", display_name),
]
_FIT = [
    TableColumn("exponent", "exponent", fixed(4)),
    TableColumn("r_squared", "R²", fixed(4)),
]
_ORDER = TableColumn("order", "order, narrowest first", share=0.55)


def _coefficients(count: int) -> list[TableColumn]:
    names = {"omega0": "Ω₀", "T": "T", "alpha": "α"}
    return [TableColumn(key, header, digits(count)) for key, header in names.items()]


LAYOUTS = {
    "gradients": TableLayout(
        "The gradients.",
        _GRADIENT,
        TableColumn("shape", "shape h(x)"),
        TableColumn("symmetric_g_at_half", "symmetric g(1/2)", fixed(4)),
        TableColumn("monotonic_g_at_zero", "monotonic g(0)", fixed(4)),
        TableColumn("monotonic_curvature", "monotonic curvature"),
    ),
    "band_edges": TableLayout(
        "Band edges of the two-phase cell, and the gradient that wins at each.",
        TableColumn("gap", "gap"),
        TableColumn("side", "edge"),
        TableColumn("parity", "parity", fixed(0)),
        *_coefficients(10),
        *_WINNERS,
    ),
    "cells_2d": TableLayout(
        "Gratings and combs, and the gradient that wins for each.",
        TableColumn("cell", "cell"),
        *_coefficients(4),
        TableColumn("error", "error", error),
        TableColumn("order", "order", fixed(1)),
        TableColumn("alpha_stretch", "α stretched", digits(4)),
        TableColumn("alpha_printed", "α printed", digits(4)),
        *_WINNERS,
    ),
    "regimes": TableLayout(
        "The range of T/α that each gradient wins.",
        _FAMILY,
        TableColumn("winner", "winner", display_name),
        TableColumn("t_from", "from", lambda t: number(t, 8, pad=False)),
        TableColumn("t_to", "to", lambda t: number(t, 8, pad=False)),
    ),
    "closed_forms": TableLayout(
        "loc by the solver and by closed forms.",
        _FAMILY,
        _GRADIENT,
        TableColumn("t_over_alpha", "T/α", digits(11)),
        TableColumn("numerical", "solver", digits(11)),
        TableColumn("closed_form", "closed form", digits(11)),
        TableColumn("points", "points", fixed(0)),
        TableColumn("worst_error", "worst difference", lambda value: error(value, 1e-11)),
    ),
    "scaling": TableLayout(
        "Fitted exponents of loc against T/α.",
        _VIEW,
        _GRADIENT,
        *_FIT,
        TableColumn("exponent_at_smallest_t", "at smallest T/α", fixed(4)),
    ),
    "slope_fit": TableLayout(
        "The fit of loc against the slope at the turning point.",
        _VIEW,
        _T,
        *_FIT,
        _ORDER,
    ),
    "sensitivity": TableLayout(
        "The monotonic order and fit, by shape convention and periodic box.",
        TableColumn("convention", "convention"),
        _VIEW,
        TableColumn("half_length", "half box", short),
        *_FIT,
        _ORDER,
    ),
    "full_wave": TableLayout(
        "The defect mode, in full and homogenised.",
        TableColumn("band", "band", fixed(0)),
        TableColumn("epsilon", "ε", short),
        TableColumn("omega_squared_full_wave", "Ω², full wave", digits(10)),
        TableColumn("omega_squared_homogenised", "Ω², homogenised", digits(10)),
        TableColumn("difference", "difference", digits(3)),
        TableColumn("order", "order in ε", fixed(2)),
        TableColumn("envelope_misfit", "envelope misfit", digits(2)),
    ),
    "full_wave_2d": TableLayout(
        "The mode of a graded grating or comb, in full and homogenised.",
        TableColumn("cell", "cell"),
        TableColumn("epsilon", "ε", short),
        TableColumn("omega_squared_full_wave", "Ω², full wave", digits(7)),
        TableColumn("omega_squared_homogenised", "Ω², homogenised", digits(7)),
        TableColumn("difference", "difference", digits(2)),
        TableColumn("error", "its error", digits(1)),
        TableColumn("order", "order", fixed(2)),
        TableColumn("order_printed", "with printed α", fixed(2)),
    ),
    "claims": TableLayout(
        "The paper's claims, tested.",
        TableColumn("section", "§"),
        TableColumn("claim", "claim", share=0.19),
        TableColumn("criterion", "criterion", share=0.28, notes=("note",)),
        TableColumn("evidence", "evidence", share=0.3, notes=("readings",)),
        TableColumn("verdict", "verdict"),
        TableColumn("share", "share", whole_percent, missing=""),
        is_long=True,
    ),
    "designs": TableLayout(
        "The best profiles under a limit on the slope.",
        TableColumn("name", "design"),
        _T,
        TableColumn("max_slope", "slope", short),
        TableColumn("loc", "loc", digits(7)),
        TableColumn("loc_full_wave", "full wave", digits(5)),
        TableColumn("best_named", "best named", display_name),
        TableColumn("best_named_loc", "its loc", digits(5)),
        TableColumn("gain", "gain", percent),
        TableColumn("share_of_bound", "of bound", percent),
        TableColumn("spread", "starts differ", lambda value: error(value, 1e-4)),
    ),
    "devices": TableLayout(
        "Devices: the prediction and the full wave.",
        TableColumn("name", "device"),
        _GRADIENT,
        TableColumn("cells", "cells", fixed(0)),
        TableColumn("depth", "depth", short),
        TableColumn("t_over_alpha", "T/α", digits(4)),
        TableColumn("frequency_hz", "frequency", unit("Hz", 6)),
        TableColumn("frequency_full_wave_hz", "solved at", unit("Hz", 6)),
        TableColumn("fwhm_m", "FWHM", unit("m", 4)),
        TableColumn("fwhm_full_wave_m", "full wave", unit("m", 4)),
        TableColumn("enhancement", "enhancement", digits(4)),
        TableColumn("absorption", "absorption", digits(4)),
    ),
    "rankings": TableLayout(
        "The full wave's ranking of the gradients in each device, and the optimised design.",
        TableColumn("name", "device"),
        TableColumn("measure", "measure"),
        TableColumn("best_named", "best named", display_name),
        TableColumn("value", "its value", digits(4)),
        TableColumn("worst_share", "worst", whole_percent),
        TableColumn("winner", "model's winner", display_name),
        TableColumn("winner_share", "reaches", whole_percent),
        TableColumn("gain", "design gains", percent),
        TableColumn("starts", "starts", fixed(0)),
        TableColumn("converged", "converged", fixed(0)),
        TableColumn("optima", "optima", fixed(0)),
    ),
    "winners": TableLayout(
        "The best gradient in each device by each measure, with errors and with flat ends.",
        TableColumn("name", "device"),
        TableColumn("measure", "measure"),
        TableColumn("ranked", "ranked", fixed(0)),
        TableColumn("winner", "winner", display_name),
        TableColumn("runner_up", "runner-up", display_name),
        TableColumn("margin", "margin", percent),
        TableColumn("survives", "survives", lambda holds: "yes" if holds else "no"),
        TableColumn("ends_winner", "winner with flat ends", display_name),
        TableColumn("ends_margin", "margin", percent),
    ),
    "panels": TableLayout(
        "The designed panels: their absorption by finite elements and by the quick model.",
        TableColumn("name", "panel"),
        TableColumn("cells", "cells", fixed(0)),
        TableColumn("thickness_m", "thickness", unit("m", 3)),
        TableColumn("band_low_hz", "from", unit("Hz", 4)),
        TableColumn("band_high_hz", "to", unit("Hz", 4)),
        TableColumn("absorption", "elements", fixed(3)),
        TableColumn("absorption_quick", "quick model", fixed(3)),
        TableColumn("off_line", "tunings off a line", whole_percent),
    ),
    "published": TableLayout(
        "Published devices, known second-hand, beside our results for their dimensions.",
        TableColumn("name", "device"),
        TableColumn("source", "source, second-hand"),
        TableColumn("published_hz", "published (Hz)", fixed(0)),
        TableColumn("quick_hz", "quick model", _hertz),
        TableColumn("elements_hz", "elements", _hertz),
        TableColumn("difference", "difference", percent),
        TableColumn("elements_absorptance", "peak absorbed", fixed(3)),
    ),
    "law": TableLayout(
        "The law, the linear gradient and the envelope model, as guesses at what absorbs most.",
        TableColumn("strength", "γ/κ", short, missing="all"),
        TableColumn("cases", "cases", fixed(0)),
        TableColumn("law_right", "law right", fixed(0)),
        TableColumn("law_mean_shortfall", "mean loss", percent),
        TableColumn("law_worst_shortfall", "worst loss", percent),
        TableColumn("law_worst_error", "worst error", fixed(2)),
        TableColumn("linear_right", "linear right", fixed(0)),
        TableColumn("linear_mean_shortfall", "mean loss", percent),
        TableColumn("linear_worst_shortfall", "worst loss", percent),
        TableColumn("model_right", "model right", fixed(0)),
        TableColumn("model_mean_shortfall", "mean loss", percent),
        TableColumn("model_worst_shortfall", "worst loss", percent),
    ),
    "harvester_winners": TableLayout(
        "The harvester's best gradient, by its mean power and by its highest peak.",
        TableColumn("name", "device"),
        TableColumn("strength", "γ/κ", short),
        TableColumn("source", "source of equal"),
        TableColumn("mean_winner", "best by mean", display_name),
        TableColumn("mean_margin", "margin", percent),
        TableColumn("peak_winner", "best by peak", display_name),
        TableColumn("peak_margin", "margin", percent),
    ),
    "bimorphs": TableLayout(
        "Two measured cantilevers, known second-hand, beside ours. Their damping was fitted.",
        TableColumn("source", "source, second-hand"),
        TableColumn("quantity", "quantity"),
        TableColumn("unit", "unit"),
        TableColumn("published", "published", fixed(1)),
        TableColumn("ours", "ours", fixed(1)),
        TableColumn("difference", "difference", percent),
        TableColumn("fitted_damping_ratio", "their fitted damping ratio", short),
    ),
    "warnings": TableLayout(
        "The warnings that need no full wave, against the trust maps.",
        TableColumn("name", "map"),
        TableColumn("most_shift", "shift over", lambda value: number(value, 2, pad=False)),
        TableColumn("least_cells", "cells under", short),
        TableColumn("most_at_end", "end over", short),
        TableColumn("bad", "bad widths", fixed(0)),
        TableColumn("missed", "missed", fixed(0)),
        TableColumn("good", "good widths", fixed(0)),
        TableColumn("false_alarms", "false alarms", fixed(0)),
        TableColumn("unwarned_winners", "unwarned winners", fixed(0)),
        TableColumn("wrong_winners", "wrong", fixed(0)),
    ),
}
