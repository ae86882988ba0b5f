"""What every run of Snakemake loads, for the server in `builds` that such runs are forked from.

Nothing of ours is imported, since each run takes the library from its own project.
"""

import gc
from importlib import import_module

from snakemake.cli import get_argument_parser

for name in ("nbformat", "smart_open", "typer", "pandas", "pydantic.main", "scipy.interpolate"):
    import_module(name)
get_argument_parser()  # which finds and loads the plugins
gc.freeze()
