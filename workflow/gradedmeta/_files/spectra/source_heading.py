"""What a source's heading, its unit and its titles say that the column holds."""

import re
from collections.abc import Collection
from typing import Literal, NamedTuple

from gradedmeta._base.dimensions import SYMBOLS, Powers, Unit, combined, factors_of, read_unit
from gradedmeta._base.errors import InputError
from gradedmeta._base.typography import NUMBER, quoted
from gradedmeta._files.spectra.table import TERMS, SpectrumTable
from gradedmeta._files.tables.headings import FILLER, Glossary, Heading

Form = Literal["power spectrum", "level", "amplitude"]
MOTIONS = "acceleration", "velocity", "displacement", "elevation"
# A flux is the wave's power itself.
_QUANTITIES = {*MOTIONS, "pressure", "force", "photons", "flux"}
_JOINS, _WEIGHTINGS, _LINEAR = {"log-log", "lin-lin"}, {"A", "C", "Z"}, {"power", "rms"}
_IN_DB = re.compile(r"(?i)(?:\bin |[(\[]|: ?|units?\W+)(?:db|decibel)|db\W*ref")
_ONE_LEVEL = re.compile(r"(?i)\d ?db|db[ac]?[)\]][\s:=,;]+-?\d")

# Only a source's shape counts, so a prefix and its letter case do not. Here g is gravity.
_SYMBOLS = {
    prefix + name.lower(): SYMBOLS[name]
    for name in ("m", "s", "Hz", "Pa", "bar", "N", "V", "rad")
    for prefix in ("n", "u", "m", "c", "k", "g", "t", "")
} | {name: SYMBOLS[name] for name in ("in", "ft", "psi", "lbf")}
_SYMBOLS |= dict.fromkeys(["g", "gs", "gn", "mg", "ug", "gal"], Unit(1, (1, 0, -2, 0, 0)))
_SYMBOLS |= dict.fromkeys(["mil", "mils", "uin"], SYMBOLS["in"])
_SYMBOLS |= {"ips": Unit(1, (1, 0, -1, 0, 0))}
# The watt stands for a dimension of its own, or W/m/Hz would be a force.
_SYMBOLS |= dict.fromkeys(["w", "pw", "nw", "uw", "mw", "kw"], Unit(1, (0, 0, 0, 1, 0)))
_AMPLITUDES = {"m/s2": "acceleration", "m/s": "velocity", "m": "displacement", "Pa": "pressure"}
_AMPLITUDES |= {"N": "force", "V": "voltage"}


def _unit_meanings() -> dict[Powers, set[str]]:
    """By a unit's dimensions: its quantity, its form, and whether it is for each hertz."""
    units = dict.fromkeys(["W", "W/m", "W/m2"], "flux power")
    units |= {f"{name}/Hz": "flux power density" for name in list(units)}
    for name, quantity in _AMPLITUDES.items():
        units |= {name: f"{quantity} rms", f"{name}/√Hz": f"{quantity} rms density"}
        units |= {f"({name})2": f"{quantity} power", f"({name})2/Hz": f"{quantity} power density"}
    return {_dimensions(name): {*says.split()} for name, says in units.items()}


def _dimensions(unit: str) -> Powers:
    """Without the radian, so that m² s/rad is as m²/Hz. A script may write g²/Hz as g2_hz."""
    unit = re.sub(r"(?:_per)?_|(?<=[\d)]) (?=hz$)", "/", unit.lower())
    found = combined(factors_of(unit), _SYMBOLS)
    return found.powers[:4] if found else ()


_UNIT_MEANINGS = _unit_meanings()


def _said_by_unit(unit: str) -> set[str]:
    """Nothing, if it is no unit of a spectrum."""
    return _UNIT_MEANINGS.get(_dimensions(unit), set())


