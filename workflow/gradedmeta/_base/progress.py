"""How long work tells its caller that it is getting on."""

from collections.abc import Callable

Progress = Callable[[float], object]  # takes the work that was just done: a share, or a count


def no_progress(done: float) -> None:
    pass


def part_of(progress: Progress, part: float) -> Progress:
    return lambda done: progress(part * done)
