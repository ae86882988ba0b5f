"""A row of two-ports. Each cell is one junction, and the segments between are wires with no delay.

Nothing is known of a cell's inside. Its response is the power that it absorbs, a†(1 − S†S)a for the
waves a that enter it. With no loss it is the energy that it stores, a†(−iS† dS/dω)a, which a trace
of loss would absorb in proportion (Smith, Phys. Rev. 118, 349, 1960).
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, partial
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.errors import InputError
from gradedmeta._base.prefixes import with_unit
from gradedmeta._base.types import Array, Columns, Complex
from gradedmeta._kinds.twoport import smatrix
from gradedmeta._kinds.twoport.function import where
from gradedmeta._waves.capabilities import (
    HasBands,
    HasDerivatives,
    HasMirror,
    HasSecondMethod,
    SecondOpinion,
)
from gradedmeta._waves.cauchy import STENCIL
from gradedmeta._waves.chain import Chain, Form, Gauge, SMatrix, Waves, wall
from gradedmeta._waves.kind import COMPLEX, EXACT, HEAT, WAVES, ChainSize
from gradedmeta._waves.parts import Column, EntryError, Given, Parts
from gradedmeta._waves.sensitivity import Sensitivity

_CELLS = slice(1, None, 2)  # their junctions; the even ones are the faces between them
_ENDS = {"matched": 0.0, "open": 1.0, "short": -1.0}  # the reflection of the effort
_ROUNDING = 1e-13  # in a share of the power
_STEP, _NUDGE = 3e-5, 1e-5  # relative, of the differences in ω and in a parameter
_BATCH = 2**15  # cells times frequencies that fit in the processor's cache


class Model(NamedTuple):
    """A cell's S-matrix, however it was given."""

    # From ω (cases,) and each parameter's values (cells, cases or 1). It may broadcast.
    solve: Callable[[NDArray, Mapping[str, NDArray]], SMatrix]
    parameters: Sequence[Column]
    own: Mapping[str, float]  # the material's values
    span: tuple[float, float]  # in rad/s
    lossless: Mapping[str, float] | None = None  # the values that remove any loss; None for data
    is_analytic: bool = False  # whether it takes complex frequencies
    noise: float = smatrix.NOISE  # the gain in amplitude that is put down to rounding or a mesh
    probes: Array | None = None  # frequencies that show all that it does, if they are known
    has_loss: bool | None = None  # if it is the same for all values, and known
    remarks: Sequence[str] = ()
    accuracy: Sequence[str] = ()  # what the commands print of it


