"""Linear water waves under thin barriers that hang from above the surface.

Cell j is barrier j and the chamber behind it. One more barrier, or a wall, closes the row. The
field is the travelling mode's elevation, and a cell's response is its squared mean elevation.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import scipy  # its parts load on first use, so reading a material stays quick
from numpy.typing import NDArray

from gradedmeta._base.errors import InputError
from gradedmeta._base.gate import Check
from gradedmeta._base.prefixes import with_unit
from gradedmeta._base.types import Array, Columns, Complex
from gradedmeta._base.units import LENGTH, PLAIN
from gradedmeta._kinds.barriers import GRAVITY, LEAST_GAP, TURBINE_DAMPING, modes
from gradedmeta._kinds.barriers.bands import EndlessBarriers
from gradedmeta._kinds.barriers.junctions import WAVE, BarrierRow, ChainOfBarriers
from gradedmeta._waves.capabilities import (
    HasDerivatives,
    HasMirror,
    HasSecondMethod,
    SecondOpinion,
)
from gradedmeta._waves.chain import Chain, Waves
from gradedmeta._waves.edges import Edge
from gradedmeta._waves.kind import EXACT, KNOWS_ALL, LOAD, ChainSize, Layout, Outline, beyond
from gradedmeta._waves.parts import Clearance, Column, EntryError, Given, Parts
from gradedmeta._waves.sensitivity import Sensitivity

_BATCH_ENTRIES, _MOST_ENTRIES = 2**17, 2**20  # of a batch's matrices: at best, and at most
_NUDGE = 3e-8  # relative; a one-sided difference is then good to about 1e-7
_PROMISED = 1e-9  # the error in R and T, above which a warning is given
_SHORTEST_WAVE = 0.12  # in m; surface tension then raises the frequency by 1 %


@dataclass(frozen=True, eq=False, kw_only=True)
class Barriers(EndlessBarriers, HasDerivatives, HasMirror, HasSecondMethod):
    """The material's own turbine has this damping, in SI. Without loss the chambers are open."""

    damping: float
    rigid: bool = False

    columns = (
        Column("barrier", role="counter", title="barrier", aliases=("cell", "chamber")),
        Column("draft", LENGTH, 1e-4, 1e4, title="draft", aliases=("draught",)),
        Column("width", LENGTH, 1e-4, 1e4, title="chamber width", aliases=("spacing",)),
        Column("damping", TURBINE_DAMPING, 0, 1e12, title="damping", aliases=("turbine damping",)),
        # The next barrier's draft over this one's. Only the last row has it, as no row follows.
        Column("closing_ratio", PLAIN, 1e-8, 1e8, may_be_empty=True),
    )
    graded, rises = "draft", False
    knows = KNOWS_ALL
    has_loads = True
    most_cells = 500

    def parts(self, count: int, given: Given) -> Parts:
        """Each value is given, or is the material's. The closing barrier is like the last."""
        if (is_early := np.isfinite(given.get("closing_ratio", np.empty((0, 1)))[:-1])).any():
            problem = "only the last row can have one, and a design cannot vary it; leave it empty"
            raise EntryError(int(is_early.any(axis=1).argmax()), "closing_ratio", problem)
        own = {"draft": self.draft, "width": self.period, "damping": self.damping}
        return Parts.filled(given, own | {"closing_ratio": 1.0}, count)

    def table(self, parts: Parts) -> Columns:
        """The closing barrier is listed only if it differs from the last."""
        table = super().table(parts)
        ratio = float(table.pop("closing_ratio")[-1])
        if ratio != 1:
            table["closing_ratio"] = [None] * (len(parts) - 1) + [ratio]
        return table

    def motions(self) -> Mapping[str, Callable[[Array], Array]]:
        """A wave's energy ρg η² moves at the group velocity, g kN/ω, with the norm N of `modes`."""

        def group_velocity(hertz: Array) -> Array:
            omega = 2 * np.pi * hertz
            return GRAVITY * modes.travelling(omega, self.depth).scale ** 2 / omega

        return {"elevation": group_velocity}

    def _drafts(self, parts: Parts) -> NDArray:
        """Of every barrier, the closing one too: (cells + 1, cases or 1)."""
        drafts, ratios = np.broadcast_arrays(parts["draft"], parts["closing_ratio"])
        return np.vstack([drafts, drafts[-1:] * ratios[-1:]])

    def clearances(self, parts: Parts) -> list[Clearance]:
        """Water must be able to pass under every barrier."""
        deepest = self.depth * (1 - LEAST_GAP)
        fault = f"the barrier reaches the sea bed; keep its draft below the depth, {self.depth:g} m"
        return [
            Clearance("draft", deepest - parts["draft"], fault),
            Clearance("closing_ratio", deepest - self._drafts(parts)[1:], fault),
        ]

    def layout(self, parts: Parts) -> Layout:
        """The positions are the chambers' middles."""
        widths = parts["width"]
        return Layout(np.cumsum(widths, axis=0) - widths / 2, widths, 0.0)

    def mirrored(self, parts: Parts) -> Parts:
        """The closing barrier comes first, and the first one closes the row.

        Before a wall there is no closing barrier, so each keeps the chamber behind it.
        """
        if self.rigid:
            return parts.flipped().replaced({"closing_ratio": np.ones((len(parts), 1))})
        drafts = self._drafts(parts)[::-1]
        ratios = np.vstack([np.ones_like(drafts[2:]), drafts[-1:] / drafts[-2:-1]])
        return parts.flipped().replaced({"draft": drafts[:-1], "closing_ratio": ratios})

    def outlines(self, parts: Parts) -> list[Outline]:
        """A cut along the row, down to the bed. Very deep water is cut off, and says so."""
        widths, drafts = parts["width"][:, 0], self._drafts(parts)[:, 0]
        length = widths.sum()
        shown = min(self.depth, max(length, 4 * drafts.max()))
        water = "water"
        if shown < self.depth:
            water += f", top {with_unit(shown, 'm', 3)}\nof {with_unit(self.depth, 'm', 3)}"
        x, above, thick = np.append(0, np.cumsum(widths)), 0.15 * drafts.max(), 0.006 * length
        built = np.s_[: len(x) - self.rigid]
        x, drafts = x[built], drafts[built]
        return [
            Outline("barrier", "box", x, (above - drafts) / 2, thick, above + drafts),
            Outline(water, "box", length / 2, -shown / 2, length, shown),
        ]

    def sinks(self, parts: Parts) -> set[str]:
        """The water has no viscosity, so only turbines take any power."""
        return {LOAD} if self.keeps_loss and parts["damping"].any() else set()

    def _series(self, parts: Parts, tolerance: float) -> modes.CutOffs:
        """As many terms as the hardest of the cases needs."""
        drafts = self._drafts(parts)
        if not np.all(drafts < self.depth):
            raise InputError("A barrier reaches the sea bed. Use a smaller draft, or part error.")
        return modes.series_for(self.depth, drafts, parts["width"], tolerance)

    def _row(self, omega: NDArray, parts: Parts, series: modes.CutOffs) -> BarrierRow:
        sizes = self._drafts(parts), parts["width"], parts["damping"] * self.keeps_loss
        return BarrierRow(omega, self.depth, *sizes, self.rigid, series)

    def size(self, omega: float, parts: Parts, tolerance: float = EXACT) -> ChainSize:
        """A segment for each chamber, with channels for the wave, the air and the near field."""
        return ChainSize(len(parts), 2 + self._series(parts, tolerance).terms)

    def chain(self, omega: NDArray, parts: Parts, tolerance: float = EXACT) -> Chain:
        return self._row(omega, parts, self._series(parts, tolerance)).chain()

    def batch(self, omega: Array, parts: Parts) -> int:
        entries = len(parts) * self._series(parts, EXACT).terms ** 2
        return max(_BATCH_ENTRIES // entries, min(_MOST_ENTRIES // entries + 1, 24))

    def absorbed(self, omega: Array, parts: Parts, waves: Waves) -> dict[str, Array]:
        """A turbine takes its damping times half the squared flux, which is β |eᵀ(aⱼ − aⱼ₊₁)|²."""
        assert isinstance(waves.chain, ChainOfBarriers)
        row = waves.chain.row
        return {LOAD: row.beta * waves.response / np.abs(row.elevation_per_flux) ** 2}

    def derivatives(
        self, omega: Array, parts: Parts, sensitivity: Sensitivity, names: Sequence[str]
    ) -> dict[str, Array]:
        """A length's is a difference of the junctions' equations, with the waves held fixed.

        A part enters only the equations of its own barrier and of the two next to it, so every
        third part is moved at once.
        """
        waves, adjoint = sensitivity.waves, sensitivity.adjoint_with_readout
        assert isinstance(waves.chain, ChainOfBarriers)
        row, by_log_readout = waves.chain.row, sensitivity.by_log_resonator
        found = {"damping": row.by_dampings(waves, adjoint, by_log_readout)}
        nominal = row.lagrangian(waves, adjoint)
        for name in set(names) - {"damping"}:
            found[name], step = np.empty((len(parts), omega.size)), _NUDGE * parts[name]
            for first in range(min(3, len(parts))):
                moved = parts[name] + step * (np.arange(len(parts)) % 3 == first)[:, None]
                other = self._row(omega, parts.replaced({name: moved}), row.series)
                rise = np.pad(other.lagrangian(waves, adjoint) - nominal, [(1, 0), (0, 0)])
                found[name][first::3] = ((rise[:-2] + rise[1:-1] + rise[2:]) / step)[first::3]
        if "width" in names:  # The wave has further to go, and the same flux raises less water.
            found["width"] += sensitivity.by_lengths - np.real(by_log_readout) / parts["width"]
        return found

    def second_opinion(self, parts: Parts, hertz: Array) -> SecondOpinion:
        from gradedmeta._kinds.barriers.elements import ACCURACY, barriers_by_elements

        sizes = self._drafts(parts)[:, 0], parts["width"][:, 0], parts["damping"][:, 0]
        found = [barriers_by_elements(2 * np.pi * f, self.depth, *sizes, self.rigid) for f in hertz]
        return SecondOpinion("finite elements", ACCURACY, *np.array(found).T)

    def closed_forms(self) -> Iterator[Check]:
        """One barrier in deep water has T = K₁²/(π²I₁² + K₁²), at k × draft (Ursell, 1947).

        The last junction is one barrier alone, if no turbine and no near field comes before it.
        The bed, 60 drafts down, moves T by under 1e-7.
        """
        sea, depths = Barriers(depth=60, draft=1, period=1000, damping=0), np.array([0.3, 0.7, 1.5])
        alone = sea.chain(np.sqrt(GRAVITY * depths), sea.cell).junctions[-1]
        assert alone
        ours = np.abs(alone.s21[WAVE, WAVE]) ** 2
        exact = 1 / (1 + (np.pi * scipy.special.i1(depths) / scipy.special.k1(depths)) ** 2)
        check = "T of one barrier, against Ursell"
        for kd, value, reference in zip(depths, ours.tolist(), exact.tolist(), strict=True):
            yield Check(check, f"k × draft = {kd:g}", value, reference, 1e-6)

    def out_of_range(self, low: float, high: float, parts: Parts) -> Iterator[str]:
        """The series must converge, and the waves must be too long to feel surface tension."""
        drafts, widths = self._drafts(parts), parts["width"]
        if (error := modes.reachable_error(self.depth, drafts, widths)) > _PROMISED:
            yield (
                f"a chamber {with_unit(widths.min(), 'm', 3)} wide is too narrow for the solver, "
                f"or a draft of {with_unit(drafts.min(), 'm', 3)} too shallow, in "
                f"{with_unit(self.depth, 'm', 3)} of water. R and T may be off by {error:.0e}. "
                "Water over a wavelength deep can be given as one wavelength deep"
            )
        if high > (limit := float(np.sqrt(2 * np.pi * GRAVITY / _SHORTEST_WAVE))):
            cause = f"a wave is under {with_unit(_SHORTEST_WAVE, 'm', 3)} long"
            yield beyond(limit, high, f"{cause}, and the model leaves out surface tension")

    def gap_scale(self, parts: Parts) -> Array:
        """The water in a chamber swings as a pendulum as long as the draft, or it sloshes."""
        return np.sqrt(GRAVITY / (parts["draft"] + parts["width"]))

    def amplitudes(self, edge: Edge, omega: NDArray, parts: Parts, waves: Waves) -> Complex:
        """The travelling mode in each chamber's middle, or its slope if it has a node there."""
        half_waves = edge.gap - (edge.side == "lower")
        to_middle = np.exp(0.5j * waves.chain.wavenumbers[:, WAVE] * parts["width"])
        rightward, leftward = waves.to_right[:-1, WAVE], waves.to_left[1:, WAVE]
        return to_middle * (rightward + (-1) ** half_waves * leftward)
