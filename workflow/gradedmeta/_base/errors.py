"""Failures that are reported as one message, with no traceback."""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """Something the user gave is wrong. The message names it and says what to do."""


class NoModeError(InputError):
    """A symmetric profile traps no mode."""


class ConvergenceError(RuntimeError):
    """A solver could not meet its tolerance. The message names the case."""


@contextmanager
def naming(label: object, caught: type[ValueError] = ValueError) -> Iterator[None]:
    """Put the file or argument at fault before a refusal or a failure within."""
    try:
        yield
    except caught as error:
        raise InputError(f"{label}: {error}") from None
    except ConvergenceError as error:
        raise ConvergenceError(f"{label}: {error}") from None


def warn(message: str) -> None:
    """A warning for the user. The commands print it as one line."""
    warnings.warn(message, stacklevel=2)


def warn_of(label: object, remarks: Iterable[str]) -> None:
    """A warning for each remark on a file or an argument."""
    for remark in remarks:
        warn(f"{label}: {remark}")
