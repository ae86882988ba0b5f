"""Where the workflow's own files are: in a checkout, or bundled in an installed package."""

import os
from pathlib import Path

PACKAGE = Path(__file__).parents[1]
_BUNDLE = PACKAGE / "_bundle"
ROOT = _BUNDLE if (_BUNDLE / "Snakefile").exists() else PACKAGE.parents[1]
PROFILES = ROOT / "workflow" / "profiles"
STATE = Path(".snakemake")  # in the folder of a build


def located(typed: str | Path, folder: Path = Path()) -> Path:
    """The file that a user means by a path, which starts from `folder` if it is relative.

    `examples/NAME` is our own example of that name, unless the user has such a file.
    """
    path = folder / Path(typed).expanduser()
    is_example = Path(typed).parts[:1] == ("examples",) and not os.path.lexists(path)
    return ROOT / typed if is_example and os.path.isfile(ROOT / typed) else path  # noqa: PTH113
