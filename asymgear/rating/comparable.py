"""The comparable symmetric pair, and the coefficients C_F and C_H that convert its safety factors.

The method is that of Kapelevich and Shekhtman, "Rating of Asymmetric Tooth Gears".
"""

import math
from dataclasses import dataclass, replace

from asymgear.errors import InputError, Message
from asymgear.geometry.building.gearset import GearSet, meshed_pair
from asymgear.geometry.cutting.baseline import deepened_to_clear, given_rack, shallowest_rack, shaper_at
from asymgear.geometry.pair import Member
from asymgear.geometry.spec import Both, PairSpec, RackSpec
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
    """The comparable pair's S_H from another program, which takes the place of ISO's."""
    warnings: tuple[Message, ...] = ()
    """The warnings about the safety factors' validity."""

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
    """The coefficients C_F = σ_F(symmetric) / σ_F for each gear, and C_H = σ_H(symmetric) / σ_H."""
    pinion, gear = (theirs / ours for theirs, ours in zip(comparable.root_stress, root_stress, strict=True))
    return Conversion(comparable, (pinion, gear), comparable.contact_stress / contact_stress)


def is_standard(spec: PairSpec) -> bool:
    """Whether the pair is symmetric and rack-cut, so that the standards rate it as it is."""
    return spec.rack is not None and math.isclose(spec.drive_angle, spec.coast_angle, abs_tol=1e-12)


def comparable_spec(spec: PairSpec, gearset: GearSet) -> PairSpec:
    """The symmetric rack design that stands in for this pair. Raises InputError where there is none.

    Its angle is the mean of the two. A rack design keeps its module and shifts; a direct design keeps its
    operating module and thicknesses, x₁ = -x₂ = (s₁ - s₂) / (4 m tan α). Both keep the mean addendum.
    """
    if is_standard(spec):
        return spec
    pair, angle = gearset.pair, (spec.drive_angle + spec.coast_angle) / 2
    if gearset.shifts is None:
        module = pair.module
        shift = (pair.gears[0].thickness - pair.gears[1].thickness) / (4 * module * math.tan(angle))
        shifts, allowance = (shift, -shift), [-pair.backlash / 2] * 2
    else:
        module, shifts = gearset.tools[0].module, gearset.shifts
        allowance = [(tool.shift - x * module) * tool.taper for tool, x in zip(gearset.tools, shifts, strict=True)]
    heights = [g.sign * (g.tip_circle / module - g.teeth / 2) - x for g, x in zip(pair.gears, shifts, strict=True)]
    rack = _full_radius_rack(angle, sum(heights) / 2, shifts, (allowance[0], allowance[1]))
    comparable = replace(
        PairSpec(spec.teeth, angle, angle, spec.face_width, spec.kind, module, rack=rack),
        tip_radius=spec.tip_radius,
        bore_diameter=spec.bore_diameter,
        rim_diameter=spec.rim_diameter,
    )
    return (
        _internal(comparable, replace(rack, addendum_factor=(heights[0], heights[1]))) if pair.internal else comparable
    )


def _internal(spec: PairSpec, rack: RackSpec) -> PairSpec:
    """The comparable internal pair, in which each gear keeps its own tip.

    A ring's tip works lower on the pinion than a rack of its addendum does. So each full-radius tool goes as deep
    as the rack of the mean addendum, or deeper where the mate's tip needs that.
    """
    pair, _ = meshed_pair(replace(spec, rack=rack))
    angle, clearances = spec.drive_angle, []
    for member, gear in zip(Member, pair.gears, strict=True):
        usual = given_rack(pair, member, angle, rack)
        clearances.append(max(pair.clearance(member, usual.generating_radius - gear.sign * usual.depth), 0.0))
    first = deepened_to_clear(pair, Member.PINION, shallowest_rack(pair, Member.PINION, angle, clearances[0], 0.0))
    second = shaper_at(pair, None, angle, clearances[1], 0.0)
    if second is None or first.tip_radius < 0:
        raise InputError(f"a tool of {math.degrees(angle):.4g}° is pointed before it has cut the working flanks")
    depths = (first.depth + first.shift) / first.module, (second.depth + second.shift) / second.module
    rack = replace(rack, dedendum_factor=depths, tip_radius_factor=(None, None))
    return replace(spec, rack=rack, shaper_teeth=None if second.trims else second.teeth)


def _full_radius_rack(angle: float, addendum: float, shifts: Both, allowance: Both) -> RackSpec:
    """The full-radius rack of an addendum: r = (π/4 - h_a tan α) / cos α, with the clearance c = r (1 - sin α)."""
    radius = (math.pi / 4 - addendum * math.tan(angle)) / math.cos(angle)
    if radius < 0:
        raise InputError(
            f"a rack of {math.degrees(angle):.4g}° is pointed short of the addendum of {addendum:.3f} modules"
        )
    dedendum = addendum + radius * (1 - math.sin(angle))
    return RackSpec((addendum, addendum), (dedendum, dedendum), (radius, radius), shifts, allowance)
