from gradedmeta._replication.studies.readings import Guesses, reading_approximations, reading_modes
from gradedmeta._workflow.job import running

with running(globals()) as job:
    given = job.params
    ours = Guesses(**given.ours)
    job.write(
        modes=reading_modes(given.sources, ours, **given.t, grid_points=given.grid_points),
        samples=reading_approximations(given.approximated, ours, given.approximated_t),
    )
