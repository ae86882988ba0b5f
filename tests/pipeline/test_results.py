"""What a build leaves in results/."""

import json
import re
from collections import Counter

import pytest

from builds import ODD_NAME
from gradedmeta._base.paths import ROOT
from gradedmeta._files.frames import read_frames
from gradedmeta._files.results import checksum, read_rows

PROMISED = {
    "data/symmetric": "gradient t_over_alpha eigenvalue fwhm loc error",
    "data/monotonic": "gradient t_over_alpha detuning turning_point slope fwhm loc error",
    "data/cylinder_gap": "separation gap_bottom gap_top",
    "tables/band_edges": "contrast gap side omega0 parity T alpha",
    "tables/regimes": "family winner t_from t_to",
    "tables/cells_2d": "cell omega0 T alpha",
    "tables/claims": "id section claim evidence verdict",
}


@pytest.mark.parametrize("name", PROMISED)
def test_promised_columns(built, name):
    assert set(read_frames(built.results / f"{name}.csv")) >= set(PROMISED[name].split())


def test_seven_figures_and_a_tex_for_each_table(built):
    for ending in ("pdf", "png"):
        assert sorted(
            path.name[3] for path in built.results.glob(f"figures/fig?_*.{ending}")
        ) == list("1234567")
    assert all(path.with_suffix(".tex").exists() for path in built.results.glob("tables/*.csv"))


def test_the_manifest_accounts_for_every_file(built):
    text = (built.results / "manifest.json").read_text(encoding="utf-8")
    manifest = json.loads(text)
    files = {str(p.relative_to(built.results)): checksum(p) for p in built.results.rglob("*.*")}
    del files["manifest.json"]
    assert {name: each["sha256"] for name, each in manifest["outputs"].items()} == files
    assert manifest["outputs"]["data/symmetric.csv"]["rule"] == "gather"
    assert manifest["config"]["sweep"] == {"t_min": 1e-4, "t_max": 10, "points": 61}
    assert manifest["format_version"] == 1 and "numpy" in manifest["versions"]
    assert built.folder.name not in text


def test_an_own_gradient_goes_everywhere(built):
    for name in (
        "data/symmetric",
        "data/periodic",
        "data/shares",
        "data/metrics",
        "tables/scaling",
    ):
        assert ODD_NAME in set(read_frames(built.results / f"{name}.csv").gradient), name
    assert r"50\%" in (built.results / "tables/gradients.tex").read_text(encoding="utf-8")


def test_snakemakes_report_has_captions_and_no_markup_of_the_users(built, tmp_path):
    page = tmp_path / "report.html"
    built.snakemake("--report", page)
    text = page.read_text(encoding="utf-8")
    assert "Two graded arrays of cylinders" in text
    assert "50% <i>" not in text


def test_macros_have_legal_names(built):
    lines = (built.results / "numbers.tex").read_text(encoding="utf-8").splitlines()
    assert all(re.fullmatch(r"\\newcommand\{\\gm[A-Za-z]+\}\{.+\}", line) for line in lines)
    assert r"\newcommand{\gmStepLoc}{0.458890}" in lines


def test_the_readme_gives_the_baselines_tally():
    ledger = read_rows(ROOT / "tests/baseline/tables/claims.csv")
    tally = Counter(row["verdict"] for row in ledger if row["scope"] == "paper")
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    table = re.findall(r"^\| ([a-z ]+) \| (\d+) \|", readme, re.M)
    assert {verdict: int(count) for verdict, count in table} == tally
    held = [row["our_reading"] for row in ledger if row["verdict"] == "undetermined"]
    assert f"{held.count('reproduced')} of the {len(held)} undetermined" in readme


def test_the_tally_counts_only_the_papers_own_claims(built):
    verdicts = read_frames(built.results / "tables/claims.csv").verdict
    macros = (built.results / "numbers.tex").read_text(encoding="utf-8")
    counts = {key: int(n) for key, n in re.findall(r"gmClaims(\w+)\}\{(\d+)\}", macros)}
    kinds = "Reproduced", "Partly", "Corrected", "NotReproduced", "Undetermined", "NotTested"
    assert sum(counts[kind] for kind in kinds) == counts["Total"] == len(verdicts) - 14
    assert counts["Undetermined"] == (verdicts == "undetermined").sum()


def test_the_first_releases_macros_remain(built):
    old, new = (
        set(re.findall(r"gm[A-Z]\w+", (folder / "numbers.tex").read_text(encoding="utf-8")))
        for folder in (ROOT / "tests/released/v1/results", built.results)
    )
    assert old <= new
