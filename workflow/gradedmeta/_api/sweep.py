"""`gradedmeta.sweep`."""

from contextlib import suppress

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from gradedmeta._api.parameters import with_parameters
from gradedmeta._envelope.sweeps import solve_sweep
from gradedmeta._gradients.sources import GradientLike, as_profile


@with_parameters
def sweep(
    family: str,
    gradient: GradientLike,
    t_over_alpha: ArrayLike,
    detuning: ArrayLike = 0.0,
    *,
    convention: str = "shifted",
) -> pd.DataFrame:
    """How well one gradient localises a wave at each T/alpha, to a relative 1e-9.

    Parameters
    ----------
    t_over_alpha : float or array
        The dimensionless t = T/α of the model −t f″ + g f = e f, from 1e-8 to 1e8.
    detuning : float or array
        Monotonic only: the frequency as the value e of g at which the wave turns, from −1 to 1.

    Returns
    -------
    pandas.DataFrame
        A row for each point, in the order given, with the columns of `results/data/<family>.csv`.
        `fwhm` is the peak's width in half-lengths, `loc` its reciprocal, and `error` loc's relative
        error.

    Raises
    ------
    InputError, ConvergenceError
        For bad input, and if the tolerance cannot be met.

    Examples
    --------
    >>> import gradedmeta
    >>> table = gradedmeta.sweep("symmetric", lambda x: x**2, [0.01, 0.04])
    >>> table[["t_over_alpha", "eigenvalue", "loc"]]
       t_over_alpha  eigenvalue       loc
    0          0.01         0.1  1.342896
    1          0.04         0.2  0.949571
    """
    profile = as_profile(gradient, family, convention)
    found = solve_sweep(profile, _as_numbers(t_over_alpha), _as_numbers(detuning))
    return pd.DataFrame(found, copy=False)


def _as_numbers(given: ArrayLike) -> ArrayLike:
    """Convert text such as "0.1", and truth values, to floats; leave all else for the checks.

    The other calls refuse these, but programs written against a release may pass them to `sweep`.
    """
    with suppress(TypeError, ValueError, OverflowError):
        is_text_bool_or_object = np.asarray(given).dtype.kind in "USbO"
        if is_text_bool_or_object and given is not None:
            return np.array(given, dtype=float)
    return given
