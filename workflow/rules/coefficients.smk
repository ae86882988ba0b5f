# The two-phase cell: its bands and coefficients, and its full-wave defect mode.


rule coefficients:
    """Bands and band edges, with T and alpha."""
    output:
        edges="results/data/edges.csv",
        bands="results/data/bands.csv",
    params:
        two_phase=settings["two_phase"],
    script:
        "../scripts/coefficients.py"


rule contrast_scan:
    """T against the contrast."""
    output:
        scan="results/data/contrast_scan.csv",
    params:
        scan=settings["contrast_scan"],
    script:
        "../scripts/contrast_scan.py"


rule defect_mode:
    """The mode of the graded stack, under its envelope."""
    output:
        mode="results/data/defect_mode.csv",
    params:
        contrast=settings["two_phase"]["contrast"],
        defect=settings["defect"],
    script:
        "../scripts/defect_mode.py"


rule full_wave:
    """The error of homogenisation against epsilon."""
    output:
        table="results/tables/full_wave.csv",
    params:
        contrast=settings["two_phase"]["contrast"],
        cases=settings["full_wave"],
    script:
        "../scripts/full_wave.py"
