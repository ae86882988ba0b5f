from gradedmeta._gradients.sources import profiles_of
from gradedmeta._replication.studies.law import law_tables
from gradedmeta._workflow.job import running

with running(globals()) as job:
    given = job.params
    job.write(**law_tables(given.entry, given.grid, profiles_of(**given.profiles)))
