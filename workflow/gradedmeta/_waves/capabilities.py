"""What a kind may add to the core, by inheriting from one of these classes too.

capability        without it
HasBands          there are no edges, no loc and no default band, and the commands say so
HasDerivatives    a design takes finite differences, which is right but slower
HasMirror         a device cannot be turned round, and the commands say so
HasLaw            a ranking has no `law_absorption`, and a design by the law is refused
HasSumRule        there is no ceiling from causality
HasSolid          a drawing and a check by finite elements are refused
HasSecondMethod   the workflow's gate checks only the balance of power and the averages
"""

from abc import abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence, Set
from copy import copy
from dataclasses import dataclass, replace
from typing import NamedTuple, Self, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.errors import InputError
from gradedmeta._base.gate import Check
from gradedmeta._base.progress import Progress
from gradedmeta._base.types import Array, Columns, Complex
from gradedmeta._waves import one_wave
from gradedmeta._waves.chain import Waves
from gradedmeta._waves.edges import MAX_GAPS, Edge
from gradedmeta._waves.kind import WAVES, Kind
from gradedmeta._waves.parts import Parts
from gradedmeta._waves.scattering import Scatterer
from gradedmeta._waves.sensitivity import Sensitivity

_ALONG = (1 - np.cos(np.linspace(0, np.pi, 201))) / 2  # across a band, closest where it is flat


class HasBands(Kind):
    """It can solve its own cell repeated without end, which the paper's model needs.

    The defaults serve any kind with one travelling wave, from its `chain` alone. A kind whose cells
    are also coupled by evanescent waves replaces them.
    """

    edges_sought: str = ""  # ends the sentence "There is no edge ..."
    counts_modes: bool = False  # whether it has an exact `trapped_mode` of its own

    def lossless(self) -> Self:
        """The twin that ignores all loss. A kind with loss and no such twin has no edges."""
        return self

    def scaled(self, factor: float) -> Self:
        """The material whose own graded value is this many times as large."""
        twin = copy(self)
        vars(twin)["cell"] = self.graded_parts(np.full((1, 1), factor))
        return twin

    def cell_matrix(self, omega: Array, factors: Array) -> Complex:
        """The U of `one_wave` for a lossless cell, with its graded value times each factor."""
        chain = self.lossless().chain(omega, self.graded_parts(factors[None]))
        junctions = [*chain.junctions[:-1], None] if self.rigid else chain.junctions
        scatterer = Scatterer(replace(chain, junctions=junctions))
        from_right = scatterer.zero_sources()
        from_right[-1, 0] = 1
        ahead, back = scatterer.solve_incident(), scatterer.solve(0 * from_right, from_right)
        t = ahead.to_right[-1, 0]
        return np.array([[t, back.to_right[-1, 0]], [ahead.to_left[0, 0], t]])

    def edges(self, gaps: int) -> list[Edge]:
        """The edges of the first gaps without loss, as far as they lie inside `span`."""
        if self.lossless().sinks(self.cell):
            return []
        return one_wave.one_wave_edges(self.cell_matrix, self.period, gaps, self.span)

    def bloch_cosine(self, omega: Array) -> Array:
        """cos κd of the travelling Bloch wave without loss, at frequencies inside a band."""
        return one_wave.bloch_cosine(self.cell_matrix(omega, np.ones(1))).real

    def bands(self, gaps: int) -> Columns:
        """κ against ω in the bands around the first gaps, as far as the material can be solved."""
        around = self.edges(min(gaps + 1, MAX_GAPS))
        first, *_, last = 2 * [edge for edge in around if edge.gap <= gaps]
        ends = {(edge.gap, edge.side): edge.omega0 for edge in around}
        first_band = first.gap + (first.side == "upper")
        bands = np.arange(first_band, last.gap + 1 + (last.side != "lower"))
        low, high = self.span[0], min(self.span[1] * (1 - 1e-4), 2 * last.omega0)
        omega = []
        for band in bands.tolist():
            bottom = ends.get((band - 1, "upper"), ends.get((band - 1, "closed"), low))
            top = ends.get((band, "lower"), ends.get((band, "closed"), high))
            omega.append(np.maximum(bottom + (top - bottom) * _ALONG, 1e-4 * top))
        cosine = np.clip(self.bloch_cosine(np.ravel(omega)), -1, 1)
        return {
            "band": bands.repeat(_ALONG.size),
            "kappa": np.arccos(cosine) / self.period,
            "omega": np.ravel(omega),
        }

    def amplitudes(self, edge: Edge, omega: NDArray, parts: Parts, waves: Waves) -> Complex:
        """How much of the edge's standing wave each cell of a grading holds: (cells, cases)."""
        u = self.cell_matrix(np.array([edge.omega0]), np.ones(1))
        left, right = one_wave.standing_wave(u, edge.parity).conj()
        faces = np.append(waves.chain.cell_starts, waves.chain.segments)
        return left * waves.from_left[faces[:-1], 0] + right * waves.to_left[faces[1:], 0]

    def trapped_mode(self, edge: Edge, factors: Array) -> tuple[float, Array] | None:
        """A well's first frequency and envelope, if it traps one with the end cells repeated."""
        return None


