# From solutions to findings.

from gradedmeta._gradients.builtin import BUILTIN

FIT = settings["slope_fit"]


rule definitions:
    """What each gradient is."""
    output:
        table="results/tables/gradients.csv",
    params:
        profiles=BOTH_FAMILIES,
    script:
        "../scripts/definitions.py"


rule band_edges:
    """The gradient that wins at each band edge."""
    input:
        rows=rules.coefficients.output.edges,
        gates=passed("coefficients"),
    output:
        table="results/tables/band_edges.csv",
    params:
        profiles=BOTH_FAMILIES,
        detuning=DETUNING,
    script:
        "../scripts/winners.py"


rule cells_2d:
    """The gradient that wins for each grating and comb."""
    input:
        rows=expand(rules.cell_problem.output.summary, cell=CELLS),
        gates=passed("cells_2d"),
    output:
        table="results/tables/cells_2d.csv",
    params:
        profiles=BOTH_FAMILIES,
        detuning=DETUNING,
    script:
        "../scripts/winners.py"


rule full_wave_2d:
    """The error of homogenisation against epsilon, for each grating and comb."""
    input:
        parts=expand(rules.cell_problem.output.trapped, cell=CELLS),
        gates=passed("cells_2d"),
    output:
        whole="results/tables/full_wave_2d.csv",
    script:
        "../scripts/gather.py"


rule regimes:
    """The range of T/alpha that each gradient wins."""
    input:
        symmetric="results/data/symmetric.csv",
        monotonic="results/data/monotonic.csv",
        gates=passed("closed_forms"),
    output:
        table="results/tables/regimes.csv",
    params:
        profiles=BOTH_FAMILIES,
        detuning=DETUNING,
    script:
        "../scripts/regimes.py"


rule scaling:
    """Fitted exponents of loc against T/alpha."""
    input:
        **{view: f"results/data/{view}.csv" for view in VIEWS},
        gates=passed("closed_forms"),
    output:
        table="results/tables/scaling.csv",
    params:
        range=settings["paper_range"],
    script:
        "../scripts/scaling.py"


rule slope_fit:
    """loc against the slope at the turning point."""
    input:
        gates=passed("fourier"),
    output:
        points="results/data/slopes.csv",
        table="results/tables/slope_fit.csv",
    params:
        profiles=members("monotonic"),
        detuning=DETUNING,
        fit=FIT,
        box=BOX,
    script:
        "../scripts/slope_fit.py"


rule sensitivity:
    """How the order and the fit move with the convention and the box."""
    input:
        gates=passed("fourier"),
    output:
        table="results/tables/sensitivity.csv",
    params:
        sources=members("monotonic")["sources"],
        detuning=DETUNING,
        fit={"t": FIT["t_over_alpha"], "fitted": FIT["gradients"]},
        boxes=settings["sensitivity"] | {"grid_points": BOX["grid_points"]},
    script:
        "../scripts/sensitivity.py"


HALF_LENGTHS = settings["sensitivity"]["half_lengths"]


rule readings:
    """The paper's monotonic gradients under every combination of our guesses, for the verdicts."""
    input:
        gates=passed("fourier"),
    output:
        modes="results/data/readings.csv",
        samples="results/data/reading_approximations.csv",
    priority: 1
    resources:
        runtime=60,
    params:
        sources=members("monotonic", [each for each in GRADIENTS if each["name"] in BUILTIN])[
            "sources"
        ],
        ours=settings["readings"]
        | {
            "convention": CONVENTION,
            "detuning": DETUNING,
            "box": BOX["half_length"] if settings["readings"]["box"] else None,
            "boxes": [min(HALF_LENGTHS), BOX["half_length"], max(HALF_LENGTHS)],
        },
        t={
            "paper_range": settings["paper_range"],
            "fit_t": [FIT["t_over_alpha"], *FIT["other_t_over_alpha"]],
        },
        grid_points=BOX["grid_points"],
        approximated=members("monotonic", [settings["approximations"]["gradient"]])["sources"],
        approximated_t=min(settings["approximations"]["t_over_alpha"]),
    script:
        "../scripts/readings.py"


rule winner_map:
    """The monotonic winner over T/alpha and detuning."""
    output:
        map="results/data/winner_map.csv",
    resources:
        runtime=60,
    params:
        profiles=members("monotonic"),
        grid=grid("sweep", settings["winner_map"]["points"]),
        map=settings["winner_map"],
    script:
        "../scripts/winner_map.py"


rule approximations:
    """WKB and Airy beside the true mode."""
    output:
        samples="results/data/approximations.csv",
    params:
        profiles=members("monotonic", [settings["approximations"]["gradient"]]),
        detuning=DETUNING,
        t=settings["approximations"]["t_over_alpha"],
    script:
        "../scripts/approximations.py"


rule convergence:
    """The error of each solver against its resolution."""
    output:
        errors="results/data/convergence.csv",
    params:
        profiles=members("symmetric"),
        t=settings["convergence"]["t_over_alpha"],
    script:
        "../scripts/convergence.py"
