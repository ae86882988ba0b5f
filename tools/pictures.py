"""Redraws the pictures in docs/, from the commands that its pages print and from the build.

A page that shows NAME.png and has a command with `--plot NAME.png` gets that command's plot.
Give names, as in `python tools/pictures.py duct crystal`, to redraw only those.
"""

import re
import shlex
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image

ROOT = Path(__file__).resolve().parents[1]
DOCS = ROOT / "docs"
FROM_THE_BUILD = {"symmetric": "fig5_symmetric", "rainbows": "rainbows"}
WIDTH = 1200  # in pixels


def commands() -> Iterator[tuple[str, list[str]]]:
    """The name of each picture that a page draws, and the words of its command."""
    for page in sorted(DOCS.glob("*.md")):
        text = page.read_text(encoding="utf-8").replace("\\\n", " ")
        for line, name in re.findall(r"(?m)^(gradedmeta .*--plot (\w+)\.png.*)", text):
            if f"]({name}.png)" in text:
                yield name, shlex.split(line, comments=True)


def shrink(source: Path, name: str) -> None:
    """Save a copy in docs/ that is as wide as a page, with a palette of 256 colours."""
    with Image.open(source) as full:
        picture = full.convert("RGB")
    picture.thumbnail((WIDTH, picture.height), Image.Resampling.LANCZOS)
    # The default method gives most of its colours to the rainbow, and loses those of thin lines.
    picture = picture.quantize(method=Image.Quantize.MAXCOVERAGE, kmeans=2)
    picture.save(DOCS / f"{name}.png", optimize=True)


def main(names: list[str]) -> None:
    drawn = dict(commands())
    known = [*FROM_THE_BUILD, *drawn]
    if unknown := [name for name in names if name not in known]:
        sys.exit(f"Error: there is no picture {unknown[0]}. Choose from {', '.join(known)}.")
    for name in names or known:
        print(f"docs/{name}.png", flush=True)
        if name in FROM_THE_BUILD:
            shrink(ROOT / f"results/figures/{FROM_THE_BUILD[name]}.png", name)
            continue
        with TemporaryDirectory() as folder:
            subprocess.run([sys.executable, "-m", *drawn[name]], cwd=folder, check=True)
            shrink(Path(folder, f"{name}.png"), name)


if __name__ == "__main__":
    main(sys.argv[1:])
