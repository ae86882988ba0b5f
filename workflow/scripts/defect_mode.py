from gradedmeta._replication.studies.coefficients import defect_tables
from gradedmeta._workflow.job import running

with running(globals()) as job:
    _, samples = defect_tables(job.params.contrast, **job.params.defect)
    job.write(mode=samples)
