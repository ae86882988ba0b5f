"""The project's vocabulary and its limits. It imports nothing heavy, so `--help` is quick."""

from collections.abc import Sequence
from typing import Literal, TypeVar

from gradedmeta._base.errors import InputError

Family = Literal["symmetric", "monotonic"]
FAMILIES: tuple[Family, ...] = ("symmetric", "monotonic")

# How a shape fills the monotonic family's interval: h(X + 1), or h((X + 1) / 2).
Convention = Literal["shifted", "stretched"]
CONVENTIONS: tuple[Convention, ...] = ("shifted", "stretched")

METRICS: dict[Family, tuple[str, ...]] = {
    "symmetric": ("loc", "peak_energy", "ipr"),
    "monotonic": ("loc", "peak_amplitude"),
}
METRIC_LABELS = {
    "loc": "loc",
    "peak_energy": "peak energy density",
    "ipr": "inverse participation ratio",
    "peak_amplitude": "peak amplitude",
}

TOLERANCE = 1e-9  # of the envelope solver, relative
SAME = 2 * TOLERANCE  # so results this close are equal

MAX_GRADIENTS = 12  # as many as the figures have distinct looks for
T_RANGE = 1e-8, 1e8
DETUNING_RANGE = -0.9999, 0.9999
CONTRAST_RANGE = 1e-6, 1e6
CELLS_RANGE = 4, 50_000  # of a device
DEPTH_RANGE = 1e-9, 0.5


_Word = TypeVar("_Word", bound=str)


def one_of(name: str, given: object, choices: Sequence[_Word]) -> _Word:
    """The choice that was meant, in any letter case."""
    for choice in choices:
        if str(given).strip().lower().replace("-", "_") == choice:
            return choice
    raise InputError(f"{name} must be {' or '.join(choices)}, not {given!r}")


def as_family(text: str) -> Family:
    return one_of("the family", text, FAMILIES)


def t_over_alpha(curvature: float, alpha: float) -> float:
    """The ratio that the model takes. A negative sign goes into the direction of the grading."""
    return abs(curvature / alpha)
