"""In a checkout, the checkout is what runs, whichever copy of gradedmeta is installed."""

import os
import sys
from pathlib import Path

from gradedmeta._base.paths import PACKAGE

_LAUNCHER = "import sys; sys.path.insert(0, sys.argv.pop(1)); import gradedmeta.__main__"


def prefer_checkout() -> None:
    """Replace this process by the same command from the checkout that it was started in, if any."""
    here = Path.cwd()
    for folder in (here, *here.parents):
        package = folder / "workflow" / "gradedmeta"
        if (folder / "Snakefile").is_file() and (package / "__main__.py").is_file():
            # Code that someone else has left in a folder above, such as /tmp, is not ours to run.
            is_meant = folder == here or package.stat().st_uid == os.getuid()
            if is_meant and not package.samefile(PACKAGE):
                command = [sys.executable, "-P", "-c", _LAUNCHER, str(package.parent)]
                os.execv(sys.executable, [*command, *sys.argv[1:]])
            return
