from gradedmeta._base.gate import gate
from gradedmeta._replication.studies.exact import fourier_checks
from gradedmeta._workflow.job import running

with running(globals()) as job:
    job.write(checks=gate(fourier_checks(job.params.tolerance)))
