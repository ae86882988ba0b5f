"""The report's prose, plan and sources."""

import json
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import typst

from gradedmeta._base.paths import ROOT
from gradedmeta._files.frames import read_frames
from gradedmeta._gradients.builtin import TIE
from gradedmeta._replication.claims.verdicts import judge
from gradedmeta._replication.config.load import load
from gradedmeta._replication.config.materials import described
from gradedmeta._replication.config.resolve import resolve
from gradedmeta._replication.report.article import typeset
from gradedmeta._replication.report.numbers import numbers


@pytest.fixture
def results(built):
    tables = {p.stem: read_frames(p) for p in built.results.glob("[dt]a*/*.csv")}
    (parts,) = built.results.glob("panels/*/parts.csv")
    tables["coefficients"] = read_frames(built.results / "validation/coefficients.csv")
    tables["law_cases"] = read_frames(sorted(built.results.glob("data/law/*/cases.csv")))
    tables["panel_parts0"] = read_frames(parts)
    return tables | {"checks": read_frames(built.results / "validation/fourier.csv")}


@pytest.fixture
def inspect(built, results, monkeypatch):
    """Fills the templates from `results`, and hands the Typst file to a function."""

    def run(function, without=()):
        monkeypatch.setattr(typst, "compile", lambda main, **_: function(main))
        settings = resolve(load([ROOT / "config.yaml", built.config]))
        figures = {str(path): [] for path in in_the_report(built)}
        figures = {path: data for path, data in figures.items() if Path(path).stem not in without}
        return typeset(
            ROOT / "paper", results, numbers(results, settings), settings, figures, described
        )

    return run


def in_the_report(built):
    """A default build draws the report's figures, and one for each device."""
    return [p for p in built.results.glob("figures/*.pdf") if not p.stem.startswith("device_")]


def last_page(main):
    return json.loads(typst.query(main, "<last-page>", "value", one=True, ignore_system_fonts=True))


def read(main):
    return main.read_text(encoding="utf-8")


def test_the_prose_follows_the_data(results, inspect):
    results["regimes"].loc[0, "winner"] = "newcomer"
    results["claims"][["verdict", "our_reading"]] = "not tested"
    source = inspect(read)
    assert 'belongs to #"newcomer";' in source
    assert "are the paper's, in its order" not in source and "core stands" not in source


def test_a_lead_that_fades_into_a_tie_is_no_crossover(results, inspect):
    assert "(d) A closer view" in inspect(read)
    regimes = results["regimes"]
    regimes.loc[regimes.index[1:], "winner"] = TIE
    source = inspect(read)
    assert "(d) A closer view" not in source and "depends on the material" not in source


def test_the_papers_figures_come_first_and_every_figure_comes_once(built, inspect):
    shown = re.findall(r'#plot\("([\w-]+)"', inspect(read))
    assert [name[:4] for name in shown[:7]] == [f"fig{k}" for k in range(1, 8)]
    assert sorted(shown) == sorted(path.stem for path in in_the_report(built))


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs pdftotext")
def test_the_main_text_keeps_to_seven_thousand_words(built):
    text = subprocess.check_output(["pdftotext", built.results / "paper.pdf", "-"]).decode()
    main, found, _ = text.partition("lists the statements that a computation can test")
    assert found and len(main.split()) <= 7000


def test_the_share_of_the_step_is_that_in_the_papers_range(results, built):
    settings = resolve(load([ROOT / "config.yaml", built.config]))
    t = np.geomspace(1e-4, 10, 11)
    shares = {"family": "monotonic", "t_over_alpha": t, "share": 1 + 0.1 * np.log10(t)}
    found = numbers(results | {"shares": pd.DataFrame(shares)}, settings)
    assert (found["monotonic_share_span"], found["monotonic_share_best"]) == (
        "70\xa0% to 93\xa0%",
        "93\xa0%",
    )


def test_the_measure_is_said_to_decide_only_if_it_does(results, inspect):
    results["winners"].loc[:, ["winner", "ends_winner"]] = "linear"
    source = inspect(read)
    assert "measure decides" not in source and "changes no winner" in source
    results["winners"].loc[results["winners"].measure == "resolution", "winner"] = "cubic"
    source = inspect(read)
    assert "measure decides" in source and "The ends matter" in source


@pytest.mark.parametrize(("off_line", "word"), [(0.09, "pass"), (0.11, "fail")])
def test_the_tunings_are_called_linear_by_the_criterion(results, inspect, off_line, word):
    results["panels"]["off_line"] = off_line
    assert f'#"{word}"; this test' in inspect(read)


def test_the_report_is_set_without_devices_maps_panels_or_designs(results, inspect):
    for name in ("devices", "rankings", "winners", "warnings", "panels", "designs"):
        del results[name]
    pooled = "device_measures", "device_starts", "design_starts", "trust_map", "panel_summaries"
    results |= dict.fromkeys(pooled, pd.DataFrame())
    results["claims"] = pd.DataFrame(judge(results, {"t_min": 1e-3, "t_max": 0.2}, [])["table"])
    source, pages = inspect(lambda main: (read(main), last_page(main)), without=["gradings"])
    assert pages <= 10 and "Published panels" in source
    assert not re.search("devices of our own|we design a panel|can be trusted", source)


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs pdftotext")
def test_each_figure_leads_to_files_that_exist(built):
    text = subprocess.check_output(["pdftotext", "-raw", built.results / "paper.pdf", "-"]).decode()
    lines = re.findall(r"Data:(.*?)\.\s*Rebuild:\s*gradedmeta run (\S+\.pdf)", text, re.DOTALL)
    sources = {target: re.findall(r"\S+\.csv", data) for data, target in lines}
    assert {built.folder / each for each in sources} == set(in_the_report(built))
    assert all((built.results / name).exists() for names in sources.values() for name in names)
    assert sources["results/figures/fig7_slope.pdf"] == ["data/slopes.csv", "tables/slope_fit.csv"]
