"""A specification turned into a checked pair with its baseline fillets."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from asymgear.errors import InputError, Message, ShapeError
from asymgear.geometry.building.errors import check_baseline, check_contact, check_interference, check_margin
from asymgear.geometry.building.pitch_geometry import Gears, direct_pitch_geometry, rack_pitch_geometry
from asymgear.geometry.building.tips import tip_key, with_tips
from asymgear.geometry.building.warnings import (
    baseline_warnings,
    coast_warnings,
    member_warnings,
    ring_warnings,
    undercut_warning,
)
from asymgear.geometry.cutting.baseline import baseline_rack, baseline_shaper, given_rack, given_shaper
from asymgear.geometry.cutting.tools import Rack, Shaper, Tool
from asymgear.geometry.flank import Side
from asymgear.geometry.interference import Interference, ring_tip_like_a_rack
from asymgear.geometry.outline import Outline
from asymgear.geometry.pair import Member, Pair
from asymgear.geometry.spec import Both, FilletLimits, Kind, PairSpec

_SHORTENINGS = [0.04 * step for step in range(26)]  # modules


@dataclass(frozen=True)
class GearSet:
    """A pair that meshes, with the fillets that its tools cut."""

    pair: Pair
    tools: tuple[Tool, ...]
    """One tool for each gear; none where no tool generates the teeth."""
    baselines: tuple[Outline, Outline]
    shifts: Both | None
    """Nominal profile shifts of a rack design; None for a direct design."""
    warnings: tuple[Message, ...]

    @property
    def reference_tools(self) -> list[Tool]:
        """The tools of a rack design as they stand at the reference circles, where a shifted cutter does not roll."""
        return [replace(tool, drive_angle=self.tools[Member.PINION].drive_angle) for tool in self.tools]


def build_gearset(spec: PairSpec, limits: FilletLimits) -> GearSet:
    """Build the pair and its baseline. Raises InputError, naming the key, where there is no such pair."""
    if spec.kind not in (Kind.EXTERNAL, Kind.INTERNAL):
        raise InputError(
            f"the root of a {spec.kind} gear is a working flank, so there is no free fillet to optimize, "
            "and no rack or standard rating applies. Use `asymgear analyze`, then `asymgear export`.",
            key="pair.kind",
        )
    try:
        return _build(spec, limits)
    except ShapeError as error:
        raise InputError(f"{error}. Shorten the teeth or use more of them.", key=tip_key(spec)) from error
    except Interference as error:
        raise error.with_advice(_tip_advice(spec, limits, error.gears)) from None


def meshed_pair(spec: PairSpec) -> tuple[Pair, Both | None]:
    """The pair of a specification, as `meshed` returns it, and the profile shifts of a rack design."""
    gears, shifts = rack_pitch_geometry(spec, spec.rack) if spec.rack else (direct_pitch_geometry(spec), None)
    return meshed(with_tips(gears, spec), spec), shifts


def meshed(gears: Gears, spec: PairSpec) -> Pair:
    """The checked pair of two gears, with what each tip undercuts in its mate taken out of the contact."""
    pair = Pair(gears, names=spec.names)
    check_interference(pair, spec)
    check_contact(pair, spec)
    paths = [pair.tip_path(member) for member in Member]
    return pair.undercut_by(Member.PINION, paths[0]).undercut_by(Member.GEAR, paths[1])


def _build(spec: PairSpec, limits: FilletLimits) -> GearSet:
    pair, shifts = meshed_pair(spec)
    return replace(cut_gearset(pair, spec, limits), shifts=shifts)


def _tools(pair: Pair, spec: PairSpec, limits: FilletLimits) -> tuple[Rack, Tool]:
    if spec.rack is None:
        check_margin(pair, limits)
    clearance, margin = (f * pair.module for f in (limits.clearance_factor, limits.form_margin_factor))

    def rack(member: Member) -> Rack:
        if spec.rack:
            return given_rack(pair, member, spec.drive_angle, spec.rack)
        return baseline_rack(pair, member, clearance, margin)

    def shaper() -> Shaper:
        if spec.rack:
            return given_shaper(pair, spec.shaper_teeth, spec.shaper_shift, spec.drive_angle, spec.rack)
        return baseline_shaper(pair, spec.shaper_teeth, clearance, margin)

    return rack(Member.PINION), shaper() if pair.internal else rack(Member.GEAR)


def cut_gearset(pair: Pair, spec: PairSpec, limits: FilletLimits) -> GearSet:
    """A meshed pair with its baseline fillets, checked again for what the tools took away."""
    tools = _tools(pair, spec, limits)
    cuts = [tool.cut() for tool in tools]
    warnings = []
    for member in Member:
        lost = [s for s in Side if cuts[member].undercut[s]]
        warnings += [undercut_warning(pair, member, side, cuts[member].form_rolls[side]) for side in lost]
        # A free fillet keeps the coast involute that the baseline's rack would take away.
        pair = pair.undercut_by(member, cuts[member], tuple(Side) if spec.rack else (Side.DRIVE,))
    check_contact(pair, spec)
    check_margin(pair, limits)
    pinion, gear = (pair.gears[member].outline(cuts[member].fillet) for member in Member)
    for member, outline in zip(Member, (pinion, gear), strict=True):
        check_baseline(pair, member, outline, spec)
        warnings += member_warnings(pair, member, outline, limits)
        warnings += [] if spec.rack else baseline_warnings(pair.name(member), tools[member])
    warnings += coast_warnings(pair)
    if isinstance(tools[1], Shaper):
        warnings += ring_warnings(pair, tools[1], spec)
    return GearSet(pair, tools, (pinion, gear), None, tuple(warnings))


def _shorter_tips(gears: Gears) -> Iterator[Both]:
    """Tip diameters to try, as they will be printed: the ring's teeth shortened, then the pinion's, then both."""
    pinion, ring = gears
    module = pinion.module
    digits = 3 - math.floor(math.log10(module))
    ring_tip = max(ring.tip_circle, ring_tip_like_a_rack(Pair(gears)))
    for cut in _SHORTENINGS:
        for off_pinion, off_ring in dict.fromkeys([(0.0, cut), (cut, 0.0), (cut / 2, cut / 2), (cut, cut)]):
            radii = pinion.tip_circle - off_pinion * module, ring_tip + off_ring * module
            yield round(2 * radii[0], digits), round(2 * radii[1], digits)


def _tip_advice(spec: PairSpec, limits: FilletLimits, gears: Gears) -> str:
    """A sentence that names the first shorter tips with which the whole pair can be built."""
    for tips in _shorter_tips(gears):
        try:
            _build(replace(spec, tip_diameter=tips, top_land_factor=None, contact_ratio=None), limits)
        except (InputError, ShapeError):
            continue
        return f"With pair.tip_diameter = [{tips[0]}, {tips[1]}] the pair works."
    return (
        "No shorter tips were found that work with a contact ratio of 1: use larger pressure angles, "
        "more teeth on the pinion, or a larger difference in pair.teeth."
    )
