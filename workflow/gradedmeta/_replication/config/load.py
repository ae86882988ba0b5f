"""The default config with a user's overrides laid over it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from gradedmeta._files.schemas.checking import checked, folded
from gradedmeta._files.yaml_file import read_yaml
from gradedmeta._replication.config.schema import Settings


@dataclass(frozen=True)
class Config:
    settings: Settings
    defaults: Path
    files: dict[str, Path]  # by top-level key, the last file that set it

    def folder(self, key: str) -> Path:
        """What relative paths under a key are relative to."""
        return self.files[key].absolute().parent


def load(files: Sequence[Path], overrides: Mapping[str, Any] | None = None) -> Config:
    """Each file overrides those before it, key by key. A list is replaced whole."""
    layers = [(path, read_yaml(path)) for path in files]
    if overrides:
        layers.append((Path("--config"), dict(overrides)))
    merged: dict[str, Any] = {}
    origins: dict[str, Path] = {}
    for path, data in layers:
        # Checking after each layer lays a fault at the door of the file that brought it.
        settings = checked(Settings, _merge(merged, data), str(path))
        merged = settings.model_dump()
        origins |= {folded(str(key)): path for key in data}
    return Config(settings, files[0], origins)


def _merge(base: dict[str, Any], over: Mapping[str, Any]) -> dict[str, Any]:
    overridden = {folded(str(key)) for key in over}
    merged = {key: value for key, value in base.items() if key not in overridden}
    for key, value in over.items():
        below = base.get(folded(str(key)))
        is_section = isinstance(below, dict) and isinstance(value, Mapping | None)
        merged[key] = _merge(below, value or {}) if is_section else value  # type: ignore[arg-type]
    return merged
