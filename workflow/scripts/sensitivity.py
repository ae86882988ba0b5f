from gradedmeta._base.terms import CONVENTIONS
from gradedmeta._gradients.sources import profiles_of
from gradedmeta._replication.studies.slopes import sensitivity
from gradedmeta._workflow.job import running

with running(globals()) as job:
    given = job.params
    profiles = {convention: profiles_of(given.sources, convention) for convention in CONVENTIONS}
    job.write(table=sensitivity(profiles, detuning=given.detuning, **given.fit, **given.boxes))
