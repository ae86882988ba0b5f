"""A hash of the code behind a job. Snakemake does not follow imports, so rules carry this."""

import hashlib
import platform
import re
from functools import cache
from importlib.metadata import version
from pathlib import Path

from gradedmeta._workflow.paths import PACKAGE

# The packages that can change a result, by import name.
DEPENDENCIES = {
    "jinja2": "jinja2",
    "matplotlib": "matplotlib",
    "numpy": "numpy",
    "pandas": "pandas",
    "refractiveindex": "refractiveindex",
    "scipy": "scipy",
    "skfem": "scikit-fem",
    "typst": "typst",
}
# Matplotlib draws with these.
_BEHIND = {"matplotlib": ["contourpy", "fonttools", "kiwisolver", "pillow"]}
# At any depth of a file. Parsing every module would take a tenth of a build with nothing to do.
_IMPORT = re.compile(r"^ *(?:from ([\w.]+) )?import (\([^)]*\)|.*)", re.MULTILINE)
installed_version = cache(version)


def fingerprint(*files: Path) -> str:
    """Changes when one of the files does, or a module or package that they import, at any depth."""
    seen: dict[Path, str] = {}
    packages: set[str] = set()
    pending = list(files)
    while pending:
        if (file := pending.pop()) not in seen:
            seen[file], modules, outside = _inspect(file)
            pending += modules
            packages |= outside
    names = [
        each for top in sorted(packages) for each in (DEPENDENCIES[top], *_BEHIND.get(top, []))
    ]
    versions = [platform.python_version(), *map(installed_version, names)]
    return hashlib.sha256(" ".join([*sorted(seen.values()), *versions]).encode()).hexdigest()[:16]


@cache
def _inspect(file: Path) -> tuple[str, list[Path], set[str]]:
    """A file's hash, the library's modules that it imports, and the packages."""
    source = file.read_bytes()
    names: list[str] = []
    for module, imported in _IMPORT.findall(source.decode() if file.suffix == ".py" else ""):
        found = re.findall(r"[\w.]+", imported)
        names += [module, *(f"{module}.{name}" for name in found)] if module else found
    parts = [name.split(".") for name in names]
    ours = (_files_of(*path) for top, *path in parts if top == "gradedmeta")
    return (
        hashlib.sha256(source).hexdigest(),
        [path for files in ours for path in files],
        {top for top, *_ in parts} & set(DEPENDENCIES),
    )


@cache
def _files_of(*module: str) -> list[Path]:
    path = PACKAGE.joinpath(*module)
    return [each for each in (path.with_suffix(".py"), path / "__init__.py") if each.is_file()]
