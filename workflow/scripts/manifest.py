from gradedmeta._workflow.job import running
from gradedmeta._workflow.manifest import manifest

with running(globals()) as job:
    params = job.params
    job.write(manifest=manifest(params.settings, params.versions, params.rules, job.checksums))
