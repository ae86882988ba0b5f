import numpy as np

from gradedmeta._gradients.sources import profiles_of
from gradedmeta._replication.studies.winners import bound_rows, share_rows
from gradedmeta._workflow.job import running

with running(globals()) as job:
    profiles, t = profiles_of(**job.params.profiles), np.geomspace(**job.params.grid)
    shares = [row for profile in profiles for row in share_rows(profile, t, job.params.detuning)]
    job.write(shares=shares, bounds=bound_rows())
