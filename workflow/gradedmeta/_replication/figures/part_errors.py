"""The gradients' measures when every part has an error."""

from string import ascii_lowercase

import pandas as pd
from matplotlib.artist import Artist
from matplotlib.figure import Figure

from gradedmeta._plots import device_panels, style
from gradedmeta._replication.figures.labels import label_of


def draw(names: list[str], **tables: pd.DataFrame) -> Figure:
    """Takes `builds0` and `ranking0` for the first name, and so on."""
    columns = min(len(names), 2)
    rows, most = (
        -(-len(names) // columns),
        max(len(tables[f"ranking{k}"]) for k in range(len(names))),
    )
    figure = style.new_figure(0.2 + rows * (0.55 + 0.17 * most))
    keys: dict[object, Artist] = {}
    for k, name in enumerate(names):
        axes, samples = figure.add_subplot(rows, columns, k + 1), tables[f"builds{k}"]
        device_panels.samples(axes, samples)
        keys |= {line.get_label(): line for line in axes.lines}
        axes.legend(handles=[]).remove()
        shares = tables[f"ranking{k}"]["win_share"]
        wins = axes.secondary_yaxis("right")
        wins.set_yticks(range(len(shares)), [f"{100 * share:.0f}" for share in shares])
        wins.set_ylabel("wins (%)")
        error = samples["error_text"].iloc[0]
        style.title(axes, ascii_lowercase[k], f"{label_of(name)}, errors of {error}")
    figure.legend(handles=list(keys.values()), loc="outside lower center", ncols=2, borderpad=0.1)
    return figure