# What may follow the weighting's letter in a level's symbol, as in LAeq, LZFmax and LA90.
_OVER_TIME = r"(?:_eq|e|[fsi]?(?:max|min|peak|\d\d?)?)"
_LEVEL = r"(?:spl|l_?[pw]|leq|level|pegel)"
GLOSSARY = Glossary(
    TERMS
    | {
        "flux power": r"power intensit\w* source weight flux irradiance \w*leistung puissance "
        "potencia",
        "power": r"energy power_spectrum mean_square squared? s e",
        "power auto": r"auto_power auto_spectrum autoleistung\w*",  # which may be given as its root
        "power density": r"psd dsp power_spectral_density auto_spectral_density 功率谱密度 "
        r"[gsp]_(?:xx|yy|zz|pp)(?:_den)?",
        "density": r"densi(?:ty|té|dad) (?<=/)(?:k?hz|frequency) per_(?:k?hz|hertz) "
        r"spectrum_level(?=\W*db) \w*dichte",
        "asd density": "asd",  # of an amplitude to some, and of an acceleration to others
        "rms density": "√_hz (?:amplitude|linear)_spectral_density lsd",
        "rms": "[apv]?_rms root_mean_square effektivwert",
        "amplitude": "amplitude magnitude mag abs absolute peak pk",
        "linear": "linear",
        "level": r"levels? \w*pegel niveaux? n[ií]vel livello уровень",
        "level decibels db": r"db(?:spl|fs|v|m|u|w)? decibels? дб [12]0\W?(?:log(?:10)?|lg)",
        "level decibels": r"leq l\d\d? spectrum_levels?",
        "level decibels pressure": "spl l_p 声压级",
        "level decibels flux": "swl pwl sil l_w",
        "level decibels acceleration": "(?-i:La)",
        "level decibels velocity": "l_v",
        "level decibels A": rf"l_[pw]?_a{_OVER_TIME} {_LEVEL}(?:\W*\(a(?=\))|_a$) a_level",
        "level decibels C": rf"l_[pw]?_c{_OVER_TIME} {_LEVEL}\W*\(c(?=\))",
        "level decibels Z": rf"l_[pw]?_z{_OVER_TIME} {_LEVEL}\W*\(z(?=\))",
        "level decibels db A": "dba",
        "level decibels db C": "dbc",
        "level decibels db Z": "db(?:z|l|lin)",
        "A": r"a_(?:weight|wtd|bewert)\w* (?:weighting|bewertung|filter|pondér\w*)\W+a",
        "C": r"c_(?:weight|wtd|bewert)\w* (?:weighting|bewertung|filter|pondér\w*)\W+c",
        "Z": r"(?:z_|un)weighted",
        "reference": "re",
        "logarithm": r"log\w* ln lg bels? np",
        "acceleration": r"acc(?:[eé]l\w*)? acelera\w* beschleunigung\w* 加速度",
        "acceleration rms": "g_rms",
        "velocity": r"vel(?:oci\w*)? \w*geschwindigkeit schnelle\w* vitesse",
        "displacement": r"disp(?:l\w*)? deflection (?:schwing)?weg déplacement",
        "elevation": "(?:(?:sea_)?surface_)?elevation eta η heave",
        "elevation power": "variance s_?ηη",
        "pressure": "pressure pression presión p schalldruck",
        "force": "force",
        "photons": "photons?",
        "wavelength": "per_wavelength",
        "log-log": r"log_/?log(?:_(?:axes|scale))?",
        "lin-lin": r"lin_/?lin",
        "other": rf"{TERMS['other']} phase angle real imag\w* sqrt root √",
        FILLER: rf"{TERMS[FILLER]} waves? sea surface vibration measured straight lines on welch "
        "[xyz](?:_axis)? control broadband scale quantity",
    },
    _said_by_unit,
    {
        r"\bdb[ _]?[(\[](a|c|z|lin|spl)[)\]]": r"db\1",
        r"\bdb[ _]([ac])\b": r"db\1",
        rf"(?:\bre[fl]?\b[.:=]*|(?<=db)/|(?<=dba)/) ?{NUMBER}(?: ?[x×*·] ?10\^?[-+]?\d+|\^-?\d+)?"
        r"(?:[uμ] )?": " re ",
        r"(?:/ ?|\bper )[nμu]m\b|(?<=\d\W)[nμu]m\^?-1": " per wavelength",
        r"(?<=\w)\((?:f|ω|omega|w)\)": "",
        r"(?:sqrt|\brt|root) ?(?:\(hz\)|hz)": "√Hz",
        r"(?<=[a-z])(?:[ _]?(?:rms|pk)(?=[\d^*/])|_?(?:rms|pk)(?=[)\]]))|(?<=g)'s\b": "",  # grms²
        r"(pressure|amplitude|magnitude|rms|\bp[|)]?)(?:\^|\*\*)?2\b": r"\1 squared",
    },
)


