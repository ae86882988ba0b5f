"""The paper's cell: two layers of unit thickness, with speeds 1 and 1/r."""

from gradedmeta._kinds.layers.kind import Layered
from gradedmeta._kinds.layers.layers import Layers
from gradedmeta._kinds.layers.media import Surroundings


def two_phase_cell(contrast: float) -> Layers:
    """Its thicknesses, speeds and impedances 1/c, for the contrast r."""
    return Layers([1, 1], [1, 1 / contrast], [1, contrast])


def two_phase_stack(contrast: float) -> Layered:
    """The same as a kind of material, in the medium of its first layer."""
    speeds = two_phase_cell(contrast).speed.tolist()
    first, second = (Surroundings(speed=speed, loss_factor=0.0) for speed in speeds)
    return Layered([1.0, 1.0], [first, second], first, first)
