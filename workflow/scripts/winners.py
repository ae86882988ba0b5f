from gradedmeta._gradients.sources import profiles_of
from gradedmeta._replication.studies.winners import with_winners
from gradedmeta._workflow.job import running

with running(globals()) as job:
    profiles = profiles_of(**job.params.profiles)
    job.write(table=with_winners(job.rows("rows"), profiles, job.params.detuning))
