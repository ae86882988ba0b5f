"""A hash of the code behind a job. Snakemake does not follow imports, so rules carry this."""

import ast
import hashlib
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
    versions = [installed_version(DEPENDENCIES[name]) for name in sorted(packages)]
    return hashlib.sha256(" ".join([*sorted(seen.values()), *versions]).encode()).hexdigest()[:16]


@cache
def _inspect(file: Path) -> tuple[str, list[Path], set[str]]:
    """A file's hash, the library's modules that it imports, and the packages."""
    source = file.read_bytes()
    names: list[str] = []
    pending = ast.parse(source, file).body if file.suffix == ".py" else []
    while pending:
        match node := pending.pop():
            case ast.Import():
                names += [alias.name for alias in node.names]
            case ast.ImportFrom(module=str(module)):
                names += [module, *(f"{module}.{alias.name}" for alias in node.names)]
            case _:  # only statements can hold imports, and skipping the rest is much faster
                pending += [*getattr(node, "body", ()), *getattr(node, "orelse", ())]
    parts = [name.split(".") for name in names]
    ours = [PACKAGE.joinpath(*path) for top, *path in parts if top == "gradedmeta" and path]
    candidates = [each for path in ours for each in (path.with_suffix(".py"), path / "__init__.py")]
    return (
        hashlib.sha256(source).hexdigest(),
        [path for path in candidates if path.is_file()],
        {top for top, *_ in parts} & set(DEPENDENCIES),
    )
