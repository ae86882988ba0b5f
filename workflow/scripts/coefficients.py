from gradedmeta._replication.studies.coefficients import band_tables
from gradedmeta._workflow.job import running

with running(globals()) as job:
    job.write(**band_tables(**job.params.two_phase))
