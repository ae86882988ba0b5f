"""What users stored with release 0.1.0, in format version 1, still opens and means the same.

The files under released/v1 are that release's own, and must never be rewritten. commands/NAME.csv
is what it printed with --csv for the line NAME of commands.txt.
"""

import io
import json
import shutil
from pathlib import Path

import pandas as pd
import pytest

import gradedmeta
from gradedmeta._replication.config.load import load
from gradedmeta._replication.config.resolve import resolve
from gradedmeta._workflow.paths import ROOT

STORED = Path(__file__).parent / "released/v1"
COMMANDS = dict(line.split(": ") for line in (STORED / "commands.txt").read_text().splitlines())
ESTIMATES = ["error", "spread"]  # whose digits are rounding noise


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(STORED, tmp_path, dirs_exist_ok=True)


def assert_prints(command, line, stored):
    status, output, errors = command(f"{line} --csv")
    assert status == 0, errors
    old, new = pd.read_csv(stored), pd.read_csv(io.StringIO(output))
    assert [column for column in new if column in old] == list(old)
    kept = [column for column in old if column not in ESTIMATES]
    pd.testing.assert_frame_equal(new[kept], old[kept], rtol=1e-9, atol=0)


@pytest.mark.parametrize("name", COMMANDS)
def test_a_command_prints_its_old_columns_and_values(command, folder, name):
    assert_prints(command, COMMANDS[name], folder / f"commands/{name}.csv")


def test_the_mirror_gives_the_stored_layers(command, folder):
    line = (
        "device --material examples/bragg_mirror.yaml --family monotonic --cells 200 --depth 0.01"
    )
    assert_prints(command, line, folder / "results/devices/bragg/layers.csv")


@pytest.mark.parametrize("family", ["monotonic", "symmetric"])
def test_a_stored_design_has_its_stored_score(family):
    stored = pd.read_csv(STORED / "results/tables/designs.csv", index_col="name").loc[family]
    profile = STORED / f"results/designs/{family}/profile.csv"
    found = gradedmeta.sweep(family, profile, stored["t_over_alpha"])
    assert found["loc"][0] == pytest.approx(stored["loc"], rel=1e-9)


def leaves(value, path=()):
    if not isinstance(value, dict | list | tuple):
        return {path: value}
    items = value.items() if isinstance(value, dict) else enumerate(value)
    return {at: leaf for key, item in items for at, leaf in leaves(item, (*path, key)).items()}


@pytest.mark.parametrize("defaults", [[], [ROOT / "config.yaml"]], ids=["in place", "as --config"])
def test_the_config_resolves_to_what_the_manifest_recorded(defaults):
    recorded = leaves(json.loads((STORED / "results/manifest.json").read_bytes())["config"])
    now = leaves(resolve(load([*defaults, STORED / "config.yaml"])))
    # How a material is spelt out is private. The stored edges and layers hold its meaning.
    recorded = {at: value for at, value in recorded.items() if "material" not in at}
    assert {at: now.get(at) for at in recorded} == recorded


def test_compare_reads_the_results_and_their_manifest(command, folder):
    assert command("compare results", STORED / "results")[0] == 0
    for name, (old, new) in {
        "devices/bragg/layers.csv": ("\n2,1,SiO2,6.3", "\n2,1,SiO2,6.4"),
        "numbers.tex": ("gm", "mg"),
    }.items():
        path = folder / "results" / name
        path.write_text(path.read_text().replace(old, new))
    status, output, _ = command("compare results", STORED / "results")
    assert status == 1
    assert "devices/bragg/layers.csv: column start_m, row 2" in output
    assert "numbers.tex" in output
