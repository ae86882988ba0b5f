"""How a local search can end, and the test that tells an optimum from a stall."""

from collections.abc import Iterable

CONVERGED = "converged"  # it gains no more, and its gradient promises no more
STALLED = "stalled"  # no step finds the gain that its gradient promises, as at a kink
FAILED = "failed"  # SciPy's optimiser gave up, as when its line search fails
STOPPED_EARLY = "stopped early"  # its budget ran out
NO_VALUE = "no value"  # the measure has none at its start

SAME_OPTIMUM = 1e-3  # values this close, relatively, count as one optimum


def is_stalled(misses: Iterable[tuple[float, float]]) -> bool:
    """Whether the gradient at the best point promises a real gain along a step that found none.

    Each miss is the gain s that the gradient promised, and the loss d that the step found, both
    relative. The parabola through them rises by s²/4(s + d), which is next to nothing at a smooth
    optimum, where s vanishes.
    """
    return any(s > 0 and s**2 > 4 * (s + d) * SAME_OPTIMUM for s, d in misses)
