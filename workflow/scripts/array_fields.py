from gradedmeta._replication.studies.carry_over.arrays import array_fields
from gradedmeta._workflow.job import running

with running(globals()) as job:
    job.write(**array_fields(job.rows("arrays")))
