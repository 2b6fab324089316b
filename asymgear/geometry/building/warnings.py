"""What a designer should know about a pair that exists."""

from asymgear.geometry.building.tips import tips_are_default
from asymgear.geometry.cutting.tools import Shaper, Tool
from asymgear.geometry.flank import Side
from asymgear.geometry.interference import radial_margin
from asymgear.geometry.outline import Outline
from asymgear.geometry.pair import Member, Pair
from asymgear.geometry.spec import FilletLimits, PairSpec

THIN_TOP_LAND = 0.2  # modules
_SHARP_TOOL = 0.1  # modules


def undercut_warning(pair: Pair, member: Member, side: Side, roll: float) -> str:
    flank = pair.gears[member].flanks[side]
    lost = flank.radius(roll) - flank.radius(pair.contact(member, side).lowest)
    effect = f"{lost:.3g} mm into the working flank" if lost > 1e-6 * pair.module else "below the working flank"
    return (
        f"The rack undercuts the {member.label}'s {side.label} flank up to a diameter of "
        f"{2 * flank.radius(roll):.3f} mm, {effect}."
    )


def member_warnings(pair: Pair, member: Member, outline: Outline, limits: FilletLimits) -> list[str]:
    warnings = [
        f"The {member.mate.label}'s tip undercuts the {member.label}'s {side.label} flank, which shortens the contact."
        for side in Side
        if pair.tip_path(member).undercut[side]
    ]
    clearance = pair.clearance(member, outline.root_radius) / pair.module
    if clearance < limits.clearance_factor - 1e-6:
        warnings.append(
            f"The {member.label}'s baseline leaves a clearance of {clearance:.3f} modules, less than "
            f"fillet.clearance_factor ({limits.clearance_factor:g})."
        )
    top_land = pair.gears[member].top_land / pair.module
    if top_land < THIN_TOP_LAND:
        warnings.append(
            f"The {member.label}'s top land is {top_land:.3f} modules; below {THIN_TOP_LAND} a hardened tip may chip."
        )
    return warnings


def baseline_warnings(member: Member, tool: Tool) -> list[str]:
    """Of a tool that we chose."""
    radius = tool.tip_radius / tool.module
    if radius >= _SHARP_TOOL:
        return []
    return [
        f"The {member.label}'s tooth space is so narrow that the baseline's tool has a tip radius of only {radius:.3f} "
        "modules. Any gain over so sharp a fillet is large: judge the design by C_F."
    ]


def coast_warnings(pair: Pair) -> list[str]:
    ratio = pair.contact_ratio(Side.COAST)
    return [f"The coast contact ratio is {ratio:.3f}: the pair cannot run smoothly in reverse."] if ratio < 1 else []


def ring_warnings(pair: Pair, shaper: Shaper, spec: PairSpec) -> list[str]:
    ring, warnings = pair.gears[Member.GEAR], []
    addendum = (ring.pitch_radius - ring.tip_circle) / pair.module
    if tips_are_default(spec) and addendum < 1 - 1e-9:
        warnings.append(
            f"The ring's addendum is shortened to {addendum:.3f} modules, a tip diameter of {2 * ring.tip_circle:.3f} "
            "mm: with one module its tips would reach inside the pinion's involutes."
        )
    if radial_margin(pair) < 0:
        warnings.append(
            "Assemble the pinion along its axis: moved in radially, its tips may strike the ring's (trimming)."
        )
    if shaper.trims:
        warnings.append(
            f"No shaper cutter was found that spares the ring's tips. The baseline has the fillet of one with "
            f"{shaper.teeth} teeth, and whole tips: broach or wire-cut the ring."
        )
    asked = spec.rack.tip_radius_factor[Member.GEAR] if spec.rack else None
    if asked is not None and shaper.tip_radius / shaper.module < asked - 1e-3:
        warnings.append(
            f"The ring's shaper cutter of {shaper.teeth} teeth has room for a tip radius of "
            f"{shaper.tip_radius / shaper.module:.3f} modules, which is used in place of rack.tip_radius_factor "
            f"({asked:g})."
        )
    return warnings
