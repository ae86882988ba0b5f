# Two dimensions: the lattice of cylinders, gratings and combs.

CYLINDERS = settings["cylinders"]
LATTICE = {key: CYLINDERS[key] for key in ("radius", "narrowest", "widest")}
CELLS = by_slug(settings["cells_2d"])


rule cylinder_gap:
    """The first gap against the separation."""
    output:
        gaps="results/data/cylinder_gap.csv",
    params:
        lattice=LATTICE,
        step=CYLINDERS["step"],
    script:
        "../scripts/cylinder_gap.py"


rule cylinder_arrays:
    """The two graded arrays, and where one frequency can travel in them."""
    output:
        arrays="results/data/cylinder_arrays.csv",
    params:
        lattice=LATTICE,
        frequency=CYLINDERS["frequency"],
    script:
        "../scripts/cylinder_arrays.py"


rule cell_problem:
    """One grating or comb by finite elements: its cell, and the mode that a graded array traps."""
    output:
        summary="results/data/cells/{cell}/summary.csv",
        field="results/data/cells/{cell}/field.csv",
        outline="results/data/cells/{cell}/outline.csv",
        band="results/data/cells/{cell}/band.csv",
        checks="results/data/cells/{cell}/checks.csv",
        trapped="results/data/cells/{cell}/trapped.csv",
        trapped_field="results/data/cells/{cell}/trapped_field.csv",
    wildcard_constraints:
        cell=one_of(CELLS),
    resources:
        mem_mb=4000,
    params:
        cell=lambda wildcards: CELLS[wildcards.cell],
        epsilons=settings["full_wave_2d"]["epsilons"],
    script:
        "../scripts/cell_problem.py"


rule geometries:
    """Outlines of the four graded arrays."""
    output:
        outlines="results/data/geometries.csv",
    params:
        geometries=settings["geometries"],
        convention=CONVENTION,
    script:
        "../scripts/geometries.py"
