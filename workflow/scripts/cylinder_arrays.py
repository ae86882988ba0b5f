from gradedmeta._replication.studies.planar.cylinders import array_table
from gradedmeta._workflow.job import running

with running(globals()) as job:
    job.write(arrays=array_table(**job.params.lattice, frequency=job.params.frequency))