@dataclass(frozen=True, eq=False, kw_only=True)
class HasTwins(HasBands):
    """`HasBands` for a dataclass, whose lossless and scaled twins differ from it in one field."""

    keeps_loss: bool = True

    def lossless(self) -> Self:
        return replace(self, keeps_loss=False)

    def scaled(self, factor: float) -> Self:
        """The material's own graded value must be a field with its column's name."""
        return replace(self, **{self.graded: factor * getattr(self, self.graded)})


class HasDerivatives(Kind):
    """It can differentiate its chain, so that a measure's gradient costs one more solve."""

    # True if a cell divides its power among heat and load in a ratio that only its own part sets,
    # whatever the waves. Otherwise a measure of one of them takes finite differences.
    has_fixed_shares: bool = False

    @abstractmethod
    def derivatives(
        self, omega: Array, parts: Parts, sensitivity: Sensitivity, names: Sequence[str]
    ) -> dict[str, Array]:
        """A measure's derivative in each of the named values of `Parts`: (parts, cases)."""


class HasMirror(Kind):
    """Its parts can be met from the other end. By default each is its own mirror image."""

    def mirrored(self, parts: Parts) -> Parts:
        """The mirror image along the wave. What lies before and behind the device stays there."""
        return parts.flipped()


class Lorentzians(NamedTuple):
    """Each resonator alone passes t = (f − tuning + iκ) / (f − tuning + i(κ + γ)).

    Arrays are (resonators, cases or 1), and all but the last are in Hz. NaN is no resonance.
    """

    tuning: Array
    kappa: Array  # the half-width from its own loss
    gamma: Array  # the half-width from radiating into the host
    load_share: Array | float = 0.0  # of what it absorbs


class HasLaw(Kind):
    """Its cells are resonators on a uniform host, so that the law of `_devices.law` applies."""

    @abstractmethod
    def wavenumber(self, omega: NDArray) -> NDArray:
        """The bare host's travelling wavenumber k, in 1/m: (cases,)."""

    @abstractmethod
    def lorentzians(self, parts: Parts) -> Lorentzians:
        """The lowest resonance of each part."""

    @abstractmethod
    def widened(self, factor: float) -> Self:
        """The same resonators on a host with this many times the area, which divides each γ."""


class HasSumRule(Kind):
    """Causality limits how much it can absorb, whatever its tunings and losses."""

    @abstractmethod
    def causal_budget(self, parts: Parts) -> float | None:
        """The most that ∫ −ln(1 − absorptance) df/f² can be, in s; None if no rule is known."""

    def least_thickness(self, budget: float) -> float | None:
        """In m, for a device with this budget. None if its air is not held within its thickness."""
        return None


class HasSolid(Kind):
    """Its parts fix a whole geometry in the plane, which can be drawn and meshed."""

    wall: float  # the thickness of any plate that closes it, in m

    @abstractmethod
    def solid(self, parts: Parts) -> list[Array]:
        """The closed outlines of one case's solid, each (corners, 2) in metres."""

    @abstractmethod
    def check_elements(self, parts: Parts, highest: float) -> None:
        """Refuse parts that are too much for `by_elements`, up to this ω."""

    @abstractmethod
    def by_elements(self, parts: Parts, hertz: Array, progress: Progress) -> tuple[Array, Array]:
        """R and T of the geometry that `solid` draws, by finite elements."""


class SecondOpinion(NamedTuple):
    """A device solved by a method that shares nothing with the chain."""

    method: str
    accuracy: float  # to which the two should agree in R and T
    reflectance: Array  # for each frequency
    transmittance: Array
    # The field at the frequency with this index, at any positions in the device, if it is known.
    field: Callable[[int, Array], Complex] | None = None


class HasSecondMethod(Kind):
    """It can be solved in an independent way, for the gate and the tests."""

    @abstractmethod
    def second_opinion(self, parts: Parts, hertz: Array) -> SecondOpinion:
        """A few parts, in one case."""

    def closed_forms(self) -> Iterator[Check]:
        """Any cases of this kind that have an exact answer, whatever the material."""
        yield from ()


_NEEDS: dict[type, str] = {
    HasBands: "band edges, which this kind of material does not find",
    HasMirror: "a kind of material that can be turned round, and this one cannot",
    HasLaw: "resonators along a duct, a round pipe or a beam, and this material is none of those",
    HasSolid: "a slit panel, whose parts fix its whole geometry, and this material is none",
}
_Capable = TypeVar("_Capable")


def lacking(wanted: str, known: Set[str], required: Iterable[str] = ()) -> str | None:
    """A sentence, if a kind knows no waves or not all that is required for what is wanted."""
    if WAVES not in known:
        return (
            f"{wanted} needs a wave, and a band diagram does not say how a cell scatters one; give "
            "the cell's S-parameters under 'scattering' instead"
        )
    if missing := sorted(set(required) - known):
        return f"{wanted} needs {missing[0]}, which this material does not give"
    return None


def require_waves(kind: Kind, wanted: str) -> None:
    if why := lacking(wanted, kind.knows):
        raise InputError(why)


def require(kind: Kind, capability: Callable[..., _Capable], wanted: str) -> _Capable:
    """The kind as one with this capability, or a refusal of what was `wanted`."""
    assert isinstance(capability, type)
    if not isinstance(kind, capability):
        require_waves(kind, wanted)
        raise InputError(f"{wanted} needs {_NEEDS[capability]}; leave it out")
    return cast(_Capable, kind)
