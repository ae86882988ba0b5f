"""Sources and measurements are read by what their headings say, and every remedy works."""

import re
import warnings
from functools import cache

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import brentq

from gradedmeta import Device, InputError
from gradedmeta._devices.shifts import peak_shifts
from materials import BEAM, DUCT, EXAMPLES, keys

SIZE = {"cells": 4, "depth": 0.3, "side": "lower"}
SEA = EXAMPLES / "water_barriers.yaml"
SETS = {
    "duct": (Device(DUCT, "monotonic", "linear", **SIZE), (350, 650)),
    "beam": (Device(BEAM, "monotonic", "linear", **SIZE), (140, 260)),
    "sea": (Device.from_parts(SEA, pd.DataFrame({"draft": [2, 4]})), (0.1, 0.2)),
}
FORMS = {"power": lambda s: s, "level": lambda s: 10 * np.log10(s) + 60, "amplitude": np.sqrt}


@cache
def group_velocities():
    """Frequencies, and dω/dk by differences of ω² = gk tanh kh, in the example's 15 m of water."""

    def k(f):
        return brentq(lambda k: 9.81 * k * np.tanh(15 * k) - (2 * np.pi * f) ** 2, 1e-6, 10)

    table = np.linspace(0.08, 0.23, 600)
    return table, [4e-6 * np.pi / (k(f + 1e-6) - k(f - 1e-6)) for f in table]


def group_velocity(hertz):
    return np.interp(hertz, *group_velocities())


def a_weight(f):
    """IEC 61672-1 in dB. Its table gives −19.1 at 100 Hz and −3.2 at 500 Hz."""
    below = (f**2 + 20.6**2) * (f**2 + 12194**2) * np.sqrt((f**2 + 107.7**2) * (f**2 + 737.9**2))
    return 20 * np.log10(12194**2 * f**4 / below) + 2


FACTORS = {None: np.ones_like, "elevation": group_velocity, "acceleration": lambda f: f**-1.5}
FACTORS |= {"velocity": np.sqrt, "displacement": lambda f: f**2.5}


def absorbed(name, source):
    """The average, and all that was said on the way."""
    device, band = SETS[name]
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        value = device.measures(band, "absorption", source=source)["absorption"]
    return value, " ".join(str(each.message) for each in said)


def saved(tmp_path, header, *columns, form="{},{}"):
    rows = [form.format(*row) for row in zip(*columns, strict=True)]
    (tmp_path / "s.csv").write_text("\n".join([header, *rows]))
    return tmp_path / "s.csv"


@cache
def smooth(name, motion=None):
    """Frequencies, a falling spectrum at them, and the right average."""
    hertz = np.linspace(0.9 * SETS[name][1][0], 1.1 * SETS[name][1][1], 41)
    values = (hertz / hertz[0]) ** -4
    return (
        hertz,
        values,
        absorbed(name, lambda f: np.interp(f, hertz, values) * FACTORS[motion](f))[0],
    )


