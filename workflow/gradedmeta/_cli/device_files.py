"""The files that `device` and `solve` write for one table of parts."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from gradedmeta._api.outcome import Outcome, warned
from gradedmeta._cells.capabilities import HasMirror, HasSolid, require
from gradedmeta._cells.kind import Kind
from gradedmeta._cli.files import check_files, keeping, save_plot
from gradedmeta._cli.terminal import progress
from gradedmeta._devices import solving
from gradedmeta._devices.assembly import Assembly
from gradedmeta._devices.band import Band, range_warnings
from gradedmeta._devices.picture import even_hertz
from gradedmeta._files.drawing import check_drawing_name, write_drawing
from gradedmeta._files.results import as_dict, csv_text, write_file
from gradedmeta._files.typed import read_frequency


@dataclass(frozen=True)
class DeviceFiles:
    """What the options of these names ask for."""

    output: Path | None
    spectrum: Path | None
    response: Path | None
    field: tuple[str, Path] | None
    drawing: Path | None
    plot: Path | None
    check: bool
    reverse: bool

    def refuse_clashes(self, inputs: Sequence[str | Path]) -> None:
        """Refuse, before any work, names that are wrong or already in use."""
        others = {"--spectrum": self.spectrum, "--response": self.response}
        others |= {"--field": self.field[1] if self.field else None, "--drawing": self.drawing}
        check_files(self.plot, self.output, inputs, others)
        if self.drawing:
            check_drawing_name(self.drawing)

    def refuse_for(self, kind: Kind) -> None:
        """Refuse, before any work, what this material cannot give."""
        for flag, is_given in {"--drawing": self.drawing, "--check": self.check}.items():
            if is_given:
                require(kind, HasSolid, flag)
        if self.reverse:
            require(kind, HasMirror, "--reverse")
        if self.field:
            kind.check(np.array([2 * np.pi * read_frequency(self.field[0], kind.is_optical)]))

    def refuse_size(self, device: Assembly) -> None:
        """Refuse, before any work, a check by finite elements of parts as large as these."""
        if self.check:
            require(device.kind, HasSolid, "--check").check_elements(device.parts, device.band.high)

    def deliver(self, found: Outcome) -> tuple[Outcome, solving.Spectrum | None]:
        """Save the parts, sample any errors in them, and write all the other files.

        Returns the outcome that they show, with its samples, and any spectrum by finite elements.
        """
        is_searched = found.searches is not None
        if self.reverse:
            with (
                keeping(found.device.table, None, is_searched),
                progress("Turning it round", 1) as advance,
            ):
                found = found.reversed(advance)
        with keeping(found.device.table, self.output, is_searched):
            with progress("Sampling the errors", 1) as advance:
                found = found.sampled(advance)
            return found, self._write(found)

    def _write(self, found: Outcome) -> solving.Spectrum | None:
        """Write all but the parts."""
        device, elements = found.device, None
        kind, parts, hertz = device.kind, device.parts, even_hertz(device.band)
        if self.drawing:
            write_drawing(self.drawing, require(kind, HasSolid, "--drawing").solid(parts))
        if self.check:
            with progress("Solving by finite elements", 1) as advance:
                panel = require(kind, HasSolid, "--check")
                elements = solving.element_spectrum(panel, parts, hertz, advance)
        if self.spectrum:
            with progress("Solving the spectrum", 1) as advance:
                table = as_dict(solving.spectrum(kind, parts, hertz, advance))
            if elements:
                table |= {f"{name}_elements": getattr(elements, name) for name in [*table][1:]}
            write_file(self.spectrum, csv_text(table))
        if self.response:
            write_file(self.response, csv_text(solving.responses(kind, parts, hertz)))
        if self.field:
            _write_field(device, *self.field)
        if self.plot:
            with progress("Drawing", 1) as advance:
                tables = device.picture(advance)._asdict()
                tables |= {"samples": found.sample_rows(), "elements": elements or []}
                save_plot(self.plot, "device", tables)
        return elements


def _write_field(device: Assembly, frequency: str, path: Path) -> None:
    """The table of `Device.field`, with the complex field in two columns."""
    hertz = read_frequency(frequency, device.kind.is_optical)
    if not device.band.low <= (omega := 2 * np.pi * hertz) <= device.band.high:
        warned(range_warnings(device.kind, device.parts, Band(omega, omega)))
    x, u = solving.field(device.kind, device.parts, hertz)
    columns = {"position_m": x, "field_real": u.real, "field_imag": u.imag, "amplitude": np.abs(u)}
    write_file(path, csv_text(columns))
