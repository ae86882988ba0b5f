from gradedmeta._kinds.crystal.geometry import shape_from
from gradedmeta._replication.studies.planar.cells import cell_tables
from gradedmeta._workflow.job import running

with running(globals()) as job:
    cell = job.params.cell
    job.write(**cell_tables(cell["name"], shape_from(cell), job.params.epsilons))
