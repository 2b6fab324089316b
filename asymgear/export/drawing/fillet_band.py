"""The fillet as a table of points, and how far it may lie from them."""

import math
from dataclasses import dataclass, replace

import numpy as np
import shapely

from asymgear.export.cad.gear_data import GearData
from asymgear.geometry.curves import Chain, Floats, Points, as_xy, turn
from asymgear.geometry.flank import Side
from asymgear.geometry.gear import Gear
from asymgear.geometry.interference import swept_boundary
from asymgear.geometry.manufacturing.tip_gap import at_worst
from asymgear.geometry.pair import Member, Pair
from asymgear.geometry.tolerances import Deviations
from asymgear.optimizer.form_deviation import FORM_ERROR
from asymgear.pipeline.limits import tip_gap_of

COUNT = 25
"""The number of points in the table."""
_BETWEEN = 16  # samples from one point to the next
_CHORD = 2e-6  # modules
_FEED_SHARES = (1.0, 0.75, 0.5, 0.25, 0.0)


@dataclass(frozen=True, eq=False)
class FilletBand:
    """The points run from the drive flank to the coast flank, in the frame of `space_frame`. Lengths are in mm."""

    points: Points
    normals: Points
    """Unit vectors toward the tooth space."""
    into_metal: float | None = None
    """How far the surface may lie in the metal; None for an exact gear."""
    into_space: Floats | None = None
    """How far it may stand into the space at each point, and in proportion between them; None for an exact gear."""
    radial: float = 0.0
    """How far the whole fillet may lie nearer to the axis or further from it."""
    interference: float = 0.0
    """How deep a mate's tip cuts into the fillet itself at the worst tolerances."""


def space_frame(data: GearData) -> complex:
    """The factor that turns the outline so that +Y halves the tooth space on the reference circle."""
    return complex(turn(math.pi / 2 - data.gear.space_middle(data.reference.pitch_radius)))


def fillet_band(data: GearData) -> FilletBand:
    """The fillet's points with their tolerance.

    To either side it is the form deviation whose stress rise a search reports. Toward the space it is also no more
    than the distance to what a mate's tip sweeps at the worst tolerances, anywhere between a point's two neighbours.
    """
    outline, frame = data.outline, space_frame(data)
    samples, tangents = _spread(outline.fillet, (COUNT - 1) * _BETWEEN + 1)
    points, normals = frame * samples[::_BETWEEN], -1j * data.gear.sign * frame * tangents[::_BETWEEN]
    if data.tolerances is None:
        return FilletBand(points, normals)
    deviation, gap = FORM_ERROR * outline.module, tip_gap_of(data.model, outline)
    if gap is None or gap < 0:
        return FilletBand(points, normals, deviation, np.zeros(COUNT), interference=-(gap or 0.0))
    radial, gaps = _room(data, samples)
    least = [gaps[max(k - 1, 0) * _BETWEEN : (k + 1) * _BETWEEN + 1].min() for k in range(COUNT)]
    return FilletBand(points, normals, deviation, np.clip(least, 0.0, deviation), radial)


def _room(data: GearData, samples: Points) -> tuple[float, Floats]:
    """How far the whole fillet may move radially, and each sample's least distance from the mate's tip if it does.

    A tool that is fed in or out to both limits of the thickness moves the fillet by Δs / Σ tan α. Where the mate's tip
    leaves no room for that, a share of it is allowed.
    """
    assert data.tolerances is not None
    gear, member, chord = data.gear, data.model.member, _CHORD * data.gear.module
    worst = _at_own_thickness(at_worst(data.pair, data.model.mesh.design.pair), member)
    swept = as_xy(swept_boundary(worst, member, chord))
    path, region = shapely.LineString(swept), shapely.Polygon(swept)
    starts = np.array([gear.flanks[side].radius(worst.form_roll(member, side)) for side in Side])
    feed = data.tolerances.feed(gear)
    for share in _FEED_SHARES:
        placed = np.array([_moved(gear, samples, step * share * feed) for step in (-1, 0, 1)])
        gaps = shapely.distance(path, shapely.points(as_xy(placed))) - chord
        struck = shapely.contains_xy(region, placed.real, placed.imag)
        if not struck.any() and (gear.sign * (starts - np.abs(placed[:, [0, -1]])) >= 0).all():
            break
    return share * feed, np.where(struck, 0.0, gaps).min(axis=0)


def _at_own_thickness(pair: Pair, member: Member) -> Pair:
    """The pair without this gear's thickness tolerance. Seen from each of its flanks, the tip's path is the same."""
    assert pair.tolerances is not None
    gears = list(pair.tolerances.gears)
    gears[member] = replace(gears[member], thickness=Deviations(0.0, 0.0))
    others = tuple((who, _at_own_thickness(other, Member.PINION)) for who, other in pair.other_meshes if who is member)
    return replace(pair, tolerances=replace(pair.tolerances, gears=(gears[0], gears[1])), other_meshes=others)


def _moved(gear: Gear, fillet: Points, outward: float) -> Points:
    """A fillet's points moved away from the axis, with each side turned about it so that its end keeps to its flank."""
    radii = np.abs(fillet)
    ends = zip(gear.flanks, radii[[0, -1]].tolist(), strict=True)
    drive, coast = (flank.polar_angle(radius + outward) - flank.polar_angle(radius) for flank, radius in ends)
    on_drive_side = np.arange(len(fillet)) <= np.argmin(gear.sign * radii)
    return fillet * (1 + outward / radii) * turn(np.where(on_drive_side, drive, coast))


def _spread(chain: Chain, count: int) -> tuple[Points, Points]:
    """Points of a chain and its tangents there, spaced half by length and half by the angle through which it turns."""
    t = np.linspace(0, 1, 401)
    lengths = np.concatenate([np.abs(np.diff(curve.at(t))) for curve in chain])
    turning = np.concatenate([np.abs(np.diff(np.unwrap(np.angle(curve.tangent(t))))) for curve in chain])
    share = np.append(0.0, np.cumsum(lengths / lengths.sum() + turning / turning.sum()))
    places = np.interp(np.linspace(0, share[-1], count), share, np.linspace(0, len(chain), len(share)))
    owners = np.minimum(places.astype(int), len(chain) - 1)
    parts = [(curve, places[owners == index] - index) for index, curve in enumerate(chain)]
    return np.concatenate([c.at(own) for c, own in parts]), np.concatenate([c.tangent(own) for c, own in parts])
