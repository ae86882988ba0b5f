from gradedmeta._base.gate import gate
from gradedmeta._replication.studies.coefficients import three_way_checks
from gradedmeta._workflow.job import running

with running(globals()) as job:
    job.write(checks=gate(three_way_checks(**job.params.two_phase, tolerance=job.params.tolerance)))
