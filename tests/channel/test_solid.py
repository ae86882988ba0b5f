"""The solid to print, read back by another library."""

import numpy as np
import pandas as pd
import pytest
import trimesh

from gradedmeta import Device, InputError
from materials import EXAMPLES, keys

PANEL = keys(EXAMPLES / "slit_panel.yaml")


@pytest.mark.parametrize("seed", range(8))
def test_it_is_one_watertight_body_with_the_tables_volume(tmp_path, seed):
    random, on_a_wall = np.random.default_rng(seed), seed % 2
    cells, pitches, width = 1 + seed, 1 + seed % 3, 10 + 7 * seed
    channel, neck_length, length = random.uniform(1, 33, (3, cells))
    cavity = random.choice([6, 11], cells)
    neck = np.minimum(random.uniform(1, 9, cells), cavity)  # so that some are grooves
    if (
        seed > 5
    ):  # each cavity reaches the wall above it, and the channels differ by next to nothing
        channel = 20 + random.uniform(0, 1e-6, cells)
        length = 99 - channel - neck_length
    names = "channel_width", "neck_width", "neck_length", "cavity_width", "cavity_length"
    table = pd.DataFrame(
        dict(
            zip(
                [f"{name}_m" for name in names],
                (channel, neck, neck_length, cavity, length),
                strict=True,
            )
        )
    )
    material = PANEL | ({} if on_a_wall else {"substrate": None})
    Device.from_parts(material, table / 1e3).draw(tmp_path / "p.STL", f"{width} mm", pitches)
    mesh = trimesh.load(tmp_path / "p.STL")
    assert mesh.is_watertight and mesh.is_winding_consistent and mesh.body_count == 1
    box = np.array([12 * cells + on_a_wall, 100 * pitches + 1, width])
    np.testing.assert_allclose(mesh.bounds, [[0, 0, 0], box], atol=1e-4)
    air = pitches * (width - 2) * np.sum(12 * channel + neck * neck_length + cavity * length)
    assert mesh.volume == pytest.approx(box.prod() - air, 1e-4)
    # An open channel is a tunnel through the body, and a closed one only a dent.
    assert mesh.euler_number == 2 - 2 * pitches * (not on_a_wall)


def test_a_wall_that_is_too_thin_gets_a_warning(tmp_path, recwarn):
    table = pd.DataFrame({"cavity_width": [0.011, 0.011]})
    Device.from_parts(PANEL, table).draw(tmp_path / "p.stl")
    assert not recwarn.list
    with pytest.warns(UserWarning, match="too thin to print"):
        Device.from_parts(PANEL | {"wall": "0.6 mm"}, table + 4e-4).draw(tmp_path / "p.stl")


@pytest.mark.parametrize(
    ("name", "size", "message"),
    [
        ("p.stl", {"width": 50}, "Add a unit"),
        ("p.stl", {"width": "2 mm"}, "over its two side walls"),
        ("p.stl", {"width": "wide"}, "cannot read 'wide'"),
        ("p.stl", {"pitches": 0}, "from 1 to 100"),
        ("p.dxf", {"pitches": 2}, "use .stl"),
    ],
)
def test_a_size_that_cannot_be_printed_is_refused(tmp_path, name, size, message):
    with pytest.raises(InputError, match=message):
        Device.from_parts(PANEL, pd.DataFrame({"resonator": [1]})).draw(tmp_path / name, **size)
