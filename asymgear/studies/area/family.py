"""All external pairs with given teeth, asymmetry and top lands, each named by its two drive tip profile angles.

After Kapelevich, "Geometry and design of involute spur gears with asymmetric teeth". Nothing here has a size, and
every angle may be an array. Where there is no such gear the values are NaN.
"""

import math
from dataclasses import dataclass
from enum import Enum
from typing import Any

import numpy as np

from asymgear.geometry.flank import Side
from asymgear.geometry.pair import Member, Pair
from asymgear.geometry.spec import Both


class Border(Enum):
    """What limits the area of existence."""

    DRIVE_CONTACT = "drive contact ratio 1"
    COAST_CONTACT = "coast contact ratio 1"
    PINION_INTERFERENCE = "interference on the pinion"
    GEAR_INTERFERENCE = "interference on the gear"


@dataclass(frozen=True)
class Family:
    teeth: tuple[int, int]
    asymmetry_factor: float
    top_lands: Both
    """The paper's m_o: the top land over the drive base diameter."""
    backlash: float = 0.0
    """In modules."""

    @classmethod
    def of(cls, pair: Pair) -> "Family":
        pinion, gear = (round(g.top_land / (2 * g.flanks[Side.DRIVE].base_radius), 10) for g in pair.gears)
        teeth = pair.gears[0].teeth, pair.gears[1].teeth
        return cls(teeth, round(pair.asymmetry_factor, 10), (pinion, gear), round(pair.backlash / pair.module, 9) + 0.0)

    @property
    def least_angle(self) -> float:
        """The drive profile angle on the larger base circle."""
        return math.acos(min(1 / self.asymmetry_factor, 1.0))

    def profile_angle(self, side: Side, drive_angle: Any) -> Any:
        """A flank's profile angle on the circle where the drive flank has this one: cos α_c = k cos α_d."""
        if side is Side.DRIVE:
            return drive_angle
        cosine = self.asymmetry_factor * np.cos(drive_angle)
        return np.arccos(np.where(cosine < 1 + 1e-12, np.minimum(cosine, 1.0), np.nan))

    def spread(self, drive_angle: Any, top_land: float = 0.0) -> Any:
        """The sum inv α_d + inv α_c + 2 m_o cos α_d: at the tip, the angle between the feet of a tooth's involutes."""
        coast_angle = self.profile_angle(Side.COAST, drive_angle)
        involutes = np.tan(drive_angle) - drive_angle + np.tan(coast_angle) - coast_angle
        return involutes + 2 * top_land * np.cos(drive_angle)

    def angle_of(self, spread: Any, top_land: float = 0.0) -> Any:
        """The inverse of `spread`, by Newton's method from above, where the function is convex."""
        least = max(self.least_angle, min(2 * top_land, 1.0), 1e-6)
        spread = np.where(spread > self.spread(least, top_land), spread, np.nan)
        angle = np.minimum(np.cbrt(3 * spread), np.arctan(spread + math.pi / 2))
        for _ in range(60):
            slope = np.tan(angle) * (
                np.tan(angle) + np.tan(self.profile_angle(Side.COAST, angle))
            ) - 2 * top_land * np.sin(angle)
            step = (self.spread(angle, top_land) - spread) / slope
            angle = np.maximum(angle - step, least)
            if not np.any(np.abs(step) > 1e-10):
                break
        return angle

    def meshing_spread(self, tip_angles: tuple[Any, Any]) -> Any:
        """The spread at the pitch circles for which the two teeth and the backlash fill one pitch (equation 5)."""
        teeth = sum(self.teeth[m] * self.spread(tip_angles[m], self.top_lands[m]) for m in Member)
        return (teeth - 2 * (math.pi - self.backlash)) / sum(self.teeth)

    def at(self, pinion_tip: Any, gear_tip: Any) -> "AreaPoint":
        """The pair with these drive profile angles on its tip circles."""
        return AreaPoint(self, self.angle_of(self.meshing_spread((pinion_tip, gear_tip))), (pinion_tip, gear_tip))

    def with_angle(self, drive_angle: Any, thickness_ratio: float) -> "AreaPoint":
        """The pair with this pressure angle, whose pinion is so many times as thick as its gear (equations 15, 16)."""
        thickness = np.array([thickness_ratio, 1.0]) * (math.pi - self.backlash) / (1 + thickness_ratio)
        pinion, gear = (
            self.angle_of(self.spread(drive_angle) + 2 * thickness[m] / self.teeth[m], self.top_lands[m])
            for m in Member
        )
        return AreaPoint(self, drive_angle, (pinion, gear))