UNDERSTOOD = {
    ("duct", None, "power"): "Pa²/Hz|PSD [PA^2/HZ]|Autopower (Pa2)|psd_pa2_hz|PSD level (Pa**2/Hz)"
    "|Intensity (W m-2 Hz-1)|Gxx (V^2/Hz)|mean square pressure|p^2|Amplitude (µPa² per "
    "Hz)|power/Hz",
    ("duct", None, "level"): "Lp [dB re 20 µPa]|PSD (dB re 1 µPa²/Hz)|SPL|Lw (dB re 1e-12 W)|dB/Hz"
    "|Magnitude (dBFS)|Level dB(Z)|Schalldruckpegel (dB)|Power (dBm/Hz)|SPL (dB ref. 2e-5 Pa)"
    "|SPL re 20 µPa|Level [dB/20u Pa]|10log10(PSD)|LZFmax|Lp dB(lin)|Level re 1 pW",
    ("duct", None, "amplitude"): "p (Pa)|Pressure (mPa rms)|PSD (Pa/√Hz)|ASD (Pa/sqrt(Hz))|SPL (Pa)"
    "|noise (uPa/rtHz)|LSD (Pa Hz^-1/2)|amplitude spectral density|rms pressure|Pa/Hz^(1/2)"
    "|Autopower (Pa)|Prms",
    ("beam", "acceleration", "power"): "G**2/Hz|PSD ((m/s²)²/Hz)|PSD [m2/s3]|ASD (grms^2/Hz)"
    "|PSD (mm^2/s^4/Hz)|accel_psd|Acceleration PSD (V^2/Hz)|Power (g^2/Hz)|psd_g2_hz|PSD (g2 Hz-1)",
    (
        "beam",
        "acceleration",
        "amplitude",
    ): "ASD (µg/√Hz)|Amplitude (g)|rms (m/s^2)|m s-2 Hz-0.5|Grms",
    ("beam", "acceleration", "level"): "Acceleration level (dB)|PSD (dB re 1 g²/Hz)"
    "|Level (dB re 1e-6 m/s2)|PSD (dB re 1 (m/s^2)^2/Hz)",
    ("beam", "velocity", "power"): "(in/s)^2/Hz|PSD in m^2/s^2/Hz|Spectral density S (m2/s)",
    ("beam", "velocity", "amplitude"): "Vibration (mm/s rms)|velocity [in/s pk]|ASD (mm/s/√Hz)",
    ("beam", "displacement", "power"): "PSD (µm²/Hz)|PSD (mil^2/Hz)",
    ("beam", None, "power"): "power|PSD (W/Hz)",
    ("sea", "elevation", "power"): "S(f) [m2 s]|Energy density (m*m/Hz)|variance density|E (cm²/Hz)"
    "|Surface elevation PSD|Wave spectrum (ft^2/Hz)",
    ("sea", "elevation", "amplitude"): "Amplitude (m)",
    ("sea", None, "power"): "Wave power (kW/m/Hz)",
}


@pytest.mark.parametrize(("name", "motion", "form"), UNDERSTOOD)
def test_a_heading_that_says_what_it_holds(tmp_path, name, motion, form):
    hertz, values, right = smooth(name, motion)
    for heading in UNDERSTOOD[name, motion, form].split("|"):
        path = saved(tmp_path, f"f (Hz),{heading}", hertz, FORMS[form](values))
        assert absorbed(name, path) == (pytest.approx(right, 1e-6), ""), heading


@pytest.mark.parametrize(
    ("header", "size", "form", "motion"),
    [
        ("ω [1/s],PSD (g²/Hz)", 1 / (2 * np.pi), "power", "acceleration"),
        ("angular frequency,velocity PSD", 1 / (2 * np.pi), "power", "velocity"),
        ("Frequency in rad/s\nfrequency,power", 1 / (2 * np.pi), "power", None),
        ("Kreisfrequenz [1/s],power", 1 / (2 * np.pi), "power", None),
        ("freqkHz,power", 1e3, "power", None),
        ("CPM,power", 1 / 60, "power", None),
        ("Frequency (rpm),power", 1 / 60, "power", None),
        ("Fréquence,PSD\nkHz,(m/s²)²/Hz", 1e3, "power", "acceleration"),
        ("Units: mm/s\nfrequency,value", 1, "amplitude", "velocity"),
        ("# All values in g/√Hz\nfrequency,PSD", 1, "amplitude", "acceleration"),
        ("Acceleration, in dB\nfrequency,PSD", 1, "level", "acceleration"),
        ("Taken 3 m from the pump at a gain of 20 dB\nfrequency,power (W)", 1, "power", None),
        ("Step (Hz) = 3\nColumn 1: frequency\nColumn 2: PSD (g2/Hz)", 1, "power", "acceleration"),
    ],
)
def test_the_axis_and_the_titles(tmp_path, header, size, form, motion):
    hertz, values, right = smooth("beam", motion)
    path = saved(tmp_path, header, hertz / size, FORMS[form](values))
    assert absorbed("beam", path) == (pytest.approx(right, 1e-6), "")


