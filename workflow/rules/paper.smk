"""The claims, the tables in LaTeX, and the report."""

from gradedmeta._replication.report.layouts import LAYOUTS

TABLES = [name for name in LAYOUTS if name in COLLECTED or name not in ("designs", "devices")]
WILDCARDS["latex_table"] = {"table": TABLES}

EVIDENCE = {
    name: f"results/{folder}/{name}.csv"
    for folder, names in {
        "data": [*VIEWS, "bands", "edges", "contrast_scan", "slopes", "approximations"]
        + ["printed_forms", "cylinder_gap", "cylinder_arrays"],
        "tables": ["gradients", "regimes", "scaling", "slope_fit", "full_wave", "cells_2d"],
        "validation": ["coefficients"],
    }.items()
    for name in names
}


rule claims:
    """A verdict on each statement of the paper that a computation can test."""
    input:
        **EVIDENCE,
    output:
        table="results/tables/claims.csv",
    params:
        range=settings["paper_range"],
        code=code("claims"),
    log:
        "logs/claims.log",
    resources:
        mem_mb=2000,
        runtime=10,
    conda:
        ENVIRONMENT
    script:
        "../scripts/claims.py"


rule latex_table:
    """A table for a manuscript."""
    input:
        table="results/tables/{table}.csv",
    output:
        tex=report("results/tables/{table}.tex", caption=CAPTION, category="Tables"),
    wildcard_constraints:
        table=one_of(TABLES),
    params:
        table=lambda wildcards: wildcards.table,
        caption=lambda wildcards: LAYOUTS[wildcards.table].title,
        code=code("latex_table"),
    log:
        "logs/latex_table/{table}.log",
    resources:
        mem_mb=500,
        runtime=5,
    conda:
        ENVIRONMENT
    script:
        "../scripts/latex_table.py"


rule paper:
    """The report, and its numbers as LaTeX macros."""
    input:
        **EVIDENCE | {name: f"results/tables/{name}.csv" for name in TABLES},
        **{
            name: f"results/data/{name}.csv"
            for name in ("winner_map", "shares", "bounds", "metrics", "convergence")
        },
        checks=expand(
            "results/validation/{gate}.csv",
            gate=["coefficients", "closed_forms", "fourier", "cylinders", "cells_2d"],
        ),
        figures=expand("results/figures/{name}.pdf", name=FIGURES),
    output:
        pdf=report("results/paper.pdf", caption=CAPTION, category="Report"),
        macros="results/numbers.tex",
    params:
        settings=lambda wildcards: inert(settings),
        caption="The replication as an article.",
        code=code("paper", *sorted((ROOT / "paper").glob("*.*"))),
    log:
        "logs/paper.log",
    resources:
        mem_mb=2000,
        runtime=10,
    conda:
        ENVIRONMENT
    script:
        "../scripts/paper.py"
