"""Result tables as DataFrames. Apart from `results`, since pandas is slow to import."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from gradedmeta._files.results import TEXT_COLUMNS, Rows, TableLike, as_rows


def read_frames(source: str | Path | Sequence[str | Path]) -> pd.DataFrame:
    """One table, or several stacked."""
    if not isinstance(source, str | Path):
        return pd.concat(map(read_frames, source), ignore_index=True)
    if not (content := Path(source).read_bytes()).strip():  # with no rows it has no header either
        return pd.DataFrame()
    as_text = dict.fromkeys(TEXT_COLUMNS, str)
    table = pd.read_csv(source, dtype=as_text, keep_default_na=False, na_values=[""])
    for column in table.columns if b"'" in content else ():  # most files have no guard to remove
        if pd.api.types.is_string_dtype(table[column]):
            table[column] = table[column].str.removeprefix("'")
    return table


def frame_rows(table: pd.DataFrame) -> Rows:
    """Its rows, with None for an empty entry."""
    records = table.to_dict("records")
    return [{str(k): None if pd.isna(v) else v for k, v in row.items()} for row in records]


def to_frame(table: TableLike) -> pd.DataFrame:
    return pd.DataFrame(as_rows(table))
