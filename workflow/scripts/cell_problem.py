from gradedmeta._cells.planar.geometry import shape_from
from gradedmeta._replication.studies.planar.cells import cell_tables
from gradedmeta._workflow.job import running

with running(globals()) as job:
    tables = cell_tables(job.params.cell["name"], shape_from(job.params.cell))
    job.write(**vars(tables))
