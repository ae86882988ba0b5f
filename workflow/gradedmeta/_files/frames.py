"""Result tables as DataFrames. Apart from `results`, since pandas is slow to import."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from gradedmeta._files.results import TEXT_COLUMNS, Rows, TableLike, as_rows


def read_frames(paths: str | Path | Sequence[str | Path]) -> pd.DataFrame:
    """One table, or several stacked."""
    if isinstance(paths, str | Path):
        return _read_frame(paths)
    return pd.concat(map(_read_frame, paths), ignore_index=True)


def _read_frame(path: str | Path) -> pd.DataFrame:
    if not Path(path).read_bytes().strip():  # a table with no rows has no header either
        return pd.DataFrame()
    table = pd.read_csv(
        path,
        dtype=dict.fromkeys(TEXT_COLUMNS, str),
        keep_default_na=False,
        na_values=[""],
    )
    for column in table.columns:
        if pd.api.types.is_string_dtype(table[column]):
            table[column] = table[column].str.removeprefix("'")
    return table


def frame_rows(table: pd.DataFrame) -> Rows:
    """Its rows, with None for an empty entry."""
    records = table.to_dict("records")
    return [{str(k): None if pd.isna(v) else v for k, v in row.items()} for row in records]


def to_frame(table: TableLike) -> pd.DataFrame:
    return pd.DataFrame(as_rows(table))
