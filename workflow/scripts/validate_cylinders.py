from gradedmeta._base.gate import gate
from gradedmeta._replication.studies.planar.cylinders import lattice_checks
from gradedmeta._workflow.job import running

with running(globals()) as job:
    lattice = job.params.lattice
    low, high = lattice["narrowest"], lattice["widest"]
    job.write(checks=gate(lattice_checks(lattice["radius"], [low, (low + high) / 2, high])))
