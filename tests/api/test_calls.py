import io

import matplotlib as mpl
import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure
from scipy.special import airy

from gradedmeta import InputError, design, mode, rank, sweep
from gradedmeta._design import optimise
from gradedmeta._files.results import TEXT_COLUMNS
from gradedmeta._plots import style


def numbers(column):
    is_text = column.name in TEXT_COLUMNS | {"family"}
    return column if is_text else column.map(float)


def read(text):
    return pd.read_csv(io.StringIO(text), dtype=str).apply(numbers)


@pytest.fixture(scope="module")
def best():
    return design("monotonic", 0.01, 4)


def test_rank_is_what_the_command_prints(command):
    _, printed, _ = command(
        "rank --family monotonic --t-over-alpha 1 --t-over-alpha 0.1 --detuning 0.2 --csv "
        "--metric peak_amplitude --convention stretched"
    )
    options = {"detuning": 0.2, "metric": "peak_amplitude", "convention": "stretched"}
    found = rank("monotonic", [1, 0.1, 1], **options)
    pd.testing.assert_frame_equal(found, read(printed), check_exact=True)


def test_design_is_what_the_command_writes(command, best, tmp_path):
    line = "design --family monotonic --t-over-alpha 0.01 --max-slope 4 --output g.csv --csv"
    assert read(command(line)[1])["loc"].item() == best.loc
    written = read((tmp_path / "g.csv").read_text())
    x, g = best.profile
    assert list(written.x) == list(x) and list(written.g) == list(g) == list(best.profile["g"])
    assert mode("monotonic", best, 0.01).loc == best.loc


def test_a_search_stops_without_help_from_scipy(monkeypatch):
    def older_minimize(objective, start, callback, **options):
        callback(start)  # what this raises is not caught, as before SciPy 1.17

    monkeypatch.setattr("scipy.optimize.minimize", older_minimize)
    monkeypatch.setattr(optimise, "_EVALUATIONS", 1)
    assert {each.ending for each in design("monotonic", 0.1, 2).starts} == {"stopped early"}


def test_modes_against_closed_forms():
    x = np.linspace(-6, 6, 240).reshape(2, -1)
    f = mode("symmetric", "quadratic", 0.04)
    np.testing.assert_allclose(f(x), np.exp(-(x**2) / 0.4), atol=1e-7)
    assert (f.eigenvalue, f.fwhm * f.loc) == pytest.approx((0.2, 1), rel=1e-12)
    assert isinstance(f(0), float) and f([]).shape == (0,)
    f = mode("monotonic", "linear", 1e-3, 0.1)
    x = np.linspace(-1, 3, 200)
    np.testing.assert_allclose(f(x), airy(10 * (x - 0.1))[0] / 0.5356566560157, atol=1e-7)
    assert f.eigenvalue == 0.1


@pytest.mark.parametrize(
    ("call", "line"),
    [
        (lambda: rank("symmetric", np.nan), "rank --t-over-alpha nan"),
        (lambda: mode("symmetric", "x", 1, 0.5), "rank --t-over-alpha 1 --detuning 0.5"),
        (lambda: sweep("symmetric", "cubik", 1), "rank --t-over-alpha 1 --gradient cubik"),
        (lambda: rank("symmetric", 1, metric="best"), "rank --t-over-alpha 1 --metric best"),
        (lambda: design("symmetric", 1, 0.5), "design --t-over-alpha 1 --max-slope 0.5 --output g"),
        (
            lambda: design("symmetric", 1, 2, band=(0, 0)),
            "design --t-over-alpha 1 --max-slope 2 --band 0 0 --output g",
        ),
    ],
)
def test_a_call_and_its_command_give_one_message(call, line, command):
    with pytest.raises(InputError) as caught:
        call()
    assert command(line, "--family", "symmetric") == (2, "", f"Error: {caught.value}\n")


def _is_numeral(value):
    return isinstance(value, str | bool | np.bool_) or (isinstance(value, list) and value)


def test_sweep_takes_numerals_as_text():
    pd.testing.assert_frame_equal(
        sweep("monotonic", "x", ["0.5"], "0"), sweep("monotonic", "x", 0.5)
    )


@pytest.mark.parametrize(
    "bad",
    ["0.5", True, np.True_, None, np.nan, np.inf, 1j, [], [0.5, True], {}, 10**400],
    ids=lambda bad: repr(bad)[:12],
)
def test_every_argument_refuses_what_it_cannot_use(bad):
    good = {"family": "monotonic", "t_over_alpha": 1}
    shaped = good | {"detuning": 0, "convention": "shifted"}
    for call, arguments in [
        (sweep, shaped | {"gradient": "x"}),
        (mode, shaped | {"gradient": "x"}),
        (rank, shaped | {"gradients": "x", "metric": "loc"}),
        (design, good | {"max_slope": 2, "band": (0, 0)}),
    ]:
        for key in arguments.keys() - ({"gradients", "band"} if bad is None else set()):
            if call is sweep and key in ("t_over_alpha", "detuning") and _is_numeral(bad):
                continue  # released programs rely on these being converted
            with pytest.raises(InputError):
                call(**arguments | {key: bad})


def test_limits():
    with pytest.raises(InputError, match="at most 12"):
        rank("symmetric", 1, [f"x^{n}" for n in range(1, 14)])
    with pytest.raises(InputError, match="one real number"):
        mode("symmetric", "x", [1, 2])
    with pytest.raises(InputError, match="finite"):
        mode("symmetric", "x", 1)(np.nan)


def test_results_draw_themselves_and_leave_settings_alone(best):
    for result in (best, mode("symmetric", "x^2", 0.01)):
        with mpl.rc_context({"font.size": 17}):
            own = result.plot()  # first, as pyplot may pick its backend
            before, given = dict(mpl.rcParams), Figure().subplots()
            assert result.plot(given) is given and given.xaxis.label.get_fontsize() == 17
            assert dict(mpl.rcParams) == before
        assert pyplot.get_fignums()[-1] == own.figure.number
        assert max(own.lines[0].get_ydata()) == pytest.approx(1, abs=1e-3)
        own.figure.savefig(io.BytesIO())
        pyplot.close(own.figure)
        with pytest.raises(InputError, match="Axes"):
            result.plot("left")


def test_our_files_ignore_the_users_settings():
    def drawn():
        with style.styled():
            figure = style.new_figure(1)
            figure.subplots().plot([0, 1])
        return style.render(figure, ["svg"])

    with mpl.rc_context({"lines.linewidth": 9, "savefig.facecolor": "red"}):
        theirs = drawn()
        assert mpl.rcParams["lines.linewidth"] == 9
    assert theirs == drawn()
