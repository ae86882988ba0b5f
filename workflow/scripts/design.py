from gradedmeta._design.best import best_profile
from gradedmeta._design.goal import Goal
from gradedmeta._gradients.sources import profiles_of
from gradedmeta._replication.fits import is_ramp
from gradedmeta._replication.studies.design_check import check_design
from gradedmeta._workflow.job import running

with running(globals()) as job:
    entry = job.params.design
    goal = Goal(entry["family"], entry["t_over_alpha"], entry["max_slope"], *entry["band"])
    found = best_profile(goal, profiles_of(**job.params.profiles))
    checked, field = check_design(entry["name"], goal, found, **job.params.check)
    summary = {"name": entry["name"]} | found.summary._asdict() | checked
    summary["is_ramp"] = is_ramp(found.points.x, found.points.g)
    job.write(profile=found.points, summary=summary, starts=found.starts, field=field)
