"""Tables of parts as people type and save them. Each must say the same as a plain one."""

import random
import warnings

import numpy as np
import pandas as pd
import pytest

from gradedmeta import Device, InputError
from materials import EXAMPLES

PIPE, DUCT, PANEL = (
    EXAMPLES / f"{name}.yaml" for name in ("round_pipe", "helmholtz_duct", "slit_panel")
)
HEAD = "neck length (mm),cavity length (mm)"
ROWS = "12.7,31.75\n12.7,38.1\n19.05,50.8"
INCHES = "0.5,1.25\n0.5,1.5\n0.75,2"
NUMBERED = f"resonator,{HEAD}\n1,12.7,31.75\n2,12.7,38.1\n3,19.05,50.8"
LENGTHS = [[0.0127, 0.03175], [0.0127, 0.0381], [0.01905, 0.0508]]


@pytest.fixture
def read(tmp_path):
    """The parts in a text, and all its warnings."""

    def parts(text, material=PIPE):
        (tmp_path / "parts.csv").write_text(text, encoding="utf-8")
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            table = Device.from_parts(material, tmp_path / "parts.csv").parts
        return table, " ".join(str(each.message) for each in caught)

    return parts


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ('neck length,cavity length\n"0.5""","1.25"""\n"0.5""","1.5"""\n"0.75""","2"""', ""),
        ('neck length,cavity length\n.5",1.25"\n.5",1.5"\n.75",2"', ""),
        ("neck length;cavity length\n½″;1¼″\n½”;1 1/2''\n3/4 in;2 inches", ""),
        (f'{HEAD}\n0.5",1.25"\n12.7,38.1\n0.75",2"', ""),
        ('neck length ("),cavity length [in]\n1/2,1 1/4\n1/2,1-1/2\n3/4,2', ""),
        (f"All dimensions in inches\nneck length,cavity length\n{INCHES}", ""),
        (f"# Units: in\n\nneck length,cavity length\n{INCHES}", ""),
        (f"Silencer 3 (all sizes in mm),\n,\nNECK LENGTH,CAVITY LENGTH\n{ROWS}", ""),
        (f"All dimensions in inches\n{HEAD}\n{ROWS}", ""),
        (f"Pipe 38 mm wide\nneck length (in),cavity length (in)\n{INCHES}", ""),
        (
            f"Parts list, mm version\nneck length,cavity length\n{ROWS}",
            "unit that a title mentions",
        ),
        (f"neck length,cavity length\n{ROWS}\nAll dimensions in mm", "row 5 is read as a note"),
        (f"neck length,cavity length\nmm,mm\n{ROWS}", ""),
        (f"# neck length,cavity length\n# mm,mm\n{ROWS}", ""),
        (f'"neck length\n(mm)","cavity\nlength\n(mm)"\n{ROWS}', ""),
        (f"{NUMBERED}\n,44.45,120.65", "row 5 holds the sums"),
        (f"{NUMBERED}\n,,120.65", "row 5 holds the sums"),
        (f"{NUMBERED}\n,14.82,40.22", "row 5 holds the means"),
        (f"{NUMBERED}\nTotal,44.45,120.65\nAverage,14.8,40.2", "labelled 'Total'"),
        (f"{HEAD}\n{ROWS}\n\n44.45,120.65", "row 6 holds the sums"),
        (f"{HEAD},remarks\n12.7,31.75,\n12.7,38.1,2nd print\n19.05,50.8", "'remarks'.*passed over"),
        (f"colour,{HEAD}\nred,12.7,31.75\nblue,12.7,38.1\nred,19.05,50.8", "'colour'.*passed over"),
        (
            "neck length  cavity length\n──────────\n12.7 mm  31.75 mm\n12.7 mm  38.1 mm\n"
            "19.05 mm  50.8 mm",
            "",
        ),
    ],
)
def test_a_table_gives_its_lengths(read, text, said):
    table, warned = read(text)
    np.testing.assert_allclose(table[["neck_length_m", "cavity_length_m"]], LENGTHS, rtol=1e-14)
    assert pd.Series([warned]).str.contains(said).item() and bool(said) == bool(warned)


@pytest.mark.parametrize("seed", range(40))
def test_no_ordinary_way_of_saving_changes_a_table(read, seed):
    choose = random.Random(seed).choice
    mark = choose([",", ";", "\t", "|", " , ", "   "])
    decimal, case = (
        choose([".", "."] + [","] * ("," not in mark)),
        choose([str, str.upper, str.title]),
    )
    quote = choose(["", '"']) if len(mark) == 1 else ""
    rows = [
        line.split(",") for line in NUMBERED.replace("(mm)", choose(["(mm)", "[mm]"])).split("\n")
    ]
    rows[0] = [
        case(name.split("(")[0].split("[")[0]) + name[-4:] * (len(name) > 9) for name in rows[0]
    ]
    lines = [mark.join(quote + each.replace(".", decimal) + quote for each in row) for row in rows]
    title = choose(
        [[], ["Silencer 2, rev. 3"], ["Parts", "printed 2024-05-01 12:30", ""], ["12" + mark + "5"]]
    )
    between = choose(["\n", "\r\n", "\n\n", f"\n{mark}{mark}\n"])
    table, warned = read(between.join([*title, *lines]) + between)
    np.testing.assert_allclose(table[["neck_length_m", "cavity_length_m"]], LENGTHS, rtol=1e-14)
    assert not warned


