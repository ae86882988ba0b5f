from gradedmeta._files.results import read_rows
from gradedmeta._workflow.job import running

with running(globals()) as job:
    starts = [
        {"name": name, "measure": "loc", "start": row["start"]}
        | {"value": row["loc"], "ending": row["ending"]}
        for name, path in zip(job.params.names, job.input["parts"], strict=True)
        for row in read_rows(path)
    ]
    job.write(starts=starts)
