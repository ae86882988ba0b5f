# Rebuilds every figure and table of the replication, and typesets the report.

import sys

# In a checkout, the library beside this file is the one that runs.
sys.path.insert(0, str(Path(workflow.basedir, "workflow")))

from gradedmeta._workflow.guard import guard
from gradedmeta._workflow.start import check_targets, start

build = start(workflow)
settings = build.settings


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"
include: "workflow/rules/coefficients.smk"
include: "workflow/rules/planar.smk"
include: "workflow/rules/sweeps.smk"
include: "workflow/rules/validation.smk"
include: "workflow/rules/analysis.smk"
include: "workflow/rules/devices.smk"
include: "workflow/rules/panels.smk"
include: "workflow/rules/design.smk"
include: "workflow/rules/carry_over.smk"
include: "workflow/rules/law.smk"
include: "workflow/rules/figures.smk"
include: "workflow/rules/paper.smk"
include: "workflow/rules/targets.smk"


complete(workflow)
check_targets([*MADE_BY, *rules.manifest.output])
guard(workflow, build)


rule all:
    default_target: True
    input:
        # Each file by name, or Snakemake would not miss one that is deleted.
        DEFAULT,
        rules.manifest.output,
