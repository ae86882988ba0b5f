"""A ladder of series impedances, shunt impedances and lines, by its transfer matrix.

The effort and the flow on the left are [[A, B], [C, D]] times those on the right. A series Z has
the matrix [[1, Z], [0, 1]], a shunt Z has [[1, 0], [1/Z, 1]], and a line of impedance Z has
[[cosh x, Z sinh x], [sinh x / Z, cosh x]] with x = s length/speed. Here s = −iω.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.errors import InputError, naming
from gradedmeta._base.units import LENGTH, SPEED
from gradedmeta._gradients.formula import Formula
from gradedmeta._kinds.swept import read_value
from gradedmeta._kinds.twoport.smatrix import from_abcd
from gradedmeta._waves.chain import SMatrix

Values = Mapping[str, Any]
_UNITS = {"length": LENGTH.unit, "speed": SPEED.unit}


def expression(typed: str | float, key: str, names: Sequence[str]) -> Callable[[Values], Any]:
    """A formula in these names, or a number with perhaps a unit, as a function of their values."""
    with suppress(ValueError):
        value, quantity = read_value(typed)
        # "2 s" is more likely a slip for 2*s than two seconds, unless the key takes that unit.
        is_named = set(re.findall(r"[^\W\d]\w*", str(typed))) & {"s", *names}
        expected = _UNITS.get(key.rpartition(".")[2])
        if quantity.unit in ("", expected) or not (is_named or expected):
            return lambda _: np.float64(value)
    with naming(key, InputError):
        return Formula(str(typed), *names, has_case=True).at


class Ladder:
    """The elements of a `circuit`, from the left."""

    def __init__(self, elements: Sequence[Mapping[str, Any]], parameters: Sequence[str]) -> None:
        names, self._steps = [*dict.fromkeys([*parameters, "s", "j"])], []
        for index, element in enumerate(elements):
            ((sort, typed),) = element.items()
            place = f"circuit[{index}].{sort}"
            if sort == "line":
                formulas = [expression(typed[key], f"{place}.{key}", names) for key in typed]
            else:
                formulas = [expression(typed, place, names)]
            self._steps.append((sort, formulas))
        self.is_analytic = not re.search(r"\b(?:abs|min|max) *\(", str(elements))

    @np.errstate(all="ignore")  # The kind looks for values that are no numbers.
    def __call__(self, ports: float, omega: NDArray, values: Values) -> SMatrix:
        """Between these ports. `omega` is (cases,), and each value (cells, cases or 1)."""
        # An engineer's j turns the other way from our i, as does the time.
        values = {"s": -1j * omega, "j": np.complex128(-1j), **values}
        one: Any = np.float64(1)
        a, b, c, d = one, 0 * one, 0 * one, one
        for sort, formulas in self._steps:
            impedance, *others = (formula(values) for formula in formulas)
            z = impedance / ports
            if sort == "series":
                b, d = b + a * z, d + c * z
            elif sort == "shunt":
                y = 1 / z
                a, c = a + b * y, c + d * y
            else:
                speed, length = others
                cosh, sinh = (f(values["s"] * length / speed) for f in (np.cosh, np.sinh))
                series, shunt = sinh * z, sinh / z
                a, b = a * cosh + b * shunt, a * series + b * cosh
                c, d = c * cosh + d * shunt, c * series + d * cosh
        return from_abcd(a + 0j, b, c, d)
