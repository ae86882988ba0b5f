"""Failures that are reported as one message, with no traceback."""


class InputError(ValueError):
    """Something the user gave is wrong. The message names it and says what to do."""


class NoModeError(InputError):
    """A symmetric profile traps no mode."""


class ConvergenceError(RuntimeError):
    """A solver could not meet its tolerance. The message names the case."""
