"""`gradedmeta.Cell`."""

from collections.abc import Callable, Mapping
from typing import Any

from gradedmeta._api.parameters import BandLike
from gradedmeta._files.yaml_file import MAX_DEPTH
from gradedmeta._kinds.twoport.material import FunctionMaterial
from gradedmeta._materials.material import material_of, plain_values


class Cell:
    """Your own unit cell, as a Python function. It serves wherever a material does.

    One wave must travel each way between cells, and each cell must be reciprocal and passive.

    Parameters
    ----------
    function : callable
        `function(f, **parameters)` takes an array of hertz and one real number for each parameter.
        It returns one 2 × 2 matrix for each frequency, in an array of shape (len(f), 2, 2).
    parameters : dict
        The cell's own value of each parameter: in SI, or text with a unit.
    graded : str
        The parameter that a grading changes.
    period : float or str
        The cell's length: in m, or text with a unit.
    span : (low, high)
        The frequencies at which the function holds, and where band edges are sought.
    form : {"abcd", "s"}
        Whether it returns the transfer matrix [[A, B], [C, D]] or the S-matrix.
    ports : float or str
        For "abcd", the real impedance before and behind a device. It may be a formula.
    end : {"matched", "open", "short"}
        What lies behind the last cell. "open" allows no flow, as a wall does for sound.
    lossless : dict, optional
        The values of parameters that take the loss away. A lossy cell needs them for band edges.
    time : {"+jwt", "-iwt"}
        The function's sign convention.

    Examples
    --------
    >>> import gradedmeta, numpy as np
    >>> def resonator(f, tuning, q):
    ...     abcd = np.tile(np.eye(2, dtype=complex), (len(f), 1, 1))
    ...     abcd[:, 1, 0] = 0.03 / (1 / q + 1j * (f / tuning - tuning / f))
    ...     return abcd
    >>> cell = gradedmeta.Cell(
    ...     resonator, parameters={"tuning": 500, "q": 20}, graded="tuning", period=0.02,
    ...     span=(100, 2000),
    ... )
    >>> device = gradedmeta.Device(cell, "monotonic", "linear", cells=5, ends=(600, 400))
    >>> device.parts["tuning"].tolist()
    [600.0, 550.0, 500.0, 450.0, 400.0]
    """

    def __init__(
        self,
        function: Callable[..., Any],
        parameters: Mapping[str, float | str],
        graded: str,
        period: float | str,
        span: BandLike,
        form: str = "abcd",
        ports: float | str = 1.0,
        end: str = "matched",
        lossless: Mapping[str, float | str] | None = None,
        time: str = "+jwt",
    ) -> None:
        keys: dict[str, Any] = {"parameters": parameters, "graded": graded, "period": period}
        keys |= {"span": span, "form": form, "ports": ports}
        keys |= {"end": end, "lossless": lossless, "time": time}
        keys = plain_values(keys, "Cell", MAX_DEPTH) | {"function": function}
        self._material = material_of(FunctionMaterial, keys, "Cell")
        self._text = f"{getattr(function, '__name__', 'a function')}, graded by {graded}"

    def __repr__(self) -> str:
        return f"<Cell of {self._text}>"