@pytest.mark.parametrize(
    ("name", "header", "motion", "form"),
    [
        ("duct", "f,Sound pressure level", None, "level"),
        ("duct", "f,fan power", None, "power"),
        ("duct", "f,PSD (counts)", None, "power"),
        ("duct", "Overall: 71 dB(A)\nf,SPL", None, "level"),
        ("duct", "Gain (dB): 20\nf,PSD", None, "power"),
        ("beam", "f,trace", "velocity", "amplitude"),
        ("duct", "f,ASD", None, "amplitude"),
        ("duct", "f,PSD (kg)", None, "power"),
        ("duct", "f,power (Pa)", None, "amplitude"),
        ("duct", "f,channel 2", None, "level"),
        ("duct", "Converted from dB by a script\nf,PSD", None, "power"),
        ("duct", "f,power", None, "negative"),
        ("beam", "f,PSD", "velocity", "power"),
        ("beam", "f,PSD (V²/Hz)", None, "power"),
        ("beam", "f,level (dB)", "acceleration", "level"),
        ("beam", "f,acceleration", "acceleration", "amplitude"),
        ("beam", "f,signal", "displacement", "power"),
        ("beam", "f,ch 1 (g²/Hz)", "acceleration", "power"),
        ("sea", "f,spectral density", "elevation", "power"),
    ],
)
def test_a_doubt_is_told_and_one_offered_heading_gives_the_right_answer(
    tmp_path, name, header, motion, form
):
    hertz, values, right = smooth(name, motion)
    values = 10 * np.log10(values) if form == "negative" else FORMS[form](values)
    try:
        _, message = absorbed(name, saved(tmp_path, header, hertz, values))
    except InputError as error:
        message = str(error)
    results = []
    for heading in re.findall(
        r"'([^']+)'", re.split("[Hh]ead (?:it|them)", message, maxsplit=1)[1]
    ):
        path = saved(tmp_path, f"{header.rpartition(',')[0]},{heading}", hertz, values)
        try:
            results.append(absorbed(name, path))
        except InputError as error:
            assert "negative" in str(error)
    assert (pytest.approx(right, 1e-6), "") in results


@pytest.mark.parametrize(
    ("name", "header", "message"),
    [
        ("beam", "f,velocity (g²/Hz)", "both acceleration and velocity"),
        ("beam", "f,PSD (N²/Hz)", "spectrum of force"),
        ("duct", "f,PSD (g²/Hz)", "spectrum of acceleration"),
        ("sea", "f,PSD (Pa²/Hz)", "spectrum of pressure"),
        ("sea", "Period (s),PSD (m²/Hz)", "no column holds frequencies"),
        ("duct", "Wavelength (nm),power", "no column holds frequencies"),
        ("duct", "f,log10 PSD", "a logarithm, but not in dB"),
        ("duct", "f,power (mW/nm)", "each unit of wavelength"),
        ("duct", "f,1/3 octave level (dB)", "not the centres of such bands"),
    ],
)
def test_what_cannot_give_the_power_is_refused(tmp_path, name, header, message):
    hertz, values, _ = smooth(name)
    with pytest.raises(InputError, match=message):
        absorbed(name, saved(tmp_path, header, hertz**1.01, values))


def test_frequencies_along_a_row_are_refused_for_that(tmp_path):
    for text in (
        "300,400,500,600,700\n1,2,1,2,1",
        "#YY MM .3 .4 .5 .6 .7\n20 1 1 2 1 2 1\n20 2 1 2 1 2 1",
    ):
        (tmp_path / "s.csv").write_text(text)
        with pytest.raises(InputError, match="run along row 1"):
            absorbed("duct", tmp_path / "s.csv")


