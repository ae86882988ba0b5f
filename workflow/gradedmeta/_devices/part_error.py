"""Parts as they are really made: each toleranced value off by a normal error of its own."""

import zlib
from dataclasses import dataclass

import numpy as np

from gradedmeta._base.errors import InputError, warn
from gradedmeta._base.prefixes import si_prefix
from gradedmeta._base.types import Array
from gradedmeta._waves.kind import Kind
from gradedmeta._waves.parts import Parts

MOST_ERRING = 4000  # parts
SMALLEST_SHARE = 1e-7
TAIL = 6  # standard deviations that a part must survive; no draw goes further out


@dataclass(frozen=True)
class PartError:
    """One standard deviation: a share of each value, or the same length in m for all. 0 is none."""

    size: float = 0.0
    is_length: bool = False

    def __bool__(self) -> bool:
        return self.size > 0

    def __str__(self) -> str:
        metre, prefix = si_prefix(self.size or 1)
        length = f"{self.size / metre:.3g} {prefix}m"
        return length if self.is_length else f"{100 * self.size:.3g} %"

    def sampled(self, kind: Kind, parts: Parts, draws: Array) -> Parts:
        """One device with a case for each sample. `draws` come from `normal_draws`."""
        changed = {}
        for name, draw in zip(kind.toleranced(parts), draws, strict=True):
            error = self.size * draw
            changed[name] = parts[name] + error if self.is_length else parts[name] * (1 + error)
            if (limits := kind.known_range(name)) is not None:
                changed[name] = changed[name].clip(*limits)
        return parts.replaced(changed)

    def share(self, kind: Kind, parts: Parts) -> float:
        """The size as a share of a typical value."""
        if not self.is_length:
            return self.size
        return self.size / float(np.median([parts[name] for name in kind.toleranced(parts)]))

    def largest(self, kind: Kind, parts: Parts) -> float:
        """The size, of this sort, at which a draw of `TAIL` makes a part vanish or overlap."""
        margins = [
            np.min(parts[name] - least if self.is_length else 1 - least / (parts[name] + 1e-300))
            for name, least in kind.toleranced(parts).items()
        ]
        return float(min(margins)) / TAIL

    def rooms(self, kind: Kind, parts: Parts) -> list[Array]:
        """The room, in m, that the worst draw leaves each part that its neighbours hem in."""
        return [
            parts[name] - least - 1.01 * TAIL * self.size * (1 if self.is_length else parts[name])
            for name, least in kind.toleranced(parts).items()
            if np.ndim(least)
        ]

    def check(self, kind: Kind, parts: Parts) -> None:
        """Refuse an error that these parts cannot be made with."""
        if not self:
            return
        if self.is_length and any(kind.column(name).unit != "m" for name in kind.toleranced(parts)):
            raise InputError(
                f"the part error is a length, but what errs in this material is its "
                f"{kind.graded_title}; give a share, as in 1%"
            )
        if self.share(kind, parts) < SMALLEST_SHARE:
            raise InputError(f"the part error must be 0 or at least {SMALLEST_SHARE:g} of a part")
        if len(parts) > MOST_ERRING:
            raise InputError(
                f"errors are tried on at most {MOST_ERRING:,} parts, and this device has "
                f"{len(parts):,}; use fewer cells"
            )
        if self.size >= (limit := self.largest(kind, parts)):
            advice = f"keep it below {PartError(limit, self.is_length)}" if limit > 0 else "omit it"
            advice += "" if self.is_length else ". 0.005 stands for 0.5 %"
            raise InputError(
                f"a part error of {self} is so large that in some samples a part would vanish or "
                f"overlap the next; {advice}"
            )
        for name in kind.toleranced(parts):
            reach = 3 * self.size * (1 if self.is_length else np.abs(parts[name]))
            low, high = kind.known_range(name) or (-np.inf, np.inf)
            if np.any((parts[name] - reach < low) | (parts[name] + reach > high)):
                warn(
                    f"errors of {self} take the {name} beyond its data, from {low:.6g} to "
                    f"{high:.6g}, so such samples stop at those limits. Simulate a wider range."
                )


def normal_draws(kind: Kind, parts: Parts, label: str, samples: int) -> Array:
    """Standard normal numbers, (toleranced values, parts, samples), seeded by the label alone."""
    generator = np.random.default_rng(zlib.crc32(label.encode(errors="replace")))
    draws = generator.standard_normal((samples, len(parts), len(kind.toleranced(parts))))
    return np.clip(draws, -TAIL, TAIL).T
