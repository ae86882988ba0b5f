"""The look that every figure shares, and repeatable output."""

import io
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import QuadMesh
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.ticker import LogLocator, MaxNLocator, NullLocator
from matplotlib.transforms import Bbox, ScaledTranslation
from PIL import Image

from gradedmeta._base.errors import InputError
from gradedmeta._gradients.builtin import BUILTIN, display_name

FULL_WIDTH = 6.9  # inches: two journal columns
HALF_WIDTH = 3.35

ROUND = [1, 2, 5, 10]  # steps between ticks
T_OVER_ALPHA = r"$T/\alpha$"
# A legend on the line of its panel's title.
BESIDE_TITLE: Any = {"loc": "lower right", "bbox_to_anchor": (1, 1), "borderpad": 0}

INK, GREY, PALE = "#1a1a1a", "#777777", "#dddddd"
BLUE, RED, GREEN, ORANGE = "#0072B2", "#D55E00", "#009E73", "#E69F00"

# Okabe and Ito's colour-blind-safe palette for the built-in gradients, then Paul Tol's muted one.
_COLOURS = (INK, ORANGE, "#56B4E9", GREEN, BLUE, RED, "#CC79A7")
_COLOURS_OWN = ("#332288", "#999933", "#882255", "#44AA99", "#888888", "#AA4499")
_MARKERS = "osD^v<>"
_MARKERS_OWN = "PX*phd"

_SETTINGS: Any = {
    "font.family": ["STIXGeneral", "DejaVu Sans"],
    "mathtext.fontset": "stix",
    "font.size": 9,
    "axes.titlesize": 9,
    "legend.fontsize": 8,
    "xtick.labelsize": 8,
    "ytick.labelsize": 8,
    "axes.linewidth": 0.6,
    "xtick.major.width": 0.6,
    "ytick.major.width": 0.6,
    "xtick.major.size": 2.5,
    "ytick.major.size": 2.5,
    "xtick.minor.size": 1.5,
    "ytick.minor.size": 1.5,
    "axes.titlepad": 4,
    "axes.labelpad": 2,
    "lines.linewidth": 1.1,
    "lines.markersize": 4,
    "legend.frameon": False,
    "pdf.fonttype": 42,  # journals refuse Type 3 fonts
    "ps.fonttype": 42,  # or Matplotlib 3.11 embeds a font twice in a PDF that has a minus sign
    "svg.hashsalt": "gradedmeta",
}
_UNSTAMPED: dict[str, dict[str, Any]] = {
    "pdf": {"CreationDate": None, "Creator": None, "Producer": None},
    "svg": {"Date": None},
}
_LAYOUT_DPI = 300  # fine enough that a text measures the same in pixels as in a PDF


@contextmanager
def styled() -> Iterator[None]:
    """Our settings in place of the user's, for a while: `with styled():` or `@styled()`."""
    with mpl.rc_context():
        mpl.rcdefaults()  # a user's matplotlibrc must not change the bytes
        mpl.rcParams.update(_SETTINGS)
        yield


@dataclass(frozen=True)
class Look:
    """How one gradient appears in every figure."""

    label: str
    colour: str
    marker: str

    def line(self, **overrides: Any) -> dict[str, Any]:
        """Keyword arguments for `Axes.plot`."""
        return {"label": self.label, "color": self.colour, "marker": self.marker} | overrides

    def pale(self, strength: float) -> tuple[float, ...]:
        """Its colour mixed with white, which is a `strength` of 0."""
        return tuple(1 - strength * (1 - part) for part in to_rgb(self.colour))


def looks(names: Iterable[str]) -> dict[str, Look]:
    """A look for each distinct gradient. A built-in one keeps its look in any company."""
    builtin = dict(zip(BUILTIN, zip(_COLOURS, _MARKERS, strict=True), strict=True))
    distinct = list(dict.fromkeys(names))
    spare = [*zip(_COLOURS_OWN, _MARKERS_OWN, strict=True)]
    spare += [pair for name, pair in builtin.items() if name not in distinct]
    return {
        name: Look(shortened(display_name(name), 28), *(builtin.get(name) or spare.pop(0)))
        for name in distinct
    }


def shortened(name: str, letters: int = 20) -> str:
    """A user's name, cut to fit a panel. Similar names tend to differ at an end, so both stay."""
    head = 4 * letters // 7
    return plain(name if len(name) <= letters else f"{name[:head]}…{name[head + 1 - letters :]}")


def plain(text: str) -> str:
    """Users' text, kept out of mathtext and from being dropped by legends."""
    return ("\u200b" if text.startswith("_") else "") + text.replace("$", r"\$")


def number(value: float) -> str:
    """A chosen value, with any power of ten set as one."""
    mantissa, _, power = f"{value:.3g}".partition("e")
    if not power:
        return mantissa
    return "$" + ("" if mantissa == "1" else rf"{mantissa}\!\times\!") + f"10^{{{int(power)}}}$"


def new_figure(height: float, width: float = FULL_WIDTH) -> Figure:
    """An empty figure at its printed size, in inches. Make and fill it under `styled`."""
    return Figure(figsize=(width, height), layout=ConstrainedLayoutEngine(h_pad=0.03, w_pad=0.03))


