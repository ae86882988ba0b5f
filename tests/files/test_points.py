import contextlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gradedmeta import InputError
from gradedmeta._files.points import read_points

POINTS = ([0.0, 0.5, 2.0], [-1.0, 0.25, 3.0])
PLAIN = "0,-1\n0.5,0.25\n2,3\n"
SWAPPED = "-1,0\n0.25,0.5\n3,2\n"


@pytest.mark.parametrize(
    "text",
    [
        PLAIN,
        "x,g\n" + PLAIN,
        "Sample 3, measured in 2024\n\nX (mm),G [-]\n" + PLAIN,
        "Date,2024\ntime,signal\n" + PLAIN,
        "1D profile\n" + PLAIN,
        "x,g\nmm,-\n" + PLAIN,
        "G(x),x_mm\n" + SWAPPED,
        "y,x\n" + SWAPPED,
        "y,x\n-,mm\n" + SWAPPED,
        "x,g\n-,-\n" + PLAIN,
        "```csv\n" + PLAIN + "```\n",
        "Gradient profile\nx y\n" + PLAIN.replace(",", " "),
        "Gradient,Position / mm\n" + SWAPPED,
        "g x\n" + SWAPPED,
        "# g x\n" + SWAPPED.replace(",", " "),
        "# y, x\n" + SWAPPED,
        "Run A\n# g,x\n" + SWAPPED,
        "x,g\n2,3\n0.5,0.25\n0,-1",
        "x,g\n0,-1\n0,-1\n0.5,0.25\n2,3",
        "sep=;\nx;g;\n0;-1;\n;;\n0,5;0,25;\n2;3;\n",
        "x\tg\n0\t-1\n0,5\t0,25\n2\t3",
        "x\t\tg\n0\t\t-1\n0.5\t0.25\n2\t\t\t3",
        "x (mm)   g\n---- ----\n  0  -1\n0,5  0,25\n  2\t3",
        '"x","g"\n"0","-1"\n"0,5","0,25"\n"2","3"',
        "0, −1 # start\n# gap\n5D-1,\u00a0.25\n\n+2., 3e0",
        ',g,note,x\n0,-1,"a, b",0\n1,0.25,,0.5\n2,3,c,2',
        'x,g,note\n0,-1,"unclosed\n0.5,0.25\n2,3,fine',
        ",,\n,x,g\n,0,-1\n,0.5,0.25\n,2,3",
        ",0,-1\n,0.5,0.25\n,2,3",
        "| x | g |\n|---|---|\n| 0 | -1 |\n| 0.5 | 0.25 |\n| 2 | 3 |",
    ],
)
def test_forms_of_one_table(saved, text):
    assert read_points(saved(text)) == POINTS


def test_other_numbers_settle_a_doubtful_comma(saved):
    assert read_points(saved("0,5;1,234\n1;2")) == ([0.5, 1], [1.234, 2])


@pytest.mark.parametrize(
    ("text", "row", "words"),
    [
        ("x;g\n0;1\n1,000;2", 3, "could be 1000 or 1"),
        ("x;g\n0;500\n1;1.000", 3, "could be 1000 or 1"),
        ('x,g\n0.5,1\n"1,500",2', 3, "could be 1500 or 1.5"),
        ("x;g\n0;1\n1.000,5;2", 3, "thousands"),
        ("x;g\n0;1\n1 000;2", 3, "thousands"),
        ("x,g\n0,1\n1,000,2", 3, "has 3 entries"),
        ("x,g\n0,1\n1,2\n1,3", 4, "another g in row 3"),
        ("O.0,1\n1,2\n2,3", 1, "not two numbers"),
        ("0.0.,1x\n1,2\n2,3", 1, "not two numbers"),
        ("0 1\n1,2\n2,3", 1, "not two numbers"),
        ("0,\n1,2\n2,3", 1, "not two numbers"),
        ("nan,nan\n1,2\n2,3", 1, "not two numbers"),
        ("x,g\nabc,def\n1,2\n2,3", 2, "not a plain number"),
        ("x,g\n0,\n1,", 2, "g is missing"),
        ("x,g\n0,1\n1,NaN\n2,3", 3, "finite"),
        ("x,g\n0,1\n1,1e999", 3, "finite"),
        ("x,g\n0,1\n#N/A,2\n2,3", 3, "not a plain number"),
        ("x,g\n0,1\n1,\n2,3", 3, "g is missing"),
        ("x,g\n0,1\n1_0,2", 3, "not a plain number"),
        ("x,g\n0,1\n1,2\nOther,3", 4, "not a plain number"),
        ("0,1,5\n1,2,5", 1, "more than two columns"),
        ("a,b,c\n0,1,5\n1,2,5", 2, "more than two columns"),
        ("x,g,G\n0,1,5\n1,2,5", 1, "several columns"),
        ("x n g m\n0 1 2 3\n1 2 3", 3, "has 3 entries"),
        ("signal,x\n0,1\n1,2", 1, "which column"),
        ("1\n2\n3", 3, "two columns"),
        ("Total;3;4\n0 1\n1;2", 2, "not two numbers"),
    ],
)
def test_faults_name_the_row(refusal, text, row, words):
    message = refusal(read_points, text)
    assert message.startswith(f"row {row}")
    assert words in message


@pytest.mark.parametrize("text", ["", "x,g", "x,g\n1,2"])
def test_too_few_points(refusal, text):
    assert "two" in refusal(read_points, text)


def test_row_limit(saved, refusal):
    text = "x,g\n" + "".join(f"{n},1\n" for n in range(100_000))
    assert len(read_points(saved(text))[0]) == 100_000
    assert "more than 100,000 rows" in refusal(read_points, text + "1e6,1")


NUMBERS = st.floats(-1e9, 1e9, width=32)


@given(
    points=st.dictionaries(NUMBERS, NUMBERS, min_size=2),
    marks=st.sampled_from([",.", ";.", ";,", "\t.", "\t,", " .", " ,"]),
    header=st.booleans(),
    descending=st.booleans(),
)
def test_written_points_come_back(saved, points, marks, header, descending):
    rows = [f"{x:.17e}{marks[0]}{g:.17e}" for x, g in sorted(points.items(), reverse=descending)]
    text = "\n".join([f"x{marks[0]}g"] * header + rows).replace(".", marks[1])
    assert read_points(saved(text)) == (sorted(points), [points[x] for x in sorted(points)])


@pytest.mark.filterwarnings("ignore::UserWarning")
@settings(max_examples=150)
@given(st.text('xg012.,;-e#"()[]/\t\n\n ', max_size=30))
def test_any_text_is_read_or_refused(saved, text):
    with contextlib.suppress(InputError):
        x, g = read_points(saved(text + "\n3,1\n4,1"))
        assert len(x) == len(g)
        assert x == sorted(set(x))
