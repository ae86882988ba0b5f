"""The project's vocabulary and its limits. It imports nothing heavy, so `--help` is quick."""

from typing import Literal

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
EPSILON_RANGE = 0.01, 0.4  # of the defect mode
CELLS_RANGE = 4, 50_000  # of a device
DEPTH_RANGE = 1e-9, 0.5


def as_family(text: str) -> Family:
    for family in FAMILIES:
        if str(text).strip().lower() == family:
            return family
    raise InputError(f"the family must be symmetric or monotonic, not {text!r}")


def t_over_alpha(curvature: float, alpha: float) -> float:
    """The ratio that the model takes. A negative sign goes into the direction of the grading."""
    return abs(curvature / alpha)
