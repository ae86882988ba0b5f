from gradedmeta._files.frames import frame_rows, read_frames
from gradedmeta._replication.agreement import ranking_table
from gradedmeta._workflow.job import running

with running(globals()) as job:
    measures, starts = (read_frames(job.input[name]) for name in ("measures", "starts"))
    job.write(table=frame_rows(ranking_table(measures, starts)))
