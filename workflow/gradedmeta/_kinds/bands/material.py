"""The keys of a material that is given by its band diagram."""

from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING

from pydantic import Field

from gradedmeta._kinds.schema import POLARISATION_KEYS, Length, Material, Name
from gradedmeta._kinds.swept import DataFiles, ParameterName, Value, own_value

if TYPE_CHECKING:
    from gradedmeta._kinds.bands.kind import BandDiagram


class BandsMaterial(Material):
    """`polarisation` picks one of the runs in MPB's output, such as te or tm."""

    mark = kind_name = "bands"
    specimens = ()

    period: Length
    graded: ParameterName
    parameters: dict[ParameterName, Value] = Field({}, max_length=40)
    bands: DataFiles
    polarisation: Name | None = Field(None, validation_alias=POLARISATION_KEYS)

    @cached_property
    def _read(self) -> tuple["BandDiagram", list[str]]:
        """The kind, and the remarks on its files."""
        from gradedmeta._kinds.bands.files import read_diagrams
        from gradedmeta._kinds.bands.kind import BandDiagram

        remarks: list[str] = []
        diagrams = read_diagrams(self.bands, self.graded, self.period, self.polarisation, remarks)
        values = [each.value for each in diagrams]
        own = own_value(self.graded, self.parameters, values, diagrams[0].quantity)
        return BandDiagram(diagrams, self.graded, self.period, own), remarks

    def _kind(self) -> "BandDiagram":
        return self._read[0]

    def remarks(self) -> Iterator[str]:
        self.kind()
        yield from self._read[1]
