from gradedmeta._gradients.sources import profiles_of
from gradedmeta._replication.studies.devices import design_tables
from gradedmeta._workflow.job import running

with running(globals()) as job:
    profiles = profiles_of(**job.params.profiles)
    entry, measure = job.params.problem
    job.write(**design_tables(entry, measure, profiles, job.rows("measures")))
