"""What every kind and every measure must satisfy. A new one is tested here with no edit."""

import dataclasses
from functools import cache

import numpy as np
import pandas as pd
import pytest

from gradedmeta import Device, InputError
from gradedmeta._design.columns import FreeColumns
from gradedmeta._design.local_search import Objective
from gradedmeta._devices.assembly import Assembly
from gradedmeta._devices.averages import Averager
from gradedmeta._devices.band import Band
from gradedmeta._devices.measures.listed import MEASURES
from gradedmeta._devices.measures.measure import Observed
from gradedmeta._devices.solving import solve_incident
from gradedmeta._files.results import csv_text
from gradedmeta._materials.material import KINDS, read_material
from gradedmeta._waves.capabilities import HasBands, HasMirror
from gradedmeta._waves.kind import COMPLEX, FIELD, HEAT, LOAD
from gradedmeta._waves.scattering import Scatterer

SPECIMENS = {each.name: each for schema in KINDS.values() for each in schema.specimens}
CELLS = 3


@cache
def kind_of(name):
    return read_material(SPECIMENS[name].keys).kind()


def free_columns(kind):
    """The material's value of each column that a design may vary, in every row."""
    table = kind.table(kind.parts(CELLS * kind.parts_per_cell, {}))
    found = {c.name: table.get(c.heading) for c in kind.columns if c.role == "free"}
    found = {
        name: np.array(values, dtype=float) for name, values in found.items() if values is not None
    }
    return {name: values for name, values in found.items() if np.isfinite(values).any()}


def uneven(values, seed):
    """Each a little smaller, so that parts which only just fit still do."""
    return values * np.random.default_rng(seed).uniform(0.9, 0.99, values.shape)


@pytest.fixture(scope="module", params=SPECIMENS)
def case(request):
    """A specimen, its kind, and parts that differ from row to row in each independent column."""
    specimen = SPECIMENS[request.param]
    kind, given = kind_of(request.param), {}
    for seed, (name, values) in enumerate(free_columns(kind).items()):
        more = given | {name: uneven(values, seed)[:, None]}
        table = kind.table(kind.parts(len(values), more))
        headings = {each: kind.column(each).heading for each in more}
        if all(
            heading in table
            and np.allclose(np.array(table[heading], float), more[each][:, 0], 1e-9, 0, True)
            for each, heading in headings.items()
        ):
            given = more
    return specimen, kind, kind.parts(CELLS * kind.parts_per_cell, given)


def omega_of(specimen, count=7):
    return 2 * np.pi * np.linspace(*specimen.band, count)


def test_the_kind_states_what_it_must(case):
    specimen, kind, _ = case
    assert kind.column(kind.graded).role == "free" and kind.period > 0
    assert {kind.rises, kind.rigid} <= {True, False}
    if isinstance(kind, HasBands) and kind.edges(1):
        low, high = (kind.scaled(factor).edges(1)[0].omega0 for factor in (0.99, 1.0))
        assert (high > low) == kind.rises, f"`rises` is the wrong way round in {specimen.name}"


def test_the_powers_balance(case):
    specimen, kind, parts = case
    omega = omega_of(specimen)
    waves = solve_incident(kind, omega, parts)
    observed = Observed(kind, omega, parts, waves)
    absorbed, sinks = observed.absorbed, kind.sinks(parts)
    assert {sink for sink, power in observed.by_sink.items() if power.max() > 1e-9} == sinks
    assert sinks <= {HEAT, LOAD} and all(each.min() > -1e-13 for each in observed.by_sink.values())
    assert (waves.transmittance.max() == 0) == kind.rigid
    assert absorbed.shape == (CELLS, omega.size) and absorbed.min() > -1e-13
    assert (absorbed.sum(axis=0).max() > 0.01) == kind.lossy
    np.testing.assert_allclose(waves.reflectance + waves.transmittance + absorbed.sum(0), 1, 1e-10)
    quick = kind.powers(omega, parts)
    np.testing.assert_allclose(quick, [waves.reflectance, waves.transmittance], atol=1e-12)
    if isinstance(kind, HasBands):
        np.testing.assert_allclose(np.sum(kind.lossless().powers(omega, parts), axis=0), 1, 1e-10)
    assert kind.size(omega.max(), parts) == (waves.chain.segments, waves.chain.channels)


