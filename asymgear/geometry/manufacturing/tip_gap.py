"""A pair at the limits of its tolerances: the gap between a fillet and the mate's tip."""

from dataclasses import replace

import shapely

from asymgear.geometry.curves import as_xy, polyline, turn
from asymgear.geometry.flank import Side
from asymgear.geometry.interference import tip_overlap
from asymgear.geometry.manufacturing.choice import tolerances_of
from asymgear.geometry.outline import Outline
from asymgear.geometry.pair import Member, Pair
from asymgear.geometry.spec import PairSpec
from asymgear.geometry.tolerances import Deviations, Tolerances

_CHORD = 2e-6  # modules
_TOUCH = 4 * _CHORD  # modules: an overlap that the chords alone can give


def _at_usual_tolerances(pair: Pair, spec: PairSpec) -> tuple[Pair, Tolerances]:
    """An exact pair with the usual tolerances. Its teeth keep their thickness, since its outlines have that."""
    usual = tolerances_of(pair, spec)
    pinion, gear = (
        replace(own.centered(gear), thickness=gear.thickness) for own, gear in zip(usual.gears, pair.gears, strict=True)
    )
    return replace(pair, gears=(pinion, gear)), usual


def at_worst(pair: Pair, spec: PairSpec) -> Pair:
    """The pair whose tip paths are those of the worst tolerances, without the margin. Exact gears get the usual."""
    others = tuple((member, at_worst(other, spec)) for member, other in pair.other_meshes)
    pair, tolerances = (pair, pair.tolerances) if pair.tolerances else _at_usual_tolerances(pair, spec)
    return replace(pair, tolerances=replace(tolerances, tip_margin=Deviations(0.0, 0.0)), other_meshes=others)


def tip_gap(pair: Pair, member: Member, outline: Outline) -> float:
    """The least distance in mm from a fillet to the path of any mate's tip; where one cuts in, minus that depth."""
    overlap = tip_overlap(pair, member, outline)
    if overlap > _TOUCH * outline.module:
        return -overlap
    chord, origin = _CHORD * outline.module, pair.gears[member].flanks[Side.DRIVE].origin
    paths = [polyline(pair.tip_path(member).fillet, chord)]
    for other in pair.others(member):
        frame = origin - other.gears[Member.PINION].flanks[Side.DRIVE].origin
        paths.append(polyline(other.tip_path(Member.PINION).fillet, chord) * turn(frame))
    fillet = shapely.LineString(as_xy(polyline(outline.fillet, chord)))
    return min(float(fillet.distance(shapely.LineString(as_xy(path)))) for path in paths)
