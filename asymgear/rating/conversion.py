"""The conversion coefficients: what a safety factor of the comparable pair is multiplied by."""

from dataclasses import dataclass

from asymgear.errors import Message
from asymgear.geometry.building.gearset import GearSet
from asymgear.geometry.spec import Both, PairSpec
from asymgear.rating.iso6336.result import IsoRating


@dataclass(frozen=True, eq=False)
class ComparablePair:
    """The comparable symmetric pair under the design's load, by the same model as the design."""

    spec: PairSpec
    gearset: GearSet
    root_stress: Both
    contact_stress: float


@dataclass(frozen=True, eq=False)
class Conversion:
    comparable: ComparablePair
    C_F: Both
    C_H: float
    iso: IsoRating | None = None
    """The comparable pair's rating, where one was made."""
    root_safety: Both | None = None
    """The comparable pair's S_F from another program, which takes the place of ISO's."""
    flank_safety: Both | None = None
    """The same for S_H."""
    warnings: tuple[Message, ...] = ()
    """What limits the safety factors."""

    @property
    def comparable_S_F(self) -> Both | None:
        return self.root_safety or (self.iso.S_F if self.iso else None)

    @property
    def comparable_S_H(self) -> Both | None:
        return self.flank_safety or (self.iso.S_H if self.iso else None)

    @property
    def S_F(self) -> Both | None:
        """Safety against root breakage: S_F = C_F S_F(symmetric)."""
        return converted(self.comparable_S_F, self.C_F)

    @property
    def S_H(self) -> Both | None:
        """Safety against pitting: S_H = C_H S_H(symmetric)."""
        return converted(self.comparable_S_H, (self.C_H, self.C_H))


def converted(safety: Both | None, coefficients: Both | None) -> Both | None:
    if safety is None or coefficients is None:
        return None
    return safety[0] * coefficients[0], safety[1] * coefficients[1]


def convert(comparable: ComparablePair, root_stress: Both, contact_stress: float) -> Conversion:
    """C_F = σ_F(symmetric) / σ_F for each gear, and C_H = σ_H(symmetric) / σ_H."""
    pinion, gear = (theirs / ours for theirs, ours in zip(comparable.root_stress, root_stress, strict=True))
    return Conversion(comparable, (pinion, gear), comparable.contact_stress / contact_stress)
