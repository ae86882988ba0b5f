from gradedmeta._replication.studies.bimorphs import bimorph_rows
from gradedmeta._workflow.job import running

with running(globals()) as job:
    job.write(table=bimorph_rows())
