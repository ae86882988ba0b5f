from gradedmeta._gradients.sources import profiles_of
from gradedmeta._replication.studies.carry_over.trust_map import trust_map
from gradedmeta._workflow.job import running

with running(globals()) as job:
    job.write(cases=trust_map(job.params.entry, profiles_of(**job.params.profiles)))
