"""The comparable symmetric pair of Kapelevich and Shekhtman, "Rating of Asymmetric Tooth Gears"."""

import math
from dataclasses import replace

from asymgear.errors import InputError
from asymgear.geometry.building.gearset import GearSet, meshed_pair
from asymgear.geometry.cutting.baseline import clearing, given_rack, shallowest_rack, shaper_at
from asymgear.geometry.pair import Member
from asymgear.geometry.spec import Both, PairSpec, RackSpec


def is_standard(spec: PairSpec) -> bool:
    """A symmetric rack-cut pair, which the standards rate as it is."""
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
    """A ring's tip works lower on the pinion than a rack of its addendum does. So each gear keeps its own tip, and
    each full-radius tool goes as deep as the rack of the mean addendum, or deeper where the mate's tip needs that.
    """
    pair, _ = meshed_pair(replace(spec, rack=rack))
    angle, clearances = spec.drive_angle, []
    for member, gear in zip(Member, pair.gears, strict=True):
        usual = given_rack(pair, member, angle, rack)
        clearances.append(max(pair.clearance(member, usual.generating_radius - gear.sign * usual.depth), 0.0))
    first = clearing(pair, Member.PINION, shallowest_rack(pair, Member.PINION, angle, clearances[0], 0.0))
    second = shaper_at(pair, None, angle, clearances[1], 0.0)
    if second is None or first.tip_radius < 0:
        raise InputError(f"a tool of {math.degrees(angle):.4g}° is pointed before it has cut the working flanks")
    depths = (first.depth + first.shift) / first.module, (second.depth + second.shift) / second.module
    rack = replace(rack, dedendum_factor=depths, tip_radius_factor=(None, None))
    return replace(spec, rack=rack, shaper_teeth=None if second.trims else second.teeth)


def _full_radius_rack(angle: float, addendum: float, shifts: Both, allowance: Both) -> RackSpec:
    """r = (π/4 - h_a tan α) / cos α, and the clearance c = r (1 - sin α)."""
    radius = (math.pi / 4 - addendum * math.tan(angle)) / math.cos(angle)
    if radius < 0:
        raise InputError(
            f"a rack of {math.degrees(angle):.4g}° is pointed short of the addendum of {addendum:.3f} modules"
        )
    dedendum = addendum + radius * (1 - math.sin(angle))
    return RackSpec((addendum, addendum), (dedendum, dedendum), (radius, radius), shifts, allowance)