@dataclass(frozen=True, eq=False)
class AreaPoint:
    """One pair of a family, or an array of them. Lengths are in modules."""

    family: Family
    drive_angle: Any
    tip_angles: tuple[Any, Any]

    def pressure_angle(self, side: Side) -> Any:
        return self.family.profile_angle(side, self.drive_angle)

    def thickness(self, member: Member) -> Any:
        family = self.family
        feet = family.spread(self.tip_angles[member], family.top_lands[member])
        return family.teeth[member] / 2 * (feet - family.spread(self.drive_angle))

    def tip_diameter(self, member: Member) -> Any:
        return self.family.teeth[member] * np.cos(self.drive_angle) / np.cos(self.tip_angles[member])

    def addendum_ratio(self, member: Member, side: Side = Side.DRIVE) -> Any:
        """The path of contact from the pitch point to this gear's tip, in base pitches: z (tan α_a - tan α) / 2π.

        Below 0 the pitch point is off the path; above 1 it is in double contact.
        """
        tip = self.family.profile_angle(side, self.tip_angles[member])
        return self.family.teeth[member] * (np.tan(tip) - np.tan(self.pressure_angle(side))) / math.tau

    def contact_ratio(self, side: Side) -> Any:
        return sum(self.addendum_ratio(member, side) for member in Member)

    def sap_tangent(self, member: Member, side: Side) -> Any:
        """The tangent of the profile angle at the start of active profile (equations 8 to 10).

        Below 0 is interference.
        """
        approach = self.addendum_ratio(member.mate, side)
        return np.tan(self.pressure_angle(side)) - math.tau * approach / self.family.teeth[member]

    def specific_sliding(self, member: Member) -> Any:
        """The specific sliding 1 - v_mate / v at this gear's start of active profile on the drive flank."""
        with np.errstate(divide="ignore"):
            return 1 - np.tan(self.tip_angles[member.mate]) / self.sap_tangent(member, Side.DRIVE)

    @property
    def sliding_imbalance(self) -> Any:
        """A measure that is zero where both gears slide alike; unlike the difference in sliding, it has no poles."""
        pinion, gear = (np.tan(self.tip_angles[m]) * self.sap_tangent(m, Side.DRIVE) for m in Member)
        return pinion - gear

    def power_loss(self, friction: float) -> Any:
        """The share of power lost: the mean of f v_sliding / v_base along the path of contact, at constant load.

        For addendum ratios ε₁, ε₂ that is f π (1/z₁ + 1/z₂) (ε₁|ε₁| + ε₂|ε₂|) / (ε₁ + ε₂).
        """
        ratios = [self.addendum_ratio(member) for member in Member]
        mean = sum(ratio * np.abs(ratio) for ratio in ratios) / sum(ratios)
        return friction * math.pi * sum(1 / teeth for teeth in self.family.teeth) * mean

    @property
    def margins(self) -> dict[Border, Any]:
        """The margin to each border, positive inside. The flank with the smaller angle interferes first."""
        side = Side.COAST if self.family.asymmetry_factor >= 1 else Side.DRIVE
        return {
            Border.DRIVE_CONTACT: self.contact_ratio(Side.DRIVE) - 1,
            Border.COAST_CONTACT: self.contact_ratio(Side.COAST) - 1,
            Border.PINION_INTERFERENCE: self.sap_tangent(Member.PINION, side),
            Border.GEAR_INTERFERENCE: self.sap_tangent(Member.GEAR, side),
        }

    @property
    def exists(self) -> Any:
        return np.min(list(self.margins.values()), axis=0) >= -1e-10