def check_field(kind, parts, omega):
    """A kind that claims the field must keep the wave's energy in its segments or its resonators.

    The time that a wave dwells in a lossless device is its stored energy over the incident power.
    It is Σ |S|² d(arg S)/dω over r and t (Smith, Phys. Rev. 118, 349, 1960).
    """
    kind = kind.lossless() if isinstance(kind, HasBands) else kind
    below, waves, above = (solve_incident(kind, omega * s, parts) for s in (1 - 1e-7, 1, 1 + 1e-7))
    if FIELD not in kind.knows:
        assert waves.chain.readout is not None, "with no field, a cell's response needs a readout"
        return
    slowness = (above.chain.wavenumbers - below.chain.wavenumbers)[:, 0].real / (2e-7 * omega)
    carried = np.abs(waves.to_right[:-1, 0]) ** 2 + np.abs(waves.to_left[1:, 0]) ** 2
    in_segments = (slowness * waves.chain.lengths * carried).sum(axis=0)
    r, t = np.array([[w.to_left[0, 0], w.to_right[-1, 0]] for w in (below, above)]).swapaxes(0, 1)
    in_all = (r[1] * r[0].conj() + t[1] * t[0].conj()).imag / (2e-7 * omega)
    least = 0 if waves.chain.readout else in_all / 4
    assert np.all(in_segments > least), "the junctions hold the wave, so its field is unknown"


def check_complex_frequencies(kind, parts, omega):
    """If it claims them, r is analytic: its slope is the same along both axes."""
    r = [solve_incident(kind, omega * (1 + 1e-7 * s), parts).to_left[0, 0] for s in (1, -1)]
    if COMPLEX in kind.knows:
        off = [solve_incident(kind, omega * (1 + 1e-7j * s), parts).to_left[0, 0] for s in (1, -1)]
        assert np.allclose(off[0] - off[1], 1j * (r[0] - r[1]), 1e-4, 0), "r is not analytic"


def test_the_kind_knows_what_it_claims(case):
    specimen, kind, parts = case
    check_field(kind, parts, omega_of(specimen))
    check_complex_frequencies(kind, parts, omega_of(specimen))


def test_false_claims_are_caught():
    specimen = SPECIMENS["open duct"]
    duct, omega = read_material(specimen.keys).kind(), omega_of(specimen)

    class Lumped(type(duct)):
        def wavenumber(self, omega):
            return 0 * omega + 1e-3

    class Real(type(duct)):
        def chain(self, omega, parts, tolerance=0):
            return super().chain(omega.real, parts)

    own = {field.name: getattr(duct, field.name) for field in dataclasses.fields(duct)}
    with pytest.raises(AssertionError, match="field is unknown"):
        check_field(Lumped(**own), duct.cell, omega)
    with pytest.raises(AssertionError, match="not analytic"):
        check_complex_frequencies(Real(**own), duct.cell, omega)


def test_the_waves_are_reciprocal(case):
    """Source and listener can change places, at the two ends or anywhere between."""
    specimen, kind, parts = case
    scatterer = Scatterer(kind.chain(omega_of(specimen), parts))
    shape = scatterer.zero_sources().shape
    first, second = np.random.default_rng(0).normal(size=(2, 2, *shape)) + 0j
    heard = [
        (listener[0] * waves.to_left + listener[1] * waves.to_right).sum(axis=(0, 1))
        for listener, waves in [
            (first, scatterer.solve(*second)),
            (second, scatterer.solve(*first)),
        ]
    ]
    np.testing.assert_allclose(*heard, rtol=1e-9)


def test_the_mirror_image_scatters_as_the_device_does_from_behind(case):
    specimen, kind, parts = case
    if not isinstance(kind, HasMirror):
        pytest.skip("it cannot be turned round")
    omega, turned = omega_of(specimen), kind.mirrored(parts)
    np.testing.assert_allclose(
        kind.powers(omega, kind.mirrored(turned)), kind.powers(omega, parts), atol=1e-9
    )
    again = Device.from_parts(specimen.keys, Device._made(kind, turned).parts)
    np.testing.assert_allclose(
        kind.powers(omega, again._parts), kind.powers(omega, turned), atol=1e-9
    )
    if kind.rigid or "substrate" in specimen.keys:
        return  # which stays behind it
    scatterer = Scatterer(kind.chain(omega, parts))
    from_right = scatterer.zero_sources()
    from_right[-1, 0] = 1
    waves = scatterer.solve(scatterer.zero_sources(), from_right)
    behind = np.abs([waves.to_right[-1, 0], waves.to_left[0, 0]]) ** 2
    np.testing.assert_allclose(kind.powers(omega, turned), behind, atol=1e-9)