class SourceColumn(NamedTuple):
    """All that is known of the column. With no `form`, it cannot be read."""

    form: Form | None
    motion: str | None  # None for what is in proportion to the wave's power
    is_flux: bool  # whether it is said to be the wave's power
    is_density: bool  # whether it is said to be for each hertz
    weighting: str  # "A", "C" or ""
    join: str  # "log-log", "lin-lin" or ""

    def heading(self, is_band: bool) -> str:
        """A heading that says just this, for each band or else for each hertz."""
        name = {"level": "level (dB)", "amplitude": "rms"}.get(self.form or "", "")
        subject = self.motion or "power" * self.is_flux
        form = name or "power" * (subject != "power")
        per = "per band" if is_band else "per Hz"
        weighted = self.weighting and f"{self.weighting}-weighted"
        return " ".join(filter(None, [subject, form, per, weighted, self.join]))


def rank(heading: Heading) -> float:
    """A power or a level comes before an amplitude, and what is understood before what is not."""
    said = _said(heading)
    if "other" in said:
        return 0
    is_power = "level" in said or bool(said & {"power", "density"} and "logarithm" not in said)
    return 1 + 4 * is_power + 2 * bool(said) + (not heading.unknown)


def source_column(heading: Heading, table: SpectrumTable, motions: Collection[str]) -> SourceColumn:
    """For a material whose waves may be given by these motions."""
    said = _said(heading)
    for title in table.titles:
        said = _with_title(said, heading, title, bool(motions), table.remarks)
    if "wavelength" in said:
        raise InputError(
            f"{quoted(heading.text)} is for each unit of wavelength. Multiply the power by the "
            "wavelength squared, and head it 'power per Hz'."
        )
    if "logarithm" in said and "decibels" not in said:
        raise InputError(
            f"{quoted(heading.text)} seems to be a logarithm, but not in dB. Give the values "
            "themselves, under a heading that names no logarithm."
        )
    if "level" in said and "decibels" not in said:
        table.remarks.append(
            f"{quoted(heading.text)} is read as a level in dB. If that is right, head it "
            f"{heading.text + ' (dB)'!r}."
        )
    weighting, join = (min(said & each, default="") for each in ({"A", "C"}, _JOINS))
    form, motion = _form(said, heading), _motion(said, heading, motions)
    return SourceColumn(form, motion, "flux" in said, "density" in said, weighting, join)


def _said(heading: Heading) -> set[str]:
    """The meanings of a heading's terms and of its unit. The unit settles the form."""
    said, by_unit = heading.meanings, set[str]().union(*map(_said_by_unit, heading.units))
    if "level" in said and said & {"db", "reference"}:
        said, by_unit = said | {"decibels"}, by_unit - _LINEAR  # The unit is only a reference.
    elif by_unit:
        said -= {"level", "decibels", "amplitude", "rms"}
        said -= {"power"} if "density" in by_unit or "auto" in said else set()  # "PSD (g/√Hz)"
    said |= by_unit
    # The "power" of a motion, or of a sensor's voltage, is only its square.
    return said - {"flux"} if said & {*MOTIONS, "force", "voltage"} else said


