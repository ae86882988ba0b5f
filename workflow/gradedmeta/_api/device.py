"""`gradedmeta.Device`."""

import os
import warnings
from collections.abc import Iterable
from contextlib import suppress
from typing import TYPE_CHECKING, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from gradedmeta._api.incident import with_source
from gradedmeta._api.parameters import BandLike, Ends, SourceLike, with_parameters
from gradedmeta._api.request import NO_BAND, as_band, as_frequencies, ask, profiles_for
from gradedmeta._base.arguments import real_number
from gradedmeta._base.errors import InputError
from gradedmeta._base.prefixes import with_unit
from gradedmeta._base.terms import one_of
from gradedmeta._base.types import Array
from gradedmeta._devices import instruments, picture, solving
from gradedmeta._devices.assembly import Assembly, turned_round
from gradedmeta._devices.band import Band, range_warnings, warned
from gradedmeta._devices.law import ceiling
from gradedmeta._devices.measures.listed import as_measures
from gradedmeta._devices.peaks import peak_table
from gradedmeta._devices.question import ByGradient
from gradedmeta._files.drawing import as_extrusion, write_drawing
from gradedmeta._files.frames import to_frame
from gradedmeta._gradients.sources import GradientLike
from gradedmeta._materials.material import MaterialLike, read_material
from gradedmeta._materials.parts import read_parts
from gradedmeta._waves.capabilities import HasSolid, require, require_waves
from gradedmeta._waves.kind import Kind
from gradedmeta._waves.parts import Parts

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@with_parameters
class Device:
    """A material graded by one gradient. A wave of amplitude 1 comes in from the left.

    `Device.from_parts` makes a device of any table of parts.

    Parameters
    ----------
    gradient : str, path, callable, pair of arrays or design
        A name such as "linear" or "geometric", a formula in x, the path of a table of x and g, a
        function of x, the arrays (x, g), or a design.

    Examples
    --------
    >>> import gradedmeta
    >>> mirror = {
    ...     "layers": [{"thickness": "60 nm", "index": 2.4}, {"thickness": "100 nm", "index": 1.5}],
    ...     "surroundings": {"index": 1},
    ... }
    >>> device = gradedmeta.Device(mirror, "monotonic", "linear", cells=10, depth=0.1)
    >>> device
    <Device of 10 cells, 1.600 µm long: 'linear', monotonic, depth 0.1, upper edge of gap 1>
    >>> len(device.parts)
    20
    >>> device.spectrum([5e14]).round(4)
       frequency_hz  reflectance  transmittance  absorptance
    0  5.000000e+14       0.9996         0.0004          0.0
    """

    _kind: Kind
    _parts: Parts
    _graded: ByGradient | None = None
    _band: Band | None = None  # that which it was designed for

    def __init__(
        self,
        material: MaterialLike,
        family: str,
        gradient: GradientLike,
        *,
        cells: int,
        depth: float | None = None,
        ends: Ends | None = None,
        grade: str | None = None,
        gap: int = 1,
        side: str = "upper",
        detuning: float = 0.0,
        convention: str = "shifted",
    ) -> None:
        question = ask(
            read_material(material), family, cells=cells, depth=depth, gap=gap, side=side,
            detuning=detuning, ends=ends, grade=grade,
        )  # fmt: skip
        self._graded = ByGradient(question, *profiles_for(question, [gradient], convention))
        self._kind, self._parts = question.plan.kind, question.parts(self._graded.profile)
        question.plan.require_fit(self._parts)

    @classmethod
    @with_parameters
    def from_parts(
        cls, material: MaterialLike, parts: str | os.PathLike[str] | pd.DataFrame
    ) -> Self:
        """The device that a table lists, from one part up, with no gradient, depth or edge.

        Parameters
        ----------
        parts : path or pandas.DataFrame
            A row for each part, with columns of `.parts`. A column that is left out takes the
            material's value. Values are in SI, unless a heading or an entry has another unit.

        Returns
        -------
        Device
            It has no default band.

        Examples
        --------
        >>> import gradedmeta, pandas as pd
        >>> glass = {
        ...     "layers": [{"name": "MgF2", "thickness": "100 nm", "index": 1.38},
        ...                {"name": "ZrO2", "thickness": "70 nm", "index": 2.1}],
        ...     "surroundings": {"index": 1},
        ...     "substrate": {"index": 1.52},
        ... }
        >>> coating = pd.DataFrame({"material": ["MgF2"], "thickness (nm)": [99.6]})
        >>> gradedmeta.Device.from_parts(glass, coating).spectrum([5.45e14]).reflectance.round(4)
        0    0.0126
        Name: reflectance, dtype: float64
        """
        kind = read_material(material).kind()
        return cls._made(kind, read_parts(kind, parts))

    @classmethod
    def _made(
        cls, kind: Kind, parts: Parts, band: Band | None = None, graded: ByGradient | None = None
    ) -> Self:
        """The device of parts that are already checked."""
        device = cls.__new__(cls)
        device._kind, device._parts, device._band, device._graded = kind, parts, band, graded
        return device

    def __repr__(self) -> str:
        lengths = self._kind.layout(self._parts).lengths
        cells = f"{len(lengths)} cell" + "s" * (len(lengths) > 1)
        size = f"{cells}, {with_unit(lengths.sum(), 'm', 4)} long"
        if self._graded is None:
            return f"<Device of {size}, from a table of parts>"
        question, profile = self._graded
        plan = question.plan
        extent = f"depth {plan.depth:g}, {plan.side} edge of gap {plan.gap}"
        if plan.ends or plan.other:
            extent = f"{plan.column.words} {plan.extent}"
        return f"<Device of {size}: {profile.name!r}, {question.family}, {extent}>"

    @property
    def parts(self) -> pd.DataFrame:
        """What to build: the table of `device --output`.

        Returns
        -------
        pandas.DataFrame
            A row for each part, from the entrance. Each heading ends in its SI unit.
        """
        return to_frame(self._kind.table(self._parts))

    @with_parameters
    def spectrum(self, frequencies: ArrayLike, method: str = "quick") -> pd.DataFrame:
        """Where the incident power goes at each frequency.

        Parameters
        ----------
        method : {"quick", "elements"}
            For a slit panel, "elements" solves the drawn geometry by finite elements.

        Returns
        -------
        pandas.DataFrame
            frequency_hz, and the shares reflectance, transmittance and absorptance, to 1e-9.
        """
        if one_of("the method", method, ("quick", "elements")) == "elements":
            panel = require(self._kind, HasSolid, 'method="elements"')
            # The elements warn of their own limits, which are not the quick model's.
            found = solving.element_spectrum(panel, self._parts, as_frequencies(frequencies))
        else:
            found = solving.spectrum(self._kind, self._parts, self._frequencies(frequencies))
        return pd.DataFrame(found._asdict(), copy=False)

    def field(self, frequency: float) -> pd.DataFrame:
        """The host's field at points all along the device.

        Parameters
        ----------
        frequency : float
            In Hz.

        Returns
        -------
        pandas.DataFrame
            position_m, and the complex `field` and its `amplitude`, over the incident wave's.
            Time goes as exp(−iωt).
        """
        (hertz,) = self._frequencies(real_number("the frequency", frequency))
        return pd.DataFrame(solving.field(self._kind, self._parts, hertz))

    @with_parameters
    def response(self, frequencies: ArrayLike) -> pd.DataFrame:
        """How strongly each cell answers each frequency.

        Returns
        -------
        pandas.DataFrame
            A row for each frequency and cell: frequency_hz, cell (from 1), position_m, response
            and absorbed. `response` is the resonator's squared amplitude over the incident wave's,
            or with no resonator the cell's mean squared field. In a two-port it is the absorbed
            share, or with no loss the stored energy over the incident power, in s. `absorbed` is
            the cell's share of the incident power. A kind with loads also has `harvested`, the part
            that reaches them.
        """
        hertz = self._frequencies(frequencies)
        return pd.DataFrame(solving.responses(self._kind, self._parts, hertz), copy=False)

    @with_parameters
    def peaks(self, frequencies: ArrayLike) -> pd.DataFrame:
        """Where the `response` is largest at each frequency, and how wide that peak is.

        Returns
        -------
        pandas.DataFrame
            frequency_hz; position_m, of the cell that responds most; and width_m, at half of that
            response, with straight lines between the cells. A peak that runs into an end has no
            width, which is NaN. A row of resonators also has the law's prediction, law_width_m,
            with a warning where that is out of its range.
        """
        hertz = self._frequencies(frequencies)
        return pd.DataFrame(peak_table(self._kind, self._parts, hertz), copy=False)

    @with_parameters
    def measures(
        self,
        band: BandLike | None = None,
        metrics: Iterable[str] | str | None = None,
        *,
        source: SourceLike = None,
    ) -> pd.Series:
        """The device's measures over a band, each to a relative 1e-6.

        Parameters
        ----------
        metrics : list of str, optional
            Any of absorption, enhancement, focus, resolution, harvest, blocking and worst. By
            default the first four, and harvest if the device has a load.

        Returns
        -------
        pandas.Series
            Each measure by its name. All are dimensionless. Without loss, absorption and focus
            are 0.
        """
        device = self._over(band, source)
        found = device.measured(names := as_measures(metrics, device.traits))
        if missing := [name for name in names if name not in found.values]:
            warnings.warn(f"no {' or '.join(missing)}: {found.reason}", stacklevel=2)
        return pd.Series({name: found.values.get(name, np.nan) for name in names})

    @with_parameters
    def ceiling(self, band: BandLike | None = None, source: SourceLike = None) -> float:
        """The most that any device with as much air could absorb, by causality.

        It is known for ducts, and for air channels that end in a wall.

        Returns
        -------
        float
            An upper bound on the absorption, whatever the tunings, losses and spacings.
        """
        require_waves(self._kind, "the ceiling")
        device = self._over(band, source)
        if (found := ceiling(device.kind, device.parts, device.band)) is None:
            raise InputError(
                "this device has no ceiling: a sum rule is known only for a duct, and for a panel "
                "or a pipe with substrate: rigid"
            )
        return found

    def reversed(self) -> Self:
        """The same parts, met from the other end.

        Returns
        -------
        Device
            The mirror image, with the same default band. The surroundings stay in front of it, and
            a substrate or a wall behind it.
        """
        band = self._band
        with suppress(InputError):  # if the edge does not move, there is none to keep
            band = self._graded.question.band if self._graded else band
        return self._made(self._kind, turned_round(self._kind, self._parts), band)

    @with_parameters
    def scattering(self, frequencies: ArrayLike) -> pd.DataFrame:
        """The complex reflection and transmission, as an instrument would see them.

        Time goes as exp(−iωt). Instruments use exp(+iωt), so take the conjugates to compare.

        Returns
        -------
        pandas.DataFrame
            frequency_hz; `reflection` at the first face; `transmission` from there to the last,
            whose square is the transmittance; and the reflection's `group_delay_s`. For sound they
            are those of the pressure, and `impedance` is the surface's over the surroundings'.
        """
        hertz = self._frequencies(frequencies)
        return pd.DataFrame(instruments.scattering(self._kind, self._parts, hertz), copy=False)

    def draw(
        self, path: str | os.PathLike[str], width: float | str = "50 mm", pitches: int = 1
    ) -> None:
        """Write a slit panel in millimetres: the outline of one pitch, or a solid to print.

        Print a solid as it is saved, lying on a side wall, so that its slits need no support.

        Parameters
        ----------
        path : path
            The file to write. Its name ends in .dxf or .svg for the outline, or .stl for the solid.
        width : float or str
            The solid's size along its slits, side walls included: in m, or as text with a unit.
        pitches : int
            How many channels the solid has.
        """
        panel = require(self._kind, HasSolid, "a drawing")
        if not isinstance(path, str | os.PathLike):
            raise InputError(f"a drawing's path must be text, not {type(path).__name__}")
        size = as_extrusion(name := os.fsdecode(path), panel.wall, width, pitches)
        write_drawing(name, panel.solid(self._parts), panel.wall, size)

    @with_parameters
    def plot(self, ax: "Axes | None" = None, *, band: BandLike | None = None) -> "Axes":
        """Draw the device to scale, with its rainbow and its spectrum.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            If given, the spectrum alone is drawn there.

        Returns
        -------
        matplotlib.axes.Axes
            Those of the spectrum.
        """
        from gradedmeta._plots import device, style

        over = self._over(band)
        if ax is not None:
            axes = style.axes_for(ax)
            found = solving.spectrum(self._kind, self._parts, picture.drawn_hertz(over.band))
            device.spectrum_panel(axes, to_frame(found), self._kind.is_optical)
            return axes
        tables = {name: to_frame(table) for name, table in picture.picture(over).items()}
        return device.in_new_window(**tables)

    def _over(self, band: BandLike | None, source: SourceLike = None) -> Assembly:
        """The device over the given band or its default, which is held to the model's range."""
        graded = self._graded
        found = as_band(band, self._kind) or (graded.question.band if graded else self._band)
        if found is None:
            raise InputError(NO_BAND)
        self._warn(found)
        weighted = with_source(found, source, self._kind)
        return Assembly(self._kind, self._parts, weighted, self._graded)

    def _frequencies(self, given: ArrayLike) -> Array:
        """Frequencies that can be solved, in Hz. They are held against the model's limits."""
        hertz = as_frequencies(given)
        self._kind.check(omega := 2 * np.pi * hertz)
        self._warn(Band(omega.min(), omega.max()))
        return hertz

    def _warn(self, band: Band) -> None:
        """Warn of each limit of the model that the band goes beyond."""
        gap = self._graded.question.plan.gap if self._graded else 1
        warned(range_warnings(self._kind, self._parts, band, gap))
