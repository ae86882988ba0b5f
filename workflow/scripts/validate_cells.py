from gradedmeta._base.gate import Check, gate
from gradedmeta._workflow.job import running

with running(globals()) as job:
    job.write(checks=gate([Check(**row) for row in job.rows("checks")]))
