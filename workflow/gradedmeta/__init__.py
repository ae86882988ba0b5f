"""Compare graded metamaterials.

The public interface is what `__all__` lists. Every module that starts with an underscore is
private and may change.
"""

from typing import TYPE_CHECKING

from gradedmeta._base.errors import ConvergenceError, InputError

if TYPE_CHECKING:
    import os

    import pandas as pd
    from numpy.typing import ArrayLike

__all__ = ["ConvergenceError", "InputError", "__version__", "sweep"]
__version__ = "0.1.0"


def sweep(
    family: str,
    gradient: "str | os.PathLike[str]",
    t_over_alpha: "ArrayLike",
    detuning: "ArrayLike" = 0.0,
) -> "pd.DataFrame":
    """How well one gradient localises a wave at each T/alpha, to a relative 1e-9.

    `family` is "symmetric" or "monotonic". `gradient` is a built-in name, a formula in x, or the
    path of a table of x and g. `detuning` applies to the monotonic family: one value, or one for
    each point. The result has a row for each point, in the order given, and the columns of
    `results/data/<family>.csv`.

    Raises InputError for bad input, and ConvergenceError if the tolerance cannot be met.
    """
    # Imported here, so that the command and the jobs load only what they use.
    import pandas as pd

    from gradedmeta._envelope.sweeps import sweep_table
    from gradedmeta._gradients.sources import as_profile

    profile = as_profile(gradient, family)
    return pd.DataFrame(sweep_table(profile, t_over_alpha, detuning), copy=False)