def axes_for(ax: Any, **options: Any) -> Axes:
    """The axes that a result's `plot(ax)` draws into: those given, or new ones.

    New axes belong to pyplot, so notebooks and `plt.show` find them, and they follow the user's
    settings. Never call this under `styled`, which would undo what a backend sets as it starts.
    """
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.subplots(layout="constrained", **options)[1]
    given = list(np.ravel(np.array(ax, dtype=object)))
    if len(given) != 1 or not isinstance(given[0], Axes):
        raise InputError("ax must be one Matplotlib Axes, or None for a new figure")
    return given[0]


def title(axes: Axes, letter: str, text: str, lift: float = 0) -> None:
    """Letter a panel, once its data are drawn. `lift` leaves room beneath, in points.

    Matplotlib would measure every tick label at each draw to find the title's height. It is left
    to do so only where the title must clear a factor such as 1e-6 over the y axis.
    """
    numbers = axes.yaxis.get_major_formatter()
    numbers.set_locs(list(axes.get_yticks()))
    height: Any = None if axes.axison and numbers.get_offset() else 1
    pad = mpl.rcParams["axes.titlepad"] + lift
    axes.set_title(f"({letter}) {text}", loc="left", y=height, pad=pad)


def _pin_label(axis: Axis) -> None:
    """Fix a label just outside its ticks, or Matplotlib would measure them again at each draw."""
    axes, is_labelled = axis.axes, bool(axis.get_label_text())
    if is_labelled and axis.get_label_position() in ("top", "right"):
        return
    axis.set_label_coords(0.5, 0.5)  # where it adds nothing to the box of the ticks
    if is_labelled and axes.axison and (ticks := axis.get_tightbbox(for_layout_only=True)):
        reach = np.minimum(ticks.p0, axes.bbox.p0) - axes.bbox.p0  # beyond the lower left corner
        left, down = reach / _LAYOUT_DPI - axis.labelpad / 72  # in inches
        x, y, right, up = (0.5, 0, 0, down) if axis is axes.xaxis else (0, 0.5, left, 0)
        outward = ScaledTranslation(right, up, axes.figure.dpi_scale_trans)
        axis.set_label_coords(x, y, axes.transAxes + outward)


def _as_images(axes: Axes) -> None:
    """Turn each rasterised mesh into an image, or a PDF would rasterise a whole page for it."""
    is_linear = axes.get_xscale() == axes.get_yscale() == "linear"
    for mesh in list(axes.collections):
        if is_linear and isinstance(mesh, QuadMesh) and mesh.get_rasterized():
            x, y = np.transpose(mesh.get_coordinates())
            image = axes.pcolorfast(x[:, 0], y[0], np.ma.asarray(mesh.get_array()), cmap=mesh.cmap)
            image.set_norm(mesh.norm)
            mesh.remove()


@styled()
def render(figure: Figure, formats: Iterable[str], dpi: int = 300) -> list[bytes]:
    """The figure in each format, with no date or version stamped in."""
    # Lay out once, so that the formats agree. `savefig` would draw the whole figure to do it, and
    # measure each text anew, where this canvas keeps the measurements for the PNG.
    canvas = FigureCanvasAgg(figure)
    figure.set_dpi(_LAYOUT_DPI)
    for axes in figure.axes:
        axes.spines[:].set_in_layout(False)  # each would work out its ticks anew, to add little
        _pin_label(axes.xaxis)
        _as_images(axes)
    if engine := figure.get_layout_engine():
        engine.execute(figure)
        figure.set_layout_engine(None)
    for axes in figure.axes:  # only now, since the layout changes the ticks and so their width
        # The layout's last bit varies from run to run, and an SVG's ids are a hash of it.
        axes.set_position(Bbox(axes.get_position(original=True).get_points().round(9)))
        axes.apply_aspect()
        _pin_label(axes.yaxis)

    def drawn_as(kind: str) -> bytes:
        buffer = io.BytesIO()
        if kind == "png":
            figure.set_dpi(dpi)
            canvas.draw()
            pixels = canvas.buffer_rgba()
            opaque = Image.frombytes("RGB", pixels.shape[1::-1], pixels, "raw", "RGBX")
            opaque.save(buffer, kind, dpi=(dpi, dpi), compress_type=zlib.Z_RLE)  # for flat colours
        else:
            figure.savefig(buffer, format=kind, dpi=dpi, metadata=_UNSTAMPED[kind])
        return buffer.getvalue()

    return [drawn_as(kind) for kind in formats]


@cache
@styled()
def warm_up() -> None:
    """Have Matplotlib load its fonts, its writers and its parser of mathtext, once in a process."""
    figure = new_figure(1, 1)
    figure.add_subplot(xticks=[0], yticks=[0], xlabel="a $x^2$").plot([0], "o")
    render(figure, ["pdf", "png"])


def plain_log_ticks(axis: Axis, low: float, high: float) -> None:
    """Round, plainly written ticks for a logarithmic axis that spans little."""
    wide = high > 5 * low
    axis.set_major_locator(LogLocator(subs=(1, 2, 5)) if wide else MaxNLocator(6, steps=ROUND))
    axis.set_major_formatter("{x:g}")
    axis.set_minor_locator(NullLocator())
