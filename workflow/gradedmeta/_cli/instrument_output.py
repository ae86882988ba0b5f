"""What `--thirds` and `--measured` print."""

from functools import partial

import numpy as np

from gradedmeta._base.prefixes import with_unit
from gradedmeta._base.types import Array, Columns
from gradedmeta._cli.terminal import Shown, print_table, progress
from gradedmeta._devices import instruments
from gradedmeta._devices.assembly import Assembly
from gradedmeta._devices.band import Band, range_warnings, warned
from gradedmeta._devices.picture import even_hertz
from gradedmeta._devices.shifts import peak_shifts
from gradedmeta._devices.solving import Spectrum, element_spectrum, spectrum
from gradedmeta._devices.source import gauss_rule
from gradedmeta._files.results import as_rows
from gradedmeta._files.spectra.measured import Measurement
from gradedmeta._waves.capabilities import HasSolid, require


def _averages(device: Assembly, edges: Array, by_elements: bool) -> Columns:
    """Over each of some bands, (bands, 2) in Hz, which may reach beyond the device's own."""
    kind, parts = device.kind, device.parts
    if not range_warnings(kind, parts, device.band):  # or the user has been told
        warned(range_warnings(kind, parts, Band(2 * np.pi * edges.min(), 2 * np.pi * edges.max())))
    if not by_elements:
        return instruments.band_averages(kind, parts, edges)
    rules = [gauss_rule(np.linspace(low, high, 7)) for low, high in edges.tolist()]
    hertz, weights = np.swapaxes(rules, 0, 1)
    with progress("Solving the bands by finite elements") as advance:
        found = element_spectrum(require(kind, HasSolid, "--check"), parts, hertz.ravel(), advance)
    return {
        name: np.average(getattr(found, name).reshape(hertz.shape), axis=1, weights=weights)
        for name in ("reflectance", "transmittance", "absorptance")
    }


def thirds_table(device: Assembly, by_elements: bool) -> Columns:
    """A row for each third-octave band whose nominal centre is in the band."""
    centres, edges = instruments.thirds_of(device)
    table = {"centre_hz": centres, "low_hz": edges[:, 0], "high_hz": edges[:, 1]}
    table |= _averages(device, edges, by_elements=False)
    if by_elements:
        table["absorptance_elements"] = _averages(device, edges, by_elements)["absorptance"]
    return table


def print_thirds(table: Columns) -> None:
    """The same for a reader."""
    shown: Shown = {"centre_hz": ("centre (Hz)", ".6g")}
    for name in [*table][3:][::-1]:
        shown[name] = "by finite elements" if name.endswith("elements") else name, ".4f"
    title = "Third-octave bands, each averaged whole and with a flat source"
    print()
    print_table(as_rows(table), shown, title)


def print_comparison(device: Assembly, measured: Measurement, elements: Spectrum | None) -> None:
    """The mean difference inside the band, and the shift of each peak."""
    inside = measured.within(*device.band.hertz)
    ours = elements or spectrum(device.kind, device.parts, even_hertz(device.band))
    curve = ours.absorptance + measured.includes_transmitted * ours.transmittance
    if inside.edges is None:
        expected = np.interp(inside.hertz, ours.frequency_hz, curve)
    else:
        means = _averages(device, inside.edges, elements is not None)
        expected = means["absorptance"] + measured.includes_transmitted * means["transmittance"]
    apart, rows = inside.values - expected, "rows" if inside.edges is None else "bands"
    solver = "the finite elements" if elements else "ours"
    print(
        f"\nMeasured less {solver}: a mean difference of {apart.mean():+.4f}, and of "
        f"{np.abs(apart).mean():.4f} in size, over {apart.size} {rows} from "
        f"{with_unit(inside.hertz[0], 'Hz', 4)} to {with_unit(inside.hertz[-1], 'Hz', 4)}."
    )
    if inside.edges is not None:
        print("Such bands are too wide to show the shift of a peak.")
        return
    values = measured.values.clip(-0.2, 1.2)  # outside the band, they may be anything
    peaks = peak_shifts(ours.frequency_hz, curve, measured.hertz, values)
    if not peaks:
        print("Our spectrum has no clear peak in the band, so there is no shift to give.")
        return
    hertz = partial(with_unit, unit="Hz", digits=4)
    shown: Shown = {
        "ours": ("our peak", hertz),
        "theirs": ("measured", hertz),
        "shift": ("shift", "+.1%"),
    }
    table = [{"ours": at, "theirs": seen, "shift": seen and seen / at - 1} for at, seen in peaks]
    print_table(table, shown, "Peaks, matched by their shapes")
    if any(seen is None for _, seen in peaks):
        print("A dash is a peak that the measurement does not clearly show.")
