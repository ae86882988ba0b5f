from gradedmeta._replication.studies.devices import device_tables
from gradedmeta._workflow.job import running

with running(globals()) as job:
    job.write(**device_tables(job.params.device, job.params.profiles))
