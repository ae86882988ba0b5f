from gradedmeta._replication.gate import gate
from gradedmeta._replication.studies.carry_over.solver_checks import SPECIMENS
from gradedmeta._workflow.job import running

with running(globals()) as job:
    specimens, tolerance = SPECIMENS[job.params.kind], job.params.tolerance
    job.write(checks=gate([check for each in specimens for check in each.checks(tolerance)]))
