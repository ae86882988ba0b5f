from gradedmeta._files.frames import read_frames
from gradedmeta._replication.claims.verdicts import judge
from gradedmeta._workflow.job import running

with running(globals()) as job:
    results = {name: read_frames(path) for name, path in job.input.items() if name != "gates"}
    job.write(**judge(results, job.params.range, job.params.known))
