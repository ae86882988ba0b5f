"""Type aliases used across the library."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Complex = NDArray[Any]  # NumPy's stubs lose track of which results are complex
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]

# One row of a table on its way to or from a file, or all its columns.
# In a row, None is an empty entry.
Row = dict[str, Any]
Columns = dict[str, Any]
