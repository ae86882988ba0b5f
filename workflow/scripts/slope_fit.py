from gradedmeta._gradients.sources import profiles_of
from gradedmeta._replication.studies.slopes import slope_study
from gradedmeta._workflow.job import running

with running(globals()) as job:
    fit, profiles = job.params.fit, profiles_of(**job.params.profiles)
    t = [fit["t_over_alpha"], *fit["other_t_over_alpha"]]
    points, fits = slope_study(profiles, t, fit["gradients"], job.params.detuning, **job.params.box)
    job.write(points=points, table=fits)
