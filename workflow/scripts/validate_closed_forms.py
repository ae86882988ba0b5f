from gradedmeta._base.gate import gate
from gradedmeta._replication.studies.exact import (
    closed_form_summary,
    metric_checks,
    printed_forms,
    sweep_checks,
)
from gradedmeta._workflow.job import running

with running(globals()) as job:
    tolerance = job.params.tolerance
    sweeps = sweep_checks(job.rows("symmetric"), job.rows("monotonic"), tolerance)
    checks = gate([*sweeps, *metric_checks(tolerance)])
    job.write(checks=checks, table=closed_form_summary(sweeps), printed=printed_forms())
