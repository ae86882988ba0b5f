import subprocess
import sys
from math import inf, nan

import numpy as np
import pandas as pd
import pytest

from gradedmeta import InputError
from gradedmeta._kinds.crystal.geometry import Comb, Ellipse, check_cylinders
from gradedmeta._replication.studies.planar.outlines import geometry_table


@pytest.mark.parametrize(
    ("build", "sizes", "message"),
    [
        (Ellipse, (0.5, 0.2), "overlap"),
        (Ellipse, (0.495, 0.2), r"along.*0\.495.*0\.49\b"),
        (Ellipse, (-0.1, 0.2), r"along.*-0\.1"),
        (Ellipse, (0.2, nan), "across.*nan"),
        (Ellipse, (0.2, inf), "across.*inf"),
        (Comb, (1, 0.5), r"width.*0\.98"),
        (Comb, (0.2, 0), "height.*no guided mode"),
        (Comb, (0.2, 4), r"height.*\b4\b"),
        (check_cylinders, (0.25, 0.5), "overlap"),
        (check_cylinders, (0.25, 0.505), r"separation.*0\.505.*0\.51"),
        (check_cylinders, (0.5, 2), r"radius.*0\.49"),
        (check_cylinders, (0, 1), r"radius\D*0,"),
        (check_cylinders, (0.25, nan), "separation.*nan"),
    ],
)
def test_bad_sizes_are_named(build, sizes, message):
    with pytest.raises(InputError, match=message):
        build(*sizes)


def test_checking_a_geometry_needs_no_numpy():
    code = "import sys, gradedmeta._kinds.crystal.geometry; sys.exit('numpy' in sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)


def test_drawn_scatterers_follow_the_gradient():
    gradients = {"monotonic": np.cbrt, "symmetric": np.square}
    table = pd.DataFrame(
        geometry_table(*gradients.values(), Ellipse(0.2, 0.3), Comb(0.2, 0.3), strength=0.4)
    )
    assert table.groupby(["family", "geometry"]).ngroups == 4
    for (family, _, part), points in table.groupby(["family", "geometry", "part"]):
        if part == "scatterer":
            x, y = np.linspace(-1, 1, 11), points.groupby("piece")["y"].max()
        else:
            x, y = points["x"] / 5, points["y"]
        np.testing.assert_allclose(y, 0.3 / (1 - 0.4 * gradients[family](x)), rtol=1e-5)


def test_a_gradient_that_cannot_be_drawn_is_refused():
    with pytest.raises(InputError, match="strength"):
        geometry_table(lambda x: 3 * x, np.abs, Ellipse(0.2, 0.3), Comb(0.2, 0.3))
