from gradedmeta._workflow.job import running
from gradedmeta._workflow.manifest import manifest

with running(globals()) as job:
    job.write(manifest=manifest(job.params.settings, job.params.versions, job.params.rules))
