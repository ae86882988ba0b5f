from gradedmeta._replication.studies.coefficients import contrast_scan
from gradedmeta._workflow.job import running

with running(globals()) as job:
    job.write(scan=contrast_scan(**job.params.scan))
