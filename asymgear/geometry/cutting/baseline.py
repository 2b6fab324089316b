"""The rack that cuts a baseline fillet: the designer's, or one found for a directly designed gear."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import TypeVar

from asymgear.errors import InputError
from asymgear.geometry.building.pitch_geometry import ROUNDING
from asymgear.geometry.clearance import tip_overlap
from asymgear.geometry.cutting.tools import Rack, Shaper
from asymgear.geometry.flank import Side
from asymgear.geometry.gear import Gear
from asymgear.geometry.pair import Member, Pair
from asymgear.geometry.spec import RackSpec

ANGLE_STEP = math.radians(0.5)
_LEAST_ANGLE = math.radians(2.0)
_DEPTH_STEP = 0.002  # modules
_GRAZE = 1e-5  # modules

AnyTool = TypeVar("AnyTool", Rack, Shaper)


def shallowest_rack(pair: Pair, member: Member, drive_angle: float, clearance: float, margin: float) -> Rack:
    """The shallowest full-radius rack of this angle that leaves the clearance and reaches both form points.

    Its tip radius is negative where it would come to a point first.
    """
    rack = Rack(pair.gears[member], drive_angle, pair.reach(member) - clearance).with_full_radius()
    deeper = replace(rack, root_radius=rack.root_radius - 1.0).with_full_radius()
    extra = max(
        (rack.depth_to_cut(side, pair.form_roll(member, side, margin)) - rack.flank_depth(side))
        / (deeper.flank_depth(side) - rack.flank_depth(side))  # linear in the depth
        for side in Side
    )
    return replace(rack, root_radius=rack.root_radius - max(extra, 0.0)).with_full_radius()


def clearing(pair: Pair, member: Member, tool: AnyTool) -> AnyTool:
    """The tool, deepened until its fillet clears the mate's tip.

    A large tip radius that ends just at the form point curves away faster than the tip's path does.
    """
    step = tool.gear.sign * _DEPTH_STEP * pair.module
    while tool.tip_radius >= 0 and tool.root_radius > 0:
        if tip_overlap(pair, member, tool.gear.outline(tool.cut().fillet)) <= _GRAZE * pair.module:
            break
        tool = replace(tool, root_radius=tool.root_radius - step).with_full_radius()
    return tool


def _racks(pair: Pair, member: Member, clearance: float, margin: float) -> Iterator[Rack]:
    """The racks that exist, from the operating angles down in steps of half a degree."""
    angle = pair.pressure_angles[Side.DRIVE]
    while min(Rack(pair.gears[member], angle, 0.0).angles) >= _LEAST_ANGLE:
        rack = clearing(pair, member, shallowest_rack(pair, member, angle, clearance, margin))
        if rack.tip_radius >= 0 and rack.root_radius > 0:
            yield rack
        angle -= ANGLE_STEP


def baseline_rack(pair: Pair, member: Member, clearance: float, margin: float) -> Rack:
    """The first rack that exists. A lower angle only undercuts more, so that one may undercut the flank."""
    rack = next(_racks(pair, member, clearance, margin), None)
    if rack is None:
        raise InputError(
            f"fillet.clearance_factor: no rack of any angle fits the {member.label}'s tooth space down to a "
            f"clearance of {clearance / pair.module:.3g} modules. Lower the clearance, or widen the space with a "
            f"thinner {member.label} tooth or a smaller pair.tip_diameter on the {member.mate.label}."
        )
    return rack


def given_rack(gear: Gear, member: Member, angle: float, spec: RackSpec) -> Rack:
    """The designer's tool, fed in until it cuts the gear's thickness."""
    rack = Rack(gear, angle, 0.0)
    module, factor = rack.module, spec.tip_radius_factor[member]
    rack = replace(rack, root_radius=rack.generating_radius + rack.shift - spec.dedendum_factor[member] * module)
    if rack.full_radius < 0:
        raise InputError(
            f"rack.dedendum_factor: the tool is pointed before it is {spec.dedendum_factor[member]:g} modules deep; "
            f"at these angles the most is {math.pi / 2 / rack.taper:.3f}."
        )
    if rack.root_radius <= 0 and not gear.internal:
        raise InputError(f"rack.dedendum_factor: the tool cuts through the {member.label}'s axis. Use more teeth.")
    if factor is not None and factor * module > rack.full_radius + ROUNDING * module:
        raise InputError(
            f"rack.tip_radius_factor: a tool radius of {factor:g} does not fit the tip of the tool; "
            f'the most is {rack.full_radius / module:.3f}, which is also what "full" gives.'
        )
    return replace(rack, tip_radius=rack.full_radius if factor is None else min(factor * module, rack.full_radius))
