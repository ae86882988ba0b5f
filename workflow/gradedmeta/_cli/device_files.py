"""What `device` and `solve` write and print for one table of parts."""

import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TextIO

import numpy as np

from gradedmeta._api.outcome import Outcome
from gradedmeta._base.errors import InputError, warn
from gradedmeta._base.types import Columns
from gradedmeta._cli import instrument_output
from gradedmeta._cli.files import check_files, keeping, save_plot
from gradedmeta._cli.options import Outputs
from gradedmeta._cli.parts_output import print_outcome, print_reversal
from gradedmeta._cli.terminal import progress
from gradedmeta._devices import instruments, solving
from gradedmeta._devices.assembly import Assembly
from gradedmeta._devices.band import Band, range_warnings, warned
from gradedmeta._devices.peaks import peak_table
from gradedmeta._devices.picture import even_hertz, picture
from gradedmeta._files.drawing import WHICH_WAY_UP, as_extrusion, write_drawing
from gradedmeta._files.results import TableLike, as_dict, csv_text, write_file
from gradedmeta._files.spectra.measured import Measurement, read_measurement
from gradedmeta._files.text import files_read
from gradedmeta._files.typed import read_frequency
from gradedmeta._materials.material import Material, read_material
from gradedmeta._waves.capabilities import HasMirror, HasSolid, require, require_waves
from gradedmeta._waves.kind import Kind

_FILES = "output", "spectrum", "response", "peaks", "field", "scattering", "drawing", "plot"


