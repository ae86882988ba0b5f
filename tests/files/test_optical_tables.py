"""Tables of optical constants: what a file declares is read, and every guess is told."""

import json
import re

import numpy as np
import pytest
import yaml
from scipy import constants

from gradedmeta import InputError
from gradedmeta._materials.material import read_material

pytestmark = pytest.mark.filterwarnings("error")

# One film, written in every way.
NM = np.array([400.0, 500, 800])
INDEX = np.array([2.5 + 0.2j, 2.25 + 0.1j, 2])
UM, WAVENUMBER, HERTZ = NM / 1e3, 1e7 / NM, constants.c / (NM * 1e-9)
EV = constants.h * HERTZ / constants.e
N, K, EPS1, EPS2 = INDEX.real, INDEX.imag, (INDEX**2).real, (INDEX**2).imag


def rows(*columns, mark=","):
    return "".join(mark.join(map(str, row)) + "\n" for row in zip(*columns, strict=True))


ROWS = rows(NM, N, K)
HEADED = "nm,n,k\n" + ROWS
STARRED = "POINTS*3*\n" + rows(["DATA1"] * 3, (1, 2, 3), NM, N, K, [""] * 3, mark="*") + "EOF*"
MINUS_IK = (
    "Table:\n" + rows([""] * 3, NM, [f"{z.real}-{z.imag}j" for z in INDEX], mark="\t") + "End"
)


def stack(index):
    layers = [{"thickness": "60 nm", "index": index}, {"thickness": "90 nm", "index": 1.5}]
    return {"layers": layers, "surroundings": {"index": 1}}


def data_of(index):
    return read_material(stack(index)).kind().media[0].data


def assert_is_the_film(data):
    assert (data.shortest, data.longest) == pytest.approx((4e-7, 8e-7), rel=1e-12, abs=0)
    between = data.index(np.array([4.5e-7, 6.5e-7]))
    assert between == pytest.approx([2.375 + 0.15j, 2.125 + 0.05j], rel=1e-12)


def remedy_in(message):
    return yaml.safe_load(re.search(r"'index: (\{.*\})'", str(message))[1])


