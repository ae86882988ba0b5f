"""Users' text stays text, and numbers read as they should."""

import json

import pytest
import typst

from gradedmeta._base.errors import ConvergenceError
from gradedmeta._files.frames import read_frames
from gradedmeta._files.results import csv_text, read_rows, write_file
from gradedmeta._plots import style
from gradedmeta._replication.config.materials import described
from gradedmeta._replication.formats import in_words, number
from gradedmeta._replication.report.article import literal

NAMES = [
    '#panic("a") \\" $x$ @b <c> ]',
    "=1+2",
    "'quoted",
    "NA",
    "007",
    "True",
    "a,b;c",
    "_é%&{~^}",
]


def test_typst(tmp_path):
    (tmp_path / "a.typ").write_text(f"#metadata({literal(NAMES)}) <names>", encoding="utf-8")
    assert json.loads(typst.query(tmp_path / "a.typ", "<names>", "value", one=True)) == NAMES


def test_csv(tmp_path):
    write_file(tmp_path / "a.csv", csv_text({"gradient": NAMES, "loc": -1.5}))
    assert [row["gradient"] for row in read_rows(tmp_path / "a.csv")] == NAMES
    assert list(read_frames(tmp_path / "a.csv").gradient) == NAMES
    assert "\n'=1+2,-1.5\n" in (tmp_path / "a.csv").read_text()
    with pytest.raises(ConvergenceError, match="loc"):
        csv_text({"loc": float("nan")})


def test_matplotlib():
    figure = style.new_figure(2)
    axes = figure.subplots()
    for look in style.looks([r"$\nonsense$", "_hidden"]).values():
        axes.plot([0, 1], **look.line())
    axes.set_title(style.number(2.5e-6))
    assert len(axes.legend().get_texts()) == 2
    assert style.render(figure, ["png"], 30)[0].startswith(b"\x89PNG")


def test_twelve_gradients_look_different():
    for names in (list("abcdefghijkl"), ["cubic", *"abcdefghij", "linear"]):
        looks = style.looks(names).values()
        assert len({look.colour for look in looks}) == len({look.marker for look in looks}) == 12
    assert style.looks(["a", "cubic"])["cubic"] == style.looks(["cubic"])["cubic"]


@pytest.mark.parametrize(
    ("value", "text"),
    [(0.99996, "1.00"), (-0.01234, "−0.0123"), (1402.53, "1400"), (3.2e-7, "3.20×10⁻⁷"), (0, "0")],
)
def test_numbers(value, text):
    assert number(value) == text


@pytest.mark.parametrize(
    ("count", "text"), [("5 of 5", "all 5"), ("0 of 5", "none of the 5"), ("1 of 1", "1 of 1")]
)
def test_counts_in_a_sentence(count, text):
    assert in_words(count) == text


def test_a_material_is_described_in_handy_units():
    resonator = {"frequency": 15e3, "volume": 4e-5, "quality": 25.0}
    material = {"name": "a", "duct": {"diameter": 0.02}, "period": 0.05, "resonator": resonator}
    assert described(material).replace("\u00a0", " ") == (
        "duct (diameter 20 mm); period 50 mm; resonator (frequency 15 kHz, volume 40 ml, Q 25)"
    )
