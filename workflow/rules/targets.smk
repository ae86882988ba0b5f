# The manifest, and the targets that stand for groups of files.

from gradedmeta._workflow.manifest import versions

MADE_BY = {path: each.name for each in workflow.rules for path in outputs(each)}


rule manifest:
    """The record of the build."""
    input:
        list(MADE_BY),
    output:
        manifest="results/manifest.json",
    params:
        settings=settings,
        versions=versions(),
        rules=MADE_BY,
    script:
        "../scripts/manifest.py"


for folder in ("data", "tables", "figures", "validation"):

    rule:
        name:
            folder
        input:
            [path for path in MADE_BY if Path(path).parts[1] == folder],