@pytest.mark.parametrize(
    "text",
    [
        "Film, 200 um thick\nWavelength (nm),n,k\n" + ROWS,
        "Wavelength, µm,n,k\n" + rows(UM, N, K),
        "# lambda_um n k\n" + rows(UM, N, K, mark=" "),
        "wavelength,n,k\nÅ,-,-\n" + rows(10 * NM, N, K),
        "k;λ in nm;n\n0;800;2\n0,2;400;2,5\n0,1;500;2,25",
        ",wavelength_nm,n,k\n" + rows(range(3), NM, N, K),
        "wl,n\n0.4,2.5\n0.5,2.25\n0.8,2\n\nwl,k\n0.3,0.3\n0.5,0.1\n0.8,0\n",
        "wl\tn\n" + rows(UM, N, mark="\t") + "\nwl\tk\n" + rows(UM, K, mark="\t"),
        "Photon energy (eV) Extinction coefficient Refractive index\n" + rows(EV, K, N, mark=" "),
        "E [meV],Re(n),Im(n)\n" + rows(1e3 * EV, N, K),
        *(f"Wavenumber ({u}),n,k\n" + rows(WAVENUMBER, N, K) for u in ("cm^{-1}", "cm⁻¹", "1/cm")),
        "N,K,WL\n" + rows(N, K, UM),
        "f/THz,n,k\n" + rows(HERTZ / 1e12, N, K),
        "omega (rad/s),n,k\n" + rows(2 * np.pi * HERTZ, N, K),
        *(
            f"Wavelength (nm),{names}\n" + rows(NM, EPS1, EPS2)
            for names in ("Re(ϵ),Im(ϵ)", "ϵ1,ϵ2", "eps',eps''", "eps_r,eps_i", "<e1>,<e2>")
        ),
        "nm,ε₂,ε₁\n" + rows(NM, EPS2, EPS1),
        "nm,permittivity,tan δ\n" + rows(NM, EPS1, EPS2 / EPS1),
        "nm,eps1,eps2,n,k,R\n" + rows(NM, EPS1, EPS2, N, K, K),
        "nm,n\n" + rows(NM, INDEX),
        "A film\neV\nE1E2\n" + rows(EV, EPS1, EPS2, mark="\t"),
        "Sample A\n1/cm\nNK\n" + rows(WAVENUMBER, N, K, mark="\t"),
        "Name=film\nUnits=eV,E1E2\nBegin of array\n" + rows(EV, EPS1, EPS2, mark=" "),
        " Density=3\n Wavelength (nm), Delta, Beta\n" + rows(NM, 1 - N, K, mark="  "),
        "# Column 1: energy (eV)\n# Column 2: k\n# Column 3: n\n" + rows(EV, K, N),
    ],
)
def test_what_a_file_declares_is_read_in_silence(saved, text):
    assert_is_the_film(data_of(saved(text)))


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        (ROWS, "nm n k"),
        (rows(UM, N, K), "um n k"),
        (rows(NM / 1e9, N, K, mark=" "), "m n k"),
        ("{{400, 5/2, 2*^-1}, {500, 2.25, 0.1}, {800, 2, 0}}", "nm n k"),
        ("Sample A\n" + ROWS, "nm n k"),
        ("Thin oxide film\n" + rows(NM, N, K, mark=" "), "nm n k"),
        ("Wavelength,n,k\n" + ROWS, "nm n k"),
        ("nm,n_SiO2,k_SiO2\n" + ROWS, "nm n k"),
        ("nm,n\n" + rows(NM, N) + "lambda,k\n" + rows(NM, K), "nm n"),
        ("nm,Re,Im\n" + ROWS, "nm n k"),
        ("Opt. Const. of a film vs. eV\n" + rows(EV, N, K, mark="\t"), "eV n k"),
        ("# permittivity of a film\n" + rows(NM, EPS1, EPS2), "nm eps1 eps2"),
        ("Wavelength,ϵ1,ϵ2\n" + rows(NM, EPS1, EPS2), "nm eps1 eps2"),
    ],
)
def test_a_guess_warns_and_its_remedy_silences_it(saved, text, columns):
    with pytest.warns(UserWarning, match="guess") as caught:
        assert_is_the_film(data_of(saved(text)))
    (warning,) = caught
    assert remedy_in(warning.message)["columns"] == columns.split()
    assert_is_the_film(data_of(remedy_in(warning.message)))


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        (rows(NM, EPS1, EPS2), ["nm", "eps1", "eps2"]),
        (rows(EV, N, K), "eV, n, k"),
        (rows(K, WAVENUMBER, N), ["k", "cm-1", "n"]),
        (rows(NM, EPS1, -EPS2), ["nm", "eps1", "-eps2"]),
        (rows(NM, (INDEX**2).conj()), ["nm", "eps1-ieps2"]),
        ("wl,n\n" + rows(NM, N) + "wl,k\n" + rows(NM, K), ["nm", "n"]),
        ("a,b,c,d\n" + rows(NM, K, N, K), ["Wavelength (nm)", "Skip", "n", "k"]),
    ],
)
def test_stated_columns_are_obeyed_and_stored(saved, text, columns):
    material = read_material(stack({"File": saved(text), "columns": columns}))
    stored = json.loads(json.dumps(material.portable()))
    saved("")
    assert_is_the_film(read_material(stored).kind().media[0].data)


@pytest.mark.parametrize(
    ("text", "cause"),
    [(STARRED, "5 entries"), (MINUS_IK, "gain"), ("nm,n,k\n" + rows(NM, N, -K), "gain")],
)
def test_the_remedy_for_a_vendors_layout_works(saved, text, cause):
    with pytest.raises(InputError, match=cause) as caught:
        data_of(saved(text))
    assert_is_the_film(data_of(remedy_in(caught.value)))


