import json
from importlib import import_module

from gradedmeta._files.frames import read_frames
from gradedmeta._plots.style import render, styled
from gradedmeta._workflow.job import running

with running(globals()) as job:
    tables = {name: read_frames(paths) for name, paths in job.input.items() if name != "gates"}
    module, function = job.params.drawing
    draw = getattr(import_module(f"gradedmeta.{module}"), function)
    with styled():
        figure = draw(**tables, **json.loads(job.params.options))
    pdf, png = render(figure, ["pdf", "png"], job.params.dpi)
    job.write(pdf=pdf, png=png)
