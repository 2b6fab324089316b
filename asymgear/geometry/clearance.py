"""How far the mate stays from a fillet."""

import numpy as np
import shapely

from asymgear.geometry.curves import Floats, Points, as_xy, polyline, turn
from asymgear.geometry.flank import Side
from asymgear.geometry.outline import Outline
from asymgear.geometry.pair import Member, Pair

_TOLERANCE = 2e-6  # modules


def swept_boundary(pair: Pair, member: Member, tolerance: float) -> Points:
    """The edge of all that the mate sweeps below the lowest contact, from drive flank to coast flank.

    That is the path of its tip, and where an undercut has raised the lowest contact, the piece
    of involute that the mate's flank still passes over.
    """
    gear, path = pair.gears[member], pair.tip_path(member)
    chain = list(path.fillet)
    for side in Side:
        lowest, reached = pair.contact(member, side).lowest, path.form_rolls[side]
        if gear.sign * (lowest - reached) > 1e-6 * gear.module:
            if side is Side.DRIVE:
                chain.insert(0, gear.flanks[side].curve(lowest, reached))
            else:
                chain.append(gear.flanks[side].curve(reached, lowest).turned(gear.angular_pitch))
    swept = polyline(chain, tolerance)
    for other in pair.others(member):
        frame = gear.flanks[0].origin - other.gears[Member.PINION].flanks[0].origin
        swept = _outermost(swept, swept_boundary(other, Member.PINION, tolerance) * turn(frame))
    return swept


def _outermost(first: Points, second: Points) -> Points:
    """The edge of what two mates sweep together, between the lower of their ends on each flank."""
    ends = np.array([first[[0, -1]], second[[0, -1]]])
    center = np.abs(ends).max() * turn(np.angle(ends.mean()))

    def bearing(points: Points) -> Floats:
        return -np.angle(1 - points / center)

    def beyond(path: Points, other: Points) -> Points:
        covered = np.interp(bearing(path), bearing(other), np.abs(other - center), left=0.0, right=0.0)
        return path[np.abs(path - center) >= covered]

    start, end = (min(points, key=abs) for points in ends.T)
    kept = np.concatenate([beyond(first, second), beyond(second, first)])
    kept = kept[np.unique(bearing(kept), return_index=True)[1]]
    least, most = bearing(np.array([start, end]))
    return np.concatenate([[start], kept[(bearing(kept) > least + 1e-12) & (bearing(kept) < most - 1e-12)], [end]])


def tip_overlap(pair: Pair, member: Member, outline: Outline) -> float:
    """How deep the mate would cut into this outline in tight mesh, in mm; zero where it clears."""
    tolerance = _TOLERANCE * outline.module
    period = polyline(outline.period, tolerance)[:-1]
    wall = np.concatenate([period, polyline(outline.tooth, tolerance) * turn(outline.angular_pitch)])
    swept = as_xy(swept_boundary(pair, member, 20 * tolerance))
    behind = 4 * np.abs(wall).max() if outline.internal else outline.root_radius / 4
    back = behind * turn(np.angle(wall[0]) + np.linspace(np.unwrap(np.angle(wall))[-1] - np.angle(wall[0]), 0, 9))
    inside = shapely.contains_xy(shapely.Polygon(as_xy(np.concatenate([wall, back]))), *swept.T)
    depths = shapely.distance(shapely.LineString(as_xy(wall)), shapely.points(swept[inside]))
    return float(np.max(depths, initial=0.0))