class DeviceFiles(Outputs):
    """Does what those options ask for."""

    _measurement: Measurement | None = None

    def material(self, path: Path, inputs: Sequence[str | Path]) -> Material:
        """Read the material. No output may overwrite it, its data files or the other `inputs`."""
        self._refuse_clashes([path, *inputs])
        with files_read() as data_files:
            material = read_material(path)
        self._refuse_clashes([*data_files])
        self._refuse_for(material.kind())
        return material

    def _refuse_clashes(self, inputs: Sequence[str | Path]) -> None:
        """Refuse, before any work, names that are wrong or already in use."""
        files = {name: getattr(self, name) for name in _FILES}
        check_files([*inputs, self.measured], **files | {"field": self.field and self.field[1]})
        if not self.drawing and (self.width, self.pitches) != ("50mm", 1):
            raise InputError("--width and --pitches are those of a solid; add --drawing FILE.stl")

    def _refuse_for(self, kind: Kind) -> None:
        """Refuse, before any work, what this material cannot give."""
        for name in ("spectrum", "response", "peaks", "scattering", "measured", "thirds"):
            if getattr(self, name):
                require_waves(kind, f"--{name}")
        if self.check:
            require(kind, HasSolid, "--check")
        if self.drawing:
            wall = require(kind, HasSolid, "--drawing").wall
            self._size = as_extrusion(self.drawing, wall, self.width, self.pitches)  # of any solid
        if self.reverse:
            require(kind, HasMirror, "--reverse")
        if self.field:
            solving.require_field(kind)
            kind.check(np.array([2 * np.pi * read_frequency(self.field[0], kind.is_optical)]))

    def refuse_size(self, device: Assembly) -> None:
        """Refuse, before any work, what cannot be done over this band or with parts like these."""
        if self.check:
            require(device.kind, HasSolid, "--check").check_elements(device.parts, device.band.high)
        if self.thirds:
            instruments.thirds_of(device)
        if self.measured and self._measurement is None:
            self._measurement = read_measurement(
                self.measured, *device.band.hertz, device.kind.rigid, device.kind.impedance
            )

    def deliver(
        self, name: str, usual: Outcome, as_csv: Callable[[Outcome], TableLike] | None
    ) -> Outcome:
        """Save the parts, sample any errors in them, write the other files, and print the result.

        `as_csv` gives the one table to print, if no more is wanted. Returns what was shown.
        """
        found, is_searched = usual, usual.searches is not None
        if self.reverse:
            with keeping(found.device.table, None, is_searched), progress("Reversing") as advance:
                found = found.reversed(advance)
        device = found.device
        with keeping(device.table, self.output, is_searched):
            with progress("Sampling the errors") as advance:
                found = found.sampled(advance)
            found = self._write(found)
            if self.reverse and usual.aim and found.judged < usual.aim.target:
                warn(
                    f"reversed, as they are written, the parts have {found.metric} "
                    f"{found.judged:.4f} and miss the target of {usual.aim.target:g}. A design is "
                    "made for the usual end, so leave out --reverse to get it as it was designed."
                )
            thirds = instrument_output.thirds_table(device, self.check) if self.thirds else None
        if as_csv:
            self._say_what_was_read(device, sys.stderr)
            print(csv_text(thirds or as_csv(found)), end="")
            return found
        print_outcome(name, found, self.output)
        self._say_what_was_read(device, sys.stdout)
        if self.drawing and self.drawing.suffix.lower() == ".stl":
            print(f"Wrote the solid to {self.drawing}. {WHICH_WAY_UP}")
        if thirds:
            instrument_output.print_thirds(thirds)
        if self._measurement:
            instrument_output.print_comparison(device, self._measurement, found.elements)
        if self.reverse:
            print_reversal(usual, found)
        return found

    def _say_what_was_read(self, device: Assembly, stream: TextIO) -> None:
        """One line for each table against frequency."""
        if (source := device.band.source) and source.reading:
            print(f"From {source.name} we took {source.reading}.", file=stream)
        if self._measurement:
            print(f"From {self.measured} we took {self._measurement.reading}.", file=stream)

    def _write(self, found: Outcome) -> Outcome:
        """Write all but the parts. Returns the same outcome, with any check that was made."""
        device = found.device
        kind, parts, hertz = device.kind, device.parts, even_hertz(device.band)
        if self.drawing:
            panel = require(kind, HasSolid, "--drawing")
            write_drawing(self.drawing, panel.solid(parts), panel.wall, self._size)
        if self.check:
            with progress("Solving by finite elements") as advance:
                found = found.checked(advance)
        if self.spectrum:
            with progress("Solving the spectrum") as advance:
                table = as_dict(solving.spectrum(kind, parts, hertz, advance))
            if elements := found.elements:
                table |= {f"{name}_elements": getattr(elements, name) for name in [*table][1:]}
            write_file(self.spectrum, csv_text(table))
        if self.response:
            write_file(self.response, csv_text(solving.responses(kind, parts, hertz)))
        if self.peaks:
            peaks = peak_table(kind, parts, hertz).items()  # with no width, an entry is empty
            write_file(self.peaks, csv_text({k: np.where(np.isnan(v), None, v) for k, v in peaks}))
        if self.scattering:
            write_file(self.scattering, _with_two_parts(instruments.scattering(kind, parts, hertz)))
        if self.field:
            at, path = read_frequency(self.field[0], kind.is_optical), self.field[1]
            if not device.band.low <= (omega := 2 * np.pi * at) <= device.band.high:
                warned(range_warnings(kind, parts, Band(omega, omega)))
            write_file(path, _with_two_parts(solving.field(kind, parts, at)))
        if self.plot:
            with progress("Drawing") as advance:
                tables = picture(device, advance)
                tables |= {"samples": found.sample_rows(), "elements": found.elements or []}
                if self._measurement:
                    inside = self._measurement.within(*device.band.hertz)
                    name = "unreflected" if inside.includes_transmitted else "absorptance"
                    tables["measured"] = {"frequency_hz": inside.hertz, name: inside.values}
                save_plot(self.plot, "device", tables)
        return found


def _with_two_parts(table: Columns) -> str:
    """As CSV, with each complex column as NAME_real and NAME_imag."""
    columns: dict[str, np.ndarray] = {}
    for name, values in table.items():
        two = {f"{name}_real": values.real, f"{name}_imag": values.imag}
        columns |= two if np.iscomplexobj(values) else {name: values}
    return csv_text(columns)
