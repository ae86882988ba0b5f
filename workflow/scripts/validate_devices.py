from gradedmeta._base.gate import gate
from gradedmeta._replication.studies.carry_over.solver_checks import kind_checks
from gradedmeta._workflow.job import running

with running(globals()) as job:
    job.write(checks=gate(kind_checks(job.params.kind, job.params.tolerance)))
