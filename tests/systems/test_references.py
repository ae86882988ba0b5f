"""The harvester and the barriers against values from separate, slow solvers."""

import numpy as np
import pandas as pd
import pytest

from gradedmeta import Device, edges
from materials import SYSTEMS


@pytest.mark.parametrize("name", ["harvester", "barriers", "barriers_wall"])
def test_spectra_and_responses(name):
    device = Device.from_parts(SYSTEMS / f"{name}.yaml", SYSTEMS / f"{name}_parts.csv")
    for table, solve in {"spectrum": device.spectrum, "response": device.response}.items():
        expected = pd.read_csv(SYSTEMS / f"{name}_{table}.csv")
        found = solve(expected["frequency_hz"].unique())[expected.columns]
        np.testing.assert_allclose(found, expected, rtol=1e-6, atol=1e-7)


@pytest.mark.parametrize("row", pd.read_csv(SYSTEMS / "averages.csv").to_dict("records"))
def test_averages(row):
    size = {key: row[key] for key in ("cells", "depth", "side")}
    device = Device(SYSTEMS / f"{row['material']}.yaml", "monotonic", row["gradient"], **size)
    found = device.measures((row["low_hz"], row["high_hz"])).drop("enhancement")
    np.testing.assert_allclose(found, [row[name] for name in found.index], rtol=2e-5)
    assert "harvest" in found


def test_the_first_edge_of_the_barriers():
    columns = ["frequency_hz", "T", "alpha"]
    found = edges(SYSTEMS / "barriers.yaml", 1)[columns].iloc[:1]
    np.testing.assert_allclose(found, pd.read_csv(SYSTEMS / "edges.csv")[columns], rtol=1e-5)


@pytest.mark.parametrize(
    ("material", "vary"),
    [
        ("piezo_harvester", "--band 105 135 --vary length 35mm 45mm --vary tip_mass 0 2g"),
        ("water_barriers", "--band 0.15 0.25 --vary draft 2 20 --vary width 2 6"),
    ],
)
def test_the_commands_design_sample_and_draw(command, tmp_path, material, vary):
    common = f"--material examples/{material}.yaml --metric harvest"
    status, out, _ = command(f"device {common} --cells 2 --optimise {vary} --output p.csv")
    assert status == 0 and "The design has harvest" in out
    band = " ".join(vary.split()[:3])
    files = "--plot p.png --response r.csv --part-error 0.1%"
    status, again, _ = command(f"solve {common} --parts p.csv {band} {files}")
    assert status == 0 and out.split()[4] == again.split()[4] and "Over 400 samples" in again
    assert pd.read_csv(tmp_path / "r.csv")["harvested"].max() > 0.05
