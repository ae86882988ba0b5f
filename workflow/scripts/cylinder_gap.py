from gradedmeta._replication.studies.planar.cylinders import gap_table, separations_by_step
from gradedmeta._workflow.job import running

with running(globals()) as job:
    lattice = job.params.lattice
    separations = separations_by_step(lattice["narrowest"], lattice["widest"], job.params.step)
    job.write(gaps=gap_table(lattice["radius"], separations))
