import numpy as np

from gradedmeta._gradients.sources import profiles_of
from gradedmeta._replication.studies.winners import metric_rows
from gradedmeta._workflow.job import running

with running(globals()) as job:
    profiles, t = profiles_of(**job.params.profiles), np.geomspace(**job.params.grid)
    job.write(metrics=metric_rows(profiles, t, job.params.detuning))
