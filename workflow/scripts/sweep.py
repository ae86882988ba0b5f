from gradedmeta._envelope.sweeps import log_grid, sweep_table
from gradedmeta._gradients.sources import profiles_of
from gradedmeta._workflow.job import running

with running(globals()) as job:
    (profile,) = profiles_of(**job.params.profiles)
    job.write(sweep=sweep_table(profile, log_grid(**job.params.grid), job.params.detuning))
