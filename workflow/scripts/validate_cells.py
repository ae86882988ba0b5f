from gradedmeta._replication.gate import gate
from gradedmeta._workflow.job import running

with running(globals()) as job:
    job.write(checks=gate(job.rows("checks")))
