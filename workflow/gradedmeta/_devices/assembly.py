"""One table of parts over one band, whether a grading, a user or an optimiser filled it in."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from gradedmeta._base.errors import InputError
from gradedmeta._base.progress import Progress, no_progress
from gradedmeta._base.types import Columns
from gradedmeta._devices.averages import Averager, Averages
from gradedmeta._devices.band import Band
from gradedmeta._devices.question import ByGradient, Question
from gradedmeta._gradients.profile import Profile
from gradedmeta._waves.capabilities import HasMirror, require
from gradedmeta._waves.kind import Kind
from gradedmeta._waves.parts import Parts


@dataclass(frozen=True, eq=False)
class Assembly:
    """A device, and the band that it is judged over."""

    kind: Kind
    parts: Parts
    band: Band
    graded: ByGradient | None = None

    @classmethod
    def of(cls, question: Question, profile: Profile) -> "Assembly":
        """The material of a question, graded by one gradient."""
        graded = ByGradient(question, profile)
        return cls(question.plan.kind, question.parts(profile), question.band, graded)

    @property
    def cells(self) -> int:
        """How many cells the parts make up."""
        return len(self.kind.layout(self.parts).lengths)

    @property
    def length(self) -> float:
        """From the first face to the last, in m."""
        return float(self.kind.layout(self.parts).lengths.sum())

    @property
    def traits(self) -> set[str]:
        """Its sinks, and what its kind knows."""
        return self.kind.traits(self.parts)

    @cached_property
    def table(self) -> Columns:
        """Its parts as users see them."""
        return self.kind.table(self.parts)

    def measured(self, names: Iterable[str], progress: Progress = no_progress) -> Averages:
        """The measures of these names, over the band."""
        return Averager.of(self.kind, self.band, names)(self.parts, progress)[0]


def turned_round(kind: Kind, parts: Parts) -> Parts:
    """The same parts, met from the other end. The one that was first must clear any wall."""
    turned = require(kind, HasMirror, "reversing").mirrored(parts)
    for rule in kind.clearances(turned):
        if -rule.room.min() > max(rule.allowed, rule.rounding):
            raise InputError(f"turned round, the parts do not fit: {rule.fault}")
    return turned
