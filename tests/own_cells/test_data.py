"""Simulated S-parameters, in every form that programs write them."""

import runpy
import warnings

import numpy as np
import pandas as pd
import pytest
import skrf

import gradedmeta
from gradedmeta import Cell, Device, InputError
from gradedmeta._materials.material import read_material
from materials import CELLS, EXAMPLES

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

HERTZ, VALUES = np.linspace(300, 700, 81), [400, 440, 480, 520, 560, 600]
PARTS, AT = pd.DataFrame({"tuning": [590, 533, 471, 415]}), np.linspace(310, 690, 57)
KEYS = {"period": 0.05, "graded": "tuning"}


def exact(f, tuning, q=15.0):
    """A lopsided cell between ports of 50 ohm: a line, and then a resonator to the ground."""
    shunt, phase = np.tile(np.eye(2, dtype=complex), (f.size, 1, 1)), f / 900
    shunt[:, 1, 0] = 0.05 / (1 / q + 1j * (f / tuning - tuning / f)) / 50
    line = [[np.cos(phase), 1j * np.sin(phase) / 60], [60j * np.sin(phase), np.cos(phase)]]
    return skrf.network.a2s(np.transpose(line) @ shunt, 50)


def network(tuning, hertz=HERTZ, spoil=lambda s: s, **more):
    return skrf.Network(f=hertz, f_unit="Hz", s=spoil(exact(hertz, tuning, **more)), z0=50)


def spectrum(material):
    return Device.from_parts(material, PARTS).spectrum(AT)


RIGHT = spectrum(Cell(exact, {"tuning": 500}, **KEYS, span=(300, 700), form="s"))


def is_right(material, tolerance=2e-4):
    return np.abs(spectrum(material) - RIGHT).to_numpy().max() < tolerance


@pytest.mark.parametrize("name", ["duct_table", "duct_touchstone"])
def test_the_reference_cascade(name, command):
    rows, shares = pd.read_csv(CELLS / "duct_spectrum.csv"), ["reflectance", "transmittance"]
    device = Device.from_parts(CELLS / f"{name}.yaml", CELLS / "duct_parts.csv")
    np.testing.assert_allclose(
        device.spectrum(rows["frequency_hz"])[shares], rows[shares], atol=2e-4
    )
    _, out, _ = command(
        "solve --band 500 900 --parts",
        CELLS / "duct_parts.csv",
        "--material",
        CELLS / f"{name}.yaml",
    )
    assert "Leaving one value out gives an error of at most 8" in out


def test_the_example_between_its_values_against_the_simulation_itself():
    simulate = runpy.run_path(EXAMPLES / "sweep/simulate.py")["simulate"]
    hertz, material = np.array([615.0, 700, 783]), read_material(EXAMPLES / "simulated_duct.yaml")
    for depth, tolerance in {0.019: 5e-5, 0.022: 1e-3}.items():
        found = Device.from_parts(material, pd.DataFrame({"cavity_m": [depth]})).scattering(hertz)
        ours = found[["reflection", "transmission"]].to_numpy().conj()
        np.testing.assert_allclose(ours, simulate(depth, hertz), atol=10 * tolerance)


def test_networks_in_python():
    assert is_right(KEYS | {"scattering": {value: network(value) for value in VALUES}})
    networks = [network(value, HERTZ[k % 2 :: 1]) for k, value in enumerate(VALUES)]
    for each, value in zip(networks, VALUES, strict=True):
        each.params, each.name = {"tuning": value}, str(value)
    assert is_right(KEYS | {"scattering": networks})
    for each, value in zip(alike := [*map(network, VALUES)], VALUES, strict=True):
        each.params = {"tuning": value}
    assert is_right(KEYS | {"scattering": skrf.networkSet.NetworkSet(alike)})


@pytest.mark.parametrize(
    ("comment", "form"),
    [
        ("tuning = {}", "ri"),
        ("Parameters = {{gap=2; tuning={}}}", "db"),
        ("$tuning='{}' q='15'", "ma"),
    ],
)
def test_touchstone_files_with_their_ports(tmp_path, comment, form):
    for value, z0 in zip(VALUES, [50, 50, 75, 50, 10, 50], strict=True):
        each = network(value)
        each.renormalize(z0)
        each.comments = comment.format(value)
        each.write_touchstone(tmp_path / f"c{value}.s2p", form=form)
    material = KEYS | {"scattering": str(tmp_path / "c*.s2p")}
    assert is_right(material | {"ports": "50 ohm"})
    with pytest.warns(UserWarning, match="all are changed to 50 ohm"):
        assert is_right(material)
    assert not is_right(material | {"ports": 75}, 0.01)