def test_cases_are_solved_apart(case):
    specimen, kind, _ = case
    omega, factors = omega_of(specimen, 3), np.random.default_rng(0).uniform(0.85, 1, (CELLS, 3))
    together = solve_incident(kind, omega, kind.graded_parts(factors)).response
    for k in range(3):
        alone = solve_incident(kind, omega[[k]], kind.graded_parts(factors[:, [k]])).response
        np.testing.assert_allclose(together[:, [k]], alone, rtol=1e-8)


@cache
def differences(specimen_name):
    """For each free column: its space, a point, a step, and all the measures on either side."""
    kind, found = kind_of(specimen_name), {}
    band, traits = Band(*omega_of(SPECIMENS[specimen_name], 2)), kind.traits(kind.cell)
    offered = [m for m in MEASURES.values() if m.requires <= kind.knows and m.is_offered(traits)]
    for seed, (name, values) in enumerate(free_columns(kind).items()):
        if np.isnan(values).any():  # only some of the media have this constant
            values = np.nan_to_num(values, nan=np.nanmax(values))
        point, space = uneven(values, seed), FreeColumns(kind, CELLS, {name: (0, 1)})
        step = 1e-5 * point * np.random.default_rng(1).normal(size=point.size)
        sides = space.parts(np.column_stack([point + step, point - step]))
        above, below = Averager(kind, band, offered, 1e-8)(sides)
        found[name] = space, point, step, above.values, below.values
    return found


@pytest.mark.parametrize("metric", MEASURES)
def test_derivatives_match_differences_in_every_free_column(case, metric):
    specimen, kind, _ = case
    band = Band(*omega_of(specimen, 2))
    if not MEASURES[metric].requires <= kind.knows:
        with pytest.raises(InputError, match=f"{metric} needs"):
            Device._made(kind, kind.cell).measures(specimen.band, metric)
        return
    if not MEASURES[metric].is_offered(kind.traits(kind.cell)):
        assert Assembly(kind, kind.cell, band).measured([metric]).values == {metric: 0}
        return
    for name, (space, point, step, above, below) in differences(specimen.name).items():
        objective = Objective(space, band, MEASURES[metric], lambda done: None)
        averager = objective.averager(1e-8)
        parts = space.parts(point[:, None])
        gradient = objective.gradient(point, parts, averager, averager(parts))
        scale = np.abs(gradient) @ np.abs(step)
        difference = (above[metric] - below[metric]) / 2
        assert above[metric] > 0, "a measure must be positive"
        if metric == "blocking" and kind.rigid:  # which is 1 whatever the parts
            assert scale < 1e-12 and above[metric] == pytest.approx(1)
            continue
        assert scale > 0, f"the measure does not depend on {name}; does it say what it `needs`?"
        assert abs(gradient @ step - difference) < 2e-6 * scale, name


def test_the_parts_come_back_the_same(case, tmp_path):
    specimen, kind, parts = case
    device, hertz = Device._made(kind, parts), np.linspace(*specimen.band, 5)
    table, response = device.parts, device.response(hertz)
    (tmp_path / "parts.csv").write_text(csv_text(kind.table(parts)))
    # As a spreadsheet in Germany saves it: 15 digits, semicolons, and a byte-order mark.
    options = {"sep": ";", "decimal": ",", "float_format": "%.15g", "encoding": "utf-8-sig"}
    table.to_csv(tmp_path / "sheet.csv", index=False, lineterminator="\r\n", **options)
    for source in (table, tmp_path / "parts.csv", tmp_path / "sheet.csv"):
        again = Device.from_parts(specimen.keys, source)
        pd.testing.assert_frame_equal(again.parts, table, rtol=1e-13, atol=0)
        pd.testing.assert_frame_equal(again.response(hertz), response, rtol=1e-9)


def test_a_column_that_is_left_out_takes_the_materials_value(case):
    specimen, kind, _ = case
    numbers = pd.DataFrame({kind.columns[0].heading: np.arange(4 * kind.parts_per_cell)})
    flat = Device(specimen.keys, "monotonic", "linear", cells=4, depth=1e-9)
    pd.testing.assert_frame_equal(Device.from_parts(specimen.keys, numbers).parts, flat.parts)


def test_one_part_is_a_device(case):
    specimen, kind, _ = case
    table = pd.DataFrame({kind.columns[0].heading: [1]})
    found = Device.from_parts(specimen.keys, table).measures(specimen.band)
    assert found["resolution"] == pytest.approx(1) and found.get("enhancement", 1) > 0
    assert found["focus"] == pytest.approx(found["absorption"])