@pytest.mark.parametrize(
    ("material", "text", "said"),
    [
        (DUCT, "position,frequency (Hz)\n2.5,482\n7,447", "position: with no unit it is in m"),
        (PIPE, "cavity length\n30 mm\n1.25", "cavity length: with no unit it is in m"),
        (DUCT, "frequency (Hz)\tvolume (ml)\n1.200\t30\n980\t35", "'1.200'.*may mean 1200"),
        (DUCT, "tuning\n1.200 Hz\n1.100 Hz", "'1.200'.*may mean 1200"),
        (PIPE, f"{NUMBERED}\n,15,33", "row 5 has no number"),
        (PIPE, "cavity length (mm)\n10\n20\n30\n60", "row 5 is the sum"),
        (PIPE, "Dimensions in mm\ncavity length\n0.03\n0.04", "title does not suit"),
    ],
)
def test_a_likely_slip_gets_a_warning(read, material, text, said):
    assert pd.Series([read(text, material)[1]]).str.contains(said).item()


def test_a_last_row_that_is_a_sum_by_chance_is_a_part(read):
    table, warned = read(f"{HEAD}\n5,10\n10,20\n15,30")
    assert len(table) == 3 and not warned


def test_the_headings_that_we_print_are_read(read):
    table, warned = read("tuning (Hz),volume (ml),Q\n482,30,20", DUCT)
    assert table[["frequency_hz", "volume_m3", "quality"]].values.tolist() == [[482, 3e-5, 20]]
    assert not warned


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("neck length (mm),cavity depth (mm)\n12,9", "no such column. Remove it"),
        ("neck length (mm),neck height\n12,9", "no such column. Remove it"),
        ("neck length (mm),cavty lenght (mm)\n12,9", r"Did you mean cavity_length \(mm\)\?"),
        ("neck length (mm),count\n12,2", "'count'.*no such column"),
        ("Dimensions in mm\nLengths in inches\nneck length\n12", "different units"),
        ("neck length (mm),cavity length\ncm,mm\n12,30", "'cm' under it does not fit"),
        ('"neck length\n(mm)",cavity length (mm)\n12,30\n12,x', "row 4, column cavity"),
    ],
)
def test_what_is_unclear_is_refused(read, text, words):
    with pytest.raises(InputError, match=words):
        read(text, PANEL)


def test_a_key_gets_no_hint_that_would_mislead():
    keys = {"channel": {"width": 0.02}, "neck": {"width": 1e-3, "length": 0.02}, "period": 0.012}
    with pytest.raises(InputError, match=r"cavity\.depth: unknown key\. The valid"):
        Device.from_parts(keys | {"cavity": {"length": 0.03, "depth": 0.01}, "pitch": 0.1}, "")


@pytest.mark.parametrize("decimals", [4, 5])
def test_a_design_of_ours_may_be_rounded(read, decimals):
    """Its cells are as tall as they may be, and its listed tunings stay as they were."""
    generator = np.random.default_rng(0)
    channel, neck = generator.uniform(0.005, 0.04, (2, 20))
    exact = {"channel_width": channel, "neck_length": neck, "cavity_length": 0.099 - channel - neck}
    exact["neck_width"] = generator.uniform(1e-3, 2e-3, 20)
    design = Device.from_parts(PANEL, pd.DataFrame(exact)).parts
    rounded = design.round({name: decimals for name in design if name.endswith("_m")})
    table, warned = read(
        rounded.round({"frequency_hz": 0, "quality": 1}).to_csv(index=False), PANEL
    )
    assert "taken for rounding" in warned
    pd.testing.assert_frame_equal(table.iloc[:, :6], rounded.iloc[:, :6])
    with pytest.raises(InputError, match="must add up"):
        read("channel width (mm),neck length (mm),cavity length (mm)\n20,30,49.5", PANEL)


def test_the_tunings_that_an_earlier_release_listed_do_not_stop_a_table(read):
    """One row by a higher resonance, and a wide round neck that was tuned too high."""
    sizes = "channel width (mm),neck width (mm),neck length (mm),cavity length (mm)"
    table, warned = read(f"{sizes},tuning,Q\n15.8,1,20,21.1,4076,-18", PANEL)
    assert table.frequency_hz[0] == pytest.approx(720, abs=0.1) and "sets nothing" in warned
    now = read("neck diameter (mm),neck length (mm)\n30,5")[0].frequency_hz[0]
    text = "neck diameter (mm),neck length (mm),tuning\n30,5,{}"
    assert "sets nothing" in read(text.format(1.07 * now))[1]
    with pytest.raises(InputError, match="contradicts"):
        read(text.format(1.3 * now))


@pytest.mark.parametrize(
    "header",
    [
        "wavenumber_cm_1,eps_r_real,eps_r_imag",
        "wavenumber_1_per_cm,er',er''",
        "wavenumber_inv_cm,epsr_re,epsr_im",
        "wn_per_cm,eps_rel,eps_rel_imag",
        "wavenumber_1_cm,rel_permittivity,eps_pp",
        "wavenumber,Er,Ei\n1/cm,-,-",
    ],
)
@pytest.mark.filterwarnings("error")
def test_optical_headings_as_scripts_write_them(tmp_path, header):
    (tmp_path / "film.csv").write_text(f"{header}\n25000,3,4\n12500,3,4")
    film = {"thickness": "10 um", "index": tmp_path / "film.csv"}
    keys = {"layers": [film, film], "surroundings": {"index": 1}}
    found = Device.from_parts(keys, pd.DataFrame({"layer": [1]})).spectrum([5e14])
    assert found.reflectance[0] == pytest.approx(abs((1 - (2 + 1j)) / (1 + (2 + 1j))) ** 2)
