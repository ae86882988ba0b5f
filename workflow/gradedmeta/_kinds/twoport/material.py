"""The keys of a two-port, for each of the three ways to give one."""

import math
from abc import abstractmethod
from collections.abc import Callable, Iterator
from functools import cached_property, partial
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from gradedmeta._base.errors import InputError
from gradedmeta._files.schemas.checking import Section
from gradedmeta._kinds.schema import Frequency, Length, Material, Specimen
from gradedmeta._kinds.swept import DataFiles, ParameterName, Value, read_value

if TYPE_CHECKING:
    from gradedmeta._kinds.twoport.kind import Model, TwoPort

_ENDLESS = 1e100  # stands for an endless Q or resistance, and leaves 0 × that a number


def _may_be_endless(typed: Any) -> Any:
    return _ENDLESS if str(typed).lower().lstrip("+.") in ("inf", "infinity") else typed


def _time(typed: Any) -> Any:
    """Either sign convention, with i or j, and with w or ω."""
    letters = str(typed).lower().translate(str.maketrans("iω−", "jw-", " ()")).removeprefix("exp")
    return {"jwt": "+jwt", "+jwt": "+jwt", "-jwt": "-iwt"}.get(letters, typed)


Expression = str | float  # a formula, or a number with perhaps a unit
Time = Annotated[Literal["+jwt", "-iwt"], BeforeValidator(_time)]


class TwoPortMaterial(Material):
    """What the three have in common."""

    kind_name = "twoport"
    specimens = ()

    period: Length
    parameters: dict[ParameterName, Value] = Field({}, max_length=40)
    graded: ParameterName
    end: Literal["matched", "open", "short"] = "matched"

    @abstractmethod
    def _model(self) -> "Model":
        """The cell's S-matrix as a function."""

    @cached_property
    def _two_port(self) -> "TwoPort":
        """It is kept, since data take a while to fit. Its own cell is tried across its span."""
        from gradedmeta._kinds.twoport.kind import TwoPort

        kind = TwoPort(self._model(), self.graded, self.period, self.end)
        if kind.lossy and kind.model.lossless and kind.lossless().lossy:
            raise InputError("lossless: the cell still absorbs with these values. Remove all loss.")
        return kind

    def _kind(self) -> "TwoPort":
        return self._two_port

    def remarks(self) -> Iterator[str]:
        self.kind()
        yield from self._two_port.doubts()


class GivenByParameters(TwoPortMaterial):
    """A cell that can be solved at any values of its parameters."""

    span: Annotated[list[Frequency], Field(min_length=2, max_length=2)]
    lossless: dict[str, Annotated[Value, BeforeValidator(_may_be_endless)]] | None = None
    ports: Expression = 1.0

    @model_validator(mode="after")
    def _names_are_known(self) -> Self:
        for key, names in {"graded": [self.graded], "lossless": self.lossless or []}.items():
            if unknown := [name for name in names if name not in self.parameters]:
                known = ", ".join(self.parameters) or "none"
                raise ValueError(
                    f"{key}: {unknown[0]!r} is not among the parameters ({known}). Add it there."
                )
        if not self.span[0] < self.span[1]:
            raise ValueError("span: give the lower frequency first.")
        return self

    def _model_of(self, solve: Callable[..., Any], **more: Any) -> "Model":
        """`solve` takes the ports' impedance, and then a model's two arguments."""
        from gradedmeta._kinds.twoport.circuit import expression
        from gradedmeta._kinds.twoport.kind import Model
        from gradedmeta._waves.parts import Column

        read = {name: read_value(typed) for name, typed in self.parameters.items()}
        own = {name: value for name, (value, _) in read.items()}
        ports = float(expression(self.ports, "ports", [*own])(own))
        if not 0 < ports < math.inf:
            raise InputError(f"ports: this comes to {ports:g}. Give a real impedance above 0.")
        return Model(
            partial(solve, ports),
            [Column(name, quantity, -1e100, 1e100) for name, (_, quantity) in read.items()],
            own,
            (math.tau * self.span[0], math.tau * self.span[1]),
            lossless={name: read_value(typed)[0] for name, typed in (self.lossless or {}).items()},
            **more,
        )


class Line(Section):
    """A transmission line."""

    impedance: Expression
    speed: Expression
    length: Expression


class Element(Section):
    """One step along a ladder. `series` and `shunt` are both impedances."""

    series: Expression | None = None
    shunt: Expression | None = None
    line: Line | None = None

    @model_validator(mode="after")
    def _is_one(self) -> Self:
        if [self.series, self.shunt, self.line].count(None) != 2:
            raise ValueError("give just one of series, shunt and line. Start each with a '-'.")
        return self


_LADDER: dict[str, Any] = {
    "period": 0.01,
    "parameters": {"L": "1 mH", "C": "1 uF", "R": "2 ohm", "spacing": "30 km"},
    "graded": "C",
    "lossless": {"R": 0},
    "span": [100, 30_000],
    "ports": 30,
    "circuit": [
        {"series": "s*L + R"},
        {"shunt": "1/(s*C)"},
        {"line": {"impedance": 40, "speed": 2e9, "length": "spacing"}},
    ],
}


class CircuitMaterial(GivenByParameters):
    """A ladder of impedances and lines."""

    mark = "circuit"
    specimens = (  # type: ignore[assignment]
        Specimen("ladder", _LADDER, (4000, 8000), cells=4),
        # Near 6 kHz its last cell absorbs nothing, and the resolution's slope is singular.
        Specimen("shorted ladder", _LADDER | {"end": "short"}, (7000, 10_000), cells=4),
    )

    circuit: list[Element] = Field(min_length=1, max_length=100)

    def _model(self) -> "Model":
        from gradedmeta._kinds.twoport.circuit import Ladder

        elements = [each.model_dump(exclude_none=True) for each in self.circuit]
        ladder = Ladder(elements, [*self.parameters])
        return self._model_of(ladder, is_analytic=ladder.is_analytic, noise=1e-9)


class FunctionMaterial(GivenByParameters):
    """What `gradedmeta.Cell` holds. No file can give it, since files run no code."""

    function: Callable[..., Any]
    form: Literal["abcd", "s"] = "abcd"
    time: Time = "+jwt"

    def _model(self) -> "Model":
        from gradedmeta._kinds.twoport.function import UsersFunction

        return self._model_of(UsersFunction(self.function, self.form, self.time))


class ScatteringMaterial(TwoPortMaterial):
    """S-parameters that were simulated or measured at some values of the graded parameter."""

    mark = "scattering"

    scattering: DataFiles
    ports: Value = None
    time: Time = "+jwt"

    def _model(self) -> "Model":
        from gradedmeta._kinds.twoport.data import data_model
        from gradedmeta._kinds.twoport.files import read_sweep

        ports = None if self.ports is None else read_value(self.ports)[0]
        if ports is not None and ports <= 0:
            raise InputError("ports: give a real impedance above 0.")
        sweep = read_sweep(self.scattering, self.graded, ports, self.time)
        return data_model(sweep, self.graded, self.parameters)