@pytest.mark.parametrize(
    "header", ["f,Level dB(A)", "f,LAeq", "f,LAF90", "f,Lp(A)", "Weighting: A\nf,SPL (dB)"]
)
def test_a_weighting_is_taken_out(tmp_path, header):
    assert a_weight(np.array([100.0, 500.0])) == pytest.approx([-19.1, -3.2], abs=0.06)
    hertz, values, right = smooth("duct")
    found, said = absorbed(
        "duct", saved(tmp_path, header, hertz, FORMS["level"](values) + a_weight(hertz))
    )
    assert found == pytest.approx(right, 1e-9) and "A-weighting is taken out" in said


@pytest.mark.parametrize("octave", [2, 10**0.3])
@pytest.mark.parametrize("count", [2, 3, 6, 10, 12, 24])
def test_bands_of_any_fraction_in_either_base(tmp_path, count, octave):
    steps = np.arange(-3 * count, 1) + (count % 2 == 0) / 2
    centres = 1e3 * octave ** (steps / count)
    density = np.exp(np.sin(steps))
    edges = centres * octave ** (0.5 / count)
    right, _ = absorbed("duct", lambda f: density[np.searchsorted(edges, f)])
    for header in ("f,band power", f"1/{count} octave band,power", f"1/{count} octave\nf,power"):
        path = saved(tmp_path, header, centres.round(1), density * centres)
        assert absorbed("duct", path) == (pytest.approx(right, 1e-7), "")


def test_a_missing_band_is_filled_in_and_unnamed_bands_are_asked_about(tmp_path):
    thirds, levels = np.array([200, 250, 315, 400, 630, 800]), np.array([0, 1, 2, 3, 5, 6])
    white, _ = absorbed("duct", None)
    found, said = absorbed("duct", saved(tmp_path, "f,band level (dB)", thirds, levels))
    assert found == pytest.approx(white, 1e-9) and "band at 501 Hz is missing" in said
    _, said = absorbed("duct", saved(tmp_path, "f,level (dB)", thirds, levels))
    offered = re.search("Head it '(.*?)'", said)[1]
    assert absorbed("duct", saved(tmp_path, f"f,{offered}", thirds, levels))[0] == found


def test_rows_are_joined_by_straight_lines_unless_the_file_says_log_log(tmp_path):
    hertz, values = np.array([100, 1000]), np.array([1, 1e-3])
    straight, law = (absorbed("duct", source)[0] for source in [(hertz, values), "f^-3"])
    found, said = absorbed("duct", saved(tmp_path, "f,PSD", hertz, values))
    assert found == pytest.approx(straight, 1e-12) and "over 5 %" in said
    for heading, right in zip(re.findall("'(.*?)'", said), [law, straight], strict=True):
        assert absorbed("duct", saved(tmp_path, f"f,{heading}", hertz, values)) == (
            pytest.approx(right, 1e-9),
            "",
        )
    titled = saved(tmp_path, "# A profile for log/log axes\nf,PSD", hertz, values)
    assert absorbed("duct", titled) == (pytest.approx(law, 1e-9), "")


def test_fine_steps_are_no_thousands(tmp_path):
    hertz = np.arange(0, 700, 0.012)
    assert absorbed("duct", saved(tmp_path, "f,PSD", hertz, 1 + 0 * hertz, form="{:g},{}"))[1] == ""


PARTS = pd.DataFrame({"frequency": [620, 500, 400]})
HERTZ = np.arange(300, 751, 3.0)
AIR = {"duct": keys(DUCT)["duct"] | {"density": 1.2}}
RHO_C = 1.2 * AIR["duct"]["speed"]


