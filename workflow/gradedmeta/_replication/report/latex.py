"""Tables and numbers for LaTeX manuscripts. Tables need the booktabs package."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from gradedmeta._replication.report.layouts import LAYOUTS

_GREEK = "α alpha β beta γ gamma δ delta ε epsilon κ kappa λ lambda µ mu μ mu ν nu ξ xi π pi "
_SIGNS = "σ sigma ω omega Δ Delta Ω Omega × times ≤ le ≥ ge ∝ propto ∞ infty ± pm ≈ approx √ surd"
_WORDS = (_GREEK + _SIGNS).split()
_ESCAPES = str.maketrans(
    {
        symbol: rf"\ensuremath{{\{name}}}"
        for symbol, name in zip(_WORDS[::2], _WORDS[1::2], strict=True)
    }
    | {symbol: f"\\{symbol}" for symbol in "&%$#_{}"}
    # Braces keep a leading [ or * from being read as part of the row's \\ before it.
    | {symbol: f"{{{symbol}}}" for symbol in "[]*"}
    | {symbol: rf"\ensuremath{{{symbol}}}" for symbol in "<>|"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {
        "−": r"\ensuremath{-}",
        "″": r"\ensuremath{''}",
        "′": r"\ensuremath{'}",
        "\u00a0": "~",
        "–": "--",
        "§": r"\S{}",
    }
    | {"`": r"\textasciigrave{}", '"': r"\texttt{\char34}", "\n": " "}
)
_SCRIPTS = {"^": "⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "_": "₋₀₁₂₃₄₅₆₇₈₉"}


def escape(text: str) -> str:
    """Text that LaTeX prints as it stands."""
    text = text.translate(_ESCAPES)
    for sign, symbols in _SCRIPTS.items():
        for run in sorted(set(re.findall(f"[{symbols}]+", text)), key=lambda r: (-len(r), r)):
            plain = run.translate(str.maketrans(symbols, "-0123456789"))
            text = text.replace(run, rf"\ensuremath{{{{}}{sign}{{{plain}}}}}")
    return text


def latex_table(name: str, rows: Sequence[Mapping[str, Any]]) -> str:
    layout = LAYOUTS[name]
    kinds = [
        rf"p{{{column.share}\linewidth}}" if column.share else "l" if column.is_text else "r"
        for column in layout.columns
    ]
    header, *body = (
        " & ".join(map(escape, cells)) + r" \\"
        for cells in [[column.header for column in layout.columns], *layout.cells(rows)]
    )
    # The claims fill more than a page, and only longtable can break across pages.
    kind = "longtable" if name == "claims" else "tabular"
    lines = [rf"\begin{{{kind}}}{{{''.join(kinds)}}}", r"\toprule", header, r"\midrule", *body]
    return "\n".join([*lines, r"\bottomrule", rf"\end{{{kind}}}", ""])


def latex_macros(numbers: Mapping[str, str]) -> str:
    r"""A macro for each number: `best_well_loc` becomes \gmBestWellLoc."""
    return "".join(
        rf"\newcommand{{\gm{key.title().replace('_', '')}}}{{{escape(text)}}}" + "\n"
        for key, text in numbers.items()
    )
