"""The tables and pictures that we write, against other writers and readers."""

import io

import numpy as np
import pytest
from PIL import Image

from gradedmeta import ConvergenceError
from gradedmeta._files.results import csv_text
from gradedmeta._plots import style


def test_a_float_is_written_alike_in_any_column():
    values = [0.1 + 0.2, -1e-300, 1e22, -0.0, float("inf")]
    plain = csv_text({"x": values, "y": 1})
    assert plain == "x,y\n0.30000000000000004,1\n-1e-300,1\n1e+22,1\n-0.0,1\ninf,1\n"
    assert csv_text({"x": [*map(np.float64, values), None], "y": 1}) == plain + ",1\n"
    with pytest.raises(ConvergenceError, match="'x'"):
        csv_text({"x": [*values, float("nan")]})


@pytest.mark.parametrize("dpi", [47, 300])
def test_a_png_has_the_pixels_that_matplotlib_would_save(dpi):
    with style.styled():
        figure = style.new_figure(height=1.13, width=1.71)
        figure.add_subplot(xlabel="$x$").imshow(np.random.default_rng(0).random((5, 9)))
        (ours,) = style.render(figure, ["png"], dpi)
        figure.savefig(theirs := io.BytesIO(), format="png", dpi=dpi)
    Image.open(io.BytesIO(ours)).verify()  # the checksums
    ours, theirs = Image.open(io.BytesIO(ours)), Image.open(theirs)
    assert ours.mode == "RGB"
    np.testing.assert_array_equal(ours.convert("RGBA"), theirs)
    assert ours.info["dpi"] == theirs.info["dpi"]


def test_a_pdf_is_the_same_whatever_png_is_drawn_before_it():
    def pdf(formats, dpi):
        with style.styled():
            figure = style.new_figure(height=2)
            figure.add_subplot(xlabel="$x$", title="a").plot([0, 1])
        return style.render(figure, formats, dpi)[-1]

    assert pdf(["png", "pdf"], 60) == pdf(["pdf"], 300)


def test_each_zero_keeps_its_own_sign():
    assert csv_text({"a": [-0.0, 0.0, -0.0]}) == "a\n-0.0\n0.0\n-0.0\n"
    assert csv_text({"a": [0.1, -0.0, 0.0] * 3}) == "a\n" + "0.1\n-0.0\n0.0\n" * 3