LAYOUTS = {
    "COMSOL": (
        "% tuning,freq (Hz)",
        1,
        ["emw.S{}{} (1)"],
        lambda s: [f"{s:.8f}".replace("j", "i")],
    ),
    "COMSOL in words": (
        "% Model,cell.mph\n% tuning,freq (Hz)",
        1,
        ["S-parameter, dB, {}{} component (dB)", "arg(comp1.solid.S{}{}) (rad)"],
        lambda s: [20 * np.log10(abs(s)), np.angle(s)],
    ),
    "HFSS with named ports": (
        "tuning [],Freq [Hz]",
        1,
        [f"{part}(S(FloquetPort{{}}:1,FloquetPort{{}}:1)) []" for part in ("re", "im")],
        lambda s: [s.real, s.imag],
    ),
    "typed": ("tuning,f (Hz)", 1, ["|S{}{}|", "S{}{} (deg)"], lambda s: [abs(s), np.angle(s, 1)]),
    "spaced": (
        "tuning,freq (Hz)",
        1,
        ["S{}{}"],
        lambda s: [f"{s.real:.8f} + {s.imag:.8f}i".replace("+ -", "- ")],
    ),
    "HFSS": (
        '"tuning []","Freq [kHz]"',
        1e3,
        ['"re(S({},{})) []"', '"im(S({},{})) []"'],
        lambda s: [s.real, s.imag],
    ),
    "HFSS in dB": (
        "tuning,Freq [Hz]",
        1,
        ["dB(S({},{})) []", "ang_deg(S({},{})) [deg]"],
        lambda s: [20 * np.log10(abs(s)), np.angle(s, 1)],
    ),
    "CST": (
        "tuning,Frequency / GHz",
        1e9,
        ["S{},{} [Magnitude]", "S{},{} [Phase in Radians]"],
        lambda s: [abs(s), np.angle(s)],
    ),
}


def table(tmp_path, layout, change=lambda text: text):
    first, size, headings, entries = LAYOUTS[layout]
    pairs = [(1, 1), (2, 1), (2, 2)]
    lines = [",".join([first, *(each.format(*pair) for pair in pairs for each in headings)])]
    for value in VALUES[::-1]:
        for f, s in zip(HERTZ, exact(HERTZ, value), strict=True):
            numbers = [each for i, j in pairs for each in entries(s[i - 1, j - 1])]
            lines.append(",".join(map(str, [value, f / size, *numbers])))
    (tmp_path / "t.csv").write_text(change("\n".join(lines)))
    return KEYS | {"scattering": str(tmp_path / "t.csv")}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_long_table(tmp_path, layout):
    assert is_right(table(tmp_path, layout))


def test_a_row_of_units_is_not_the_header(tmp_path):
    units = "\n-,kHz" + ",-" * 6 + "\n"
    assert is_right(
        table(tmp_path, "HFSS", lambda text: text.replace(" [kHz]", "").replace("\n", units, 1))
    )


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("tuning", "tune", "no column is headed 'tuning'"),
        ("S(2,2)", "S(3,1)", "third port"),
        ("ang_deg(S(2,1)) [deg]", "ang(S(2,1))", "has no unit"),
        ("ang_deg(S(2,1)) [deg]", "delay", "S21 lacks its phase"),
        ("dB(S(2,1))", "dB(S(2,1)/ref)", "is not understood"),
        ("ang_deg(S(2,1))", "-ang_deg(S(2,1))", "is not understood"),
        ("\n440,", "\n400,", "at 300 Hz the frequency is given twice"),
    ],
)
def test_a_bad_table(tmp_path, old, new, message):
    with pytest.raises(InputError, match=rf"t\.csv.*{message}"):
        spectrum(table(tmp_path, "HFSS in dB", lambda text: text.replace(old, new)))


def at_500(factor):
    return lambda s: np.where((HERTZ == 500)[:, None, None], s * factor, s)


