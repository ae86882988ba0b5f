from gradedmeta._gradients.sources import profiles_of
from gradedmeta._replication.studies.carry_over.winners import winner_rows
from gradedmeta._workflow.job import running

with running(globals()) as job:
    given, profiles = job.params, profiles_of(**job.params.profiles)
    job.write(winners=winner_rows(given.device, profiles, job.rows("measures"), given.trials))