@dataclass(frozen=True, eq=False)
class TwoPort(HasBands, HasDerivatives, HasMirror, HasSecondMethod):
    """The values of its `Parts` are the parameters, and `turned`: 1 if a cell faces backwards."""

    model: Model
    graded: str
    period: float
    end: str
    fixed: Mapping[str, float] = field(default_factory=dict)  # in place of the parts' own values
    _has_loss: dict[tuple[bool, bytes], bool] = field(default_factory=dict)  # its twins share this

    def __post_init__(self) -> None:
        """Work out what a kind must state."""
        model = self.model
        vars(self).update(
            span=model.span,
            rigid=self.end != "matched",
            knows=frozenset([WAVES, *[COMPLEX] * model.is_analytic]),
            credits=tuple(model.accuracy),
        )

    @property
    def edges_sought(self) -> str:  # type: ignore[override]
        if not self.lossless().lossy:
            return "inside its span"
        is_data = self.model.lossless is None
        remedy = "simulate it without" if is_data else "say under 'lossless' how to remove it"
        return f"that can be found, as the cell has loss ({remedy})"

    def doubts(self) -> Iterator[str]:
        """What the user should know about the cell."""
        yield from self.model.remarks
        if self.model.probes is None:
            trio = [self._solved(self._probes * (1 + k * _STEP), self.cell) for k in (-1, 0, 1)]
        else:
            s = np.array(self._solved(self._probes, self.cell))
            trio = [SMatrix(*s[..., :-2]), SMatrix(*s[..., 1:-1]), SMatrix(*s[..., 2:])]
        if smatrix.runs_backwards(*trio):
            yield (
                "the phase runs against the stated sign convention, as if waves left before they "
                "came. R and T are still right, but phases, edges and stored energy are not. "
                "Check 'time', which is +jwt for most programs and -iwt for Meep or Lumerical."
            )

    @cached_property
    def columns(self) -> Sequence[Column]:
        """Each parameter is one."""
        counter = Column("cell", role="counter", title="cell")
        return counter, *self.model.parameters, Column("turned", role="label")

    @cached_property
    def rises(self) -> bool:  # type: ignore[override]
        """If features move up with the graded value p, ∂S/∂ ln p is opposed to ∂S/∂ ln ω."""
        cells = self.graded_parts(np.array([[1], [1 - _NUDGE]]))
        s = np.array(self._solved(self._probes, cells))
        lower = np.array(self._solved(self._probes * (1 - _NUDGE), self.cell))
        return bool(np.vdot(s[:, 0] - s[:, 1], s[:, 0] - lower[:, 0]).real < 0)

    @cached_property
    def _probes(self) -> Array:
        """Frequencies across the span, with room for a difference at both ends."""
        found = np.geomspace(*self.span, 400) if self.model.probes is None else self.model.probes
        return self._inside(found[found > 0])

    def _inside(self, omega: Array) -> Array:
        return omega.clip(self.span[0] * (1 + 3 * _STEP), self.span[1] * (1 - 3 * _STEP))

    def parts(self, count: int, given: Given) -> Parts:
        parts = Parts.filled(given, {**self.model.own, "turned": 0.0}, count)
        if (is_wrong := ~np.isin(parts["turned"], (0, 1))).any():
            raise EntryError(int(is_wrong.argmax()), "turned", "give 1 if it faces backwards, or 0")
        return parts

    def table(self, parts: Parts) -> Columns:
        """`turned` is listed only if any cell is."""
        return {k: v for k, v in super().table(parts).items() if k != "turned" or np.any(v)}

    def mirrored(self, parts: Parts) -> Parts:
        """A cell that is its own mirror image needs no turning."""
        s = self._solved(self._probes, parts)
        is_symmetric = np.abs(s.s11 - s.s22).max() < 1e-12
        return parts.replaced({} if is_symmetric else {"turned": 1 - parts["turned"]}).flipped()

    def regraded(self, column: str) -> Self:
        return replace(self, graded=column)

    def known_range(self, name: str) -> tuple[float, float]:
        return self.column(name).lowest, self.column(name).highest

    def scaled(self, factor: float) -> Self:
        own = {**self.model.own, self.graded: factor * self.model.own[self.graded]}
        return replace(self, model=self.model._replace(own=own))

    def lossless(self) -> Self:
        return replace(self, fixed=self.model.lossless) if self.model.lossless else self

    def check(self, omega: Array) -> None:
        """Refuse frequencies outside the user's span, which is the only limit that we know of."""
        low, high = self.span
        if (outside := omega[(omega < low * (1 - 1e-12)) | (omega > high * (1 + 1e-12))]).size:
            asked, first, last = (with_unit(w / (2 * np.pi), "Hz") for w in (outside[0], low, high))
            raise InputError(
                f"{asked} is outside this cell's span, from {first} to {last}, and a cell is never "
                "extrapolated; stay inside that, or widen it"
            )

    def _solved(self, omega: NDArray, parts: Parts) -> SMatrix:
        """Each cell's S-matrix as the model gives it: (cells, cases). It must be finite."""
        values = {name: parts[name] for name in self.model.own}
        values |= {name: np.full((len(parts), 1), each) for name, each in self.fixed.items()}
        turned, blank = parts["turned"] > 0, 0 * omega + parts["turned"]
        # A lossless resonance divides by 0 at just one frequency, so its neighbour stands in.
        for at in (omega, omega * (1 - 1e-15)):
            s11, s21, s22, _ = np.broadcast_arrays(*self.model.solve(at, values), blank)
            if (is_finite := np.isfinite(s11 + s21 + s22)).all():
                if turned.any():
                    s11, s22 = np.where(turned, s22, s11), np.where(turned, s11, s22)
                return SMatrix(s11, s21, s22)
        raise InputError(
            f"{self._place(omega, parts, ~is_finite)}, the cell's matrix is not a finite number. "
            "Look for a division by 0, or keep away from those values."
        )

    def _place(self, omega: NDArray, parts: Parts, fault: NDArray) -> str:
        """Where the fault, (cells, cases), is largest."""
        cell, case = np.unravel_index(fault.argmax(), fault.shape)
        values = {name: parts.of_cases([case])[name][cell, 0] for name in self.model.own}
        return where({**values, **self.fixed}, omega.real[[case]] / (2 * np.pi))

    def _s(self, omega: NDArray, parts: Parts, has_loss: bool) -> SMatrix:
        """The same, with any gain refused, or removed if it is only noise."""
        s = self._solved(omega, parts)
        if np.iscomplexobj(omega):
            return s
        least, most = smatrix.returned_powers(s)
        if most.max() > (1 + self.model.noise) ** 2:
            raise InputError(
                f"{self._place(omega, parts, most)}, the cell gives out {most.max():.6g} times the "
                "power that it takes in. Only a passive cell can be solved, so check its signs and "
                "its ports."
            )
        is_off = most.max() > 1 + _ROUNDING or (not has_loss and least.min() < 1 - _ROUNDING)
        return smatrix.passive(s, not has_loss) if is_off else s

    def sinks(self, parts: Parts) -> set[str]:
        """Heat, if the data have loss, or else any cell at the extreme of a parameter has."""
        if self.model.has_loss is not None:
            return {HEAT} if self.model.has_loss else set()
        columns = np.broadcast_arrays(*parts.values.values())
        table = np.array(columns).real.reshape(len(columns), -1)
        rows = table[:, np.unique([table.argmin(axis=1), table.argmax(axis=1)])]
        if (key := (bool(self.fixed), rows.tobytes())) not in self._has_loss:
            extremes = Parts(dict(zip(parts.values, rows[:, :, None], strict=True)))
            self._s(self._probes, extremes, has_loss=True)
            self._has_loss[key] = smatrix.has_loss(self._solved(self._probes, extremes))
        return {HEAT} if self._has_loss[key] else set()

    def _form(self, omega: Array, parts: Parts, has_loss: bool, s: SMatrix) -> Form:
        """The matrix of the response of each cell, whose S-matrix is `s`."""
        if has_loss:
            m11, m12, m22 = smatrix.product(s, s)
            return Form(1 - m11, -m12, 1 - m22)
        omega = self._inside(omega.real)
        slope: Any = sum(
            weight / (_STEP * omega) * np.array(self._s(omega * (1 + k * _STEP), parts, has_loss))
            for k, weight in zip(*STENCIL, strict=True)
        )
        return smatrix.product(self._s(omega, parts, has_loss), SMatrix(*(-1j * slope)))

    def size(self, omega: float, parts: Parts, tolerance: float = EXACT) -> ChainSize:
        return ChainSize(2 * len(parts), 1)

    def batch(self, omega: Array, parts: Parts) -> int:
        return max(_BATCH // len(parts), 512)

    def chain(self, omega: NDArray, parts: Parts, tolerance: float = EXACT) -> Chain:
        s = self._s(omega, parts, has_loss := bool(self.sinks(parts)))
        junctions: list[SMatrix | None] = [None] * (2 * len(parts) + 1)
        junctions[_CELLS] = map(SMatrix, *(each[:, None, None] for each in s))
        junctions[-1] = wall(1, omega.size, _ENDS[self.end]) if self.rigid else None
        return Chain(
            wavenumbers=np.zeros((1, 1, omega.size), dtype=complex),
            lengths=np.full((1, 1), self.period / 2),
            junctions=junctions,
            cell_starts=np.arange(0, 2 * len(parts), 2),
            readout=Gauge(_CELLS, cache(partial(self._form, omega, parts, has_loss, s))),
        )

    def absorbed(self, omega: Array, parts: Parts, waves: Waves) -> dict[str, Array]:
        return {HEAT: waves.response} if self.sinks(parts) else {}

    def cell_matrix(self, omega: Array, factors: Array) -> Complex:
        s = self.lossless()._s(omega, self.graded_parts(factors[None]), has_loss=False)
        return np.array([[s.s21[0], s.s22[0]], [s.s11[0], s.s21[0]]])

    def derivatives(
        self, omega: Array, parts: Parts, sensitivity: Sensitivity, names: Sequence[str]
    ) -> dict[str, Array]:
        """A cell depends on its own parameters alone, so one central difference serves them all."""
        by_s = np.array(sensitivity.by_junctions(_CELLS))[:, :, 0, 0]
        found, waves, has_loss = {}, sensitivity.waves, bool(self.sinks(parts))
        for name in names:
            column, values = self.column(name), parts[name]
            # A value of 0 is often a loss, below which the cell would have gain.
            above_zero = _NUDGE * abs(np.abs(values).max() or self.model.own[name] or 1)
            up = np.where(values == 0, above_zero, values + _NUDGE * values)
            ends = np.clip([up, values - _NUDGE * values], column.lowest, column.highest)
            sides = []
            for moved in (parts.replaced({name: each}) for each in ends):
                s = self._s(omega, moved, has_loss)
                side: Any = (by_s * np.array(s)).real.sum(axis=0)
                if sensitivity.by_response is not None:
                    form = self._form(omega, moved, has_loss, s)
                    side += sensitivity.by_response * form.of(waves, _CELLS)
                sides.append(side)
            found[name] = (sides[0] - sides[1]) / (ends[0] - ends[1])
        return found

    def second_opinion(self, parts: Parts, hertz: Array) -> SecondOpinion:
        """By transfer matrices, which carry the two waves from the far end to the front."""
        rightward, leftward = np.ones(hertz.size), np.full(hertz.size, _ENDS[self.end])
        s = self._solved(2 * np.pi * hertz, parts)
        for s11, s21, s22 in zip(*(each[::-1] for each in s), strict=True):
            rightward = (rightward - s22 * leftward) / s21
            leftward = s11 * rightward + s21 * leftward
        powers = np.abs([leftward / rightward, (not self.rigid) / rightward]) ** 2
        return SecondOpinion("transfer matrices", 1e-9, *powers)
