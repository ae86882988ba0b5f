"""The monotonic family under every combination of our guesses at what the paper leaves open.

A *reading* takes one value of each guess. The grid is: both conventions; our trigonometric shape
and three others; and the unbounded line at each of three detunings, or one of three periodic boxes,
each of which picks its own detuning. The ledger then takes the range of t as it is, halved and
doubled. A guess that the config lists as known keeps its one value.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import numpy as np

from gradedmeta._base.terms import CONVENTIONS, Convention
from gradedmeta._base.types import Row
from gradedmeta._files.results import as_rows
from gradedmeta._gradients.profile import Profile
from gradedmeta._gradients.sources import as_profile, profiles_of
from gradedmeta._replication.formats import short
from gradedmeta._replication.studies.modes import approximation_rows, curvature, ramp_modes

# At t = 0.2 the default periodic box moves e about this far from 0.
DETUNINGS = (-0.3, 0.0, 0.3)
# Other functions that could be called trigonometric, with x = X + 1 from 0 to 2. The first is
# steepest in the middle, the second is flattest there, and the third is convex.
TRIGONOMETRIC = {
    "tanh X": "tanh(x - 1)",
    "tan(πX/4)": "tan(pi * (x - 1) / 4)",
    "−cos(π(X + 1)/4)": "1 - cos(pi * x / 4)",
}
_POINTS = 16  # of t, from half the paper's least to twice its greatest

Sources = Sequence[Mapping[str, Any]]


@dataclass(frozen=True)
class Guesses:
    """Our own reading, and the keys of the guesses in it that are facts.

    `trigonometric` is a formula to use in place of the built-in shape. `box` is a half-length, or
    None for the unbounded line, and `boxes` are the half-lengths to try.
    """

    convention: Convention
    detuning: float
    trigonometric: str | None = None
    box: float | None = None
    boxes: Sequence[float] = ()
    known: Collection[str] = ()


def _cases(
    sources: Sources, ours: Guesses
) -> Iterator[tuple[Row, dict[str, Profile], float, float | None]]:
    """The grid of readings: the columns that name each, and its profiles, detuning and box.

    `guess` and `reading` list what differs from ours, with semicolons.
    """

    def tried(key: str, own: Any, others: Collection[Any]) -> list[Any]:
        return [own] if key in ours.known else list(dict.fromkeys([own, *others]))

    named = {source["name"]: source for source in sources}
    if ours.trigonometric and "trigonometric" in named:
        named["trigonometric"] = {**named["trigonometric"], "formula": ours.trigonometric}
    for convention, shape, box, detuning in product(
        tried("convention", ours.convention, CONVENTIONS),
        tried("trigonometric", "ours", TRIGONOMETRIC if "trigonometric" in named else ()),
        tried("box", ours.box, [None, *ours.boxes]),
        tried("detuning", ours.detuning, DETUNINGS),
    ):
        if box and detuning != ours.detuning:
            continue
        profiles = {each.name: each for each in profiles_of(named.values(), convention)}
        if shape != "ours":
            profiles["trigonometric"] = as_profile(TRIGONOMETRIC[shape], "monotonic")
        values = {
            "shape convention": (convention, convention != ours.convention),
            "trigonometric shape": (shape, shape != "ours"),
            "detuning": (f"e = {short(detuning)}", detuning != ours.detuning),
            "box": (f"±{box:.4g}" if box else "no box", box != ours.box),
        }
        changed = {guess: label for guess, (label, differs) in values.items() if differs}
        names = {"guess": "; ".join(changed) or "none"}
        names["reading"] = "; ".join(changed.values()) or "ours"
        yield names, profiles, detuning, box


def reading_modes(
    sources: Sources,
    ours: Guesses,
    paper_range: Mapping[str, float],
    fit_t: Sequence[float],
    grid_points: int,
) -> list[Row]:
    """loc and the slope g'(X0) of each gradient under each reading.

    `use` is "sweep" for the points across the paper's range, and "fit" for those at `fit_t`.
    A mode that a box's grid does not resolve to 1 % has no values. Our own reading is left out if
    it is the monotonic sweep's.
    """
    grid = np.geomspace(paper_range["t_min"] / 2, 2 * paper_range["t_max"], _POINTS)
    fitted = list(dict.fromkeys(fit_t))
    t = [*grid, *fitted]
    points = {"use": ["sweep"] * len(grid) + ["fit"] * len(fitted), "t_over_alpha": t}
    table: list[Row] = []
    solved: dict[tuple[Any, ...], Row] = {}
    for names, profiles, detuning, box in _cases(sources, ours):
        if names["guess"] == "none" and not (ours.trigonometric or ours.box):
            continue
        for name, profile in profiles.items():
            # Most profiles are common to many readings: a power is the same in both conventions.
            key = (*profile(np.linspace(-1, 1, 9)).round(12), detuning, box)
            if key not in solved:
                modes = ramp_modes(profile, t, detuning, box, grid_points)
                found = {k: [None if m["note"] else m[k] for m in modes] for k in ("slope", "loc")}
                solved[key] = found | {"monotonic_curvature": curvature(profile)}
            table += as_rows(names | {"gradient": name} | points | solved[key])
    return table


def reading_approximations(sources: Sources, ours: Guesses, t: float) -> list[Row]:
    """The WKB and Airy approximations of one gradient, under each other reading on the line."""
    return [
        names | row
        for names, profiles, detuning, _ in _cases(sources, replace(ours, box=None, boxes=()))
        if names["guess"] != "none"
        for profile in profiles.values()
        for row in approximation_rows(profile, t, detuning)
    ]
