import numpy as np

from gradedmeta._gradients.sources import profiles_of
from gradedmeta._replication.studies.modes import periodic_mode
from gradedmeta._workflow.job import running

with running(globals()) as job:
    (profile,) = profiles_of(**job.params.profiles)
    job.write(
        sweep=[periodic_mode(profile, t, **job.params.box) for t in np.geomspace(**job.params.grid)]
    )
