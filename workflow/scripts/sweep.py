import numpy as np

from gradedmeta._envelope.sweeps import solve_sweep
from gradedmeta._gradients.sources import profiles_of
from gradedmeta._workflow.job import running

with running(globals()) as job:
    (profile,) = profiles_of(**job.params.profiles)
    job.write(sweep=solve_sweep(profile, np.geomspace(**job.params.grid), job.params.detuning))