@pytest.fixture
def compare(command, tmp_path):
    """Solves the duct beside a table made from its own coefficients."""
    PARTS.to_csv(tmp_path / "p.csv", index=False)

    def run(header, columns, more=None, hertz=HERTZ, options=""):
        material = keys(DUCT) | AIR | ({"substrate": "rigid"} if more is None else more)
        (tmp_path / "m.yaml").write_text(repr(material))
        found = Device.from_parts(material, PARTS).scattering(hertz)
        r, t, z = (found[name].to_numpy() for name in ("reflection", "transmission", "impedance"))
        values = columns(r, t, z)
        saved(tmp_path, header, HERTZ, *values, form=",".join(["{}"] * (1 + len(values))))
        with warnings.catch_warnings(record=True) as said:
            warnings.simplefilter("always")
            status, out, err = command(
                f"solve --material m.yaml --parts p.csv --band 350 700 --measured s.csv {options}"
            )
        return status, out, err + " ".join(str(each.message) for each in said)

    return run


def alpha(r, t, z):
    return [1 - abs(r) ** 2 - abs(t) ** 2]


def agrees(out):
    return "and of 0.0000 in size" in out


@pytest.mark.parametrize(
    ("header", "columns"),
    [
        ("Re(r),Im(r)", lambda r, t, z: [r.real, -r.imag]),
        ("reflection_imag,reflection_real", lambda r, t, z: [r.imag, r.real]),
        ("r", lambda r, t, z: [[f"{each:.9f}".replace("j", "i") for each in r]]),
        ("|R|,Phase R (°)", lambda r, t, z: [abs(r), np.angle(r, deg=True)]),
        ("abs(r)^2", lambda r, t, z: [abs(r) ** 2]),
        ("S11 (dB)", lambda r, t, z: [20 * np.log10(abs(r))]),
        ("Reflectance [%]", lambda r, t, z: [100 * abs(r) ** 2]),
        ("Re(Z/ρc),Im(Z/ρc)", lambda r, t, z: [z.real, -z.imag]),
        ("Z real (Pa·s/m),Z imag (Pa·s/m)", lambda r, t, z: [RHO_C * z.real, RHO_C * z.imag]),
        ("abs(Z) [rayl],arg(Z) [rad]", lambda r, t, z: [RHO_C * abs(z), np.angle(z)]),
        ("Re(reflectance),Im(reflectance)", lambda r, t, z: [r.real, r.imag]),
        ("Resistance,Reactance", lambda r, t, z: [z.real, z.imag]),
        ("|Z|/ρc,Phase (deg)", lambda r, t, z: [abs(z), np.angle(z, deg=True)]),
        ("|r| model,Re(Z),Im(Z)", lambda r, t, z: [abs(t), z.real, z.imag]),
        ("|r|^2 (%)", lambda r, t, z: [100 * abs(r) ** 2]),
        ("1-abs(R)^2 (1)", alpha),
        ("alpha max,alpha mean", lambda r, t, z: [abs(r), *alpha(r, t, z)]),
        ("Impedance tube absorption (real part)", alpha),
        ("Surface impedance", lambda r, t, z: [z]),
        ("Abs. coeff.,|Z|", lambda r, t, z: [*alpha(r, t, z), abs(z)]),
        ("alpha (FEM),alpha (measured)", lambda r, t, z: [abs(r), *alpha(r, t, z)]),
        ("Schallabsorptionsgrad [%]", lambda r, t, z: [100 * alpha(r, t, z)[0]]),
    ],
)
def test_a_measured_reflection_or_impedance(compare, header, columns):
    status, out, err = compare(f"f,{header}", columns)
    assert (status, err) == (0, "") and agrees(out)
    assert re.search(r"From s.csv we took columns? '.* as the absorption.*, in 151 points\.", out)


