from gradedmeta._replication.gate import gate
from gradedmeta._replication.studies.carry_over.crystal_checks import crystal_checks
from gradedmeta._workflow.job import running

with running(globals()) as job:
    job.write(checks=gate(crystal_checks(job.params.tolerance)))
