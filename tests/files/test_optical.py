"""Optical constants by name, from a saved page and from a table."""

import json

import numpy as np
import pytest
from refractiveindex import RefractiveIndexMaterial

from gradedmeta._base.errors import InputError
from gradedmeta._materials.material import read_material

pytestmark = pytest.mark.filterwarnings("error")

PAGE = """\
REFERENCES: |
    1) A. Author &amp; B. Author. <a href="x"><i>Journal</i> <b>1</b> (2000)</a><br>
    2) Another.
DATA:
  - type: formula 5
    wavelength_range: 0.3 0.7
    coefficients: 1.5 0.01 -2
  - type: tabulated k
    data: |
        0.8 0.3
        0.4 0.1
"""
ROWS = "400,2.5,0.2\n500,2.25,0.1\n800,2,0\n"
MICRONS = "0.4,2.5,0.2\n0.5,2.25,0.1\n0.8,2,0\n"


def stack(index, **keys):
    layers = [{"thickness": "60 nm", "index": index, **keys}, {"thickness": "90 nm", "index": 1.5}]
    return {"layers": layers, "surroundings": {"index": 1}}


def data_of(index, **keys):
    return read_material(stack(index, **keys)).cell().media[0].data


@pytest.mark.parametrize(
    "name",
    [
        *("main/SiO2/Malitson", "specs/SCHOTT-optical/N-BK7", "main/TiO2/Devore-o"),
        *("other/air/Ciddor", "main/Si/Edwards", "main/Au/Johnson", "main/Cu/Querry"),
        *("main/MgO/Synowicki", "main/AgBr/Schröter", "organic/urea/Rosker-e"),
    ],
)
def test_pages_agree_with_the_package(name):
    data, page = data_of(name), RefractiveIndexMaterial(*name.split("/"))
    assert (data.shortest, data.longest) == pytest.approx(page.get_wl_range("m"), rel=1e-14)
    wavelengths = np.geomspace(data.shortest, data.longest, 31)
    assert data.index(wavelengths) ** 2 == pytest.approx(page.get_epsilon(wavelengths, "m"), 1e-11)


@pytest.mark.parametrize(
    "typed",
    ["main/sio2/malitson", "https://refractiveindex.info/?shelf=main&book=SiO2&page=Malitson"],
)
def test_a_page_keeps_its_name_and_its_credit(typed):
    assert read_material(stack(typed)).portable()["layers"][0]["index"] == "main/SiO2/Malitson"
    data = data_of(typed)
    assert data.credit.startswith("I. H. Malitson. Interspecimen")
    assert data.index(np.array([587.6e-9])) == pytest.approx(1.4585, abs=5e-5)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("main/SiO2/Malitsen", "nearest names are main/SiO2/Malitson"),
        ("SiO2", "nearest names are .*main/SiO2/"),
        ("gold", "nearest names are main/Au/"),
        ("main/BaF2/Bosomworth-5K", "no refractive index"),
        ("other/CR-39/poly", "write 'index: 1.498'"),
        ("absent.csv", "no such file"),
    ],
)
def test_unusable_names(name, words):
    with pytest.raises(InputError, match=rf"layers\[0\].index: .*{words}"):
        data_of(name)


def test_a_saved_page_holds_where_both_n_and_k_do(saved):
    cell = read_material(stack(saved(PAGE))).cell()
    data = cell.media[0].data
    assert (data.shortest, data.longest) == pytest.approx((4e-7, 7e-7), rel=1e-15)
    assert data.index(np.array([5e-7])) == pytest.approx(1.54 + 0.15j, 1e-14)
    assert data.credit == "A. Author & B. Author. Journal 1 (2000), via refractiveindex.info"
    with pytest.raises(InputError, match="never extrapolated"):
        cell.check(np.array([2 * np.pi * 299_792_458 / 3.5e-7]))


def test_flaws_in_a_page_are_named(saved):
    with pytest.warns(UserWarning, match="k is below 0 in 1 of 2 rows"):
        assert data_of(saved(PAGE.replace("0.4 0.1", "0.4 -0.1"))).index(np.array([4e-7])).imag == 0
    pole = PAGE.replace("formula 5", "formula 1").replace("1.5 0.01 -2", "0 1 0.65")
    with pytest.warns(UserWarning, match="only the data from 300.0 nm to 459"):
        assert data_of(saved(pole)).longest == pytest.approx(0.65e-6 / 2**0.5, 1e-4)


