"""Any text as LaTeX source that prints it, needs no package and cannot stop pdflatex."""

import re
import unicodedata

# Prints #1 if the document's font encoding has its characters, as is always so in XeLaTeX and
# LuaLaTeX, or else if T1 has them. Otherwise it prints #2.
_GUARD = r"""\protected\def\gmtry#1#2{\begingroup\gdef\gmnext{#1}%
  \def\TextSymbolUnavailable##1{\gdef\gmnext{#2}}%
  \expandafter\let\csname UTFviii@undefined@err\endcsname\TextSymbolUnavailable
  \setbox0\hbox{#1}\endgroup\gmnext}%
\protected\def\gmtext#1#2{\gmtry{#1}{\gmtry{{\fontencoding{T1}\selectfont#1}}{#2}}}%
\protected\def\gmcyrillic#1{\mbox{\font\gmfont=wncyr10 at\fontdimen6\font\gmfont\char#1}}%
"""

_GREEK = (
    "α alpha β beta γ gamma δ delta ε epsilon ζ zeta η eta θ theta ι iota κ kappa λ lambda μ mu "
    "µ mu ν nu ξ xi π pi ρ rho σ sigma ς varsigma τ tau υ upsilon φ varphi χ chi ψ psi ω omega "
    "ϵ epsilon ϑ vartheta ϕ phi ϖ varpi ϱ varrho Γ Gamma Δ Delta Θ Theta Λ Lambda Ξ Xi Π Pi "
    "Σ Sigma Υ Upsilon Φ Phi Ψ Psi Ω Omega "
)
_SIGNS = (
    "× times ≤ le ≥ ge ≠ ne ∝ propto ∞ infty ± pm ≈ approx √ surd § mathsection ∂ partial "
    "∇ nabla → rightarrow"
)
_WORDS = (_GREEK + _SIGNS).split()
_MATH = (
    {symbol: f"\\{name}" for symbol, name in zip(_WORDS[::2], _WORDS[1::2], strict=True)}
    | {
        greek: rf"\mathrm{{{latin}}}"
        for greek, latin in zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧ", "ABEZHIKMNOPTX", strict=True)
    }
    | {"ο": "o", "<": "<", ">": ">", "|": "|", "−": "-", "″": "''", "′": "'"}
)
_ACCENTS = {"\u0300": "grave", "\u0301": "acute", "\u0308": "ddot", "\u0342": "tilde"}
_ESCAPES = (
    {symbol: rf"\ensuremath{{{math}}}" for symbol, math in _MATH.items()}
    | {symbol: f"\\{symbol}" for symbol in "&%$#_{}"}
    # Braces keep a leading [ or * from being read as part of the row's \\ before it.
    | {symbol: f"{{{symbol}}}" for symbol in "[]*"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {"`": r"\textasciigrave{}", '"': r"\texttt{\char34}", "'": r"\textquotesingle{}"}
    | {"\u00a0": "~", "–": r"\textendash{}", "\n": " ", "\t": " "}
)
# Where the AMS fonts, a required part of LaTeX, keep each Cyrillic letter.
_CAPITALS = (
    dict(zip("ЊЉЏЭІЄЂЋ", range(8), strict=True))
    | dict(zip("ЮЖЙЁѴѲЅЯ", range(16, 24), strict=True))
    | dict(zip("АБЦДЕФГХИЈКЛМНОПЧРСТУВЩШЫЗЬЪ", b"ABCDEFGHIJKLMNOPQRSTUVWXYZ^_", strict=True))
)
_CYRILLIC = _CAPITALS | {
    letter.lower(): slot + (8 if slot < 32 else 32) for letter, slot in _CAPITALS.items()
}
_LATIN = "À-ÏÑ-ÖØ-Ýß-ïñ-öø-ýÿ"  # what every font encoding can set
_RAISED, _LOWERED = "⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "₋₀₁₂₃₄₅₆₇₈₉"
_DIGITS = str.maketrans(_RAISED + _LOWERED, "-0123456789" * 2)
_PIECES = re.compile(
    rf"(?P<raised>[{_RAISED}]+)|(?P<lowered>[{_LOWERED}]+)"
    r"|(?P<apostrophe>(?<=[A-Za-z])'(?=[A-Za-z]))|(?P<ligature>(?<=[-–])-|(?<=,),)"
    rf"|(?P<foreign>[^\x00-\xa0{_LATIN}{re.escape(''.join(_ESCAPES))}{_RAISED}{_LOWERED}]+)|(?s:.)"
)

# The widths of Computer Modern's characters in ems, rounded up.
_WIDTHS = {
    symbol: width
    for width, symbols in {
        0.28: "il.,:;!'[]|′",
        0.31: "fj",
        0.34: " \u00a0-",
        0.4: "rst()I",
        0.45: "cez" + _RAISED[1:] + _LOWERED[1:],
        0.5: "0123456789ago/*–",
        0.56: "bdhkpquvxynJS",
        0.84: "m%#Δϖ",
        1.03: "MWΜ",
    }.items()
    for symbol in symbols
}
_OTHER_WIDTH, _CODE_WIDTH = 0.79, 0.75  # the second is for each character of a code point


def escape(text: str) -> str:
    """Text that LaTeX prints as it stands. The file that holds it must pass through `guarded`."""
    return _PIECES.sub(_escape_piece, unicodedata.normalize("NFC", text))


def guarded(source: str) -> str:
    """The source, after the macros that `escape` has used in it, if any."""
    return _GUARD + source if r"\gmtext" in source else source


def width(text: str) -> float:
    """In ems, the most room that the text takes in pdflatex."""
    return sum(map(_width, unicodedata.normalize("NFC", text)))


def _escape_piece(piece: re.Match[str]) -> str:
    text = piece[0]
    match piece.lastgroup:
        case "raised" | "lowered":
            sign = "^" if piece["raised"] else "_"
            return rf"\ensuremath{{{{}}{sign}{{{text.translate(_DIGITS)}}}}}"
        case "apostrophe":
            return text
        case "ligature":
            return r"\kern0pt" + text
        case "foreign":
            # Whole where possible, since some scripts join their letters.
            singly = "".join(rf"\gmtext{{{each}}}{{{_stand_in(each)}}}" for each in text)
            return singly if len(text) == 1 else rf"\gmtext{{{text}}}{{{singly}}}"
    return _ESCAPES.get(text) or (text if text.isprintable() else _stand_in(text))


def _stand_in(symbol: str) -> str:
    """What pdflatex prints for a character that the document has no font for."""
    if symbol in _CYRILLIC:
        return rf"\gmcyrillic{{{_CYRILLIC[symbol]}}}"
    letter, *marks = list(unicodedata.normalize("NFD", symbol))
    if letter in _MATH and all(mark in _ACCENTS for mark in marks):
        accents = "".join(f"\\{_ACCENTS[mark]}{{" for mark in reversed(marks))
        return rf"\ensuremath{{{accents}{_MATH[letter]}{'}' * len(marks)}}}"
    return rf"\mbox{{[U+{ord(symbol):04X}]}}"


def _width(symbol: str) -> float:
    if symbol in _WIDTHS:
        return _WIDTHS[symbol]
    if " " <= symbol <= "~" or symbol in _ESCAPES or symbol in _RAISED + _LOWERED:
        return 1.0 if symbol in "∞→√" else _OTHER_WIDTH
    if symbol in _CYRILLIC or "\xa0" < symbol <= "\xff":
        return 0.95 if symbol.islower() else 1.25
    return _CODE_WIDTH * len(f"U+{ord(symbol):04X}") + 2 * _WIDTHS["["]
