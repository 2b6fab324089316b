"""A planetary stage's specification turned into two checked pairs with their baseline fillets."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from asymgear.errors import InputError, Message, ShapeError, located
from asymgear.geometry.building.errors import check_baseline, check_contact, check_margin
from asymgear.geometry.building.gearset import GearSet, cut_gearset, meshed, meshed_pair
from asymgear.geometry.building.tips import by_top_land, check_tip, default_ring_tip, tip_key
from asymgear.geometry.building.warnings import coast_warnings, member_warnings, ring_warnings
from asymgear.geometry.cutting.baseline import baseline_shaper
from asymgear.geometry.cutting.tools import Rack
from asymgear.geometry.flank import Side
from asymgear.geometry.gear import Gear
from asymgear.geometry.interference import Interference, ring_tip_like_a_rack, tip_margin
from asymgear.geometry.pair import Member, Pair
from asymgear.geometry.spec import FilletLimits, PairSpec
from asymgear.studies.planetary.geometry import (
    MESH_NAMES,
    RingSpec,
    Stage,
    StageMesh,
    StageSpec,
    neighbour_gap,
    other_side,
    pair_turned_over,
    planet_in_ring,
)

_LEAST_ANGLE, _MOST_ANGLE = math.radians(2.0), math.radians(60.0)
_NARROW_GAP = 0.5  # modules


@contextmanager
def _in_mesh(mesh: StageMesh) -> Iterator[None]:
    """Name the mesh in any refusal inside the block. A tooth that cannot be generated is refused too."""
    with located(MESH_NAMES[mesh].mesh):
        try:
            yield
        except ShapeError as error:
            raise InputError(f"{error}. Shorten the teeth or use more.", key="planetary.teeth") from error


def build_stage(spec: StageSpec, limits: FilletLimits) -> Stage:
    """Build both meshes of a stage with their baseline fillets. Raises InputError where there is no such stage."""
    with _in_mesh(StageMesh.SUN):
        outer, _ = meshed_pair(spec.sun_mesh)
    _check_ring_teeth(outer, spec.ring.teeth)
    _check_planets(outer, spec)
    with _in_mesh(StageMesh.RING):
        inner = _ring_mesh(outer, spec)
    with _in_mesh(StageMesh.SUN):
        sun_set = cut_gearset(_with_ring(outer, inner), spec.sun_mesh, limits)
    with _in_mesh(StageMesh.RING):
        ring_set = _ring_gearset(inner, sun_set, spec, limits)
    meshes = replace(sun_set, pair=_with_ring(sun_set.pair, ring_set.pair)), ring_set
    warnings = []
    gap = neighbour_gap(outer, spec.planets)
    if gap is not None and gap < _NARROW_GAP * outer.module:
        text = f"the tips of neighbouring planets pass within {gap:.3g} mm, under {_NARROW_GAP} modules."
        warnings.append(Message(text, "planetary.planets", "planet"))
    return Stage(meshes, spec.planets, tuple(warnings))


def _with_ring(outer: Pair, inner: Pair) -> Pair:
    return replace(outer, other_meshes=((Member.GEAR, pair_turned_over(inner)),))


def _check_ring_teeth(outer: Pair, teeth: int) -> None:
    sun, planet = (gear.teeth for gear in outer.gears)
    cosines = [math.cos(angle) for angle in outer.pressure_angles]
    least = math.ceil(planet + (sun + planet) * math.cos(_MOST_ANGLE) / min(cosines))
    most = math.floor(planet + (sun + planet) * math.cos(_LEAST_ANGLE) / max(cosines))
    if not least <= teeth <= most:
        raise InputError(
            f"a ring of {teeth} teeth has no pressure angle between 2° and 60° at the sun mesh's "
            f"centre distance. It needs {least} to {most} teeth, and usually has about {sun + 2 * planet}.",
            key="planetary.teeth",
        )


def _check_planets(outer: Pair, spec: StageSpec) -> None:
    """Check the assembly condition, that (z_sun + z_ring) / n is whole, and the neighbour condition."""
    total = outer.gears[Member.PINION].teeth + spec.ring.teeth
    fitting = [n for n in range(1, total + 1) if total % n == 0 and (n == 1 or (neighbour_gap(outer, n) or 0) > 0)]
    advice = f"With these teeth it may be {', '.join(map(str, fitting))}."
    gap = neighbour_gap(outer, spec.planets)
    if gap is not None and gap <= 0:
        raise InputError(
            f"the tips of {spec.planets} planets overlap their neighbours' by {-gap:.3f} mm "
            f"(neighbour condition). {advice}",
            key="planetary.planets",
        )
    if total % spec.planets:
        raise InputError(
            f"{spec.planets} planets cannot be equally spaced, since the teeth of sun and ring "
            f"add up to {total}, which {spec.planets} does not divide (assembly condition). {advice}",
            key="planetary.planets",
        )


def _ring_mesh(outer: Pair, spec: StageSpec) -> Pair:
    """Build the pair of planet and ring. The ring fills the planet's spaces but for the sun mesh's backlash."""
    planet, keys = planet_in_ring(outer, spec.ring.teeth), replace(spec.sun_mesh, names=MESH_NAMES[StageMesh.RING])
    ring = Gear(
        teeth=spec.ring.teeth,
        pitch_radius=planet.pitch_radius + outer.center_distance,
        pressure_angles=planet.pressure_angles,
        thickness=planet.space_at(planet.pitch_radius) - outer.backlash,
        tip_circle=outer.working_depth_radius(Member.GEAR) + outer.center_distance,
        face_width=spec.ring.face_width,
        tip_rounding=spec.ring.tip_radius,
        internal=True,
        body_radius=spec.ring.rim_diameter and spec.ring.rim_diameter / 2,
    )
    ring = _ring_with_tips(Pair((planet, ring)), spec.ring, outer.module)
    check_tip(ring, Member.GEAR, tip_key(keys), keys.names)
    try:
        return meshed((planet, ring), keys)
    except Interference as error:
        raise error.with_advice(_tip_advice(planet, ring)) from None


def _ring_with_tips(pair: Pair, spec: RingSpec, module: float) -> Gear:
    planet, ring = pair.gears
    if spec.tip_diameter is not None:
        return replace(ring, tip_circle=spec.tip_diameter / 2)
    if spec.top_land_factor is not None:
        return by_top_land(ring, Member.GEAR, spec.top_land_factor * module / ring.module, MESH_NAMES[StageMesh.RING])
    if spec.contact_ratio is not None:
        lowest = planet.tip_roll(Side.DRIVE) - spec.contact_ratio * planet.base_pitch(Side.DRIVE)
        if lowest < 0:
            most = planet.tip_roll(Side.DRIVE) / planet.base_pitch(Side.DRIVE)
            raise InputError(
                f"the planet's whole involute gives {most:.3f}, so that is the most.", key="planetary.contact_ratio"
            )
        roll = pair.mate_roll(Member.PINION, Side.DRIVE, lowest)
        center = ring.flanks[Side.DRIVE].radius(roll + ring.tip_rounding)
        return replace(ring, tip_circle=center - ring.tip_rounding)
    return replace(ring, tip_circle=default_ring_tip(pair))


def _tip_advice(planet: Gear, ring: Gear) -> str:
    first = max(ring.tip_circle, ring_tip_like_a_rack(Pair((planet, ring))))
    for step in range(50):
        pair = Pair((planet, replace(ring, tip_circle=first + 0.04 * step * ring.module)))
        if tip_margin(pair) > 0 and pair.contact_ratio(Side.DRIVE) > 1:
            return f"The ring's tips clear with a diameter of {2 * pair.gears[1].tip_circle:.6g} mm."
    return "No shorter tips of the ring clear with a contact ratio of 1: use fewer teeth on the ring."


def _ring_gearset(inner: Pair, sun_set: GearSet, spec: StageSpec, limits: FilletLimits) -> GearSet:
    """Cut the ring's baseline, and the planet by its rack seen from behind, so that its undercut counts here too."""
    tool, keys = sun_set.tools[Member.GEAR], spec.sun_mesh
    rack = Rack(inner.gears[Member.PINION], tool.angles[Side.COAST], tool.root_radius, tool.tip_radius)
    lost = [(Member.PINION, other_side(side), roll) for who, side, roll in sun_set.pair.undercuts if who is Member.GEAR]
    pair = replace(inner, undercuts=(*inner.undercuts, *lost)).undercut_by(Member.PINION, rack.cut(), (Side.DRIVE,))
    check_contact(pair, keys)
    check_margin(pair, limits)
    clearance, margin = (factor * pair.module for factor in (limits.clearance_factor, limits.form_margin_factor))
    shaper = baseline_shaper(pair, spec.ring.shaper_teeth, clearance, margin)
    planet, ring = (cutting.gear.outline(cutting.cut().fillet) for cutting in (rack, shaper))
    check_baseline(pair, Member.GEAR, ring, keys)
    given_tips: PairSpec = replace(keys, tip_diameter=(2 * rack.gear.tip_circle, 2 * shaper.gear.tip_circle))
    warnings = [*member_warnings(pair, Member.GEAR, ring, limits), *coast_warnings(pair)]
    return GearSet(pair, (rack, shaper), (planet, ring), None, (*warnings, *ring_warnings(pair, shaper, given_tips)))
