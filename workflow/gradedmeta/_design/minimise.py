"""SciPy's `minimize`, the ways in which a search ends, and the test for a stall."""

import warnings
from collections.abc import Callable, Iterable
from typing import Any, Literal

import scipy  # its optimisers load on first use, and take longer to than a ranking takes to solve

from gradedmeta._base.types import Array

Ending = Literal[
    "converged",  # it gains no more, and its gradient promises no more
    "stalled",  # no step finds the gain that its gradient promises, as at a kink
    "failed",  # SciPy's optimiser gave up, as when its line search fails
    "stopped early",  # its budget ran out
    "no value",  # the measure has none at its start
]
SAME_OPTIMUM = 1e-3  # values this close, relatively, count as one optimum
L_BFGS_B = {"method": "L-BFGS-B", "options": {"ftol": 1e-10, "gtol": 1e-7, "maxcor": 30}}


class EndedError(Exception):
    """Ends a search from inside. Before SciPy 1.17, SLSQP does not catch StopIteration."""


def minimise(
    cost: Callable[[Array], Any], start: Array, low: Any, high: Any, **settings: Any
) -> Any:
    """The least `cost` near `start`, within bounds. It must return its value and its gradient."""
    bounds = scipy.optimize.Bounds(low, high)
    with warnings.catch_warnings():
        # In SciPy 1.15, SLSQP may overstep a bound by rounding. SciPy clips the point, and warns.
        warnings.filterwarnings("ignore", "Values in x were outside bounds", RuntimeWarning)
        return scipy.optimize.minimize(cost, start, jac=True, bounds=bounds, **settings)


def is_stalled(misses: Iterable[tuple[float, float]]) -> bool:
    """Whether the gradient at the best point promises a real gain along a step that found none.

    Each miss is the gain s that the gradient promised, and the loss d that the step found, both
    relative. The parabola through them rises by s²/4(s + d), which is next to nothing at a smooth
    optimum, where s vanishes.
    """
    return any(s > 0 and s**2 > 4 * (s + d) * SAME_OPTIMUM for s, d in misses)