def _with_title(
    said: set[str], heading: Heading, title: Heading, has_motions: bool, remarks: list[str]
) -> set[str]:
    """What has been said, and what one title adds where that is silent."""
    offered, name = title.meanings, quoted(heading.text)
    for by_unit in map(_said_by_unit, title.units):
        # Among words that we do not know, a plain "m" or "g" may be the unit of anything.
        offered |= by_unit if not title.unknown or by_unit & {"power", "density"} else set()
    if re.search(r"(?i)\bno[tn]?\b", title.text):
        offered -= _JOINS | _WEIGHTINGS
    taken = set[str]()
    if not heading.units and not said & {"decibels", "linear"}:
        if "db" in offered or ("level" in offered and not title.unknown):
            taken = offered & {"level", "decibels", "density"}
        elif title.units and offered & _LINEAR and ("density" in offered or not said & _LINEAR):
            taken = {"rms"} if any("rms" in _said_by_unit(u) for u in title.units) else {"power"}
            said, taken = said - ({"level", *_LINEAR} - taken), taken | offered & {"density"}
        elif "rms" in offered and not title.unknown and not said & {"level", *_LINEAR}:
            taken = offered & {"rms", "density"}
    if "level" in said | taken and not said & _WEIGHTINGS:
        taken |= offered & _WEIGHTINGS
    # "Overall: 71 dB(A)" or "converted from dB" does not overrule a heading that can stand alone.
    is_aside = _ONE_LEVEL.search(title.text) or (title.unknown and not _IN_DB.search(title.text))
    stands_alone = said & {"level", "density", *_LINEAR}
    if "db" in offered and taken - said - {"Z"} and is_aside and stands_alone:
        options = "dBZ" if "level" in said else "linear", "dB" + "".join(taken & {"A", "C"})
        remarks.append(
            f"a title mentions dB, but is not taken to be about {name}. Head it "
            f"{' or '.join(repr(f'{heading.text} ({each})') for each in options)}."
        )
        taken = set()
    if has_motions and not said & _QUANTITIES:
        taken |= offered & {*MOTIONS}
    if taken - said - {"Z"} and title.unknown:
        remarks.append(
            f"the title {quoted(title.text.strip())} is taken to be about the column {name}. If it "
            "is, say the same in the heading; if not, remove it."
        )
    return said | taken | (set() if said & _JOINS else offered & _JOINS)


def _form(said: set[str], heading: Heading) -> Form | None:
    """None if the heading is in doubt, contradicts itself, or has a unit of something else."""
    aside = re.search(r"[(\[](.*)[)\]]", heading.text)
    has_other_unit = aside and heading.unknown and not heading.units and read_unit(aside[1])
    if "other" in said or len(heading.units) > 1 or (has_other_unit and "level" not in said):
        return None
    if "level" in said:
        return "level"
    if "power" in said:
        return None if "rms" in said and heading.units else "power spectrum"
    if "rms" in said or {"amplitude", "linear"} <= said:
        return "amplitude"
    return "power spectrum" if "density" in said and not said & {"asd", "amplitude"} else None


def _motion(said: set[str], heading: Heading, motions: Collection[str]) -> str | None:
    """The motion whose spectrum this is, or None for one that is in proportion to the power."""
    named = said & _QUANTITIES - {"flux"}
    if "displacement" in named and "elevation" in (*named, *motions):
        named = named - {"displacement"} | {"elevation"}
    if len(named) > 1:
        raise InputError(
            f"{quoted(heading.text)} is said to be both {' and '.join(sorted(named))}. Correct its "
            "name or its unit."
        )
    quantity = next(iter(named), None)
    if quantity is None or (quantity == "pressure" and not motions):
        return None
    if quantity not in motions:
        usable = " or ".join(["power", *motions])
        raise InputError(
            f"{quoted(heading.text)} is a spectrum of {quantity}, which does not give the power of "
            f"this material's waves. Give the incident wave's {usable}."
        )
    return quantity