@pytest.mark.parametrize("mark", [",", "\t", " "])
@pytest.mark.parametrize(
    "header",
    [
        *("a,b,c", "x,n,k", "Thickness (nm),n,k", "Wavelength (yd),n,k", "Wavenumber (cm),n,k"),
        *("Wavelength (1/um),n,k", "omega (THz),n,k", "nm,Re(Z),Im(Z)", "nm,Psi,Delta", "nm,no,ne"),
        *("nm,n,alpha", "nm,n,k (1/cm)", "nm,n,k x 1000", "nm,group index,k", "nm,1-n,k"),
        *("nm,Δn,Δk", "nm,n", "# nm,R,T", "nm,n,k\nnm,-,1/cm"),
    ],
)
def test_an_unknown_heading_is_never_read(saved, header, mark):
    with pytest.raises(InputError, match=r"row \d: .*does not name.*columns: \["):
        data_of(saved(f"{header}\n{ROWS}".replace(",", mark)))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("8,1.5\n14,1.4", "row 1: the unit of 8 to 14 is not given"),
        ("wavelength,n\n2000,1.5\n8000,1.4", "row 1: the unit"),
        ("nm\neV\n" + ROWS, "different units"),
        ("energy,n\n1,1.5\n3,1.4", "row 1: the unit"),
        (HEADED.replace("0.1", "-0.1"), "row 3: k = -0.1 means gain"),
        ("nm,n,k\n400,2,-1e-6\n500,2,-1e-6", "gain"),
        (HEADED.replace("2.25", "0"), "row 3: n is 0"),
        (HEADED.replace(",0.1", ""), "row 3: k is missing"),
        (ROWS.replace("400", "4OO"), "row 1: wavelength is '4OO.0'"),
        (ROWS.replace("500.0,2.25,0.1", "oops"), "row 2: 'oops' is neither"),
        (HEADED + "oops", "row 5: 'oops' is neither"),
        (HEADED + HEADED, "row 5: n is given a second time"),
        ("nm,eps1,eps2\n400,4+1j,\n500,4+1j,", r"row 2: eps1 is '4\+1j'"),
        ("wl,k\n0.4,0.1\n0.5,0.1", "no refractive index"),
        ("wavelength,k,n\n400,0.1,\n500,0.1,", "row 1: .*does not name"),
    ],
)
def test_faulty_files(saved, text, words):
    with pytest.raises(InputError, match=f"input.txt: .*{words}"):
        data_of(saved(text))


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        (["nm", "n"], "the table has 3"),
        (["wavelength", "n", "k"], "has no unit"),
        (["nm", "n", "alpha"], "'alpha' is not known"),
        (["nm", "n", "eps2"], "name one unit"),
        (["nm", "eV", "n"], "name one unit"),
        (3, "a name for each"),
    ],
)
def test_faulty_statements(saved, columns, words):
    with pytest.raises(InputError, match=rf"layers\[0\].index: .*{words}"):
        data_of({"file": saved(ROWS), "columns": columns})


@pytest.mark.parametrize(
    ("text", "cause", "wavelength", "index"),
    [
        ("nm,n,k\n400,2.5\n500,2.25\n800,2", "k is empty", 5e-7, 2.25),
        ("nm,n,k\n400,2.5,3e-4\n500,2.25,-2e-5\n800,2,0", "below 0 in 1 of 3 rows", 5e-7, 2.25),
        ("wl,n,k\n200,1.8,0.04\n600,1.9,0.02", "um, n, k", 4e-4, 1.85 + 0.03j),
        (HEADED + "500,2.3,0.1", "row 5 repeats the wavelength of row 3", 4e-7, 2.5 + 0.2j),
    ],
)
def test_flaws_are_named(saved, text, cause, wavelength, index):
    with pytest.warns(UserWarning, match=cause):
        data = data_of(saved(text))
    assert data.index(np.array([wavelength])) == pytest.approx(index, rel=1e-12)


def test_any_passive_permittivity_gives_back_its_index(saved):
    random = np.random.default_rng(1)
    index = 10 ** random.uniform(-2, 1, 50) + 1j * 10 ** random.uniform(-6, 1, 50)
    nm = np.linspace(300, 900, 50)
    data = data_of(saved("nm,eps1,eps2\n" + rows(nm, (index**2).real, (index**2).imag)))
    assert data.index(nm * 1e-9) == pytest.approx(index, rel=1e-9)