@pytest.mark.parametrize(
    "text",
    [
        ROWS,
        MICRONS,
        "{{400, 5/2, 2*^-1}, {500, 2.25, 0.1}, {800, 2, 0}}",
        "Sample A\n" + ROWS,
        "4e-7 2.5 0.2\n5e-7 2.25 0.1\n8e-7 2 0",
        "Film, 200 um thick\nWavelength (nm),n,k\n" + ROWS,
        "Wavelength, µm,n,k\n" + MICRONS,
        "# lambda_um n k\n" + MICRONS.replace(",", " "),
        "wavelength,n,k\nÅ,-,-\n" + ROWS.replace("00,", "000,"),
        "k;λ in nm;n\n0;800;2\n0,2;400;2,5\n0,1;500;2,25",
        ",wavelength_nm,n,k\n0,400,2.5,0.2\n1,500,2.25,0.1\n2,800,2,0",
        "wl,n\n0.4,2.5\n0.5,2.25\n0.8,2\n\nwl,k\n0.3,0.3\n0.5,0.1\n0.8,0\n",
        "wl\tn\n0.4\t2.5\n0.5\t2.25\n0.8\t2\n\nwl\tk\n0.4\t0.2\n0.5\t0.1\n0.8\t0\n",
        "Energy (eV),n,k\n3.0996049608,2.5,0.2\n2.4796839687,2.25,0.1\n1.5498024804,2,0",
        "wavenumber (cm-1),n,k\n25000,2.5,0.2\n20000,2.25,0.1\n12500,2,0",
    ],
)
def test_forms_of_one_table(saved, text):
    data = data_of(saved(text))
    assert (data.shortest, data.longest) == pytest.approx((4e-7, 8e-7), rel=1e-9, abs=0)
    assert data.index(np.array([4.5e-7, 6.5e-7])) == pytest.approx([2.375 + 0.15j, 2.125 + 0.05j])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("8,1.5\n14,1.4", "row 1: the unit of 8 to 14 is not given"),
        ("wavelength,n\n2000,1.5\n8000,1.4", "row 1: the unit"),
        ("energy,n\n1,1.5\n3,1.4", "row 1: the unit"),
        (ROWS.replace("0.1", "-0.1"), "row 2: k = -0.1 means gain"),
        (ROWS.replace("2.25", "0"), "row 2: n is 0"),
        (ROWS.replace(",0.1", ""), "row 2: k is missing"),
        (ROWS.replace("400", "4OO"), "row 1: wavelength is '4OO'"),
        (ROWS.replace("500,2.25,0.1", "oops"), "row 2: 'oops' is neither"),
        ("# wavelength eps1 eps2\n" + ROWS, "row 1: .* does not name"),
        ("wavelength,no,ne\n" + ROWS, "row 1: .* does not name"),
        ("wavelength,n,alpha\n" + ROWS, "row 1: .* does not name"),
        ("wl,k\n0.4,0.1\n0.5,0.1", "no refractive index"),
        ("wl,n\n0.4,2\n0.5,2\nwl,k\n0.6,0.1\n0.7,0.1", "no wavelength has both"),
        ("wavelength,k,n\n400,0.1,\n500,0.1,", "row 2: n is missing"),
        (PAGE.replace("tabulated k", "tabulated n2"), "the type 'tabulated n2'"),
        (PAGE.replace(" 0.01 -2", " 0.01"), "incomplete"),
    ],
)
def test_faulty_files(saved, text, words):
    with pytest.raises(InputError, match=f"input.txt: .*{words}"):
        data_of(saved(text))


def test_guesses_about_a_table_are_named(saved):
    with pytest.warns(UserWarning, match="row 1: .* read as wavelength, n, k"):
        data_of(saved("a,b,c\n" + ROWS))
    with pytest.warns(UserWarning, match="row 4 repeats the wavelength of row 2"):
        data_of(saved(ROWS + "500,2.3,0.1"))


def test_extinction_beside_a_file(saved):
    assert data_of(saved("400,2\n800,2"), k=0.5).index(np.array([5e-7])) == 2 + 0.5j
    with pytest.raises(InputError, match="k is given twice"):
        data_of(saved(ROWS), k=0.5)


def test_data_around_the_device(saved):
    cell = read_material(stack(saved(ROWS)) | {"surroundings": None}).cell()
    assert (cell.media[0].lossy, cell.surroundings.lossy, cell.substrate.lossy) == (1, 0, 0)
    with pytest.raises(InputError, match="first layer is a metal"):
        read_material(stack("main/Ag/Johnson") | {"surroundings": None})
    with pytest.raises(InputError, match="share no wavelength"):
        read_material(stack(saved(ROWS)) | {"substrate": {"index": "main/Si/Edwards"}})


def test_portable_data_hold_the_file_and_no_path(tmp_path):
    table, material = tmp_path / "film.csv", tmp_path / "coating.yaml"
    table.write_text(ROWS)
    material.write_text(json.dumps(stack("film.csv")))
    before = read_material(material).portable()
    assert read_material(stack(table)).portable() == before
    table.write_text(ROWS.replace("2.25", "2.3"))
    assert read_material(material).portable() != before
    table.unlink()
    assert read_material(before).cell().media[0].data.index(np.array([5e-7])).real == pytest.approx(
        2.25
    )
