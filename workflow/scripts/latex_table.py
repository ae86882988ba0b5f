from gradedmeta._replication.report.latex import latex_table
from gradedmeta._workflow.job import running

with running(globals()) as job:
    job.write(tex=latex_table(job.params.table, job.rows("table")))
