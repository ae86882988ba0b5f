"""What the schemas of all kinds of material share."""

from abc import abstractmethod
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Literal, NamedTuple, TypeAlias

from pydantic import AliasChoices, BeforeValidator, Field

from gradedmeta._base import units
from gradedmeta._base.errors import InputError, naming
from gradedmeta._base.units import Quantity, is_plain
from gradedmeta._files.schemas.checking import Section

if TYPE_CHECKING:
    from gradedmeta._waves.kind import Kind

Solver: TypeAlias = "Kind"  # only by name, since importing it would load NumPy
Name = Annotated[str, Field(max_length=200)]
Length = Annotated[float, BeforeValidator(units.LENGTH.in_si)]
Speed = Annotated[float, BeforeValidator(units.SPEED.in_si)]
Density = Annotated[float, BeforeValidator(units.DENSITY.in_si)]
Frequency = Annotated[float, BeforeValidator(units.FREQUENCY.in_si)]
Rigid = Literal["rigid"]

SPEED_KEYS = AliasChoices("speed", "velocity")
QUALITY_KEYS = AliasChoices("quality", "quality_factor", "q")
POLARISATION_KEYS = AliasChoices("polarisation", "polarization")
INDEX_SIGN = "a lossy index is n + ik with k above 0"
PERMITTIVITY_SIGN = "a lossy permittivity is ε′ + iε″ = ε′(1 + i tan δ) with ε″ above 0"


class Usual(NamedTuple):
    """The range outside which a plain number at this key was probably meant in another unit."""

    key: str
    quantity: Quantity
    low: float = 0.0
    high: float = float("inf")


class Specimen(NamedTuple):
    """A small material on which the workflow's gate and the tests try a kind's solver.

    If it has loss, three of its cells must absorb over 1 % somewhere in the band.
    """

    name: str
    keys: dict[str, Any]  # those of a material file
    band: tuple[float, float]  # in Hz, across a band edge
    cells: int = 8


class Material(Section):
    """A material of any kind. All values are in SI.

    A key with a unit is declared as `Length` is above, from a `Quantity`.
    """

    mark: ClassVar[str]  # the top-level key that marks a file as one of this kind
    kind_name: ClassVar[str]  # in results, and of its gate
    specimens: ClassVar[tuple[Specimen, ...]]
    has_resonators: ClassVar[bool] = False  # if so, the report counts it among resonant media
    parts_also_as: ClassVar[str | None] = None  # a second name for a build's parts.csv
    gaps_can_close: ClassVar[bool] = False  # if so, a build checks its devices' gaps at the start

    name: Name | None = None
    _source: str = "material"

    @abstractmethod
    def _kind(self) -> Solver:
        """The solver. Its module is imported here, so that reading a file loads no solver."""

    def usual(self) -> Iterator[Usual]:
        """The usual range of values that have a unit, so that a forgotten unit gets a warning."""
        yield from ()

    def remarks(self) -> Iterator[str]:
        """What the user should know about how the material's data were read."""
        yield from ()

    def kind(self) -> Solver:
        """The material as its kind solves it."""
        with naming(self._source, InputError):
            return self._kind()

    def portable(self) -> dict[str, Any]:
        """JSON data that `read_material` takes back, with each data file's contents and no path."""
        return self.model_dump(mode="json", exclude_none=True)


def overdamped(quality: float | None) -> str | None:
    """A sentence, if this Q is below ½. Such a resonator does not ring, so Q is seldom meant.

    A damping ratio ζ has Q = 1/2ζ, and a loss factor η has Q = 1/η.
    """
    if not quality or not 0 < quality < 0.5:
        return None
    return (
        f"a Q of {quality:g} is too low to resonate. If that is a damping ratio ζ, give "
        f"Q = 1/(2ζ) = {0.5 / quality:.6g}; if a loss factor η, give Q = 1/η = {1 / quality:.6g}"
    )


def usual_medium(key: str, speed: float) -> Iterator[Usual]:
    yield Usual(f"{key}.speed", units.SPEED, low=10)
    # No gas carries sound at 1400 m/s, and no liquid or solid is as light as 25 kg/m³.
    yield Usual(f"{key}.density", units.DENSITY, low=25 if speed > 1400 else 0.01)


def loss(quantity: Quantity, convention: str) -> BeforeValidator:
    """Reads a measure of loss, and refuses gain with the sign that is used here."""

    def read(typed: Any) -> Any:
        value = quantity.parse(typed) if isinstance(typed, str) else typed
        if isinstance(value, int | float) and value < 0:
            raise ValueError(gain(typed, convention))
        return quantity.in_si(typed)

    return BeforeValidator(read)


def gain(typed: Any, convention: str) -> str:
    return (
        f"{typed} means gain, not loss. Time goes as exp(−iωt) here, so {convention}. "
        "Change the sign."
    )


def _refuse_a_damping_ratio(typed: Any) -> Any:
    """One that is below the range of Q, or in per cent, is told what a higher one is warned of."""
    try:
        value = units.LOSS_FACTOR.parse(str(typed))
    except ValueError:
        return typed
    is_no_quality = value < units.QUALITY.smallest or not is_plain(typed)
    if is_no_quality and (doubt := overdamped(value)):
        raise ValueError(f"{doubt}.")
    return typed


Quality = Annotated[
    float,
    loss(units.QUALITY, "a lossy resonator has a quality above 0"),
    BeforeValidator(_refuse_a_damping_ratio),
]


class Resonator(Section):
    """Its natural frequency in hertz, and its quality factor Q. With no Q it has no loss."""

    frequency: Frequency
    quality: Quality | None = Field(None, validation_alias=QUALITY_KEYS)


def quality_remarks(key: str, quality: float | None) -> Iterator[str]:
    """A remark if the Q in the section `key` looks like a damping ratio."""
    if doubt := overdamped(quality):
        yield f"{key}.quality: {doubt}."
