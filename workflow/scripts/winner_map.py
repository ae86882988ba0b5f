import numpy as np

from gradedmeta._gradients.sources import profiles_of
from gradedmeta._replication.studies.winners import winner_map
from gradedmeta._workflow.job import running

with running(globals()) as job:
    profiles, t = profiles_of(**job.params.profiles), np.geomspace(**job.params.grid)
    limit, count = job.params.map["detuning_limit"], job.params.map["detunings"]
    job.write(map=winner_map(profiles, t, limit, count))
