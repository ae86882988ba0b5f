"""The least kind and the least measure: with no capability, every result must still be right."""

from dataclasses import dataclass

import numpy as np
import pytest

from gradedmeta import InputError
from gradedmeta._api.edge_table import edge_table
from gradedmeta._api.free_design import best_parts
from gradedmeta._api.gradings import graded
from gradedmeta._api.outcome import Work
from gradedmeta._api.request import Request, ask
from gradedmeta._base.units import FREQUENCY
from gradedmeta._design.columns import FreeColumns
from gradedmeta._design.local_search import Objective
from gradedmeta._devices.band import Band
from gradedmeta._devices.measures.listed import MEASURES, listed, require_offered
from gradedmeta._devices.measures.measure import Measure, SumOfSinks
from gradedmeta._devices.picture import picture
from gradedmeta._gradients.sources import as_profiles
from gradedmeta._kinds.schema import Material
from gradedmeta._materials.material import read_material
from gradedmeta._waves.capabilities import HasBands
from gradedmeta._waves.kind import HEAT, KNOWS_ALL, LOAD, REFLECTED, TRANSMITTED, WAVES, Kind
from gradedmeta._waves.parts import Column
from gradedmeta._waves.resonators.row import FIRST_COLUMNS
from materials import EXAMPLES, keys

DUCT = read_material(EXAMPLES / "helmholtz_duct.yaml")
BAND = (300, 500)


@dataclass
class Bare(Kind):
    """The example duct with no capability. The waves set its load's share."""

    duct: Kind
    columns = (*FIRST_COLUMNS, Column("frequency", FREQUENCY, 1, 1e5))
    graded, rises, period, rigid = "frequency", True, 0.05, False
    knows = KNOWS_ALL

    def parts(self, count, given):
        return self.duct.parts(count, given)

    def layout(self, parts):
        return self.duct.layout(parts)

    def chain(self, omega, parts, tolerance=0):
        return self.duct.chain(omega, parts)

    def sinks(self, parts):
        return {HEAT, LOAD}

    def absorbed(self, omega, parts, waves):
        whole = self.duct.absorbed(omega, parts, waves)[HEAT]
        return {HEAT: whole * (1 - whole), LOAD: whole**2}

    def out_of_range(self, low, high, parts):
        yield from ()


class BareMaterial(Material):
    def _kind(self):
        return Bare(DUCT.kind())


class Echo(SumOfSinks):
    name, help, sinks = "echo", "", (REFLECTED,)


class PlainEcho(Measure):
    name, help = "echo", ""

    def integrands(self, observed):
        return observed.power(REFLECTED)[None]


def gradient(kind, measure):
    space, point = FreeColumns(kind, 3, {"frequency": (1, 1e3)}), np.array([450.0, 400, 370])
    objective = Objective(space, Band(*2 * np.pi * np.array(BAND)), measure, lambda done: None)
    averager = objective.averager(1e-8)
    parts = space.parts(point[:, None])
    return objective.gradient(point, parts, averager, averager(parts))


def test_the_core_stays_small():
    assert len(Kind.__abstractmethods__) <= 3 and Measure.__abstractmethods__ == {"integrands"}


@pytest.mark.parametrize("name", ["absorption", "focus", "resolution", "enhancement"])
def test_differences_stand_in_for_a_kinds_derivatives(name):
    exact = gradient(DUCT.kind(), MEASURES[name])
    np.testing.assert_allclose(gradient(Bare(DUCT.kind()), MEASURES[name]), exact, rtol=1e-5)


def test_a_sum_of_sinks_has_an_adjoint_and_any_other_measure_takes_differences():
    np.testing.assert_allclose(
        gradient(DUCT.kind(), Echo()), gradient(DUCT.kind(), PlainEcho()), 1e-5
    )


def test_a_bare_kind_ranks_and_designs_as_the_full_one_does():
    values = []
    for material in (BareMaterial(), DUCT):
        asked = ask(material, "monotonic", cells=5, depth=0.2, band=BAND, metric="absorption")
        ranked = graded(asked, as_profiles(["linear", "cubic"], "monotonic"))
        vary = {"frequency": (300, 500)}
        free = Request(material.kind(), cells=2, vary=vary, metric="absorption", band=BAND)
        design = best_parts(free, Work(), brief=False)
        values.append([*ranked.values.values(), *design.values.values()])
    np.testing.assert_allclose(*values, rtol=1e-5)
    assert len(picture(design.device)["sketch"]) > 0


def test_a_measure_of_what_passes_is_offered_only_with_an_open_end(monkeypatch):
    class Passed(SumOfSinks):
        name, help, sinks, needs = "passed", "", (TRANSMITTED,), {TRANSMITTED}

    monkeypatch.setitem(MEASURES, "passed", Passed())
    closed = read_material(DUCT.portable() | {"substrate": "rigid"}).kind()
    require_offered("passed", DUCT.kind().traits(closed.cell))
    with pytest.raises(InputError, match="no way out behind them"):
        require_offered("passed", closed.traits(closed.cell))


def test_what_a_kind_cannot_do_is_refused_by_name():
    with pytest.raises(InputError, match="needs band edges"):
        edge_table(BareMaterial(), 1, None)
    with pytest.raises(InputError, match=r"finds no band edges.*give a band"):
        ask(BareMaterial(), "monotonic", cells=5, depth=0.2).band  # noqa: B018


@dataclass
class OneWave(Bare, HasBands):
    """The same with band edges, for which it gives nothing more than its chain."""

    def sinks(self, parts):
        return self.duct.sinks(parts)


@pytest.mark.parametrize("volume", ["40 ml", "1 ul"])
def test_a_kind_with_one_wave_finds_its_edges_from_its_scattering_alone(volume):
    """The duct's own come from its closed form. The tiny cavity's gap is 1e-5 of its frequency."""
    duct = read_material(keys(EXAMPLES / "helmholtz_duct.yaml", volume=volume, quality=None)).kind()
    for ours, exact in zip(OneWave(duct).edges(4), duct.edges(4), strict=True):
        assert (ours.gap, ours.side, ours.parity) == (exact.gap, exact.side, exact.parity)
        assert ours.omega0 == pytest.approx(exact.omega0, 1e-11)
        assert pytest.approx(exact.T, 1e-5) == ours.T
        assert ours.alpha == pytest.approx(exact.alpha, rel=1e-6, abs=2e-7 * exact.omega0**2)
    assert OneWave(DUCT.kind()).edges(1) == []  # It has loss, and does not say how to remove it.


def test_what_a_kind_does_not_know_is_not_offered():
    class FromOutside(OneWave):
        knows = frozenset([WAVES])

    class Ladder(Material):
        def _kind(self):
            return FromOutside(DUCT.kind().lossless())

    with pytest.raises(InputError, match="enhancement needs the field inside a cell"):
        ask(Ladder(), "monotonic", cells=5, depth=0.2, metric="enhancement")
    well = ask(Ladder(), "symmetric", cells=200, depth=0.002, side="lower")
    ranked = graded(
        well, as_profiles(["linear", "cubic"], "symmetric"), work=Work(side_work=0)
    ).ranking
    assert ranked.by_model and "needs complex frequencies" in ranked.notes(ranked.chosen)[0]
    assert "enhancement" not in listed(well.traits)