def test_without_a_wall_what_is_not_reflected_is_not_all_absorbed(compare, tmp_path):
    _, out, _ = compare("f,|r|", lambda r, t, z: [abs(r)], {}, options="--plot m.png")
    assert agrees(out) and "absorbed or transmitted" in out
    _, out, _ = compare("f,r,t", lambda r, t, z: [r, t], {})
    assert agrees(out) and "1 − |r|² − |t|²" in out
    _, out, err = compare("f,alpha", alpha, {}, options="--csv")
    assert "we took" in err and "we took" not in out


@pytest.mark.parametrize(
    ("header", "columns"),
    [
        ("Reflection coefficient", lambda r, t, z: [abs(r)]),
        ("R", lambda r, t, z: [abs(r) ** 2]),
        ("R (%)", lambda r, t, z: [100 * abs(r) ** 2]),
        ("Reflectance magnitude", lambda r, t, z: [abs(r)]),
        ("alpha 20% open", alpha),
        ("Sample 3", alpha),
        ("alpha (sample R)", alpha),
        ("Absorption max", alpha),
        ("R,Im(R)", lambda r, t, z: [r.real, r.imag]),
        ("S11,Im(S11)", lambda r, t, z: [r.real, r.imag]),
        ("R,X", lambda r, t, z: [z.real, z.imag]),
        ("R,Im(Z)", lambda r, t, z: [z.real, z.imag]),
        ("|r| of run 4", lambda r, t, z: [abs(r)]),
        ("Re(Z),Im(Z)", lambda r, t, z: [RHO_C * z.real, RHO_C * z.imag]),
    ],
)
def test_a_measurement_in_doubt_is_told_and_the_remedy_works(compare, header, columns):
    *_, message = compare(f"f,{header}", columns)
    offered = re.findall(
        r"'([^']+)'(?: and '([^']+)')?", re.split("[Hh]ead (?:it|the)", message)[1]
    )
    results = [compare("f," + ",".join(filter(None, names)), columns) for names in offered]
    assert any(agrees(out) and not err for _, out, err in results)


@pytest.mark.parametrize("heading", ["alpha (sample R)", "Absorption max"])
def test_an_absorption_with_a_label_is_still_read(compare, heading):
    status, out, _ = compare(f"f,{heading}", alpha)
    assert status == 0 and agrees(out)


@pytest.mark.parametrize(
    "header", ["f,alpha_s", "Reverberation room\nf,alpha", "f,α (random incidence)"]
)
def test_a_reverberation_room_gets_a_warning(compare, header):
    assert "normal incidence" in compare(header, alpha)[2]


@pytest.mark.parametrize("stretch", [0.85, 0.92, 1.1])
def test_a_large_shift_is_not_matched_to_the_next_peak(compare, stretch):
    _, out, _ = compare("f,alpha", alpha, hertz=HERTZ / stretch)
    shifts = [float(each) for each in re.findall(r"Hz +([-+][\d.]+)%", out)]
    assert shifts == pytest.approx([100 * (stretch - 1)] * 3, abs=0.11)


@pytest.mark.parametrize("level", [0.04, 0.9])
def test_noise_is_matched_to_no_peak(compare, level):
    for seed in range(4):
        noise = np.random.default_rng(seed).normal(level, 0.03, HERTZ.size)
        _, out, _ = compare("f,alpha", lambda *_, noise=noise: [noise])
        assert "our peak" in out and not re.search(r"[-+][\d.]+%", out)


@pytest.mark.parametrize("missing", range(3))
def test_a_missing_peak_is_not_matched_to_its_neighbour(missing):
    def peaks(hertz, tunings):
        return sum(0.8 / (1 + ((hertz / f - 1) / 0.025) ** 2) for f in tunings)

    hertz, tunings = np.linspace(450, 700, 1001), np.array([500, 560, 627])
    measured = peaks(HERTZ, 1.02 * np.delete(tunings, missing))
    for k, (ours, seen) in enumerate(peak_shifts(hertz, peaks(hertz, tunings), HERTZ, measured)):
        assert seen is None or (k != missing and seen == pytest.approx(1.02 * ours, 0.005))
