# loc against T/alpha: a job for each view and gradient, then a file for each view.

MEMBERS = {view: by_slug(members(family)["sources"]) for view, family in VIEWS.items()}


for family in FAMILIES:

    rule:
        """One gradient on the unbounded line."""
        name:
            f"sweep_{family}"
        output:
            sweep=f"results/data/sweeps/{family}/{{gradient}}.csv",
        wildcard_constraints:
            gradient=one_of(MEMBERS[family]),
        params:
            profiles=lambda wildcards, family=family: members(
                family, [MEMBERS[family][wildcards.gradient]]
            ),
            detuning=detuning_of(family),
            grid=grid("sweep"),
        script:
            "../scripts/sweep.py"


rule sweep_periodic:
    """One gradient in the periodic box."""
    output:
        sweep="results/data/sweeps/periodic/{gradient}.csv",
    wildcard_constraints:
        gradient=one_of(MEMBERS["periodic"]),
    resources:
        runtime=60,
    params:
        profiles=lambda wildcards: members("monotonic", [MEMBERS["periodic"][wildcards.gradient]]),
        grid=grid("periodic"),
        box=BOX,
    script:
        "../scripts/sweep_periodic.py"


rule gather:
    """All the gradients of one view."""
    input:
        parts=lambda wildcards: outputs(workflow.get_rule(f"sweep_{wildcards.view}")),
    output:
        whole="results/data/{view}.csv",
    wildcard_constraints:
        view=one_of(VIEWS),
    script:
        "../scripts/gather.py"


rule modes:
    """Modes to draw, with their half-maximum points."""
    output:
        samples="results/data/modes/{view}.csv",
        widths="results/data/modes/{view}_widths.csv",
    wildcard_constraints:
        view=one_of(FAMILIES),
    params:
        profiles=lambda wildcards: members(wildcards.view),
        detuning=lambda wildcards: detuning_of(wildcards.view),
        t=settings["modes"]["t_over_alpha"],
    script:
        "../scripts/modes.py"


rule modes_periodic:
    """The same in the periodic box."""
    output:
        samples="results/data/modes/periodic.csv",
        widths="results/data/modes/periodic_widths.csv",
    params:
        profiles=members("monotonic"),
        t=settings["modes"]["t_over_alpha"],
        box=BOX,
    script:
        "../scripts/modes_periodic.py"
