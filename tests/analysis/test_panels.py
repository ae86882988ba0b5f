"""The panels of the build: ours, and the published ones."""

import numpy as np
import pytest

from gradedmeta._replication.studies.panels import straightness
from gradedmeta._replication.studies.published import published_rows
from panels import reference


def test_the_distance_from_a_line_is_a_share_of_the_range():
    assert straightness(np.array([900.0, 700, 500, 300]))["off_line"] == pytest.approx(0, abs=1e-12)
    bent = straightness(np.array([0.0, 3, 0]))  # the line is level, at 1
    assert (bent["off_line"], bent["furthest_resonator"]) == (pytest.approx(2 / 3), 2)
    assert bent["r_squared"] == pytest.approx(0, abs=1e-12)
    assert straightness(np.array([1.0, 2]))["off_line"] is None


def test_the_published_devices_match_the_reference_spectra_and_the_measurements():
    rows = published_rows()
    for row, name in zip(rows[:2], ["published_500", "published_2270"], strict=True):
        *_, (hertz, _, _, absorptance) = reference(name)
        assert row["elements_hz"] == pytest.approx(hertz[absorptance.argmax()], rel=3e-3)
        assert row["elements_absorptance"] == pytest.approx(absorptance.max(), abs=0.01)
    assert [row["quick_hz"] for row in rows[2:]] == pytest.approx([87.8, 70.0], abs=0.05)
