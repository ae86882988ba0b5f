"""The report's prose, plan and sources."""

import json
import re
import shutil
import subprocess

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


@pytest.fixture(scope="module")
def as_built(built):
    tables = {p.stem: read_frames(p) for p in built.results.glob("[dt]a*/*.csv")}
    tables["coefficients"] = read_frames(built.results / "validation/coefficients.csv")
    tables["law_cases"] = read_frames(sorted(built.results.glob("data/law/*/cases.csv")))
    return tables | {"checks": read_frames(built.results / "validation/fourier.csv")}


@pytest.fixture
def results(as_built):
    """A copy of the build's tables that a test may alter."""
    return {name: table.copy() for name, table in as_built.items()}


@pytest.fixture(scope="module")
def settings(built):
    return resolve(load([ROOT / "config.yaml", built.config]))


@pytest.fixture
def inspect(built, results, settings, monkeypatch):
    """Fills the templates from `results`, and hands the Typst file to a function."""

    def run(function, law=None):
        monkeypatch.setattr(typst, "compile", lambda main, **_: function(main))
        own = settings | {"law": settings["law"] | (law or {})}
        figures = list(map(str, in_the_report(built)))
        return typeset(ROOT / "paper", results, numbers(results, own), own, figures, described)

    return run


def in_the_report(built):
    """A default build draws the report's figures, and one for each device and panel."""
    return [
        p
        for p in built.results.glob("figures/*.pdf")
        if not p.stem.startswith(("device_", "panel_"))
    ]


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


def test_the_share_of_the_step_is_that_in_the_papers_range(results, settings):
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
    assert "another winner" not in source and 'changes #"none of the' in source
    results["winners"].loc[results["winners"].measure == "resolution", "winner"] = "cubic"
    source = inspect(read)
    assert "another winner" in source


def test_no_word_assumes_weak_resonators_or_an_open_end(results, inspect):
    for name in ("law_cases", "harvester_winners"):
        results[name]["strength"] = 10
    source = inspect(read, law={"strengths": [10]})
    assert 'At a strength of #"10";' in source
    assert not re.search("[Ww]ith weak resonators|weakest resonators|no wall", source)


def test_the_square_roots_wins_are_counted(results, inspect):
    results["harvester_winners"][["mean_winner", "peak_winner"]] = "linear"
    assert 'square root wins #"none of the 12"' in inspect(read)
    results["harvester_winners"]["peak_winner"] = "square root"
    assert 'square root wins #"6 of 12"' in inspect(read)


def test_the_law_is_set_without_the_linear_gradient_or_a_ceiling(results, inspect):
    results["law"]["linear_cases"] = 0
    for name in ("law_designs", "law_short_designs"):
        results[name] = results[name].query("design != 'ceiling'")
    source, _ = inspect(lambda main: (read(main), last_page(main)))
    assert "no such ceiling" in source and "always took the linear" not in source


def test_the_top_three_are_reported_without_the_rest_of_the_order(results, inspect):
    results["monotonic"] = results["monotonic"].query("gradient != 'quadratic'")
    ledger = results["claims"]
    ledger.loc[ledger["id"] == "stable_order", "verdict"] = "not tested"
    assert "apart in the range of $Ta$ that we guessed" in inspect(read)


def test_the_report_is_set_without_devices_maps_panels_or_designs(results, inspect):
    for name in ("devices", "rankings", "winners", "warnings", "panels", "designs"):
        del results[name]
    pooled = "device_measures", "device_starts", "design_starts", "trust_map", "panel_summaries"
    results |= dict.fromkeys(pooled, pd.DataFrame())
    results["claims"] = pd.DataFrame(judge(results, {"t_min": 1e-3, "t_max": 0.2}, [])["table"])
    source, pages = inspect(lambda main: (read(main), last_page(main)))
    assert pages <= 10 and "Published devices" in source
    assert not re.search("simulated devices of|needs slow grading", source)


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs pdftotext")
def test_references_keep_their_zeros_and_notes(built):
    text = subprocess.check_output(["pdftotext", built.results / "paper.pdf", "-"]).decode()
    assert "091906" in text and "Second-hand" in text and "10.1109/8.884491" in text
    assert not re.search(r"\(\(\d\)\)|(do|does) not state", text)
