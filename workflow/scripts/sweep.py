from gradedmeta._envelope.sweeps import log_grid, solve_sweep
from gradedmeta._gradients.sources import profiles_of
from gradedmeta._workflow.job import running

with running(globals()) as job:
    (profile,) = profiles_of(**job.params.profiles)
    sweep = solve_sweep(profile, log_grid(**job.params.grid), job.params.detuning)
    job.write(sweep=sweep.columns())