@pytest.mark.parametrize(
    ("third", "message"),
    [
        (network(480, spoil=at_500(1.1)), "at 500 Hz the cell gives out more"),
        (network(480, spoil=at_500([[1, 0.8], [1, 1]])), "at 500 Hz S12 and S21 differ"),
        (network(480, spoil=at_500(np.nan)), "at 500 Hz S is not a number"),
        (network(480, spoil=lambda s: np.pad(s, [(0, 0), (0, 1), (0, 1)])), "it has 3 ports"),
        (network(480, HERTZ[:3]), "it has 3 frequencies"),
    ],
)
def test_a_bad_network_is_named_with_the_frequency(third, message):
    third.name = "third"
    with pytest.raises(InputError, match=f"third: {message}"):
        spectrum(KEYS | {"scattering": {v: network(v) for v in VALUES} | {480: third}})


def test_nothing_is_extrapolated():
    keys = KEYS | {"scattering": {value: network(value) for value in VALUES}}
    material = read_material(keys)  # so that it is fitted once
    for ask, message in [
        (lambda: Device(material, "monotonic", "linear", cells=4, ends=(610, 400)), "at most 600"),
        (lambda: Device(material, "monotonic", "linear", cells=4, depth=0.3), "outside its range"),
        (lambda: Device.from_parts(material, PARTS - 20), "at least 400"),
        (lambda: Device.from_parts(material, PARTS).spectrum(710), "never extrapolated"),
        (lambda: gradedmeta.edges(keys | {"parameters": {"tuning": 650}}), "outside the data"),
    ]:
        with pytest.raises(InputError, match=message):
            ask()
    asked = {"cells": 4, "ends": (600, 400), "band": (450, 550), "gradients": "linear"}
    with pytest.warns(UserWarning, match="such samples stop at those limits"):
        gradedmeta.rank_devices(material, "monotonic", **asked, part_error="1%")


@pytest.mark.parametrize("seed", range(3))
def test_noise_makes_no_false_pole_and_no_gain(seed):
    noise = np.random.default_rng(seed).normal(0, 1e-3, (len(VALUES), HERTZ.size, 2, 2, 2)) @ [
        1,
        1j,
    ]
    noisy = {v: network(v, spoil=lambda s, n=n: s + n) for v, n in zip(VALUES, noise, strict=True)}
    tunings = pd.DataFrame({"tuning": np.linspace(400, 600, 101)})
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*too far apart")
        material = read_material(KEYS | {"scattering": noisy})
        assert is_right(material, 0.03)
        device = Device.from_parts(material, tunings)
    assert device.response(HERTZ)["absorbed"].min() >= 0


def test_poor_data_get_a_warning_that_says_what_to_simulate():
    def stub(f, length):
        shunt = np.tile(np.eye(2, dtype=complex), (f.size, 1, 1))
        shunt[:, 1, 0] = np.tanh((0.01 + 1j) * f * length / 40)
        return skrf.Network(f=f, f_unit="Hz", s=skrf.network.a2s(shunt, 1), z0=1)

    stubs = {length: stub(np.linspace(300, 700, 401), length) for length in (0.2, 0.4, 0.6, 0.8, 1)}
    with pytest.warns(UserWarning, match=r"too far apart.*Simulate .*0\.5, 0\.7.* next"):
        Device(
            {"period": 1, "graded": "length", "scattering": stubs},
            "monotonic",
            "linear",
            cells=4,
            depth=0.1,
        )
    with pytest.warns(UserWarning, match="frequencies are too sparse"):
        spectrum(KEYS | {"scattering": {v: network(v, HERTZ[::8]) for v in VALUES}})
    backwards = {v: network(v, spoil=np.conj) for v in VALUES}
    with pytest.warns(UserWarning, match="phase runs against"):
        assert is_right(KEYS | {"scattering": backwards})
    assert is_right(KEYS | {"scattering": backwards, "time": "-iwt"})


def test_lossless_data_have_edges():
    hertz = np.linspace(300, 700, 401)
    data = KEYS | {"scattering": {v: network(v, hertz, q=np.inf) for v in np.add(VALUES, 0.37)}}
    cell = Cell(exact, {"tuning": 500.37, "q": 1e100}, **KEYS, span=(300, 700), form="s")
    pd.testing.assert_frame_equal(gradedmeta.edges(data), gradedmeta.edges(cell), rtol=2e-3)


def test_no_output_overwrites_the_data(command, tmp_path):
    (tmp_path / "m.yaml").write_text(repr(table(tmp_path, "HFSS")))
    status, _, err = command("device --material m.yaml --cells 4 --ends 600 400 --output t.csv")
    assert status == 2 and "already uses that file" in err
